"""The reply to an answer: whether it is right, and what to tell the learner."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..show.markup import Displays, Shown, panel, paragraph, prose
from ..show.tables import row_about, row_words
from .judge import Judgement, Verdict
from .words import cause_in_words, on_one_cell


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
    reasons: str = ""  # why it is wrong, without the "Not yet" that would not suit work that has been handed in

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


def causes_in(verdicts: Iterable[Verdict]) -> dict[str, str]:
    """Each mistake that is named, with its words where it first shows."""
    causes: dict[str, str] = {}
    for verdict in verdicts:
        for cause in verdict.causes:
            if not cause.mistake.convention and cause.mistake.name not in causes:
                causes[cause.mistake.name] = cause_in_words(cause)
    return causes


def convention_in(verdicts: Iterable[Verdict]) -> str | None:
    """The name of the first other book's way that any of these cells shows."""
    for verdict in verdicts:
        if name := verdict.convention.name if verdict.convention else verdict.column.convention:
            return name
    return None


def _most_worth_a_word(verdicts: list[Verdict]) -> Verdict:
    """The first wrong cell, or else the first rough one, or one that follows, or one by another book's way."""
    for word in ("wrong", "rough", "follows"):
        for verdict in verdicts:
            if verdict.word == word:
                return verdict
    return next((verdict for verdict in verdicts if verdict.convention), verdicts[0])


def _where_in_the_list(first: Verdict, verdicts: list[Verdict]) -> str:
    place, words = verdicts.index(first), [verdict.word for verdict in verdicts]
    where = f"in {row_words(first.column.sheet, first.row)}"
    if place != first.row:  # the learner's list is not the whole table, whose row numbers they may never have seen
        where = f"number {place + 1} in your list, at {row_about(first.column.sheet, first.row)}"
    off, follow = len(words) - words.count("right"), words.count("follows")
    count = f"{off} of your {len(words)} values {'is' if off == 1 else 'are'} off"
    if 0 < follow < off:
        count += f", but {follow} only because of an earlier one"
    return f"The first {'wrong value' if first.word == 'wrong' else 'value to mend'} is {where}. {count}."


def _on_right_work(judgement: Judgement, told: str) -> Feedback:
    verdicts, columns = list(judgement), judgement.attempt.columns
    convention = convention_in(verdicts)
    if to_go := len(columns[0].asked.right) - len(columns[0].cells):
        return Feedback(False, f"Right so far. {to_go} to go.", convention=convention)
    if not told and not all(verdict.fit.is_true for verdict in verdicts):
        told = "Your last digits differ a little from the unrounded result, as rounding would explain."
    if not told and len(verdicts) > 1:
        told = "Every value is right."
    return Feedback(True, " ".join(filter(None, ["Correct.", told, columns[0].note])), convention=convention)


def on_a_column(judgement: Judgement) -> Feedback:
    """The reply to a lone column, or a lone number."""
    verdicts = list(judgement)
    if not verdicts:
        return NOT_ATTEMPTED
    first = _most_worth_a_word(verdicts)
    told = on_one_cell(first, judgement)
    if first.word == "right":
        return _on_right_work(judgement, told)
    lines, causes = [told], causes_in([first])
    if len(verdicts) > 1:
        lines.insert(0, _where_in_the_list(first, verdicts))
    for verdict in verdicts:
        if new := {name: words for name, words in causes_in([verdict]).items() if name not in causes}:
            lines.append(f"Further down, in {row_words(verdict.column.sheet, verdict.row)}: {next(iter(new.values()))}")
            causes |= new
    if first.word == "rough":
        causes = {"too_few_digits": told}
    reasons = "\n".join(lines)
    return Feedback(
        correct=False,
        message=f"Not yet. {reasons}" if len(verdicts) > 1 else f"Not yet.\n{reasons}",
        reasons=reasons,
        mistakes=tuple(causes),
        row=None if first.column.asked.indices is None else first.row + 1,
        wrong=tuple(verdict.word != "right" for verdict in verdicts),
        causes=tuple(causes.values()),
        convention=convention_in(verdicts),
    )
