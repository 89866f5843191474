"""Set an assignment: a notebook and a key for everyone on the roster."""

import secrets
from os import PathLike
from pathlib import Path

from ...errors import SurvkitError, listed
from ...read import read_table
from ...show.markup import Shown, literal, progress
from . import papers, variants
from .assignment_file import read_assignment, ready_made
from .class_folder import Class, Student, load_class, load_students, store, write_new


def told(*lines: str) -> Shown:
    """What a command reports, which may hold names and file names."""
    return Shown("\n".join(lines), "".join(f"<div>{literal(line)}</div>" for line in lines))


def template(name: str, file: str | PathLike[str] | None = None) -> Path:
    """Copy out a ready-made assignment to edit, never over a file that is there."""
    source, target = ready_made(name), Path(file or f"{name}.toml")
    if not write_new(target, source.read_bytes()):
        raise SurvkitError(
            f"{target} already exists. Edit that, or name another file: survkit template {name} new.toml"
        )
    return target


def read_roster(path: Path, encoding: str | None = None) -> dict[str, str]:
    """Each id with its name, in the roster's order."""
    table = read_table(path, columns=["id", "name"], encoding=encoding)
    lines: dict[str, int] = {}
    for line, student in zip(table.index, table["id"], strict=True):
        if not student:
            raise SurvkitError(
                f"{path.name}, line {line}: the id is blank. Give every student an id, or remove the row."
            )
        if lines.setdefault(student.casefold(), line) != line:  # Windows would give A1 and a1 the same file
            raise SurvkitError(
                f"{path.name}: the id {student!r} is on lines {lines[student.casefold()]} and {line}. Give each "
                "student their own."
            )
    if not lines:
        raise SurvkitError(f"{path.name} has no students in it. Add a row for each, under the header id,name.")
    return dict(zip(table["id"], table["name"], strict=True))


def _open_class(name_or_path: str | PathLike[str], folder: Path) -> Class:
    assignment = read_assignment(str(name_or_path))
    if (folder / "class.json").exists() or (folder / "students").exists():
        group = load_class(folder)
        if group.assignment != assignment:
            raise SurvkitError(
                f"{folder} holds another assignment, or an earlier draft of this one ({group.assignment.title!r}). "
                "Students "
                "may be working on it, so it is left alone. Give a new folder with --out, or delete this one if it "
                "is unused."
            )
        return group
    secret = secrets.token_hex(32)
    return Class(assignment, secrets.token_hex(6), secret, variants.usual_difficulty(assignment, secret))


def assign(
    assignment: str | PathLike[str], roster: str | PathLike[str], out: str | PathLike[str], encoding: str | None = None
) -> Shown:
    """Write `out/students/` and `out/key/`. Run again, it adds what is missing and changes no file that exists."""
    folder, names = Path(out), read_roster(Path(roster), encoding)
    group = _open_class(assignment, folder)
    known = {student.id.casefold(): student for student in load_students(folder)}
    left = [known[key].id for key in sorted(set(known) - {id.casefold() for id in names})]
    store(folder / "class.json", group)
    added = 0
    with progress(len(names), "students") as bar:
        for id, name in names.items():
            if id.casefold() not in known:
                data = variants.variant(group.assignment, group.secret, id, group.difficulty)
                known[id.casefold()] = Student(id, name, len(known), data)
            student = known[id.casefold()]
            store(folder / "data" / f"{student.file_name}.json", student)
            for place in ("key", "students"):
                if not (path := folder / place / f"{student.file_name}.ipynb").exists():
                    write_new(path, papers.notebook(group, student, key=place == "key"))
                    added += place == "students"
            bar.update()
    lines = [
        f"{group.assignment.title}: {added} new notebook{'s' * (added != 1)}; {len(known)} students in all.",
        f"Give each student their own file from {(folder / 'students').as_posix()}.",
        f"Keep the rest of {folder.as_posix()} to yourself, and keep a copy: marking needs it.",
    ]
    return told(*lines, *[f"No longer on the roster, but kept in the class: {listed(left)}."] * bool(left))
