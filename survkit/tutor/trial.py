"""The trial of one known mistake: it is made on the learner's own earlier cells, and set beside their wrong ones.

There are dozens, so a wrong number will often lie near one of them by chance. A mistake is named only by these rules:

1. It leaves fewer than half of the cells in that column unexplained.
2. If it is supposed in an earlier step that was not written down, it fits every other filled cell too. In the cell's
   own step it may have been made just once.
3. The cells are far nearer to what it gives than to what is right. `_evidence` says how far, for each kind of cell.
4. If it rests on one cell, it is a likely mistake there. `_may_rest_on_one_cell` lists the cases.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..estimate.steps import Array, Sheet
from .as_written import AsWritten
from .compare import Fit
from .digits import Typed, differ
from .mistakes import THROUGHOUT, UNCOMMON, Mistake, about
from .mistakes.miscounts import MISCOUNTS
from .mistakes.wrong_steps import names_in
from .reworking import Reworking, in_row
from .rounding import ROUGH, Span

Fits = Mapping[str, Mapping[int, Fit]]  # by column, then by row
Place = tuple[str, int]

# Rule 3: how many times nearer. Each cell that the mistake gives multiplies the evidence. This keeps false causes
# under 5% in the simulated class.
NEARER = 25
FAR = 0.1  # beyond this share from the right value, a slip may land anywhere, so being further off proves no more


@dataclass(frozen=True)
class Cause:
    """A mistake that gives a cell."""

    mistake: Mistake
    numbers: Mapping[str, float] = field(default_factory=dict)  # the row where it bites, as the learner has it
    row: int = 0
    is_in_own_step: bool = False
    is_habit: bool = True  # it is made in every row where it would change anything
    is_whole_story: bool = True  # it gives every wrong cell of the column


class Trial:
    """One mistake, made on the learner's cells, and how it fares against them."""

    def __init__(self, mistake: Mistake, fits: Fits, own: Reworking, plain: AsWritten) -> None:
        self.mistake, self.fits, self.own, self.plain = mistake, fits, own, plain
        self.steps = mistake.steps_in(own.sheet)
        self.reach = own.sheet.built_on(self.steps) if self.steps else set()
        self.evidence: dict[Place, float] = {}  # for each doubted cell that it gives: how many times nearer
        self.followers: list[Place] = []  # cells that follow from a wrong one, and that it gives too
        self.spared: list[Place] = []  # cells that it would have changed, and that are not wrong
        self.is_exact = True  # it gives them to four figures or more, with no allowance

    def comes_near(self) -> bool:
        """A quick first test, since allowing for rounding is slow: is rule 1 within reach in any column?"""
        names = [name for name in self.fits if name in self.reach and any(map(is_doubted, self.fits[name].values()))]
        if not names:
            return False
        # A wrong step may read its own column, or a later one. It means them as they would have been without it.
        self.earlier = {name: cells for name, cells in self.own.cells.items() if name not in self.reach}
        before = self.plain.without(self.reach)
        self.made = self.plain.with_wrong({name: before.run(*step) for name, step in self.steps.items()})
        return any(self._comes_near_in(name) for name in names)

    def _comes_near_in(self, name: str) -> bool:
        rows = [row for row, fit in self.fits[name].items() if is_doubted(fit)]
        written = np.array([self.fits[name][row].cell.value for row in rows])
        is_near = _is_near(written, self.made.offered(name)[rows]) | _is_near(written, self.made.carried(name)[rows])
        is_changed = ~np.isclose(self.made.offered(name)[rows], self.plain.offered(name)[rows], 1e-7, 0, True)
        missed = sum(self.fits[name][rows[place]].is_unexplained for place in np.flatnonzero(~is_near))
        return bool((is_near & is_changed).any()) and 2 * missed < len(self.fits[name])

    def weigh(self) -> None:
        """Work the table again with the mistake, allowing for rounding, and sort the filled cells that it changes."""
        sheet, before = self.own.sheet, self.own.changed(cells=self.earlier)
        wrong = {
            name: before.run(compute, {need: before.held(need) for need in needs}, sheet.steps[name].exact)
            for name, (compute, needs) in self.steps.items()
        }
        made = self.own.changed(wrong=wrong)
        for name in self.reach & self.fits.keys():
            with_it, without = self.made.offered(name).tolist(), self.plain.offered(name).tolist()
            for row, fit in self.fits[name].items():
                if not differ(with_it[row], without[row]):
                    continue
                if not made.gives(name, row):
                    if fit.is_right or fit.follows:
                        self.spared.append((name, row))
                elif fit.follows:
                    self.followers.append((name, row))
                elif is_doubted(fit):
                    self._add(name, row, in_row(made.offered(name), row))
        if not any(self.fits[name][row].is_unexplained or self.fits[name][row].is_short for name, row in self.evidence):
            self.evidence = {}  # rough cells may add to the evidence of others, but are none by themselves

    def _add(self, name: str, row: int, span: Span) -> None:
        """Count a doubted cell that the mistake gives."""
        fit = self.fits[name][row]
        value = min(span.written, span.unrounded, key=lambda value: abs(fit.cell.value - value))
        if fit.is_short and not fit.cell.is_exactly(value):
            return  # it may be a rounding of this mistake's value, but so it may of the right one
        self.evidence[name, row] = self._evidence(name, row, value)
        self.is_exact &= fit.cell.is_exactly(value) or (fit.cell.figures >= 4 and fit.cell.could_be(value, value))

    def _evidence(self, name: str, row: int, value: float) -> float:
        """How many times nearer a cell is to the mistake's `value` than to the right one. 1 is no evidence."""
        fit, right = self.fits[name][row], self.own.offered(name).written.item(row)
        if not math.isfinite(value):
            return math.inf if self.mistake.convention else 1  # another program may have no value there
        if self.own.sheet.steps[name].exact:
            return 1 if fit.is_rough else NEARER  # a count matches or it does not
        if fit.cell.value == 0 or value == 1:
            return 1  # anyone may write these
        if fit.cell.could_be(value, value) and (fit.is_short or not fit.is_close):
            return max(_times_nearer(fit.cell, value, right), NEARER)  # it is that very value, however few its digits
        return _times_nearer(fit.cell, value, right)

    def is_named_in(self, name: str, is_known_of_them: bool, rivals: int) -> bool:
        """The four rules. A mistake that the learner is already known to make needs no fresh evidence.

        `rivals` is how many mistakes come near these cells. A lone value has no other cells to rule them out.
        """
        sheet = self.own.sheet
        if not self.mistake.counts_in(sheet, name):
            return False
        if 2 * len(self.missed_in(name)) >= len(self.fits[name]):
            return False
        if name not in self.steps and (self.spared or self.missed_in(name)):
            return False
        if len(self.evidence) == 1 and not self._may_rest_on_one_cell(name):
            return False
        return is_known_of_them or math.prod(self.evidence.values()) >= self._evidence_needed(name, rivals)

    def _evidence_needed(self, name: str, rivals: int) -> float:
        """The further back a mistake is supposed behind a lone value, the more evidence it needs."""
        sheet = self.own.sheet
        is_near = self.mistake.convention or not _own_step_and_inputs(sheet, name).isdisjoint(self.steps)
        if is_near or len(self.fits[name]) > 1:
            return NEARER
        survival = names_in(sheet).get("survival", "survival")
        if survival in self.reach and survival != about(sheet, name):  # behind survival, which is itself unwritten
            return NEARER * max(2, rivals)
        return 2 * NEARER

    def _may_rest_on_one_cell(self, name: str) -> bool:
        """One cell is too little for a mistake that is unlikely there, or for a count that anyone may be one out in."""
        sheet, column = self.own.sheet, self.fits[name]
        is_count = sheet.steps[name].exact and not sheet.steps[name].single
        if self.spared and (self.mistake.convention == "never" or self.mistake.name in THROUGHOUT):
            return False
        if self.mistake.name in UNCOMMON:
            if is_count and len(column) == 1:
                return False
            if about(sheet, name) not in self.steps and not self.is_exact:
                return False
        rows = [row for own, row in self.evidence if own == name]
        is_one_out = any(abs(column[row].cell.value - self.own.offered(name).written[row]) == 1 for row in rows)
        return not (is_count and is_one_out and len(self.spared) > 1)

    def missed_in(self, name: str) -> list[int]:
        """The wrong cells of a column that it does not give."""
        return [row for row, fit in self.fits[name].items() if fit.is_unexplained and (name, row) not in self.evidence]

    def rank(self, name: str) -> tuple[int, bool, bool, bool]:
        """The best fit to the whole table, then an exact fit.

        Where they tie, a wrong step is likelier than a miscount, and another book's way wins only on a count.
        """
        fit = len(self.evidence) + len(self.followers) - len(self.spared)
        is_count = self.own.sheet.steps[name].exact
        return fit, self.is_exact, self.mistake.name not in MISCOUNTS, bool(self.mistake.convention) == is_count

    def cause(self, name: str, row: int) -> Cause:
        """The mistake as the cause of a cell. It is told of that row if it bites there, or else of the first."""
        sheet = self.own.sheet
        if "row_at" in sheet.steps and self.plain.held("row_at")[0] >= 1:
            row = int(self.plain.held("row_at")[0]) - 1
        bites = np.zeros(1, bool)
        for column in self.steps:
            if not sheet.steps[column].single:
                bites = bites | ~np.isclose(self.made.offered(column), self.plain.offered(column), 1e-7, 0, True)
        if bites.any() and not bites[min(row, len(bites) - 1)]:
            row = int(bites.argmax())
        numbers = {quoted: self.plain.value(quoted, row) for quoted in self.mistake.quoted}
        is_in_own_step = about(sheet, name) in self.steps
        return Cause(self.mistake, numbers, row, is_in_own_step, not self.spared, not self.missed_in(name))


def is_doubted(fit: Fit) -> bool:
    return fit.is_short or not (fit.is_right or fit.follows)


def _is_near(written: Array, values: Array) -> Array:
    """Are cells within a tenth of some values? A value near 0 is given the room of one of 0.05."""
    room = ROUGH.ceiling * np.maximum(np.abs(values), 0.05)
    return (np.abs(written - values) <= room) | (np.isnan(written) & ~np.isfinite(values))


def _times_nearer(cell: Typed, value: float, right: float) -> float:
    """How many times nearer a cell is to a mistake's value than to the right one, as far as its digits can show."""
    low, high = cell.window
    gap = max(abs(cell.value - value), (high - low) / 6)
    return float(np.fmin(abs(cell.value - right), FAR * abs(cell.value))) / gap


def _own_step_and_inputs(sheet: Sheet, name: str) -> set[str]:
    """A step and those that it reads. p and a mean hardly change what they are given, so it looks through them."""
    step = sheet.steps[about(sheet, name)]
    through = sheet.steps[step.needs[0]].needs if step.name in ("p", "mean") else ()
    return {name, step.name, *sheet.steps[name].needs, *step.needs, *through}
