"""The absorber, against the two equations of motion solved by numpy."""

from math import sqrt, tau
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.optimize import minimize

from grader.assignment.assignment_file import parse_assignment
from grader.workflow.checking import check
from problem_bank.errors import ProblemError
from problem_bank.registry import family
from tests.bank.test_figures import assert_sound
from tests.bank.variants import drawn, pinned
from tests.documents.sheet_samples import problem, sheet, statement
from tests.marking.claims import Problem, misses

COUPLING = np.array([[1, -1], [-1, 1]])
M, K, MU, W, F = 2, 800, 0.2, 23, 3
GIVEN = {"masses": [M], "springs": [[0, 1, K]], "mass_ratio": MU, "omega": W, "force": [F]}
PROBLEM = Problem("chain/absorber", GIVEN)
OWN = sqrt(K / M)


def key(variant):
    return {name: variant.key.answer(part) for name, part in variant.parts.items()}


def amplitudes(omegas, mass, stiffness, absorber_mass, absorber_stiffness, damper=0):
    """Of both masses, under a unit force on the first."""
    w = np.reshape(omegas, (-1, 1, 1))
    link = (absorber_stiffness + 1j * w * damper) * COUPLING
    return np.abs(np.linalg.inv(np.diag([stiffness, 0]) + link - w**2 * np.diag([mass, absorber_mass]))[:, :, 0])


def frequencies(spring, main=K):
    return np.sqrt(eigh(np.diag([main, 0]) + spring * COUPLING, np.diag([M, MU * M]))[0])


def test_rochas_absorber_of_one_per_cent():
    """Rocha, PEC00025, test of 2023."""
    given = {"masses": [10000], "springs": [[0, 1, 394784]], "mass_ratio": 0.01, "omega": 6.2832, "force": [1000]}
    answers = {"absorber_stiffness": "3948", "omega1": "0.95 Hz", "omega2": "1.05 Hz"}
    assert set(Problem("chain/absorber", given).verdicts(**answers).values()) == {"correct"}


@pytest.mark.parametrize("system", ["chain", "building", "shaft", "matrices"])
@pytest.mark.parametrize(("style", "units"), [("numbers", "SI"), ("numbers", "US"), ("multiples", "SI")])
def test_the_tuned_absorber_holds_the_main_mass_still(system, style, units):
    variant = drawn(f"{system}/absorber", style, units)
    found, givens = key(variant), variant.givens
    ((mass,),), ((stiffness,),), spring = found["M"], found["K"], found["absorber_stiffness"]
    added = givens["mass_ratio"] * mass
    ((main, absorber),) = givens["force"][0] * amplitudes(givens["omega"], mass, stiffness, added, spring)
    assert main < 1e-9 * absorber
    assert found["absorber_amplitude"] == pytest.approx(absorber)
    roots = eigh(np.diag([stiffness, 0]) + spring * COUPLING, np.diag([mass, added]))[0]
    assert [found["omega1"], found["omega2"], found["period2"]] == pytest.approx([*roots**0.5, tau / roots[1] ** 0.5])
    assert 0.05 < abs(givens["omega"] / sqrt(stiffness / mass) - 1) < 0.25


@pytest.mark.parametrize("mu", [0.01, 0.1, 0.25])
def test_every_damper_gives_the_peak_at_both_fixed_points(mu):
    variant = pinned("chain/absorber", **GIVEN | {"mass_ratio": mu})
    found, points = key(variant), [omega for omega, _ in variant.key.fixed_points()]
    assert points[1] > 1.05 * points[0]
    for damper in (0, 0.3, 4, 1000):
        heights = K * amplitudes(points, M, K, mu * M, found["stiffness_optimal"], damper)[:, 0]
        assert heights == pytest.approx([found["peak"]] * 2)


@pytest.mark.parametrize("mu", [0.05, 0.25])
def test_the_optimum_is_the_lowest_curve_with_the_ratio_on_the_absorbers_own_frequency(mu):
    found, omegas = key(pinned("chain/absorber", **GIVEN | {"mass_ratio": mu})), OWN * np.linspace(0.5, 1.4, 400)

    def highest(design):
        own, zeta = design[0] * OWN, design[1]
        return K * amplitudes(omegas, M, K, mu * M, mu * M * own**2, 2 * zeta * mu * M * own)[:, 0].max()

    best = minimize(highest, (0.9, 0.2), method="Nelder-Mead")
    assert (found["tuning"], found["zeta_optimal"], found["peak"]) == pytest.approx((*best.x, best.fun), rel=0.015)
    critical = 2 * sqrt(found["stiffness_optimal"] * mu * M)
    assert found["damping_optimal"] == pytest.approx(found["zeta_optimal"] * critical)


def test_the_plotted_curves_solve_the_equations_of_motion():
    variant = pinned("chain/absorber", **GIVEN)
    found = key(variant)
    links = ((1e-12, 0), (found["absorber_stiffness"], 0), (found["stiffness_optimal"], found["damping_optimal"]))
    for curve, link in zip(variant.key.responses(), links, strict=True):
        omegas, heights = np.transpose([point for point in curve[1::7] if point[1] < 100])
        assert heights == pytest.approx(K * amplitudes(omegas, M, K, MU * M, *link)[:, 0], abs=1e-6)


SPRING = MU * M * W**2
WRONG = [
    ("tuned-to-main-frequency", "absorber_stiffness", MU * K),
    ("tuned-to-main-frequency", "absorber_amplitude", F / (MU * K)),
    ("main-mass-tuned", "absorber_stiffness", M * W**2),
    ("mass-ratio-inverted", "absorber_mass", M / MU),
    ("tuned-without-square", "absorber_stiffness", MU * M * W),
    ("forcing-frequency-converted", "absorber_stiffness", SPRING * tau**2),
    ("amplitude-over-main-stiffness", "absorber_amplitude", F / K),
    ("equal-frequencies-assumed", "omega2", W * sqrt(1 + MU / 2 + sqrt(MU + MU**2 / 4))),
    ("absorber-spring-left-out", "omega1", frequencies(SPRING, K - SPRING)[0]),
    ("frequencies-of-each-alone", "omega1", OWN),
    ("ratio-for-frequency", "omega2", frequencies(SPRING)[1] / OWN),
    ("mode-order", "omega1", frequencies(SPRING)[1]),
    ("tuning-formula", "tuning", 1 + MU),
    ("zeta-on-main-frequency", "zeta_optimal", sqrt(0.6 / (8 * 1.2**3))),
    ("zeta-on-main-frequency", "damping_optimal", 2 * 0.25 * MU * M * OWN),
    ("optimum-not-rooted", "peak", 11),
    ("optimum-not-rooted", "zeta_optimal", 0.0625),
    ("small-mass-ratio-assumed", "peak", sqrt(10)),
    ("peak-as-amplitude", "peak", sqrt(11) * F / K),
]


@pytest.mark.parametrize(("mistake", "part", "value"), WRONG)
def test_a_mistake_is_named(mistake, part, value):
    assert PROBLEM.verdict(part, value) == f"mistake:{mistake}"


def test_three_figures_are_accepted_and_ten_per_cent_off_is_not():
    right = {"absorber_stiffness": 212, "absorber_amplitude": 0.0142, "omega1": 16.8, "omega2": 27.4}
    right |= {"tuning": 0.833, "zeta_optimal": 0.25, "peak": 3.32}
    assert not misses(PROBLEM, [(part, value, "correct") for part, value in right.items()])
    assert not misses(PROBLEM, [(part, 1.1 * value, "rejected") for part, value in right.items()])


def test_later_parts_follow_from_a_wrong_stiffness_or_tuning():
    low, high = frequencies(263)
    stiffness = MU * M * (0.77 * OWN) ** 2
    later = {"absorber_amplitude": F / 263, "omega1": low, "omega2": high, "period2": tau / high}
    later |= {"stiffness_optimal": stiffness, "damping_optimal": 0.5 * sqrt(stiffness * MU * M)}
    verdicts = PROBLEM.verdicts(absorber_stiffness=263, tuning=0.77, **later)
    assert {verdicts[part] for part in later} == {"follow_through"}


def test_after_modes_it_goes_on_from_the_students_frequency_and_keeps_its_own_apart():
    source = PROBLEM.claiming({"omega1": 21.7, "absorber_omega1": 21.7, "omega2": frequencies(SPRING, M * 21.7**2)[1]})
    marks = check(parse_assignment(source.replace('"absorber"', '["modes", "absorber"]'), Path("x"))).marks
    assert [mark.verdict == "follow_through" for mark in marks] == [False, False, True]


def test_the_sheet_says_which_damping_ratio_and_which_peak():
    text = statement(sheet(problem("shaft/absorber")))
    assert "on the absorber’s own frequency" in text and "height of the fixed points" in text and "torque" in text


@pytest.mark.parametrize("ends", ["fixed-free", "free-fixed", "fixed-fixed"])
def test_the_figure_shows_the_absorber_clear_of_everything_else(ends):
    hanging = [{"orientation": "hanging"}] * (ends != "free-fixed")
    variants = [drawn("chain/absorber", ends=ends, dampers=True, **more) for more in ({}, *hanging)]
    for variant in (*variants, drawn("shaft/absorber", ends=ends), drawn("building/absorber")):
        assert_sound(variant)
        assert "ka" in variant.figure().description


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"masses": [1, 2]}, "2 coordinates"),
        ({"mass_ratio": 5}, "Write 5% as 0.05"),
        ({"force": [0]}, "it is zero"),
        ({"masses": [1], "force": [1, 2]}, "there are 2 entries"),
    ],
)
def test_what_cannot_be_set_is_refused(given, words):
    with pytest.raises(ProblemError, match=words):
        pinned("chain/absorber", **given)


def test_a_system_that_cannot_have_one_coordinate_is_refused():
    with pytest.raises(ProblemError, match="1 coordinate"):
        family("beam", "absorber")
