"""A table with empty boxes: what is typed in them, its verdicts, and the help on offer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..estimate.steps import Step
from ..show import tables, working
from ..show.front import Interactive
from ..show.markup import Shown, heading, panel, paragraph
from ..show.numbers import number
from ..tutor.attempt import Asked
from ..tutor.conventions import worked_by
from ..tutor.table_rows import KEYS
from .event_word import reworded, shown_with
from .pasting import block_in
from .saved_work import SavedWork
from .worksheet_columns import printed_columns, rows_needed
from .worksheet_screen import WorksheetScreen
from .worksheet_verdicts import SIGNS, Verdicts
from .worksheet_verdicts import Box as Box

MOST_ROWS = 60
FOLLOWS = "↳ means that a cell is worked rightly from an earlier one of yours. Mend that one, then work these again."
ON_THE_WAY = "Your answer is right, but a box on the way to it is not."
AGAIN = "You have changed something that this was worked from, so work it again."


class Worksheet(Interactive):
    """Boxes for some `parts` of a table, beside its data and the columns in `show`.

    What is typed is kept in `saved`, under `key`. `hints` are for the columns that have their own. The table is shown
    `from_row` on. `more` has further parts, by what they are called, that the learner may go on to. `event` is the word
    for the event and its plural, if it is not a death.
    """

    def __init__(
        self,
        parts: Sequence[Asked],
        show: Sequence[str] = (),
        saved: SavedWork | None = None,
        key: str = "",
        hints: Mapping[str, Sequence[Shown]] | None = None,
        method_is_named: bool = True,
        from_row: int = 1,
        more: Mapping[str, Sequence[Asked]] | None = None,
        event: Sequence[str] = (),
    ) -> None:
        self.event = event
        self.show, self.key, self.hints, self.from_row = show, key, hints or {}, from_row
        self.saved, self.method_is_named, self.more = saved or SavedWork(), method_is_named, dict(more or {})
        self.listeners: list[Callable[[Worksheet], None]] = []
        self.above = Shown()
        self.optional: set[int] = set()  # the parts that are only on the way to the answer
        self._lay_out(parts)
        stored = self.saved["typed"]
        for what, further in list(self.more.items()):  # go on as far as the learner had
            there = {part.column for part in self.parts}
            keys = [self._key_of(part, row) for part in further if part.column not in there for row in part.cell_rows]
            if any(map(stored.get, keys)):
                self.go_on_to(what)

    def _lay_out(self, parts: Sequence[Asked]) -> None:
        self.parts = parts
        self.boxes = [Box(place, row) for place, part in enumerate(parts) for row in part.cell_rows]
        # A part with one box stands beneath a table of longer ones, which keeps the table narrow.
        least = min(2, max(len(part.cell_rows) for part in parts))
        self.per_row = [
            place
            for place, part in enumerate(parts)
            if part.indices is not None and len(part.cell_rows) >= least and min(part.cell_rows) + 1 >= self.from_row
        ]
        self.sheet = parts[self.per_row[0]].place[0] if self.per_row else parts[0].result.sheet
        vars(self).pop("data", None)
        self.refresh()

    def go_on_to(self, what: str) -> None:
        """Add the boxes for one of the things in `more`."""
        there = {part.column for part in self.parts}
        parts = [*self.parts, *(part for part in self.more.pop(what) if part.column not in there)]
        there |= {part.column for part in parts}
        self.more = {name: own for name, own in self.more.items() if not there.issuperset(p.column for p in own)}
        order = {name: place for place, name in enumerate(self.sheet.steps)}
        self._lay_out(sorted(parts, key=lambda part: (part.indices is None, order.get(part.column, len(order)))))

    def refresh(self) -> None:
        """Take up what is saved, which another worksheet on the same table may have changed."""
        stored = self.saved["typed"]
        self.texts = {box: stored.get(self._key(box), "") for box in self.boxes}
        self._judge()
        if "view" in vars(self):
            self.view.redraw()

    def _key_of(self, part: Asked, row: int) -> str:
        return f"{self.key}/{part.column}/{row + 1 if part.at is None else f'at {part.at:g}'}"

    def _key(self, box: Box) -> str:
        return self._key_of(self.parts[box.part], box.row)

    def step(self, part: int) -> Step:
        sheet, name = self.parts[part].place
        return replace(sheet.steps[name], label=reworded(sheet.steps[name].label, self.event))

    def label(self, box: Box) -> str:
        part, label = self.parts[box.part], self.step(box.part).label
        if part.at is not None:
            return f"{label} at time {number(part.at, exact=True)}"
        return label if part.indices is None else f"{label}, row {box.row + 1}"

    def _judge(self) -> None:
        stored = self.saved["followed"]
        followed = [box for box in self.boxes if self.texts[box] and stored.get(self._key(box)) == self.texts[box]]
        self.verdicts = Verdicts(self.parts, self.show, self.texts, self.method_is_named, followed)

    def word(self, box: Box) -> str:
        return self.verdicts.word(box)

    def state_of(self, parts: Sequence[int]) -> bool | None:
        """Are these columns all right? None if they have not been started."""
        words = {self.word(box) for box in self.boxes if box.part in parts}
        return None if words == {"blank"} else words == {"right"}

    def enter(self, box: Box, text: str) -> None:
        """Type into a box. A block from a spreadsheet fills the boxes below it and to its right."""
        self.enter_all(self._pasted(box, block_in(text)) or {box: text})

    def enter_all(self, texts: Mapping[Box, str]) -> None:
        """Type into some boxes at once. Those that followed from a slip are remembered, in case it is being mended."""
        changes = {box: text.strip() for box, text in texts.items()}
        followed = {box: self.texts[box] for box in self.boxes if self.word(box) == "follows"}
        remembered = self.saved["followed"]
        followed |= {box: "" for box in changes if self._key(box) in remembered or box in followed}
        self.texts |= changes
        self.saved.update(
            typed={self._key(box): text for box, text in changes.items()},
            followed={self._key(box): text for box, text in followed.items()},
        )
        self._judge()
        for listener in self.listeners:
            listener(self)

    def expect_a_change(self) -> None:
        """The data or the method may be about to change. A good box that this spoils is only to be worked again."""
        good = [box for box in self.boxes if self.word(box) in ("right", "follows")]
        self.saved.update(followed={self._key(box): self.texts[box] for box in good})

    def _pasted(self, box: Box, block: list[list[str]]) -> dict[Box, str]:
        """Where a block's cells go, if it fits."""
        if not block or box.part not in self.per_row:
            return {}
        rows = [row for row in self.parts[box.part].cell_rows if row >= box.row]
        parts = self.per_row[self.per_row.index(box.part) :]
        if len(block) > len(rows) or max(map(len, block)) > len(parts):
            return {}
        pasted = {Box(part, row): cell for row, line in zip(rows, block, strict=False)
                  for part, cell in zip(parts, line, strict=False)}  # fmt: skip
        return {own: cell for own, cell in pasted.items() if own == box or (own in self.texts and cell)}

    def fill_in(self) -> "Worksheet":
        """Put the right value in every box, without saving it."""
        for box in self.boxes:
            sheet, name = self.parts[box.part].place
            self.texts[box] = number(sheet.value(name, box.row), sheet.steps[name].exact)
        self._judge()
        return self

    def _in_their_way(self, part: Asked) -> Asked:
        """A part as it is worked by the method that the learner has shown, so that help does not lead elsewhere."""
        method, sheet = self.verdicts.judgement.method, part.result.sheet
        return replace(part, result=replace(part.result, sheet=worked_by(sheet, method))) if method else part

    def hints_for(self, box: Box) -> Sequence[Shown]:
        if own := self.hints.get(self.parts[box.part].column):
            return own
        sheet, name = self._in_their_way(self.parts[box.part]).worked_by
        if not sheet.steps[name].compute:
            return [paragraph("This is counted straight from the data.")]
        hints = [paragraph(sheet.steps[name].why), working.formula(sheet, name)]
        return [shown_with(hint, self.event) for hint in hints]

    def working_for(self, box: Box) -> Shown:
        return shown_with(self._in_their_way(self.parts[box.part]).explained(box.row + 1), self.event)

    def reply_for(self, box: Box) -> Shown:
        """What there is to say of one filled box."""
        value = self.verdicts.value_of(box)
        lines = [f"Your sum comes to {value}."] if value else []
        lines += (AGAIN if self.word(box) == "again" else self.verdicts.reply(box)).split("\n")
        return shown_with(sum(map(paragraph, filter(None, lines)), Shown()), self.event)

    def summary(self, notes: Sequence[str] = ()) -> Shown:
        """How the table stands. A right answer finishes it, even with no box on the way filled in."""
        words = [self.word(box) for box in self.boxes]
        answers = [self.word(box) for box in self.boxes if box.part not in self.optional]
        if len(answers) <= 2 and not any(self.texts[box] for box in self.boxes if box.part in self.optional):
            words = answers
        if words.count("right") == len(words):
            tone, top = "right", "✓ Correct." if len(words) <= 2 else f"✓ Correct. All {len(words)} boxes are right."
        elif set(answers) == {"right"}:
            tone, top = "right", "✓ Correct."
            if not set(words) <= {"right", "blank"}:
                notes = [ON_THE_WAY, *notes]
        else:
            tone = "waiting" if set(words) <= {"right", "blank"} else "wrong"
            top = f"{words.count('right')} of {len(words)} right so far."
        lines = [line for note in notes for line in reworded(note, self.event).split("\n")]
        if "follows" in words:
            lines.append(FOLLOWS)
        return panel(tone, sum((paragraph(line, "max-width:none") for line in lines), heading(top)))

    def report(self) -> Shown:
        """How the table stands, with a line for each slip."""
        unreadable = [box for box in self.boxes if self.word(box) == "unreadable"]
        notes = [f"{_sentence(self.label(box))}. {self.verdicts.reply(box)}" for box in unreadable]
        again = [f"{_sentence(self.label(box))}. {AGAIN}" for box in self.boxes if self.word(box) == "again"]
        return self.summary([*notes, *self.verdicts.notes(), *again[:1]])

    @property
    def rows(self) -> list[int]:
        """The rows on the page, from 0. Of a long table, only those with boxes."""
        rows = range(self.from_row - 1, tables.row_count(self.sheet))
        needed = max(map(rows_needed, self.parts)) if self.show else np.inf
        shown = [row for row in rows if row < needed]
        return shown if len(shown) <= MOST_ROWS else sorted({box.row for box in self.boxes})

    @cached_property
    def data(self) -> tables.Grid:
        """The columns that have no boxes, in the rows that matter."""
        names = printed_columns(self.sheet, self.parts, self.show)
        grid = tables.sheet_grid(self.sheet, names, rows=np.array(self.rows))
        keep = [place for place, cell in enumerate(grid.columns[0].cells) if cell != "..."]
        columns = [
            replace(column, label=reworded(column.label, self.event), cells=[column.cells[place] for place in keep])
            for column in grid.columns
        ]
        return tables.Grid(columns, self.parts[0].result.about)

    @property
    def data_names(self) -> list[str]:
        """The names of those columns. The row's number and its labels have none, and its interval is its `start`."""
        names = [name for name in printed_columns(self.sheet, self.parts, self.show) if name not in KEYS]
        key = [name for name in ("start", "time") if name in self.sheet.steps][:1]
        return [""] * (len(self.data.columns) - len(names) - len(key)) + key + names

    def shown(self) -> Shown:
        """The worksheet as it stands, for a page with no kernel."""

        def cell(box: Box) -> str:
            return f"{self.texts[box]} {SIGNS[self.word(box)]}".strip() or "____" if box in self.texts else ""

        data = self.data
        boxes = [
            tables.Column(step.label, [cell(Box(part, row)) for row in self.rows], step.symbol, is_text=True)
            for part in self.per_row
            for step in [self.step(part)]
        ]
        shown = self.above + tables.Grid([*data.columns, *boxes], data.title).shown()
        for box in self.boxes:
            if box.part not in self.per_row:
                shown += heading(f"{_sentence(self.label(box))}: {cell(box)}")
        return shown + self.report() if any(self.texts.values()) else shown

    @cached_property
    def screen(self) -> WorksheetScreen:
        return WorksheetScreen(self)


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
