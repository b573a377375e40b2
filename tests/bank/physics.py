"""Whether a real object could do what a variant says, found by stepping its equations through time."""

import numpy as np
from scipy.linalg import eigh, expm

STEPS = 1500


def _stepped(mass, stiffness, x0, v0, force, omega, end):
    """Displacements, accelerations and loads at each instant, and the last velocities. The load is F cos, or F sin."""
    n, inverse = len(mass), np.linalg.inv(mass)
    rates = np.zeros((2 * n + 2, 2 * n + 2))
    rates[:n, n:-2], rates[n:-2, :n], rates[n:-2, -2] = np.eye(n), -inverse @ stiffness, inverse @ force
    rates[-2, -1], rates[-1, -2] = omega, -omega
    states, step = np.array([[*x0, *v0, *((0, 1) if omega else (1, 0))]], dtype=float), expm(rates * end / STEPS)
    while len(states) <= STEPS:
        states, step = np.vstack([states, states @ step.T]), step @ step
    states = states[: STEPS + 1]
    return states[:, :n], (states @ rates.T)[:, n:-2], np.outer(states[:, -2], force), states[-1, n:-2]


def histories(variant):
    """For each task that moves the system: its displacements, accelerations and loads, with a row for each instant."""
    model, given, tasks = variant.key.model, variant.givens, variant.family.task.name.split("+")
    mass, damping, stiffness = (np.array(each, dtype=float) for each in (model.mass, model.damping, model.stiffness))
    roots, modes = eigh(stiffness, mass)
    rest, force = np.zeros(len(mass)), np.array(given.get("force", ()), dtype=float)
    end = 8 * 2 * np.pi / np.sqrt(roots[roots > 1e-9 * roots[-1]][0])
    if "free-response" in tasks:
        yield _stepped(mass, stiffness, given["x0"], given["v0"], rest, 0, end)[:3]
    if "forced-response" in tasks and given["load"] == "impulse":
        yield _stepped(mass, stiffness, rest, np.linalg.solve(mass, force), rest, 0, end)[:3]
    elif "forced-response" in tasks:
        omega = given["omega"] if given["load"] == "sine" else 0
        x, a, f, v = _stepped(mass, stiffness, rest, rest, force, omega, given.get("duration", end))
        yield x, a, f
        if given["load"] == "pulse":
            yield _stepped(mass, stiffness, x[-1], v, rest, 0, end)[:3]
    if "impedance" in tasks:
        w, turns = given["omega"], np.exp(1j * np.linspace(0, 2 * np.pi, 721))
        x = np.outer(turns, np.linalg.solve(stiffness + 1j * w * damping - w**2 * mass, force)).real
        yield x, -(w**2) * x, np.outer(turns.real, force)
    if "reciprocity" in tasks:
        loads = np.zeros((3, len(mass)))
        loads[:, :2] = np.array([[1, 0], [0, 1], [1, 1]]) * given["loads"]
        yield np.linalg.solve(stiffness, loads.T).T, 0 * loads, loads
    if "absorber" in tasks:
        x = np.array([[1], [-1]]) * force / stiffness[0] * np.sqrt(1 + 2 / given["mass_ratio"])
        yield x, 0 * x, 0 * x
    if "response-spectrum" in tasks:
        sa = given.get("Sa") or np.interp(2 * np.pi / np.sqrt(roots), *np.transpose(given["spectrum"]))
        peaks = modes * (modes.T @ mass @ (rest + 1)) * sa / roots
        x = np.array([peaks @ (2 * np.array(signs) - 1) for signs in np.ndindex(*[2] * len(mass))])
        yield x, 0 * x, 0 * x


def _grounded(x):
    return np.hstack([np.zeros((len(x), 1)), x])


def _stretches(x, links):
    return np.array([_grounded(x)[:, link[1]] - _grounded(x)[:, link[0]] for link in links]).T


def _hangs(variant):
    return variant.system.name == "branched" or variant.givens.get("orientation") == "hanging"


def _sags(variant, g):
    model = variant.key.model
    return np.linalg.solve(model.stiffness, g * np.diag(model.mass))


def _geared_twists(given, x):
    """The true twist of each shaft, for a drive with light gears and given stiffnesses."""
    n, on_a = given["ratio"], given["gears_after"]
    near, far = ([np.zeros(len(x))] * (end == "fixed") for end in given["ends"].split("-"))
    a, b = [*near, *x.T[:on_a]], [*(n * x.T[on_a:]), *far]
    ka, kb = given["stiffnesses"][len(a) - 1 : len(a) + 1]
    gear = (ka * a[-1] + n * kb * b[0]) / (ka + n**2 * kb)
    return np.vstack([np.diff([*a, gear], axis=0), np.diff([n * gear, *b], axis=0)])


def _in_motion(variant, x, a, force, g, metre):
    """Each thing that must hold throughout, by name."""
    name, given = variant.system.name, variant.givens
    if name == "pulley":
        weight, rim = given["m"] * g, given["r"] * x[:, 0]
        yield "taut cords", (weight + given["k1"] * rim >= 0) & (weight + given["k2"] * (x[:, 1] - rim) >= 0)
    if name == "cylinder":
        masses = np.array(given["masses"])
        yield "taut cords", masses[1:] * (g - a[:, 1:]) + force[:, 1:] >= 0
        yield "springs in tension", masses.sum() * g + given["springs"][0] * x[:, 0] >= 0
    if name == "pendulum":
        yield "small angles", abs(np.diff(_grounded(x))) / given["lengths"] <= np.radians(10)
    if name == "levers":
        yield "small angles", abs(x) <= np.radians(10)
    if name == "string":
        yield "small slopes", abs(np.diff(_grounded(x), append=0)) / given["spans"] <= 0.05
    if name == "beam":
        yield "small deflections", abs(x) <= sum(given["spans"]) / 50
    if name == "building":
        yield "storey drift", abs(np.diff(_grounded(x))) <= 0.02 * 3.05 * metre
    if name == "shaft":
        lengths, diameters = np.transpose(given["segments"])[2:]
        yield "elastic shafts", abs(_stretches(x, given["segments"])) * diameters / 2 / lengths <= 0.002
    if name == "torsion-bar":
        twists = np.diff(_grounded(x), append=0)[:, : given["elements"]]
        yield "elastic shafts", abs(twists) * (2 * given["J"] / np.pi) ** 0.25 / given["L"] <= 0.002
    if name == "geared":
        yield "elastic shafts", abs(_geared_twists(given, x)) <= 0.1
    if name in ("chain", "branched", "network"):
        yield "spring travel", abs(_stretches(x, given["springs"])) <= 0.305 * metre
        if _hangs(variant) and len(given["springs"]) == x.shape[1]:
            yield "springs in tension", _stretches(x + _sags(variant, g), given["springs"]) >= 0


def _at_rest(variant, g, metre):
    name, given = variant.system.name, variant.givens
    if name == "cylinder":
        (_, m2, m3), (rim, hub) = given["masses"], given["radii"]
        yield "equilibrium", np.isclose(m2 * hub, m3 * rim, rtol=0.005)
    if name == "building":
        masses = np.array(given["masses"])
        yield "no stiffer upwards", np.diff([k for *_, k in given["springs"]]) <= 0
        yield "floors of like mass", masses.max() <= 2 * masses.min()
    if variant.style != "numbers":
        return
    if name == "cylinder":
        yield "sag", g * np.array([sum(given["masses"]), m3]) / given["springs"] <= 0.204 * metre
    if name == "pulley":
        yield "sag", g * given["m"] / min(given["k1"], given["k2"]) <= 0.204 * metre
    if name == "beam":
        yield "sag", _sags(variant, g) <= sum(given["spans"]) / 100
    if _hangs(variant):
        yield "sag", abs(_stretches(_sags(variant, g)[None], given["springs"])) <= 0.204 * metre


def broken(variant):
    """The names of the conditions that it does not meet."""
    g, metre = (9.81, 1) if variant.units == "SI" else (386, 1 / 0.0254)
    conditions = list(_at_rest(variant, g, metre))
    for history in histories(variant) if variant.style == "numbers" else ():
        conditions += _in_motion(variant, *history, g, metre)
    return {name for name, holds in conditions if not np.all(holds)}
