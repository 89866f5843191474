"""The class list, as a registry or a learning platform exports it. Its layout is kept, for the gradebook."""

import re
import unicodedata
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TypeVar

from ...errors import SurvkitError, listed
from ...read.cells import key
from ..class_folder import Student, load, store
from .lists import read_list

NAME = "roster.json"
NUMBERS = ("id", "student id", "id number", "student number", "student no", "sis user id")
USER_NAMES = ("username", "sis login id")
EMAILS = ("email address", "email")
PARTICIPANT = "identifier"  # Moodle's number for one student in one assignment
IDS = (*NUMBERS, *USER_NAMES, *EMAILS, PARTICIPANT)  # in order of preference
LAST_NAMES = ("last name", "surname", "family name")
NAMES = ("name", "full name", "student name", "student", *LAST_NAMES)
FIRST_NAMES = ("first name", "given name", "forename")
POINTS_POSSIBLE = "Points Possible"
FORM = "A roster needs a column headed id and one headed name."
REMEDY = 'If it is misread, save it as an Excel workbook or as "CSV UTF-8", or name its --encoding, such as cp949.'
OTHER_MOODLE_LIST = "Set the assignment with Moodle's grade export or its list of participants."

Row = dict[str, str]  # cells by heading
Owner = TypeVar("Owner")


@cache
def _among(headings: tuple[str, ...], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(heading for name in names for heading in headings if key(heading) == key(name))


@dataclass(frozen=True)
class Roster:
    """`students` has each student's row by their id in the class. `top` is Canvas's rows under the header."""

    headings: list[str]
    top: list[Row]
    students: dict[str, Row]
    test_accounts: list[Row]
    column: str = ""  # for the totals, if the instructor has named one
    format: int = 2  # format 1 is the same

    def columns(self, *names: str) -> tuple[str, ...]:
        """Those of these columns that the roster has, in the order given, as it heads them."""
        return _among(tuple(self.headings), names)

    def cells(self, row: Row, *names: str) -> list[str]:
        return [row[heading] for heading in self.columns(*names) if row[heading]]

    def name(self, row: Row) -> str:
        column = self.columns(*NAMES)[0]
        if column in self.columns(*LAST_NAMES):
            return " ".join([*self.cells(row, *FIRST_NAMES)[:1], row[column]]).strip()
        return row[column]

    def renamed(self, students: Sequence[Student]) -> list[Student]:
        """The students under their latest names. The stored one may have been misread, or may have changed."""
        names = {id: self.name(row) for id, row in self.students.items()}
        return [replace(student, name=names.get(student.id) or student.name) for student in students]

    @property
    def is_moodle_worksheet(self) -> bool:
        return bool(self.columns(PARTICIPANT) and self.columns("grade"))

    @property
    def platform(self) -> str:
        if self.columns("id") and self.columns("section") and self.columns("student", "sis login id"):
            return "Canvas"
        if self.columns("username") and self.columns("last access", "availability"):
            return "Blackboard"
        if self.is_moodle_worksheet:
            return "Moodle"
        if self.columns("email address") and self.columns("id number", "groups", "last downloaded from this course"):
            return "Moodle"
        return ""


def name_words(name: str) -> list[str]:
    """The words of a name, without their case, accents or punctuation.

    >>> name_words("O'Néill-Ash, Zoë")
    ['oneillash', 'zoe']
    """
    words = re.split(r"[\s,_]+", unicodedata.normalize("NFKD", name).casefold())
    return [kept for word in words if (kept := "".join(filter(str.isalnum, word)))]


def _is_test_account(roster: Roster, row: Row) -> bool:
    if roster.platform == "Canvas":
        return sorted(name_words(roster.name(row))) == ["student", "test"] and not roster.cells(row, "sis user id")
    return any(name.lower().endswith("_previewuser") for name in roster.cells(row, "username"))


def _pads_with_zeros(path: Path) -> bool:
    """Has a workbook a number format such as 00000? It shows zeros that the cells do not hold."""
    try:
        with zipfile.ZipFile(path) as book, book.open("xl/styles.xml") as styles:
            return bool(re.search(rb'formatCode="00+"', styles.read(1_000_000)))
    except (zipfile.BadZipFile, KeyError):
        return False


def _short(id: str) -> str:
    """An id as it may come back from a spreadsheet."""
    return id.casefold().lstrip("0")


def _id_column(roster: Roster, rows: Iterable[Row], known: Sequence[Student]) -> str:
    """The column that holds most of the class's ids. For a new class, the first that is filled in for everyone."""
    ids = {_short(student.id) for student in known}

    def merit(column: str) -> tuple[int, bool, bool]:
        cells = [row[column] for row in rows]
        in_class = sum(_short(cell) in ids for cell in cells if cell)
        is_seen_by_students = any(cells) and not (roster.is_moodle_worksheet and key(column) == PARTICIPANT)
        return in_class, is_seen_by_students, all(cells)

    return max(roster.columns(*IDS), key=merit)


def _with_zeros_restored(id: str, name: str, absent: Sequence[Student]) -> str:
    for student in absent:
        if _short(student.id) == _short(id):
            if student.name != name:
                raise SurvkitError(
                    f"The roster has {id!r} ({name}), and the class has {student.id!r} ({student.name}). If they are "
                    f"one person, write the id as {student.id!r}; if they are two, list both."
                )
            return student.id
    return id


def sole_owners(labels_of: Mapping[Owner, Iterable[str]]) -> dict[str, Owner]:
    """Whom each label stands for. One that two have in common stands for nobody.

    >>> sole_owners({"007": ["7", "a@example.org"], "07": ["7"]})
    {'a@example.org': '007'}
    """
    owners = defaultdict(set)
    for owner, labels in labels_of.items():
        for label in labels:
            owners[label].add(owner)
    return {label: own.pop() for label, own in owners.items() if len(own) == 1}


def _pair_up(ids: dict[int, str], of_lines: Mapping[int, list[str]], of_students: Mapping[str, list[str]]) -> list[str]:
    """Give lines their students in `ids`, by any label that just one line and one student have. Returns who is new."""
    students, paired = sole_owners({id: map(str.casefold, labels) for id, labels in of_students.items()}), []
    for label, line in sole_owners({line: map(str.casefold, labels) for line, labels in of_lines.items()}).items():
        if label in students and line not in ids and students[label] not in ids.values():
            ids[line] = students[label]
            paired.append(students[label])
    return paired


def _in_any_order(name: str) -> str:
    return " ".join(sorted(name_words(name)))


def _ids(
    roster: Roster, rows: dict[int, Row], column: str, known: Sequence[Student], earlier: Roster | None
) -> tuple[dict[int, str], list[str]]:
    """Each line's id, and notes on where they are from. Whoever is in the class already keeps the id that they have.

    They are known by that id; or else by an email, user name or number in the `earlier` roster; or else by name.
    """
    in_class = {student.id.casefold(): student.id for student in known}
    ids = {line: in_class[row[column].casefold()] for line, row in rows.items() if row[column].casefold() in in_class}
    has_our_ids = bool({_short(row[column]) for row in rows.values() if row[column]} & set(map(_short, in_class)))
    notes = [f"The ids are from the column {column!r}."] if has_our_ids or not known else []

    identifiers = {student.id: [student.id] for student in known}
    if earlier:
        for id in identifiers.keys() & earlier.students.keys():
            cells = earlier.cells(earlier.students[id], *IDS)
            identifiers[id] += [cell for cell in cells if _short(cell) != _short(id)]  # lost zeros are checked below
    numbers_last = IDS[::-1]  # two systems may give the same number to different people
    if paired := _pair_up(ids, {line: roster.cells(row, *numbers_last) for line, row in rows.items()}, identifiers):
        notes.append(f"Matched to the class by an email address, user name or number: {listed(paired)}.")

    if roster.platform:
        names = {line: [_in_any_order(roster.name(row))] for line, row in rows.items()}
        if has_our_ids:  # then a row with some other id is some other person
            names = {line: name for line, name in names.items() if line in ids or not rows[line][column]}
        if paired := _pair_up(ids, names, {student.id: [_in_any_order(student.name)] for student in known}):
            notes.append(f"Matched to the class by name alone: {listed(paired)}.")

    absent = [student for student in known if student.id not in ids.values()]
    for line, row in rows.items():
        if line in ids:
            continue
        if row[column]:
            ids[line] = _with_zeros_restored(row[column], roster.name(row), absent)
        elif others := roster.cells(row, *USER_NAMES, *EMAILS):  # a late joiner may have no number yet
            ids[line] = others[0]
    return ids, notes


def _sort_rows(path: Path, encoding: str | None) -> tuple[Roster, dict[int, Row]]:
    """The roster with all but its students, and the students' rows by line."""
    table = read_list(path, [IDS, (*NAMES, PARTICIPANT)], FORM, REMEDY, encoding)
    table = table.rename(columns=table.attrs["headings"])
    roster = Roster(list(table.columns), [], {}, [])
    if roster.is_moodle_worksheet and not roster.columns(*NAMES):
        raise SurvkitError(
            f"{path.name} is an anonymous grading worksheet, so it does not say who anyone is. {OTHER_MOODLE_LIST} "
            'To mark, choose "Reveal student identities" in Moodle, and download the worksheet again.'
        )
    if not roster.columns(*NAMES):
        raise SurvkitError(f"{path.name} has no column of names. {FORM}")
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
    column = _id_column(roster, rows.values(), known)
    ids, notes = _ids(roster, rows, column, known, earlier)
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
    if roster.test_accounts:
        notes.append(f"Left out as a test account: {listed(repr(roster.name(row)) for row in roster.test_accounts)}.")
    if _pads_with_zeros(path):
        notes.append(
            f"{path.name} shows some numbers with leading zeros that its cells do not hold, so ids such as "
            f"{next(iter(roster.students))!r} have none. To keep them, save it as CSV and assign to a new folder."
        )
    return roster, notes


def stored_roster(folder: Path) -> Roster | None:
    """The roster that the class was last given. A folder made by the first release has none."""
    return load(folder / NAME, Roster) if (folder / NAME).exists() else None


def store_roster(folder: Path, roster: Roster) -> None:
    store(folder / NAME, roster, replace=True)
