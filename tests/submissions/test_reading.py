import csv
import io
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from grader.files import read_tables, xlsx_bytes
from grader.submissions import AskedPart, answer_csv, answer_xlsx, choose, read_paths
from tests.submissions.uploads import read_upload, zipped

HEADER = "student_id,problem,part,answer\n"
ANSWERS = {"p1.omega1": "4.4 µrad/s", "p1.mode1": "[1, 2, 3]", "p2.X1": "-k/m"}
LONG = [HEADER.strip().split(","), *(["00123", *label.split("."), text] for label, text in ANSWERS.items())]
WIDE = [["student_id", *ANSWERS], ["00123", *ANSWERS.values()]]


def written(rows, encoding="utf-8", **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(rows)
    return stream.getvalue().encode(encoding)


def one(id, answer):
    return f"{HEADER}{id},p1,omega1,{answer}\n"


def texts(reading):
    return {
        student: {".".join(key): answer.text for key, answer in work.answers.items()}
        for student, work in choose(reading.attempts).items()
    }


def omegas(reading):
    return {student: answers.get("p1.omega1") for student, answers in texts(reading).items()}


RESAVED = {
    **{e: lambda rows, e=e: written(rows, e) for e in ("utf-8-sig", "utf-16", "cp1252", "mac_roman")},
    "semicolons": lambda rows: written(rows, delimiter=";"),
    "tabs": lambda rows: written(rows, "utf-16-le", delimiter="\t"),
    "sep line": lambda rows: b"sep=;\r\n" + written(rows, delimiter=";"),
    "old Mac lines": lambda rows: written(rows, lineterminator="\r"),
    "all quoted": lambda rows: written(rows, quoting=csv.QUOTE_ALL),
    "title": lambda rows: written([["Homework 3, p1.omega1"], [], *rows], delimiter=";"),
    "empty rows and columns": lambda rows: written([r for a, *b in rows for r in (["", a, "", *b, ""], [""])]),
    "case and spaces": lambda rows: written([[f" {cell.upper()} " for cell in rows[0]], *rows[1:]]),
    "lost zeros": lambda rows: written(rows).replace(b"00123", b"123"),
    "spilt": lambda rows: written(rows).replace(b'"', b""),
    "spilt into a workbook": lambda rows: xlsx_bytes([",".join(row).replace(", ", ",").split(",") for row in rows]),
    "guarded": lambda rows: written(rows).replace(b"-k", b"'-k"),
    "joined files": lambda rows: written(rows[:2], "utf-8-sig") + written([rows[0], *rows[2:]], "utf-8-sig"),
    "columns reversed": lambda rows: written([row[::-1] for row in rows]),
    "NUL padding": lambda rows: written(rows).replace(b"rad/s", b"rad/s\0"),
    "fenced": lambda rows: b"```\n" + written(rows) + b"```\n",
    "xlsx": xlsx_bytes,
    "zip": lambda rows: zipped({"a/b.csv": written(rows)}),
}


@pytest.mark.parametrize("rows", [LONG, WIDE], ids=["long", "wide"])
@pytest.mark.parametrize("form", RESAVED)
def test_resaved_file_reads_the_same(handout, rows, form):
    reading = read_upload("answers.csv", RESAVED[form](rows), handout)
    assert (texts(reading), reading.set_aside) == ({"00123": ANSWERS}, ())


@pytest.mark.parametrize("blank", [answer_csv, answer_xlsx])
def test_blank_file_filled_in(handout, blank):
    header, *rows = (list(row.cells) for row in read_tables(blank(handout, "00123"), "f")[0].rows)
    assert header == ["student_id", "problem", "part", "answer", "assignment"]
    for row, text in zip(rows, ANSWERS.values(), strict=True):
        row[3] = text
    data = written([header, *rows]).replace(b'"', b"")
    assert texts(read_upload("f", data, handout)) == {"00123": ANSWERS}
    other = read_upload("f", data, replace(handout, tag="zzzz"))
    assert not other.attempts
    assert "another assignment" in other.set_aside[0].reason


def test_xlsx_answer_cells_are_text(handout):
    archive = zipfile.ZipFile(io.BytesIO(answer_xlsx(handout, "s002")))
    style = int(archive.read("xl/worksheets/sheet1.xml").split(b'<c r="D2" s="')[1].split(b'"')[0])
    formats = archive.read("xl/styles.xml").split(b"<cellXfs")[1].split(b"<xf ")[1:]
    assert formats[style].startswith(b'numFmtId="49"')  # the built-in text format


@pytest.mark.parametrize(
    ("row", "answer", "listed"),
    [
        ("s002,p1,omega1,1,5,k7f3", "1,5", False),
        ("s002,P1,OMEGA1,2", "2", False),
        ("s002,p1,omega1,2,k7f3,sorry", "2", True),
        ("s002,p1,omega1,,k7f3,2", None, True),
        ("s002,p1,omega1,,k7f32", None, True),
    ],
)
def test_rows_typed_in_a_text_editor(handout, row, answer, listed):
    reading = read_upload("f", f"{HEADER.strip()},assignment\n{row}".encode(), handout)
    assert (omegas(reading).get("s002"), bool(reading.set_aside)) == (answer, listed)


def test_every_row_is_accounted_for(handout):
    rows = "s002,p1,omega1,1\ns020,p1,omega1,2\ns002,p1,omgea1,3\n,p1,mode1,4\n1.23457E+11,p2,x1,5\n"
    reading = read_upload("class.csv", (HEADER + rows).encode(), handout)
    assert texts(reading) == {"s002": {"p1.omega1": "1"}, "123456789012": {"p2.X1": "5"}}
    assert [(n.file, n.row, n.near_miss.split(" or ")[0]) for n in reading.set_aside] == [
        ("class.csv", 3, "s002"),
        ("class.csv", 4, "p1.omega1"),
        ("class.csv", 5, ""),
    ]
    assert [note.row for note in reading.notes] == [6]


def test_wide_row_that_cannot_be_aligned_and_misspelt_column(handout):
    reading = read_upload("f", b"id,p1.omega1,p1.mod1\ns002,1,5,2\ns013,3,4\n", handout)
    assert omegas(reading) == {"s013": "3"}
    assert [(n.row, n.near_miss) for n in reading.set_aside] == [(1, "p1.mode1"), (2, "")]


def test_spill_into_an_unanswered_part_is_not_taken_for_an_answer(handout):
    reading = read_upload("f", b"id,p1.omega1,p2.X1\ns002,1,5,\ns013,3,4\ns014,2.5,6,\n", handout)
    assert omegas(reading) == {"s013": "3", "s014": "2.5"}
    assert [notice.row for notice in reading.set_aside] == [2]


def test_parts_that_are_spelt_alike_stay_apart(handout):
    handout = replace(handout, parts={"s002": (AskedPart("A", "K"), AskedPart("a", "K"))})
    for data in (b"id,A.K,a.K\ns002,1,2", f"{HEADER}s002,A,K,1\ns002,a,K,2".encode()):
        assert texts(read_upload("f", data, handout)) == {"s002": {"A.K": "1", "a.K": "2"}}


@pytest.mark.parametrize(
    "table",
    [
        "Timestamp,Email Address,p1.omega1: the lowest,p1.omega1 [Score]\n"
        "2026/09/20 7:15:00 AM MDT,beta@example.edu,-5,0\n2026/09/19 1:00:00 PM MDT,beta@example.edu,1,0",
        "ID,Start time,Completion time,Email,Name,Student ID,Points - p1.omega1,p1.omega1\n"
        "123,9/20/26 13:00:00,9/20/26 13:15:00,anonymous,,s002,0,-5",
        "name,id,sis_id,section,submitted,attempt,77: Lowest frequency?,1.0,n correct,score\n"
        "B,102,,A,2026-09-20 13:15:00 UTC,2,-5,0,0,0\nB,102,,A,2026-09-19 13:15:00 UTC,1,1,0,0,0",
        "Surname,First name,Email address,State,Completed,Grade/10.00,Response 1,Response 2\n"
        "Sample,Beta,beta@example.edu,Finished,20 September 2026  1:15 PM,0,'-5,-",
    ],
    ids=["google", "microsoft", "canvas", "moodle"],
)
def test_forms_and_quizzes(handout, table):
    questions = {"77": ("p1", "omega1"), "Response 1": ("p1", "omega1"), "response 2": ("p2", "x1")}
    reading = read_upload("f", table.encode(), replace(handout, questions=questions))
    assert (texts(reading), reading.set_aside, reading.notes) == ({"s002": {"p1.omega1": "-5"}}, (), ())
    assert choose(reading.attempts)["s002"].time == datetime(2026, 9, 20, 13, 15, tzinfo=UTC)


@pytest.mark.parametrize(
    ("name", "timed"),
    [
        ("samplealpha_LATE_101_555_answers-1.csv", False),
        ("samplealpha_101_555_sampleb_102_9_answers.csv", False),
        ("Alpha Sample_7_assignsubmission_file_/samplebeta_102_9_answers.csv", False),
        ("Alpha Sample_7_assignsubmission_file_answers.csv", False),
        ("12-34 - Alpha Sample - Sep 20, 2026 115 PM/answers.csv", True),
        ("12-34 - Alpha Sample - Sep 20, 2026 115 PM - answers.csv", True),
        ("HW_3_a_s_attempt_2026-09-20-13-15-00_answers.csv", True),
    ],
)
def test_lms_name_outranks_the_id_inside(handout, name, timed):
    data = zipped({name: one("s002", 1), "s002.csv": one("s002", 2)})
    reading = read_upload("homework_3_2026_all.zip", data, handout)
    assert omegas(reading) == {"00123": "1", "s002": "2"}
    assert "the file says 's002'" in reading.notes[0].reason
    time = datetime(2026, 9, 20, 13, 15, tzinfo=UTC) if timed else None
    assert choose(reading.attempts)["00123"].time == time


@pytest.mark.parametrize(
    ("ids", "expected", "listed"),
    [(("s013", "s014"), {"s013": "0", "s014": "1"}, set()), (("s002", ""), {}, {"s013", "s014"})],
)
def test_two_students_of_one_name(handout, ids, expected, listed):
    files = {f"Twin Sample_{n}_assignsubmission_file/a.csv": one(id, n) for n, id in enumerate(ids)}
    reading = read_upload("all.zip", zipped(files), handout)
    assert (omegas(reading), {notice.student for notice in reading.set_aside}) == (expected, listed)


def test_folder_with_bad_files(handout, tmp_path):
    files = {
        "answers_2026_04_05.csv": one("s002", 1).encode(),
        "answers_2026_04_05 (1).csv": one("s002", 2).encode(),
        "s013.csv": b"problem,part,answer\np1,omega1,3",
        "~$open.xlsx": b"\0",
        "broken.xlsx": b"PK\x03\x04 cut",
        "scores.csv": b"student_id,score,out_of,p1.omega1\ns002,1,1,9",
        "z.zip": zipped({"../a.csv": one("s014", 4), "b.csv": one("s014", "x5")}).replace(b"x5", b"x6"),
    }
    folder = tmp_path / "in"
    folder.mkdir()
    for name, data in files.items():
        (folder / name).write_bytes(data)
    [reading] = read_paths([folder], handout)
    assert omegas(reading) == {"s002": "2", "s013": "3", "s014": "4"}
    assert [n.file for n in reading.set_aside] == ["in/broken.xlsx", "in/scores.csv", "in/z.zip/b.csv"]
