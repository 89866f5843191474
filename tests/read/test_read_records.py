"""What the cells of a file of records mean, and which lines are records at all."""

import io
import subprocess
import sys
from datetime import date

import pandas as pd
import pytest

from survkit.errors import SurvkitError, SurvkitWarning
from survkit.read import read_records, read_table

pytestmark = pytest.mark.filterwarnings("error::survkit.errors.SurvkitWarning")

DATES = {"time": None, "start": "a", "end": "b", "event": True}


def read(text, **arguments):
    return read_records(io.StringIO(text), **{"time": "t", "event": "e", **arguments})


def marks(records):
    return " ".join(f"{time:g}{'' if event else '+'}" for time, event in zip(records.time, records.event, strict=True))


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        ("sep=;\nt;e\n5;1\n7;0\n9;1", {}),
        ("# t e\n5 1\n# a comment\n7 0\n9 1", {}),
        ("#t,e\n5,1\n# checked, twice\n7,0\n9,1", {}),
        ("Here t and e are the time and the event\n\nt e\n5 1\n7 0\n9 1", {}),
        ("Columns: id, t, e\nt;e\n5;1\n7;0\n9;1", {}),
        ('The "big trial\nt,e\n5,1\n7,0\n9,1', {}),
        ("Study,ABC\nYear,2019\n\nid,t,e\n1,5,1\n2,7,0\n3,9,1", {}),
        ("t,e\n(months),1 = died\n5,1\n7,0\n9,1", {}),
        ("t,e\n-,\n5,1\n7,0\n9,1", {}),
        ("| t | e |\n|---|---|\n| 5 | 1 |\n| 7 | 0 |\n| 9 | 1 |", {}),
        ("```csv\nt,e\n5,1\n7,0\n9,1\n```", {}),
        (" t | e\n---+---\n 5 | 1\n 7 | 0\n 9 | 1\n(3 rows)", {}),
        (",,,\n,t,,e\n,5,,1\n,,,\n,7,,0\n,9,,1\n", {}),
        ("t,e\n5,1,\n7,0,\n9,1,", {}),
        ("id,t,e\n1,5,1\n2,7,0\n3,9,1\nTotal,21,2\nMean,7,\n\nNote: t in months, 1 = died\nChecked", {}),
        ("name,t,e\nAnn,5,1\nBo,7,0\nCy,9,1\nTotal,21,2", {}),
        ("name,t,e\nAnn,5,1\nBo,7,0\nSum,9,1", {}),
        ("operation,t,e\npartial,5,1\npartial,7,0\ntotal,9,1", {}),
        ("t e\n5 1\n7 0\n9 1\nSource: ward records, 2019", {}),
        ("id,t,e\n#1,5,1\n#2,7,0\n#3,9,1", {}),
        ('"","t","e"\n"1",5,TRUE\n"2",7,FALSE\n"3",9,TRUE', {}),
        ('"t" "e" "arm"\n"4" 5 1 "Drug A"\n"9" 7 0 "B"\n"2" 9 1 "B"', {}),
        ("   t e\n11 5 1\n15 7 0\n19 9 1", {}),
        ("       arm  t  e\n 1.  Drug A  5  1\n 2.       B  7  0\n 3.  Drug A  9  1", {}),
        ("site_id,t,e\n1,5,1\n1,7,0\n2,9,1", {}),
        ("patient_id,t,e\n1,5,1\n,7,0\n,9,1", {}),
        ("t\t\te\n5\t1\n7\t\t0\n9\t1", {}),
        ("arm      age   t  e\nDrug A    61   5  1\nB              7  0\nDrug A    70   9  1", {}),
        ("Time (d)  Has died\n5         1\n7         0\n9         1", {"time": "time (d)", "event": "has_died"}),
        ('"t\n(days)",e\n5,1\n7,0\n9,1', {"time": "t (days)"}),
        ("001051\n002070\n003091", {"widths": [3, 2, 1], "names": ["id", "t", "e"]}),
        ("Months,Died\n5,1\n7,0\n9,1", {"names": ["t", "e"]}),
        ("A trial of 3 people\nAnn;5;d\nBo;7;a\nCy;9;d", {"names": ["name", "t", "e"], "event_value": "d"}),
        ("3 2\n5 1\n7 0\n9 1\n0 0", {"names": ["t", "e"], "skip": 1, "skip_footer": 1}),
        ("t:e\n5:1\n7:0\n9:1", {"sep": ":"}),
        ("t,e\n５,1.0\n7\u00a0,0.0\n9e0,1", {}),
        ("t,e\n5,dod\n7,ned\n9, DPO", {"event_value": ["dod", "dpo"]}),
        ("t,e\n5,x\n7,\n9,x", {"event_value": "x", "censored_value": ""}),
        ("t,e\n5,relapse\n7,no relapse\n9,relapse", {"event_value": "relapse"}),
        ("t,e\n5,1\n7+,0\n9,1", {}),
        ("id t\n1 5\n2 7 +\n3 9", {"event": None}),
        ("t,censor\n5,1\n7,0\n9,1", {"event": "censor", "event_value": 1}),
    ],
)
def test_the_same_three_records(text, arguments):
    assert marks(read(text, **arguments)) == "5 7+ 9"


@pytest.mark.parametrize("names", [None, ["id", "t", "e"]])
@pytest.mark.parametrize("sep", [",", "\t", " "])
@pytest.mark.parametrize("place", [0, 2, 4])
@pytest.mark.parametrize("damaged", ["P9,abc,1", "P9,NA,NA", "P9,6", "P9", "P9,6,x", "P9,6,1,1", "NA,NA,NA", "P9,l2,O"])
def test_a_damaged_row_is_never_taken_for_a_title_or_a_note(damaged, place, sep, names):
    rows = ["P1,5,1", "P2,7,0", "P3,9,1", "P4,11,0"]
    rows.insert(place, damaged)
    text = "\n".join(rows if names else ["id,t,e", *rows]).replace(",", sep)
    with pytest.raises(SurvkitError, match=rf"line {place + (1 if names else 2)}\b"):
        read(text, names=names, event_value=1)


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("", {}, "is empty"),
        ("t,e\n", {}, "no rows of data"),
        ("months,e\n5,1", {"time": "month"}, "Did you mean 'months'"),
        ("My study\nmonths;e\n5;1\n6;0", {"time": "month", "event": None}, "Did you mean 'months'"),
        ("5,1\n7,0", {}, "names="),
        ("5,1\n7,0", {"names": ["id", "t", "e"]}, "names= lists 3 columns, but line 2 .* has 2"),
        ("e,t\n1,1\n0,1", {"names": ["t", "e"]}, "another order"),
        ("t,e,t\n5,1,6", {}, "2 columns called 't'"),
        ("5,1\n6,0\nt,e\n7,0", {}, "line 1 looks like data.*skip=2"),
        ("t,e\n5,1\nt,e\n7,0", {}, "line 3"),
        ("t,e\n2,5,1\n4,0,0\n6,5,1", {}, "2 columns, but not on lines 2, 3 and 4"),
        ("t e arm\n5 1 Drug A\n7 0 Drug B", {"widths": [2, 2]}, "not on line|no column"),
        ("t,e\n5,1\n7,0\nlost to follow up,", {}, "(?s)line 4.*skip_footer=1"),
        ("name,t,e\nAnn Lee,5,1\nBo Ray,7,0\nMaria de la Cruz,,", {}, "line 4"),
        ("t\n5\n7+\nnot yet known", {"event": None}, "line 4"),
        ("t,e\n#N/A,#N/A\n7,0\n8,1", {}, "line 2"),
        ("id,t,e\nA,5,2\nB,6,1\nSubtotal,11,3\nC,7,1", {"event_value": 2}, "not a total, on line 4"),
        ('t,e,note\n5,1,"\n7,0,x\n9,1,"\n3,1,y', {}, "quotation mark on line 2"),
        ('t,e,note\n5,1,"a\nb"\nx,0,c', {}, "Cannot use line 4"),
        ("id,t,e\n1,5,2\n2,7,1\n3,4,1\n,16,4", {"event_value": 2}, "not a total, on line 5"),
        ("t,e\n5,dead\n7,alive\n9,dead\n\nten,died", {"event_value": "dead"}, "line 6"),
        ("t,e\n-1,1\n2,1", {}, "0 or more, on line 2"),
        ("t,e\n1e999,1\n2,1", {}, "line 2"),
        ("t,e\nx,1", {"missing": "drop"}, "line 2"),
        ('t,e\n"1,234",1\n5,0', {}, """'1,234' on line 2.*thousands=",".*decimal=","."""),
        ("t;e\n1.234;1\n5;0", {}, r'thousands="\." if it is 1234'),
        ("t;e\n1.5;1\n2,5;0", {}, "'1.5' on line 2 but '2,5' on line 3"),
        ("t;e\n1.5;1\n2,5;0", {"decimal": ","}, "line 2"),
        ("t,e\n5,yes\n7,no", {}, "event_value='no' or event_value='yes'"),
        ("t,e\n5,1\n7,0\n8,9", {}, "not 0 or 1 is on line 4"),
        ("t,e\n5,dead\n7,alive", {"event_value": "died"}, "No row has event_value='died'.*'dead'"),
        ("t,e\n5,dead\n7,unknown", {"event_value": "dead"}, "line 3"),
        ("t,e\n5,dead\n7,gone\n8,alive", {"event_value": "dead", "censored_value": "alive"}, "line 3"),
        ("t,e\n5+,1\n7,0", {}, r"without \+ or \*.*line 2"),
        ("t,e\n5,1\n7,0", {"event": None}, "event=True"),
        ("t,e\n2020-01-01,1", {}, "start= and end="),
        ("t,e,in\n5,1,5\n7,0,2", {"entry": "in"}, "entry before the exit on line 2"),
        ("t,e\n5,1", {"time": None}, "columns of the file are 't' and 'e'"),
        ("a,b\n13/01/2020,01/14/2020", DATES, "day first, but '01/14/2020' on line 2"),
        ("a,b\n20/01/13,20/02/15", DATES, "date_format="),
        ("a,b\n2020-02-01,2020-01-01", DATES, "no earlier than 'a' on line 2"),
        ("a,b\n2020-01-01,2020-02-30", DATES, "needs a date on line 2"),
        ("a,b\n43831,43900", DATES, "day numbers"),
        ("a,b\n2020-01-01 10:00Z,2020-01-02 10:00", DATES, "time zone"),
        ("a,b\n2020-01-01,2020-02-01", DATES | {"event": None}, "event='b'"),
        ("a,b\n2020-01-01,2021-02-01", DATES | {"study_end": "2020-12-31"}, "no later than study_end"),
        ("a,b\n2020-01-01,2020-02-01", DATES | {"study_end": "01/02/2021"}, "year-month-day"),
        ("a,b,e\n2020-01-01,,1", DATES | {"event": "e", "study_end": "2020-12-31"}, "date of the event"),
        ("a,b,e\n2020-01-01,soon,0", DATES | {"event": "e", "study_end": "2020-12-31"}, "'soon'"),
    ],
)
def test_refusals(text, arguments, message):
    with pytest.raises(SurvkitError, match=message):
        read(text, **arguments)


@pytest.mark.parametrize(
    "arguments",
    [
        *({"time": 0}, {"start": "t"}, {"unit": "years"}, {"missing": "keep"}, {"dayfirst": "yes"}, {"names": "te"}),
        *({"sep": ";;"}, {"widths": [0]}, {"decimal": ";"}, {"thousands": "_"}, {"skip": -1}, {"sheet": "A"}),
    ],
    ids=str,
)
def test_a_bad_argument_is_named(arguments):
    with pytest.raises(SurvkitError, match=f"{next(iter(arguments))}="):
        read("t,e\n5,1", **arguments)


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("t,Censored\n5,1\n7,0\n9,1", {"event": "censored"}, "event_value=0"),
        ("t,e\n5,dead\n7,daed\n9,dead", {"event_value": "dead"}, "'daed' on line 3"),
        ("t,e\n5,dead\n7,<b>dead</b>\n9,dead", {"event_value": "dead"}, "on line 3 counts as censored"),
        ("t,e\n5,úmrtí\n7,umrti\n9,úmrtí", {"event_value": "úmrtí"}, "'umrti' on line 3"),
        ("t,e\n5,dod\n7,ned\n9,dod", {"event_value": ["dod", "dop"]}, "No row has the event value 'dop'"),
        ("id,t,e\n1,5,1\n#2,7,0\n3,9,1", {}, "# at the start of line 3"),
        ("t,e,age\n5,1,60\n7,0\n9,1,70", {}, "too few cells on line 3"),
    ],
)
def test_warnings(text, arguments, message):
    with pytest.warns(SurvkitWarning, match=message):
        assert marks(read(text, **arguments)) == "5 7+ 9"


@pytest.mark.parametrize(
    ("cells", "arguments", "expected"),
    [
        (["1,234", "2,5"], {}, [1.234, 2.5]),
        (["1,234", "2.5"], {}, [1234, 2.5]),
        (["1.234", "2,5"], {}, [1234, 2.5]),
        (["1,234", "0,125"], {}, [1.234, 0.125]),
        (["1,234,567", "1,234"], {}, [1234567, 1234]),
        (["1 234,5", "1\u202f000"], {}, [1234.5, 1000]),
        (["1’234.5", "1,23,456"], {}, [1234.5, 123456]),
        (["1,234", "5"], {"thousands": ","}, [1234, 5]),
        (["1,234", "5"], {"decimal": ","}, [1.234, 5]),
    ],
)
def test_numbers(cells, arguments, expected):
    assert read("t;e\n" + "".join(f"{cell};1\n" for cell in cells), **arguments).time.tolist() == expected


def test_another_column_settles_the_decimal_mark():
    assert read("t;e;kg\n1.234;1;70.5").time.tolist() == [1.234]
    with pytest.warns(SurvkitWarning, match="other columns"):
        assert read("t;e;kg\n1.234;1;70,5").time.tolist() == [1234]


@pytest.mark.parametrize(
    ("first", "last", "arguments", "expected"),
    [
        ("2020-02-13", "2020/3/1", {}, 17),  # 2020 is a leap year
        ("13. 2. 2020", "1. 3. 2020", {}, 17),
        ("2/13/2020", "3/1/2020", {}, 17),
        ("2/13/20", "3/1/20", {}, 17),
        ("13-Feb-20", "March 1st, 2020", {}, 17),
        ("13feb2020", "20200301", {}, 17),
        ("01/02/2020", "03/02/2020", {"dayfirst": True}, 2),
        ("01/02/2020", "03/02/2020", {"dayfirst": False}, 60),
        ("20/02/13", "20/03/01", {"date_format": "%y/%m/%d"}, 17),
        ("31/12/99", "01/01/00", {}, 1),
        ("2020-01-01 12:00 AM", "2020-01-01 6:30 PM", {"unit": "hours"}, 18.5),
        ("2020-01-01T12:00:00+01:00", "2020-01-01T12:00:00-0530", {"unit": "hours"}, 6.5),
        ("2020-01-01", "2020-01-15", {"unit": "weeks"}, 2),
        ("2020-01-01", "2024-01-01", {"unit": "months"}, 48),
        ("2020-01-01", "2024-01-01", {"unit": "year"}, 4),
    ],
)
def test_dates(first, last, arguments, expected):
    assert read(f"a;b\n{first};{last}", **DATES, **arguments).time.tolist() == [expected]


@pytest.mark.parametrize("study_end", ["2020-01-31", "31 Jan 2020", date(2020, 1, 31), pd.Timestamp("2020-01-31")])
def test_a_date_of_death_with_late_entry(study_end):
    text = "a,b,in\n2020-01-01,2020-01-11,2020-01-03\n2020-01-01,NA,2020-01-01"
    records = read(text, **DATES | {"event": "b"}, entry="in", study_end=study_end)
    assert records.to_dict("list") == {"time": [10, 30], "event": [True, False], "entry": [2, 0]}


def test_a_row_label_is_kept_apart_from_a_cell_of_several_words():
    text = "        arm  t  e\n 1.  Drug A  5  1\n 2.       B  7  0\n 3.  Drug A  9  1"
    assert read(text).arm.tolist() == ["Drug A", "B", "Drug A"]


def test_spells_after_late_entry_may_share_an_id():
    assert read("id,in,t,e\n1,0,5,0\n1,5,9,1", entry="in").entry.tolist() == [0, 5]


def test_other_columns_lose_nothing():
    records = read("id;t;e;time;rx;kg;arm;long;odd\n007;5;1;9;1;70,5; A ;12345678901234567;1,2\n12;7;0;8;2;NA;;1;3.4")
    assert list(records.columns) == ["time", "event", "id", "time_2", "rx", "kg", "arm", "long", "odd"]
    assert records.iloc[0].tolist() == [5, True, "007", 9, 1, 70.5, "A", "12345678901234567", "1,2"]
    assert records.iloc[1][["kg", "arm"]].isna().all()
    assert [records[name].dtype.kind for name in ("time", "event", "rx")] == ["f", "b", "i"]


def test_the_summary_names_the_file_but_not_its_folder(tmp_path, capsys):
    path = tmp_path / "ward.csv"
    path.write_text("Ward 3\nt,e\n5,dead\n7,alive\n9,Dead\n\nSource: ward book", encoding="utf-8")
    records = read_records(path, "t", "e", "dead")
    assert capsys.readouterr().out.splitlines() == [
        "Read ward.csv (separated by commas): 3 rows, 2 events, 1 censored.",
        "  Skipped line 1 (above the header): 'Ward 3'.",
        "  Skipped line 7 (below the data): 'Source: ward book'.",
        "  In 'e', the event is 'dead' (2 rows); censored is 'alive' (1 row).",
    ]
    with path.open(encoding="utf-8") as file:
        assert read_records(file, "t", "e", "dead", quiet=True).attrs == records.attrs
    assert capsys.readouterr().out == ""


def test_the_summary_prints_on_a_western_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    assert "'死亡'" in read("t,e\n5,死亡", event_value="死亡").attrs["summary"]
    assert b"'??' (1 row)" in console.buffer.getvalue()


def test_the_heavy_readers_load_on_first_use():
    code = "import sys, survkit.read; print({'charset_normalizer', 'python_calamine', 'pyreadstat'} & {*sys.modules})"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout.strip() == b"set()"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Class of 2025\n\nName , ID\nAnn Lee,007\n\nNA,012", {4: ["Ann Lee", "007"], 6: ["NA", "012"]}),
        (
            "name,id\nAnn Lee,1\nBo Ray,2\nCy de Young,",
            {2: ["Ann Lee", "1"], 3: ["Bo Ray", "2"], 4: ["Cy de Young", ""]},
        ),
        ("id,name\n1,Ann\n2,Bo\nguest,Cy", {2: ["Ann", "1"], 3: ["Bo", "2"], 4: ["Cy", "guest"]}),
        ("id,name\n1,Ann\n2,Bo\n,Cy", {2: ["Ann", "1"], 3: ["Bo", "2"], 4: ["Cy", ""]}),
        ("id,name\nab,Day\ncd,Bo\n\nef,Cy", {2: ["Day", "ab"], 3: ["Bo", "cd"], 5: ["Cy", "ef"]}),
        ("id,name\n1,Ann\n2,Bo\n\nguest,Cy", {2: ["Ann", "1"], 3: ["Bo", "2"], 5: ["Cy", "guest"]}),
        (
            "id,name\nmin,Min Li\n2,Bo\n3,Al\nmax,Max",
            {2: ["Min Li", "min"], 3: ["Bo", "2"], 4: ["Al", "3"], 5: ["Max", "max"]},
        ),
        ("id;name\n1;Lee, Ann\n2;Ray, Bo\nTotal: 2 students", {2: ["Lee, Ann", "1"], 3: ["Ray, Bo", "2"]}),
    ],
)
def test_a_roster_keeps_every_student(text, expected, capsys):
    table = read_table(io.StringIO(text), columns=["id", "name"])
    assert {line: [row["name"], row["id"]] for line, row in table.iterrows()} == expected
    assert capsys.readouterr().out == ""
