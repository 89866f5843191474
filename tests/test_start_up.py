"""Getting started: start.py, environment.yml, the working folder, and what importing costs."""

import importlib.util
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from survkit import course

ROOT = Path(__file__).parents[1]


def test_environment_yml_gives_the_same_kit_as_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, from_pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert sorted(conda + from_pip["pip"]) == sorted(
        [*project["dependencies"], f"python{project['requires-python']}", "pip", "."]
    )


@pytest.fixture
def start(tmp_path, monkeypatch):
    """start.py in a folder of its own, with the commands that it would run written down instead."""
    for name in ("start.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((ROOT / name).read_bytes())
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.installs, module.pip_fails = [], False

    def call(command, **_):
        module.PYTHON.parent.mkdir(parents=True, exist_ok=True)
        module.PYTHON.touch()
        module.installs += command[-1:] * ("pip" in command)
        return "pip" in command and module.pip_fails

    monkeypatch.setattr(subprocess, "call", call)
    return module


def test_start_installs_only_when_something_changed(start):
    for extras in ["", "", "[test]", "", "[test]"]:
        start.set_up(extras)
    assert start.installs == [".", ".[test]"]
    (start.ROOT / "pyproject.toml").write_text("changed")
    start.set_up("")
    assert start.installs == [".", ".[test]", "."]


def test_a_failed_install_is_tried_again(start):
    start.pip_fails = True
    for _ in range(2):
        with pytest.raises(SystemExit, match="run this again"):
            start.set_up("")
    assert len(start.installs) == 2


def test_copying_never_replaces_a_learners_work(tmp_path):
    course.copy_course(tmp_path)
    (tmp_path / course.FIRST_LESSON).write_text("my work")
    (tmp_path / "03-angina.ipynb").unlink()
    assert course.copy_course(tmp_path) == [tmp_path / "03-angina.ipynb"]
    assert (tmp_path / course.FIRST_LESSON).read_text() == "my work"
    assert (tmp_path / "solutions" / "03-angina.ipynb").is_file() and (tmp_path / "data" / "angina.csv").is_file()


def test_heavy_libraries_load_on_first_use():
    heavy = (
        "{'matplotlib', 'ipywidgets', 'scipy', 'nbformat', 'IPython', 'charset_normalizer', 'python_calamine', 'tqdm'}"
    )
    code = f"import sys, survkit as sk; str(sk.life_table(sk.datasets.angina())); print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
