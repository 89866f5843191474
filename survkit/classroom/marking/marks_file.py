"""marks.csv and marks.xlsx, and the check that a new run does not cost the marks of the last."""

from collections.abc import Sequence
from itertools import count
from pathlib import Path

import pandas as pd

from ...errors import SurvkitError
from ...show.export import as_csv, as_excel, inert
from ...show.numbers import counted
from ..assignment import ADJUSTMENT, Assignment
from ..handing_in.saved_notebook import Submission
from .student_mark import StudentMark

NAME = "marks.csv"


def write(staging: Path, assignment: Assignment, marks: Sequence[StudentMark]) -> None:
    questions = [task.id for task in assignment.tasks]
    if any(ADJUSTMENT in mark.scores for mark in marks):
        questions.append(ADJUSTMENT)
    rows = []
    for mark in marks:
        points = [mark.scores[name].points if name in mark.scores else None for name in questions]
        rows.append([mark.student.id, mark.student.name, *points, mark.total, assignment.out_of, mark.status])
    table = pd.DataFrame(rows, columns=["id", "name", *questions, "total", "out_of", "status"])
    table = table.astype(dict.fromkeys([*questions, "total"], float))
    (staging / NAME).write_bytes(as_csv(table))
    (staging / "marks.xlsx").write_bytes(as_excel(table))


def lost_since_last_run(folder: Path, marks: Sequence[StudentMark]) -> int:
    """How many who were marked last time have no answers now."""
    try:
        table = pd.read_csv(folder / NAME, dtype=str, keep_default_na=False)
        before = set(table["id"][table["status"].str.startswith("marked")])
    except (OSError, ValueError, KeyError):  # there was none, or it has been saved in another form
        return 0
    return len(before - {inert(mark.student.id) for mark in marks if mark.has_answers})


def require_usable(folder: Path, place: Path, files: list[Submission], strays: list[Submission], lost: int) -> None:
    """Stop if the submissions in `place` are at fault as a whole. `files` are those that were traced to a student."""
    unopened = [file for file in strays if "corrupt" in file.problems]
    unopened += [file for file in strays + files if "unreadable" in file.problems]
    is_all_strays = strays and not files
    if unopened and (lost or not files):
        problem = f"{unopened[0].name} could not be read. Download it again, or take it out of the submissions."
    elif not files and not strays and (folder / NAME).exists():
        problem = f"{place} has no files in it. Check the folder's name."
    elif is_all_strays or (lost and not any(file.answers for file in files)):
        problem = f"{place} holds no answers to this assignment. Check that it is the right download."
    else:
        return
    raise SurvkitError(f"{problem} Nothing was changed, and any earlier marks are kept.")


def keep_earlier(folder: Path, staging: Path, lost: int) -> str:
    """Copy the last run's marks, and give a note that says so."""
    kept = next(path for n in count(1) if not (path := folder / f"earlier-marks-{n}.csv").exists())
    (staging / kept.name).write_bytes((folder / NAME).read_bytes())
    return (
        f"NOTE: {counted(lost, 'student')} marked last time had no answers this time. Every run needs all the "
        f"submissions, late ones beside the rest. The earlier marks are kept in {kept.as_posix()}."
    )
