"""What does a guess earn, and what does a slip cost? Simulated students sit the ready-made assignments.

python benchmarks/guessing.py [STUDENTS [SEED]]

A guesser knows what the notebook says about the size of the study, the intervals, the time asked about and the length
of each list, and never looks at a count or a time. Some also have last year's answers, or a neighbour's. The arithmetic
is written out here and uses nothing of survkit's.
"""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from random import Random
from statistics import mode
from typing import Any

import numpy as np

from survkit.classroom.assignment import Assignment
from survkit.classroom.class_folder import Student
from survkit.classroom.marking.scoring import score
from survkit.classroom.setting import student_data
from survkit.classroom.setting.assignment_file import read_assignment
from survkit.classroom.setting.papers import shape_of
from survkit.exercises.task import Task

NAMES = ("life-tables", "kaplan-meier", "comparing-groups")
# The questions that these assignments had in format 1, where they differ, with their points.
FORMAT_1 = {
    "kaplan-meier": {"km-at-risk": 3, "km-survival": 5, "km-survival-at": 2, "km-median": 2, "km-standard-error": 3,
                     "km-lower-limit": 2},
    "comparing-groups": {"survival-a": 3, "median-a": 1, "survival-b": 3, "median-b": 1, "log-rank-expected": 4,
                         "log-rank-variance": 3, "log-rank": 2},
}  # fmt: skip
FORMAT_2_SIZE = {"life-tables": 120, "kaplan-meier": 30, "comparing-groups": 40}  # for all, and with no stretch
FORMAT_1_DATA = {
    "kaplan-meier": {"size": 14, "median": 9},
    "comparing-groups": {"size": 16, "median": 12, "hazard_ratio": 2.5},
}
MOST_FOR_A_GUESS = 0.15
Write = Callable[[str, Any], Any]  # from a question and its values, to what is written down and carried on with


def three(values: Any) -> Any:
    return np.vectorize(lambda value: float(f"{value:.3g}"))(values)


def life_table(write: Write, r: Any, d: Any, c: Any, ends: Any) -> None:
    effective = write("effective-at-risk", write("at-risk", r) - c / 2)
    q = write("q", three(d / effective))
    s = write("survival", three(np.cumprod(1 - q)))
    write("standard-error", three(s[-1] * np.sqrt(np.sum(q / (effective * (1 - q))))))
    write("hazard", three(q / (np.diff([0, *ends]) * (1 - q / 2))))
    row = int(np.argmax(s <= 0.5))
    above, start = [1, *s][row], [0, *ends][row]
    write("life-table-median", three(start + (ends[row] - start) * (above - 0.5) / (above - s[row])))


def curve(write: Write, r: Any, d: Any, times: Any, at: float) -> None:
    r = write("km-at-risk", r)
    s = write("km-survival", three(np.cumprod(1 - write("km-q", three(d / r)))))
    write("km-median", times[np.argmax(s <= 0.5)] if s.min() <= 0.5 else np.nan)
    if (so_far := times <= at).any():
        s_at = write("km-survival-at", s[so_far][-1])
        terms = write("km-greenwood-terms", three(d / (r * (r - d)))[so_far])
        se = write("km-standard-error", three(s_at * np.sqrt(terms.sum())))
        write("km-lower-limit", three(max(0, s_at - 1.96 * se)))


def log_rank(write: Write, r: Any, own: Any, d: Any, observed: float) -> None:
    r, own = write("log-rank-at-risk", r), write("log-rank-group-at-risk", own)
    expected = write("log-rank-expected", three(d * own / r))
    variance = write("log-rank-variance", three(np.sum(expected * (1 - own / r) * (r - d) / np.maximum(r - 1, 1))))
    write("log-rank", three((observed - expected.sum()) ** 2 / variance))


@dataclass
class Paper:
    """One student's answers. `change` may put other values in place of those worked out."""

    tasks: list[Task]
    student: Student
    change: Callable[[Task, Any], Any] = lambda _, values: values

    def __post_init__(self) -> None:
        self.answers: dict[str, Any] = {}

    def writer(self, group: str = "") -> Write:
        def write(ask: str, values: Any) -> Any:
            for task in self.tasks:
                if (task.ask, task.group) == (ask, group):
                    values = self.change(task, values)
                    self.answers[task.id] = np.ravel(values).astype(float).tolist()
            return values

        return write

    def length(self, ask: str, group: str = "") -> int:
        """As the notebook gives it."""
        return int(str(shape_of(Task("", 1, ask, group=group), self.student)).replace("number", "1"))

    def honestly(self) -> "Paper":
        data = self.student.data
        if data.counts:
            d, c = np.array(data.counts["deaths"]), np.array(data.counts["censored"])
            life_table(self.writer(), data.n - np.cumsum([0, *(d + c)[:-1]]), d, c, data.counts["end"])
            return self
        time, died = np.array(data.records["time"]), np.array(data.records["event"], bool)
        label = np.array(data.records.get("group", [""] * len(time)))
        for group in sorted(set(label)):
            times, d = np.unique(time[died & (label == group)], return_counts=True)
            curve(self.writer(group), (time[label == group] >= times[:, None]).sum(1), d, times, data.at)
        if "A" in label:
            times, d = np.unique(time[died], return_counts=True)
            followed = time >= times[:, None]
            log_rank(self.writer(), followed.sum(1), followed[:, label == "A"].sum(1), d, died[label == "A"].sum())
        return self

    def blindly(self, fall: Callable[[int, int], Any]) -> "Paper":
        """Make up the numbers at risk, and work rightly from them. `fall` gives them from the size and the length."""
        data = self.student.data
        if data.counts:
            r = fall(data.n, len(data.counts["end"]) + 1)
            leave = -np.diff(r)
            life_table(self.writer(), r[:-1], leave - leave // 3, leave // 3, data.counts["end"])
            return self
        size, groups = len(data.records["time"]), sorted(set(data.records.get("group", [""])))
        for group in groups:
            rows = self.length("km-survival", group)
            so_far = 2 * rows // 3
            times = np.ceil(np.arange(1, rows + 1) * (data.at - 1) / max(so_far, 1))
            times[so_far:] = np.maximum(times[so_far:], data.at + 1)
            curve(self.writer(group), fall(size // len(groups), rows), np.ones(rows), times, data.at)
        if "A" in groups:
            r = fall(size, rows := self.length("log-rank-expected"))
            log_rank(self.writer(), r, np.ceil(r / 2), np.ones(rows), rows // 3)
        return self

    def copied(self, others: list["Paper"], figures: int) -> "Paper":
        """Give the commonest of others' answers, value by value. Where their lists are too short, repeat the last."""
        for task in self.tasks:
            lists = [other.answers[task.id] for other in others]
            self.answers[task.id] = [
                mode(float(f"{values[min(row, len(values) - 1)]:.{figures}g}") for values in lists)
                for row in range(self.length(task.ask, task.group))
            ]
        return self

    def points(self) -> dict[str, float]:
        return {id: given.points or 0 for id, given in score(self.tasks, self.student, self.answers).items()}


def count_down(size: int, rows: int) -> Any:
    return size - np.arange(rows)


def spread_out(size: int, rows: int) -> Any:
    return np.round(size - np.arange(rows) * size / (rows + 0.5))


def _round_numbers(task: Task, values: Any) -> Any:
    return {"km-standard-error": 0.5, "standard-error": 0.5, "km-lower-limit": 0}.get(task.ask, values)


def _tenths(task: Task, values: Any) -> Any:
    if task.ask in ("survival", "km-survival"):
        return np.maximum(0, 0.9 - 0.1 * np.arange(len(values))).round(1)
    return _round_numbers(task, values)


def _the_same(task: Task, values: Any) -> Any:
    return np.full(np.shape(values), np.ravel(values)[0] if "risk" in task.ask or "median" in task.ask else 0.5)


def guesses(tasks: list[Task], student: Student, rng: Random) -> Iterator[tuple[str, Paper]]:
    def at_random(size: int, rows: int) -> Any:
        return np.array([size, *sorted(rng.sample(range(1, size), rows - 1), reverse=True)])

    yield "n, n - 1, ...; survival 0.9, 0.8, ...; se 0.5, limit 0", Paper(tasks, student, _tenths).blindly(count_down)
    yield (
        "n, n - 1, ...; survival from that; se 0.5, limit 0",
        Paper(tasks, student, _round_numbers).blindly(count_down),
    )
    yield "n, n - 1, ...; all worked rightly from that", Paper(tasks, student).blindly(count_down)
    yield "an even fall to 0; all worked rightly from that", Paper(tasks, student).blindly(spread_out)
    yield "a random fall; all worked rightly from that", Paper(tasks, student).blindly(at_random)
    yield "the same number throughout", Paper(tasks, student, _the_same).blindly(spread_out)
    for name, keep in [("only the first two values of each list", 2), ("no lists; the numbers worked from a fall", 0)]:
        paper = Paper(tasks, student).blindly(count_down if keep else spread_out)
        for id, values in paper.answers.items():
            if len(values) > 1:
                paper.answers[id] = values[:keep] + [None] * (len(values) - keep)
        yield name, paper


def with_slips(tasks: list[Task], student: Student, rng: Random, slips: int) -> tuple[Paper, float]:
    """An honest paper with some values miswritten and then used. Also the points that those values are worth."""
    honest = Paper(tasks, student).honestly().answers
    task = rng.choice([task for task in tasks if len(honest[task.id]) >= 2 * slips or slips == 1])
    length = len(honest[task.id])
    rows = rng.sample([row for row in range(length) if honest[task.id][row]] or [0], slips)

    def slip(asked: Task, values: Any) -> Any:
        if asked is not task:
            return values
        wrong = np.array(values, float, ndmin=1)
        for row in rows:
            is_count = "risk" in task.ask or task.ask == "km-median"
            wrong[row] = wrong[row] + 1 if is_count else three(wrong[row] * rng.uniform(0.7, 0.85) or 0.123)
        return wrong.reshape(np.shape(values))

    return Paper(tasks, student, slip).honestly(), task.points * slips / length


def a_class(assignment: Assignment, size: int, seed: int) -> tuple[list[Task], list[Student]]:
    """The calculations, and the students who sit them."""
    secret = f"seed {seed}"
    difficulty = student_data.usual_difficulty(assignment, secret)
    data = (student_data.variant(assignment, secret, str(place), difficulty) for place in range(size))
    tasks = [task for task in assignment.tasks if task.ask]
    return tasks, [Student(str(place), "", place, own) for place, own in enumerate(data)]


def measure(
    tasks: list[Task], students: list[Student], last_year: list[Student], seed: int
) -> tuple[dict[str, float], dict[str, float]]:
    """Each way of guessing's mean share of the points, and the share of honest papers that lose too much."""
    rng, out_of = Random(seed), sum(task.points for task in tasks)
    earned: dict[str, float] = {}
    overcharged = {"no slip": 0.0, "one slip": 0.0, "two slips in one list": 0.0}
    with np.errstate(all="ignore"):
        passed_on = [Paper(tasks, student).honestly() for student in last_year]
        for place, student in enumerate(students):
            neighbour = Paper(tasks, students[place - 1]).honestly()
            copies = [
                ("last year's commonest answers, to two figures", Paper(tasks, student).copied(passed_on, 2)),
                ("a neighbour's answers", Paper(tasks, student).copied([neighbour], 3)),
            ]
            for way, paper in [*guesses(tasks, student, rng), *copies]:
                earned[way] = earned.get(way, 0) + sum(paper.points().values()) / out_of / len(students)
            for slips, kind in enumerate(overcharged):
                paper, cost = with_slips(tasks, student, rng, slips)
                overcharged[kind] += (sum(paper.points().values()) < out_of - cost - 0.011) / len(students)
    return earned, overcharged


def versions(name: str) -> dict[str, Assignment]:
    """An assignment as it is, and as class folders of earlier formats hold it."""
    now = read_assignment(name)
    earlier = {key: value for key, value in now.data.items() if key != "stretch"}
    found = {name: now, f"{name}, format 2": replace(now, data=earlier | {"size": FORMAT_2_SIZE[name]})}
    if points := FORMAT_1.get(name):
        tasks = [replace(task, points=points[task.id]) for task in now.tasks if task.id in points]
        found[f"{name}, format 1"] = replace(now, tasks=tasks, data=earlier | FORMAT_1_DATA[name])
    return found


def main(size: int = 40, seed: int = 1) -> int:
    most = 0.0
    for name in NAMES:
        for title, assignment in versions(name).items():
            _, last_year = a_class(assignment, size, seed + 1)
            earned, overcharged = measure(*a_class(assignment, size, seed), last_year, seed)
            print(f"\n{title}: {size} simulated students")
            for way, share in earned.items():
                print(f"{share:7.1%} of the points for {way}")
            for kind, share in overcharged.items():
                print(f"{share:7.1%} of honest papers with {kind} lose more than those values' own points")
            if title == name:
                most = max(most, *earned.values())
    return int(most > MOST_FOR_A_GUESS)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
