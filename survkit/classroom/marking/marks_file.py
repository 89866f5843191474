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
KEPT = "Nothing was changed, and any earlier marks are kept."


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


def _marked_before(folder: Path) -> set[str]:
    """The ids that the last run marked, as marks.csv writes them."""
    try:
        marks = pd.read_csv(folder / NAME, dtype=str, keep_default_na=False)
        return set(marks["id"][marks["status"].str.startswith("marked")])
    except (OSError, ValueError, KeyError):  # there was none, or it has been saved in another form
        return set()


def keep_earlier(
    folder: Path, staging: Path, place: Path, marks: Sequence[StudentMark], strays: list[Submission]
) -> list[str]:
    """If some who were marked last time have no answers now, copy that run's marks, and give a note that says so.

    Stop if the fault lies with the submissions in `place` as a whole.
    """
    files = [file for mark in marks for file in mark.files]
    lost = _marked_before(folder) - {inert(mark.student.id) for mark in marks if mark.is_marked}
    unopened = [file for file in strays if file.problem in ("corrupt", "unreadable")]
    unopened += [file for file in files if file.problem == "unreadable"]
    if unopened and (lost or not files):
        raise SurvkitError(
            f"{unopened[0].name} could not be read. Download it again, or take it out of the submissions. {KEPT}"
        )
    if not files and not strays and (folder / NAME).exists():
        raise SurvkitError(f"{place} has no files in it. Check the folder's name. {KEPT}")
    if not any(file.answers for file in files) and (lost or (strays and not files)):
        raise SurvkitError(f"{place} holds no answers to this assignment. Check that it is the right download. {KEPT}")
    if not lost:
        return []
    kept = next(path for n in count(1) if not (path := folder / f"earlier-marks-{n}.csv").exists())
    (staging / kept.name).write_bytes((folder / NAME).read_bytes())
    return [
        f"NOTE: {counted(len(lost), 'student')} marked last time had no answers this time. Every run needs all the "
        f"submissions, late ones beside the rest. The earlier marks are kept in {kept.as_posix()}."
    ]
