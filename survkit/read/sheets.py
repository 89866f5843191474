"""Files that are not text: Excel and OpenDocument workbooks, Stata and SPSS."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pandas as pd

from survkit.errors import SurvkitError, listed, unknown
from survkit.read.cells import as_text, key
from survkit.read.edges import best_header
from survkit.read.job import Job, Row
from survkit.read.source import check_size

MAX_CELLS = 100_000_000  # a sheet is unpacked as a full rectangle, however few of its cells are filled
# The two records in which an .xls file keeps an error: a plain cell, and the result of a formula.
XLS_ERROR = re.compile(rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL)
RAISED_DIGIT = re.compile(
    rb'\d</t></r><r><rPr>(?:<[^<>]*/>){0,9}?<vertAlign val="superscript" ?/>(?:<[^<>]*>){1,12}(\d)'
)
SIGNATURES = {
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "other": rb"%PDF|\x1f\x8b|\x89PNG|\xff\xd8\xff|PAR1\x15|RD[XA][23]\n|\xfd7zXZ|7z\xbc\xaf",
}


def kind(data: bytes | str, job: Job) -> str:
    """The format, judged by the content, since a file's extension is often wrong."""
    found = next((name for name, mark in SIGNATURES.items() if isinstance(data, bytes) and re.match(mark, data)), None)
    if found == "other":
        raise SurvkitError(
            f"{job.name} is not text, a workbook, or a Stata or SPSS file. Unpack it, or save its table as CSV."
        )
    if job.sheet is not None and found != "workbook":
        raise SurvkitError(f"{job.name} is not a workbook, so it has no sheets. Remove sheet=.")
    return found or "text"


@contextmanager
def _opening(job: Job, what: str) -> Iterator[None]:
    """Each library has its own errors for a damaged file, and a Rust panic is not even an Exception."""
    try:
        yield
    except (SurvkitError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise SurvkitError(
            f"{job.name} cannot be opened as {what} ({error}). It may be damaged, locked with a password or "
            "a zip archive. Open it in the program that made it, and save its table as CSV."
        ) from None


def workbook_rows(data: bytes, job: Job) -> list[Row]:
    """The rows of the sheet asked for, or of the only sheet that has the wanted columns."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _opening(job, "a workbook"):
        if data.startswith(b"PK"):
            data = _prepared(data, job)
        elif XLS_ERROR.search(data):
            job.doubts.append(
                f"{job.name} has cells that show an error, such as #REF!. In an .xls file they cannot be told from "
                "empty cells. Save it as .xlsx, and read that."
            )
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        if job.sheet is None:
            names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible] or names
        elif chosen := [name for name in names if name == job.sheet] or [
            name for name in names if key(name) == key(str(job.sheet))
        ]:
            names = chosen
        else:
            raise unknown("sheet", job.sheet, names)
        found = {name: _rows(book.get_sheet_by_name(name).to_python(skip_empty_area=False), job) for name in names}
        scores = {name: bool(rows) if job.names else best_header(rows, job)[0][0] for name, rows in found.items()}
        best = [name for name in names if scores[name] == max(scores.values())]
    if len(best) > 1 and found[best[0]]:
        complete = job.names or scores[best[0]] == len(job.wanted)
        problem = "could each be the table" if complete else "all lack a column that you named"
        raise SurvkitError(
            f"In {job.name}, the sheets {listed(map(repr, best))} {problem}. Choose one, as in sheet={best[0]!r}."
        )
    job.line, job.point_is_decimal = "row", True
    job.form.append(f"sheet {best[0]!r}")
    return found[best[0]]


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
    """A zipped workbook, checked, and with its error cells relabelled as text.

    calamine would give #REF! as an empty cell, which could pass for "still followed".
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), f"Unpacked, {job.name}")
        changed = {}
        for name in archive.namelist():
            if name == "content.xml":
                _check_extent(*_ods_extent(archive.read(name)), job)
            elif name == "xl/sharedStrings.xml":
                _doubt_raised_digits(archive.read(name), job)
            elif re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                _check_extent(*_xlsx_extent(xml), job)
                _doubt_raised_digits(xml, job)
                if b' t="e"' in xml:
                    changed[name] = re.sub(rb'(<(?:\w+:)?c [^<>]*?)\bt="e"', rb'\1t="str"', xml)
        if not changed:
            return data
        with zipfile.ZipFile(buffer := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, changed.get(name) or archive.read(name))
    return buffer.getvalue()


def _check_extent(rows: int, columns: int, job: Job) -> None:
    if rows * columns > MAX_CELLS:
        raise SurvkitError(
            f"A sheet of {job.name} spans {rows:,} rows and {columns:,} columns, beyond survkit's limit "
            f"of {MAX_CELLS:,} cells. Copy the table alone into a new workbook, or save it as CSV."
        )


def _doubt_raised_digits(xml: bytes, job: Job) -> None:
    if b"superscript" in xml and (raised := RAISED_DIGIT.search(xml)):
        job.doubts.append(
            f"A cell of {job.name} has a raised {raised[1].decode()} after a number, as for a footnote. It is "
            "read as one more digit of that number. Remove it if the cell is among your data."
        )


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


def data_set(data: bytes, form: str, job: Job) -> pd.DataFrame:
    """A Stata or SPSS file. Labelled columns keep their codes, and the labels go to `job.labels`."""
    if job.names or job.skip or job.skip_footer:
        raise SurvkitError(f"{form} files hold only named columns of data. Remove names=, skip= and skip_footer=.")
    with _opening(job, f"a {form} file" if form == "Stata" else "an SPSS file"):
        frame = (_stata if form == "Stata" else _spss)(data, job)
    job.line, job.point_is_decimal = "row", True
    job.form.append(form)
    for name in frame.columns:
        values = frame[name].to_numpy()
        if values.dtype == np.float32:  # 0.1 as it was typed, not 0.10000000149
            unique, codes = np.unique(values, return_inverse=True)
            values = unique.astype(str).astype(float)[codes]
        if job.as_text or values.dtype.kind not in "iuf":
            cells = values.tolist() if values.dtype.kind in "iuf" else frame[name].tolist()
            frame[name] = pd.Series([as_text(cell) for cell in cells], index=frame.index, dtype=object)
        else:
            whole = (values == np.round(values)).all() and (np.abs(values.astype(float)) < 1e15).all()
            frame[name] = values.astype(np.int64 if whole else float)
    frame.index = pd.RangeIndex(1, len(frame) + 1)
    return frame


def _stata(data: bytes, job: Job) -> pd.DataFrame:
    frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    with suppress(ValueError):  # pandas refuses labels that repeat; the codes still serve
        labelled = pd.read_stata(io.BytesIO(data)).select_dtypes("category")
        for name in labelled.columns:
            firsts = frame[name].dropna().drop_duplicates()
            pairs = zip(firsts, labelled[name][firsts.index], strict=True)
            job.labels[name] = {float(code): label for code, label in pairs if isinstance(label, str)}
    return frame


def _spss(data: bytes, job: Job) -> pd.DataFrame:
    try:
        import pyreadstat
    except ImportError:
        raise SurvkitError(
            f"{job.name} is an SPSS file, which needs one more package. Run: pip install pyreadstat"
        ) from None
    with tempfile.TemporaryDirectory() as folder:  # older versions of pyreadstat take only a path
        path = Path(folder, "data.sav")
        path.write_bytes(data)
        _, about = pyreadstat.read_sav(str(path), metadataonly=True)
        check_size(8 * (about.number_rows or 0) * (about.number_columns or 0), f"Unpacked, {job.name}")
        frame, about = pyreadstat.read_sav(str(path), encoding=job.encoding)
    job.labels.update(about.variable_value_labels)
    return pd.DataFrame(frame)
