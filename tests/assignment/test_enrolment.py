from itertools import permutations

import pytest

from grader.assignment.enrolment import enrol
from grader.assignment.identity import Identity, Key
from grader.assignment.issued import Recipient
from grader.assignment.matching import ClassList
from grader.assignment.roster import read_roster
from grader.assignment.student import Student

EMAIL = "alpha@example.edu"
CLASS_ROSTER = f"Student Name,Student ID,Student SIS ID,Email,Section Name\nAlpha Sample,101,900001,{EMAIL},A"
GRADEBOOK = 'Student,ID,SIS User ID,SIS Login ID,Section\n"Sample, Alpha",101,900001,alpha,A'
BARE_GRADEBOOK = 'Student,ID,Section\n"Sample, Alpha",101,A'


@pytest.fixture
def after(tmp_path):
    def after(issued, *rosters):
        recipients, warnings = [Recipient(student, {}) for student in issued], []
        for text in rosters:
            (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
            recipients, warnings = enrol(recipients, read_roster(tmp_path / "roster.csv"))
        return [student for student, _ in recipients], " ".join(warnings)

    return after


@pytest.mark.parametrize("rosters", list(permutations((CLASS_ROSTER, GRADEBOOK, BARE_GRADEBOOK))))
@pytest.mark.parametrize("issued", [(), (Student("101", "Alpha Sample", EMAIL),)], ids=["new", "by release 0.1"])
def test_canvas_files_in_any_order_make_one_class(after, issued, rosters):
    students, _ = after(issued, *rosters, *rosters)
    assert [student.id for student in students] == ["101" if issued or rosters[0] == BARE_GRADEBOOK else "900001"]
    for key in ((Key.CANVAS, "101"), (Key.NUMBER, "900001"), (Key.EMAIL, EMAIL)):
        assert ClassList(students).find(Identity((key,))).student == students[0]


@pytest.mark.parametrize(
    ("issued", "roster"),
    [
        (Student("0"), "student_id\n000000"),
        (Student("000000"), "student_id\n0"),
        (Student("12345"), "student_id\n12345.0"),
        (Student("12345.0"), "student_id\n012345"),
        (Student("1", "Alpha Sample"), "ID,Name,Matric\n1,Alpha Sample,900001"),
        (Student("1", "Alpha Sample", EMAIL), f"ID,Name,Email\n1,Alpha Sample,{EMAIL}"),
        (Student("Teilnehmer/in501"), "ID,Status,Bewertung,Bestwertung\nTeilnehmer/in501,,,10"),
        (Student("x", "Former Name", aliases=(("canvas_id", "101"),)), GRADEBOOK),
    ],
)
def test_a_student_keeps_the_id_of_their_sheet(after, issued, roster):
    students, warnings = after([issued], roster)
    assert [student.id for student in students] == [issued.id]
    assert "under another id" in warnings


@pytest.mark.parametrize(
    ("issued", "roster", "count", "said"),
    [
        (Student("101", "Beta Sample"), GRADEBOOK, 2, "900001 may be 101"),
        (Student("1", "Alpha Sample"), "student_id,name\n2,Alpha Sample", 2, "leaves out 1"),
        (Student("1", "Alpha Sample"), "ID,Name\n1,Beta Sample", 1, "1 was Alpha Sample and is Beta Sample"),
    ],
)
def test_signs_that_disagree_are_reported(after, issued, roster, count, said):
    students, warnings = after([issued], roster)
    assert len(students) == count and said in warnings
