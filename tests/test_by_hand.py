"""Estimators against fractions worked by hand."""

from math import exp, sqrt

import numpy as np
import pytest
from pytest import approx

import survkit as sk

# 20 enter [10, 20); 4 die at a mean time of 12, and 6 are censored at a mean time of 15. So c in (4n) is 0.2.
INTERVAL = {
    "start": [10],
    "end": [20],
    "deaths": [4],
    "censored": [6],
    "mean_death_time": [12],
    "mean_censored_time": [15],
}
RULES = {
    "actuarial": 13 / 17, "deaths_first": 16 / 20, "losses_first": 10 / 14, "joint_risk": 0.5**0.4,
    "constant_hazard": exp(-4 / (10 + (4 * 2 + 6 * 5) / 10)), "mean_age": 14.8 / 18.8,
    "mean_age_geometric": (10 / 14) ** 0.2 * 0.8**0.8, "mukangai": 1 - 4 * (14 * 16 + 36) / (20 * 14 * 16),
}  # fmt: skip


@pytest.mark.parametrize("method", RULES)
def test_interval_rule(method):
    assert sk.life_table(INTERVAL, n=20, method=method).table["p"][0] == approx(RULES[method])


@pytest.mark.parametrize("method", RULES)
def test_every_rule_keeps_survival_when_only_the_censored_are_left(method):
    table = sk.life_table(sk.group([0.5, 1.2, 1.7], [1, 0, 0], width=1), method=method).table
    assert table["p"][1] == 1
    assert table["se_survival_end"][1] == table["se_survival_end"][0]


def test_the_mean_age_share_stops_at_its_bounds():
    late = INTERVAL | {"mean_death_time": [19], "mean_censored_time": [11]}
    assert sk.life_table(late, n=20, method="mean_age").table["p"][0] == approx(RULES["losses_first"])


def test_the_rules_side_by_side_with_their_ratios():
    row = sk.compare_rules(INTERVAL, n=20).table.loc[0]
    assert row[list(RULES)[:-1]].tolist() == approx(list(RULES.values())[:-1])
    assert row[["ratio_4h", "ratio_4i"]].tolist() == approx([4 * 36 / 900, 6 * 11 / 2700])


def test_group_keeps_mean_times():
    counts = sk.group([7, 1, 3, 2], [1, 1, 0, 1], width=5)
    np.testing.assert_array_equal(counts.to_numpy(), [[0, 5, 2, 1, 1.5, 3], [5, 10, 1, 0, 7, np.nan]])


def test_withdrawn_lost_and_survivors():
    table = sk.life_table(breaks=[0, 1, 3], deaths=[2, 1], withdrawn=[1, 2], lost=[3, 0], n=12).table
    assert table["censored"].tolist() == [4, 2]
    assert table["survival_end"].tolist() == approx([8 / 10, 8 / 10 * 4 / 5])


def test_an_at_risk_column_gives_n():
    counts = {"start": [0, 1], "end": [1, 2], "deaths": [2, 1], "censored": [0, 0], "at_risk": [10, 8]}
    assert sk.life_table(counts).table["survival_end"].tolist() == approx([0.8, 0.7])


def test_the_columns_are_those_promised():
    assert " ".join(sk.life_table(sk.datasets.angina()).table) == (
        "start end midpoint width at_risk deaths censored effective_at_risk q p survival_start survival_end "
        "se_survival_start se_survival_end lower upper hazard se_hazard density se_density median_residual "
        "se_median_residual"
    )
    assert " ".join(sk.kaplan_meier([1], [1]).table) == (
        "time at_risk deaths censored q p survival greenwood_term se lower upper jump_size effective_size "
        "cumulative_hazard"
    )


def test_trapezoid_mean_and_its_variance():
    # With no censoring, the rule gives each death its interval's midpoint: 1, 1, 3 and, cut off, 4, 4.
    lt = sk.life_table(breaks=[0, 2, 4], deaths=[2, 1], n=5)
    assert (lt.restricted_mean(4).estimate, lt.restricted_mean(4).variance) == approx(
        (2.6, np.var([1, 1, 3, 4, 4]) / 5)
    )
    # Up to 3, the death in [2, 4) is worth 2.75 on average.
    assert (lt.restricted_mean(3).estimate, lt.restricted_mean(3).variance) == approx(
        (2.15, np.var([1, 1, 2.75, 3, 3]) / 5)
    )
    assert np.isnan(lt.restricted_mean(5).estimate)
    assert np.isnan(sk.life_table(breaks=[0, 2, np.inf], deaths=[2, 1]).restricted_mean(3).estimate)


def test_reduced_sample_can_rise_and_has_a_mean():
    # Limits 2, 2, 4, 4. Both of the first pair die at 1; of the others, one dies at 3.
    curve = sk.reduced_sample([1, 1, 3, 4], [1, 1, 1, 0], [2, 2, 4, 4])
    assert curve.survival_at([0.5, 1, 2, 2.5, 3, 4, 5]) == approx([1, 0.5, 0.5, 1, 0.5, 0.5, np.nan], nan_ok=True)
    assert curve.table["se"][0] == approx(sqrt(0.25 / 4))
    # 2 * integral of (1 - P) / N * A: on (1, 2), A averages 1.75; on (3, 4), 0.25.
    mean = curve.restricted_mean()
    assert (mean.estimate, mean.variance) == approx((3, 2 * 0.5 / 4 * 1.75 + 2 * 0.5 / 2 * 0.25))


def test_the_log_rank_table_shows_each_time():
    table = sk.log_rank([4, 1, 3, 2], [1, 1, 1, 1], list("baba")).table
    assert table["expected_a"].tolist() == approx([1 / 2, 1 / 3, 0, 0])
    assert table["variance_b"].tolist() == approx([1 / 4, 2 / 9, 0, 0])
    assert table["observed_b"].tolist() == [0, 0, 1, 1]


def test_a_group_never_at_risk_adds_no_degree_of_freedom():
    test = sk.log_rank([4, 1, 3, 2, 0.5], [1, 1, 1, 1, 0], list("babac"))
    assert (test.statistic, test.df) == (approx((7 / 6) ** 2 / (17 / 36)), 1)


def test_curves_by_group_act_as_a_mapping():
    curves = sk.kaplan_meier([1, 2, 3, 4], [1, 1, 1, 0], group=[1, 0, 1, 0])
    assert (list(curves), 5 in curves, curves[1].median) == ([0, 1], False, 1)
    assert curves.table[["group", "time"]].to_numpy().tolist() == [[0, 2], [0, 4], [1, 1], [1, 3]]


def test_a_life_table_is_read_along_straight_lines():
    lt = sk.life_table(breaks=[60, 62, 64], deaths=[2, 4], n=10)
    assert lt.survival_at([59, 60, 61, 62, 63.5, 64, 65]) == pytest.approx(
        [np.nan, 1, 0.9, 0.8, 0.5, 0.4, np.nan], nan_ok=True
    )
    assert sk.life_table(breaks=[0, 1, 2, 3], deaths=[1, 1, 0]).survival_at(9) == 0
    assert np.isnan(sk.life_table(breaks=[0, 1, np.inf], deaths=[1, 1]).survival_at(2))
    assert lt.restricted_mean(64).title.startswith("Mean lifetime from 60 up to 64: 3 ")  # 2 x 0.9 + 2 x 0.6


def test_a_mean_beyond_the_table_keeps_the_pieces_that_are_known():
    mean = sk.life_table(breaks=[0, 2, 4], deaths=[2, 4], n=10).restricted_mean(5)
    assert mean.table["area"].tolist() == pytest.approx([1.8, 1.2, np.nan], nan_ok=True)
    assert np.isnan([mean.estimate, *mean.table["area_after"]]).all()


def test_grouping_costs_nothing_where_nobody_dies():
    rules = sk.compare_rules(sk.life_table(breaks=[0, 1, 2], deaths=[2, 0], censored=[1, 5])).table
    assert rules["ratio_4i"].tolist() == pytest.approx([4 / (3 * 13**2), 0])


def test_a_table_says_when_it_has_assumed_that_nobody_outlives_it():
    five_years = sk.datasets.patients().head(5)
    assert "`n=`" in str(sk.life_table(five_years)) and "`n=`" not in str(sk.life_table(five_years, n=374))


@pytest.mark.parametrize(
    ("event", "entry", "note"),
    [([1, 1, 1, 0], [0, 0, 5, 5], "stays at 0"), ([1, 0, 1, 0], [0, 0, 5, 5], "Nobody is at risk just after 3"),
     ([1, 0, 1, 0], [1, 1, 1, 5], "before 1"), ([1, 0, 1, 0], [0, 0, 3, 5], None)],
)  # fmt: skip
def test_late_entry_says_where_nobody_was_watched(event, entry, note):
    km = sk.kaplan_meier([2, 3, 8, 9], event, entry=entry)
    assert [note in told for told in km.notes] == [True] * bool(note)
    assert km.plot().get_xlim()[0] == min(entry)
