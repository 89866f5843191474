"""Simulation studies: try estimators on many samples from a truth that we know."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.random import Generator

from .. import distributions
from ..distributions import Dependent, Distribution, Replacement
from ..errors import SurvkitError
from ..estimate import counting, inputs, interval_rules
from ..estimate.arrays import NOISE
from ..estimate.lazy import pd
from ..estimate.product import LIMITS
from ..estimate.simulation import METHODS, WANTED, Samples, estimates
from ..estimate.steps import Array
from ..show import tables
from ..show.markup import progress
from .result import Summary

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from ..show.plots import Picture
    from ..show.widgets import Explorer

BATCH = 100_000  # records drawn at a time, which bounds the memory
MOST_RECORDS = 10_000_000  # in one sample
MEASURES = {
    "bias": "bias",
    "rmse": "RMSE",
    "mean_se": "mean standard error",
    "spread": "true spread",
    "coverage": "coverage",
}

Censoring = Distribution | Dependent | Replacement | None


def _with_replacement(
    rng: Generator, lifetimes: Distribution, duration: float, size: tuple[int, int]
) -> tuple[Array, Array]:
    """Lifetimes and limits, a round of replacements at a time. A place whose test is over is padded with infinity."""
    left = np.full(size, duration)
    rounds: list[tuple[Array, Array]] = []
    while (running := left > 0).any():
        if len(rounds) * left.size > MOST_RECORDS or len(rounds) > 100_000:
            raise SurvkitError("The test replaces too many items to simulate. Shorten the duration, or lower n.")
        lifetime = lifetimes.draw(rng, size)
        rounds.append((np.where(running, lifetime, np.inf), np.where(running, left, np.inf)))
        left = left - lifetime
    lifetime, limit = np.concatenate(rounds, axis=-1)
    return lifetime, limit


def draw(
    rng: Generator,
    lifetimes: Distribution,
    censoring: Censoring,
    size: tuple[int, int],
    round_to: float | None = None,
    rounding: str = "up",
    round_first: bool = False,
) -> Samples:
    """Samples by subjects, as an observer would record them."""
    if isinstance(censoring, Replacement):
        lifetime, limit = _with_replacement(rng, lifetimes, censoring.duration, size)
    else:
        lifetime = np.minimum(lifetimes.draw(rng, size), 1e300)
        if isinstance(censoring, Dependent):
            limit = censoring.limits(rng, lifetime)
        else:
            limit = censoring.draw(rng, size) if censoring else np.full(size, np.inf)
    event = lifetime <= limit
    if round_to:
        whole = np.ceil if rounding == "up" else np.rint
        lifetime, limit = (whole(times / round_to) * round_to for times in (lifetime, limit))
        event = lifetime <= limit if round_first else event
    time = np.minimum(lifetime, limit)
    return Samples(time, event & np.isfinite(time), limit)


def _measures(found: Array, truth: float) -> dict[str, float]:
    """Each measure with its Monte Carlo error: the standard error that comes of running only so many samples."""
    survival, se, lower, upper = found[~np.isnan(found[:, 0])].T
    count, se = len(survival), se[~np.isnan(se)]
    row = dict.fromkeys([name + part for name in MEASURES for part in ("", "_mc")], np.nan)
    if count > 1:
        errors, covered = survival - truth, np.mean((lower <= truth) & (truth <= upper))
        spread, rmse = survival.std(ddof=1), np.sqrt(np.mean(errors**2))
        row |= {"bias": errors.mean(), "bias_mc": spread / count**0.5}
        row |= {"rmse": rmse, "rmse_mc": np.std(errors**2, ddof=1) / count**0.5 / (2 * rmse) if rmse else 0}
        row |= {"spread": spread, "spread_mc": spread / (2 * (count - 1)) ** 0.5}
        row |= {"coverage": covered, "coverage_mc": (covered * (1 - covered) / count) ** 0.5}
    if len(se) > 1:
        row |= {"mean_se": se.mean(), "mean_se_mc": se.std(ddof=1) / len(se) ** 0.5}
    return row | {"undefined": len(found) - count}


class Study(Summary):
    """The outcome of `sk.simulate`. `.table` has a row per method; a column ending in `_mc` is a Monte Carlo error."""

    def __init__(self, found: dict[str, Array], truth: float, level: float, title: str, design: str) -> None:
        rows = [{"method": method, **_measures(values, truth)} for method, values in found.items()]
        notes = [design, "In brackets: the Monte Carlo error, which shrinks as the number of samples grows."]
        if any(row["undefined"] for row in rows):
            notes.append(
                "Samples in which nobody was followed that long give no estimate, and are counted as undefined."
            )
        super().__init__(pd.DataFrame(rows), title, notes)
        self._found, self.truth, self.level = found, truth, level

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Every sample's estimate, standard error and limits, for each method."""
        frames = {method: pd.DataFrame(values, columns=list(WANTED)) for method, values in self._found.items()}
        return pd.concat(frames, names=["method", "sample"]).reset_index()

    def _grid(self, columns: Sequence[str] = (), whole: bool = False) -> tables.Grid:
        if columns:
            return super()._grid(columns, whole)
        rows = self._source.to_dict("records")
        shown = [tables.Column("method", [row["method"] for row in rows], is_text=True)]
        for name, label in MEASURES.items():
            form = {"bias": "+.4f", "coverage": ".3f"}.get(name, ".4f")
            cells = [f"{row[name]:{form}} ({row[name + '_mc']:{form.lstrip('+')}})" for row in rows]
            shown.append(
                tables.Column(
                    label, ["-" if "nan" in cell else cell.replace("(0.0000)", "(<0.0001)") for cell in cells]
                )
            )
        if any(row["undefined"] for row in rows):
            shown.append(tables.Column("undefined", [str(row["undefined"]) for row in rows]))
        return tables.Grid(shown, self.title, self.notes)

    def plot(self) -> Figure:
        """Bias, RMSE, standard error against true spread, and coverage, each with twice its Monte Carlo error."""
        from ..show.study_plots import plot_study

        return plot_study(self._source, self.level, self.title)


def _batches(samples: int, cells: int) -> Iterator[int]:
    size = max(1, BATCH // cells)
    with progress(None, "samples", samples) as bar:
        for done in range(0, samples, size):
            yield min(size, samples - done)
            bar.update(min(size, samples - done))


def simulate(
    lifetimes: Distribution,
    censoring: Censoring = None,
    *,
    n: int,
    at: float,
    methods: Sequence[str] = ("kaplan_meier",),
    samples: int = 1000,
    seed: int = 1,
    width: float | None = None,
    round_to: float | None = None,
    rounding: str = "up",
    round_first: bool = False,
    conf: str = "log-log",
    level: float = 0.95,
) -> Study:
    """Estimate survival `at` one time in many simulated samples of `n`, and compare the estimates with the truth.

    `lifetimes` and `censoring` come from `sk.distributions`. `methods` are "kaplan_meier", "zaman",
    "reduced_sample" and any `sk.life_table` method; the last use intervals of the given `width` (or `round_to`, or 1).

    `round_to` makes ties, by recording each time rounded "up" or to the "nearest" multiple. With `round_first`, the
    lifetime and the censoring time are rounded before they are compared, and a tie between them counts as a death.

    >>> study = simulate(distributions.exponential(0.08), distributions.uniform(0, 25), n=100, at=10)
    >>> bool(abs(study.table.loc[0, "bias"]) < 0.01)
    True
    """
    if not isinstance(lifetimes, Distribution) or not isinstance(censoring, Censoring):
        raise SurvkitError(
            "Take lifetimes and censoring from sk.distributions, as in sk.distributions.exponential(0.1)."
        )
    n, samples = inputs.whole(n, "n", most=MOST_RECORDS), inputs.whole(samples, "samples", 2, MOST_RECORDS)
    methods = [
        inputs.choice(m, "method", METHODS) for m in dict.fromkeys([methods] if isinstance(methods, str) else methods)
    ]
    inputs.column(methods, "methods")
    at, z = inputs.positive(at, "at"), inputs.confidence(level)["z"]
    round_to = None if round_to is None else inputs.positive(round_to, "round_to")
    width = inputs.positive((round_to or 1) if width is None else width, "width")
    inputs.choice(rounding, "rounding", ["up", "nearest"])
    inputs.choice(conf, "conf", LIMITS)
    if round_first and not round_to:
        raise SurvkitError("round_first needs something to round to: add round_to=1, say.")
    grouped = any(method in interval_rules.RULES for method in methods)
    if grouped and (
        at / width > counting.MOST_INTERVALS or abs(at / width - round(at / width)) > 1e3 * NOISE * at / width
    ):
        raise SurvkitError(
            f"A life table gives survival only at its breaks, so at={at:g} must be a whole number of intervals "
            f"of width={width:g}, and at most {counting.MOST_INTERVALS:,} of them. Change one or the other."
        )
    rng = np.random.default_rng(inputs.whole(seed, "seed", 0))
    records = n
    if isinstance(censoring, Replacement):  # a trial run tells how many items each place gets through
        records *= draw(rng, lifetimes, censoring, (1, 1)).time.size
    if grouped:
        records = max(records, round(at / width))  # a sample's table may be longer than its records
    batches = [
        estimates(
            draw(rng, lifetimes, censoring, (count, n), round_to, rounding, round_first), methods, at, width, conf, z
        )
        for count in _batches(samples, records)
    ]
    truth = lifetimes.survival(at)
    design = f"Lifetimes: {lifetimes.name}. Censoring: {censoring.name if censoring else 'none'}."
    if grouped:
        design += f" Intervals of width {width:g}."
    if round_to:
        design += f" {'Both times' if round_first else 'Recorded times'} rounded {rounding.replace('nearest', 'off')}"
        design += f" to multiples of {round_to:g}."
    title = f"Simulated: {samples:,} samples of {n:,}; the true S({at:g}) is {truth:.4f}"
    return Study(
        {method: np.concatenate([b[method] for b in batches]) for method in methods}, truth, level, title, design
    )


def explore_simulation(methods: Sequence[str] = ("actuarial", "mukangai", "zaman"), samples: int = 200) -> Explorer:
    """A widget: how estimates of S(10) scatter as the sample size and the censoring change.

    Lifetimes are exponential with rate 0.08, censoring is uniform, and times are recorded in whole units.

    >>> explore_simulation(["kaplan_meier"])
    [Simulated: 200 samples of 100; ...]
    """
    from ..show.study_plots import scatter_of_estimates
    from ..show.widgets import Explorer, slider

    def view(n: int, longest: float) -> Picture:
        censoring = distributions.uniform(0, longest) if longest else None
        study = simulate(
            distributions.exponential(0.08), censoring, n=n, at=10, methods=methods, samples=samples, round_to=1
        )
        return scatter_of_estimates(
            {method: found[:, 0] for method, found in study._found.items()}, study.truth, study.title
        )

    # With censoring uniform up to b, the share censored is (1 - exp(-0.08 b)) / (0.08 b).
    shares: list[Any] = [(f"{(1 - np.exp(-0.08 * b)) / (0.08 * b):.0%}", b) for b in (120, 60, 40, 25, 15)]
    return Explorer(
        view,
        n=slider("Sample size", [25, 50, 100, 200, 500], 100),
        longest=slider("Censored", [("0%", 0), *shares], 25),
    )
