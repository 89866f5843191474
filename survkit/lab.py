"""Open the course in JupyterLab."""

import os
import signal
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from . import course
from .errors import SurvkitError


def lab(folder: Path, flags: Sequence[str] = ()) -> None:
    """Copy any lessons that are missing, then run JupyterLab in this process, so that Ctrl-C reaches it."""
    from jupyterlab.labapp import LabApp

    if folder.exists() and not folder.is_dir():
        raise SurvkitError(f"{folder} is a file. Name a folder for the lessons, or leave the name out.")
    added = course.copy_course(folder)
    print(f"Your lessons are in {folder.resolve()} ({len(added)} files added; none replaced).")
    print("Leave this window open while you work. To stop, save your notebooks and press Ctrl-C here.", flush=True)
    # So that `survkit` and `pip` in JupyterLab's terminal are this environment's own.
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ.get("PATH", "")
    defaults = {
        "ServerApp.root_dir": str(folder.resolve()),
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.answer_yes": "True",  # Ctrl-C stops it without a question
        "LabApp.default_url": f"/lab/tree/{course.FIRST_LESSON}",
        "LanguageServerManager.autodetect": "False",  # the search for them can hang a Ctrl-C soon after the start
        "LabApp.extension_manager": "readonly",
        "LabApp.news_url": "None",
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    }
    # Jupyter refuses an option that is given twice, so one of ours gives way to the user's own.
    given = {flag.lstrip("-").split("=")[0].split(".")[-1].replace("notebook-dir", "root_dir") for flag in flags}
    ours = [f"--{name}={value}" for name, value in defaults.items() if name.split(".")[1] not in given]
    for name in ("SIGINT", "SIGHUP"):  # closing the terminal stops it as cleanly as Ctrl-C
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    LabApp.launch_instance(argv=[*ours, *flags])
