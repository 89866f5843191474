"""From a path or an open file to its bytes, and from bytes to text."""

import os
import re
import unicodedata
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import IO, Any

from survkit.errors import SurvkitError
from survkit.estimate.printed import ESCAPE
from survkit.read.cells import key
from survkit.read.formats import check_text
from survkit.read.job import Job, quote

Source = str | os.PathLike[str] | IO[Any]

MAX_BYTES = 2_000_000_000
# The byte-order mark of UTF-32 begins as that of UTF-16 does, so it comes first.
MARKS = {"utf-32": rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-16": rb"\xff\xfe|\xfe\xff", "utf-8": rb"\xef\xbb\xbf"}
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950", "iso8859_2", "mac_roman", "cp850", "cp852", "cp866", "koi8_r"),
)


def check_size(size: int, what: str) -> None:
    """Refuse what is beyond the size limit."""
    if size > MAX_BYTES:
        raise SurvkitError(f"{what} is larger than survkit's limit of {MAX_BYTES / 1e9:g} GB. Save a part of it.")


def load(source: Source, job: Job) -> bytes | str:
    """The whole content: bytes, or text if the file was opened as text."""
    if isinstance(source, str | os.PathLike):
        return _load_path(os.fspath(source), job)
    if not hasattr(source, "read"):
        raise SurvkitError(f'Give a file\'s name, such as "trial.csv", or an open file, not {type(source).__name__}.')
    if isinstance(name := getattr(source, "name", None), str):
        job.name = Path(name).name
    parts, size = [], 0
    try:
        while size <= MAX_BYTES and (part := source.read(1 << 24)):
            parts.append(part)
            size += len(part)
    except (OSError, ValueError) as error:
        raise SurvkitError(f"Cannot read {job.name} as it was opened ({error}). Give its name instead.") from None
    check_size(size, job.name)
    if not parts:
        raise SurvkitError(f"{job.name} is empty, or has already been read. Open it again, or give its name.")
    return parts[0][:0].join(parts)


def _load_path(text: str, job: Job) -> bytes | str:
    if re.match(r"(https?|ftp)://", text):
        raise SurvkitError("survkit reads files on your computer. Download this one first, then give its name.")
    if re.search(r"[\x00-\x1f]", text):
        raise SurvkitError("That is no file's name. In a path, write / for \\. For typed data, pass io.StringIO(text).")
    path = Path(os.path.expanduser(text))  # noqa: PTH111 (Path.expanduser fails on Excel's "~$name" files)
    job.name, job.source = path.name, repr(text)
    try:
        if path.is_dir():
            raise SurvkitError(f"{text!r} is a folder. Add the name of the file in it.")
        check_size(path.stat().st_size, job.name)
        with path.open("rb") as file:
            return file.read() if path.is_file() else load(file, job)  # a pipe has no size to check beforehand
    except FileNotFoundError:
        near = get_close_matches(path.name, [other.name for other in path.parent.glob("*")], n=1)
        advice = f"Did you mean {near[0]!r}?" if near else "Put it in the notebook's folder, or give its full path."
        raise SurvkitError(f"There is no file {text!r}. {advice}") from None
    except OSError as error:
        raise SurvkitError(f"Cannot open {job.name} ({error.strerror}). If it is open in Excel, close it.") from None


def decode(data: bytes | str, job: Job) -> str:
    r"""The file as text, with `\n` ending each line.

    >>> decode("a\r\nb".encode("utf-16"), Job([]))
    'a\nb'
    """
    text = (data if isinstance(data, str) else _decode(data, job)).replace("\ufeff", "").rstrip("\x1a\x00")
    text = ESCAPE.sub("", text) if "\x1b" in text else text  # colour codes hold semicolons, and upset alignment
    if "\r" in text:  # Windows' line ends, converted once or twice, or an old Mac's
        text = text.replace("\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_text(text, job)
    return text


def _decode(data: bytes, job: Job) -> str:
    encoding = job.encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise SurvkitError(f'There is no encoding {encoding!r}. Try "utf-8" or "cp1252".') from None
    except UnicodeDecodeError as error:
        if b"\x00" in data and not encoding:
            return data.decode("latin-1")  # not text at all, which the caller reports
        lines = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 1000))
        if encoding or _is_partly_utf8(data, lines, job):
            line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
            advice = 'Retype its accented letters, or name the file\'s encoding, such as encoding="cp1252".'
            raise SurvkitError(
                f"Line {line} of {job.name} is not {encoding or 'utf-8'} text. {job.advice('encoding', advice)}"
            ) from None
        encoding = _code_page(lines, job)
        text = data.decode(encoding, "replace")
    job.form += [encoding] if encoding else []
    return text


def _marked_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero in every other byte of UTF-16."""
    for name, mark in MARKS.items():
        if re.match(mark, data):
            return name
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > min(len(data), 2000) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_partly_utf8(data: bytes, accented_lines: bytes, job: Job) -> bool:
    """Whether most accented letters, or one of the caller's words, are in UTF-8. No code page would then be right."""
    patchy = accented_lines.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", patchy)) > 2 * patchy.count("\ufffd"):
        return True
    return any(word.encode(errors="replace") in data for word in job.words if not word.isascii())


def _code_page(sample: bytes, job: Job) -> str:
    """A code page leaves no mark in a file. The caller's own words confirm one; failing that, it is a guess."""
    readings = {page: text for page in CODE_PAGES if "\ufffd" not in (text := sample.decode(page, "replace"))}
    words = [key(word) for word in (*(names[0] for names in job.wanted), *job.words) if not word.isascii()]
    hits = {page: sum(word in key(text) for word in words) for page, text in readings.items()}
    pages = [page for page in readings if hits[page] == max(hits.values())]
    pages = [page for page in pages if not re.search(r"[\x80-\x9f]", readings[page])] or pages
    all_agree = len({readings[page] for page in pages}) == 1
    best = pages[0] if all_agree else _likeliest(sample, pages)
    if not hits[best]:
        example = re.findall(r"\w*[^\x00-\x7f]+\w*", unicodedata.normalize("NFC", readings[best]))[:3]
        advice = (
            f'If that looks right, add encoding="{best}". If not, try encoding="cp1252" (Western Europe) or '
            '"cp1250" (Central Europe), or save the file as "CSV UTF-8".'
        )
        doubt = f"{job.name} does not say how its letters are stored, and was read as {best}: {quote(example)}."
        job.doubts.append(f"{doubt} {job.advice('encoding', advice)}")
    return best


def _likeliest(sample: bytes, pages: list[str]) -> str:
    """The code page under which the sample looks most like a language."""
    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample, cp_isolation=pages))
    # A few short words fit many pages about equally well. Then the most widely used one wins.
    close = [m for m in matches if m.chaos <= matches[0].chaos + 0.02 and m.coherence >= matches[0].coherence - 0.2]
    fitting = {page for match in close for page in match.could_be_from_charset}
    return next((page for page in pages if page in fitting), pages[0])
