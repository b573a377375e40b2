"""The sheets in a zip for Moodle, students' addresses, and which sheets a change rewrites."""

import zipfile

import pytest

from tests.workflow.classroom import Classroom, edit, read_rows, refusal, run

ROSTER = [
    ("student_id", "name", "email"),
    ("s1", "Alpha Sample", "alpha@example.edu"),
    ("s2", "Gamma Sample", "gamma1@example.edu"),
    ("s3", "Gamma Sample", "gamma2@example.edu"),
]
HEADER = ("Identifier", "Full name", "Email address", "Status", "Grade", "Maximum grade", "Last modified (grade)")


def row(number, name, email):
    return f"Participant {number}", name, email, "No submission -  - ", "", "10.00", "-"


ROWS = [row(31, *ROSTER[3][1:]), row(7, *ROSTER[1][1:]), row(12, *ROSTER[2][1:])]


@pytest.fixture(scope="module")
def _printed(tmp_path_factory):
    room = Classroom(tmp_path_factory.mktemp("printed")).prepare("due = 2130-01-10T12:00:00\n", roster=ROSTER)
    room.generate("--format", "html")
    return room


@pytest.fixture
def printed(_printed, tmp_path):
    return _printed.copy_to(tmp_path)


def exporting(room, rows, header=HEADER):
    return "export", room.root, "--to", "moodle-sheets", "--into", room.write("worksheet.csv", [header, *rows])


def imported(room):
    """Files by participant number, as Moodle reads the zip: NAME_NUMBER_TYPE_PLUGIN/FILE."""
    received = {}
    with zipfile.ZipFile(room.private / "exports/moodle-sheets.zip") as archive:
        for name in archive.namelist():
            folder, file = name.split("/")
            _, number, *plugin = folder.split("_", 4)
            assert plugin == ["assignsubmission", "file"] and file[0] not in ".~"
            received.setdefault(int(number), {})[file] = archive.read(name)
    return received


def own_files(room, id):
    return {path.name: path.read_bytes() for path in (room.root / "for-students" / id).iterdir()}


def test_each_participant_gets_their_own_files_and_nothing_else(printed):
    expected = {number: own_files(printed, id) for number, id in ((7, "s1"), (12, "s2"), (31, "s3"))}
    printed.write("issued/for-students/s1/notes.txt", "not for students")
    done = run(*exporting(printed, ROWS))
    assert imported(printed) == expected and len(expected[7]) == 3
    assert "stale" in done.out and not done.err


def test_a_row_in_doubt_gets_no_sheet(printed):
    rows = [ROWS[1], row(8, "Alpha Sample", ""), row(9, "Gamma Sample", ""), row(10, "Other One", "o@example.edu")]
    err = run(*exporting(printed, rows)).err
    assert list(imported(printed)) == [7]
    assert "surely theirs: s2, s3" in err and all(f"Row {n} gets no sheet" in err for n in (3, 4, 5))
    run(*exporting(printed, [ROWS[0], ROWS[1], row(7, *ROSTER[2][1:])]))
    assert list(imported(printed)) == [31]


def test_the_numbers_of_another_worksheet_do_not_decide(room):
    room.prepare(roster=[HEADER, *ROWS[:2]]).generate("--format", "html")
    run(*exporting(room, [row(7, *ROSTER[3][1:]), row(31, *ROSTER[1][1:])]))
    assert imported(room)[31] == own_files(room, "alpha@example.edu")


def test_a_dropped_student_is_left_out(printed):
    run("course", "drop", printed.home, "s2")
    assert "Dropped, and left out: s2" in run(*exporting(printed, ROWS)).out
    assert set(imported(printed)) == {7, 31}


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ((*HEADER, "Group"), [(*each, "Group A") for each in ROWS], "submit in groups"),
        ((HEADER[0], *HEADER[3:]), [(each[0], *each[3:]) for each in ROWS], "anonymous"),
        (ROSTER[0], ROSTER[1:], "no grading worksheet"),
        (HEADER, [row(1, "Other One", "o@example.edu")], "none of its rows"),
    ],
)
def test_a_worksheet_that_cannot_serve_is_refused(printed, header, rows, words):
    assert words in refusal(*exporting(printed, rows, header))


def test_sheets_that_are_missing_or_out_of_date_are_refused(printed):
    assert "--into: none was given" in refusal("export", printed.root, "--to", "moodle-sheets")
    (printed.root / "for-students/s2/s2.html").unlink()
    assert "no sheet for s2" in refusal(*exporting(printed, ROWS))
    edit(printed.kept, "2130-01-10", "2130-01-11")
    assert "alters what 3 of the sheets print" in refusal(*exporting(printed, ROWS))


def test_a_sheet_that_goes_before_the_opening_time_is_warned_of(printed):
    edit(printed.file, "due =", "opens = 2130-01-01T09:00:00\ndue =")
    printed.generate("--format", "html")
    assert "does not open until 2130-01-01 09:00" in run(*exporting(printed, ROWS)).err


def test_a_login_that_is_an_address_fills_the_email_column(room):
    header = ("Student", "ID", "SIS User ID", "SIS Login ID", "Section")
    room.issue(
        roster=[header, ("Sample, Alpha", 101, 901, "as1@example.edu", "A"), ("Sample, Beta", 102, 902, "b", "A")]
    )
    assert [each["email"] for each in read_rows(room.private / "mail-merge.csv")] == ["as1@example.edu", ""]
    # Their other address, on a form, still does not tell against their name.
    room.send("form.csv", ("alpha@example.edu", "Alpha Sample", "1"), header=("Email", "Name", "p1.omega1"))
    first = read_rows(room.results / "scores.csv")[0]
    assert (first["email"], first["status"]) == ("as1@example.edu", "marked")


def test_only_the_sheets_that_change_are_rewritten(printed):
    def rewritten(*command):
        sheets = list(printed.root.glob("for-students/*/*.html"))
        for path in sheets:
            path.write_text("as handed out", encoding="utf-8")
        run(*command)
        now = printed.root.glob("for-students/*/*.html")
        return sorted(path.stem for path in now if path.read_text(encoding="utf-8") != "as handed out")

    generating = (*printed.generating, "--format", "html")
    printed.write("roster.csv", [*ROSTER[:3], ("s3", "Delta Sample", ROSTER[3][2]), ("s4", "Late Sample", "")])
    assert rewritten(*generating) == ["s3", "s4"]
    printed.send("a.csv", ("s1", "1", "2"))
    assert rewritten("override", printed.root, "s2", "--extension", "2130-01-20 12:00", "--no-documents") == ["s2"]
    assert rewritten("course", "drop", printed.home, "s1") == []
    assert len(rewritten(*generating)) == 4  # with nothing new, it mends every sheet
