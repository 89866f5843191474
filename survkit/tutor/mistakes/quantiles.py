"""Mistakes in a quantile and its limits, in reading a life table between its breaks, and in -ln S."""

import numpy as np

from ...estimate.arrays import first_row_at_or_below, in_row, previous
from .precision import BASE_10
from .wrong_steps import mistake

BACKWARDS = "The way along the line has been measured from the interval's end. Measure it from the start."
STRAIGHT_LINE = "Follow a straight line to find the value inside it."

QUANTILES = [
    mistake(
        "quantile_from_wrong_end",
        "This is where survival falls to {share}. A quantile counts those who have had the event, and the curve "
        "shows those who have not.",
        quantile_row=lambda survival, share: first_row_at_or_below(survival, share),
    ),
    mistake(
        "quantile_too_early",
        "This is the last death before survival falls to {target}. The quantile is where it gets there.",
        quantile=lambda time, deaths, survival, target: time[(deaths > 0) & (survival > target + 1e-9)].max(initial=0),
    ),
    mistake(
        "quantile_averaged",
        "Two times either side of the fall have been averaged. The curve is a staircase: it stays above {target} "
        "until the moment it drops.",
        quantile=lambda time, quantile_row: in_row((time + previous(time, 0)) / 2, quantile_row),
    ),
    mistake(
        "quantile_below_level",
        "This is where survival first falls below {target}, but it reaches exactly {target} before then, and that "
        "counts. Rounding can hide this, so try fractions.",
        quantile=lambda time, survival, target: in_row(time, first_row_at_or_below(survival, target - 1e-9)),
    ),
    mistake(
        "quantile_at_a_break",
        f"This is the end of the interval in which survival falls to {{target}}. {STRAIGHT_LINE}",
        quantile=lambda end, quantile_row: in_row(end, quantile_row),
    ),
    mistake(
        "quantile_from_its_interval",
        "This is how far into its interval the quantile lies. Add the time at which that interval starts.",
        quantile=lambda quantile, start, quantile_row: quantile - in_row(start, quantile_row),
    ),
    mistake(
        "estimate_for_limit",
        "This is where survival itself falls to {target}. For a limit, go down the column of that limit.",
        quantile_lower=lambda quantile: quantile,
        quantile_upper=lambda quantile: quantile,
    ),
    mistake(
        "limits_swapped",
        "The lower and upper limits have changed places. The lower limit of survival is the first to fall.",
        quantile_lower=lambda quantile_upper: quantile_upper,
        quantile_upper=lambda quantile_lower: quantile_lower,
    ),
    mistake(
        "limit_of_survival_given",
        "This is a limit of survival. The limit of a quantile is a time: find where that column falls to {target}.",
        quantile_lower=lambda lower, quantile_row: in_row(lower, quantile_row),
        quantile_upper=lambda upper, quantile_row: in_row(upper, quantile_row),
    ),
]

BETWEEN_BREAKS = [
    mistake(
        "read_at_interval_start",
        f"This is survival at the start of the interval that holds time {{at}}. {STRAIGHT_LINE}",
        part_gone=lambda: np.float64(0),
    ),
    mistake(
        "read_at_interval_end",
        f"This is survival at the end of the interval that holds time {{at}}. {STRAIGHT_LINE}",
        part_gone=lambda: np.float64(1),
    ),
    mistake(
        "line_followed_backwards",
        BACKWARDS,
        part_gone=lambda part_gone: 1 - part_gone,
    ),
]

LOGARITHM = [
    mistake(
        "log_base_10",
        BASE_10,
        minus_log_survival=lambda survival: -np.log10(survival),
    ),
    mistake(
        "minus_sign_forgotten",
        "This is ln S, which is never above 0. Change its sign.",
        minus_log_survival=lambda survival: np.log(survival),
    ),
]
