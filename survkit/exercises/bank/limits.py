"""Which confidence limit a question asks for, and the working behind it at any level."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ...estimate.inputs import confidence
from ...results.by_group import Curves
from ...results.difference import Difference
from ...results.kaplan_meier import KaplanMeier, kaplan_meier
from ...results.log_rank import LogRank, log_rank
from ...results.result import Result
from ..small_data import Data

USUAL_LEVEL = 0.95
SCALES = {"log": "ln S", "log-log": "ln(-ln S)"}


@dataclass(frozen=True)
class Limit:
    """One of two limits. An instructor may change its `side` and `level`, and its `conf` if it has one."""

    side: str  # "lower" or "upper"
    of: Callable[[Data, "Limit"], Result]  # the working, where the level or the kind is not the usual one
    prefix: str = ""  # what comes before the side in its column's name
    level: float = USUAL_LEVEL
    conf: str = ""  # the kind of limits, where there is a choice
    facts: Callable[[Data, "Limit"], str] | None = None  # figures from a table that a student may lack

    @property
    def is_usual(self) -> bool:
        return self.level == USUAL_LEVEL and self.conf in ("", "plain")

    @property
    def words(self) -> dict[str, Any]:
        """What fills the gaps in a question's wording and hints."""
        z = round(confidence(self.level)["z"], 3)  # as tables print it
        return {"side": self.side, "level": f"{100 * self.level:g}%", "z": z, "conf": self.conf}


def of_curve(data: Data, limit: Limit) -> KaplanMeier:
    assert data.records
    return kaplan_meier(data.records["time"], data.records["event"], conf=limit.conf or "plain", level=limit.level)


def of_test(data: Data, limit: Limit) -> LogRank:
    assert data.records
    test = log_rank(data.records["time"], data.records["event"], data.records["group"], level=limit.level)
    return test.for_group(data.groups[0])


def of_difference(data: Data, limit: Limit) -> Difference:
    curves = Curves({label: of_curve(data.of_group(label), limit) for label in data.groups})
    return curves.difference_at(data.at or 0)
