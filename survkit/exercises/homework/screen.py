"""The homework form as the front end draws it, with the student's problems and what each button does."""

import hashlib
import secrets
from collections.abc import Mapping
from typing import Any

from ...errors import SurvkitError
from ...show.front import Interactive, Message, State, inside
from ...show.markup import SMALL, Shown, paragraph
from ..saved_work import SavedWork, learners_own
from .problem import Problem, Work
from .report import report
from .sections import Section
from .study import EXAMPLES

PREFIX, LAST_OPENED = "homework/", "homework/last opened"
FIRST = "first"  # the name of the problem that a new student has. A page can show it before Python has started
LONGEST_TEXT = 400_000  # characters that are kept of a box, so that a stray paste cannot fill the student's storage


class Homework(Interactive):
    """The form that `sk.homework()` gives. `has_links` says that it is on a page whose address can hold a problem."""

    def __init__(self, saved: SavedWork | None = None, has_links: bool = False) -> None:
        self.saved, self.has_links = saved or SavedWork(), has_links
        self._notice, self._download = "", ""
        self._working: set[str] = set()  # the sections whose working is on show
        self._open(self.saved["typed"].get(LAST_OPENED, FIRST))

    def _stored(self) -> dict[str, Any]:
        return {key.removeprefix(PREFIX): own for key, own in self.saved["problems"].items() if key.startswith(PREFIX)}

    def _open(self, name: str, problem: Problem | None = None) -> None:
        """Turn to a stored problem. One that is not stored yet starts as `problem`, or else empty."""
        try:
            stored = self._stored().get(name)
            self.problem = Problem.from_stored(stored) if stored else problem or Problem()
        except SurvkitError as error:
            self._notice, self.problem, name = str(error), Problem(), secrets.token_hex(4)
        self.name, self.problem.is_deleted = name, False
        self._working.clear()
        self._read()

    def _read(self) -> None:
        self.work = Work(self.problem, self.saved, PREFIX + self.name)

    def _save(self) -> None:
        self.saved.update(problems={PREFIX + self.name: self.problem.stored()}, typed={LAST_OPENED: self.name})

    def open_problem(self, problem: Problem) -> None:
        """Turn to a problem from a link or from code. If it was opened before, the student's work on it is there."""
        self._open(hashlib.sha256(repr(problem).encode()).hexdigest()[:12], problem)
        self._save()

    def _names(self) -> list[list[str]]:
        """Each problem that is kept, and what it is called in the list."""
        kept = self._stored() | {self.name: self.problem.stored()}
        starts = {
            name: " ".join(str(own.get("draft", "")).split())[:28]
            for name, own in kept.items()
            if not own.get("is_deleted")
        }
        return [[name, f"{count}. {start or 'New problem'}"] for count, (name, start) in enumerate(starts.items(), 1)]

    def _screens(self, section: Section) -> list[State]:
        if not (sheet := self.work.sheets.get(section.key)):
            return []
        checked, own = self.work.checked(section), [part.column for part in section.parts if part.at is None]
        steps = [name for name in own if sheet.step(own.index(name)).compute]
        pasted = {
            "kind": "pasted",
            "title": sheet.data.title,
            "text": self.problem.pasted.get(section.key, ""),
            "replyHtml": checked.shown().html if checked is not None else "",
            "workingHtml": section.result.steps(*steps).html if section.key in self._working else "",
        }
        return [
            {"key": f"sheet {section.key}", "state": sheet.screen.state()},
            {"key": f"pasted {section.key}", "state": pasted},
        ]

    def state(self) -> State:
        work = self.work
        notice = " ".join(filter(None, [self._notice, self.saved.news()]))
        return {
            "kind": "homework",
            "name": self.name,
            "names": self._names(),
            "notice": notice,
            "examples": EXAMPLES,
            "draft": self.problem.draft,
            "fault": work.fault,
            "questions": work.questions.fields,
            "readHtml": work.as_read().html,
            "asked": work.forms.asked.fields,
            "methods": work.forms.methods.fields,
            "screens": [screen for section in work.sections for screen in self._screens(section)],
            "link": self.problem.as_link() if self.has_links else None,
            "download": self._download,
        }

    def act(self, message: Message) -> None:
        self._notice = self._download = ""
        name, message = inside(message)
        stored = self._stored().get(name)
        # Another view of this form may have turned to another problem, or have changed this one.
        if name != self.name or (stored and stored != self.problem.stored()):
            self._open(name)
        if message["path"]:
            self._in_a_section(*inside(message))
        else:
            self._on_the_form(message["action"], str(message.get("text", ""))[:LONGEST_TEXT], message)
        self._save()

    def _in_a_section(self, screen: str, message: Message) -> None:
        kind, _, key = screen.partition(" ")
        if kind == "sheet" and key in self.work.sheets:
            self.work.sheets[key].screen.act(message)
        elif message["action"] == "paste":
            self.problem.pasted[key] = str(message["text"])[:LONGEST_TEXT]
        elif message["action"] == "working":
            self._working ^= {key}

    def _on_the_form(self, action: str, text: str, message: Message) -> None:
        if action == "draft":
            self.problem.draft = text
        elif action in ("start", "set"):
            for sheet in self.work.sheets.values():
                sheet.expect_a_change()
            if action == "start":
                self.problem.draft, self.problem.data = text, text or " "
            else:
                self.problem.answers[str(message["key"])] = text
            self._read()
        elif action == "new":
            self._open(secrets.token_hex(4), Problem(text, text))
        elif action == "open":
            self._open(text)
        elif action == "delete":
            self.problem.is_deleted = True
            self._save()
            left = self._names()
            self._open(left[-1][0] if left else secrets.token_hex(4))
        elif action == "link":
            try:
                self.open_problem(Problem.from_link(text))
            except SurvkitError as error:
                self._notice = str(error)
        elif action == "report":
            self._download = report(self.work)

    def shown(self) -> Shown:
        sheets = sum((sheet.shown() for sheet in self.work.sheets.values()), Shown())
        return (
            paragraph("Check my homework: run this cell in a notebook to open the form.", SMALL)
            + self.work.as_read()
            + sheets
        )


def homework(data: str | Mapping[Any, str] | None = None) -> Homework:
    """A form that checks your own working of any problem, with no more Python than this.

    Paste the question's data into it, tick what is asked, and fill in the boxes or paste your table. `data` opens it
    on some data: text as you would paste it, or a dict with the times of each group.

    >>> print(homework("6, 6+, 7").work.as_read())
    3 times: 2 events and 1 censored
    6, 6+, 7
    """
    if isinstance(data, Mapping):
        lists = {label: own if isinstance(own, str) else ", ".join(map(str, own)) for label, own in data.items()}
        data = "\n".join(f"{label}: {times}" for label, times in lists.items())
    if data is not None and not isinstance(data, str):
        raise SurvkitError('Give the data as text, as in sk.homework("6, 6+, 7"), or run sk.homework() and paste them.')
    form = Homework(learners_own())
    if data is not None:
        form.open_problem(Problem(data, data))
    return form
