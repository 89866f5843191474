"""Mark a class from its saved notebooks."""

import re
import shutil
import tempfile
from collections import defaultdict
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ...errors import SurvkitError
from ...show.export import as_csv, as_excel
from ...show.markup import Shown, progress
from . import own_marks, pages
from .class_folder import Class, Student, load_class, load_students
from .scoring import score
from .setting import told
from .submissions import Submission, read_submissions

RESULTS = ("feedback", "report.html", "marks.xlsx", "marks.csv")


def _sorted_out(
    place: Path, folder: Path, group: Class, students: list[Student], findings: pages.Findings
) -> dict[str, list[Submission]]:
    """Each student's files, the one to mark first. An unreadable file goes by an id in its name, if any."""
    ids, by_file_name = (
        {student.id for student in students},
        {student.file_name.lower(): student.id for student in students},
    )
    files = defaultdict(list)
    with progress(None, "files") as bar:
        for file in read_submissions(place, group.key, folder):
            if file.student is not None and file.student not in ids:
                file = Submission(
                    file.name, problem="unknown", detail=f"Its id, {file.student!r:.60}, is not in this class."
                )
            words = re.findall(r"[\w-]+", file.name.lower()) + re.findall(r"[a-z0-9]+", file.name.lower())
            named = {by_file_name[word] for word in words if word in by_file_name}
            if owner := file.student or (named.pop() if len(named) == 1 else None):
                files[owner].append(file)
            if file.problem:
                findings.problems.append((file.name, file.problem, file.detail))
            bar.update()
    return {
        id: sorted(own, key=lambda file: (file.time, file.student is not None), reverse=True)
        for id, own in files.items()
    }


def _standing(student: Student, files: list[Submission], findings: pages.Findings) -> list[str]:
    """The words of a student's status that come from their files."""
    who, answered = f"{student.name} (id {student.id})", [file for file in files if file.answers]
    if not answered:
        status = files[0].problem if files else "missing"
        findings.problems.append((who, status, "No answers of theirs were found."))
        return [status]
    if len(answered) > 1:
        others = ", ".join(file.name for file in answered[1:])
        findings.problems.append(
            (who, "duplicate", f"{answered[0].name} has the latest answer, and was marked. Not marked: {others}.")
        )
    return ["marked", *["duplicate"] * (len(answered) > 1), *[answered[0].problem] * bool(answered[0].problem)]


def _replace_results(folder: Path, staging: Path) -> None:
    """Swap the new results in. If that fails or is interrupted, put the old ones back."""
    old = staging / "old"
    old.mkdir()
    moves = [(folder / name, old / name) for name in RESULTS if (folder / name).exists()]
    moves += [(staging / name, folder / name) for name in RESULTS]
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException as error:
        for source, target in reversed(begun):
            if target.exists() and not source.exists():
                target.replace(source)
        if isinstance(error, OSError):
            problem = f"Could not replace {begun[-1][0].name} ({error.strerror})."
            raise SurvkitError(
                f"{problem} Close it if it is open in Excel, and mark again. Nothing was changed."
            ) from error
        raise


def mark(folder: str | PathLike[str], submissions: str | PathLike[str]) -> Shown:
    """Write marks.csv, marks.xlsx, feedback/ and report.html in the class folder, from a folder or zip of notebooks."""
    folder = Path(folder)
    group, students, findings = load_class(folder), load_students(folder), pages.Findings()
    assignment = group.assignment
    own = own_marks.read_own_marks(folder, assignment, students)
    files = _sorted_out(Path(submissions), folder, group, students, findings)
    if not files and not findings.problems and (folder / "marks.csv").exists():
        raise SurvkitError(f"{submissions} has no files in it, so the earlier marks are kept. Check the folder's name.")
    staging = Path(tempfile.mkdtemp(prefix=".marking-", dir=folder))
    try:
        (staging / "feedback").mkdir()
        rows: list[dict[str, Any]] = []
        with progress(len(students), "students") as bar:
            for student in students:
                status = _standing(student, handed_in := files.get(student.id, []), findings)
                scores = score(assignment.tasks, student, handed_in[0].answers if handed_in else {})
                scores = {
                    name: own_marks.overridden(given, own.get((student.id, name))) for name, given in scores.items()
                }
                findings.add(student, scores)
                note = "" if status[0] == "marked" else f"No answers could be marked: your submission was {status[0]}."
                page = pages.feedback_page(assignment, student, scores, note)
                (staging / "feedback" / f"{student.file_name}.html").write_bytes(page.encode(errors="replace"))
                points = {name: given.points for name, given in scores.items()}
                status += ["text to mark"] * (None in points.values())
                total = round(sum(given or 0 for given in points.values()), 2)
                rows.append(
                    {
                        "id": student.id,
                        "name": student.name,
                        **points,
                        "total": total,
                        "out_of": assignment.out_of,
                        "status": "; ".join(status),
                    }
                )
                bar.update()
        marks = pd.DataFrame(rows).astype({task.id: float for task in assignment.tasks})
        marked = marks["status"].str.startswith("marked")
        (staging / "marks.csv").write_bytes(as_csv(marks))
        (staging / "marks.xlsx").write_bytes(as_excel(marks))
        (staging / "report.html").write_bytes(
            pages.report_page(assignment, marks, marked, findings).encode(errors="replace")
        )
        _replace_results(folder, staging)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    own_marks.start_file(folder, assignment, students)
    to_read = int(marks["status"].str.endswith("text to mark").sum())
    return told(
        f"Marked {marked.sum()} of {len(students)} students. Start with {(folder / 'report.html').as_posix()}.",
        *(f"{word}: {who}. {detail}" for who, word, detail in findings.problems),
        *[
            f"{to_read} have answers in words. Put your points in {(folder / own_marks.NAME).as_posix()}, then mark "
            "again."
        ]
        * bool(to_read),
    )
