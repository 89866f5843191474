"""The example files, each with the result that its author stated."""

from pathlib import Path

import numpy as np
import pytest

import survkit as sk
from survkit.errors import SurvkitError, SurvkitWarning
from survkit.read import read_counts, read_records

pytestmark = pytest.mark.filterwarnings("error::survkit.errors.SurvkitWarning")

INPUTS = Path(__file__).parents[1] / "inputs"
CLINIC = Path(__file__).parents[2] / "data" / "clinic-export.csv"
NURSING = ["stay", "age", "rx", "gender", "married", "health", "censor"]


def marks(records):
    return " ".join(f"{time:g}{'' if event else '+'}" for time, event in zip(records.time, records.event, strict=True))


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("czech-excel.csv", {"time": "Měsíce", "event": "Stav", "event_value": "úmrtí"}, "2.5 4+ 6.5 9+"),
        (
            "preamble-no-header.dat",
            {"names": ["weeks", "arm", "censor"], "time": "weeks", "event": "censor", "event_value": 0},
            "6 6+ 7 10",
        ),
        ("whole-row-dimension.xlsx", {"time": "days", "event": "died"}, "3 5+ 8"),
        ("tiny.xpt", {"time": "AVAL", "event": "CNSR", "event_value": 0}, "5 8+ 12 2 3 7"),
        ("bang-preamble.dat", {"names": ["id", "hours", "failed"], "time": "hours", "event": "failed"}, "30 45+ 50 62"),
        ("plus-marks.csv", {"time": "weeks"}, "6 6+ 7 9+ 10+ 13"),
        ("status-1-2.csv", {"time": "time", "event": "status", "event_value": 2}, "1 2+ 3 4+"),
        (
            "dates-day-first.csv",
            {"start": "admitted", "end": "left", "event": "died", "event_value": "yes"},
            "10 30+ 1",
        ),
        ("dates-ambiguous.csv", {"start": "admitted", "end": "left", "event": "died", "dayfirst": True}, "62 63+"),
        ("dates-ambiguous.csv", {"start": "admitted", "end": "left", "event": "died", "dayfirst": False}, "62 63+"),
    ],
)
def test_stated_result(name, arguments, expected):
    assert marks(read_records(INPUTS / name, **arguments)) == expected


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("status-1-2.csv", {"time": "time", "event": "status"}, r"1 \(2 rows\) and 2 \(2 rows\).*event_value=2"),
        ("dates-ambiguous.csv", {"start": "admitted", "end": "left", "event": "died"}, "line 2.*dayfirst="),
        ("bang-preamble.dat", {"time": "hours", "event": "failed"}, "has no header.*names="),
        ("missing-cells.csv", {"time": "time", "event": "event"}, '(?s)lines 3 and 4.*missing="drop"'),
    ],
)
def test_stated_error(name, arguments, message):
    with pytest.raises(SurvkitError, match=message):
        read_records(INPUTS / name, **arguments)


def test_dropping_warns_at_the_callers_line():
    with pytest.warns(SurvkitWarning, match="Dropped 2 rows") as caught:
        records = read_records(INPUTS / "missing-cells.csv", time="time", event="event", missing="drop")
    assert marks(records) == "5 9+"
    assert caught[0].filename == __file__


def test_row_labels_are_not_part_of_the_next_column():
    records = read_records(INPUTS / "row-labels.dat", time="days", event="died")
    assert set(records.arm) == {"newdrug", "olddrug"}
    assert sk.log_rank(records.time, records.event, records.arm).statistic == pytest.approx(2.5567, abs=5e-5)


def test_a_marker_is_no_group():
    records = read_records(INPUTS / "na-group.csv", time="months", event="died")
    assert "'NA' is missing (2 rows)" in records.attrs["summary"]
    with pytest.raises(SurvkitError, match="group is missing in row 7"):
        sk.log_rank(records.time, records.event, records.diet)
    records = records.dropna(subset="diet")
    assert sk.log_rank(records.time, records.event, records.diet).statistic == pytest.approx(0.2649, abs=5e-5)


def test_a_repeated_id_is_pointed_out():
    with pytest.warns(SurvkitWarning, match="'patient_id' repeats on lines 3 and 4"):
        assert len(read_records(INPUTS / "repeated-ids.csv", time="months", event="died")) == 5


def test_typed_counts():
    counts = read_counts(INPUTS / "counts-typed.csv")
    assert counts.to_dict("list") == {
        "start": [0, 1, 2, 5],
        "end": [1, 2, 5, np.inf],
        "deaths": [9, 6, 4, 2],
        "censored": [2, 2, 4, 6],
        "withdrawn": [1, 2, 3, 6],
        "lost": [1, 0, 1, 0],
    }
    assert [dtype.kind for dtype in counts.dtypes] == list("ffiiii")
    assert "totals on line 6 agree" in counts.attrs["summary"]


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("nursing-home-records.csv", {"event": "censor", "event_value": 0}),
        ("nrshome.dct", {"event": "censor", "event_value": 0, "names": NURSING}),
        ("nrshome.dta", {"event": "censor", "event_value": 0}),
        ("nrshome.dta", {"event": "cens", "event_value": 1}),
    ],
)
def test_nursing_home_records_give_the_counts_of_exercise_4(external, name, arguments):
    records = read_records(external / name, time="stay", **arguments)
    treated = records[records["rx"] == 1]
    bins = (treated.time // 100).astype(int)
    assert len(records) == 1601
    assert np.bincount(bins, treated.event).tolist() == [330, 86, 65, 38, 32, 13, 13, 10, 4, 4, 0]
    assert np.bincount(bins, ~treated.event).tolist() == [0, 0, 0, 0, 1, 0, 0, 30, 29, 30, 27]


def test_fourteen_lines_of_prose_above_seven_columns(tmp_path):
    prose = [
        "Length of stay in care homes",
        "",
        "1601 residents were admitted in the study",  # seven words, the first a number
        "between May 1, 1981 and April 30, 1982.",
        "Variables:",
        "1. stay Length of stay in days",
        "2. age Age of the resident, 65 to 104",
        "3. rx 1 = bonuses 0 = none",
        "4. gender (1:male, 0:female)",
        "5. married (1:married, 0:not married)",
        "6. health 2 second best, 5 worst",
        "7. censor 1 if censored, else 0",
        "",
        "-" * 40,
    ]
    path = tmp_path / "homes.dat"
    path.write_text(
        "\n".join([*prose, "  12 70 1 0 0 3 0", " 900 81 0 1 1 2 1", "   0 66 1 0 1 5 0"]), encoding="utf-8"
    )
    records = read_records(path, names=NURSING, time="stay", event="censor", event_value=0)
    assert marks(records) == "12 900+ 0"
    assert "Skipped lines 1 to 14" in records.attrs["summary"]


def test_the_clinic_export_meets_one_mess_at_a_time():
    arguments = {"start": "Enrolled", "end": "Last seen", "event": "Status"}
    for message, remedy in [
        ("event_value='Died'", {"event_value": "Died"}),
        ("study_end=", {"study_end": "2024-12-31"}),
        ('(?s)line 27 .*missing="drop"', {"missing": "drop"}),
    ]:
        with pytest.raises(SurvkitError, match=message):
            read_records(CLINIC, **arguments)
        arguments |= remedy
    with pytest.warns(SurvkitWarning, match="Dropped 1 row"):
        records = read_records(CLINIC, **arguments)
    lines = CLINIC.read_text(encoding="utf-8").lower().splitlines()
    assert list(records.columns) == ["time", "event", "Patient ID", "Arm", "Age"]
    assert len(records) == 59
    assert records.event.sum() == sum("died" in line for line in lines if not line.startswith("0023"))
    assert records["Patient ID"][0] == "0001"


def test_dropping_those_still_followed_is_pointed_out():
    with pytest.warns(SurvkitWarning) as caught:
        read_records(CLINIC, start="Enrolled", end="Last seen", event="Status", event_value="Died", missing="drop")
    assert any("13 of the 17 censored and 1 of the 43 events" in str(warning.message) for warning in caught)
