"""The reduced-sample estimate."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..estimate import inputs, mean
from ..estimate.arrays import NOISE
from ..estimate.reduced_sample import reduced_sample_sheet
from ..show import traces
from .mean import Mean
from .over_time import as_asked, times_asked
from .result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class ReducedSample(Result):
    """A reduced-sample curve, made by `sk.reduced_sample`. Unlike a Kaplan-Meier curve, it can rise."""

    COLUMNS = FIRST = ("time", "deaths", "observable", "alive", "survival", "variance", "se")

    @property
    def title(self) -> str:
        return f"Reduced sample: {self.sheet['observable'][0]:,} people"

    def survival_at(self, t: ArrayLike) -> Any:
        """S(t), for one time or several. NaN beyond the last limit."""
        at = times_asked(t)
        row = np.searchsorted(self.sheet["time"], at * (1 - NOISE))
        time, on, before = (
            np.append(self.sheet[name], np.nan)[row] for name in ("time", "survival", "survival_before")
        )
        return as_asked(np.where(time <= at * (1 + NOISE), on, before))

    def restricted_mean(self, limit: float | None = None) -> Mean:
        """The area under the curve up to `limit`, or up to the last limit of observation, with its variance."""
        limit = float(self.sheet["time"][-1]) if limit is None else inputs.positive(limit, "limit")
        return Mean(mean.under_reduced_sample(self.sheet, limit), limit, self)

    def trace(self, what: str = "survival") -> traces.Trace:
        inputs.choice(what, "plot", ["survival"])
        return traces.of_reduced_sample(self.sheet)

    def plot(self, what: str = "survival", ax: "Axes | None" = None, **options: Any) -> "Axes":
        """Plot the curve. `sk.plot` lists the options."""
        from ..show.plots import plot_traces

        return plot_traces({"": self.trace(what)}, ax, **options)


def reduced_sample(time: ArrayLike, event: ArrayLike, limit: ArrayLike) -> ReducedSample:
    """Of those who could have been watched until t, the share alive at t (Kaplan and Meier 1958, section 3.1).

    `limit` is how long each subject could have been watched, known even for those who died.

    >>> reduced_sample([0.5, 2, 0.5, 1, 1], [1, 0, 1, 0, 0], limit=[2, 2, 1, 1, 1]).survival_at([1, 2]).tolist()
    [0.6, 0.5]
    """
    times, events, _, _ = inputs.records(time, event)
    limits = inputs.numbers(np.full(len(times), limit) if np.isscalar(limit) else limit, "limit")
    inputs.same_length(time=times, limit=limits)
    advice = "Nobody can be watched beyond their limit: check both numbers."
    inputs.refuse(times * (1 - NOISE) > limits, times, "time is later than its limit", advice)
    advice = "This estimate assumes that nobody is lost before their limit. Use sk.kaplan_meier for such data."
    inputs.refuse(~events & (times < limits * (1 - NOISE)), times, "A censored time is earlier than its limit", advice)
    return ReducedSample(reduced_sample_sheet(times, events, limits))
