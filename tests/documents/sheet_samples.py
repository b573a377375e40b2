"""Sheets for tests, and ways to read what is made of them."""

import io
from pathlib import Path

from pypdf import PdfReader

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.documents.plain_text import plain_text
from grader.documents.solutions import statement_fragment
from problem_bank.generation import draw_variants
from problem_bank.sampling import SeededRandom

STARTER = Path(__file__).parents[2] / "templates" / "starter"
HOSTILE = """<script>alert(1)</script> #read("x") $x$ *b* _i_ \\" 'q' @ref {{ 7*7 }} ]"""
FREE_PAIR = {"masses": [2, 1], "springs": [[1, 2, 400]], "trial": 10}


def problem(family, values="numbers", settings="", **given):
    system, task = family.split("/")
    pinned = "".join(f"{name} = {value!r}\n" for name, value in given.items())
    return (
        f'[[problem]]\nsystem = "{system}"\ntask = "{task}"\nvalues = "{values}"\n{settings}\n[problem.given]\n{pinned}'
    )


def sheet(source, id="s001", name="Sample Student 1", folder=None):
    assignment = parse_assignment(source, Path("assignment.toml"), folder)
    exercises = []
    for each in assignment.problems:
        variant = first_variant(each, SeededRandom(id, each.id, each.family.name))
        exercises.append(Exercise(each, variant, variant.asked_by(each.request)))
    return Sheet(assignment, Student(id, name), tuple(exercises), "k7f3")


def first_variant(problem, random):
    return next(draw_variants(problem.family, problem.request, random))


def car(*replacements):
    source = (STARTER / "car.toml").read_text(encoding="utf-8")
    for old, new in replacements:
        assert old in source
        source = source.replace(old, new)
    return sheet(source, folder=STARTER)


def pages(pdf):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(pdf)).pages]


def squeezed(text):
    return " ".join(text.split())


def statement(sheet):
    return squeezed(plain_text(statement_fragment(sheet)))
