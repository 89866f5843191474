"""Life tables and Kaplan-Meier curves, with the working for every number."""

from . import datasets, distributions
from .comparing import log_rank
from .curves import kaplan_meier
from .errors import SurvkitError, SurvkitWarning
from .life_tables import compare_rules, group, life_table
from .pictures import explore_width, plot, plot_follow_up
from .read import read_counts, read_records
from .reduced import reduced_sample
from .simulation import explore_simulation, simulate
from .teach.answer_record import assignment
from .teach.drills import practice
from .teach.exercises import lesson
from .teach.questions import check

__all__ = [
    "SurvkitError",
    "SurvkitWarning",
    "assignment",
    "check",
    "compare_rules",
    "datasets",
    "distributions",
    "explore_simulation",
    "explore_width",
    "group",
    "kaplan_meier",
    "lesson",
    "life_table",
    "log_rank",
    "plot",
    "plot_follow_up",
    "practice",
    "read_counts",
    "read_records",
    "reduced_sample",
    "simulate",
]
