"""Mark a class from its saved notebooks."""

from os import PathLike
from pathlib import Path

from ...errors import SurvkitError
from ...files import staged
from ...show.markup import Shown, plain_lines, progress
from ..class_folder import Student, load_class, load_students, locked
from ..handing_in.submissions import read_submissions
from ..platforms.gradebook import Gradebook
from ..platforms.roster import Roster, stored_roster
from ..platforms.roster_file import read_roster
from ..platforms.senders import Senders
from . import feedback, marks_file, report
from .my_marks import OwnMarks
from .owners import sort_out
from .student_mark import mark_student

NO_GRADEBOOK = "For a gradebook.csv, mark again with --roster: this class folder stored none."


def _roster(
    folder: Path, path: str | PathLike[str] | None, encoding: str | None, students: list[Student]
) -> tuple[Roster | None, list[str]]:
    """The roster that is given, or else the stored one; and what to tell the instructor about how it was read."""
    if not path:
        return stored_roster(folder), []
    roster, notes = read_roster(Path(path), encoding, students, stored_roster(folder))
    if not any(student.id in roster.students for student in students):
        raise SurvkitError(f"Nobody in {Path(path).name} is in this class. Check that it is the right roster.")
    return roster, notes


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
    folder, place = Path(folder), Path(submissions)
    group = load_class(folder)
    assignment = group.assignment
    with locked(folder):
        if not (students := load_students(folder)):
            raise SurvkitError(
                f"{folder / 'data'} is missing or empty, and marking needs each student's data. Put it back from "
                "your copy of the class folder. Nothing was changed."
            )
        listing, about_roster = _roster(folder, roster, encoding, students)
        own, senders = OwnMarks(folder, assignment, students), Senders(students, listing)
        gradebook = Gradebook(listing, assignment, column) if listing else None
        if listing:
            students = listing.renamed(students)  # `senders` knows a student by their old name too

        handed_in = progress(read_submissions(place, group.key, folder), "files")
        files, strays = sort_out(handed_in, group, {student.id: student for student in students}, senders)
        marks = [mark_student(group, one, files[one.id], own) for one in progress(students, "students")]
        lost = marks_file.lost_since_last_run(folder, marks)
        marks_file.require_usable(folder, place, [file for mark in marks for file in mark.files], strays, lost)
        grades, problems = {mark.student.id: mark.grade for mark in marks}, report.problems_in(marks, strays)

        with staged(folder) as staging:
            notes = [marks_file.keep_earlier(folder, staging, lost)] if lost else []
            notes += report.notes_on(assignment, marks)
            marks_file.write(staging, assignment, marks)
            feedback.write(staging, assignment, marks, hold_solutions)
            if gradebook:
                gradebook.write(staging, grades)
                notes += gradebook.doubts(grades)
            page = report.report_page(assignment, marks, problems, notes, hold_solutions)
            (staging / "report.html").write_bytes(page.encode(errors="replace"))
        own.write_new_file(students)

    marked = sum(mark.has_answers for mark in marks)
    counts = ", ".join(f"{len(found)} {kind}" for kind, found in problems.items())
    return plain_lines(
        f"Marked {marked} of {len(students)} students. Start with {(folder / 'report.html').as_posix()}.",
        f"Needs your attention: {counts}." if counts else "",
        *notes,
        report.about_solutions(hold_solutions),
        gradebook.summary(folder, grades) if gradebook else NO_GRADEBOOK,
        *about_roster,
    )
