"""The few array moves that steps share. Each works along the last axis."""

from typing import Any

import numpy as np

from .steps import Array

# Numbers that differ by less than this share of their size are the same number, so that floating-point
# noise never changes a tie, a bin or a median. It is wide enough for the difference of two decimal years.
NOISE = 1e-11


def previous(column: Array, first: Any) -> Array:
    """Each row's value from the row above, with `first` in row 1."""
    shifted = np.empty_like(column)
    shifted[..., 0] = first
    shifted[..., 1:] = column[..., :-1]
    return shifted


def running_sum(column: Array) -> Array:
    """The sum of this row and all above it."""
    return column.cumsum(axis=-1)


def onward_sum(column: Array) -> Array:
    """The sum of this row and all below it."""
    total = np.empty_like(column)
    column[..., ::-1].cumsum(axis=-1, out=total[..., ::-1])
    return total


def later_sum(column: Array) -> Array:
    """The sum of the rows below this one."""
    return previous(onward_sum(column)[..., ::-1], 0)[..., ::-1]


def running_product(column: Array) -> Array:
    """The product of this row and all above it. Once 0 it stays 0, even through undefined rows."""
    product = column.cumprod(axis=-1)
    if np.isnan(product[..., -1]).any():
        product[np.logical_or.accumulate(product == 0, axis=-1)] = 0
    return product


def finite(column: Any) -> Any:
    """NaN in place of the infinities that a division by zero leaves."""
    infinite = np.isinf(column)
    return np.where(infinite, np.nan, column)[()] if infinite.any() else column


def first_row_at_or_below(curve: Array, level: Any) -> Array:
    """The first row, counting from 1, in which a curve is at or below each level. NaN if there is none."""
    lowest = np.minimum.accumulate(np.where(np.isnan(curve), np.inf, curve))
    index = np.searchsorted(-lowest, -np.asarray(level) * (1 + NOISE))
    return np.where(index < len(curve), index + 1.0, np.nan)


def in_row(column: Array, row: Any) -> Array:
    """The column's values in the given rows, counting from 1. NaN where there is no such row."""
    found = (row >= 1) & (row <= len(column))
    return np.where(found, column[np.where(found, row, 1).astype(int) - 1], np.nan)
