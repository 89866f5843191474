"""Is an answer working, or a guess? Only working earns follow-through. docs/marking.md has the rule in full."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...exercises.questions import Calculation
from ...exercises.task import Task
from ...results.difference import Difference
from ...tutor.attempt import Column
from ...tutor.judge import Verdict
from ...tutor.links import linked

MOST_SLIPS = 2
NEAR = 0.1  # a number within this share of the right one was probably worked from the data
ONE_OFF_EACH_ROW = "tie_removed_once"  # this known mistake is the very count-down that a guesser writes
IMPOSSIBLE = (
    "An impossible value is a slip, even if it follows from an earlier one. A chance lies between 0 and 1, a number "
    "at risk lies between 0 and everyone in the study, and survival falls at each death."
)
CHANCES = ("q", "survival", "survival_end")
PEOPLE = ("at_risk", "effective_at_risk", "group_at_risk")
FALLING = ("survival", "survival_end", "survivors")


class Guess(StrEnum):
    """The kinds of answer that do not count as working, each with what the student is told."""

    EQUAL_STEPS = (
        "Your list goes in equal steps, and the data do not. It could be written without them, so it earns nothing."
    )
    TOO_MANY_SLIPS = "This list has more than two separate slips, or slips in over half of its values."
    LISTS_NOT_SHOWN = "No working is shown in the lists that lead to this number."
    NOTHING_BEHIND = "This number is far from the right one, matches no known mistake, and has no working behind it."
    ONE_FIGURE = "This number has only one figure, and matches no known mistake."
    FROM_A_GUESS = "This rests on an earlier answer that was not counted as working."


class Table(NamedTuple):
    """One piece of work. Follow-through stays within it, and a mistake is charged once in it."""

    kind: str  # of data
    group: str
    own_figures: object = None  # what tells apart the questions that bring their own figures


def table_of(task: Task) -> Table:
    entry = task.entry
    return Table(entry.kind, task.group, entry.of if entry.stands_alone else None)


@dataclass(frozen=True)
class Answer:
    """An answer that later ones may be worked from. A guess has no cells, so nothing follows from it."""

    table: Table
    column: Column
    is_guess: bool = False
    charged: Collection[str] = ()  # the mistakes that it paid for

    @property
    def shows_working(self) -> bool:
        return 2 * len(self.column.cells) > (self.column.asked.length or 1)

    def leads_to(self, question: Calculation) -> bool:
        """Is it a column of the question's own table, and one that goes into the question?"""
        sheet, name = question.place
        is_there = any(own == self.column.asked.column for own, _ in linked(self.column, question))
        return is_there and self.column.asked.column in sheet.with_sources([name])


def about_the_same_people(task: Task, question: Calculation, answers: Sequence[Answer]) -> list[Answer]:
    """The answers in a question's own table. A difference is also about each of its two groups' curves."""
    groups = question.result.groups if isinstance(question.result, Difference) else ()
    tables = [table_of(task), *(Table("records", str(group)) for group in groups)]
    return [answer for table in tables for answer in answers if answer.table == table]


def impossible_rows(question: Calculation, verdicts: Mapping[int, Verdict], people: int) -> list[int]:
    """The rows of a list that follow as arithmetic, but could be true of no study. After a 0, all is 0 for free."""
    most = people if question.column in PEOPLE else math.inf
    if question.column in CHANCES:
        most = 1
    values = {row: verdict.fit.cell.value for row, verdict in verdicts.items()}
    found = [row for row, value in values.items() if value < 0 or value > most]
    if question.column in FALLING:
        true = question.result.sheet[question.column]
        found += [row for above, row in pairwise(values) if values[row] == values[above] and true[row] < true[above]]
    return [row for row in found if verdicts[row].word == "follows"]


def _slips(wrong: Sequence[Verdict]) -> int:
    """Each wrong value is a slip, but a known mistake that is made in every row where it applies is only one."""
    habits = [next((cause.mistake.name for cause in verdict.causes if cause.is_habit), "") for verdict in wrong]
    return habits.count("") + len(set(habits) - {""})


def _has_equal_steps(verdicts: Sequence[Verdict]) -> bool:
    """As 14, 13, 12 has, or 0.929, 0.857, 0.786 but for its rounding, or one number again and again."""
    values = np.array([verdict.fit.cell.value for verdict in verdicts])
    if len(values) < 3 or not (np.abs(values) < 1e15).all():
        return False
    steps = np.diff(values)
    return bool(np.ptp(steps) <= 0.025 * np.abs(steps).max())


def _guess_in_list(verdicts: Sequence[Verdict], impossible: Sequence[int]) -> Guess | None:
    """Each `impossible` row is a slip."""
    wrong = [verdict for verdict in verdicts if verdict.word == "wrong" or verdict.row in impossible]
    causes = [{cause.mistake.name for cause in verdict.causes} - {ONE_OFF_EACH_ROW} for verdict in wrong]
    if len(wrong) > 1 and _has_equal_steps(verdicts) and not set.intersection(*causes):
        return Guess.EQUAL_STEPS
    return Guess.TOO_MANY_SLIPS if _slips(wrong) > min(MOST_SLIPS, len(verdicts) / 2) else None


def _guess_in_number(
    question: Calculation, verdict: Verdict, earlier: Sequence[Answer], is_trusted: bool
) -> Guess | None:
    """A single number cannot show how it was reached, so it needs something real behind it."""
    if verdict.word != "wrong" or verdict.causes:
        return None
    lists = [answer for answer in earlier if answer.column.asked.length and answer.column.name != question.place[1]]
    lists = [answer for answer in lists if answer.leads_to(question)]
    if lists and not any(answer.shows_working for answer in lists):
        return Guess.LISTS_NOT_SHOWN
    is_near = abs(verdict.fit.cell.value - question.right[0]) <= NEAR * abs(question.right[0])
    has_working = any(answer.shows_working and linked(answer.column, question) for answer in earlier)
    if not (is_near or has_working or is_trusted):
        return Guess.NOTHING_BEHIND
    return Guess.ONE_FIGURE if verdict.fit.cell.as_written.figures < 2 else None


def guess_in(
    question: Calculation,
    verdicts: Sequence[Verdict],
    impossible: Sequence[int],
    earlier: Sequence[Answer],
    trusts_numbers: bool,
) -> Guess | None:
    """What kind of guess an answer is, or None if it counts as working."""
    if question.length:
        guess = _guess_in_list(verdicts, impossible)
    else:
        guess = _guess_in_number(question, verdicts[0], earlier, trusts_numbers)
    if guess or all(verdict.word == "right" for verdict in verdicts):
        return guess
    return Guess.FROM_A_GUESS if any(answer.is_guess and answer.leads_to(question) for answer in earlier) else None
