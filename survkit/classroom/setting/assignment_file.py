"""Read an assignment's TOML file. Every error names the key."""

import re
import tomllib
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from ...errors import SurvkitError, listed, unknown
from ...exercises.bank import ENTRIES, Entry
from ...exercises.bank.limits import SCALES
from ...exercises.task import Task
from ..assignment import ADJUSTMENT, Assignment
from .data_section import read_data
from .student_data import with_fixed_data
from .toml_table import BACKSLASH, REQUIRED, Section, is_number

FORMAT = 3  # each format only adds keys to the one before, so one reader serves all
READY_MADE = Path(__file__).parent / "ready_made"
RESERVED = ("id", "name", ADJUSTMENT, "total", "out_of", "status")  # the other columns of marks.csv


def _group(section: Section, entry: Entry, labels: list[str]) -> dict[str, Any]:
    """A question about a curve is put to the group alone. A comparison puts the group first."""
    is_comparison = entry.kind == "groups" and not entry.stands_alone
    if "group" in section.values and not (labels and (is_comparison or entry.kind == "records")):
        raise section.fail("group", "applies only to a Kaplan-Meier curve or a comparison, on data with groups.")
    return {"first" if is_comparison else "group": section.one_of("group", labels, "")}


def _limit(section: Section, entry: Entry) -> dict[str, Any]:
    if "conf" in section.values and not (entry.limit and entry.limit.conf):
        raise section.fail("conf", "applies only to a question about a limit for survival or for the median.")
    for key in ("limit", "level"):
        if key in section.values and not entry.limit:
            raise section.fail(key, "applies only to a question about a confidence limit.")
    wanted = "a share from 0.5 to 0.999, such as 0.9 for 90% limits"
    return {
        "conf": section.one_of("conf", ["plain", *SCALES], ""),
        "limit": section.one_of("limit", ["lower", "upper"], ""),
        "level": section.take("level", lambda v: is_number(v) and 0.5 <= v <= 0.999, wanted, None),
    }


def _calculation(section: Section, ask: str, data: dict[str, Any]) -> dict[str, Any]:
    entry, at = ENTRIES[ask], section.number("at", None)
    chosen = _group(section, entry, data.get("groups", [])) | _limit(section, entry)
    if at and not entry.names_a_time:
        if not entry.names_an_end:
            raise section.fail("at", f"applies only to a question about one time, which {ask!r} is not.")
        if at not in (ends := data.get("breaks", [0, at])[1:]):
            raise section.fail("at", f"must be the end of an interval: {listed(map('{:g}'.format, ends), 30, 'or')}.")
    return chosen | {"at": at, "event": data.get("event", [])}


def _own_number(section: Section) -> dict[str, Any]:
    answer = section.take("answer", is_number, "a number. For a choice, write [[question.option]] tables instead")
    wanted = "how far from the answer a student may be, as in tolerance = 0.005"
    default = 0 if isinstance(answer, int) else REQUIRED
    return {
        "answer": answer,
        "tolerance": section.take("tolerance", lambda v: is_number(v) and v >= 0, wanted, default),
    }


def _choice(section: Section) -> dict[str, Any]:
    tables = section.take(
        "option", lambda v: isinstance(v, list) and 2 <= len(v) <= 26, "from 2 to 26 [[question.option]] tables"
    )
    options = []
    for count, values in enumerate(tables, start=1):
        option = Section(values, f"option {count} of {section.name}")
        right = option.take("right", lambda v: isinstance(v, bool), "true or false", False)
        options.append({"text": option.text("text"), "reply": option.text("reply", ""), "right": right})
        option.finish()
    if (rights := sum(option["right"] for option in options)) != 1:
        raise section.fail("right = true", f"must be on exactly one option, but it is on {rights}.")
    return {"options": options}


def _task(values: Any, count: int, data: dict[str, Any]) -> Task:
    section = Section(values, f"question {count}")
    ask, text = section.one_of("ask", list(ENTRIES), ""), section.text("text", "")
    if len(kinds := [key for key in ("ask", "answer", "option") if key in values]) > 1:
        raise section.fail(listed(kinds), "do not go together: a question is a calculation, a number or a choice.")
    is_id = re.compile(r"[A-Za-z][\w-]{0,39}", re.ASCII).fullmatch
    wanted = f"a short name of letters, digits and hyphens, other than {listed(RESERVED, last='or')}"
    name = section.take(
        "id",
        lambda v: isinstance(v, str) and is_id(v) and v.lower() not in RESERVED,
        wanted,
        ask or f"question-{count}",
    )
    more: dict[str, Any] = {"title": section.text("title", "")}
    if ask:
        more |= _calculation(section, ask, data)
    elif "answer" in values:
        more |= _own_number(section)
    elif "option" in values:
        more |= _choice(section)
    else:
        section.known += ["answer", "option"]  # to be suggested for a misspelling
    if "option" not in values:  # a choice is explained by its replies
        more["working"] = section.text("working", "")
    if kinds:
        hints = section.take("hints", lambda v: isinstance(v, list), 'a list, as in ["First...", "Then..."]', [])
        more["hints"] = [Section({"hints": hint}, section.name).text("hints") for hint in hints]
    task = Task(name, section.number("points", 1, below=1e6), ask, text, **more)
    section.finish()
    if not ask and not text:
        raise section.fail("ask or text", "is needed: ask for a calculation, or text for a question of your own.")
    return task


def _keeping_the_group(tasks: list[Task]) -> list[Task]:
    """A chi-square is the same from either group. It keeps the group of the comparison before, to follow from it."""
    kept, first = [], ""
    for task in tasks:
        if task.ask and task.entry.kind == "groups" and not task.entry.stands_alone:
            if task.first or task.entry.names_a_group:
                first = task.first
            task = replace(task, first=first)
        kept.append(task)
    return kept


def _parse(values: dict[str, Any], folder: Path) -> Assignment:
    top = Section(values, "")
    wanted = f"from 1 to {FORMAT}; a higher format needs a newer survkit"
    top.take("format", lambda v: v in range(1, FORMAT + 1), wanted, FORMAT)
    title, instructions = top.text("title"), top.text("instructions", "")
    due = top.take("due", lambda v: isinstance(v, date | str), "a date, as in 2030-01-31", "")
    table = top.take("data", lambda v: True, "a [data] table", None)
    data = {"source": "none", "fixed": {}} if table is None else read_data(table, folder)
    questions = top.take("question", lambda v: isinstance(v, list) and v, "one or more [[question]] tables")
    top.finish()
    tasks = [_task(question, count, data) for count, question in enumerate(questions, 1)]
    for count, task in enumerate(tasks, 1):
        if task.id.lower() in [earlier.id.lower() for earlier in tasks[: count - 1]]:
            raise SurvkitError(
                f"id in question {count} is {task.id!r}, as in an earlier question. Give it an id of its own."
            )
    assignment = Assignment(title, instructions, str(due), _keeping_the_group(tasks), data)
    if assignment.kinds and not assignment.has_data:
        raise SurvkitError("data is missing. A question with ask needs a [data] table.")
    if "counts" in assignment.kinds and "breaks" not in data:
        raise SurvkitError(
            "breaks in [data] is missing. Life-table questions need intervals, as in breaks = [0, 1, 2, 5]."
        )
    if "groups" in assignment.kinds and not data.get("groups"):
        raise SurvkitError(
            '[data] has no groups to compare. Add groups = ["A", "B"], or for a file, group = "its column".'
        )
    if assignment.kinds - {"counts"} and data.get("grouped"):
        raise SurvkitError(
            "[data] holds counts, so there are no exact times for a Kaplan-Meier question. Use other data."
        )
    return with_fixed_data(assignment) if data.get("size") == "all" else assignment


def ready_made(name: str) -> Path:
    names = sorted(path.stem for path in READY_MADE.glob("*.toml"))
    if name not in names:
        raise unknown("assignment file or ready-made assignment", name, names)
    return READY_MADE / f"{name}.toml"


def own_copy(name: str | PathLike[str]) -> Path | None:
    """The file that `template` wrote for this name, which is used in place of the ready-made one."""
    copy = Path(f"{name}.toml")
    return copy if copy.is_file() and not Path(name).is_file() else None


def read_assignment(name_or_path: str | PathLike[str]) -> Assignment:
    path = Path(name_or_path) if Path(name_or_path).is_file() else ready_made(str(name_or_path))
    content = path.read_bytes()
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return _parse(tomllib.loads(text := re.sub(r"\r\n?", "\n", text)), path.parent)
    except UnicodeDecodeError as error:
        raise SurvkitError(f"{path.name} is not UTF-8 text. Save it again with the encoding UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        there = f" That line is: {text.split(chr(10))[int(line[1]) - 1].strip():.80}" if line else ""
        if "\\" in there:
            there += f" {BACKSLASH}"
        raise SurvkitError(f"{path.name} is not valid TOML: {error}.{there}") from error
    except SurvkitError as error:
        raise SurvkitError(f"{path.name}: {error}") from error
