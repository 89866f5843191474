"""Counting records: ties, bins and floating-point noise. Expected values are worked by hand."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import survkit as sk
from examples import SIX, same


def test_group_keeps_mean_times():
    counts = sk.group([7, 1, 3, 2], [1, 1, 0, 1], width=5)
    np.testing.assert_array_equal(counts.to_numpy(), [[0, 5, 2, 1, 1.5, 3], [5, 10, 1, 0, 7, np.nan]])


@pytest.mark.parametrize("death", [0.1 + 0.2, 0.7 - 0.4, 2020.3 - 2020])
def test_noise_does_not_break_a_tie(death):
    km = sk.kaplan_meier([0.3, death, 1], [0, 1, 1])
    assert len(km.table) == 2
    assert km.survival_at([0.3, death]) == approx([2 / 3, 2 / 3])
    assert km.at_risk_at([0.3, death]).tolist() == [3, 3]
    assert len(sk.kaplan_meier([0.3, death, 1], [0, 1, 1], weights=[1, 1, 1]).table) == 2
    assert len(sk.log_rank([0.3, death, 1], [1, 1, 1], ["a", "b", "b"]).table) == 2
    assert sk.kaplan_meier([death, 2, 3], [1, 0, 0], entry=[0, 0, 0.3]).table["at_risk"][0] == 2


def test_close_times_that_are_not_noise_stay_apart():
    assert len(sk.kaplan_meier([1e-9, 2e-9, 1, 1 + 1e-9], [1, 1, 1, 1]).table) == 4


@pytest.mark.parametrize("dtype", [float, np.float32])
def test_noise_does_not_move_a_bin(dtype):
    time = np.array([k / 10 for k in range(30)], dtype)
    assert sk.group(time, [1] * 30, width=0.1)["deaths"].tolist() == [1] * 30
    assert sk.group(time, [1] * 30, breaks=np.arange(31) * 0.1)["deaths"].tolist() == [1] * 30


@pytest.mark.parametrize("zero", [0, -0.0, 0.3 - 0.1 - 0.2])
def test_time_zero(zero):
    km = sk.kaplan_meier([zero, 1, 2, 3], [1, 1, 0, 1])
    assert (km.table["at_risk"][0], km.survival_at(0)) == (4, 0.75)


def test_a_negative_time_names_its_row():
    with pytest.raises(sk.SurvkitError, match=r"negative in row 1 \(-1"):
        sk.kaplan_meier([-1, 2, 3], [1, 1, 1])


def test_records_outside_the_breaks_are_an_error():
    with pytest.raises(sk.SurvkitError, match=r"2 records lie at or beyond the last break, 4.*inf"):
        sk.group(*SIX, breaks=[0, 2, 4])
    with pytest.raises(sk.SurvkitError, match="1 record lies before the first break"):
        sk.group(*SIX, breaks=[2, 8])


def test_fractional_weights_leave_no_crumbs_at_zero():
    km = sk.kaplan_meier([1, 2, 5], [1, 1, 0], entry=[0, 0, 3], weights=[0.1, 0.2, 0.7])
    assert km.table["survival"].tolist() == [approx(2 / 3), 0, 0]


def test_inputs_are_paired_by_position_and_left_alone():
    time, event = pd.Series([3.0, 1.0, 2.0], index=[7, 8, 9]), pd.Series([1, 0, 1], index=[9, 8, 7])
    km = sk.kaplan_meier(time, event)
    sk.group(time, event, width=1)
    assert km.table["deaths"].tolist() == [0, 1, 1]
    assert (time.tolist(), event.tolist()) == ([3, 1, 2], [1, 0, 1])


@pytest.mark.parametrize("unit", [1, 0.5], ids=["tallied", "sorted"])
def test_a_few_ties_among_many_times(unit):
    table = sk.kaplan_meier(np.array([*range(5000), 0, 7, 7, 4999]) * unit, [1] * 5000 + [0, 1, 0, 1]).table
    assert (table["time"] / unit).tolist() == list(range(5000))
    assert table.loc[[0, 7, 8, 4999], ["deaths", "censored"]].to_numpy().tolist() == [[1, 1], [2, 1], [1, 0], [2, 0]]


@given(st.lists(st.tuples(st.integers(0, 199), st.booleans()), max_size=8))
def test_a_few_ties_among_many_distinct_times(repeats):
    time, event = np.array([(t, t % 3 > 0) for t in range(200)] + repeats).T
    table = sk.kaplan_meier(time / 2, event).table  # whole times would be tallied, and not sorted
    same(table[["deaths", "censored"]].T, [np.bincount(time, event), np.bincount(time, 1 - event)])


@pytest.mark.parametrize("last", [4, 4.5, 400])
def test_whole_days_are_tallied_only_if_every_time_is_whole(last):
    table = sk.kaplan_meier([0, 3, 3, 1, 3] * 5 + [last], [1, 0, 1, 0, 1] * 5 + [0]).table
    counts = table[["time", "deaths", "censored"]].to_numpy().tolist()
    assert counts == [[0, 5, 0], [1, 0, 5], [3, 10, 5], [last, 0, 1]]
