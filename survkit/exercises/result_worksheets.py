"""The worksheets of a result: what `lt.worksheet()` and `curves.worksheet()` give."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import SurvkitError
from ..estimate.steps import Sheet
from ..results.result import Result
from ..show import tables
from ..show.front import Interactive, Message, State, inside
from ..show.markup import Shown
from ..tutor.attempt import Asked
from ..tutor.line_up import rows_of_deaths
from .saved_work import learners_own
from .worksheet import MOST_ROWS, Worksheet
from .worksheet_columns import further_columns, usual_columns


def fingerprint(sheet: Sheet) -> str:
    """The same data, worked by the same rules, get the same key."""
    rules = [
        step.compute.__name__
        for name, step in sheet.steps.items()
        if step.compute and name in ("q", "effective_at_risk", "weight")
    ]
    digest = hashlib.sha256(" ".join(rules).encode())
    for name in sorted(sheet.given):
        digest.update(np.asarray(sheet[name], float).tobytes())
    return digest.hexdigest()[:12]


def worksheet(result: Result, columns: Sequence[str] = (), rows: Sequence[int] | None = None) -> Worksheet:
    """What `result.worksheet()` returns. On a curve, the boxes are at the times of death unless `rows` says which."""
    if rows is not None:
        rows = sorted({result.row_number(row) for row in np.ravel(rows).tolist()}) or None
    rows = rows or rows_of_deaths(result)
    names = [name for column in columns for name in (column if isinstance(column, list | tuple) else [column])]
    parts = [Asked(result, name, rows) for name in dict.fromkeys(names or usual_columns(result))]
    if (length := max(len(part.cell_rows) for part in parts)) > MOST_ROWS:
        raise SurvkitError(
            f"A worksheet has up to {MOST_ROWS} rows, and this has {length:,}. Pick some: rows=range(1, 11)."
        )
    if len({tables.row_count(part.place[0]) for part in parts if part.indices is not None}) > 1:
        raise SurvkitError("These columns belong to tables with different rows. Make a worksheet for each.")
    further = {} if names else further_columns(result)
    more = {what: [Asked(result, name, rows) for name in own] for what, own in further.items()}
    return Worksheet(parts, (), learners_own(), fingerprint(result.sheet), method_is_named=False, more=more)


class Worksheets(Interactive, Mapping[Any, Worksheet]):
    """A worksheet for each group, one under another."""

    def __init__(self, sheets: Mapping[Any, Worksheet]) -> None:
        self._sheets = dict(sheets)

    def __getitem__(self, label: Any) -> Worksheet:
        return self._sheets[label]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._sheets)

    def __len__(self) -> int:
        return len(self._sheets)

    def shown(self) -> Shown:
        return sum((sheet.shown() for sheet in self.values()), Shown())

    def state(self) -> State:
        screens = [{"key": str(place), "state": sheet.screen.state()} for place, sheet in enumerate(self.values())]
        return {"kind": "stack", "screens": screens}

    def act(self, message: Message) -> None:
        place, message = inside(message)
        list(self.values())[int(place)].screen.act(message)
