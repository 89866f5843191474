"""Tables for a report, as CSV, Excel, LaTeX or HTML. A user's text stays text in each."""

from __future__ import annotations

import html
import io
import re
import warnings
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from ..errors import SurvkitError, SurvkitWarning
from ..estimate.lazy import pd
from .formulas import as_text
from .markup import say
from .numbers import DASH
from .tables import Column, Grid

SUFFIXES = (".csv", ".xlsx", ".tex", ".html")
GREEK = "alpha beta gamma delta epsilon kappa lambda mu pi sigma tau chi Delta"
LATEX = {
    **{special: "\\" + special for special in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\texttt{\char34}"},
    **{"≥": r"$\ge$", "≤": r"$\le$", "≠": r"$\ne$", "−": "$-$", "∞": r"$\infty$"},
    **{sign: f"$_{digit}$" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{letter: f"$\\{name}$" for letter, name in zip("αβγδεκλμπστχΔ", GREEK.split(), strict=True)},
    **dict.fromkeys(map(chr, range(32)), " "),
}
PAGE_STYLE = (
    "body{font:16px/1.5 system-ui,sans-serif;max-width:60em;margin:1.5em auto;padding:0 1em;color:#1a1a1a}"
    "table{border-collapse:collapse}th,td{padding:.2em .7em;text-align:right;border-bottom:1px solid #ccc}"
)


def inert(value: object) -> object:
    """A CSV cell that a spreadsheet will not run as a formula."""
    return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) else value


def as_csv(frame: pd.DataFrame) -> bytes:
    """With a byte-order mark, without which Excel misreads accents."""
    safe = frame.apply(lambda column: column if column.dtype.kind in "iufb" else column.map(inert))
    return safe.rename(columns=inert).to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def as_excel(frame: pd.DataFrame, notes: Sequence[str] = ()) -> bytes:
    """The table, and a second sheet for its title and notes, which may hold the result itself."""
    import xlsxwriter

    if len(frame) >= 2**20:
        raise SurvkitError(f"The table has {len(frame):,} rows, more than an Excel sheet holds. Export it as .csv.")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # so that the same table gives the same bytes
        sheet, bold = book.add_worksheet("table"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for place, (name, column) in enumerate(frame.items()):
            sheet.set_column(place, place, max(10, len(str(name)) + 2))
            sheet.write_string(0, place, str(name), bold)
            for row, value in enumerate(column.tolist(), start=1):
                if isinstance(value, str) or value == float("inf"):
                    sheet.write_string(row, place, str(value))
                elif not pd.isna(value):
                    sheet.write(row, place, value)
        if notes:
            about = book.add_worksheet("notes")
            for row, note in enumerate(notes):
                about.write_string(row, 0, note)
    return buffer.getvalue()


def as_latex(grid: Grid) -> str:
    """A table environment that needs no packages."""

    def escaped(text: str) -> str:
        text = re.sub("-(?=-)", "-{}", "".join(LATEX.get(character, character) for character in text))
        if beyond := re.search("[^\x00-\u017f–—‘’“”]", text):
            warnings.warn(
                f"pdflatex cannot set {beyond[0]!r} without help. Use xelatex or lualatex, with a font that has it.",
                SurvkitWarning,
                stacklevel=2,
            )
        return text

    def cell(column: Column, text: str) -> str:
        if not column.is_text:
            text = "--" if text == DASH else text.replace("inf", r"$\infty$")
        text = escaped(text) if column.is_text else text
        return f"{{{text}}}" if text[:1] in "[*" else text  # after \\, LaTeX would read these as options

    stacks = [
        [f"${column.symbol}$" if column.symbol else f"{{{escaped(column.label)}}}"]
        + [cell(column, text) for text in column.cells]
        for column in grid.columns
    ]
    head, *body = (" & ".join(line) + r" \\" for line in zip(*stacks, strict=True))
    key = "; ".join(f"${c.symbol}$: {escaped(c.label)}" for c in grid.columns if c.symbol and as_text(c.symbol) != "j")
    notes = [escaped(note.replace("`", "")) for note in grid.notes]
    if key:
        notes.insert(0, key + ".")
    return "\n".join(
        [
            r"\begin{table}[ht]",
            r"\centering",
            rf"\caption{{{escaped(grid.title)}}}",
            rf"\begin{{tabular}}{{{''.join('l' if column.is_text else 'r' for column in grid.columns)}}}",
            r"\hline",
            head,
            r"\hline",
            *body,
            r"\hline",
            r"\end{tabular}",
            rf"\par\smallskip{{\footnotesize {' '.join(notes)}\par}}",
            r"\end{table}",
            "",
        ]
    )


def page(title: str, body: str, style: str = "") -> str:
    """A whole HTML page that needs no other file. `body` is HTML already."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{html.escape(title)}</title><style>{PAGE_STYLE}{style}</style></head>\n"
        f"<body>{body}</body></html>\n"
    )


def save(path: Path, content: bytes, overwrite: bool) -> None:
    """Write a file, but never over a different one unless asked to."""
    try:
        if path.exists() and not overwrite and path.read_bytes() != content:
            raise SurvkitError(f"{path.name} already exists. Choose another name, or add overwrite=True to replace it.")
        path.write_bytes(content)
    except OSError as error:
        advice = "Check that its folder exists, and close the file if another program has it open."
        raise SurvkitError(f"Could not write {path} ({error.strerror}). {advice}") from error


def say_where(path: Path) -> None:
    """Print where a file went. The working folder is not spelt out, as notebooks are shared with their outputs."""
    if path.is_absolute():
        say(f"Saved {path}.")
    else:
        say(f"Saved {path.as_posix()} in the working folder (in Jupyter, the notebook's own).")
