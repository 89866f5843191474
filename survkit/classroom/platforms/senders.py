"""Who handed a file in, from the name that a learning platform gave it; and the name that takes feedback back."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from ..class_folder import Student
from .roster import PARTICIPANT, USER_NAMES, Roster, name_words

MOODLE = re.compile(r"(?P<account>(?P<name>.*?)_(?P<number>\d+))_assignsubmission_[a-z]+(?P<rest>_.*)?")
CANVAS = re.compile(r"(?P<name>[^_]*)_(LATE_)?(?P<number>\d+)_((?P<attachment>\d+)_.+|(text|link)\.html)")
CANVAS_ANONYMOUS = re.compile(r"(LATE_)?(?P<account>anon_[^_]+)_.+")
# The word before the time is "attempt", in the language of the course.
BLACKBOARD = re.compile(r"(?P<account>.+?_.+?)_[^\W\d_][^_]*_\d{4}(-\d\d){5}(?P<rest>_.+|\.txt)")
TEST_ACCOUNT = ""  # in place of a student's id


class Evidence(IntEnum):
    """What ties a platform's account to one student, from worst to best."""

    NONE = 0
    NAME = 1  # which nobody else on the roster has
    NUMBER = 2  # or user name


@dataclass(frozen=True)
class Sender:
    account: str = ""  # the platform's label, the same for all of one sender's files. Empty away from a platform
    ids: frozenset[str] = frozenset()  # who that may be: one student, several namesakes, or nobody known
    evidence: Evidence = Evidence.NONE
    feedback: str = ""  # the name under which a bulk upload gives them a page
    is_receipt: bool = False  # the platform wrote this file itself


def _ascii(text: str) -> str:
    return text.encode("ascii", "ignore").decode()


def _spellings(name: str) -> set[str]:
    """A name run together, with any of its words first. Canvas may drop the letters that are not ASCII.

    >>> sorted(_spellings("Ana de Ash"))
    ['anadeash', 'ashanade', 'deashana']
    """
    spellings = set()
    for words in (name_words(name), name_words(_ascii(name))):
        spellings |= {"".join(words[first:] + words[:first]) for first in range(len(words))}
    return spellings


class Senders:
    """The class, as each platform labels its members."""

    def __init__(self, students: Sequence[Student], roster: Roster | None) -> None:
        self._known: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._file_names = {student.file_name.casefold(): student.id for student in students}
        self._members = frozenset([TEST_ACCOUNT, *(student.id for student in students)])
        self._has_canvas_numbers = False
        for student in students:
            self._add(student.id, "name", *_spellings(student.name))
            self._add(student.id, "id", student.id)
        if roster:
            self._add_roster(roster)

    def _add_roster(self, roster: Roster) -> None:
        self._has_canvas_numbers = roster.platform == "Canvas"
        for id, row in [*roster.students.items(), *((TEST_ACCOUNT, row) for row in roster.test_accounts)]:
            self._add(id, "name", *_spellings(roster.name(row)))  # even outside the class, a namesake casts doubt
            if id in self._members:
                self._add(id, "user", *roster.cells(row, *USER_NAMES))
                self._add(id, "Moodle", *(re.sub(r"\D", "", cell) for cell in roster.cells(row, PARTICIPANT)))
                if self._has_canvas_numbers:
                    self._add(id, "Canvas", *roster.cells(row, "id"))

    def _add(self, id: str, kind: str, *labels: str) -> None:
        for label in labels:
            self._known[kind, label.casefold()].add(id)

    def _find(self, kind: str, label: str) -> frozenset[str]:
        return frozenset(self._known.get((kind, label.casefold()), ()))

    def _who(self, platform: str, name: str, number: str) -> tuple[frozenset[str], Evidence]:
        """Who in the class an account may be, and on what evidence."""
        namesakes = self._find("name", "".join(name_words(name)))
        numbered = self._find(platform, number) or (namesakes & self._find("id", number))
        if len(numbered) == 1:
            return numbered, Evidence.NUMBER
        # Canvas has one number for a person, so another number is another person. Moodle's differ by assignment.
        has_other_number = platform == "Canvas" and self._has_canvas_numbers
        if len(namesakes) == 1 and namesakes <= self._members and not has_other_number:
            return namesakes, Evidence.NAME
        return namesakes & self._members, Evidence.NONE

    def _moodle(self, part: str) -> Sender | None:
        if not (found := MOODLE.fullmatch(part)):
            return None
        if found["rest"] is None:  # a folder
            joint = "/"
        elif found["rest"] == "_":  # a folder, before Moodle 4.1
            joint = "_/"
        else:
            joint = "_"
        ids, evidence = self._who("Moodle", found["name"], found["number"])
        return Sender(found["account"], ids, evidence, f"{found['account']}_assignsubmission_file{joint}feedback.html")

    def _blackboard(self, part: str) -> Sender | None:
        if not (found := BLACKBOARD.fullmatch(part)):
            return None
        is_receipt = found["rest"] == ".txt"
        pieces = found["account"].split("_")  # the assignment's title and the user name may both hold underscores
        for kind in ("user", "id"):
            for first in range(1, len(pieces)):
                ids = self._find(kind, "_".join(pieces[first:]))
                if len(ids) == 1:
                    return Sender(found["account"], ids, Evidence.NUMBER, is_receipt=is_receipt)
        return Sender(found["account"], is_receipt=is_receipt)

    def _canvas(self, part: str) -> Sender | None:
        if found := CANVAS_ANONYMOUS.fullmatch(part):
            return Sender(found["account"])
        if not (found := CANVAS.fullmatch(part)):
            return None
        ids, evidence = self._who("Canvas", found["name"], found["number"])
        feedback = f"{part[: found.end('attachment')]}_feedback.html" if found["attachment"] else ""
        return Sender(f"{found['name']}_{found['number']}", ids, evidence, feedback)

    def of(self, path: str) -> Sender:
        """The outermost label counts, since a student chooses the names within it."""
        unsure = None
        for part in re.split(r"[/\\]", path):
            if sender := self._moodle(part) or self._blackboard(part):
                return sender
            if sender := self._canvas(part):
                if sender.ids:
                    return sender
                unsure = unsure or sender  # stats_2030_1_all.zip has the look of Canvas too
        return unsure or Sender()

    def named_in(self, path: str) -> str | None:
        """Away from a platform: the one student whose id is the name of the file or a folder, or begins it."""
        parts = re.split(r"[/\\]", path.casefold())
        starts = [part[: end.start()] for part in parts for end in re.finditer(r"[_.]|$", part)]
        named = {self._file_names[start] for start in starts if start in self._file_names}
        return named.pop() if len(named) == 1 else None
