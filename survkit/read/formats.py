"""Which format a file is in, judged by its content, since its extension is often wrong."""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from survkit.errors import SurvkitError
from survkit.read.job import Job

READ = {
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "Stata": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "SAS": rb"HEADER RECORD\*{7}LIBRARY|\x00{12}\xc2\xea\x81\x60",
}
SAVE = "Open it in the program that made it, and save its table as CSV."
IN_R = "In R, this line saves it as CSV:\nwrite.csv({}, 'from-r.csv', row.names = FALSE)"
NOT_READ = {  # by its first bytes: what it is, and what to do
    rb"RD[XA][23]\n": ("an R data file", IN_R.format("get(load(FILE))")),
    rb"X\n\x00\x00\x00[\x02\x03]": ("an R data file", IN_R.format("readRDS(FILE)")),
    rb"PAR1\x15": ("a Parquet file", "This line saves it as CSV:\npd.read_parquet(FILE).to_csv('table.csv')"),
    rb"\x1f\x8b|BZh\d1|\xfd7zXZ|7z\xbc\xaf": ("an archive", "Unpack it."),
    rb"%PDF|\x89PNG|\xff\xd8\xff": ("a PDF or a picture", "Copy its table into a spreadsheet, and save that."),
    rb"HEADER RECORD\*{7}LIBV8|\*\*COMPRESSED": ("a SAS version 8 or CPORT transport file", SAVE),
    rb"SQLite format|\x00\x01\x00\x00Standard (Jet|ACE)": ("a database", SAVE),
    rb"MATLAB \d\.\d MAT|\x89HDF": ("a MATLAB or HDF5 file", SAVE),
}
# What R, a tibble and pandas print in place of the rows that they leave out.
CUT_SHORT = re.compile(r"(?m)omitted \d+ rows \]$|^# .*\d more rows?\b|^\.\.+( +\.\.+)+$(?=(?s:.*) columns\])")


def kind(data: bytes | str, job: Job) -> str:
    """The format, or an error that names one which survkit does not read."""
    found = "text"
    if isinstance(data, bytes):
        inside = b""  # R compresses its files, in any of three ways
        for packing in (gzip, bz2, lzma):
            with suppress(Exception), packing.open(io.BytesIO(data)) as file:
                inside = file.read(8)
        for mark, (what, advice) in NOT_READ.items():
            if re.match(mark, inside) or re.match(mark, data):
                advice = advice.replace("FILE", job.source)
                raise SurvkitError(f"{job.name} is {what}, which survkit does not read. {advice}")
        found = next((name for name, mark in READ.items() if re.match(mark, data)), found)
    if job.sheet is not None and found != "workbook":
        raise SurvkitError(f"{job.name} is not a workbook, so it has no sheets. Remove sheet=.")
    return found


def check_text(text: str, job: Job) -> None:
    """Refuse text that is no table, or only part of one."""
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise SurvkitError(f"Line {line} of {job.name} holds a zero byte, so survkit does not know its format. {SAVE}")
    if re.match(r'\s*(<(!doctype|html|\?xml|table)|\{\\rtf|(\[\s*)?\{\s*")', text[:200], re.IGNORECASE):
        raise SurvkitError(f"{job.name} is a web page, XML, JSON or rich text, which survkit does not read. {SAVE}")
    if cut := CUT_SHORT.search(text[-5000:]):
        raise SurvkitError(
            f"{job.name} is a printout that leaves rows out, where it says {cut[0]!r}. "
            "Save the whole table instead: with write.csv in R, or with to_csv in pandas."
        )


@contextmanager
def opening(job: Job, what: str) -> Iterator[None]:
    """Each library has its own errors for a damaged file, and a Rust panic is not even an Exception."""
    try:
        yield
    except (SurvkitError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise SurvkitError(f"{job.name} cannot be opened as {what} ({error}). {SAVE}") from None
