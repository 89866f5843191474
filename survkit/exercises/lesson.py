"""A lesson's exercises: worksheets, choices, checking, hints, solutions and progress."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from ..errors import SurvkitError, listed, unknown
from ..show.markup import Displays, Shown, folded, heading, panel, paragraph
from ..show.numbers import number
from ..show.tables import Column, Grid
from ..tutor.attempt import Asked
from ..tutor.feedback import Feedback
from . import lessons
from .bank import topic_for
from .hints import Hints
from .one_answer import OneAnswer
from .python_slips import shorten_tracebacks
from .questions import Calculation, Question
from .result_worksheets import fingerprint
from .saved_work import SavedWork, learners_own
from .worksheet import Worksheet

STATES = {True: "done", False: "try again", None: "not attempted yet"}


class Lesson(Displays):
    """The exercises of one lesson, made by `sk.lesson`. A `worked` one comes filled in, and saves nothing."""

    def __init__(self, number: int | str, exercises: Mapping[str, Question], worked: bool = False) -> None:
        self.number, self.exercises, self.worked = number, exercises, worked
        self.saved = SavedWork() if worked else learners_own()
        self._hints: dict[str, Hints] = {}
        self._worksheets: dict[str, tuple[Worksheet, Mapping[str, Calculation]]] = {}
        self._latest = ""

    @property
    def title(self) -> str:
        return f"Lesson {self.number}"

    def _numbered(self, count: int) -> str:
        return f"{self.number}.{count}"

    def _named(self, name: object) -> str:
        """An exercise by its name, or by the number in its heading. With neither, the one last tried."""
        names = list(self.exercises)
        if name is None:
            return self._latest or next((n for n, is_done in self.states().items() if not is_done), names[-1])
        numbers = {self._numbered(count): own for count, own in enumerate(names, 1)}
        if isinstance(name, float) and f"{name}0" in numbers:
            raise SurvkitError(f'Python cannot tell {name} from {name}0. Put the number in quotes, as in "{name}".')
        if (found := str(name) if str(name) in names else numbers.get(str(name))) is None:
            raise unknown(f"exercise in {self.title.lower()} called", name, names)
        return found

    def _record(self, name: str, is_done: bool | None, mistakes: Iterable[str] = ()) -> None:
        question, place = self.exercises[name], f"{self.number}/{name}"
        topics = {f"{place}/{mistake}": topic_for(mistake, question) for mistake in mistakes}
        done = {} if is_done is None else {place: is_done}
        self.saved.update(done=done, mistakes={key: topic for key, topic in topics.items() if topic})
        self._latest = name if done else self._latest

    def check(self, name: str, answer: Any, *more: Any) -> Feedback:
        """Check an answer, and say which mistake would give it."""
        name = self._named(name)
        verdict = self.exercises[name].check(answer, *more)
        if verdict.attempted:
            self._record(name, verdict.correct, verdict.mistakes[:1])
        hint = "" if verdict.correct else f'For a hint, run `lesson.hint("{name}")` in a new cell.'
        return replace(verdict, message="\n".join(filter(None, [verdict.message, hint, self.saved.news()])))

    def worksheet(self, name: str, *more: str) -> Worksheet | OneAnswer:
        """Boxes for an exercise, or one table of boxes for several that are about the same data."""
        names = [self._named(own) for own in (name, *more)]
        questions = [question for own in names if isinstance(question := self.exercises[own], Calculation)]
        if not more and not questions:
            return self.choose(name)
        if len(questions) < len(names) or len({id(question.result) for question in questions}) > 1:
            raise SurvkitError("Only calculations on the same table can share a worksheet.")
        parts: dict[object, Asked] = {}
        for part in (part for question in questions for part in question.parts):
            if len(part.cell_rows) >= len(parts.get((part.column, part.at), part).cell_rows):
                parts[part.column, part.at] = part
        hints = {question.column: question.staged_hints() for question in reversed(questions)}
        show, first = [column for question in questions for column in question.show], questions[0]
        key = f"{self.number}/{fingerprint(first.result.sheet)}"
        sheet = Worksheet(
            list(parts.values()), show, self.saved, key, hints, from_row=first.from_row, event=first.event
        )
        answers = {(part.column, part.at) for own in questions for part in own.parts[len(own.before) :]}
        sheet.optional = {place for place, part in enumerate(parts) if part not in answers}
        asked = dict(zip(names, questions, strict=True))
        sheet.listeners.append(lambda changed: self._typed_in(changed, asked))
        self._worksheets[names[0]] = sheet, asked
        if self.worked:
            self._record_boxes(sheet.fill_in(), asked)
        return sheet

    def _typed_in(self, changed: Worksheet, asked: Mapping[str, Calculation]) -> None:
        """Worksheets on one table share their boxes, so typing in one may finish, or undo, another's exercise."""
        for other, its_own in self._worksheets.values():
            if other is not changed and other.key == changed.key and not self.worked:
                other.refresh()
                self._record_boxes(other, its_own)
        self._record_boxes(changed, asked)

    def _record_boxes(self, sheet: Worksheet, asked: Mapping[str, Calculation]) -> None:
        order = [(part.column, part.at) for part in sheet.parts]
        for name, question in asked.items():
            places = [order.index((part.column, part.at)) for part in question.parts]
            mistakes = [mistake for place in places for mistake in sheet.verdicts.mistakes(place)[:1]]
            self._record(name, sheet.state_of(places[len(question.before) :]), mistakes)

    def after(self, *names: str, show: Any) -> Shown:
        """Show a table that holds the answers to some exercises, but only once they have been tried."""
        order, states = list(self.exercises), self.states()
        numbers = {self._numbered(order.index(name) + 1): states[name] for name in map(self._named, names)}
        if untried := [number for number, state in numbers.items() if state is None]:
            told = f"This would give away the answer to {listed(untried)}. Try that first, then run this cell again."
            return panel("waiting", paragraph(told))
        shown = Shown(repr(show), show._repr_html_())
        return folded(f"Open this once you have tried {listed(numbers)}", shown) if self.worked else shown

    def choose(self, name: str) -> OneAnswer:
        """Options to click, or one box for a number."""
        name = self._named(name)
        question, key = self.exercises[name], f"{self.number}/{name}"

        def reply(text: str) -> Shown:
            self.saved.update(typed={key: text})
            if not (verdict := question.check(text)).attempted:
                return Shown()
            self._record(name, verdict.correct, verdict.mistakes[:1])
            news = self.saved.news()
            return verdict.shown() + (paragraph(news) if news else Shown())

        if self.worked:
            reply(question.answer if isinstance(question.answer, str) else number(question.answer))
        return OneAnswer(question, self.saved["typed"].get(key, ""), reply)

    def hint(self, name: str | None = None) -> Shown:
        """A hint. Ask again for a stronger one."""
        name = self._named(name)
        if name not in self._hints:
            self._hints[name] = Hints(self.exercises[name].staged_hints(), f'lesson.solution("{name}")')
        return self._hints[name].more()

    def solution(self, name: str | None = None) -> Shown:
        """The worked solution."""
        return panel("info", heading("Worked solution") + self.exercises[self._named(name)].solution())

    def states(self) -> dict[str, bool | None]:
        """For each exercise: was the last attempt right? None if there has been none."""
        done = self.saved["done"]
        return {name: done.get(f"{self.number}/{name}") for name in self.exercises}

    def progress(self) -> Shown:
        """What is done and what remains."""
        states = [STATES[state] for state in self.states().values()]
        labels = [f"{self._numbered(count)} {own.title}" for count, own in enumerate(self.exercises.values(), 1)]
        columns = [Column("exercise", labels, is_text=True), Column("state", states, is_text=True)]
        title = f"{self.title}: {states.count('done')} of {len(states)} exercises done"
        return Grid(columns, title, [news] if (news := self.saved.news()) else []).shown()

    def shown(self) -> Shown:
        return self.progress()


def lesson_numbers() -> list[int]:
    return sorted(int(module.name.removeprefix("lesson_")) for module in iter_modules(lessons.__path__))


def exercises_of(number: int) -> dict[str, Question]:
    return import_module(f"{lessons.__name__}.lesson_{number:02}").EXERCISES


def lesson(number: int | str, worked: bool = False) -> Lesson:
    """The exercises of a lesson, by its number. From now on, a slip in Python is told in a few lines.

    >>> lesson(1).check("q", ...).attempted
    False
    """
    if not str(number).isdecimal() or int(number) not in lesson_numbers():
        raise SurvkitError(
            f"There is no lesson {number!r}. Give the number that its file name starts with: sk.lesson(1)."
        )
    shorten_tracebacks()
    return Lesson(int(number), exercises_of(int(number)), worked)
