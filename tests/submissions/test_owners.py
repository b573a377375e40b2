"""When the signs of whose work it is disagree, no student's marks get worse, and a person is told."""

import random
from unittest.mock import patch

import pytest

from grader.assignment.identity import Identity, Key
from grader.assignment.matching import ClassList
from grader.assignment.student import Student
from grader.submissions.signs import StudentFinder
from tests.bank.variants import sampled
from tests.submissions.sample_class import (
    ALL_WRONG,
    ALPHA,
    BETA,
    EARLY,
    GAMMA,
    LATE,
    NAMES,
    TWIN,
    answer_file,
    email,
    folder,
    listed,
    marked,
    worksheet,
)
from tests.submissions.uploads import moodle_zip, zipped
from tests.workflow.classroom import LONG, WIDE, WRONG, csv_text

FORM = ("Timestamp", "Email Address", "Name", "Student ID", *WIDE[1:])
BEFORE, AFTER = "2027-03-04 10:00", "2027-03-04 11:00"


def row_with_mixed_signs(room, chance, one, other, answers):
    """Each sign is one student's, the other's, or left out. Both students are named."""
    while True:
        by_email, by_name, by_id = (chance.choice((one, other, None)) for _ in range(3))
        if {one, other} <= {by_email, by_name, by_id}:
            break
    name = " ".join(NAMES[by_name].split()[:: chance.choice((1, -1))]) if by_name else ""
    time = chance.choice(("2027-03-01 10:00", AFTER, "2027-03-09 10:00"))
    row = time, email(by_email) if by_email else "home@example.com", name, by_id or "", *answers
    return [room.write("form.csv", [FORM, row])]


def file_named_for_another(room, chance, one, other, answers):
    name = chance.choice((f"{one}-answers.csv", f"hw1 {one}.csv", f"{one}/answers.csv"))
    return [room.write("sent.zip", zipped({name: answer_file(other, answers)}))]


def upload_with_anothers_id(room, chance, one, other, answers):
    files = {f"{folder(one)}a.csv": (answer_file(other, answers), chance.choice((EARLY, LATE)))}
    given = [room.write("moodle.zip", moodle_zip(files)), room.write("worksheet.csv", worksheet({}))]
    return given[:: chance.choice((1, -1))]


@pytest.mark.parametrize("seed", sampled(range(10)))
@pytest.mark.parametrize("slip", [row_with_mixed_signs, file_named_for_another, upload_with_anothers_id])
def test_signs_that_disagree_lower_no_mark_and_are_listed(room, slip, seed):
    chance = random.Random(f"{slip.__name__} {seed}")
    policy = chance.choice(("latest", "latest", "first", "best"))
    room.kept.write_text(f'attempts = "{policy}"\n' + room.kept.read_text(encoding="utf-8"), encoding="utf-8")

    def answers(id):
        return [chance.choice((right, right, WRONG, "")) for right in room.right(id)]

    one, other = chance.sample(chance.choice(([ALPHA, BETA], [ALPHA, GAMMA], [BETA, TWIN])), 2)
    sent = [id for id in NAMES if chance.random() < 0.8] or [ALPHA]
    room.send("class.csv", *((BEFORE, email(id), NAMES[id], id, *answers(id)) for id in sent), header=FORM)
    before = room.scores()
    room.grade(*slip(room, chance, one, other, answers(chance.choice((one, other)))))
    after, items = room.scores(), listed(room)
    assert all(after[id] >= score for id, score in before.items() if score is not None)
    assert all(after[id] == before[id] for id in NAMES if id not in (one, other))
    assert sum(after[id] != before[id] for id in NAMES) <= 1
    told = {student for _, student in items}
    assert one in told and (other in told or slip is upload_with_anothers_id)
    assert ("other-variant", other) not in items or slip is not upload_with_anothers_id
    assert "other-variant" not in dict(items) or slip is upload_with_anothers_id


@pytest.mark.parametrize("name", ["Béta Sámple-Öü", "sample-ou, beta", "Beta J. Sample-Ou", "Beta", "B. Sample-Ou"])
def test_mistyped_id_replaces_nothing_and_can_be_settled(room, name):
    own = BEFORE, "a@example.com", NAMES[ALPHA], ALPHA, *room.right(ALPHA)
    room.send("form.csv", own, (AFTER, "b@example.com", name, ALPHA, *room.right(BETA)), header=FORM)
    assert marked(room) == {ALPHA: 10}
    assert sorted(student for _, student in listed(room)) == [ALPHA, BETA]
    assert all("a copy that names only" in item["reason"] for item in room.review())
    room.send("settled.csv", (BETA, *room.right(BETA)))
    assert marked(room) == {ALPHA: 10, BETA: 10}


@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("home@example.com", "Alpha Sample"),
        ("", "Sample, Alpha"),
        ("", "A. Sample"),
        ("", "Alfie Sample"),
        ("", "Alfie"),
        ("", "ÁLPHA q. sample"),
        ("", "Sample"),
        (email(ALPHA), "Quite Another"),
    ],
)
def test_harmless_differences_change_nothing(room, address, name):
    first = BEFORE, email(ALPHA), NAMES[ALPHA], ALPHA, *room.right(ALPHA)
    room.send("form.csv", first, (AFTER, address, name, ALPHA, WRONG, ""), header=FORM)
    assert (marked(room), listed(room)) == ({ALPHA: 5}, [])


@pytest.mark.parametrize(("address", "scores"), [("home@example.com", {ALPHA: 10}), ("else@example.edu", {})])
def test_name_with_an_unknown_email(room, address, scores):
    room.send("form.csv", (BEFORE, address, NAMES[ALPHA], "", *room.right(ALPHA)), header=FORM)
    assert marked(room) == scores and [student for _, student in listed(room)] == [ALPHA]


def test_stranger_with_a_students_id_lowers_nothing(room):
    rows = (BEFORE, "", NAMES[ALPHA], ALPHA, *room.right(ALPHA)), (AFTER, "", "Quite Another", ALPHA, *ALL_WRONG)
    room.send("form.csv", *rows, header=FORM)
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [("set-aside", ALPHA)])


def test_email_and_name_outvote_a_mistyped_id(room):
    room.send("form.csv", (BEFORE, email(BETA), NAMES[BETA], ALPHA, *room.right(BETA)), header=FORM)
    assert (marked(room), listed(room)) == ({BETA: 10}, [("note", ALPHA), ("note", BETA)])


def test_slip_that_only_the_answers_show_is_not_called_copying(room):
    room.send("form.csv", (ALPHA, *room.right(ALPHA)), (ALPHA, *room.right(BETA)))
    [item] = room.review()
    assert item["kind"] == "note" and f"may be {BETA}'s" in item["reason"]


def test_row_without_an_id(room):
    right = room.right(ALPHA)
    room.send("form.csv", (ALPHA, *right), ("", *ALL_WRONG))
    room.send("twice.csv", (ALPHA, "p1", "omega1", right[0]), ("", "p1", "omega1", WRONG), header=LONG)
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [("set-aside", "")] * 2)
    right = room.right(BETA)
    room.send("own.csv", (BETA, "p1", "omega1", right[0]), ("", "p1", "omega2", right[1]), header=LONG)
    assert marked(room)[BETA] == 10


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("names", [("Gamma Sample", "Gamma Sample"), ("Participant", "Participant")])
def test_two_accounts_with_one_id_inside(room, names, order):
    contents = [answer_file(GAMMA, room.right(GAMMA)), answer_file(GAMMA, room.right(TWIN))][::order]
    files = {f"{names[n]}_{n + 1}_assignsubmission_file/a.csv": contents[n] for n in (0, 1)}
    room.grade(room.write("all.zip", zipped(files)))
    assert marked(room) == {GAMMA: 10}
    assert ("set-aside", GAMMA) in listed(room) and "other-variant" not in dict(listed(room))


def test_correction_adds_to_late_work_that_is_in_doubt(room):
    right = room.right(ALPHA)
    files = {"Participant_3_assignsubmission_file/a.csv": (answer_file(ALPHA, (right[0], WRONG)), LATE)}
    room.grade(room.write("all.zip", moodle_zip(files)))
    room.send("correction.csv", (ALPHA, "", right[1]))
    assert (marked(room), listed(room)) == ({ALPHA: 9}, [])


def test_account_that_name_and_id_bear_out_outranks_a_namesake_off_the_roster(room):
    files = {
        "Alpha Sample_1_assignsubmission_file/a.csv": answer_file(ALPHA, ALL_WRONG),
        "Alpha Sample_2_assignsubmission_file/a.csv": csv_text([WIDE[1:], room.right(ALPHA)]),
    }
    room.grade(room.write("all.zip", zipped(files)))
    assert (marked(room), listed(room)) == ({ALPHA: 0}, [("set-aside", ALPHA)])


def test_namesake_off_the_roster_lowers_nothing(room):
    room.send("class.csv", (ALPHA, *room.right(ALPHA)))
    room.grade(
        room.write("all.zip", zipped({"Alpha Sample_2_assignsubmission_file/a.csv": answer_file("777", ALL_WRONG)}))
    )
    assert (marked(room), listed(room)) == ({ALPHA: 10}, [("set-aside", ALPHA)])


def test_nickname_is_not_compared_with_everybody_of_that_surname():
    class_ = [Student(f"s{n}", f"First{chr(97 + n % 26)}{chr(97 + n // 26)} Sample") for n in range(300)]
    with patch("grader.submissions.signs._fits", return_value=False) as compared:
        assert StudentFinder(class_).identify(Identity(((Key.NUMBER, "s1"),), "Fred Sample")).student is class_[1]
    assert compared.call_count == 1


@pytest.mark.parametrize(("listed_as", "typed"), [("000000", "0"), ("0", "000"), ("12345.0", "12345"), ("12", "12.0")])
def test_ids_that_a_spreadsheet_rewrote(listed_as, typed):
    student = Student(listed_as)
    assert ClassList([student, Student("7")]).find(Identity(((Key.NUMBER, typed),))).student is student
