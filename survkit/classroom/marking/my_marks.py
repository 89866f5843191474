"""my-marks.csv: the instructor's marks for answers in words, and overrides of any other.

Marking never rewrites it. Words that arrive afterwards go in my-marks-later-1.csv and so on, which are read in turn.
"""

import math
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ...errors import SurvkitError, SurvkitWarning, unknown
from ...exercises.task import Task
from ...files import write_new
from ...show.export import as_csv, inert
from ..assignment import ADJUSTMENT, Assignment
from ..class_folder import Student
from ..handing_in.answer_record import LONGEST_TEXT
from ..platforms.lists import read_list
from ..platforms.roster import sole_owners

NAME = "my-marks.csv"
LATER = re.compile(r"my-marks-later-(\d+)\.csv")
COLUMNS = ["id", "name", "question", "points", "comment", "answer"]
HEADER = "Its top row must have the headings id, question and points, once each."
MISREAD = 'If it is misread, save it again as "CSV UTF-8".'


class OwnMark(NamedTuple):
    points: float | None
    comment: str
    beside: str  # the gist of the student's words in that row, if it has any


def _as_cell(words: str) -> str:
    """A student's words within quotation marks, so that no spreadsheet takes them for a formula, number or date.

    Where Excel splits at semicolons, a line break would end the row and a semicolon would start a cell. So a line
    break is written as ¶, and a formula's sign after a semicolon gets an apostrophe.
    """
    text = "¶ ".join(words[:LONGEST_TEXT].splitlines())  # no cell records more, so it fits in Excel's 32,767
    text = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", text)
    return "“" + re.sub(r'(;[ "]*)(?=[=+\-@])', r"\1'", text) + "”"


def _gists(cell: str) -> tuple[str, str]:
    """What is left of a cell once a spreadsheet has changed its spaces; and once a plain CSV has lost letters too."""
    whole = "".join(cell.split())
    return whole, whole.encode("ascii", "replace").decode()


def _gist_as_saved(cell: str) -> str:
    """A code page turns the letters that it lacks into question marks, and a misread one garbles our opening “."""
    whole, lossy = _gists(cell)
    return whole if cell.startswith("“") and "?" not in cell else lossy


def _spellings(students: list[Student]) -> dict[str, str]:
    """Ids as they may come back from Excel, which drops leading zeros."""
    safe = sole_owners({student.id: [student.id.lstrip("0") or "0"] for student in students})
    return safe | {str(spelling): student.id for student in students for spelling in (inert(student.id), student.id)}


def _has_no_rows(path: Path) -> bool:
    """With no questions in words, the file starts as a header alone."""
    lines = [line for line in path.read_bytes().splitlines() if line.strip(b' \0\t,;"')]
    return len(lines) <= 1 and not any(map(str.isdigit, b"".join(lines).decode("ascii", "ignore")))


def _points(text: str, task: Task, where: str) -> float | None:
    if not text:
        return None
    points = float(pd.to_numeric(text.replace(",", "."), errors="coerce"))
    least = -task.points if task.id == ADJUSTMENT else 0
    if math.isnan(points) or not least <= points <= task.points:
        raise SurvkitError(f"{where} points is {text!r}, but it must be a number from {least:g} to {task.points:g}.")
    return points


class OwnMarks:
    """What the instructor's files hold, and the words that have yet to be put in one."""

    def __init__(self, folder: Path, assignment: Assignment, students: list[Student]) -> None:
        self.given: dict[str, dict[str, OwnMark]] = {student.id: {} for student in students}  # by id, then question
        self._assignment, self._ids = assignment, _spellings(students)
        self._shown: dict[tuple[str, str, str], Path] = {}  # by id, question and gist of the words
        self._new_words: dict[tuple[str, str], str] = {}
        for other in folder.glob("my-marks*"):
            if other.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
                advice = f'{other.name} is not read. Save it as {other.stem}.csv, in "CSV UTF-8".'
                warnings.warn(advice, SurvkitWarning, stacklevel=2)
        later = {int(found[1]): path for path in folder.iterdir() if (found := LATER.fullmatch(path.name))}
        for path in [folder / NAME, *(later[number] for number in sorted(later))]:
            if path.exists() and not _has_no_rows(path):
                self._read(path)
        self._new_file = folder / NAME
        if self._new_file.exists():
            self._new_file = folder / f"my-marks-later-{max(later, default=0) + 1}.csv"

    def _read(self, path: Path) -> None:
        tasks = {task.id.lower(): task for task in self._assignment.tasks}
        tasks[ADJUSTMENT] = Task(ADJUSTMENT, self._assignment.out_of)
        numbered = {str(count): task for count, task in enumerate(self._assignment.tasks, 1)}  # as an appeal has them
        table = read_list(path, ["id", "question", "points"], HEADER, MISREAD).rename(columns=str.lower)
        filled = set()
        for line, row in table.iterrows():
            id, name = self._ids.get(row["id"]), row["question"].lower()
            task = tasks.get(name) or numbered.get(name.removeprefix("question "))
            comment, words = row.get("comment", ""), _gist_as_saved(row.get("answer", ""))
            if id and task:
                self._shown[id, task.id, words] = path
            if not row["points"] and not comment:
                continue
            where = f"{path.name}, line {line}:"
            if not id:
                raise SurvkitError(f"{where} nobody in the class has the id {row['id']!r}. Write it as marks.csv does.")
            if not task:
                raise SurvkitError(f"{where} {unknown('question', row['question'], (t.id for t in tasks.values()))}")
            if (id, task.id) in filled:
                raise SurvkitError(f"{where} {row['id']!r} already has a row for {task.id}. Keep one of them.")
            filled.add((id, task.id))
            self.given[id][task.id] = OwnMark(_points(row["points"], task, where), comment, words)

    def to_read(self, student: Student, answers: Mapping[str, str]) -> dict[str, Path]:
        """The file for each answer in words that has no points beside it. One with no row goes in the new file."""
        files = {}
        for question, words in answers.items():
            cell, own = _as_cell(words), self.given[student.id].get(question)
            if own and own.points is not None and own.beside in ("", *_gists(cell)):
                continue
            rows = [(student.id, question, gist) for gist in _gists(cell)]
            files[question] = next((self._shown[row] for row in rows if row in self._shown), self._new_file)
            if files[question] == self._new_file:
                self._new_words[student.id, question] = cell
        return files

    def write_new_file(self, students: list[Student]) -> None:
        """The first file has a row for everyone. A later one has only the new words."""
        is_first = self._new_file.name == NAME
        rows = [
            [student.id, student.name, task.id, "", "", self._new_words.get((student.id, task.id), "")]
            for task in self._assignment.tasks
            for student in students
            if (student.id, task.id) in self._new_words or (is_first and task.is_in_words)
        ]
        if rows or is_first:
            write_new(self._new_file, as_csv(pd.DataFrame(rows, columns=COLUMNS)))
