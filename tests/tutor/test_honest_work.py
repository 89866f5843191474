"""Right work is accepted however it was done, and is never given a cause. All working here is by hand."""

import pytest

import survkit as sk

# The leukaemia trial's 6-MP arm. At week 10, S = 0.7529 with standard error 0.0963.
ARM = sk.kaplan_meier_from_counts([6, 7, 10, 13, 16, 22, 23], [3, 1, 1, 1, 1, 1, 1], at_risk=[21, 17, 15, 12, 11, 7, 6])
SIXTHS = sk.kaplan_meier([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0])


@pytest.mark.parametrize(
    ("curve", "column", "limits"),
    [(ARM, "lower", [0.707, 0.636, 0.564, 0.481, 0.404, 0.286, 0.184]),
     (ARM, "upper", [1, 0.977, 0.942, 0.900, 0.851, 0.789, 0.712]),
     (SIXTHS, "lower", [0.535, 0.289, 0.100, 0, 0]), (SIXTHS, "upper", [1, 1, 0.900, 0.711, 0.465])],
)  # fmt: skip
def test_plain_limits_are_right_on_a_curve_that_has_others(curve, column, limits):
    verdicts = [sk.check(curve, column, limit, row=row) for row, limit in enumerate(limits, start=1)]
    for verdict in [*verdicts, sk.check(curve, column, limits), sk.check_table(curve, {column: limits})]:
        assert verdict.correct and not verdict.mistakes, verdict
    assert sk.check(curve, column, limits).convention == "plain_limits"
