"""Files that invite a silent misread. Each must be read rightly, or refused, or warned of."""

import io
from datetime import date

import openpyxl
import pandas as pd
import pytest
import xlsxwriter

from survkit.errors import SurvkitError, SurvkitWarning
from survkit.read import read_counts, read_records

pytestmark = pytest.mark.filterwarnings("error::survkit.errors.SurvkitWarning")

DEAD, DATES = {"event_value": "dead"}, {"time": None, "start": "a", "end": "b", "event": True}
WORDS = "1,5,dead\n2,7,alive\n3,10,dead\n4,11,alive\n"


def read(content, **arguments):
    file = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    return read_records(file, **{"time": "t", "event": "e", **arguments})


def workbook(*rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "arguments"),
    [
        ('"t" "e"\n"1" 5 1\n"2" 7 0\n"3" 9 1\n', {}),
        ('"t,e"\n"5,1"\n"7,0"\n"9,1"\n', {}),
        ("id,t,e\n1,5,1\n2,7,0\n3,9,1\nMedian survival,7,1\nn,3,3\n", {}),
        ("t,e\n5,x\n7,\n9,x\n", {"event_value": "x", "censored_value": ""}),
        ("name     t  e  age\nAnn Lee  5  1  61\nBo Ray   7  0  70\nCy Young 9  1  55\n", {}),
        ("arm     t  e     x\nDrug B  5  dead  no\nDrug A  7  alive no\nDrug A  9  dead  lost to us\n", DEAD),
        ("name          t  e\nAnn           5  1\nBo            7  0\nEva de Young  9  1\n", {}),
    ],
)
def test_read_rightly(content, arguments):
    assert read(content, **arguments)[["time", "event"]].to_numpy().tolist() == [[5, True], [7, False], [9, True]]


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("t,e\n5,1\n7²,0\n9,1\n", {}, "line 3, but has '7²'"),
        ('t,e,g\n5,1,A\n7,0,"\n9,1,"\n11,1,B\n', {}, "ditto"),
        ("g,t,e\nA,5,1\nA,7,0\nA Total,12,1\nB,9,1\nB,4,0\n", {}, "not a total, on line 4"),
        ("id,t,e\n1,5,1\n2,7,0\n3,10,1\n4,11,0\n,8.25,1\n", {}, "not a total, on line 6"),
        (f"id,t,e\n{WORDS}5,12,2\n", DEAD, "line 6, but has '2'"),
        (f"id,t,e\n{WORDS}5,12,not known\n", DEAD, "line 6"),
        ("t,e\n5,x\n7,\n9,x\n", {"event_value": "x"}, "censored_value=''"),
        ("t,e\n5,dead\n7,alive\n9,dead\n\nKey\n1,dead\n0,alive\n", DEAD, "skip_footer=3"),
        ("Drug\nt,e\n5,1\n7,0\n\nPlacebo\nt,e\n9,1\n4,0\n", {}, "header on lines 2 and 7"),
        ("a,b\n20-01-15,20-03-15\n", DATES, "%y-%m-%d"),
        ("t,e\n5,décédé\n".encode() + "7,décédé\n9,décédé\n".encode("cp1252"), {"event_value": "décédé"}, "Line 3"),
        (workbook(["t", "e"], [5, 1], ["#REF!", "#REF!"], [9, 0]), {}, "row 3, but has '#REF!'"),
        (workbook(["a", "b"], [date(2020, 1, 1), "#VALUE!"]), DATES | {"study_end": "2021-01-01"}, "#VALUE!"),
        ('  t e\n1 5 1\n2 7 0\n [ reached getOption("max.print") -- omitted 198 rows ]\n', {}, "leaves rows out"),
        ("  t e\n1 5 1\n2 7 0\n# ℹ 218 more rows\n", {}, "leaves rows out"),
        (str(pd.DataFrame({"t": range(99), "e": 1})), {"missing": "drop"}, "leaves rows out"),
    ],
    ids=range(16),
)
def test_refused(content, arguments, message):
    with pytest.raises(SurvkitError, match=message):
        read(content, **arguments)


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("t\te\tsites\n1.125\t1\t1,2\n3.375\t0\t2,4\n", {}, "read as 1125"),
        ("id,t,e\n1,6,1,1\n2,7,0,1\n3,10,1,0\n", {}, "one cell more"),
        ("id,t,e\n1,5,1\n2,7,0\n# 9,99,1\n3,9,1\n", {}, "# at the start of line 4"),
        ("t,e\nmonths,0=dead 1=alive\n5,0\n7,1\n9,0\n", {}, "1 means censored"),
        ("t\n5*\n7\n9*\n* died\n", {"event": None}, "says '. died'"),
        ("t,e\n5,dead\n6,dead.\n7,dead.\n8,dead.\n9,alive\n", DEAD, "'dead.' on lines 3, 4 and 5 counts as censored"),
        ("t,e\n5,dead\n" + "6,d\u0435ad\n" * 3, DEAD, "on lines 3, 4 and 5 counts as censored"),
        ("a,b\n2020-01-01,9999-12-31\n", DATES, "110 years"),
        (workbook(["a", "b"], ["15/01/2020", date(2020, 5, 3)]), DATES, "swaps them"),
    ],
    ids=range(9),
)
def test_warned_of(content, arguments, message):
    with pytest.warns(SurvkitWarning, match=message):
        read(content, **arguments)


def test_a_raised_footnote_mark_in_a_workbook():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["t", "e"])
        sheet.write_rich_string(1, 0, "7", book.add_format({"font_script": 1}), "2")
        sheet.write(1, 1, 1)
    with pytest.warns(SurvkitWarning, match="raised 2"):
        read(file.getvalue())


def test_a_code_labelled_as_missing_is_missing():
    labels = {"t": {999: "Missing"}, "e": {0: "alive", 1: "dead", 9: "Unknown"}}
    pd.DataFrame({"t": [5, 999, 7, 9], "e": [1, 1, 9, 0]}).to_stata(file := io.BytesIO(), value_labels=labels)
    with pytest.raises(SurvkitError, match="rows 2 and 3"):
        read(file.getvalue())


def test_a_file_that_has_been_read_already():
    read_records(file := io.StringIO("t,e\n5,1\n"), "t", "e")
    with pytest.raises(SurvkitError, match="already been read"):
        read_records(file, "t", "e")


@pytest.mark.parametrize(
    ("labels", "breaks", "message"),
    [
        (["0-4", "10-14", "5-9"], [0, 5, 10, 15], "Sort the rows"),
        (["0-5", "10-15", "5-10"], None, "Sort the rows"),
        (["0-1", "1-2", "0-1"], [0, 1, 2, 3], "one group"),
        (["1", "2", ""], [0, 1, 2, 3], "skip_footer=1"),
        (["0-1 week", "1-4 weeks", "4-6 months"], None, "weeks and months"),
        (["0-1", "1-2", "2-3¹"], None, "'2-3¹'"),
    ],
)
def test_labels_that_are_no_run_of_intervals(labels, breaks, message):
    text = "Interval,Deaths,Censored\n" + "".join(f"{label},3,1\n" for label in labels)
    with pytest.raises(SurvkitError, match=message):
        read_counts(io.StringIO(text), breaks=breaks)


def test_headings_that_have_slipped_over_the_number_at_risk():
    text = "Interval Total Deaths Lost Survival\n0 1 32 9 2\n1 2 21 6 3\n2 3 12 4 1\n3 4 7 2 5\n"
    with pytest.warns(SurvkitWarning, match="falls like a number at risk"):
        read_counts(io.StringIO(text), breaks=[0, 1, 2, 3, 4], censored="Lost")


def test_spss_headings():
    text = "Interval Start Time,Number Withdrawing during Interval,Number of Terminal Events\n0,2,9\n1,3,6\n"
    counts = read_counts(io.StringIO(text), breaks=[0, 1, 2], censored="Number Withdrawing during Interval")
    assert counts[["deaths", "censored"]].to_numpy().tolist() == [[9, 2], [6, 3]]


@pytest.mark.parametrize("sep", [",", ";", " ", None])
@pytest.mark.parametrize(
    "unseen",
    ["\x1b[1;31m", "\x1b(B\x1b[m", "\x1b]8;;file\x1b\\", "\x1b", "\x7f", "\u200b", "\u2068", "\ufe0f", "\u3164"],
    ids=ascii,
)
def test_what_cannot_be_seen_changes_no_time_event_or_group(unseen, sep):
    rows = [["t", "e", "arm"], ["5", "dead", "A"], ["7", "alive", "NA"], ["9", "dead", "A"]]
    rows = [[f"{unseen}{cell}{unseen}" for cell in row] for row in rows[:3]] + rows[3:]
    if sep:
        content = "\n".join(map(sep.join, rows))
    else:
        pd.DataFrame(rows).to_excel(file := io.BytesIO(), header=False, index=False, engine="xlsxwriter")
        content = file.getvalue()
    assert read(content, **DEAD).fillna("").to_numpy().tolist() == [[5, True, "A"], [7, False, ""], [9, True, "A"]]


def test_words_that_look_alike_are_one_group_and_others_keep_their_spelling():
    arms = read("t,e,arm\n5,1,cafe\u0301\n7,0,café\n9,1,5 µg\n11,1,O’Neil").arm
    assert arms.tolist() == ["café", "café", "5 µg", "O’Neil"]
