"""An instructor's own data and questions, as an assignment and as a practical. Answers are worked by hand."""

import subprocess
import sys

import nbformat
import pytest
from small_class import TWO_GROUPS

import survkit as sk
from survkit.classroom import practical
from survkit.classroom.handing_in.answer_record import checked_answer
from survkit.classroom.setting.papers import question_for
from survkit.cli import main
from survkit.exercises.asking import calculation_for, wording
from survkit.exercises.bank import ENTRIES
from survkit.exercises.practical import Practical
from survkit.exercises.small_data import Data
from survkit.exercises.task import Task

# At times 2, 5 and 8 there are 6, 4 and 2 at risk, so S is 5/6, 5/8 and 5/16. Var S(6) = (5/8)^2 (1/30 + 1/12).
OWN = """title = "Page 52 <b>"
[data]
source = "typed"
times = "2, 3+, 5, 6+, 8, 9+"
unit = "weeks"
event = "relapse"
[[question]]
ask = "km-survival"
points = 3
[[question]]
id = "limit"
ask = "km-lower-limit"
text = "Find a limit for six weeks."
at = 6
conf = "log"
[[question]]
id = "share"
text = "What share relapsed?"
answer = 0.5
tolerance = 0.01
working = "Three of six <i>."
[[question]]
id = "plus"
text = "What does + mean?"
option = [{text = "Cured", reply = "Nobody knows <u>."}, {text = "Censored", reply = "Quite so.", right = true}]
"""
RIGHT = {"km-survival": [0.833, 0.625, 0.3125], "limit": 0.320, "share": 0.51, "plus": "B"}
COUNTS = """title = "T"
[data]
source = "typed"
unit = "years"
breaks = [0, 1, 2, inf]
deaths = [10, 20, 50]
censored = [0, 20, 0]
[[question]]
ask = "survival"
[[question]]
ask = "standard-error"
at = 1
[[question]]
ask = "trapezoid-mean"
"""


def test_own_questions_are_set_and_marked_and_no_answer_is_handed_out(room, sit):
    students = room.set(OWN)
    assert students["001"].data == students["002"].data
    for name in ("for-everyone", "students/001"):
        text = (room.folder / f"{name}.ipynb").read_text(encoding="utf-8")
        assert "Find a limit" in text and "Censored" in text and "same for everyone" in text
        assert not any(word in text for word in ("Quite so", "Three of", "of death"))
    (room.inbox / "key.ipynb").write_bytes(sit(room.folder / "key" / "003.ipynb")[0])
    room.hand_in("001", RIGHT)
    room.hand_in("002", {"km-survival": [0.833, 0.625, 0.4], "limit": 0.207, "share": 0.52, "plus": "a"})
    assert room.marks()["total"].tolist() == [6, 2, 6]
    page = room.page("feedback/002")
    assert "✓ right" in page and "✗ wrong" in page and "another convention" in page
    assert "knows &lt;u&gt;" in page and "six &lt;i&gt;" in page and "death" not in page


def test_typed_counts_with_a_time_for_one_question_and_a_mean_that_follows(room):
    room.set(COUNTS)  # S is 0.9 and 0.9 x 60/80
    room.hand_in("001", {"survival": [0.9, 0.675], "standard-error": 0.03, "trapezoid-mean": 1.7375})
    room.hand_in("002", {"survival": [0.9, 0.531], "standard-error": 0.03, "trapezoid-mean": 1.6655})
    assert room.marks()["total"].tolist() == [3, 2.5, 0]


def test_a_whole_file_for_everyone(room, tmp_path):
    (tmp_path / "own.csv").write_text("time,event\n2,1\n3,0\n5,1\n6,0\n8,1\n9,0\n", encoding="utf-8")
    own = OWN.replace(
        '"typed"\ntimes = "2, 3+, 5, 6+, 8, 9+"',
        '"file"\npath = "own.csv"\nsize = "all"\nread = {time = "time", event = "event"}',
    )
    room.set(own)
    room.hand_in("002", RIGHT)
    assert room.marks()["total"].tolist() == [0, 6, 0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2, 3+", "2,3+", "'2,3\\+', which is not a time"),
        ("at = 6", "at = 60", "at in question 2"),
        ("points = 3", 'conf = "log"', "conf in question 1"),
        ("tolerance = 0.01", "", "tolerance in question 3 is missing"),
        (", right = true", "", "exactly one option"),
        ('"relapse"', '"<b>"', r"event in \[data\]"),
    ],
)
def test_a_mistake_in_an_own_problem_names_its_key(room, old, new, message):
    with pytest.raises(sk.SurvkitError, match=message):
        room.set(OWN.replace(old, new))


def test_a_list_may_start_from_1_and_hold_sums():
    assert checked_answer([1, "3/4", "", 0.5], 3) == [0.75, None, 0.5]
    with pytest.raises(sk.SurvkitError, match="Give 2 values"):
        checked_answer([1, 14, 12], 2)


def test_a_practical_checks_itself_and_overwrites_nothing(tmp_path, sit):
    (tmp_path / "own.toml").write_text(OWN, encoding="utf-8")
    assert main(["practical", str(tmp_path / "own.toml")]) == 0
    assert "Quite so" not in (tmp_path / "own.ipynb").read_text(encoding="utf-8")
    lesson = sit(tmp_path / "own.ipynb")[1]["lesson"]
    sheet = lesson.worksheet("km-survival").shown().html
    assert "relapses" in sheet and "death" not in sheet and "dying" not in sheet
    assert "Nobody knows" in lesson.check("plus", "a").message
    assert all(lesson.check(name, answer).correct for name, answer in RIGHT.items())
    assert "4 of 4" in str(sit(tmp_path / "own-worked.ipynb")[1]["lesson"].progress())
    with pytest.raises(sk.SurvkitError, match="already exists"):
        practical(tmp_path / "own.toml")


def test_a_practical_needs_nothing_that_a_browser_lacks():
    check = "import sys, survkit; survkit.open_practical\n"
    check += "print({'filelock', 'nbformat', 'tqdm', 'survkit.read', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", check], capture_output=True, encoding="utf-8").stdout == "set()\n"


def test_every_question_can_be_asked_of_fixed_data_marked_and_worked(room, tmp_path, sit):
    times = 'times = {A = "1, 2+, 3, 3, 5, 6+, 7, 8, 9, 12+", B = "1, 1, 2, 3+, 4, 4, 5, 6, 8+, 10"}'
    text = f'title = "T"\n[data]\nsource = "typed"\nunit = "years"\nbreaks = [0, 2, 4, 6, 9]\n{times}\n'
    student = room.set(text + "".join(f'[[question]]\nask = "{ask}"\n' for ask in ENTRIES), "id,name\n1,A\n")["1"]
    room.hand_in("1", {ask: question_for(Task(ask, 1, ask), student).answer for ask in ENTRIES})
    assert room.marks()["total"].tolist() == [len(ENTRIES)]
    practical(tmp_path / "mine.toml")
    assert all(sit(tmp_path / "mine-worked.ipynb")[1]["lesson"].states().values())


def test_a_class_keeps_the_ready_made_assignment_that_it_was_given(room):
    room.set(OWN.replace("Page 52 <b>", "Kaplan-Meier curves"))
    students = room.set("kaplan-meier", "id,name\n001,Student A\n004,Student D\n")
    assert students["004"].data.records["time"] == [2, 3, 5, 6, 8, 9]


@pytest.mark.parametrize(
    ("ask", "more", "added"),
    [
        ("standard-error", {"at": 4}, "Use time 4."),
        ("trapezoid-mean", {}, "Use time 9."),
        ("km-lower-limit", {"group": "B"}, "Use group B alone. Use time 4.5. Give the plain 95% lower limit."),
        ("km-greenwood-terms", {}, "together. Give a value for each distinct time of death up to time 4.5, in order."),
        ("log-rank-expected", {}, "group A. Give a value for each distinct time of death in either group, in order."),
    ],
)
def test_under_the_instructors_words_stands_all_that_the_answer_is_marked_by(ask, more, added):
    assert " ".join(str(wording(Task("q", 1, ask, "My words.", **more), TWO_GROUPS)).splitlines()).endswith(added)


@pytest.mark.parametrize("group", ["", "A"])
def test_a_question_with_its_own_figures_names_no_group(group):
    assert str(wording(Task("q", 1, "risk-table", group=group), TWO_GROUPS)).startswith("This question has")


def test_prices_are_not_taken_for_maths(room, tmp_path):
    kept = r"$S(t)$, $$ a + b $$, `$x` and \$7"
    words = f"'It costs $50 or $900, and $1-$2. {kept}'"
    room.set(f"title = 'T'\ninstructions = {words}\n[[question]]\nanswer = 1\ntext = {words}\n")
    practical(tmp_path / "mine.toml")
    for path in (room.folder / "for-everyone.ipynb", tmp_path / "mine.ipynb"):
        cells = [cell.source for cell in nbformat.read(path, as_version=4).cells if "It costs" in cell.source]
        assert len(cells) == 2 and all(kept in cell and "$" not in cell.replace(kept, "") for cell in cells)


def test_a_count_has_no_empty_formula_for_a_hint():
    assert "Formula" not in str(calculation_for(Task("q", 1, "log-rank-at-risk"), TWO_GROUPS).staged_hints())


def test_a_questions_own_time_is_the_one_that_is_marked():
    between_breaks = calculation_for(Task("q", 1, "life-table-survival-at", at=1), TWO_GROUPS)
    assert between_breaks.answer == pytest.approx(1 - 3 / 20 / 2)
    terms = calculation_for(Task("q", 1, "km-greenwood-terms", group="A", at=3), TWO_GROUPS)
    assert terms.answer == pytest.approx([1 / (10 * 9), 2 / (8 * 6)])


def test_worksheets_in_the_instructors_words_share_their_boxes():
    tasks = [Task(ask, 1, ask=ask, event=["relapse", "relapses"]) for ask in ("km-at-risk", "km-q")]
    lesson = Practical("Week 1", tasks, Data(records={"time": [2, 3, 5], "event": [1, 0, 1]}))
    first, again = lesson.worksheet("km-at-risk"), lesson.worksheet("km-q", "km-at-risk")
    for box, text in zip(first.boxes, ["3", "1"], strict=True):
        first.enter(box, text)
    assert [again.word(box) for box in again.boxes].count("right") == 2 and "relapses" in again.shown().html
    again.enter(next(box for box in again.boxes if again.texts[box] == "1"), "2")
    assert [first.word(box) for box in first.boxes] == ["right", "wrong"]
