"""Kinds of work on which a verdict is easily wrong. Every value here was worked by hand."""

import numpy as np
import pytest

import survkit as sk
from survkit.exercises.worksheet import Box

KM = sk.kaplan_meier([1, 2, 3, 4, 5], [1, 0, 1, 0, 1])
LT = sk.life_table(breaks=range(5), deaths=[12, 9, 7, 4], censored=[4, 5, 8, 6], n=80)
COHORT = sk.life_table(breaks=[0, 1, 2, 3], survivors=[1000, 900, 700, 400])
TIMES = [4.1, 7.8, 10, 10, 12.3, 17.2, 9.7, 10, 11.1, 13.1, 19.7, 24.1]
TEST = sk.log_rank(TIMES, [1, 0, 1, 1, 0, 1, 1, 1, 0, 0, 1, 0], list("aaaaaabbbbbb"))  # chi-square 1.6205, z 1.2730
STEEP = sk.kaplan_meier_from_counts(range(1, 8), deaths=[2, 1, 2, 2, 1, 2, 2], censored=[0] * 7)
TRIAL = sk.log_rank(*(sk.datasets.leukaemia_trial()[name] for name in ("weeks", "relapsed", "arm")))
# The trial's 6-MP arm, with plain limits worked from S and its standard error.
ARM = sk.kaplan_meier_from_counts([6, 7, 10, 13], [3, 1, 1, 1], at_risk=[21, 17, 15, 12])
PLAIN_LOWER, LOG_LOG_LOWER = ["0.707", "0.636", "0.564", "0.481"], ["0.620", "0.563", "0.503", "0.432"]


def words(result, table):
    return {name: " ".join(column) for name, column in sk.check_table(result, table).words.items()}


def test_rounding_up_to_a_power_of_ten_is_no_answer():
    assert sk.practice("period-survivors", 27).check([1000, 1000, 841, 479]).wrong == (False, True, False, False)
    town = sk.period_life_table([0, 10], deaths=[5, 50], population=[1000, 500])  # 95,122 reach 10
    assert not sk.check(town, "survivors", 100000, row=2).correct
    assert sk.check(town, "survivors", 95000, row=2).correct
    tenth = sk.life_table(breaks=[0, 1, 2], deaths=[96, 136], n=1000)  # q is 0.096 and 0.150
    assert sk.check(tenth, "q", "0.10", row=1).correct


@pytest.mark.parametrize("rows", [30, 100, 500, 501, 5000])
def test_the_allowance_does_not_grow_with_the_rows(rows):
    curve = sk.kaplan_meier(range(1, rows + 1), [1] * rows)
    truth = 1 - (rows // 2) / rows
    passed = [sk.check(curve, "survival", f"{truth * by:.3f}", at=rows // 2).correct for by in (0.98, 1, 1.02, 1.08)]
    assert passed == [False, True, False, False]


def test_a_convention_counts_only_in_its_own_step():
    assert sk.check(STEEP, "se", "0.1203", at=4.5).convention == "peto_se"  # 5/12 x sqrt(7/12 / 7)
    assert not sk.check(STEEP, "lower", "0.189", at=4.5).correct
    passed = [value for value in np.arange(130, 216, 2) / 1000 if sk.check(STEEP, "lower", f"{value:.3f}", at=4.5)]
    near = (0.1525, 0.1377, 0.1320, 0.2133)  # log-log, plain, plain with 2 for 1.96, and log
    assert all(min(abs(value - limit) for limit in near) < 0.005 for value in passed) and len(passed) <= 8


def test_a_convention_that_was_shown_is_followed():
    verdict = sk.check_table(
        STEEP, {"se": ["", "", "", "0.1203", "", "", ""], "lower": ["", "", "", "0.189", "", "", ""]}
    )
    assert verdict.correct and verdict.convention == "peto_se"


def test_a_sheet_is_worked_by_one_method():
    assert sk.check(ARM, "lower", PLAIN_LOWER).correct and sk.check(ARM, "lower", LOG_LOG_LOWER).correct
    for mixed in PLAIN_LOWER[:3] + LOG_LOG_LOWER[3:], LOG_LOG_LOWER[:3] + PLAIN_LOWER[3:]:
        verdict = sk.check(ARM, "lower", mixed)
        assert verdict.wrong == (False, False, False, True) and "method" in verdict.message and not verdict.mistakes


def test_a_students_z_is_the_statistic():
    assert sk.check(TEST, "z", "1.273").correct and not sk.check(TEST, "z", "1.96").correct


def test_a_value_near_another_books_is_not_right_by_luck():
    assert not sk.check(TEST, "statistic", "1.275").correct
    assert sk.check(TEST, "statistic", "1.264").convention == "pearson_statistic"


def test_two_headings_for_one_column_are_each_judged():
    right = TEST.table["expected_a"].tolist()
    for table in {"expected": [9] * 5, "expected_a": right}, {"expected_a": right, "expected": [9] * 5}:
        assert words(TEST, table) == {"expected": "wrong " * 4 + "wrong", "expected_a": "right " * 4 + "right"}


@pytest.mark.parametrize(
    ("censored", "convention"), [([1, 1, 0], None), ([0, 0, 0], None), ([0, 1, 1], "censored_since_last_death")]
)
def test_the_censored_in_a_table_of_deaths_alone(censored, convention):
    verdict = sk.check_table(KM, {"at_risk": [5, 3, 1], "deaths": [1, 1, 1], "censored": censored})
    assert (verdict.correct, verdict.convention) == (True, convention)


def test_a_slip_in_the_censored_until_the_next_death_is_followed():
    judged = words(KM, {"at_risk": [5, 2, 0], "censored": [2, 1, 0]})
    assert judged == {"at_risk": "right follows follows", "censored": "wrong right right"}


def test_a_closing_value_is_judged_as_the_end_of_the_last_row():
    assert sk.check(LT, "survival_start", [1, 0.846, 0.722, 0.612, 0.536]).correct
    assert sk.check(LT, "survival_start", [1, 0.846, 0.722, 0.612, 0.436]).wrong == (False,) * 4 + (True,)
    assert sk.check_table(COHORT, {"survivors": [1000, 900, 700, 400]}).correct


def test_a_cohorts_q_follows_from_its_survivors():
    table = {"survivors": [1000, 900, 700], "deaths": [150, 250, 300], "q": ["0.150", "0.278", "0.429"]}
    assert words(COHORT, table)["q"] == "follows follows right"


def test_q_may_be_worked_from_survival():
    cohort = sk.life_table(breaks=range(4), survivors=[843, 722, 527, 316])
    survival = {"survival_start": ["1.000", "0.857", "0.625"]}
    assert sk.check_table(cohort, survival | {"q": ["0.143", "0.271", "0.400"]}).correct
    assert words(cohort, survival | {"q": ["0.143", "0.273", "0.400"]})["q"] == "right wrong right"


def test_two_wrong_cells_do_not_each_follow_from_the_other():
    assert "wrong" in str(words(LT, {"q": ["0.300", "", "", ""], "survival_end": ["0.700", "", "", ""]}))


def test_a_p_value_stays_right_beside_a_wrong_ratio():
    judged = words(TRIAL, {"statistic": 15.23, "p_value": 0.0000952, "hazard_ratio": 0.77})
    assert judged == {"statistic": "right", "p_value": "right", "hazard_ratio": "wrong"}


def test_a_mistake_in_a_cells_own_step_is_named_when_it_is_made_once():
    assert sk.check_table(LT, {"effective_at_risk": [78, 61.5, 42, 32]}).mistakes == ("all_censored_removed",)


def test_a_mistake_in_an_earlier_step_must_fit_the_other_cells():
    assert sk.check(LT, "q", ["12/76", "9/59", "7/42", "4/29"]).mistakes == ("all_censored_removed",)
    assert sk.check(LT, "q", ["12/78", "9/61.5", "7/42", "4/32"]).mistakes == ()


def test_an_unknown_mistake_down_a_column_gets_no_name():
    table = sk.life_table(breaks=[0, 1, 3, 8, 10], deaths=[12, 9, 7, 4], censored=[4, 5, 8, 6], n=80)
    q, one_too_long = np.array([12 / 78, 9 / 61.5, 7 / 46, 4 / 32]), np.array([2, 3, 6, 3])
    assert sk.check(table, "hazard", (q / (one_too_long * (1 - q / 2))).round(4)).mistakes == ()


def test_a_negative_chi_square():
    assert sk.check(TRIAL, "statistic", "-10.25^2/6.257").mistakes == ("negative_square",)
    assert sk.check(TRIAL, "statistic", "-4.10").mistakes == ("gap_not_squared",)
    assert "never negative" in sk.check(TRIAL, "statistic", "-7.77").message


def test_hints_and_working_follow_the_learners_method():
    sheet = ARM.worksheet("lower")
    assert "0.4316" in str(sheet.working_for(Box(0, 3)))
    sheet.enter(Box(0, 0), "\n".join(PLAIN_LOWER[:3]))
    assert "0.4808" in str(sheet.working_for(Box(0, 3))) and "plain limits" in str(sheet.hints_for(Box(0, 3))[0])


def test_a_limit_is_said_to_be_outside_only_where_it_is():
    sixths = sk.kaplan_meier([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0])
    verdict = sk.check_table(sixths, {"lower": ["0.535", "0.289", "0.100", "-0.044", "-0.132"]})
    outside = [line for line in verdict.message.split("\n") if "outside" in line]
    assert verdict.correct and len(outside) == 1 and "row 4" in outside[0]


def test_a_setting_is_no_column():
    verdict = sk.check_table(sk.rate(deaths=14, person_time=2350), {"alpha": "5", "lower": "0.01"})
    assert verdict.skipped == ("alpha",) and verdict.words == {"lower": ["wrong"]}


def test_work_on_a_radix():
    few = sk.life_table(breaks=range(1, 7), deaths=[5, 4, 3, 2, 1])
    table = {"survivors": [1000, 667, 400, 200, 67], "person_years": [833.5, 533.5, 300, 133.5, 33.5]}
    assert sk.check_table(few, table).correct
    assert sk.check_table(few, {name: np.divide(column, 1000).round(4) for name, column in table.items()}).correct
    table = {
        "survivors": [1000, 667, 400, 199, 66],
        "person_years": ["833.5", "533.5", "299.5", "132.5", "33.00"],
        "life_expectancy": ["1.83", "1.48", "1.16", "0.84", "0.50"],
    }
    assert sk.check_table(few, table).words["life_expectancy"][1] == "wrong"


def test_a_worksheet_takes_the_censored_until_the_next_death():
    sheet = KM.worksheet("censored")
    sheet.enter(sheet.boxes[0], "1\n1\n0")
    assert [sheet.word(box) for box in sheet.boxes] == ["right"] * 3


def test_the_middle_of_a_last_flat_stretch_is_not_said_to_be_sas():
    curve = sk.kaplan_meier([54, 75, 77, 84, 87, 92, 103, 105, 112, 118], [1] * 5 + [0] * 5)
    verdict = sk.check(curve, "median", 102.5)
    assert verdict.convention == "median_midpoint_rule" and "Only R gives this" in verdict.message
    assert "R and SAS" in sk.check(sk.kaplan_meier([1, 2, 3, 4], [1] * 4), "median", 2.5).message


def test_thousands_may_have_spaces_in_a_box():
    sheet = sk.period_life_table([0, 1], deaths=[5, 50], population=[1000, 500]).worksheet("survivors")
    sheet.enter(Box(0, 1), "99 501")
    assert sheet.word(Box(0, 1)) == "right"


def test_a_short_cell_that_is_just_what_the_right_step_gives_is_not_blamed():
    """By hand, 0.575 x 4/5 = 0.46, and 0.46 x 2/4 = 0.23. The first and last numbers at risk are miscounted."""
    curve = sk.kaplan_meier("1, 2+, 2, 2, 3+, 4+, 5+, 5, 8, 9, 10+, 10, 10, 14")
    table = {"at_risk": [15, 13, 8, 6, 5, 4, 2], "survival": [0.933, 0.79, 0.691, 0.575, 0.46, 0.23, 0.115]}
    assert set(sk.check_table(curve, table).cells["survival"].dropna()) <= {"right", "follows"}


def test_life_expectancy_follows_from_a_large_slip_in_the_survivors():
    """The third should be 666.7. By hand, the years lived are 9500, 6500 and 400 / 0.1, so e is 20000 / 1000,
    10500 / 900 and 4000 / 400.
    """
    table = sk.period_life_table([0, 10, 20], deaths=[10, 20, 10], population=[950, 671.4286, 100], radix=1000)
    cells = sk.check_table(table, {"survivors": [1000, 900, 400], "life_expectancy": [20, 11.67, 10]}).cells
    assert cells["survivors"].tolist() == ["right", "right", "wrong"]
    assert cells["life_expectancy"].tolist() == ["follows", "follows", "right"]
