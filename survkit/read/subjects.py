"""Whether each row is one subject, and which rows can be used. No advice here may bias the analysis if followed."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from survkit.errors import SurvkitError
from survkit.estimate.lazy import pd
from survkit.estimate.printed import is_number
from survkit.read.cells import ID, as_text, blank, fault, key, texts_of
from survkit.read.job import Job
from survkit.show.numbers import counted

TOTAL = re.compile(r"\b(sub-?)?totals?\b", re.IGNORECASE)
FREQUENCY = re.compile(r"freq(uency)?|counts?")


def check_frequencies(records: pd.DataFrame, job: Job) -> None:
    """A table of frequencies, as R's `table` makes, has a row for each kind of subject and not for each subject."""
    for name in records.columns:
        if FREQUENCY.fullmatch(key(name)) and records[name].dtype.kind == "i" and (records[name] != 1).any():
            job.doubts.append(
                f"Each row of {job.name} counts as one subject. If {name!r} says how many subjects a row stands for, "
                f"repeat the rows of the result:\nrecords = records.loc[records.index.repeat(records[{name!r}])]"
            )


def _is_subject_id(name: str) -> bool:
    """Whether a column's name says that it identifies subjects. A database may put its table's name first.

    >>> [_is_subject_id(name) for name in ("Patient.ID", "cases.case_id", "cases.id", "hospital.id")]
    [True, True, True, False]
    """
    table, _, field = name.rpartition(".")
    if table and key(field) in ("id", "submitterid"):  # only the table's name says whose id this is
        return bool(ID.fullmatch(key(table).removesuffix("s") + "id"))
    return bool(ID.fullmatch(key(name)) or ID.fullmatch(key(field)))


def check_ids(used: list[str], job: Job) -> None:
    """A repeated id is a doubt. It is an error if a subject's rows fill each other's gaps, and never disagree."""
    ids = [job.table[name] for name in job.table if _is_subject_id(str(name)) and name not in used]
    if not ids or any(pd.Index(cells).is_unique for cells in ids):
        return
    cells = ids[0][~blank(ids[0])]
    if not (again := cells.duplicated()).any():
        return
    problem = f"In {job.name}, {cells.name!r} repeats on {job.where(cells.index[again])}"
    values = pd.DataFrame({name: job.table[name].mask(blank(job.table[name])) for name in used}).groupby(cells)
    kinds, gaps = values.nunique(), values.count().lt(values.size(), axis=0)
    if (kinds <= 1).all(axis=None) and (gaps & (kinds == 1)).any(axis=None):
        empty = sorted({as_text(cell) for name in used for cell in job.table[name][blank(job.table[name])]})
        raise SurvkitError(
            f"{problem}: a subject spans several rows, and each row tells a part. Join them with this line, then read "
            f"'joined.csv':\nsk.read.read_table({job.source}, [{cells.name!r}]).replace({empty}, None)"
            f".groupby({cells.name!r}).first().to_csv('joined.csv')"
        )
    job.doubts.append(
        f"{problem}: {counted(len(cells), 'row')} have only {counted(cells.nunique(), 'id')}. "
        "Each row counts as one more subject, so keep one row for each."
    )


def subtotals(labels: pd.Series, times: np.ndarray) -> np.ndarray:
    """The rows called a total, or last and unlabelled, whose time is the sum or mean of those since the last total."""
    found = np.zeros(len(labels), dtype=bool)
    if labels.dtype == object and "total" in "\n".join(cells := labels.tolist()).lower():
        found[:] = [bool(TOTAL.search(cell)) for cell in cells]
    unlabelled = len(labels) > 3 and not as_text(labels.iloc[-1])
    found[-1] |= unlabelled
    for previous, at in pairwise([-1, *np.flatnonzero(found).tolist()]):
        above = times[previous + 1 : at]
        found[at] = len(above) > 1 and times[at] > 0 and np.isclose(above.sum(), times[at])
    if unlabelled and as_text(labels.iloc[-2]) and times[-1] % 1:
        found[-1] |= abs(times[:-1].mean() - times[-1]) <= 0.005
    return found


def usable(times: np.ndarray, events: np.ndarray, argument: str, names: list[str], drop: bool, job: Job) -> np.ndarray:
    """Which rows have no fault. Any fault is an error, unless the caller chose to drop those rows."""
    bad, lines = np.logical_or.reduce([mask for _, mask, _ in job.faults]), job.table.index
    if not bad.any():
        return ~bad
    details = "".join(f"\n  {fault(*found, job)}" for found in job.faults if found[1].any())
    words = np.isnan(times) & np.isnan(events)  # only a row with neither may be called a title or a note
    advice = "Correct the file." if bad.all() else 'Correct the file, or add missing="drop" to leave such rows out.'
    if bias := _bias(bad & ~words, events):
        advice = bias + _other_times(np.isnan(times), events, argument, names, job)
    footer = job.or_note(words)
    if drop and not bad.all():
        dropped = f"Dropped {counted(int(bad.sum()), 'row')}"
        job.notes.append(f"{dropped} of those: {job.where(lines[bad])}.")
        more = f"{advice if bias else ''}{'' if bad[-1] else footer}"
        job.doubts.append(f"{dropped} of {job.name}: {job.where(lines[bad])}.{details}\n{more}".strip())
        return ~bad
    if words[0] and job.names and not words.all():
        footer += f" If the top of the file is a title, add skip={lines[~words][0] - 1}."
    raise SurvkitError(f"Cannot use {job.where(lines[bad])} of {job.name}.{details}\n{advice}{footer}")


def _bias(lost: np.ndarray, events: np.ndarray) -> str:
    """A warning if two or more rows, over a tenth of one outcome, are lost at over twice the rate of the other."""
    died = events == 1
    censored = events == 0 if (events == 0).any() else ~died  # as where only the events are marked
    for heavy, light, looks in ((censored, died, "worse"), (died, censored, "better")):
        if (lost & heavy).sum() > 1 and light.any() and lost[heavy].mean() > max(0.1, 2 * lost[light].mean()):
            return (
                f"These rows hold {(lost & censored).sum():,} of the {censored.sum():,} censored and "
                f"{(lost & died).sum():,} of the {counted(died.sum(), 'event')}. Without them, survival looks {looks} "
                "than it is, so mend them rather than drop them."
            )
    return ""


def _other_times(gaps: np.ndarray, events: np.ndarray, argument: str, names: list[str], job: Job) -> str:
    """Advice to name a second column of times, if one is filled far more often where the first is not."""
    if gaps.all() or not gaps.any():
        return ""
    fit = {}
    for name in job.table.columns.drop([cells.name for cells, _, _ in job.faults], errors="ignore"):
        texts = texts_of(job.table[name])
        filled = np.array([is_number(text) == (argument == "time") and bool(re.search(r"\d", text)) for text in texts])
        fit[name] = filled[gaps].mean() - filled[~gaps].mean() if filled[gaps].mean() > 0.5 else 0
    if max(fit.values(), default=0) < 0.25:
        return ""
    other = max(fit, key=fit.__getitem__)
    both = [other, *names] if (events[gaps] == 1).mean() > 0.5 else [*names, other]  # the event's own time goes first
    return f" If {other!r} says when their follow-up ended, name both columns: {argument}={both}."
