"""Every printed figure in the five sources, to its printed precision. Each misprint is handled by name."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import survkit as sk
from survkit import datasets
from survkit.distributions import exponential, uniform


def printed(ours, figures):
    """Each of our values rounds to the figure as it was printed."""
    figures = figures.split()
    assert len(np.atleast_1d(ours)) == len(figures)
    for value, figure in zip(np.atleast_1d(ours), figures, strict=True):
        assert abs(value - float(figure)) <= 0.5001 * 10.0 ** -len(figure.partition(".")[2]), (value, figure)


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
     ("survival_end", 6, 0.260, "0.268"), ("variance", 5, 0.00056, "0.000571")],
)  # fmt: skip
def test_practical_07_life_table_misprints(column, row, misprint, right):
    lt = sk.life_table(datasets.patients())
    printed(lt.working[column][row - 1], right)
    assert sk.check(lt, column, float(right), row=row).correct
    assert not sk.check(lt, column, misprint, row=row).correct


def test_angina_as_sas_prints_it():
    table = sk.life_table(datasets.angina()).table
    median = ["median_residual", "se_median_residual"]
    printed(table.loc[0, [*median, "hazard", "se_hazard"]].tolist(), "5.3313 0.1749 0.208219 0.009698")
    printed(table.loc[4, median].tolist(), "6.2185 0.1853")
    printed(table.loc[6, ["density", "se_density", "hazard", "se_hazard"]].tolist(), "0.0439 0.00469 0.100000 0.010963")
    printed(table.loc[10, median].tolist(), "4.6888 0.4183")
    assert table.loc[11, median].isna().all()


def test_tumour_groups():
    data = datasets.tumour_groups()
    curves = sk.kaplan_meier(data["months"], data["status"] != "ned", group=data["grade"])
    low, high = curves["low"], curves["high"]
    printed([low.survival_at(102), low.value_at("se", 102), low.value_at("variance", 102)], "0.619863 0.108579 0.012")
    printed(
        [high.survival_at(102), high.value_at("se", 102), high.value_at("variance", 102)], "0.0714286 0.0688303 0.0047"
    )
    printed([*low.survival_at([155, 212]), low.value_at("greenwood_sum", 102)], "0.6199 0.3099 0.0307")
    printed(sk.log_rank(data["months"], data["status"] != "ned", data["grade"]).statistic, "24.70386")
    assert (low.median, high.median) == (212, 9)  # the practical averages 155 and 212
    printed(
        [curve.band_at(102)[1] - curve.survival_at(102) for curve in (low, high)], "0.272 0.363"
    )  # it takes log base 10


def test_km58_table_460():
    items = datasets.km58_two_samples()
    printed(sk.kaplan_meier(items["years"], items["died"]).survival_at([1, 2]), "0.255 0.127")
    reduced = sk.reduced_sample(items["years"], items["died"], items["limit"])
    printed(reduced.survival_at([1, 2]), "0.255 0.15")
    assert reduced.table["variance"][1] == pytest.approx(0.15 * 0.85 / 100)
    assert sk.check(reduced, "survival", 15 / 850, row=2).mistake == "all_deaths_counted"
    by_sample = sk.kaplan_meier(items["years"], items["died"], group=items["sample"])
    printed([curve.survival_at(1) for curve in by_sample.values()], "0.30 0.25")


@pytest.fixture
def eight():
    return sk.kaplan_meier(*datasets.km58_eight_items().T.to_numpy())


def test_km58_table_464(eight):
    assert eight.survival_at([0.8, 3.1, 5.3, 5.4, 9.2, 12.1]) == pytest.approx(
        [7 / 8, 7 / 10, 7 / 10, 21 / 40, 21 / 80, 21 / 80]
    )
    assert np.isnan(eight.survival_at(12.2))
    columns = ["variance", "effective_size", "effective_size_lower", "effective_size_upper"]
    printed([eight.value_at(column, 6) for column in columns], "0.042 6.0 5.7 6.3")


def test_km58_mean_lifetimes(eight):
    mean, corrected = eight.mean(complete_at=14.3), eight.mean(complete_at=14.3, correction=True)
    printed(mean.table["area"], "0.800 2.012 1.610 1.995 1.339")
    printed(mean.table["area_after"][:4], "6.956 4.944 3.334 1.339")
    printed([mean.estimate, mean.variance, mean.se, corrected.se], "7.76 3.91 1.98 2.28")
    assert corrected.variance == pytest.approx(5.21, abs=0.01)  # the paper takes 4/3 of the rounded 3.91
    printed([eight.mean(complete_at=12.1).estimate, eight.mean(complete_at=12.1).table["area"].iloc[-1]], "7.18 0.761")
    printed([eight.restricted_mean(10).estimate, eight.survival_at(10)], "6.63 0.2625")


def test_km58_table_465():
    lt = sk.life_table(datasets.km58_grouped(), method="deaths_first")
    assert lt.table["p"].tolist() == pytest.approx([97 / 100, 92 / 97, 68 / 72, 58 / 68, 49 / 58, 31 / 37, 16 / 31])
    printed(lt.table["survival_end"], ".97 .92 .87 .74 .63 .52 .27")
    printed(lt.restricted_mean(5).estimate, "3.76")


def test_km58_table_465_misprints_its_effective_sizes():
    table = sk.life_table(datasets.km58_grouped(), method="deaths_first").working
    printed(table["effective_size"], "100 100 89.5 82.7 80.8 71.8 62.8")  # printed as 88, 83, 80, 73, 51
    assert table["effective_size_lower"].iloc[-1] > 51


MUKANGAI = pd.read_csv(
    Path(__file__).parent / "reference" / "mukangai-2016-tables.csv", dtype=str, keep_default_na=False
)
MUKANGAI_MISPRINTS = {
    ("2", "24", "aple"): "0.104742", ("2", "24", "se_aple"): "0.040529",  # printed 0 and NA, though nobody died
    ("16", "15", "aple"): "0.1508", ("16", "15", "se_aple"): "0.0129",
    ("2", "19", "se_ae"): "0.035188", ("15", "23", "se_ae"): "0.134286",
}  # fmt: skip


def test_all_of_mukangais_rows_are_here():
    assert (len(MUKANGAI), MUKANGAI["table"].nunique()) == (258, 16)


@pytest.mark.parametrize("number", MUKANGAI["table"].unique())
@pytest.mark.parametrize(("method", "name"), [("mukangai", "aple"), ("actuarial", "ae")])
def test_mukangai(number, method, name):
    rows = MUKANGAI[MUKANGAI["table"] == number]
    r, d, c = (rows[column].astype(int).to_numpy() for column in "rdc")
    skipped = np.append((r - d - c)[:-1] - r[1:], 0)  # censored in the intervals that the paper leaves out
    deaths, censored = np.ravel([d, 0 * d], "F"), np.ravel([c, skipped], "F")
    table = sk.life_table(breaks=range(len(deaths) + 1), deaths=deaths, censored=censored, n=r[0], method=method).table[
        ::2
    ]
    assert table["at_risk"].tolist() == r.tolist()
    for ours, theirs in [("survival_end", name), ("se_survival_end", f"se_{name}")]:
        for value, start, figure in zip(table[ours], rows["start"], rows[theirs], strict=True):
            figure = MUKANGAI_MISPRINTS.get((number, start, theirs), figure)
            if figure == "NA":
                assert np.isnan(value)
            else:
                printed(value, figure)


def test_mukangais_comparison_of_rules_on_one_interval():
    methods = ["losses_first", "actuarial", "mukangai", "deaths_first"]
    p = [
        sk.life_table(breaks=[0, 1], deaths=[84], censored=[8], n=250, method=method).table["p"][0]
        for method in methods
    ]
    printed(p, "0.652893 0.658537 0.663465 0.664")


def test_zaman_table_3():
    weeks, relapsed = datasets.leukaemia().T.to_numpy()
    standard = sk.kaplan_meier(weeks, relapsed).working.query("deaths > 0")
    zaman = sk.kaplan_meier(weeks, relapsed, method="zaman").working
    printed(zaman["effective_at_risk"][:14], "20 17 15 14 12 12 11 9 8 7 7 6 4 2")
    zaman = zaman.query("deaths > 0")
    printed(standard["survival"], "0.857 0.807 0.753 0.690 0.6275 0.538 0.448")  # the paper rounds 0.6275 (0.62745) up
    printed(standard["se"], "0.076 0.087 0.096 0.107 0.114 0.128 0.135")
    printed(zaman["survival"].drop(zaman.index[2]), "0.925 0.871 0.770 0.700 0.600 0.500")
    printed(zaman["survival"].iloc[2], "0.8395")  # and likewise 0.8395 (0.839496) to 0.840
    printed(zaman["se"], "0.0575 0.0756 0.0840 0.1020 0.1143 0.1347 0.1447")
    as_printed = [0.062, 0.087, 0.100, 0.132, 0.163, 0.225, 0.290]  # these leave out the factor S*
    assert (zaman["se"] / zaman["survival"]).tolist() == pytest.approx(as_printed, abs=0.001)
    assert zaman["jump_size"].tolist()[:3] == pytest.approx([3 / 40, 0.925 / 17, 0.925 * 16 / 17 / 28])  # equation 17


@pytest.mark.parametrize(
    ("design", "biases"),
    [({"n": 100}, [0, 0.009, 0.008, 0.31]), ({"n": 3000}, [0, 0.009, 0.008, 0.54]),
     ({"n": 3000, "round_first": True}, [-0.009, 0, -0.001, 0.54])],
)  # fmt: skip
def test_the_bias_table(design, biases):
    methods = ["actuarial", "deaths_first", "mukangai", "zaman"]
    study = sk.simulate(
        exponential(0.08), uniform(0, 25), at=10, samples=4000, round_to=1, methods=methods, seed=58, **design
    )
    rounding = np.array([0.0005, 0.0005, 0.0005, 0.005])
    assert (np.abs(study.table["bias"] - biases) <= 3 * study.table["bias_mc"] + rounding).all()
    printed(study.truth, "0.449")
