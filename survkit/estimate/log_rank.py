"""The log-rank test: at each time of death, set one group's deaths against its fair share."""

import math

import numpy as np

from .kaplan_meier import TIME
from .steps import Array, Step, step

AT_RISK = Step("at_risk", "r_{j}", "at risk in all", exact=True)
DEATHS = Step("deaths", "d_{j}", "deaths in all", exact=True)
GROUP_AT_RISK = Step("group_at_risk", "n_{j}", "at risk in the group", exact=True)
OBSERVED = Step("observed", "o_{j}", "observed in the group", exact=True)
# The test does not use these, but a miscounted risk set cannot be recognised without them.
BACKGROUND = (
    Step("size", "n", "number in the study", exact=True, single=True),
    Step("group_size", "m", "number in the group", exact=True, single=True),
    Step("tied", "c_{j}", "censored at this time, in all", exact=True),
    Step("group_tied", "k_{j}", "censored at this time, in the group", exact=True),
)


@step("e_{j}", "expected in the group", r"<deaths> \times \frac{<group_at_risk>}{<at_risk>}")
def expected(deaths: Array, group_at_risk: Array, at_risk: Array) -> Array:
    """If the groups did not differ, each would get deaths in proportion to its share of those at risk."""
    return deaths * group_at_risk / at_risk


def _without_replacement(at_risk: Array, deaths: Array) -> Array:
    return np.where(at_risk > 1, (at_risk - deaths) / (at_risk - 1), 0.0)


@step(
    "v_{j}",
    "variance",
    r"<expected> \times (1 - \frac{<group_at_risk>}{<at_risk>}) \times \frac{<at_risk> - <deaths>}{<at_risk> - 1}",
)
def variance(expected: Array, group_at_risk: Array, at_risk: Array, deaths: Array) -> Array:
    """How far chance alone would move the group's deaths, were they drawn by lot. With one person at risk it is 0."""
    return expected * (1 - group_at_risk / at_risk) * _without_replacement(at_risk, deaths)


@step("O", "total observed", "<observed:total>", exact=True, single=True)
def total_observed(observed: Array) -> float:
    """These are the deaths that the group had."""
    return observed.sum()


@step("E", "total expected", "<expected:total>", single=True)
def total_expected(expected: Array) -> float:
    """These are the deaths that the group would expect if the groups did not differ."""
    return expected.sum()


@step("V", "total variance", "<variance:total>", single=True)
def total_variance(variance: Array) -> float:
    """Each time is a fresh draw, so the variances add."""
    return variance.sum()


@step(
    r"\chi^{2}",
    "chi-square",
    r"\frac{(<total_observed> - <total_expected>)^{2}}{<total_variance>}",
    single=True,
    undefined="the groups are never at risk together at a death that could have gone either way",
)
def statistic(total_observed: float, total_expected: float, total_variance: float) -> float:
    """The gap between this group's observed and expected deaths, in standard errors, squared."""
    return (total_observed - total_expected) ** 2 / total_variance if total_variance > 0 else np.nan


STEPS = (TIME, AT_RISK, DEATHS, GROUP_AT_RISK, OBSERVED, expected, variance,
         total_observed, total_expected, total_variance, statistic)  # fmt: skip


def joint_statistic(group_at_risk: Array, observed: Array) -> tuple[float, int]:
    """Chi-square and its degrees of freedom for any number of groups, from arrays of groups by times.

    The gaps O - E are weighed by the inverse of their covariance. With two groups this is the step above.
    """
    at_risk, deaths = group_at_risk.sum(axis=0), observed.sum(axis=0)
    shares = group_at_risk / at_risk
    with np.errstate(all="ignore"):
        weighted = shares * deaths * _without_replacement(at_risk, deaths)
    covariance = np.diag(weighted.sum(axis=1)) - weighted @ shares.T
    sizes, directions = np.linalg.eigh(covariance)
    kept = sizes > 1e-10 * weighted.sum()
    gaps = (observed - shares * deaths).sum(axis=1) @ directions[:, kept]
    return (float((gaps**2 / sizes[kept]).sum()) if kept.any() else math.nan), int(kept.sum())


def chi_square_tail(x: float, df: int) -> float:
    """P(chi-square > x). For whole degrees of freedom it is a finite sum, which spares installing SciPy."""
    if not x > 0:
        return 1.0 if x == 0 else math.nan
    powers = [df / 2 - 1 - k for k in range(df // 2)]
    tail = sum(math.exp(power * math.log(x / 2) - x / 2 - math.lgamma(power + 1)) for power in powers)
    return min(1.0, tail + (math.erfc(math.sqrt(x / 2)) if df % 2 else 0))
