"""Find the notebooks that were handed in, and read their answer records. Nothing is run or unpacked to disk."""

import ast
import io
import json
import math
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any

from ...errors import SurvkitError
from ..answer_record import FORMAT, MARKER

MOST_BYTES = 20_000_000  # of one notebook, or of an archive inside another
DEEPEST = 3  # archives within archives
MOST_INNER_FILES = 200
CLUTTER = re.compile(r"(^|/)(\.ipynb_checkpoints|__MACOSX|\.git|\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)(/|$)")
# The call at the top of a student's notebook, as a last way to tell whose an unrun notebook is.
SET_UP = re.compile(
    r"""sk\.assignment\(\s*["'](\w+)["'],\s*student=("(?:[^"\\\n]|\\.){1,200}"|'(?:[^'\\\n]|\\.){1,200}')"""
)

Opener = Callable[[], IO[bytes]]


@dataclass
class Submission:
    """One file. `problem` is a word for what is wrong with it, and `detail` the sentence."""

    name: str
    student: str | None = None
    answers: dict[str, Any] = field(default_factory=dict)
    time: float = 0.0  # of its latest answer
    problem: str = ""
    detail: str = ""


def _text(value: Any) -> str:
    """Notebook programs save text as one string or as a list of lines."""
    return "".join(value) if isinstance(value, list) else value or ""


def _records(cells: list[Any]) -> Iterator[dict[str, Any]]:
    for output in (output for cell in cells for output in cell.get("outputs") or ()):
        for line in _text(output.get("data", {}).get("text/plain") or output.get("text")).split("\n"):
            if line.startswith(MARKER):
                try:
                    record = json.loads(line.removeprefix(MARKER))
                    names = [record[name] for name in ("assignment", "student", "question")]
                    if all(isinstance(name, str) for name in names) and math.isfinite(record["time"]):
                        yield record
                except (ValueError, KeyError, TypeError, OverflowError):
                    continue  # one damaged record leaves its question blank, and spoils no other


def _owner(notebook: dict[str, Any]) -> tuple[Any, Any]:
    if isinstance(stamp := notebook.get("metadata", {}).get("survkit"), dict):
        return stamp.get("assignment"), stamp.get("student")
    for cell in notebook["cells"]:
        if call := SET_UP.search(_text(cell.get("source"))):
            return call[1], ast.literal_eval(call[2])
    return None, None


def read_notebook(name: str, content: bytes, key: str) -> Submission:
    try:
        notebook = json.loads(content)
        records = sorted(_records(notebook["cells"]), key=lambda record: record["time"])
        assignment, owner = _owner(notebook)
    except (ValueError, KeyError, TypeError, AttributeError, SyntaxError, RecursionError):
        return Submission(
            name, problem="corrupt", detail="It is not a whole notebook. Ask for the saved .ipynb file again."
        )
    ours = [record for record in records if record["assignment"] == key]
    if not ours:
        if assignment == key and isinstance(owner, str):
            detail = "It has no recorded answers. Ask the student to run all cells, save, and send it again."
            return Submission(name, owner, problem="unrun", detail=detail)
        return Submission(name, problem="unknown", detail="It is not a notebook of this assignment.")
    # Cells pasted from someone else's notebook carry that person's id, and are not this student's answers.
    student = owner if any(record["student"] == owner for record in ours) else ours[-1]["student"]
    own = [record for record in ours if record["student"] == student]
    if any(record.get("format") != FORMAT for record in own):
        return Submission(
            name, student, problem="corrupt", detail="A newer survkit recorded it. Update survkit, and mark again."
        )
    others = sorted(
        {record["student"] for record in ours} - {student} | ({owner} - {student} if isinstance(owner, str) else set())
    )
    submission = Submission(name, student, {record["question"]: record.get("value") for record in own}, own[-1]["time"])
    if others:
        submission.problem = "mixed ids"
        submission.detail = f"It also bears the id {others[0]!r}. Only the answers recorded as {student!r} were marked."
    return submission


def _is_archive(name: str) -> bool:
    return name.lower().endswith(".zip")


def _entries(name: str, archive: zipfile.ZipFile, key: str, depth: int) -> Iterator[Submission]:
    entries = [
        entry
        for entry in archive.infolist()
        if not entry.is_dir() and not CLUTTER.search(entry.filename.replace("\\", "/"))
    ]
    if depth > 1 and len(entries) > MOST_INNER_FILES:
        yield Submission(name, problem="oversized", detail=f"It holds over {MOST_INNER_FILES} files.")
        return
    for entry in entries:
        yield from _file(f"{name}/{entry.filename}", partial(archive.open, entry), key, depth)


def _file(name: str, opener: Opener, key: str, depth: int) -> Iterator[Submission]:
    try:
        with opener() as file:
            if _is_archive(name) and depth == 0:  # a platform's export may be of any size, so is read in place
                with zipfile.ZipFile(file) as archive:
                    yield from _entries(name, archive, key, 1)
                return
            content = file.read(65536)
            looks_right = (
                ".ipynb" in name.lower() or _is_archive(name) or content.lstrip(b"\xef\xbb\xbf \r\n")[:1] == b"{"
            )
            content += file.read(MOST_BYTES) if looks_right else b""
        if not looks_right:
            yield Submission(name, problem="not a notebook", detail="Only a saved .ipynb file can be marked.")
        elif len(content) > MOST_BYTES or (_is_archive(name) and depth >= DEEPEST):
            detail = (
                f"It is over {MOST_BYTES // 10**6} MB, or packed too deep. Ask for the notebook alone, without large "
                "outputs."
            )
            yield Submission(name, problem="oversized", detail=detail)
        elif _is_archive(name):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                yield from _entries(name, archive, key, depth + 1)
        else:
            yield read_notebook(name, content, key)
    except Exception as error:  # zipfile and its codecs raise many kinds, and no one file may stop the rest
        yield Submission(
            name, problem="corrupt", detail=f"It could not be read ({type(error).__name__}). Ask for it again."
        )


def read_submissions(place: Path, key: str, class_folder: Path) -> Iterator[Submission]:
    """Every file in a folder or an archive, however deep. The class's own blank notebooks and keys are passed over."""
    if not place.exists():
        raise SurvkitError(f"There is no {place}. Name the folder or the zip file that holds the submissions.")
    if place.is_file():
        yield from _file(place.name, partial(io.FileIO, place), key, 0)
        return
    own = {(class_folder / name).resolve() for name in ("key", "students", "data", "feedback")}
    for root, folders, files in os.walk(place):
        folders[:] = sorted(
            name for name in folders if not CLUTTER.search(name) and Path(root, name).resolve() not in own
        )
        for path in (Path(root, name) for name in sorted(files) if not CLUTTER.search(name)):
            if path.is_file():
                yield from _file(path.relative_to(place).as_posix(), partial(io.FileIO, path), key, 0)
