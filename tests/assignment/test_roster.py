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


CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section,HW (1)\n{}\nAlpha,101,900001,alpha,A,\n{}"
TWO = "900001,Alpha\n900002,Beta\n"


@pytest.mark.parametrize(
    ("text", "ids", "said"),
    [
        (CANVAS.format(",,,,,Manual Posting (scores hidden from instructors)", ""), "900001", ""),
        (CANVAS.format(",,,,,Publicación manual\n    Puntos posibles,,,,,10", ""), "900001", ""),
        (CANVAS.format("", f"学生 テスト,109,,{'0a' * 20},A,"), "900001", "row 4, 学生 テスト (a test student)"),
        ('Student,ID,Section\nAlpha,101,A\n"prueba, Estudiante de",109,A', "101", "(a test student)"),
        (f"Student Name,Student ID,Student SIS ID,Email\nAlpha,101,900001,{EMAIL}\nTest Student,9,,", "900001", "test"),
        (f"UID,UIN,Name,Role\n{EMAIL},900001,Alpha,Student\nt@example.edu,900009,T,Staff", "900001", "T (Staff)"),
        (f"Wer,Rolle,Name\n{EMAIL},Student,Alpha\nt@example.edu,Trainer/in,T", EMAIL, "T (Trainer/in)"),
        ('SID,Name,Role\n1,A,"Student, TA"\n,B,TA\n,C,Instructor\n2,D,Auditor', "1 2", "B (TA); row 4, C (Instr"),
        (f"student_id,name\n{TWO}Total,2", "900001 900002", "(a total)"),
        (f"student_id,name\n{TWO}2,Total students", "900001 900002", "(a total)"),
        ("n,student_id,score\n1,900001,5\nAverage:,,5", "900001", "(a total)"),
        ("student_id,name\nsum,Alpha Sum\n900002,Mean", "sum 900002", ""),
        ("student_id,name\n900001,Alpha" + "\n" * 5000 + "x", "900001", "row 5002, x (a stray cell)"),
        (f"ID,Name,Email\n1,Alpha,{EMAIL}\n2,Beta,b@example.edu", f"{EMAIL} b@example.edu", "only counts the rows"),
        ("ID,Matric,Name,Phone\n2,900001,Alpha,5550001\n1,900002,Beta,5550002", "900001 900002", "from 'Matric'"),
        ("student_id\ns1\n" + "," * 60 + "x", "s1", "row 3, x (a stray cell)"),
        (f"UID,Name\n{EMAIL},Alpha\nTotal,1\n```", EMAIL, "(a total)"),
        ("student_id\n#N/A", "N/A", "error stands in place of an id or email: row 2"),
        ("ID,Name\n1,Alpha\n2,Beta", "1 2", ""),
        (f"ID,Name,Email\n900001,Alpha,{EMAIL}", "900001", ""),
        (f"student_id,name,section\n{TWO}900001,Alpha,Lab", "900001 900002", "one sheet each: 900001"),
        ("student_id,section\ns1,A\ns1,B", "s1", "one sheet each: s1"),
    ],
)
def test_who_gets_a_sheet(tmp_path, text, ids, said):
    (tmp_path / "roster.csv").write_text(text, encoding="utf-8")
    warnings = []
    assert [student.id for student in read_roster(tmp_path / "roster.csv", warn=warnings.append)] == ids.split()
    assert [said in warning for warning in warnings] == ([True] if said else [])


def test_a_named_column_is_used_even_if_it_counts(read):
    assert [student.id for student in read(f"ID,Email\n1,{EMAIL}", id="ID")] == ["1"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Kennung,Wer,Was\n900001,Alpha,Student\n900002,Beta,Student", "no header"),
        ("Kennung,Role\nab,Student\ncd,Staff", "no header"),
        ("Kennung,Wer\n900001,Sid\n900002,Beta", "no header"),
        ("student_id,name,section\ns1,Alpha,A\ns1,Beta,B", "both have the id"),
        ("student_id,name,role\ns1,Alpha,TA", r"lists no students.*Alpha \(TA\)"),
    ],
)
def test_a_doubtful_roster_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
