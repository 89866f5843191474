"""The one judge. Each cell is judged by its own step, from the learner's own cells."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from statistics import median_high
from typing import Literal

import numpy as np

from ..estimate.steps import Sheet
from ..show.numbers import places_for
from .digits import Typed, as_a_column
from .mistakes import Mistake
from .suspects import ROUGH_SPREAD, Doubt, Suspect, best_suspects
from .working import Cells, Span, Working, as_rough_as, careful, cutting

Word = Literal["right", "follows", "rough", "wrong", "blank"]
FURTHEST = 0.1  # a value that is further off than this share is wrong, whatever the worst rounding could do


@dataclass(frozen=True)
class Verdict:
    """On one cell.

    `is_true` says that it is the true value at its own digits, with no allowance for earlier rounding. `is_close` says
    that rough rounding on the way could have given it. `causes` are the known mistakes, or the convention, that do.
    """

    word: Word
    typed: Typed
    is_true: bool = False
    is_close: bool = False
    causes: tuple[Suspect, ...] = ()

    @property
    def mistakes(self) -> list[Mistake]:
        return [cause.mistake for cause in self.causes if not cause.mistake.convention]

    @property
    def convention(self) -> Mistake | None:
        return next((cause.mistake for cause in self.causes if cause.mistake.convention), None)


Verdicts = dict[str, dict[int, Verdict]]


def _are_true(sheet: Sheet, name: str, cells: Cells) -> dict[int, bool]:
    """For each filled row: is it the true value, with no allowance for earlier rounding?"""
    truth, exact = np.ravel(sheet[name]).tolist(), sheet.steps[name].exact
    return {row: cell.stands_for(truth[row], truth[row], truth[row], exact) for row, cell in cells[name].items()}


def _column(name: str, clean: Working, own: Working) -> dict[int, Verdict]:
    sheet, cells = own.sheet, own.cells[name]
    exact, are_true = sheet.steps[name].exact, _are_true(sheet, name, own.cells)
    rough = Working(sheet, own.cells, as_rough_as(cells.values()), earlier=ROUGH_SPREAD)

    def verdict(row: int, cell: Typed) -> Verdict:
        if are_true[row]:
            return Verdict("right", cell, is_true=True)
        truth = sheet.value(name, row)
        if cell.stands_for(*clean.offered(name)[row].reaching(truth), exact):
            return Verdict("right", cell)
        if cell.stands_for(*own.offered(name)[row], exact):
            return Verdict("follows", cell)
        if exact:
            is_rounded = truth % 1 > 0 and abs(cell.value - truth) < 1 and cell.as_written.could_be(truth, truth)
            return Verdict("rough" if is_rounded else "wrong", cell)
        spans = Span(truth, truth, truth), clean.offered(name)[row], rough.offered(name)[row]
        is_close = any(cell.as_written.could_be(low, high) for _, low, high in spans)
        own_value = own.offered(name)[row].middle
        is_near = any(
            cell.as_written.could_be(x - FURTHEST * abs(x), x + FURTHEST * abs(x)) for x in (truth, own_value)
        )
        is_rough = is_close and is_near and cell.as_written.figures <= 2
        return Verdict("rough" if is_rough else "wrong", cell, is_close=is_close and (is_near or len(cells) > 1))

    return {row: verdict(row, cell) for row, cell in sorted(cells.items())}


def _keeps_more_digits(sheet: Sheet, cells: Cells) -> bool:
    """Do most of the learner's values have three figures or more? Then a shorter one may be no rounding at all."""
    figures = [cell.figures for name in cells if not sheet.steps[name].exact for cell in cells[name].values()]
    return len(figures) == 1 or 2 * sum(count > 2 for count in figures) >= len(figures)


def _doubts(sheet: Sheet, name: str, column: Mapping[int, Verdict], keeps_more_digits: bool) -> dict[int, Doubt]:
    """How far each cell calls for a cause."""

    def is_short(cell: Typed, truth: float) -> bool:
        if cell.places is None or cell.figures > 2 or sheet.steps[name].exact or not keeps_more_digits:
            return False
        if len(column) == 1:
            return abs(cell.value - truth) > 0.5001 * 10.0**-cell.places
        # Python drops last zeros. Put them back, to three figures or to the column's usual decimals.
        decimals = median_high(verdict.typed.as_written.places or 0 for verdict in column.values())
        restored = cell.padded(min(decimals, places_for(cell.value, 3)))
        return len(column) > 2 and restored != cell and not restored.could_be(truth, truth)

    def doubt(row: int, verdict: Verdict) -> Doubt:
        cell, truth = verdict.typed.as_written, sheet.value(name, row)
        if verdict.word == "wrong":
            is_near = len(column) > 1 or abs(cell.value - truth) < ROUGH_SPREAD * abs(truth)
            return "close" if verdict.is_close and is_near else "wrong"
        if verdict.word == "follows":
            return "follows"
        if is_short(cell, truth):
            return "short"
        return "rough" if verdict.word == "rough" else "none"

    return {row: doubt(row, verdict) for row, verdict in column.items()}


def judge(
    sheet: Sheet,
    cells: Cells,
    only: Collection[str] = (),
    told: Collection[str] = (),
    method_is_named: bool = False,
    in_a_table: bool = False,
) -> Verdicts:
    """A verdict on every filled cell, or on `only` some columns with the rest as its working.

    A mistake is told once: where it shows again, or is among those already `told`, the cell follows. Another book's
    convention is right unless the `method_is_named` in the question. A column is `in_a_table` if others stand beside
    it, even blank.
    """
    cells = {name: as_a_column(cells[name]) for name in sheet.steps if cells.get(name)}
    judged = [name for name in cells if name in (only or cells)]
    habit = cutting if in_a_table or len(cells) > 1 else careful  # a lone column has room enough already
    clean, own = Working(sheet, cells, habit, keep_slips=False), Working(sheet, cells, habit)
    verdicts = {name: _column(name, clean, own) for name in judged}
    keeps_more_digits = _keeps_more_digits(sheet, cells)
    doubts = {name: _doubts(sheet, name, column, keeps_more_digits) for name, column in verdicts.items()}
    first_told = dict.fromkeys(told, "")
    for (name, row), causes in best_suspects(own, doubts, told, method_is_named).items():
        verdict = verdicts[name][row]
        if causes[0].is_accepted:
            if verdict.word == "right":  # as it stands, so there is no call to bring in another book
                continue
            verdict = replace(verdict, word="right", causes=causes)
        elif any(first_told.get(cause.mistake.name, name) != name for cause in causes):
            verdict = replace(verdict, word="follows")
        else:
            verdict = replace(verdict, word="wrong", causes=causes)
            first_told |= {cause.mistake.name: name for cause in causes}
        verdicts[name][row] = replace(verdict, is_true=False)
    return verdicts
