"""Verdicts in words. A message says where to look and what went wrong, and never gives the answer."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ..errors import listed
from ..estimate.steps import Sheet
from ..show.formulas import as_text, indexed
from ..show.markup import Displays, Shown, panel, paragraph, prose
from ..show.numbers import number
from ..show.tables import row_words
from .digits import Typed, differ, to_places
from .judge import Verdict
from .mistakes import about
from .suspects import Suspect

MOST_CAUSES = 3  # a longer list is no help
MORE_DIGITS = "Give more digits: it has been rounded too far to tell. Keep three significant figures as you work."
FOLLOWS = "This follows from your own earlier value. Mend that one, then work this one again."


@dataclass(frozen=True, repr=False)
class Feedback(Displays):
    """The verdict on an answer. `mistakes` names every known mistake that fits, and `row` the first wrong row."""

    correct: bool
    message: str
    mistakes: tuple[str, ...] = ()
    row: int | None = None
    attempted: bool = True
    wrong: tuple[bool, ...] = ()  # for each value given, whether it is wrong
    causes: tuple[str, ...] = ()  # each of the mistakes in words
    convention: str | None = None  # the other book's way that the answer follows, if any

    @property
    def mistake(self) -> str | None:
        return self.mistakes[0] if self.mistakes else None

    def __bool__(self) -> bool:
        return self.correct

    def shown(self) -> Shown:
        tone, sign = ("right", "✓") if self.correct else ("wrong", "✗") if self.attempted else ("waiting", "○")
        first, *rest = self.message.split("\n")
        verdict, stop, more = first.partition(". ")
        top = f'<div style="margin:0.35em 0;max-width:52em"><b>{sign} {prose(verdict + stop)}</b>{prose(more)}</div>'
        return panel(tone, sum(map(paragraph, rest), Shown(first, top)))


NOT_ATTEMPTED = Feedback(
    False, "This is not attempted yet. Put your answer in place of `...` and run the cell again.", attempted=False
)


class _RowNumbers(dict[str, str]):
    """Fills a message with the numbers of one row, as the learner has them."""

    def __init__(self, sheet: Sheet, row: int) -> None:
        super().__init__(j=str(row + 1))
        self.sheet, self.row = sheet, row

    def __missing__(self, name: str) -> str:
        return number(self.sheet.value(name, self.row), exact=True)


def cause_in_words(suspect: Suspect, name: str, row: int) -> str:
    """A mistake's message, told of this row if the mistake bites there, or else of the row where it first does."""
    (without, made), known = suspect.sheets[name], suspect.mistake
    pairs = [zip(without[column], made[column], strict=True) for column in suspect.steps if np.ndim(without[column])]
    bites = {place for pair in pairs for place, values in enumerate(pair) if differ(*values)}
    if "row_at" in without.steps and without["row_at"] >= 1:
        row = int(without["row_at"]) - 1
    if bites and row not in bites:
        row = min(bites)
    is_direct = known.direct and about(without, name) in suspect.steps
    return (known.direct if is_direct else known.message).format_map(_RowNumbers(without, row))


def _one_digit_off(cell: Typed, truth: float) -> bool:
    if cell.places is None or not 0 <= cell.places < 8 or cell.figures < 2 or abs(truth) > 1e15:
        return False
    written = f"{cell.value:.{cell.places}f}"
    rights = [f"{to_places(truth, cell.places, up):.{cell.places}f}" for up in (0.5, 0)]
    return any(len(right) == len(written) and sum(map(str.__ne__, written, right)) == 1 for right in rights)


def _where_to_look(sheet: Sheet, name: str, row: int, column: Mapping[int, Verdict]) -> str:
    """What can be said without knowing the cause."""
    verdict, truth, step = column[row], sheet.value(name, row), sheet.steps[about(sheet, name)]
    if not math.isfinite(truth):
        return 'Before you calculate, ask whether the data can give this value at all. If not, write "undefined".'
    if math.isnan(verdict.typed.value):
        return f"It can be worked out from the data. {step.why}".strip()
    told = "It matches no mistake that I know."
    if verdict.is_close:
        told = "It is close: either a small slip, or too few digits kept along the way."
    elif len(column) > 2 and column[min(column)].word == "right" and _one_digit_off(verdict.typed, truth):
        told += " Just one digit is off: compare what you typed with your working."
    sources = [sheet.steps[need] for need in step.needs if sheet.steps[need].label and need != "z"]
    look = listed(f"{source.label} ({as_text(indexed(source.symbol, 'j'))})" for source in sources)
    return f"{told}\nLook again at what goes into it: {look}. {step.why}" if look else f"{told} Look at the data again."


def on_one_cell(sheet: Sheet, name: str, row: int, column: Mapping[int, Verdict]) -> str:
    """Why a cell has its verdict. There is nothing to say of one that is simply right."""
    verdict, truth = column[row], sheet.value(name, row)
    causes = [cause_in_words(cause, name, row) for cause in verdict.causes]
    if verdict.convention:
        return (
            causes[0] if verdict.word == "right" else f"That is another convention, not the one asked for. {causes[0]}"
        )
    if len(causes) == 1:
        everywhere = all((name, k) in verdict.causes[0].gives for k in column if column[k].word == "wrong")
        told = f"Likely cause{'' if everywhere else ' in that row'}: {causes[0]}"
        if len(column) == 1 and verdict.typed.figures <= 2 and verdict.typed.could_be(truth, truth):
            told += " If you have only cut digits off, give more of them."
        return told
    if causes:
        some = f" Here are {MOST_CAUSES} of the {len(causes)}." if len(causes) > MOST_CAUSES else ""
        options = [f"({count}) {cause}" for count, cause in enumerate(causes[:MOST_CAUSES], start=1)]
        return "\n".join([f"More than one mistake would give this, and I cannot tell which you made.{some}", *options])
    if verdict.word == "rough":
        return "Give more digits: this column is never rounded." if sheet.steps[name].exact else MORE_DIGITS
    if verdict.word == "wrong":
        return _where_to_look(sheet, name, row, column)
    return FOLLOWS if verdict.word == "follows" else ""


def mistakes_in(verdicts: Iterable[Verdict]) -> tuple[str, ...]:
    return tuple({known.name: None for verdict in verdicts for known in verdict.mistakes})


def convention_in(verdicts: Iterable[Verdict]) -> str | None:
    return next((verdict.convention.name for verdict in verdicts if verdict.convention), None)


def row_to_tell(column: Mapping[int, Verdict]) -> int:
    """The row most worth a word: the first wrong one, else the first rough one, else one with another convention."""
    order = ["wrong", "rough", "follows", "right"]
    return min(
        column,
        key=lambda row: (order.index(column[row].word), column[row].word == "right" and not column[row].causes, row),
    )


def _opening(sheet: Sheet, row: int, column: Mapping[int, Verdict]) -> str:
    if len(column) == 1:
        return "Not yet."
    place, words = list(column).index(row), [verdict.word for verdict in column.values()]
    where = f"in {row_words(sheet, row)}"
    if place != row:  # the learner's list is not the whole table, whose row numbers they may never have seen
        where = f"number {place + 1} in your list, at {row_words(sheet, row).partition('(')[2][:-1]}"
    off, follow = len(words) - words.count("right"), words.count("follows")
    count = f"{off} of your {len(words)} values {'is' if off == 1 else 'are'} off"
    if 0 < follow < off:
        count += f", but {follow} only because of an earlier one"
    return f"Not yet. The first {'wrong value' if words[place] == 'wrong' else 'value to mend'} is {where}. {count}."


def on_a_column(sheet: Sheet, name: str, column: Mapping[int, Verdict]) -> Feedback:
    """The verdict on a lone column, or a lone number."""
    row, wrong = row_to_tell(column), tuple(verdict.word != "right" for verdict in column.values())
    told, convention = on_one_cell(sheet, name, row, column), convention_in(column.values())
    if not any(wrong):
        if not told and not all(verdict.is_true for verdict in column.values()):
            told = "Your last digits differ a little from the unrounded result, as rounding would explain."
        if not told and len(column) > 1:
            told = "Every value is right."
        return Feedback(True, f"Correct. {told}".strip(), convention=convention)
    lines, causes = [_opening(sheet, row, column), told], dict[str, str]()
    for other, verdict in column.items():
        new = [
            cause for cause in verdict.causes if cause.mistake in verdict.mistakes and cause.mistake.name not in causes
        ]
        causes |= {cause.mistake.name: cause_in_words(cause, name, other) for cause in new}
        if new and other != row:
            lines.append(f"Further down, in {row_words(sheet, other)}: {causes[new[0].mistake.name]}")
    if column[row].word == "rough":
        causes = {"too_few_digits": told}
    number_of_row = None if sheet.steps[name].single else row + 1
    return Feedback(
        False, "\n".join(lines), tuple(causes), number_of_row, True, wrong, tuple(causes.values()), convention
    )
