"""A task put to somebody's data: the question that can judge an answer, and its wording."""

from dataclasses import replace

from ..show.markup import Shown, heading, paragraph
from ..show.numbers import number
from .bank import ENTRIES
from .event_word import reworded
from .questions import Calculation, Choice, OwnNumber, Question
from .small_data import Data
from .task import Task


def data_for(task: Task, data: Data) -> Data:
    """The data as one question sees them: its group and its time."""
    if task.group:
        data = data.of_group(task.group)
    if task.first and data.records:
        order = [task.first, *(label for label in data.groups if label != task.first)]
        data = replace(data, records=data.records | {"groups": order})
    if task.at is not None:
        data = replace(data, at=task.at)
        if data.counts and ENTRIES[task.ask].names_an_end:
            rows = data.counts["end"].index(task.at) + 1
            data = replace(data, counts={name: column[:rows] for name, column in data.counts.items()})
    return data


def title_of(task: Task) -> str:
    if task.title:
        return task.title
    if task.ask:
        return reworded(ENTRIES[task.ask].title, task.event)
    if task.is_in_words:
        return "In your own words"
    return "Choose one" if task.options else "A number"


def calculation_for(task: Task, data: Data) -> Calculation:
    question = task.entry.put_to(data_for(task, data))
    hints = task.hints or [reworded(hint, task.event) for hint in question.hints]
    return replace(question, title=title_of(task), hints=hints, event=task.event, note=task.working)


def own_question(task: Task) -> Question:
    """A choice, or a number with the instructor's own answer."""
    title, hints = title_of(task), task.hints or ["This question has no hint. Read it again, and then the data."]
    if task.answer is not None:
        return OwnNumber(task.answer, task.tolerance, task.working, title=title, hints=hints)
    right = next(letter for letter, option in task.lettered.items() if option["right"])
    replies = {letter: option["reply"] for letter, option in task.lettered.items()}
    texts = {letter: option["text"] for letter, option in task.lettered.items()}
    return Choice(right, replies, texts, title=title, hints=hints)


def own_wording(task: Task) -> str:
    """What the instructor wrote for every student, in Markdown. It holds no answer and no reply."""
    options = [f"**({letter})** {option['text']}" for letter, option in task.lettered.items()]
    return "\n\n".join([task.text, *options]).strip()


def _about(task: Task, data: Data) -> Shown:
    """Which group a question is about. One with figures of its own is about neither."""
    entry = task.entry
    if entry.stands_alone or not data.groups:
        return Shown()
    if entry.kind == "records":
        return heading(f"Use group {task.group} alone." if task.group else "Take both groups together.")
    if not entry.names_a_group:
        return Shown()
    if task.text or task.first:
        first, second = data_for(task, data).groups
        if entry.rows == "pooled_deaths":  # a column of the one group's
            return heading(f"Work with group {first}.")
        return heading(f"Work with group {first}. Any ratio or difference is of {first} against {second}.")
    return heading(f"The group listed first is {data.groups[0]}.")


def _terms(task: Task, data: Data) -> str:
    """What an answer will be marked by, which the instructor's own wording may leave out."""
    entry = task.entry
    terms, at = [entry.facts_in(data)], number(entry.time_in(data) or 0, True)
    if entry.rows == "pooled_deaths":
        terms.append("Give a value for each distinct time of death in either group, in order.")
    elif entry.rows == "deaths":
        until = f" up to time {at}" if entry.names_a_time else ""
        terms.append(f"Give a value for each distinct time of death{until}, in order.")
    elif entry.names_a_time:
        terms.append(f"Use time {at}.")
    elif entry.names_an_end and data.counts:
        terms.append(f"Use time {number(data.counts['end'][-1], True)}.")
    if limit := entry.limit:
        terms += ["Give the", limit.conf, "{level} {side} limit.".format(**limit.words)]
    return " ".join(filter(None, terms))


def wording(task: Task, data: Data) -> Shown:
    """A calculation's wording, after the group that it is about. Under the instructor's own, only what that lacks."""
    own = data_for(task, data)
    if task.text:
        text = _terms(task, own)
    else:
        text = task.entry.prompt(own, "that group") if task.first else task.entry.prompt(own)
    return _about(task, data) + (paragraph(reworded(text, task.event)) if text else Shown())
