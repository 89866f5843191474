"""Put the site together: the book's pages and homework.html at the top, and JupyterLite in live/."""

import re
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import quote

from ... import course
from ...errors import SurvkitError, listed
from ...files import clear_up, staged
from ..book import site as book
from . import additions, lite, packages
from .homework import building as homework

LIVE = "live"
STAMP = "made-by-survkit.txt"
NEEDS_A_LAPTOP = "for-instructors.ipynb"  # it runs other notebooks


def link_to(name: str) -> str:
    """The address that opens a notebook. Its own workspace brings it back on a reload, and no others with it."""
    workspace = re.sub(r"[^A-Za-z0-9]+", "-", name.removesuffix(".ipynb"))
    return f"{LIVE}/lab/index.html?path={quote(name)}&workspace={workspace}"


def _require_safe(folder: Path, added: Iterable[Path]) -> None:
    if folder.exists() and not folder.is_dir():
        raise SurvkitError(f"{folder} is a file. Name a folder for the site, such as site.")
    if found := next(folder.rglob("class.json"), None):
        raise SurvkitError(
            f"{folder} holds the class folder {found.parent}, whose keys would be published with the site. "
            "Name a new folder for the site."
        )
    if (folder / LIVE).exists() and not (folder / LIVE / STAMP).is_file():
        raise SurvkitError(f"{folder / LIVE} was not made by survkit, so it is left alone. Name another folder.")
    for path in added:
        if folder.resolve().is_relative_to(path.resolve()) or path.resolve().is_relative_to(folder.resolve() / LIVE):
            raise SurvkitError(f"{path} and the site are one inside the other. Keep your own files in a folder apart.")


def _files(own: Mapping[str, bytes]) -> dict[str, bytes]:
    files = {name: path.read_bytes() for name, path in course.files().items() if path.name != NEEDS_A_LAPTOP}
    taken = {name.casefold() for name in files}
    if clashes := [name for name in own if name.casefold() in taken]:
        raise SurvkitError(f"The course has its own {listed(clashes)}. Give yours another name.")
    return files | dict(own)


def build(folder: Path, pyodide: Path | None = None, add: Iterable[Path] = ()) -> str:
    """Write the site, replacing only what an earlier build made. Returns what to tell the instructor."""
    if not (find_spec("jupyterlite_core") and find_spec("jupyterlite_pyodide_kernel")):
        raise SurvkitError(
            'This needs JupyterLite. Use python start.py site, or run pip install ".[site]" in the folder of survkit.'
        )
    add = list(add)
    _require_safe(folder, add)
    own = additions.gather(add)
    files, distribution = _files(own.files), packages.distribution_files(pyodide) if pyodide else []
    print("Building the site. This takes about half a minute.", flush=True)
    pages = book.pages(link_to, own.titles)
    book.require_ours(folder, [*pages, homework.PAGE])
    with tempfile.TemporaryDirectory() as scratch:
        built = lite.build(Path(scratch), files, distribution)
        (built / STAMP).write_text("survkit site replaces this whole folder. Keep nothing of your own in it.\n")
        folder.mkdir(parents=True, exist_ok=True)
        clear_up(folder)
        with staged(folder) as staging:
            shutil.copytree(built, staging / LIVE, copy_function=shutil.copyfile)
    book.write(folder, pages)
    homework.write(folder, f"{LIVE}/python/pyodide/" if pyodide else packages.public_pyodide())
    (folder / ".nojekyll").touch()  # or GitHub Pages would leave out some files

    lines = [f"The site is in {folder}. Put that whole folder on a web server, and post its address."]
    lines.append(f'To try it: python -m http.server --bind 127.0.0.1 --directory "{folder}"')
    lines.append("Then open http://127.0.0.1:8000 in a browser.")
    lines.append(f"Students who only want their homework checked can go straight to {homework.PAGE} there.")
    if own.files:
        lines += ["Anyone with the address can read these files of yours:", *(f"  {name}" for name in own.files)]
    if own.left_out:
        lines.append(f"Left out, since they are not notebooks, data or pictures: {listed(own.left_out)}.")
    return "\n".join(lines)
