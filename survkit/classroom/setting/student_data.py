"""Each student's data: fixed for all, or drawn from their id and the class's secret to be of like difficulty."""

import hmac
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace
from random import Random
from typing import Any

from ...errors import SurvkitError
from ...exercises import made_up
from ...exercises.asking import calculation_for, data_for
from ...exercises.small_data import Data
from ...exercises.task import Task
from ..assignment import Assignment

TRIALS, MOST_DRAWS, MOST_PEOPLE = 400, 20_000, 5000
TRIAL_PAPERS = 100  # a share is then known to about 5 points, in a few seconds
MOST_SUITED = 1 / 3  # of a class, by one answer. Beyond this, it pays to pass last year's answers on
NEAR = 0.06  # two figures are out by at most 5%. The judge is slow, so it sees only the answers that are this near


def _rows(rng: Random, people: Sequence[int], size: int) -> list[int]:
    """Without replacement while that leaves plenty of different samples."""
    rows: list[int] = []
    chosen: set[int] = set()
    while len(rows) < size:
        row = made_up.pick(rng, people)
        if row not in chosen or size > len(people) / 2:
            rows.append(row)
            chosen.add(row)
    return rows


def _sample(rng: Random, assignment: Assignment, size: int) -> dict[str, list[Any]]:
    """Two groups keep their shares of the pool."""
    pool, strata = assignment.data["pool"], assignment.strata
    share = min(max(round(size * len(strata[0]) / len(pool["time"])), 2), size - 2)
    sizes = [share, size - share] if len(strata) == 2 else [size]
    rows = [row for people, own in zip(strata, sizes, strict=True) for row in _rows(rng, people, own)]
    return {name: [column[row] for row in rows] for name, column in pool.items()}


def _draw(rng: Random, assignment: Assignment) -> Data:
    """A plan with no range of sizes and no stretch takes nothing from `rng` for them, so it draws as it always did."""
    plan, listed = assignment.data, bool(assignment.kinds - {"counts"})
    size = plan["size"]
    if isinstance(size, list):
        size = made_up.pick(rng, range(size[0], size[1] + 1))
    if plan["source"] == "simulated":
        records = made_up.simulated_records(
            rng, size, plan["median"], plan["censored"], plan["groups"], plan["hazard_ratio"]
        )
        records = made_up.rounded_up(records, plan["median"]) if listed or not assignment.kinds else records
    else:
        records = _sample(rng, assignment, size)
    if "stretch" in plan:  # after rounding, so that the ties, and with them the rows to work, stay as they are
        factor = made_up.pick(rng, range(1, plan["stretch"] + 1))
        records["time"] = [round(time * factor, 10) for time in records["time"]]
    return _as_given(records, assignment)


def _as_given(records: dict[str, list[Any]], assignment: Assignment) -> Data:
    """People as the questions need them: counted, listed, or both."""
    plan, listed = assignment.data, bool(assignment.kinds - {"counts"})
    data = Data(unit=plan["unit"])
    if "order" in plan:
        records = records | {"groups": plan["order"]}
    if "counts" in assignment.kinds or plan.get("grouped"):
        data = replace(data, counts=made_up.counted(records, plan["breaks"]), n=len(records["time"]))
    if listed or not data.counts:
        data = replace(data, records=records, at=plan["at"] or made_up.time_to_ask(records))
    return data


def with_fixed_data(assignment: Assignment) -> Assignment:
    """The assignment with the same data for everyone. An answer may be 0 or undefined there, as it may in a book."""
    plan = dict(assignment.data)
    if "counts" in plan:
        data = Data(plan.pop("counts"), plan.pop("n"), unit=plan["unit"])
    else:
        data = _as_given(plan.pop("pool"), assignment)
    if data.records and len(data.records["time"]) > MOST_PEOPLE:
        raise SurvkitError(f"[data] has over {MOST_PEOPLE:,} people, too many to list. Give a number for size.")
    for count, task in enumerate(assignment.tasks, start=1):
        if task.ask:
            _require_an_answer(task, count, data)
    return replace(assignment, data=plan | {"fixed": asdict(data)})


def in_alphabetical_order(assignment: Assignment) -> Assignment:
    """The assignment as releases up to 0.2.0 read its file: they took no note of the order of its groups."""
    plan = {key: value for key, value in assignment.data.items() if key != "order"}
    if records := plan.get("fixed", {}).get("records"):
        plan["fixed"] = plan["fixed"] | {"records": {name: records[name] for name in records if name != "groups"}}
    return replace(assignment, data=plan)


def _require_an_answer(task: Task, count: int, data: Data) -> None:
    own = data_for(task, data)
    if task.entry.names_a_time and task.entry.kind != "counts" and own.records:
        last = max(own.records["time"])
        if own.at is None or own.at > last:
            raise SurvkitError(f"at in question {count} must be given, as a time up to the last in its data, {last:g}.")
    try:
        if not len(calculation_for(task, data).right):
            raise SurvkitError("They have no event for it to ask about.")
    except SurvkitError as error:
        raise SurvkitError(f"question {count} has no answer on these data. {error}") from error


def _times(data: Data, event: int) -> list[float]:
    people = zip(data.records["time"], data.records["event"], strict=True) if data.records else ()
    return [time for time, own in people if own == event]


def _ties(data: Data) -> list[int]:
    """1 or 0 for each of these: is a death tied with another, and is one tied with a censoring?"""
    deaths = _times(data, event=1)
    return [int(len(set(deaths)) < len(deaths)), int(not set(deaths).isdisjoint(_times(data, event=0)))]


def difficulty(data: Data) -> list[int]:
    """What makes a hand calculation long or tricky: its rows, and which complications it has."""
    traits = []
    if data.counts:
        traits += [sum(map(bool, data.counts["deaths"])), sum(map(bool, data.counts["censored"]))]
    if data.records:
        traits += [len(set(_times(data, event=1))), *_ties(data)]
    return traits


def _unanswerable(assignment: Assignment, data: Data) -> Task | None:
    for task in assignment.tasks:
        if task.ask and not made_up.answerable(task.entry, data_for(task, data)):
            return task
    return None


def _random(secret: str, purpose: str) -> Random:
    return Random(int.from_bytes(hmac.digest(secret.encode(), purpose.encode(), "sha256")))


def usual_difficulty(assignment: Assignment, secret: str) -> list[int]:
    """The commonest difficulty among answerable trial draws, leaning to those that have ties to get right."""
    if "fixed" in assignment.data:
        return []
    rng = _random(secret, "trials")
    weights: Counter[tuple[int, ...]] = Counter()
    failed: Counter[str] = Counter()
    for _ in range(TRIALS):
        data = _draw(rng, assignment)
        if task := _unanswerable(assignment, data):
            failed[task.id] += 1
        else:
            weights[tuple(difficulty(data))] += 1 + 2 * sum(_ties(data))
    if failed.total() > 0.9 * TRIALS:
        raise SurvkitError(
            f"Question {failed.most_common(1)[0][0]!r} has no answer on most samples of these data: a median may not "
            "be reached, an interval may be empty, or a time may lie beyond the data. In [data], raise size, or "
            "change breaks, at or censored."
        )
    return list(max(weights, key=lambda traits: (weights[traits], traits)))


def variant(assignment: Assignment, secret: str, student: str, wanted: list[int]) -> Data:
    if "fixed" in assignment.data:
        return Data(**assignment.data["fixed"])
    rng = _random(secret, f"student {student}")
    for _ in range(MOST_DRAWS):
        data = _draw(rng, assignment)
        if difficulty(data) == wanted and not _unanswerable(assignment, data):
            return data
    raise SurvkitError(f"No answerable data could be drawn for id {student!r}. In [data], raise size or widen breaks.")


def guessable(assignment: Assignment, secret: str, wanted: list[int]) -> dict[str, float]:
    """The one-number questions to which one two-figure answer is right for over a third of a class, with that answer.

    It is found on trial papers, so that a small class raises no false alarm. Data that all share are not looked at.
    """
    tasks = [task for task in assignment.tasks if task.ask]
    if "fixed" in assignment.data or not tasks:
        return {}
    first = variant(assignment, secret, "trial", wanted)
    tasks = [task for task in tasks if not calculation_for(task, first).length]
    if not tasks:
        return {}
    papers = [variant(assignment, secret, f"trial {count}", wanted) for count in range(TRIAL_PAPERS)]
    found, most = {}, MOST_SUITED * len(papers)
    for task in tasks:
        questions = [calculation_for(task, data) for data in papers]
        for guess, _ in Counter(float(f"{own.right[0]:.2g}") for own in questions).most_common(3):
            near = [own for own in questions if abs(own.right[0] - guess) <= NEAR * abs(guess)]
            if len(near) > most and sum(own.judge(guess).correct for own in near) > most:
                found[task.id] = guess
                break
    return found
