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


@dataclass(frozen=True)
class Entry:
    """A question that can be put to any data of its kind. `tempts` names mistakes that good data must expose."""

    title: str
    kind: Kind
    column: str
    asks: str
    hints: Sequence[str]
    tempts: Sequence[str]
    rows: Literal["all", "last", "deaths", "at"] = "all"
    of: Callable[[Data], Result] | None = None  # where the answer is, if not in the table, curve or test itself
    before: Sequence[str] = ()  # the columns on the way, which have boxes on a worksheet
    show: Sequence[str] = ()  # the columns that a worksheet gives, if not the data
    facts: Callable[[Data], str] | None = None  # figures that the data do not hold, to open the wording
    stands_alone: bool = False  # those figures are all that it needs
    at: float | None = None  # the time that it asks about, if it is not left to the data

    @property
    def names_a_time(self) -> bool:
        return "{at}" in self.asks

    @property
    def names_an_end(self) -> bool:
        """Is it about the end of a life table?"""
        return "{end}" in self.asks

    def on(self, result: Result, **changes: Any) -> Calculation:
        """The question about a given result."""
        sheet, name = quantiles.located(result.sheet, self.column) or (result.sheet, self.column)
        if name != self.column:  # the table takes on a quantile's steps, so that `after` may name its other limit
            result = replace(result, sheet=sheet)
        usual = Calculation(result, name, title=self.title, hints=self.hints, before=self.before, show=self.show)
        return replace(usual, **changes)

    def time_in(self, data: Data) -> float | None:
        """The time that it asks about. In a life table, that is a quarter of the way through the middle interval."""
        if self.at or self.kind != "counts" or not data.counts:
            return self.at or data.at
        middle = len(data.counts["end"]) // 2
        return round(0.75 * data.counts["start"][middle] + 0.25 * data.counts["end"][middle], 10)

    def put_to(self, data: Data) -> Calculation:
        result: Result = self.of(data) if self.of else data.result(self.kind)
        if self.rows == "deaths":
            last = (self.time_in(data) or 0) if self.names_a_time else np.inf
            asked = (result.sheet["deaths"] > 0) & (result.sheet["time"] <= last)
            return self.on(result, rows=(np.flatnonzero(asked) + 1).tolist())
        if self.rows == "last":
            return self.on(result, rows=[tables.row_count(result.sheet)])
        return self.on(result, at=self.time_in(data) if self.rows == "at" else None)

    def prompt(self, data: Data) -> str:
        """The wording. It holds numbers from the data, but none of a user's words."""
        end = number(data.counts["end"][-1], True) if data.counts else ""
        asks = self.asks.format(at=number(self.time_in(data) or 0, True), end=end)
        return f"{self.facts(data)} {asks}" if self.facts else asks
