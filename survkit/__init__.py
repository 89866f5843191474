"""Life tables and Kaplan-Meier curves, with the working for every number."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import datasets, distributions, old_paths
from .errors import SurvkitError, SurvkitWarning
from .results import Result, Summary
from .results.by_group import Curves
from .results.difference import Difference
from .results.interval_rules import compare_rules
from .results.kaplan_meier import KaplanMeier, kaplan_meier, kaplan_meier_from_counts
from .results.life_table import LifeTable, group, life_table
from .results.log_rank import LogRank, log_rank
from .results.mean import Mean
from .results.period_life_table import PeriodLifeTable, period_life_table
from .results.plots import explore_width, plot, plot_follow_up
from .results.rate import Rate, rate
from .results.reduced_sample import ReducedSample, reduced_sample

if TYPE_CHECKING:
    from .classroom.handing_in.answer_record import assignment
    from .exercises.homework import homework
    from .exercises.lesson import lesson
    from .exercises.practical import open_practical
    from .exercises.practice import practice
    from .exercises.progress import progress
    from .read import read_counts, read_records
    from .results.simulation import Study, explore_simulation, simulate
    from .tutor.check import check
    from .tutor.check_table import check_table

# These load on first use, so that `import survkit` costs little more than NumPy.
_LATER = {
    "read_counts": "read",
    "read_records": "read",
    "Study": "results.simulation",
    "explore_simulation": "results.simulation",
    "simulate": "results.simulation",
    "assignment": "classroom.handing_in.answer_record",
    "open_practical": "exercises.practical",
    "practice": "exercises.practice",
    "progress": "exercises.progress",
    "homework": "exercises.homework",
    "lesson": "exercises.lesson",
    "check": "tutor.check",
    "check_table": "tutor.check_table",
}

__all__ = [
    "Curves",
    "Difference",
    "KaplanMeier",
    "LifeTable",
    "LogRank",
    "Mean",
    "PeriodLifeTable",
    "Rate",
    "ReducedSample",
    "Result",
    "Study",
    "Summary",
    "SurvkitError",
    "SurvkitWarning",
    "assignment",
    "check",
    "check_table",
    "compare_rules",
    "datasets",
    "distributions",
    "explore_simulation",
    "explore_width",
    "group",
    "homework",
    "kaplan_meier",
    "kaplan_meier_from_counts",
    "lesson",
    "life_table",
    "log_rank",
    "open_practical",
    "period_life_table",
    "plot",
    "plot_follow_up",
    "practice",
    "progress",
    "rate",
    "read_counts",
    "read_records",
    "reduced_sample",
    "simulate",
]


def __getattr__(name: str) -> Any:
    if name in old_paths.MOVED:
        return import_module(f".{name}", __name__)
    if name not in _LATER:
        raise AttributeError(f"module 'survkit' has no attribute {name!r}")
    return getattr(import_module(f".{_LATER[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
