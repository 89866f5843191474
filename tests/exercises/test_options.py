"""A choice shows what each option says, whether it can be clicked or only read."""

import pytest

import survkit as sk
from survkit.classroom import practical
from survkit.exercises.options import option_html
from survkit.exercises.practical import packed
from survkit.exercises.small_data import Data
from survkit.exercises.task import Task


def labels(screen):
    return {option["value"]: option["html"] for option in screen.state()["options"]}


def test_an_option_has_its_text_and_is_answered_by_its_letter():
    screen = sk.lesson(0).choose("meaning")
    assert labels(screen)["b"] == "(b) The patient lived past month 3."
    assert "The patient died at month 3." in screen.shown().html
    screen.act({"action": "answer", "text": "b"})
    assert "Correct" in screen.state()["replyHtml"] and "The patient died at month 3." in screen.shown().html


def test_a_row_to_find_has_its_value():
    assert labels(sk.lesson(1).choose("find-the-error"))["5"] == "Row 5: 0.929"


def test_code_and_maths_are_set_and_prices_are_not():
    assert option_html(r"`a == 0` for $\alpha$") == "<code>a == 0</code> for " + option_html(r"$\alpha$")
    assert "α" in option_html(r"$\alpha$")
    assert option_html("$5 or $6") == "<span>&#36;</span>5 or <span>&#36;</span>6"


@pytest.mark.parametrize("text", ["<img>", "`<img>`", "$<img>$", r"$\text{<img>}$", r"$<img>\frac{$", "$<img>x^$"])
def test_an_instructors_text_stays_text(text):
    assert "<img" not in option_html(text) and "&lt;" in option_html(text)


def choice(*texts):
    options = [{"text": text, "right": not place, "reply": "Because."} for place, text in enumerate(texts)]
    return Task("which", 1, text="Which is it?", options=options)


def test_a_practical_has_its_options_to_click():
    lesson = sk.open_practical(packed("Week 1", [choice("Early", "p < 0.05")], Data()))
    assert labels(lesson.choose("which")) == {"a": "(a) Early", "b": "(b) p &lt; 0.05"}


def test_an_unrun_practical_shows_its_options_and_no_reply(tmp_path):
    (tmp_path / "week.toml").write_text(
        'title = "T"\n[[question]]\ntext = "Which is it?"\n'
        'option = [{text = "Early", right = true, reply = "Because."}, {text = "![a curve](curve.png)"}]\n'
    )
    practical(tmp_path / "week.toml")
    notebook = (tmp_path / "week.ipynb").read_text(encoding="utf-8")
    assert "![a curve](curve.png)" in notebook and "Because" not in notebook
