"""Marks for one student's answers. Their answers about one table are its cells, and the judge reads across them."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...errors import SurvkitError
from ...exercises.event_word import reworded
from ...exercises.questions import Calculation, Question
from ...exercises.small_data import Data
from ...results.difference import Difference
from ...tutor.answers import as_numbers
from ...tutor.attempt import Attempt, Column
from ...tutor.feedback import causes_in, on_a_column
from ...tutor.judge import Judgement, judge
from ...tutor.line_up import column_of, from_percentages
from ...tutor.words import on_one_cell
from ..class_folder import Student
from ..handing_in.answer_record import Shape, checked_answer
from ..questions.asking import calculation_for, own_question
from ..questions.assignment import Task
from . import guesses
from .earlier_work import Answer, Work

NO_ANSWER = "No answer was recorded."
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
    entry = task.entry
    return works[entry.kind, task.group, entry.of if entry.stands_alone else None]


def _earlier(task: Task, question: Calculation, works: Works) -> list[Answer]:
    """The student's earlier answers about the same people. A difference is also about each of its two groups."""
    answers = list(_work_for(task, works).answers)
    if isinstance(question.result, Difference):
        answers += [answer for group in question.result.groups for answer in works["records", group, None].answers]
    return answers


def _lines(judgement: Judgement, has_full_marks: bool, fault: str) -> list[str]:
    """What the student is told."""
    (column,), words = judgement.attempt.columns, {verdict.word for verdict in judgement}
    lines = []
    if words == {"right"}:
        lines.append(
            "Correct." if len(column.cells) == len(column.asked.right) else "The values that you gave are right."
        )
    elif words & {"wrong", "rough"}:
        lines.append(on_a_column(judgement).reasons)
    if "follows" in words and not fault:
        lines.append(FOLLOWS if has_full_marks else PART_FOLLOWS)
    if by_another_way := next((verdict for verdict in judgement if verdict.convention), None):
        convention = on_one_cell(by_another_way, judgement)
        if by_another_way.word != "follows" and not any(convention in line for line in lines):
            lines.append(convention)
    if fault:
        lines.append(fault if fault == guesses.EVEN else f"{fault} {NOT_WORKING}")
    return lines


def _share(points: float, share: float) -> float:
    """To two decimals, with a half rounded up. All of the points are never rounded."""
    return points if share == 1 else math.floor(points * share * 100 + 0.5 + 1e-9) / 100


def _calculation(task: Task, question: Calculation, answer: Any, data: Data, works: Works) -> Score:
    column = from_percentages(column_of(question, as_numbers(answer).tolist(), may_be_empty=bool(question.length)))
    if not column.cells:
        return Score(0, NO_ANSWER, question=question)
    work, earlier = _work_for(task, works), _earlier(task, question, works)
    to_follow = [answer.to_follow for answer in earlier]
    judgement = judge(Attempt([column], to_follow, method_is_named=True, charged=work.charged))
    verdicts, causes = judgement.verdicts[column], causes_in(judgement)
    impossible = guesses.impossible_rows(question, verdicts, data.people) if question.length else []
    fault = guesses.fault_of(question, list(verdicts.values()), impossible, work, earlier)
    work.answers.append(Answer(replace(column, group=task.group), is_guess=bool(fault)))
    if fault:
        earning = [] if fault == guesses.EVEN else ["right"]
    else:
        work.charged.update(causes)
        earning = ["right", "follows"]
    earns = {row: verdict.word in earning and row not in impossible for row, verdict in verdicts.items()}
    lines = _lines(judgement, all(earns.values()), fault)
    if impossible:
        lines.append(guesses.IMPOSSIBLE)
    if column.note:
        lines.append(column.note)
    feedback = on_a_column(judgement)
    return Score(
        _share(task.points, sum(earns.values()) / len(question.cell_rows)),
        reworded("\n".join(lines), task.event),
        answer,
        feedback.mistakes,
        question,
        causes=tuple(reworded(cause, task.event) for cause in feedback.causes),
        values=tuple(
            (verdicts[row].word, earns[row]) if row in verdicts else ("blank", False) for row in question.cell_rows
        ),
        row=feedback.row,
    )


def _own_question(task: Task, question: Question, answer: Any) -> Score:
    verdict = question.judge(answer)
    if verdict.correct:
        return Score(task.points, verdict.message, answer, question=question)
    return Score(0, f"Not right. {verdict.reasons}".strip(), answer, question=question)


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
        _work_for(task, works).answers.append(Answer(Column(question, {})))  # even if left blank, it was asked for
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
