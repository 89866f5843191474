"""One reading of one file: what the caller said about it, and what was learnt on the way."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from survkit.errors import SurvkitError, SurvkitWarning, listed
from survkit.estimate.lazy import pd
from survkit.show.markup import say

Row = tuple[int, list[str]]  # a line number and its trimmed cells


@dataclass
class Job:
    """The state that the steps of a reading share."""

    wanted: Sequence[Sequence[str]]  # for each column that the header must hold, the names it may go by
    names: Sequence[str] | None = None
    sep: str | None = None
    widths: Sequence[int] | None = None
    decimal: str | None = None
    thousands: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    skip: int = 0
    skip_footer: int = 0
    words: Sequence[str] = ()  # other text that the file should hold, which helps to tell code pages apart
    as_text: bool = False  # no cell may be turned into a number
    intervals: bool = False  # the comma in [0,1) is no separator
    dayfirst: bool | None = None
    date_format: str | None = None
    otherwise: str = ""  # what else to try if a wanted column is not found
    remedies: Mapping[str, str] | None = None  # see `advice`

    source: str = "file"  # as it is written in a call
    name: str = "the file"
    line: str = "line"  # "row" in a workbook
    table: pd.DataFrame = field(default_factory=lambda: pd.DataFrame())  # indexed by line number
    headings: dict[str, str] = field(default_factory=dict)  # for each column in the file, what stands over it
    faults: list[tuple[pd.Series, np.ndarray, str]] = field(default_factory=list)  # see `require`
    foot: int = 0  # how many filled lines below the table were left out
    form: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)  # the note on each kind of skipped row
    prose: list[str] = field(default_factory=list)  # the skipped rows, which may hold a key to the codes
    totals: list[Row] = field(default_factory=list)
    labels: dict[str, dict[float, str]] = field(default_factory=dict)  # value labels of Stata and SPSS
    point_is_decimal: bool = False  # the format itself says that 1.234 is less than 2

    def __post_init__(self) -> None:
        self._check_rows()
        self._check_splitting()
        self._check_spelling()

    def _check_rows(self) -> None:
        """The arguments that say where the data are, and what stands in for a header."""
        for argument, count in (("skip", self.skip), ("skip_footer", self.skip_footer)):
            if not pd.api.types.is_integer(count) or count < 0:
                raise SurvkitError(f"{argument}= is a number of lines, such as {argument}=2, not {count!r}.")
        if self.names is not None:
            if not pd.api.types.is_list_like(self.names) or not len(self.names):
                raise SurvkitError('names= is a list with a name for each column, such as names=["time", "event"].')
            self.names = [str(name) for name in self.names]

    def _check_splitting(self) -> None:
        """The arguments that say how a line is split into cells."""
        widths = self.widths if isinstance(self.widths, list | tuple) and self.widths else [0]
        if self.widths is not None and not all(pd.api.types.is_integer(width) and width > 0 for width in widths):
            raise SurvkitError("widths= lists how many characters each column takes, such as widths=[4, 6, 1].")
        self.sep = " " if self.sep == r"\s+" else self.sep
        if self.sep is not None and (not isinstance(self.sep, str) or len(self.sep) != 1 or self.sep in '"\r\n'):
            raise SurvkitError('sep= is one character, such as sep=";", sep="\\t" for tabs or sep=" " for spaces.')

    def _check_spelling(self) -> None:
        """The arguments that say how numbers and dates are written."""
        if self.decimal not in (None, ".", ","):
            raise SurvkitError(f'decimal= is "." or ",", not {self.decimal!r}.')
        if self.thousands not in (None, ".", ",", " ", "'") or (self.thousands and self.thousands == self.decimal):
            raise SurvkitError('thousands= is ",", ".", " " or "\'", and differs from decimal=.')
        if self.dayfirst not in (None, True, False):
            raise SurvkitError(f"dayfirst= is True or False, without quotation marks, not {self.dayfirst!r}.")
        self.decimal = self.decimal or {",": ".", ".": ","}.get(self.thousands or "")

    def require(self, cells: pd.Series, good: np.ndarray, expected: str) -> None:
        """Remember which cells of a column are not what was expected, so that all can be told at once."""
        self.faults.append((cells, ~good, expected))

    def advice(self, about: str, in_python: str) -> str:
        """What to do about the "header", the "cells", the "sheet" or the "encoding": the caller's remedy, if any."""
        return in_python if self.remedies is None else self.remedies[about]

    def where(self, lines: Collection[object]) -> str:
        """Name some lines of the file, as in "lines 3 and 4"."""
        return f"{self.line}{'s' if len(lines) > 1 else ''} {listed(lines)}"

    def or_note(self, doubtful: np.ndarray) -> str:
        """Advice to leave out the doubtful rows that end the table, or the last block if one of them heads it."""
        rows = int(np.argmin(doubtful[::-1]))
        after_gaps = np.flatnonzero(np.diff(self.table.index) > 1) + 1
        if len(after_gaps) and doubtful[after_gaps[-1]] and 2 * after_gaps[-1] >= len(doubtful):
            rows = max(rows, len(doubtful) - after_gaps[-1])
        if self.intervals and rows and self._holds_counts(self.table.iloc[-rows:]):
            return ""
        return f" If the foot of the file is a note, add skip_footer={self.foot + rows}." if rows else ""

    def _holds_counts(self, rows: pd.DataFrame) -> bool:
        """Whether any of the rows has a figure where the first row of the table has its time, and another besides."""
        figures = pd.concat([self.table.iloc[:1], rows]).astype(str).apply(lambda cells: cells.str.contains(r"\d"))
        top, below = figures.to_numpy()[0], figures.to_numpy()[1:]
        return bool((below[:, top.argmax()] & (below.sum(axis=1) > 1)).any())

    def columns(self) -> str:
        return f"The columns of {self.name} are {listed(map(repr, self.table.columns), 40)}."

    def skipped(self, rows: Sequence[Row], what: str) -> None:
        """Note rows that are not data. The last is quoted, so that a wrong call is easy to see."""
        if rows:
            self.prose += [" ".join(cells) for _, cells in rows[:100]]
            (first, _), (last, cells) = rows[0], rows[-1]
            run = len(rows) > 2 and what != "comment"
            lines = f"{self.line}s {first} to {last}" if run else self.where([line for line, _ in rows])
            self.left_out[what] = f"Skipped {lines} ({what}): {'... ' if len(rows) > 1 else ''}{quote(cells)}."
            self.notes.append(self.left_out[what])

    def finish(self, frame: pd.DataFrame, found: str, quiet: bool) -> pd.DataFrame:
        """Attach the summary to the result, print it, and give the warnings."""
        summary = "\n  ".join([f"Read {self.name} ({', '.join(self.form)}): {found}.", *dict.fromkeys(self.notes)])
        frame.attrs["summary"] = summary
        if not quiet:
            say(summary)
        for doubt in dict.fromkeys(self.doubts):
            warnings.warn(doubt, SurvkitWarning, stacklevel=3)
        return frame


def quote(cells: Iterable[object]) -> str:
    """A cell or a row, short enough for a message."""
    text = " ".join(filter(None, map(str, cells)))
    return repr(text if len(text) <= 50 else text[:47] + "...")
