"""Which student each row of a roster is. Whoever is in the class already keeps the id that they have."""

from collections.abc import Iterable, Mapping, Sequence

from ...errors import SurvkitError, listed
from ...read.cells import key
from ..class_folder import Student
from .roster import EMAILS, IDS, PARTICIPANT, USER_NAMES, Roster, Row, name_words, sole_owners


def _short(id: str) -> str:
    """An id as it may come back from a spreadsheet."""
    return id.casefold().lstrip("0")


def id_column(roster: Roster, rows: Iterable[Row], known: Sequence[Student]) -> str:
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


def ids_of(
    roster: Roster, rows: dict[int, Row], column: str, known: Sequence[Student], earlier: Roster | None
) -> tuple[dict[int, str], list[str]]:
    """Each line's id, and notes on where they are from.

    A student is known by their id; or else by an email, user name or number in the `earlier` roster; or else by name.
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
