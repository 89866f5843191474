"""Links between sheets: where a learner's cell in one sheet is also a cell of another.

A test has a sheet for each group, a curve has one for each reading and quantile, and a mean or a difference has one of
its own. With these links, a slip in one is followed through into the others.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ..estimate.arrays import NOISE
from ..estimate.steps import Sheet
from ..results.difference import Difference
from ..results.kaplan_meier import KaplanMeier
from ..results.over_time import Conditional
from .attempt import Asked, Column
from .digits import Typed

Link = tuple[str, dict[int, Typed]]  # a column's name, and cells by row


def in_its_table(column: Column) -> Link | None:
    """A column as cells of its own table. A curve read at a time is the cell of the row in force, if there is one."""
    if column.asked.at is None:
        return column.name, dict(column.cells)
    if not isinstance(column.asked.result, KaplanMeier) or not column.sheet["row_at"] >= 1:
        return None
    return column.asked.column, {int(column.sheet["row_at"]) - 1: cell for cell in column.cells.values()}


def _same_column(name: str, cells: dict[int, Typed], source: Sheet, target: Sheet) -> Iterator[Link]:
    """A column with the same name and the same values. One table may stop short of the other."""
    if name in target.steps:
        ours, theirs = np.ravel(source[name]), np.ravel(target[name])
        rows = min(len(ours), len(theirs))
        if np.array_equal(ours[:rows], theirs[:rows], equal_nan=True):
            yield name, {row: cell for row, cell in cells.items() if row < rows}


def _heights(name: str, cells: dict[int, Typed], source: Sheet, mean: Sheet) -> Iterator[Link]:
    """Survival gives the heights of the pieces that make up a mean."""
    if name == "survival" and "height" in mean.steps:
        drops = np.flatnonzero(source["deaths"]).tolist()[: len(mean["height"]) - 1]
        yield "height", {piece: cells[row] for piece, row in enumerate(drops, start=1) if row in cells}
    if name == "survival_end" and "height_end" in mean.steps:
        pieces = len(mean["height_end"])
        yield "height_start", {row + 1: cell for row, cell in cells.items() if row + 1 < pieces}
        whole = [row for row in cells if row < pieces and mean["end"][row] == source["end"][row]]
        yield "height_end", {row: cells[row] for row in whole}


def _side(name: str, cells: dict[int, Typed], column: Column, difference: Difference) -> Iterator[Link]:
    """A group's survival or mean, and its standard error, are one side of a difference."""
    side = "first" if column.group == difference.groups[0] else "second"
    if there := {"survival": side, "mean": side, "se": f"se_{side}"}.get(name):
        for row, cell in cells.items():
            if column.sheet.value(name, row) == difference.sheet[there][0]:
                yield there, {0: cell}


def _two_times(name: str, cells: dict[int, Typed], source: Sheet, conditional: Sheet) -> Iterator[Link]:
    """Survival and Greenwood's sum, at two times, are what conditional survival is worked from."""
    kinds = {"survival": "survival", "survival_start": "survival", "survival_end": "survival", "greenwood_sum": "sum"}
    if name in kinds:
        for there in (f"{kinds[name]}_since", f"{kinds[name]}_until"):
            for row, cell in cells.items():
                if np.isclose(source.value(name, row), conditional.value(there, 0), rtol=NOISE, atol=0):
                    yield there, {0: cell}


def linked(column: Column, target: Asked) -> list[Link]:
    """The cells that a learner's column fills in the sheet of something else that was asked."""
    if not (own := in_its_table(column)):
        return []
    if isinstance(target.result, Difference) and column.group in target.result.groups:
        return list(_side(*own, column, target.result))
    sheet = target.place[0]
    if isinstance(target.result, Conditional) and column.asked.result is target.result.source:
        return list(_two_times(*own, column.sheet, sheet))
    if isinstance(column.asked.result, Conditional) and column.sheet is not sheet:
        return []  # its survival is no cell of a curve, even where the two are equal
    return [*_same_column(*own, column.sheet, sheet), *_heights(*own, column.sheet, sheet)]


def cells_in(target: Asked, columns: Iterable[Column]) -> dict[str, dict[int, Typed]]:
    """All the cells that some columns fill in a sheet. Where two fill the same one, the later counts."""
    cells: dict[str, dict[int, Typed]] = {}
    for column in columns:
        for name, own in linked(column, target):
            cells[name] = cells.get(name, {}) | own
    return cells
