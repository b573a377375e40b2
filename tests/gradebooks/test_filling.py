"""The rules by which the column, its maximum and the rows are chosen."""

from dataclasses import replace

import pytest

from grader.assignment.student import Student
from grader.errors import InputError
from grader.gradebooks import Score, Scores, fill_gradebook, new_gradebook

ALPHA, BETA = Student("00123", "Alpha Sample", "a@example.edu"), Student("00124", "Beta Sample", "b@example.edu")
SCORES = Scores("HW 1.1", 8, (Score(ALPHA, 8), Score(BETA, 3)))
WORKSHEET = (
    "Identifier,Full name,Email address,Grade,Maximum grade,Grade can be changed,Last modified (grade),"
    "Feedback comments\nParticipant 1,Alpha Sample,a@example.edu,,10.00,{},-,Old\n"
    "Participant 2,Beta Sample,b@example.edu,,10.00,{},-,Kept\n"
)


def fill(lms, text, scores=SCORES, **options):
    export = fill_gradebook(lms, scores, "g.csv", text.encode(), **options)
    return export.data.decode().splitlines(), " ".join(export.warnings)


@pytest.mark.parametrize(
    ("written", "full"),
    [("1,000", "1000"), ("1.000", "1000"), ("1\xa0000", "1000"), ("1,000.5", "1000.5"), ("12.125", "12.125")],
)
def test_thousands_in_a_maximum(written, full):
    lines, _ = fill(
        "blackboard", f'"Student ID"\t"Last Name"\t"HW 1.1 [Total Pts: {written} Score] |7"\n"00123"\t"Sample"\t""\n'
    )
    assert float(lines[1].split("\t")[2].strip('"')) == float(full)


def test_moodle_groups_no_thousands():
    lines, _ = fill("moodle-worksheet", WORKSHEET.format("Yes", "Yes").replace("10.00", "10.000"))
    assert lines[1].split(",")[3] == "10"


@pytest.mark.parametrize(("other", "others"), [("HW 11", ""), ("HW 2", ""), ("HW 11", ",Q (9)"), ("HW 1-1", ",Q (9)")])
def test_a_title_with_other_numbers_is_another_assignments(other, others):
    lines, warnings = fill("canvas", f"Student,ID,SIS User ID,SIS Login ID,Section,{other} (8){others}\nA,1,00123,,A,")
    assert lines[0] == "Student,ID,SIS User ID,SIS Login ID,Section,HW 1.1"
    assert "another assignment's" in warnings


@pytest.mark.parametrize("heading", ["hw1.1", "HW_1.1", "HW #1.1:", "Problem set"])
def test_the_title_may_be_spelt_loosely_and_an_only_empty_column_serves(heading):
    lines, warnings = fill("canvas", f"Student,ID,SIS User ID,SIS Login ID,Section,{heading} (8)\nA,1,00123,,A,")
    assert lines[0].endswith(f"{heading} (8)")
    assert ("the only one" in warnings) == (heading == "Problem set")


def test_an_identity_column_is_never_filled():
    with pytest.raises(InputError, match="no grade column"):
        fill("canvas", "Student,ID,SIS User ID,SIS Login ID,Section,HW (8)\nA,1,00123,,A,", column="ID")


@pytest.mark.parametrize("lms", ["canvas", "moodle", "brightspace", "blackboard"])
def test_an_assumed_maximum_is_the_first_warning(lms):
    assert new_gradebook(lms, SCORES).warnings[0].startswith("THE MAXIMUM IS ASSUMED to be 8.")
    assert new_gradebook(lms, SCORES, maximum=8).warnings == ()
    assert fill(lms, "ID number,HW 1.1\n00123,\n")[1].startswith("THE MAXIMUM IS ASSUMED")


def test_the_files_maximum_outranks_a_given_one():
    lines, warnings = fill("moodle-worksheet", WORKSHEET.format("Yes", "Yes"), maximum=100)
    assert lines[1].split(",")[3] == "10" and "10, was used in place of your 100" in warnings


def test_rows_that_cannot_be_changed_are_left_out_and_named():
    lines, warnings = fill("moodle-worksheet", WORKSHEET.format("No", "Yes"))
    assert lines[1:] == ["Participant 2,Beta Sample,b@example.edu,3.75,-"]
    assert "cannot be changed: 00123." in warnings
    assert "has no grades" in fill("moodle-worksheet", WORKSHEET.format("No", "No"))[1]
    assert "have a no under" in fill("moodle-worksheet", WORKSHEET.format("Hapana", "Ndiyo"))[1]
    lines, warnings = fill("canvas", "Student,ID,SIS User ID,SIS Login ID,Section,HW 1.1 (8)\nA,1,00123,,A,N/A")
    assert lines[1:] == [] and "takes no grade for them: 00123" in warnings


def test_a_replaced_comment_and_a_bonus_are_reported():
    scores = replace(SCORES, students=(Score(ALPHA, 9, "New"), Score(BETA, 3)))
    lines, warnings = fill("moodle-worksheet", WORKSHEET.format("Yes", "Yes"), scores)
    assert [line.rpartition(",")[2] for line in lines[1:]] == ["New", "Kept"]
    assert "comment that the LMS has for: 00123." in warnings and "will not arrive: 00123." in warnings


def test_blackboards_feedback_of_another_column_is_left_out():
    text = "Student ID,HW 1.1 [Total Pts: 8 Score] |1,HW 2 [Total Pts: 8 Score] |2,Feedback to Learner\n00123,,5,Good\n"
    scores = replace(SCORES, students=(Score(ALPHA, 8, "New"),))
    assert fill("blackboard", text, scores)[0][1] == "00123,8"
    assert fill("blackboard", text, scores, column="HW 2")[0][1] == "00123,8,New"


def test_a_shortened_german_worksheet():
    text = (
        "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Feedback als Kommentar\n"
        'Teilnehmer/in501,Beta Sample,b@example.edu,,,"100,00",\n'
    )
    assert fill("moodle-worksheet", text)[0][1] == 'Teilnehmer/in501,Beta Sample,b@example.edu,"37,5"'


def test_a_worksheet_on_a_scale_is_refused():
    with pytest.raises(InputError, match="not on a scale"):
        fill("moodle-worksheet", WORKSHEET.format("Yes", "Yes").replace("Maximum grade", "Scale"))


def test_moodle_is_to_map_by_email_where_an_id_number_is_missing():
    text = "ID number,Email address,Assignment: HW 1.1 (Real)\n00123,a@example.edu,-\n,b@example.edu,-\n"
    assert "by email address. There is no ID number for: 00124" in fill("moodle", text, maximum=10)[1]


def test_an_anonymous_worksheet_goes_by_participant_number():
    text = "Identifier,Status,Grade,Maximum grade,Last modified (grade)\nParticipant 8,a,,16,-\nParticipant 7,a,,16,-\n"
    scores = replace(SCORES, students=(Score(ALPHA, 8, participant="7"), Score(BETA, 3, participant="8")))
    assert fill("moodle-worksheet", text, scores)[0][1:] == ["Participant 8,6,-", "Participant 7,16,-"]
    assert (
        "no marked work came from participant 9" in fill("moodle-worksheet", text + "Participant 9,a,,16,-", scores)[1]
    )
    with pytest.raises(InputError, match="zip"):
        fill("moodle-worksheet", text)


def test_no_count_or_guard_is_claimed_for_a_class_list():
    notes = " ".join(fill_gradebook("moodle", SCORES, "g.csv", b"ID number,Groups\n00123,A\n").notes)
    assert "no telling how many" in notes and "will replace newer grades" in notes


def test_moodles_guard_after_a_spreadsheet():
    text = "Last downloaded from this course,ID number,Assignment: HW 1.1 (Real)\n1.8E+09,00123,-\n"
    lines, warnings = fill("moodle", text, maximum=10)
    assert lines[1] == "00123,10,1.8E+09" and "altered the time" in warnings
