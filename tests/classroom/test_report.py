from datetime import date

from small_class import ROSTERS, SMALL, WITH_WORDS, right


def test_the_report_opens_with_what_is_pressing_and_the_terminal_gets_a_summary(room):
    students = room.set(WITH_WORDS, "id,name\n" + "".join(f"s{n},Student {n}\n" for n in range(14)))
    room.hand_in("s0", right(students["s0"]) | {"why": "Because."})
    room.hand_in("s0", right(students["s0"]), "Student 1_5_assignsubmission_file/w.ipynb")
    for number in range(30):
        (room.inbox / f"scan {number}.pdf").write_text("%PDF", encoding="utf-8")
    room.marks()
    assert len(room.told.splitlines()) == 6 and "1 clash, 30 not a notebook, 12 missing." in room.told
    report = room.page("report")
    parts = ["Clash (1)", "Not a notebook (30)", "Missing (12)", "To read and mark: why", "Spread", "Everyone"]
    assert sorted(parts, key=report.index) == parts
    assert [report[: report.index(part)].rsplit("<details", 1)[1].startswith(" open") for part in parts[:4]] == [
        True, False, False, True
    ]  # fmt: skip


def test_feedback_names_the_file_and_the_dates(room):
    students = room.set(SMALL, ROSTERS / "canvas-plain.csv")
    room.hand_in("4101", right(students["4101"]), "week 3 & 4.ipynb", time=1893456000 + 3660)
    room.hand_in("4102", right(students["4102"]), "odd clock.ipynb", time=1e300)
    today = date.today()
    room.marks()
    assert "File: week 3 &amp; 4.ipynb, last answered on 2030-01-01 at 01:01 UTC" in room.page("feedback/4101")
    assert any(f"Marked on {day}" in room.page("feedback/4101") for day in (today, date.today()))
    assert "File: odd clock.ipynb" in room.page("feedback/4102")
    assert "No file of yours was found" in room.page("feedback/4103")


def test_a_student_who_may_still_hand_in_is_shown_no_answer(room):
    students = room.set(SMALL)
    room.hand_in("001", right(students["001"]))
    (room.inbox / "002.pdf").write_bytes(b"%PDF")
    room.marks()
    assert ["Answer:" in room.page(f"feedback/{id}") for id in students] == [True, False, False]
    assert "not a notebook" in room.page("feedback/002") and "0 out of" not in room.page("feedback/002")
    (room.folder / "my-marks.csv").write_bytes(b"id,question,points\n002,adjustment,0\n")
    room.marks()
    assert "Answer:" in room.page("feedback/002")


TYPED = 'title = "T"\n[data]\nsource = "typed"\nunit = "days"\ntimes = {A = "1, 3+, 4, 6", B = "2, 2+, 5"}\n'


def test_feedback_works_the_row_that_went_wrong(room):
    room.set(TYPED + '[[question]]\nask = "km-at-risk"\n')
    room.hand_in("001", {"km-at-risk": [7, 6, 3, 5, 1]})
    room.marks()
    assert "At risk, row 5 (time 5)" in room.page("feedback/001")


def test_feedback_says_how_a_log_rank_tables_numbers_at_risk_are_counted(room):
    room.set(TYPED + '[[question]]\nask = "log-rank-at-risk"\n')
    room.hand_in("001", {"log-rank-at-risk": [7, 6, 4, 2, 1]})
    room.marks()
    assert "In row 3 (time 4), count those whose time is this one or later: 3." in room.page("feedback/001")


def test_the_mean_of_a_question_in_words_is_of_those_marked_so_far(room):
    for id in room.set(WITH_WORDS):
        room.hand_in(id, {"why": "Because."})
    room.marks()
    assert "<td>3 still to mark</td>" in room.page("report")
    (room.folder / "my-marks.csv").write_bytes(b"id,question,points\n001,why,1\n002,why,2\n")
    room.marks()
    assert "<td>1.5, with 1 still to mark</td>" in room.page("report")


def test_a_penalty_alone_sends_no_total_and_no_solutions(room):
    room.hand_in("001", right(room.set(SMALL)["001"]))
    (room.inbox / "002.pdf").write_bytes(b"%PDF")
    (room.folder / "my-marks.csv").write_bytes(b"id,question,points\n001,adjustment,-2\n002,adjustment,-2\n")
    room.marks()
    assert room.gradebook()[1:3] == ["001,Student A,18", "002,Student B,"]
    assert "not a notebook" in room.page("feedback/002") and "Answer:" not in room.page("feedback/002")
