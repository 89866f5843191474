"""The package's errors and warnings, for a student who is at a form and has no Python to change."""

import re

SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")
QUOTED = re.compile(r"(?<!\w)'[^']*'(?!\w)")  # the user's own text, such as a column called 'Mark(%)'
PYTHON = re.compile(r"\bsk\.|\w=|\w\(.*\)|`")  # the package's name, an argument, a call, or code in backticks


def without_python(message: object) -> str:
    """A message's first sentence, and those of the others that hold no Python.

    >>> without_python("There is no column 'id'. Choose from 'Mark(%)'. If there is no header, add names=[...].")
    "There is no column 'id'. Choose from 'Mark(%)'."
    """
    first, *rest = SENTENCE_END.split(str(message))
    return " ".join([first, *(sentence for sentence in rest if not PYTHON.search(QUOTED.sub("", sentence)))])
