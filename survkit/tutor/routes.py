"""The ways in which people really work a step, besides straight from its formula."""

from collections.abc import Callable
from typing import Any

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
    tails,
    weighted_tests,
)
from ..estimate.arrays import previous, running_sum
from ..estimate.steps import Compute

# A running column is also worked from the learner's own cell above, or below. Counts of those at risk run too.
MULTIPLIED = (
    product.survival,
    life_table.survival_start,
    period_life_table.survivors,
    period_life_table.survivors_end,
    weighted_tests.pooled_survival,
)
ADDED = (product.greenwood_sum, kaplan_meier.cumulative_hazard)
ADDED_UPWARDS = (expectancy.person_years_onward,)
Carry = Callable[[float, float, float], float]  # from a cell as the learner has it and as the step has it, to the next
RUNNING: dict[Any, tuple[Carry, int]] = {
    **{step.compute: (lambda own, its, next_: own * next_ / its if its else next_, 1) for step in MULTIPLIED},
    **{step.compute: (lambda own, its, next_: own + next_ - its, 1) for step in ADDED},
    **{step.compute: (lambda own, its, next_: own + next_ - its, -1) for step in ADDED_UPWARDS},
}
COUNTED_DOWN = ("at_risk", "group_at_risk")


# Steps that are long enough for a learner to jot a part down. It is rounded as a blank cell would be.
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
    difference.se.compute: lambda jot, se_first, se_second: np.sqrt(jot(se_first**2) + jot(se_second**2)),
    difference.lower.compute: lambda jot, difference, z, se: difference - jot(z * se),
    difference.upper.compute: lambda jot, difference, z, se: difference + jot(z * se),
}


# A fall in survival, taken between two rounded values: its decimals, and how far out its last one is.
FALLS = [(15, 0), *((places, out) for places in (3, 4) for out in (-1, 0, 1))]


def _density_from_a_fall(places: int, out: int) -> Compute:
    return lambda survival_start, survival_end, width: (
        ((survival_start - survival_end).round(places) + out * 10.0**-places) / width
    )


def _jump_from_a_fall(places: int, out: int) -> Compute:
    return lambda survival: (previous(survival, 1) - survival).round(places) + out * 10.0**-places


# Routes that books teach besides a step's own. They give the same value, but carry rounding and slips differently.
OTHER_ROUTES: dict[Any, list[Compute]] = {
    life_table.density.compute: [_density_from_a_fall(*way) for way in FALLS],
    kaplan_meier.jump_size.compute: [_jump_from_a_fall(*way) for way in FALLS],
    log_rank.variance.compute: [
        lambda expected, deaths, at_risk: expected * (1 - expected / deaths) * (at_risk - deaths) / (at_risk - 1)
    ],
    tails.p_value.compute: [
        lambda statistic, df: (
            tails.from_normal_table(statistic**0.5) if df == 1 else tails.chi_square_tail(statistic, round(df))
        )
    ],
    difference.p_value.compute: [lambda z_value: tails.from_normal_table(z_value)],
    period_life_table.cohort_deaths.compute: [lambda survivors: survivors - np.append(survivors[1:], 0)],
    period_life_table.person_years.compute: [
        lambda width, survivors, a, cohort_deaths: np.append(width[:-1] * survivors[1:], 0) + a * cohort_deaths,
        lambda width, survivors, a: np.append((width - a)[:-1] * survivors[1:], 0) + a * survivors,
    ],
}
