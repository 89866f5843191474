"""Sort an attempt into pages, one for each sheet. A page can say whether a method gives one of its cells."""

from collections.abc import Iterator, Sequence

from ..estimate.steps import Sheet
from .attempt import Attempt, Column
from .conventions import Method, worked_by
from .digits import as_a_column
from .links import cells_in
from .reworking import Cells, Reworking, is_true
from .rounding import CAREFUL, IN_A_TABLE, Habit
from .routes import other_versions


class Page:
    """One sheet, with the `columns` to be judged in it, and all the learner's `cells` that belong there."""

    def __init__(self, sheet: Sheet, columns: Sequence[Column], cells: Cells, habit: Habit) -> None:
        self.sheet, self.cells, self.habit = sheet, cells, habit
        self.columns = sorted(columns, key=lambda column: list(sheet.steps).index(column.name))
        self._reworkings: dict[tuple[Method, bool], Reworking] = {}
        self._other_versions: dict[Method, list[Reworking]] = {}

    def reworked(self, method: Method, keeps_slips: bool = True) -> Reworking:
        """The page worked again by a method, with the learner's slips carried forward or left out."""
        if (method, keeps_slips) not in self._reworkings:
            if method:
                reworking = self.reworked((), keeps_slips).changed(sheet=worked_by(self.sheet, method))
            else:
                reworking = Reworking(self.sheet, self.cells, self.habit, keeps_slips)
            self._reworkings[method, keeps_slips] = reworking
        return self._reworkings[method, keeps_slips]

    def is_true(self, method: Method, name: str, row: int) -> bool:
        """Is a cell the true value by the learner's method, or by ours in a step where theirs does not displace it?"""
        cell = self.cells[name][row]
        is_displaced = any(way.convention != "always" and way.counts_in(self.sheet, name) for way in method)
        if not is_displaced and is_true(self.sheet, name, row, cell):
            return True
        return is_true(self.reworked(method).sheet, name, row, cell)

    def is_right(self, method: Method, name: str, row: int) -> bool:
        return self.is_true(method, name, row) or self.reworked(method, keeps_slips=False).gives(name, row)

    def is_worked_by(self, method: Method, name: str, row: int) -> bool:
        """Could this method have given a cell, with or without the slips before it?"""
        if self.is_right(method, name, row) or self.reworked(method).gives(name, row):
            return True
        if method not in self._other_versions:
            own = self.reworked(method)
            self._other_versions[method] = [own.changed(sheet=sheet) for sheet in other_versions(own.sheet)]
        return any(other.gives(name, row) for other in self._other_versions[method])


def _side_by_side(columns: Sequence[Column]) -> list[list[Column]]:
    """Columns by their sheet. Two that fill the same column of it are kept apart, so that each is judged."""
    groups: list[list[Column]] = []
    for column in columns:
        for group in groups:
            if group[0].sheet is column.sheet and all(other.name != column.name for other in group):
                group.append(column)
                break
        else:
            groups.append([column])
    return groups


def _as_given(sheet: Sheet, attempt: Attempt) -> Sheet:
    """The sheet with the printed columns as givens. Counts are not, since people count again for themselves."""
    printed = [name for name in attempt.printed if name in sheet.steps and not sheet.steps[name].exact]
    return sheet.changed(**{name: sheet[name] for name in printed}) if printed else sheet


def pages_of(attempt: Attempt) -> Iterator[Page]:
    """A page for each sheet in which the attempt has a filled cell."""
    filled = [column for column in attempt.columns if column.cells]
    for columns in _side_by_side(filled):
        first = columns[0]
        # Two readings of one curve must not each follow from the other.
        later = filled[filled.index(first) + 1 :]
        readings = [other for other in later if other.name == "reading" and other.asked.column == first.asked.column]
        others = [other for other in [*attempt.earlier, *filled] if other not in columns and other not in readings]
        cells = cells_in(first.asked, others) | {column.name: dict(column.cells) for column in columns}
        cells = {name: as_a_column(own) for name, own in cells.items() if own}
        habit = IN_A_TABLE if len(attempt.columns) > 1 or len(cells) > 1 else CAREFUL
        yield Page(_as_given(first.sheet, attempt), columns, cells, habit)
