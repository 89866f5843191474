"""A student answers an assignment in JupyterLab."""

import shutil
from pathlib import Path

from playwright.sync_api import expect

from in_a_browser import run_all
from survkit.classroom import assign, mark


def test_answers_saved_by_jupyterlab_can_be_marked(lab, page, tmp_path):
    (tmp_path / "roster.csv").write_text("id,name\n007,$a$ <b>Student\n", encoding="utf-8")
    assign("kaplan-meier", tmp_path / "roster.csv", tmp_path / "class")
    paper = Path(shutil.copy(tmp_path / "class" / "key" / "007.ipynb", tmp_path / "survkit-course"))
    page.goto(f"{lab.url}lab/tree/007.ipynb?reset&token={lab.token}")
    expect(page.locator(".jp-Notebook:visible")).to_contain_text("$a$ <b>Student (id 007)")
    run_all(page, last="9 of 9 answers recorded")
    with page.expect_response(lambda response: response.request.method == "PUT" and "contents/007" in response.url):
        page.keyboard.press("Control+s")
    mark(tmp_path / "class", paper)
    assert ",17,20," in (tmp_path / "class" / "marks.csv").read_text(encoding="utf-8").replace(".0", "")
