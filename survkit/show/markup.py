"""Output that has two forms, HTML for a notebook and plain text for anywhere else."""

import html
import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

# Styles are inline and translucent, so they survive Jupyter's sanitiser and suit light and dark themes.
SMALL = "font-size:0.88em;opacity:0.8"
PRIME = '<b style="font-family:serif;font-size:1.3em;line-height:1;margin-left:0.1em">′</b>'  # r′ must not pass for r
PATIENCE = 3.0  # seconds
TONES = {"right": "0,158,115", "wrong": "213,94,0", "info": "0,114,178", "waiting": "128,128,128"}


@dataclass(frozen=True)
class Shown:
    """Something to look at. Add two to show one after the other."""

    text: str = ""
    html: str = ""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.html

    def __add__(self, other: "Shown") -> "Shown":
        return Shown("\n".join(filter(None, [self.text, other.text])), self.html + other.html)


class Displays:
    """An object that shows itself as its `shown()`."""

    def shown(self) -> Shown:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self.shown().text

    def _repr_html_(self) -> str:
        return self.shown().html


def literal(text: object) -> str:
    """Text as HTML that stays text, even in Markdown. MathJax cannot match delimiters across elements."""
    return re.sub(r"[$\\`\r\n]", lambda match: f"<span>&#{ord(match[0])};</span>", html.escape(str(text)))


def prose(text: str) -> str:
    """Our own sentences as HTML: `code` is set as code, and r_4' with its subscript and prime."""

    def subscript(match: re.Match[str]) -> str:
        prime = PRIME if match[4] else ""
        return f"<i>{match[1]}</i>{prime}<sub>{match[2] or match[3].replace('-', '−')}</sub>"

    parts = text.split("`")
    parts[::2] = [
        re.sub(r"\b([A-Za-z])_(?:(\d+|[jk])\b|\((j[-+]1)\))(&#x27;)?", subscript, literal(part)) for part in parts[::2]
    ]
    parts[1::2] = [f"<code>{literal(part)}</code>" for part in parts[1::2]]
    return "".join(parts)


def paragraph(text: str, style: str = "") -> Shown:
    return Shown(text, f'<div style="margin:0.35em 0;max-width:52em;{style}">{prose(text)}</div>')


def heading(text: str) -> Shown:
    """A bold line. It may hold a user's words."""
    return Shown(text, f'<div style="margin:0.35em 0"><b>{literal(text)}</b></div>')


def plain_lines(*lines: str) -> Shown:
    """What a command reports, without any line that is empty. It may hold a user's words."""
    said = [line for line in lines if line]
    return Shown("\n".join(said), "".join(f"<div>{literal(line)}</div>" for line in said))


def panel(tone: str, inside: Shown) -> Shown:
    """A tinted box. The colour only repeats what its words say."""
    colour = TONES[tone]
    style = (
        f"border-left:4px solid rgb({colour});background-color:rgba({colour},0.09);padding:0.3em 0.9em;margin:0.3em 0"
    )
    return Shown(inside.text, f'<div style="{style}">{inside.html}</div>')


def folded(title: str, inside: Shown, is_open: bool = False) -> Shown:
    """A section that opens with a click, or with Enter from the keyboard."""
    summary = f'<summary style="margin:0.4em 0;cursor:pointer"><b>{prose(title)}</b></summary>'
    body = f'<div style="margin-left:1.2em">{inside.html}</div>'
    tag = "<details open>" if is_open else "<details>"
    return Shown(f"{title}\n{inside.text}\n", f"{tag}{summary}{body}</details>")


def say(text: str) -> None:
    """Print text that may hold a user's words. A Windows console may lack some of their letters."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))


def progress(items: Iterable[Any] | None, unit: str, total: int | None = None) -> Any:
    """The items to loop over, with a progress bar that appears only once the work has taken a few seconds."""
    from tqdm import tqdm

    return tqdm(items, total=total, unit=f" {unit}", delay=PATIENCE, mininterval=1, leave=False, ascii=True)
