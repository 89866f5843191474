"""Mark a class from its saved notebooks."""

import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ...errors import SurvkitError, listed
from ...show.markup import Shown, progress
from ...show.numbers import counted
from ..class_folder import Class, Student, load_class, load_students, store
from ..handing_in.submissions import read_submissions
from ..locking import locked, staged
from ..platforms import gradebook
from ..platforms.roster import NAME as ROSTER
from ..platforms.roster import Roster, read_roster, stored_roster
from ..platforms.senders import Senders
from ..questions.assignment import Assignment
from ..setting.assigning import told
from . import feedback, marks_file, report
from .my_marks import OwnMarks
from .owners import Pile, sort_out
from .report import Findings
from .student_mark import StudentMark, mark_student


def _write_feedback(
    staging: Path, assignment: Assignment, marks: Sequence[StudentMark], names: Mapping[str, str], hold_solutions: bool
) -> None:
    """The zip uses the `names` that the platform's bulk upload wants. With no such platform, it uses the ids."""
    (staging / "feedback").mkdir()
    with (
        zipfile.ZipFile(staging / "feedback.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        progress(len(marks), "pages") as bar,
    ):
        for mark in marks:
            page = staging / "feedback" / f"{mark.student.file_name}.html"
            page.write_bytes(feedback.feedback_page(assignment, mark, hold_solutions).encode(errors="replace"))
            if mark.student.id in names or not names:
                archive.write(page, names.get(mark.student.id, page.name))
            bar.update()


def _notes(assignment: Assignment, marks: Sequence[StudentMark], pile: Pile, word_files: list[str]) -> list[str]:
    notes = []
    if to_read := sum(mark.has_words_to_mark for mark in marks):
        notes.append(
            f"Answers in words await your points for {counted(to_read, 'student')}. Put them beside the words in "
            f"{listed(word_files)}, then mark again."
        )
    if over := [mark.student.id for mark in marks if mark.total > round(assignment.out_of, 2)]:
        notes.append(f"With your adjustment, the total is above full marks for {listed(over)}.")
    if pile.feedback_names and (others := [id for id in pile.files if id not in pile.feedback_names]):
        notes.append(f"feedback.zip has no page for {listed(others)}: send theirs from the feedback folder.")
    return notes


def _place_words(own: OwnMarks, marks: Sequence[StudentMark], findings: Findings) -> list[str]:
    """Find each answer in words its row, and give the files in which some await points."""
    files = set()
    for mark in marks:
        for question, words in mark.words.items():
            if mark.scores[question].points is None:
                files.add(own.file_for(mark.student, question, words).as_posix())
            elif own.was_for_other_words(mark.student, question, words):
                file = own.file_for(mark.student, question, words)
                findings.problem("new words", mark.student.name_and_id, f"Their {question} is now in {file.name}.")
    return sorted(files)


def _mark_class(
    folder: Path,
    place: Path,
    group: Class,
    students: list[Student],
    roster: Roster | None,
    column: str | None,
    hold_solutions: bool,
) -> list[str]:
    assignment, findings = group.assignment, Findings()
    own = OwnMarks(folder, assignment, students)
    heading = gradebook.grade_column(roster, assignment, column) if roster else ""
    senders = Senders(students, roster)  # it knows a student by their old name too
    students = roster.renamed(students) if roster else students
    files, by_id = read_submissions(place, group.key, folder), {student.id: student for student in students}
    pile = sort_out(files, assignment, by_id, senders, findings)
    lost = marks_file.count_lost(pile, place, folder)
    marks = []
    with progress(len(students), "students") as bar:
        for student in students:
            marks.append(mark_student(assignment, student, pile.files.get(student.id, []), own.given[student.id]))
            findings.add(marks[-1])
            bar.update()
    grades = {mark.student.id: mark.grade for mark in marks}
    with staged(folder) as staging:
        _write_feedback(staging, assignment, marks, pile.feedback_names, hold_solutions)
        marks_file.write(staging, assignment, marks)
        if lost:
            findings.notes.append(marks_file.keep_earlier(folder, staging, lost))
        findings.notes += _notes(assignment, marks, pile, _place_words(own, marks, findings))
        last = f"For a {gradebook.NAME}, mark again with --roster: this class folder stored none."
        if roster:
            store(staging / ROSTER, replace(roster, column=heading if column else ""))
            (staging / gradebook.NAME).write_bytes(gradebook.gradebook(roster, assignment, heading, grades))
            findings.notes += gradebook.doubts(roster, assignment, heading, grades)
            filled = sum(grades.get(id) is not None for id in roster.students)
            last = (
                f"{(folder / gradebook.NAME).as_posix()} has {counted(filled, 'total')} under {heading!r}, and "
                f"{len(roster.students) - filled} without one."
            )
        page = report.report_page(assignment, marks, findings, hold_solutions)
        (staging / "report.html").write_bytes(page.encode(errors="replace"))
    own.write_new_file(students)
    marked = sum(mark.is_marked for mark in marks)
    top = f"Marked {marked} of {len(students)} students. Start with {(folder / 'report.html').as_posix()}."
    return [top, *findings.summary(), report.about_solutions(hold_solutions), last]


def mark(
    folder: str | PathLike[str],
    submissions: str | PathLike[str],
    roster: str | PathLike[str] | None = None,
    encoding: str | None = None,
    column: str | None = None,
    hold_solutions: bool = False,
) -> Shown:
    """Write the marks, the gradebook, the feedback and a report in the class folder, from a folder or zip of notebooks.

    `roster` replaces the one that the folder stored, and `column` names the column of it that takes the totals.
    With `hold_solutions`, the feedback has marks and verdicts, but no true value, reply or working.
    """
    folder = Path(folder)
    group = load_class(folder)
    with locked(folder):
        if not (students := load_students(folder)):
            raise SurvkitError(
                f"{folder / 'data'} is missing or empty, and marking needs each student's data. Put it back from "
                "your copy of the class folder. Nothing was changed."
            )
        listing, notes = stored_roster(folder), list[str]()
        if roster:
            listing, notes = read_roster(Path(roster), encoding, students, listing)
        if roster and listing and not any(student.id in listing.students for student in students):
            raise SurvkitError(f"Nobody in {Path(roster).name} is in this class. Check that it is the right roster.")
        column = column or (listing.column if listing else None)
        return told(*_mark_class(folder, Path(submissions), group, students, listing, column, hold_solutions), *notes)
