import shutil
import zipfile

import pytest

from tests.submissions.sample_class import (
    ALL_WRONG,
    ALPHA,
    BETA,
    EARLY,
    ENGLISH,
    GAMMA,
    GERMAN,
    LATE,
    NAMES,
    SETTINGS,
    SPANISH,
    TWIN,
    answer_file,
    email,
    folder,
    listed,
    marked,
    worksheet,
)
from tests.submissions.uploads import moodle_zip
from tests.workflow.classroom import LONG, WRONG, Classroom, csv_text, edit


def download(room, times, name="all.zip"):
    files = {f"{folder(id)}a.csv": (answer_file(id, room.right(id)), time) for id, time in times.items()}
    return room.write(name, moodle_zip(files))


@pytest.mark.parametrize("order", [1, -1], ids=["worksheet last", "worksheet first"])
@pytest.mark.parametrize("language", [ENGLISH, GERMAN, SPANISH], ids=["en", "de", "es"])
def test_worksheet_gives_owner_time_and_status(room, language, order):
    inside = {ALPHA: ALPHA, BETA: BETA, TWIN: GAMMA}
    files = {f"{folder(id)}a.csv": (answer_file(i, room.right(i)), (1980, 1, 1, 0, 0, 0)) for id, i in inside.items()}
    sheet = worksheet({ALPHA: LATE, BETA: EARLY, TWIN: EARLY}, language, drafts=[BETA])
    for path in [room.write("all.zip", moodle_zip(files)), room.write("grades.csv", sheet)][::order]:
        room.grade(path)
    assert marked(room) == {ALPHA: 9, BETA: 10, TWIN: 0}
    assert set(listed(room)) == {("note", BETA), ("note", GAMMA), ("note", TWIN)}
    assert [item["student"] for item in room.review() if "draft" in item["reason"]] == [BETA]


def test_worksheet_as_the_roster_tells_namesakes_apart(tmp_path):
    room = Classroom(tmp_path).issue(SETTINGS, roster=worksheet({}, GERMAN))
    content = answer_file(email(GAMMA), room.right(email(GAMMA)))
    room.grade(room.write("all.zip", moodle_zip({f"{folder(TWIN)}a.csv": (content, EARLY)})))
    assert list(marked(room)) == [email(TWIN)]
    room.grade(room.write("g.zip", moodle_zip({"Group A_8_assignsubmission_file/a.csv": (content, EARLY)})))
    assert set(marked(room)) == {email(TWIN), email(GAMMA)}  # 8 is also Alpha's participant number


def test_namesakes_without_the_worksheet_are_both_told(room):
    room.grade(download(room, {GAMMA: EARLY}))
    assert (marked(room), listed(room)) == ({GAMMA: 10}, [("note", GAMMA), ("note", TWIN)])


def test_worksheet_that_a_student_uploads_is_not_believed(room):
    files = {
        f"{folder(ALPHA)}a.csv": (answer_file(ALPHA, room.right(ALPHA)), LATE),
        f"{folder(ALPHA)}grades.csv": (worksheet({ALPHA: EARLY}), LATE),
    }
    room.grade(room.write("all.zip", moodle_zip(files)))
    assert marked(room) == {ALPHA: 9}


def test_draft_does_not_lower_submitted_work(room):
    room.grade(download(room, {ALPHA: EARLY}))
    draft = moodle_zip({f"{folder(ALPHA)}a.csv": (answer_file(ALPHA, ALL_WRONG), LATE)})
    room.grade(room.write("again.zip", draft), room.write("w.csv", worksheet({ALPHA: LATE}, drafts=[ALPHA])))
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [("set-aside", ALPHA)])


def test_zip_entries_carry_the_upload_time(room):
    room.grade(download(room, {ALPHA: EARLY, BETA: LATE}))
    assert (marked(room), listed(room)) == ({ALPHA: 10, BETA: 9}, [])


def test_zip_written_in_one_go_makes_nobody_late_and_repeats_nothing(room):
    room.grade(download(room, {ALPHA: LATE, BETA: LATE}))
    assert marked(room) == {ALPHA: 10, BETA: 10}
    room.send("correction.csv", (ALPHA, WRONG, ""))
    room.grade(download(room, {ALPHA: EARLY, BETA: LATE}, "original.zip"))
    assert marked(room) == {ALPHA: 5, BETA: 9}


def test_zip_packed_again_makes_nobody_late(room):
    shutil.unpack_archive(download(room, {ALPHA: EARLY}), room.home / "unpacked")
    name = f"{folder(ALPHA)}a.csv"
    entry = zipfile.ZipInfo.from_file(room.home / "unpacked" / name, name)
    entry.date_time = LATE
    with zipfile.ZipFile(room.home / "packed.zip", "w") as archive:
        archive.writestr(entry, (room.home / "unpacked" / name).read_bytes())
    room.grade(room.home / "packed.zip")
    assert marked(room) == {ALPHA: 10}


def test_worksheet_outranks_the_zip_and_a_difference_is_listed(room):
    room.grade(download(room, {ALPHA: LATE}), room.write("w.csv", worksheet({ALPHA: EARLY})))
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [("late", ALPHA)])


def test_old_worksheet_does_not_date_a_later_upload(room):
    first = moodle_zip({f"{folder(ALPHA)}a.csv": (answer_file(ALPHA, ALL_WRONG), EARLY)})
    room.grade(room.write("first.zip", first), room.write("w.csv", worksheet({ALPHA: EARLY}, drafts=[ALPHA])))
    room.grade(download(room, {ALPHA: LATE}))
    assert marked(room) == {ALPHA: 9}


@pytest.mark.parametrize("label", ["Participant", "Teilnehmerin", "参加者"])
def test_anonymous_marking(room, label):
    times = {ALPHA: EARLY, GAMMA: LATE}
    files = {
        f"{label}_{n}_assignsubmission_file/a.csv": (answer_file(id, room.right(id)), times[id])
        for n, id in enumerate(times, 1)
    }
    room.grade(room.write("all.zip", moodle_zip(files)))
    assert (marked(room), listed(room)) == ({ALPHA: 10, GAMMA: 9}, [])


def test_group_upload(room):
    rows = [(id, "p1", f"omega{n}", text) for id in (ALPHA, BETA, TWIN) for n, text in enumerate(room.right(id), 1)]
    files = {"Oscillators_9_assignsubmission_file/a.csv": (csv_text([LONG, *rows]), EARLY)}
    room.grade(room.write("all.zip", moodle_zip(files)), room.write("w.csv", worksheet({}, group=[ALPHA, BETA, GAMMA])))
    assert marked(room) == {ALPHA: 10, BETA: 10}
    reasons = [item["reason"] for item in room.review() if item["student"] == GAMMA]
    assert any("has no answers under" in reason for reason in reasons)


HEADINGS = {
    "en": ("Last name,First name,Email address,Status,Started,Completed,Duration,Grade/10.00", "Question", "Response"),
    "de": ("Nachname,Vorname,E-Mail-Adresse,Status,Begonnen,Beendet,Dauer,Bewertung/10.00", "Frage", "Antwort"),
}


def report(room, attempts, language="en"):
    start, *titles = HEADINGS[language]
    rows = [[*start.split(","), *(f"{title} {n}" for n in (1, 2) for title in titles)]]
    for id, state, answers in attempts:
        end = "5 March 2027  3:20 PM" if state == "Finished" else "-"
        asked = [(f"p1.omega{n}: a frequency", text) for n, text in enumerate(answers, 1)]
        cells = (cell for pair in asked[:: -1 if id == BETA else 1] for cell in pair)  # questions drawn at random
        rows.append([*NAMES[id].split()[::-1], email(id), state, "5 March 2027  3:00 PM", end, "-", "-", *cells])
    return room.write("responses.csv", rows)


@pytest.mark.parametrize(("language", "state"), [("en", "In progress"), ("en", "Overdue"), ("de", "In Bearbeitung")])
def test_unfinished_attempts_do_not_count(room, language, state):
    attempts = [
        (ALPHA, "Finished", room.right(ALPHA)),
        (ALPHA, state, (WRONG, "-")),
        (BETA, "Finished", (room.right(BETA)[0], "-")),
        (GAMMA, state, ("-", "-")),
        (TWIN, "-", ("-", "-")),
    ]
    room.grade(report(room, attempts, language))
    assert (marked(room), listed(room)) == ({ALPHA: 10, BETA: 5}, [("note", ALPHA), ("set-aside", GAMMA)])


def test_stripped_answer_is_listed_until_it_is_read(room):
    right = room.right(ALPHA)
    room.grade(report(room, [(ALPHA, "Finished", (right[0], ""))]))
    assert [(item["kind"], item["student"], item["part"]) for item in room.review()] == [
        ("unreadable", ALPHA, "omega2")
    ]
    assert '"unreadable"' in room.grade("--json").out
    room.override(ALPHA, "p1.omega2", "--reading", right[1])
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [])


def test_mapped_headings_outrank_the_question_text(room):
    edit(room.kept, 'title = "HW1"', 'questions = {"Response 1" = "p1.omega2", "Response 2" = "p1.omega1"}')
    room.grade(report(room, [(ALPHA, "Finished", room.right(ALPHA)[::-1])]))
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [])
