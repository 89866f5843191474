"""Life tables, beside R, printed tables and fractions worked by hand."""

import numpy as np
import pytest
from pytest import approx

import survkit as sk
from examples import SIX, R, printed, same
from survkit import datasets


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


def test_a_life_table_is_read_along_straight_lines():
    lt = sk.life_table(breaks=[60, 62, 64], deaths=[2, 4], n=10)
    assert lt.survival_at([59, 60, 61, 62, 63.5, 64, 65]) == pytest.approx(
        [np.nan, 1, 0.9, 0.8, 0.5, 0.4, np.nan], nan_ok=True
    )
    assert sk.life_table(breaks=[0, 1, 2, 3], deaths=[1, 1, 0]).survival_at(9) == 0
    assert np.isnan(sk.life_table(breaks=[0, 1, np.inf], deaths=[1, 1]).survival_at(2))
    assert lt.restricted_mean(64).title.startswith("Mean lifetime from 60 up to 64: 3 ")  # 2 x 0.9 + 2 x 0.6


def test_a_table_says_when_it_has_assumed_that_nobody_outlives_it():
    five_years = sk.datasets.patients().head(5)
    assert "`n=`" in str(sk.life_table(five_years)) and "`n=`" not in str(sk.life_table(five_years, n=374))


INF = float("inf")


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


EXERCISE_4 = {
    "at_risk": "712 382 296 231 193 160 147 134 94 61 27",
    "censored": "0 0 0 0 1 0 0 30 29 30 27",
    "effective_at_risk": "712.0 382.0 296.0 231.0 192.5 160.0 147.0 119.0 79.5 46.0 13.5",
    "deaths": "330 86 65 38 32 13 13 10 4 4 0",
    "survival_start": "1.0000 0.5365 0.4157 0.3244 0.2711 0.2260 0.2076 0.1893 0.1734 0.1647 0.1503",
    "density": "0.0046 0.0012 0.0009 0.0005 0.0005 0.0002 0.0002 0.0002 0.0001 0.0001",
    "hazard": "0.0060 0.0025 0.0025 0.0018 0.0018 0.0008 0.0009 0.0009 0.0005 0.0009",
    "se_survival_start": "0.0000 0.0187 0.0185 0.0175 0.0167 0.0157 0.0152 0.0147 0.0143 0.0142 0.0147",
    "se_density": "0.0002 0.0001 0.0001 0.0001 0.0001 0.0001 0.0001 0.0000 0.0000 0.0001",
    "se_hazard": "0.0003 0.0003 0.0003 0.0003 0.0003 0.0002 0.0003 0.0003 0.0003 0.0005",
}


@pytest.mark.parametrize("column", EXERCISE_4)
def test_exercise_4(column):
    table = sk.life_table(datasets.nursing_home_counts()).table
    printed(table[column][: len(EXERCISE_4[column].split())], EXERCISE_4[column])


def test_exercise_4_blanks_a_last_row_that_has_a_width():
    last = sk.life_table(datasets.nursing_home_counts()).table.iloc[-1]
    assert (last["hazard"], last["density"]) == (0, 0)


def test_374_patients():
    table = sk.life_table(datasets.patients()).working
    printed(
        table.loc[4, ["survival_end", "se_survival_end", "lower", "upper"]].tolist(),
        "0.29066209 0.02388987 0.2447156 0.33805",
    )
    printed(table["at_risk"].drop(3), "374 284 208 120 95 79 66 62 54 47")
    printed(table["effective_at_risk"].drop(1), "374 208 151 117.5 90.5 74.5 64.5 59.5 51.5 47")


@pytest.mark.parametrize(
    ("column", "row", "misprint", "right"),
    [("at_risk", 4, 159, "157"), ("effective_at_risk", 2, 254, "284"), ("p", 5, 0.929, "0.830"),
     ("survival_end", 3, 0.469, "0.420"), ("survival_end", 5, 0.2406, "0.291"),
     ("survival_end", 6, "0.260", "0.268")],
)  # fmt: skip
def test_practical_07_life_table_misprints(column, row, misprint, right):
    lt = sk.life_table(datasets.patients())
    printed(lt.working[column][row - 1], right)
    assert sk.check(lt, column, float(right), row=row).correct
    assert not sk.check(lt, column, misprint, row=row).correct


def test_practical_07s_variance_is_what_rounding_to_four_decimals_leaves():
    lt = sk.life_table(datasets.patients())
    printed(lt.working["variance"][4], "0.000571")
    assert "rounding would explain" in sk.check(lt, "variance", 0.00056, row=5).message  # 0.290^2 x 0.0067
    careful = {
        "survival_end": [""] * 4 + ["0.2907"],
        "greenwood_sum": [""] * 4 + ["0.00676"],
        "variance": [""] * 4 + ["0.00056"],
    }
    assert not sk.check_table(sk.life_table(datasets.patients()[:5], n=374), careful).correct


def test_angina_as_sas_prints_it():
    table = sk.life_table(datasets.angina()).table
    median = ["median_residual", "se_median_residual"]
    printed(table.loc[0, [*median, "hazard", "se_hazard"]].tolist(), "5.3313 0.1749 0.208219 0.009698")
    printed(table.loc[4, median].tolist(), "6.2185 0.1853")
    printed(table.loc[6, ["density", "se_density", "hazard", "se_hazard"]].tolist(), "0.0439 0.00469 0.100000 0.010963")
    printed(table.loc[10, median].tolist(), "4.6888 0.4183")
    assert table.loc[11, median].isna().all()


def test_only_counts_that_may_leave_people_out_are_asked_for_n():
    assert "n=" in str(sk.life_table(breaks=[0, 2, 4], deaths=[1, 1], censored=[0, 1]))
    assert "n=" not in str(sk.life_table(sk.group([1, 2, 3], [1, 1, 0], width=2)))
