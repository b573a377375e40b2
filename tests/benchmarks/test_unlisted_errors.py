"""Each unlisted error is made as it is described, and an explanation is called false only when it is."""

import numpy as np
import pytest

from benchmarks.fairness.sitting import any_variant
from benchmarks.fairness.students.givens import printed, with_values
from benchmarks.fairness.students.student import Student
from benchmarks.fairness.students.unlisted import ERRORS
from benchmarks.fairness.unlisted import DESCRIBED, TRUE_NAMES, is_true, showing
from grader.marking.diagnosis import Diagnosis
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec


def two_masses(task, **given):
    """M = diag(2, 1) and K = [6, -2; -2, 2], whose eigenvalues are 1 and 4, with modes (1, 2) and (1, -1)."""
    request = VariantSpec(pinned={"masses": (2, 1), "springs": ((0, 1, 4), (1, 2, 2)), **given})
    return any_variant(family("chain", task), request, SeededRandom())


def test_every_error_is_described_made_and_labelled():
    assert DESCRIBED.keys() == ERRORS.keys() == TRUE_NAMES.keys()


@pytest.mark.parametrize("name", ERRORS)
def test_every_error_shows_on_a_family_that_it_is_described_for(name):
    chosen = next(showing(name, 0)).variant.family
    assert chosen.task.name in DESCRIBED[name].get("tasks", [chosen.task.name])
    assert chosen.system.name in DESCRIBED[name].get("systems", [chosen.system.name])


@pytest.mark.parametrize(
    ("name", "task", "part", "expected"),
    [
        ("diagonal-one-spring", "equations", "K", [[4, -2], [-2, 2]]),
        ("free-end-tied", "equations", "K", [[6, -2], [-2, 4]]),
        ("supported-at-wrong-end", "equations", "K", [[2, -2], [-2, 6]]),
        ("masses-accumulated", "equations", "M", [[3, 0], [0, 1]]),
        ("couplings-left-out", "modes", "omega2", 3**0.5),
        ("determinant-cross-term-added", "frequency-equation", "polynomial", [8, -5, 1]),
        ("ratio-inverted", "orthogonality", "modal_mass1", 2.25),
        ("modal-mass-not-squared", "orthogonality", "modal_mass1", 4),
        ("modes-unit-length", "orthogonality", "modal_mass1", 1.2),
        ("flexibility-by-reciprocals", "flexibility", "AM", [[1 / 3, -0.5], [-1, 0.5]]),
        ("dunkerley-from-stiffness", "estimates", "dunkerley", 1.2**0.5),
        ("rayleigh-uniform-shape", "estimates", "rayleigh", (4 / 3) ** 0.5),
        ("iteration-stopped-early", "stodola", "mode1", [0.6, 1]),
    ],
)
def test_an_error_is_carried_through(name, task, part, expected):
    variant = two_masses(task)
    (answer,) = ERRORS[name].answers(variant, Student("a").unrounded(), variant.asked((part,))).values()
    scale = answer[-1] if part in ("polynomial", "mode1") else 1
    assert answer / scale == pytest.approx(np.array(expected))


@pytest.mark.parametrize(
    ("mistake", "change", "doubts", "true"),
    [
        ("misread-given", "k1 were 40 N/m, not 4", (), True),
        ("misread-given", "k2 were 20 N/m, not 2", (), False),
        ("coupling-sign", "", (), False),
        ("coupling-sign", "", ("misread-given",), True),
    ],
)
def test_a_true_explanation_has_the_right_name_and_the_right_given(mistake, change, doubts, true):
    variant = two_masses("modes")
    assert printed(variant)["springs", 0, 2] == 4
    as_read = with_values(variant, {("springs", 0, 2): 40})
    cause = Diagnosis(mistake, None, None, doubts, change=change)
    assert is_true("datum-factor-ten", cause, variant, as_read) is true
