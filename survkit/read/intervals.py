"""The intervals of a file of counts, from labels such as `[0,1)`, `0-1` and `5+`, or from two columns."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from survkit.errors import SurvkitError, listed
from survkit.read.cells import BLANK, distinct, faults, numbers, to_float
from survkit.read.job import Job

NUMBER = r"(\d(?:[\d.,' ]*\d)?|\.\d+)"
OPEN = r"\+?(?:inf|infinity|∞)"
UNIT = r"(?: ?(?:hour|day|week|month|year|yr)s?)?"
SORT = "Sort the rows from the earliest interval on, and keep to one group in each file."
LABELS = [
    re.compile(pattern)
    for pattern in (
        rf"[\[(] ?([\d.]+) ?, ?([\d.]+|[\d.]+e\+\d+|{OPEN}) ?[)\]\[]{UNIT}",
        r"[\[(] ?([\d.e+]+),([\d.e+]+|inf)[)\]]",  # R's cut() writes 1e+03
        rf"[\[(] ?{NUMBER} ?(?:;|, ) ?({NUMBER[1:-1]}|{OPEN}) ?[)\]\[]{UNIT}",
        rf"[\[(]?{NUMBER} ?(?:-+|[‐‑‒–—~]|to|\.\.) ?(?:<|under)? ?({NUMBER[1:-1]}|{OPEN}|)[)\]]?{UNIT}",
        rf"{NUMBER}{UNIT} ?(?:\+|(?:and|or|&) (?:over|more|above|later|longer)){UNIT}()",
        rf"(?:>=?|≥|over|more than) ?{NUMBER}{UNIT}()",
        rf"()(?:<|under|less than) ?{NUMBER}{UNIT}",
    )
]


def limits(label: str) -> tuple[str, str] | None:
    """The two ends of a label, as text. The end is empty if the label gives none.

    >>> limits("[0,1)"), limits("0,5 - 1"), limits("10 and over"), limits("<1"), limits("3")
    (('0', '1'), ('0,5', '1'), ('10', ''), ('0', '1'), None)
    """
    match = next(filter(None, (pattern.fullmatch(label.casefold()) for pattern in LABELS)), None)
    return (match[1] or "0", match[2]) if match else None


def texts_of(cells: pd.Series) -> list[str]:
    """Every cell of a column as plain text."""
    codes, texts = distinct(cells)
    return [texts[i] for i in codes]


def _units(labels: Sequence[str]) -> list[str]:
    return list(
        dict.fromkeys(re.findall("hour|day|week|month|year", " ".join(labels).casefold().replace("yr", "year")))
    )


def from_labels(cells: pd.Series, table: pd.DataFrame, job: Job) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends that a column of labels gives. An interval such as `3-` ends where the next begins."""
    labels = texts_of(cells)
    if len(units := _units(labels)) > 1:
        raise SurvkitError(
            f"The intervals in column {cells.name!r} are in {listed(f'{unit}s' for unit in units)}. Write them all in "
            "one unit, or give the limits in one unit with breaks=[0, 1, ...]."
        )
    pairs = [limits(label) or ("", "") for label in labels]
    both = pd.Series([text for pair in pairs for text in pair], cells.index.repeat(2), object, cells.name)
    start, end = numbers(both, table, job).reshape(-1, 2).T
    endless = np.array([bool(re.fullmatch(f"{OPEN}|", high)) for _, high in pairs])
    if (bad := np.isnan(start) | (np.isnan(end) & ~endless)).any():
        dated = any(re.match(r"\d{4}-\d\d-\d\d|\d+[-.][A-Za-z]{3}", label) for label in labels)
        raise SurvkitError(
            f"{faults(cells, bad, 'an interval such as [0,1), 0-1 or 5+', job)} "
            + "A spreadsheet may have turned 1-2 into a date. " * dated
            + "Correct the file, give the limits with breaks=[0, 1, ...], or leave out a note with skip_footer=."
        )
    if any(label.endswith("]") for label in labels[:-1]):
        job.doubts.append(
            f"The intervals of {job.name} include their upper limit, but survkit's are [start, end). The counts are "
            "unchanged, so a time exactly on a limit stays in the earlier interval."
        )
    runs_on = np.array([label.endswith(("-", "–", "—", "~")) for label in labels])
    return start, np.where(endless, np.where(runs_on, [*start[1:], np.inf], np.inf), end)


def from_columns(low: pd.Series, high: pd.Series, table: pd.DataFrame, job: Job) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends that two columns give. The last end may be `inf` or empty."""
    start, end = numbers(low, table, job), numbers(high, table, job)
    last = texts_of(high)[-1].casefold()
    if last in BLANK or re.fullmatch(rf"{OPEN}|\+", last):
        end[-1] = np.inf
    for cells, values in ((low, start), (high, end)):
        if (bad := ~(values >= 0)).any():
            raise SurvkitError(
                f"{faults(cells, bad, 'a number, 0 or more,', job)} "
                "Correct the file, or leave out a note with skip_footer=."
            )
    return start, end


def check_order(cells: pd.Series, job: Job) -> None:
    """Refuse rows whose own labels show that they are no run of intervals, whatever limits they are given."""
    labels = texts_of(cells)
    if len(labels) > 2 and not labels[-1] and all(labels[:-1]):
        raise SurvkitError(
            f"The last row of {job.name}, {job.line} {cells.index[-1]}, has nothing in column {cells.name!r}. "
            f"If it holds totals, add skip_footer={job.skip_footer + 1}. If it is an interval, give it a label."
        )
    if len(_units(labels)) > 1:
        return
    starts = np.array([to_float((limits(label) or [label])[0], job.decimal or ".") for label in labels])
    if (back := np.append(False, starts[1:] <= starts[:-1])).any():
        raise SurvkitError(
            f"In column {cells.name!r}, {labels[back.argmax()]!r} on {job.line} {cells.index[back][0]} does not come "
            f"after the row above. {SORT}"
        )


def from_breaks(breaks: Sequence[float], rows: int) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends that the caller gives."""
    try:
        edges = np.array(breaks, dtype=float)
    except (TypeError, ValueError):
        edges = np.array([])
    if edges.shape != (rows + 1,) or not (edges[0] >= 0 and (edges[1:] > edges[:-1]).all()):
        raise SurvkitError(f"The file has {rows} intervals, so breaks= needs {rows + 1} rising numbers, 0 or more.")
    return edges[:-1], edges[1:]


def check_joined(start: np.ndarray, end: np.ndarray, lines: pd.Index, job: Job) -> None:
    """Refuse intervals that run backwards, overlap or leave a gap."""
    if (back := start[1:] < start[:-1]).any():
        raise SurvkitError(
            f"The interval on {job.line} {lines[1:][back][0]} of {job.name} does not come after the one above. {SORT}"
        )
    for i, line in enumerate(lines):
        if not start[i] < end[i]:
            raise SurvkitError(
                f"The interval on {job.line} {line} of {job.name} runs from {start[i]:g} to {end[i]:g}. "
                "It must end after it starts: correct the file, or give the limits with breaks=[...]."
            )
        if i and not np.isclose(start[i], end[i - 1], rtol=1e-9, atol=0):
            raise SurvkitError(
                f"The interval on {job.line} {line} of {job.name} starts at {start[i]:g}, but the one before ends at "
                f"{end[i - 1]:g}. Each must start where the last ended, as in 0-5, 5-10. "
                "Correct the file, or give the limits with breaks=[...]."
            )
