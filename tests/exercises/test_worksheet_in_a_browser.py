"""The worksheet's keys, pasting and layout, in a real browser. Python replies late, or not at all, as a kernel may."""

import pytest
from playwright.sync_api import expect

import survkit as sk
from in_a_browser import new_browser
from on_a_page import Hosted, faults_of_access

TABLE = sk.life_table(breaks=range(5), deaths=[12, 9, 7, 4], censored=[4, 5, 8, 6], n=80)
LONG = sk.life_table(breaks=range(25), deaths=[5] * 24, censored=[2] * 24, n=200)


@pytest.fixture(scope="module")
def browser():
    with new_browser() as own:
        own.grant_permissions(["clipboard-read", "clipboard-write"])
        yield own


@pytest.fixture
def host(browser):
    page, errors = browser.new_page(), []
    page.on("pageerror", errors.append)
    yield lambda sheet, **options: Hosted(page, getattr(sheet, "screen", sheet), **options)
    page.close()
    assert not errors


def values(hosted):
    return hosted.page.locator("input").evaluate_all("boxes => boxes.map(box => box.value)")


def paste(hosted, name, text):
    hosted.box(name).evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.focus();
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        text,
    )


def test_fast_typing_lands_in_its_boxes_and_a_late_reply_leaves_it_alone(host):
    sheet = host(TABLE.worksheet("at_risk"))
    sheet.box("at risk, row 2").click()
    sheet.page.keyboard.type("64\n50\n3")
    assert values(sheet) == ["", "64", "50", "3"]
    sheet.reply(1)
    assert values(sheet) == ["", "64", "50", "3"]
    sheet.page.keyboard.type("5\n")
    sheet.reply()
    assert values(sheet) == ["", "64", "50", "35"]
    expect(sheet.page.locator("main")).to_contain_text("3 of 4 right so far")


def test_a_verdict_is_never_shown_on_other_text_than_it_was_given_for(host):
    sheet = host(TABLE.worksheet("at_risk"))
    sheet.box("at risk, row 1").fill("80")
    sheet.page.keyboard.press("Enter")
    sheet.box("at risk, row 1").fill("81")
    sheet.page.keyboard.press("Enter")
    sheet.reply(1)
    assert "✓" not in sheet.page.locator("table").inner_text() and values(sheet)[0] == "81"
    sheet.reply()
    expect(sheet.box("at risk, row 1")).to_have_attribute("aria-invalid", "true")
    expect(sheet.page.get_by_role("status").last).to_contain_text("at risk, row 1: wrong")


def test_the_arrows_tab_and_escape(host):
    sheet = host(TABLE.worksheet("q", "p", "median"))
    sheet.box("chance of dying, row 1").click()
    moves = [("ArrowRight", "chance of surviving, row 1"), ("ArrowDown", "chance of surviving, row 2"),
             ("ArrowLeft", "chance of dying, row 2"), ("Tab", "chance of surviving, row 2"),
             ("Tab", "chance of dying, row 3"), ("ArrowDown", "chance of dying, row 4"), ("ArrowDown", "median"),
             ("Shift+Enter", "chance of surviving, row 4")]  # fmt: skip
    for key, name in moves:
        sheet.page.keyboard.press(key)
        expect(sheet.box(name)).to_be_focused()
    sheet.page.keyboard.type("0.85")
    sheet.page.keyboard.press("ArrowLeft")  # inside a number, it moves the caret
    sheet.page.keyboard.type("7")
    expect(sheet.box(name)).to_have_value("0.875")
    sheet.page.keyboard.press("Escape")
    expect(sheet.box(name)).to_have_value("")


def test_paste_clear_and_undo_need_no_python(host):
    sheet = host(TABLE.worksheet("q", "p"))
    paste(sheet, "chance of dying, row 3", "0,152\t0,848\r\n0,125\t0,875\r\n")
    pasted = ["", "", "", "", "0,152", "0,848", "0,125", "0,875"]
    assert values(sheet) == pasted
    paste(sheet, "chance of surviving, row 4", "1\t2\n3\t4")
    assert values(sheet) == pasted and "does not fit" in sheet.page.get_by_role("alert").inner_text()
    sheet.page.get_by_role("button", name="Clear").click()
    assert not any(values(sheet))
    sheet.click("Undo")
    assert values(sheet) == pasted
    expect(sheet.page.locator("main")).to_contain_text("4 of 8 right so far")


def test_help_is_for_the_box_that_was_clicked_and_its_cells_are_marked(host):
    sheet = host(TABLE.worksheet())
    paste(sheet, "at risk, row 1", "81\n64")
    sheet.box("chance of dying, row 3").click()
    sheet.click("Show working")
    expect(sheet.page.locator(".sk-help")).to_contain_text("Chance of dying, row 3")
    expect(sheet.box("chance of dying, row 3")).to_be_focused()
    assert sheet.page.locator(".sk-feeds").evaluate_all("all => all.map(one => one.dataset.label)") == [
        "deaths",
        "effective at risk",
    ]
    sheet.page.keyboard.press("ArrowUp")
    expect(sheet.page.locator(".sk-help")).to_be_hidden()


@pytest.mark.parametrize("columns", [(), ("effective_at_risk",)], ids=["under the table", "beside it"])
@pytest.mark.parametrize("row", [1, 12, 23])
def test_the_diagnosis_is_in_view_on_a_long_sheet(host, columns, row):
    sheet = host(LONG.worksheet(*columns))
    sheet.box(f"effective at risk, row {row}").fill(str(207 - 7 * row))
    sheet.page.keyboard.press("Enter")
    sheet.reply()
    expect(sheet.page.locator(".sk-reply")).to_contain_text("left alive")
    for part in sheet.page.locator(".sk-reply"), sheet.box(f"effective at risk, row {row + 1}"):
        expect(part).to_be_in_viewport(ratio=0.95)


def test_a_table_says_when_it_is_wider_than_the_page(host):
    sheet = host(TABLE.worksheet("at_risk", "effective_at_risk", "q", "p", "survival_end", "greenwood_term"))
    cue = sheet.page.get_by_text("Scroll the table sideways")
    expect(cue).to_be_hidden()
    sheet.page.set_viewport_size({"width": 620, "height": 700})
    expect(cue).to_be_visible()


def test_a_phone_shows_a_row_at_a_time_with_keys_for_a_sum(host):
    sheet = host(TABLE.worksheet("q", "p"), width=390, height=844)
    expect(sheet.box("chance of dying, row 1")).to_be_in_viewport(ratio=1)
    expect(sheet.page.get_by_role("textbox")).to_have_count(2)
    sheet.box("chance of dying, row 1").click()
    sheet.page.keyboard.type("12")
    sheet.click("÷ divide")
    sheet.page.keyboard.type("78")
    sheet.click("Check")
    expect(sheet.box("chance of surviving, row 1")).to_be_focused()
    expect(sheet.page.locator("table")).to_contain_text("yours: 0.1538")
    sheet.click("Next row ›")
    expect(sheet.box("chance of dying, row 2")).to_be_focused()
    assert sheet.page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.mark.parametrize(("theme", "width"), [("light", 1000), ("dark", 1000), ("dark", 390)])
def test_axe_finds_no_fault(host, theme, width):
    sheet = host(TABLE.worksheet("q", "p", "median"), theme=theme, width=width)
    paste(sheet, "chance of dying, row 1", "12/80\t0.850\n0.146\t0.9\nwhat\t")
    sheet.click("Show working")
    assert sheet.page.get_by_role("columnheader").count() == 6 and not faults_of_access(sheet.page)


def test_a_users_words_stay_text(host):
    label = "<img src=x onerror=alert(1)> $x$"
    sheet = host(sk.rate({label: "2, 5+", "b": "3, 4"}).worksheet("rate"))
    sheet.box("rate, row 1").fill("<b>7</b>")
    sheet.page.keyboard.press("Enter")
    sheet.click("Show working")
    assert sheet.page.locator("img").count() == 0 and label in sheet.page.locator("table").first.inner_text()


def test_one_answer_is_clicked_or_typed(host):
    choice = host(sk.lesson(0).choose("meaning"))
    choice.page.locator(".sk-options button").nth(1).click()
    choice.reply()
    expect(choice.page.get_by_role("status").last).to_contain_text("Correct")
    assert not faults_of_access(choice.page)
