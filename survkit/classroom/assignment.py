"""An assignment, as it is read from the file and stored in the class folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..exercises.bank import ENTRIES
from ..exercises.task import Task

ADJUSTMENT = "adjustment"  # points that the instructor adds or takes off, as for lateness


@dataclass(frozen=True)
class Assignment:
    title: str
    instructions: str
    due: str
    tasks: list[Task]
    data: dict[str, Any]  # how to make a student's data. It may hold a `pool` to draw from, or `fixed` data for all

    @property
    def out_of(self) -> float:
        return round(sum(task.points for task in self.tasks), 6)

    @cached_property
    def strata(self) -> list[Sequence[int]]:
        """The rows of the pool: all together, or each group's apart."""
        pool = self.data["pool"]
        if "group" not in pool:
            return [range(len(pool["time"]))]
        labels = pool["group"]
        return [[row for row, own in enumerate(labels) if own == label] for label in dict.fromkeys(labels)]

    @property
    def kinds(self) -> set[str]:
        return {ENTRIES[task.ask].kind for task in self.tasks if task.ask}

    @property
    def event(self) -> list[str]:
        return self.data.get("event", [])

    @property
    def has_data(self) -> bool:
        return self.data["source"] != "none"
