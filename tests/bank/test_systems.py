"""Each system's matrices against the second derivatives of its energies, written from the givens alone."""

from itertools import pairwise

import numpy as np
import opentorsion
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

from problem_bank.registry import family, systems
from tests.bank.variants import drawn, pinned


def hessian(energy, size, step=1e-4):
    moves = step * np.eye(size)
    differences = [[energy(a + b) - energy(a - b) - energy(b - a) + energy(-a - b) for b in moves] for a in moves]
    return np.array(differences) / (4 * step**2)


def of_points(masses):
    return lambda v: np.dot(masses, v**2) / 2


def of_links(links):
    """The strain energy of springs, or the dissipation function of dampers."""
    return lambda x: sum(value * ([0, *x][i] - [0, *x][j]) ** 2 / 2 for i, j, value in links)


def lumped(g):
    return of_points(g["masses"]), of_links(g["springs"])


def shaft(g):
    twisted = [(i, j, g["shear_modulus"] * np.pi * (d / 2) ** 4 / 2 / span) for i, j, span, d in g.get("segments", ())]
    return of_points(g["inertias"]), of_links(twisted or g["springs"])


def geared(g):
    """In the true angles. Gears without inertia settle where the strain energy is least."""
    n, on_a, gears = g["ratio"], g["gears_after"], g.get("gears", ())
    rates = g.get("stiffnesses") or g["shear_modulus"] * np.pi * np.array(g["diameters"]) ** 4 / 32 / g["lengths"]
    near, far = ([0] * (end == "fixed") for end in g["ends"].split("-"))

    def true_angles(x, gear):
        return [*x[:on_a], gear], [-n * gear, *(-n * x[on_a + bool(gears) :])]

    def kinetic(v):
        a, b = true_angles(v, v[on_a] if gears else 0)
        inertias = [*g["inertias"][:on_a], *(gears or (0, 0)), *g["inertias"][on_a:]]
        return of_points(inertias)(np.array(a + b))

    def strain(x, gear):
        a, b = true_angles(x, gear)
        return np.dot(rates, np.array([*np.diff(near + a), *np.diff(b + far)]) ** 2) / 2

    def least(x):
        step = np.abs(x).max() or 1
        below, at, above = (strain(x, gear) for gear in (-step, 0, step))
        return strain(x, step * (below - above) / (2 * (below - 2 * at + above)))

    return kinetic, (lambda x: strain(x, x[on_a])) if gears else least


def pendulum(g):
    def potential(x):
        lengths = np.array(g["lengths"])
        rises = lengths - np.sqrt(lengths**2 - np.diff([0, *x]) ** 2)
        return g["g"] * np.dot(g["masses"], np.cumsum(rises))

    return of_points(g["masses"]), potential


def string(g):
    return of_points(g["masses"]), lambda x: g["tension"] * sum(np.hypot(g["spans"], np.diff([0, *x, 0])) - g["spans"])


def beam(g):
    """Castigliano: a_ij is the integral of the product of the two unit loads' bending moments, over EI."""
    joints = np.cumsum([0, *g["spans"]])
    places, length = joints[1 : len(g["masses"]) + 1], joints[-1]

    def moment(s, load):
        reaction = load / length if len(g["spans"]) > len(places) else 0
        return reaction * (length - s) - max(load - s, 0)

    def coefficient(a, b):
        return sum(quad(lambda s: moment(s, a) * moment(s, b), *span)[0] for span in pairwise(joints)) / g["rigidity"]

    flexibility = [[coefficient(a, b) for b in places] for a in places]
    return of_points(g["masses"]), lambda x: x @ np.linalg.solve(flexibility, x) / 2


def torsion_bar(g):
    """The twist is linear along each element, so Simpson's rule integrates its square exactly."""

    def elements(x):
        return pairwise([0, *x, 0][: g["elements"] + 1])

    def kinetic(v):
        mean_squares = sum((a**2 + 4 * ((a + b) / 2) ** 2 + b**2) / 6 for a, b in elements(v))
        return (g["rho"] * g["J"] * g["L"] * mean_squares + g.get("disc", 0) * v[-1] ** 2) / 2

    return kinetic, lambda x: sum(g["G"] * g["J"] * g["L"] * ((b - a) / g["L"]) ** 2 / 2 for a, b in elements(x))


def pulley(g):
    r = g["r"]
    return of_points([g["I"], g["m"]]), lambda x: (g["k1"] * (r * x[0]) ** 2 + g["k2"] * (x[1] - r * x[0]) ** 2) / 2


def levers(g):
    tips, springs = lumped(g)
    return lambda v: tips(g["mass_arm"] * v), lambda x: springs(g["spring_arm"] * np.sin(x))


def cylinder(g):
    (radius, hub), (k1, k2) = g["radii"], g["springs"]

    def turn(x):
        return (x[1] - x[0]) / hub

    def kinetic(v):
        return of_points(g["masses"])(v) + g["masses"][0] * radius**2 / 2 * turn(v) ** 2 / 2

    return kinetic, lambda x: (k1 * x[0] ** 2 + k2 * (x[2] - (x[0] - radius * turn(x))) ** 2) / 2


def matrices(g):
    return lambda v: v @ g["M"] @ v / 2, lambda x: x @ g["K"] @ x / 2


ENERGIES = dict.fromkeys(("chain", "building", "branched", "network"), lumped) | {
    derive.__name__.replace("_", "-"): derive
    for derive in (shaft, geared, pendulum, string, beam, torsion_bar, pulley, levers, cylinder, matrices)
}


def dissipation(g):
    if "C" in g:
        return lambda v: v @ g["C"] @ v / 2
    return of_links([(0, 2, g["c"])] if "c" in g else g.get("dampers", ()))


def assert_follows_from_the_energies(variant):
    model, (kinetic, potential) = variant.key.model, ENERGIES[variant.system.name](variant.givens)
    energies = kinetic, dissipation(variant.givens), potential
    for found, energy in zip((model.mass, model.damping, model.stiffness), energies, strict=True):
        expected = hessian(energy, model.size, 1e-4 if variant.units == "SI" else 1e-3)
        assert_allclose(found, expected, atol=1e-5 * np.abs(expected).max())
    if model.flexibility:
        assert_allclose(np.dot(model.flexibility, model.stiffness), np.eye(model.size), atol=1e-8)


@pytest.mark.parametrize(("style", "units"), [("numbers", "SI"), ("numbers", "US"), ("multiples", "SI")])
@pytest.mark.parametrize("name", systems())
def test_the_matrices_follow_from_the_energies(name, style, units):
    for seed, size in enumerate([*family(name, "equations").sizes(style)] * 3):
        variant = drawn(f"{name}/equations", style, units, seed, size=size)
        assert_follows_from_the_energies(variant)


@pytest.mark.parametrize("ends", ["free-free", "fixed-free", "free-fixed", "fixed-fixed"])
@pytest.mark.parametrize("gear_inertia", [False, True])
def test_a_geared_drive_follows_from_the_energies_in_its_true_angles(ends, gear_inertia):
    for size in range(2 + (gear_inertia and ends == "free-free"), 6):
        settings = {"ends": ends, "gear_inertia": gear_inertia, "stiffness": ("given", "segments")[size % 2]}
        assert_follows_from_the_energies(drawn("geared/equations", size=size, **settings))


@pytest.mark.parametrize(("units", "g"), [("SI", 9.80665), ("US", 9.80665 / 0.0254)])
def test_gravity_is_in_the_problems_units(units, g):
    assert drawn("pendulum/modes", units=units).givens["g"] == pytest.approx(g, rel=5e-4)


@pytest.mark.parametrize("size", range(2, 7))
def test_a_drawn_shaft_agrees_with_opentorsion(size):
    variant = drawn("shaft/modes", size=size, ends="free-free")
    g = variant.givens
    shafts = [
        opentorsion.Shaft(i - 1, j - 1, 1e3 * length, 1e3 * diameter, G=g["shear_modulus"], rho=0)
        for i, j, length, diameter in g["segments"]
    ]
    disks = [opentorsion.Disk(n, inertia) for n, inertia in enumerate(g["inertias"])]
    roots = np.sort(opentorsion.Assembly(shafts, disk_elements=disks).undamped_modal_analysis()[0].real)
    assert_allclose([variant.key.answer(variant.parts[f"lambda{n + 1}"]) for n in range(size)], roots, atol=1e-6)


def test_a_shear_modulus_ten_times_steels_is_remarked_on():
    def remarks(modulus):
        return pinned(
            "shaft/modes", segments=[[0, 1, 0.6, 0.03], [1, 2, 0.6, 0.03]], shear_modulus=modulus
        ).system.remarks()

    assert "800 GPa is implausible" in remarks(800e9)[0]
    assert remarks(80e9) == []
