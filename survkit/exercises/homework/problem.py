"""One homework problem: as it is stored, as a link holds it, and as the worksheets that it comes to."""

import base64
import json
import warnings
from dataclasses import asdict, dataclass, field
from typing import Any

from ...errors import SurvkitError
from ...files import NewerFormat, versioned
from ...show import tables
from ...show.markup import SMALL, Shown, heading, paragraph
from ...show.numbers import counted
from ...tutor.attempt import Asked
from ...tutor.check_table import check_table
from ...tutor.feedback import Feedback
from ..saved_work import SavedWork
from ..worksheet import Worksheet
from .form import Form, Unanswered
from .reading import read
from .sections import Forms, Section, sections_for
from .study import Study
from .without_python import without_python

FORMAT = 1  # of a stored problem, and of a link
LONGEST_LINK = 8000  # characters. Mail programs and learning platforms may cut a longer address short
DAMAGED = "That problem is damaged, so it cannot be opened."
NEWER = "That problem is from a newer survkit, so it is left alone. Update survkit to open it."


@dataclass
class Problem:
    """What the student has given, apart from the boxes of the worksheets."""

    draft: str = ""  # the text in the box for data
    data: str = ""  # the text that was there when Start was last pressed
    answers: dict[str, str] = field(default_factory=dict)  # to the form, by each field's key
    pasted: dict[str, str] = field(default_factory=dict)  # their own tables, by section
    is_deleted: bool = False

    def stored(self) -> dict[str, Any]:
        return {"format": FORMAT, **asdict(self)}

    @classmethod
    def from_stored(cls, stored: Any) -> "Problem":
        """A problem from a file or a link. Whatever these hold is checked, and is only ever data."""
        try:
            stored = versioned(stored, FORMAT)
            problem = cls(**{name: stored[name] for name in asdict(cls()) if name in stored})
            texts = [problem.draft, problem.data, *problem.answers.values(), *problem.pasted.values()]
        except NewerFormat:
            raise SurvkitError(NEWER) from None
        except (ValueError, AttributeError):
            raise SurvkitError(DAMAGED) from None
        if not all(isinstance(text, str) for text in texts):
            raise SurvkitError(DAMAGED)
        return problem

    def as_link(self) -> str:
        """The problem without any of the student's work, as text for an address. It is empty if that is too long."""
        content = json.dumps({"format": FORMAT, "data": self.data, "answers": self.answers}, separators=(",", ":"))
        link = base64.urlsafe_b64encode(content.encode()).decode().rstrip("=")
        return link if len(link) <= LONGEST_LINK else ""

    @classmethod
    def from_link(cls, link: str) -> "Problem":
        if len(link) > LONGEST_LINK:
            raise SurvkitError("That link is too long to be a problem's, so it was not opened.")
        try:
            stored = json.loads(base64.urlsafe_b64decode(link + "=="))
        except (ValueError, RecursionError):
            raise SurvkitError("That link is damaged, or was cut short. Ask for it again, or paste the data.") from None
        problem = cls.from_stored(stored)
        return cls(problem.data, problem.data, problem.answers)


class _Worksheet(Worksheet):
    """Its boxes are saved by their time or interval, so that they stay in their rows when the data are mended."""

    def _key_of(self, part: Asked, row: int) -> str:
        if part.indices is None:
            return super()._key_of(part, row)
        return f"{self.key}/{part.column}/{tables.row_name(part.place[0], row) or row + 1}"


class Work:
    """A problem, read as far as it can be. `fault` says what is wrong with its data, if anything is."""

    def __init__(self, problem: Problem, saved: SavedWork, key: str) -> None:
        self.problem, self.fault = problem, ""
        self.questions = Form(problem.answers)
        self.forms = Forms(Form(problem.answers), Form(problem.answers))
        self.study: Study | None = None
        self.sections: list[Section] = []
        self._checked: dict[tuple[str, str], Feedback] = {}
        if problem.data:
            self._read()
        self.sheets = {
            section.key: _Worksheet(section.parts, (), saved, f"{key}/{section.key}", method_is_named=False)
            for section in self.sections
            if section.parts
        }

    def _read(self) -> None:
        try:
            with warnings.catch_warnings(record=True, action="always") as doubts:
                self.study = read(self.problem.data, self.questions)
                self.sections = sections_for(self.study, self.forms)
            self.study.notes += [without_python(doubt.message) for doubt in doubts]
        except Unanswered:
            pass
        except SurvkitError as error:
            self.fault = without_python(error)

    def as_read(self) -> Shown:
        """The data as they were understood."""
        if not self.study or not self.sections:
            return Shown()
        shown = Shown()
        for label, text in self.study.as_printed.items():
            events = self.study.groups[label][1]
            counts = f"{counted(len(events), 'time')}: {counted(events.sum(), 'event')} and {(~events).sum()} censored"
            shown += heading(f"{label}, {counts}" if label else counts) + paragraph(text)
        if not self.study.groups:
            sheet = self.sections[0].result.sheet
            data = [name for name in sheet.steps if name in sheet.given and not sheet.steps[name].single]
            not_pasted = ("not_yet_entered", "entering", "censored" if self.study.kind == "cohort" else "survivors_end")
            data = [name for name in data if name not in not_pasted]
            shown += tables.sheet_grid(sheet, data, self.sections[0].result.about).shown()
        notes = dict.fromkeys([*self.study.notes, *self.forms.notes])
        return sum((paragraph(note, SMALL) for note in notes), shown)

    def checked(self, section: Section) -> Feedback | None:
        """The verdict on the table that the student pasted for a section, if they did."""
        text = self.problem.pasted.get(section.key, "")
        if text.strip() and (section.key, text) not in self._checked:
            try:
                self._checked[section.key, text] = check_table(section.result, text)
            except SurvkitError as error:
                self._checked[section.key, text] = Feedback(False, f"Not checked. {without_python(error)}")
        return self._checked.get((section.key, text))
