"""What a question in the bank is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ...estimate import quantiles
from ...results.result import Result
from ...show import tables
from ...show.numbers import number
from ..questions import Calculation
from ..small_data import Data, Kind
from .limits import SCALES, Limit


@dataclass(frozen=True)
class Entry:
    """A question that can be put to any data of its kind. `tempts` names mistakes that good data must expose."""

    title: str
    kind: Kind
    column: str
    asks: str  # with gaps for {at}, {end}, {group}, and the words of its limit
    hints: Sequence[str]
    tempts: Sequence[str]
    rows: Literal["all", "last", "deaths", "at", "pooled_deaths"] = "all"  # the last: those of either group
    of: Callable[[Data], Result] | None = None  # where the answer is, if not in the table, curve or test itself
    before: Sequence[str] = ()  # the columns on the way, which have boxes on a worksheet
    rests_on: Sequence[str] = ()  # the questions, about each group's own table, whose answers it is worked from
    show: Sequence[str] = ()  # the columns that a worksheet gives, if not the data
    facts: Callable[[Data], str] | None = None  # figures that the data do not hold, to open the wording
    stands_alone: bool = False  # those figures are all that it needs
    at: float | None = None  # the time that it asks about, if it is not left to the data
    names_a_time: bool = False
    names_an_end: bool = False  # it is about the end of a life table
    names_a_group: bool = False  # its answer depends on which of two groups comes first
    limit: Limit | None = None  # if it asks for a confidence limit

    def with_limit(self, side: str = "", level: float | None = None, conf: str = "") -> "Entry":
        """The same question about another limit. Whatever is not given stays as it is."""
        if not self.limit:
            return self
        old = self.limit
        new = replace(old, side=side or old.side, level=level or old.level, conf=conf or old.conf)
        before = [new.side if column == old.side else column for column in self.before]
        hints = self.hints
        if conf in SCALES:
            hints = [hints[0], f"These limits are set on the scale of {SCALES[conf]}, and then turned back."]
        return replace(self, column=new.prefix + new.side, hints=hints, before=before, limit=new)

    @property
    def _limit_words(self) -> dict[str, Any]:
        return self.limit.words if self.limit else {}

    def on(self, result: Result, **changes: Any) -> Calculation:
        """The question about a given result."""
        sheet, name = quantiles.located(result.sheet, self.column) or (result.sheet, self.column)
        if name != self.column:  # the table takes on a quantile's steps, so that `after` may name its other limit
            result = replace(result, sheet=sheet)
        hints = [hint.format(**self._limit_words) for hint in self.hints]
        usual = Calculation(result, name, title=self.title, hints=hints, before=self.before, show=self.show)
        return replace(usual, **changes)

    def time_in(self, data: Data) -> float | None:
        """The time that it asks about. In a life table, that is a quarter of the way through the middle interval."""
        if self.at or self.kind != "counts" or not data.counts:
            return self.at or data.at
        middle = len(data.counts["end"]) // 2
        return round(0.75 * data.counts["start"][middle] + 0.25 * data.counts["end"][middle], 10)

    def _result_in(self, data: Data) -> Result:
        if self.limit and not self.limit.is_usual:
            return self.limit.of(data, self.limit)
        return self.of(data) if self.of else data.result(self.kind)

    def put_to(self, data: Data) -> Calculation:
        result = self._result_in(data)
        if self.rows == "deaths":
            last = (self.time_in(data) or 0) if self.names_a_time else np.inf
            asked = (result.sheet["deaths"] > 0) & (result.sheet["time"] <= last)
            return self.on(result, rows=(np.flatnonzero(asked) + 1).tolist())
        if self.rows == "last":
            return self.on(result, rows=[tables.row_count(result.sheet)])
        return self.on(result, at=self.time_in(data) if self.rows == "at" else None)

    def facts_in(self, data: Data) -> str:
        if self.limit and self.limit.facts:
            return self.limit.facts(data, self.limit)
        return self.facts(data) if self.facts else ""

    def prompt(self, data: Data, group: str = "the group that is listed first") -> str:
        """The wording. It holds numbers from the data, but none of a user's words."""
        end = number(data.counts["end"][-1], True) if data.counts else ""
        asks = self.asks.format(at=number(self.time_in(data) or 0, True), end=end, group=group, **self._limit_words)
        return f"{self.facts_in(data)} {asks}".strip()
