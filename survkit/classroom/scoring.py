"""Marks for one student's answers. Their answers about one table are its cells, and the judge reads across them."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import SurvkitError
from ..estimate.steps import Array
from ..exercises.questions import Calculation, Question
from ..exercises.small_data import Data
from ..results.difference import Difference
from ..tutor.answers import as_numbers
from ..tutor.digits import Typed
from ..tutor.feedback import Feedback, on_a_column, on_one_cell
from ..tutor.judge import Verdict, judge
from . import real_working
from .answer_record import Shape, checked_answer
from .asking import calculation_for, data_for, own_question
from .class_folder import Student
from .earlier_work import Answer, Cells, Work, heights, sides
from .event_word import reworded
from .on_the_way import ENTRIES
from .tasks import Task

PROPORTIONS = ("q", "survival", "survival_end", "se", "se_survival_end", "lower")
NO_ANSWER = "No answer was recorded."
PERCENT = "Your answer was read as percentages. This course writes proportions: 0.25, not 25."
FOLLOWS = "This follows correctly from your own earlier answer, so the slip there costs nothing more here."
PART_FOLLOWS = "Values that follow correctly from your own earlier ones have their marks."
NOT_WORKING = "So it is not counted as working: only right values earn marks, here and in what is worked from it."


@dataclass(frozen=True)
class Score:
    """`points` is None for words that the instructor has yet to mark."""

    points: float | None
    message: str = ""
    answer: Any = None
    mistakes: tuple[str, ...] = ()
    question: Question | None = None
    comment: str = ""
    causes: tuple[str, ...] = ()
    values: tuple[tuple[str, bool], ...] = ()  # for each value of a calculation: the judge's word, and if it earned
    row: int | None = None  # the first to mend, from 1


Works = defaultdict[tuple[object, ...], Work]  # by the kind of data, the group, and any figures of a question's own


def _work_for(task: Task, works: Works) -> Work:
    entry = ENTRIES[task.ask]
    return works[entry.kind, task.group, entry.of if entry.stands_alone else None]


def _earlier_cells(task: Task, question: Calculation, data: Data, works: Works) -> Cells:
    """The student's own earlier values, under the names that this question's table has for them."""
    work, sheet = _work_for(task, works), question.place[0]
    cells = work.cells_in(sheet)
    if isinstance(question.result, Difference):
        cells |= sides([works["records", group, None] for group in question.result.groups], question.result)
    elif question.column == "mean":
        cells |= heights(work, data_for(task, data).result(ENTRIES[task.ask].kind).sheet)
    return cells


def _fault(question: Calculation, verdicts: list[Verdict], sources: list[Answer]) -> str:
    """Why an answer is not working, or nothing if it is."""
    if question.length:
        fault = real_working.fault_of_list(verdicts)
    else:
        shown = [answer.shows_working for answer in sources if answer.length and answer.column != question.place[1]]
        fault = real_working.fault_of_number(verdicts[0], not shown or any(shown))
    if not fault and any(answer.is_guess for answer in sources) and any(own.word != "right" for own in verdicts):
        return real_working.FROM_A_GUESS
    return fault


def _in_percent(values: Array, question: Calculation) -> bool:
    """Is this the right kind of number, a hundred times too large?"""
    known = np.isfinite(values) & (question.right > 0) & (np.abs(values) <= 100)
    ratios = values[known] / question.right[known] if question.column in PROPORTIONS else np.empty(0)
    return bool(len(ratios) and 30 < np.median(ratios) < 300)


def _cells(question: Calculation, values: Array) -> dict[int, Typed]:
    """A place that was left empty in a list is blank, unless there really is no value."""
    pairs = zip(question.cells(values).items(), question.right, strict=True)
    return {
        row: cell
        for (row, cell), right in pairs
        if not question.length or math.isfinite(cell.value) or math.isnan(right)
    }


def _lines(question: Calculation, verdicts: dict[int, Verdict], feedback: Feedback, fault: str) -> list[str]:
    """What the student is told."""
    words = {verdict.word for verdict in verdicts.values()}
    if words == {"right"}:
        lines = ["Correct." if len(verdicts) == len(question.right) else "The values that you gave are right."]
    elif words <= {"right", "follows"} and not fault:
        lines = [FOLLOWS]
    else:
        lines = [] if words <= {"right", "follows"} else [feedback.message.removeprefix("Not yet.").strip()]
        if "follows" in words and not fault:
            lines.append(PART_FOLLOWS)
    if (row := next((row for row, verdict in verdicts.items() if verdict.convention), None)) is not None:
        convention = on_one_cell(*question.place, row, verdicts)
        if not any(convention in line for line in lines):
            lines.append(convention)
    if fault:
        lines.append(fault if fault == real_working.EVEN else f"{fault} {NOT_WORKING}")
    return lines


def _share(points: float, share: float) -> float:
    """To two decimals, with a half rounded up. All of the points are never rounded."""
    return points if share == 1 else math.floor(points * share * 100 + 0.5 + 1e-9) / 100


def _calculation(task: Task, question: Calculation, answer: Any, data: Data, works: Works) -> Score:
    (sheet, name), work, values = question.place, _work_for(task, works), as_numbers(answer)
    is_percent = _in_percent(values, question)
    if not (cells := _cells(question, values / 100 if is_percent else values)):
        return Score(0, NO_ANSWER, question=question)
    earlier = _earlier_cells(task, question, data, works)
    verdicts = judge(sheet, earlier | {name: cells}, [name], work.told, method_is_named=True)[name]
    impossible = real_working.impossible_rows(question, verdicts, data.people) if question.length else []
    verdicts |= {row: replace(verdicts[row], word="wrong") for row in impossible}
    feedback = on_a_column(sheet, name, verdicts)
    fault = _fault(question, list(verdicts.values()), work.leading_to(question))
    work.add(question, cells, is_guess=bool(fault))
    if fault:
        earning = [] if fault == real_working.EVEN else ["right"]
    else:
        work.told.update(feedback.mistakes)
        earning = ["right", "follows"]
    words = [verdicts[row].word if row in verdicts else "blank" for row in question.cell_rows]
    lines = _lines(question, verdicts, feedback, fault)
    if impossible:
        lines.append(real_working.IMPOSSIBLE)
    if is_percent:
        lines.append(PERCENT)
    return Score(
        _share(task.points, sum(word in earning for word in words) / len(words)),
        reworded("\n".join(lines), task.event),
        answer,
        feedback.mistakes,
        question,
        causes=tuple(reworded(cause, task.event) for cause in feedback.causes),
        values=tuple((word, word in earning) for word in words),
        row=feedback.row,
    )


def _own_question(task: Task, question: Question, answer: Any) -> Score:
    verdict = question.judge(answer)
    if verdict.correct:
        return Score(task.points, verdict.message, answer, question=question)
    return Score(0, "Not right." + verdict.message.removeprefix("Not yet."), answer, question=question)


def _in_words(recorded: Any) -> Score:
    if isinstance(recorded, str) and recorded.strip():
        return Score(None, "Your instructor has yet to mark this.", recorded)
    return Score(0, NO_ANSWER)


def _score(task: Task, data: Data, recorded: Any, works: Works) -> Score:
    if task.is_in_words:
        return _in_words(recorded)
    question = calculation_for(task, data) if task.ask else own_question(task)
    shape: Shape = list(task.lettered) or "number"
    if isinstance(question, Calculation) and question.length:
        shape = question.length
        _work_for(task, works).add(question, {})  # even if the list is left blank, it was asked for
    if recorded is None:
        return Score(0, NO_ANSWER, question=question)
    try:
        answer = checked_answer(recorded, shape)
    except SurvkitError as error:
        return Score(0, f"The recorded answer could not be marked. {error}", question=question)
    if isinstance(question, Calculation):
        return _calculation(task, question, answer, data, works)
    return _own_question(task, question, answer)


def score(tasks: list[Task], student: Student, answers: Mapping[str, Any]) -> dict[str, Score]:
    """Each value of an answer earns an equal share of its question's points."""
    works: Works = defaultdict(Work)
    return {task.id: _score(task, student.data, answers.get(task.id), works) for task in tasks}
