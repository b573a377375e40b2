"""A made-up class, from each LMS's downloads to its uploads. Alpha earns 10 of 10, Bëta 5, and Gamma sends nothing."""

import io
import zipfile

import pytest
import xlwt

from grader.files import xlsx_bytes
from tests.submissions.uploads import zipped
from tests.workflow.classroom import LONG, PROBLEM, WIDE, WRONG, Classroom, csv_text, read_rows, refusal, run

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,HW0 (4320),HW1 (4321),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,20.00,(read only)
"Sample, Alpha",101,00123,alpha,A,4.50,{},85.00
"Sample, Bëta",102,00124,beta,A,EX,{},
"Sample, Gamma",103,00125,gamma,A,,3.00,
"Student, Test",999,,x,A,,,
"""
CANVAS_UPLOAD = """\
Student,ID,SIS User ID,SIS Login ID,Section,HW1 (4321)
Points Possible,,,,,20.00
"Sample, Alpha",101,00123,alpha,A,20
"Sample, Bëta",102,00124,beta,A,10
"""
MOODLE = """\
First name,Last name,ID number,Email address,Groups
Alpha,Sample,00123,alpha@example.edu,
Bëta,Sample,00124,beta@example.edu,
Gamma,Sample,00125,gamma@example.edu,
"""
WORKSHEET = """\
Identifier,Full name,Email address,Grade,Maximum Grade,Last modified (grade),Feedback comments
Participant 7,Alpha Sample,alpha@example.edu,{},100.00,-,
Participant 8,Bëta Sample,beta@example.edu,{},100.00,-,
Participant 9,Gamma Sample,gamma@example.edu,,100.00,-,
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,HW1 Points Grade <Numeric MaxPoints:5>,End-of-Line Indicator\r
#00123,#alpha,Sample,Alpha,{},#\r
#00124,#beta,Sample,Bëta,{},#\r
#00125,#gamma,Sample,Gamma,,#\r
"""
BLACKBOARD = """\
"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"HW1 [Total Pts: 100 Score] |660463"
"Sample"\t"Alpha"\t"alpha"\t"00123"\t""\t"{}"
"Sample"\t"Bëta"\t"beta"\t"00124"\t""\t"{}"
"Sample"\t"Gamma"\t"gamma"\t"00125"\t""\t""
"""
DUE = 'due = 2027-03-05 13:00:00\ntimezone = "America/Toronto"\nlate_penalty = 0.2\n'


def answers(room):
    alpha, beta, _ = room.givens()
    return room.right(alpha), (room.right(beta)[0], WRONG)


def filled_in(room):
    """Alpha's and Bëta's own answer files."""
    for id, typed in zip(room.givens(), answers(room), strict=False):
        blank = read_rows(room.root / "for-students" / id / f"{id}-answers.csv")
        rows = ((row | {"answer": text}).values() for row, text in zip(blank, typed, strict=True))
        yield csv_text([blank[0], *rows])


def exported(room, lms, gradebook, *options):
    out, into = room.home / "upload", room.write("gradebook", gradebook)
    assert run("export", room.root, "--to", lms, "--into", into, "--out", out, *options).err == ""
    return out.read_bytes()


def feedback(room, lms):
    assert "without documents" in refusal("export", room.root, "--to", f"{lms}-feedback")
    run("grade", room.root)
    run("export", room.root, "--to", f"{lms}-feedback")
    with zipfile.ZipFile(room.private / "exports" / f"{lms}-feedback.zip") as archive:
        return {name: WRONG in archive.read(name).decode() for name in archive.namelist()}


def test_canvas(room):
    room.issue(DUE, roster=CANVAS.format("", ""))
    alpha, beta = filled_in(room)
    files = {
        "samplealpha_101_9001_answers.csv": alpha,
        "samplebeta_LATE_102_9002_answers-1.csv": beta.replace("00124", "00123"),
        "__MACOSX/._samplealpha_101_9001_answers.csv": "junk",
    }
    room.grade(room.write("submissions.zip", zipped(files)))
    assert [(item["kind"], item["student"]) for item in room.review()] == [("late", "00124"), ("note", "00124")]
    assert exported(room, "canvas", CANVAS.format("", "")).decode() == CANVAS_UPLOAD
    pages = {"samplealpha_101_9001_feedback.csv": False, "samplebeta_LATE_102_9002_feedback.csv": True}
    assert feedback(room, "canvas") == pages


def test_canvas_quiz(room):
    room.issue('questions = {71 = "p1.omega1", 72 = "p1.omega2"}', roster=CANVAS.format("", ""))
    (a1, a2), (b1, b2) = answers(room)
    report = f"""\
name,id,sis_id,section,submitted,attempt,71: The lower?,1.0,72: The higher?,1.0,n correct,n incorrect,score
Alpha Sample,101,00123,A,2027-03-05 10:00:00 UTC,2,{a1},0,{a2},0,0,2,0
Alpha Sample,101,00123,A,2027-03-04 10:00:00 UTC,1,1,0,2,0,0,2,0
Bëta Sample,102,00124,A,2027-03-05 10:00:00 UTC,1,{b1},0,{b2},0,0,2,0
"""
    room.grade(room.write("analysis.csv", report))
    assert room.review() == []
    assert exported(room, "canvas", CANVAS.format("", "")).decode() == CANVAS_UPLOAD


@pytest.mark.parametrize("roster", [MOODLE, WORKSHEET.format("", "")], ids=["participants", "worksheet"])
def test_moodle(room, roster):
    room.issue(roster=roster)
    folders = "Alpha Sample_7_assignsubmission_file/", "Bëta Sample_8_assignsubmission_file/"
    files = {f"{folder}answers.csv": text for folder, text in zip(folders, filled_in(room), strict=True)}
    room.grade(room.write("VIB-HW1-55.zip", zipped(files)))
    assert room.review() == []
    assert exported(room, "moodle-worksheet", WORKSHEET.format("", "")).decode().splitlines() == [
        "Identifier,Full name,Email address,Grade,Last modified (grade)",
        "Participant 7,Alpha Sample,alpha@example.edu,100,-",
        "Participant 8,Bëta Sample,beta@example.edu,50,-",
    ]
    assert feedback(room, "moodle") == {f"{folders[0]}feedback.html": False, f"{folders[1]}feedback.html": True}


def test_moodle_quiz_and_grade_import(room):
    room.issue('questions = {"Response 1" = "p1.omega1", "Response 2" = "p1.omega2"}', roster=MOODLE)
    alpha, beta = answers(room)
    header = "Last name", "First name", "Email address", "State", "Completed", "Grade/10.00", "Response 1", "Response 2"
    rows = (
        ("Sample", name, f"{login}@example.edu", "Finished", "5 March 2027 9:15 AM", "-", *typed)
        for name, login, typed in (("Alpha", "alpha", alpha), ("Bëta", "beta", beta))
    )
    room.send("responses.csv", *rows, header=header)
    assert room.review() == []
    book = "ID number,Assignment: HW1 (Real),Last downloaded from this course\n00123,-,17\n00124,-,17\n00125,-,17\n"
    assert exported(room, "moodle", book, "--maximum", 100).decode().splitlines() == [
        "ID number,Assignment: HW1 (Real),Last downloaded from this course",
        "00123,100,17",
        "00124,50,17",
    ]


def test_brightspace(room):
    room.issue(DUE, roster=BRIGHTSPACE.format("", ""))
    alpha, beta = filled_in(room)
    files = {
        "11-456 - Alpha Sample - Mar 5, 2027 1159 AM/answers.csv": alpha,
        "11-456 - Alpha Sample - Mar 5, 2027 900 AM/answers.csv": csv_text([WIDE, ("00123", WRONG, WRONG)]),
        "12-456 - Bëta Sample - Mar 5, 2027 115 PM/answers.csv": beta,
        "index.html": "<html></html>",
    }
    room.grade(room.write("HW1 Download.zip", zipped(files)))
    assert room.review() == []
    assert (
        exported(room, "brightspace", BRIGHTSPACE.format("", "")).decode().splitlines()
        == BRIGHTSPACE.format(5, 2).splitlines()[:3]
    )


def test_blackboard(room):
    gradebook = BLACKBOARD.format("", "").encode("utf-16")
    room.issue(DUE, roster=gradebook)
    alpha, beta = filled_in(room)
    files = {
        "HW1_alpha_attempt_2027-03-05-12-00-00_answers.csv": alpha,
        "HW1_alpha_attempt_2027-03-05-12-00-00.txt": "Name: Alpha Sample (alpha)",
        "HW1_beta_attempt_2027-03-06-14-00-00_answers.csv": beta,
    }
    room.grade(room.write("gradebook_HW1.zip", zipped(files)))
    assert room.review() == []
    assert exported(room, "blackboard", gradebook).decode("utf-16").replace('"', "").splitlines() == [
        "Last Name\tFirst Name\tUsername\tStudent ID\tHW1 [Total Pts: 100 Score] |660463",
        "Sample\tAlpha\talpha\t00123\t100",
        "Sample\tBëta\tbeta\t00124\t30",
    ]


def old_workbook(rows):
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Answers")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(stream)
    return stream.getvalue()


def open_document(rows):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = (
        f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">{body}'
        "</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


RESAVED = {
    "clean": csv_text,
    "utf-8 with a mark": lambda rows: csv_text(rows).encode("utf-8-sig"),
    "utf-16 with tabs": lambda rows: csv_text(rows, delimiter="\t").encode("utf-16"),
    "windows": lambda rows: csv_text(rows).encode("cp1252"),
    "mac": lambda rows: csv_text(rows, lineterminator="\r").encode("mac_roman"),
    "semicolons and decimal commas": lambda rows: csv_text(rows, delimiter=";").replace("2.5", "2,5"),
    "sep line": lambda rows: "sep=;\n" + csv_text(rows, delimiter=";", lineterminator="\n"),
    "title": lambda rows: csv_text([("Vibrations, homework 1",), (), *rows]),
    "empty rows and columns": lambda rows: csv_text(r for row in rows for r in (("", *row, ""), ("",) * 6)),
    "case and spaces": lambda rows: csv_text(
        [[f" {cell.upper()} " for cell in rows[0]], *((f" {row[0].upper()} ", *row[1:]) for row in rows[1:])]
    ),
    "lost zeros": lambda rows: csv_text(rows).replace("00123", "123"),
    "spilt vector": lambda rows: csv_text(rows).replace('"', ""),
    "xlsx": xlsx_bytes,
    "xls": old_workbook,
    "ods": open_document,
}


@pytest.fixture(scope="module")
def pinned(tmp_path_factory):
    """Two unit masses between two walls: the roots are 2.5 and 2.5 sqrt(3), with modes (1, 1) and (1, -1)."""
    givens = "given = {masses = [1, 1], springs = [[0, 1, 6.25], [1, 2, 6.25], [2, 0, 6.25]]}"
    problem = PROBLEM.replace('ends = "fixed-free"', givens).replace('"omega2"', '"mode2"')
    return Classroom(tmp_path_factory.mktemp("pinned")).issue("", problem, ("00123", "bëta"))


@pytest.mark.parametrize("shape", ["long", "wide"])
@pytest.mark.parametrize("form", RESAVED)
def test_resaved_table_gives_the_same_marks(pinned, tmp_path, form, shape):
    room = pinned.copy_to(tmp_path)
    rows = [("student_id", "p1.mode2", "p1.omega1"), ("00123", "[1, -1]", "2.5"), ("bëta", "[-2, 2]", "9")]
    if shape == "long":
        rows = [LONG, *((r[0], "p1", part, r[at]) for r in rows[1:] for at, part in ((1, "mode2"), (2, "omega1")))]
    room.grade(room.write("answers", RESAVED[form](rows)))
    assert room.scores() == {"00123": 10, "bëta": 5}
