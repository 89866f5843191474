"""Which student each row of a roster is. Whoever is in the class already keeps the id that they have."""

from collections.abc import Iterable, Mapping, Sequence

from ...errors import SurvkitError, listed
from ...read.cells import key
from ..class_folder import Student
from .roster import EMAILS, IDS, PARTICIPANT, USER_NAMES, Roster, Row, in_any_order, sole_owners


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


def _pairs(of_lines: Mapping[int, list[str]], of_students: Mapping[str, list[str]]) -> list[tuple[int, str]]:
    """The lines and students that have a label in common, which no other line or student has."""
    lines = sole_owners({line: map(str.casefold, labels) for line, labels in of_lines.items()})
    students = sole_owners({id: map(str.casefold, labels) for id, labels in of_students.items()})
    return [(line, students[label]) for label, line in lines.items() if label and label in students]


def _by_other_ids(
    roster: Roster, rows: dict[int, Row], known: Sequence[Student], earlier: Roster | None
) -> list[tuple[int, str]]:
    """By any email address, user name or number that the student had in the `earlier` roster."""
    identifiers = {student.id: [student.id] for student in known}
    if earlier:
        for id in identifiers.keys() & earlier.students.keys():
            cells = earlier.cells(earlier.students[id], *IDS)
            identifiers[id] += [cell for cell in cells if _short(cell) != _short(id)]  # lost zeros are checked later
    numbers_last = IDS[::-1]  # two systems may give the same number to different people
    return _pairs({line: roster.cells(row, *numbers_last) for line, row in rows.items()}, identifiers)


def _by_name(names: Mapping[int, str], students: Sequence[Student]) -> list[tuple[int, str]]:
    of_lines = {line: [in_any_order(name)] for line, name in names.items()}
    return _pairs(of_lines, {student.id: [in_any_order(student.name)] for student in students})


def _is_by_number_alone(roster: Roster, row: Row, id: str, earlier: Roster | None) -> bool:
    """Two lists may give one number to different people, but not one email address or user name."""
    theirs = [id]
    if earlier and id in earlier.students:
        theirs += earlier.cells(earlier.students[id], *EMAILS, *USER_NAMES)
    return set(map(str.casefold, theirs)).isdisjoint(map(str.casefold, roster.cells(row, *EMAILS, *USER_NAMES)))


def _require_the_same_people(ids: Mapping[int, str], names: Mapping[int, str], students: Sequence[Student]) -> None:
    """A student's name may change. But if it turns up under another id, the list numbers people in its own way."""
    line_of, named = {id: line for line, id in ids.items()}, {student.id: student.name for student in students}
    for line, id in _by_name(names, students):
        if ids.get(line) != id and (line in ids or id in line_of):
            line = line if line in ids else line_of[id]
            raise SurvkitError(
                f"Line {line} of the roster gives the id {ids[line]!r} to {names[line]}, but in this class it is "
                f"{named[ids[line]]}'s. A mark could go to the wrong student, so nothing was changed. Correct the ids, "
                "or add a column headed student id, with the ids that marks.csv has."
            )


def _add(ids: dict[int, str], pairs: Iterable[tuple[int, str]], how: str) -> list[str]:
    """Put in `ids` the pairs whose line and student are both still free. Gives a note on them, if there are any."""
    added = []
    for line, id in pairs:
        if line not in ids and id not in ids.values():
            ids[line] = id
            added.append(id)
    return [f"Matched to the class by {how}: {listed(added)}."] if added else []


def ids_of(
    roster: Roster, rows: dict[int, Row], column: str, known: Sequence[Student], earlier: Roster | None
) -> tuple[dict[int, str], list[str]]:
    """Each line's id, and notes on where they are from.

    A student is known by their id in `column`; or else by another in the `earlier` roster; or else, on a platform, by
    name. Anyone else is new.
    """
    in_class = {student.id.casefold(): student.id for student in known}
    ids = {line: in_class[row[column].casefold()] for line, row in rows.items() if row[column].casefold() in in_class}
    names = {line: roster.name(row) for line, row in rows.items()}
    by_number = {line: id for line, id in ids.items() if _is_by_number_alone(roster, rows[line], id, earlier)}
    _require_the_same_people(by_number, names, earlier.renamed(known) if earlier else known)
    has_our_ids = bool({_short(row[column]) for row in rows.values() if row[column]} & set(map(_short, in_class)))
    notes = [f"The ids are from the column {column!r}."] if has_our_ids or not known else []
    notes += _add(ids, _by_other_ids(roster, rows, known, earlier), "an email address, user name or number")
    if has_our_ids:  # then a row with some other id is some other person
        names = {line: name for line, name in names.items() if line in ids or not rows[line][column]}
    if roster.platform:
        notes += _add(ids, _by_name(names, known), "name alone")

    absent = [student for student in known if student.id not in ids.values()]
    for line, row in rows.items():
        if line in ids:
            continue
        if row[column]:
            ids[line] = _with_zeros_restored(row[column], roster.name(row), absent)
        elif others := roster.cells(row, *USER_NAMES, *EMAILS):  # a late joiner may have no number yet
            ids[line] = others[0]
    return ids, notes
