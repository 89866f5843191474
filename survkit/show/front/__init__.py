"""The front end: one script and one style sheet, which draw a `Screen` in a notebook or on a plain page.

The script owns focus, keys, pasting and layout. Python owns the table, the verdicts and every sentence about them.
"""

import re
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Protocol

from ..markup import Displays

HERE = Path(__file__).parent
State = dict[str, Any]
Message = Mapping[str, Any]


class Screen(Protocol):
    """Something that the script can draw. Its state's `kind` names the component that does so, in screens.js."""

    def state(self) -> State:
        """All that there is to draw, as JSON. Text is plain, except under keys that end in `html`."""

    def act(self, message: Message) -> None:
        """Do what the learner asked. `action` says what, and `path` leads to a screen inside this one."""


class Interactive(Displays):
    """An object whose `screen` a notebook draws. Its `shown()` stands in for that where there is no kernel."""

    @cached_property
    def screen(self) -> Any:
        return self

    @cached_property
    def view(self) -> Any:
        from .widget import View

        return View(self.screen)

    def _ipython_display_(self) -> None:
        self.view.display(self.shown())


def inside(message: Message) -> tuple[str, Message]:
    """For a screen that holds others: which of them a message is for, and the message to hand on."""
    first, *rest = message["path"]
    return first, {**message, "path": rest}


@cache
def script() -> str:
    """The modules here as one, since a widget is sent as a single text. Their top-level names must all differ."""
    modules = sorted(HERE.glob("*.js"), key=lambda path: (path.name == "screens.js", path.name))
    text = "\n".join(path.read_text(encoding="utf-8") for path in modules)
    without_imports = re.sub(r'^import [^;]* from "\./[\w-]+\.js";\n', "", text, flags=re.MULTILINE)
    comment = r"^ */\*\*(?:(?!\*/).)*\*/\n"  # the types are left out, since a saved notebook holds a copy of the text
    return re.sub(comment, "", without_imports, flags=re.MULTILINE | re.DOTALL)


@cache
def style() -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(HERE.glob("*.css")))
