"""The class list, in the layout in which it came, which the gradebook goes back in."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import TypeVar

from ...read.cells import key
from ..class_folder import Student, load, store

NAME = "roster.json"
NUMBERS = ("id", "student id", "id number", "student number", "student no", "sis user id")
USER_NAMES = ("username", "sis login id")
EMAILS = ("email address", "email")
PARTICIPANT = "identifier"  # Moodle's number for one student in one assignment
IDS = (*NUMBERS, *USER_NAMES, *EMAILS, PARTICIPANT)  # in order of preference
LAST_NAMES = ("last name", "surname", "family name")
NAMES = ("name", "full name", "student name", "student", *LAST_NAMES)
FIRST_NAMES = ("first name", "given name", "forename")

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


def in_any_order(name: str) -> str:
    """A name in a form that is the same for "Alder, Ana" and "Ana Alder"."""
    return " ".join(sorted(name_words(name)))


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


def stored_roster(folder: Path) -> Roster | None:
    """The roster that the class was last given. A folder made by the first release has none."""
    return load(folder / NAME, Roster) if (folder / NAME).exists() else None


def store_roster(folder: Path, roster: Roster) -> None:
    store(folder / NAME, roster, replace=True)
