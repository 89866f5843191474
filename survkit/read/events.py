"""Which cells of a column mean the event, and which mean censoring."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Container
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from survkit.errors import SurvkitError, listed
from survkit.estimate.lazy import pd
from survkit.estimate.printed import plain
from survkit.read.cells import MISSING, as_text, distinct
from survkit.read.job import Job
from survkit.show.numbers import counted

OPPOSITE = re.compile(r"cens|cenz|zens|cnsr|alive|survived", re.IGNORECASE)
KEY_SAYS_OPPOSITE = re.compile(r"\b1 ?[=:-] ?(cens|alive|surviv)|\b0 ?[=:-] ?(dead|died|death)", re.IGNORECASE)
NUMERAL = re.compile(r"[+-]?\d{1,15}([.,]\d+)?")


def code(value: object) -> str:
    """One spelling for the values that mean the same.

    >>> code(" Dead "), code("1.0"), code(True), code("FALSE")
    ('dead', '1', '1', '0')
    """
    text = " ".join(plain(as_text(value)).casefold().split())
    if NUMERAL.fullmatch(text):
        return as_text(float(text.replace(",", ".")))
    return {"true": "1", "false": "0"}.get(text, text)


def as_list(values: Any) -> list[Any]:
    """An argument that may be absent, one value or several."""
    return [] if values is None else list(values) if pd.api.types.is_list_like(values) else [values]


class Codes:
    """What a column of outcomes holds. Each value goes by its `code`, so that "Dead" and "dead " are one."""

    def __init__(self, cells: pd.Series, event_value: Any, censored_value: Any, job: Job) -> None:
        self.cells = cells
        self._positions, texts = distinct(cells)
        self._codes = [code(text) for text in texts]
        self.labels = {code(value): label for value, label in job.labels.get(str(cells.name), {}).items()}
        self.counts: Counter[str] = Counter()
        self.written: dict[str, str] = {}  # as each would be typed in a call
        for text, value, count in zip(texts, self._codes, np.bincount(self._positions).tolist(), strict=True):
            self.counts[value] += count
            self.written.setdefault(value, text if NUMERAL.fullmatch(text) else repr(text))
        self._by_label = {code(label): value for value, label in self.labels.items()}
        self.named_events = set(map(self.meant_by, as_list(event_value)))
        self.named_censored = set(map(self.meant_by, as_list(censored_value)))
        self.outcomes = self._without_slips(self._not_missing())

    def meant_by(self, given: object) -> str:
        """The code that the caller means, by a value or by its Stata or SPSS label."""
        value = code(given)
        return value if value in self.counts else self._by_label.get(value, value)

    def _not_missing(self) -> list[str]:
        """The codes in the column, less those such as "unknown" that the caller did not name."""
        missing = MISSING | {value for value, label in self.labels.items() if code(label) in MISSING}
        return sorted(self.counts.keys() - (missing - self.named_events - self.named_censored))

    def _without_slips(self, values: list[str]) -> list[str]:
        """A word among numeric codes is a slip, not one more way to be censored. So is a number among words."""
        numerals = set(filter(NUMERAL.fullmatch, values))
        words = set(values) - numerals
        mostly_numerals = 2 * sum(self.counts[value] for value in numerals) >= len(self.cells)
        is_numeral = [NUMERAL.fullmatch(value) for value in self.named_events]
        slips: set[str] = set()
        if mostly_numerals and all(is_numeral):
            slips = words
        elif len(words) > 1 and self.named_events and not any(is_numeral):
            slips = numerals
        return sorted(set(values) - (slips - self.named_censored))

    def shown(self, value: str) -> str:
        """A code with its label, if it has one, as in "1 = Died"."""
        return f"{self.written[value]} = {self.labels[value]}" if value in self.labels else self.written[value]

    def tally(self, values: Container[str]) -> str:
        """Some of the outcomes, each with its number of rows."""
        parts = [f"{self.shown(v)} ({counted(self.counts[v], 'row')})" for v in self.outcomes if v in values]
        return listed(parts) or "nothing (0 rows)"

    def holds(self) -> str:
        """A sentence that lists every outcome."""
        return f"Column {self.cells.name!r} holds {self.tally(set(self.outcomes))}."

    def rows(self, values: Container[str]) -> np.ndarray:
        """Which rows have one of these codes."""
        return np.array([value in values for value in self._codes])[self._positions]

    def as_numbers(self, numbers: dict[str, float]) -> np.ndarray:
        """For each row, the number that its code stands for, or NaN if there is none."""
        return np.array([numbers.get(value, np.nan) for value in self._codes])[self._positions]


def read_events(cells: pd.Series, times: pd.Series, event_value: Any, censored_value: Any, job: Job) -> np.ndarray:
    """1 for an event, 0 for a censored time, and NaN where the cell does not say."""
    codes = Codes(cells, event_value, censored_value, job)
    events, censored = codes.named_events, codes.named_censored
    if event_value is None:
        _check_zeros_and_ones(codes, times, job)
        events = {"1"}
    else:
        _check_event_value(codes, event_value, job)
    if not events or events & censored:
        raise SurvkitError(f"event_value= needs at least one value, and none that censored_value= has. {codes.holds()}")
    if censored_value is None:
        censored = set(codes.outcomes) - events
        _check_spellings(codes, events, censored, job)
    job.notes.append(f"In {cells.name!r}, the event is {codes.tally(events)}; censored is {codes.tally(censored)}.")

    flags = codes.as_numbers(dict.fromkeys(censored, 0.0) | dict.fromkeys(events, 1.0))
    said, expected = ~np.isnan(flags), "a value that says what happened"
    if not said.all() and not (flags == 0).any():
        expected += f" (if this means censored, add censored_value={as_text(cells[~said].iloc[0])!r})"
    job.require(cells, said, expected)
    return flags


def _check_zeros_and_ones(codes: Codes, times: pd.Series, job: Job) -> None:
    """With no event_value=, the column must hold only 0 and 1, and nothing should hint that 1 means censored."""
    if set(codes.outcomes) - {"0", "1"} or codes.named_censored - {"0"}:
        raise _which_is_the_event(codes, times, job)
    name = codes.cells.name
    if OPPOSITE.search(f"{name} {codes.labels.get('1', '')}") or KEY_SAYS_OPPOSITE.search(" ".join(job.prose)):
        job.doubts.append(
            f"In column {name!r}, 1 was read as the event, but its name, a label or a note suggests that "
            "1 means censored. If so, add event_value=0. If 1 really is the event, add event_value=1."
        )


def _which_is_the_event(codes: Codes, times: pd.Series, job: Job) -> SurvkitError:
    """The error that asks for event_value=, and lists what it could be."""
    holds, outcomes = codes.holds(), codes.outcomes
    if {"0", "1"} < set(outcomes):
        lines = codes.cells.index[codes.rows(set(outcomes) - {"0", "1"})]
        holds += f" The first that is not 0 or 1 is on {job.where(lines[:1])}."
    choices = listed([f"event_value={codes.written[value]}" for value in outcomes], 6, "or")
    advice = f"Say which means that the event happened: add {choices}. For several, write event_value=[...]."
    if len(outcomes) > 2 and all(map(str.isdigit, outcomes)) and not codes.labels:
        advice = _unless_counts(advice, codes.cells, times, job)
    return SurvkitError(f"{holds} {advice}")


def _check_event_value(codes: Codes, event_value: Any, job: Job) -> None:
    """A value that no row has is a doubt. It is an error if no row has any of those given."""
    if codes.named_events and codes.named_events.isdisjoint(codes.counts):
        raise SurvkitError(f"No row has event_value={event_value!r}. {codes.holds()} Choose from those.")
    if absent := [value for value in as_list(event_value) if codes.meant_by(value) not in codes.counts]:
        job.doubts.append(f"No row has the event value {listed(map(repr, absent), last='or')}. {codes.holds()}")


def _check_spellings(codes: Codes, events: set[str], censored: set[str], job: Job) -> None:
    """Doubt each value that counts as censored, but looks like the event's word."""
    cells = codes.cells
    for value in sorted(censored):
        rare = codes.counts[value] <= max(2, len(cells) // 10)
        if meant := next((event for event in sorted(events) if _misspells(value, event, rare)), None):
            where = job.where(cells.index[codes.rows([value])])
            job.doubts.append(
                f"In {cells.name!r}, {codes.shown(value)} on {where} counts as censored, but looks like {meant!r}. "
                "List it in event_value=[...], or else all the censored in censored_value=[...]."
            )


def _unless_counts(advice: str, cells: pd.Series, times: pd.Series, job: Job) -> str:
    """Several whole numbers may be counts of subjects, and to call those events would lose all but one of each."""
    steps = pd.DataFrame({"time": times, "count": cells}).apply(pd.to_numeric, errors="coerce").diff().dropna()
    if steps.empty or (steps["time"] <= 0).any():
        return f"{advice} If they count subjects, give read_counts one group at a time, with one row for each time."
    call = f"write\nsk.life_table(sk.read_counts({job.source}"
    calls = f"For counts of events, {call}, end={times.name!r}, deaths={cells.name!r}), method='deaths_first')"
    if (steps["count"] <= 0).all():
        calls += f"\nFor the number still alive, {call}, start={times.name!r}, at_risk={cells.name!r}))"
    if cells.nunique() > 3:
        return f"With one row for each time, these are counts, not a code for each subject. {calls}"
    return f"Are these codes, or counts of subjects? Suppose that they are codes. {advice}\n{calls}"


def _misspells(value: str, event: str, rare: bool) -> bool:
    """Whether a value is a slip for the event's word, or a longer or shorter form of it, but not its denial.

    A common value is a slip only if it is that very word, but for punctuation round it, accents, or a letter from
    another alphabet.
    """
    if NUMERAL.fullmatch(value) or re.match(rf"(no|not|non|un)[ -]?{re.escape(event)}", value):
        return False
    a, b = (re.sub(r"[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)) for text in (value, event))
    one_slip = len(a) == len(b) > 2 and (sorted(a) == sorted(b) or sum(map(str.__ne__, a, b)) == 1)
    if not rare:
        return a.strip(" .,;:!?*_`'\"“”") == b or (one_slip and a.isascii() != b.isascii())
    longer = a.startswith(b) or bool(re.search(rf"\b{re.escape(b)}\b", a))  # as in **dead**
    return one_slip or longer or b.startswith(a) or SequenceMatcher(None, a, b).ratio() >= 0.74
