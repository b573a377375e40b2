"""Unusable input gets one message and exit status 2, and nothing is written."""

import shlex

import pytest

from tests.workflow.classroom import PROBLEM, refusal, snapshot


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("generate nope.toml --roster roster.csv --out new", "nope.toml: it cannot be read"),
        ("generate roster.csv --roster hw.toml --out new", "roster.csv, line 1: it is not valid TOML"),
        ("generate hw.toml --roster nope.csv --out new", "nope.csv: it cannot be read"),
        ("generate hw.toml --roster roster.csv --out roster.csv", "it is a file, where a folder is needed"),
        ("generate hw.toml --roster roster.csv --out new --format doc", '--format: there is no format "doc"'),
        ("generate hw.toml --roster roster.csv --out new --id-column zz", "no header has a column for 'zz'"),
        ("grade nope", "nope: there is no such folder"),
        ("grade . class.csv", "no assignment has been issued here"),
        ("grade issued class.csv nope.csv", "nope.csv: there is no such file"),
        ("grade issued roster.csv --json", "roster.csv: no header names this assignment's answers"),
        ("grade issued .", "it holds the assignment's own files"),
        ("key issued --student s11", 'Did you mean "s1"?'),
        ("export issued --to canvs", 'Did you mean "canvas"?'),
        ("export issued --to csv --into roster.csv", "--into: csv fills in no gradebook"),
        ("export issued --to csv --maximum 100", "--maximum: csv fills in no gradebook"),
        ("export issued --to canvas --maximum nan", "--maximum: nan cannot be"),
        ("export issued --to moodle-worksheet --into roster.csv", "it has no Grade column"),
        ("override issued s1", "changes nothing"),
        ("override issued s1 p1 --points 1", "Choose from: p1.omega1, p1.omega2"),
        ("override issued s1 p1.omega1 --points 6", "more than the 5 points"),
        ("override issued s1 p1.omega1 --points -1", "cannot be a score"),
        ("override issued s1 p1.omega1 --reading '[1, 2'", "cannot be read either"),
        ("override issued s1 p1.omega1 --reading '?'", "counts as no answer"),
        ("override issued s1 p1.omega1 --remove", "no such override"),
        ("override issued s1 p1.omega1 --remove --points 1", "--remove: it cannot go with"),
        ("review issued --dismiss x", 'no item "x"'),
        ("families chian", 'Did you mean "chain"?'),
        ("families network/holzer --json", "no branch or loop"),
        ("check hw.toml --json", "it claims no answers"),
        ("solve hw.toml --digits 3 --decimals 2", "Give one of the two"),
        ("simulate issued --out issued", "issued: it cannot be written"),
        ("demo .", "roster.csv: it exists already"),
        ("templates nope", "no such template"),
    ],
)
def test_bad_argument(marked, monkeypatch, command, said):
    monkeypatch.chdir(marked.home)
    before = snapshot(marked.home)
    assert said in refusal(*shlex.split(command))
    assert snapshot(marked.home) == before and not (marked.home / "new").exists()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"ids": ("s1", "S1 ")}, "roster.csv, rows 2 and 3: both have the id"),
        ({"ids": ()}, "it lists no students"),
        ({"ids": ("s1", "")}, "row 3: it has no student id"),
        ({"ids": ("1.23457E+11",)}, "rounded the id"),
        ({"roster": ""}, "the file is empty"),
        ({"roster": "colour,size\nred,1\n"}, "Head the column of ids student_id"),
        ({"roster": b"%PDF-1.7"}, "not a table"),
        ({"problems": PROBLEM.replace("omega2", "omega9")}, 'has no part "omega9"'),
        ({"problems": PROBLEM + "given.springs = [[0, 1, 5], [1, 7, 5]]"}, "given"),
        ({"problems": PROBLEM + 'drop = "mode1"'}, '"mode1" is not a part asked'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_failed_first_issue_leaves_no_folder(room, options, said):
    room.prepare(**options)
    assert said in refusal(*room.generating)
    assert not room.root.exists()


def test_nothing_to_export_or_review_before_marking(issued):
    assert "nothing has been marked" in refusal("export", issued.root, "--to", "csv")
    assert "nothing has been marked" in refusal("review", issued.root)


def test_damaged_marks_can_be_made_again(marked):
    (marked.results / "marks.json").write_bytes(b"{")
    assert "Delete it" in refusal(*marked.grading)
    (marked.results / "marks.json").unlink()
    marked.grade()
    assert marked.scores() == {"s1": 10, "s2": 5, "s3": None}
