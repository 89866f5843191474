"""A file with a row for each subject, as times and events."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd

from survkit.errors import SurvkitError, listed, unknown
from survkit.read.cells import Fault, as_text, column, faults, natural
from survkit.read.dates import DAYS_IN
from survkit.read.events import as_list, read_events
from survkit.read.job import Job, counted
from survkit.read.source import Source
from survkit.read.table import open_table, unique
from survkit.read.times import from_dates, from_times

TOTAL = re.compile(r"\b(sub-?)?totals?\b", re.IGNORECASE)


def read_records(
    source: Source,
    time: str | None = None,
    event: str | Literal[True] | None = None,
    event_value: Any = None,
    *,
    censored_value: Any = None,
    start: str | None = None,
    end: str | None = None,
    study_end: str | date | None = None,
    unit: str | None = None,
    entry: str | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    missing: Literal["error", "drop"] = "error",
    names: Sequence[str] | None = None,
    sep: str | None = None,
    widths: Sequence[int] | None = None,
    decimal: str | None = None,
    thousands: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip: int = 0,
    skip_footer: int = 0,
    quiet: bool = False,
) -> pd.DataFrame:
    r"""Read a file that has one row for each subject: text, a workbook, Stata or SPSS.

    Returns the columns `time`, `event` (True or False), `entry` if asked for, and then the file's other columns.
    It prints how it understood the file, unless `quiet=True`; `.attrs["summary"]` keeps that text.

    time            the column of times; `6+` and `6*` are censored
    event           the column that says what happened, or True if every subject had the event
    event_value     the value, or list of values, that means the event; not needed for 0/1 or true/false
    censored_value  the values that mean censored, if not simply all the others
    start, end      columns of dates, in place of `time`
    study_end       the date on which follow-up ended for those with no end date
    unit            of the time between two dates: "hours", "days" (the default), "weeks", "months" or "years"
    entry           the column of times, or dates, at which subjects came under observation
    missing         "drop" leaves out the rows with a missing or unreadable cell, with a warning

    The rest are needed only when an error asks for them: `dayfirst` and `date_format` for dates; `decimal` and
    `thousands` for numbers; `names` for a file with no header; `sep` or `widths` to split the columns; `encoding`;
    `sheet`; and `skip` and `skip_footer`, the numbers of lines to leave out at the top and at the foot.

    >>> import io
    >>> file = io.StringIO("Months;Status;Arm\n2,5;Dead;1\n4;alive;2")
    >>> read_records(file, time="months", event="status", event_value="dead")
    Read the file (separated by semicolons): 2 rows, 1 event, 1 censored.
      A comma in a number is the decimal mark.
      In 'Status', the event is 'Dead' (1 row); censored is 'alive' (1 row).
       time  event  Arm
    0   2.5   True    1
    1   4.0  False    2
    """
    asked = {"time": time, "start": start, "end": end, "event": None if event is True else event, "entry": entry}
    _check(asked, event_value, censored_value, missing, dayfirst)
    if time and (extra := [n for n, v in {"study_end": study_end, "unit": unit}.items() if v is not None]):
        raise SurvkitError(f"{extra[0]}= is for dates in start= and end=. Times in time= are read as they stand.")
    unit = "days" if unit is None else str(unit).lower().removesuffix("s") + "s"
    if unit not in DAYS_IN:
        raise unknown("unit", unit, DAYS_IN)
    wanted = [[name] for name in asked.values() if name]
    job = Job(wanted, names, sep, widths, decimal, thousands, encoding, sheet, skip, skip_footer)
    job.words = [str(value) for value in as_list(event_value) + as_list(censored_value)]
    table = open_table(source, job)
    if not (time or start):
        raise SurvkitError(
            'Say which column holds the times with time="...", or which hold dates with start= and end=. '
            f"The columns of {job.name} are {listed(map(repr, table.columns), 40)}."
        )
    cells = {role: table[column(name, table, job)] for role, name in asked.items() if name}
    others = [name for name in table.columns if name not in {used.name for used in cells.values()}]

    found: list[Fault] = []
    if time:
        result, implied = from_times(cells, table, found, job)
    else:
        result, implied = from_dates(cells, table, study_end, unit, dayfirst, date_format, found, job)
    events = _events(cells, implied, event is True, event_value, censored_value, others, found, job)
    if entry:
        found.append((cells["entry"], result["entry"] >= result["time"], "an entry before the exit"))
    if time:
        found.append((table.iloc[:, 0], _subtotals(table.iloc[:, 0], result["time"]), "a subject, not a total,"))
    keep = _usable(found, missing, table, job)

    columns = [result["time"], events == 1, *([result["entry"]] if entry else [])]
    kept = table if keep.all() else table[keep]
    columns = [values if kept is table else values[keep] for values in columns]
    columns += [natural(kept[name], kept, job) for name in others]
    titles = unique(["time", "event", *(["entry"] if entry else []), *others])
    for old, new in zip(others, titles[len(titles) - len(others) :], strict=True):
        job.notes += [f"The file's own column {old!r} is kept as {new!r}."] if old != new else []
    records = pd.DataFrame(dict(zip(titles, columns, strict=True)))
    rows, died = len(records), int(records["event"].sum())
    return job.finish(records, f"{counted(rows, 'row')}, {counted(died, 'event')}, {rows - died:,} censored", quiet)


def _check(asked: dict[str, Any], event_value: Any, censored_value: Any, missing: str, dayfirst: object) -> None:
    for role, name in asked.items():
        if name is not None and (not isinstance(name, str) or not name.strip()):
            raise SurvkitError(f'{role}= is the name of a column, in quotation marks, such as {role}="{role}".')
    if bool(asked["start"]) != bool(asked["end"]) or (asked["time"] and asked["start"]):
        raise SurvkitError("Give either time=, for a column of times, or both start= and end=, for columns of dates.")
    if not asked["event"] and not (event_value is None and censored_value is None):
        raise SurvkitError('Say which column holds that value with event="...".')
    if missing not in ("error", "drop"):
        raise unknown("choice of missing=", missing, ["error", "drop"])
    if dayfirst not in (None, True, False):
        raise SurvkitError(f"dayfirst= is True or False, without quotation marks, not {dayfirst!r}.")


def _events(
    cells: dict[str, pd.Series],
    censored: np.ndarray,
    everyone: bool,
    event_value: Any,
    censored_value: Any,
    others: list[str],
    found: list[Fault],
    job: Job,
) -> np.ndarray:
    """The events as 1, 0 or NaN. `censored` is what the times themselves say, by a mark or an empty end date."""
    timed = "time" in cells
    last = cells["time" if timed else "end"]
    if "event" in cells and cells["event"].name != last.name:
        events = read_events(cells["event"], event_value, censored_value, job)
        unsaid, expected = np.isnan(events), "a value that says what happened"
        if unsaid.any() and not (events == 0).any():
            expected += f" (if this means censored, add censored_value={as_text(cells['event'][unsaid].iloc[0])!r})"
        found.append((cells["event"], unsaid, expected))
        expected = "a time without + or *" if timed else "the date of the event"
        found.append((last, censored & (events == 1), f"{expected}, as {cells['event'].name!r} shows an event,"))
        return events
    if everyone:
        found.append((last, censored, "the time of an event, as event=True,"))
    elif timed and not censored.any() and others:
        raise SurvkitError(
            f"No time in column {last.name!r} is marked + or * as censored. Say which column tells who had the event "
            f'with event="...": the others are {listed(map(repr, others), 40)}. If everyone had it, add event=True.'
        )
    elif not timed and "event" not in cells:
        raise SurvkitError(
            f'Say which column tells who had the event with event="...". If any date in {last.name!r} is the date '
            f"of the event, add event={last.name!r}."
        )
    job.notes.append(f"Each {'time without + or *' if timed else 'date'} in {last.name!r} is an event.")
    return (~censored).astype(float)


def _subtotals(labels: pd.Series, times: np.ndarray) -> np.ndarray:
    """The rows called a total, or last and unlabelled, whose time is the sum or mean of those since the last total."""
    found = np.zeros(len(labels), dtype=bool)
    if labels.dtype == object and "total" in "\n".join(cells := labels.tolist()).lower():
        found[:] = [bool(TOTAL.search(cell)) for cell in cells]
    unlabelled = len(labels) > 3 and not as_text(labels.iloc[-1])
    found[-1] |= unlabelled
    previous = -1
    for at in np.flatnonzero(found).tolist():
        above = times[previous + 1 : at]
        found[at] = len(above) > 1 and times[at] > 0 and np.isclose(above.sum(), times[at])
        previous = at
    if unlabelled and as_text(labels.iloc[-2]) and times[-1] % 1:
        found[-1] |= abs(times[:-1].mean() - times[-1]) <= 0.005
    return found


def _usable(found: list[Fault], missing: str, table: pd.DataFrame, job: Job) -> np.ndarray:
    """Which rows have no fault. Any fault is an error, unless the caller chose to drop those rows."""
    bad = np.logical_or.reduce([mask for _, mask, _ in found])
    if not bad.any():
        return ~bad
    details = "\n  ".join(faults(cells, mask, expected, job) for cells, mask, expected in found if mask.any())
    lines, count = job.where(table.index[bad]), counted(int(bad.sum()), "row")
    footer = _footer(bad, table.index, job)
    if missing == "drop" and not bad.all():
        job.notes.append(f"Dropped {count} of those: {lines}.")
        job.doubts.append(f"Dropped {count} of {job.name}: {lines}.\n  {details}{footer * (not bad[-1])}")
        return ~bad
    advice = "Correct the file" + ("." if bad.all() else ', or add missing="drop" to leave such rows out.')
    advice += footer
    if bad[0] and job.names and not bad.all():
        advice += f" If the top of the file is a title, add skip={table.index[~bad][0] - 1}."
    raise SurvkitError(f"Cannot use {lines} of {job.name}.\n  {details}\n{advice}")


def _footer(bad: np.ndarray, lines: pd.Index, job: Job) -> str:
    """Advice for faults at the foot: the last rows, or the row that heads the block after the last empty line."""
    rows = int(np.argmin(bad[::-1]))
    after_gaps = np.flatnonzero(np.diff(lines) > 1) + 1
    if len(after_gaps) and bad[after_gaps[-1]] and 2 * after_gaps[-1] >= len(bad):
        rows = max(rows, len(bad) - after_gaps[-1])
    return f" If the foot of the file is a note, add skip_footer={job.skip_footer + rows}." * bool(rows)
