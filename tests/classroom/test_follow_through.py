"""Where no lists are asked for, follow-through needs something real to follow from.

R's survdiff gives these data a variance of 1.8115, a chi-square of 3.0919 and a p-value of 0.0787.
The other p-values are from R's pchisq.
"""

import json

import pytest

from survkit.classroom.class_folder import Student
from survkit.classroom.marking.scoring import score
from survkit.exercises.small_data import Data
from survkit.exercises.task import Task

RECORDS = {
    "time": [6, 6, 6, 7, 9, 10, 1, 1, 2, 3, 8, 8],
    "event": [1, 1, 0, 1, 0, 1, 1, 1, 1, 1, 1, 1],
    "group": ["A"] * 6 + ["B"] * 6,
}


@pytest.mark.parametrize(
    ("answers", "points"),
    [
        pytest.param({"log-rank": 3.09, "p-value": 0.079}, [1, 1], id="right"),
        pytest.param({"log-rank": 3.84, "p-value": 0.05}, [0, 0], id="invented"),
        pytest.param({"log-rank-variance": 2.6, "log-rank": 3.84, "p-value": 0.05}, [0, 0, 0], id="all invented"),
        pytest.param({"log-rank": 3.27, "p-value": 0.0706}, [0, 1], id="a small slip"),
        pytest.param({"log-rank-variance": 1.81, "log-rank": 4.4, "p-value": 0.0359}, [1, 0, 1], id="real working"),
        pytest.param({"log-rank": 2.42, "p-value": 0.12}, [0, 1], id="the short cut, which is a known way"),
    ],
)
def test_a_p_value_earns_its_points_only_after_a_real_chi_square(answers, points):
    tasks, student = [Task(name, 1, name) for name in answers], Student("1", "A", 0, Data(records=RECORDS))
    scores = score(tasks, student, {name: [value] for name, value in answers.items()})
    assert [given.points for given in scores.values()] == points


def test_a_part_mark_rounds_a_half_up():
    """The numbers at risk are 12, 10, 9, 8, 5, 4 and 1. One of the seven is worth 0.875 / 7 = 0.125."""
    task, student = Task("a", 0.875, "km-at-risk"), Student("1", "A", 0, Data(records=RECORDS))
    assert score([task], student, {"a": [12, *[None] * 6]})["a"].points == 0.13


@pytest.mark.parametrize(("format", "total"), [(2, 1), (3, 0)])
def test_a_class_that_was_set_earlier_keeps_follow_through_from_a_large_slip(room, format, total):
    """Release 0.2.0 gave this paper 1 point, and marking it again must take nothing away."""
    room.set(
        'title = "T"\n[data]\nsource = "typed"\nunit = "weeks"\n'
        'times = {A = "6, 6, 6+, 7, 9+, 10", B = "1, 1, 2, 3, 8, 8"}\n'
        '[[question]]\nask = "log-rank"\n[[question]]\nask = "p-value"\n'
    )
    path = room.folder / "class.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"format": format}))
    room.hand_in("001", {"log-rank": 4.4, "p-value": 0.0359})
    assert room.marks().loc["001", "total"] == total
