"""A verdict rests on the answer and the work, and not on what happens to stand beside it."""

from random import Random

import numpy as np
import pytest

from tests.bank.variants import sampled
from tests.marking.by_hand import assemble, chain, figures, matrices, spectrum, sweep
from tests.marking.claims import Problem, meets, misses, typed

DAMPED = chain([2, 1], [600, 300], dampers=[[0, 1, 4], [1, 2, 2]])
MODEL = dict(zip("MK", matrices(DAMPED), strict=True)) | {"C": assemble(DAMPED["dampers"], 2)}


@pytest.mark.parametrize("factors", [[[-1], [-1]], [[0.5], [1]], [[1], [-3]]])
@pytest.mark.parametrize("sharing", ["CK", "MK", "MC"])
def test_a_row_factor_that_one_matrix_lacks_is_an_error(sharing, factors):
    answers = {name: matrix * (factors if name in sharing else 1) for name, matrix in MODEL.items()}
    found = Problem("chain/equations", DAMPED).verdicts(**answers)
    assert all(meets(found[name], "rejected" if name in sharing else "correct") for name in MODEL)


def test_a_row_factor_needs_m():
    found = Problem("chain/equations", DAMPED).verdicts(C=-MODEL["C"], K=-MODEL["K"])
    assert all(meets(verdict, "rejected") for verdict in found.values())


def test_a_row_factor_stands_beside_a_slip_in_the_third_matrix():
    answers = {name: matrix / [[2], [1]] for name, matrix in MODEL.items()} | {"C": [[7, -5], [-2, 2]]}
    assert Problem("chain/equations", DAMPED).verdicts(**answers) == {"M": "correct", "K": "correct", "C": "wrong"}


def test_a_small_difference_in_z_is_correct_beside_an_exact_amplitude():
    given = chain([6, 5.5, 4.1], [7400, 3900, 1700], dampers=[[2, 3, 16]], force=[0, 0, 2.8], omega=32)
    z = "[5160, -3900, 0; -3900, -30+512i, -1700-512i; 0, -1700-512i, -2500+512i]"  # 5600 - 5630, for 5600 - 5632
    found = Problem("chain/impedance", given).verdicts(Z=z, amplitude2="0.000772")
    assert found == {"Z": "correct", "amplitude2": "correct"}


@pytest.mark.parametrize("seed", sampled(range(12), 4))
def test_adding_right_answers_never_spoils_another(seed):
    random = Random(seed)
    given = chain([random.randint(1, 9) for _ in range(3)], [10 * random.randint(11, 99) for _ in range(3)])
    mass, stiffness = matrices(given)
    omegas, modes = spectrum(mass, stiffness)
    exact = {f"omega{n + 1}": omegas[n] for n in range(3)} | {f"mode{n + 1}": modes[n] for n in range(3)}
    by_hand = sweep(mass, np.linalg.inv(stiffness), figures(3))
    problem = Problem(f"chain/{random.choice(['modes', 'iteration'])}", given)
    for part in random.sample(sorted(exact), 4):
        nudged = exact[part] * np.array([random.uniform(0.9, 1.1) for _ in np.ravel(exact[part])]).squeeze()
        for answer in (typed(by_hand.get(part, nudged), 3), typed(nudged, 3)):
            others = {name: exact[name] for name in random.sample(sorted(exact), random.randint(1, 5))}
            alone, beside = (problem.marks(**rest | {part: answer})[part] for rest in ({}, others))
            assert beside.points / beside.out_of >= alone.points / alone.out_of


def test_a_rounded_answer_is_one_that_was_typed_short():
    problem = Problem("chain/modes", chain([2, 1], [632, 316]))  # omega1 = 12.57
    rows = [("omega1", text, "rounded") for text in ("13", "13.", "1.3e1", "13 rad/s", "0.013e3")]
    rows += [("omega1", text, "wrong") for text in ("13.0", "13.00", "13,00 rad/s", "1.30e1", "12.9")]
    assert not misses(problem, rows)


@pytest.mark.parametrize(
    ("omega", "text", "wanted"),
    [
        *((1910, text, "rejected") for text in ("2e+3", "2000", "2*10^3")),
        *((1960, text, "rejected") for text in ("2e+3", "2 x 10^3")),
        *((1960, text, "rounded") for text in ("2.0e3", "2000")),
    ],
)
def test_one_figure_is_never_enough(omega, text, wanted):
    problem = Problem("chain/modes", chain([2, 1], [4 * omega**2, 2 * omega**2]))
    assert meets(problem.verdict("omega1", text), wanted)
