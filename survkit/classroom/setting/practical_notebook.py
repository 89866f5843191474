"""Write an assignment file as a notebook that checks itself, and its worked copy."""

from os import PathLike
from pathlib import Path

from ...errors import SurvkitError
from ...exercises.questions import Calculation
from ...exercises.worksheet import MOST_ROWS
from ...files import write_new
from ...show.markup import Shown, plain_lines
from ..handing_in.practical import exercises_for
from . import papers, student_data
from .assignment_file import own_copy, read_assignment


def practical(assignment: str | PathLike[str], out: str | PathLike[str] | None = None) -> Shown:
    """Write a notebook that checks itself, and a worked copy beside it. Neither is ever written over a file."""
    assignment = own_copy(assignment) or assignment
    plan, path = read_assignment(assignment), Path(out) if out else Path(assignment).with_suffix(".ipynb")
    if path.suffix != ".ipynb":
        raise SurvkitError(f"After --out, name a notebook, such as week-3.ipynb, and not {path}.")
    worked = path.with_name(f"{path.stem}-worked.ipynb")
    for target in (path, worked):
        if target.exists():
            raise SurvkitError(f"{target} already exists, so nothing was written. Move it, or name another with --out.")
    data = student_data.variant(plan, plan.title, "practical", student_data.usual_difficulty(plan, plan.title))
    if not (exercises := exercises_for(plan.tasks, data)):
        raise SurvkitError("No question can check itself. Add one with ask, answer or options.")
    for name, question in exercises.items():
        if isinstance(question, Calculation) and max(len(part.cell_rows) for part in question.parts) > MOST_ROWS:
            raise SurvkitError(
                f"Question {name!r} needs over {MOST_ROWS} rows, too many to work by hand. Use less data."
            )
    for target, is_worked in ((path, False), (worked, True)):
        write_new(target, papers.Practical(plan, data, exercises, is_worked).as_json(plan, {"practical": plan.title}))
    return plain_lines(
        f"Give students {path.as_posix()}. It needs survkit, and no other file.",
        f"{worked.as_posix()} is the worked copy.",
    )
