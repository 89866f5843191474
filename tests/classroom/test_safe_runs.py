"""Two runs at once, killed runs and unusable input cost no marks."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest
from small_class import SMALL, right

import survkit as sk
from survkit.classroom import assign, mark
from survkit.classroom.class_folder import load_class, locked
from survkit.classroom.setting import student_data
from survkit.files import staged

KILLED_WHILE_SWAPPING = """
import os, pathlib, sys
from survkit.classroom import mark
replace = pathlib.Path.replace
pathlib.Path.replace = lambda a, b: os._exit(9) if b.parts[-2:] == ("class", "marks.csv") else replace(a, b)
mark(*sys.argv[1:])
"""


@pytest.fixture
def marked(room):
    for student in room.set(SMALL).values():
        room.hand_in(student.id, right(student), f"{student.id}/w.ipynb")
    room.marks()
    return room


def test_two_assigns_at_once_leave_one_class(tmp_path, monkeypatch):
    (tmp_path / "a.toml").write_text(SMALL, encoding="utf-8")
    (tmp_path / "r.csv").write_text("id,name\n" + "".join(f"{n},Student {n}\n" for n in range(6)), encoding="utf-8")
    both_have_a_secret = Barrier(2, timeout=60)
    monkeypatch.setattr(student_data, "usual_difficulty", lambda *_: (both_have_a_secret.wait(), [2, 2])[1])
    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(assign, tmp_path / "a.toml", tmp_path / "r.csv", tmp_path / "c") for _ in range(2)]
    assert all(run.exception() is None or "Another survkit" in str(run.exception()) for run in runs)
    key, notebooks = load_class(tmp_path / "c").key, list(tmp_path.rglob("*.ipynb"))
    assert len(notebooks) == 13 and all(key in path.read_text(encoding="utf-8") for path in notebooks)


def test_a_folder_in_use_is_refused(marked):
    before = marked.files()
    with locked(marked.folder):
        for run in (marked.marks, lambda: marked.set(SMALL, "id,name\n9,Late\n")):
            with pytest.raises(sk.SurvkitError, match="Another survkit"):
                run()
    assert marked.files() == before


def test_what_a_killed_run_left_is_put_right(marked):
    before = set(marked.files())
    killed = subprocess.run([sys.executable, "-c", KILLED_WHILE_SWAPPING, marked.folder, marked.inbox])
    assert killed.returncode == 9 and not (marked.folder / "marks.csv").exists()
    (marked.folder / "students" / ".0a1b.part").write_text("{", encoding="utf-8")
    (marked.folder / ".marking-half").mkdir()
    (marked.folder / ".marking-half" / "marks.csv").write_text("id", encoding="utf-8")
    marked.set(SMALL)
    assert set(marked.files()) == before and "001,Student A,20" in (marked.folder / "marks.csv").read_text("utf-8")


@pytest.mark.parametrize("trouble", ["cut-off zip", "cut-off zip and a late one", "no data", "wrong class", "empty"])
def test_unusable_input_changes_nothing(marked, tmp_path, trouble):
    place = tmp_path / "download"
    place.mkdir()
    if trouble.startswith("cut-off"):
        whole = Path(shutil.make_archive(tmp_path / "whole", "zip", marked.inbox))
        (place / "all.zip").write_bytes(whole.read_bytes()[:-60])
        assert not zipfile.is_zipfile(place / "all.zip")
        shutil.copy(marked.inbox / "001" / "w.ipynb", place)
        place = place if "late" in trouble else place / "all.zip"
    elif trouble == "no data":
        shutil.rmtree(marked.folder / "data")
        place = marked.inbox
    elif trouble == "wrong class":
        (place / "001.ipynb").write_text(
            json.dumps(marked.notebook("001", {"q": 1}, assignment="other")), encoding="utf-8"
        )
    before = marked.files()
    with pytest.raises(sk.SurvkitError, match="Nothing was changed"):
        mark(marked.folder, place)
    assert marked.files() == before


def test_a_folder_that_cannot_be_read_is_reported(marked, monkeypatch):
    scandir = os.scandir

    def refuse(path):
        if str(path).endswith("002"):
            raise PermissionError(13, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", refuse)
    with pytest.raises(sk.SurvkitError, match="002 could not be read"):
        marked.marks()
    (marked.folder / "marks.csv").unlink()
    assert marked.marks()["status"].tolist() == ["marked", "unreadable", "marked"]
    assert "Permission denied" in marked.page("report")


def test_a_notebook_with_other_data_is_noticed(room):
    students = room.set(SMALL)
    for id, student in students.items():
        notebook = json.loads((room.folder / "students" / f"{id}.ipynb").read_text(encoding="utf-8"))
        deaths = student.data.counts["deaths"]
        typed = {"001": deaths, "002": [deaths[0] + 1, deaths[1]], "003": f"np.array({deaths})"}[id]
        notebook["cells"][3]["source"] = notebook["cells"][3]["source"].replace(str(deaths), str(typed))
        notebook["cells"] += room.notebook(id, right(student))["cells"]
        (room.inbox / f"{id}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    assert room.marks()["status"].tolist() == ["marked", "marked; other data", "marked"]
    assert room.gradebook()[2] == "002,Student B,"
    (room.folder / "my-marks.csv").write_text("id,question,points\n002,adjustment,0\n", encoding="utf-8")
    room.marks()
    assert room.gradebook()[2] == "002,Student B,20"


def test_results_are_staged_in_a_folder_with_ordinary_permissions(tmp_path):
    """Windows gives a new file the permissions of its folder, and keeps them when it is moved."""
    (tmp_path / "ordinary").mkdir()
    with staged(tmp_path) as staging:
        assert staging.stat().st_mode == (tmp_path / "ordinary").stat().st_mode
