"""What the judge, and the question itself, say of the boxes of a worksheet."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..errors import SurvkitError
from ..estimate.steps import Sheet
from ..results.kaplan_meier import KaplanMeier
from ..show.numbers import number
from ..tutor.answers import from_text
from ..tutor.check import Asked
from ..tutor.check_table import Column, judge_columns, notes_on
from ..tutor.feedback import mistakes_in
from .pasting import DOES_NOT_FIT, block_in


class Box(NamedTuple):
    part: int
    row: int  # from 0


def _column_for(part: Asked, parts: Sequence[Asked]) -> Column:
    """A value read off a curve is judged in its own row if other boxes are worked from it, so that they can follow."""
    sheet, name = part.place
    others = [other for other in parts if other is not part]
    if (
        isinstance(part.result, KaplanMeier)
        and part.at is not None
        and sheet["row_at"] >= 1
        and all(other.column != part.column for other in others)
        and any(part.column in other.place[0].sources(other.place[1]) for other in others)
    ):
        return Column(part.result.sheet, part.column, [int(sheet["row_at"]) - 1])
    return Column(sheet, name, part.cell_rows)


def _with_given(sheet: Sheet, printed: Collection[str]) -> Sheet:
    """The learner did not work out what is printed, so neither rounded nor slipped on the way to it.

    Counts stay as they are: people count again for themselves, and miscount.
    """
    return sheet.changed(
        **{name: sheet[name] for name in printed if name in sheet.steps and not sheet.steps[name].exact}
    )


def _columns_for(parts: Sequence[Asked], show: Collection[str]) -> list[Column]:
    printed = set(show) - {name for part in parts for name in (part.column, part.place[1])}
    columns = [_column_for(part, parts) for part in parts]
    sheets = {column.sheet: _with_given(column.sheet, printed) for column in columns}
    return [replace(column, sheet=sheets[column.sheet]) for column in columns]


class Verdicts:
    """On the `texts` typed into the boxes of some `parts`. `own` holds each word and note that is not the judge's."""

    def __init__(
        self, parts: Sequence[Asked], show: Collection[str], texts: Mapping[Box, str], method_is_named: bool
    ) -> None:
        self.own: dict[Box, tuple[str, str]] = {}
        self._columns = _columns_for(parts, show)
        for box, text in texts.items():
            if text:
                self._read(box, text)
        judge_columns(self._columns, method_is_named)
        for box in texts:
            if not parts[box.part].length:
                self._look_again(box, parts[box.part])

    def _cell(self, box: Box) -> tuple[Column, int]:
        column = self._columns[box.part]
        return column, box.row if len(column.rows) > 1 else column.rows[0]

    def _read(self, box: Box, text: str) -> None:
        column, row = self._cell(box)
        try:
            column.cells[row] = from_text(text, column.sheet.value(column.name, row))
        except SurvkitError as error:
            self.own[box] = "unreadable", DOES_NOT_FIT if block_in(text) else str(error)

    def _look_again(self, box: Box, part: Asked) -> None:
        column, row = self._cell(box)
        if (word := column.word(row)) in ("right", "wrong"):
            reply = part.second_look(column.verdicts[row].typed, word == "right")
            if reply is not None:
                self.own[box] = "rough" if word == "right" else "wrong", reply.message.partition("\n")[2]

    def word(self, box: Box) -> str:
        """One of the judge's five words, or "unreadable"."""
        column, row = self._cell(box)
        return self.own[box][0] if box in self.own else column.word(row)

    def value_of(self, box: Box) -> str:
        """What a sum in a box comes to, which the learner needs for the next box."""
        column, row = self._cell(box)
        cell = column.cells.get(row)
        return number(cell.value) if cell and cell.places is None and math.isfinite(cell.value) else ""

    def mistakes(self, part: int) -> tuple[str, ...]:
        return mistakes_in(self._columns[part].verdicts.values())

    def notes(self) -> list[str]:
        """The judge's line on each slip that the question has nothing to say of."""
        told = {box.part for box, (word, _) in self.own.items() if word != "unreadable"}
        others = [column for place, column in enumerate(self._columns) if place not in told]
        return [note.partition("\nLook again")[0] for note in notes_on(others)]  # the Hint button says that
