"""Marks for one student's answers. Their answers about one table are its cells, and the judge reads across them."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..errors import SurvkitError
from ..estimate.steps import Array
from ..exercises.questions import Calculation, Question
from ..exercises.small_data import Data
from ..tutor.answers import as_numbers
from ..tutor.digits import Typed
from ..tutor.feedback import Feedback, on_a_column, on_one_cell
from ..tutor.judge import Verdict, judge
from . import real_working
from .answer_record import checked_answer
from .asking import LIMITS, calculation_for, data_for, own_question
from .class_folder import Student
from .event_word import reworded
from .on_the_way import ENTRIES
from .tasks import Task

PROPORTIONS = ("q", "survival", "survival_end", "se", "se_survival_end", "lower", "upper")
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


@dataclass
class _Table:
    """A student's working on one table so far, and the mistakes that they have been charged for in it."""

    cells: dict[str, dict[int, Typed]] = field(default_factory=dict)
    told: set[str] = field(default_factory=set)
    guessed: set[str] = field(default_factory=set)  # columns that were not working
    lists_asked: set[str] = field(default_factory=set)
    lists_shown: set[str] = field(default_factory=set)  # those that are working, with over half of their values given

    def add(self, question: Calculation, cells: dict[int, Typed]) -> None:
        sheet, name = question.place
        if question.column in LIMITS:  # nothing is worked from a limit, and the next may be of another kind
            return
        if question.length and 2 * len(cells) > question.length:
            self.lists_shown.add(name)
        if question.at is None:
            self.cells[name] = self.cells.get(name, {}) | cells
        elif "jump_size" in sheet.steps and (row := float(sheet["row_at"])) >= 1:  # the curve's row in force then
            self.cells[question.column] = self.cells.get(question.column, {}) | {int(row) - 1: cells[0]}

    def verdicts(self, question: Calculation, cells: dict[int, Typed]) -> dict[int, Verdict]:
        sheet, name = question.place
        earlier = {  # a question about one time may stop short of the whole table
            column: {row: cell for row, cell in own.items() if row < np.size(sheet[column])}
            for column, own in self.cells.items()
            if column in sheet.steps
        }
        return judge(sheet, earlier | {name: cells}, [name], self.told, method_is_named=True)[name]

    def fault(self, question: Calculation, verdicts: list[Verdict]) -> str:
        """Why an answer is not working, or nothing if it is."""
        sheet, name = question.place
        sources = sheet.with_sources([name])
        if question.length:
            fault = real_working.fault_of_list(verdicts)
        else:
            lists = (self.lists_asked & sources) - {name}
            fault = real_working.fault_of_number(verdicts[0], not lists or not lists.isdisjoint(self.lists_shown))
        if not fault and self.guessed & sources and any(verdict.word != "right" for verdict in verdicts):
            return real_working.FROM_A_GUESS
        return fault


def _heights(curve: _Table, data: Data) -> dict[str, dict[int, Typed]]:
    """A student's own survival, as the heights of the pieces that make up a mean."""
    ends, steps = curve.cells.get("survival_end", {}), curve.cells.get("survival", {})
    drops = np.flatnonzero(data.curve.sheet["deaths"]).tolist() if steps else []
    return {
        "height": {piece: steps[row] for piece, row in enumerate(drops, start=1) if row in steps},
        "height_start": {row + 1: cell for row, cell in ends.items()},
        "height_end": ends,
    }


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


def _calculation(task: Task, student: Student, recorded: Any, table: _Table) -> Score:
    question = calculation_for(task, student.data)
    if question.length:
        table.lists_asked.add(question.place[1])
    if recorded is None:
        return Score(0, NO_ANSWER, question=question)
    try:
        answer = checked_answer(recorded, question.length or "number")
    except SurvkitError as error:
        return Score(0, f"The recorded answer could not be marked. {error}", question=question)
    values = as_numbers(answer)
    is_percent = _in_percent(values, question)
    if not (cells := _cells(question, values / 100 if is_percent else values)):
        return Score(0, NO_ANSWER, question=question)
    verdicts = table.verdicts(question, cells)
    impossible = real_working.impossible_rows(question, verdicts, student.data.people) if question.length else []
    verdicts |= {row: replace(verdicts[row], word="wrong") for row in impossible}
    feedback, fault = on_a_column(*question.place, verdicts), table.fault(question, list(verdicts.values()))
    if fault:
        table.guessed.add(question.column)
        earning = [] if fault == real_working.EVEN else ["right"]
    else:
        table.add(question, cells)
        table.told.update(feedback.mistakes)
        earning = ["right", "follows"]
    words = [verdicts[row].word if row in verdicts else "blank" for row in question.cell_rows]
    lines = _lines(question, verdicts, feedback, fault)
    if impossible:
        lines.append(real_working.IMPOSSIBLE)
    if is_percent:
        lines.append(PERCENT)
    return Score(
        round(task.points * sum(word in earning for word in words) / len(words), 2),
        reworded("\n".join(lines), task.event),
        answer,
        feedback.mistakes,
        question,
        causes=tuple(reworded(cause, task.event) for cause in feedback.causes),
        values=tuple((word, word in earning) for word in words),
    )


def _own_question(task: Task, recorded: Any) -> Score:
    question = own_question(task)
    if recorded is None:
        return Score(0, NO_ANSWER, question=question)
    try:
        answer = checked_answer(recorded, list(task.lettered) or "number")
    except SurvkitError as error:
        return Score(0, f"The recorded answer could not be marked. {error}", question=question)
    verdict = question.judge(answer)
    if verdict.correct:
        return Score(task.points, verdict.message, answer, question=question)
    return Score(0, "Not right." + verdict.message.removeprefix("Not yet."), answer, question=question)


def score(tasks: list[Task], student: Student, answers: Mapping[str, Any]) -> dict[str, Score]:
    """Each value of an answer earns an equal share of its question's points."""
    scores, tables = {}, defaultdict[object, _Table](_Table)
    for task in tasks:
        recorded = answers.get(task.id)
        if task.ask:
            entry = ENTRIES[task.ask]
            table = tables[entry.kind, task.group, entry.of]
            if entry.column == "mean":
                table.cells = _heights(tables[entry.kind, task.group, None], data_for(task, student.data))
            scores[task.id] = _calculation(task, student, recorded, table)
        elif not task.is_in_words:
            scores[task.id] = _own_question(task, recorded)
        elif isinstance(recorded, str) and recorded.strip():
            scores[task.id] = Score(None, "Your instructor has yet to mark this.", recorded)
        else:
            scores[task.id] = Score(0, NO_ANSWER)
    return scores
