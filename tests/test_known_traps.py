"""Values that other packages have got wrong, each with others of its kind. All are worked by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import survkit as sk

INF = float("inf")
SIX = [1, 2, 2, 3, 4, 7], [1, 1, 0, 1, 0, 1]


@pytest.mark.parametrize("n", range(2, 120, 2))
def test_the_median_is_not_moved_by_noise_in_the_product(n):
    km = sk.kaplan_meier(range(1, n + 1), [1] * n)
    assert (km.median, km.quantile(0.5), km.quantile(0.5, rule="midpoint")) == (n / 2, n / 2, n / 2 + 0.5)
    assert sk.life_table(breaks=range(n + 1), deaths=[1] * n).median == approx(n / 2)


def test_every_quantile_of_ten_times():
    km = sk.kaplan_meier(range(1, 11), [1] * 10)
    assert [km.quantile(k / 10) for k in range(1, 10)] == list(range(1, 10))


def test_a_median_not_reached_and_an_undefined_tail():
    km = sk.kaplan_meier([1, 2, 3, 4], [1, 0, 0, 0])
    assert np.isnan([km.median, km.survival_at(5), *km.interval_at(5), km.restricted_mean(5).estimate]).all()
    assert km.survival_at(4) == 0.75
    assert "not reached" in str(km)
    with pytest.raises(sk.SurvkitError, match="restricted_mean"):
        km.mean()


def test_a_curve_that_reached_zero_stays_there():
    km = sk.kaplan_meier([1, 3], [1, 1])
    assert (km.survival_at(99), km.restricted_mean(99).estimate, km.mean().estimate) == (0, 2, 2)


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


def test_all_censored():
    km = sk.kaplan_meier([1, 2, 3, 4], [0, 0, 0, 0])
    assert km.table["survival"].tolist() == [1] * 4
    assert set(km.plot().lines[0].get_ydata()) == {1}
    # b's one death, at 2, is shared among 4 at risk: O - E = 3/4 and V = 3/16.
    assert sk.log_rank([1, 2, 3, 4, 2], [0, 0, 0, 0, 1], list("aaaab")).statistic == approx(3)


def test_numbers_at_risk_are_those_just_before_the_tick():
    ax = sk.kaplan_meier([1, 2, 2, 3, 4], [1, 1, 0, 1, 0]).plot(ticks=range(5))
    under = [(text.xy[0], text.get_text()) for text in ax.texts if text.get_text().isdigit()]
    assert under == list(enumerate("55421"))


def test_entering_at_a_death_is_too_late_for_it():
    km = sk.kaplan_meier([1, 3, 3], [1, 0, 0], entry=[0, 0, 1])
    assert km.survival_at(1) == 0.5
    assert km.at_risk_at([0, 1, 2]).tolist() == [2, 2, 2]


def test_log_log_limits_after_a_first_censoring():
    assert sk.kaplan_meier([1, 2, 3, 4], [0, 1, 1, 1]).interval_at(2) == approx((0.0541, 0.9452), abs=5e-5)


def test_a_step_is_not_a_slope():
    assert sk.kaplan_meier([2, 4, 6, 8], [1] * 4).survival_at([0, 1.99, 3]).tolist() == [1, 1, 0.75]


def test_records_outside_the_breaks_are_an_error():
    with pytest.raises(sk.SurvkitError, match=r"2 records lie at or beyond the last break, 4.*inf"):
        sk.group(*SIX, breaks=[0, 2, 4])
    with pytest.raises(sk.SurvkitError, match="1 record lies before the first break"):
        sk.group(*SIX, breaks=[2, 8])


def test_an_open_last_interval():
    table = sk.life_table(sk.group(*SIX, breaks=[0, 2, 4, INF])).table
    assert table["effective_at_risk"].tolist() == [6, 4.5, 1.5]
    assert table["survival_start"].tolist() == approx([1, 0.8333, 0.4630], abs=5e-5)
    assert table["hazard"].tolist() == approx([0.0909, 0.2857, np.nan], abs=5e-5, nan_ok=True)
    assert np.isnan(table["density"][2])


def test_an_empty_last_interval_is_shown_with_its_reason():
    lt = sk.life_table(sk.group(*SIX, breaks=[0, 2, 4, 8, 10]))
    assert lt.table["at_risk"].tolist() == [6, 5, 2, 0]
    assert np.isnan(lt.table.loc[3, ["q", "survival_end"]].astype(float)).all()
    assert "[8, 10)" in str(lt)
    assert "nobody is left at risk" in str(lt)


def test_survival_stays_zero_through_empty_intervals():
    lt = sk.life_table(breaks=[0, 1, 2, 3], deaths=[2, 0, 0])
    assert lt.table["survival_end"].tolist() == [0, 0, 0]
    assert lt.restricted_mean(9).estimate == 0.5


def test_fractional_weights_leave_no_crumbs_at_zero():
    km = sk.kaplan_meier([1, 2, 5], [1, 1, 0], entry=[0, 0, 3], weights=[0.1, 0.2, 0.7])
    assert km.table["survival"].tolist() == [approx(2 / 3), 0, 0]


def test_inputs_are_paired_by_position_and_left_alone():
    time, event = pd.Series([3.0, 1.0, 2.0], index=[7, 8, 9]), pd.Series([1, 0, 1], index=[9, 8, 7])
    km = sk.kaplan_meier(time, event)
    sk.group(time, event, width=1)
    assert km.table["deaths"].tolist() == [0, 1, 1]
    assert (time.tolist(), event.tolist()) == ([3, 1, 2], [1, 0, 1])


def test_a_result_cannot_be_changed_from_outside():
    breaks = np.array([0.0, 1, 2])
    lt = sk.life_table(breaks=breaks, deaths=[1, 3])
    breaks[1] = 0.5
    lt.table.loc[0, ["deaths", "q", "start"]] = 99
    assert "1 / 4" in str(lt.explain("q", 1))
    assert "[0, 1)" in str(lt)


def test_a_few_ties_among_many_times():
    table = sk.kaplan_meier([*range(5000), 0, 7, 7, 4999], [1] * 5000 + [0, 1, 0, 1]).table
    assert table["time"].tolist() == list(range(5000))
    assert table.loc[[0, 7, 8, 4999], ["deaths", "censored"]].to_numpy().tolist() == [[1, 1], [2, 1], [1, 0], [2, 0]]


def test_a_long_column_without_censoring_gives_the_empirical_curve():
    table = sk.kaplan_meier(np.random.default_rng(1).permutation(250_001), np.ones(250_001)).table
    assert (table["time"] == np.arange(250_001)).all()
    np.testing.assert_allclose(table["survival"], 1 - np.arange(1, 250_002) / 250_001, atol=1e-9)
