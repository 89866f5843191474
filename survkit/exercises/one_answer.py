"""A question that is answered by a click, or in one box."""

from collections.abc import Callable

from ..show.front import Interactive, Message, State
from ..show.markup import SMALL, Shown, heading, panel, paragraph
from .hints import staged
from .options import option_html, options_listed
from .questions import Question


def unanswered(question: Question) -> Shown:
    """What stands under a question's cell until it is run: the options, if it has any, and how to go on."""
    return options_listed(question.options) + paragraph("Run this cell in a notebook to answer.", SMALL)


class OneAnswer(Interactive):
    """`chosen` is the answer so far. `reply` records an answer, and gives what to say of it."""

    def __init__(self, question: Question, chosen: str, reply: Callable[[str], Shown]) -> None:
        self.question, self.chosen, self.reply = question, chosen, reply
        self._told = reply(chosen) if chosen else Shown()
        self._help, self._hints_asked = Shown(), 0

    def shown(self) -> Shown:
        if not self.chosen:
            return unanswered(self.question)
        verdict = self.question.check(self.chosen).shown()
        return options_listed(self.question.options) + heading(f"Answer: {self.chosen}") + verdict

    def state(self) -> State:
        return {
            "kind": "answer",
            "options": [
                {"value": option, "html": option_html(label)} for option, label in self.question.options.items()
            ],
            "chosen": self.chosen,
            "isWrong": bool(self.chosen) and not self.question.check(self.chosen).correct,
            "replyHtml": self._told.html,
            "helpHtml": self._help.html,
        }

    def act(self, message: Message) -> None:
        if message["action"] == "answer":
            self.chosen = str(message["text"])
            self._told = self.reply(self.chosen)
        elif message["action"] == "hint":
            self._hints_asked += 1
            self._help = staged(self.question.staged_hints(), self._hints_asked)
        elif message["action"] == "working":
            self._help = panel("info", self.question.solution())
