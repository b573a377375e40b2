import re
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

from grader.marking.compare import target_for
from grader.marking.pipeline import ProblemAnswers, judge
from grader.notation.expression import number
from grader.notation.text import to_text
from grader.notation.typed import decimal_text, exact_text, expected_text
from problem_bank.exact_solution import exact_solution
from problem_bank.part import Kind
from problem_bank.registry import families, family
from tests.bank.test_textbook import held
from tests.bank.variants import drawn, family_styles, pinned, sampled, spread

MACHINE_OUTPUT = re.compile(
    r"\.0*(?!\d)|[-+] ?[-+]|(?<![\w.^/])1\*|\*1(?![\d.])|\*\*|e[+-]0|-0(?![.\d])|nan|inf|zoo|\dj"
)


def assert_types_back(variant):
    """At every point, so that wrong symbols cannot pass on the strength of a right coefficient."""
    works = [variant.solve(point=point) for point in range(len(variant.points))]
    texts = {part: expected_text(variant, part) for part in variant.parts.values()}
    for judgement in judge([ProblemAnswers(variant, texts)])[0]:
        part, text = judgement.part, judgement.answer
        assert not MACHINE_OUTPUT.search(text), text
        assert (judgement.verdict, judgement.ground) == ("correct", ""), (part.name, text)
        compared = 1 if part.kind is Kind.TABLE else None  # a table holds the coefficients alone
        for work, value in list(zip(works, judgement.response.values, strict=True))[:compared]:
            assert target_for(part, work.answer(part), work.magnitude(part)).fits(value, 2e-5), (part.name, text)


@pytest.mark.parametrize(("name", "style"), [(found.name, style) for found, style in family_styles()])
def test_the_key_typed_back_is_correct(name, style):
    for variant in spread(name, style)[:2]:
        assert_types_back(variant)


@pytest.mark.parametrize("name", ["beam/frequency-equation", "beam/impedance", "shaft/impedance"])
def test_the_hardest_keys_in_symbols_are_found(name):
    found = family(*name.split("/"))
    hard = {"ends": "cantilever"} if name.startswith("beam") else {"stiffness": "segments"}
    assert_types_back(drawn(name, "symbols", size=found.sizes("symbols")[-1], **hard))


@pytest.mark.parametrize(
    "found", sampled(f for f in families()[::3] if "multiples" in f.styles), ids=lambda found: found.name
)
def test_the_key_in_multiples_is_what_sympy_derives(found):
    variant = spread(found.name, "multiples")[1]
    for part in variant.asked():
        text = expected_text(variant, part)
        assert text == exact_text(variant, part)
        if part.kind is Kind.NUMBER and "." not in text and not part.imaginary:
            written = sympy.sympify(text, locals=dict.fromkeys(variant.points[0], sympy.S.One))
            assert abs(sympy.N(written - exact_solution(variant).answer(part), 40)) < 1e-30, text


DISCS = {"inertias": [1, 1], "springs": held(1, 1)}
ROUND = {"inertias": [1, 1], "segments": [[0, 1, 1, 1], [1, 2, 1, 1]]}


@pytest.mark.parametrize(
    ("name", "style", "given", "part", "text"),
    [
        ("shaft/modes", "multiples", DISCS, "lambda1", "(3 - sqrt(5))/2*k/I"),
        ("shaft/modes", "multiples", DISCS, "omega2", "(1 + sqrt(5))/2*sqrt(k/I)"),
        ("chain/modes", "multiples", {"masses": [1, 1], "springs": held(2, 1)}, "omega1", "sqrt((2 - sqrt(2))*k/m)"),
        ("shaft/modes", "multiples", DISCS, "f2", "(1 + sqrt(5))/2*sqrt(k/I)/(2*pi)"),
        ("shaft/modes", "multiples", DISCS, "mode2", "[1, (1 - sqrt(5))/2]"),
        ("shaft/modes", "multiples", ROUND, "lambda1", "(3 - sqrt(5))/64*pi*G*d^4/(I*L)"),
        ("shaft/equations", "multiples", ROUND, "K", "pi*G*d^4/(32*L)*[2, -1; -1, 1]"),
        ("chain/reciprocity", "multiples", {"springs": [[1, 2, 1], [2, 3, 1], [3, 0, 0.75]]}, "a12", "7/(3*k)"),
        ("shaft/holzer", "multiples", DISCS | {"trial": 1.3}, "amplitudes", "[-0.69, 1]"),
        ("shaft/modes", "numbers", DISCS, "lambda1", "0.381966"),
        ("torsion-bar/modes", "symbols", {"elements": 3}, "omega1", "sqrt(6*G/(5*L^2*rho))"),
        ("chain/flexibility", "symbols", {"springs": held(1, 1)}, "A", "[1/k1, 1/k1; 1/k1, 1/k1 + 1/k2]"),
        ("chain/estimates", "symbols", {"springs": held(1, 1), "start": [1, 1]}, "rayleigh", "sqrt(k1/(m1 + m2))"),
        (
            "chain/impedance",
            "symbols",
            {"springs": held(1, 1), "dampers": [[1, 2, 1]]},
            "Z",
            "[k1 + k2 - m1*w^2 + i*c1*w, -k2 - i*c1*w; -k2 - i*c1*w, k2 - m2*w^2 + i*c1*w]",
        ),
    ],
)
def test_the_key_reads_as_a_person_writes_it(name, style, given, part, text):
    variant = pinned(name, style, **given)
    assert expected_text(variant, variant.parts[part]) == text


def test_either_form_can_be_had():
    numbers, multiples = (pinned("shaft/modes", style, **DISCS) for style in ("numbers", "multiples"))
    assert exact_text(numbers, numbers.parts["lambda1"]) == "(3 - sqrt(5))/2"
    assert decimal_text(multiples, multiples.parts["lambda1"], 3) == "0.382*k/I"


@pytest.mark.parametrize(
    ("value", "text"), [(2.0, "2"), (-0.0, "0"), (1.5e-7, "1.5e-7"), (3e7, "3e7"), (1 - 2j, "1 - 2i"), (-1j, "-i")]
)
def test_decimals_are_short(value, text):
    assert to_text(number(value, 6)) == text


def test_keys_in_multiples_do_not_wait_for_sympy():
    script = (
        "import sys; from grader.notation.typed import expected_text; from tests.bank.variants import drawn;"
        "v = drawn('chain/modes', 'multiples', size=2); [expected_text(v, part) for part in v.parts.values()];"
        "print('sympy' in sys.modules)"
    )
    root = Path(__file__).parents[2]
    assert subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True).strip() == "False"
