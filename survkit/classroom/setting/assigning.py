"""Set an assignment: a notebook and a key for everyone on the roster."""

import secrets
from itertools import count
from os import PathLike
from pathlib import Path

from ...errors import SurvkitError, listed
from ...files import write_new
from ...show.markup import Shown, plain_lines, progress
from ...show.numbers import counted
from ..assignment import Assignment
from ..class_folder import Class, Student, load_class, load_students, locked, store
from ..platforms.roster import Roster, store_roster, stored_roster
from ..platforms.roster_file import read_roster
from . import class_notebook, papers, student_data
from .assignment_file import own_copy, read_assignment, ready_made


def template(name: str, file: str | PathLike[str] | None = None) -> Path:
    """Copy out a ready-made assignment to edit, never over a file that is there."""
    source, target = ready_made(name), Path(file or f"{name}.toml")
    if not write_new(target, source.read_bytes()):
        raise SurvkitError(
            f"{target} already exists. Edit that, or name another file: survkit template {name} new.toml"
        )
    return target


def _open_class(assignment: Assignment, is_ready_made: bool, folder: Path) -> Class:
    """The class that the folder holds, if it has this assignment; or a new class, if it holds none."""
    if not any(any(folder.glob(ours)) for ours in ("class.json", "students", "data/*.json")):
        secret = secrets.token_hex(32)
        return Class(assignment, secrets.token_hex(6), secret, student_data.usual_difficulty(assignment, secret))
    group = load_class(folder)
    if is_ready_made and group.assignment.title == assignment.title:
        return group  # a ready-made assignment changes between releases, and a class keeps the one that it was given
    if group.assignment not in (assignment, student_data.in_alphabetical_order(assignment)):
        raise SurvkitError(
            f"{folder} holds another assignment, or an earlier draft of this one ({group.assignment.title!r}). "
            "Students may be working on it, so it is left alone. Give a new folder with --out, or delete this one "
            "if it is unused."
        )
    return group


def _write_notebooks(folder: Path, group: Class, roster: Roster, known: dict[str, Student]) -> int:
    """Add the roster's newcomers to `known`, and write what is missing. Returns the number of new notebooks."""
    added, positions = 0, count(max((student.position + 1 for student in known.values()), default=0))
    for id, row in progress(roster.students.items(), "students"):
        if id not in known:
            data = student_data.variant(group.assignment, group.secret, id, group.difficulty)
            known[id] = Student(id, roster.name(row), next(positions), data)
        student = known[id]
        store(folder / "data" / f"{student.file_name}.json", student)
        for place in ("key", "students"):
            if not (path := folder / place / f"{student.file_name}.ipynb").exists():
                write_new(path, papers.notebook(group, student, key=place == "key"))
                added += place == "students"
    return added


def _unsaid_direction(assignment: Assignment) -> list[str]:
    """survkit does not read the instructor's wording, which may compare the groups the other way round."""
    comparisons = [task for task in assignment.tasks if task.ask and task.entry.names_a_group]
    worded = [task.id for task in comparisons if task.text and not task.first]
    if not worded:
        return []
    first, second = assignment.data.get("order", assignment.data["groups"])
    return [
        f"NOTE: {listed(worded)} will be marked for {first} against {second}. If your wording means {second} against "
        f'{first}, add group = "{second}" to the question, and assign to a new folder.'
    ]


def _easy_to_guess(group: Class) -> list[str]:
    found = student_data.guessable(group.assignment, group.secret, group.difficulty)
    if not found:
        return []
    answers = listed((f"{guess:g} for {id}" for id, guess in found.items()), len(found))
    stretch = ", and add stretch = 5 to vary the times" if group.assignment.data["source"] == "simulated" else ""
    return [
        f"WARNING: one answer is right for over a third of students, so it can be passed round: {answers}.",
        f"To vary the studies more, give size in [data] a wide range, as in size = [25, 60]{stretch}. "
        "Then assign to a new folder.",
    ]


def assign(
    assignment: str | PathLike[str], roster: str | PathLike[str], out: str | PathLike[str], encoding: str | None = None
) -> Shown:
    """Write a notebook for the whole class, and a notebook and a key for each student.

    Run again, it adds the newcomers, and changes nobody else's data or files.
    """
    folder, about_file = Path(out), []
    if folder.is_file():
        raise SurvkitError(f"{folder} is a file. After --out, name a folder for the class, such as class.")
    if copy := own_copy(assignment):
        assignment, about_file = copy, [f"Used your own {copy}."]
    # Bad input is found before the folder is made.
    before = load_students(folder)
    listing, notes = read_roster(Path(roster), encoding, before, stored_roster(folder))
    plan, is_ready_made = read_assignment(assignment), not Path(assignment).is_file()
    group = _open_class(plan, is_ready_made, folder)
    if not is_ready_made and not before:  # once papers are out, it is too late to say
        about_file += _unsaid_direction(plan) + _easy_to_guess(group)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder):
        store(folder / "class.json", group)
        group = _open_class(plan, is_ready_made, folder)  # another run may have stored its own in the meantime
        if (students := load_students(folder)) != before:
            listing, notes = read_roster(Path(roster), encoding, students, stored_roster(folder))
        known = {student.id: student for student in students}
        added = _write_notebooks(folder, group, listing, known)
        store_roster(folder, listing)
        shared = folder / class_notebook.NAME
        if class_notebook.write_class_notebook(shared, group, listing.renamed(list(known.values())), listing):
            notes.append(f"{shared.name} has changed, so post it again. Work begun in the earlier copy still counts.")
    left = sorted(known.keys() - listing.students.keys())
    return plain_lines(
        f"{group.assignment.title}: {counted(added, 'new notebook')}; {counted(len(known), 'student')} in all.",
        f"Post {shared.as_posix()} for the whole class, or give each student their own file from "
        f"{(folder / 'students').as_posix()}.",
        f"Keep the rest of {folder.as_posix()} to yourself, and keep a copy: marking needs it.",
        *about_file,
        *notes,
        f"No longer on the roster, but kept in the class: {listed(left)}." if left else "",
    )
