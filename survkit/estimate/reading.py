"""Reading a step curve: its height at a time, and the time at which it falls to a height."""

from dataclasses import replace

import numpy as np

from .arrays import NOISE, first_row_at_or_below, in_row
from .steps import Array, Sheet, Step, rename, step

AT = Step("at", "t", "time asked about", exact=True, single=True)

# What each column of a curve is before its first row. The band is about 1 there; the rest have no value yet.
AT_THE_OUTSET = {
    **dict.fromkeys(["survival", "lower", "upper", "nelson_aalen", "band_upper"], 1.0),
    **dict.fromkeys(["se", "variance", "greenwood_sum", "cumulative_hazard", "se_cumulative_hazard"], 0.0),
}
READABLE = [*AT_THE_OUTSET, "band_lower", "effective_size", "effective_size_lower", "effective_size_upper"]


@step(
    "k",
    "row in force",
    r"\text{last row with time} \le <at>",
    exact=True,
    single=True,
    undefined="the longest time is censored, so the data say nothing of what comes after it",
)
def row_at(time: Array, survival: Array, at: Array) -> Array:
    """The curve keeps its value from one row until the next. Row 0 is the outset."""
    beyond = (at * (1 - NOISE) > time[-1]) & (survival[-1] > 0)
    return np.where(beyond, np.nan, np.searchsorted(time, at * (1 + NOISE), side="right"))


def reading_of(sheet: Sheet, column: str, at: float | Array) -> Sheet:
    """The sheet with one more step, `reading`: the column's value at a time."""
    outset = max(0, 1 - sheet["band_half_width"]) if column == "band_lower" else AT_THE_OUTSET.get(column, np.nan)
    source = sheet.steps[column]

    @step(source.symbol.replace("t_{j}", "t").replace("j", "t"), source.label, "<curve:row_at>", single=True)
    def reading(curve: Array, row_at: Array) -> Array:
        """The curve is flat between its rows, so read the last row at or before the time asked about."""
        return in_row(np.append(outset, curve), row_at + 1)

    undefined = source.undefined or "the column has no value in that row"
    return sheet.changed(AT, row_at, *rename([replace(reading, undefined=undefined)], {"curve": column}), at=at)


def time_to_fall(time: Array, curve: Array, level: float, rule: str) -> float:
    """The first time at which the curve is at or below the level, or NaN.

    If the curve rests exactly on the level, the midpoint rule takes the middle of that flat stretch.
    """
    row = first_row_at_or_below(curve, level)
    first = float(in_row(time, row))
    if rule == "midpoint" and in_row(curve, row) >= level * (1 - NOISE):
        leaves = float(in_row(time, first_row_at_or_below(curve, level * (1 - 3 * NOISE))))
        return (first + (float(time[-1]) if np.isnan(leaves) else leaves)) / 2
    return first
