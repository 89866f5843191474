"""Set survkit up in .venv, then open the course. Needs nothing but Python 3.11 or later.

python start.py                  open the lessons in JupyterLab
python start.py test             run all the tests
python start.py site FOLDER      build the course as a website
python start.py assign ...       run any other survkit command, such as assign, mark or practical
"""

from __future__ import annotations  # so that an old Python gets as far as being told that it is old

import ast
import hashlib
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
STAMP = VENV / "survkit-installed.txt"
COMMANDS = ("lab", "book", "site", "practical", "assign", "mark", "template", "-h", "--help")
LONGEST_FOLDER = 97  # Windows allows a path 259 characters, and JupyterLab's deepest file adds 162 to this folder's

# uv does not read pip's settings. These are pip's names for them, and the variables that tell uv the same.
FOR_UV = {
    "index-url": ["UV_INDEX_URL"],
    "extra-index-url": ["UV_EXTRA_INDEX_URL"],
    "find-links": ["UV_FIND_LINKS"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "constraint": ["UV_CONSTRAINT"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
}
LISTS = {"extra-index-url": " ", "find-links": ",", "trusted-host": " ", "constraint": " "}  # and uv's separators
# These restrict what may be installed. Whoever has set one gets pip, so that it is obeyed to the letter.
ONLY_PIP = {"no-index", "no-binary", "only-binary", "require-hashes", "uploaded-prior-to", "build-constraint"}


def say(words: str) -> None:
    print(words, flush=True)


def run(*arguments: str, environment: dict[str, str] | None = None) -> bool:
    """Run a module of the kit's own Python, and say whether it worked."""
    return subprocess.call([str(PYTHON), "-m", *arguments], cwd=ROOT, env=environment) == 0


def long_paths_allowed() -> bool:
    if sys.platform != "win32":
        return True
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return winreg.QueryValueEx(key, "LongPathsEnabled")[0] == 1
    except OSError:
        return False


def check_folder() -> None:
    if len(str(ROOT)) > LONGEST_FOLDER and not long_paths_allowed():
        sys.exit(
            f"This folder's path is too long for Windows to install JupyterLab in it:\n  {ROOT}\n"
            f"It has {len(str(ROOT))} characters, and the most is {LONGEST_FOLDER}. Move the whole folder somewhere "
            f"shorter, such as\n  {Path.home() / 'survkit'}\nand run this again there."
        )


def pip_settings() -> dict[str, str]:
    """What `pip install` would take from the user's configuration files and variables."""
    command = [str(PYTHON), "-X", "utf8", "-m", "pip", "config", "list"]
    listed = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace").stdout
    settings = {}
    for section in ("global", "install", ":env:"):  # each overrules the one before
        for name, value in re.findall(rf"^{section}\.([\w-]+)=(.+)$", listed, re.MULTILINE):
            if text := ast.literal_eval(value):
                settings[name] = text
    return settings


def uv_environment(settings: dict[str, str]) -> dict[str, str]:
    """The variables that send uv where pip would go. Any UV_ variable that the user has set stands."""
    environment = {"UV_INDEX_STRATEGY": "unsafe-best-match"}  # uv's name for pip's way: the newest on any index
    environment["UV_SYSTEM_CERTS"] = "1"  # like pip, trust the certificates that a university has installed
    if WINDOWS:
        environment["UV_LINK_MODE"] = "copy"  # hard links go wrong in a OneDrive folder
    environment.update(os.environ)
    for name in FOR_UV.keys() & settings.keys():
        value = LISTS[name].join(settings[name].split()) if name in LISTS else settings[name]
        for variable in FOR_UV[name]:
            if not (variable.startswith("UV_") and variable in os.environ):
                environment[variable] = value
    return environment


def install(kit: str) -> bool:
    """Install with uv, which is several times as fast as pip. If that fails for any reason, use pip."""
    settings = pip_settings()
    if not ONLY_PIP & settings.keys():
        say("[2/3] Fetching uv, a fast installer.")
        if run("pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary", ":all:", "uv"):
            say("[3/3] Installing survkit and JupyterLab.")
            arguments = ["uv", "pip", "install", "--python", str(PYTHON), "--editable", kit]
            if run(*arguments, environment=uv_environment(settings)):
                return True
        say("uv did not work here. That does no harm: pip can do the same job.")
    say("[3/3] Installing survkit and JupyterLab with pip. This takes a few minutes.")
    return run("pip", "install", "--disable-pip-version-check", "--editable", kit)


def set_up(extra: str = "") -> None:
    """Make the environment and install the kit, unless that was done for this same pyproject.toml and folder."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = STAMP.read_text(encoding="utf-8") if PYTHON.exists() and STAMP.exists() else ""
    installed = stamp if stamp.startswith(state) else ""  # the state, then each extra that is there: [test][site]
    if installed and extra in installed:
        return
    check_folder()
    say("Setting up survkit. This needs the internet, and is done only once.")
    say("[1/3] Making the folder .venv, which keeps the kit apart from your other Python.")
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit(
            "Could not make .venv. On Debian or Ubuntu, install python3-venv; otherwise delete .venv and try again."
        )
    if not install(f".{extra}"):
        sys.exit(
            "The install failed: see the message above. Check your connection, that 1 GB of disk is free, and that "
            "survkit is not open already. Then run this again. If it still fails, delete the folder .venv first."
        )
    STAMP.write_text((installed or state) + extra, encoding="utf-8")
    say("survkit is set up. Its first start is slower than later ones.")


def plan(arguments: list[str]) -> tuple[str, list[str]]:
    """The extra that these arguments need, and the module to run with its own arguments."""
    first = arguments[0] if arguments else ""
    if first == "test":
        # Kept in their order, the long browser tests start early, and the short notebooks fill in at the end.
        return "[test]", ["pytest", "-n", "auto", "--dist", "loadscope", "--no-loadscope-reorder", *arguments[1:]]
    if first == "site":
        return "[site]", ["survkit", *arguments]
    if first in COMMANDS:
        return "", ["survkit", *arguments]
    return "", ["survkit", "lab", *arguments]


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"survkit needs Python 3.11 or later, and this is {sys.version.split()[0]}. Get it from python.org.")
    extra, words = plan(arguments)
    try:
        set_up(extra)
    except KeyboardInterrupt:
        sys.exit("\nStopped before survkit was set up. Run this again to finish.")
    if words[0] == "pytest":
        os.chdir(ROOT)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # uv compiles nothing, so Python must keep what it compiles
    command = [str(PYTHON), "-m", *words]
    if not WINDOWS:
        os.execv(PYTHON, command)  # the command takes this process's place, and so gets its signals
    signal.signal(signal.SIGINT, lambda *_: None)  # Windows sends Ctrl-C to the command too; wait for it to stop
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main(sys.argv[1:])
