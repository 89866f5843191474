"""Known truths to simulate from, and ways of censoring them. See `sk.simulate`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import exp, isfinite, log
from numbers import Real
from statistics import NormalDist

import numpy as np
from numpy.random import Generator

from .errors import SurvkitError
from .estimate import inputs
from .estimate.steps import Array

__all__ = ["dependent", "exponential", "log_logistic", "log_normal", "replacement", "uniform", "weibull"]


@dataclass(frozen=True)
class Distribution:
    """Random times, with their true survival function."""

    name: str
    draw: Callable[[Generator, tuple[int, ...]], Array] = field(repr=False)
    survival: Callable[[float], float] = field(repr=False)


@dataclass(frozen=True)
class Dependent:
    """Censoring that depends on the lifetime."""

    name: str
    limits: Callable[[Generator, Array], Array] = field(repr=False)


@dataclass(frozen=True)
class Replacement:
    """A test in which each item that dies is replaced at once."""

    name: str
    duration: float


def exponential(rate: float) -> Distribution:
    """A constant hazard: S(t) = exp(-rate t).

    >>> round(exponential(rate=0.08).survival(10), 3)
    0.449
    """
    rate = inputs.positive(rate, "rate")
    return Distribution(
        f"exponential (rate {rate:g})", lambda rng, size: rng.exponential(1 / rate, size), lambda t: exp(-rate * t)
    )


def weibull(shape: float, scale: float) -> Distribution:
    """A hazard that rises (shape above 1) or falls: S(t) = exp(-(t/scale)^shape)."""
    shape, scale = inputs.positive(shape, "shape"), inputs.positive(scale, "scale")
    return Distribution(
        f"Weibull (shape {shape:g}, scale {scale:g})",
        lambda rng, size: scale * rng.weibull(shape, size),
        lambda t: exp(-exp(min(700, shape * log(t / scale)))),
    )


def log_normal(mu: float, sigma: float) -> Distribution:
    """ln T is normal, with mean mu and standard deviation sigma."""
    if not isinstance(mu, Real) or not isfinite(mu):
        raise SurvkitError(f"mu is {mu!r}, but it must be one number: the logarithm of the median lifetime.")
    sigma = inputs.positive(sigma, "sigma")
    return Distribution(
        f"log-normal (mu {mu:g}, sigma {sigma:g})",
        lambda rng, size: rng.lognormal(mu, sigma, size),
        lambda t: 1 - NormalDist(mu, sigma).cdf(log(t)),
    )


def log_logistic(shape: float, scale: float) -> Distribution:
    """S(t) = 1 / (1 + (t/scale)^shape), whose median is the scale."""
    shape, scale = inputs.positive(shape, "shape"), inputs.positive(scale, "scale")
    return Distribution(
        f"log-logistic (shape {shape:g}, scale {scale:g})",
        lambda rng, size: np.exp(rng.logistic(log(scale), 1 / shape, size)),
        lambda t: 1 / (1 + exp(min(700, shape * log(t / scale)))),
    )


def uniform(low: float, high: float) -> Distribution:
    """Any time from low to high is equally likely."""
    high = inputs.positive(high, "high")
    if not isinstance(low, Real) or not 0 <= low < high:
        raise SurvkitError(f"low is {low!r}, but it must be a number from 0 up to high, {high:g}.")
    return Distribution(
        f"uniform ({low:g} to {high:g})",
        lambda rng, size: rng.uniform(low, high, size),
        lambda t: min(1, max(0, (high - t) / (high - low))),
    )


def dependent(censoring: Distribution, share: float, who: str = "ill") -> Dependent:
    """The given censoring, and besides it a `share` of people who drop out for reasons tied to their health.

    With `who="ill"` they leave in the last half of their lives, so their deaths go unseen.
    With `who="well"` they are drawn from the longer-lived half, and leave at half their usual time.
    """
    if not isinstance(censoring, Distribution):
        raise SurvkitError("dependent starts from ordinary censoring, as in dependent(uniform(0, 25), share=0.3).")
    share, who = inputs.share(share, "share", "0.3 for 30%"), inputs.choice(who, "who", ["ill", "well"])

    def limits(rng: Generator, lifetime: Array) -> Array:
        usual, leaves = censoring.draw(rng, lifetime.shape), rng.random(lifetime.shape) < share
        if who == "ill":
            return np.where(leaves, np.minimum(usual, lifetime * rng.uniform(0.5, 1, lifetime.shape)), usual)
        return np.where(leaves & (lifetime > np.median(lifetime)), usual / 2, usual)

    return Dependent(f"{censoring.name}, and {share:.0%} drop out when {who}", limits)


def replacement(duration: float) -> Replacement:
    """Testing with replacement (Kaplan and Meier 1958, section 7): n items are on test throughout the duration."""
    duration = inputs.positive(duration, "duration")
    return Replacement(f"at the end of a test of length {duration:g}, with replacement", duration)
