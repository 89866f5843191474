"""The error and the warning that survkit raises, and the wording they share."""

from collections.abc import Iterable
from difflib import get_close_matches


class SurvkitError(ValueError):
    """Bad input. The message says what is wrong, where, and what to do."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of a traceback, which would bury the message under survkit's own code.
        return [f"{type(self).__name__}: {self}"]


class SurvkitWarning(UserWarning):
    """The input was used, but it deserves a second look."""


def listed(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    """Join items as a sentence would, cutting a long list short.

    >>> listed([3, 4, 9]), listed(range(20), most=2)
    ('3, 4 and 9', '0, 1 and 18 more')
    """
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def unknown(what: str, name: object, choices: Iterable[object]) -> SurvkitError:
    """The error for a name that is not one of the choices, with the near matches first."""
    names = [str(choice) for choice in choices]
    near = get_close_matches(str(name), names)
    guess = f" Did you mean {listed(map(repr, near), last='or')}?" if near else ""
    return SurvkitError(f"There is no {what} {name!r}.{guess} Choose from {listed(map(repr, names), 40, 'or')}.")
