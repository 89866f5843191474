"""Seal every student's paper under their id, and keep them up to date in the one notebook for the whole class."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...errors import SurvkitError, listed
from ...exercises.asking import wording
from ...exercises.task import Task
from ...files import write_whole
from ..class_folder import Class, Student, fingerprints
from ..handing_in.paper_by_id import sealed, spelling
from ..handing_in.saved_notebook import SAME_DATA
from ..platforms.roster import EMAILS, NUMBERS, USER_NAMES, Roster, sole_owners
from . import papers
from .notebook_builder import Cell, build, code, text

NAME = "for-everyone.ipynb"
HOLDER = "# The class's data. Run this cell, and leave it as it is.\n"
KINDS_OF_ID = {"student number": NUMBERS, "user name": USER_NAMES, "email address": EMAILS}


def _paper(group: Class, student: Student) -> dict[str, Any]:
    """All that a student's own notebook shows, but for their name."""
    tasks, shown = group.assignment.tasks, student.data.shown(group.assignment.event)
    wordings = {task.id: wording(task, student.data) for task in tasks if task.ask}
    words = " ".join(reversed(student.name.split(","))).split()
    return {
        "id": student.id,
        "initials": "".join(word[0].upper() for word in words),
        "questions": {task.id: papers.shape_of(task, student) for task in tasks},
        "data": student.lists,
        "fingerprints": fingerprints(student.lists),
        "shown": [shown.text, shown.html],
        "wording": {id: [wording.text, wording.html] for id, wording in wordings.items()},
    }


def _other_ids(students: Sequence[Student], roster: Roster) -> dict[str, str]:
    """What else students know themselves by. Few know the number that a platform gives them."""
    labels = {}
    for student in students:
        row = roster.students.get(student.id)
        ids = [spelling(id) for id in [student.id, *(roster.cells(row, *NUMBERS, *USER_NAMES, *EMAILS) if row else [])]]
        labels[student.id] = filter(None, ids + [id.lstrip("0") for id in ids])
    return sole_owners(labels)


def _holder(group: Class, students: Sequence[Student], roster: Roster) -> str:
    by_id: dict[str, Any] = {}
    for student in students:
        if spelling(student.id) in by_id:
            raise SurvkitError(f"The id {student.id!r} differs from another only in its spacing. Change one of them.")
        by_id[spelling(student.id)] = _paper(group, student)
    return f'{HOLDER}papers = "{sealed(group.key, _other_ids(students, roster) | by_id)}"'


def _new_notebook(group: Class, anyone: Student, roster: Roster, holder: str) -> str:
    """A paper whose data and wording appear once a student has typed their id. All have lists of the same names."""
    rows = roster.students.values()
    kinds = [kind for kind, columns in KINDS_OF_ID.items() if any(roster.cells(row, *columns) for row in rows)]
    start = (
        f"## Start here\n\nType your {listed(kinds, last='or') or 'id'} between the quotation marks below. Then choose "
        "**Run > Run All Cells**, and your data and questions appear."
    )
    # Keep this old path: it is the only one that a student with survkit 0.2.0 has, and old_paths.py serves it here.
    opening = "from survkit.classroom.own_paper import open_paper\n\n"
    opening += f"work = open_paper({json.dumps(group.key)}, papers, my_id)"
    lists = "".join(f'\n{name} = work.data["{name}"]' for name in anyone.lists)

    def answering(task: Task) -> list[Cell]:
        answer = papers.answer_cell(task, anyone, says_length=False)
        return [code(f'work.question("{task.id}")'), answer] if task.ask else [answer]

    return build(
        group.assignment,
        title=group.assignment.title,
        stamp={"assignment": group.key},
        set_up=[text(start), code('my_id = ""'), code(holder, is_hidden=True), code(opening)],
        answering=answering,
        data_in_python=f"work.show_data()\n\n{SAME_DATA}{lists}",
    )


def write_class_notebook(path: Path, group: Class, students: Sequence[Student], roster: Roster) -> bool:
    """Write it, or renew only the data in the one that is there, which may have been edited. Was that one changed?"""
    holder = _holder(group, students, roster)
    if not path.exists():
        write_whole(path, _new_notebook(group, students[0], roster, holder))
        return False
    try:
        notebook = json.loads(path.read_bytes())
        cell = next(cell for cell in notebook["cells"] if "".join(cell["source"]).startswith(HOLDER))
    except (ValueError, KeyError, TypeError, StopIteration):
        raise SurvkitError(f"{path} has lost the cell with the class's data. Move it away and assign again.") from None
    if "".join(cell["source"]) == holder:
        return False
    cell["source"] = holder
    write_whole(path, json.dumps(notebook, indent=1, ensure_ascii=False) + "\n")
    return True
