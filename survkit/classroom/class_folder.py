"""What a class folder stores: the assignment and its secret in class.json, and each student's data in data/."""

import hashlib
import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ..errors import SurvkitError
from ..exercises.small_data import Data
from ..exercises.task import Task
from ..files import PARTIAL, NewerFormat, clear_up, read_versioned, write_new, write_whole
from .assignment import Assignment

NOT_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def fingerprints(lists: Mapping[str, Any]) -> dict[str, str]:
    """A short mark for each list of data. Sorting a list, or writing 2.0 for 2, does not change it."""
    marks = {}
    for name, values in lists.items():
        items = values if isinstance(values, list | tuple) else [values]
        words = sorted(repr(float(item) if isinstance(item, int) else item) for item in items)
        marks[name] = hashlib.sha256(" ".join(words).encode()).hexdigest()[:10]
    return marks


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    position: int  # in the roster
    data: Data
    format: int = 2  # format 1 did not give the order of the groups, and is read as it is

    @property
    def name_and_id(self) -> str:
        return f"{self.name} (id {self.id})"

    @property
    def lists(self) -> dict[str, Any]:
        """The data, under the names that they have in the student's notebook."""
        counts = {"n": self.data.n, **self.data.counts} if self.data.counts else {}
        return counts | (self.data.records or {})

    def differs_from(self, found: Mapping[str, str]) -> bool:
        """Do the fingerprints found in a notebook show other data than these?"""
        return any(found.get(name, own) != own for name, own in fingerprints(self.lists).items())

    @property
    def file_name(self) -> str:
        """The id itself if any system would take it as a file name; otherwise its safe part and a fingerprint."""
        safe = re.sub(r"[^A-Za-z0-9_-]+", "_", self.id).strip("_-")[:40]
        if safe == self.id and not NOT_ON_WINDOWS.fullmatch(safe):
            return safe
        return f"{safe or 'id'}-{hashlib.sha256(self.id.encode()).hexdigest()[:10]}"


@dataclass(frozen=True)
class Class:
    assignment: Assignment
    key: str  # public: it ties an answer record to this class
    secret: str
    difficulty: list[int]
    format: int = 3  # each only adds keys, with defaults, so earlier ones are read as they are

    @property
    def trusts_numbers(self) -> bool:
        """Before format 3, a far-off number needed no working behind it. Such a class keeps the marks that it had."""
        return self.format < 3


def store(path: Path, item: Any, replace: bool = False) -> None:
    """Save a dataclass that has a `format`."""
    save = write_whole if replace else write_new
    save(path, json.dumps({"format": item.format} | asdict(item), ensure_ascii=False) + "\n")


def load(path: Path, kind: Any, **inner: Callable[[dict[str, Any]], object]) -> Any:
    """A stored dataclass of this kind. `inner` builds those of its fields that are dataclasses too."""
    try:
        stored = read_versioned(path.read_bytes(), kind.format)
        return kind(**stored | {name: build(stored[name]) for name, build in inner.items()})
    except NewerFormat as error:
        raise SurvkitError(f"{path} {error}. Update survkit.") from None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise SurvkitError(f"{path} is damaged ({error!r}). Put it back from your copy of the class folder.") from error


def _assignment(stored: dict[str, Any]) -> Assignment:
    return Assignment(tasks=[Task(**task) for task in stored.pop("tasks")], **stored)


def load_class(folder: Path) -> Class:
    if not (folder / "class.json").is_file():
        raise SurvkitError(f"{folder} is not a class folder: it has no class.json. Name the folder that assign made.")
    return load(folder / "class.json", Class, assignment=_assignment)


def load_students(folder: Path) -> list[Student]:
    paths = (folder / "data").glob("[!.]*.json")
    students = [load(path, Student, data=lambda stored: Data(**stored)) for path in paths]
    return sorted(students, key=lambda student: student.position)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder. The system frees the lock of a killed run, so any half-made files are that run's."""
    lock = FileLock(folder / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise SurvkitError(
            f"Another survkit assign or mark is using {folder}. Let it finish, then try again. Nothing was changed."
        ) from None
    try:
        clear_up(folder)
        for partial in [*folder.glob(PARTIAL), *folder.glob(f"*/{PARTIAL}")]:
            partial.unlink()
        yield
    finally:
        lock.release()
