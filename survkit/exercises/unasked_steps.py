"""A mean or a difference is worked from other tables. A slip there reaches it, through steps that nobody asked for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..tutor.as_written import AsWritten
from ..tutor.attempt import Asked, Attempt, Column
from ..tutor.digits import Typed
from ..tutor.judge import Judgement, judge
from ..tutor.links import cells_in
from .asking import calculation_for
from .small_data import Data
from .task import Task


def _worked_on(asked: Asked, earlier: Sequence[Column], group: str) -> Column:
    """The answer that a student's earlier ones lead to, with no more slips and no rounding."""
    sheet, name = asked.place
    with np.errstate(all="ignore"):  # their numbers may divide by zero
        values = AsWritten(sheet, cells_in(asked, [own for own in earlier if own.group == group])).held(name)
    return Column(asked, {row: Typed(float(values[row])) for row in asked.cell_rows}, group=group)


def _is_accepted(judgement: Judgement) -> bool:
    return all(verdict.word in ("right", "follows") for verdict in judgement)


def judge_through_unasked_steps(attempt: Attempt, task: Task, data: Data) -> Judgement:
    """Judge an answer. If it is refused, try it with the questions that it rests on worked from the earlier answers."""
    as_given = judge(attempt)
    if not task.entry.rests_on or not attempt.earlier or _is_accepted(as_given):
        return as_given
    columns = list(attempt.earlier)
    for group in data.groups if task.entry.kind == "groups" else [task.group]:
        for ask in task.entry.rests_on:
            asked = calculation_for(Task(ask, 0, ask, group=group, at=task.at), data)
            columns.append(_worked_on(asked, columns, group))
    filled_in = judge(replace(attempt, earlier=columns))
    return filled_in if _is_accepted(filled_in) else as_given
