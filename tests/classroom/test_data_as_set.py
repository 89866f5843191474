"""Students get the data as the instructor wrote them: the groups in order, and the counts as a book prints them."""

import json
from dataclasses import asdict

import pytest

from survkit.classroom.setting.assignment_file import read_assignment
from survkit.classroom.setting.real_data import from_file
from survkit.errors import SurvkitError
from survkit.exercises.asking import calculation_for, wording
from survkit.exercises.practical import open_practical, packed
from survkit.exercises.small_data import Data
from survkit.exercises.task import Task

AML = """title = "Maintenance"
[data]
source = "typed"
unit = "weeks"
at = 20
[data.times]
Maintained = "9, 13, 13+, 18, 23, 28+, 31, 34, 45+, 48, 161+"
Control = "5, 5, 8, 8, 12, 16*, 23, 27, 30, 33, 43, 45"
[[question]]
ask = "hazard-ratio"
"""
SIMULATED = """title = "Maintenance"
[data]
source = "simulated"
size = 20
groups = ["Maintained", "Control"]
[[question]]
ask = "hazard-ratio"
"""
RATIO = 0.4352226  # O/E over O/E, from survdiff(Surv(time, status) ~ x, aml) in R
TASK = Task("hazard-ratio", 1, "hazard-ratio")


def listed_first(data):
    shown = data.shown().text
    first = min(["Maintained", "Control"], key=shown.index)
    assert f"listed first is {first}" in wording(TASK, data).text
    return first


def test_the_textbooks_hazard_ratio_is_right(room):
    data = room.set(AML)["001"].data
    assert listed_first(data) == "Maintained"
    assert calculation_for(TASK, data).right[0] == pytest.approx(RATIO)
    room.hand_in("001", {"hazard-ratio": 0.435})
    room.hand_in("002", {"hazard-ratio": 2.3})
    assert room.marks()["total"].tolist()[:2] == [1, 0]


@pytest.mark.parametrize("ask", ["difference", "mean-difference", "wilcoxon-gap"])
def test_every_comparison_takes_the_groups_in_that_order(room, ask):
    data = room.set(AML)["001"].data
    assert (calculation_for(Task(ask, 1, ask), data).right[0] > 0) == (ask != "wilcoxon-gap")  # fewer die if maintained


def test_a_practical_keeps_the_order(tmp_path):
    (tmp_path / "aml.toml").write_text(AML, encoding="utf-8")
    data = Data(**read_assignment(tmp_path / "aml.toml").data["fixed"])
    assert open_practical(packed("Maintenance", [TASK], data)).check("hazard-ratio", 0.435).correct


def test_the_notebook_for_everyone_keeps_the_order(room, sit):
    room.set(AML)
    notebook, names = sit(room.folder / "for-everyone.ipynb", {"hazard-ratio": 0.435}, id="001")
    assert names["groups"] == ["Maintained", "Control"]
    (room.inbox / "mine.ipynb").write_bytes(notebook)
    assert room.marks().loc["001", "total"] == 1


@pytest.mark.parametrize("text", [AML, SIMULATED], ids=["typed", "simulated"])
def test_a_class_that_was_shown_alphabetical_order_keeps_it_for_a_late_student(room, text):
    assert listed_first(room.set(text, "id,name\n001,Student A\n")["001"].data) == "Maintained"
    for path in (room.folder / "class.json", room.folder / "data" / "001.json"):  # as 0.2.0 stored them
        stored = json.loads(path.read_bytes(), object_hook=without_order)
        path.write_text(json.dumps(stored | {"format": 1}), encoding="utf-8")
    students = room.set(text)
    assert [listed_first(student.data) for student in students.values()] == ["Control"] * 3
    assert list(asdict(students["003"].data)["records"]) == ["time", "event", "group"]


def without_order(table):
    return {key: value for key, value in table.items() if key != ("groups" if "time" in table else "order")}


COUNTS = """title = "Follow-up"
[data]
source = "typed"
unit = "years"
n = 126
breaks = [0, 1, 2]
deaths = [47, 5]
{}
[[question]]
ask = "effective-at-risk"
"""


@pytest.mark.parametrize("columns", ["lost = [4, 6]\nwithdrawn = [15, 11]", "lost = [19, 17]", "withdrawn = [19, 17]"])
def test_the_lost_and_the_withdrawn_are_shown_as_typed_and_count_as_censored(room, columns):
    data = room.set(COUNTS.format(columns))["001"].data
    for name in ("lost", "withdrawn", "censored"):
        assert (name in data.shown().html) == (name in columns)
    right = [126 - 19 / 2, 60 - 17 / 2]
    room.hand_in("001", {"effective-at-risk": right})
    assert room.marks().loc["001", "total"] == 1
    lesson = open_practical(packed("Follow-up", [Task("r", 1, "effective-at-risk")], data))
    assert lesson.check("r", right).correct and not lesson.check("r", [126, 60]).correct


def test_censored_that_is_not_the_sum_of_its_parts_is_refused(room):
    with pytest.raises(SurvkitError, match="censored is not withdrawn"):
        room.set(COUNTS.format("censored = [15, 11]\nlost = [4, 6]"))


@pytest.mark.parametrize("text", ["age,lx\n0,1000.0\n1,899.6\n2,600.3\n", "age,deaths,population\n0,4,900\n5,9,800\n"])
def test_a_national_table_is_no_pool_of_people(text, tmp_path):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(SurvkitError, match="national table"):
        from_file(tmp_path / "table.csv", "intervals", "", {"start": "age", "quiet": True})


@pytest.mark.parametrize(
    ("named", "against"), [("", "Control against Drug"), ('group = "Drug"', "Drug against Control")]
)
def test_instructor_and_student_are_told_which_way_a_files_groups_are_compared(room, tmp_path, named, against):
    (tmp_path / "trial.csv").write_text("time,event,arm\n4,1,Drug\n6,0,Drug\n1,1,Control\n5,1,Control\n")
    room.set(
        'title = "T"\n[data]\nsource = "file"\npath = "trial.csv"\ngroup = "arm"\nsize = "all"\nunit = "days"\n'
        'read = {time = "time", event = "event"}\n'
        f'[[question]]\nask = "hazard-ratio"\ntext = "Give the hazard ratio of Drug against Control."\n{named}'
    )
    assert f"is of {against}." in (room.folder / "students" / "001.ipynb").read_text(encoding="utf-8")
    assert ("hazard-ratio will be marked for Control against Drug" in room.told) == (not named)
