"""What the rows of a table look like, so that a damaged row can be told from a note."""

import re
from collections import Counter
from collections.abc import Container, Sequence

from survkit.read.cells import MISSING, plain
from survkit.read.job import Row

MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
VALUE = re.compile(rf"[\[(<>≤≥=+\- ]*(?:{MONTH} )?[.,]?\d(?:[\d .,:/'+*–)\]etz-]|{MONTH})*(?<!,)", re.IGNORECASE)
REMARK = re.compile(r"(#+|\*+|%|//|†)(\s|$)|[^\W\d][^:]*:(\s|$)|\(\d+ rows?\b")
TOTAL = re.compile(r"((grand |sub-?)?total[es]?|celkem|gesamt|summe|totaal|razem|итого|合計|合计)\b.{0,20}", re.I)
STATISTIC = re.compile(r"(\D* )?(sum|mean|average|median|count|min|max|sd|σ|total)\b\D*|n:?", re.IGNORECASE)


def shape(cell: str) -> str:
    """What cells of one kind have in common.

    >>> shape("2,5"), shape("13/01/2020"), shape("P017")
    ('9', '9', 'p9')
    """
    cell = plain(cell)
    return "9" if VALUE.fullmatch(cell) else re.sub(r"\d+", "9", cell.casefold())


class Pattern:
    """What the rows of a table look like, column by column."""

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self.width = width
        ends = [*rows[:100], *rows[100:][-100:]]  # a sorted file has other values at its foot
        full = [cells for _, cells in ends if self.is_full(cells)]
        self.counts = Counter(pair for cells in full for pair in enumerate(cells))
        self.shapes: list[set[str]] = []  # empty for a column, such as names, that follows no pattern
        self.words: list[int] = []
        for i in range(width):
            cells = [row[i] for row in full if i < len(row) and row[i].casefold() not in MISSING]
            counts = Counter(map(shape, cells))
            usual = {name for name, count in counts.items() if count > 1}
            if cells and 2 * counts["9"] >= len(cells):
                usual = {"9"}
            self.shapes.append(usual if 2 * sum(counts[name] for name in usual) >= len(cells) else set())
            lengths = sorted(len(cell.split()) for cell in cells)
            self.words.append(lengths[len(lengths) // 2] if lengths else 1)

    def is_full(self, cells: list[str]) -> bool:
        """Whether a row fills enough cells, and no more, to be a row of the table."""
        return not any(cells[self.width :]) and sum(map(bool, cells)) >= min(2, self.width)

    def fits(self, cells: list[str]) -> list[bool]:
        """For each filled cell in a column that has a pattern, whether it follows that pattern."""
        pairs = zip(cells, self.shapes, strict=False)
        return [shape(cell) in usual or cell.casefold() in MISSING for cell, usual in pairs if cell and usual]

    def resembles(self, cells: list[str]) -> bool:
        """Whether a row could be a row of the table, perhaps a damaged one."""
        fits = self.fits(cells)
        beyond = sum(shape(cell) != "9" for cell in cells[self.width :] if cell)
        return any(fits) and 2 * sum(fits) >= len(fits) + beyond

    def is_note(self, cells: list[str], apart: bool, spaced: bool, vital: Container[int]) -> bool:
        """Whether a row at the foot is prose.

        `apart`: an empty line precedes it. `spaced`: each word is a cell. `vital`: the columns being read for values.
        """
        at, first = next((i, cell) for i, cell in enumerate(cells) if cell)
        if at >= self.width:
            return True
        if shape(first) in self.shapes[at] or first.casefold() in MISSING:
            return False
        text = " ".join(cells) if spaced else first
        fits = self.fits(cells)
        if REMARK.match(text) and sum(fits) < 2:
            return True
        if any(fits) and (not spaced or len(cells) == self.width or self.resembles(cells)):
            return False
        if apart and self.shapes[at]:
            return True
        if spaced and len(cells) == self.width:
            return False
        # Alone in its row, "lost to follow-up" may be all that was typed for a patient.
        return "=" in text or len(text.split()) >= self.words[at] + (2 if self.shapes[at] and at not in vital else 4)

    def is_total(self, cells: list[str]) -> bool:
        """Whether a row at the foot sums up the rows above."""
        at, label = next((i, cell) for i, cell in enumerate(cells) if cell)
        if at >= self.width or shape(label) in self.shapes[at]:
            return False
        if any(shape(cell) in usual - {"9"} for cell, usual in zip(cells, self.shapes, strict=False)):
            return False
        if any("9" in usual for usual in self.shapes[at]):
            figures = all(shape(cell) == "9" for cell in cells[at + 1 :] if cell)
            return bool(TOTAL.fullmatch(label) or (STATISTIC.fullmatch(label) and figures))
        # Among words, Sum may be a surname and "total" a kind of operation.
        familiar = any(self.counts[pair] > 1 for pair in enumerate(cells) if pair[1])
        return bool((match := TOTAL.fullmatch(label)) and match[1] == label.rstrip(":") and not familiar)
