"""Marks for one student's answers, with partial credit and follow-through."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import SurvkitError
from ...estimate.steps import Array
from ..answer_record import checked_answer
from ..answers import as_numbers
from ..bank import BANK
from ..diagnosis import diagnose
from ..questions import Calculation
from ..rounding import Comparison
from .assignment_file import Task
from .class_folder import Student
from .variants import data_for

FOLLOWS = "This follows correctly from your own earlier answer, so the slip there costs nothing more here."


@dataclass(frozen=True)
class Score:
    """`points` is None for words that the instructor has yet to mark."""

    points: float | None
    message: str = ""
    answer: Any = None
    mistakes: tuple[str, ...] = ()
    question: Calculation | None = None
    comment: str = ""


@dataclass(frozen=True)
class _Slip:
    """An earlier answer that differs from the right one, from which later answers may have been worked."""

    task: Task
    question: Calculation
    values: Array

    def column(self) -> Any:
        """The whole column as the student had it."""
        sheet, name = self.question.result.locate(self.question.column)
        if sheet.steps[name].single:
            return self.values[0]
        rows = self.question.indices
        rows = np.array([max(0, int(self.question.place[0]["row_at"]) - 1)]) if rows is None else rows
        column = np.array(sheet[name], float)
        column[rows] = self.values
        if name == "survival":  # the curve stays where the student left it until the next death
            for row in np.flatnonzero(sheet["deaths"][1:] == 0) + 1:
                column[row] = column[row] if row in rows else column[row - 1]
        return column


def _reworkings(task: Task, question: Calculation, student: Student, slips: list[_Slip]) -> Iterator[Calculation]:
    """The question again, worked from the student's own earlier columns: all of them, and each alone."""
    entry = BANK[task.ask]
    usable = [
        slip
        for slip in slips
        if (BANK[slip.task.ask].kind, slip.task.group) == (entry.kind, task.group)
        and (slip.question.column != question.column or (question.at is not None and slip.question.at is None))
    ]
    for chosen in [usable] * bool(usable) + [[slip] for slip in usable if len(usable) > 1]:
        columns = {
            slip.question.column: slip.column() for slip in sorted(chosen, key=lambda slip: slip.question.at is None)
        }
        yield entry.put_to(data_for(task, student.data).reworked(entry.kind, columns))


def _carried_down(answer: Comparison) -> Array:
    """In a running column, the values that follow correctly from the student's own value above."""
    values, right, follows = answer.values, answer.right, np.zeros(len(answer.values), bool)
    with np.errstate(all="ignore"):
        if answer.column == "at_risk":
            follows[1:] = np.diff(values) == np.diff(right)
        elif answer.column in ("survival", "survival_end"):
            gap = np.abs(values[1:] - values[:-1] * right[1:] / right[:-1])
            follows[1:] = (gap <= answer.tolerance[1:] + answer.tolerance[:-1]) & (gap < 0.02 * values[1:])
    return follows


def _calculation(task: Task, student: Student, recorded: Any, slips: list[_Slip]) -> Score:
    question = BANK[task.ask].put_to(data_for(task, student.data))
    if recorded is None:
        return Score(0, "No answer was recorded.", question=question)
    try:
        answer = checked_answer(recorded, question.length or "number")
    except SurvkitError as error:
        return Score(0, f"The recorded answer could not be marked. {error}", question=question)
    values = as_numbers(answer)
    direct = question.compare(values)
    if direct.plainly.all():
        return Score(task.points, "Correct.", answer, question=question)
    comparisons = [direct]
    for reworked in _reworkings(task, question, student, slips):
        other = reworked.compare(values)
        if np.isfinite(other.right).all() and not any(map(other.same_as, comparisons)):
            comparisons.append(other)
    # A column of one repeated number, or of nonsense, is no working to follow through from.
    is_working = (
        np.isfinite(values).all() and 0 < np.abs(values).max() < 1e9 and (len(values) == 1 or np.ptp(values) > 0)
    )
    if is_working and not BANK[task.ask].of:
        slips.append(_Slip(task, question, values))
    if any(other.plainly.all() for other in comparisons[1:]):
        return Score(task.points, FOLLOWS, answer, question=question)
    comparisons[2:] = [other for other in comparisons[2:] if other.within_drift.all()]  # of those from one slip alone
    verdicts = []
    for comparison in comparisons:
        verdicts.append(diagnose(comparison))
        if verdicts[-1].correct:
            return Score(task.points, "Correct." if comparison is direct else FOLLOWS, answer, question=question)
    earned = [~np.array(v.wrong) | _carried_down(c) for v, c in zip(verdicts, comparisons, strict=True)]
    best = max(range(len(earned)), key=lambda k: (earned[k].sum(), bool(verdicts[k].mistakes)))
    message = verdicts[best].message.removeprefix("Not yet.").strip()
    if best:
        message = f"This was marked against your own earlier answer, so that slip costs nothing more.\n{message}"
    if (earned[best] & verdicts[best].wrong).any():
        message += "\nValues that follow correctly from your own value above them have their marks."
    return Score(round(task.points * float(earned[best].mean()), 2), message, answer, verdicts[best].mistakes, question)


def score(tasks: list[Task], student: Student, answers: Mapping[str, Any]) -> dict[str, Score]:
    """Each value of an answer earns an equal share of its question's points."""
    scores, slips = {}, list[_Slip]()
    for task in tasks:
        recorded = answers.get(task.id)
        if task.ask:
            scores[task.id] = _calculation(task, student, recorded, slips)
        elif isinstance(recorded, str) and recorded.strip():
            scores[task.id] = Score(None, "Your instructor has yet to mark this.", recorded)
        else:
            scores[task.id] = Score(0, "No answer was recorded.")
    return scores
