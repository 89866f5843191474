"""Marks for one student's answers. Their answers about one table are its cells, and the judge reads across them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...errors import SurvkitError
from ...exercises.asking import calculation_for, own_question
from ...exercises.event_word import reworded
from ...exercises.questions import Calculation, Question
from ...exercises.small_data import Data
from ...exercises.task import Task
from ...exercises.unasked_steps import judge_through_unasked_steps
from ...tutor.answers import as_numbers
from ...tutor.attempt import Attempt, Column
from ...tutor.feedback import NOT_ATTEMPTED, Feedback, causes_in, on_a_column
from ...tutor.judge import Judgement
from ...tutor.line_up import column_of, from_percentages
from ...tutor.words import on_one_cell
from ..class_folder import Student
from ..handing_in.answer_record import Shape, checked_answer
from . import follow_through
from .follow_through import Answer, Guess, table_of

NO_ANSWER = "No answer was recorded."
FOLLOWS = "This follows correctly from your own earlier answer, so the slip there costs nothing more here."
PAID_FOR = "This shows a mistake that has cost you marks in an earlier answer, so it costs nothing more here."
PART_FOLLOWS = "Values that follow correctly from your own earlier ones have their marks."
NOT_WORKING = "So it is not counted as working: only right values earn marks, here and in what is worked from it."


@dataclass(frozen=True)
class Score:
    """`points` is None for words that the instructor has yet to mark."""

    points: float | None
    message: str = ""
    answer: Any = None
    question: Question | None = None
    feedback: Feedback = NOT_ATTEMPTED  # the judge's, on a calculation
    values: Sequence[tuple[str, bool]] = ()  # for each value of a calculation: the judge's word, and if it earned
    comment: str = ""

    @property
    def mistakes(self) -> tuple[str, ...]:
        return self.feedback.mistakes


def _lines(judgement: Judgement, feedback: Feedback, has_full_marks: bool, guess: Guess | None) -> list[str]:
    """What the student is told."""
    (column,), words = judgement.attempt.columns, {verdict.word for verdict in judgement}
    lines = []
    if words == {"right"}:
        lines.append(
            "Correct." if len(column.cells) == len(column.asked.right) else "The values that you gave are right."
        )
    elif words & {"wrong", "rough"}:
        lines.append(feedback.reasons)
    if "follows" in words and not guess:
        if not any(verdict.fit.follows for verdict in judgement):
            lines.append(PAID_FOR)
        else:
            lines.append(FOLLOWS if has_full_marks else PART_FOLLOWS)
    if by_another_way := next((verdict for verdict in judgement if verdict.convention), None):
        convention = on_one_cell(by_another_way, judgement)
        if by_another_way.word != "follows" and not any(convention in line for line in lines):
            lines.append(convention)
    if guess:
        lines.append(guess if guess is Guess.EQUAL_STEPS else f"{guess} {NOT_WORKING}")
    return lines


def _earns(word: str, guess: Guess | None) -> bool:
    """Does a value with this verdict earn its share?"""
    if guess is Guess.EQUAL_STEPS:
        return False
    return word == "right" or (word == "follows" and not guess)


def _share(points: float, share: float) -> float:
    """To two decimals, with a half rounded up. All of the points are never rounded."""
    return points if share == 1 else math.floor(points * share * 100 + 0.5 + 1e-9) / 100


class _Paper:
    """One student's paper, marked from the top. Each answer is kept, since later ones may follow from it."""

    def __init__(self, data: Data, trusts_numbers: bool) -> None:
        self.data, self.trusts_numbers = data, trusts_numbers
        self.answers: list[Answer] = []

    def score(self, task: Task, recorded: Any) -> Score:
        if task.is_in_words:
            if isinstance(recorded, str) and recorded.strip():
                return Score(None, "Your instructor has yet to mark this.", recorded)
            return Score(0, NO_ANSWER)
        question = calculation_for(task, self.data) if task.ask else own_question(task)
        shape: Shape = list(task.lettered) or "number"
        if isinstance(question, Calculation) and question.length:
            shape = question.length
            self.answers.append(Answer(table_of(task), Column(question, {})))  # even if left blank, it was asked for
        if recorded is None:
            return Score(0, NO_ANSWER, question=question)
        try:
            answer = checked_answer(recorded, shape)
        except SurvkitError as error:
            return Score(0, f"The recorded answer could not be marked. {error}", question=question)
        if isinstance(question, Calculation):
            return self._calculation(task, question, answer)
        if verdict := question.judge(answer):
            return Score(task.points, verdict.message, answer, question)
        return Score(0, f"Not right. {verdict.reasons}".strip(), answer, question)

    def _calculation(self, task: Task, question: Calculation, answer: Any) -> Score:
        column = from_percentages(column_of(question, as_numbers(answer).tolist(), may_be_empty=bool(question.length)))
        if not column.cells:
            return Score(0, NO_ANSWER, question=question)
        table, earlier = table_of(task), follow_through.about_the_same_people(task, question, self.answers)
        charged = {mistake for own in earlier if own.table == table for mistake in own.charged}
        attempt = Attempt([column], [own.column for own in earlier], method_is_named=True, charged=charged)
        judgement = judge_through_unasked_steps(attempt, task, self.data)
        verdicts = judgement.verdicts[column]
        impossible = follow_through.impossible_rows(question, verdicts, self.data.people) if question.length else []
        guess = follow_through.guess_in(question, list(verdicts.values()), impossible, earlier, self.trusts_numbers)
        if guess:
            self.answers.append(Answer(table, replace(column, group=task.group, cells={}), is_guess=True))
        else:
            self.answers.append(Answer(table, replace(column, group=task.group), charged=causes_in(judgement)))
        earns = {row: _earns(verdict.word, guess) and row not in impossible for row, verdict in verdicts.items()}
        feedback = on_a_column(judgement)
        lines = _lines(judgement, feedback, all(earns.values()), guess)
        lines += [follow_through.IMPOSSIBLE if impossible else "", column.note]
        rows = question.cell_rows
        values = [(verdicts[row].word, earns[row]) if row in verdicts else ("blank", False) for row in rows]
        points = _share(task.points, sum(earns.values()) / len(rows))
        return Score(points, reworded("\n".join(filter(None, lines)), task.event), answer, question, feedback, values)


def score(
    tasks: list[Task], student: Student, answers: Mapping[str, Any], trusts_numbers: bool = False
) -> dict[str, Score]:
    """Each value of an answer earns an equal share of its question's points."""
    paper = _Paper(student.data, trusts_numbers)
    return {task.id: paper.score(task, answers.get(task.id)) for task in tasks}
