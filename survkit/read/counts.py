"""A file with a row for each interval, as the counts of a life table."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np

from survkit.errors import SurvkitError, listed
from survkit.estimate.inputs import choice
from survkit.estimate.lazy import pd
from survkit.estimate.printed import is_number, plain, to_float
from survkit.read import count_columns, intervals, national, one_table
from survkit.read.cells import blank, key, names_in, numbers, refuse, texts_of
from survkit.read.count_columns import CENSORING, CHANCES, COUNTS, SURVIVORS, Given, spellings
from survkit.read.events import as_list
from survkit.read.job import Job
from survkit.read.pattern import TOTAL
from survkit.read.source import Source
from survkit.read.table import open_table
from survkit.show.numbers import counted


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
    survivors: str | Literal[False] | None = None,
    q: str | None = None,
    population: str | Literal[False] | None = None,
    where: Mapping[str, Any] | None = None,
    part: int | None = None,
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
    A published life table gives `start`, `end` and `survivors`. Deaths beside populations give `start`, `end`,
    `deaths` and `population`, for `period_life_table`.
    Columns with the usual English names are found without help. Otherwise name them:

    interval         a column of labels such as `[0,1)`, `0-1`, `1-4` or `5+`
    start, end       columns of limits. Starts alone leave the last interval open; ends alone begin at 0
    breaks           the limits themselves, in place of what the file says
    deaths           the column of events
    censored         the column of censorings, or False if nobody was censored
    withdrawn, lost  two columns that add up to the censorings
    at_risk          the number entering each interval, or False to ignore it. With no deaths, its falls give them
    survivors        the column lx of a published life table, or False to ignore it
    q                the column qx, for a published table that has no lx
    population       the mid-year population at each age, or False to ignore it
    where            the rows to keep if tables are stacked, as in {"Year": 2020}
    part             the table to keep if several stand side by side: 1 for the leftmost
    missing          "zero" reads an empty cell or a dash as a count of 0

    The other arguments are those of `read_records`.

    >>> import io
    >>> read_counts(io.StringIO("Years,Died,Censored\n0-1,9,2\n1+,6,4\nTotal,15,6"), quiet=True)
       start  end  deaths  censored
    0    0.0  1.0       9         2
    1    1.0  inf       6         4
    """
    passed = dict(locals())
    defaults = read_counts.__kwdefaults__ or {}
    arguments = {name: passed[name] for name in defaults if passed[name] is not defaults[name]}  # to quote in advice
    choice(missing, "choice of missing=", ["error", "zero"])
    if where is not None and not (isinstance(where, Mapping) and all(isinstance(name, str) for name in where)):
        raise SurvkitError('where= gives a column and the value to keep, as in where={"Year": 2020}.')
    given: Given = {role: passed[role] for role in ("interval", "start", "end", *COUNTS, *national.KINDS)}
    wanted = [names_in(name, role) for role, name in given.items() if name is not None and name is not False]
    job = Job(
        wanted,
        names=names,
        sep=sep,
        widths=widths,
        decimal=decimal,
        thousands=thousands,
        encoding=encoding,
        sheet=sheet,
        skip=skip,
        skip_footer=skip_footer,
        intervals=True,
    )
    if not (deaths or at_risk or survivors or q):
        job.wanted, job.otherwise = [*wanted, spellings("deaths") + SURVIVORS + CHANCES], count_columns.WITHOUT_DEATHS
    open_table(source, job)
    one_table.keep_part(part, [name for names in job.wanted for name in names], arguments, job)
    if where:
        one_table.keep_rows(where, job)
    found = count_columns.find(given, job)
    labels = count_columns.row_labels(found, job)
    if labels is not None and (breaks is None or len(as_list(breaks)) != len(job.table) + 1):
        one_table.refuse_stacked(labels, found.values(), arguments, job)
    _settle_kind(found, given, job)
    limits = intervals.of_rows(labels, found, given, breaks, job)
    if "population" in found:
        frame, summary = national.populations(found, limits, job)
    elif "survivors" in found or "q" in found:
        frame, summary = national.survivors(found, limits, job)
    else:
        frame, summary = _cohort(found, limits, missing, censored is False, job)
    job.notes.append(f"Columns: {', '.join(f'{role} = {name!r}' for role, name in found.items())}.")
    if unused := [name for name in job.table.columns if name not in found.values()]:
        job.notes.append(f"Not used: {listed(map(repr, unused))}.")
    return job.finish(frame, summary, quiet)


def _settle_kind(found: dict[str, str], given: Given, job: Job) -> None:
    """With censored=False, whole numbers alive are counts of people, and numbers with decimals are survivors."""
    kinds = [role for role in national.KINDS if role in found]
    if kinds and (others := [role for role in (*kinds[1:], *sorted(CENSORING), "at_risk") if role in found]):
        raise SurvkitError(
            f"{kinds[0]}= cannot go with the column {found[others[0]]!r}, which was read as {others[0]}=. Name only "
            "one of them. For people who were followed over time, the number alive is at_risk=."
        )
    if "population" in found and "deaths" not in found:
        raise SurvkitError(f"Name the deaths in each population with deaths=. {job.columns()}")
    if given["censored"] is not False or given["survivors"]:
        return
    if "at_risk" in found and national.has_decimals(found, job):
        found["survivors"] = found.pop("at_risk")
    elif "survivors" in found and not national.has_decimals(found, job):
        found["at_risk"] = found.pop("survivors")


def _cohort(
    found: dict[str, str], limits: intervals.Limits, missing: str, nobody_censored: bool, job: Job
) -> tuple[pd.DataFrame, str]:
    """The deaths and censorings of people who were followed over time, and a line that describes them."""
    table, (low, high) = job.table, limits
    counts = {role: _whole(role, found, missing, job) for role in COUNTS if role in found}
    _check_totals(counts, found, job)
    counts["censored"] = _censored(counts, found, nobody_censored, job)
    rows = np.arange(len(table))
    if "deaths" in counts:
        _check_deaths(counts["deaths"], found["deaths"], job)
        if nobody_censored and "at_risk" in counts:
            counts["deaths"] = national.without_rounding(counts["deaths"], counts["at_risk"], job)
    else:
        counts["deaths"] = np.append(-np.diff(counts["at_risk"]) - counts["censored"][:-1], 0)
        expected = "a number no more than the one above, less its censored,"
        refuse(table[found["at_risk"]], np.roll(counts["deaths"], 1) < 0, expected, "", job)
        rows = rows[:-1]
        job.notes.append(f"Deaths are the falls in {found['at_risk']!r}, less any censored, up to its last row.")
    if high[0] == 0 and not counts["deaths"][0] + counts["censored"][0]:
        rows = rows[1:]  # a row for time 0, which only marks the start
    if not len(rows):
        raise SurvkitError(f"{job.name} has one row, which makes no interval. Check that it is the right file.")
    intervals.check_joined(low[rows], high[rows], table.index[rows], job)

    result = {"start": low, "end": np.append(low[1:], high[-1]), "deaths": counts["deaths"]}
    kept = ["withdrawn", "lost"] if "withdrawn" in counts and "lost" in counts else []
    result |= {role: counts[role] for role in ("censored", *kept, "at_risk") if role in counts}
    for role in [role for role in found if role.startswith("mean_")]:
        result[role] = numbers(cells := table[found[role]], job)
        refuse(cells, np.isnan(result[role]) & ~blank(cells), "a number", "", job)
    frame = pd.DataFrame(result).iloc[rows].reset_index(drop=True)
    span = f"{counted(len(rows), 'interval')} from {low[rows[0]]:g} to {high[rows[-1]]:g}"
    died, left = int(frame["deaths"].sum()), frame["censored"].sum()
    return frame, f"{span}, {counted(died, 'death')}, {left:,} censored"


def _whole(role: str, found: dict[str, str], missing: str, job: Job) -> np.ndarray:
    cells = job.table[found[role]]
    values, empty, advice = numbers(cells, job), blank(cells), ""
    if role == "at_risk":
        advice = ", or add at_risk=False to ignore this column" if "deaths" in found else ""
    elif empty.any() and missing == "zero":
        values[empty] = 0
        job.notes.append(f"Read as 0: {cells.name!r} on {job.where(cells.index[empty])}.")
    elif empty.any():
        advice = ', or add missing="zero" if that means none'
    bad = ~((values >= 0) & (values < 1e15) & (values == np.round(values)))
    refuse(cells, bad, "a whole number, 0 or more,", advice, job)
    if re.match(r"cum|running", key(found[role])) and values[:-1].any() and (np.diff(values) >= 0).all():
        raise SurvkitError(
            f"Column {cells.name!r} holds running totals, but each row must count its own interval alone. "
            "Add a column that takes from each total the one above, and name that."
        )
    return values.astype(np.int64)


def _censored(counts: dict[str, np.ndarray], found: dict[str, str], nobody: bool, job: Job) -> np.ndarray:
    table, parts = job.table, [role for role in ("withdrawn", "lost") if role in counts]
    total = sum((counts[role] for role in parts), np.zeros(len(table), dtype=np.int64))
    other = "lost" if parts == ["withdrawn"] else "withdrawn"
    if "censored" not in counts:
        if not parts and not nobody:
            raise SurvkitError(
                "Say which column counts the censored with censored=, or name two with withdrawn= and lost=. "
                f"{job.columns()} If these are a year's deaths beside the population at each age, name that with "
                'population="..." instead. If one cohort was followed and nobody was censored, add censored=False.'
            )
        whole = [
            name
            for name in table.columns
            if name not in found.values() and all(map(str.isdigit, texts_of(table[name])))
        ]
        if nobody and "at_risk" not in counts:
            _check_no_population(whole, counts["deaths"], job)
        if len(parts) == 1 and whole and "at_risk" not in counts:
            job.doubts.append(
                f"Only {found[parts[0]]!r} was counted as censored. If {whole[0]!r} also counts people who left, "
                f"add {other}={whole[0]!r}. If not, add censored={found[parts[0]]!r}."
            )
        return total
    if parts and (bad := total != counts["censored"]).any():
        apart = f", or {other}={found['censored']!r} to add it to the {parts[0]}" if len(parts) == 1 else ""
        raise SurvkitError(
            f"Column {found['censored']!r} differs from {' + '.join(repr(found[role]) for role in parts)} on "
            f"{job.where(table.index[bad])}. Correct the file, or add censored={found['censored']!r} to use that "
            f"column alone{apart}."
        )
    return counts["censored"]


def _check_no_population(unused: list[str], deaths: np.ndarray, job: Job) -> None:
    """Beside ages, an unused column that exceeds the deaths, and does not fall by them, may be a population."""
    for name in unused if any(map(count_columns.is_age, job.table.columns)) else []:
        people = numbers(job.table[name], job)
        is_other = count_columns.is_headed_as_time(name) or (np.diff(people) >= 0).all()
        if not is_other and (people > deaths).all() and (-np.diff(people) != deaths[:-1]).any():
            job.doubts.append(
                f"The deaths were read as those of one cohort. If {name!r} is the population at each age, that is "
                f"wrong: add population={name!r}, and use sk.period_life_table."
            )


def _check_deaths(deaths: np.ndarray, name: str, job: Job) -> None:
    """Headings that have slipped can put "Deaths" over the number at risk, which falls by the next two columns."""
    after = job.table.loc[:, name:].iloc[:-1, 1:3].apply(pd.to_numeric, errors="coerce").to_numpy()
    if len(deaths) > 3 and after.shape[1] == 2 and after.any() and (-np.diff(deaths) == after.sum(axis=1)).all():
        job.doubts.append(
            f"Column {name!r} was read as the deaths, but it falls like a number at risk. If the headings do not "
            "stand over their columns, name each column with names=[...]."
        )


def _check_totals(counts: dict[str, np.ndarray], found: dict[str, str], job: Job) -> None:
    roles = [role for role in counts if role != "at_risk"]
    for line, cells in job.totals:
        if not re.match(rf"{TOTAL.pattern}|sum", next(filter(None, cells)), re.IGNORECASE):
            continue
        under = dict(zip(job.headings, cells, strict=False))
        for role in roles:
            total = int(counts[role].sum())
            # Where only spaces part the cells, a short row does not show which column each total is under.
            stated = [under[found[role]]] if job.table.columns[-1] in under else cells
            values = [to_float(plain(text), mark) for text in stated for mark in ".,"]
            expected = len(stated) == 1 or len(stated) > len(roles) or role == "deaths"
            if expected and total not in values and not np.isnan(values).all():
                raise SurvkitError(
                    f"Column {found[role]!r} adds up to {total:,}, but the total on {job.line} {line} of {job.name} "
                    f"says {' '.join(stated)}. Look for a mistyped count, or ignore it with skip_footer={job.foot}."
                )
        if any(map(is_number, cells)):
            job.notes.append(f"The totals on {job.line} {line} agree.")
