"""Where the lessons and data are, and how a learner gets a copy."""

import shutil
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the course inside the package; a checkout keeps it beside the package.
ROOT = _PACKAGE / "_course" if (_PACKAGE / "_course").is_dir() else _PACKAGE.parent
NOTEBOOKS, DATA = ROOT / "notebooks", ROOT / "data"
SOLUTIONS = NOTEBOOKS / "solutions"
FIRST_LESSON = "00-start-here.ipynb"


def copy_new(source: Path, target: Path) -> bool:
    """Copy a file unless something is already there. An interrupted copy leaves nothing behind."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        copy = target.open("xb")
    except FileExistsError:
        return False
    try:
        with copy, source.open("rb") as original:
            shutil.copyfileobj(original, copy)
    except BaseException:
        target.unlink()
        raise
    return True


def files() -> dict[str, Path]:
    """The course's files, by their paths in a learner's folder."""
    places = [
        ("", NOTEBOOKS.glob("*.ipynb")),
        ("", NOTEBOOKS.glob("*.md")),
        ("solutions/", SOLUTIONS.glob("*.ipynb")),
        ("data/", DATA.glob("*.*")),
    ]
    return {place + source.name: source for place, sources in places for source in sorted(sources)}


def copy_course(folder: Path) -> list[Path]:
    """Put the lessons, their solutions and the data in a folder, never over a file. Returns what was added."""
    pairs = [(source, folder / name) for name, source in files().items()]
    return [target for source, target in pairs if not target.exists() and copy_new(source, target)]
