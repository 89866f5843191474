"""Read the [data] table of an assignment file."""

import math
from pathlib import Path
from typing import Any

from ...errors import listed
from ...estimate import counting
from ...exercises.event_word import IS_A_WORD, plural
from . import real_data
from .student_data import MOST_PEOPLE
from .toml_table import REQUIRED, Section


def _are_two_labels(value: Any) -> bool:
    return len(value) == 2 and all(isinstance(label, str) and label for label in value) and len(set(value)) == 2


def _simulated(section: Section) -> dict[str, Any]:
    wanted = 'two different labels, as in ["A", "B"]'
    stretch = section.take("stretch", lambda v: type(v) is int and 1 <= v <= 100, "a whole number from 1 to 100", 1)
    plan = {
        "median": section.number("median", 10, 1e9),
        "censored": section.number("censored", 0.3, below=1),
        "groups": section.take("groups", lambda v: isinstance(v, list) and _are_two_labels(v), wanted, []),
        "hazard_ratio": section.number("hazard_ratio", 2, below=1000),
    }
    return plan | {"stretch": stretch} if stretch > 1 else plan


def _are_times(value: Any) -> bool:
    if isinstance(value, dict):
        return _are_two_labels(value) and all(isinstance(text, str) for text in value.values())
    return isinstance(value, str)


def _are_counts(value: Any) -> bool:
    return isinstance(value, list) and all(type(count) is int for count in value)


def _typed(section: Section) -> dict[str, Any]:
    if "times" in section.values or not {"deaths", *real_data.CENSORED, "n"} & set(section.values):
        wanted = (
            'text such as "6, 6+, 7", with + or * for censored, or two groups, as in {A = "6, 7+", B = "1, 4"}. '
            "For a life table, give breaks, deaths and censored instead"
        )
        return real_data.from_times(section.take("times", _are_times, wanted))
    wanted = "a list of whole numbers, one for each interval"
    breaks = section.take("breaks", lambda v: isinstance(v, list), "a list, as in [0, 1, 2, 5]")
    censored = [name for name in real_data.CENSORED if name in section.values] or ["censored"]
    exits = {name: section.take(name, _are_counts, wanted) for name in ("deaths", *censored)}
    n = section.take("n", lambda v: type(v) is int, "the number of people who enter", None)
    return real_data.from_counts(breaks, exits, n)


def _file(section: Section, folder: Path) -> dict[str, Any]:
    path, rows = folder / section.text("path"), section.one_of("rows", ["people", "intervals"], "people")
    options = section.take("read", lambda v: isinstance(v, dict), "a table of arguments for the reader", {})
    return real_data.from_file(path, rows, section.text("group", ""), options)


def _is_a_size(value: Any) -> bool:
    ends = value if isinstance(value, list) and len(value) == 2 else [value]
    return all(type(end) is int and 5 <= end <= MOST_PEOPLE for end in ends) and ends == sorted(ends)


def _size(section: Section, source: str) -> int | list[int] | str:
    """How many people each student gets, or the least and the most. With "all", everyone has the same."""
    if source == "typed":
        return "all"
    sizes, wanted = [], f"a whole number of people, from 5 to {MOST_PEOPLE}, or a range such as [25, 50]"
    if source != "simulated":
        sizes, wanted = ["all"], f'{wanted}, or "all" to give everyone the whole of the data'
    return section.take("size", lambda v: v in sizes or _is_a_size(v), wanted)


def _breaks(section: Section, own: list[float] | None) -> dict[str, Any]:
    breaks = section.take("breaks", lambda v: isinstance(v, list), "a list, as in [0, 1, 2, 5]", own)
    if breaks is None:
        return {}
    edges = counting.checked_breaks(breaks).tolist()
    if edges[0] != 0 or math.isinf(edges[-1]) or len(edges) > 31:
        raise section.fail("breaks", "must start at 0, end at a finite time, and make at most 30 intervals.")
    if own and not set(edges) <= set(own):
        raise section.fail("breaks", f"must be chosen from the data's own: {listed((f'{b:g}' for b in own), 40)}.")
    return {"breaks": edges}


def _event(section: Section) -> dict[str, Any]:
    wanted = 'your word for the event, in letters, as in "relapse". A file\'s column of events goes under [data.read]'
    one, many = (
        section.take(key, lambda v: isinstance(v, str) and IS_A_WORD(v), wanted, "") for key in ("event", "events")
    )
    if many and not one:
        raise section.fail("events", 'is the plural of event, which is missing. Add it, as in event = "relapse".')
    return {"event": [one, many or plural(one)]} if one not in ("", "death") else {}


def read_data(values: Any, folder: Path) -> dict[str, Any]:
    section = Section(values, "[data]")
    source = section.one_of("source", ["simulated", "course", "file", "typed"])
    data: dict[str, Any] = {"source": source, "size": _size(section, source), "at": section.number("at", None)}
    if source == "simulated":
        data |= _simulated(section)
    elif source == "course":
        data |= real_data.from_course(section.one_of("name", list(real_data.COURSE)))
    elif source == "file":
        data |= _file(section, folder)
    else:
        data |= _typed(section)
    order = data.pop("order", data.get("groups", []))
    if order != sorted(order):  # alphabetical order goes unsaid, so that such data are stored as they always were
        data["order"] = order
    data["unit"] = section.text("unit", data.get("unit", "months" if source == "simulated" else REQUIRED))
    if "counts" not in data:
        data |= _breaks(section, data.get("breaks"))
    data |= _event(section)
    section.finish()
    return data
