import re
from dataclasses import replace

import pytest

from grader.documents.class_key import class_key_pdf
from grader.documents.examples import example
from grader.documents.plain_text import plain_text
from grader.documents.sheets import sheet_html, sheet_pdf
from grader.documents.solutions import solution_fragment, solution_pdf, solution_text
from grader.documents.statement import part_letter
from grader.marking import pipeline
from grader.marking.pipeline import ProblemAnswers, judge
from grader.notation.typed import expected_text
from problem_bank.registry import families, tasks
from tests.bank.variants import family_styles, sampled, small_size
from tests.documents.sheet_samples import problem, sheet

MACHINE_OUTPUT = re.compile(r"[-+] +-\d|\d\.\d{11}|\de[-+]?\d|-0(?![.\d])|\b(?:None|nan|inf|True)\b|\*|\$|\\")
CASES = [
    (family, style, size)
    for family, style in family_styles()
    for size in sorted({family.sizes(style)[0], small_size(family, style)})
]


def with_every_part(family, style, size, units="SI"):
    settings = f'size = {size}\nunits = "{units}"\nwork_table = {str(bool(family.task.layout)).lower()}'
    usual = sheet(problem(family.name, style, settings))
    (exercise,) = usual.exercises
    return replace(usual, exercises=(replace(exercise, parts=tuple(exercise.variant.parts.values())),))


@pytest.mark.parametrize(("family", "style", "size"), CASES, ids=lambda value: getattr(value, "name", None))
def test_every_part_has_a_box_an_example_that_is_no_answer_and_a_result(family, style, size, monkeypatch):
    for slow in ("name_known_mistakes", "name_other_errors"):  # they never accept an answer
        monkeypatch.setattr(pipeline, slow, lambda *_: None)
    units = ("SI", "US")[len(family.name) % 2]
    sample = with_every_part(family, style, size, units)
    (exercise,) = sample.exercises
    assert re.findall(r'data-part="(\w+)"', sheet_html(sample)) == [part.name for part in exercise.parts]

    solution = solution_fragment(sample)
    letters = re.findall(r'class="result"><b>\((\w+)\)', solution)
    assert letters == [part_letter(n) for n in range(len(exercise.parts))]
    text = plain_text(solution)
    assert not MACHINE_OUTPUT.search(text), text

    variant = exercise.variant
    for part in [part for part in exercise.parts if part.index < 2]:
        ((judgement,),) = judge([ProblemAnswers(variant, {part: example(variant, part)})])
        assert judgement.verdict in ("wrong", "mistake"), judgement
    if table := variant.parts.get("table"):
        ((judgement,),) = judge([ProblemAnswers(variant, {table: expected_text(variant, table)})])
        assert judgement.verdict == "correct", judgement


@pytest.mark.parametrize("task", sampled(tasks()))
def test_each_task_prints_at_its_largest_size_and_in_each_style(task):
    family = min((f for f in families() if f.task.name == task), key=lambda f: f.system.name != "building")
    sizes = {style: small_size(family, style) for style in family.styles} | {"numbers": family.sizes("numbers")[-1]}
    samples = [with_every_part(family, style, size) for style, size in sizes.items()]
    whole = replace(samples[0], exercises=tuple(sample.exercises[0] for sample in samples))
    for pdf in (sheet_pdf(whole), solution_pdf(whole), class_key_pdf([whole])):
        assert pdf.startswith(b"%PDF")
    for sample in samples[1:]:
        text = solution_text(sample)
        assert not MACHINE_OUTPUT.search(text), text
        assert not re.search(r"\d\.0\b", text), text  # only a rounded result may end so


def test_each_system_prints():
    chosen = [family for family in families() if family.task.name == "equations"]
    whole = sheet("".join(problem(family.name) for family in chosen))
    assert solution_pdf(whole).startswith(b"%PDF")
