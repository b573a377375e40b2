"""One slip costs once, and an easy early answer buys nothing."""

import numpy as np
import pytest

from tests.marking.by_hand import chain, figures, matrices, spectrum, sweep
from tests.marking.claims import Problem, meets, typed

GIVEN = chain([2, 3, 1], [500, 300, 200])
MASS, STIFFNESS = matrices(GIVEN)
OMEGAS, MODES = spectrum(MASS, STIFFNESS)
FLEXIBILITY = np.linalg.inv(STIFFNESS)


def slipped(matrix, place, factor):
    changed = np.array(matrix)
    changed[place] *= factor
    return changed


def costs_once(problem, **answers):
    first, *later = problem.verdicts(**{part: typed(value, 3) for part, value in answers.items()}).values()
    assert meets(first, "rejected")
    assert later == ["follow_through"] * len(later)


def test_roots_and_modes_of_the_students_own_matrix():
    own = slipped(np.linalg.solve(MASS, STIFFNESS), (1, 1), 1.26)
    omegas, modes = spectrum(MASS, MASS @ own)
    costs_once(Problem("chain/modes", GIVEN), MinvK=own, omega1=omegas[0], omega3=omegas[2], mode1=modes[0])


def test_frequency_and_mode_from_the_students_own_root():
    given, root = chain([2, 1], [400, 200]), 123  # for 100
    answers = {"lambda1": root, "omega1": root**0.5, "f1": root**0.5 / 2 / np.pi}
    costs_once(Problem("chain/modes", given), **answers, mode1=[1, (600 - 2 * root) / 200])
    costs_once(Problem("chain/modes", given), **answers, mode1=[1, 200 / (200 - root)])


def test_in_multiples():
    problem = Problem("chain/modes", chain([2, 1], [2, 1]), "multiples")
    costs_once(problem, lambda1="0.64k/m", omega1="0.8sqrt(k/m)", mode1="[1, 1.72]")


def test_hand_iteration_on_the_students_own_matrix():
    own = slipped(FLEXIBILITY, (1, 1), 1.4)
    work = sweep(MASS, own, figures(3))
    costs_once(Problem("chain/iteration", GIVEN), D=own @ MASS, omega1=work["omega1"], mode1=work["mode1"])


def test_products_of_the_students_own_mode():
    own = figures(3)(slipped(MODES[0], 2, 1.35))
    products = {"modal_mass1": own @ MASS @ own, "modal_stiffness1": own @ STIFFNESS @ own}
    costs_once(Problem("chain/orthogonality", GIVEN), mode1=own, **products)


def test_inverse_and_product_of_the_students_own_flexibility():
    own = figures(3)(slipped(FLEXIBILITY, (2, 2), 1.3))
    costs_once(Problem("chain/flexibility", GIVEN), A=own, K=np.linalg.inv(own).round(6), AM=own @ MASS)


def test_response_from_the_students_own_impedance():
    given = chain([2, 1], [300, 200], dampers=[[0, 1, 8], [1, 2, 5]], force=[0, 10], omega=12)
    own = np.array([[312 + 156j, -200 - 60j], [-200 - 60j, 56 + 60j]])  # 312 for 212
    first = np.linalg.solve(own, [0, 10])[0]
    costs_once(Problem("chain/impedance", given), Z=own, amplitude1=abs(first), phase1=np.angle(first, deg=True))


def test_a_named_mistake_costs_once_too():
    problem = Problem("chain/frequency-equation", chain([2, 1], [300, 200]))
    found = problem.verdicts(Z="[300-2w^2, -200; -200, 200-w^2]", polynomial="w^4 - 350w^2 + 10000")
    assert found == {"Z": "mistake:missing-neighbour", "polynomial": "follow_through"}


def test_a_second_slip_costs_again():
    found = Problem("chain/modes", chain([2, 1], [400, 200])).verdicts(lambda1=123, omega1=12.9, f1=2.05)
    assert found == {"lambda1": "wrong", "omega1": "wrong", "f1": "follow_through"}


def test_the_right_answer_after_a_slip_is_simply_correct():
    assert Problem("chain/modes", GIVEN).verdicts(lambda1=55, omega1=OMEGAS[0])["omega1"] == "correct"


@pytest.mark.parametrize(
    ("task", "answers"),
    [
        ("modes", {"MinvK": np.eye(3), "lambda1": 1, "omega1": 1, "mode1": [1, 0, 0]}),
        ("modes", {"MinvK": np.diag([400, 167, 200]), "lambda1": 167, "mode1": [0, 1, 0]}),
        ("modes", {"MinvK": [[400, -150, 0], [0, 167, -66.7], [0, 0, 200]], "lambda1": 167, "lambda3": 400}),
        ("modes", {"lambda1": 1, "omega1": 1}),
        ("modes", {"lambda1": 1e6, "omega1": 1e3}),
        ("flexibility", {"A": np.eye(3), "K": np.eye(3), "AM": MASS}),
        ("flexibility", {"A": np.eye(3) / 500, "K": 500 * np.eye(3)}),
        ("flexibility", {"A": np.zeros((3, 3)), "AM": np.zeros((3, 3))}),
        ("iteration", {"D": np.ones((3, 3)) / 100, "omega1": 5.77, "mode1": [1, 1, 1]}),
        ("orthogonality", {"mode1": [1, 0, 0], "modal_mass1": 2, "modal_stiffness1": 800}),
        ("frequency-equation", {"Z": "diag(1-w^2, 1-w^2, 1-w^2)", "polynomial": "(1-w^2)^3"}),
    ],
)
def test_a_trivial_early_answer_earns_nothing(task, answers):
    marks = Problem(f"chain/{task}", GIVEN).marks(**answers)
    assert {part: mark.points for part, mark in marks.items()} == dict.fromkeys(answers, 0)
