"""Set each of a learner's cells beside what its step could have given. This finds facts; judge.py gives the word."""

import math
from dataclasses import dataclass
from statistics import median_high

from ..show.numbers import places_for
from .attempt import Column
from .conventions import Method
from .digits import Typed, to_places
from .pages import Page
from .reworking import Reworking, in_row
from .rounding import CEILING, ROUGH, SMALLEST_SCALE, as_rough_as


@dataclass(frozen=True)
class Fit:
    """The facts about one cell."""

    cell: Typed
    is_true: bool = False  # it is the true value, at its own digits
    is_right: bool = False  # it is that, or what the learner's own right cells give
    follows: bool = False  # it is not right, but their cells give it, slips and all
    is_close: bool = False  # it is neither, but rough rounding could give it
    is_rough: bool = False  # it is close, and has too few digits to tell
    # It could be right, rounded, but has fewer digits than the rest of their work, so it may be no rounding at all.
    # Beside 0.146 and 0.152, 0.15 is more likely 12/80 than 0.154.
    is_short: bool = False
    lacks_places: bool = False  # the question asks for more decimals than it has

    @property
    def is_unexplained(self) -> bool:
        return not (self.is_right or self.follows or self.is_rough)


def fits_of(page: Page, method: Method, column: Column) -> dict[int, Fit]:
    """The facts about each filled cell of a column, by row."""
    name, cells = column.name, page.cells[column.name]
    sheet = page.reworked(method).sheet
    rough = Reworking(sheet, page.cells, as_rough_as(cells.values()))
    decimals = median_high(cell.as_written.places or 0 for cell in cells.values())
    may_be_short = not sheet.steps[name].exact and _keeps_three_figures(page)
    found = {}
    for row, cell in sorted(cells.items()):
        truth, is_right = sheet.value(name, row), page.is_right(method, name, row)
        follows = not is_right and page.is_worked_by(method, name, row)
        is_close = not (is_right or follows) and _is_close(cell.as_written, rough, name, row)
        is_rough = is_close and (sheet.steps[name].exact or _has_too_few_digits(cell, truth, len(cells)))
        is_short = may_be_short and (is_right or is_rough) and _is_short(page, method, name, row, decimals)
        lacks_places = is_right and _lacks_places(cell, truth, column.asked.places)
        is_true = page.is_true(method, name, row)
        found[row] = Fit(cell, is_true, is_right, follows, is_close, is_rough, is_short, lacks_places)
    return found


def _keeps_three_figures(page: Page) -> bool:
    """Do at least half of the worked values have three figures or more? A lone value is taken to."""
    worked = [cells for name, cells in page.cells.items() if not page.sheet.steps[name].exact]
    figures = [cell.figures for cells in worked for cell in cells.values()]
    return len(figures) == 1 or 2 * sum(count > 2 for count in figures) >= len(figures)


def _is_close(cell: Typed, rough: Reworking, name: str, row: int) -> bool:
    """Could rough rounding have given a cell? For a count, that means 61 or 62 for 61.5."""
    truth = rough.sheet.value(name, row)
    if rough.sheet.steps[name].exact:
        return truth % 1 > 0 and abs(cell.value - truth) < 1 and cell.could_be(truth, truth)
    span = in_row(rough.offered(name), row)
    if len(rough.cells[name]) == 1:  # with no neighbours to show the drift, a small value gets no more room than others
        span = ROUGH.capped(span, is_running=True)
    return cell.could_be(truth, truth) or cell.could_be(span.low, span.high)


def _has_too_few_digits(cell: Typed, truth: float, values: int) -> bool:
    """Would more digits settle it? They would not for a lone value that is over the ceiling, as 0.54 is for 0.500."""
    cell, room = cell.as_written, CEILING * max(abs(truth), SMALLEST_SCALE)
    return cell.figures <= 2 and (values > 1 or cell.could_be(truth - room, truth + room))


def _is_short(page: Page, method: Method, name: str, row: int, decimals: int) -> bool:
    """Has a cell two figures at most, where the zeros that its column's `decimals` imply would make it wrong?

    A lone value has no column to imply any. It is short unless it is the truth, or the learner's own value, rounded.
    """
    cells, reworking = page.cells[name], page.reworked(method)
    cell, truth = cells[row].as_written, reworking.sheet.value(name, row)
    if cell.places is None or cell.figures > 2 or not math.isfinite(truth):
        return False
    if len(cells) == 1:
        fair = filter(math.isfinite, [truth, in_row(reworking.offered(name), row).written])
        return not any(cell.is_exactly(to_places(value, cell.places)) for value in fair)
    with_its_zeros = cell.padded(min(decimals, places_for(cell.value, 3)))
    if len(cells) == 2 or with_its_zeros == cell or with_its_zeros.could_be(truth, truth):
        return False
    written_out = {**page.cells, name: {**cells, row: with_its_zeros}}
    return not Page(page.sheet, page.columns, written_out, page.habit).is_worked_by(method, name, row)


def _lacks_places(cell: Typed, truth: float, places: int) -> bool:
    if cell.places is None or not 0 <= cell.places < places:
        return False
    return not cell.is_exactly(to_places(truth, places))
