"""A learner's folder meets a new version of the course."""

import json
import tempfile
from pathlib import Path

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_notebook, new_output

from survkit import course
from survkit.publish.refresh import MANIFEST, refresh

RELEASED_LESSON = Path(__file__).parent / "course-0.1.0" / "08-ties.json"  # as release 0.1.0 copied it


def write(path, source):
    nbformat.write(new_notebook(cells=[new_code_cell(source, id="a")]), path)


def source_of(path):
    return nbformat.read(path, 4).cells[0].source


def run_and_save(path):
    notebook = nbformat.read(path, 4)
    cell = next(cell for cell in notebook.cells if cell.cell_type == "code")
    cell.update(outputs=[new_output("stream", text="my output")], execution_count=1)
    notebook.cells.append(new_code_cell(""))
    notebook.metadata.language_info = {"name": "python", "version": "3.13.1"}
    path.write_bytes(nbformat.writes(notebook).replace("\n", "\r\n").encode())


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def lesson(tmp_path, monkeypatch):
    """The course's own copy of its only lesson."""
    path = tmp_path / "shipped.ipynb"
    write(path, "first")
    monkeypatch.setattr(course, "files", lambda: {"08-ties.ipynb": path})
    return path


@pytest.fixture
def own(lesson, tmp_path):
    refresh(tmp_path / "course")
    return tmp_path / "course" / "08-ties.ipynb"


def test_a_new_folder_gets_the_whole_course_and_a_second_start_changes_nothing(tmp_path):
    added = refresh(tmp_path).added
    assert {"00-start-here.ipynb", "glossary.md", "solutions/00-start-here.ipynb", "data/angina.csv"} <= set(added)
    assert json.loads((tmp_path / MANIFEST).read_text())["format"] == 1
    run_and_save(tmp_path / "00-start-here.ipynb")
    before = contents(tmp_path)
    assert refresh(tmp_path).lines() == [] and contents(tmp_path) == before


def test_a_lesson_that_was_only_run_is_replaced_and_kept(lesson, own):
    run_and_save(own)
    before = own.read_bytes()
    write(lesson, "second")
    assert refresh(own.parent).lines() == ["Updated 08-ties.ipynb. The old copies are in earlier-versions."]
    assert source_of(own) == "second" and (own.parent / "earlier-versions" / own.name).read_bytes() == before


def test_a_solution_whose_outputs_were_corrected_is_replaced(lesson, own):
    run_and_save(lesson)
    assert refresh(own.parent).replaced == [own.name] and "my output" in own.read_text()


def test_a_changed_lesson_gets_each_new_version_beside_it_once(lesson, own):
    new = own.with_name("08-ties-new.ipynb")
    write(own, "my work")
    assert refresh(own.parent).lines() == []
    for version in ("second", "third"):
        write(lesson, version)
        assert refresh(own.parent).beside == {own.name: new.name} and source_of(new) == version
    write(new, "more work")
    write(lesson, "fourth")
    assert refresh(own.parent).beside == {own.name: "08-ties-new-2.ipynb"}
    own.with_name("08-ties-new-2.ipynb").unlink()
    assert refresh(own.parent).lines() == []
    assert (source_of(own), source_of(new)) == ("my work", "more work")


@pytest.mark.parametrize("use", ["untouched", "run", "answered", "damaged"])
def test_a_folder_from_the_first_release(lesson, tmp_path, use):
    own = tmp_path / "course" / "08-ties.ipynb"
    course.copy_new(RELEASED_LESSON, own)
    if use == "run":
        run_and_save(own)
    if use == "answered":
        own.write_bytes(own.read_bytes().replace(b" = ...", b" = 0.5", 1))
    if use == "damaged":
        own.write_bytes(own.read_bytes()[:500])
    before = own.read_bytes()
    refresh(own.parent)
    old, new = own.name, "08-ties-new.ipynb"
    if use in ("untouched", "run"):
        old, new = f"earlier-versions/{own.name}", own.name
    assert (own.parent / old).read_bytes() == before and source_of(own.parent / new) == "first"


@pytest.mark.parametrize("manifest", ["", "[]", '{"format": 1, "files": {"08-ties.ipynb": 3}}'])
def test_with_a_damaged_manifest_nothing_is_replaced(lesson, own, manifest):
    (own.parent / MANIFEST).write_text(manifest)
    write(lesson, "second")
    assert refresh(own.parent).beside and source_of(own) == "first"


def test_the_folder_of_a_later_survkit_is_left_alone(lesson, own):
    (own.parent / MANIFEST).write_text('{"format": 2}')
    write(lesson, "older")
    before = contents(own.parent)
    assert refresh(own.parent).lines() == [] and contents(own.parent) == before


def test_a_file_that_cannot_be_kept_is_not_replaced_until_it_can(lesson, own):
    (own.parent / "earlier-versions").write_text("a file in the folder's way")
    write(lesson, "second")
    assert "Could not update 08-ties.ipynb" in refresh(own.parent).lines()[0] and source_of(own) == "first"
    (own.parent / "earlier-versions").unlink()
    assert refresh(own.parent).replaced == [own.name]


@given(st.lists(st.tuples(st.sampled_from(["release", "answer", "run", "delete"]), st.integers(0, 3)), max_size=8))
def test_a_start_never_loses_a_file(history):
    with tempfile.TemporaryDirectory() as place, pytest.MonkeyPatch.context() as patch:
        shipped, folder = Path(place, "shipped.ipynb"), Path(place, "course")
        patch.setattr(course, "files", lambda: {"a.ipynb": shipped})
        write(shipped, "0")
        refresh(folder)
        for action, number in history:
            notebooks = sorted(folder.glob("*.ipynb"))
            path = notebooks[number % len(notebooks)]
            if action == "release":
                write(shipped, str(number))
            elif action == "answer":
                write(path, f"my work {number}")
            elif action == "run":
                run_and_save(path)
            else:
                path.unlink()
            before = contents(folder)
            del before[MANIFEST]
            refresh(folder)
            after = contents(folder)
            assert set(before.values()) <= set(after.values())
            assert all(after[name] == content for name, content in before.items() if b"my work" in content)
