"""Random records, written in random dialects and read back."""

import csv
import io
import warnings
from datetime import date, timedelta
from itertools import accumulate
from math import inf

import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from survkit.errors import SurvkitError
from survkit.read import quick, read_counts, read_records

ARMS = ["A", "Drug B", "5 mg, daily", "x;y", 'the "new" one', "žluť", "=1+1", "total"]
RECORDS = st.lists(st.tuples(st.integers(0, 500_000), st.booleans(), st.sampled_from(ARMS)), min_size=1, max_size=12)


@st.composite
def writers(draw):
    """A function that saves a header and rows in one dialect."""

    def pick(*options):
        return draw(st.sampled_from(options))

    sep, end = pick(",", ";", "\t", "|"), pick("\n", "\r\n", "\r")
    encoding, quoting = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be"), pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    above = pick([], [["Trial 7"], []], [["# saved on 2020-01-01"]], [["Site", "Brno"], ["Counts, by hand; checked"]])
    below = pick([], [[], ["Source: ward book"]], [["* all times were checked twice by the nurse"]])
    case, pad, margin, gap = pick(str, str.upper, str.title), pick("", " "), pick([], [""]), pick([], [[]], [["", ""]])

    def write(header, rows):
        file = io.StringIO()
        table = [margin + [f"{pad}{cell}{pad}" for cell in row] for row in [list(map(case, header)), *rows]]
        writer = csv.writer(file, delimiter=sep, lineterminator=end, quoting=quoting)
        writer.writerows(above + table[:2] + gap + table[2:] + below)
        return io.BytesIO(file.getvalue().encode(encoding))

    return write


@settings(max_examples=200)
@given(
    RECORDS,
    writers(),
    st.sampled_from([("", "."), (",", "."), ("", ","), (".", ","), (" ", ",")]),
    st.sampled_from([("1", "0"), ("TRUE", "false"), ("Dead", "alive"), ("2", "1"), None]),
    st.permutations(range(4)),
)
def test_records(records, write, marks, coding, order):
    # A last row that starts "total" and shares no value with any other cannot be told from a row of totals.
    assume(records[-1][2] != "total" or any(event == records[-1][1] for _, event, _ in records[:-1]))
    rows = []
    for i, (hundredths, event, arm) in enumerate(records):
        time = f"{hundredths / 100:,.2f}".translate({ord(","): marks[0], ord("."): marks[1]})
        rows.append(
            [f"{i:03}", time, coding[not event], arm] if coding else [f"{i:03}", time + "+" * (not event), 1, arm]
        )
    header, *rows = ([row[i] for i in order] for row in [["id", "months", "status", "arm"], *rows])
    events = [event for _, event, _ in records]
    arguments = {"event": "status", "event_value": coding[0]} if coding else {"event": all(events) or None}
    if coding and not any(events):
        with pytest.raises(SurvkitError, match="No row has"):
            read_records(write(header, rows), "months", **arguments)
        return
    result = read_records(write(header, rows), "months", **arguments).rename(columns=str.lower)
    assert result.time.tolist() == [hundredths / 100 for hundredths, _, _ in records]
    assert result.event.tolist() == events
    assert result.arm.tolist() == [arm for _, _, arm in records]
    assert result.id.tolist() == [f"{i:03}" for i in range(len(records))]


@given(
    st.lists(st.tuples(st.dates(date(1970, 1, 1), date(2040, 1, 1)), st.integers(0, 4000)), min_size=1, max_size=4),
    writers(),
    st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%d %b %Y", "%B %d, %Y", "%Y%m%d"]),
)
def test_dates_are_right_or_asked_about(stays, write, spelling):
    rows = [[f"{day:{spelling}}", f"{day + timedelta(days):{spelling}}"] for day, days in stays]
    arguments = {"start": "in", "end": "out", "event": True}
    try:
        result = read_records(write(["in", "out"], rows), **arguments)
    except SurvkitError as error:
        assert "dayfirst=" in str(error) and spelling[:2] in ("%d", "%m") and "%b" not in spelling
        result = read_records(write(["in", "out"], rows), **arguments, dayfirst=spelling.startswith("%d"))
    assert result.time.tolist() == [days for _, days in stays]


@given(RECORDS, st.booleans(), st.sampled_from("<>"), st.integers(2, 4))
def test_aligned_columns(records, has_header, side, gap):
    rows = [[time, int(event), "Drug B" if arm == "A" else "C"] for time, event, arm in records]
    names = ["days", "died", "arm"]
    lines = [(" " * gap).join(f"{cell:{side}6}" for cell in row) for row in [names] * has_header + rows]
    file = io.StringIO("\n".join(["A study of two drugs", "", *lines]))
    result = read_records(file, "days", "died", names=None if has_header else names)
    assert result.to_numpy().tolist() == rows


@given(
    st.lists(st.tuples(st.integers(1, 50), st.integers(0, 999), st.integers(0, 999)), min_size=1, max_size=8),
    writers(),
    st.sampled_from(["[{},{})", "[{}, {})", "{}-{}", "{} – {}", "{} to {}"]),
    st.booleans(),
)
def test_counts(intervals, write, label, with_total):
    widths, deaths, censored = map(list, zip(*intervals, strict=True))
    starts = [0, *accumulate(widths[:-1])]
    labels = [*map(label.format, starts, starts[1:]), f"{starts[-1]}+"]
    rows = [*zip(labels, deaths, censored, strict=True)] + [("Total", sum(deaths), sum(censored))] * with_total
    result = read_counts(write(["years", "deaths", "censored"], rows))
    assert result.to_dict("list") == {
        "start": starts,
        "end": [*starts[1:], inf],
        "deaths": deaths,
        "censored": censored,
    }


@settings(max_examples=300)
@given(
    st.text('te,;\t "\n\n01.+#-é', max_size=40),
    st.sampled_from(["", "t,e\n", "t e\n", "interval,d,c\n"]),
    st.booleans(),
)
def test_any_text_is_read_or_refused_in_plain_words(text, header, named):
    for reader, arguments in [(read_records, {"time": "t", "event": "e"}), (read_counts, {})]:
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                result = reader(io.StringIO(header + text), names=["t", "e"] if named else None, **arguments)
        except SurvkitError:
            continue
        assert len(result) and result.iloc[:, :2].notna().all(axis=None)


ODD_LINES = [
    *("", ",,,,", "# note", "Total,9,9,,", "Note: all checked", "9,5,1,A", "9,5,1,A,1,1", "9,,1,A,1", "9,5,NA,A,1"),
    *("009,5,1,A,1", "9,5+,0,A,1", "9,-5,1,A,1", "9,inf,1,A,1", '9,5,1,"A,\nB",1', '9,5,1,"A,1', "9,5,1, A ,NA"),
    *(
        "9,5,1,A,inf",
        "9,5,1,A,x",
        "12345678901234567,5,1,A,1",
        "9,1.234,1,A,1",
        '9,5,1,"A,B",1',
        "9,5,1,,1",
        "9,5,TRUE,A,1",
    ),
]


@pytest.mark.parametrize("sep", [",", ";"])
@pytest.mark.parametrize("place", [420, 450])
@pytest.mark.parametrize("odd", ODD_LINES)
def test_the_short_cut_for_long_files_changes_nothing(odd, place, sep, monkeypatch):
    lines = [f"{i},{i % 17},{i % 2},{'AB'[i % 3 > 0]},{i / 4}" for i in range(450)]
    lines.insert(place, odd)
    text = "\n".join(["id,t,e,arm,dose", *lines]).replace(",", sep)

    def outcome(threshold):
        monkeypatch.setattr(quick, "MIN_LENGTH", threshold)
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                result = read_records(io.StringIO(text), "t", "e", sep=sep)
            except SurvkitError as error:
                return str(error).split(", but")[0]
        return result.to_csv(), list(result.dtypes), result.attrs, [str(warning.message) for warning in caught]

    assert outcome(0) == outcome(inf)


def test_a_long_clean_file_is_parsed_by_pandas(monkeypatch):
    text = "id,t,e,arm\n" + "".join(f'{i:05},{i / 2},{i % 2},"A, B"\n' for i in range(15_000))
    monkeypatch.setattr("survkit.read.table._frame", None)  # the careful route would fail
    expected = pd.read_csv(io.StringIO(text), dtype={"id": str}).rename(columns={"t": "time", "e": "event"})
    pd.testing.assert_frame_equal(
        read_records(io.StringIO(text), "t", "e"), expected.astype({"event": bool}), check_like=True
    )
