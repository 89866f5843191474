"""The reduced-sample estimate (Kaplan and Meier 1958, section 3.1), for when every limit of observation is known."""

import numpy as np

from . import product
from .counting import count_from, starts_tie
from .kaplan_meier import TIME
from .steps import Array, Sheet, Step, step

OBSERVABLE = Step("observable", "N_{j}", "could be watched this long", exact=True)
ALIVE = Step("alive", "n_{j}", "of those, alive", exact=True)


@step("S(t_{j})", "survival", r"\frac{<alive>}{<observable>}")
def survival(alive: Array, observable: Array) -> Array:
    """Keep only those who could have been watched this long, dead or alive, and take the share alive."""
    return alive / observable


@step(r"\mathrm{Var}\,S(t_{j})", "variance", r"\frac{<survival> \times (1 - <survival>)}{<observable>}")
def variance(survival: Array, observable: Array) -> Array:
    """The estimate is a plain proportion, so it has the binomial variance."""
    return survival * (1 - survival) / observable


@step("S(t_{j}-)", "survival just before", r"\frac{<alive> + <deaths>}{<observable>}")
def survival_before(alive: Array, deaths: Array, observable: Array) -> Array:
    """Between the row above and this one, this row's deaths have not yet happened."""
    return (alive + deaths) / observable


STEPS = (TIME, product.DEATHS, OBSERVABLE, ALIVE, survival, variance, product.se, survival_before)


def reduced_sample_sheet(time: Array, event: Array, limit: Array) -> Sheet:
    """A row for every time at which someone dies or a limit is reached."""
    times = np.unique(np.concatenate([time[event], limit]))
    times = times[starts_tie(times)]
    deaths = -np.diff(count_from(time[event], None, times), append=0)
    alive = count_from(time, None, times) - deaths
    return Sheet(STEPS, {"time": times, "deaths": deaths, "observable": count_from(limit, None, times), "alive": alive})
