"""Read what a learner gave as an answer: Python numbers, or text as it would be typed into a calculator."""

import math
import re
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..errors import SurvkitError
from ..estimate.steps import Array
from ..results.mean import Mean
from ..show.markup import Displays, Shown
from ..show.numbers import places_for
from .arithmetic import doubt_in, tidied, worked_out
from .digits import Typed

UNDEFINED = {"not reached", "undefined", "nan", "na", "n/a", "nr", "inf", "-"}
# One number, which its writer may have rounded: 0,154 or 15.4% or 2.54e-3 or 2.54*10^-3.
PLAIN = re.compile(
    r"[-+]?(?:[0-9]+|(?=[.,][0-9]))(?:[.,]([0-9]*))?(?:(?:e|\s*\*\s*10\s*\^\s*)\(?([-+]?[0-9]{1,2})\)?)?\s*(%?)"
)
THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9,])")


def is_blank(answer: Any) -> bool:
    """Is the answer still the `...` that it started as?"""
    if isinstance(answer, list | tuple):
        return all(item is ... for item in answer)
    return answer is ... or (isinstance(answer, str) and answer.strip() in ("", "..."))


def is_one(answer: Any) -> bool:
    return isinstance(answer, str | Displays) or not isinstance(answer, Iterable) or getattr(answer, "ndim", 1) == 0


def _one_reading(text: str) -> Typed:
    value, plain = worked_out(text), PLAIN.fullmatch(tidied(text))
    if not plain:
        return Typed(value, doubt=min(doubt_in(text), 0.5 * 10.0 ** -places_for(value, 3)))
    decimals, power, percent = plain.groups()
    return Typed(value, len(decimals or "") - int(power or 0) + (2 if percent else 0))


def from_text(text: str, near: float = math.nan) -> Typed:
    """A typed number or sum. 1,962 is a different number in different countries, so it is the one `near` the truth.

    >>> from_text("15.0%").places, from_text("1,962", near=2000).value, from_text("1,962", near=2).value
    (3, 1962.0, 1.962)
    """
    if tidied(text).strip("\"'") in UNDEFINED:
        return Typed(math.nan)
    if not THOUSANDS.search(text):
        return _one_reading(text)
    readings = [_one_reading(THOUSANDS.sub(lambda match: match[0].replace(",", ""), text))]
    with suppress(SurvkitError):
        readings.append(_one_reading(text))
    if len(readings) > 1 and math.isnan(near):
        raise SurvkitError("That comma could mark decimals or thousands. Write 1.962 for the one, 1962 for the other.")
    return min(readings, key=lambda reading: abs(reading.value - near) / (abs(reading.value) + abs(near) or 1))


def typed(item: Any, where: str = "Your answer", near: float = math.nan) -> Typed:
    """One value. None, NaN, "undefined" and "not reached" all say that there is none."""
    if item is None or item is pd.NA:
        return Typed(math.nan)
    if isinstance(item, np.floating):
        return Typed.from_python(float(str(item)))  # a 32-bit 0.7 keeps its one decimal
    if isinstance(item, Real | Decimal) and not isinstance(item, bool):
        with suppress(OverflowError):
            return Typed.from_python(float(item))
    if isinstance(item, str):
        try:
            return from_text(item, near)
        except SurvkitError as error:
            raise SurvkitError(f"{where} is {item!r:.40}, which is not a number. {error}") from None
    if isinstance(item, Mean):
        raise SurvkitError(f"{where} is a whole result. Take one number from it, by adding `.estimate` or `.se`.")
    if isinstance(item, Displays | Shown):
        raise SurvkitError(f'{where} is a whole table. Take one column from it, as in `lt.table["q"]`.')
    if callable(item):
        raise SurvkitError(f"{where} is a function that has not been called. Add brackets, with its input in them.")
    advice = 'Write the number alone, with a point for decimals (0.25), or "undefined" if there is none.'
    raise SurvkitError(f"{where} is {'still ...' if item is ... else f'{item!r:.40}'}, which is not a number. {advice}")


def items_of(answer: Any) -> list[Any]:
    """One value or a column of them, as a list."""
    if is_one(answer):
        return [answer[()] if isinstance(answer, np.ndarray) else answer]
    if isinstance(answer, Mapping | Set) or getattr(answer, "ndim", 1) > 1:
        raise SurvkitError('Give one column of numbers, in row order: a list such as [0.2, 0.5], or table["q"].')
    return list(answer.to_numpy() if isinstance(answer, pd.Series) else answer)


def as_typed(answer: Any, near: Iterable[float] = ()) -> list[Typed]:
    items, truth = items_of(answer), iter(near)
    wheres = ["Your answer"] if is_one(answer) else [f"Value {count}" for count in range(1, len(items) + 1)]
    return [typed(item, where, next(truth, math.nan)) for item, where in zip(items, wheres, strict=True)]


def as_numbers(answer: Any) -> Array:
    return np.array([cell.value for cell in as_typed(answer)])


def require_length(values: Array, length: int | None, rows: str = "row", advice: str = "") -> None:
    """`length` is how many values are wanted, or None for a single number."""
    if len(values) == (length or 1):
        return
    pairs = [(a, b) for a, b in pairwise(values.tolist()) if a.is_integer() and b.is_integer()]
    is_split = len(values) > (length or 1) and any(a == 0 or b == 5 or len(values) == 2 for a, b in pairs)
    comma = " For decimals write 0.25, not 0,25." if is_split else ""
    if length is None:
        raise SurvkitError(f"One number is wanted, but you gave {len(values)}.{comma}")
    raise SurvkitError(f"Give {length} values in a list, one for each {rows}; you gave {len(values)}.{comma}{advice}")
