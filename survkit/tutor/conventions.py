"""Other books' and programs' ways. They are found as mistakes are, and told as what they are: whose, and how to get it.

Most are right unless the question names the method. One that answers to another column is never right for this one.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..estimate import across_groups, life_table, log_rank, product, rate, reading, weighted_tests
from ..estimate.arrays import first_row_at_or_below, in_row, previous, running_product, running_sum
from ..estimate.period_life_table import is_open
from ..estimate.steps import Array, Compute, Step
from .mistakes.wrong_steps import CURVE, Mistake


def convention(
    name: str, message: str, beside: Step | None = None, accepted: Any = "unless named", **steps: Compute
) -> Mistake:
    return Mistake(name, message, steps, beside, convention=accepted)


def _two(z: float) -> float:
    return 2.0 if abs(z - 1.96) < 0.01 else z


def _plain_limits(rounded: Callable[[float], float]) -> Iterator[Mistake]:
    yield convention(
        "plain_limits",
        "These are plain limits, S minus or plus z standard errors, as in most first courses. For them, make the "
        'table with `conf="plain"`.',
        lower=lambda survival, z, se: np.maximum(0, survival - rounded(z) * se),
        upper=lambda survival, z, se: np.minimum(1, survival + rounded(z) * se),
    )
    yield convention(
        "limit_not_cut_off",
        "These are plain limits left outside 0 to 1, as some books leave them. Survival is a probability, so with "
        '`conf="plain"` survkit stops them at 0 and 1.',
        lower=lambda survival, z, se: survival - rounded(z) * se,
        upper=lambda survival, z, se: survival + rounded(z) * se,
    )


def _other_limits() -> Iterator[Mistake]:
    yield from _plain_limits(float)
    yield convention(
        "log_limits",
        'These limits are set on the scale of ln S, as R\'s survfit sets them. For them, use `conf="log"`.',
        lower=lambda survival, z, se: survival * np.exp(-z * se / survival),
        upper=lambda survival, z, se: np.minimum(1, survival * np.exp(z * se / survival)),
    )
    yield convention(
        "log_log_limits",
        'These limits are set on the scale of ln(-ln S), as in SAS and Stata. For them, use `conf="log-log"`.',
        lower=lambda survival, z, se: survival ** np.exp(-z * se / (survival * np.log(survival))),
        upper=lambda survival, z, se: survival ** np.exp(z * se / (survival * np.log(survival))),
    )


def _for_a_quantile(limits: Mistake) -> Mistake:
    """A quantile's limits are where those of survival fall to its level, so they differ in the same ways."""

    def row(end: str) -> Compute:
        return lambda survival, z, se, target: first_row_at_or_below(limits.wrong[end](survival, z, se), target)

    return convention(limits.name, limits.message, lower_row=row("lower"), upper_row=row("upper"))


def _survival_before(deaths: Array, at_risk: Array) -> Array:
    return previous(running_product(1 - deaths / at_risk), 1)


def _one_at_a_time(deaths: float, at_risk: float) -> float:
    return (1 / (at_risk - np.arange(deaths))).sum() if 0 <= deaths <= 10_000 else np.nan  # nobody adds more terms


def _other_tests() -> Iterator[Mistake]:
    short_cut = (
        "This is the sum of (O - E) squared over E, which many books teach, and which is `pearson_statistic` here. "
        "It is never larger than `statistic`, which divides by the variance V."
    )
    yield convention(
        "pearson_statistic", short_cut, log_rank.statistic, statistic=lambda pearson_statistic: pearson_statistic
    )
    # With three groups or more. Only an unweighted test has this `gap`, and the test for trend has no `term`.
    yield convention(
        "pearson_statistic", short_cut, across_groups.gap, statistic=lambda pearson_statistic, term: pearson_statistic
    )
    yield convention(
        "variance_for_short_cut",
        "This is the log-rank chi-square, which divides by the variance V, and is `statistic` here. The short cut "
        "divides each group's squared gap by its E.",
        log_rank.statistic,
        "never",
        pearson_statistic=lambda statistic: statistic,
    )
    yield convention(
        "continuity_correction",
        "A half has been taken off the gap between O and E before squaring, as Mantel did and some books do. R and "
        "survkit make no such correction.",
        log_rank.statistic,
        statistic=lambda total_observed, total_expected, total_variance: (
            np.maximum(0, abs(total_observed - total_expected) - 0.5) ** 2 / total_variance
        ),
    )
    yield convention(
        "trend_variance_from_expected",
        "The trend's variance has been worked from the scores and the expected deaths alone, as many books do by "
        "hand. survkit uses the covariances, which gives a chi-square a little larger.",
        across_groups.gap,
        trend_variance=lambda score, expected: score**2 @ expected - (score @ expected) ** 2 / expected.sum(),
    )
    as_in_r = (
        "The weights are survival just before each time, as in R's `survdiff(rho=1)`, whose manual calls it both "
        "Peto's test and Wilcoxon's. For it, use `test=\"fleming-harrington\", rho=1`."
    )
    yield convention("weights_as_in_r", as_in_r, weighted_tests.wilcoxon_weight, weight=_survival_before)
    yield convention("weights_as_in_r", as_in_r, weighted_tests.peto_weight, weight=_survival_before)
    yield convention(
        "peto_weights",
        "The weights are Peto's estimate of survival, which some books also call the Wilcoxon test. For it, use "
        '`test="peto"`.',
        weighted_tests.wilcoxon_weight,
        weight=lambda deaths, at_risk: running_product(1 - deaths / (at_risk + 1)),
    )


def _other_hazard_ratios() -> Iterator[Mistake]:
    ours = "survkit's `hazard_ratio` is one group's O/E over the other's."
    yield convention(
        "one_step_hazard_ratio",
        f"This is from exp((O - E)/V), Peto's estimate, which Prism calls the Mantel-Haenszel hazard ratio. {ours}",
        hazard_ratio=lambda total_observed, total_expected, total_variance: np.exp(
            (total_observed - total_expected) / total_variance
        ),
        log_hazard_ratio=lambda total_observed, total_expected, total_variance: (
            (total_observed - total_expected) / total_variance
        ),
        se_log_hazard_ratio=lambda total_variance: 1 / np.sqrt(total_variance),
    )
    yield convention(
        "mantel_haenszel_hazard_ratio",
        f"This is Mantel and Haenszel's rate ratio, with each time of death as a stratum. {ours}",
        hazard_ratio=lambda observed, deaths, group_at_risk, at_risk: (
            (observed * (1 - group_at_risk / at_risk)).sum() / ((deaths - observed) * group_at_risk / at_risk).sum()
        ),
    )
    yield convention(
        "se_from_observed",
        "The standard error of ln HR has been worked from the observed deaths, as for a ratio of two rates. survkit "
        "uses the expected deaths.",
        se_log_hazard_ratio=lambda total_observed, other_observed: np.sqrt(1 / total_observed + 1 / other_observed),
    )


def _rate_for(units: int) -> Mistake:
    return convention(
        f"rate_per_{units}",
        f"This is for {units:,} units of person-time, as rates are often quoted. survkit's is for one unit.",
        rate.rate,
        rate=lambda rate: units * rate,
        se_rate=lambda se_rate: units * se_rate,
        lower=lambda lower: units * lower,
        upper=lambda upper: units * upper,
    )


def _radix(born: int) -> Mistake:
    return convention(
        f"radix_{born}",
        f"Your cohort starts from {born:,}, and this table's from another number. Life expectancy is the same either "
        f"way. To check yours, make the table with `radix={born}`.",
        accepted="never",
        radix=lambda: np.float64(born),
    )


def _rate_limits(units: int) -> Iterator[Mistake]:
    exact = "survkit's are the exact Poisson limits, which differ most when deaths are few."
    if units > 1:
        exact += f" Yours are also for {units:,} units of person-time, and ours for one."
    normal = f"These limits are the rate minus or plus z standard errors, as in many first courses. {exact}"
    yield convention(
        "normal_rate_limits",
        normal,
        lower=lambda rate, z, se_rate: units * (rate - z * se_rate),
        upper=lambda rate, z, se_rate: units * (rate + z * se_rate),
    )
    if units == 1:  # a rate that is written in other units takes its unwritten standard error with it
        yield convention(
            "normal_rate_limits",
            normal,
            rate.rate,
            lower=lambda rate, z, deaths: rate * (1 - z / np.sqrt(deaths)),
            upper=lambda rate, z, deaths: rate * (1 + z / np.sqrt(deaths)),
        )
    yield convention(
        "log_rate_limits",
        f"These limits are set on the scale of the rate's logarithm, as in many books on epidemiology. {exact}",
        rate.rate,
        lower=lambda rate, z, deaths: units * rate * np.exp(-z / np.sqrt(deaths)),
        upper=lambda rate, z, deaths: units * rate * np.exp(z / np.sqrt(deaths)),
    )


def _other_rates() -> Iterator[Mistake]:
    yield from _rate_limits(1)
    for units in (100, 1000, 10_000, 100_000):
        yield _rate_for(units)
        yield from _rate_limits(units)


CONVENTIONS = [
    convention("two_for_z", "You took 2 for 1.96, as many books do.", accepted="always", z=_two),
    *_other_limits(),
    *(replace(way, beside=product.log_log_stretch) for way in _plain_limits(_two)),
    # Two scales often give the same time. R's is then the likelier, so it is told.
    *map(_for_a_quantile, sorted(_other_limits(), key=lambda way: way.name != "log_limits")),
    convention(
        "zero_se_at_zero",
        "Where survival is 0, SAS prints a standard error of 0. Greenwood's formula divides by zero there, so R and "
        "survkit leave it undefined.",
        product.variance,
        "always",
        variance=lambda variance, survival: np.where(survival == 0, 0.0, variance),
    ),
    convention(
        "peto_se",
        "This is Peto's formula, with the variance S^2 (1 - S) / r, which some books prefer in the tail. survkit's "
        "`se` is Greenwood's.",
        CURVE,
        variance=lambda survival, at_risk: survival**2 * (1 - survival) / at_risk,
    ),
    convention(
        "median_midpoint_rule",
        "This is the middle of the stretch where survival is exactly 0.5, as R and SAS give it. survkit's median is "
        'the first time at which survival is 0.5 or less; for theirs, use `.quantile(0.5, rule="midpoint")`.',
        CURVE,
        median=lambda time, survival: np.float64(reading.time_to_fall(time, survival, 0.5, "midpoint")),
    ),
    convention(
        "quantile_midpoint_rule",
        "This is the middle of the stretch where survival is exactly {target}, as R and SAS give it. survkit takes "
        'the first time at which it is that low; for theirs, use `.quantile({share}, rule="midpoint")`.',
        quantile=lambda time, survival, target: np.float64(reading.time_to_fall(time, survival, target, "midpoint")),
    ),
    convention(
        "log_survival_for_hazard",
        "This is -ln S, which SPSS and some books call the cumulative hazard. Here H is Nelson-Aalen's, which adds up "
        "the chances of dying. (In code, yours is `minus_log_survival`.)",
        cumulative_hazard=lambda survival: -np.log(survival),
    ),
    convention(
        "ties_one_at_a_time",
        "Tied deaths have been taken one at a time, each from those then left, as by lifelines and in Fleming and "
        "Harrington's estimate. survkit adds d/r for them all at once.",
        cumulative_hazard=lambda deaths, at_risk: running_sum(np.vectorize(_one_at_a_time, [float])(deaths, at_risk)),
    ),
    convention(
        "binomial_hazard_variance",
        "Each row has added d(r - d)/r^3 to the variance of H, as in some books. survkit adds d/r^2, as R does.",
        se_cumulative_hazard=lambda q, at_risk: np.sqrt(running_sum(q * (1 - q) / at_risk)),
    ),
    convention(
        "hazard_for_log_survival",
        "This is the Nelson-Aalen sum of the chances of dying, which is the column `cumulative_hazard`. It is close "
        "to -ln S, but always a little smaller.",
        accepted="never",
        minus_log_survival=lambda cumulative_hazard: cumulative_hazard,
    ),
    convention(
        "steady_hazard_between_breaks",
        "This takes the hazard to be steady within the interval, as actuaries often do. survkit spreads the deaths "
        "evenly, which gives a straight line.",
        reading=lambda survival_start, p, part_gone, row_at: in_row(survival_start * p**part_gone, row_at),
    ),
    convention(
        "steady_hazard_q",
        "This is q = 1 - exp(-bm), which some books use. It takes the rate to be steady within the age group, where "
        "survkit says how long those who die live, in the column `a`.",
        q=lambda width, rate: np.where(is_open(width), 1, 1 - np.exp(-width * rate)),
    ),
    *_other_tests(),
    *_other_hazard_ratios(),
    *_other_rates(),
    *map(_radix, (1, 1000, 10_000, 100_000)),
    convention(
        "start_for_end",
        "This is survival at the start of the interval, as SAS and R's lifetab print it, and it is the column "
        "`survival_start` here. For the end of the interval, multiply by p_{j} as well.",
        life_table.at_risk,
        "never",
        survival=lambda survival: previous(survival, 1),
    ),
    convention(
        "hazard_for_nelson_aalen",
        "This is H, which most books mean by the Nelson-Aalen estimate. It is the column `cumulative_hazard` here; "
        "`nelson_aalen` is the survival worked back from it, exp(-H).",
        accepted="never",
        nelson_aalen=lambda cumulative_hazard: cumulative_hazard,
    ),
]
