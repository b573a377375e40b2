"""solve and demo."""

import json
import re

import pytest
from pypdf import PdfReader

from tests.marking.by_hand import chain, decimals, figures, matrices, spectrum, stodola
from tests.marking.claims import Problem
from tests.workflow.classroom import Classroom, attempt, read_rows, run

MASSES, SPRINGS, START = [3, 2, 4], [7, 6, 3], [1, 1, 1]
STODOLA = Problem("chain/stodola", chain(MASSES, SPRINGS, start=START), settings='parts = ["cycle2", "omega1"]')
UNIT_CHAIN = Problem("chain/stodola", chain(START, START, start=START), settings='parts = ["cycle1", "omega1"]')


def solved(room, problem, *options):
    return run("solve", room.write("hw.toml", problem.text()), *options).out


def by_part(text):
    return {row["part"]: row for row in json.loads(text)}


def test_the_key_is_scipys(room):
    rows = by_part(solved(room, STODOLA, "--json"))
    assert float(rows["omega1"]["expected"]) == pytest.approx(spectrum(*matrices(STODOLA.given))[0][0], rel=1e-5)
    assert json.loads(rows["cycle2"]["expected"]) == pytest.approx(stodola(MASSES, SPRINGS, START, cycles=2)[1], 1e-5)


@pytest.mark.parametrize(
    ("option", "count", "rounding"), [("--digits", 2, figures), ("--digits", 4, figures), ("--decimals", 2, decimals)]
)
def test_every_step_is_rounded_and_the_key_is_not(room, option, count, rounding):
    row = by_part(solved(room, STODOLA, option, count, "--json"))["cycle2"]
    assert json.loads(row["by_hand"]) == list(stodola(MASSES, SPRINGS, START, rounding(count), cycles=2)[1])
    assert row["expected"] == by_part(solved(room, STODOLA, "--json"))["cycle2"]["expected"]


@pytest.mark.parametrize(
    ("options", "row"),
    [
        ((), r"Normalised +1 +1\.66\d*7 +2\n"),
        (("--decimals", 2), r"Calculated deflection /ω² \(s²\) +4\.67 +8\.34 +10\.34\n"),
        (("--digits", 3), r"Calculated deflection /ω² \(s²\) +4\.67 +8\.34 +10\.3\n"),
        (("--cut",), r"Normalised +1 +1\.66 +2\n"),
        (("--side-by-side",), r"1\.67.*1\.66\d*7|1\.66\d*7.*1\.67"),
    ],
)
def test_the_printed_table_is_the_textbooks(room, options, row):
    assert re.search(row, solved(room, UNIT_CHAIN, *options))


@pytest.mark.parametrize(
    "problem",
    [
        Problem("pendulum/iteration", {}, "multiples"),
        Problem("pulley/equations", {}, "symbols"),
        Problem("shaft/free-response", {}, settings='units = "US"'),
        Problem("chain/impedance", {}),
    ],
    ids=lambda problem: problem.family,
)
def test_check_finds_the_solution_correct(room, problem):
    key = {part: row["expected"] for part, row in by_part(solved(room, problem, "--json")).items()}
    checked = attempt("check", room.write("key.toml", problem.claiming(key)), "--json")
    assert checked.status == 0
    assert {part: row["verdict"] for part, row in by_part(checked.out).items()} == dict.fromkeys(key, "correct")


def test_a_students_solution_is_that_of_their_sheet(issued):
    rows = json.loads(run("solve", issued.file, "--student", "s2", "--json").out)
    assert [float(row["expected"]) for row in rows] == pytest.approx(issued.frequencies("s2"), rel=1e-5)


def test_demo_does_the_whole_job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("grader.cli.starting._DEMO_CLASS", 12)
    printed = run("demo", "issued").out
    assert "simulated" in printed
    shown = [tmp_path / name for name in re.findall(r"issued[/\\]\S+", printed)]
    assert {path.suffix for path in shown} >= {".pdf", ".html", ".toml"}
    assert all(path.exists() for path in shown)
    assert "Sample Student" in PdfReader(next(path for path in shown if path.suffix == ".pdf")).pages[0].extract_text()
    scores = [row["score"] for row in read_rows(Classroom(tmp_path).results / "scores.csv")]
    assert len(scores) == 12
    assert len(set(scores)) > 5


@pytest.mark.parametrize(("k", "said"), [("400", ""), ("[400, 400]", ""), ("[400, 900]", "values for k were not")])
def test_check_reports_only_what_was_drawn(tmp_path, k, said):
    (tmp_path / "own.toml").write_text(
        f'[[problem]]\nsystem = "matrices"\ntask = "modes"\nparameters = {{ m = 2, k = {k} }}\n'
        'given = { M = [["m", 0], [0, "m"]], K = [["2*k", "-k"], ["-k", "2*k"]] }\nclaimed = { omega1 = 14.14 }\n',
        encoding="utf-8",
    )
    warnings = attempt("check", tmp_path / "own.toml").err
    assert said in warnings and ("drawn" in warnings) == bool(said)


def test_check_does_not_report_gravity_as_drawn(tmp_path):
    text = '[[problem]]\nsystem = "pendulum"\ntask = "modes"\nclaimed = { omega1 = 1 }\n'
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    words = attempt("check", tmp_path / "own.toml").err.replace(",", " ").split()
    assert "masses" in words and "g" not in words
