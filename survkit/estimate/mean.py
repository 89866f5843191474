"""Mean lifetime as the area under a survival curve, cut into pieces (Kaplan and Meier 1958, sections 2.3 and 3.1)."""

from dataclasses import replace

import numpy as np

from . import life_table, product
from .arrays import NOISE, later_sum, previous
from .steps import Array, Sheet, Step, step, swap

HEIGHT = Step("height", "S_{j}", "height of the curve")
HEIGHT_START = Step("height_start", "S(t_{j-1})", "survival at start")
HEIGHT_END = Step("height_end", "S(t_{j})", "survival at end")
GREENWOOD_TERM = Step("greenwood_term", "g_{j}", "Greenwood term", undefined=product.ALL_DIED)
OBSERVABLE = Step("observable", "N_{j}", "could be watched this long", exact=True)
OWN_PART = Step("own_part", "s_{j}", "part of the end height that rests on this row")
TOTAL_DEATHS = Step("total_deaths", "D", "deaths seen", exact=True, single=True)
UNKNOWN = "the data do not say how high the curve is all the way to this limit; choose an earlier one"
WIDTH = replace(life_table.width, why="The area is cut into pieces wherever the curve changes course.")


@step("a_{j}", "area", r"<height> \times <width>", undefined=UNKNOWN)
def area(height: Array, width: Array) -> Array:
    """Between two rows the curve is flat, so the piece is a rectangle."""
    return height * width


@step("a_{j}", "area", r"\frac{<height_start> + <height_end>}{2} \times <width>", name="area", undefined=UNKNOWN)
def trapezoid(height_start: Array, height_end: Array, width: Array) -> Array:
    """Only the ends of an interval are known, so join them with a straight line: the piece is a trapezoid."""
    return (height_start + height_end) / 2 * width


@step(r"\mu", "mean lifetime", "<area:total>", single=True, undefined=UNKNOWN)
def mean(area: Array) -> float:
    """Each moment counts by the share of people alive for it, so the mean lifetime is the area under the curve."""
    return area.sum()


@step("A_{j}", "area still to come", "<area:later>", undefined=UNKNOWN)
def area_after(area: Array) -> Array:
    """An error in the drop at the end of this piece rescales all the area that comes after it."""
    return later_sum(area)


@step(
    "A_{j}",
    "area that rests on this row",
    r"\frac{<width> \times <own_part>}{2} + <area:later>",
    name="area_after",
    undefined=UNKNOWN,
)
def trapezoid_after(width: Array, own_part: Array, area: Array) -> Array:
    """An error in this interval's chance of surviving rescales the far half of its trapezoid and all that follow."""
    return width * own_part / 2 + later_sum(area)


@step("v_{j}", "variance term", r"<area_after>^{2} \times <greenwood_term>")
def variance_term(area_after: Array, greenwood_term: Array) -> Array:
    """A drop's uncertainty matters by the square of the area that rests on it. With no such area it adds nothing."""
    return np.where(area_after == 0, 0.0, area_after**2 * greenwood_term)


@step(
    "v_{j}",
    "variance term",
    r"\frac{2 \times (1 - <height>)}{<observable>} \times <width> \times (<area_after> + <area>/2)",
    name="variance_term",
)
def reduced_sample_term(height: Array, observable: Array, width: Array, area_after: Array, area: Array) -> Array:
    """This is Kaplan and Meier's integral for the variance, taken over one flat piece of the curve."""
    return 2 * (1 - height) / observable * width * (area_after + area / 2)


@step(r"\mathrm{Var}\,\mu", "variance", "<variance_term:total>", single=True, undefined=UNKNOWN)
def variance(variance_term: Array) -> float:
    """The pieces add their uncertainties."""
    return variance_term.sum()


@step(
    r"\mathrm{Var}\,\mu",
    "variance",
    r"\frac{<total_deaths>}{<total_deaths> - 1} \times (<variance_term:total>)",
    name="variance",
    single=True,
    undefined="the factor D/(D - 1) needs at least two deaths",
)
def corrected_variance(total_deaths: float, variance_term: Array) -> float:
    """The factor D/(D - 1) does here what dividing by n - 1 does for an ordinary sample variance."""
    return total_deaths / (total_deaths - 1) * variance_term.sum() if total_deaths > 1 else np.nan


@step(r"\mathrm{se}\,\mu", "standard error", r"\sqrt{<variance>}", single=True)
def se(variance: float) -> float:
    """The standard error is the square root of the variance, and so is in units of time."""
    return np.sqrt(variance)


def _sheet(given: dict[Step, object], swapped: list[Step], correction: bool) -> Sheet:
    steps = swap([WIDTH, area, mean, area_after, variance_term, variance, se], *swapped)
    steps = [*given, *(swap(steps, corrected_variance) if correction else steps)]
    return Sheet(steps, {step.name: values for step, values in given.items()})


def under_steps(curve: Sheet, limit: float, correction: bool, completed: bool = False) -> Sheet:
    """Rectangles under a Kaplan-Meier curve. `completed` keeps the last survivors alive until the limit."""
    time, survival = curve["time"], curve["survival"]
    drops = (curve["deaths"] > 0) & (time < limit * (1 - NOISE))
    end, height = np.append(time[drops], limit), np.append(1.0, survival[drops])
    if limit * (1 - NOISE) > time[-1] and survival[-1] > 0 and not completed:
        height[-1] = np.nan
    given: dict[Step, object] = {
        life_table.START: previous(end, 0),
        life_table.END: end,
        replace(HEIGHT, undefined=UNKNOWN): height,
        GREENWOOD_TERM: np.append(curve["greenwood_term"][drops], 0),
        TOTAL_DEATHS: curve["deaths"][time <= limit * (1 + NOISE)].sum(),
    }
    return _sheet(given, [], correction)


def under_lines(table: Sheet, limit: float, correction: bool) -> Sheet:
    """Trapezoids under a life table. A limit inside an interval cuts its straight line short."""
    rows = table["start"] < limit * (1 - NOISE)
    start, height_start, whole_end = table["start"][rows], table["survival_start"][rows], table["survival_end"][rows]
    end = np.minimum(table["end"][rows], limit)
    part = (end - start) / table["width"][rows]
    height_end = (1 - part) * height_start + part * whole_end
    if height_end[-1] > 0 and np.isinf(table["end"][rows][-1]):
        height_end[-1] = np.nan
    own_part, terms, term = part * whole_end, table["greenwood_term"][rows], GREENWOOD_TERM
    if height_end[-1] > 0 and limit * (1 - NOISE) > end[-1]:  # a last piece, of which the table says nothing
        start, end = np.append(start, end[-1]), np.append(end, limit)
        height_start, term = np.append(height_start, height_end[-1]), replace(term, undefined=UNKNOWN)
        height_end, own_part, terms = (np.append(column, np.nan) for column in (height_end, own_part, terms))
    given: dict[Step, object] = {
        life_table.START: start,
        life_table.END: end,
        replace(HEIGHT_START, undefined=UNKNOWN): height_start,
        replace(HEIGHT_END, undefined=UNKNOWN): height_end,
        replace(OWN_PART, undefined=UNKNOWN): own_part,
        term: terms,
        TOTAL_DEATHS: table["deaths"][rows].sum(),
    }
    return _sheet(given, [trapezoid, trapezoid_after], correction)


def under_reduced_sample(curve: Sheet, limit: float) -> Sheet:
    """Rectangles under a reduced-sample curve, which is flat between its rows."""
    before = int(np.count_nonzero(curve["time"] < limit * (1 - NOISE)))
    end = np.append(curve["time"][:before], limit)
    given: dict[Step, object] = {
        life_table.START: previous(end, 0),
        life_table.END: end,
        replace(HEIGHT, undefined=UNKNOWN): np.append(curve["survival_before"], np.nan)[: before + 1],
        OBSERVABLE: np.append(curve["observable"], 0)[: before + 1],
    }
    return _sheet(given, [reduced_sample_term], correction=False)
