"""Write an assignment file as a notebook that checks itself, and its worked copy."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from ...errors import SurvkitError
from ...exercises.practical import exercises_for, packed
from ...exercises.questions import Calculation, Question
from ...exercises.small_data import Data
from ...exercises.task import Task
from ...exercises.worksheet import MOST_ROWS
from ...files import write_new
from ...show.markup import Shown, folded, paragraph, plain_lines
from ..assignment import Assignment
from . import student_data
from .assignment_file import own_copy, read_assignment
from .notebook_builder import Cell, build, code, text


def _notebook(plan: Assignment, data: Data, exercises: dict[str, Question], is_worked: bool) -> str:
    questions = packed(plan.title, [replace(task, text="") for task in plan.tasks], data)
    holder = f'# The questions. Run this cell, and leave it as it is.\nquestions = "{questions}"'
    opening = f"import survkit as sk\n\nlesson = sk.open_practical(questions{', worked=True' if is_worked else ''})"

    def answering(task: Task) -> list[Cell]:
        if task.is_in_words:
            model = paragraph(task.working).html if is_worked and task.working else ""
            return [text(model or "*Double-click here, and write your answer.*")]
        cells = [code(f'lesson.{"worksheet" if task.ask else "choose"}("{task.id}")')]
        if is_worked:
            cells.append(text(folded("Worked solution", exercises[task.id].solution(), is_open=True).html))
        return cells

    title = f"{plan.title}: worked copy" if is_worked else plan.title
    set_up = [code(holder, is_hidden=True), code(opening)]
    return build(plan, title, {"practical": plan.title}, set_up, answering, data, is_for_credit=False)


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
    write_new(path, _notebook(plan, data, exercises, is_worked=False))
    write_new(worked, _notebook(plan, data, exercises, is_worked=True))
    return plain_lines(
        f"Give students {path.as_posix()}. It needs survkit, and no other file.",
        f"{worked.as_posix()} is the worked copy.",
    )
