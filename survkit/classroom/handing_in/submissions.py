"""Find the notebooks that were handed in. Nothing is run or unpacked to disk."""

import codecs
import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO

from ...errors import SurvkitError
from .saved_notebook import Submission, read_notebook

MOST_BYTES = 20_000_000  # of one notebook, or of an archive inside another
DEEPEST = 3  # archives within archives
MOST_INNER_FILES = 200
CLUTTER = re.compile(r"(^|/)(\.ipynb_checkpoints|__MACOSX|\.git|\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)(/|$)")
# What survkit itself writes in a class folder.
OURS = re.compile(r"key|students|data|feedback(\.zip)?|for-everyone\.ipynb|.*\.(json|csv|xlsx|html|lock)")
FIRST_BYTES = 65536  # enough to tell JSON from a video, which is then not read

Opener = Callable[[], IO[bytes]]


def _is_archive(name: str) -> bool:
    return name.lower().endswith(".zip")


def _may_hold_a_notebook(name: str, start: bytes) -> bool:
    """Judged by its name, or else by opening as JSON does, since a platform may rename a file."""
    if ".ipynb" in name.lower() or _is_archive(name):
        return True
    return start.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{")


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 names without saying so, and zipfile then takes them for code page 437."""
    with suppress(UnicodeError):
        return entry.filename.encode("cp437").decode("utf-8")
    return entry.filename


def _entries(name: str, archive: zipfile.ZipFile, key: str, depth: int) -> Iterator[Submission]:
    entries = [
        entry
        for entry in archive.infolist()
        if not entry.is_dir() and not CLUTTER.search(entry.filename.replace("\\", "/"))
    ]
    if depth > 1 and len(entries) > MOST_INNER_FILES:
        yield Submission(name, problems={"oversized": f"It holds over {MOST_INNER_FILES} files."})
        return
    for entry in entries:
        yield from _file(f"{name}/{_entry_name(entry)}", partial(archive.open, entry), key, depth)


def _file(name: str, opener: Opener, key: str, depth: int) -> Iterator[Submission]:
    try:
        with opener() as file:
            if _is_archive(name) and depth == 0:  # a platform's export may be of any size, so is read in place
                with zipfile.ZipFile(file) as archive:
                    yield from _entries(name, archive, key, 1)
                return
            content = file.read(FIRST_BYTES)
            if not _may_hold_a_notebook(name, content):
                yield Submission(name, problems={"not a notebook": "It was passed over."})
                return
            content += file.read(MOST_BYTES)
        if len(content) > MOST_BYTES or (_is_archive(name) and depth >= DEEPEST):
            detail = (
                f"It is over {MOST_BYTES // 10**6} MB, or packed too deep. Ask for the notebook alone, without large "
                "outputs."
            )
            yield Submission(name, problems={"oversized": detail})
        elif _is_archive(name):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                yield from _entries(name, archive, key, depth + 1)
        else:
            yield read_notebook(name, content, key)
    except Exception as error:  # zipfile and its codecs raise many kinds, and no one file may stop the rest
        yield Submission(
            name, problems={"corrupt": f"It could not be read ({type(error).__name__}). Ask for it again."}
        )


def _folder(place: Path, key: str, class_folder: Path) -> Iterator[Submission]:
    errors: list[OSError] = []
    for root, folders, files in os.walk(place, onerror=errors.append):
        passed_over = {name for name in folders + files if CLUTTER.search(name)}
        if Path(root).resolve() == class_folder.resolve():
            passed_over |= {name for name in folders + files if OURS.fullmatch(name)}
        folders[:] = sorted(set(folders) - passed_over)
        for path in (Path(root, name) for name in sorted(set(files) - passed_over)):
            try:
                if path.is_file():
                    yield from _file(path.relative_to(place).as_posix(), partial(io.FileIO, path), key, 0)
            except OSError as error:  # a folder may be listed and yet not entered
                errors.append(error)
    for problem in errors:
        path = Path(problem.filename)
        name = place.name if path == place else path.relative_to(place).as_posix()
        yield Submission(name, problems={"unreadable": f"It could not be opened ({problem.strerror})."})


def read_submissions(place: Path, key: str, class_folder: Path) -> Iterator[Submission]:
    """Every file in a folder or an archive, however deep. The class's own files are passed over."""
    if not place.exists():
        raise SurvkitError(f"There is no {place}. Name the folder or the zip file that holds the submissions.")
    if place.is_file():
        return _file(place.name, partial(io.FileIO, place), key, 0)
    return _folder(place, key, class_folder)
