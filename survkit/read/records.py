"""A file with a row for each subject, as times and events."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

import numpy as np

from survkit.errors import SurvkitError
from survkit.estimate.inputs import choice
from survkit.estimate.lazy import pd
from survkit.read import subjects
from survkit.read.cells import blank, column, names_in, natural
from survkit.read.dates import DAYS_IN
from survkit.read.events import as_list, read_events
from survkit.read.job import Job
from survkit.read.source import Source
from survkit.read.table import open_table, unique
from survkit.read.times import first_filled, from_dates, from_times
from survkit.show.numbers import counted


def read_records(
    source: Source,
    time: str | Sequence[str] | None = None,
    event: str | Literal[True] | None = None,
    event_value: Any = None,
    *,
    censored_value: Any = None,
    start: str | None = None,
    end: str | Sequence[str] | None = None,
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
    r"""Read a file that has one row for each subject: text, a workbook, Stata, SPSS or SAS.

    Returns the columns `time`, `event` (True or False), `entry` if asked for, and then the file's other columns.
    It prints how it understood the file, unless `quiet=True`; `.attrs["summary"]` keeps that text.

    time            the column of times; `6+` and `6*` are censored. Of a list, each row takes the first it fills
    event           the column that says what happened, or True if every subject had the event
    event_value     the value, or list of values, that means the event; not needed for 0/1 or true/false
    censored_value  the values that mean censored, if not simply all the others
    start, end      columns of dates, in place of `time`; `end` may be a list too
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
    asked = _columns_asked(time=time, start=start, end=end, event=None if event is True else event, entry=entry)
    if "event" not in asked and not (event_value is None and censored_value is None):
        raise SurvkitError('Say which column holds that value with event="...".')
    choice(missing, "choice of missing=", ["error", "drop"])
    if "time" in asked:
        _refuse_date_options(study_end=study_end, unit=unit)
    unit = _unit(unit)
    job = Job(
        wanted=[[name] for name in _all_of(asked)],
        names=names,
        sep=sep,
        widths=widths,
        decimal=decimal,
        thousands=thousands,
        encoding=encoding,
        sheet=sheet,
        skip=skip,
        skip_footer=skip_footer,
        dayfirst=dayfirst,
        date_format=date_format,
        words=[str(value) for value in as_list(event_value) + as_list(censored_value)],
    )
    open_table(source, job)
    columns = _find_columns(asked, job)
    if not entry:  # with late entry, a subject may rightly have a row for each spell
        subjects.check_ids(columns.used, job)

    if start:
        durations, implied = from_dates(columns.cells, study_end, unit, job)
    else:
        durations, implied = from_times(columns.cells, job)
    if columns.has_event_codes:
        events = _coded_events(columns, implied, event_value, censored_value, job)
    else:
        events = _implied_events(columns, implied, everyone=event is True, job=job)
        events[np.isnan(durations["time"]) & (events == 1)] = np.nan
    _check_rows(columns, durations, events, job)
    keep = subjects.usable(durations["time"], events, columns.exit_role, columns.exit_names, missing == "drop", job)

    records = _records(durations, events, keep, columns.used, job)
    subjects.check_frequencies(records, job)
    rows, died = len(records), int(records["event"].sum())
    return job.finish(records, f"{counted(rows, 'row')}, {counted(died, 'event')}, {rows - died:,} censored", quiet)


@dataclass
class Columns:
    """The columns that the caller named, by their role: "time", "start", "end", "event" or "entry"."""

    names: dict[str, list[str]]  # as the file spells them
    cells: dict[str, pd.Series]  # where a role has several columns, each row has the first that it fills
    exit_role: str  # the role that says when follow-up ended: "time" or "end"

    @property
    def exit_names(self) -> list[str]:
        return self.names[self.exit_role]

    @property
    def used(self) -> list[str]:
        return _all_of(self.names)

    @property
    def has_event_codes(self) -> bool:
        """False if no column was named for the event, or if it is the column of the event's own time or date."""
        return "event" in self.names and self.names["event"][0] not in self.exit_names


def _all_of(names_by_role: dict[str, list[str]]) -> list[str]:
    return [name for names in names_by_role.values() for name in names]


def _columns_asked(**given: object) -> dict[str, list[str]]:
    """The names given for each role. Follow-up is either a time or two dates."""
    asked = {role: names_in(name, role, role in ("time", "end")) for role, name in given.items() if name is not None}
    if ("start" in asked) != ("end" in asked) or ("time" in asked and "start" in asked):
        raise SurvkitError("Give either time=, for a column of times, or both start= and end=, for columns of dates.")
    return asked


def _refuse_date_options(**options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise SurvkitError(f"{name}= is for dates in start= and end=. Times in time= are read as they stand.")


def _unit(unit: str | None) -> str:
    """The unit's name in the plural, so that "Year" is "years"."""
    if unit is None:
        return "days"
    return choice(str(unit).lower().removesuffix("s") + "s", "unit", DAYS_IN)


def _find_columns(asked: dict[str, list[str]], job: Job) -> Columns:
    exit_role = "end" if "start" in asked else "time"
    if exit_role not in asked:
        raise SurvkitError(f'Name the column of times with time="...", or dates with start= and end=. {job.columns()}')
    names = {role: [column(name, job) for name in several] for role, several in asked.items()}
    cells = {role: first_filled(several, job) for role, several in names.items()}
    return Columns(names, cells, exit_role)


def _coded_events(
    columns: Columns, censored: np.ndarray, event_value: Any, censored_value: Any, job: Job
) -> np.ndarray:
    """The events from a column of codes. It may not show an event where the time itself says `censored`."""
    codes, exits = columns.cells["event"], columns.cells[columns.exit_role]
    events = read_events(codes, exits, event_value, censored_value, job)
    expected = "a time without + or *" if columns.exit_role == "time" else "the date of the event"
    job.require(exits, ~(censored & (events == 1)), f"{expected}, as {codes.name!r} shows an event,")
    return events


def _implied_events(columns: Columns, censored: np.ndarray, everyone: bool, job: Job) -> np.ndarray:
    """The events where no column of codes gives them. `censored` is what the times or dates themselves say."""
    cells, name = columns.cells, columns.exit_names[0]
    timed = columns.exit_role == "time"
    last = cells[columns.exit_role]
    ask = 'Say which column tells who had the event with event="...".'
    if everyone:
        job.require(last, ~censored, "the time of an event, as event=True,")
    elif "event" in cells:
        last = cells["event"]
        censored = censored | blank(last)
    elif not timed:
        raise SurvkitError(f"{ask} If any date in {name!r} is the date of the event, add event={name!r}.")
    elif len(job.table.columns) > len(cells) and not censored.any():
        raise SurvkitError(f"No time is marked + or * as censored. {ask} {job.columns()} If all had, add event=True.")
    job.notes.append(f"Each {'time without + or *' if timed else 'date'} in {last.name!r} is an event.")
    return (~censored).astype(float)


def _check_rows(columns: Columns, durations: dict[str, np.ndarray], events: np.ndarray, job: Job) -> None:
    """Look for rows whose cells can each be read, but do not make sense together."""
    times = durations["time"]
    first, *later = columns.exit_names
    if later:
        from_later = blank(job.table[first])[(events == 1) & ~np.isnan(times)]
        if from_later.any() and not from_later.all():
            job.doubts.append(
                f"Only some events have a time in {first!r}; the rest took theirs from a later column. "
                "Check those rows, and that the column for the event comes first in the list."
            )
    if "entry" in durations:
        job.require(columns.cells["entry"], ~(durations["entry"] >= times), "an entry before the exit")
    if columns.exit_role == "time":
        labels = job.table.iloc[:, 0]
        job.require(labels, ~subjects.subtotals(labels, times), "a subject, not a total,")


def _records(
    durations: dict[str, np.ndarray], events: np.ndarray, keep: np.ndarray, used: list[str], job: Job
) -> pd.DataFrame:
    """The rows to keep, with `time`, `event` and any `entry`, and then the columns of the file that were not `used`."""
    records = {"time": durations["time"], "event": events == 1}
    if "entry" in durations:
        records["entry"] = durations["entry"]
    if not keep.all():
        job.table = job.table[keep]
        records = {name: values[keep] for name, values in records.items()}
    others = [name for name in job.table.columns if name not in used]
    titles = dict(zip(others, unique([*records, *others])[len(records) :], strict=True))
    records |= {title: natural(job.table[name], job) for name, title in titles.items()}
    job.notes += [f"The file's own column {old!r} is kept as {new!r}." for old, new in titles.items() if old != new]
    return pd.DataFrame(records)
