"""Every generator, over several seeds: always solvable, and its mistakes can be told apart.

SURVKIT_SEEDS=200 tries more, after a change to the bank or to the mistakes.
"""

import os

import numpy as np
import pytest

import survkit as sk
from survkit.exercises.bank import BANK, topic_for
from survkit.exercises.practice import MIXED
from survkit.tutor.conventions import CONVENTIONS
from survkit.tutor.mistakes import MISTAKES, wrong_sheets

WAYS = [*MISTAKES, *CONVENTIONS]
SEEDS = int(os.environ.get("SURVKIT_SEEDS", 3))


def typed(values, length):
    written = [float(f"{value:.4g}") for value in values]
    return written if length else written[0]


@pytest.mark.parametrize("topic", BANK)
def test_generator(topic):
    seen, seeds = set(), max(SEEDS, len(BANK[topic].tempts))  # each of its mistakes at least once
    for seed in range(seeds):
        problem = sk.practice(topic, seed)
        question = problem.question
        assert len(problem.data) <= 12 and np.isfinite(question.right).all()
        assert problem.check(typed(question.right, question.length)).correct, seed
        tempting = BANK[topic].tempts[seed % len(BANK[topic].tempts)]
        wrong = next(wrong_sheets(*question.place, [way for way in WAYS if way.name == tempting]))[1]
        verdict = problem.check(typed(question.read_from(wrong), question.length))
        assert not verdict.correct and (verdict.mistakes or (verdict.convention,)) == (tempting,), (seed, verdict)
        assert tempting in BANK[topic_for(tempting, question)].tempts
        seen.add(problem.data.to_csv())
    assert len(seen) == seeds


@pytest.mark.parametrize("topic", [*BANK, *MIXED])
def test_a_problem_repeats_from_its_seed_and_is_worked(topic):
    problem = sk.practice(topic, seed=7)
    assert str(problem) == str(sk.practice(topic, seed=7))
    assert "Simulated" in str(problem) and topic in str(sk.practice())
    assert "Hint 1" in str(problem.hint()) and "Hint 2" in str(problem.hint())
    assert problem.check(eval(str(problem.solution()).split("`")[-2])).correct
    sheet = problem.worksheet().fill_in()
    assert "Correct" in str(sheet) and all(sheet.hints_for(box) and sheet.working_for(box) for box in sheet.boxes)


def test_without_a_seed_problems_are_fresh():
    assert len({sk.practice("q").seed for _ in range(5)}) > 1
