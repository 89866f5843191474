"""Which column of ours is each column of a learner's table? Its heading narrows it down; its values settle it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import SurvkitError
from ..estimate.steps import Array, Step
from ..results.log_rank import LogRank
from ..results.result import Result
from .answers import is_blank, typed
from .attempt import Asked
from .headings import meanings, scale_in, without_group
from .line_up import censored_by_layout
from .mistakes import SHARES

# A sheet holds these, but they are chosen, or kept for the diagnosis, and nobody works them out.
NOT_WORKED = ("alpha", "rho", "gamma", "share", "tied", "group_tied", "stratum_number")
SHARED_BY_GROUPS = ("time", "at_risk", "deaths", "weight")  # every other column of a test is one group's
NEAR = 0.01  # a value within this share of a column's is a sign of that column, even if it is not right


@dataclass(frozen=True)
class Choice:
    """A column that one of the learner's could be."""

    result: Result
    name: str
    is_sure: bool = True  # the heading says so. Otherwise the values must
    moved: int = 0  # by how many places the decimal point is moved: 2 for percentages

    @property
    def step(self) -> Step:
        sheet, name = self.result.locate(self.name)
        return sheet.steps[name]


@dataclass(frozen=True, eq=False)
class Written:
    """One column, as the learner wrote it."""

    heading: str
    items: Sequence[Any]

    @cached_property
    def numbers(self) -> Array:
        """Its values, in two rows: with 1,962 read as a small number, and as a large one. NaN where there is none."""
        found = np.full((2, len(self.items)), np.nan)
        for place, item in enumerate(self.items):
            with suppress(SurvkitError):
                if not is_blank(item):
                    found[:, place] = [typed(item, near=near).value for near in (1, 1e4)]
        return found

    @property
    def filled(self) -> int:
        return int(np.isfinite(self.numbers[0]).sum())


def named_exactly(result: Result, written: Written) -> bool:
    """Is a heading our own name for a column? `n` over a whole column is not our `n`, which is one number."""
    try:
        sheet, name = result.locate(written.heading)
    except SurvkitError:
        return False
    is_a_symbol = sheet.steps[name].single and written.filled > 1 and len(name) == 1
    return name not in NOT_WORKED and not is_a_symbol


def _steps_of(result: Result, written: Written) -> list[Step]:
    """The steps that a column could be: those with a row each or, for one value, those with one number too."""
    steps = [step for step in result.sheet.steps.values() if step.name not in NOT_WORKED]
    for name in result._elsewhere():
        with suppress(SurvkitError):
            steps.append(replace(Choice(result, name).step, name=name))
    has_one_value = written.filled <= 1
    return [step for step in steps if not step.single or (has_one_value and step.compute)]


def _in_a_test(test: LogRank, written: Written, whole: bool) -> list[Choice]:
    """The same for a test. A heading that names a group by its label is that group's; "1" or "A" may be either."""
    labels = list(test.across_groups.sheet.labels["group"])
    rest, word = without_group(written.heading, labels)
    groups = [label for label in labels if str(label).casefold() == word.casefold()]
    if not groups:
        place = {"1": 0, "a": 0, "i": 0, "2": 1, "b": 1, "ii": 1, "3": 2, "c": 2}.get(word.casefold())
        first = labels[place] if place is not None and place < len(labels) else test.group
        groups = [first, *(label for label in labels if label != first)]
    choices = []
    for name, is_sure in meanings(rest, _steps_of(test, written), whole):
        if name in SHARED_BY_GROUPS or Choice(test, name).step.single:
            choices += [] if word and name in SHARED_BY_GROUPS else [Choice(test, name, is_sure)]
        else:
            choices += [Choice(test.for_group(label), name, is_sure) for label in groups]
    return choices


def choices_for(result: Result, written: Written, whole: bool = False) -> list[Choice]:
    """The columns that a heading could name, the likeliest first. A chance may be a percentage, or per 1,000."""
    if isinstance(result, LogRank):
        choices = _in_a_test(result, written, whole)
    else:
        choices = [Choice(result, *meaning) for meaning in meanings(written.heading, _steps_of(result, written), whole)]
    stated = scale_in(written.heading)
    scaled = []
    for choice in choices:
        if choice.name in SHARES or choice.name == "rate":
            scaled.append(replace(choice, moved=stated))
            scaled += [replace(choice, moved=moved, is_sure=False) for moved in (0, 2, 3) if moved != stated]
        else:
            scaled.append(choice)
    return scaled


def agreement(choice: Choice, written: Written, rows: Sequence[int | None]) -> tuple[int, int]:
    """How many of the learner's rows are near a column's values, and out of how many."""
    values = written.numbers / 10.0**choice.moved
    if choice.step.single:
        rows = [0] * len(rows)
    places = [place for place, row in enumerate(rows) if row is not None and row >= 0 and np.isfinite(values[0, place])]
    if not places:
        return 0, 0
    ours = [int(rows[place] or 0) for place in places]
    sheet, name = choice.result.locate(choice.name)
    truths = [np.ravel(sheet[name])[ours]]
    if name == "censored":
        truths += censored_by_layout(Asked(choice.result, name, [row + 1 for row in ours])).values()
    with np.errstate(all="ignore"):
        gaps = np.array([np.abs(values[:, places] - truth) / np.maximum(np.abs(truth), 0.05) for truth in truths])
    best = min(np.nan_to_num(np.fmin.reduce(gaps, axis=1), nan=1), key=np.sum)
    near = {row for row, gap in zip(ours, best, strict=True) if gap <= NEAR}
    return len(near), len(set(ours))


def settled(choices: Sequence[Choice], written: Written, rows: Sequence[int | None]) -> tuple[Choice | None, int]:
    """The column that fits best, and how many rows are near it.

    One that the heading only hints at must fit over half of them. So must a column of the data, such as deaths, which
    is copied and not worked out: if it does not, the book means something else by it.
    """
    best, most_near = None, -1
    for choice in choices:
        near, out_of = agreement(choice, written, rows)
        is_copied = not choice.step.compute and "at_risk" not in choice.name
        is_copied |= choice.name == "at_risk" and "survivors" in choice.result.sheet.given  # a cohort's are its data
        is_believed = 2 * near > out_of or (choice.is_sure and not is_copied)
        if is_believed and near > most_near:
            best, most_near = choice, near
    return best, max(0, most_near)
