"""Response spectrum analysis, against published figures and numpy."""

import numpy as np
import pytest
from numpy import pi
from numpy.linalg import norm, solve
from scipy.linalg import eigh

from grader.documents.sheets import sheet_html
from grader.marking.screening import draw_screened_variant
from problem_bank.errors import ProblemError
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from tests.bank.scripts import named, springs
from tests.bank.test_damping import each
from tests.bank.variants import drawn
from tests.documents.sheet_samples import problem, sheet
from tests.marking.claims import Problem, misses

NAME = "building/response-spectrum"
PAIRS, RATES, MASSES = [(0, 1), (1, 2), (2, 3)], [52e6, 31e6, 13e6], [83e3, 59e3, 37e3]
CORNERS = [[0, 3], [0.05, 7.5], [0.17, 7.5], [0.3, 4.2], [0.6, 1.9], [9, 0.1]]
FRAME = {"masses": MASSES, "springs": [[*pair, k] for pair, k in zip(PAIRS, RATES, strict=True)]}
GIVEN = FRAME | {"spectrum": CORNERS}
M, K, ONES = np.diag(MASSES), springs(PAIRS, RATES), np.ones(3)
ROOTS, SHAPES = eigh(K, M)
W, X = ROOTS**0.5, SHAPES / SHAPES[0]


def read(periods):
    return np.interp(periods, *np.transpose(CORNERS))


SA, GAMMA, PART = read(2 * pi / W), solve(X, ONES), np.array([0.8, 0.5, 0.3])
FORCES = M @ X * GAMMA * SA


def worked(x=X, gamma=None, sa=SA, roots=ROOTS, iota=ONES, combine=norm):
    gamma = x.T @ M @ iota / np.diag(x.T @ M @ x) if gamma is None else gamma
    forces = M @ x * gamma * sa
    return {
        **each("participation", gamma),
        **each("forces", forces.T),
        **each("base_shear", iota @ forces),
        "base_shear": combine(iota @ forces),
        "displacements": [combine(row) for row in x * gamma * sa / roots],
    }


def only(answers, *names):
    return {name: answers[name] for name in answers if name in names}


def peaks(**changes):
    return only(worked(**changes), "base_shear", "displacements")


def test_the_five_storey_frame_of_chopras_dynamics_of_structures_section_13_8():
    """The accelerations are inferred from his modal base shears."""
    given = {
        "masses": [259.07] * 5,
        "springs": [[i, i + 1, 31540] for i in range(5)],
        "Sa": [53.076, 217.25, 314.56, 302.56, 293.03],
    }
    rows = [
        ("period1", "2.00 s", "correct"),
        ("forces1", "[4.899, 9.401, 13.141, 15.817, 17.211] kips", "correct"),
        ("base_shear", "66.066 kip", "correct"),
        ("base_shear", "98.407 kip", "mistake:summed-for-srss"),
    ]
    assert not misses(Problem(NAME, given, settings='units = "US"'), rows)


def by_integration(zeta):
    """The correlation of two oscillators under white noise, which is what the CQC coefficient stands for."""
    w = np.linspace(0, 40 * W[-1], 200_000)
    responses = 1 / (ROOTS[:, None] - w**2 + 2j * (zeta * W)[:, None] * w)
    covariance = (responses @ responses.conj().T).real
    correlation = covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))
    return lambda each_mode: (each_mode @ correlation @ each_mode) ** 0.5


@pytest.mark.parametrize("scale", ["first", "last", "mass"])
@pytest.mark.parametrize("rule", ["srss", "sum", "cqc"])
def test_every_part_agrees_with_numpy(rule, scale):
    zeta = np.array([0.1, 0.3, 0.2])
    combine = by_integration(zeta) if rule == "cqc" else lambda each_mode: norm(each_mode, 1 + (rule == "srss"))
    x = {"first": X, "last": X / X[-1], "mass": SHAPES * np.sign(SHAPES[0])}[scale]
    variant = drawn(NAME, given=GIVEN | {"zeta": list(zeta), "influence": list(PART)}, combine=rule, normalise=scale)
    expected = (
        worked(x, iota=PART, combine=combine) | each("Sa", SA) | each("effective_mass", (SHAPES.T @ M @ PART) ** 2)
    )
    for name, value in expected.items():
        assert variant.key.answer(variant.parts[name]) == pytest.approx(value, rel=1e-4), name


def test_the_ratios_of_an_earlier_task_go_into_the_combination_whichever_is_listed_first():
    alpha, beta = solve(np.column_stack([1 / W[:2], W[:2]]), [0.4, 0.6])
    right = peaks(combine=by_integration(alpha / W / 2 + beta * W / 2))["base_shear"]
    for tasks in ("damping+response-spectrum", "response-spectrum+damping"):
        variant = drawn(f"building/{tasks}", given=GIVEN | {"zeta": [0.2, 0.3]}, combine="cqc")
        assert variant.key.answer(variant.parts["base_shear"]) == pytest.approx(right, rel=1e-4)


def test_the_spectrum_is_read_at_the_students_own_period():
    periods = 2 * pi / W * [0.83, 1, 1]
    own = worked(sa=read(periods), roots=(2 * pi / periods) ** 2)
    answers = {"period1": periods[0], "mode1": X[:, 0], "Sa1": read(periods[0])}
    found = Problem(NAME, GIVEN).verdicts(**answers, **only(own, "forces1", "base_shear", "displacements"))
    assert list(found.values())[2:] == ["follow_through"] * 4


@pytest.mark.parametrize(
    ("first", "later"),
    [
        ("participation1", ("forces1", "base_shear1", "base_shear", "displacements")),
        ("forces1", ("base_shear1", "base_shear")),
        ("base_shear1", ("base_shear",)),
    ],
)
def test_a_wrong_answer_is_followed_through(first, later):
    found = Problem(NAME, GIVEN).verdicts(**only(worked(gamma=GAMMA * [1.173, 1, 1]), first, *later))
    assert {found[name] for name in later} == {"follow_through"}


def test_the_other_sign_of_the_ground_motion_is_one_slip():
    answers = only(worked(gamma=-GAMMA), "participation1", "participation2", "forces1", "base_shear", "displacements")
    script = Problem(NAME, GIVEN).script('scheme = "method"', **answers)
    assert set(script.named) == {"sign"}
    assert sum(points < 2 for points in script.points.values()) == 1


def test_a_mode_that_is_not_excited_takes_zero():
    given = {"masses": [2, 2], "springs": [[0, 1, 300], [1, 2, 500], [2, 0, 300]], "Sa": [3, 5]}
    rows = [("participation2", "0", "correct"), ("forces2", "[0, 0]", "correct"), ("base_shear", "12", "correct")]
    assert not misses(Problem("chain/response-spectrum", given), [*rows, ("effective_mass2", "0.4", "rejected")])


def test_a_drawn_building_has_real_periods_and_higher_modes_that_count():
    for seed in "abc":
        variant, flaw = draw_screened_variant(family(*NAME.split("/")), VariantSpec(), SeededRandom(seed), 4)
        assert not flaw
        assert 0.1 < variant.key.period(1) < 3
        assert variant.key.peak_shear() > 1.02 * variant.key.base_shear(1)


def test_the_sheet_shows_the_spectrum_and_lists_its_corners():
    html = sheet_html(sheet(problem(NAME)))
    assert "The response spectrum: straight lines" in html and "points listed" in html


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        (NAME, FRAME | {"Sa": [1, 2]}, "Give 3"),
        (NAME, GIVEN | {"Sa": [1, 2, 3]}, "only one of them"),
        (NAME, FRAME | {"spectrum": CORNERS[:4]}, "does not reach the period of mode 1"),
        (NAME, FRAME | {"spectrum": CORNERS[::-1]}, "rising order"),
        (NAME, FRAME | {"spectrum": [[0, 1]]}, "one point"),
        (NAME, FRAME | {"spectrum": [[0, 1], [1, -1]]}, "not positive"),
        (NAME, GIVEN | {"influence": [0, 0, 0]}, "every entry is zero"),
        (NAME, GIVEN | {"zeta": [0.05, 0.05]}, "Give 1 or 3"),
        ("chain/response-spectrum", FRAME | {"springs": FRAME["springs"][1:]}, "free to move"),
        ("shaft/response-spectrum", {}, "along the line"),
        ("matrices/response-spectrum", {"coordinates": ["translation", "rotation"]}, "influence"),
        ("matrices/response-spectrum", {"M": [[1, 0], [0, 1]], "K": [[4, 0], [0, 4]]}, "one frequency"),
    ],
)
def test_a_problem_that_cannot_be_set_is_refused(name, given, words):
    with pytest.raises(ProblemError, match=words):
        drawn(name, given=given)


EXCITATION, MODAL_MASS = X.T @ M @ ONES, np.diag(X.T @ M @ X)
MISTAKES = [
    ("summed-for-srss", {}, peaks(combine=lambda each_mode: norm(each_mode, 1))),
    ("srss-for-another-rule", {"combine": "sum"}, peaks()),
    ("peaks-summed-with-signs", {"combine": "sum"}, peaks(combine=lambda each_mode: abs(sum(each_mode)))),
    ("combined-without-root", {}, peaks(combine=lambda each_mode: each_mode @ each_mode)),
    ("higher-modes-left-out", {}, peaks(combine=lambda each_mode: each_mode[0])),
    ("forces-combined-first", {}, {"base_shear": norm(FORCES, axis=1).sum()}),
    ("influence-of-ones", {"given": GIVEN | {"influence": list(PART)}}, each("participation", GAMMA)),
    ("mode-against-masses", {}, worked(X[::-1])),
    ("root-mass-not-inverted", {}, worked(M @ X / MASSES[0])),
    ("participation-without-mass", {}, worked(gamma=X.sum(0) / (X**2).sum(0))),
    ("participation-not-divided", {}, worked(gamma=EXCITATION)),
    ("participation-inverted", {}, worked(gamma=1 / GAMMA)),
    ("participation-left-out", {}, worked(gamma=ONES) | each("participation", GAMMA)),
    ("total-for-effective-mass", {}, each("base_shear", sum(MASSES) * SA)),
    ("generalised-for-effective-mass", {}, each("effective_mass", MODAL_MASS)),
    ("acceleration-for-displacement", {}, peaks(roots=1)),
    ("spectrum-at-frequency", {}, worked(sa=read(W / (2 * pi)))),
    ("one-acceleration-for-all", {}, worked(sa=SA[0])),
    ("acceleration-in-g", {}, worked(sa=9.81 * SA)),
    ("forces-without-signs", {}, each("forces", np.abs(FORCES.T))),
]


@pytest.mark.parametrize(("mistake", "settings", "answers"), MISTAKES, ids=[row[0] for row in MISTAKES])
def test_a_mistake_is_named(mistake, settings, answers):
    assert named(drawn(NAME, **{"given": GIVEN} | settings), **answers) == {mistake}
