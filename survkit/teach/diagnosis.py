"""Say whether an answer is right, and if not, which mistake would give it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..errors import listed
from ..estimate.steps import Array, Sheet
from ..show.formulas import as_text, indexed
from ..show.markup import Displays, Shown, panel, paragraph, prose
from ..show.numbers import number
from ..show.tables import row_count, row_words
from .mistakes import Mistake, miscounted_sheets, wrong_sheets
from .rounding import Comparison, places_for, to_places

Fit = tuple[Mistake, Comparison]


@dataclass(frozen=True, repr=False)
class Feedback(Displays):
    """The verdict on an answer. `mistakes` names every known mistake that fits, and `row` the first wrong row."""

    correct: bool
    message: str
    mistakes: tuple[str, ...] = ()
    row: int | None = None
    attempted: bool = True
    wrong: tuple[bool, ...] = ()  # for each value given, whether it is wrong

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


class _RowNumbers(dict[str, str]):
    """Fills a message with one row's numbers."""

    def __init__(self, sheet: Sheet, index: int) -> None:
        super().__init__(j=str(index + 1))
        self.sheet, self.index = sheet, index

    def __missing__(self, name: str) -> str:
        return number(self.sheet.value(name, self.index), exact=True)


def _cause(mistake: Mistake, wrong: Sheet, answer: Comparison, index: int | None) -> str:
    """A mistake's message, told of the first wrong row if the mistake bites there, or else of where it first does."""
    sheet, bites = answer.sheet, np.zeros(row_count(answer.sheet), bool)
    changed = [name for name in wrong.given if wrong.given[name] is not sheet.given.get(name)]
    for name in changed:
        bites |= np.ndim(sheet[name]) == 1 and ~np.isclose(wrong[name], sheet[name], rtol=1e-9, atol=0, equal_nan=True)
    row = index if index is not None and (bites[index] or not bites.any()) else int(bites.argmax())
    message = mistake.direct if mistake.direct and answer.column in changed else mistake.message
    return message.format_map(_RowNumbers(sheet, row))


def _compared(sheets: Iterable[tuple[Mistake, Sheet]], answer: Comparison) -> list[Fit]:
    """The answer beside each wrong sheet that differs from the right one in these rows."""
    fits = [(mistake, answer.against(wrong)) for mistake, wrong in sheets]
    return [(mistake, fit) for mistake, fit in fits if not fit.same_as(answer)]


def _telling(answer: Comparison, place: int) -> bool:
    """Has this value enough digits that a match is unlikely to be chance?"""
    return bool(answer.exact or answer.typed[place] >= places_for(answer.values[place], 3))


def _beyond_chance(fits: list[Fit], answer: Comparison) -> bool:
    """Does a mistake explain the answer better than rounding does? A small gap in one short value could be either."""
    off = ~answer.plainly
    is_slight = off.sum() == 1 and answer.to_three_figures.all() and (answer.typed <= places_for(answer.values, 3))[off]
    return bool(fits) and not is_slight


def _fitting_a_row(candidates: list[Fit], answer: Comparison, wrong: Array) -> list[Fit]:
    """Mistakes that give the first wrong value, on evidence too good to be chance."""
    place = int(wrong.argmax())
    telling = _telling(answer, place)
    return [
        (mistake, fit)
        for mistake, fit in candidates
        if fit.plainly[place]
        and np.isfinite(fit.right[place])
        and (telling or fit.exactly[place] or (fit.plainly & wrong).sum() > 1)
    ]


def _one_digit_off(answer: Comparison, place: int) -> bool:
    places = int(answer.typed[place])
    typed = f"{answer.values[place]:.{places}f}"
    rights = [f"{to_places(answer.right[place], places, up):.{places}f}" for up in (0.5, 0)]
    differing = [sum(a != b for a, b in zip(typed, right, strict=True)) for right in rights if len(right) == len(typed)]
    return 1 in differing and len(typed.replace(".", "").lstrip("0")) >= 2


def _where_to_look(answer: Comparison, wrong: Array, index: int | None) -> str:
    """What can be said without knowing the cause."""
    place, sheet = int(wrong.argmax()), answer.sheet
    step = sheet.steps[answer.column]
    step = sheet.steps[step.needs[0]] if step.name == "reading" else step
    if np.isnan(answer.right[place]):
        return 'Before you calculate, ask whether the data can give this value at all. If not, write "undefined".'
    if not np.isfinite(answer.values[place]):
        return f"It can be worked out from the data. {step.why}"
    told = "It matches no mistake that I know."
    if len(wrong) > 2 and wrong.sum() == 1:
        told += " The other rows are right, so your method is sound."
    if len(wrong) > 2 and wrong.sum() < len(wrong) and _one_digit_off(answer, place):
        told += " Just one digit is off: compare what you typed with your working."
    elif answer.within_drift[place] and not step.exact:
        told += " It is close. If you rounded along the way, keep at least three significant figures throughout."
    sources = [sheet.steps[name] for name in step.needs if sheet.steps[name].label and name != "z"]
    look = listed(f"{source.label} ({as_text(indexed(source.symbol, 'j'))})" for source in sources)
    return f"{told}\nLook again at what goes into it: {look}. {step.why}" if look else f"{told} Look at the data again."


def diagnose(answer: Comparison) -> Feedback:
    """Accept honest rounding; otherwise work the table again with each known mistake, and see which gives this."""
    if answer.plainly.all():
        return Feedback(True, "Correct." if len(answer.values) == 1 else "Correct. Every value is right.")
    carried = Feedback(
        True, "Correct. Your last digits differ a little from the unrounded result, as rounding would explain."
    )
    candidates = _compared(wrong_sheets(answer.sheet, answer.column), answer)
    fits = [(mistake, fit) for mistake, fit in candidates if fit.plainly.all()]
    if fits and not answer.within_drift.all():
        wrong = ~answer.plainly
    elif answer.honestly or (answer.possibly.all() and not _beyond_chance(fits, answer)):
        return carried
    else:
        wrong = ~answer.plainly if fits else ~answer.possibly
    fits = fits or [(mistake, fit) for mistake, fit in candidates if fit.rounded_throughout]
    if not fits and len(wrong) >= 5 and wrong.sum() > 1:
        fits = [(m, fit) for m, fit in _compared(miscounted_sheets(answer.sheet), answer) if fit.plainly.all()][:1]
    explains_all = bool(fits)
    exactly = [(mistake, fit) for mistake, fit in fits if fit.exactly.all()]  # these outrank those that round to it
    fits = exactly or fits
    if exactly:  # then a value such as 12/80 is the mistake's 0.15, not 0.154 rounded
        wrong = ~answer.exactly
    too_rough = not exactly and answer.too_rough[wrong].all()
    fits = [] if too_rough else fits or _fitting_a_row(candidates, answer, wrong)

    index = None if answer.rows is None else int(answer.rows[wrong.argmax()])
    lines = ["Not yet."]
    if index is not None and len(wrong) > 1:
        lines[0] += f" The first wrong value is in {row_words(answer.sheet, index)}."
        lines[0] += f" {wrong.sum()} of your {len(wrong)} values {'is' if wrong.sum() == 1 else 'are'} off."
    causes = [_cause(mistake, fit.sheet, answer, index) for mistake, fit in fits]
    if too_rough:
        enough = "Do not round this column." if answer.exact else "Keep at least three significant figures."
        lines.append(f"It has been rounded too far to tell whether it is right. {enough}")
    elif len(causes) == 1:
        lines.append(f"Likely cause{'' if explains_all else ' in that row'}: {causes[0]}")
    elif causes:
        lines.append("More than one mistake would give this, and I cannot tell which you made:")
        lines += [f"({count}) {cause}" for count, cause in enumerate(causes, start=1)]
    else:
        lines.append(_where_to_look(answer, wrong, index))
    if (
        causes
        and (not exactly or answer.too_rough.all())
        and wrong.sum() == 1
        and not _telling(answer, int(wrong.argmax()))
    ):
        lines.append("With so few digits the match could be chance. Give one more, and I can be surer.")
    names = ("too_few_digits",) if too_rough else tuple(mistake.name for mistake, _ in fits)
    return Feedback(False, "\n".join(lines), names, None if index is None else index + 1, wrong=tuple(wrong.tolist()))
