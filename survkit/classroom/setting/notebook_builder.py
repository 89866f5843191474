"""The layout of every notebook that is made from an assignment file: a paper, its key, the class's, or a practical."""

import json
import re
from collections.abc import Callable
from typing import Any

from ...exercises.asking import own_wording, title_of, wording
from ...exercises.small_data import Data
from ...exercises.task import Task
from ...show.markup import literal
from ..assignment import Assignment
from ..handing_in.answer_record import FORMAT

Cell = dict[str, Any]

ORIGINS = {
    "simulated": "simulated",
    "course": "from one of the course's data sets",
    "file": "from your instructor",
    "typed": "from your instructor",
}
HOW_TO_ANSWER = """\
**How to answer.** Run the cells from the top (Shift+Enter). Then, for each question, put your answer in
place of the `...` and run its cell again after every change: only what it shows as *Recorded* is marked.
Write chances as proportions between 0 and 1, to at least three significant figures. If you can do only part of a
list, leave `...` for each of the other values. A slip costs marks once, so carry on from your own earlier answers."""
HOW_TO_WORK = """\
**How to work.** Choose **Run > Run All Cells**, and boxes and buttons appear under the questions. Each answer
is checked as you give it. Keep three significant figures. What you type in the boxes is saved in this folder."""
HAND_IN = "## Before you hand in\n\nChoose **Run > Run All Cells**, and read what the last cell says."
HOW_FAR = "## How far you have got\n\nRun this cell again to see."

# Code, an escaped sign, or maths by Pandoc's rule: no space just inside its signs, and no digit just after them.
MATHS_OR_A_DOLLAR = re.compile(r"(`+).+?\1|\\.|\$\$.+?\$\$|\$(?=\S)[^$]+(?<=\S)\$(?!\d)|(?P<dollar>\$)", re.DOTALL)


def _markdown(text: str) -> str:
    """The instructor's Markdown. Jupyter would take what lies between two prices for maths."""
    return MATHS_OR_A_DOLLAR.sub(lambda found: literal("$") if found["dollar"] else found[0], text)


def text(*paragraphs: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": "\n\n".join(filter(None, paragraphs))}


def code(source: str, is_hidden: bool = False) -> Cell:
    metadata = {"editable": False, "jupyter": {"source_hidden": True}} if is_hidden else {}
    return {"cell_type": "code", "metadata": metadata, "source": source, "execution_count": None, "outputs": []}


def _points(points: float) -> str:
    return f"{points:g} {'point' if points == 1 else 'points'}"


def _about_the_data(assignment: Assignment, is_for_credit: bool) -> str:
    source, is_drawn = assignment.data["source"], "fixed" not in assignment.data
    origin = f"a random sample {ORIGINS[source]}" if is_drawn and source != "simulated" else ORIGINS[source]
    if is_drawn and is_for_credit:
        told = f"## Your data\n\nThese data are {origin}, and are yours alone."
    else:
        told = f"## The data\n\nThese data are {origin}, and are the same for everyone."
    return f"{told} The event is {assignment.event[0]}." if assignment.event else told


def _question(task: Task, count: int, data: Data | None, is_for_credit: bool) -> str:
    title, points = " ".join(title_of(task).split()), f" ({_points(task.points)})" if is_for_credit else ""
    for_everyone = _markdown(f"## Question {count}: {title}{points}\n\n{own_wording(task)}".strip())
    return f"{for_everyone}\n\n{wording(task, data).html if task.ask and data else ''}"


def build(
    assignment: Assignment,
    title: str,
    stamp: dict[str, str],
    set_up: list[Cell],
    answering: Callable[[Task], list[Cell]],
    data: Data | None = None,
    data_in_python: str = "",
    whose: str = "",
    is_for_credit: bool = True,
) -> str:
    """A notebook's JSON. The `stamp` goes in its metadata, and `answering` gives the cells under a question.

    Without `data`, the notebook's own code must show them. Only one for credit has points and a due date.
    """
    top = f"<h1>{literal(title)}</h1>"
    if is_for_credit:
        facts = [whose, _points(assignment.out_of), f"due {assignment.due}" if assignment.due else ""]
        top += f"\n<p>{literal(' · '.join(filter(None, facts)))}</p>"
    cells = [text(top, _markdown(assignment.instructions), HOW_TO_ANSWER if is_for_credit else HOW_TO_WORK), *set_up]
    if assignment.has_data:
        shown = data.shown(assignment.event).html if data else ""
        cells.append(text(_about_the_data(assignment, is_for_credit), shown))
        if data_in_python:
            cells.append(code(data_in_python))
    for count, task in enumerate(assignment.tasks, start=1):
        cells += [text(_question(task, count, data, is_for_credit)), *answering(task)]
    cells += [text(HAND_IN), code("work.summary()")] if is_for_credit else [text(HOW_FAR), code("lesson.progress()")]
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "survkit": {"format": FORMAT, **stamp},
    }
    cells = [cell | {"id": f"cell-{place}"} for place, cell in enumerate(cells)]
    whole = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"
