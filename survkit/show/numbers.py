"""How many digits to show. Only displays round; the tables behind them never do."""

import math

import numpy as np

from ..estimate.steps import Array

DASH = "-"
TINY = 1e-12  # below this, nobody could count the zeros


def places_for(value: float, figures: int) -> int:
    """The decimal places at which a value has this many significant figures."""
    has_size = value and math.isfinite(value)
    return figures - 1 - (math.floor(math.log10(abs(value)) + 1e-12) if has_size else 0)


def number(value: float, exact: bool = False) -> str:
    """One number, with enough digits to redo the sum it stands in."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "inf"
    if exact and math.isclose(value, round(value, max(1, places_for(value, 7))), rel_tol=1e-12):
        places = max(1, places_for(value, 7))  # as it was written; a third of a year never ends, so is rounded
    elif 0 < abs(value) < TINY:
        return f"{value:.3e}"
    else:
        places = max(places_for(value, 4), min(4, places_for(value, 6)), 2 if exact else 0)
        if 0.999 < value < 1:  # the next step may take it from 1
            places = min(12, places_for(1 - value, 3))
    text = f"{value + 0.0:.{max(places, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def column_of_numbers(values: Array, exact: bool = False) -> list[str]:
    """Numbers to stand under one another, with a dash for NaN."""
    if exact:
        texts = [number(value, exact=True) for value in values]
    else:
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        typical = float(np.median(sizes)) if len(sizes) else 1.0
        places = max(0, min(4, places_for(typical, 4))) if typical >= 10 else min(10, max(4, places_for(typical, 3)))
        texts = [f"{value + 0.0:.{places}f}" for value in values]
    return [DASH if np.isnan(value) else text for value, text in zip(values, texts, strict=True)]


def people(count: float) -> str:
    return "1 person" if count == 1 else f"{number(count, True)} people" if count % 1 else f"{count:,.0f} people"


def counted(count: float, noun: str) -> str:
    """A number with its noun, as in "1 row", "2.5 deaths" and "1,601 rows"."""
    if count == 1:
        return f"1 {noun}"
    return f"{number(count, exact=True)} {noun}s" if count % 1 else f"{count:,.0f} {noun}s"


def p_equals(p: float) -> str:
    """A p-value as a report gives it."""
    if p < 1e-300:
        return "p < 1e-300"
    return f"p = {p:.2g}" if p < 0.001 else f"p = {p:.3f}"


def time_reached(value: float, exact: bool = True) -> str:
    return "not reached" if np.isnan(value) else number(value, exact)


def group_named(label: object) -> str:
    """A group in a sentence: "group A", but never "group Group A"."""
    return str(label) if "group" in str(label).casefold().split() else f"group {label}"
