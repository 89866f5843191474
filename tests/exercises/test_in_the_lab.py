"""A student works through lesson 1 in JupyterLab. The tests share one server and one page, which are slow to start."""

import re

import pytest
from playwright.sync_api import expect

from in_a_browser import RAW_LATEX, new_browser, run_all, started_lab, untypeset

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
def page(tmp_path_factory):
    """Lesson 1, reached from the page that the lab opens on, with all its cells run."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("SURVKIT_PROGRESS")
        with new_browser() as browser, started_lab(tmp_path_factory.mktemp("lab")) as lab:
            page = browser.new_page()
            page.goto(f"{lab.url}?token={lab.token}")
            expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
            page.get_by_role("link", name="1. A life table by hand").first.click()
            expect(page.locator(".jp-Notebook:visible h1")).to_contain_text("life table by hand")
            run_all(page)
            yield page


def cell_with(page, code):
    return page.locator(".jp-Notebook:visible .jp-CodeCell", has_text=code)


def box(cell, label, row):
    return cell.locator(".sk-box", has=cell.page.get_by_text(f"{label}, row {row}", exact=True))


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


def test_two_mistakes_are_named_mended_and_kept(page):
    cell = cell_with(page, 'lesson.worksheet("at-risk"')
    expect(box(cell, "at risk", 1).locator("input")).to_have_css("outline-style", "dashed")
    box(cell, "at risk", 1).locator("input").focus()
    for label, column in zip(LABELS, WRONG, strict=True):
        for row, text in enumerate(column.split(), start=1):
            expect(box(cell, label, row).locator("input")).to_be_focused()
            page.keyboard.type(text)
            page.keyboard.press("Enter")
    expect(cell).to_contain_text("Only half of the withdrawn")
    expect(cell).to_contain_text("multiplied by the p in the row above")
    words = {("effective at risk", 2): "wrong", ("effective at risk", 4): "right"}
    words |= {("chance of dying", 3): "follows", ("survival at end", 2): "follows", ("survival at end", 3): "wrong"}
    for place, word in words.items():
        expect(box(cell, *place)).to_contain_text(word)
    assert cell.locator(".sk-grid").first.evaluate("grid => grid.scrollWidth <= grid.clientWidth")
    for key in ("Tab", "Tab", "Enter"):  # past Hint, to Show working
        page.keyboard.press(key)
    expect(cell).to_contain_text("so those chances multiply")

    block = "\r\n".join("\t".join(row) for row in zip(*map(str.split, RIGHT), strict=True))
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("block => navigator.clipboard.writeText(block)", block + "\r\n")
    box(cell, "at risk", 1).locator("input").focus()
    for key in ("ControlOrMeta+a", "ControlOrMeta+v", "Tab"):
        page.keyboard.press(key)
    expect(cell).to_contain_text("All 20 boxes are right")
    expect(box(cell_with(page, '"standard-error"'), "chance of dying", 2)).to_contain_text("right")
    choice = cell_with(page, 'lesson.choose("meaning")')
    choice.get_by_role("button", name="c", exact=True).click()
    expect(choice).to_contain_text("Correct")

    with page.expect_response(re.compile("/restart")):
        page.get_by_role("menuitem", name="Kernel", exact=True).click()
        page.locator('.lm-Menu [data-command="kernelmenu:restart-and-clear"]').click()
        page.locator(".jp-Dialog .jp-mod-accept").click()
    expect(cell.locator(".sk-box")).to_have_count(0)
    run_all(page, last="5 of 7 exercises done")
    expect(cell).to_contain_text("All 20 boxes are right")
    expect(box(cell, "chance of dying", 2).locator("input")).to_have_value("9/61.5")
