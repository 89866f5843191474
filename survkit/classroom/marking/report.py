"""The report on the class, which opens with what needs the instructor."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median

import numpy as np

from ...errors import listed
from ...exercises.event_word import reworded
from ...exercises.task import Task
from ...show.export import PAGE_STYLE
from ...show.numbers import counted
from ...show.templates import render
from ..assignment import Assignment
from ..handing_in.saved_notebook import Submission
from .feedback import TEMPLATES
from .my_marks import NAME
from .student_mark import StudentMark

# What each problem means and what to do about it, with the most pressing first.
PROBLEMS = {
    "unreadable": "A folder could not be opened, so nothing in it was marked.",
    "clash": f"A notebook came from someone other than its owner. To give credit for it, put an adjustment in {NAME}.",
    "unsure sender": "It is not certain who sent the file, so its mark and feedback are held. Mark again with --roster "
    "and the platform's own list (in Moodle, the grading worksheet). Or ask the student, and name the file by their "
    "id alone, outside the platform's folder.",
    "other data": "The data in the notebook are not those stored for that student, so the mark may be unfair. It "
    f"stays out of the gradebook until you put an adjustment for them in {NAME}, even of 0.",
    "new words": "The words have changed since you marked them. Your earlier points stand until you give new ones.",
    "corrupt": "The file is damaged.",
    "oversized": "The file is too large to read.",
    "unknown": "The file does not belong to this class.",
    "unrun": "The notebook has no recorded answers.",
    "unrecorded": "An answer was typed, but its cell was not run or was refused. The feedback page shows it.",
    "mixed ids": "The notebook holds parts of another student's.",
    "not a notebook": "Only a saved .ipynb file can be marked.",
    "missing": "No file of theirs was found.",
    "duplicate": "There were several files. The latest answer to each question was marked.",
}


Problems = dict[str, list[tuple[str, str]]]  # by kind: whom or which file each concerns, and its detail


def problems_in(marks: Sequence[StudentMark], strays: Sequence[Submission]) -> Problems:
    found: Problems = {kind: [] for kind in PROBLEMS}
    for file in strays:
        for kind, detail in file.problems.items():
            found[kind].append((file.name, detail))
    for mark in marks:
        for kind, detail in mark.findings():
            found[kind].append((mark.student.name_and_id, detail))
    return {kind: own for kind, own in found.items() if own}


def notes_on(assignment: Assignment, marks: Sequence[StudentMark]) -> list[str]:
    """What is left for the instructor to do."""
    notes = []
    if waiting := [mark for mark in marks if mark.awaiting_points]:
        files = {mark.to_read[question].as_posix() for mark in waiting for question in mark.awaiting_points}
        notes.append(
            f"Answers in words await your points for {counted(len(waiting), 'student')}. Put them beside the words in "
            f"{listed(sorted(files))}, then mark again."
        )
    if over := [mark.student.id for mark in marks if mark.total > round(assignment.out_of, 2)]:
        notes.append(f"With your adjustment, the total is above full marks for {listed(over)}.")
    unnamed = [mark.student.id for mark in marks if mark.files and not mark.feedback_name]
    if unnamed and any(mark.is_from_a_platform for mark in marks):
        notes.append(f"feedback.zip has no page for {listed(unnamed)}: send theirs from the feedback folder.")
    return notes


def about_solutions(hold_solutions: bool) -> str:
    if hold_solutions:
        return (
            "The solutions are held back, in this run only. To release them, mark again without --hold-solutions "
            "(hold_solutions=True in Python), and send the feedback again."
        )
    return "The feedback shows the solutions. If students may still hand in, mark again with --hold-solutions."


def _commonest_mistakes(marks: Sequence[StudentMark]) -> list[tuple[tuple[str, str], list[StudentMark]]]:
    """Each question and mistake, with all who made it."""
    made = defaultdict(list)
    for mark in marks:
        for question, score in mark.scores.items():
            if score.mistakes:
                made[question, " or ".join(score.mistakes).replace("_", " ")].append(mark)
    return sorted(made.items(), key=lambda item: -len(item[1]))


def _words(task: Task, marks: Sequence[StudentMark], with_points: bool) -> list[StudentMark]:
    """Those who answered a question in words, and have, or have not, been given points for it."""
    answered = [mark for mark in marks if task.is_in_words and mark.scores[task.id].answer]
    return [mark for mark in answered if (task.id in mark.by_hand) == with_points]


def _mean(task: Task, marks: Sequence[StudentMark]) -> str:
    """Words that have no points yet are left out."""
    marked = [mark for mark in marks if mark.has_answers]
    given = [points for mark in marked if (points := mark.scores[task.id].points) is not None]
    waiting = f"{len(marked) - len(given)} still to mark"
    if len(given) == len(marked):
        return f"{fmean(given):.1f}"
    return f"{fmean(given):.1f}, with {waiting}" if given else waiting


def report_page(
    assignment: Assignment, marks: Sequence[StudentMark], problems: Problems, notes: list[str], hold_solutions: bool
) -> str:
    totals = [mark.total for mark in marks if mark.has_answers]
    counts, edges = np.histogram(np.minimum(totals, assignment.out_of), bins=10, range=(0, assignment.out_of))
    return render(
        TEMPLATES / "report.html",
        assignment=assignment,
        marks=marks,
        class_size=counted(len(marks), "student"),
        about_solutions=about_solutions(hold_solutions),
        notes=notes,
        problems=problems,
        meanings=PROBLEMS,
        totals=totals,
        median=median(totals or [0]),
        counts=counts,
        edges=edges,
        mean=_mean,
        words_of=_words,
        mistakes=_commonest_mistakes(marks),
        reworded=reworded,
        style=PAGE_STYLE,
    )
