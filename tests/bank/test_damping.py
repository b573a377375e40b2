"""Classical damping, against published figures and the eigenvalues of the damped system."""

import numpy as np
import pytest
from numpy import pi
from numpy.linalg import inv, solve
from scipy.linalg import eigh

from problem_bank.errors import ProblemError
from problem_bank.generation import draw_variant
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from tests.bank.scripts import named, springs
from tests.bank.variants import drawn, pinned
from tests.marking.claims import Problem, misses

PAIRS, RATES, MASSES = [(0, 1), (1, 2), (2, 3)], [5200, 3100, 2300], [4.3, 2.9, 1.7]
CHAIN = {"masses": MASSES, "springs": [[*pair, k] for pair, k in zip(PAIRS, RATES, strict=True)]}
FREE = CHAIN | {"springs": CHAIN["springs"][1:]}
M, K = np.diag(MASSES), springs(PAIRS, RATES)
ROOTS, SHAPES = eigh(K, M)
W, X, ZETA = ROOTS**0.5, SHAPES / SHAPES[0], np.array([0.24, 0.31, 0.37])
RAYLEIGH, MODAL = CHAIN | {"zeta": list(ZETA[:2])}, CHAIN | {"zeta": list(ZETA)}
DAMPERS = CHAIN | {"dampers": [[*pair, k / 250] for pair, k in zip(PAIRS, RATES, strict=True)]}


def rayleigh(w=W, zeta=ZETA, two=2):
    alpha, beta = solve(np.column_stack([1 / w[:2], w[:2]]), two * zeta[:2])
    return {"alpha": alpha, "beta": beta, "C": alpha * M + beta * K, "zeta3": (alpha / w[2] + beta * w[2]) / two}


RIGHT = rayleigh()


def test_the_test_of_2019_in_rochas_course_pec00025():
    given = {"M": [[4000, 0], [0, 4000]], "K": [[187500, -187500], [-187500, 375000]], "zeta": [0.01, 0.01]}
    rows = [
        ("alpha", "0.06124 1/s", "correct"),
        ("beta", "0.00131 s", "correct"),
        ("C", "[489.898, -244.949; -244.949, 734.847]", "correct"),
        ("alpha", "0.00131", "rejected"),
        ("zeta2", "1 per cent", "correct"),
        ("zeta2", "1", "mistake:percent-for-ratio"),
    ]
    assert not misses(Problem("matrices/damping", given), rows)


@pytest.mark.parametrize(
    ("system", "settings"),
    [
        *((system, {}) for system in ("building", "pulley", "cylinder", "torsion-bar")),
        *((system, {"form": "modal"}) for system in ("beam", "matrices")),
        *((system, {"dampers": True}) for system in ("chain", "building", "beam", "matrices", "shaft")),
        ("chain", {"ends": "free-free"}),
        ("chain", {"ends": "free-free", "form": "dampers"}),
        ("chain", {"size": 1}),
        ("building", {"size": 1, "dampers": True}),
    ],
)
def test_each_ratio_and_damped_frequency_is_that_of_an_eigenvalue_of_the_damped_system(system, settings):
    variant = drawn(f"{system}/damping", **settings)
    key, n = variant.key, variant.system.size
    mass, damping, stiffness = (np.array(key.answer(variant.parts[name]), float) for name in "MCK")
    state = np.block([[np.zeros((n, n)), np.eye(n)], [-solve(mass, stiffness), -solve(mass, damping)]])
    poles = sorted((pole for pole in np.linalg.eigvals(state) if pole.imag > 1e-3), key=abs)
    assert [key.zeta(i) for i in key.elastic] == pytest.approx([-pole.real / abs(pole) for pole in poles])
    assert [key.omega_d(i) for i in key.elastic] == pytest.approx([pole.imag for pole in poles])
    assert ("zeta1" in variant.parts) == (len(poles) == n)
    for i, ratio in enumerate(variant.givens.get("zeta", ()), 1):
        assert key.zeta(i) == ratio


def test_classical_damping_that_is_not_proportional_has_ratios_but_no_coefficients():
    damping = M @ SHAPES @ np.diag(2 * ZETA * W) @ SHAPES.T @ M
    variant = pinned("matrices/damping", M=M.tolist(), K=K.tolist(), C=np.round(damping, 6).tolist())
    assert [variant.key.zeta(i) for i in (1, 2, 3)] == pytest.approx(ZETA)
    assert "alpha" not in variant.parts


def test_a_coefficient_that_is_zero_is_not_usually_asked_and_takes_zero():
    assert [part.name for part in pinned("chain/damping", **DAMPERS).asked()][2:] == ["beta", "zeta1", "zeta3"]
    rows = [("alpha", "0", "correct"), ("beta", "0.004", "correct"), ("alpha", "0.3", "rejected")]
    assert not misses(Problem("chain/damping", DAMPERS), rows)


def test_asking_for_the_matrix_does_not_bring_dampers():
    script = Problem("chain/damping", {}, settings='parts = ["alpha", "C"]').script(C="")
    assert not script.exercise.variant.system.damped
    assert not script.exercise.parts[0].of_model


@pytest.mark.parametrize(
    ("given", "settings", "words"),
    [
        (CHAIN | {"dampers": [[1, 2, 30]]}, {}, "couples modes 1 and 2"),
        (DAMPERS | {"zeta": [0.1, 0.1]}, {}, "dampers of its own"),
        (FREE, {"form": "rayleigh"}, "rigid-body mode"),
        (FREE | {"zeta": [0.1, 0.1, 0.1]}, {}, "Give it 0"),
        (FREE | {"dampers": [[0, i, m] for i, m in enumerate(MASSES, 1)]}, {}, "resists the rigid-body mode"),
        (MODAL, {"form": "rayleigh"}, "modes 1 and 2"),
        (RAYLEIGH, {"form": "modal"}, "Give 3"),
        (CHAIN | {"zeta": [5, 5]}, {}, "Write 5% as 0.05"),
        (CHAIN | {"zeta": [0, 0]}, {}, "every entry is zero"),
        (CHAIN | {"zeta": [0.2, 0.01]}, {}, "mode 3 would have a negative"),
        ({"masses": [1]}, {"form": "rayleigh"}, "this system has one"),
    ],
)
def test_damping_that_makes_no_sense_is_refused(given, settings, words):
    with pytest.raises(ProblemError, match=words):
        drawn("chain/damping", given=given, **settings)


def test_an_overdamped_mode_has_a_ratio_and_no_damped_frequency():
    heavy, ratio = CHAIN | {"zeta": [0.5, 0.9]}, rayleigh(zeta=np.array([0.5, 0.9]))["zeta3"]
    assert ratio > 1
    assert Problem("chain/damping", heavy).verdict("zeta3", ratio) == "correct"
    assert "omega_d3" not in pinned("chain/damping", **heavy).parts
    with pytest.raises(ProblemError, match="no damped frequency"):
        Problem("chain/damping", heavy, settings='parts = ["omega_d3"]').script(omega_d3="1")


def test_a_wrong_frequency_is_followed_through_every_part():
    w = W * [1, 1.23, 1]
    own = rayleigh(w)
    found = Problem("chain/damping", RAYLEIGH).verdicts(
        omega2=w[1], **own, omega_d3=w[2] * (1 - own["zeta3"] ** 2) ** 0.5
    )
    assert {found[name] for name in found if name != "omega2"} == {"follow_through"}


def test_a_wrong_coefficient_is_followed_into_the_matrix_and_the_ratio():
    alpha, beta = RIGHT["alpha"], 1.37 * RIGHT["beta"]
    answers = {"alpha": alpha, "beta": beta, "C": alpha * M + beta * K, "zeta3": alpha / 2 / W[2] + beta * W[2] / 2}
    found = Problem("chain/damping", RAYLEIGH).verdicts(**answers)
    assert [found[name] for name in ("alpha", "C", "zeta3")] == ["correct", "follow_through", "follow_through"]


MODAL_MASSES = np.diag(X.T @ M @ X)
DAMPED = W * (1 - ZETA**2) ** 0.5


def each(stem, values):
    return {f"{stem}{i}": value for i, value in enumerate(values, 1)}


MISTAKES = [
    ("percent-not-divided", RAYLEIGH, rayleigh(zeta=100 * ZETA)),
    ("coefficients-exchanged", RAYLEIGH, RIGHT | {"alpha": RIGHT["beta"], "beta": RIGHT["alpha"]}),
    ("coefficients-exchanged", RAYLEIGH, {"C": RIGHT["beta"] * M + RIGHT["alpha"] * K}),
    ("two-left-out", RAYLEIGH, rayleigh(two=1)),
    ("two-left-out", DAMPERS, each("zeta", W / 250)),
    ("hertz-in-damping", RAYLEIGH, rayleigh(W / (2 * pi))),
    ("root-in-damping", RAYLEIGH, rayleigh(ROOTS)),
    ("damped-frequency-in-damping", RAYLEIGH, rayleigh(np.array([*DAMPED[:2], W[2]]))),
    ("one-ratio-for-all", RAYLEIGH, rayleigh(zeta=ZETA[[0, 0]])),
    ("one-term-of-ratio", RAYLEIGH, RIGHT | {"zeta3": RIGHT["beta"] * W[2] / 2}),
    ("damping-left-modal", MODAL, {"C": np.diag(2 * ZETA * W * MODAL_MASSES)}),
    ("damping-without-modal-mass", MODAL, {"C": M @ X @ np.diag(2 * ZETA * W) @ X.T @ M}),
    ("damping-without-modal-mass", MODAL, {"C": inv(X.T) @ np.diag(2 * ZETA * W) @ inv(X)}),
    ("ratio-from-diagonal", DAMPERS, each("zeta", np.diag(K) / 250 / (2 * W * MASSES))),
    ("undamped-given-for-damped", MODAL, each("omega_d", W)),
    ("damped-given-for-undamped", MODAL, each("omega", DAMPED)),
    ("damped-frequency-formula", MODAL, each("omega_d", W * (1 - ZETA) ** 0.5)),
]


@pytest.mark.parametrize(("mistake", "given", "answers"), MISTAKES, ids=[row[0] for row in MISTAKES])
def test_a_mistake_is_named(mistake, given, answers):
    assert named(pinned("chain/damping", **given), **answers) == {mistake}


def test_drawn_ratios_leave_a_high_mode_underdamped_where_its_damped_frequency_is_asked():
    request = VariantSpec(choices={"size": (5,)}, parts=("omega_d5",))
    for seed in range(10):
        variant = draw_variant(family("beam", "damping"), request, SeededRandom(str(seed)))
        omegas = eigh(variant.key.model.stiffness, variant.key.model.mass, eigvals_only=True) ** 0.5
        alpha, beta = np.linalg.solve(np.c_[0.5 / omegas[:2], 0.5 * omegas[:2]], variant.givens["zeta"])
        assert alpha / (2 * omegas[4]) + beta * omegas[4] / 2 < 1
