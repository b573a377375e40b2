"""Stepped shafts and geared drives, against models that keep a station at every step and every gear."""

from itertools import product
from xml.etree import ElementTree

import numpy as np
import opentorsion
import pytest
from numpy import array, diag, pi
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from problem_bank.errors import ProblemError
from problem_bank.figures.canvas import MOTION
from tests.bank.scripts import modes_of, named, springs
from tests.bank.test_figures import SVG, assert_sound, outlines, placed, variant
from tests.bank.variants import drawn, pinned
from tests.marking.claims import Problem

G = 8e10
STEPPED = {"inertias": [100, 200], "segments": [[1, 2, 1.5, 0.1], [1, 2, 1.5, 0.2]], "shear_modulus": G}
ROW = [(0, 1), (1, 2), (2, 3)]


def rate(length, diameter):
    return G * pi * diameter**4 / 32 / length


def series(*rates):
    return 1 / sum(1 / k for k in rates)


def answer(variant, name):
    return variant.key.answer(variant.parts[name])


def test_the_segments_of_a_stepped_shaft_are_in_series():
    problem = Problem("shaft/modes", STEPPED)
    assert problem.verdict("omega2", "85.98") == "correct"
    mark = problem.marks(omega2="365.4")["omega2"]
    assert mark.mistake == "series-as-parallel"
    assert "segments of the stepped shaft" in mark.message and "flexibility matrix" not in mark.message


@pytest.mark.parametrize("seed", range(6))
def test_a_drawn_stepped_shaft_has_the_stiffness_that_condensing_its_step_gives(seed):
    shaft = drawn("shaft/equations", seed=seed, size=3, ends="fixed-fixed", stiffness="stepped")
    segments = shaft.givens["segments"]
    assert len(segments) == 5
    rates = [shaft.givens["shear_modulus"] * pi * d**4 / 32 / length for *_, length, d in segments]
    full = springs([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)], rates)
    discs = [n for n in range(4) if segments[n][:2] != segments[n + 1][:2]]
    assert_allclose(answer(shaft, "K"), np.linalg.inv(np.linalg.inv(full)[np.ix_(discs, discs)]), atol=1e-6)


SIZES = [(0.5, 0.09), (0.8, 0.11), (0.4, 0.08)]


@pytest.mark.parametrize("inertia", [20, 150, 900])
@pytest.mark.parametrize("backwards", [False, True])
def test_the_node_is_where_the_twist_along_the_segments_is_zero(inertia, backwards):
    segments = [[2, 1, *size] for size in SIZES[::-1]] if backwards else [[1, 2, *size] for size in SIZES]
    shaft = pinned("shaft/modes", inertias=[100, inertia], segments=segments, shear_modulus=G)
    torque = 100 * series(*(rate(*size) for size in SIZES)) * (1 / 100 + 1 / inertia)
    places = np.cumsum([0, *(length for length, _ in SIZES)])
    twists = 1 - np.cumsum([0, *(torque / rate(*size) for size in SIZES)])
    assert answer(shaft, "node") == pytest.approx(brentq(np.interp, 0, places[-1], (places, twists)))


def test_a_node_found_as_on_a_uniform_shaft_is_named():
    assert Problem("shaft/modes", STEPPED).verdict("node", "2.0") == "mistake:node-linear-across-step"


def test_no_formula_is_asked_for_a_node_beside_a_step():
    assert "node" not in drawn("shaft/modes", "symbols", given={"segments": STEPPED["segments"]}).parts


@pytest.mark.parametrize(
    ("mistake", "stepped"),
    [
        ("step-ignored", rate(1.3, 0.09)),
        ("step-ignored", rate(1.3, 0.11)),
        ("series-as-parallel", rate(0.5, 0.09) + rate(0.8, 0.11)),
    ],
)
def test_a_wrong_stiffness_for_a_step_is_named(mistake, stepped):
    segments = [[0, 1, *SIZES[0]], [0, 1, *SIZES[1]], [1, 2, *SIZES[2]]]
    shaft = pinned("shaft/equations", inertias=[7, 3], segments=segments, shear_modulus=G)
    assert named(shaft, K=springs(ROW[:2], [stepped, rate(*SIZES[2])])) == {mistake}


def test_a_wrong_formula_is_applied_to_each_segment():
    wrong = series(rate(1, 0.09), rate(1, 0.11))
    shaft = pinned("shaft/equations", **STEPPED | {"segments": [[1, 2, *size] for size in SIZES[:2]]})
    assert named(shaft, K=springs([(1, 2)], [wrong])) == {"length-left-out"}


def test_a_stepped_shaft_is_drawn_cleanly_with_its_segments_in_order():
    for size, seed in product((2, 4, 6), range(3)):
        assert_sound(variant("shaft", seed=seed, pinned={"force": [1] * size}, stiffness="stepped"))
    at = placed(variant("shaft", "modes", pinned={"segments": [[2, 1, *size] for size in SIZES]}))
    assert at["I1"].real < at["d3"].real < at["d2"].real < at["d1"].real < at["I2"].real


N = 0.4
LIGHT = {"inertias": [3.1, 5.2, 27], "gears_after": 2, "ratio": N, "stiffnesses": [61e3, 43e3, 77e3, 350e3]}
HEAVY = {"inertias": [3.1, 27], "gears": [0.6, 4.4], "ratio": N, "stiffnesses": [61e3, 43e3, 350e3]}


def light(of_inertia=N**2, of_stiffness=N**2, joined=series):
    return diag([3.1, 5.2, 27 * of_inertia]), springs(ROW, [61e3, 43e3, joined(77e3, 350e3 * of_stiffness)])


def heavy(gears):
    return diag([3.1, gears, 27 * N**2]), springs(ROW, [61e3, 43e3, 350e3 * N**2])


def test_a_geared_drive_agrees_with_opentorsion():
    drive = pinned("geared/modes", **HEAVY | {"stiffnesses": [43e3, 350e3]})
    driving = opentorsion.Gear(1, 0.6, N)
    assembly = opentorsion.Assembly(
        [opentorsion.Shaft(0, 1, None, None, k=43e3, I=0), opentorsion.Shaft(2, 3, None, None, k=350e3, I=0)],
        disk_elements=[opentorsion.Disk(0, 3.1), opentorsion.Disk(3, 27)],
        gear_elements=[driving, opentorsion.Gear(2, 4.4, 1, parent=driving)],
    )
    roots = np.sort(assembly.undamped_modal_analysis()[0].real)
    assert_allclose([answer(drive, f"lambda{i}") for i in (1, 2, 3)], roots, atol=1e-6)


@pytest.mark.parametrize(
    ("mistake", "given", "matrices"),
    [
        ("gear-ratio-not-squared", LIGHT, light(N, N)),
        ("gear-ratio-inverted", LIGHT, light(N**-2, N**-2)),
        ("stiffness-not-referred", LIGHT, light(of_stiffness=1)),
        ("inertia-not-referred", LIGHT, light(of_inertia=1)),
        ("gear-ratio-left-out", LIGHT, light(1, 1)),
        ("series-as-parallel", LIGHT, light(joined=np.add)),
        ("gear-inertia-left-out", HEAVY, heavy(0.6)),
    ],
)
def test_a_drive_that_is_wrongly_referred_is_named(mistake, given, matrices):
    assert named(pinned("geared/equations", **given), M=matrices[0], K=matrices[1]) == {mistake}
    assert named(pinned("geared/holzer", **given), **modes_of(*matrices)) == {mistake}


def test_stodola_works_from_the_flexibility_of_a_drive_that_is_held_at_both_ends():
    drive = pinned("geared/stodola", **LIGHT | {"stiffnesses": [*LIGHT["stiffnesses"], 200e3]})
    mass, stiffness = light()
    lowest = modes_of(mass, stiffness + diag([0, 0, 200e3 * N**2]))["omega1"]
    assert answer(drive, "omega1") == pytest.approx(lowest, rel=1e-4)


def test_a_ratio_not_squared_is_not_taken_for_a_factor_on_an_equation():
    mass, stiffness = diag([3.1, 5.2 * N, 27 * N]), springs(ROW, [61e3, series(43e3, 77e3 * N), 350e3 * N])
    verdicts = Problem("geared/equations", LIGHT | {"gears_after": 1}).verdicts(M=mass, K=stiffness)
    assert set(verdicts.values()) == {"mistake:gear-ratio-not-squared"}


def test_leaving_out_both_gears_is_named_from_the_lower_frequencies():
    lower = modes_of(diag([3.1, 27 * N**2]), springs(ROW[:2], [61e3, series(43e3, 350e3 * N**2)]))
    found = named(pinned("geared/modes", **HEAVY), omega1=lower["omega1"], omega2=lower["omega2"])
    assert found == {"gear-inertia-left-out"}


def test_other_angles_than_those_referred_to_shaft_a_are_named():
    _, stiffness = light()
    assert named(pinned("geared/flexibility", **LIGHT), A=np.linalg.inv(stiffness / N**2)) == {
        "referred-to-other-shaft"
    }
    shapes = {name: value * array([1, 1, -N]) for name, value in modes_of(*light()).items() if "mode" in name}
    assert named(pinned("geared/modes", **LIGHT), **shapes) == {"true-angles"}


@pytest.mark.parametrize("ends", ["free-free", "fixed-free", "free-fixed", "fixed-fixed"])
def test_a_geared_drive_is_drawn_cleanly(ends):
    for size, gears, ratio in product((3, 6), (False, True), (0.1, 1, 8)):
        settings = {"ends": ends, "gear_inertia": gears, "stiffness": "segments" if ratio == 1 else "given"}
        assert_sound(variant("geared", pinned={"force": [1] * size, "ratio": ratio}, **settings))


def test_the_arrows_of_the_two_shafts_turn_opposite_ways():
    root = ElementTree.fromstring(variant("geared", "modes", pinned=LIGHT).figure().svg)
    heads = [outlines(path)[0] for path in root.iter(f"{SVG}path") if path.get("fill") == MOTION.colour]
    assert [tip.imag > (one.imag + other.imag) / 2 for tip, one, other, _ in heads] == [True, True, False]


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("shaft/modes", {"segments": [[1, 2, 1, 0.1], [2, 1, 1, 0.2]]}, "order is not clear"),
        ("shaft/modes", {"springs": [[1, 2, 5], [1, 2, 7]]}, "joined twice"),
        ("shaft/modes", {"inertias": [1, 1, 1], "segments": [[1, 2, 1, 0.1], [1, 2, 1, 0.2]]}, "nothing joins 3"),
        ("geared/modes", LIGHT | {"stiffnesses": [1, 1]}, "have 3 lengths of shaft"),
        ("geared/modes", LIGHT | {"gears_after": 3}, "Leave each shaft a disc"),
        ("geared/modes", LIGHT | {"gears": [1]}, "Give 2"),
        ("geared/modes", LIGHT | {"shear_modulus": G}, "given twice"),
    ],
)
def test_a_drive_that_cannot_be_built_is_refused(name, given, words):
    with pytest.raises(ProblemError, match=words):
        pinned(name, **given)
