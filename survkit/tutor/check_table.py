"""Check a whole table of hand work, cell by cell."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..errors import SurvkitError
from ..estimate.steps import Sheet
from ..results.result import Result
from ..show import tables
from ..show.markup import Shown
from .answers import is_blank, items_of, typed
from .check import or_the_deaths, require_result, rows_for
from .digits import Typed
from .feedback import Feedback, cause_in_words, convention_in, mistakes_in, on_one_cell
from .judge import Verdict, judge

SIGNS = {"right": "✓", "follows": "↳", "rough": "≈", "wrong": "✗", "blank": ""}
KEY = "✓ right; ↳ follows from your own earlier cell; ≈ needs more digits; ✗ wrong."
MOST_NOTES = 8


@dataclass(frozen=True, repr=False, eq=False)
class TableFeedback(Feedback):
    """The verdict on a table. `cells` holds "right", "follows", "rough", "wrong" or "blank" for each value given."""

    cells: pd.DataFrame = field(default_factory=pd.DataFrame)
    marked: Shown = Shown()

    def shown(self) -> Shown:
        return self.marked + super().shown()


@dataclass
class Column:
    """One of the learner's columns, and where it belongs."""

    sheet: Sheet
    name: str
    rows: list[int]
    items: list[Any] = field(default_factory=list)
    cells: dict[int, Typed] = field(default_factory=dict)
    verdicts: dict[int, Verdict] = field(default_factory=dict)

    def word(self, row: int) -> str:
        return self.verdicts[row].word if row in self.verdicts else "blank"

    def where(self, row: int) -> str:
        step = self.sheet.steps[self.name]
        label = step.label[0].upper() + step.label[1:]
        if step.single:
            return label
        if self.rows.index(row) != row:  # the learner's table has the times of death alone, and other row numbers
            return f"{label} at time {tables.row_name(self.sheet, row)}"
        return f"{label}, {tables.row_words(self.sheet, row)}"


def _is_empty(item: Any) -> bool:
    return item is None or item is pd.NA or (isinstance(item, float | np.floating) and np.isnan(item))


def _read(result: Result, heading: str, values: Any) -> Column:
    (sheet, name), items = result.locate(heading), items_of(values)
    length = tables.row_count(sheet)
    if sheet.steps[name].single:
        items = [item for item in items if not is_blank(item) and not _is_empty(item)] or items[:1] or [""]
        if len(items) > 1:
            raise SurvkitError(f"{heading} is one number for the whole table, but you gave {len(items)}.")
        rows = [0]
    elif len(items) == length:
        rows = list(range(length))
    elif of_deaths := rows_for(result, len(items)):
        rows = [row - 1 for row in of_deaths]
    else:
        raise SurvkitError(
            f'{heading} has {len(items)} values, but the table has {length} rows. Give one for each, with "" for any '
            f"that you have not done.{or_the_deaths(result)}"
        )
    column = Column(sheet, name, rows, items)
    for count, (row, item) in enumerate(zip(rows, items, strict=True), start=1):
        truth = sheet.value(name, row)
        # A spreadsheet's empty cell comes as NaN. It is blank, unless there really is no value.
        if not is_blank(item) and not (_is_empty(item) and np.isfinite(truth)):
            column.cells[row] = typed(item, f"Value {count} of {heading}", truth)
    return column


def _is_shared(column: Column, sheet: Sheet) -> bool:
    """Is this a column of that sheet too? A test has a sheet for each group, and a curve one for each reading."""
    if column.name == "reading" or column.name not in sheet.steps:
        return False
    return np.array_equal(sheet[column.name], column.sheet[column.name], equal_nan=True)


def judge_columns(columns: Collection[Column], method_is_named: bool = False) -> None:
    """Give each column its verdicts. One that is in another sheet is judged with all that the two sheets share."""
    told: dict[str, None] = {}
    for sheet in dict.fromkeys(column.sheet for column in columns):
        own = {column.name: column.cells for column in columns if column.sheet is sheet}
        shared = {
            column.name: column.cells for column in columns if column.sheet is not sheet and _is_shared(column, sheet)
        }
        verdicts = judge(sheet, shared | own, own, told, method_is_named, in_a_table=len(columns) > 1)
        for column in columns:
            if column.sheet is sheet:
                column.verdicts = verdicts.get(column.name, {})
                told |= dict.fromkeys(mistakes_in(column.verdicts.values()))
    if not any(verdict.word in ("wrong", "rough") for column in columns for verdict in column.verdicts.values()):
        for column in columns:  # with no slip to follow, a cell can only follow a convention, which is right
            column.verdicts = {row: replace(verdict, word="right") for row, verdict in column.verdicts.items()}


def notes_on(columns: Collection[Column]) -> list[str]:
    """A line for each slip, the first time that it shows in a column."""
    notes: dict[tuple[object, ...], str] = {}
    for place, column in enumerate(columns):
        for row, verdict in column.verdicts.items():
            kind = place, verdict.word, *(cause.mistake.name for cause in verdict.causes)
            if (verdict.word in ("wrong", "rough") or verdict.causes) and kind not in notes:
                notes[kind] = f"{column.where(row)}. {on_one_cell(column.sheet, column.name, row, column.verdicts)}"
    return list(notes.values())[:MOST_NOTES]


def _marked(columns: Mapping[str, Column], length: int) -> Shown:
    def cell(column: Column, place: int) -> str:
        if place >= len(column.rows) or (row := column.rows[place]) not in column.cells:
            return ""
        item = column.items[place]
        text = item.strip() if isinstance(item, str) else f"{column.cells[row].value:.6g}"
        return f"{text} {SIGNS[column.word(row)]}"

    places = tables.rows_to_show(length).tolist()
    shown = [
        tables.Column(heading, [cell(column, place) for place in places], is_text=True)
        for heading, column in columns.items()
    ]
    return tables.Grid(shown, notes=[KEY]).shown()


def check_table(result: Result, table: Mapping[str, Any] | pd.DataFrame) -> TableFeedback:
    """Check your working cell by cell. Each cell is judged from your own earlier ones, so a slip is told once.

    `table` is a dict or a DataFrame of columns. A value is a number, or text as typed into a calculator, or "" if it
    is not done. A curve's columns may be given for the times of death alone.

    >>> import survkit as sk
    >>> lt = sk.life_table(breaks=[0, 1, 2], deaths=[12, 9], censored=[4, 5], n=80)
    >>> verdict = check_table(lt, {"q": ["12/78", "9/64"], "p": ["0.846", "0.859"]})
    >>> verdict.cells
             q        p
    0    right    right
    1    wrong  follows
    >>> verdict.mistakes
    ('no_half_correction',)
    """
    require_result(result, "check_table")
    if not isinstance(table, Mapping | pd.DataFrame) or not len(table.keys()):
        raise SurvkitError('Give your columns by name, as in check_table(lt, {"q": [0.154, 0.146], "p": [0.846, ""]}).')
    columns = {str(heading): _read(result, str(heading), values) for heading, values in table.items()}
    judge_columns(columns.values())
    length = len(table) if isinstance(table, pd.DataFrame) else max(len(column.rows) for column in columns.values())
    words = pd.DataFrame(
        {
            heading: [*map(column.word, column.rows), *["blank"] * (length - len(column.rows))]
            for heading, column in columns.items()
        },
        index=table.index if isinstance(table, pd.DataFrame) else None,
    )
    return _feedback(columns, words)


def _feedback(columns: Mapping[str, Column], words: pd.DataFrame) -> TableFeedback:
    judged = [(column, row, verdict) for column in columns.values() for row, verdict in column.verdicts.items()]
    verdicts = [verdict for _, _, verdict in judged]
    off = [(column, row) for column, row, verdict in judged if verdict.word != "right"]
    if not judged:
        opening = "This is not attempted yet. Fill in at least one cell."
    elif off:
        opening = f"Not yet. Right so far: {len(judged) - len(off)} of the {len(judged)} filled in."
    else:
        opening = "Correct. Every cell that is filled in is right."
    causes: dict[str, str] = {}
    for column, row, verdict in judged:
        for cause in verdict.causes:
            causes.setdefault(cause.mistake.name, cause_in_words(cause, column.name, row))
    mistakes = mistakes_in(verdicts)
    return TableFeedback(
        correct=bool(judged) and not off,
        message="\n".join([opening, *notes_on(columns.values())]),
        mistakes=mistakes,
        row=min((row + 1 for column, row in off if not column.sheet.steps[column.name].single), default=None),
        attempted=bool(judged),
        causes=tuple(causes[name] for name in mistakes),
        convention=convention_in(verdicts),
        cells=words,
        marked=_marked(columns, len(words)),
    )
