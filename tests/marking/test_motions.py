"""Damped and forced motions as answers. Every wrong answer here is worked from a textbook's formulas."""

from math import cos, radians, sin, sqrt

import pytest

from grader.documents.examples import example
from grader.marking.copying import fingerprint_of
from tests.marking.claims import Problem, misses

INMAN = Problem(
    "matrices/free-response",
    {"M": [[9, 0], [0, 1]], "K": [[27, -3], [-3, 3]], "zeta": [0.05, 0.1], "x0": [1, 0], "v0": [0, 0]},
)
"""Inman, Engineering Vibration, example 4.5.1."""
VIERCK = Problem(
    "matrices/forced-response",
    {"M": [[2, 0], [0, 2]], "K": [[6, -6], [-6, 22]], "force": [50, 0], "duration": 1.8, "time": 2.4},
    settings='load = "pulse"',
)
"""Vierck, Vibration Analysis, section 5-8."""

CHAIN = {"masses": [2, 1], "springs": [[0, 1, 400], [1, 2, 200]]}
OMEGAS, MODAL_MASSES, SECOND_ENTRIES = (10, 20), (6, 3), (2, -1)
ZETAS = (0.3, 0.45)
FOUR = "digits = 4\n"


def forced(settings="", **given):
    return Problem("chain/forced-response", CHAIN | {"force": [0, 30], "time": 0.23} | given, settings=FOUR + settings)


def test_published_answers():
    rows = [
        ("x1", "0.5006 exp(-0.0706t) sin(1.4124t + 1.52) + 0.5025 exp(-0.2t) sin(1.99t + 1.47)", "correct"),
        ("x2", "1.5019 e^(-0.0706t) sin(1.4124t + 1.52) - 1.5076 e^(-0.2t) sin(1.99t + 1.47)", "correct"),
        ("x1", "0.5 cos(1.414t) + 0.5 cos(2t)", "mistake:damping-ignored"),
    ]
    assert not misses(INMAN, rows)
    assert not misses(
        VIERCK, [("displacements", "[18.32, 6.14]", "correct"), ("displacements", "[14.48, 3.99]", "rejected")]
    )


@pytest.mark.parametrize(
    "text",
    [
        "e^(-0.0707t)(0.5 cos 1.412t + 0.025 sin 1.412t) + e^(-0.2t)(0.5cos1.99t + 0.0503sin1.99t)",
        "e^-0.0707t(0.5 cos 1.412t + 0.025 sin 1.412t) + e^-.2*t*(0.5cos1.99t + 0.0503sin1.99t)",
        "0.501e^-0.0707tsin(1.412t+1.52)+0.503e^-t/5 sin(1.99t+1.47)",
        "0,501e^-0,0707t sin(1,412t+1,52)+0,503e^-0,2t sin(1,99t+1,47)",
        "501 e^-0.0707 t sin(1.412 t+87.1°)+503 E^(-0.2 t) sin(1.99 t+84.3°) mm",
        "x1(t) = 0.501cos(1.412t-0.05)/exp(0.0707t)+0.503cos(1.99t-0.1)e⁻⁰·²ᵗ",
    ],
)
def test_a_decay_is_read_as_it_is_typed(text):
    assert INMAN.verdict("x1", text) == "correct"


def test_a_whole_rate_of_decay_is_no_power_of_ten():
    problem = Problem("chain/free-response", {"masses": [1], "springs": [[0, 1, 400]], "zeta": [0.1], "v0": [1]})
    rows = [("x1", text, "correct") for text in ("0.0503e^-2tsin(19.9t)", "0.0503 e^-2 t sin 19.9t")]
    assert not misses(problem, rows)


def test_a_rounded_decay_or_phase_is_honest_and_a_missing_one_is_not():
    second = "0.5025 exp(-0.2t) sin(1.99t + 1.471)"
    rows = [
        ("x1", f"0.5 exp(-0.07t) sin(1.41t + 1.52) + {second}", "correct"),
        ("x1", f"0.5006 exp(-0.0707t) sin(1.412t + 1.5) + {second}", "rounded"),
        ("x1", f"0.5006 exp(-0.0707t) sin(1.412t + 1.497) + {second}", "rejected"),
        ("x1", f"0.5006 exp(-0.076t) sin(1.412t + 1.521) + {second}", "rejected"),
        ("x1", f"0.5006 sin(1.412t + 1.521) + {second}", "rejected"),
        ("x1", f"0.5006 exp(-0.0707t) sin(1.412t + 1.521) + {second} + 0.1 exp(-t)", "rejected"),
        ("x1", f"0.5006 exp(-0.0707t) sin(1.412t + 1.521) + {second} + 0.1t^2", "rejected"),
    ]
    assert not misses(INMAN._replace(settings=FOUR), rows)


def test_steps_shifts_and_rigid_bodies():
    step = "0.2(1 - cos 10t) + 0.025(1 - cos 20t)"
    assert not misses(forced(), [("x2", step, "correct"), ("x2", f"{step} + 0.02", "rejected")])
    assert forced().verdict("x2", "0.2(1 - exp(-0.05t) cos 10t) + 0.025(1 - cos 20t)") == "wrong"
    shifted = "0.2(cos(10(t - 0.15)) - cos 10t) + 0.025(cos 20(t - 0.15) - cos 20t)"
    assert forced(duration=0.15).verdict("x2", shifted) == "correct"
    assert forced(duration=0.3).verdict("x2", step) == "correct"
    free = forced(springs=[[1, 2, 600]])  # modes (1, 1) at 0 and (1, -2) at 30
    rows = [
        ("x1", "5t^2 - (1 - cos 30t)/90", "correct"),
        ("x1", "5.5t^2 - (1 - cos 30t)/90", "rejected"),
        ("x1", "-(1 - cos 30t)/90", "rejected"),
        ("x1", "50t^2 - (1 - cos 30t)/9", "mistake:power-of-ten"),
    ]
    assert not misses(free, rows)


def test_at_resonance_the_transient_is_told_from_the_steady_motion():
    problem = forced(masses=[1], springs=[[0, 1, 100]], force=[10], omega=10, zeta=[0.05])
    rows = [
        ("x1", "-cos 10t + exp(-0.5t)(cos 9.987t + 0.05006 sin 9.987t)", "correct"),
        ("x1", "-cos 10t + exp(-0.5t)(cos 10t + 0.05 sin 10t)", "correct"),
        ("x1", "-cos 10t", "mistake:transient-left-out"),
    ]
    assert not misses(problem, rows)


def released(
    decay=lambda z, w: z * w, slope=lambda z, w: z * w, frequency=lambda z, w: w * sqrt(1 - z**2), zetas=ZETAS
):
    """x1 from x0 = (0.03, 0)."""
    terms = []
    for a, z, w in zip((0.01, 0.02), zetas, OMEGAS, strict=True):
        wd = frequency(z, w)
        terms.append(f"exp({-decay(z, w):.5g}t)({a} cos({wd:.5g}t) + ({a * slope(z, w) / wd:.5g}) sin({wd:.5g}t))")
    return " + ".join(terms)


DECAYING = {
    "": released(),
    "damping-ignored": released(decay=lambda z, w: 0),
    "decay-term-left-out": released(slope=lambda z, w: 0),
    "decay-term-sign": released(slope=lambda z, w: -z * w),
    "undamped-in-cosine": released(frequency=lambda z, w: w),
    "damped-in-decay": released(*[lambda z, w: z * w * sqrt(1 - z**2)] * 2),
    "decay-without-omega": released(decay=lambda z, w: z),
    "decay-doubled": released(decay=lambda z, w: 2 * z * w),
    "decay-sign": released(decay=lambda z, w: -z * w),
    "one-ratio-in-motion": released(zetas=(0.3, 0.3)),
}


@pytest.mark.parametrize("mistake", DECAYING)
def test_mistakes_in_the_decay(mistake):
    problem = Problem("chain/free-response", CHAIN | {"x0": [0.03, 0], "zeta": ZETAS}, settings=FOUR)
    assert problem.verdict("x1", DECAYING[mistake]) == (f"mistake:{mistake}" if mistake else "correct")


def displacements(motion, forces=(60, -30), masses=MODAL_MASSES, entries=SECOND_ENTRIES):
    """`motion(w, t)` is that of a mode under a unit load."""
    q = [force / mass * motion(w, 0.23) for force, mass, w in zip(forces, masses, OMEGAS, strict=True)]
    return [sum(q), sum(entry * each for entry, each in zip(entries, q, strict=True))]


def step(w, t):
    return (1 - cos(w * t)) / w**2


def free_from_the_end(w, t, moving=True):
    return step(w, 0.15) * cos(w * t) + moving * sin(w * 0.15) / w**2 * sin(w * t)


PULSE = forced(duration=0.15)
FORCED = [
    ("", PULSE, displacements(lambda w, t: free_from_the_end(w, t - 0.15))),
    ("pulse-as-impulse", PULSE, displacements(lambda w, t: 0.15 * sin(w * t) / w)),
    ("pulse-not-ended", PULSE, displacements(step)),
    ("time-not-shifted", PULSE, displacements(free_from_the_end)),
    ("end-velocity-left-out", PULSE, displacements(lambda w, t: free_from_the_end(w, t - 0.15, moving=False))),
    ("transient-left-out", forced(omega=14), displacements(lambda w, t: sin(14 * t) / (w**2 - 196))),
    ("steady-part-left-out", forced(), displacements(lambda w, t: -cos(w * t) / w**2)),
    ("static-deflection", forced(), displacements(lambda w, t: w * step(w, t))),
    ("impulse-not-divided", forced('load = "impulse"'), displacements(lambda w, t: sin(w * t))),
    ("modal-mass-left-out", forced(), displacements(step, masses=(1, 1))),
    ("modal-mass-unweighted", forced(), displacements(step, masses=(5, 2))),
    ("force-not-projected", forced(force=[12, 30]), displacements(step, forces=(12, 30))),
    ("calculator-in-degrees", forced(), displacements(lambda w, t: (1 - cos(radians(w * t))) / w**2)),
    ("damping-ignored", forced(zeta=ZETAS), displacements(step)),
]
"""Those that are tested here, each row with its id first."""


@pytest.mark.parametrize(("mistake", "problem", "answer"), FORCED, ids=[row[0] for row in FORCED])
def test_mistakes_under_a_load(mistake, problem, answer):
    assert problem.verdict("displacements", answer) == (f"mistake:{mistake}" if mistake else "correct")


def test_the_modes_added_without_their_ratios():
    assert forced().verdict("x2", "0.1(1 - cos 10t) - 0.025(1 - cos 20t)") == "mistake:mode-ratios-left-out"


def test_the_generalised_force_is_at_the_scale_that_is_set():
    assert not misses(forced(), [("modal_force1", 60, "correct"), ("modal_force1", 10, "mistake:force-per-modal-mass")])
    assert forced('normalise = "mass"').verdict("modal_force1", 60 / sqrt(6)) == "correct"
    assert forced('load = "impulse"').verdict("modal_force2", "-0.03 kN*s") == "correct"


def test_each_part_follows_from_those_before_it():
    own = forced().verdicts(modal_force1=69, x1="0.115(1 - cos 10t) - 0.025(1 - cos 20t)")
    assert own["x1"] == "follow_through"
    motions = {"x1": "0.1(1 - cos 11t) - 0.025(1 - cos 20t)", "x2": "0.2(1 - cos 10t) + 0.025(1 - cos 20t)"}
    at_time = [0.1 * (1 - cos(2.53)) - 0.025 * (1 - cos(4.6)), displacements(step)[1]]
    assert forced().verdicts(**motions, displacements=at_time)["displacements"] == "follow_through"


def test_the_example_decays_if_the_answer_does():
    for problem, decays in ((forced(zeta=ZETAS), True), (forced(), False)):
        variant = problem.script().exercise.variant
        text = example(variant, variant.parts["x1"])
        assert ("exp(" in text) == decays
        assert problem.verdict("x1", text) == "wrong"


def test_a_typed_motion_has_the_fingerprint_of_the_key_that_it_comes_from():
    text = "0.501e^-0.0707t cos(1.412t - 0.05) + 0.503e^-0.2t cos(1.99t - 0.1)"
    owner, copier = INMAN.script(x1=text), INMAN._replace(given=INMAN.given | {"zeta": [0.07, 0.02]}).script(x1=text)
    key, copied = (fingerprint_of(each.exercise, [each.awards["x1"].judgement]) for each in (owner, copier))
    assert copied.wrong["x1"] == pytest.approx(key.keys["x1"], rel=0.005)


def test_a_wrong_motion_of_a_free_system_is_searched_for_a_cause():
    """The search tries a negative frequency, which is then the motion's only one."""
    problem = Problem("chain/free-response", {"masses": [2, 1], "springs": [[1, 2, 600]], "x0": [0.03, 0]})
    assert problem.verdict("x1", "0.0231 + 0.0077 cos 27.1t") == "wrong"
