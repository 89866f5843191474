"""The kinds of question. Each can check an answer, give hints in stages, and show a worked solution."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import SurvkitError, listed
from ..results.kaplan_meier import KaplanMeier
from ..results.result import Result
from ..show import tables, working
from ..show.markup import Shown, paragraph
from ..show.numbers import number
from ..tutor.answers import as_numbers, as_typed, is_blank, require_length
from ..tutor.attempt import Asked, Attempt, Slips
from ..tutor.diagnose import THREE_FIGURES, is_value, slips_that_give
from ..tutor.feedback import NOT_ATTEMPTED, Feedback, on_a_column
from ..tutor.judge import judge
from ..tutor.line_up import line_up
from ..tutor.words import MORE_DIGITS, NO_KNOWN_MISTAKE, cause_in_words
from .event_word import reworded, shown_with


@dataclass(frozen=True, kw_only=True, eq=False)
class Question:
    title: str = ""
    hints: Sequence[str] = ()

    @property
    def answer(self) -> Any:
        raise NotImplementedError

    def judge(self, answer: Any) -> Feedback:
        """The verdict on an answer. One that cannot be read raises an error."""
        raise NotImplementedError

    def solution(self) -> Shown:
        raise NotImplementedError

    @property
    def options(self) -> dict[str, str]:
        """Each answer that can be clicked, with its label. There are none if the answer is typed."""
        return {}

    def staged_hints(self) -> list[Shown]:
        return [paragraph(hint) for hint in self.hints]

    def check(self, answer: Any, *more: Any) -> Feedback:
        """The verdict on whatever was typed, even a list without brackets. It never raises, so Run All finishes."""
        answer = [answer, *more] if more else answer
        if is_blank(answer):
            return NOT_ATTEMPTED
        try:
            return self.judge(answer)
        except SurvkitError as error:
            return Feedback(False, f"Not checked. {error}")


@dataclass(frozen=True, eq=False)
class Calculation(Asked, Question):
    """Work out a column of a result by the method of its steps.

    `through` names earlier columns whose working belongs in the solution. On a worksheet, the columns `before` and
    `after` have boxes too, and those in `show` are given in place of the data, `from_row` on.
    """

    through: Sequence[str] = ()
    before: Sequence[str] = ()
    after: Sequence[str] = ()
    show: Sequence[str] = ()
    from_row: int = 1
    event: Sequence[str] = ()  # the word for it and its plural, if it is not a death
    note: str = ""  # it closes the solution

    @property
    def parts(self) -> list[Asked]:
        """The boxes of its worksheet. One value of a column needs the working of every row down to it."""
        rows = self.rows
        if not self.length:
            sheet, curve = self.place[0], self.result.sheet
            last = int(sheet["row_at"]) if "row_at" in sheet.steps else rows[0] if rows else tables.row_count(curve)
            is_curve = isinstance(self.result, KaplanMeier)
            rows = [row + 1 for row in range(last) if not is_curve or curve["deaths"][row]]
        before = [Asked(self.result, column, rows) for column in self.before]
        return [*before, self, *(Asked(self.result, column, self.rows, self.at) for column in self.after)]

    @property
    def answer(self) -> Any:
        return self.right.tolist() if self.length else float(self.right[0])

    def judge(self, answer: Any) -> Feedback:
        feedback = on_a_column(judge(Attempt(line_up(self, answer), method_is_named=True)))
        return replace(feedback, message=reworded(feedback.message, self.event))

    def staged_hints(self) -> list[Shown]:
        sheet, name = self.worked_by
        hints = super().staged_hints() or [paragraph(sheet.steps[name].why)]
        if not sheet.steps[name].compute:
            return hints
        formulas = sum((working.formula(*self.result.locate(column)) for column in self.through), Shown())
        return [*hints, shown_with(formulas + working.formula(sheet, name), self.event)]

    def solution(self, row: int | None = None) -> Shown:
        """The columns that lead to the answer, then the working of a row (from 1), or of the one with most to show."""
        sheet, name = self.worked_by
        route = [n for n in [*sheet.sources(name), name] if not sheet.steps[n].single]
        route = sorted(route, key=lambda n: n != "at_risk")[-working.MOST_COLUMNS - 2 :]
        asked = [] if self.indices is None else self.indices.tolist()
        looks_ahead = not asked or {"halving_row", "area_after"} & {name, *route}
        rows = tables.rows_to_show(
            tables.row_count(sheet) if looks_ahead else asked[-1] + 1, around=min(asked, default=None)
        )
        shown = tables.sheet_grid(sheet, route, rows=rows, marks={name: dict.fromkeys(asked, "new")}).shown()
        if self.at is not None:
            shown += self.explained(1)
        else:
            censored = [index for index in asked[1:] if "censored" in sheet.steps and sheet["censored"][index]]
            shown += self.working_of(row or (censored or asked[1:] or asked or [0])[0] + 1)
        written = ", ".join(number(value, sheet.steps[name].exact) for value in self.right)
        shown = shown_with(shown + paragraph(f"Answer: `{f'[{written}]' if self.length else written}`"), self.event)
        return shown + paragraph(self.note) if self.note else shown

    def working_of(self, row: int) -> Shown:
        sheet, name = self.place
        if not sheet.steps[name].compute:  # the log-rank table's numbers at risk come straight from the data
            count = number(sheet.value(name, row - 1), exact=True)
            where = tables.row_words(sheet, row - 1)
            return paragraph(f"In {where}, count those whose time is this one or later: {count}.")
        return sum((self.result.explain(column, row) for column in [*self.through, self.column]), Shown())


@dataclass(frozen=True, eq=False)
class Value(Question):
    """Work out a number that is no column of a table. `from_rounded` allows for inputs kept to three figures."""

    right: float
    working: str
    slips: Slips = ()
    exact: bool = False
    from_rounded: bool = False

    @property
    def answer(self) -> float:
        return self.right

    def judge(self, answer: Any) -> Feedback:
        cells = as_typed(answer, [self.right, *[1] * 100])
        require_length(np.array([cell.value for cell in cells]), None)
        cell = cells[0]
        causes = tuple(map(cause_in_words, slips_that_give(cell, self.slips, self.right, self.exact)))
        if is_value(cell, self.right, self.exact, THREE_FIGURES if self.from_rounded and not causes else 0):
            return Feedback(True, "Correct.")
        if not self.exact and cell.figures < 2 and cell.could_be(self.right, self.right):
            return Feedback(False, f"Not yet.\n{MORE_DIGITS}", ("too_few_digits",))
        if causes:
            return Feedback(False, f"Not yet.\nLikely cause: {' Or: '.join(causes)}", ("wrong_method",), causes=causes)
        return Feedback(False, " ".join([f"Not yet.\n{NO_KNOWN_MISTAKE}", *self.hints[:1]]))

    def solution(self) -> Shown:
        return paragraph(self.working) + paragraph(f"Answer: `{number(self.right, self.exact)}`")


@dataclass(frozen=True, eq=False)
class OwnNumber(Question):
    """A number that is right if it is within the instructor's tolerance of theirs."""

    right: float
    tolerance: float
    working: str

    @property
    def answer(self) -> str:
        return f"{self.right:.12g}"

    def judge(self, answer: Any) -> Feedback:
        values = np.array([cell.value for cell in as_typed(answer, [self.right])])
        require_length(values, None)
        if abs(values[0] - self.right) <= self.tolerance + 1e-11 * abs(self.right):
            return Feedback(True, "Correct.")
        near = f"It must be within {self.tolerance:g} of the answer." if self.tolerance else ""
        return Feedback(False, f"Not yet. {near}".strip(), reasons=near)

    def solution(self) -> Shown:
        within = f", give or take {self.tolerance:g}" if self.tolerance else ""
        answer = paragraph(f"Answer: `{self.answer}`{within}")
        return paragraph(self.working) + answer if self.working else answer


@dataclass(frozen=True, eq=False)
class Choice(Question):
    """Choose an option. By its letter, `texts` has what each says, and `replies` why it is right or wrong."""

    right: str
    replies: Mapping[str, str] = field(default_factory=dict)
    texts: Mapping[str, str] = field(default_factory=dict)

    @property
    def answer(self) -> str:
        return self.right

    @property
    def options(self) -> dict[str, str]:
        return {letter: f"({letter}) {self.texts.get(letter, '')}".strip() for letter in self.replies}

    def judge(self, answer: Any) -> Feedback:
        letter = answer.strip(" ().").lower() if isinstance(answer, str) else ""
        if letter not in self.replies:
            letters = listed((f'"{option}"' for option in self.replies), last="or")
            raise SurvkitError(f"Answer with one letter in quotes: {letters}.")
        if letter == self.right:
            return Feedback(True, f"Correct. {self.replies[letter]}")
        return Feedback(False, f"Not yet. {self.replies[letter]}", reasons=self.replies[letter])

    def solution(self) -> Shown:
        others = (
            paragraph(f"Not ({letter}): {reply}") for letter, reply in self.replies.items() if letter != self.right
        )
        return sum(others, paragraph(f"Answer: ({self.right}). {self.replies[self.right]}"))


@dataclass(frozen=True, eq=False)
class FindError(Question):
    """Say which row of somebody's `printed` column is the first to go wrong. The checker itself finds it."""

    result: Result
    column: str
    printed: Sequence[float]
    note: str = ""

    @cached_property
    def _verdict(self) -> Feedback:
        return Calculation(self.result, self.column, range(1, len(self.printed) + 1)).judge(self.printed)

    @property
    def answer(self) -> int:
        assert self._verdict.row, "the printed column has no error"
        return self._verdict.row

    @property
    def options(self) -> dict[str, str]:
        return {str(row): f"Row {row}: {value:g}" for row, value in enumerate(self.printed, start=1)}

    def judge(self, answer: Any) -> Feedback:
        values = as_numbers(answer)
        if len(values) != 1 or values[0] not in range(1, len(self.printed) + 1):
            raise SurvkitError(f"Answer with a row number from 1 to {len(self.printed)}.")
        if values[0] == self.answer:
            return Feedback(True, f"Correct. {self.note}")
        if values[0] < self.answer:
            roughly = "" if self.result.sheet.steps[self.column].exact else ", give or take rounding"
            return Feedback(False, f"Not yet. Row {values[0]:.0f} is right{roughly}. Carry on down.")
        return Feedback(False, f"Not yet. Something has gone wrong before row {values[0]:.0f}. Start from the top.")

    def solution(self) -> Shown:
        told = f"Answer: row `{self.answer}`, printed as {self.printed[self.answer - 1]:g}. {self.note}"
        return self.result.explain(self.column, self.answer) + paragraph(told)
