"""Write files whole or not at all, and read the JSON that survkit stores, which always says its format."""

import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from .errors import SurvkitError

PARTIAL = ".*.part"  # the names of files that are still being written
STAGING = ".marking-"  # begins the name of a folder of new results. Earlier releases may have left one
OLD = "old"  # within the staging folder. It is made once the new results are complete, to take the ones they replace


class NewerFormat(Exception):
    """What was stored is from a later survkit, and so must be left alone."""


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that neither a crash nor another reader finds it half written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(PARTIAL.replace("*", secrets.token_hex(4)))
    try:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_new(path: Path, content: str | bytes) -> bool:
    """Write a file, unless it is already there. Returns whether it did."""
    if path.exists():
        return False
    write_whole(path, content)
    return True


def clear_up(folder: Path) -> None:
    """Finish or drop what a killed run had staged. Nothing else may be writing in the folder."""
    for staging in folder.glob(f"{STAGING}*"):
        if (staging / OLD).is_dir():  # killed while swapping, so finish that
            _swap(staging, folder)
        shutil.rmtree(staging, ignore_errors=True)


def _swap(staging: Path, folder: Path) -> None:
    """Move the new results in. If that fails or is interrupted, put the old ones back."""
    names = sorted(path.name for path in staging.iterdir() if path.name != OLD)
    moves = [(folder / name, staging / OLD / name) for name in names if (folder / name).exists()]
    moves += [(staging / name, folder / name) for name in names]
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            source.replace(target)
    except BaseException as error:
        for source, target in reversed(begun):
            if target.exists() and not source.exists():
                target.replace(source)
        if isinstance(error, OSError):
            raise SurvkitError(
                f"Could not replace {begun[-1][0].name} ({error.strerror}). Close it if it is open, as in Excel, and "
                "try again. Nothing was changed."
            ) from error
        raise


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A place to write results. When all are written, they replace their namesakes in the folder."""
    # Not by mkdtemp: on Windows, files made in its folder stay readable only by whoever ran this, wherever they move.
    staging = folder / f"{STAGING}{secrets.token_hex(4)}"
    staging.mkdir()
    try:
        yield staging
        (staging / OLD).mkdir()
        _swap(staging, folder)
    finally:
        with suppress(OSError):
            (staging / OLD).rmdir()  # first, so that a swap that was undone is never finished later
        shutil.rmtree(staging, ignore_errors=True)


def read_versioned(content: str | bytes, newest: int) -> dict[str, Any]:
    """Stored JSON, of any format from 1 to `newest`. A later one raises NewerFormat, and damage raises ValueError.

    >>> read_versioned('{"format": 1, "done": 3}', newest=2)
    {'format': 1, 'done': 3}
    """
    try:
        stored = json.loads(content)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    return versioned(stored, newest)


def versioned(stored: object, newest: int) -> dict[str, Any]:
    """JSON that has been read already, checked as `read_versioned` checks it."""
    if not isinstance(stored, dict) or not isinstance(stored.get("format"), int) or stored["format"] < 1:
        raise ValueError("it does not say its format")
    if stored["format"] > newest:
        raise NewerFormat(f"has format {stored['format']}, and this survkit reads up to {newest}")
    return stored
