"""Exam sheets, the class key's letters, and where pages end."""

import io
import re
from dataclasses import replace
from itertools import pairwise

import pytest
from pypdf import PdfReader

from grader.documents.class_key import class_key_pdf
from grader.documents.sheets import class_pdf, sheet_html, sheet_pdf, sheet_source
from grader.documents.solutions import solution_pdf
from problem_bank.registry import families
from tests.bank.variants import small_size
from tests.documents.sheet_samples import pages, problem, sheet

EXAM = "exam = true\n"
TYPING = re.compile(r"\btyp(?:e|ed|es|ing)\b|answer (?:file|name)|e\.g\. #raw", re.IGNORECASE)
SEVERAL = problem("pendulum/equations") + problem("building/stodola", settings="work_table = true")
SEVERAL += problem("shaft/modes") + problem("beam/estimates") + problem("pulley/frequency-equation")


def with_every_part(sample):
    exercises = (replace(each, parts=tuple(each.variant.parts.values())) for each in sample.exercises)
    return replace(sample, exercises=tuple(exercises))


def test_no_familys_exam_sheet_speaks_of_typing():
    for n, family in enumerate(families()):
        style = family.styles[n % len(family.styles)]
        sample = with_every_part(sheet(EXAM + problem(family.name, style, f"size = {small_size(family, style)}")))
        source = sheet_source(sample).partition("#set document")[2]
        assert not TYPING.findall(source), family.name
        assert source.count("#answer-part(") == len(sample.exercises[0].parts)


def test_an_exam_prints_units_and_no_answer_names_and_staff_keep_the_form():
    several = '[[problem]]\nsystem = "chain"\ntask = ["holzer", "impedance"]\nparts = ["table", "omega1", "Z"]\n'
    source = several + problem("torsion-bar/frequency-equation", "multiples") + problem("chain/flexibility", "symbols")
    exam, homework = (" ".join(pages(sheet_pdf(sheet(head + source)))) for head in (EXAM, ""))
    assert TYPING.search(homework) and "omega1" in homework
    assert not TYPING.search(exam) and "omega1" not in exam
    assert all(words in exam for words in ("Write each answer in its box", "rad/s", "N/m", "Mass 1"))
    assert sheet_html(sheet(EXAM + source)) == sheet_html(sheet(source))


def boxes(family, part, values="numbers"):
    """The widths between the upright lines of the one part's boxes, and the number of rows."""
    pdf = sheet_pdf(sheet(EXAM + problem(family, values, f'size = 3\nparts = ["{part}"]')))
    content = PdfReader(io.BytesIO(pdf)).pages[-1].get_contents().get_data().decode("latin-1")
    lines = re.findall(r"1 0 0 -1 (\S+) \S+ cm(?:(?!cm).)*? 0\.7 w(?:(?!cm).)*? m\s+(\S+) (\S+) l", content, re.S)
    upright = sorted(float(x) for x, across, _ in lines if not float(across))
    return [right - left for left, right in pairwise(upright)], len(lines) - len(upright) - 1


def test_a_box_has_the_shape_of_its_answer():
    (number,), rows = boxes("chain/modes", "omega1")
    (formula,), _ = boxes("chain/frequency-equation", "polynomial")
    assert rows == 1 and formula > 3 * number > 300
    for part, shape in (("mode1", (3, 1)), ("K", (3, 3))):
        widths, rows = boxes("chain/modes", part)
        assert (len(widths), rows) == shape


def test_each_students_exam_starts_on_an_odd_page():
    printed = pages(class_pdf([sheet(EXAM + problem("chain/equations") * 3, f"s{n}") for n in range(2)]))
    assert [n % 2 for n, text in enumerate(printed, 1) if "Student number" in text] == [1, 1]


def test_the_class_key_has_each_parts_letter_and_name():
    (text,) = pages(class_key_pdf([sheet(problem("chain/modes", settings='parts = ["K", "omega2"]') * 2)]))
    assert re.findall(r"\((\w)\) ?(\w+):", text) == [("a", "K"), ("b", "omega2")] * 2


@pytest.mark.parametrize(("write", "head"), [(sheet_pdf, ""), (sheet_pdf, EXAM), (solution_pdf, "")])
def test_no_page_but_the_last_is_half_empty_or_ends_with_a_heading(write, head):
    *full, _ = PdfReader(io.BytesIO(write(sheet(head + SEVERAL)))).pages
    assert full
    for page in full:
        found = []

        def note(text, matrix, place, *_, found=found):
            found.append((place[4] * matrix[1] + place[5] * matrix[3] + matrix[5], text.strip()))

        page.extract_text(visitor_text=note)
        height, last = min((height, text) for height, text in found if text and height > 55)  # above the footer
        assert height < 0.45 * float(page.mediabox.height)
        assert not last.startswith("Problem")
