"""Generate the learner's notebooks from notebooks/solutions/. With --run, first refresh the stored outputs."""

import argparse
import os
import re
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from survkit import course
from survkit.exercises.learner_copy import learner_copy
from survkit.publish.book.phones import PICTURE

WIDGET = "application/vnd.jupyter.widget-view+json"
DRAW_FOR_PHONES = f"__import__('runpy').run_path({str(Path(__file__).with_name('phone_pictures.py').resolve())!r});"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def run(path: Path) -> None:
    """Run a notebook in an empty folder, and store its outputs without anything particular to this machine."""
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SURVKIT_CACHE"] = folder  # as for a learner who has not fetched the nursing home records
        os.environ["TQDM_DISABLE"] = "1"
        client = NotebookClient(notebook, record_timing=False, store_widget_state=False, coalesce_streams=True)
        client.extra_arguments = [f"--IPKernelApp.exec_lines={DRAW_FOR_PHONES}"]
        client.execute(cwd=folder)
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(WIDGET, None)  # without its kernel, a widget's picture stands in for it
            if PICTURE in output.get("data", {}):  # only the book uses it
                output.metadata[PICTURE] = output.data.pop(PICTURE)
            if "text" in output:  # a warning starts with the path of the kernel's temporary file
                output.text = re.sub(r"(?m)^.*: (?=SurvkitWarning)", "", output.text)
    notebook.metadata = nbformat.from_dict(METADATA)
    nbformat.write(notebook, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--run", nargs="*", metavar="PREFIX", help="run these notebooks first (all, if none is named)")
    prefixes = parser.parse_args().run
    for path in sorted(course.SOLUTIONS.glob("*.ipynb")):
        if prefixes is not None and path.name.startswith(tuple(prefixes) or ""):
            print("running", path.name, flush=True)
            run(path)
        nbformat.write(learner_copy(nbformat.read(path, as_version=4)), course.NOTEBOOKS / path.name)


if __name__ == "__main__":
    main()
