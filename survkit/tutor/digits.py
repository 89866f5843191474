"""A number as it was typed, and the rule for its digits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from ..show.numbers import places_for

RULE = (
    "Give at least two significant figures, rounded or cut off, and keep three or more as you work. "
    "One figure is enough only if it is exact, or if it is a small value in a column of fixed decimals, as 0.04 is "
    "beside 0.15. Never round a count of people or an observed time."
)
SAME = 1e-7  # numbers that differ by less than this share are the same
UNROUNDED = 15  # the figures of a sum such as 12/78, which has lost none


def to_places(value: float, places: int, up: float = 0.5) -> float:
    """Round as people do, with halves going away from zero. With up=0, cut the digits off."""
    scale = 10.0 ** min(places, 300)
    return math.copysign(math.floor(abs(value) * scale + up + 1e-9) / scale, value)


def differ(one: float, other: float) -> bool:
    """Are these different numbers? All that are undefined are the same."""
    if math.isfinite(one) and math.isfinite(other):
        return abs(one - other) > SAME * abs(one) + 1e-15
    return math.isfinite(one) or math.isfinite(other)


@dataclass(frozen=True)
class Typed:
    """One value of a learner's. NaN stands for "undefined".

    `places` counts its decimals, and is None for a sum. Python drops zeros from the end of a number and text does
    not, so `lost_zeros` counts those that have been put back, and is None for text. A sum that holds rounded
    numbers may be out by its `doubt`, though never in its third figure.
    """

    value: float
    places: int | None = None
    lost_zeros: int | None = None
    small_in_its_column: bool = False
    doubt: float = 0.0

    @classmethod
    def from_python(cls, value: float) -> "Typed":
        if not math.isfinite(value):
            return cls(math.nan)
        digits = Decimal(f"{value:.12g}")  # 1 - 0.154 is 0.846, whatever the computer says
        return cls(value, max(0, -int(digits.as_tuple().exponent)), 0)

    @cached_property
    def figures(self) -> int:
        if self.places is None:
            return UNROUNDED
        return self.places - places_for(self.value, 0) if self.value else 0

    @property
    def has_enough_digits(self) -> bool:
        return self.figures >= 2 or self.small_in_its_column

    @cached_property
    def window(self) -> tuple[float, float]:
        """The least and the greatest value that could have been rounded, even twice over, or cut off, to this."""
        size, unit = abs(self.value), 0 if self.places is None else 10.0**-self.places
        if self.places == 0 and size <= 1:  # a bare 0 or 1 is no rounding of 0.3 or 0.7
            unit = 0.1
        give = max(self.doubt, SAME * size)
        least, most = size - max(0.55 * unit, give), size + max(unit * (1 - 1e-6), give)
        return (least, most) if self.value >= 0 else (-most, -least)

    def could_be(self, low: float, high: float) -> bool:
        """Is this some value from low to high, at the digits typed?"""
        if not (math.isfinite(self.value) and math.isfinite(low)):
            return not (math.isfinite(self.value) or math.isfinite(low))
        return self.window[0] <= high + 1e-15 and low - 1e-15 <= self.window[1]

    def is_exactly(self, value: float) -> bool:
        return not differ(self.value, value)

    def stands_for(self, middle: float, low: float, high: float, exact: bool = False) -> bool:
        """The rule for digits. A count or an observed time is `exact`, unless it never ends, as 1/3 of a year."""
        if self.is_exactly(middle):
            return True
        if self.value == 1 and high < 0.995:  # 0.96 may be written 1.0, but then none of its figures is left
            return False
        if exact:
            return self.figures >= 4 and (self.places or 0) > 0 and self.could_be(middle, middle)
        return self.has_enough_digits and self.could_be(low, high)

    def padded(self, places: int) -> "Typed":
        """A Python number with zeros put back at its end."""
        if self.lost_zeros is None or self.places is None or places <= self.places:
            return self
        return replace(self, places=places, lost_zeros=self.lost_zeros + places - self.places)

    @property
    def as_written(self) -> "Typed":
        return replace(self, places=self.places - self.lost_zeros) if self.lost_zeros and self.places else self


def as_a_column(cells: Mapping[int, Typed]) -> dict[int, Typed]:
    """The same values, with zeros that may be rounding, and one-figure values read beside their neighbours."""
    decimals = max((cell.places for cell in cells.values() if cell.places and cell.figures >= 2), default=None)

    def read(cell: Typed) -> Typed:
        while (
            cell.places is not None
            and cell.places <= 0
            and cell.figures > 2
            and cell.value % 10 ** (1 - cell.places) == 0
        ):
            cell = replace(cell, places=cell.places - 1)  # 26400 may be 26350 to three figures
        if cell.figures != 1 or cell.places is None:
            return cell
        if cell.places == decimals:
            return replace(cell, small_in_its_column=True)
        return cell.padded(cell.places + 1)  # Python's 0.7 may have been 0.70

    return {row: read(cell) for row, cell in cells.items()}
