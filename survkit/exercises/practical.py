"""The student's side of an instructor's practical. This runs in a browser too, so it imports nothing heavy."""

import base64
import hashlib
import json
import zlib
from collections.abc import Sequence
from dataclasses import asdict, replace

from ..errors import SurvkitError
from .asking import calculation_for, own_question
from .lesson import Lesson
from .python_slips import shorten_tracebacks
from .questions import Question
from .small_data import Data
from .task import Task

FORMAT = 2  # it only adds keys, with defaults, so format 1 is read as it is


def exercises_for(tasks: Sequence[Task], data: Data) -> dict[str, Question]:
    """The questions that can be checked. A column that an earlier question asked for gets no boxes again."""
    exercises: dict[str, Question] = {}
    done: set[tuple[object, ...]] = set()
    for task in tasks:
        if task.ask:
            entry, question = task.entry, calculation_for(task, data)
            table = entry.kind, task.group, task.first, entry.of
            before = [column for column in question.before if (*table, column) not in done]
            exercises[task.id] = replace(question, before=before)
            if question.length and not entry.names_a_time:
                done |= {(*table, column) for column in [*before, entry.column]}
        elif not task.is_in_words:
            exercises[task.id] = own_question(task)
    return exercises


def _progress_key(title: str, tasks: Sequence[Task], data: Data) -> str:
    """Where work is saved. What format 1 lacked counts only if it is set, so that older practicals keep their keys."""
    format_1, unset = ("counts", "n", "records", "at", "unit"), asdict(Data())
    study = {name: value for name, value in asdict(data).items() if name in format_1 or value != unset[name]}
    asked = [
        [task.id, task.ask, task.group, task.at, task.conf, *filter(None, [task.first, task.limit, task.level])]
        for task in tasks
    ]
    return "practical-" + hashlib.sha256(json.dumps([title, study, asked]).encode()).hexdigest()[:12]


class Practical(Lesson):
    """An instructor's own exercises. Work is saved under their title and data, so new data start afresh."""

    def __init__(self, title: str, tasks: Sequence[Task], data: Data, worked: bool = False) -> None:
        super().__init__(_progress_key(title, tasks, data), exercises_for(tasks, data), worked)
        self._title = title
        self._numbers = [count for count, task in enumerate(tasks, start=1) if not task.is_in_words]

    @property
    def title(self) -> str:
        return self._title

    def _numbered(self, count: int) -> str:
        return str(self._numbers[count - 1])


def packed(title: str, tasks: Sequence[Task], data: Data) -> str:
    """A practical as one line of text, in which no answer can be read at a glance."""
    content = json.dumps({"title": title, "tasks": [asdict(task) for task in tasks], "data": asdict(data)})
    return f"{FORMAT} {base64.b64encode(zlib.compress(content.encode(), 9)).decode()}"


def open_practical(questions: str, worked: bool = False) -> Practical:
    """The exercises of an instructor's practical. `survkit practical` writes this call; students need not.

    >>> open_practical(packed("Week 1", [Task("two", 1, text="1 + 1?", answer=2)], Data())).check("two", 2).correct
    True
    """
    version, _, content = str(questions).partition(" ")
    if version.isdecimal() and int(version) > FORMAT:
        raise SurvkitError("This notebook needs a newer survkit. Update survkit, and run it again.")
    try:
        stored = json.loads(zlib.decompress(base64.b64decode(content)))
        tasks, data = [Task(**task) for task in stored["tasks"]], Data(**stored["data"])
    except (ValueError, KeyError, TypeError, zlib.error):
        raise SurvkitError("The cell that holds the questions has been changed. Download the notebook again.") from None
    shorten_tracebacks()
    return Practical(stored["title"], tasks, data, worked)
