import pytest
import xlsxwriter
from small_class import ROSTERS, SMALL, right

import survkit as sk
from survkit.classroom.platforms.roster_file import read_roster

NUMBERS, EMAILS = ["0070011", "0070012"], ["ana@example.org", "bo@example.org"]
NAMES, SORTABLE = ["Ana Alder", "Bø Birch"], ["Alder, Ana", "Birch, Bø", "Cedar, Cy"]
EXPORTS = {
    "blackboard-no-student-id.csv": ("Username", ["aalder", "bbirch"], NAMES),
    "blackboard-preview-user.csv": ("Student ID", NUMBERS, NAMES),
    "blackboard-tab-utf16.xls": ("Student ID", NUMBERS, NAMES),
    "blackboard.csv": ("Student ID", NUMBERS, NAMES),
    "canvas-manual-posting.csv": ("ID", ["4101", "4102", "4103"], SORTABLE),
    "canvas-plain.csv": ("ID", ["4101", "4102", "4103"], SORTABLE),
    "canvas-split-names.csv": ("ID", ["4101", "4102"], NAMES),
    "canvas-test-student.csv": ("ID", ["4101", "4102", "4103"], SORTABLE),
    "moodle-grades-no-idnumber.csv": ("Email address", EMAILS, NAMES),
    "moodle-grades.csv": ("ID number", NUMBERS, NAMES),
    "moodle-participants.csv": ("Email address", EMAILS, NAMES),
    "moodle-worksheet.csv": ("Email address", EMAILS, NAMES),
}


@pytest.mark.parametrize("file", sorted(path.name for path in ROSTERS.iterdir()))
def test_a_platforms_export_is_read(file):
    column, ids, names = EXPORTS[file]
    roster, notes = read_roster(ROSTERS / file)
    assert {id: roster.name(row) for id, row in roster.students.items()} == dict(zip(ids, names, strict=True))
    assert roster.platform.lower() == file.split("-")[0].removesuffix(".csv")
    assert notes[0] == f"The ids are from the column {column!r}."
    assert ("Left out as a test account" in notes[-1]) == ("test" in file or "preview" in file)


def test_a_real_student_called_test_is_kept(tmp_path):
    text = (ROSTERS / "canvas-test-student.csv").read_text(encoding="utf-8").replace("4199,,", "4199,0070019,")
    (tmp_path / "r.csv").write_text(text, encoding="utf-8")
    assert "4199" in read_roster(tmp_path / "r.csv")[0].students


def test_canvass_row_of_points_may_be_in_another_language(tmp_path):
    text = (ROSTERS / "canvas-plain.csv").read_text(encoding="utf-8").replace("Points Possible", "Mögliche Punkte")
    (tmp_path / "r.csv").write_text(text, encoding="utf-8")
    assert list(read_roster(tmp_path / "r.csv")[0].students) == ["4101", "4102", "4103"]


def test_a_late_joiner_without_a_number_changes_no_id_then_or_later(room):
    text = (ROSTERS / "moodle-grades.csv").read_text(encoding="utf-8").rstrip()
    room.set(SMALL, text)
    for number in ("", "0070013"):
        students = room.set(SMALL, f"{text}\nCy,Cedar,{number},,,cy@example.org,-,-,1\n")
        assert list(students) == [*NUMBERS, "cy@example.org"]


def test_numbers_that_arrive_later_do_not_double_the_class(room):
    room.set(SMALL, ROSTERS / "blackboard-no-student-id.csv")
    assert list(room.set(SMALL, ROSTERS / "blackboard.csv")) == ["aalder", "bbirch"]


def test_another_classs_roster_is_refused(room):
    room.set(SMALL)
    with pytest.raises(sk.SurvkitError, match="Nobody in blackboard.csv is in this class"):
        room.marks(roster=ROSTERS / "blackboard.csv")


def test_a_row_that_is_left_out_is_named(room):
    with pytest.warns(sk.SurvkitWarning, match="line 5 .*'Total: 2'"):
        assert list(room.set(SMALL, "Class list\nid,name\n1,A\n2,B\nTotal: 2,\n")) == ["1", "2"]


def test_names_that_were_misread_are_put_right_by_assigning_again(room, tmp_path):
    (tmp_path / "korean.csv").write_text("id,name\n1,학생\n", encoding="cp949")
    room.set(SMALL, tmp_path / "korean.csv", encoding="cp1252")
    room.hand_in("1", right(room.set(SMALL, tmp_path / "korean.csv", encoding="cp949")["1"]))
    assert room.marks()["name"].tolist() == ["학생"] and "학생" in room.page("feedback/1")


def test_a_doubt_about_the_letters_names_the_option(room, tmp_path):
    (tmp_path / "korean.csv").write_text("id,name\n1,학생\n", encoding="cp949")
    with pytest.warns(sk.SurvkitWarning, match="--encoding"):
        room.set(SMALL, tmp_path / "korean.csv")


NO_EMAILS = "Identifier,Full name,Grade\nParticipant 8,Student B,\nParticipant 7,Student A,\n"


def test_setting_a_class_by_a_worksheet_without_emails_warns_that_students_have_no_id(room):
    room.set(SMALL, NO_EMAILS)
    assert "students never see its 'Identifier'" in room.told and "grade export" in room.told


def test_a_worksheet_without_emails_serves_for_marking(room, tmp_path):
    room.hand_in("001", right(room.set(SMALL)["001"]), "Participant_7_assignsubmission_file/w.ipynb")
    (tmp_path / "w.csv").write_text(NO_EMAILS, encoding="utf-8")
    room.marks(roster=tmp_path / "w.csv")
    assert room.gradebook()[1:] == ["Participant 7,Student A,20"] and "by name alone: 002 and 001" in room.told


def test_a_class_that_has_moodles_identifiers_for_ids_keeps_them(room):
    room.set(SMALL, "id,name\nParticipant 7,Student A\nParticipant 8,Student B\n")
    assert list(room.set(SMALL, NO_EMAILS)) == ["Participant 7", "Participant 8"]


def test_an_id_column_added_to_a_worksheet_tells_namesakes_apart(room, tmp_path):
    students = room.set(SMALL, "id,name\n1,Student A\n2,Student A\n3,Student C\n")
    rows = "Participant 7,Student A,,2\nParticipant 8,Student A,,1\nParticipant 9,Student C,,\n"
    (tmp_path / "w.csv").write_text("Identifier,Full name,Grade,id\n" + rows, encoding="utf-8")
    assert list(read_roster(tmp_path / "w.csv", known=list(students.values()))[0].students) == ["2", "1", "3"]


def test_an_anonymous_worksheet_is_called_that(room):
    with pytest.raises(sk.SurvkitError, match="anonymous grading worksheet.*Reveal student identities") as error:
        room.set(SMALL, "Identifier,Status,Grade,Maximum Grade\nParticipant 7,Submitted,,20.00\n")
    assert "encoding" not in str(error.value)


def test_an_email_outweighs_a_name(room, tmp_path):
    room.set(SMALL, "id,name,email\n1,Student A,a@example.org\n2,Student B,b@example.org\n")
    later = "Identifier,Full name,Email address,Grade\nParticipant 7,Student B,a@example.org,\n"
    assert list(room.set(SMALL, later)) == ["1", "2"]
    assert "new name for 1" in room.told and "kept in the class: 2" in room.told


def test_ids_that_were_saved_as_decimals_are_refused(room):
    with pytest.raises(sk.SurvkitError, match="line 2: the id '4101.0' was saved as a decimal"):
        room.set(SMALL, "id,name\n4101.0,Student A\n")


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("id,name\n1,Ana Alder\n2,Birch, Bo\n3,Cy Cedar\n", "line 3 has 3 cells.*quotation marks round any cell"),
        ("1,Ana\n2,Bo\n3,Cy\n", "has no header.*needs a column headed id"),
        ("1,Ana\nid,name\n2,Bo\n3,Cy\n", "header comes later.*In its top row"),
        ("id,name,name\n1,Ana,Alder\n", "2 columns called 'name'.*one headed name"),
    ],
)
def test_each_fault_in_a_roster_gets_its_own_advice_and_none_in_python(room, text, advice):
    with pytest.raises(sk.SurvkitError, match=advice) as error:
        room.set(SMALL, text)
    assert "=" not in str(error.value) and "encoding" not in str(error.value)


def test_a_workbook_with_two_lists_is_not_told_to_become_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "two.xlsx") as book:
        for sheet in map(book.add_worksheet, ["Monday", "Friday"]):
            sheet.write_row(0, 0, ["id", "name"])
            sheet.write_row(1, 0, ["1", "Ana"])
    with pytest.raises(sk.SurvkitError, match="'Monday' and 'Friday'.*Save the sheet that you mean"):
        read_roster(tmp_path / "two.xlsx")


@pytest.mark.parametrize(
    ("later", "told"),
    [
        ("id,name\n1,Student B\n2,Student C\n", "Line 2 .* '1' to Student B, but in this class it is Student A's"),
        ("id,name\n555,Student A\n1,Student Z\n", "Line 3 .* '1' to Student Z, but in this class it is Student A's"),
    ],
    ids=["numbered again", "one number in common by chance"],
)
def test_a_list_that_gives_a_students_id_to_another_is_refused(room, tmp_path, later, told):
    room.hand_in("1", right(room.set(SMALL, "id,name\n1,Student A\n2,Student B\n3,Student C\n")["1"]))
    (tmp_path / "later.csv").write_text(later, encoding="utf-8")
    before = room.files()
    for run in (lambda: room.marks(roster=tmp_path / "later.csv"), lambda: room.set(SMALL, later)):
        with pytest.raises(sk.SurvkitError, match=told):
            run()
    assert room.files() == before


def test_marking_says_whose_name_has_changed_and_a_new_namesake_is_no_fault(room, tmp_path):
    room.hand_in("001", right(room.set(SMALL)["001"]))
    (tmp_path / "later.csv").write_text("id,name\n001,Student Z\n002,Student B\n9,Student B\n", encoding="utf-8")
    room.marks(roster=tmp_path / "later.csv")
    assert "new name for 001." in room.told


def test_a_newer_export_keeps_the_column_that_was_named(room, tmp_path):
    room.hand_in("1", right(room.set(SMALL, "id,name,Quiz\n1,Student A,\n")["1"]))
    room.marks(column="Quiz")
    room.marks(roster=tmp_path / "roster.csv")
    assert room.gradebook() == ["id,name,Quiz", "1,Student A,20"]


def test_names_that_had_changed_places_can_be_put_right_if_emails_bear_out_the_ids(room):
    room.set(SMALL, "id,name,email\n1,Student B,a@example.org\n2,Student A,b@example.org\n")
    room.set(SMALL, "id,name,email\n1,Student A,a@example.org\n2,Student B,b@example.org\n")
    assert "new name for 1 and 2" in room.told
