"""A student works through lesson 1 in JupyterLab. The tests share a server and a page, which are slow to start."""

import json
import re
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

import two_groups
from in_a_browser import RAW_LATEX, new_browser, run_all, started_lab, untypeset

LESSON = "01-life-table-by-hand.ipynb"
WORKSHEET = 'lesson.worksheet("at-risk"'
LABELS = ["at risk", "effective at risk", "chance of dying", "chance of surviving", "survival at end"]
RIGHT = [
    "80 64 50 35",
    "78 61,5 46 32",
    "12/78 9/61.5 7/46 12.5%",
    "0.846 0.854 0.848 1-0.125",
    "0.846 0.722 0.613 0.536",
]
# Only the withdrawn are halved; and survival is p times the p above it.
WRONG = [
    "80 64 50 35",
    "79 62 47.5 32",
    "0.152 0.145 0.147 0.125",
    "0.848 0.855 0.853 0.875",
    "0.848 0.725 0.729 0.746",
]


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Lesson 1, reached from the page that the lab opens on, with all its cells run."""
    folder = tmp_path_factory.mktemp("lab")
    with pytest.MonkeyPatch.context() as patch, new_browser() as browser, ExitStack() as running:
        patch.delenv("SURVKIT_PROGRESS")
        patch.delenv("PYTHONSTARTUP", raising=False)
        server = running.enter_context(started_lab(folder))
        page = browser.new_page()
        page.goto(f"{server.url}?token={server.token}")
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
        page.get_by_role("link", name="1. A life table by hand").first.click()
        expect(page.locator(".jp-Notebook:visible h1")).to_contain_text("life table by hand")
        run_all(page)
        yield SimpleNamespace(page=page, folder=folder, running=running)


@pytest.fixture
def page(lab):
    return lab.page


def cell_with(page, code):
    return page.locator(".jp-Notebook:visible .jp-CodeCell", has_text=code)


def box(cell, label, row):
    return cell.get_by_role("textbox", name=f"{label}, row {row}", exact=True)


def expect_verdict(box, word):
    expect(box.locator("xpath=ancestor::td")).to_have_attribute("data-word", word)


def enter(box, text):
    box.fill(text)
    box.press("Enter")


def save(lab):
    """Save the lesson. Returns the widgets that are stored in it."""
    with lab.page.expect_response(lambda reply: reply.request.method == "PUT" and f"contents/{LESSON}" in reply.url):
        lab.page.keyboard.press("ControlOrMeta+s")
    notebook = json.loads(next(lab.folder.glob(f"*/{LESSON}")).read_bytes())
    return notebook["metadata"]["widgets"]["application/vnd.jupyter.widget-state+json"]["state"]


@pytest.fixture
def output_of(page):
    """Runs code in place of the lesson's last cell, which is then put back."""
    cell = page.locator(".jp-Notebook:visible .jp-CodeCell").last

    def run(code):
        expect(cell.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\d"))  # an error cancels all that is queued
        expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
        cell.locator(".cm-content").fill(code)
        page.keyboard.press("Control+Enter")
        return cell.locator(".jp-OutputArea")

    yield run
    expect(run("lesson.progress()")).to_contain_text("exercises done")


def test_the_walker_follows_its_slider_and_formulas_are_typeset(page):
    walker = cell_with(page, "lt.walk()")
    walker.locator(".noUi-handle").focus()
    page.keyboard.press("ArrowRight")
    expect(walker).to_contain_text("row 5 (interval [4, 5))")
    expect(walker).to_contain_text("q5 = d5/r′5")
    assert not RAW_LATEX.findall(untypeset(page))
    assert page.locator("mjx-container").count() > 0 and page.locator("mjx-merror").count() == 0


def test_code_gets_a_reply(output_of):
    expect(output_of('lesson.check("q", [12/80, 9/64, 7/50, 4/35])')).to_contain_text("left alive during the")
    expect(output_of('lt.table["Hazard"]')).to_contain_text("Did you mean 'hazard'?")


def test_a_picture_follows_its_slider(page, output_of):
    explorer = output_of("sk.explore_width([3, 8, 15, 20], [1, 1, 0, 1], widths=[2, 6, 12])")
    before = explorer.locator("img").get_attribute("src")
    explorer.locator(".noUi-handle").focus()
    page.keyboard.press("ArrowRight")
    expect(explorer.locator("img")).to_have_attribute("alt", re.compile("Intervals of width 12"))
    assert explorer.locator("img").get_attribute("src") != before


def test_two_mistakes_are_named_and_mended(page):
    cell = cell_with(page, WORKSHEET)
    box(cell, "at risk", 1).click()
    page.keyboard.type("\n".join(" ".join(WRONG).split()) + "\n")  # at full speed, without waiting for Python
    expect_verdict(box(cell, "survival at end", 3), "wrong")
    expect_verdict(box(cell, "effective at risk", 4), "right")
    expect_verdict(box(cell, "chance of dying", 3), "follows")
    box(cell, "effective at risk", 2).click()
    expect(cell.locator(".sk-panel")).to_contain_text("Only half of the withdrawn")
    box(cell, "survival at end", 3).click()
    expect(cell.locator(".sk-panel")).to_contain_text("multiplied by the p in the row above")
    page.wait_for_function(
        "grid => grid.scrollWidth <= grid.clientWidth", arg=cell.locator(".sk-grid").element_handle()
    )
    cell.get_by_role("button", name="Show working").press("Enter")  # JupyterLab must leave this key alone
    expect(cell).to_contain_text("so those chances multiply")

    block = "\r\n".join("\t".join(row) for row in zip(*map(str.split, RIGHT), strict=True))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("block => navigator.clipboard.writeText(block)", block + "\r\n")
    box(cell, "at risk", 1).press("ControlOrMeta+v")
    expect(cell).to_contain_text("All 20 boxes are right")
    choice = cell_with(page, 'lesson.choose("meaning")')
    choice.locator(".sk-options button").nth(2).click()
    expect(choice).to_contain_text("Correct")


def test_after_a_restart_the_sheet_keeps_its_look_takes_no_typing_and_says_how_to_go_on(page):
    cell = cell_with(page, WORKSHEET)
    first = box(cell, "at risk", 1)
    enter(first, "40+40")
    expect_verdict(first, "right")
    size = cell.locator(".sk-grid").bounding_box()
    page.get_by_role("menuitem", name="Kernel", exact=True).click()
    page.locator('.lm-Menu [data-command="kernelmenu:restart"]').click()
    with page.expect_response(re.compile("/restart")):
        page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(cell.locator(".sk-notice")).to_contain_text("Run > Run All Cells")
    first.press_sequentially("99\n")
    expect(first).to_have_value("40+40")
    after = cell.locator(".sk-grid").bounding_box()
    assert (after["x"], after["width"], after["height"]) == (size["x"], size["width"], size["height"])
    icons = "all => all.map(widget => getComputedStyle(widget, '::before').content)"
    assert set(page.locator(".jupyter-widgets-disconnected").evaluate_all(icons)) == {"none"}

    run_all(page)
    expect(cell.locator(".sk-notice")).to_be_hidden()
    expect(first).to_be_editable()
    expect(first).to_have_value("40+40")
    expect(page.locator(".sk-still")).to_have_count(0)


def test_the_next_day_shows_the_work_and_how_to_go_on_and_the_notebook_does_not_grow(lab, page):
    cell = cell_with(page, WORKSHEET)
    enter(box(cell, "at risk", 2), "80-16")
    expect_verdict(box(cell, "at risk", 2), "right")
    yesterday = save(lab)
    screens = page.locator(".jp-Notebook:visible .sk").count()
    page.goto("about:blank")
    lab.running.close()

    server = lab.running.enter_context(started_lab(lab.folder))
    page.goto(f"{server.url}lab/tree/{LESSON}?reset&token={server.token}")
    expect(page.locator(".jp-Notebook:visible .sk-still")).to_have_count(screens)
    expect(page.locator(".jp-Notebook:visible")).not_to_contain_text("Error displaying widget")
    expect(cell.locator(".sk-notice")).to_contain_text("Run > Run All Cells")
    expect(box(cell, "at risk", 2)).to_have_value("80-16")
    expect(box(cell, "at risk", 2)).not_to_be_editable()
    assert save(lab).keys() == yesterday.keys()  # so it would look the same on the day after

    expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
    cell.locator(".cm-content").press("Control+Enter")
    expect(cell.locator(".jp-OutputArea")).to_have_text(
        "Python does not know `lesson` yet. To run the cells above too, choose Run > Run All Cells."
    )
    run_all(page)
    expect(box(cell, "at risk", 2)).to_have_value("80-16")
    expect(page.locator(".sk-still")).to_have_count(0)
    expect(page.locator(".jp-Notebook:visible .sk")).to_have_count(screens)
    today = save(lab)
    assert len(today) == len(yesterday) and not today.keys() & yesterday.keys()


def test_homework_from_pasted_groups_to_a_report_through_a_reload(lab, page):
    page.locator(".jp-DirListing-item", has_text="my-homework").dblclick()
    expect(page.locator(".jp-Notebook:visible h1")).to_contain_text("Check my homework")
    run_all(page, last="The question's data")
    form = page.locator(".jp-Notebook:visible .sk")
    two_groups.start(form)
    two_groups.make_a_mistake_and_mend_it(form)
    page.reload()
    run_all(page, last="1 of 12 right")
    expect(page.locator(".jp-Notebook:visible .jp-InputPrompt").last).to_have_text("[2]:")
    assert "3.09" in two_groups.finish_the_test_and_save_a_report(form, page)
