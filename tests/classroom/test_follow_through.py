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


def test_a_mistake_that_was_paid_for_is_not_said_to_follow_from_anything():
    """Both answers give the other limit. In R, poisson.test(10, 67)$conf.int is 0.0716 to 0.2745, and
    summary(survfit(..., conf.type = "plain"), 7) has the limits 0.114 and 0.686.
    """
    tasks = [Task("a", 1, "km-lower-limit", at=7), Task("b", 1, "rate-limit")]
    scores = score(tasks, Student("1", "A", 0, Data(records=RECORDS)), {"a": [0.686], "b": [0.0716]})
    assert [given.points for given in scores.values()] == [0, 1]
    assert "has cost you marks in an earlier answer" in scores["b"].message


def test_a_short_value_that_the_students_unrounded_working_gives_is_not_blamed():
    """With 38 at risk for 37, by hand: 0.95 x 32/38 = 0.8, then x 25/30 = 0.6667, and x 21/25 = 0.56."""
    deaths, censored = [2, 6, 5, 4, 5, 2, 4, 1, 2, 1], [1, 1, 0, 2, 0, 2, 0, 2, 0, 0]
    time = [row + 1 for counts in (deaths, censored) for row, count in enumerate(counts) for _ in range(count)]
    student = Student("1", "A", 0, Data(records={"time": time, "event": [1] * 32 + [0] * 8}))
    answers = {
        "km-at-risk": [40, 38, 30, 25, 19, 14, 10, 6, 3, 1],
        "km-q": [0.05, 0.158, 0.167, 0.16, 0.263, 0.143, 0.4, 0.167, 0.667, 1],
        "km-survival": [0.95, 0.8, 0.6667, 0.56, 0.4126, 0.3537, 0.2122, 0.1768, 0.0589, 0],
    }
    scores = score([Task(name, 1, name) for name in answers], student, answers)
    assert [given.points for given in scores.values()] == [0.9, 1, 1]


def points_for(data, *answers):
    """Each answer is a question, its values and perhaps its group."""
    tasks = [Task(str(place), 1, ask, group="".join(group)) for place, (ask, _, *group) in enumerate(answers)]
    scores = score(tasks, Student("1", "A", 0, data), {str(place): own[1] for place, own in enumerate(answers)})
    return [given.points for given in scores.values()]


def test_a_short_value_is_judged_no_worse_than_with_its_zeros():
    """By hand, the second density is (0.883 - 0.724) / 3 = 0.053. Unrounded, it is 0.0529."""
    breaks = {"start": [0, 3, 6, 10, 15], "end": [3, 6, 10, 15, 20]}
    data = Data(breaks | {"deaths": [19, 24, 32, 19, 11], "censored": [10, 9, 8, 12, 6]}, 167)
    survival, density = [0.883, 0.724, 0.494, 0.335, 0.216], [0.039, 0.053, 0.0574, 0.0318, 0.0238]
    assert points_for(data, ("survival", survival), ("density", density)) == [1, 1]


def test_a_mean_follows_through_a_survival_that_was_not_asked_for():
    """With 0.35 for q = 0.25, survival is 0.8 and 0.52, and the area is 4.5 + 3.3. With 5 at risk for 4, survival is
    5/6, 2/3 and 1/3, and the area is 1 + 2 x 5/6 + 2 x 2/3 + 1/3.
    """
    table = Data({"start": [0, 5], "end": [5, 10], "deaths": [20, 20], "censored": [0, 0]}, 100)
    assert points_for(table, ("q", [0.2, 0.35]), ("trapezoid-mean", [7.8])) == [0.5, 1]
    assert points_for(table, ("q", [0.2, 0.25]), ("trapezoid-mean", [7.8])) == [1, 0]
    curve = Data(records={"time": [1, 2, 3, 4, 5, 7], "event": [1, 0, 1, 0, 1, 1]}, at=6)
    assert points_for(curve, ("km-at-risk", [6, 5, 2, 1]), ("restricted-mean", [4.333])) == [0.75, 1]
    assert points_for(curve, ("km-at-risk", [6, 4, 2, 1]), ("restricted-mean", [4.333])) == [1, 0]


@pytest.mark.parametrize(
    ("ask", "value", "points"),
    [
        ("mean-difference", 0.726, 1),
        ("mean-difference", 0.6, 0),
        ("difference-limit", -0.2638, 1),
        ("difference-limit", -0.3, 0),
    ],
)
def test_a_difference_follows_from_the_curves_through_steps_that_were_not_asked_for(ask, value, points):
    """A's 0.686 is miswritten as 0.636. By hand, the areas up to 6 are then 4.666 and 3.94. Survival is 0.53 and 0.36,
    with Greenwood sums of 0.08214 and 0.2, so the limit is 0.17 - 1.96 x 0.2213.
    """
    time = [1, 2, 3, 4, 5, 7, 8, 9, 10, 12, 1, 1, 2, 3, 3, 4, 5, 7, 8, 9]
    event = [1, 1, 0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 0]
    data = Data(records={"time": time, "event": event, "group": ["A"] * 10 + ["B"] * 10}, at=6)
    in_a = ("km-survival", [0.9, 0.8, 0.636, 0.53, 0.424, 0.283, 0.141, 0], "A")
    in_b = ("km-survival", [0.8, 0.7, 0.6, 0.48, 0.36, 0.24, 0.12], "B")
    assert points_for(data, in_a, in_b, (ask, [value])) == [0.88, 1, points]
