"""Deaths over person-time, for everyone or by group and band of time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import SurvkitError
from ..estimate import constant_hazard, counting, inputs, printed
from ..estimate.arrays import NOISE
from ..estimate.lazy import pd
from ..estimate.rate import FROM_TOTALS, STEPS, count_in_bands, quoted_per
from ..estimate.steps import Array, Sheet, label_column
from ..show import working
from ..show.markup import Shown
from ..show.numbers import counted, number
from ..show.traces import Trace
from .over_time import OverTime, as_asked, times_asked
from .result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

POINTS = 200  # on a drawn curve: enough to look smooth
MEANS_DRAWN = 3  # totals have no longest time, so their curve is drawn until 95% have died


@dataclass(frozen=True, repr=False, eq=False)
class Rate(OverTime):
    """Rates, made by `sk.rate`. There is a row for each group, and within it for each band."""

    level: float
    _breaks: Array | None = None
    _longest: float | None = None  # of the times watched

    COLUMNS = FIRST = ("deaths", "person_time", "rate", "lower", "upper")

    @property
    def title(self) -> str:
        events, time = self.sheet["deaths"].sum(), self.sheet["person_time"].sum()
        return f"Rate: {counted(events, 'event')} in {counted(time, 'unit')} of person-time"

    @property
    def notes(self) -> list[str]:
        per = counted(self.sheet["per"], "unit") if "per" in self.sheet.given else "one unit"
        notes = [f"Rates are for {per} of time, with exact {self.level * 100:g}% Poisson limits."]
        if self._breaks is not None:
            notes.append("A band includes its end, so a death at a break is counted with the time that led up to it.")
        return notes

    def _frame(self, columns: Sequence[str]) -> pd.DataFrame:
        frame = super()._frame(columns)
        if self._breaks is not None:
            groups, place = len(frame) // (len(self._breaks) - 1), len(self.sheet.labels)
            frame.insert(place, "start", np.tile(self._breaks[:-1], groups))
            frame.insert(place + 1, "end", np.tile(self._breaks[1:], groups))
        return frame

    @cached_property
    def _model(self) -> Sheet:
        return constant_hazard.model_of(self.sheet)

    @property
    def _rows(self) -> int:
        return len(self.sheet["deaths"])

    def _steady(self) -> Sheet:
        """The model, if each rate holds at all times."""
        if self._breaks is not None and len(self._breaks) > 2:
            raise SurvkitError("A constant hazard is one rate for all times, and these are by band. Leave breaks out.")
        return self._model

    def _elsewhere(self) -> list[str]:
        return [*constant_hazard.LIFETIMES, *(constant_hazard.RATIO if self._rows == 2 else ())]

    def locate(self, column: str) -> tuple[Sheet, str]:
        if column in constant_hazard.LIFETIMES:
            return self._steady(), column
        if isinstance(column, str) and column in constant_hazard.RATIO:
            if self._rows != 2:
                raise SurvkitError(
                    f"A ratio needs two rates, and this table has {self._rows}. Give two groups, or two totals, as in "
                    "rate(deaths=[9, 21], person_time=[359, 182])."
                )
            return self._model, column
        if column == "survival":
            raise SurvkitError("Say at what time you want survival, as in at=5.")
        return Result.locate(self, column)  # a rate has no quantiles by name, as a curve has

    def _value(self, column: str) -> Any:
        values = np.ravel(self.locate(column)[0][column])
        return values.item() if len(values) == 1 else values.copy()

    @property
    def mean(self) -> Any:
        """The mean lifetime at a constant hazard, in the data's unit of time. Several rates give one for each row."""
        return self._value("mean")

    @property
    def median(self) -> Any:
        """The median lifetime at a constant hazard, in the data's unit of time. Several rates give one for each row."""
        return self._value("median")

    @property
    def ratio(self) -> float:
        """The first of two rates, divided by the second."""
        return float(self._value("ratio"))

    @property
    def ratio_interval(self) -> tuple[float, float]:
        """The ratio's limits, set on the scale of its logarithm."""
        return self._value("ratio_lower"), self._value("ratio_upper")

    def sheet_at(self, column: str, t: ArrayLike) -> Sheet:
        if column != "survival":
            raise SurvkitError('Of a rate, only "survival" is read at a time. For any other column, say which row=.')
        return constant_hazard.survival_at(self._steady(), times_asked(t))

    def row_of(self, column: str, at: ArrayLike | None) -> None:
        """No row of a rate belongs to a time."""

    def survival_at(self, t: ArrayLike) -> Any:
        """S(t) at a constant hazard, for one time or several. Several rates add a last axis, with one for each row."""
        values = self.sheet_at("survival", np.expand_dims(times_asked(t), -1))["reading"]
        return as_asked(values[..., 0] if self._rows == 1 else values)

    def _explain_at(self, column: str, at: float) -> Shown:
        sheet, shown = self.sheet_at(column, at), Shown()
        for row in range(1, self._rows + 1):
            shown += working.explain(sheet, "hazard_so_far", row) + working.explain(sheet, "reading", row)
        return shown

    def _traces(self, what: str) -> dict[str, Trace]:
        inputs.choice(what, "plot", ["survival"])
        medians = np.ravel(self.median)
        longest = self._longest or MEANS_DRAWN * np.nan_to_num(self.mean).max() or 1
        x = np.linspace(0, longest, POINTS)
        curves = self.survival_at(x).reshape(POINTS, -1).T
        groups = self.sheet.labels.get("group", [f"row {row + 1}" for row in range(self._rows)])
        labels = [f"{group}, constant hazard" for group in groups] if self._rows > 1 else ["constant hazard"]
        return {
            label: Trace(what, x, y, steps=False, median=median if median <= longest else np.nan)
            for label, y, median in zip(labels, curves, medians, strict=True)
        }

    def trace(self, what: str = "survival") -> Trace:
        if self._rows > 1:
            raise SurvkitError("This table has several rates. Draw them over curves with rates.plot(ax=curves.plot()).")
        return self._traces(what)["constant hazard"]

    def plot(self, what: str = "survival", ax: Axes | None = None, **options: Any) -> Axes:
        """Survival at a constant hazard. `ax=km.plot()` draws it over a curve. `sk.plot` lists the options."""
        from ..show.plots import plot_traces

        return plot_traces(self._traces(what), ax, **options)


def _edges(breaks: ArrayLike | None, time: Array, entry: Array) -> Array:
    """Breaks that leave out none of the time watched."""
    if breaks is None:
        return np.array([0, np.inf])
    edges = counting.checked_breaks(breaks).copy()
    problem, advice = f"Watching starts before the first break, {edges[0]:g},", f"Start the breaks at {entry.min():g}."
    inputs.refuse(entry < edges[0] * (1 - NOISE), entry, problem, advice)
    advice = f'Add a later break, or an open one: breaks=[..., {edges[-1]:g}, float("inf")].'
    inputs.refuse(time > edges[-1] * (1 + NOISE), time, f"time is beyond the last break, {edges[-1]:g},", advice)
    return edges


def _band(start: float, end: float) -> str:
    if np.isinf(end):
        return f"over {number(start, exact=True)}"
    return f"({number(start, exact=True)}, {number(end, exact=True)}]"


def _quoted(rates: Sheet, per: float) -> Sheet:
    per = inputs.positive(per, "per")
    return rates if per == 1 else quoted_per(rates, per)


def _of_totals(deaths: ArrayLike, person_time: ArrayLike, level: float, per: float) -> Rate:
    given = {
        "deaths": inputs.counts(np.atleast_1d(deaths), "deaths").copy(),
        "person_time": inputs.numbers(np.atleast_1d(person_time), "person_time").copy(),
    }
    inputs.same_length(**given)
    return Rate(_quoted(Sheet(FROM_TOTALS, given | inputs.confidence(level)), per), level)


def rate(
    time: ArrayLike | Mapping[Any, Any] | None = None,
    event: ArrayLike | None = None,
    group: ArrayLike | None = None,
    breaks: ArrayLike | None = None,
    entry: ArrayLike | None = None,
    level: float = 0.95,
    *,
    deaths: ArrayLike | None = None,
    person_time: ArrayLike | None = None,
    per: float = 1,
) -> Rate:
    """Deaths divided by the total time watched, with exact Poisson limits.

    `group` gives a rate for each label. `breaks` cuts each person's time into bands, such as years since diagnosis.
    `entry` is when each came under observation: with ages at entry and exit, the bands are ages.
    If you have only the totals, give `deaths` and `person_time`: a number each, or a list each.
    The times may be text as books print it, such as "6, 6+, 7", or a dict with such text for each group.

    `per` is the person-time that the rate is quoted for, in the data's unit. With times in years, `per=1000` is for
    1,000 person-years. With times in months, `per=12` is for one person-year, and `per=12_000` for 1,000.

    >>> rate([2, 5, 13], [1, 0, 1], breaks=[0, 4, 20]).table[["band", "deaths", "person_time", "rate"]]
          band  deaths  person_time  rate
    0   (0, 4]       1         10.0   0.1
    1  (4, 20]       1         10.0   0.1
    """
    if deaths is not None and person_time is not None and all(x is None for x in (time, event, group, breaks, entry)):
        return _of_totals(deaths, person_time, level, per)
    members = None
    if event is None and isinstance(time, Mapping):
        if group is not None:
            raise SurvkitError("The dict already names the groups, so leave group= out.")
        (time, event), members = inputs.end_to_end(printed.groups(time))
    elif event is None and isinstance(time, str):
        time, event = printed.times(time)
    if time is None or event is None or np.isscalar(time) or deaths is not None or person_time is not None:
        raise SurvkitError(
            "Give a time and an event for each person, as in rate([2, 5, 13], [1, 0, 1]), or the totals alone, as in "
            "rate(deaths=14, person_time=400)."
        )
    confidence = inputs.confidence(level)
    times, events, entries, _ = inputs.records(time, event, entry, group=group)
    entries = np.zeros(len(times)) if entries is None else entries
    edges = _edges(breaks, times, entries)
    labels = {}
    if group is not None:
        members = inputs.groups(group, times)
    if members is None:
        members = {"": np.ones(len(times), bool)}
    else:
        labels["group"] = label_column(members).repeat(len(edges) - 1)
    counts = [count_in_bands(times[rows], events[rows], entries[rows], edges) for rows in members.values()]
    given = {name: np.concatenate([own[name] for own in counts]) for name in counts[0]}
    if breaks is not None:
        bands = [_band(start, end) for start, end in pairwise(edges)]
        labels["band"] = np.tile(label_column(bands), len(members))
    sheet = _quoted(Sheet(STEPS, given | confidence, labels), per)
    return Rate(sheet, level, None if breaks is None else edges, float(times.max()))
