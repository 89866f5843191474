"""One small study that questions can be put to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..results.by_group import Curves
from ..results.kaplan_meier import KaplanMeier, kaplan_meier
from ..results.life_table import LifeTable, life_table
from ..results.log_rank import LogRank, log_rank
from ..results.result import Result
from ..show import tables
from ..show.markup import Shown, heading, literal
from ..show.numbers import number
from .event_word import reworded

Kind = Literal["counts", "records", "groups"]
RESULTS = {"counts": "table", "records": "curve", "groups": "test"}  # the property of Data that answers each kind


@dataclass(frozen=True)
class Data:
    """Plain lists. `counts` has start, end, deaths and censored; `records` time, event and group.

    `counts` may also part the censored into withdrawn and lost.
    Groups come in alphabetical order, unless `records` lists them in another, under "groups".
    """

    counts: dict[str, list[Any]] | None = None
    n: int | None = None
    records: dict[str, list[Any]] | None = None
    at: float | None = None  # the time that questions about one time ask about
    unit: str = "months"

    @property
    def people(self) -> int:
        return len(self.records["time"]) if self.records else self.n or 0

    @property
    def groups(self) -> list[str]:
        """The labels, in the order that a student is shown. A comparison is of the first against the second."""
        records = self.records or {}
        return records.get("groups") or sorted(set(records.get("group", [])))

    @cached_property
    def table(self) -> LifeTable:
        return life_table(self.counts, n=self.n, conf="plain")

    @cached_property
    def curve(self) -> KaplanMeier:
        assert self.records
        return kaplan_meier(self.records["time"], self.records["event"], conf="plain")

    @cached_property
    def test(self) -> LogRank:
        return self.weighted("log-rank")

    @cached_property
    def curves(self) -> Curves[KaplanMeier]:
        assert self.records
        time, event, group = (self.records[name] for name in ("time", "event", "group"))
        curves = kaplan_meier(time, event, conf="plain", group=group)
        return Curves({label: curves[label] for label in self.groups})

    def weighted(self, test: str) -> LogRank:
        assert self.records
        result = log_rank(self.records["time"], self.records["event"], self.records["group"], test=test)
        return result.for_group(self.groups[0])

    def of_group(self, label: str) -> "Data":
        assert self.records
        rows = [row for row, own in enumerate(self.records["group"]) if own == label]
        return replace(self, records={name: [self.records[name][row] for row in rows] for name in ("time", "event")})

    def result(self, kind: Kind) -> Result:
        return getattr(self, RESULTS[kind])

    def _times_in_order(self) -> str:
        """The times as books print them, such as "2, 3, 3+". At a tie, deaths come first."""
        assert self.records
        censored = [not event for event in self.records["event"]]
        people = sorted(zip(self.records["time"], censored, strict=True))
        return ", ".join(number(time, exact=True) + ("+" if is_censored else "") for time, is_censored in people)

    def shown(self, event: Sequence[str] = ()) -> Shown:
        """The data as a student is given them. `event` is the word for it and its plural, if it is not a death."""
        shown = Shown()
        if self.counts:
            title = f"{self.n} people enter. Times are in {self.unit}."
            censored: list[str] = [name for name in ("withdrawn", "lost") if name in self.counts] or ["censored"]
            rows = np.arange(len(self.counts["end"]))
            grid = tables.sheet_grid(self.table.sheet, ["deaths", *censored], title, rows=rows)
            columns = [replace(column, label=reworded(column.label, event)) for column in grid.columns]
            shown += replace(grid, columns=columns).shown()
        if self.records:
            same = "The same people, with their own times. " if self.counts else ""
            shown += heading(f"{same}Times in {self.unit}; + means censored.")
            for label in self.groups or [""]:
                people = self.of_group(label) if "group" in self.records else self
                line = (f"Group {label!s}: " if label else "") + people._times_in_order()
                shown += Shown(line, f'<div style="margin:0.35em 0">{literal(line)}</div>')
        return shown
