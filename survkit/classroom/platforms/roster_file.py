"""Read a class list, as a registry or a learning platform exports it."""

import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import SurvkitError, listed
from ...read.cells import key
from ..class_folder import Student
from .lists import read_list
from .roster import IDS, NAMES, PARTICIPANT, Roster, Row, in_any_order
from .student_ids import id_column, ids_of

POINTS_POSSIBLE = "Points Possible"
HEADER = "In its top row, a roster needs a column headed id and one headed name."
MISREAD = 'If it is misread, save it as an Excel workbook or as "CSV UTF-8", or name its --encoding, such as cp949.'
OTHER_MOODLE_LIST = "Set the assignment with Moodle's grade export or its list of participants."


def _is_test_account(roster: Roster, row: Row) -> bool:
    if roster.platform == "Canvas":
        return in_any_order(roster.name(row)) == "student test" and not roster.cells(row, "sis user id")
    return any(name.lower().endswith("_previewuser") for name in roster.cells(row, "username"))


def _pads_with_zeros(path: Path) -> bool:
    """Has a workbook a number format such as 00000? It shows zeros that the cells do not hold."""
    try:
        with zipfile.ZipFile(path) as book, book.open("xl/styles.xml") as styles:
            return bool(re.search(rb'formatCode="00+"', styles.read(1_000_000)))
    except (zipfile.BadZipFile, KeyError):
        return False


def _sort_rows(path: Path, encoding: str | None) -> tuple[Roster, dict[int, Row]]:
    """The roster with all but its students, and the students' rows by line."""
    table = read_list(path, [IDS, (*NAMES, PARTICIPANT)], HEADER, MISREAD, encoding)
    table = table.rename(columns=table.attrs["headings"])
    roster = Roster(list(table.columns), [], {}, [])
    if roster.is_moodle_worksheet and not roster.columns(*NAMES):
        raise SurvkitError(
            f"{path.name} is an anonymous grading worksheet, so it does not say who anyone is. {OTHER_MOODLE_LIST} "
            'To mark, choose "Reveal student identities" in Moodle, and download the worksheet again.'
        )
    if not roster.columns(*NAMES):
        raise SurvkitError(f"{path.name} has no column of names. {HEADER}")
    rows: dict[int, Row] = {}
    for line, cells in zip(table.index, table.to_numpy().tolist(), strict=True):
        row = dict(zip(roster.headings, cells, strict=True))
        is_canvas_top = roster.platform == "Canvas" and not rows and not roster.cells(row, "section")  # in any language
        is_heading = is_canvas_top or key(roster.name(row)) == key(POINTS_POSSIBLE)
        if is_heading and not roster.cells(row, *IDS):
            roster.top.append(row)
        elif _is_test_account(roster, row):
            roster.test_accounts.append(row)
        else:
            rows[line] = row
    if not rows:
        raise SurvkitError(f"{path.name} has no students in it. Add a row for each, under the header id,name.")
    return roster, rows


def read_roster(
    path: Path, encoding: str | None = None, known: Sequence[Student] = (), earlier: Roster | None = None
) -> tuple[Roster, list[str]]:
    """The roster, and what to tell the instructor about how it was read.

    `known` is the class so far, and `earlier` the roster that it was last given.
    """
    roster, rows = _sort_rows(path, encoding)
    column = id_column(roster, rows.values(), known)
    ids, notes = ids_of(roster, rows, column, known, earlier)
    if roster.is_moodle_worksheet and key(column) == PARTICIPANT and not known:
        notes.append(
            f"NOTE: {path.name} has no email addresses, and students never see its {column!r}, so they have no id to "
            f"type in for-everyone.ipynb. Send each their own notebook, or start again in a new folder. "
            f"{OTHER_MOODLE_LIST} Then give this worksheet when you mark, with --roster."
        )
    lines: dict[str, int] = {}
    for line, row in rows.items():
        if not (id := ids.get(line)):
            raise SurvkitError(
                f"{path.name}, line {line}: the id is blank. Give every student an id, or remove the row."
            )
        if re.fullmatch(r"\d+\.0", id) and id not in (student.id for student in known):
            raise SurvkitError(
                f"{path.name}, line {line}: the id {id!r} was saved as a decimal, which no student would type. Export "
                "the list again, or write the ids without the .0."
            )
        if lines.setdefault(id.casefold(), line) != line:  # Windows would give A1 and a1 the same file
            raise SurvkitError(
                f"{path.name}: the id {id!r} is on lines {lines[id.casefold()]} and {line}. Give each student "
                "their own."
            )
        roster.students[id] = row
    if earlier and earlier.column in roster.headings:
        roster = replace(roster, column=earlier.column)
    old_and_new = zip(known, roster.renamed(known), strict=True)
    if renamed := [old.id for old, new in old_and_new if in_any_order(new.name) != in_any_order(old.name)]:
        notes.append(f"The roster has a new name for {listed(renamed)}. Their marks will have it.")
    if roster.test_accounts:
        notes.append(f"Left out as a test account: {listed(repr(roster.name(row)) for row in roster.test_accounts)}.")
    if _pads_with_zeros(path):
        notes.append(
            f"{path.name} shows some numbers with leading zeros that its cells do not hold, so ids such as "
            f"{next(iter(roster.students))!r} have none. To keep them, save it as CSV and assign to a new folder."
        )
    return roster, notes
