"""A question as an instructor sets it, in a practical or an assignment."""

from dataclasses import dataclass, field, replace
from string import ascii_lowercase
from typing import Any

from .bank import ENTRIES, Entry


@dataclass(frozen=True)
class Task:
    """One question: a calculation to `ask`, a choice among `options`, a number with its own `answer`, or words."""

    id: str
    points: float
    ask: str = ""
    text: str = ""  # the instructor's wording, in Markdown
    group: str = ""  # the only one that a question about a curve is put to
    # These came with format 2.
    title: str = ""
    at: float | None = None
    conf: str = ""
    answer: float | None = None
    tolerance: float = 0
    options: list[dict[str, Any]] = field(default_factory=list)  # each has its text, its reply, and whether it is right
    hints: list[str] = field(default_factory=list)
    working: str = ""
    event: list[str] = field(default_factory=list)  # the word for it and its plural, if it is not a death
    # These came with format 3.
    first: str = ""  # the group that a comparison puts first, if the instructor names it
    limit: str = ""  # "lower" or "upper"
    level: float | None = None

    @property
    def entry(self) -> Entry:
        """The bank's question, with this task's time and limit."""
        return replace(ENTRIES[self.ask].with_limit(self.limit, self.level, self.conf), at=self.at)

    @property
    def is_in_words(self) -> bool:
        """Must the instructor mark it?"""
        return not self.ask and not self.options and self.answer is None

    @property
    def lettered(self) -> dict[str, dict[str, Any]]:
        return dict(zip(ascii_lowercase, self.options, strict=False))
