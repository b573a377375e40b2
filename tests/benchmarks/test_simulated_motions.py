"""The simulated students of the time responses, under the settings that the benchmark does not draw."""

import pytest

from benchmarks.fairness.sitting import answers_of
from benchmarks.fairness.students.student import Student
from benchmarks.fairness.students.typist import Typist
from grader.marking.pipeline import ProblemAnswers, judge
from tests.bank.variants import drawn


@pytest.mark.parametrize(("ends", "size"), [("fixed-free", 1), ("fixed-free", 2), ("free-free", 2)])
@pytest.mark.parametrize("damped", [False, True])
@pytest.mark.parametrize("load", ["", "step", "impulse", "pulse", "sine"])
def test_unrounded_work_is_the_key_however_it_is_typed(load, damped, ends, size):
    name, settings = ("chain/forced-response", {"load": load}) if load else ("chain/free-response", {"struck": True})
    variant = drawn(name, "multiples" if damped else "numbers", modal_damping=damped, ends=ends, size=size, **settings)
    student = Student.named(f"{load}{ends}").unrounded()
    answers = answers_of(variant, student, variant.asked())
    typed = {part: Typist(variant, student).typed(part, answer) for part, answer in answers.items()}
    [judged] = judge([ProblemAnswers(variant, typed, digits=10, tolerance=1e-6)])
    assert [judgement.verdict for judgement in judged] == ["correct"] * len(variant.asked())
