"""Which known mistake, or other book's convention, would give the wrong cells from the learner's own earlier ones?

There are dozens, so a short number will match one by chance. A suspect is named only if chance is unlikely,
but a way that counts as right needs no more proof than our own does.
"""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any, Literal

import numpy as np

from ..estimate.steps import Compute, Sheet
from .conventions import CONVENTIONS
from .digits import Typed, differ
from .mistakes import THROUGHOUT, Mistake, about, known_mistakes, miscounts
from .working import Cells, Working

# "wrong" and "close" cells want a cause; a close one could also be rough rounding. A cell that "follows" is evidence
# for the cause of another. A "short" one may be no rounding at all, but exactly what a mistake gives, as 12/80 is
# 0.15. A "rough" one can only turn out to be right, by a convention.
Doubt = Literal["wrong", "close", "follows", "short", "rough", "none"]
Doubts = Mapping[str, Mapping[int, Doubt]]
Place = tuple[str, int]
WANTING = ("wrong", "close", "short", "rough")
WORTH_TRYING = 0.1  # no careful rounding moves a value by more than this share
ROUGH_SPREAD = 0.03  # rough rounding seldom moves an answer that has three figures by more than this share
# The most that a match may owe to chance, by whether the mistake is made right there, and whether it spares some cells.
MOST_CHANCE = {(True, False): 0.004, (True, True): 0.002, (False, False): 0.002, (False, True): 0.0002}


@dataclass(eq=False)
class Suspect:
    """A mistake, and how it fares against the learner's cells."""

    mistake: Mistake
    steps: Mapping[str, tuple[Compute, list[str]]]  # the columns that it gets wrong, how, and from what
    is_accepted: bool = False  # it is another book's way, and counts as right here
    sheets: dict[str, tuple[Sheet, Sheet]] = field(default_factory=dict)  # by column: without it, and with it
    gives: dict[Place, float] = field(default_factory=dict)  # the doubted cells that it gives, each with its chance
    is_exact: bool = True  # it gives them all to four figures, with no allowance for earlier rounding
    is_near: bool = False  # it is made in the step of a cell that it gives, or in one of that step's inputs
    only_close: bool = True  # rough rounding could also have given them all
    spoils: int = 0  # cells that it would have changed, and that are not wrong

    def rank(self, is_count: bool) -> tuple[int, bool, bool, bool]:
        """The best fit, then an exact one, then a way that is accepted. Any other convention wins only on a count."""
        return len(self.gives) - self.spoils, self.is_exact, self.is_accepted, bool(self.mistake.convention) == is_count

    @property
    def is_credible(self) -> bool:
        """A mistake made right there needs less evidence, and one that has to spare other cells needs more."""
        never_spares = self.mistake.convention or self.only_close
        if self.spoils and (never_spares or (self.mistake.name in THROUGHOUT and len(self.gives) < 2)):
            return False
        most = MOST_CHANCE[self.is_near, bool(self.spoils)]
        return self.is_accepted or math.prod(self.gives.values()) <= most


def _is_evidence(cell: Typed, doubt: Doubt, value: float) -> bool:
    return doubt in ("wrong", "close", "follows") or (doubt == "short" and cell.is_exactly(value))


def _chance(cell: Typed, doubt: Doubt, value: float, is_count: bool) -> float:
    """Roughly, the chance that an unrelated number comes this near to a suspect's value: their gap, as a share."""
    if is_count and math.isfinite(value):
        return 0.004
    if cell.value in (0, 1) or not math.isfinite(value):
        return 1
    gap = max(abs(cell.value - value), (cell.window[1] - cell.window[0]) / 6) / abs(cell.value)
    if cell.could_be(value, value):  # so that two figures are enough for a mistake made right there
        gap = min(gap, 0.002 if cell.is_exactly(value) else 0.004)
    return min(1, gap / ROUGH_SPREAD if doubt == "close" else gap)


def _own_inputs(sheet: Sheet, name: str) -> set[str]:
    """A step and its inputs, looking through those that hardly change what they are given."""
    step = sheet.steps[about(sheet, name)]
    through = sheet.steps[step.needs[0]].needs if step.name in ("p", "mean") else ()
    return {name, step.name, *sheet.steps[name].needs, *step.needs, *through}


class _AsWritten(Sheet):
    """A sheet with a learner's cells written over it, and no rounding. It is a quick first test of a suspect."""

    def __init__(self, sheet: Sheet, cells: Cells, wrong: Mapping[str, Any]) -> None:
        super().__init__(sheet.steps.values(), sheet.given | dict(wrong), sheet.labels)
        self.cells, self.waiting = cells, set(cells)

    def __getitem__(self, name: str) -> Any:
        if name in self.waiting:
            self.waiting.remove(name)
            column = np.array(super().__getitem__(name), float)
            for row, cell in self.cells[name].items():
                column.flat[row] = cell.value if math.isfinite(cell.value) else column.flat[row]
            self._columns[name] = column[()]
        return super().__getitem__(name)


class _Trial:
    """Tries suspects on one column, from the learner's cells before it."""

    def __init__(self, own: Working, name: str, doubts: Mapping[int, Doubt]) -> None:
        order = list(own.sheet.steps)
        self.sheet, self.name, self.cells, self.doubts = own.sheet, name, own.cells[name], doubts
        self.earlier = {column: cells for column, cells in own.cells.items() if order.index(column) < order.index(name)}
        self.plain, self.rounded = _AsWritten(own.sheet, self.earlier, {}), Working(own.sheet, self.earlier, own.habit)
        self.sources, self.own_inputs = own.sheet.with_sources([name]), _own_inputs(own.sheet, name)
        self.wanting = [row for row, doubt in doubts.items() if doubt in WANTING]

    def changed_rows(self, suspect: Suspect) -> dict[int, float]:
        """The filled rows that the suspect would change, and what to."""
        if self.name not in suspect.sheets:
            wrong = {column: self.plain.run(*step) for column, step in suspect.steps.items()}
            suspect.sheets[self.name] = self.plain, _AsWritten(self.sheet, self.earlier, wrong)
        without, made = (np.ravel(sheet[self.name]).tolist() for sheet in suspect.sheets[self.name])
        return {row: made[row] for row in self.cells if differ(without[row], made[row])}

    def comes_near(self, suspect: Suspect) -> bool:
        rows = [row for row in self.wanting if self.doubts[row] != "rough" or suspect.is_accepted]
        if not rows or self.sources.isdisjoint(suspect.steps):
            return False
        values = self.changed_rows(suspect)
        # A limit near 0 is the difference of two larger numbers, and carries their rounding.
        least = 0.05 if about(self.sheet, self.name) == "lower" else 0
        for row in values.keys() & rows:
            margin = WORTH_TRYING * max(least, abs(values[row]))
            if self.cells[row].could_be(values[row] - margin, values[row] + margin):
                return True
        return False

    def weigh(self, suspect: Suspect) -> None:
        if self.sources.isdisjoint(suspect.steps) or not (rows := self.changed_rows(suspect)):
            return
        self.rounded.offered(self.name)  # once, for every suspect to share
        spans = self.rounded.with_wrong_steps(suspect.steps).offered(self.name)
        is_count = self.sheet.steps[self.name].exact
        for row in rows:
            cell, doubt, value = self.cells[row], self.doubts[row], spans[row].middle
            if doubt == "close" and suspect.mistake.convention:
                doubt = "wrong"  # a convention blames nobody, so it need not outdo rough rounding
            if not cell.stands_for(*spans[row], is_count):
                suspect.spoils += self.doubts[row] != "wrong"
            elif doubt == "rough" and is_count:  # no evidence, but other cells may show that it is no rounding
                suspect.gives[self.name, row] = 1
            elif _is_evidence(cell, doubt, value) or (doubt != "none" and suspect.is_accepted):
                suspect.gives[self.name, row] = _chance(cell, doubt, value, is_count)
                if suspect.mistake.convention and not math.isfinite(value):  # another program has no value there
                    suspect.gives[self.name, row] = 0
                suspect.is_exact &= cell.is_exactly(value) or (cell.figures >= 4 and cell.could_be(value, value))
                suspect.is_near |= doubt != "close" and not self.own_inputs.isdisjoint(suspect.steps)
                suspect.only_close &= doubt == "close"


def _tried(trials: list[_Trial], mistakes: Iterable[Mistake], method_is_named: bool) -> list[Suspect]:
    suspects = (Suspect(way, way.steps_in(trials[0].sheet), way.is_accepted(method_is_named)) for way in mistakes)
    near = [suspect for suspect in suspects if suspect.steps and any(trial.comes_near(suspect) for trial in trials)]
    for suspect, trial in product(near, trials):
        trial.weigh(suspect)
    return near


def best_suspects(
    own: Working, doubts: Doubts, told: Collection[str], method_is_named: bool
) -> dict[Place, tuple[Suspect, ...]]:
    """For each cell that wants a cause: of the credible suspects that give it, those that fit the whole table best."""
    wanting = [(name, row) for name, rows in doubts.items() for row in rows if rows[row] in WANTING]
    if not wanting:
        return {}
    trials = [_Trial(own, name, rows) for name, rows in doubts.items()]
    tried = _tried(trials, [*known_mistakes(own.sheet, doubts), *CONVENTIONS], method_is_named)
    credible = [suspect for suspect in tried if suspect.is_credible or suspect.mistake.name in told]
    if (
        not credible
        and any("wrong" in rows.values() for rows in doubts.values())
        and sum(map(len, doubts.values())) >= 5
    ):
        # These are so many that one must give every wrong cell, and at least two, to be believed.
        wrong = {(name, row) for name, row in wanting if doubts[name][row] in ("wrong", "close")}
        slips = _tried(trials, miscounts(own.sheet), method_is_named)
        credible = [s for s in slips if len(s.gives) > 1 and s.gives.keys() >= wrong and not s.spoils][:1]
    found = {}
    for place in wanting:
        if giving := [suspect for suspect in credible if place in suspect.gives]:
            ranks = {suspect: suspect.rank(own.sheet.steps[place[0]].exact) for suspect in giving}
            giving.sort(key=lambda suspect: (not suspect.is_near, math.prod(suspect.gives.values())))
            found[place] = tuple({s.mistake.name: s for s in giving if ranks[s] == max(ranks.values())}.values())
    return found
