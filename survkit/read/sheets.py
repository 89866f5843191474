"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
from typing import Any

from survkit.errors import SurvkitError, listed
from survkit.estimate.inputs import choice
from survkit.read.cells import as_text, key
from survkit.read.edges import best_header
from survkit.read.formats import opening
from survkit.read.job import Job, Row
from survkit.read.source import check_size

MAX_CELLS = 100_000_000  # a sheet is unpacked as a full rectangle, however few of its cells are filled
# The two records in which an .xls file keeps an error: a plain cell, and the result of a formula.
XLS_ERROR = re.compile(rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL)
XLSX_ERROR = re.compile(rb'(<(?:\w+:)?c [^<>]*?)\bt="e"')
CELLS_PART = re.compile(r"(content|xl/sharedStrings|xl/worksheets/[^/]+)\.xml")
ODD_SIZE = re.compile(rb'(dimension ref=)"(?![A-Z]+\d+(?::[A-Z]+\d+)?")[^"]*"')
RAISED_DIGIT = re.compile(
    rb'\d</t></r><r><rPr>(?:<[^<>]*/>){0,9}?<vertAlign val="superscript" ?/>(?:<[^<>]*>){1,12}(\d)'
)


def workbook_rows(data: bytes, job: Job) -> list[Row]:
    """The rows of the sheet asked for, or of the only sheet that has the wanted columns."""
    from python_calamine import CalamineWorkbook

    with opening(job, "a workbook"):
        if data.startswith(b"PK"):
            data = _prepared(data, job)
        elif XLS_ERROR.search(data):
            job.doubts.append(
                f"{job.name} has cells that show an error, such as #REF!. In an .xls file they cannot be told from "
                "empty cells. Save it as .xlsx, and read that."
            )
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = _sheets_to_try(book.sheets_metadata, job)
        found = {name: _rows(book.get_sheet_by_name(name).to_python(skip_empty_area=False), job) for name in names}
        scores = {name: bool(rows) if job.names else best_header(rows, job)[0][0] for name, rows in found.items()}
        best = [name for name in names if scores[name] == max(scores.values())]
    if len(best) > 1 and found[best[0]]:
        complete = job.names or scores[best[0]] == len(job.wanted)
        problem = "could each be the table" if complete else "all lack a column that you named"
        advice = job.advice("sheet", f"Choose one, as in sheet={best[0]!r}.")
        raise SurvkitError(f"The sheets {listed(map(repr, best))} {problem}. {advice}")
    job.line, job.point_is_decimal = "row", True
    job.form.append(f"sheet {best[0]!r}")
    return found[best[0]]


def _sheets_to_try(every_sheet: list[Any], job: Job) -> list[str]:
    """The sheet that the caller named, or else those that can be seen. Charts are never tried."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [sheet for sheet in every_sheet if sheet.typ == SheetTypeEnum.WorkSheet]
    names = [sheet.name for sheet in sheets]
    if job.sheet is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or names
    if job.sheet in names:
        return [str(job.sheet)]
    return [name for name in names if key(name) == key(str(job.sheet))] or [choice(job.sheet, "sheet", names)]


def _rows(grid: list[list], job: Job) -> list[Row]:
    # Stored numbers take the caller's decimal mark, so that they agree with numbers typed as text.
    rows = [
        (number, [as_text(cell, job.decimal) for cell in cells])
        for number, cells in enumerate(grid[job.skip :], job.skip + 1)
        if cells.count("") < len(cells)
    ]
    used = [i for i in range(len(grid[0]) if grid else 0) if any(cells[i] for _, cells in rows)]
    return [(number, [cells[i] for i in used]) for number, cells in rows if any(cells)]


def _prepared(data: bytes, job: Job) -> bytes:
    """A zipped workbook, checked, and rewritten where calamine would stumble.

    It would give #REF! as an empty cell, which could pass for "still followed", and refuse a size in whole rows.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), f"Unpacked, {job.name}")
        parts = {name: archive.read(name) for name in archive.namelist()}
    if not any(name == "content.xml" or name.startswith("xl/") for name in parts):
        raise SurvkitError(f"{job.name} is a zip, Word or Numbers file. Unpack it, or save its table as CSV.")
    for name in filter(CELLS_PART.fullmatch, parts):
        xml = parts[name]
        rows, columns = _ods_extent(xml) if name == "content.xml" else _xlsx_extent(xml)
        if rows * columns > MAX_CELLS:
            raise SurvkitError(
                f"A sheet of {job.name} spans {rows:,} rows and {columns:,} columns, beyond survkit's limit "
                f"of {MAX_CELLS:,} cells. Copy the table alone into a new workbook, or save it as CSV."
            )
        if b"superscript" in xml and (raised := RAISED_DIGIT.search(xml)):
            job.doubts.append(
                f"A cell of {job.name} has a raised {raised[1].decode()} after a number, as for a footnote. It is "
                "read as one more digit of that number. Remove it if the cell is among your data."
            )
        if b' t="e"' in xml or ODD_SIZE.search(xml):
            parts[name] = XLSX_ERROR.sub(rb'\1t="str"', ODD_SIZE.sub(rb'\1"A1"', xml))
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as copy:
        for name, xml in parts.items():
            copy.writestr(name, xml)
    return buffer.getvalue()


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    rows, letters = 0, {b"A"}
    for cell in re.finditer(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d+)"[^<>]*(?<!/)>', xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    return rows, max(sum((letter - 64) * 26**i for i, letter in enumerate(name[::-1])) for name in letters)


def _ods_extent(xml: bytes) -> tuple[int, int]:
    rows = columns = row = column = 0
    for tag in re.finditer(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^<>]*)>", xml):
        repeated = re.search(rb'-repeated="(\d+)"', tag[2])
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            row = 0
        elif tag[1] == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in tag[2]:
                rows, columns = max(rows, row), max(columns, column)
    return rows, columns
