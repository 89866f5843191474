"""The feedback page for each student."""

import re
import zipfile
from collections.abc import Sequence
from datetime import UTC, date, datetime
from pathlib import Path

from ...exercises import asking
from ...exercises.questions import Calculation
from ...exercises.task import Task
from ...show.export import PAGE_STYLE
from ...show.markup import Shown, folded, panel, paragraph, progress
from ...show.numbers import number
from ...show.tables import Column, Grid, row_name
from ...show.templates import render
from ..assignment import Assignment
from ..handing_in.answer_record import written
from ..handing_in.saved_notebook import Submission
from .scoring import Score
from .student_mark import StudentMark

TEMPLATES = Path(__file__).parent / "templates"
BLANK = "Nothing could be marked: the notebook has no answer typed in it. Check that you handed in the right copy."
# What a student is told of their status. No other student is ever named.
STATUS = {
    "missing": "No file of yours was found, so nothing could be marked.",
    "clash": "Nothing could be marked: the notebook's id and its sender could not be matched. Ask your instructor.",
    "unsure sender": "It is not certain who sent a file that may be yours. If you have no mark, ask your instructor.",
    "unrun": "Nothing could be marked: no answer was recorded. Run all cells, check that each answer says "
    "Recorded, and save the notebook.",
    "corrupt": "Nothing could be marked: the file is damaged.",
    "unreadable": "Nothing could be marked: your folder could not be opened.",
    "oversized": "Nothing could be marked: the file is too large.",
    "not a notebook": "Nothing could be marked: the file is not a notebook. Only a saved .ipynb file can be marked.",
    "unknown": "Nothing could be marked: the notebook is not one of this class's.",
    "duplicate": "You handed in several files. Your latest answer to each question was marked.",
    "mixed ids": "Only the answers recorded under your own id were marked.",
    "other data": "The data in your notebook differ from those below, on which it was marked. Tell your instructor.",
}
VERDICTS = {
    "right": "✓ right",
    "follows": "↳ follows from your own earlier value",
    "rough": "≈ too few digits",
    "wrong": "✗ wrong",
    "blank": "not given",
}


def _file_and_date(file: Submission) -> str:
    name = re.split(r"[/\\]", file.name)[-1]
    try:
        when = datetime.fromtimestamp(max(file.times.values()), UTC)
    except (ValueError, OverflowError, OSError):  # it has no answers, or a time that no clock shows
        return f"File: {name}"
    return f"File: {name}, last answered on {when:%Y-%m-%d at %H:%M} UTC by your computer's clock."


def _receipt(mark: StudentMark) -> list[str]:
    """What was marked, and when: the facts that an appeal starts from."""
    files = [file for file in mark.files if file.answers] or [file for file in mark.files if file.name]
    lines = [*map(_file_and_date, files), f"Marked on {date.today()}."]
    if mark.has_marks and not mark.has_answers:
        return [*lines, "No recorded answers of yours were marked. Your instructor gave these marks directly."]
    if mark.problems == ["unrun"] and all(file.is_blank for file in files if "unrun" in file.problems):
        return [*lines, BLANK]
    return lines + [STATUS[problem] for problem in mark.problems if problem in STATUS]


def _each_value(task: Task, question: Calculation, score: Score, hold_solutions: bool) -> Shown:
    """The student's values beside the true ones, each with its verdict and its share of the points."""
    (sheet, name), share = question.place, task.points / len(score.values)
    columns = [
        Column("your value", [written([value]) for value in score.answer]),
        Column("verdict", [VERDICTS[word] for word, _ in score.values], is_text=True),
        Column("points", [f"{share:.3g}" if earned else "0" for _, earned in score.values]),
    ]
    if not hold_solutions:
        columns.insert(1, Column("true value", [number(value, sheet.steps[name].exact) for value in question.right]))
    if question.length:
        rows = [row_name(sheet, row) for row in question.cell_rows]
        columns.insert(0, Column("time" if "time" in sheet.steps else "interval", rows))
    return Grid(columns).shown()


def _solution(task: Task, score: Score) -> Shown:
    is_open = score.points != task.points
    if isinstance(score.question, Calculation):
        return folded("The working, on your data", score.question.solution(score.feedback.row), is_open)
    if score.question:
        return folded("The answer", score.question.solution(), is_open)
    return folded("A model answer", paragraph(task.working)) if task.working else Shown()


def _reply(task: Task, score: Score) -> Shown:
    tone = "right" if score.points == task.points else "wrong"
    return panel("waiting" if score.points is None else tone, sum(map(paragraph, score.message.split("\n")), Shown()))


def feedback_page(assignment: Assignment, mark: StudentMark, hold_solutions: bool) -> str:
    return render(
        TEMPLATES / "feedback.html",
        assignment=assignment,
        mark=mark,
        hold_solutions=hold_solutions,
        receipt=_receipt(mark),
        style=PAGE_STYLE,
        asking=asking,
        written=written,
        each_value=_each_value,
        reply=_reply,
        solution=_solution,
    )


def write(staging: Path, assignment: Assignment, marks: Sequence[StudentMark], hold_solutions: bool) -> None:
    """A page for each student, and a zip of them under the names that their platform wants, or else under their ids."""
    is_for_a_platform = any(mark.is_from_a_platform for mark in marks)
    (staging / "feedback").mkdir()
    with zipfile.ZipFile(staging / "feedback.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for mark in progress(marks, "pages"):
            page = staging / "feedback" / f"{mark.student.file_name}.html"
            page.write_bytes(feedback_page(assignment, mark, hold_solutions).encode(errors="replace"))
            if mark.feedback_name or not is_for_a_platform:
                archive.write(page, mark.feedback_name or page.name)
