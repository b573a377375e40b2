import pytest

from grader.assignment.identity import Columns
from grader.assignment.roster import read_roster
from grader.assignment.student import Student
from grader.errors import InputError

EMAIL = "a@example.edu"


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **columns):
        (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
        return read_roster(tmp_path / "roster.csv", Columns(**columns))

    return read


@pytest.mark.parametrize(
    ("text", "student"),
    [
        ("student_id\n007\n", Student("007")),
        (f"Name,E-mail\nAlpha,{EMAIL}", Student(EMAIL, "Alpha", EMAIL)),
        ("Class list\n\n;ID ;Student\n;007; Zoë  Sample\n;;\n", Student("007", "Zoë Sample")),
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,HW (1)\n,,,,,Manual Posting\n"
            '  Points Possible,,,,,10\n"Sample, Alpha",101,007,alpha,A,\n"Student, Test",9,,x,A,\n',
            Student("007", "Sample, Alpha", "", (("canvas_id", "101"), ("username", "alpha"))),
        ),
        (
            "LastName,FirstName,ID,Section\nSample,Alpha,101,A",
            Student("101", "Alpha Sample", "", (("canvas_id", "101"),)),
        ),
        (f"First name,Surname,ID number,Email address\nA,Sample,,{EMAIL}", Student(EMAIL, "A Sample", EMAIL)),
        (
            f"Identifier,Full name,Email address,Grade,Maximum Grade\nParticipant 7,A Sample,{EMAIL},,10",
            Student(EMAIL, "A Sample", EMAIL, (("moodle_participant", "7"),)),
        ),
        (
            "OrgDefinedId,Username,End-of-Line Indicator\n#007,#alpha,#",
            Student("007", "", "", (("username", "alpha"),)),
        ),
        (
            "Last Name\tFirst Name\tUsername\tStudent ID\tLast Access\nSample\tAlpha\talpha\t007\t",
            Student("alpha", "Alpha Sample", "", (("username", "alpha"), ("student_number", "007"))),
        ),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "mac_roman"])
def test_roster_shapes(read, text, student, encoding):
    assert read(text, encoding) == (student,)


def test_guessed_code_page_is_reported(tmp_path):
    (tmp_path / "roster.csv").write_bytes("id,name\n1,Zoë Sample".encode("cp1252"))
    warnings = []
    read_roster(tmp_path / "roster.csv", warn=warnings.append)
    assert ["read as cp1252" in warning for warning in warnings] == [True]


def test_options_name_the_columns(read):
    students = read(f"id,Kennung,Wer,Post\n1,007,Alpha,{EMAIL}", id="kennung", name="Wer", email="Post")
    assert students == (Student("007", "Alpha", EMAIL),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("student_id\ns1\ns2\n S 1\n", "rows 2 and 4: both have the id"),
        ("student_id,name\n,Alpha", "row 2: it has no student id"),
        ("student_id\n1.23457E+11", "row 2: a spreadsheet has rounded"),
        ("name,student_id\nSample, Alpha,s1", "row 2: it has more cells"),
        ("Kennung,Wer\n1,A", "row 1 has 'Kennung', 'Wer'"),
        ("student_id\n", "lists no students"),
    ],
)
def test_faults_name_their_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
