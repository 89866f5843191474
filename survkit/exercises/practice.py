"""Endless fresh problems, small enough for a calculator."""

from collections.abc import Iterable
from itertools import accumulate
from random import Random, SystemRandom
from typing import Any

import pandas as pd

from ..estimate import inputs
from ..show.markup import SMALL, Displays, Shown, heading, panel, paragraph
from ..show.tables import Column, Grid
from ..tutor.feedback import Feedback
from . import made_up
from .bank import BANK, COMPARISONS, PRACTICALS, RATES, Entry, topic_for
from .hints import Hints
from .made_up import pick
from .saved_work import learners_own
from .small_data import Data
from .worksheet import Worksheet


def _in_the_practicals(kind: str) -> list[Entry]:
    """They leave out the means of lesson 6."""
    return [entry for entry in PRACTICALS.values() if entry.kind == kind and entry.column != "mean"]


MIXED = {
    "life-table": _in_the_practicals("counts"),
    "kaplan-meier": _in_the_practicals("records"),
    "comparing-groups": _in_the_practicals("groups"),
    "tests-and-differences": list(COMPARISONS.values()),
    "rates-and-life-expectancy": list(RATES.values()),
}


def _small_data(rng: Random, entry: Entry) -> Data:
    if entry.kind == "counts":
        breaks = [0, *accumulate(sorted(pick(rng, [2, 2, 3, 4, 5]) for _ in range(4)))]
        n = pick(rng, range(40, 121, 10))
        records = made_up.simulated_records(rng, n, median=0.6 * breaks[-1], censored=0.35)
        return Data(counts=made_up.counted(records, breaks), n=n)
    groups = ("A", "B") if entry.kind == "groups" else ()
    records = made_up.rounded_up(
        made_up.simulated_records(rng, 11 if groups else 10, 7, 0.3, groups, hazard_ratio=2), 7
    )
    return Data(records=records, at=made_up.time_to_ask(records))


class Problem(Displays):
    """One practice problem, made by `sk.practice`."""

    def __init__(self, topic: str, seed: int) -> None:
        self.topic, self.seed = topic, seed
        rng = Random(f"{topic} {seed}")
        self.entry = BANK.get(topic) or pick(rng, MIXED[topic])
        while True:
            self._data = _small_data(rng, self.entry)
            enough = all(self._data.counts["deaths"]) if self._data.counts else self._data.at
            if enough and made_up.answerable(self.entry, self._data) and made_up.revealing(self.entry, self._data):
                break
        self.question = self.entry.put_to(self._data)
        self._hints = Hints(self.question.staged_hints(), "problem.solution()")
        self._saved, self._key = learners_own(), f"practice/{topic} {seed}"

    @property
    def data(self) -> pd.DataFrame:
        """The problem's counts or records."""
        if self.entry.stands_alone:
            sheet = self.question.result.sheet
            given = [name for name in sheet.given if name in sheet.with_sources([self.entry.column])]
            return pd.DataFrame({name: sheet[name] for name in given if not sheet.steps[name].single})
        return pd.DataFrame(self._data.counts or self._data.records)

    def check(self, answer: Any, *more: Any) -> Feedback:
        """Check an answer, and say which mistake would give it."""
        verdict = self.question.check(answer, *more)
        self._record(verdict.mistakes[:1])
        return verdict

    def _record(self, mistakes: Iterable[str]) -> None:
        topics = {f"{self._key}/{mistake}": topic_for(mistake, self.question) for mistake in mistakes}
        self._saved.update(mistakes={key: topic for key, topic in topics.items() if topic})

    def worksheet(self) -> Worksheet:
        """The problem, with boxes for its working. This is what a notebook shows."""
        parts, hints = self.question.parts, {self.question.column: self.question.staged_hints()}
        sheet = Worksheet(parts, self.question.show, self._saved, self._key, hints)
        again = paragraph(
            f"Simulated data. `{self._call}` gives this problem again; with no seed you get a new one.", SMALL
        )
        is_in_the_table = self.entry.kind == "counts" and not self.entry.of
        sheet.above = self._told(Shown() if is_in_the_table else self._data.shown()) + again
        sheet.listeners.append(
            lambda _: self._record(m for part in range(len(parts)) for m in sheet.verdicts.mistakes(part)[:1])
        )
        return sheet

    def hint(self) -> Shown:
        """A hint. Ask again for a stronger one."""
        return self._hints.more()

    def solution(self) -> Shown:
        """The worked solution."""
        return panel("info", heading("Worked solution") + self.question.solution())

    @property
    def _call(self) -> str:
        return f'sk.practice("{self.topic}", seed={self.seed})'

    def _told(self, data: Shown) -> Shown:
        data = Shown() if self.entry.stands_alone else data
        return heading(f"Practice: {self.entry.title}") + data + paragraph(self.entry.prompt(self._data))

    def shown(self) -> Shown:
        form = f"a list of {self.question.length} numbers" if self.question.length else "one number"
        call = f"{self._call}.check({'[..., ...]' if self.question.length else '...'})"
        return self._told(self._data.shown()) + paragraph(f"Simulated data. Answer with {form}: `{call}`", SMALL)

    def _ipython_display_(self) -> None:
        self.worksheet().view.display(self.shown())


def practice(topic: str | None = None, seed: int | None = None) -> Problem | Shown:
    """A fresh problem on a topic, as a worksheet. With no topic, the list of them.

    In code, a problem has `.check(answer)`, `.hint()` and `.solution()`.

    >>> problem = practice("km-median", seed=1)
    >>> problem.check(...).attempted
    False
    """
    if topic is None:
        titles = [f"any question on {name.replace('-', ' ')}" for name in MIXED] + [
            entry.title for entry in BANK.values()
        ]
        return Grid(
            [Column("topic", [*MIXED, *BANK], is_text=True), Column("what it asks", titles, is_text=True)]
        ).shown()
    topic = inputs.choice(topic, "topic", [*MIXED, *BANK])
    return Problem(topic, SystemRandom().randrange(100_000) if seed is None else inputs.whole(seed, "seed", 0))
