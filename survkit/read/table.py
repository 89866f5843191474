"""Any supported file as named columns of cells, indexed by line number."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count

from survkit.errors import SurvkitError
from survkit.estimate.lazy import pd
from survkit.read import data_sets, formats, quick, sheets
from survkit.read.cells import ID, column, key
from survkit.read.edges import HEAD, check_header, find_top, trim_foot
from survkit.read.job import Job, Row, quote
from survkit.read.source import Source, decode, load
from survkit.read.text import CELL, SEPARATORS, aligned, cut, separator, split, unwrapped
from survkit.show.numbers import counted


def read_table(
    source: Source,
    columns: Sequence[str | Sequence[str]] = (),
    *,
    names: Sequence[str] | None = None,
    sep: str | None = None,
    widths: Sequence[int] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip: int = 0,
    skip_footer: int = 0,
    remedies: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    r"""Read the table that has the given columns, every cell as trimmed text.

    The columns asked for take the spelling given here, and the index holds the file's line numbers. For a column
    that goes by several names, give them in order of preference; `.attrs["headings"]` says which the file had. Nothing
    is printed: `.attrs["summary"]` says how the file was read, and `.attrs["skipped"]` has its sentence on each kind of
    row that was left out, under a key such as "below the data". The other arguments are those of `read_records`.

    For someone who cannot change the arguments, as on a command line, `remedies` has what to advise in their place,
    about the "header", the "cells", the "sheet" and the "encoding".

    >>> import io
    >>> read_table(io.StringIO("Class list\n ID ;Name\n007;Ann Lee\n012;NA"), ["id", "name"]).to_dict("index")
    {3: {'id': '007', 'name': 'Ann Lee'}, 4: {'id': '012', 'name': 'NA'}}
    """
    columns = [columns] if isinstance(columns, str) else columns
    wanted = [[name] if isinstance(name, str) else list(name) for name in columns]
    job = Job(
        wanted,
        names=names,
        sep=sep,
        widths=widths,
        encoding=encoding,
        sheet=sheet,
        skip=skip,
        skip_footer=skip_footer,
        as_text=True,
        remedies=remedies,
    )
    table = open_table(source, job)
    headings = {}
    for spellings in wanted:
        present = (name for name in spellings if key(name) in map(key, job.headings.values()))
        headings[spellings[0]] = column(next(present, spellings[0]), job)
    table = table.rename(columns={heading: name for name, heading in headings.items()}).astype(str)
    table.attrs = {"headings": headings, "skipped": job.left_out}
    return job.finish(table.rename_axis("line"), counted(len(table), "row"), quiet=True)


def open_table(source: Source, job: Job) -> pd.DataFrame:
    """The table in a file. A column holds text, or numbers where the file leaves no doubt about them."""
    data = load(source, job)
    form = formats.kind(data, job)
    if form == "text" or isinstance(data, str):
        header, frame = _from_text(unwrapped(decode(data, job)), job)
    elif form == "workbook":
        (_, header), rows = find_top(sheets.workbook_rows(data, job), job)
        frame = _frame(trim_foot(rows, header, False, job), len(header), job)
    else:
        frame = data_sets.read(data, form, job)
        header = list(frame.columns)
        check_header(header, job)
    if not len(frame):
        raise SurvkitError(f"{job.name} has column names but no rows of data. Check that it is the right file.")
    headings = [name or f"column_{i}" for i, name in enumerate(header, 1)]
    job.headings = dict(zip(unique(headings), headings, strict=True))
    frame.columns = pd.Index(job.headings)
    empty = [name for name, heading in zip(frame, header, strict=True) if not heading and (frame[name] == "").all()]
    job.table = frame.drop(columns=empty) if empty else frame
    return job.table


def unique(names: Sequence[str]) -> list[str]:
    """Names with each repeat numbered.

    >>> unique(["time", "time", "time_2"])
    ['time', 'time_3', 'time_2']
    """
    result: dict[str, None] = {}
    for name in names:
        numbered = (new for i in count(2) if (new := f"{name}_{i}") not in result and new not in names)
        result[next(numbered) if name in result else name] = None
    return list(result)


def _from_text(text: str, job: Job) -> tuple[list[str], pd.DataFrame]:
    head = text.split("\n", job.skip + 2 * HEAD)[: job.skip + 2 * HEAD]
    sep = separator(head, job)
    if job.skip:
        job.notes.append(f"Skipped the first {counted(job.skip, 'line')} (skip).")
    (at, header), sample = find_top(split(head, sep, job), job)
    job.point_is_decimal = sep == "," and len(header) > 1
    layout = "one column" if len(header) == 1 else f"separated by {SEPARATORS.get(sep, repr(sep))}"
    job.form.insert(0, "fixed width" if job.widths else layout)
    if len(text) > quick.MIN_LENGTH and (frame := quick.read_regular(text, sep, header, sample, job)) is not None:
        return header, frame

    lines = text.split("\n")
    first = sample[0][0] if sample else len(head) + 1
    rows = [row for row in split(lines, sep, job) if row[0] >= first]
    header, rows = _tidied(rows, header, lines, lines[at - 1] if at else None, sep, job)
    if '"' in text and len(header) > 1:
        _check_quotation_marks(rows, len(header), sep, job)
    return header, _frame(rows, len(header), job)


def _tidied(
    rows: list[Row], header: list[str], lines: list[str], top: str | None, sep: str, job: Job
) -> tuple[list[str], list[Row]]:
    """The header and the rows of data, lined up with each other. `top` is the header's line, if the file has one."""
    spaced = sep in CELL and not job.widths
    if top and _has_row_labels(rows[: -job.skip_footer or None], header, lines, top, spaced, job):
        _note_row_labels(header[0], top, job)
        header, top = ["", *header], "#" + top[1:]
    rows = trim_foot(rows, header, spaced, job)
    ragged = spaced and any(len(cells) != len(header) for _, cells in rows)
    if ragged and (cuts := aligned([lines[n - 1] for n, _ in rows], top, sep, len(header))):
        rows = [(number, cut(lines[number - 1], cuts)) for number, _ in rows]
        job.form[0] = "fixed width"
    _check_short_rows(rows, header, spaced, job)
    return header, rows


def _note_row_labels(first_heading: str, top: str, job: Job) -> None:
    """Say that the rows have labels. It is a doubt if the first heading would suit those labels."""
    suits_labels = ID.fullmatch(key(first_heading)) or key(first_heading) in ("no", "nr", "number", "obs")
    if suits_labels and not top.startswith('"'):
        job.doubts.append(
            f"The rows of {job.name} have one cell more than its header. The first was taken as a row label, so "
            f"{first_heading!r} is the second. If it is the last column that has no heading, give it one."
        )
    job.notes.append("The first cell of each line is a row label, which has no heading.")


def _check_short_rows(rows: list[Row], header: list[str], spaced: bool, job: Job) -> None:
    """A row with too few cells is a doubt. Where only spaces part the cells, any could be the empty one: an error."""
    short = [row for row in rows if len(row[1]) < len(header) and any(header[len(row[1]) :])]
    if not short:
        return
    if spaced:
        raise _ragged(short, len(header), "Write NA in each empty cell, or give the columns' widths=[...].", job)
    job.doubts.append(
        f"{job.name} has too few cells on {job.where([number for number, _ in short])}. "
        "The last columns were taken to be empty there: check that no earlier cell was left out."
    )


def _check_quotation_marks(rows: list[Row], width: int, sep: str, job: Job) -> None:
    """Refuse a cell that has swallowed a whole row."""
    for number, cells in rows:
        if any("\n" in cell and cell.count(sep) >= width - 1 for cell in cells):
            raise SurvkitError(
                f"A quotation mark on line {number} of {job.name} is closed only on a later line, so rows would vanish "
                "into one cell. Remove it, or the cell's line break. If it is a ditto mark, write the value out."
            )


def _has_row_labels(rows: list[Row], header: list[str], lines: list[str], top: str, spaced: bool, job: Job) -> bool:
    """R, pandas and Stata put no heading over row labels. An extra cell has other causes too, so ask for more."""
    longer = [(lines[number - 1], cells) for number, cells in rows if len(cells) > len(header)]
    labels = [cells[0] for _, cells in longer]
    if 2 * len(longer) <= len(rows) or len(set(labels)) < len(labels) or not any(cells[-1] for _, cells in longer):
        return False
    if job.intervals and any(cells[1] in ("-", "–", "to", "and") for _, cells in longer):  # as in 0 to 1
        return False
    quoted = top.startswith('"') and all(line.startswith('"') for line, _ in longer)
    numbered = len(labels) > 2 and len(header) > 1 and labels == [str(i + 1) for i in range(len(labels))]
    margin = len(top) - len(top.lstrip())
    return quoted or numbered or (spaced and all(cells[0] in line[:margin] for line, cells in longer))


def _ragged(rows: list[Row], width: int, advice: str, job: Job) -> SurvkitError:
    number, cells = rows[0]
    advice = job.advice("cells", f"{advice} Leave out a title with skip=, or notes at the foot with skip_footer=.")
    return SurvkitError(
        f"{job.name} has {counted(width, 'column')}, but not on {job.where([number for number, _ in rows])}: "
        f"{job.line} {number} has {counted(len(cells), 'cell')}, {quote(cells)}. {advice}"
    )


def _frame(rows: list[Row], width: int, job: Job) -> pd.DataFrame:
    if long := [row for row in rows if len(row[1]) > width and any(row[1][width:])]:
        advice = "Put quotation marks round a cell that holds the separator, or set sep=, widths= or names=."
        raise _ragged(long, width, advice, job)
    grid = {i: [cells[i] if i < len(cells) else "" for _, cells in rows] for i in range(width)}
    return pd.DataFrame(grid, index=[number for number, _ in rows], dtype=object)
