import io
import zipfile
from pathlib import Path

import pytest

from grader.assignment.roster import read_roster
from grader.assignment.student import Student
from grader.errors import InputError
from grader.files import read_tables, xlsx_bytes
from grader.gradebooks import (
    Feedback,
    Score,
    Scores,
    feedback_zip,
    fill_gradebook,
    mail_merge,
    new_gradebook,
    scores_csv,
    scores_xlsx,
)
from grader.submissions import AskedPart, Handout, LmsName, choose
from tests.submissions.uploads import read_upload

# Each LMS's gradebook with a gap for the score, its encoding, the file to import, and its name for a file.
SHAPES = {
    "canvas": (
        "Student;ID;SIS User ID;SIS Login ID;Section;HW1 (41);HW3 (43);Current Score\r\n"
        "    Points Possible;;;;;5,00;10,00;(read only)\r\n"
        "Sample, Älpha;101;00123;alpha;A;EX;{};85,00\r\nSample, Beta;102;00124;beta;A;1,50;2,00;\r\n"
        "Student, Test;999;;x;A;;;\r\n",
        "utf-8-sig",
        "Student;ID;SIS User ID;SIS Login ID;Section;HW3 (43)\r\nPoints Possible;;;;;10,00\r\n"
        "Sample, Älpha;101;00123;alpha;A;7,5\r\n",
        "samplealpha_101_555_",
    ),
    "moodle": (
        '"First name",Surname,"ID number","Email address","Assignment: HW3 (Real)","Course total (Real)"\n'
        "Älpha,Sample,00123,a@example.edu,{},-\nBeta,Sample,00124,b@example.edu,-,-\n",
        "utf-8",
        "First name,Surname,ID number,Email address,Assignment: HW3 (Real)\nÄlpha,Sample,00123,a@example.edu,15\n",
        "Älpha Sample_7_assignsubmission_file/",
    ),
    "moodle-worksheet": (
        'Identifier,"Full name","Email address",Grade,"Maximum Grade","Feedback comments"\n'
        '"Participant 7","Älpha Sample",a@example.edu,{},100.00,\n'
        '"Participant 8","Beta Sample",b@example.edu,,100.00,\n',
        "utf-8-sig",
        "Identifier,Full name,Email address,Grade\nParticipant 7,Älpha Sample,a@example.edu,75\n",
        "Älpha Sample_7_assignsubmission_file_",
    ),
    "brightspace": (
        "OrgDefinedId,Username,HW3 Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator\r\n"
        "#00123,#älpha,{},#\r\n#00124,#beta,,#\r\n",
        "cp1252",
        "OrgDefinedId,Username,HW3 Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator\r\n"
        "#00123,#älpha,7.5,#\r\n",
        "12-34 - Älpha Sample - Sep 20, 2026 115 PM/",
    ),
    "blackboard": (
        '"Last Name"\t"Username"\t"Total [Total Pts: up to 50 Score] |1"\t"HW3 [Total Pts: 50 Score] |2"\n'
        '"Sämple"\t"alpha"\t""\t"{}"\n"Sample"\t"beta"\t""\t""\n',
        "utf-16",
        '"Last Name"\t"Username"\t"HW3 [Total Pts: 50 Score] |2"\n"Sämple"\t"alpha"\t"37.5"\n',
        "HW3_alpha_attempt_2026-09-20-13-15-00_",
    ),
}
ALPHA = Student("00123", "=Alpha", "a@example.edu", (("canvas_id", "101"), ("username", "alpha")))
SCORES = Scores("HW3", 20, (Score(ALPHA, 15, "a < b", {"p1.K": 15}), Score(Student("00124"), None)))


@pytest.mark.parametrize("lms", SHAPES)
def test_class_goes_from_download_to_upload(lms, tmp_path):
    template, encoding, upload, prefix = SHAPES[lms]
    gradebook = template.format("").encode(encoding)
    (tmp_path / "roster").write_bytes(gradebook)
    students = read_roster(tmp_path / "roster")
    handout = Handout(students, {student.id: (AskedPart("p1", "K"),) for student in students})
    download = io.BytesIO()
    with zipfile.ZipFile(download, "w") as archive:
        archive.writestr(f"{prefix}answers.csv", f"student_id,p1.K\n{students[0].id},15")
    chosen = choose(read_upload("all.zip", download.getvalue(), handout).attempts)
    points = {id: float(work.answers["p1", "K"].text) for id, work in chosen.items()}

    scores = Scores("HW3", 20, tuple(Score(student, points.get(student.id)) for student in students))
    export = fill_gradebook(lms, scores, "grades.csv", gradebook)
    assert export.data == upload.encode(encoding)
    assert (export.left_out, export.unmatched_rows) == ((), ())
    if lms.startswith(("canvas", "moodle")):
        files = [Feedback(id, work.lms_name, "feedback.pdf", b"") for id, work in chosen.items()]
        export = feedback_zip(lms.partition("-")[0], [*files, Feedback("late", None, "feedback.pdf", b"")])
        assert zipfile.ZipFile(io.BytesIO(export.data)).namelist() == [f"{prefix}feedback.pdf"]
        assert export.left_out == ("late",)


@pytest.mark.parametrize(
    ("lms", "lines"),
    [
        (
            "canvas",
            "Student,ID,SIS User ID,SIS Login ID,Section,HW3\nPoints Possible,,,,,10\n'=Alpha,101,00123,alpha,,7.5",
        ),
        ("moodle", "ID number,Username,Email address,HW3\n00123,alpha,a@example.edu,7.5"),
        (
            "brightspace",
            "OrgDefinedId,Username,HW3 Points Grade <Numeric MaxPoints:10>,End-of-Line Indicator\n#00123,#alpha,7.5,#",
        ),
        ("blackboard", 'Username,HW3 [Total Pts: 10 Score],Feedback to Learner\nalpha,7.5,"a &lt; b"'),
    ],
)
def test_new_file(lms, lines):
    assert new_gradebook(lms, SCORES, maximum=10).data.decode().splitlines() == lines.splitlines()


def test_new_worksheet_needs_participant_numbers():
    with pytest.raises(InputError, match="Download the file"):
        new_gradebook("moodle-worksheet", SCORES)


def test_column_is_never_guessed_among_several():
    data = SHAPES["canvas"][0].format("").encode()
    with pytest.raises(InputError, match=r"'HW1 \(41\)', 'HW3 \(43\)'"):
        fill_gradebook("canvas", SCORES, "g.csv", data, column="HW9")
    excused = fill_gradebook("canvas", SCORES, "g.csv", data, column="hw1")
    assert b"alpha" not in excused.data
    assert "excused" in excused.notes[-1]


def test_both_sides_of_a_mismatch_are_reported():
    scores = Scores("HW3", 20, (*SCORES.students, Score(Student("00125", "Gamma"), 0)))
    data = b"ID number,Name,HW3,Last downloaded from this course\n123,A,,1\n00999,Gamma,3,1\n"
    export = fill_gradebook("moodle", scores, "g.csv", data, maximum=100)
    assert export.data == b"ID number,Name,HW3,Last downloaded from this course\n123,A,75,1\n"
    assert export.left_out == ("00125",)
    assert export.unmatched_rows == ("Row 3: 'Gamma (00999)' is not on the roster.",)


def test_workbook_without_a_grade_column_gains_one_as_csv():
    data = xlsx_bytes([["Username", "End-of-Line Indicator"], ["#alpha", "#"]])
    export = fill_gradebook("brightspace", SCORES, "g.xlsx", data)
    header = b"Username,HW3 Points Grade <Numeric MaxPoints:20>,End-of-Line Indicator"
    assert (export.suffix, export.data.splitlines()) == (".csv", [header, b"#alpha,15,#"])


@pytest.mark.parametrize("write", [scores_csv, scores_xlsx])
def test_scores_table(write):
    assert [row.cells for row in read_tables(write(SCORES), "f")[0].rows] == [
        ("student_id", "name", "email", "status", "score", "out_of", "p1.K", "automatic_score", "comment"),
        ("00123", "=Alpha", "a@example.edu", "marked", "15", "20", "15", "", "a < b"),
        ("00124", "", "", "nothing sent", "", "20", "", "", ""),
    ]


def test_feedback_names_stay_inside_the_zip():
    file = Feedback("s1", LmsName("moodle", "../c:x_7_assignsubmission_file/"), "../a.pdf", b"")
    (name,) = zipfile.ZipFile(io.BytesIO(feedback_zip("moodle", [file]).data)).namelist()
    assert (name.count("/"), ".." in name, ":" in name) == (1, False, False)


def test_mail_merge():
    assert mail_merge([(ALPHA, [Path("a.pdf")])]).splitlines() == [
        b"student_id,name,email,attachment1",
        b"00123,'=Alpha,a@example.edu,a.pdf",
    ]
