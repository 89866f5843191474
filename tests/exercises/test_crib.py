"""Every line of code on the students' crib, notebooks/i-want-to.md, runs and can be shown."""

import re

import pytest

import survkit as sk
from survkit import course

CRIB = (course.NOTEBOOKS / "i-want-to.md").read_text(encoding="utf-8")
ROWS = [row for row in CRIB.splitlines() if row.startswith("| ") and not row.startswith(("| I want", "| :--"))]
RECORDS = """weeks,status,arm,hospital
3,dead,A,north
9,alive,A,north
5,dead,B,north
14,dead,B,north
8,dead,A,south
21,alive,A,south
2,dead,B,south
12,alive,B,south
"""
COUNTS = "start,end,deaths,censored\n0,1,5,1\n1,2,3,4\n"


def code_in(row):
    return re.fullmatch(r"\| [^|]+ \| `([^`]+)` \|", row)[1]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").write_text(RECORDS, encoding="utf-8")
    (tmp_path / "counts.csv").write_text(COUNTS, encoding="utf-8")
    return tmp_path


def test_the_lines_run_from_top_to_bottom(folder):
    names, verdicts = {"sk": sk}, []
    for line in map(code_in, ROWS):
        if re.match(r"[\w, ]+ = ", line):
            exec(line, names)
            continue
        result = eval(line, names)
        assert repr(result), line
        if line.startswith("sk.check"):
            verdicts.append(result.correct)
    assert verdicts == [True, True]
    assert {"table.xlsx", "table.html", "curve.png"} <= {path.name for path in folder.iterdir()}


def test_it_names_what_a_student_needs_most():
    code = " ".join(map(code_in, ROWS))
    for call in ["sk.check_table(", ".worksheet()", "sk.practice(", "sk.progress()", "sk.log_rank(", "sk.rate("]:
        assert call in code
