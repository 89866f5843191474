"""The ways in which people really work a step, besides straight from its formula."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..estimate import (
    difference,
    expectancy,
    interval_rules,
    kaplan_meier,
    life_table,
    log_rank,
    period_life_table,
    product,
    rate,
    tails,
    weighted_tests,
)
from ..estimate.arrays import finite, previous, running_sum
from ..estimate.steps import Array, Compute, Sheet, Step, inputs_of


def carry_product(learner_above: Any, exact_above: Any, exact_here: Any) -> Any:
    """A running product, carried on from the learner's own cell above."""
    return np.where(exact_above == 0, exact_here, learner_above * exact_here / exact_above)


def carry_sum(learner_above: Any, exact_above: Any, exact_here: Any) -> Any:
    """A running sum or count, carried on from the learner's own cell above."""
    return learner_above + exact_here - exact_above


class Running(NamedTuple):
    """How a column is worked from its own last cell."""

    carry: Callable[[Any, Any, Any], Any]
    is_upwards: bool = False


RUNNING = {
    product.survival.compute: Running(carry_product),
    life_table.survival_start.compute: Running(carry_product),
    expectancy.survivors.compute: Running(carry_product),
    period_life_table.survivors.compute: Running(carry_product),
    period_life_table.survivors_end.compute: Running(carry_product),
    weighted_tests.pooled_survival.compute: Running(carry_product),
    product.greenwood_sum.compute: Running(carry_sum),
    kaplan_meier.cumulative_hazard.compute: Running(carry_sum),
    expectancy.person_years_onward.compute: Running(carry_sum, is_upwards=True),
}


def running(step: Step) -> Running | None:
    """How a step runs from row to row, if it does. People count down the numbers at risk, even where we do not."""
    if step.name in ("at_risk", "group_at_risk"):
        return Running(carry_sum)
    return RUNNING.get(step.compute)


# Steps that are long enough for a learner to jot a part down. `jot` rounds that part, as a blank cell would be.
JOTTED: dict[Any, Compute] = {
    product.plain_lower.compute: lambda jot, survival, z, se: np.maximum(0, survival - jot(z * se)),
    product.plain_upper.compute: lambda jot, survival, z, se: np.minimum(1, survival + jot(z * se)),
    product.log_log_stretch.compute: lambda jot, z, se, survival, log_survival: np.exp(
        z * jot(se / survival / -log_survival)
    ),
    interval_rules.joint_risk_q.compute: lambda jot, at_risk, deaths, censored: (
        1 - jot((1 - (deaths + censored) / at_risk) ** (deaths / (deaths + censored)))
    ),
    kaplan_meier.se_cumulative_hazard.compute: lambda jot, q, at_risk: np.sqrt(running_sum(jot(q / at_risk))),
    log_rank.expected.compute: lambda jot, deaths, group_at_risk, at_risk: deaths * jot(group_at_risk / at_risk),
    log_rank.hazard_ratio.compute: lambda jot, total_observed, total_expected, other_observed, other_expected: (
        jot(total_observed / total_expected) / -jot(-other_observed / other_expected)  # one up, the other down
    ),
    log_rank.hazard_ratio_lower.compute: lambda jot, hazard_ratio, log_margin: hazard_ratio / jot(np.exp(log_margin)),
    log_rank.hazard_ratio_upper.compute: lambda jot, hazard_ratio, log_margin: hazard_ratio * jot(np.exp(log_margin)),
    rate.log_lower.compute: lambda jot, rate, z, deaths: rate / jot(np.exp(z / np.sqrt(deaths))),
    rate.log_upper.compute: lambda jot, rate, z, deaths: rate * jot(np.exp(z / np.sqrt(deaths))),
    difference.se.compute: lambda jot, se_first, se_second: np.sqrt(jot(se_first**2) + jot(se_second**2)),
    difference.lower.compute: lambda jot, difference, z, se: difference - jot(z * se),
    difference.upper.compute: lambda jot, difference, z, se: difference + jot(z * se),
}


def _next(column: Array, last: Any) -> Array:
    """Each row's value from the row below, with `last` in the last row."""
    return np.append(column[1:], last)


# A fall in survival, taken between two rounded values: its decimals, and how far out its last one is.
FALLS = [(15, 0), *((places, out) for places in (3, 4) for out in (-1, 0, 1))]


def _density_from_a_fall(places: int, out: int) -> Compute:
    return lambda survival_start, survival_end, width: (
        ((survival_start - survival_end).round(places) + out * 10.0**-places) / width
    )


def _jump_from_a_fall(places: int, out: int) -> Compute:
    return lambda survival: (previous(survival, 1) - survival).round(places) + out * 10.0**-places


def _years_from_survivors(width: Array, survivors: Array, a: Array) -> Array:
    """The years lived in each interval of a period table, from the survivors at its two ends."""
    return np.append((width - a)[:-1] * survivors[1:], 0) + a * survivors


def _p_value_from_a_table(statistic: float, df: float) -> Any:
    return tails.from_normal_table(statistic**0.5) if df == 1 else np.nan


# Routes that books teach besides a step's own. They give the same value, but carry rounding and slips differently.
# One may read a column that we work out later, as some books have survival first and q from it.
OTHER_ROUTES: dict[Any, list[Compute]] = {
    life_table.q.compute: [
        lambda survival_start, survival_end: 1 - _next(survival_start, survival_end[-1]) / survival_start,
        lambda survival_end: 1 - survival_end / previous(survival_end, 1),
        lambda survivors, survivors_end: 1 - _next(survivors, survivors_end[-1]) / survivors,
    ],
    life_table.density.compute: [_density_from_a_fall(*way) for way in FALLS],
    kaplan_meier.jump_size.compute: [_jump_from_a_fall(*way) for way in FALLS],
    log_rank.variance.compute: [
        lambda expected, deaths, at_risk: expected * (1 - expected / deaths) * (at_risk - deaths) / (at_risk - 1)
    ],
    log_rank.total_observed_minus_expected.compute: [
        lambda total_observed, total_expected: total_observed - total_expected
    ],
    log_rank.z_statistic.compute: [
        lambda total_observed_minus_expected, total_variance: total_observed_minus_expected / np.sqrt(total_variance)
    ],
    log_rank.statistic.compute: [
        lambda z_statistic: z_statistic**2,
        lambda total_observed_minus_expected, total_variance: total_observed_minus_expected**2 / total_variance,
    ],
    weighted_tests.weighted_statistic.compute: [lambda z_statistic: z_statistic**2],
    tails.p_value.compute: [_p_value_from_a_table],
    difference.p_value.compute: [lambda z_value: tails.from_normal_table(z_value)],
    expectancy.person_years.compute: [
        lambda width, survivors, survivors_end: width * (survivors + _next(survivors, survivors_end[-1])) / 2
    ],
    period_life_table.cohort_deaths.compute: [lambda survivors: survivors - _next(survivors, 0)],
    period_life_table.person_years.compute: [
        lambda width, survivors, a, cohort_deaths: np.append(width[:-1] * survivors[1:], 0) + a * cohort_deaths,
        _years_from_survivors,
    ],
}
# In a cohort nobody is censored, so its survivors are its number at risk, and give its survival by one division.
COHORT_ROUTES: dict[Any, list[Compute]] = {
    expectancy.deaths.compute: [lambda survivors, survivors_end: survivors - _next(survivors, survivors_end[-1])],
    life_table.q.compute: [lambda deaths, survivors: deaths / survivors],
    product.p.compute: [lambda survivors, survivors_end: _next(survivors, survivors_end[-1]) / survivors],
    product.survival.compute: [lambda survivors, survivors_end, n: _next(survivors, survivors_end[-1]) / n],
    life_table.survival_start.compute: [lambda survivors, n: survivors / n],
    expectancy.person_years.compute: [lambda width, survivors, deaths: width * (survivors - deaths / 2)],
}


def _whole(survivors: Array) -> Array:
    """Survivors as books print them. On a radix under 1,000, whole numbers would lose the third figure."""
    return np.floor(survivors + 0.5) if survivors[0] >= 1000 else survivors


# On a radix, books round the survivors to whole numbers, and work every other column from those.
RADIX_ROUTES: dict[Any, list[Compute]] = {
    life_table.q.compute: [lambda cohort_deaths, survivors: cohort_deaths / survivors],
    product.p.compute: [lambda survivors, survivors_end: _next(survivors, survivors_end[-1]) / survivors],
    life_table.survival_start.compute: [lambda survivors, radix: survivors / radix],
    expectancy.survivors.compute: [lambda radix, survival_start: _whole(radix * survival_start)],
    expectancy.cohort_deaths.compute: [
        lambda survivors, survivors_end: survivors - _next(survivors, survivors_end[-1]),
        lambda survivors, survivors_end: -np.diff(_whole(np.append(survivors, survivors_end[-1]))),
    ],
    expectancy.person_years.compute: [
        lambda width, survivors, cohort_deaths: width * (survivors - cohort_deaths / 2),
        lambda width, survivors, survivors_end: (
            width * np.convolve(_whole(np.append(survivors, survivors_end[-1])), [0.5, 0.5], "valid")
        ),
    ],
    expectancy.life_expectancy.compute: [
        lambda person_years_onward, survivors: person_years_onward / _whole(survivors)
    ],
}


# Steps that are seldom written down, and that books work from other columns than ours. A slip reaches each version
# differently, so the whole sheet is tried with each. They take the arguments of the step that they stand in for.
OTHER_VERSIONS: dict[Any, list[Compute]] = {
    product.greenwood_term.compute: [
        lambda q, at_risk, p: finite(q / (at_risk * (1 - q))),  # d / (r (r - d))
        lambda q, at_risk, p: finite((1 - p) / (at_risk * p)),
    ],
    log_rank.variance.compute: [
        lambda expected, own, at_risk, deaths: (
            deaths * own / at_risk * (1 - own / at_risk) * log_rank.without_replacement(at_risk, deaths)
        ),
        lambda expected, own, at_risk, deaths: (
            expected * (1 - expected / deaths) * log_rank.without_replacement(at_risk, deaths)
        ),
    ],
}


def other_versions(sheet: Sheet) -> list[Sheet]:
    """The sheet with each other version of a step in it."""
    versions = []
    for step in sheet.steps.values():
        versions += [replace(step, compute=way) for way in OTHER_VERSIONS.get(step.compute, [])]
        if step.compute is period_life_table.person_years.compute:  # this version reads other columns
            versions.append(replace(step, compute=_years_from_survivors, needs=inputs_of(_years_from_survivors)))
    return [sheet.changed(version) for version in versions]


def other_routes(sheet: Sheet, step: Step) -> list[Compute]:
    """The other routes to a step's value in this sheet."""
    routes = OTHER_ROUTES.get(step.compute, [])
    if "survivors" in sheet.given:
        routes = routes + COHORT_ROUTES.get(step.compute, [])
    if "radix" in sheet.given and "survival_end" in sheet.steps:  # a period table has routes of its own
        routes = routes + RADIX_ROUTES.get(step.compute, [])
    return routes
