"""What must hold for any data."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import survkit as sk

records = st.lists(st.tuples(st.integers(0, 25), st.booleans()), min_size=1, max_size=40).map(
    lambda rows: tuple(map(np.array, zip(*rows, strict=True)))
)


def same(ours, theirs):
    np.testing.assert_allclose(np.asarray(ours, float), np.asarray(theirs, float), rtol=1e-9, atol=1e-12)


@given(records, st.integers(0, 999))
def test_the_order_of_rows_does_not_matter(data, seed):
    time, event = data
    order = np.random.default_rng(seed).permutation(len(time))
    pd.testing.assert_frame_equal(sk.kaplan_meier(time, event).table, sk.kaplan_meier(time[order], event[order]).table)
    pd.testing.assert_frame_equal(sk.group(time, event, width=4), sk.group(time[order], event[order], width=4))


@given(records)
def test_no_censoring_gives_the_empirical_curve(data):
    time, grid = data[0], np.arange(0, 27, 0.5)
    km = sk.kaplan_meier(time, np.ones(len(time)))
    same(km.survival_at(grid), [(time > t).mean() for t in grid])
    alive = km.table.query("survival > 0")
    same(alive["se"] ** 2, alive["survival"] * (1 - alive["survival"]) / len(time))
    if time.max() > 0:
        same([km.mean().estimate, km.mean().variance], [time.mean(), time.var() / len(time)])


@given(records, st.sampled_from([1 / 365.25, 0.1, 7, 86400]))
def test_a_change_of_unit_changes_no_probability(data, unit):
    time, event = data
    columns = ["q", "survival", "se", "lower", "upper"]
    same(sk.kaplan_meier(time * unit, event).table[columns], sk.kaplan_meier(time, event).table[columns])
    before, after = (sk.life_table(sk.group(time * k, event, width=3 * k)).table for k in (1, unit))
    same(after[["q", "survival_end", "lower"]], before[["q", "survival_end", "lower"]])
    same(after["hazard"] * unit, before["hazard"])


@given(
    records,
    st.sampled_from(
        ["actuarial", "deaths_first", "losses_first", "joint_risk", "mean_age", "mean_age_geometric", "mukangai"]
    ),
)
def test_fine_intervals_give_kaplan_meier(data, method):
    time, event = data[0] + np.where(data[1], 0.2, 0.7), data[1]  # no interval holds both kinds of exit
    table = sk.life_table(sk.group(time, event, width=0.5), method=method).table
    km = sk.kaplan_meier(time, event)
    ends = np.minimum(table["end"], time.max())
    same(table["survival_end"], km.survival_at(ends))
    same(table["se_survival_end"], km.value_at("se", ends))


@given(records)
def test_km58s_ordering_of_the_interval_rules(data):
    table = sk.compare_rules(sk.group(*data, width=6)).table
    assert (np.diff(table[["losses_first", "joint_risk", "actuarial", "deaths_first"]]) >= -1e-12).all()
    exact = sk.kaplan_meier(*data).survival_at(np.minimum(table["end"] - 0.5, data[0].max()))
    for between in (exact, table["mean_age"], table["mean_age_geometric"]):
        assert (table["losses_first"] - 1e-12 <= between).all() and (between <= table["deaths_first"] + 1e-12).all()
    assert (table["ratio_4i"] < 1).all()


@given(records, st.integers(0, 999))
def test_whole_weights_are_repeated_rows(data, seed):
    weights = np.random.default_rng(seed).integers(0, 4, len(data[0]))
    weights[0] = 1
    same(
        sk.kaplan_meier(*data, weights=weights).table,
        sk.kaplan_meier(*(np.repeat(column, weights) for column in data)).table,
    )


@given(records)
def test_limits_bounds_and_jumps(data):
    table = sk.kaplan_meier(*data).working
    assert table["jump_size"].sum() == approx(1 - table["survival"].iloc[-1])
    assert (table["nelson_aalen"] >= table["survival"]).all()
    inside = table.query("0 < survival < 1")
    assert (inside["lower"] < inside["survival"]).all() and (inside["survival"] < inside["upper"]).all()
    assert (np.diff(inside[["effective_size_lower", "effective_size", "effective_size_upper"]]) > -1e-9).all()


@given(records)
def test_late_entry_counts_those_between_entry_and_exit(data):
    time, entry = data[0] + 1, data[0] // 2
    table = sk.kaplan_meier(time, data[1], entry=entry).table
    assert table["at_risk"].tolist() == [((entry < t) & (t <= time)).sum() for t in table["time"]]


@given(st.lists(st.tuples(st.integers(0, 199), st.booleans()), max_size=8))
def test_a_few_ties_among_many_distinct_times(repeats):
    time, event = np.array([(t, t % 3 > 0) for t in range(200)] + repeats).T
    table = sk.kaplan_meier(time, event).table
    same(table[["deaths", "censored"]].T, [np.bincount(time, event), np.bincount(time, 1 - event)])
