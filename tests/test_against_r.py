"""survkit beside R, to 1e-9 and with NaN in the same places. reference/make.R made the expected values."""

import json
from pathlib import Path

import numpy as np
import pytest

import survkit as sk

R = json.loads((Path(__file__).parent / "reference" / "r-output.json").read_text())


def same(ours, theirs):
    np.testing.assert_allclose(np.asarray(ours, float), np.array(theirs, float), rtol=1e-9, atol=1e-12)


def named(cases):
    return pytest.mark.parametrize("case", cases, ids=[case["name"] for case in cases])


@pytest.mark.parametrize("case", R["life_tables"])
def test_life_tables_with_unequal_widths(case):
    table = sk.life_table(breaks=case["breaks"], deaths=case["nevent"], censored=case["nlost"], n=case["n"][0]).table
    for ours, theirs in [
        ("at_risk", "nsubs"),
        ("effective_at_risk", "nrisk"),
        ("survival_start", "surv"),
        ("se_survival_start", "se.surv"),
    ]:
        same(table[ours], case[theirs])
    for ours, theirs in [
        ("density", "pdf"),
        ("hazard", "hazard"),
        ("se_density", "se.pdf"),
        ("se_hazard", "se.hazard"),
    ]:
        same(table[ours][:-1], case[theirs][:-1])  # R always blanks the last row
        assert np.isfinite(table[ours].iloc[-1])


@named(R["curves"])
def test_curve(case):
    table = sk.kaplan_meier(**case["given"]).working
    for column in [
        "time",
        "at_risk",
        "deaths",
        "censored",
        "survival",
        "se",
        "cumulative_hazard",
        "se_cumulative_hazard",
    ]:
        same(table[column], case[column])


@named(R["curves"])
@pytest.mark.parametrize(("conf", "level"), [("plain", 0.95), ("log", 0.9), ("log-log", 0.95)])
def test_limits_and_quantiles(case, conf, level):
    km, r = sk.kaplan_meier(**case["given"], conf=conf, level=level), case[conf]
    same(km.table["lower"], r["lower"])
    same(km.table["upper"], r["upper"])
    same([km.quantile(p, "midpoint") for p in (0.25, 0.5, 0.75)], r["quantile"])
    lower, upper = zip(*(km.quantile_interval(p, "midpoint") for p in (0.25, 0.5, 0.75)), strict=True)
    same(lower, r["quantile_lower"])
    same(upper, r["quantile_upper"])


@named(R["curves"])
def test_restricted_mean(case):
    mean = sk.kaplan_meier(**case["given"]).restricted_mean(case["limit"][0])
    same([mean.estimate, mean.se], case["mean"] + case["se_mean"])


@named(R["tests"])
def test_log_rank(case):
    test = sk.log_rank(**case["given"])
    same([test.statistic, test.p_value], case["statistic"] + case["p"])
    assert test.df == len(set(case["given"]["group"])) - 1
    for column in {"observed", "expected", "variance"} & set(case):
        same(test.totals[column], case[column])
    if test.df == 1:
        same([test.sheet["statistic"]], case["statistic"])
