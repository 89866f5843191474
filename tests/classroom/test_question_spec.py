"""The fields of a question, and an instructor's choice of group, limit and level.

Expected values are from R: survfit, survdiff and poisson.test.
"""

import re

import pytest

from survkit.classroom.class_folder import Student
from survkit.classroom.marking.scoring import score
from survkit.classroom.setting.assignment_file import read_assignment
from survkit.errors import SurvkitError
from survkit.exercises.asking import calculation_for, wording
from survkit.exercises.bank import ENTRIES
from survkit.exercises.practical import _progress_key, open_practical, packed
from survkit.exercises.small_data import Data

FILE = """title = "T"
[data]
source = "typed"
unit = "years"
at = 4.5
breaks = [0, 2, 4, 6, 9]
times = {A = "1, 2+, 3, 3, 5, 6+, 7, 8, 9, 12+", B = "1, 1, 2, 3+, 4, 4, 5, 6, 8+, 10"}
"""


@pytest.fixture
def paper(tmp_path):
    """The tasks and data of an assignment. Each question is what it asks, then its keys, with semicolons between."""

    def read(*questions, top=""):
        text = top + FILE
        for ask, *keys in (question.split(";") for question in questions):
            text += "\n".join(["[[question]]", f"ask = '{ask}'", *keys, ""])
        (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
        assignment = read_assignment(tmp_path / "mine.toml")
        return assignment.tasks, Data(**assignment.data["fixed"])

    return read


def marks(tasks, data, *answers):
    recorded = {task.id: answer for task, answer in zip(tasks, answers, strict=True)}
    return [given.points for given in score(tasks, Student("1", "A", 0, data), recorded).values()]


@pytest.mark.parametrize("entry", ENTRIES.values(), ids=ENTRIES)
def test_a_questions_fields_agree_with_its_wording(entry):
    gaps = [gap in entry.asks for gap in ("{at}", "{end}", "{group}", "{level}")]
    assert gaps == [entry.names_a_time, entry.names_an_end, entry.names_a_group, bool(entry.limit)]
    assert entry.with_limit().column == entry.column


@pytest.mark.parametrize(
    ("question", "right"),
    [
        ("km-lower-limit; level = 0.9", 0.38908149),
        ("km-lower-limit; level = 0.9; limit = 'upper'", 0.76647406),
        ("km-lower-limit; level = 0.9; limit = 'upper'; conf = 'log'", 0.80093440),
        ("km-lower-limit; level = 0.9; conf = 'log-log'", 0.36975414),
        ("km-median-limit; level = 0.9; limit = 'upper'", 8),
        ("rate-limit; level = 0.9; limit = 'lower'", 0.092463305),
        ("hazard-ratio; group = 'B'", 1.4367275),
        ("hazard-ratio; group = 'A'", 1 / 1.4367275),
        ("hazard-ratio-limit; group = 'B'; level = 0.9", 3.37816524),
        ("hazard-ratio-limit; group = 'B'; level = 0.9; limit = 'lower'", 0.61103755),
        ("difference; group = 'B'", -0.20833333),
        ("difference-limit; group = 'B'; level = 0.9; limit = 'upper'", 0.16504611),
        ("log-rank; group = 'B'", 0.5344392),
    ],
)
def test_the_group_and_limit_that_were_set_are_marked_and_worked(paper, question, right):
    (task,), data = paper(question)
    calculation = calculation_for(task, data)
    assert calculation.right == pytest.approx([right])
    assert marks([task], data, [float(f"{right:.3g}")]) == [1]
    assert open_practical(packed("T", [task], data)).check(task.id, right).correct
    told = "".join(map(str, [wording(task, data), *calculation.staged_hints(), calculation.solution()]))
    assert not re.search(r"95%|1\.960*\b", told)


def test_the_z_that_is_printed_is_good_enough_and_the_usual_one_is_wrong(paper):
    tasks, data = paper("km-lower-limit; level = 0.9; limit = 'upper'")
    assert "plain 90% upper confidence limit for the survival at time 4.5, with z = 1.645" in str(wording(*tasks, data))
    survival, se = 0.5777778, 0.1147191
    answers = [round(survival + z * se, 4) for z in (1.645, 1.96, 2, -1.645)]
    assert [marks(tasks, data, [answer]) for answer in answers] == [[1], [0], [0], [0]]


def test_the_medians_limit_may_be_of_another_kind(paper):
    tasks, data = paper("km-median-limit; conf = 'log-log'; text = 'My words.'")
    assert str(wording(*tasks, data)).endswith("Give the log-log 95% lower limit.")
    assert marks(tasks, data, [3]) == [1]


def test_a_named_group_is_not_called_the_one_listed_first(paper):
    tasks, data = paper("hazard-ratio; group = 'B'")
    told = str(wording(*tasks, data))
    assert "Work with group B." in told and "listed first" not in told
    assert marks(tasks, data, [0.696]) == [0]


def test_a_slip_in_the_named_groups_expected_deaths_is_charged_once(paper):
    tasks, data = paper("log-rank-expected; group = 'B'", "log-rank", "hazard-ratio")
    assert [task.first for task in tasks] == ["B", "B", ""]
    expected = [round(value, 3) for value in calculation_for(tasks[0], data).answer]
    expected[0] -= 0.5
    variance = (8 - 6.6455882) ** 2 / 0.5344392
    first, second = marks(tasks[:2], data, expected, [round((8 - sum(expected)) ** 2 / variance, 3)])
    assert first < second == 1


@pytest.mark.parametrize(
    ("question", "error"),
    [
        ("km-lower-limit; level = 90", "level in question 1 is 90, but .* such as 0.9"),
        ("km-lower-limit; limit = 'top'", "limit in question 1 is wrong"),
        ("km-median; level = 0.9", "level in question 1 applies only"),
        ("rate-limit; conf = 'log'", "conf in question 1 applies only"),
        ("hazard-ratio; group = 'C'", "group in question 1 is wrong"),
        ("trend; group = 'A'", "group in question 1 applies only"),
    ],
)
def test_a_key_that_does_not_fit_is_named(paper, question, error):
    with pytest.raises(SurvkitError, match=error):
        paper(question)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_every_format_of_the_file_is_read(paper, version):
    assert paper("q", top=f"format = {version}\n") == paper("q")


def test_work_on_another_limit_or_group_is_saved_apart(paper):
    keys = ["", "; level = 0.9", "; limit = 'lower'", "; group = 'B'"]
    assert len({_progress_key("T", *paper(f"hazard-ratio-limit{key}")) for key in keys}) == len(keys)


def test_the_counts_are_headed_by_the_instructors_event(paper):
    shown = paper("q")[1].shown(["relapse", "relapses"])
    assert "relapses" in shown.html and "deaths" not in shown.html + shown.text
