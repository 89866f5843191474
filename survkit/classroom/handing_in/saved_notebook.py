"""What one saved notebook holds: whose it is, its answer records, and what was typed but not recorded."""

import ast
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ...errors import SurvkitError
from ..class_folder import fingerprints
from ..platforms.senders import Sender
from . import paper_by_id
from .answer_record import FORMAT, LONGEST_TEXT, MARKER, checked_answer

SAME_DATA = "# The same data, should you want to work in Python."  # heads the cell that lists a student's data
# The call at the top of a student's notebook, as a last way to tell whose an unrun notebook is.
SET_UP = re.compile(
    r"""sk\.assignment\(\s*["'](\w+)["'],\s*student=("(?:[^"\\\n]|\\.){1,200}"|'(?:[^'\\\n]|\\.){1,200}')"""
)
ID_IN_A_FRAGMENT = re.compile(rb"""student=\\?["']([^"'\\]{1,200})""")
ANSWER_CALL = re.compile(r"""work\.answer\(["']([\w-]+)["'], *answer\)""")
BLANK = re.compile(r'''(answer = (\.\.\.|"(\.\.\.)?"|r?"""\s*(\.\.\.)?\s*"""))?''')
UNREADABLE = (ValueError, KeyError, TypeError, AttributeError, SyntaxError, RecursionError, MemoryError)


@dataclass
class Submission:
    """One file that was handed in."""

    name: str
    student: str | None = None
    answers: dict[str, Any] = field(default_factory=dict)
    times: dict[str, float] = field(default_factory=dict)  # when each answer was recorded
    unrecorded: dict[str, str] = field(default_factory=dict)  # by question, what was typed
    problems: dict[str, str] = field(default_factory=dict)  # a sentence, by the name of its kind
    data: dict[str, str] = field(default_factory=dict)  # fingerprints of the data that it gave the student
    by_id: dict[str, "Submission"] = field(default_factory=dict)  # the file as each id that has answers in it
    is_blank: bool = False  # nothing was typed in it, so running its cells would not help
    sender: Sender = Sender()


def _text(value: Any) -> str:
    """Notebook programs save text as one string or as a list of lines."""
    return "".join(value) if isinstance(value, list) else value or ""


def _marked_lines(cells: list[Any], marker: str) -> Iterator[str]:
    for output in (output for cell in cells for output in cell.get("outputs") or ()):
        for line in _text(output.get("data", {}).get("text/plain") or output.get("text")).split("\n"):
            if line.startswith(marker):
                yield line.removeprefix(marker)


def _records(cells: list[Any]) -> Iterator[dict[str, Any]]:
    for line in _marked_lines(cells, MARKER):
        try:
            record = json.loads(line)
            names = [record[name] for name in ("assignment", "student", "question")]
            if all(isinstance(name, str) for name in names) and math.isfinite(record["time"]):
                yield record
        except (ValueError, KeyError, TypeError, OverflowError):
            continue  # one damaged record leaves its question blank, and spoils no other


def _opened_paper(cells: list[Any]) -> dict[str, Any]:
    """What the notebook for the whole class noted when it was last given an id."""
    for line in _marked_lines(cells, paper_by_id.MARKER):
        with suppress(*UNREADABLE):
            paper = json.loads(line)
            return {"assignment": paper["assignment"], "student": paper["student"], "data": dict(paper["data"])}
    return {}


def _data(cells: list[Any]) -> dict[str, str]:
    """Fingerprints of the data. Where the student has written code in their place, there are none."""
    if paper := _opened_paper(cells):
        return paper["data"]
    found: dict[str, str] = {}
    for source in (_text(cell.get("source")) for cell in cells):
        if source.startswith(SAME_DATA):
            for name, values in re.findall(r"^(\w+) = (.+)", source, re.MULTILINE):
                with suppress(*UNREADABLE, OverflowError):
                    found = fingerprints({name: ast.literal_eval(values.strip())}) | found
            break
    return found


def _owner(notebook: dict[str, Any]) -> tuple[Any, Any]:
    if paper := _opened_paper(notebook["cells"]):
        return paper["assignment"], paper["student"]
    if isinstance(stamp := notebook.get("metadata", {}).get("survkit"), dict):
        return stamp.get("assignment"), stamp.get("student")
    for cell in notebook["cells"]:
        if call := SET_UP.search(_text(cell.get("source"))):
            return call[1], ast.literal_eval(call[2])
    return None, None


def _typed(cells: list[Any]) -> dict[str, list[str]]:
    """For each question, the code that stands before its `work.answer` in each cell that is not blank."""
    typed = defaultdict(list)
    for cell in cells:
        source = _text(cell.get("source"))[: 2 * LONGEST_TEXT] if cell.get("cell_type") == "code" else ""
        if call := ANSWER_CALL.search(source):
            code = re.sub(r"\A(#.*\n)*", "", source[: call.start()].replace("\r", "")).strip()
            if not BLANK.fullmatch(code):
                typed[call[1]].append(code)
    return typed


def _is_blank(cells: list[Any]) -> bool:
    """Is every answer cell as it was handed out?"""
    sources = [_text(cell.get("source")) for cell in cells if cell.get("cell_type") == "code"]
    calls = [source for source in sources if "work.answer(" in source]
    return bool(calls) and all(map(ANSWER_CALL.search, calls)) and not _typed(cells)


def _differs(code: str, recorded: Any) -> bool:
    """Is this plainly another answer than the recorded one? Code that would have to be run gets the benefit."""
    try:
        value = ast.literal_eval(code.removeprefix("answer =").strip())
        return checked_answer(value, "text" if isinstance(recorded, str) else len(recorded)) != recorded
    except SurvkitError:  # the cell would refuse it
        return True
    except UNREADABLE:
        return False


def _unrecorded(typed: dict[str, list[str]], answers: dict[str, Any]) -> dict[str, str]:
    return {
        question: codes[-1]
        for question, codes in typed.items()
        if question not in answers or all(_differs(code, answers[question]) for code in codes)
    }


def read_notebook(name: str, content: bytes, key: str) -> Submission:
    try:
        notebook = json.loads(content)
        records = sorted(_records(notebook["cells"]), key=lambda record: record["time"])
        assignment, owner = _owner(notebook)
        typed, data = _typed(notebook["cells"]), _data(notebook["cells"])
        is_blank = not records and _is_blank(notebook["cells"])
    except UNREADABLE:
        found = ID_IN_A_FRAGMENT.search(content) if key.encode() in content else None
        detail = "It is not a whole notebook. Ask for the saved .ipynb file again."
        return Submission(name, found[1].decode(errors="replace") if found else None, problems={"corrupt": detail})
    ours = [record for record in records if record["assignment"] == key]
    if not ours:
        if assignment != key:
            return Submission(name, problems={"unknown": "It is not a notebook of this assignment."})
        detail = "Its answer cells were not run, or refused what was typed. Ask the student to run them and save again."
        if is_blank:
            detail = "It is blank: no answer was typed in it. The student may have sent the wrong copy."
        student = owner if isinstance(owner, str) else None
        return Submission(name, student, problems={"unrun": detail}, is_blank=is_blank)
    # Cells pasted from someone else's notebook carry that person's id, and are not this student's answers.
    recorded = {record["student"] for record in ours}
    ids = recorded | {owner} if isinstance(owner, str) else recorded
    by_id = {student: _answers_of(student, name, ours, typed, ids) for student in recorded}
    if isinstance(owner, str) and owner in recorded:
        by_id[owner].data = data
        return replace(by_id[owner], by_id=by_id)
    return replace(by_id[ours[-1]["student"]], by_id=by_id)


def _answers_of(
    student: str, name: str, records: list[dict[str, Any]], typed: dict[str, list[str]], ids: set[str]
) -> Submission:
    own = [record for record in records if record["student"] == student]
    if any(record.get("format") != FORMAT for record in own):
        detail = "A newer survkit recorded it. Update survkit, and mark again."
        return Submission(name, student, problems={"corrupt": detail})
    answers = {record["question"]: record.get("value") for record in own}
    times = {record["question"]: record["time"] for record in own}
    submission = Submission(name, student, answers, times, _unrecorded(typed, answers))
    if others := sorted(ids - {student}):
        detail = f"It also bears the id {others[0]!r}. Only the answers recorded as {student!r} were marked."
        submission.problems["mixed ids"] = detail
    return submission


def merged(files: list[Submission]) -> Submission:
    """One student's files as one, with the latest answer to each question. A late draft then costs no finished work."""
    whole = Submission(", ".join(file.name for file in files))
    for file in files:
        for question, time in file.times.items():
            if time >= whole.times.get(question, time):
                whole.answers[question], whole.times[question] = file.answers[question], time
    for file in files:
        whole.unrecorded |= {
            question: code
            for question, code in file.unrecorded.items()
            if file.times.get(question) == whole.times.get(question)
        }
    return whole
