"""An instructor's own parts, and formulas in the givens."""

from dataclasses import replace
from math import tau
from pathlib import Path

import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.documents.messages import explain
from grader.documents.sheets import sheet_html, sheet_pdf
from grader.documents.solutions import solution_pdf, solution_text
from grader.errors import InputError
from grader.marking.diagnosis import Diagnosis
from grader.marking.pipeline import ProblemAnswers, judge
from grader.workflow.checking import check, sample_sheet
from tests.marking.claims import outcome, toml

CHAIN = 'system = "chain"\ntask = "modes"\n[problem.given]\nmasses = [2, 1]\nsprings = [[0, 1, 600], [1, 2, 300]]\n'
"""Its roots are 150 and 600, and its modes (1, 2) and (1, -1)."""


def part(id, answer, unit="", ask="Find it"):
    return "[[problem.part]]\n" + toml({"id": id, "ask": ask, "answer": answer, "unit": unit})


SPEED = part("speed", "omega1*60/(2*pi)", "rpm")


def assignment(text):
    return parse_assignment(f"[[problem]]\n{text}", Path("a.toml"))


def verdicts(text, **claims):
    marks = check(assignment(f"{text}[problem.claimed]\n{toml(claims)}")).marks
    return {mark.part: outcome(mark) for mark in marks}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("omega1*60/(2*pi)", 150**0.5 * 60 / tau),
        ("mode1[2]/mode1[1]", 2),
        ("K[1,2] + K[1, 1]*m2", 600),
        ("k1*k2/(k1 + k2)", 200),
        ("masses[1]*lambda2", 1200),
        ("abs(ln(period1/period2))", 0.6931),
    ],
)
def test_a_formula_may_use_the_givens_and_any_part(formula, value):
    text = CHAIN + part("own", formula)
    assert verdicts(text, own=f"{value:.4g}") == {"own": "correct"}
    assert verdicts(text, own=f"{1.13 * value:.4g}") == {"own": "wrong"}


def test_it_follows_through_from_the_students_own_answers():
    text = CHAIN + SPEED + part("margin", "speed - 100", "rpm") + part("force", "K[1,1]*0.01")
    found = verdicts(text, K="[950, -300; -300, 300]", omega1="13.9", speed="132.7", margin="32.7", force="9.5")
    assert [found[name] for name in ("speed", "margin", "force")] == 3 * ["follow_through"]
    assert verdicts(text, omega1="12.25", speed="132.7")["speed"] == "wrong"


def test_a_mode_is_used_at_the_scale_that_is_set_however_it_was_typed():
    text = CHAIN.replace("[problem.given]", 'normalise = "last"\n[problem.given]') + part("entry", "mode1[1]")
    assert verdicts(text, mode1="[10, 20]", entry="0.5")["entry"] == "correct"
    assert verdicts(text, mode1="[10, 25]", entry="0.4")["entry"] == "follow_through"


def test_it_gets_the_allowance_for_hand_work():
    """In three figures, 24.5 - 1.9 x 12.2 leaves 1.3, where the difference is 1.225."""
    text = CHAIN + part("gap", "omega2 - 1.9*omega1")
    assert verdicts(text, gap="1.3") == {"gap": "correct"}
    assert verdicts(f"digits = 5\n{text}", gap="1.3") != {"gap": "correct"}


def test_its_unit_is_converted_and_mistakes_are_named():
    assert verdicts(CHAIN + SPEED, speed="1.949 Hz") == {"speed": "correct"}
    assert verdicts(CHAIN + SPEED, speed="117 kg") == {"speed": "mistake:wrong-unit"}
    assert verdicts(CHAIN + part("own", "omega1", "rad/s"), own="150") == {"own": "mistake:omega-squared"}


def asked(text):
    return [each.name for each in sample_sheet(assignment(text)).exercises[0].parts]


def test_it_is_asked_after_the_other_parts_unless_parts_places_it():
    other = part("twice", "2*speed")
    assert asked(CHAIN + SPEED) == ["omega1", "omega2", "mode1", "mode2", "speed"]
    assert asked(f'parts = ["omega1"]\n{CHAIN}{SPEED}') == ["omega1", "speed"]
    assert asked(f'parts = ["twice"]\n{CHAIN}{SPEED}{other}') == ["twice"]
    assert asked(CHAIN.replace('task = "modes"\n', "") + SPEED) == ["speed"]


def test_a_problem_may_have_neither_task_nor_system():
    text = 'text = "A mass of {m}."\n[problem.parameters]\nm = 4\nk = 400\n' + part("w", "sqrt(k/m)", "rad/s")
    assert verdicts(text, w="10") == {"w": "correct"}
    assert solution_pdf(sample_sheet(assignment(text))).startswith(b"%PDF")


def test_under_multiples_it_carries_the_symbols_that_its_formula_gives():
    text = f'values = "multiples"\n{CHAIN}' + part("gap", "omega2 - omega1")
    assert verdicts(text, gap="12.25 sqrt(k/m)") == {"gap": "correct"}
    assert verdicts(text, gap="12.25") == {"gap": "mistake:dropped-scale"}


def test_under_symbols_it_is_a_formula():
    text = 'values = "symbols"\n' + CHAIN.replace("modes", "equations") + part("keq", "1/(1/k1 + 1/k2)")
    assert verdicts(text, keq="k1 k2/(k1 + k2)") == {"keq": "correct"}
    assert verdicts(text, keq="k1 + k2") == {"keq": "wrong"}
    assert "keq" in solution_text(sample_sheet(assignment(text)))


def test_the_solution_works_what_the_formula_needs_and_then_the_formula():
    text = " ".join(solution_text(sample_sheet(assignment(f'parts = ["speed"]\n{CHAIN}{SPEED}'))).split())
    assert text.index("Frequency equation") < text.index("(a) speed = ω1 × 60/(2 π) = 12.2474 × 60/(2 π) = 116.955 rpm")


def test_its_words_stay_text():
    words = '#panic("x") $a$ <b>{{ 7*7 }}</b> {0} \\ ]'
    sample = sample_sheet(assignment(CHAIN + part("own", "k1", ask=words)))
    assert '#panic("x") $a$ &lt;b>{{ 7*7 }}' in sheet_html(sample).replace("&gt;", ">").replace("&quot;", '"')
    assert sheet_pdf(sample).startswith(b"%PDF")
    assert sample.exercises[0].parts[-1].caption.format() == words


@pytest.mark.parametrize(
    ("own", "words"),
    [
        (part("a", "__import__('os').getcwd()"), "line 10, problem p1, part.a.answer: .* more than arithmetic"),
        (SPEED + part("a", "2 omega1"), "line 15, problem p1, part.a.answer: .* not a formula"),
        (part("a", "omega_1"), 'line 10, .*omega_1, which is no given.* Did you mean "omega1"'),
        (part("a", "omega3"), "omega3, which is no given"),
        (part("a", "mode1"), r"not one number. Write one of mode1\[1\] to mode1\[2\]"),
        (part("a", "mode1[0]"), "not one number"),
        (part("a", "K[1,3]"), "not one number"),
        (part("a", "omega1[1]"), "Write omega1"),
        (part("a", "a + 1"), "does not come before it"),
        (part("a", "sqrt(k2 - k1)"), "cannot be worked out"),
        (part("a", "1/(k1 - 600)"), "cannot be worked out"),
        (part("a", "9^9^9"), "cannot be worked out"),
        (part("omega1", "k1"), "line 8, .*already has a meaning"),
        (part("k1", "2"), "already has a meaning"),
        (part("a", "1") + part("A", "2"), "an earlier part has this id"),
        (part("two words", "1"), "line 8, .*short name"),
        (part("a", "1", "furlongs"), "line 11, .*not a unit"),
        ('[[problem.part]]\nid = "a"\nask = "?"\n', "line 7, .*answer: it is missing"),
        (part("a", "1").replace("unit", "units"), 'line 11, .*Did you mean "unit"|no setting "units"'),
    ],
)
def test_a_fault_is_reported_with_its_place_before_anything_is_drawn(own, words):
    with pytest.raises(InputError, match=words):
        sample_sheet(assignment(CHAIN + own))


def test_under_multiples_a_formula_of_mixed_dimensions_is_refused():
    with pytest.raises(InputError, match="not a multiple of one product"):
        sample_sheet(assignment(f'values = "multiples"\n{CHAIN}' + part("a", "k1 + m1")))


FORMULAS = """system = "chain"
task = "free-response"
[problem.parameters]
m = [2, 5]
d = 0.01
[problem.given]
masses = ["2*m", "m"]
springs = [[0, 1, "600*m"], [1, 2, "300*m"]]
x0 = ["3*d", 0]
"""


def test_any_given_may_be_a_formula_in_the_parameters():
    assert verdicts(FORMULAS, x1="0.01 cos(12.25t) + 0.02 cos(24.49t)") == {"x1": "correct"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"2*m"', '"m - 9"', "given.masses: .* is not positive"),
        ('"3*d"', "0.03", "parameters.d: no formula uses it"),
        ("[0, 1,", '["m", 1,', "not a small whole number"),
    ],
)
def test_a_bad_formula_in_a_given_is_refused(old, new, words):
    with pytest.raises(InputError, match=words):
        sample_sheet(assignment(FORMULAS.replace(old, new)))


def test_a_slip_in_writing_a_frequency_is_not_tried_on_a_part_that_is_worked_from_it():
    text = CHAIN.replace("modes", "holzer") + SPEED
    assert verdicts(text, omega1="24.49", speed="17")["speed"] == "wrong"


def test_a_mistake_in_the_method_is_named_in_a_part_that_is_worked_from_its_result():
    text = CHAIN.replace("modes", "holzer") + "trial = 10\n" + part("thrice", "3*residual")
    amplitude = 1 - 10 / 300  # from the free end, with w in place of its square
    residual = amplitude - (10 + 2 * 10 * amplitude) / 600
    assert verdicts(text, thrice=f"{3 * residual:.5g}") == {"thrice": "mistake:omega-not-squared"}


@pytest.mark.parametrize("task", ["modes", "holzer", "iteration", "inverse-iteration", "stodola", "impedance"])
def test_every_mistake_that_can_reach_an_own_part_has_a_message(task):
    formula = {"impedance": "amplitude1*phase1", "holzer": "residual*omega1", "stodola": "omega1*mode1[2]"}
    text = CHAIN.replace("modes", task) + part("own", formula.get(task, "omega2*mode2[2]"))
    (exercise,) = sample_sheet(assignment(text)).exercises
    own = exercise.parts[-1]
    [[judgement]] = judge([ProblemAnswers(exercise.variant, {own: "777"})])
    for mistake, form in exercise.variant.forms:
        if mistake.affects(own) and not form.slip:
            named = replace(judgement, verdict="mistake", diagnosis=Diagnosis(mistake.id, form, judgement.response))
            assert explain(named, exercise).endswith("."), mistake.id
