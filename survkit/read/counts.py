"""A file with a row for each interval, as the counts of a life table."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from survkit.errors import SurvkitError, listed, unknown
from survkit.read import intervals
from survkit.read.cells import BLANK, column, faults, is_number, key, numbers, plain, to_float
from survkit.read.job import Job, counted
from survkit.read.pattern import TOTAL
from survkit.read.source import Source
from survkit.read.table import open_table

USUAL_NAMES = {
    "interval": ["interval", "time interval", "period"],
    "start": ["start", "from", "interval start", "start time"],
    "end": ["end", "to", "interval end", "end time"],
    "deaths": [
        "deaths",
        "death",
        "died",
        "dead",
        "dying",
        "events",
        "event",
        "failed",
        "failures",
        "terminal events",
        "d",
        "d_j",
        "dx",
    ],
    "censored": ["censored", "censorings", "cens", "censor", "c", "c_j", "cx"],
    "withdrawn": ["withdrawn", "withdrawals", "withdrawn alive", "withdrawing during interval", "w", "w_j", "wx"],
    "lost": ["lost", "losses", "lost to follow-up"],
    "at_risk": ["at_risk", "entering", "entered", "entering interval", "alive at start", "nsubs", "r_j", "n_j"],
    "mean_death_time": ["mean_death_time"],
    "mean_censored_time": ["mean_censored_time"],
}
PREFIXES = ("", "n ", "no ", "no of ", "number ", "number of ")
COUNTS = ("deaths", "censored", "withdrawn", "lost", "at_risk")


def read_counts(
    source: Source,
    *,
    interval: str | None = None,
    start: str | None = None,
    end: str | None = None,
    breaks: Sequence[float] | None = None,
    deaths: str | None = None,
    censored: str | Literal[False] | None = None,
    withdrawn: str | None = None,
    lost: str | None = None,
    at_risk: str | Literal[False] | None = None,
    missing: Literal["error", "zero"] = "error",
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
    r"""Read a file that has one row for each interval, ready for `life_table`.

    Returns `start`, `end`, `deaths` and `censored`, and whichever of `withdrawn`, `lost`, `at_risk`,
    `mean_death_time` and `mean_censored_time` the file has. A row of totals is checked, not counted.
    Columns with the usual English names are found without help. Otherwise name them:

    interval         a column of labels such as `[0,1)`, `0-1` or `5+`
    start, end       two columns of limits
    breaks           the limits themselves, in place of what the file says
    deaths           the column of events
    censored         the column of censorings, or False if nobody was censored
    withdrawn, lost  two columns that add up to the censorings
    at_risk          the number entering each interval, or False to ignore such a column
    missing          "zero" reads an empty cell or a dash as a count of 0

    The other arguments are those of `read_records`.

    >>> import io
    >>> read_counts(io.StringIO("Years,Died,Censored\n0-1,9,2\n1+,6,4\nTotal,15,6"), quiet=True)
       start  end  deaths  censored
    0    0.0  1.0       9         2
    1    1.0  inf       6         4
    """
    if missing not in ("error", "zero"):
        raise unknown("choice of missing=", missing, ["error", "zero"])
    given = {"interval": interval, "start": start, "end": end, "deaths": deaths, "censored": censored}
    given |= {"withdrawn": withdrawn, "lost": lost, "at_risk": at_risk}
    for role, name in given.items():
        if not (name is None or name is False or isinstance(name, str)):
            raise SurvkitError(f'{role}= is the name of a column, in quotation marks, such as {role}="{role}".')
    wanted = [[name] for name in given.values() if name] + ([] if deaths else [_spellings("deaths")])
    job = Job(wanted, names, sep, widths, decimal, thousands, encoding, sheet, skip, skip_footer, intervals=True)
    table = open_table(source, job)
    found = _find_columns(given, table, job)

    if breaks is not None:
        label = found.get("interval") or found.get("start") or table.columns[0]
        if label not in [found.get(role) for role in COUNTS]:
            intervals.check_order(table[label], job)
        low, high = intervals.from_breaks(breaks, len(table))
    elif "start" in found and "end" in found and not interval:
        low, high = intervals.from_columns(table[found["start"]], table[found["end"]], table, job)
    elif "interval" in found:
        low, high = intervals.from_labels(table[found["interval"]], table, job)
    else:
        raise SurvkitError(
            f"No column of {job.name} gives both limits of each interval. Name a column of labels such as 0-1 with "
            f"interval=, or two columns with start= and end=, or list the limits with breaks=[0, 1, ...]. "
            f"The columns are {listed(map(repr, table.columns), 40)}. For a row per subject, use read_records."
        )
    intervals.check_joined(low, high, table.index, job)

    counts = {role: _whole(table[found[role]], role, missing, table, job) for role in COUNTS if role in found}
    _check_totals(counts, found, table, job)
    _check_deaths(counts["deaths"], found["deaths"], table, job)
    result = {"start": low, "end": np.append(low[1:], high[-1]), "deaths": counts["deaths"]}
    result["censored"] = _censored(counts, found, censored is False, table, job)
    kept = ["withdrawn", "lost"] if "withdrawn" in counts and "lost" in counts else []
    result |= {role: counts[role] for role in (*kept, "at_risk") if role in counts}
    for role in ("mean_death_time", "mean_censored_time"):
        if role in found:
            cells = table[found[role]]
            result[role] = numbers(cells, table, job)
            if (bad := np.isnan(result[role]) & ~_blank(cells)).any():
                raise SurvkitError(f"{faults(cells, bad, 'a number', job)} Correct the file.")

    job.notes.append(f"Columns: {', '.join(f'{role} = {name!r}' for role, name in found.items())}.")
    if unused := [name for name in table.columns if name not in found.values()]:
        job.notes.append(f"Not used: {listed(map(repr, unused))}.")
    summary = (
        f"{counted(len(table), 'interval')} from {low[0]:g} to {high[-1]:g}, "
        f"{counted(int(result['deaths'].sum()), 'death')}, {result['censored'].sum():,} censored"
    )
    return job.finish(pd.DataFrame(result), summary, quiet)


def _spellings(role: str) -> list[str]:
    return [prefix + name for prefix in (PREFIXES if role in COUNTS else [""]) for name in USUAL_NAMES[role]]


def _find_columns(given: dict[str, str | Literal[False] | None], table: pd.DataFrame, job: Job) -> dict[str, str]:
    """The file's column for each role: the one the caller named, or else the only one with a usual name."""
    found = {role: column(name, table, job) for role, name in given.items() if name}
    if len(set(found.values())) < len(found):
        raise SurvkitError("One column is named in two arguments. Give each its own.")
    settled = {role for role, name in given.items() if name is not None}
    if "censored" in settled:
        settled |= {"withdrawn", "lost"}
    for role in USUAL_NAMES:
        keys = set(map(key, _spellings(role)))
        pairs = zip(table.columns, table.attrs["header"], strict=True)
        matches = [name for name, heading in pairs if key(heading) in keys or key(_bare(heading)) in keys]
        if role not in settled and (matches := [name for name in matches if name not in found.values()]):
            if len(matches) > 1:
                column(matches[0], table, job)  # two of the very same name cannot be chosen between
                raise SurvkitError(
                    f"In {job.name}, {listed(map(repr, matches))} could each be the {role} column. "
                    f"Choose one, as in {role}={matches[0]!r}."
                )
            found[role] = matches[0]
    if "deaths" not in found:
        raise SurvkitError(f"Say which column of {job.name} counts the events with deaths=.")
    if "interval" not in found and not found.keys() >= {"start", "end"}:
        labelled = [
            name
            for name in table.columns
            if 2 * sum(map(bool, map(intervals.limits, intervals.texts_of(table[name])))) >= len(table)
        ]
        if len(labelled) == 1:
            found = {"interval": labelled[0], **found}
    return found


def _bare(heading: str) -> str:
    """A heading without its unit or symbol, as in "Start (years)"."""
    return re.sub(r"\s*[(\[][^%]*[)\]]$", "", plain(heading))


def _blank(cells: pd.Series) -> np.ndarray:
    return np.array([text.casefold() in BLANK for text in intervals.texts_of(cells)])


def _whole(cells: pd.Series, role: str, missing: str, table: pd.DataFrame, job: Job) -> np.ndarray:
    values, blank = numbers(cells, table, job), _blank(cells)
    if missing == "zero" and role != "at_risk" and blank.any():
        values[blank] = 0
        job.notes.append(f"Read as 0: {cells.name!r} on {job.where(cells.index[blank])}.")
    if (bad := ~((values >= 0) & (values < 1e15) & (values == np.round(values)))).any():
        advice = ', or add missing="zero" if that means none' if (bad & blank).any() else ""
        advice = ", or add at_risk=False to ignore this column" if role == "at_risk" else advice
        raise SurvkitError(f"{faults(cells, bad, 'a whole number, 0 or more,', job)} Correct the file{advice}.")
    return values.astype(np.int64)


def _censored(
    counts: dict[str, np.ndarray], found: dict[str, str], nobody: bool, table: pd.DataFrame, job: Job
) -> np.ndarray:
    parts = [role for role in ("withdrawn", "lost") if role in counts]
    total = sum((counts[role] for role in parts), np.zeros(len(table), dtype=np.int64))
    unused = [name for name in table.columns if name not in found.values()]
    if "censored" not in counts:
        if not parts and not nobody:
            raise SurvkitError(
                f"Say which column of {job.name} counts the censored with censored=, or name two with withdrawn= and "
                f"lost=. The columns are {listed(map(repr, table.columns), 40)}. If nobody was, add censored=False."
            )
        whole = [name for name in unused if all(text.isdigit() for text in intervals.texts_of(table[name]))]
        if len(parts) == 1 and whole and "at_risk" not in counts:
            other = "lost" if parts == ["withdrawn"] else "withdrawn"
            job.doubts.append(
                f"Only {found[parts[0]]!r} was counted as censored. If {whole[0]!r} also counts people who left, "
                f"add {other}={whole[0]!r}. If not, add censored={found[parts[0]]!r}."
            )
        return total
    if parts and (bad := total != counts["censored"]).any():
        apart = f", or withdrawn={found['censored']!r} to add it to the lost" if parts == ["lost"] else ""
        apart = f", or lost={found['censored']!r} to add it to the withdrawn" if parts == ["withdrawn"] else apart
        raise SurvkitError(
            f"Column {found['censored']!r} differs from {' + '.join(repr(found[role]) for role in parts)} on "
            f"{job.where(table.index[bad])}. Correct the file, or add censored={found['censored']!r} to use that "
            f"column alone{apart}."
        )
    return counts["censored"]


def _check_deaths(deaths: np.ndarray, name: str, table: pd.DataFrame, job: Job) -> None:
    """Headings that have slipped can put "Deaths" over the number at risk, which falls by the next two columns."""
    place = list(table.columns).index(name)
    after = [pd.to_numeric(table[other], errors="coerce").to_numpy() for other in table.columns[place + 1 : place + 3]]
    if (
        len(deaths) > 3
        and len(after) == 2
        and deaths[-1] < deaths[0]
        and (-np.diff(deaths) == np.add(*after)[:-1]).all()
    ):
        job.doubts.append(
            f"Column {name!r} was read as the deaths, but it falls like a number at risk. If the headings do not "
            "stand over their columns, name each column with names=[...]."
        )


def _check_totals(counts: dict[str, np.ndarray], found: dict[str, str], table: pd.DataFrame, job: Job) -> None:
    for line, cells in job.totals:
        if not re.match(rf"{TOTAL.pattern}|sum", next(filter(None, cells)), re.IGNORECASE):
            continue
        roles = [role for role in counts if role != "at_risk"]
        for role in roles:
            total, at = int(counts[role].sum()), table.attrs["places"][found[role]]
            # Where only spaces part the cells, a short row does not show which column each total is under.
            stated = cells[at : at + 1] if len(cells) > max(table.attrs["places"].values()) else cells
            values = [to_float(plain(text), mark) for text in stated for mark in ".,"]
            expected = len(stated) == 1 or len(stated) > len(roles) or role == "deaths"
            if expected and total not in values and not np.isnan(values).all():
                raise SurvkitError(
                    f"Column {found[role]!r} adds up to {total:,}, but the total on {job.line} {line} of {job.name} "
                    f"says {' '.join(stated)}. Look for a mistyped count, or ignore the total with skip_footer=."
                )
        job.notes += [f"The totals on {job.line} {line} agree."] * any(map(is_number, cells))
