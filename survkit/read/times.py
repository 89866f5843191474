"""Each subject's time, from a column of numbers or from two columns of dates."""

from __future__ import annotations

import re
from datetime import date

import numpy as np

from survkit.errors import SurvkitError
from survkit.estimate.lazy import pd
from survkit.estimate.printed import is_marked, without_mark
from survkit.read.cells import MISSING, blank, each, fault, numbers, texts_of
from survkit.read.dates import DAYS_IN, closing_date, read_dates, seconds
from survkit.read.job import Job, quote
from survkit.show.numbers import counted

LONGEST_LIFE = 110  # years
MARK_IS_EVENT = re.compile(r"[*+] ?[=:]? ?(died|dead|death|event|relapse)", re.IGNORECASE)
Times = tuple[dict[str, np.ndarray], np.ndarray]  # the times and entries, and which times say that they are censored


def first_filled(names: list[str], job: Job) -> pd.Series:
    """One column, or several as one: each row takes the first that it fills."""
    first, *rest = (job.table[name] for name in names)
    for cells in rest:
        name = f"{first.name} or {cells.name}"
        job.labels[name] = job.labels.get(str(first.name), {}) | job.labels.get(str(cells.name), {})
        first = pd.Series(np.where(blank(first), texts_of(cells), texts_of(first)), first.index, object, name)
    return first


def from_times(cells: dict[str, pd.Series], job: Job) -> Times:
    """The times, and which of them are marked as censored."""
    bare = cells["time"]
    marked = each(bare, is_marked) if bare.dtype == object else np.zeros(len(bare), bool)
    if marked.any():
        if note := next(filter(MARK_IS_EVENT.search, job.prose), None):
            job.doubts.append(
                f"Times marked + or * were read as censored, but {job.name} says {quote([note])}. If the mark "
                "means the event, replace the marks with a column that says who had it."
            )
        bare = pd.Series([without_mark(text) for text in texts_of(bare)], bare.index, object, bare.name)
    result = {"time": _durations(bare, job)}
    if np.isnan(result["time"]).all() and not np.isnan(seconds(str(bare.iloc[0]), True)):
        raise SurvkitError(f"Column {bare.name!r} holds dates. Name two columns of dates with start= and end=.")
    if "entry" in cells:
        result["entry"] = _durations(cells["entry"], job)
    for role, values in result.items():
        job.require(cells[role], values >= 0, "a number, 0 or more,")
    return result, marked


def _durations(cells: pd.Series, job: Job) -> np.ndarray:
    """The numbers, less those that stand for none, as where Stata or SPSS labels 999 "unknown"."""
    values, labels = numbers(cells, job), job.labels.get(str(cells.name), {})
    values[np.isin(values, [code for code, label in labels.items() if label.casefold() in MISSING])] = np.nan
    return values


def from_dates(cells: dict[str, pd.Series], study_end: str | date | None, unit: str, job: Job) -> Times:
    """The times between the dates, and which subjects have no end date."""
    roles = [role for role in ("start", "end", "entry") if role in cells]
    dates = dict(zip(roles, read_dates([cells[role] for role in roles], job), strict=True))
    start, end, length = dates["start"], dates["end"], 86400 * DAYS_IN[unit]
    if np.isnan(start).all():
        raise SurvkitError(
            f"{fault(cells['start'], np.isnan(start), 'a date', job)} If these are a spreadsheet's day numbers, "
            'format them as dates and save again. For another spelling add, say, date_format="%d%m%Y".'
        )
    followed, expected = blank(cells["end"]), "a date"
    not_before = f"a date no earlier than {cells['start'].name!r}"
    job.require(cells["start"], ~np.isnan(start), "a date")
    job.require(cells["end"], ~(end < start), not_before)
    if study_end is not None:
        closing = closing_date(study_end, job.dayfirst)
        job.require(cells["end"], ~(end >= closing + 86400), f"a date no later than study_end={str(study_end)!r}")
        job.require(cells["start"], ~(followed & (start > closing)), "a date no later than study_end")
        end = np.where(followed, closing, end)
        job.notes.append(f"{counted(int(followed.sum()), 'row')} with no end date: censored on {study_end}.")
    elif followed.any():
        expected = 'a date (or, for those still followed, add study_end="YYYY-MM-DD")'
    job.require(cells["end"], ~np.isnan(end), expected)
    result = {"time": (end - start) / length}
    if (long := end - start > LONGEST_LIFE * 86400 * DAYS_IN["years"]).any():
        job.doubts.append(
            f"The dates on {job.where(job.table.index[long])} are over {LONGEST_LIFE} years apart. Check them: "
            "9999-12-31 and dates near 1900 often stand for no date."
        )
    if "entry" in cells:
        as_dates = not np.isnan(dates["entry"]).all()
        result["entry"] = (dates["entry"] - start) / length if as_dates else _durations(cells["entry"], job)
        expected = not_before if as_dates else "a number, 0 or more,"
        job.require(cells["entry"], (result["entry"] >= 0) | np.isnan(start), expected)
    job.notes.append(f"Times are in {unit}, from {cells['start'].name!r} to {cells['end'].name!r}.")
    return result, followed
