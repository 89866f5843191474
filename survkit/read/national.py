"""What national offices publish: a finished life table, or deaths beside populations. Neither counts a real cohort."""

from __future__ import annotations

import numpy as np

from survkit.errors import SurvkitError
from survkit.estimate.lazy import pd
from survkit.estimate.printed import to_float
from survkit.read import intervals
from survkit.read.cells import blank, key, numbers, refuse, texts_of
from survkit.read.job import Job
from survkit.show.numbers import counted

KINDS = ("survivors", "q", "population")  # the columns that mark a file as one of these
BORN = 100_000  # the usual radix, for a table that gives only chances of dying
ROUNDING = 1 + 1e-9  # lx and dx are rounded separately, so dx may differ by one from the fall in lx


def amounts(name: str, job: Job) -> np.ndarray:
    """A column of numbers, 0 or more, which may have decimals."""
    values = numbers(job.table[name], job)
    refuse(job.table[name], ~(values >= 0), "a number, 0 or more,", "", job)
    return values


def has_decimals(found: dict[str, str], job: Job) -> bool:
    """Whether the number alive, or the deaths beside it, is not whole."""
    names = [found[role] for role in ("at_risk", "survivors", "deaths") if role in found]
    return any((numbers(job.table[name], job) % 1 > 0).any() for name in names)


def without_rounding(deaths: np.ndarray, alive: np.ndarray, job: Job) -> np.ndarray:
    """The falls in the number alive, if it starts from 1,000 or the like and the deaths differ only by rounding."""
    falls = np.append(-np.diff(alive), min(deaths[-1], alive[-1]))
    is_radix = alive[0] >= 1000 and str(alive[0]).rstrip("0") == "1"
    if not is_radix or (falls < 0).any() or not 0 < np.abs(falls - deaths).max() <= ROUNDING:
        return deaths
    job.notes.append("The columns were rounded, and differ by 1 in places. Deaths are the falls in the number alive.")
    return falls


def survivors(found: dict[str, str], limits: intervals.Limits, job: Job) -> tuple[pd.DataFrame, str]:
    """A published life table as `start`, `end` and `survivors`, and a line that describes it."""
    alive, outlive = _from_lx(found, job) if "survivors" in found else _from_qx(found["q"], job)
    start, end = limits
    intervals.check_joined(start, end, job.table.index, job)
    if outlive > ROUNDING * min(1, alive[0] / 1000) and np.isfinite(end[-1]):  # the table stops before all have died
        start, end, alive = np.append(start, end[-1]), np.append(end, np.inf), np.append(alive, outlive)
    frame = pd.DataFrame({"start": start, "end": end, "survivors": alive})[alive > 0]
    if alive[-1] == 0:
        job.notes.append(f"Nobody is left at {frame['end'].iloc[-1]:g}, so the table ends there.")
    elif np.isinf(end[-1]):
        job.notes.append(_how_to_close(frame, job))
    return frame, f"a life table of {counted(len(frame), 'age')} from {start[0]:g}, starting with {alive[0]:,g} alive"


def _from_lx(found: dict[str, str], job: Job) -> tuple[np.ndarray, float]:
    """The survivors at each age, and how many outlive the last row: NaN if the file does not say."""
    name = found["survivors"]
    alive = amounts(name, job)
    refuse(job.table[name], np.diff(alive, prepend=alive[0]) > 0, "a number no more than the one above", "", job)
    if alive[0] == 0:
        raise SurvkitError(f"Column {name!r} starts at 0, so the table has nobody in it. Check that it is lx.")
    return alive, alive[-1] - _checked_deaths(found, alive, job)[-1] if "deaths" in found else np.nan


def _from_qx(name: str, job: Job) -> tuple[np.ndarray, float]:
    """The survivors at each age that the chances of dying give, and how many outlive the last row."""
    q = amounts(name, job)
    refuse(job.table[name], q > 1, "a chance from 0 to 1, such as 0.025 for 25 in 1,000,", "", job)
    alive = BORN * np.cumprod(np.append(1, 1 - q))
    return alive[:-1], alive[-1]


def _how_to_close(frame: pd.DataFrame, job: Job) -> str:
    """Advice for a last age with no end, in which the years lived are unknown."""
    row, age = len(frame) - 1, frame["start"].iloc[-1]
    advice = f"The last age, {age:g}, has no end. For life expectancy, give it one"
    expectancies = [name for name in job.table.columns if key(name) in ("ex", "e(x)")]
    if len(expectancies) == 1 and row < len(job.table):
        years = to_float(texts_of(job.table[expectancies[0]])[row].replace(",", "."), ".")
        if years > 0:  # those who die in an interval are taken to live half of it
            return f"{advice}, at twice the file's {years:g} years left: counts.loc[{row}, 'end'] = {age + 2 * years:g}"
    return f"{advice} by which all have died, such as: counts.loc[{row}, 'end'] = {age + 5:g}"


def _checked_deaths(found: dict[str, str], alive: np.ndarray, job: Job) -> np.ndarray:
    """The deaths, which must be the falls in the survivors but for rounding. A dash or an empty cell is not judged."""
    cells = job.table[found["deaths"]]
    deaths = numbers(cells, job)
    refuse(cells, np.isnan(deaths) & ~blank(cells), "a number", "", job)
    if (apart := np.abs(deaths[:-1] + np.diff(alive)) > ROUNDING).any():
        name = found["survivors"]
        raise SurvkitError(
            f"Column {name!r} does not fall by the deaths in {cells.name!r} on {job.where(cells.index[:-1][apart])}. "
            f"Look for a mistyped number. If people also left alive, write at_risk={name!r} and name their column "
            f"with censored=. If it is the population at each age, write population={name!r}."
        )
    return deaths


def populations(found: dict[str, str], limits: intervals.Limits, job: Job) -> tuple[pd.DataFrame, str]:
    """Deaths beside populations as `start`, `end`, `deaths` and `population`, and a line that describes them."""
    start, end = limits
    intervals.check_joined(start, end, job.table.index, job)
    columns = {role: amounts(found[role], job) for role in ("deaths", "population")}
    job.notes.append("These are not one cohort followed over time. Give them to sk.period_life_table(counts).")
    frame = pd.DataFrame({"start": start, "end": end, **columns})
    return frame, f"deaths and populations in {counted(len(frame), 'age group')} from {start[0]:g}"
