import io
import re
import subprocess
import sys
from dataclasses import replace
from html import unescape
from pathlib import Path

import pytest
from pypdf import PdfReader

from grader.documents import fonts
from grader.documents.class_key import class_key_pdf
from grader.documents.examples import example
from grader.documents.fonts import missing_characters
from grader.documents.sheets import class_pdf, sheet_html, sheet_pdf, sheet_source
from grader.documents.solutions import solution_html, solution_pdf, solution_text
from tests.documents.sheet_samples import HOSTILE, car, pages, problem, sheet, statement

CHAIN = problem("chain/modes", masses=[2, 1], springs=[[0, 1, 300], [1, 2, 200]])
HEAD = """
title = "Homework 3"
course = "Vibrations"
seed = "a-secret-seed"
due = 2027-03-05 17:00:00
timezone = "Europe/London"
extensions = { s002 = 2027-06-09 12:00:00 }
digits = 4
"""


def test_the_head_names_the_student_and_their_own_due_date():
    (first,), (second,) = (pages(sheet_pdf(sheet(HEAD + CHAIN, id))) for id in ("s001", "s002"))
    for words in ("Vibrations", "Homework 3", "Sample Student 1", "s001", "5 March 2027, 17:00 GMT", "4 significant"):
        assert words in first
    assert "9 June 2027, 12:00 BST" in second


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_paper(paper, size):
    box = PdfReader(io.BytesIO(sheet_pdf(sheet(f'paper = "{paper}"\n{CHAIN}')))).pages[0].mediabox
    assert (round(box.width), round(box.height)) == size


def test_a_sheet_holds_no_answer_no_seed_and_nothing_from_the_network():
    sample = sheet(HEAD + CHAIN)
    for text in (sheet_source(sample), sheet_html(sample)):
        assert "a-secret-seed" not in text
        # 2 w^4 - 900 w^2 + 60000 = 0 has the roots 9.0207 and 19.2.
        assert not any(answer in text for answer in (">9.02", " 9.02", ">19.2", " 19.2 rad"))
    assert "http" not in sheet_html(sample)


def test_an_example_steps_aside_where_it_would_be_the_answer():
    for omega in (1.23, 2.34, 3.45, 4.56, 5.67, 6.78, 7.89):
        for mass in range(1, 15):
            stiffness = [[mass * omega**2, 0], [0, 9000]]
            (exercise,) = sheet(problem("matrices/modes", M=[[mass, 0], [0, 1]], K=stiffness)).exercises
            assert abs(float(example(exercise.variant, exercise.parts[0])) / omega - 1) > 0.2


def test_the_same_sheet_gives_the_same_bytes_in_another_process_without_sympy():
    source = HEAD + problem("shaft/holzer", "multiples")
    script = (
        "import sys; from tests.documents.sheet_samples import sheet; from grader.documents import sheets, solutions;"
        "s = sheet(sys.argv[1]); sys.stdout.buffer.write(sheets.sheet_pdf(s) + solutions.solution_pdf(s));"
        "sys.exit('sympy' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script, source], capture_output=True, cwd=Path(__file__).parents[2])
    assert run.returncode == 0, run.stderr
    assert run.stdout == sheet_pdf(sheet(source)) + solution_pdf(sheet(source))
    assert b"CreationDate" not in run.stdout


@pytest.mark.parametrize("problems", [1, 3])
def test_in_the_class_pdf_each_student_starts_on_an_odd_page_and_counts_from_one(problems):
    starts = [1, 3, 5]
    printed = pages(class_pdf([sheet(CHAIN * problems, f"s{n}", f"Sample Student {n}") for n in range(3)]))
    assert [n for n, text in enumerate(printed, 1) if "Student number" in text] == starts
    length = 1 + (problems > 1)
    for n, start in enumerate(starts):
        assert printed[start - 1].endswith(f"s{n} 1 / {length}")
    assert printed[1].endswith("s0 2 / 2") if length == 2 else printed[1] == ""


def test_anyones_text_stays_text():
    plain = sheet(CHAIN, HOSTILE, HOSTILE)
    (exercise,) = plain.exercises
    sample = replace(
        plain,
        assignment=replace(plain.assignment, title=HOSTILE, course=HOSTILE, instructions=HOSTILE),
        exercises=(replace(exercise, problem=replace(exercise.problem, id='"]#x', title=HOSTILE, text=HOSTILE)),),
    )
    bare = HOSTILE.replace(" ", "")
    for pdf, times in ((sheet_pdf(sample), 7), (solution_pdf(sample), 6), (class_key_pdf([sample]), 4)):
        assert pages(pdf)[0].replace(" ", "").count(bare) >= times
    for html in (sheet_html(sample), solution_html(sample)):
        assert "<script>alert" not in html
        assert unescape(html).count(HOSTILE) >= 6


def test_control_characters_reach_neither_the_page_nor_the_terminal():
    sample = sheet(CHAIN, name="A\x1b[2J\0\nB\ufffe")
    assert "A [2J B" in pages(sheet_pdf(sample))[0]
    assert "\x1b" not in solution_text(sample)


def test_accents_and_cyrillic_need_no_system_font():
    name = "Zoë Łukasiewicz Nguyễn Жанна"
    assert not fonts.needs_system_fonts(name)
    assert name in pages(sheet_pdf(sheet(CHAIN, name=name)))[0]


@pytest.mark.parametrize("name", ["王小明", "محمد"])
def test_other_scripts_print_where_the_computer_has_a_font(name):
    if warnings := missing_characters([name]):
        pytest.skip(warnings[0])
    assert set(name) <= set(pages(sheet_pdf(sheet(CHAIN, name=name)))[0])


def test_a_missing_font_is_named(monkeypatch):
    bundled = fonts.fonts(False)
    monkeypatch.setattr(fonts, "fonts", lambda system: bundled)
    monkeypatch.setattr(fonts, "_printable", {})
    tamil, chinese = missing_characters(["Zoë Жанна", "王小明", "ராமன்"])
    assert "Noto Sans Tamil" in tamil
    assert "小 明 王" in chinese
    assert "Noto Sans CJK" in chinese


@pytest.mark.parametrize(
    ("springs", "start", "residual"),
    [
        ([[0, 1, 9], [1, 2, 9]], "at the free end with x2 = 1", "displacement calculated at the support"),
        ([[1, 2, 9], [2, 0, 9]], "at the free end with x1 = 1", "displacement calculated at the support"),
        ([[0, 1, 9], [1, 2, 9], [2, 0, 9]], "table with x1 = 1", "at the far support"),
        ([[1, 2, 9]], "table with x1 = 1", "total inertia force"),
    ],
)
def test_holzer_says_where_to_start_and_what_the_residual_is(springs, start, residual):
    text = statement(sheet(problem("chain/holzer", masses=[1, 2], springs=springs)))
    assert start in text
    assert residual in text


@pytest.mark.parametrize(
    ("source", "phrases"),
    [
        (problem("chain/impedance", "multiples"), ["c = √(k m)", "a lag is a negative phase", "terms of m, k and F"]),
        (problem("torsion-bar/modes", "multiples", elements=3, J=2), ["ρ (type rho)", "J0 = 2 J"]),
        (
            problem("pendulum/iteration", settings='parts = ["S2"]'),
            ["g = 9.81 m/s²", "expresses x1 and x2", "u0 = (1, 1, 1)"],
        ),
        (problem("pendulum/estimates", settings='units = "US"'), ["g = 386 in/s²", "static deflection"]),
        (problem("chain/estimates", start=[1, 2]), ["u = (1, 2)", "use the trial shape"]),
        (
            problem("chain/free-response", "multiples"),
            ["cosine coefficient", "plain numbers", "first non-zero entry is 1"],
        ),
        (problem("chain/modes", settings="dampers = true"), ["Neglect damping", "Any scaling is accepted in ("]),
    ],
    ids=lambda value: "" if isinstance(value, list) else value.split('"')[3],
)
def test_conventions(source, phrases):
    text = statement(sheet(source))
    for phrase in phrases:
        assert phrase in text


def test_matrices_that_are_asked_give_way_to_the_energies():
    text = statement(sheet(problem("matrices/equations", M=[[4, 1], [1, 2]], K=[[30, -10], [-10, 10]])))
    assert "T = 2 x1'² + x1' x2' + x2'²" in text
    assert "V = 15 x1² - 10 x1 x2 + 5 x2²" in text
    assert "K = [" not in text


def test_an_instructors_problem_has_its_values_its_picture_and_no_matrices():
    sample = car()
    mass = sample.exercises[0].variant.givens["parameters"]["m"]
    text = statement(sample)
    assert f"rigid beam of mass {mass} kg on a front" in text
    assert "A car's body on a front and a rear spring" in text
    assert "M = [" not in text
    assert "M = [" in statement(car(("show_matrices = false", "")))
    assert "front spring" in pages(sheet_pdf(sample))[0]


@pytest.mark.parametrize(
    ("family", "given", "name"),
    [
        ("pulley/equations", {"m": 3}, "m0"),
        ("pulley/equations", {"c": 3}, "c0"),
        ("pulley/equations", {"r": 3}, "r0"),
        ("torsion-bar/equations", {"L": 3}, "L0"),
        ("torsion-bar/equations", {"rho": 3}, "ρ0"),
        ("string/equations", {"tension": 3}, "T0"),
        ("beam/equations", {"rigidity": 3}, "EI0"),
        ("pendulum/equations", {"g": 3}, "g0"),
        ("levers/equations", {"spring_arm": 3, "mass_arm": 4}, "a0"),
    ],
)
def test_a_multiple_of_its_own_symbol_has_one_name_in_the_figure_and_the_table(family, given, name):
    sample = sheet(problem(family, "multiples", **given))
    figure = sample.exercises[0].variant.figure()
    assert name in re.sub(r"<[^>]*>", "", figure.svg)
    assert name in figure.description
    assert f"{name}=3" in statement(sample).replace(" ", "")


def test_an_example_does_not_show_where_the_radius_goes():
    (exercise,) = sheet(problem("pulley/equations", "multiples")).exercises
    assert len({example(exercise.variant, part) for part in exercise.parts}) == 1


def test_the_sheet_says_that_the_symbols_must_be_typed():
    assert "must be typed" in statement(sheet(problem("chain/modes", "multiples")))
    assert "must be typed" not in statement(sheet(CHAIN))
