"""One table out of a file that has several, as for each year or sex: stacked, or side by side."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from survkit.errors import SurvkitError, listed
from survkit.estimate.lazy import pd
from survkit.read.cells import as_text, column, key, texts_of
from survkit.read.job import Job
from survkit.show.numbers import counted


def call(arguments: Mapping[str, Any], job: Job) -> str:
    """The line of code that reads this file with these arguments. Later advice calls the result `counts`."""
    written = "".join(f", {name}={_written(value)}" for name, value in arguments.items())
    return f"counts = sk.read_counts({job.source}{written})"


def _written(value: Any) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return re.sub(r"(?<=[ \[])inf(?=[,\]])", "float('inf')", repr(list(value)))
    return repr(value)


def keep_part(part: int | None, used: Collection[str], arguments: Mapping[str, Any], job: Job) -> None:
    """Where a heading in `used` comes several times, keep the first, second or later column of each heading."""
    times = Counter(job.headings[name] for name in job.table.columns)
    keys = set(map(key, used))
    repeated = [heading for heading in times if times[heading] > 1 and key(heading) in keys]
    parts = max((times[heading] for heading in repeated), default=1)
    if part is None and parts == 1:
        return
    if part is None:
        above = "".join(f" {note}" for note in job.notes if "above the header" in note)  # it may say which is which
        raise SurvkitError(
            f"{job.name} has {parts} columns called {repeated[0]!r}, so it seems to hold {parts} tables side by side, "
            f"as for each sex or year.{above} Pick one with part=, counting from the left:\n"
            f"{call({**arguments, 'part': 1}, job)}"
        )
    if not pd.api.types.is_integer(part) or not 1 <= part <= parts:
        raise SurvkitError(f"part= is {part!r}, but {job.name} has {counted(parts, 'table')}. Count from 1.")
    seen: Counter[str] = Counter()
    kept = {}
    for name in job.table.columns:
        heading = job.headings[name]
        seen[heading] += 1
        if times[heading] == 1 or seen[heading] == part:
            kept[name] = heading
    job.table = job.table[list(kept)].rename(columns=kept)
    job.headings = {heading: heading for heading in kept.values()}
    job.totals = []  # their cells no longer stand under the columns
    job.notes.append(f"Kept table {part} of the {parts} that stand side by side.")


def keep_rows(where: Mapping[str, Any], job: Job) -> None:
    """Keep the rows that have the given value in each of the given columns."""
    before = len(job.table)
    for name, value in where.items():
        texts = texts_of(job.table[column(name, job)])
        chosen = [text.casefold() == as_text(value).casefold() for text in texts]
        if not any(chosen):
            raise SurvkitError(f"No row of {job.name} has {value!r} in {name!r}. Choose from {_values(texts)}.")
        job.table = job.table[chosen]
    job.totals = []  # they are the totals of every group together
    job.notes.append(f"Kept the {len(job.table):,} of {before:,} rows that where= picks.")


def _values(texts: list[str]) -> str:
    values = list(map(repr, dict.fromkeys(texts)))
    if len(values) > 10:  # as with a century of years
        return f"{len(values)} values from {values[0]} to {values[-1]}"
    return listed(values, 10, last="or")


def refuse_stacked(labels: pd.Series, used: Collection[str], arguments: Mapping[str, Any], job: Job) -> None:
    """Stop if the same ages or times come again, and other columns tell the tables apart."""
    rows, where, choices = job.table, {}, []
    for name in job.table.columns:
        if rows[labels.name].is_unique:
            break
        if name == labels.name or name in used:
            continue
        texts = texts_of(rows[name])
        # Some offices stack the columns of a life table too. Of those, only lx can be read.
        value = next((text for text in texts if re.search(r"\blx\b", text)), texts[0])
        group = rows[[text == value for text in texts]]
        has_most_labels = 2 * group[labels.name].nunique() > rows[labels.name].nunique()
        if len(group) < len(rows) and has_most_labels:
            rows, where[name] = group, value
            choices.append(f"{name!r} ({_values(texts)})")
    if where and rows[labels.name].is_unique:
        picked = {**arguments, "where": {**arguments.get("where", {}), **where}}
        raise SurvkitError(
            f"{job.name} has several tables stacked, one for each {listed(choices)}. "
            f"Pick one group with where=:\n{call(picked, job)}"
        )
