"""Which rows are the table, and which are titles, units, comments, totals and notes.

A row is set aside only on positive evidence. One in doubt stays in the table, where a bad cell stops the reading.
"""

import re
from collections.abc import Sequence

from survkit.errors import SurvkitError, unknown
from survkit.read.cells import key, wanted_keys
from survkit.read.job import Job, Row, quote
from survkit.read.pattern import Pattern, count_values, is_rule, shape

HEAD = 200  # the header is looked for in this many lines


def _names(cells: list[str]) -> list[str]:
    """A header without the comment sign that NumPy and others put before it."""
    return [cells[0].lstrip("#% ") or cells[0], *cells[1:]]


def best_header(rows: Sequence[Row], job: Job) -> tuple[tuple[int, float], int]:
    """The likeliest header: (wanted names in it, how well the rows below line up with it), and its position."""
    wanted = [{key(name) for name in names} for names in job.wanted]
    best = (-1, 0.0), 0
    for i, (_, cells) in enumerate(rows[:HEAD]):
        keys = set(map(key, [*cells, _names(cells)[0]]))
        found = sum(bool(names & keys) for names in wanted)
        if found >= best[0][0]:
            below = [len(row) - len(cells) for _, row in rows[i + 1 : i + 21]]
            score = (below.count(0) + 0.9 * below.count(1)) / len(below) if below else 0.0
            if found < len(wanted) or not wanted:  # only the look of the row is left to go by
                score = (score + 0.01) * (1.0 if sum(map(bool, cells)) > 1 else 0.3) + 0.5 * (len(cells) > 1) - i / 50
            if found > best[0][0] or score > best[0][1] + 0.1:
                best = (found, score), i
    return best


def values_by_row(rows: Sequence[Row], width: int) -> dict[int, int]:
    """How many values each row has, by its position, for the rows that are as long as a list of names."""
    numbered = enumerate(cells for _, cells in rows[:HEAD])
    return {i: count_values(cells) for i, cells in numbered if len(cells) >= width and not any(cells[width:])}


def check_header(header: Sequence[str], job: Job) -> None:
    """Refuse a header that lacks a wanted column."""
    keys = set(map(key, header))
    for names in job.wanted:
        if not keys & set(map(key, names)) and names[0] != "column_1":  # our own name for row labels
            filled = [cell for cell in header if cell]
            if not job.names and not keys & wanted_keys(job) and "9" in map(shape, filled or ["9"]):
                fault = f"{job.name} has no header: no {job.line} names a column {names[0]!r}."
                advice = "Name its columns in order with names=[...]."
                advice += f" If there is a header below {job.line} {HEAD}, add skip=.{job.otherwise}"
                raise SurvkitError(f"{fault} {job.advice('header', advice)}")
            advice = f' Say which column it is with {names[0]}="...".' if len(names) > 1 else ""
            if len(filled) == 1 and job.line == "line":
                advice += " If that is several names, say what separates them with sep=."
            advice += f"{job.otherwise} If the file has no header, name its columns with names=[...]."
            raise SurvkitError(f"{unknown('column', names[0], filled)} {job.advice('header', advice.lstrip())}")


def find_top(rows: list[Row], job: Job) -> tuple[Row, list[Row]]:
    """The header, and the rows from the first row of data on."""
    if not rows:
        raise SurvkitError(f"{job.name} is empty{' after the lines that skip= leaves out' if job.skip else ''}.")
    if job.names:
        check_header(job.names, job)
        return (0, list(job.names)), rows[_first_row(rows, job.names, job) :]
    at = best_header(rows, job)[1]
    line, header = rows[at][0], _names(rows[at][1])
    if key(rows[at][1][0]) in wanted_keys(job):
        header = rows[at][1]
    elif header[0] in ("#", "%") and at + 1 < len(rows) and len(rows[at + 1][1]) < len(header):
        header = header[1:]
    check_header(header, job)
    above, body = rows[:at], rows[at + 1 :]
    pattern = Pattern(body, len(header))
    repeats = [number for number, cells in above if cells == rows[at][1]]
    if repeats and any(pattern.resembles(cells) for number, cells in above if number > repeats[0]):
        raise SurvkitError(
            f"{job.name} has its header on {job.where([*repeats, line])}. Make it one table, with one header. "
            "If the parts are groups, add a column that says which group each row is in."
        )
    for number, cells in above:
        fits = pattern.fits(cells)
        if pattern.is_full(cells) and all(fits) and (len(fits) > 1 or shape(cells[0]) in pattern.shapes[0]):
            advice = f"Keep one header, at the top, or add skip={line - 1} to leave out all that is above it."
            raise SurvkitError(
                f"In {job.name}, {job.line} {number} looks like data, but the header comes later, on {job.line} "
                f"{line}. {job.advice('header', advice)}"
            )
    job.skipped(above, "above the header")
    start = 0
    while start < min(3, len(body)) and pattern.is_subheading(body[start][1]):
        start += 1
    job.skipped(body[:start], "under the header")
    return (line, header), body[start:]


def _first_row(rows: list[Row], names: Sequence[str], job: Job) -> int:
    """Where the data begin in a file that has no header to mark the place."""
    width = len(names)
    if not (values := values_by_row(rows, width)):
        line, cells = rows[:HEAD][-1]
        raise SurvkitError(
            f"names= lists {width} columns, but {job.line} {line} of {job.name} has {len(cells)}: {quote(cells)}. "
            "Give one name for each column, or say how the columns are split with sep= or widths=."
        )
    pattern = Pattern([rows[i] for i in values if 3 * values[i] >= 2 * max(values.values())], width)
    likely = (i for i in values if pattern.resembles(rows[i][1]) and pattern.fits(rows[i][1]).count(False) < 2)
    start = next(likely, min(values))
    while start and (pattern.resembles(cells := rows[start - 1][1]) or _is_garbled(cells, width)):
        start -= 1
    if start and (old := list(map(key, rows[start - 1][1]))) != (new := list(map(key, names))) and {*old} == {*new}:
        raise SurvkitError(f"The header of {job.name} has the same names as names=, in another order. Remove names=.")
    job.skipped(rows[:start], "above the data")
    return start


def _is_garbled(cells: list[str], width: int) -> bool:
    """Whether no cell is a word, as in a row of mistyped numbers."""
    text = " ".join(cells)
    return len(cells) <= width and bool(re.search(r"\d", text)) and not re.search(r"[^\W\d]{2}", text)


def trim_foot(rows: list[Row], header: Sequence[str], spaced: bool, job: Job) -> list[Row]:
    """The rows without the comments among them, and without the totals and notes below them."""
    if job.skip_footer:
        job.skipped(rows[-job.skip_footer :], "skip_footer")
        rows = rows[: -job.skip_footer]
    vital = [i for i, name in enumerate(header) if key(name) in wanted_keys(job) and not job.as_text]
    pattern = Pattern(rows, len(header), spaced)
    if comments := {line: cells for line, cells in rows if pattern.is_comment(cells)}:
        job.skipped(list(comments.items()), "comment")
        rows = [row for row in rows if row[0] not in comments]
    if marked := [line for line, cells in rows if re.match(r"# ?\w", cells[0]) and False in pattern.fits(cells[:1])]:
        job.doubts.append(f"{job.name} has # at the start of {job.where(marked)}, read as data. Delete any comment.")
    end = len(rows)
    while end > 1:
        (before, above), (line, cells) = rows[end - 2 : end]
        # An empty line sets apart the whole block of notes below it, unless the block holds data.
        apart = any(rows[i][0] - rows[i - 1][0] > 1 for i in range(max(1, end - 5), end))
        apart = apart and not (line == before + 1 and pattern.resembles(above))
        if pattern.is_total(cells):
            job.totals.append((line, cells))
        elif not is_rule(cells) and not pattern.is_note(cells, apart, vital):
            break
        end -= 1
    job.skipped(rows[end:], "below the data")
    job.foot = job.skip_footer + len(rows) - end
    return rows[:end]
