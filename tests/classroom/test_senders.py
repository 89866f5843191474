import json
import zipfile

import pytest
from small_class import ROSTERS, SMALL, WRONG, right

WHEN = "attempt_2030-01-12-10-00-00"
MOODLE = "Ana Alder_8801_assignsubmission_file{0}w.ipynb", "Bø Birch_8802_assignsubmission_file{0}w.ipynb"
CANVAS = "alderana_4101_71_w_1.ipynb", "birchb_LATE_4102_72_w_1.ipynb"
BLACKBOARD = f"Week_3_aalder_{WHEN}_w.ipynb", f"Week_3_bbirch_{WHEN}_w.ipynb"
DOWNLOADS = [
    ("moodle-worksheet.csv", [name.format("/") for name in MOODLE]),
    ("moodle-worksheet.csv", [f"Participant_{n}_assignsubmission_file_/w.ipynb" for n in (8801, 8802)]),
    ("moodle-grades.csv", [name.format("_") for name in MOODLE]),
    ("canvas-plain.csv", CANVAS),
    ("moodle-grades.csv", CANVAS),  # known by name alone
    ("blackboard.csv", BLACKBOARD),
    ("blackboard.csv", [name.replace("attempt", "poging") for name in BLACKBOARD]),
]


def feedback(room):
    with zipfile.ZipFile(room.folder / "feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize(("roster", "names"), DOWNLOADS)
def test_a_copy_changes_nothing_for_its_owner(room, roster, names):
    owner, sender, *_ = room.set(SMALL, ROSTERS / roster).values()
    room.hand_in(owner.id, right(owner), names[0])
    room.hand_in(owner.id, WRONG, names[1], time=9)
    marks = room.marks()
    assert marks[["total", "status"]][:2].to_numpy().tolist() == [[20, "marked"], [0, "clash"]]
    assert f"It is the notebook of {owner.name_and_id}" in room.page("report") and "1 clash" in room.told
    assert "Alder" not in room.page(f"feedback/{sender.file_name}")


def test_a_copy_earns_its_absent_owner_nothing_and_its_worth_is_told(room):
    students = room.set(SMALL, ROSTERS / "canvas-plain.csv")
    room.hand_in("4101", right(students["4101"]), CANVAS[1])
    assert room.marks()["status"].tolist() == ["missing", "clash", "missing"]
    assert "would earn 20" in room.page("report")


def test_a_classmates_file_name_inside_ones_own_folder_counts_for_nothing(room):
    owner, _ = room.set(SMALL, ROSTERS / "moodle-grades.csv").values()
    room.hand_in(owner.id, right(owner), "Bø Birch_8802_assignsubmission_file/" + MOODLE[0].format("_"))
    assert room.marks()["status"].tolist() == ["missing", "clash"]


NAMESAKES = "id,name,email\n1,Student A,a1@example.org\n2,Student A,a2@example.org\n3,Student C,c@example.org\n"
WORKSHEET = (
    "Identifier,Full name,Email address,Grade\nParticipant 12,Student A,A2@example.org,\n"
    "Participant 11,Student A,a1@example.org,\nParticipant 13,Student C,c@example.org,\n"
)


def from_moodle(account):
    return f"{account}_assignsubmission_file/w.ipynb"


@pytest.fixture
def worksheet(tmp_path):
    (tmp_path / "worksheet.csv").write_text(WORKSHEET, encoding="utf-8")
    return tmp_path / "worksheet.csv"


def test_typing_a_namesakes_id_gives_them_nothing_and_the_worksheet_says_who_did(room, worksheet):
    students = room.set(SMALL, NAMESAKES)
    room.hand_in("1", right(students["1"]), from_moodle("Student A_12"))
    room.hand_in("3", right(students["3"]), from_moodle("Student C_13"))
    marks = room.marks()
    assert marks["status"].tolist() == ["unsure sender", "unsure sender", "marked"]
    assert marks["total"].tolist() == [0, 0, 20] and [row[-1] for row in room.gradebook()[1:3]] == [",", ","]
    assert list(feedback(room)) == ["Student C_13_assignsubmission_file/feedback.html"]
    assert "2 unsure sender" in room.told
    assert all(words in room.page("report") for words in ("one of 2 students", "would earn 20", "--roster"))
    assert room.marks(roster=worksheet)["status"].tolist() == ["missing", "clash", "marked"]
    assert "(id 2)" in feedback(room)["Student A_12_assignsubmission_file/feedback.html"]


def test_honest_namesakes_are_held_until_the_worksheet_tells_them_apart(room, worksheet):
    students = room.set(SMALL, NAMESAKES)
    room.hand_in("1", right(students["1"]), from_moodle("Student A_11"))
    room.hand_in("2", WRONG, from_moodle("Student A_12"))
    assert room.marks()["total"].tolist() == [20, 0, 0]
    assert all(row.endswith(",") for row in room.gradebook()[1:]) and "out of 20" not in room.page("feedback/1")
    room.marks(roster=worksheet)
    assert room.marks()["status"].tolist() == ["marked", "marked", "missing"]
    assert room.gradebook()[1:] == [
        "Participant 12,Student A,A2@example.org,0",
        "Participant 11,Student A,a1@example.org,20",
    ]
    assert "(id 1)" in feedback(room)["Student A_11_assignsubmission_file/feedback.html"]


@pytest.mark.parametrize(
    "name",
    [
        from_moodle("Nobody_14"),
        "anon_x7Yq_71_w.ipynb",
        "alderana_9999_71_w.ipynb",  # her name, but not her number
        f"Week_3_nobody_{WHEN}_w.ipynb",
        "4102.ipynb",
    ],
)
def test_a_mark_from_an_unsure_sender_is_held_until_it_is_vouched_for(room, name):
    room.hand_in("4101", right(room.set(SMALL, ROSTERS / "canvas-plain.csv")["4101"]), name)
    assert room.marks().loc["4101", "status"] == "marked; unsure sender" and room.gradebook()[1:] == []
    assert not any("out of 20" in page for page in feedback(room).values())
    (room.folder / "my-marks.csv").write_bytes(b"id,question,points\n4101,adjustment,0\n")
    room.marks()
    assert room.gradebook()[1].endswith(",20")


def test_of_two_accounts_only_the_better_known_counts(room):
    student = room.set(SMALL, NAMESAKES)["3"]
    room.hand_in("1", WRONG)
    room.hand_in("3", right(student), from_moodle("Student C_13"))
    room.hand_in("3", WRONG, from_moodle("Nobody_14"), time=9)
    assert room.marks().loc["3", "total"] == 20
    room.hand_in("3", WRONG, from_moodle("Student C_15"), time=9)  # a namesake who is not on the roster
    assert room.marks().loc["3", "status"] == "clash"
    assert not any("Student C" in name for name in feedback(room))


def test_the_senders_own_answers_count_among_pasted_ones(room):
    students = room.set(SMALL, ROSTERS / "canvas-plain.csv")
    notebook = room.notebook("4102", right(students["4102"]))
    notebook["cells"] += room.notebook("4101", WRONG, time=9)["cells"]
    (room.inbox / CANVAS[1]).write_text(json.dumps(notebook), encoding="utf-8")
    assert room.marks()["total"].tolist() == [0, 20, 0]


def test_a_pdf_is_from_its_sender_and_a_number_in_its_name_is_no_id(room):
    room.set(SMALL, "id,name\n1,Student A\n2,Student B\n3,Student C\n")
    for name in ("homework 3.pdf", "homework_3.pdf", "studenta_55_66_homework 3.pdf", "2.pdf"):
        (room.inbox / name).write_text("%PDF", encoding="utf-8")
    assert room.marks()["status"].tolist() == ["not a notebook", "not a notebook", "missing"]


def test_receipts_and_test_accounts_are_not_problems(room):
    students = room.set(SMALL, ROSTERS / "blackboard-preview-user.csv")
    for student, name in zip(students.values(), BLACKBOARD, strict=True):
        room.hand_in(student.id, right(student), name)
        (room.inbox / name.replace("_w.ipynb", ".txt")).write_text(
            f"Name: {student.name}\nAssignment: Week_3\n", encoding="utf-8"
        )
    room.hand_in("0070011", WRONG, f"Week_3_tteacher_previewuser_{WHEN}_w.ipynb", time=9)
    assert room.marks()["total"].tolist() == [20, 20] and "attention" not in room.told
    assert list(feedback(room)) == ["0070011.html", "0070012.html"]


@pytest.mark.parametrize(
    ("sent", "returned"),
    [
        (MOODLE[1].format("/"), "Bø Birch_8802_assignsubmission_file/feedback.html"),
        (MOODLE[1].format("_/"), "Bø Birch_8802_assignsubmission_file_/feedback.html"),
        (MOODLE[1].format("_"), "Bø Birch_8802_assignsubmission_file_feedback.html"),
        (CANVAS[1], "birchb_LATE_4102_72_feedback.html"),
    ],
)
def test_feedback_goes_back_under_the_platforms_name(room, tmp_path, sent, returned):
    student = room.set(SMALL, ROSTERS / "canvas-plain.csv")["4102"]
    with zipfile.ZipFile(tmp_path / "stats_2030_1_all.zip", "w") as archive:
        archive.writestr(sent, json.dumps(room.notebook("4102", right(student))))
    room.marks(tmp_path / "stats_2030_1_all.zip")
    assert feedback(room) == {returned: (room.folder / "feedback" / "4102.html").read_bytes().decode()}


def test_a_doubtful_file_does_not_displace_the_students_own(room):
    students = room.set(SMALL)
    room.hand_in("001", right(students["001"]), "001.ipynb")
    room.hand_in("001", WRONG, "002.ipynb", time=9)
    assert room.marks().loc["001", ["total", "status"]].tolist() == [20, "marked"]
    assert "002.ipynb counted for nobody" in room.page("report") and room.gradebook()[1].endswith(",20")


def test_a_doubt_about_the_sender_does_not_hide_one_about_the_data(room):
    student = room.set(SMALL)["001"]
    notebook = json.loads((room.folder / "students" / "001.ipynb").read_bytes())
    notebook["cells"][3]["source"] = notebook["cells"][3]["source"].replace("deaths = [", "deaths = [1")
    notebook["cells"] += room.notebook("001", right(student))["cells"]
    (room.inbox / "002.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    assert room.marks().loc["001", "status"] == "marked; other data; unsure sender"
    assert "1 unsure sender, 1 other data" in room.told


def test_a_zip_for_a_platform_never_falls_back_on_names_that_it_would_skip(room):
    students = room.set(SMALL, NAMESAKES)
    room.hand_in("1", right(students["1"]), from_moodle("Student A_11"))
    room.hand_in("2", right(students["2"]), from_moodle("Student A_12"))
    room.marks()
    assert feedback(room) == {} and "feedback.zip has no page for 1 and 2" in room.told
