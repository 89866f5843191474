"""The same working earns the same marks, whatever data a student was given. Answers are worked without survkit."""

import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from small_class import TWO_GROUPS
from test_marking import by_hand

from survkit.classroom.class_folder import Student
from survkit.classroom.marking.scoring import score
from survkit.classroom.setting.assignment_file import read_assignment
from survkit.exercises.asking import calculation_for
from survkit.exercises.bank import ENTRIES
from survkit.exercises.task import Task

GUESSING = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "guessing.py"))


@cache
def a_class(name):
    """A ready-made assignment's calculations, and eight students."""
    return GUESSING["a_class"](read_assignment(name), 8, seed=1)


def students(name):
    return a_class(name)[1]


def earned(name, student, answers):
    recorded = {id: np.ravel(answer).tolist() for id, answer in answers.items()}
    return {id: given.points for id, given in score(a_class(name)[0], student, recorded).items()}


def total(name, student, answers):
    return round(sum(earned(name, student, answers).values()), 2)


def points(*answers):
    """What each answer earns, out of 1. Each is a question's name, the answer, and perhaps more of the task."""
    tasks = [Task(str(place), 1, ask, **dict(*more)) for place, (ask, _, *more) in enumerate(answers)]
    recorded = {task.id: np.ravel(answer[1]).tolist() for task, answer in zip(tasks, answers, strict=True)}
    return [given.points for given in score(tasks, Student("1", "A", 0, TWO_GROUPS), recorded).values()]


def three(values):
    return np.vectorize(lambda value: float(f"{value:.3g}"))(values)


def log_rank_by_hand(student, miscount=0, slip=0):
    time, event, group = (np.array(column) for column in student.data.records.values())
    times, d = np.unique(time[event == 1], return_counts=True)
    r, own = (np.array([((time >= t) & rows).sum() for t in times]) for rows in (True, group == "A"))
    second = np.arange(len(times)) == 1
    own = own - miscount * second
    expected = three(d * own / r) + slip * second
    variance = three(three(d * own / r * (1 - own / r) * (r - d) / np.maximum(r - 1, 1)).sum())
    statistic = three((event[group == "A"].sum() - expected.sum()) ** 2 / variance)
    answers = {"log-rank-expected": expected.round(6), "log-rank-variance": variance, "log-rank": statistic}
    return {name: values.tolist() for name, values in answers.items()}


@pytest.mark.parametrize("slips", [{}, {"slip": 0.2}, {"miscount": 1}], ids=str)
def test_one_slip_in_a_log_rank_table_costs_one_value(slips):
    for student in students("comparing-groups"):
        answers = log_rank_by_hand(student, **slips)
        lost = 3 / len(answers["log-rank-expected"]) * len(slips)
        assert total("comparing-groups", student, answers) == pytest.approx(7 - lost, abs=0.0051)


def test_percentages_are_read_as_such():
    for student in students("life-tables"):
        right = by_hand(student)
        percentages = {name: np.round(np.multiply(right[name], 100), 1) for name in ("q", "survival")}
        assert total("life-tables", student, right | percentages) == 17


@pytest.mark.parametrize("z", [1.96, 2])
def test_a_limit_worked_from_the_students_own_two_figures(z):
    for student in students("kaplan-meier"):
        time, event = np.array(student.data.records["time"]), np.array(student.data.records["event"], bool)
        deaths, d = np.unique(time[event & (time <= student.data.at)], return_counts=True)
        r = np.array([(time >= t).sum() for t in deaths])
        s = np.prod(1 - d / r)
        s, se = (float(f"{value + 1e-9:.2g}") for value in (s, s * np.sqrt(np.sum(d / (r * (r - d))))))
        answers = {"km-survival-at": s, "km-standard-error": se, "km-lower-limit": round(s - z * se, 4)}
        assert total("kaplan-meier", student, answers) == 5


def test_round_numbers_that_agree_with_each_other_earn_nothing():
    for student in students("life-tables"):
        lazy = {"q": [0, 0, 0, 0, 1], "survival": [1, 1, 1, 1, 0], "hazard": [0, 0, 0, 0, 0.4], "standard-error": 0}
        if student.position % 2:
            lazy = {"effective-at-risk": student.data.counts["deaths"], "q": [1] * 5, "survival": [0] * 5}
        assert total("life-tables", student, lazy) == 0


def test_a_mistake_that_runs_on_into_a_later_answer_is_charged_once():
    for student in students("kaplan-meier"):
        time, event = np.array(student.data.records["time"]), np.array(student.data.records["event"], bool)
        deaths = np.unique(time[event])
        r, so_far = np.array([(time >= t).sum() for t in deaths]), deaths <= student.data.at
        s = np.cumprod(1 - 1 / r)  # tied deaths counted as one
        se = s[so_far][-1] * np.sqrt((1 / (r * (r - 1.0 + (r == 1))))[so_far].sum())
        answers = {"km-survival": three(s), "km-standard-error": three(se)}
        assert earned("kaplan-meier", student, answers)["km-standard-error"] == 2


@pytest.mark.parametrize("name", ["life-tables", "kaplan-meier", "comparing-groups"])
def test_guessing_earns_little_and_a_slip_costs_once(name):
    shares, overcharged = GUESSING["measure"](a_class(name)[0], students(name)[:3], students(name)[3:], seed=1)
    assert len(shares) == 10 and max(shares.values()) <= 0.15, shares
    assert not any(overcharged.values()), overcharged


@pytest.mark.parametrize("ask", ENTRIES)
def test_a_wild_answer_earns_nothing(ask):
    right = calculation_for(Task(ask, 1, ask), TWO_GROUPS).right
    wild = [0 * right, -right, right - 5000, np.full_like(right, 0.001)]
    if ask != "period-survivors":  # with 7,300 born, the rest of that column is sound work
        wild.append(7.3 * right)
    if "at-risk" in ask:
        wild.append(right + 1000)
    assert [points((ask, answer)) for answer in wild] == [[0]] * len(wild)


def test_one_impossible_value_costs_only_itself_and_a_first_zero_may_follow():
    at_risk, q = [20, 17, 12, 3], [0.15, 0.1875, 0.333, 1.5]  # the last at risk is 8, and 3 / (3 - 2 / 2) is 1.5
    assert points(("at-risk", at_risk), ("q", q)) == [0.75, 0.75]
    assert points(("at-risk", [20, 17, 12, 4]), ("survival", [0.85, 0.691, 0.46, 0])) == [0.75, 1]


def test_a_slip_in_the_log_rank_table_is_not_charged_again_in_a_weighted_test():
    r, d = np.array([20, 17, 15, 12, 10, 8, 6, 5]), np.array([3, 1, 2, 2, 2, 1, 1, 1])
    own, observed = np.array([10, 9, 8, 6, 6, 5, 4, 3]), np.array([1, 0, 2, 0, 1, 0, 1, 1])
    expected, variance = d * own / r, d * own / r * (1 - own / r) * (r - d) / (r - 1)
    expected[0] = 1.8  # and not 1.5
    gap = r @ (observed - expected)
    answers = [("log-rank-expected", three(expected)), ("wilcoxon-gap", three(gap))]
    answers.append(("tarone-ware", three((np.sqrt(r) @ (observed - expected)) ** 2 / (r @ variance))))
    assert points(*answers) == [0.88, 1, 1]
    assert points(*answers[1:]) == [0, 0]


def test_a_difference_follows_from_each_groups_own_curve():
    """At time 4.5, S is 9/10 x 6/8 = 0.675 in A, and 8/10 x 7/8 x 4/6 = 0.467 in B."""
    a, b = ("km-survival-at", 0.72, {"group": "A"}), ("km-survival", [0.8, 0.7, 0.42, 0.315, 0.21], {"group": "B"})
    assert points(a, b, ("difference", 0.72 - 0.42)) == [0, 0.8, 1]
    assert points(a, b, ("difference", 0.208))[2] == 1
    assert points(a, b, ("difference", 0.35))[2] == 0


def test_nothing_follows_from_an_answer_about_another_time():
    """At time 1.5, S is 0.9 and 0.8, so the difference is 0.1, with a standard error of sqrt(0.009 + 0.016)."""
    limit = ("difference-limit", round(0.36 - 1.96 * 0.025**0.5, 4), {"at": 1.5})
    in_a = ("km-survival-at", 0.9, {"group": "A", "at": 1.5})
    assert points(in_a, ("difference", 0.36, {"at": 1.5}), limit) == [1, 0, 1]
    assert points(in_a, ("difference", 0.36), limit) == [1, 0, 0]


def test_a_rate_is_no_percentage():
    limit = 22.23 / 100  # the Poisson limit for 13 deaths, over the sum of the times
    assert points(("rate-limit", three(limit)))[0] == 1
    assert points(("rate-limit", three(100 * limit)))[0] == 0


def test_a_right_answer_earns_all_of_its_points_however_many_decimals_they_have():
    task = Task("r", 0.333, "at-risk")
    assert score([task], Student("1", "A", 0, TWO_GROUPS), {"r": [20, 17, 12, 8]})["r"].points == 0.333
