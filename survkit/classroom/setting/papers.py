"""One student's notebook, which has nothing of the answers or the secret; and its key, with answers and working."""

import json
import math

from ...exercises.asking import calculation_for, own_question
from ...exercises.questions import Calculation
from ...exercises.task import Task
from ...show.markup import paragraph
from ..class_folder import Class, Student
from ..handing_in.answer_record import Shape
from ..handing_in.saved_notebook import SAME_DATA
from .notebook_builder import Cell, build, code, text

WORDS = 'r"""\n{}\n"""'


def question_for(task: Task, student: Student) -> Calculation:
    return calculation_for(task, student.data)


def shape_of(task: Task, student: Student) -> Shape:
    if task.ask:
        return question_for(task, student).length or "number"
    if task.options:
        return list(task.lettered)
    return "text" if task.is_in_words else "number"


def answer_cell(task: Task, student: Student, answer: str = "", says_length: bool = True) -> Cell:
    """The cell in which an answer is typed and recorded. It is left blank unless the `answer` is given, as code."""
    shape, form, blank = shape_of(task, student), "One number.", "..."
    if task.is_in_words:
        form, blank = "Write between the triple quotes.", WORDS.format("...")
    elif task.options:
        form, blank = "One letter, between the quotes.", '"..."'
    elif shape != "number":
        form = f"A list of {f'{shape} ' if says_length else ''}numbers, in square brackets, with commas between them."
    return code(f'# {form}\nanswer = {answer or blank}\n\nwork.answer("{task.id}", answer)')


def _answered(task: Task, student: Student) -> list[Cell]:
    if task.is_in_words:
        cell = answer_cell(task, student, WORDS.format("The instructor marks this answer."))
        return [cell, text(paragraph(task.working).html)] if task.working else [cell]
    question = question_for(task, student) if task.ask else own_question(task)
    if isinstance(question, Calculation):
        values = ", ".join(f"{value:.10g}" if math.isfinite(value) else '"undefined"' for value in question.right)
        answer = f"[{values}]" if question.length else values
    else:
        answer = json.dumps(question.answer) if task.options else question.answer
    return [answer_cell(task, student, answer), text(question.solution().html)]


def notebook(group: Class, student: Student, key: bool) -> str:
    """The JSON of a student's paper, or of its key."""
    assignment = group.assignment
    shapes = "".join(f'        "{task.id}": {json.dumps(shape_of(task, student))},\n' for task in assignment.tasks)
    set_up = (
        "# Run this cell, and leave it as it is. It lists the form of each answer.\nimport survkit as sk\n\n"
        f"work = sk.assignment(\n    {json.dumps(group.key)},\n    student={student.id!r},\n"
        f"    questions={{\n{shapes}    }},\n)"
    )
    return build(
        assignment,
        title=f"Key: {assignment.title}" if key else assignment.title,
        stamp={"assignment": group.key, "student": student.id},
        set_up=[code(set_up)],
        answering=lambda task: _answered(task, student) if key else [answer_cell(task, student)],
        data=student.data,
        data_in_python=SAME_DATA + "".join(f"\n{name} = {values!r}" for name, values in student.lists.items()),
        whose=student.name_and_id,
    )
