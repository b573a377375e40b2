from datetime import UTC, datetime
from pathlib import Path

import pytest

from grader.assignment.assignment_file import parse_assignment, read_assignment
from grader.assignment.schema import AssignmentTable, ProblemTable
from grader.errors import InputError
from grader.workflow.checking import sample_sheet

PROBLEM = '[[problem]]\nsystem = "chain"\ntask = "equations"\n'
OWN = '[[problem]]\nsystem = "matrices"\ntask = "equations"\ngiven = {M = [["m", 0], [0, 1]], K = [[2, -1], [-1, 1]]}\n'


def parse(source, folder=None):
    return parse_assignment(source, Path("hw.toml"), folder)


def test_only_system_and_task_are_required():
    first, second = parse(PROBLEM * 2).problems
    assert (first.id, second.id, first.digits, first.tolerance, first.points) == ("p1", "p2", 3, 0.01, 10)


def test_problems_setting_outranks_the_assignments():
    head = "digits = 4\ncredit = {rounded = 0.5, wrong = 0.1}\n"
    first, second = parse(head + PROBLEM + PROBLEM + "digits = 5\ncredit.rounded = 1").problems
    assert (first.digits, first.credit["rounded"]) == (4, 0.5)
    assert (second.digits, second.credit["rounded"], second.credit["wrong"]) == (5, 1, 0.1)


def test_a_problem_may_have_its_own_scheme_and_charges():
    head = "charges = {slip = 0.1, sign = 0.2}\n"
    first, second = parse(head + PROBLEM + PROBLEM + 'scheme = "method"\ncharges.sign = 0.3').problems
    assert (first.scheme, first.digits, second.scheme) == ("parts", 3, "method")
    assert [second.charges[name] for name in ("slip", "model", "method", "sign")] == [0.1, 0.35, 0.5, 0.3]


def test_date_alone_is_the_end_of_that_day_in_the_zone():
    due = parse('due = 2027-07-01\ntimezone = "Europe/Berlin"\n' + PROBLEM).due
    assert due == datetime(2027, 7, 1, 21, 59, tzinfo=UTC)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_file_as_editors_save_it(tmp_path, encoding, ending):
    path = tmp_path / "hw.toml"
    path.write_bytes(f'title = "Übung"\n{PROBLEM}'.replace("\n", ending).encode(encoding))
    assert read_assignment(path).title == "Übung"


@pytest.mark.parametrize(
    ("source", "place", "remedy"),
    [
        ("", "hw.toml", "Add a [[problem]]"),
        ("title = “x”\n" + PROBLEM, "line 1", "curly quotes"),
        ('\xa0title = "x"\n' + PROBLEM, "line 1", "non-breaking"),
        ('titel = "x"\n' + PROBLEM, "line 1, titel", 'Did you mean "title"?'),
        ("tolerance = 1\n" + PROBLEM, "line 1, tolerance", "0.01 is 1%"),
        ("late_penalty = 0.1\n" + PROBLEM, "due", "Add due"),
        ('due = "Friday"\n' + PROBLEM, "line 1, due", "2027-03-05"),
        ('timezone = "Europe/Londn"\n' + PROBLEM, "line 1, timezone", "Europe/London"),
        ("[credit]\nhz-for-radd = 0.5\n" + PROBLEM, "line 2, credit.hz-for-radd", 'Did you mean "hz-for-rad"?'),
        ('scheme = "method"\n[charges]\nslips = 0.5\n' + PROBLEM, "line 3, charges.slips", 'Did you mean "slip"?'),
        ("[charges]\nslip = 0.5\n" + PROBLEM, "line 1, charges", 'Add scheme = "method"'),
        (PROBLEM + "charges.slip = 0.5", "problem p1, charges", 'Add scheme = "method"'),
        ('scheme = "methods"\n' + PROBLEM, "line 1, scheme", "method"),
        ('questions.Q1 = "omega1"\n' + PROBLEM, "questions.Q1", "problem.part"),
        ('[problem]\nsystem = "chain"', "hw.toml", "[[problem]]"),
        ('[[problem]]\nsystem = "chain/modes"', "problem p1, task", 'task = "modes"'),
        (PROBLEM.replace("task", "tsak"), "line 3, problem p1, tsak", 'Did you mean "task"?'),
        (PROBLEM.replace("chain", "chian"), "line 2, problem p1, system", 'Did you mean "chain"?'),
        (PROBLEM.replace("chain", "network").replace("equations", "holzer"), "problem p1, task", "another task"),
        (PROBLEM * 2 + 'id = "P1"', "line 7, problem P1, id", "id of its own"),
        (PROBLEM + 'seed = "x"', "line 4, problem p1, seed", "above the first [[problem]]"),
        (PROBLEM + "masses = [1, 2]", "line 4, problem p1, masses", "[problem.given]"),
        (PROBLEM + "[given]\nmasses = [1, 2]", "line 4, given", "belongs to a problem"),
        (PROBLEM + "[problem.given]\nmasses = [1, -2]", "line 5, problem p1, given.masses", "above zero"),
        (PROBLEM + "ranges.masses = [5, 2]", "line 4, problem p1, ranges.masses", "[low, high]"),
        (PROBLEM + 'ends = "fixed"', "line 4, problem p1, ends", "fixed-free"),
        (PROBLEM + 'parts = ["Q"]', "line 4, problem p1, parts", "M, "),
        (PROBLEM + "weights.Q = 2", "problem p1, weights", "M, "),
        (PROBLEM + 'picture = "../car.png"', "line 4, problem p1, picture", "Copy it there"),
        (PROBLEM + 'picture = "car.png"', "line 4, problem p1, picture", "Put a picture"),
        (OWN + 'parameters.m = [1, 2]\ntext = "{mm}"', "line 6, problem p1, text", 'Did you mean "m"?'),
    ],
)
def test_fault_is_named_with_its_place_and_remedy(tmp_path, source, place, remedy):
    with pytest.raises(InputError) as caught:
        sample_sheet(parse(source, tmp_path))
    assert caught.value.place.endswith(place) and remedy in caught.value.remedy


ODD = (
    *("0", "-1", "1.5", "1e300", "1" + "0" * 400, "nan", "true", '""', '"x"', '"\\u0000"'),
    *("[]", "[[]]", "[0, 0]", "[2, 1]", '["a"]', "[[1, 1, 1]]", "[{a = 1}]", "{a = {b = 1}}"),
    *("12:00:00", "0001-01-01T00:00:00+10:00"),
)
INNER = ("size", "ends", "given.masses", "given.springs", "ranges.masses", "weights.M", "credit.sign", "claimed.M")
SLOTS = {
    **{key: f"{key} = VALUE\n{PROBLEM * (key != 'problem')}" for key in AssignmentTable.model_fields},
    **{key: f"due = 2027-01-01\n{key} = VALUE\n{PROBLEM}" for key in ("extensions.a", "questions.a", "columns.id")},
    **{
        f"problem.{key}": f"{PROBLEM.replace(f'{key} =', '#')}{key} = VALUE"
        for key in (*ProblemTable.model_fields, *INNER)
    },
    **{f"parameters.{key}": f"{OWN}parameters.{key} = VALUE" for key in ("m", "m.range", "m.value")},
}


@pytest.mark.parametrize("key", SLOTS)
def test_odd_value_is_used_or_refused_in_one_line(tmp_path, key):
    refused = 0
    for value in ODD:
        try:
            parse(SLOTS[key].replace("VALUE", value), tmp_path)
        except InputError as error:
            assert error.place.startswith("hw.toml") and error.remedy and "\n" not in str(error)
            refused += 1
    assert refused
