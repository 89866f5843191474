"""Write a file whole or not at all, and read the JSON that survkit stores, which always says its format."""

import json
import secrets
from pathlib import Path
from typing import Any

PARTIAL = ".*.part"  # the names of files that are still being written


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
