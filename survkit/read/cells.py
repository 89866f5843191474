"""What a cell says: a name, nothing, or a number in one of the world's spellings."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from string import ascii_lowercase
from typing import Any

import numpy as np

from survkit.errors import SurvkitError, listed, unknown
from survkit.estimate.column_checks import BLANK, markers
from survkit.estimate.lazy import pandas_is_loaded, pd
from survkit.estimate.printed import NUMBER, is_number, plain, to_float
from survkit.read.job import Job, quote
from survkit.show.numbers import counted

ID = re.compile(r"(p|pt|pat|u?subj|case|record|.*submitter)?id|(patient|participant|subject)(id|no|nr|number)?")
MISSING = BLANK | {"?", "missing", "unknown", "not known", "n/k", "not recorded", "not reported"}
MISSING |= {f".{letter}" for letter in ascii_lowercase}  # Stata's and SAS's kinds of missing
MISSING |= {"#value!", "#div/0!", "#ref!", "#name?", "#num!", "#null!"}


LEADING_ZERO = re.compile(r"0\d|\+\d{6}|\d{16}")  # with telephone numbers and ids too long for a float


def key(name: str) -> str:
    """A name without its case, its spaces or what stands in for them.

    >>> key(" Follow-up  Time") == key("follow_up_time")
    True
    """
    return re.sub(r"[\s_.\-]+", "", plain(name).casefold()) or name


def wanted_keys(job: Job) -> set[str]:
    """The keys of every name that a wanted column may go by."""
    return {key(name) for names in job.wanted for name in names}


def names_in(value: Any, role: str, several: bool = False) -> list[str]:
    """The column, or columns, that an argument names."""
    names = list(value) if several and isinstance(value, list | tuple) and value else [value]
    if not all(isinstance(name, str) and name.strip() for name in names):
        raise SurvkitError(f'{role}= is the name of a column, in quotation marks, such as {role}="{role}".')
    return names


def column(name: str, job: Job) -> str:
    """The file's own spelling of a column's name."""
    found = [title for title in job.table.columns if job.headings[title] == name.strip()]
    found = found or [title for title in job.table.columns if key(job.headings[title]) == key(name)]
    if len(found) > 1:
        advice = job.advice("header", "Rename one, or give names=[...].")
        raise SurvkitError(f"{job.name} has {len(found)} columns called {name!r}. {advice}")
    if not found:
        raise unknown("column", name, job.table.columns)
    return found[0]


def distinct(cells: pd.Series) -> tuple[np.ndarray, list[str]]:
    """Each cell's position among the distinct texts, and those texts: every spelling is then judged only once."""
    codes, values = pd.factorize(cells.to_numpy(), use_na_sentinel=cells.dtype == object)  # text has no NaN to seek
    return codes, list(map(plain if cells.dtype == object else as_text, values.tolist()))


def each(cells: pd.Series, judge: Callable[[str], Any], dtype: type = bool) -> np.ndarray:
    """What `judge` makes of each cell's plain text."""
    codes, texts = distinct(cells)
    return np.array([judge(text) for text in texts], dtype=dtype)[codes]


def texts_of(cells: pd.Series) -> list[str]:
    """Every cell of a column as plain text."""
    return each(cells, str, object).tolist()


def blank(cells: pd.Series) -> np.ndarray:
    """Which cells are empty, or marked as empty."""
    return each(cells, lambda text: text.casefold() in BLANK)


def examples(columns: Iterable[pd.Series], kinds: Callable[[str], Iterable[str]], job: Job) -> dict[str, str]:
    """The first cell of each kind, as in "'2,5' on line 3". `kinds` says which kinds a text belongs to."""
    seen: dict[str, str] = {}
    for cells in map(pd.Series.drop_duplicates, columns):
        for line, text in zip(cells.index, texts_of(cells), strict=True):
            for kind in set(kinds(text)) - seen.keys():
                seen[kind] = f"{text!r} on {job.line} {line}"
    return seen


def as_text(value: object, decimal: str | None = None) -> str:
    """A typed cell as its owner sees it.

    >>> as_text(123.0), as_text(2.5), as_text(float("nan"))
    ('123', '2.5', '')
    """
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        return "" if np.isnan(value) else str(value).replace(".", decimal or ".")
    if value is None or (pandas_is_loaded() and value is pd.NaT):
        return ""
    return str(value).strip().removesuffix(" 00:00:00")


def numbers(cells: pd.Series, job: Job) -> np.ndarray:
    """A column as floats, with NaN for each cell that is not a finite number.

    >>> numbers(pd.Series(["2,5", "1.234", "soon"], dtype=object), Job([])).tolist()
    [2.5, 1234.0, nan]
    """
    if cells.dtype != object:
        return np.where(np.isfinite(values := cells.to_numpy(dtype=float)), values, np.nan)
    mark = job.decimal or _decimal_mark(cells, job)
    values = each(cells, lambda text: to_float(text, mark), float)
    if each(cells, lambda text: "," in text and NUMBER[mark].fullmatch(text)).any():
        job.notes.append(f"A comma in a number {'is the decimal mark' if mark == ',' else 'marks thousands'}.")
    return np.where(np.isfinite(values), values, np.nan)


def mark_in(text: str, job: Job) -> str:
    """The decimal mark that a number shows: "." or ",", or "?" if it could be either, or "" if it has none."""
    if "," not in text and "." not in text:
        return ""
    fits = [mark for mark, pattern in NUMBER.items() if pattern.fullmatch(text)]
    if len(fits) == 2:
        return "." if job.point_is_decimal and "." in text else "?"
    return "".join(fits)


def _decimal_mark(cells: pd.Series, job: Job) -> str:
    """The column's own numbers settle it. If all of them could be read both ways, the other columns do."""
    seen = examples([cells], lambda text: mark_in(text, job), job)
    if "." in seen and "," in seen:
        raise SurvkitError(f"Column {cells.name!r} has {seen['.']} but {seen[',']}. Write one way, or give decimal=.")
    if seen.keys() != {"?"}:
        return "," if "," in seen else "."
    marks = set()
    for name in job.table.columns[job.table.dtypes == "object"]:
        others = texts_of(job.table[name].iloc[:1000])
        if all(is_number(text) or text.casefold() in MISSING for text in others):
            marks |= {mark_in(text, job) for text in others} - {"?", ""}
    text = next(text for text in texts_of(cells) if mark_in(text, job))
    sign = "," if "," in text else "."
    problem = f"In column {cells.name!r}, {seen['?']} could be a whole number or have decimals."
    advice = f'Add thousands="{sign}" if it is {text.replace(sign, "")}, or decimal="{sign}" if it has decimals.'
    if len(marks) != 1:
        raise SurvkitError(f"{problem} {advice}")
    if marks == {","} and key(str(cells.name)) in wanted_keys(job):  # the evidence, such as 1,2, may be a list
        job.doubts.append(f"{problem} Going by the other columns, it was read as {to_float(text, ','):g}. {advice}")
    return marks.pop()


def natural(cells: pd.Series, job: Job) -> np.ndarray:
    """A column that nobody asked about: numbers if that loses nothing, otherwise its text."""
    if cells.dtype != object:
        return cells.to_numpy()
    codes, words = pd.factorize(cells.to_numpy())
    if all(_is_quantity(plain(word), job) for word in words) and any(is_number(plain(word)) for word in words):
        try:
            return whole_if_possible(numbers(cells, job))
        except SurvkitError:
            job.notes.append(f"Column {cells.name!r} stays text: add decimal= to say how its numbers are written.")
    if not ((joined := "".join(words)).isascii() and joined.isprintable()):
        # Words that look alike must not form two groups, so all take the shortest spelling.
        shortest = {plain(word): word for word in sorted(words, key=len, reverse=True)}
        words = np.array([text if text.casefold() in BLANK else shortest[text] for text in map(plain, words)], object)
    if BLANK.isdisjoint(map(str.casefold, words)):  # far quicker than `markers` on a million ids
        return words[codes]
    empty = markers(words)
    if marked := [word for word in words[codes[empty[codes]]] if word]:
        job.notes.append(f"In {cells.name!r}, {quote(sorted({*marked}))} is missing ({counted(len(marked), 'row')}).")
    return np.where(empty, np.nan, words)[codes]


def whole_if_possible(values: np.ndarray) -> np.ndarray:
    return values.astype(np.int64) if ((values == np.round(values)) & (np.abs(values) < 1e15)).all() else values


def _is_quantity(text: str, job: Job) -> bool:
    fits = NUMBER[job.decimal].fullmatch(text) if job.decimal else is_number(text)
    return text.casefold() in MISSING or bool(fits and not LEADING_ZERO.match(text))


def fault(cells: pd.Series, bad: np.ndarray, expected: str, job: Job) -> str:
    """A sentence about the cells of a column that are not what was expected."""
    found = [quote([text]) if text else "an empty cell" for text in map(as_text, cells[bad].unique()[:3].tolist())]
    return f"Column {cells.name!r} needs {expected} on {job.where(cells.index[bad])}, but has {listed(found)}."


def refuse(cells: pd.Series, bad: np.ndarray, expected: str, otherwise: str, job: Job) -> None:
    """Stop at once if any cell is not what was expected."""
    if bad.any():
        raise SurvkitError(f"{fault(cells, bad, expected, job)} Correct the file{otherwise}.{job.or_note(bad)}")
