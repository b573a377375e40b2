import json
import shlex

import pytest

from grader.assignment.assignment_file import parse_assignment
from tests.workflow.classroom import WIDE, attempt, refusal, run

KEY = {"problem", "part", "expected"}
MARK = KEY | {"answer", "verdict", "mistake", "points", "out_of", "message"}
UNIT_CHAIN = """
[[problem]]
system = "chain"
task = "stodola"
parts = ["omega1"]
given = {masses = [1, 1, 1], springs = [[0, 1, 1], [1, 2, 1], [2, 3, 1]]}
"""


def test_json_is_one_array_with_the_promised_keys(marked):
    stranger = marked.write("stranger.csv", [WIDE, ("nobody", "1", "2")])
    for command, keys, count in (
        ((*marked.grading, stranger), MARK | {"student"}, 4),
        (("key", marked.root), KEY | {"student"}, 6),
        (("key", marked.root, "--student", "S1"), KEY | {"student"}, 2),
        (("solve", marked.file), KEY, 2),
        (("solve", marked.file, "--student", "not UTF-8 \udcff"), KEY, 2),
        (("review", marked.root), {"item", "kind", "reason"}, 1),
        (("families", "chain/modes"), {"system", "task", "values", "parts", "mistakes"}, 1),
    ):
        rows = json.loads(run(*command, "--json").out)
        assert len(rows) == count
        assert all(row.keys() >= keys for row in rows)
    assert "stranger.csv, row 2" in marked.grade("--json").err


def test_json_before_anything_has_arrived_is_empty(issued):
    assert json.loads(issued.grade("--json").out) == []


@pytest.mark.parametrize(
    ("claim", "verdict", "mistake", "status"),
    [
        ('"2*sin(pi/14) rad/s"', "correct", None, 0),
        ("0.445", "correct", None, 0),
        ("0.198", "mistake", "omega-squared", 1),
        ("[1, 2]", "unreadable", None, 1),
    ],
)
def test_check(room, claim, verdict, mistake, status):
    file = room.write("key.toml", f"{UNIT_CHAIN}claimed.omega1 = {claim}")
    outcome = attempt("check", file, "--json")
    [row] = json.loads(outcome.out)
    assert (row["verdict"], row["mistake"], outcome.status) == (verdict, mistake, status)
    assert row.keys() >= MARK and "student" not in row
    assert float(row["expected"]) == pytest.approx(0.445042, rel=1e-5)
    printed = attempt("check", file)
    assert printed.status == status and f"Accepted: {1 - status} of 1" in printed.out


def test_check_remarks_on_an_implausible_given(room):
    source = '[[problem]]\nsystem = "shaft"\ntask = "equations"\ngiven.shear_modulus = 800e9\nclaimed.K = "1"'
    assert "800 GPa is implausible" in attempt("check", room.write("key.toml", source), "--json").err


def test_familys_block_can_be_pasted(tmp_path):
    block = run("families", "shaft/holzer").out.partition("assignment file:")[2]
    assert parse_assignment(block, tmp_path).problems[0].family.name == "shaft/holzer"


def test_each_next_command_works_as_printed(tmp_path, monkeypatch):
    def follow(printed, purpose, *more):
        [line] = (line for line in printed.splitlines() if line.startswith(purpose))
        return run(*shlex.split(line.partition(": vibgrade ")[2]), *more).out

    monkeypatch.chdir(tmp_path)
    (tmp_path / "my course").mkdir()
    (tmp_path / "my course/roster.csv").write_bytes(b"student_id\nmine\n")
    issued = follow(run("init", "my course").out, "To issue it", "--format", "none")
    assert "Sheets for 1 student," in issued
    assert "omega1" in follow(follow(issued, "For the keys", "--format", "none"), "To print one", "--format", "none")
    simulated = run("simulate", "my course/issued", "--out", "made up.csv").out
    assert "Marked 1 of 1" in follow(simulated, "To mark them", "--no-documents")
    assert "nothing sent" in follow(simulated, "Then", "--no-documents")


def test_init_overwrites_nothing(tmp_path):
    run("init", tmp_path)
    first = (tmp_path / "assignment.toml").read_bytes()
    assert "exists already" in refusal("init", tmp_path)
    run("init", tmp_path, "--example")
    assert (tmp_path / "assignment.toml").read_bytes() == first
    assert len(json.loads(run("solve", tmp_path / "car.toml", "--json").out)) == 4
