"""Questions on the log-rank test's relatives, and on how far apart two groups are."""

from ...results.difference import Difference
from ...results.log_rank import LogRank
from ..small_data import Data
from . import own_figures
from .entry import Entry
from .limits import Limit, of_difference, of_test

NO_COLUMNS = ["z"]  # a worksheet shows no single number, and the groups' own values would leave nothing to do
TOTALS = ["expected", "total_observed", "total_expected", "other_observed", "other_expected"]
WEIGHING = ["expected", "variance", "weight", "weighted_gap", "weighted_variance", "total_weighted_gap",
            "total_weighted_variance"]  # fmt: skip


def _wilcoxon(data: Data) -> LogRank:
    return data.weighted("wilcoxon")


def _difference(data: Data) -> Difference:
    return data.curves.difference_at(data.at or 0)


COMPARISONS = {
    "p-value": Entry(
        "The p-value",
        "groups",
        "p_value",
        "Give the p-value of the log-rank test, from a table or a spreadsheet's CHISQ.DIST.RT.",
        [
            "Work out chi-square first. With two groups it has one degree of freedom.",
            "You want the area beyond it. In a normal table, look up its square root, and take both tails.",
        ],
        ["one_tail", "wrong_tail", "too_many_degrees"],
        before=["expected", "variance", "total_observed", "total_expected", "total_variance", "statistic"],
    ),
    "short-cut": Entry(
        "The short-cut chi-square",
        "groups",
        "pearson_statistic",
        "Give the short-cut form of the log-rank statistic: the sum over both groups of (O - E) squared over E.",
        [
            "You need each group's observed and expected deaths, but no variance.",
            "The expected deaths add up to the observed ones, which gives the second group's E.",
        ],
        ["one_group_only", "divided_by_observed", "variance_for_short_cut"],
        before=TOTALS,
    ),
    "hazard-ratio": Entry(
        "The hazard ratio",
        "groups",
        "hazard_ratio",
        "Estimate the hazard ratio of {group} against the other, from their O/E.",
        [
            "O/E says how a group fared against its fair share of the deaths.",
            "Work it out for each group, then divide the first by the second.",
        ],
        ["ratio_upside_down", "one_ratio_only"],
        before=TOTALS,
        names_a_group=True,
    ),
    "hazard-ratio-limit": Entry(
        "A limit for the hazard ratio",
        "groups",
        "hazard_ratio_upper",
        "Give the {side} {level} limit for the O/E hazard ratio of {group} against the other. The "
        "variance of its logarithm is 1/E + 1/E', and z = {z}.",
        [
            "The standard error belongs to ln HR, so work on that scale.",
            "Go {z} standard errors from ln HR to its {side} limit, then turn back with exp.",
        ],
        ["limits_not_on_log_scale", "left_as_logarithm", "z_forgotten"],
        before=[*TOTALS, "hazard_ratio", "se_log_hazard_ratio"],
        names_a_group=True,
        limit=Limit("upper", of_test, "hazard_ratio_"),
    ),
    "wilcoxon-gap": Entry(
        "The weighted gap",
        "groups",
        "total_weighted_gap",
        "Give U for {group}: its observed less its expected deaths at each time, weighted by "
        "the number at risk in both groups together, and added up.",
        [
            "The expected deaths are those of the log-rank test.",
            "In each row, take expected from observed and keep the sign. Then multiply by the weight.",
        ],
        ["weights_forgotten", "gap_reversed", "weight_from_one_group"],
        of=_wilcoxon,
        before=["expected", "weight", "weighted_gap"],
        names_a_group=True,
    ),
    "wilcoxon": Entry(
        "The Wilcoxon statistic",
        "groups",
        "statistic",
        "Give the Wilcoxon (Gehan-Breslow) chi-square, which weights each time of death by the number at risk in "
        "both groups together.",
        [
            "Start from the log-rank test's expected deaths and variances.",
            "Multiply each gap by its weight, and each variance by its weight squared. Then go on as usual.",
        ],
        ["weights_forgotten", "weight_not_squared", "gap_not_squared"],
        of=_wilcoxon,
        before=WEIGHING,
    ),
    "tarone-ware": Entry(
        "The Tarone-Ware statistic",
        "groups",
        "statistic",
        "Give the Tarone-Ware chi-square, which weights each time of death by the square root of the number at risk "
        "in both groups together.",
        [
            "Start from the log-rank test's expected deaths and variances.",
            "Multiply each gap by its weight, and each variance by its weight squared. Then go on as usual.",
        ],
        ["weights_forgotten", "weight_root_forgotten", "weight_not_squared"],
        of=lambda data: data.weighted("tarone-ware"),
        before=WEIGHING,
    ),
    "stratified": Entry(
        "A stratified test",
        "groups",
        "statistic",
        "Give the log-rank chi-square for the arms, stratified by hospital.",
        [
            "Count those at risk within each hospital, as if it were a trial of its own.",
            "Add O, E and V over both hospitals before you square anything.",
        ],
        ["strata_tested_apart", "gap_not_squared"],
        of=own_figures.two_hospitals,
        before=["expected", "variance", "total_observed", "total_expected", "total_variance"],
        facts=own_figures.two_hospitals_in_words,
        stands_alone=True,
    ),
    "three-groups": Entry(
        "Three groups",
        "groups",
        "pearson_statistic",
        "Give the short-cut chi-square: the sum over the groups of (O - E) squared over E.",
        ["Each group adds a term of its own.", "Square the gap before you divide, and divide by the expected deaths."],
        ["divided_by_observed", "terms_not_squared"],
        of=own_figures.three_doses,
        before=["pearson_term"],
        facts=own_figures.three_doses_in_words,
        stands_alone=True,
    ),
    "trend": Entry(
        "The test for trend",
        "groups",
        "statistic",
        "Give the chi-square for trend.",
        [
            "Multiply each group's gap, O - E, by its score, and add. Keep the signs.",
            "Square that total, and divide by its variance.",
        ],
        ["gap_over_variance", "gap_not_squared", "observed_scored"],
        of=own_figures.three_doses,
        before=["gap", "scored_gap", "trend"],
        show=["observed", "expected", "score"],
        facts=own_figures.trend_in_words,
        stands_alone=True,
    ),
    "difference": Entry(
        "The difference in survival",
        "groups",
        "difference",
        "Give the Kaplan-Meier survival at time {at} in {group}, less that in the other.",
        ["Work out each group's curve by itself, down to that time.", "Subtract, and keep the sign."],
        ["difference_reversed", "ratio_for_difference"],
        of=_difference,
        rests_on=["km-survival"],
        show=NO_COLUMNS,
        names_a_time=True,
        names_a_group=True,
    ),
    "difference-limit": Entry(
        "A limit for the difference",
        "groups",
        "lower",
        "Give the {side} {level} limit, with z = {z}, for the survival at time {at} in {group} less that in the "
        "other. Use Greenwood's standard errors.",
        [
            "The groups are different people, so their variances add.",
            "The limits are {z} standard errors either side of the difference, and may be negative.",
        ],
        ["standard_errors_added", "variance_for_se", "z_forgotten"],
        of=_difference,
        rests_on=["km-survival", "km-standard-error"],
        before=["difference", "se"],
        names_a_time=True,
        names_a_group=True,
        limit=Limit("lower", of_difference),
    ),
    "mean-difference": Entry(
        "The difference in restricted mean",
        "groups",
        "difference",
        "Give the mean lifetime restricted to time {at} in {group}, less that in the other.",
        ["Each mean is the area under that group's own curve, up to the same time.", "Subtract, and keep the sign."],
        ["difference_reversed", "ratio_for_difference"],
        of=lambda data: data.curves.restricted_mean(data.at or 0),
        rests_on=["km-survival", "restricted-mean"],
        show=NO_COLUMNS,
        names_a_time=True,
        names_a_group=True,
    ),
}
