"""Our own sentences, with the instructor's word for the event in place of "death"."""

import re
from collections.abc import Sequence

from ..show.markup import Shown

# The word holds only letters, spaces and hyphens, so it is as safe in HTML as in plain text.
IS_A_WORD = re.compile(r"[^\W\d_]+(?:[ -][^\W\d_]+){0,3}").fullmatch
CODE_OR_OURS = re.compile(
    r"`[^`]*`|<code>.*?</code>|</?[a-z][^<>]*>|\b(a death|of dying|the dead|deaths?|dying|die[sd]?|alive)\b",
    re.IGNORECASE,
)


def plural(word: str) -> str:
    if re.search("[^aeiou]y$", word):
        return word[:-1] + "ies"
    if word.endswith("sis"):
        return word[:-2] + "es"
    return word + ("es" if word.endswith(("s", "x", "ch", "sh")) else "s")


def reworded(text: str, event: Sequence[str]) -> str:
    """`event` is the word and its plural, or is empty. Code and HTML tags are left alone.

    >>> reworded("At a death, those still alive are at risk. Deaths are in `deaths`.", ["infection", "infections"])
    'At an infection, those still infection-free are at risk. Infections are in `deaths`.'
    """
    if not event:
        return text
    one, many = event
    theirs = {
        "a death": f"{'an' if one[0].lower() in 'aeiou' else 'a'} {one}",
        "death": one,
        "deaths": many,
        "of dying": f"of {one}",
        "alive": f"{one}-free",
        "the dead": "those who had the event",
        "dying": "having the event",
        "die": "have the event",
        "dies": "has the event",
        "died": "had the event",
    }

    def swap(match: re.Match[str]) -> str:
        if not match[1]:
            return match[0]
        words = theirs[match[1].lower()]
        return words[0].upper() + words[1:] if match[1][0].isupper() else words

    return CODE_OR_OURS.sub(swap, text)


def shown_with(shown: Shown, event: Sequence[str]) -> Shown:
    return Shown(reworded(shown.text, event), reworded(shown.html, event))
