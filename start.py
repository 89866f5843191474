"""Set survkit up in .venv, then open the course. Needs nothing but Python 3.11 or later.

python start.py                  open the lessons in JupyterLab
python start.py test             run all the tests
python start.py assign ...       run any other survkit command, such as assign, mark or book
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "survkit-installed.txt"


def set_up(extras: str) -> None:
    """Make the environment and install the kit, unless that was done for this same pyproject.toml and folder."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if PYTHON.exists() and STAMP.exists() and STAMP.read_text() in (state + extras, state + "[test]"):
        return
    print("Setting up survkit. The first time, this takes a few minutes and needs the internet.", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit(
            "Could not make .venv. On Debian or Ubuntu, install python3-venv; otherwise delete .venv and try again."
        )
    if subprocess.call([str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".{extras}"], cwd=ROOT):
        sys.exit("The install failed: see the message above. Check your connection, then run this again.")
    STAMP.write_text(state + extras)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"survkit needs Python 3.11 or later, and this is {sys.version.split()[0]}. Get it from python.org.")
    if arguments[:1] == ["test"]:
        set_up("[test]")
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "-n", "auto", "--dist", "loadscope", *arguments[1:]]
    else:
        set_up("")
        named = arguments[:1] and arguments[0] in ("lab", "book", "assign", "mark", "template", "-h", "--help")
        command = [str(PYTHON), "-m", "survkit", *([] if named else ["lab"]), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # the command takes this process's place, and so gets its signals
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows sends Ctrl-C to the command too; wait for it to stop
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(sys.argv[1:])
