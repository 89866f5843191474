import shutil
from pathlib import Path

import pytest
from small_class import ROSTERS, SMALL, WITH_WORDS, WRONG, right

import survkit as sk
from survkit.cli import main

STORED = Path(__file__).parent / "format-1"
LAYOUTS = {
    "canvas-manual-posting.csv": [
        "Student,ID,SIS User ID,SIS Login ID,Section,Life tables (501)",
        '"Alder, Ana",4101,0070011,aalder,Stats A,20',
    ],
    "canvas-split-names.csv": [
        "LastName,FirstName,ID,SIS User ID,SIS Login ID,Section,Life tables (501)",
        "Alder,Ana,4101,0070011,aalder,Stats A,20",
    ],
    "blackboard-preview-user.csv": [
        '"Last Name","First Name","Username","Student ID","Last Access","Availability",'
        '"Life tables [Total Pts: 20 Score] |90001"',
        '"Alder","Ana","aalder","0070011","2030-01-10 09:00:00","Yes","20"',
    ],
    "moodle-grades.csv": [
        "First name,Last name,ID number,Email address,Assignment: Life tables (Real)",
        "Ana,Alder,0070011,ana@example.org,20",
    ],
    "moodle-participants.csv": ["First name,Last name,Email address,Life tables", "Ana,Alder,ana@example.org,20"],
    "moodle-worksheet.csv": [
        "Identifier,Full name,Email address,Grade,Last modified (grade)",
        "Participant 8801,Ana Alder,ana@example.org,20,-",
    ],
}


@pytest.mark.parametrize("file", LAYOUTS)
def test_a_platform_is_sent_the_totals_and_no_row_for_the_missing(room, file):
    first = next(iter(room.set(SMALL, ROSTERS / file).values()))
    room.hand_in(first.id, right(first))
    assert list(room.marks()) == ["name", "at-risk", "total", "out_of", "status"]
    assert room.gradebook() == LAYOUTS[file]
    assert ("Before a second upload" in room.told) == (file == "moodle-worksheet.csv")


def test_canvas_gets_no_old_notes_or_overrides_and_no_blank_over_a_grade(room):
    roster = (
        "Student,ID,Root Account,Section,Notes,Life tables (8),Override Score\n    Points Possible,,,,,20.00,\n"
        "Student A,11,uni,S,Old note,3,71\nStudent B,12,uni,S,,15,64\n"
    )
    room.hand_in("11", right(room.set(SMALL, roster)["11"]))
    room.marks()
    assert room.gradebook() == ["Student,ID,Root Account,Section,Life tables (8)", "Student A,11,uni,S,20"]


def test_an_earned_zero_is_a_grade_and_unmarked_words_are_not(room):
    students = room.set(WITH_WORDS, "id,name\n1,A\n2,=B\n3,C\n")
    room.hand_in("1", right(students["1"]) | {"why": "Because."})
    room.hand_in("2", WRONG)
    room.marks()
    assert room.gradebook() == ["id,name,Life tables", "1,A,", "2,'=B,0", "3,C,"]
    (room.folder / "my-marks.csv").write_text("id,question,points\n1,why,2.5\n3,adjustment,0\n", encoding="utf-8")
    room.marks()
    assert room.gradebook()[1:] == ["1,A,19.5", "2,'=B,0", "3,C,0"]


def test_other_assignments_grades_are_not_sent_back_and_a_column_can_be_named(room):
    roster = (
        "Student,ID,Section,Quiz (7),Week 3 (8)\n    Points Possible,,,5.00,100.00\n"
        "Student A,11,S,4,\nStudent B,12,S,3,EX\n"
    )
    room.hand_in("11", right(room.set(SMALL, roster)["11"]))
    room.marks()
    assert room.gradebook()[:3] == ["Student,ID,Section,Life tables", "    Points Possible,,,20", "Student A,11,S,20"]
    assert "--column with 'Quiz' or 'Week 3'" in room.told
    with pytest.raises(sk.SurvkitError, match="Week 3"):
        room.marks(column="Week 4")
    room.marks(column="week 3")
    room.marks()
    assert room.gradebook() == ["Student,ID,Section,Week 3 (8)", "Student A,11,S,20"]  # B stays excused
    assert "is out of 100, but the totals are out of 20" in room.told


def test_a_format_1_folder_takes_a_roster_when_it_is_marked(room, tmp_path):
    shutil.copytree(STORED / "class", room.folder)
    total = room.marks(STORED / "answered.ipynb").loc["001", "total"]
    assert "--roster" in room.told and not (room.folder / "gradebook.csv").exists()
    (tmp_path / "r.csv").write_text(
        "Identifier,Full name,Email address,Grade\nParticipant 5,Student A,a@example.org,\n"
        "Participant 6,Student B,b@example.org,\n",
        encoding="utf-8",
    )
    assert main(["mark", str(room.folder), str(STORED / "answered.ipynb"), "--roster", str(tmp_path / "r.csv")]) == 0
    assert [row.split(",")[-1] for row in room.gradebook()] == ["Grade", f"{total:g}"]
    for name in ("class.json", "data/001.json"):
        assert (room.folder / name).read_bytes() == (STORED / "class" / name).read_bytes()


def test_own_marks_that_were_saved_as_a_workbook_are_not_passed_over_in_silence(room):
    room.hand_in("001", right(room.set(SMALL)["001"]))
    (room.folder / "my-marks.xlsx").write_bytes(b"PK")
    with pytest.warns(sk.SurvkitWarning, match="my-marks.xlsx is not read"):
        room.marks()


def test_no_workbook_is_advised_for_own_marks(room):
    room.hand_in("001", right(room.set(SMALL)["001"]))
    (room.folder / "my-marks.csv").write_text("id,question,points,comment\n001,at-risk,3,Très bien\n", "cp1252")
    with pytest.warns(sk.SurvkitWarning, match='If it is misread, save it again as "CSV UTF-8".$'):
        room.marks()


def test_a_question_may_be_given_by_its_number_on_the_paper(room):
    room.set(WITH_WORDS)
    room.hand_in("001", WRONG | {"why": "Because."})
    (room.folder / "my-marks.csv").write_bytes(b"id,question,points\n001,Question 1,4\n001,2,1\n")
    assert room.marks().loc["001", ["at-risk", "why"]].tolist() == [4, 1]


def test_a_total_above_full_marks_is_pointed_out(room):
    room.hand_in("001", right(room.set(SMALL)["001"]))
    (room.folder / "my-marks.csv").write_bytes(b"id,question,points\n001,adjustment,2\n")  # and not -2
    assert room.marks().loc["001", "total"] == 22 and "above full marks for 001" in room.told


@pytest.mark.filterwarnings("ignore::survkit.SurvkitWarning")
@pytest.mark.parametrize("code_page", ["cp1252", "mac_roman"])
def test_letters_that_a_plain_csv_lost_are_no_new_words(room, code_page):
    room.set(WITH_WORDS)
    room.hand_in("001", {"why": "χ² ≥ 3.84,\nso café"})
    room.marks()
    path = room.folder / "my-marks.csv"
    path.write_bytes(path.read_text(encoding="utf-8-sig").replace("why,,", "why,1,", 1).encode(code_page, "replace"))
    assert room.marks().loc["001", "why"] == 1 and "new words" not in room.told
    room.hand_in("001", {"why": "χ² ≥ 6.63,\nso café"}, time=2)
    room.marks()
    assert "1 new words" in room.told


def test_a_total_for_an_excused_student_is_pointed_out(room):
    students = room.set(SMALL, "Student,ID,Section,Quiz (7)\nStudent A,1,S,EX\nStudent B,2,S,EX\n")
    room.hand_in("1", right(students["1"]))
    room.marks(column="Quiz")
    assert "Excused on the roster, but given a total that would end that: 1." in room.told
