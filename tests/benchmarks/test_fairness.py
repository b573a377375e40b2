"""The simulated students are only a fair measure if their methods are right."""

import numpy as np
import pytest
from scipy import linalg

from benchmarks.fairness import tables
from benchmarks.fairness.distance import distance, nudged
from benchmarks.fairness.figures import HONEST, NAMED, OFF
from benchmarks.fairness.sitting import Outcome, answers_of, any_variant, sit
from benchmarks.fairness.students import simulated_families
from benchmarks.fairness.students.student import Student
from problem_bank.part import Kind, Part
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.units import NUMBER


def from_scipy(variant, part):
    """None for a part that has no short definition in M, C and K."""
    model, givens, i = variant.system.nominal, variant.givens, part.index - 1
    mass, damping, stiffness = (np.array(matrix, float) for matrix in (model.mass, model.damping, model.stiffness))
    squares, modes = linalg.eigh(stiffness, mass)
    squares[squares < 1e-9 * squares[-1]] = 0

    def response():
        omega = givens["omega"]
        return linalg.solve(stiffness + 1j * omega * damping - omega**2 * mass, givens["force"])[i]

    def motion():
        return np.column_stack([np.sqrt(squares), modes[i] * linalg.solve(modes, givens["x0"]), 0 * squares])

    def column():
        dynamic = linalg.solve(stiffness, mass)
        power = -part.index if variant.family.task.name == "inverse-iteration" else part.index
        return np.linalg.matrix_power(dynamic, power) @ givens["start"]

    definitions = {
        "M": lambda: mass,
        "C": lambda: damping,
        "K": lambda: stiffness,
        "A": lambda: linalg.inv(stiffness),
        "D": lambda: linalg.solve(stiffness, mass),
        "Dinv": lambda: linalg.solve(mass, stiffness),
        "energy12": lambda: givens["loads"] @ linalg.inv(stiffness)[:2, :2] @ givens["loads"] / 2,
        "polynomial": lambda: np.poly(squares)[::-1],
        "omega": lambda: np.sqrt(squares[i]),
        "mode": lambda: modes[:, i],
        "modal_mass": lambda: 1 / modes[0, i] ** 2 if squares[i] else None,
        "dunkerley": lambda: np.sum(1 / squares) ** -0.5,
        "convergence": lambda: squares[0] / squares[1],
        "phase": lambda: np.angle(response(), deg=True),
        "step": column,
        "cycle": column,
        "X": response,
        "x": motion,
    }
    return definitions.get(part.stem, lambda: None)()


@pytest.mark.parametrize("chosen", simulated_families(), ids=lambda chosen: chosen.name)
def test_students_at_full_precision_agree_with_scipy(chosen):
    variant = any_variant(chosen, VariantSpec(), SeededRandom(chosen.name))
    expected = {part: value for part in variant.parts.values() if (value := from_scipy(variant, part)) is not None}
    assert expected
    for name in "abcd":
        answers = answers_of(variant, Student.named(name).unrounded(), tuple(expected))
        for part, value in expected.items():
            assert distance(part, answers[part], np.array(value)) < 1e-5, (name, part.name)


def test_a_student_reproduces_the_published_holzer_table():
    springs = ((1, 2, 1), (2, 3, 2), (3, 4, 3), (4, 0, 4))
    request = VariantSpec(pinned={"masses": (4, 3, 2, 1), "springs": springs, "trial": 1.5})
    variant = any_variant(family("chain", "holzer"), request, SeededRandom())
    amplitudes, residual = answers_of(variant, Student("a"), variant.asked(("amplitudes", "residual"))).values()
    assert amplitudes.tolist() == [1, -8, 14.5, 7.73]
    assert residual == -1.70


def test_rounding_is_half_up_or_cut_off():
    assert [Student("a").write(value) for value in (2.675, -1235, 0.1 + 0.2)] == [2.68, -1240, 0.3]
    assert [Student("a", cuts_off=True).write(value) for value in (2.679, -1239, 0.7 * 3)] == [2.67, -1230, 2.1]


def test_a_nudged_answer_is_7_to_30_per_cent_off_in_one_entry():
    part, key = Part("K", Kind.MATRIX, NUMBER), np.array([[5.0, 0.0], [-0.01, 300.0]])
    for seed in range(50):
        answer = nudged(part, key, SeededRandom(str(seed)))
        assert (answer != key).sum() == 1
        assert 0.07 < distance(part, answer, key) < 0.30


@pytest.mark.parametrize(
    ("figure", "good", "bad", "most_misses"),
    [(HONEST, "correct", "rounded", 5), (OFF, "wrong", "rounded", 1)],
)
def test_a_target_is_missed_by_one_answer_too_many(figure, good, bad, most_misses):
    def thousand(misses):
        verdicts = [bad] * misses + [good] * (1000 - misses)
        return [Outcome(figure.trial, "", Part("K", Kind.NUMBER, NUMBER), "", "", 0, verdict) for verdict in verdicts]

    assert figure.is_met(thousand(most_misses))
    assert not figure.is_met(thousand(most_misses + 1))


def test_a_tiny_run():
    records = [sit("chain/equations", number) for number in range(2)]
    outcomes = tables.outcomes_of(records)
    assert HONEST.is_met(outcomes)
    assert NAMED.among(outcomes).count > 0
    assert "| Honest three-figure answers marked `correct` | 100.00%" in tables.summary(records)
    assert "| equations | 100.00%" in tables.breakdown(records)
    assert sit("chain/equations", 0).outcomes == records[0].outcomes


def test_a_student_finds_a_mode_whose_first_entry_is_zero():
    request = VariantSpec(pinned={"masses": (4, 1, 2), "springs": ((0, 1, 5), (1, 2, 1), (1, 3, 2))})
    variant = any_variant(family("branched", "modes"), request, SeededRandom())
    ((part, mode),) = answers_of(variant, Student("a").unrounded(), variant.asked(("mode2",))).items()
    assert distance(part, mode, from_scipy(variant, part)) < 1e-5
