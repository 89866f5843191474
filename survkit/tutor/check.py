"""Check one column, or one number, of a hand calculation."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import SurvkitError
from ..estimate.steps import Array, Sheet
from ..results.by_group import Curves
from ..results.kaplan_meier import KaplanMeier
from ..results.over_time import OverTime
from ..results.result import Result
from ..show import tables
from ..show.markup import Shown
from .answers import is_blank, is_one, items_of, require_length, typed
from .digits import Typed
from .feedback import NOT_ATTEMPTED, Feedback, on_a_column
from .judge import judge


@dataclass(frozen=True, eq=False)
class Asked:
    """A column of a result: in some `rows` (from 1), `at` a time, or as its one number."""

    result: Result
    column: str
    rows: Sequence[int] | None = None
    at: float | None = None

    @cached_property
    def place(self) -> tuple[Sheet, str]:
        """The sheet that holds the answer, and its name there."""
        if self.at is None:
            return self.result.locate(self.column)
        if not isinstance(self.result, OverTime) or np.ndim(self.at):
            raise SurvkitError("at= reads a curve at one time. For any other table, say which row=.")
        return self.result.sheet_at(self.column, self.at), "reading"

    @property
    def worked_by(self) -> tuple[Sheet, str]:
        """The step that works the answer out. A curve read at a time is worked by the step of its column."""
        return (
            (self.result.sheet, self.column)
            if self.at is not None and self.column in self.result.sheet.steps
            else self.place
        )

    @cached_property
    def indices(self) -> Array | None:
        """The rows asked for, from 0, or None for a single number."""
        sheet, name = self.place
        if sheet.steps[name].single:
            return None
        return np.arange(tables.row_count(sheet)) if self.rows is None else np.array(self.rows, int) - 1

    @property
    def cell_rows(self) -> list[int]:
        """The same, as the judge counts them: a single number is in row 0."""
        return [0] if self.indices is None else self.indices.tolist()

    @property
    def length(self) -> int | None:
        """How many values are wanted, or None for one number."""
        return None if self.indices is None or len(self.indices) == 1 else len(self.indices)

    def read_from(self, sheet: Sheet) -> Array:
        """The values asked for, in another working of the table."""
        return np.ravel(sheet[self.place[1]]).astype(float)[self.cell_rows]

    @cached_property
    def right(self) -> Array:
        return self.read_from(self.place[0])

    def explained(self, row: int) -> Shown:
        """The working of one of the values. Rows count from 1."""
        if self.at is not None and isinstance(self.result, OverTime):
            return self.result.explain(self.column, at=self.at)
        return self.result.explain(self.column, row)

    def cells(self, answer: Any) -> dict[int, Typed]:
        """The values of an answer, by row. Any that are still blank are left out."""
        items = items_of(answer)
        if self.column.startswith("survival") and self.length == len(items) - 1 and _is_one(items[0]):
            items = items[1:]  # survival at the outset, with which many books start the column
        if len(items) != len(self.right):
            values = np.array([np.nan if is_blank(item) else typed(item, near=1).value for item in items])
            rows, advice = ("row", or_the_deaths(self.result)) if self.rows is None else ("row asked for", "")
            require_length(values, self.length, rows, advice)
        return {
            row: typed(item, "Your answer" if is_one(answer) else f"Value {count}", near)
            for count, (row, item, near) in enumerate(zip(self.cell_rows, items, self.right, strict=True), start=1)
            if not is_blank(item)
        }

    def second_look(self, cell: Typed, is_right: bool) -> Feedback | None:
        """What a particular question has to say of its one value, over and above the judge."""
        return None

    def verdict(self, answer: Any, method_is_named: bool = False) -> Feedback:
        (sheet, name), cells = self.place, self.cells(answer)
        if not cells:
            return NOT_ATTEMPTED
        feedback = on_a_column(sheet, name, judge(sheet, {name: cells}, method_is_named=method_is_named)[name])
        if feedback.correct and len(cells) < len(self.right):
            return replace(feedback, correct=False, message=f"Right so far. {len(self.right) - len(cells)} to go.")
        return feedback


def _is_one(item: Any) -> bool:
    return not is_blank(item) and typed(item, "Value 1", near=1).value == 1


def require_result(result: object, caller: str) -> None:
    if isinstance(result, Curves):
        raise SurvkitError(f'{caller} needs one group\'s curve, such as curves["low"], not a Curves.')
    if not isinstance(result, Result):
        raise SurvkitError(f"{caller} needs the result itself, such as lt, not a {type(result).__name__}.")


def rows_for(result: Result, count: int) -> list[int] | None:
    """The rows, from 1, that so many values stand for if they are not the whole table: a curve's times of death."""
    if isinstance(result, KaplanMeier) and 0 < count == np.count_nonzero(result.sheet["deaths"]):
        return (np.flatnonzero(result.sheet["deaths"]) + 1).tolist()
    return None


def or_the_deaths(result: Result) -> str:
    """What to add when a curve's column has the wrong length."""
    if not isinstance(result, KaplanMeier):
        return ""
    deaths = np.count_nonzero(result.sheet["deaths"])
    fewer = f" Or give {deaths}, for the times of death alone." if 0 < deaths < len(result.sheet["time"]) else ""
    return fewer + (" Leave out any row for time 0." if result.sheet["time"][0] > 0 else "")


def check(result: Result, column: str, values: Any, row: int | None = None, at: float | None = None) -> Feedback:
    """Check a hand calculation of any column of any life table, curve, mean or test, and name the mistake in it.

    `values` is a whole column, or one value with `row=` (from 1) or `at=` a time. A curve's column may also be given
    for the times of death alone. A value is a number, or text such as "12/78". Write None or "undefined" where there
    is no value. With several columns of your working, `sk.check_table` can tell more.

    >>> import survkit as sk
    >>> lt = sk.life_table(sk.datasets.patients())
    >>> check(lt, "q", 0.166, row=4).correct
    True
    >>> check(lt, "q", 25 / 157, row=4)
    Not yet.
    Likely cause: Your q_4 divides by r_4 = 157, but 12 of them left alive during the interval: use r_4'.
    """
    require_result(result, "check")
    if row is not None and at is not None:
        raise SurvkitError("Give row= or at=, but not both.")
    if isinstance(result, OverTime) and (own := result.row_of(column, at)):
        row, at = own, None
    asked = Asked(result, column, None if row is None else [result.row_number(row)], at)
    length = asked.length
    if is_blank(values):
        return NOT_ATTEMPTED
    if length and is_one(values):
        typed(items_of(values)[0], near=1)  # it may not be a number at all
        raise SurvkitError(f"That is one value, and the column has {length}. Say which it is, as in row=1.")
    if length and len(values := items_of(values)) != length:
        rows = rows_for(result, len(values))
        if not rows and values and column == "survival" and _is_one(values[0]):
            rows = rows_for(result, len(values) - 1)
        asked = Asked(result, column, rows)
    return asked.verdict(values)
