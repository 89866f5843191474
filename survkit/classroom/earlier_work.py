"""What a student answered earlier. It is carried into any later table that has the same column with the same values."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..estimate.steps import Array, Sheet
from ..exercises.questions import Calculation
from ..results.difference import Difference
from ..results.kaplan_meier import KaplanMeier
from ..tutor.digits import Typed

Cells = dict[str, dict[int, Typed]]


@dataclass(frozen=True)
class Answer:
    """An answer, as cells of the column that it belongs to. One that was not working has none."""

    column: str
    truth: Array  # the whole column
    cells: dict[int, Typed]
    length: int | None  # of a list
    is_guess: bool

    @property
    def shows_working(self) -> bool:
        return 2 * len(self.cells) > (self.length or 1)

    def belongs_in(self, sheet: Sheet) -> bool:
        """A question about one time may stop short of the whole table."""
        if self.column not in sheet.steps:
            return False
        theirs = np.ravel(sheet[self.column])[: len(self.truth)]
        return np.array_equal(theirs, self.truth[: len(theirs)], equal_nan=True)


@dataclass
class Work:
    """A student's answers so far about one set of people, and the mistakes that they have been charged for."""

    answers: list[Answer] = field(default_factory=list)
    told: set[str] = field(default_factory=set)

    def add(self, question: Calculation, cells: dict[int, Typed], is_guess: bool = False) -> None:
        sheet, name = question.place
        if question.at is not None:
            if not isinstance(question.result, KaplanMeier) or not sheet["row_at"] >= 1:
                return  # it is no cell of the table
            name, cells = question.column, {int(sheet["row_at"]) - 1: cell for cell in cells.values()}
        self.answers.append(Answer(name, np.ravel(sheet[name]), {} if is_guess else cells, question.length, is_guess))

    def leading_to(self, question: Calculation) -> list[Answer]:
        sheet, name = question.place
        sources = sheet.with_sources([name])
        return [answer for answer in self.answers if answer.column in sources and answer.belongs_in(sheet)]

    def cells_in(self, sheet: Sheet) -> Cells:
        found: Cells = {}
        for answer in (answer for answer in self.answers if answer.belongs_in(sheet)):
            rows = np.size(sheet[answer.column])
            found.setdefault(answer.column, {}).update({row: cell for row, cell in answer.cells.items() if row < rows})
        return found


def heights(work: Work, table: Sheet) -> Cells:
    """A student's own survival in a table, as the heights of the pieces that make up its mean."""
    cells = work.cells_in(table)
    ends, steps = cells.get("survival_end", {}), cells.get("survival", {})
    drops = np.flatnonzero(table["deaths"]).tolist()
    return {
        "height": {piece: steps[row] for piece, row in enumerate(drops, start=1) if row in steps},
        "height_start": {row + 1: cell for row, cell in ends.items() if row + 1 < len(table["deaths"])},
        "height_end": ends,
    }


def sides(groups: Sequence[Work], difference: Difference) -> Cells:
    """A student's own survival or mean in each group, and its standard error, as the two sides of a difference."""
    found: Cells = {}
    for side, work in zip(("first", "second"), groups, strict=True):
        names = {"survival": side, "mean": side, "se": f"se_{side}"}
        for answer in work.answers:
            for row, cell in answer.cells.items():
                if (name := names.get(answer.column)) and answer.truth[row] == difference.sheet[name][0]:
                    found[name] = {0: cell}
    return found
