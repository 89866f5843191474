"""Read across a learner's table: what could each step have given them, from their own cells?

A learner may carry a cell forward as written, or as their calculator had it, and may have rounded a cell that they did
not write down. So each cell is a span of values, and a step is run on the ends of its inputs' spans.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import product as combinations
from typing import Any, NamedTuple

import numpy as np

from ..estimate import life_table
from ..estimate.steps import Compute, Sheet, Step, inputs_of
from ..show.numbers import places_for
from .digits import Typed, to_places
from .routes import ADDED, COUNTED_DOWN, JOTTED, OTHER_ROUTES, RUNNING

Cells = Mapping[str, Mapping[int, Typed]]  # by column, then by row from 0. A single number is in row 0.
Habit = Callable[[float], Iterable[float]]  # what someone may have made of a value that they did not write down
MOST_ROWS = 500  # nobody works a longer table by hand
EARLIER_ROUNDING = 0.002  # in a column that is given here but was worked out elsewhere, such as the heights of an area


class Span(NamedTuple):
    """`middle` is the value from the cells just as they were written."""

    middle: float
    low: float
    high: float

    def reaching(self, value: float) -> "Span":
        return Span(self.middle, min(self.low, value), max(self.high, value)) if math.isfinite(value) else self


def careful(value: float) -> Iterable[float]:
    """Rounded to three figures or more, or to three decimals so long as they leave two figures."""
    three = places_for(value, 3)
    return [to_places(value, places) for places in {max(3, three - 1), three, three + 1, three + 2, three + 3}]


def cutting(value: float) -> Iterable[float]:
    """The same, or cut off there."""
    three = places_for(value, 3)
    return *careful(value), to_places(value, min(three, max(3, three - 1)), up=0)


def _inputs_are_written(step: Step, sheet: Sheet, cells: Cells) -> bool:
    return all(need in cells or need == "z" or sheet.steps[need].exact for need in step.needs)


def as_rough_as(cells: Iterable[Typed]) -> Habit:
    """Two figures or two decimals; or rounded or cut off at the digits that these cells show."""
    shown = [cell for cell in cells if cell.places and cell.value]
    places = max([2, *(cell.places or 0 for cell in shown)]) if shown else 4
    figures = max([2, *(cell.figures for cell in shown)]) if shown else 3

    def rough(value: float) -> Iterable[float]:
        one = places_for(value, 1)
        rounded = [to_places(value, digits) for digits in (one + 1, max(2, one) if one <= 2 else one + 1)]
        kept = (max(places, one), places_for(value, min(figures, 3)))
        return *careful(value), *rounded, *(to_places(value, digits, up) for digits in kept for up in (0.5, 0))

    return rough


def _jot(habit: Habit, end: Callable[..., float]) -> Compute:
    """The least, or the greatest, that this habit makes of each value."""
    return np.vectorize(lambda value: end(value, *habit(value)) if abs(value) < 1e15 else value, [float])


class Working:
    """The spans of a table's cells, found as they are asked for.

    With `keep_slips`, a wrong cell is carried forward as the learner would have; without, it counts as blank.
    `habit` rounds the blank cells. `forced` takes the place of some steps.
    `earlier` is the share by which a column that was worked out elsewhere may be off.
    """

    def __init__(
        self,
        sheet: Sheet,
        cells: Cells,
        habit: Habit = careful,
        keep_slips: bool = True,
        forced: Mapping[str, list[Span]] | None = None,
        earlier: float = EARLIER_ROUNDING,
    ) -> None:
        self.sheet, self.cells, self.habit, self.keep_slips = sheet, cells, habit, keep_slips
        self.forced, self.earlier = forced or {}, earlier
        self._offered: dict[str, list[Span]] = {}
        self._held: dict[str, Any] = {}

    def offered(self, name: str) -> list[Span]:
        """What a column's step gives in each row, from the cells before it."""
        if name not in self._offered:
            self._work(name)
        return self._offered[name]

    def held(self, name: str) -> Any:
        """What the learner went on with: an array of the middles, the lows and the highs."""
        if name not in self._held:
            self._work(name)
        return self._held[name]

    def with_wrong_steps(self, wrong: Mapping[str, tuple[Compute, Sequence[str]]]) -> "Working":
        """The same cells, had these columns been worked by other functions."""
        forced = {
            name: self.run(compute, needs, self.sheet.steps[name].exact) for name, (compute, needs) in wrong.items()
        }
        other = Working(self.sheet, self.cells, self.habit, self.keep_slips, forced, self.earlier)
        changed = set(forced)
        for name, step in self.sheet.steps.items():
            if name in changed or (name not in self.sheet.given and not changed.isdisjoint(step.needs)):
                changed.add(name)
            elif name in self._held:
                other._held[name] = self._held[name]
        return other

    def run(self, compute: Compute, needs: Sequence[str], exact: bool = False) -> list[Span]:
        """A function on the middles of its inputs and, unless it gives an exact value, on every choice of ends."""
        inputs = [self.held(need) for need in needs]
        ends = [(held[1], held[2]) if (held[1] < held[2]).any() else (held[0],) for held in inputs]
        choices = [tuple(held[0] for held in inputs)]
        if not exact and any(len(pair) > 1 for pair in ends):
            choices += combinations(*ends)
        with np.errstate(all="ignore"):
            found = np.array([compute(*choice) for choice in choices], float).reshape(len(choices), -1)
        found[:, ~np.isfinite(found[0])] = np.nan
        return list(map(Span, found[0].tolist(), np.fmin.reduce(found).tolist(), np.fmax.reduce(found).tolist()))

    def _by_route(self, route: Compute) -> Iterable[tuple[int, Span]]:
        needs = [need if need in self.sheet.steps else life_table.NAMES[need] for need in inputs_of(route)]
        return enumerate(self.run(route, needs, exact=True))

    def _from_step(self, step: Step) -> list[Span]:
        if step.name in self.forced:
            return self.forced[step.name]
        if step.name in self.sheet.given or not step.compute:
            give = 0 if step.exact or step.single or step.name in self.cells else self.earlier
            values = np.ravel(self.sheet[step.name]).astype(float).tolist()
            return [
                Span(x, x, x) if x == 1 or not give else Span(x, x - give * abs(x), x + give * abs(x)) for x in values
            ]
        spans, cells = self.run(step.compute, step.needs, step.exact), self.cells.get(step.name, {})
        if len(spans) > MOST_ROWS:
            return spans
        if step.compute in JOTTED:
            for end in (min, max):
                for row, other in self._by_route(partial(JOTTED[step.compute], _jot(self.habit, end))):
                    spans[row] = spans[row].reaching(other.middle)
        for route in OTHER_ROUTES.get(step.compute, ()):
            for row, other in self._by_route(route):
                if not (other.middle > 0 and spans[row].middle > 0):
                    continue
                if row not in cells:
                    spans[row] = spans[row].reaching(other.middle)
                elif cells[row].stands_for(*other) and not cells[row].stands_for(*spans[row]):
                    spans[row] = other
        return spans

    def _work(self, name: str) -> None:
        step, cells = self.sheet.steps[name], self.cells.get(name, {})
        fresh = self._from_step(step)
        by_hand, offered, held = len(fresh) <= MOST_ROWS, list(fresh), list(fresh)
        running = RUNNING.get(ADDED[0].compute if name in COUNTED_DOWN else step.compute)
        carry, way = running if running and by_hand and name not in self.forced else (None, 1)
        rows = range(len(fresh))[::way] if cells or (by_hand and not step.exact) else range(0)
        for row in rows:
            cell = cells.get(row)
            if carry and row != rows[0]:
                middle, *ends = map(carry, held[row - way], fresh[row - way], fresh[row])
                carried = Span(middle, min(middle, *ends), max(middle, *ends))
                worked_afresh = (
                    cell and cell.stands_for(*fresh[row], step.exact) and not cell.stands_for(*carried, step.exact)
                )
                offered[row] = carried if math.isfinite(middle) and not worked_afresh else fresh[row]
            held[row] = self._kept(offered[row], cell, step.exact, by_hand)
            # A written cell ends the doubt that would grow from row to row, or that came of blank cells before it.
            if (
                cell
                and held[row].middle == cell.value
                and (carry or not _inputs_are_written(step, self.sheet, self.cells))
            ):
                held[row] = Span(cell.value, max(cell.window[0], held[row].low), min(cell.window[1], held[row].high))
            if (
                cell and cell.places is None and not step.exact
            ):  # a sum's value is still to be rounded for the next step
                held[row] = self._rounded(held[row])
        columns = np.array(held).T
        self._offered[name], self._held[name] = offered, columns[:, 0] if step.single else columns

    def _kept(self, offered: Span, cell: Typed | None, exact: bool, by_hand: bool) -> Span:
        if cell and math.isfinite(cell.value):
            if cell.stands_for(*offered, exact):
                return offered if exact else offered._replace(middle=cell.value).reaching(cell.value)
            if self.keep_slips and (exact or not cell.has_enough_digits):
                return Span(cell.value, cell.value, cell.value)
            if self.keep_slips:
                return Span(cell.value, *cell.window)
        return self._rounded(offered) if by_hand and not exact else offered

    def _rounded(self, span: Span) -> Span:
        middle, low, high = span
        if not abs(low) + abs(high) < 1e15:
            return span
        return Span(middle, min(low, *self.habit(low)), max(high, *self.habit(high)))
