"""Work out what someone would type into a calculator. The text is parsed and walked, and never run as code."""

import ast
import math
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..errors import SurvkitError

LONGEST = 300  # characters
NUMBER = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?"
SPELLINGS = {"×": "*", "·": "*", "⋅": "*", "÷": "/", "−": "-", "–": "-", "**": "^", "²": "^2", "³": "^3",
             "[": "(", "]": ")"}  # fmt: skip
FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt, "ln": math.log, "log10": math.log10, "exp": math.exp, "abs": abs,
}  # fmt: skip
OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: math.pow, ast.USub: operator.neg, ast.UAdd: operator.pos,
}  # fmt: skip
HOW = "Type a number, or a sum such as 12/78, 1 - 0.154, 0.85^2 or sqrt(0.0027)."


def tidied(text: str) -> str:
    """The text with one spelling for each sign."""
    text = text.strip().lower().removeprefix("=").strip()
    for sign, usual in SPELLINGS.items():
        text = text.replace(sign, usual)
    text = re.sub(rf"√\s*({NUMBER})", r"sqrt(\1)", text).replace("√", "sqrt")
    return re.sub(r"(?<![a-z])x(?=\s*[-0-9.,(]|\s+[a-z])", "*", text)


def _as_python(text: str) -> str:
    parts: list[str] = []
    for number, percent, word, sign in re.findall(rf"({NUMBER})(\s*%)?|(log10|[a-z]+)|(\S)", text):
        if word == "log":
            raise SurvkitError("Write ln() for the natural logarithm, or log10() for base 10.")
        if (word and word not in (*FUNCTIONS, "e")) or (sign and sign not in "+-*/^()"):
            raise SurvkitError(f"I cannot read {word or sign!r:.20}. {HOW}{' Leave out any unit.' if word else ''}")
        if parts and (parts[-1] == ")" or parts[-1][-1].isdigit() and parts[-1] != "log10") and (word or sign == "("):
            parts.append("*")  # as in 78(1 - 0.154)
        if number:
            value = float(number.replace(",", ".")) / (100 if percent else 1)
            parts.append(repr(value) if math.isfinite(value) else "1e999")
        else:
            parts.append(repr(math.e) if word == "e" else word or sign.replace("^", "**"))
    return " ".join(parts)


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=float(number)):
            return number
        case ast.UnaryOp(op=sign, operand=operand):
            return OPERATORS[type(sign)](_value(operand))
        case ast.BinOp(left=left, op=sign, right=right):
            return OPERATORS[type(sign)](_value(left), _value(right))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]):
            return FUNCTIONS[name](_value(argument))
    raise SyntaxError


def worked_out(text: str) -> float:
    """The value of a sum.

    >>> worked_out("1 − 12/80"), worked_out("sqrt(0,25) × 10%"), worked_out("-2^2")
    (0.85, 0.05, -4.0)
    """
    if len(text) > LONGEST:
        raise SurvkitError(f"That is longer than {LONGEST} characters. Work it out in parts.")
    if text.count("(") != text.count(")"):
        raise SurvkitError("The brackets do not pair up.")
    python = _as_python(tidied(text))
    try:
        value = _value(ast.parse(python, mode="eval").body)
    except (SyntaxError, MemoryError, RecursionError):
        raise SurvkitError(f"I cannot follow that sum. {HOW}") from None
    except ZeroDivisionError:
        raise SurvkitError('That divides by zero. If there is no value, type "undefined".') from None
    except ValueError:
        raise SurvkitError("That has no value: look for a root, a power or a logarithm of 0 or less.") from None
    except OverflowError:
        value = math.inf
    if not math.isfinite(value):
        raise SurvkitError("That number is too large.")
    return value


def doubt_in(text: str) -> float:
    """How far a sum's value could move, were each decimal in it that has three figures or more a rounded one.

    >>> round(doubt_in("1 - 0.16 * 1.24"), 6), doubt_in("12/78")
    (0.0008, 0.0)
    """
    text, doubt = tidied(text), 0.0
    for decimal in re.finditer(r"[0-9]*[.,][0-9]+", text):
        if len(re.sub(r"^[0.,]+|[.,]", "", decimal[0])) >= 3:
            with suppress(SurvkitError):
                doubt += abs(worked_out(f"{text[: decimal.end()]}5{text[decimal.end() :]}") - worked_out(text))
    return doubt
