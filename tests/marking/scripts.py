"""Whole scripts on a fixed-free chain, worked with numpy and scipy alone."""

import numpy as np

from tests.marking.by_hand import chain, exact, figures, matrices, spectrum, sweep
from tests.marking.claims import Problem

METHOD = 'scheme = "method"\ndigits = 4\n'
MASSES, SPRINGS, TRIAL = (2.3, 3.7, 1.6), (4900, 3100, 2200), 31
TABLE_TASKS = ("holzer", "stodola", "iteration", "inverse-iteration")


def problem(task, settings="", masses=MASSES, springs=SPRINGS, values="numbers", head=METHOD, trial=TRIAL):
    n = len(masses)
    more = {
        "holzer": {"trial": trial},
        "impedance": {"force": [0] * (n - 1) + [12], "omega": trial, "dampers": [[0, 1, 14], [1, 2, 23]]},
        "free-response": {"x0": [0.012] + [0] * (n - 1), "v0": [0] * n},
        "estimates": {"start": list(range(1, n + 1))},
    }
    return Problem(f"chain/{task}", chain(masses, springs, **more.get(task, {})), values, head + settings)


def model(masses=MASSES, springs=SPRINGS):
    return matrices(chain(masses, springs))


def changed(values, place, value):
    values = np.array(values, dtype=float)
    values[place] = value
    return values


def written(answers, digits=4):
    return {part: figures(digits)(value) for part, value in answers.items()}


def modes(mass, stiffness):
    omegas, shapes = spectrum(mass, stiffness)
    return written({f"{stem}{i}": x for stem, xs in (("omega", omegas), ("mode", shapes)) for i, x in enumerate(xs, 1)})


def only(answers, *parts):
    return {part: answers[part] for part in parts}


def _cell(r, slips):
    """Rounds a cell, and multiplies it by any factor that `slips` has for its place."""
    return lambda place, value: float(r(value * dict(slips).get(place, 1)))


def holzer_table(masses, springs, trial=TRIAL, r=exact, slips=()):
    """`masses` and the `springs` after them are in the order of the rows."""
    cell, rows, x, total = _cell(r, slips), [], 1.0, 0.0
    for i, mass in enumerate(masses):
        inertia, x = cell((i, 0), mass * r(trial**2)), cell((i, 1), x)
        force = cell((i, 2), inertia * x)
        total = cell((i, 3), total + force)
        stretch = cell((i, 4), total / springs[i]) if i < len(springs) else 0
        rows.append([inertia, x, force, total, stretch])
        x -= stretch
    return np.array(rows)


def _row(cell, i, values):
    return np.array([cell((i, j), value) for j, value in enumerate(values)])


def stodola_table(masses, springs, r=exact, slips=(), on=0):
    cell = _cell(r, slips)
    inertia = _row(cell, 0, masses)
    forces, moved = [0.0], [0.0]
    for j in reversed(range(len(masses))):
        forces.insert(0, cell((1, j), forces[0] + inertia[j]))
    stretches = _row(cell, 2, np.divide(forces[:-1], springs))
    for j, stretch in enumerate(stretches):
        moved.append(cell((3, j), moved[-1] + stretch))
    return np.array([inertia, forces[:-1], stretches, moved[1:], _row(cell, 4, np.divide(moved[1:], moved[1:][on]))])


def iteration_table(matrix, start, r=exact, slips=(), on=(0, 0)):
    cell, rows = _cell(r, slips), [np.array(start)]
    for cycle, pivot in enumerate(on):
        product = _row(cell, 2 * cycle, r(r(matrix) * rows[-1]).sum(axis=1))
        rows += [product, _row(cell, 2 * cycle + 1, product / product[pivot])]
    return np.array(rows[1:])


def table(task, masses=MASSES, springs=SPRINGS, r=exact, slips=(), on=(0, 0), trial=TRIAL):
    (mass, stiffness), n = model(masses, springs), len(masses)
    if task == "holzer":
        return holzer_table(masses[::-1], springs[::-1], trial, r, slips)
    if task == "stodola":
        return stodola_table(masses, springs, r, slips, on[0])
    if task == "iteration":
        return iteration_table(np.linalg.solve(stiffness, mass), [1] * n, r, slips, on)
    return iteration_table(np.linalg.solve(mass, stiffness), (-1) ** np.arange(n), r, slips, on)


def worked(task, masses=MASSES, springs=SPRINGS, on=(0, 0), trial=TRIAL):
    """A faultless script for these givens, to four figures, with M and K."""
    (mass, stiffness), n = model(masses, springs), len(masses)
    found, flexibility = modes(mass, stiffness), np.linalg.inv(stiffness)
    answers = {"M": mass, "K": stiffness}
    if task in TABLE_TASKS:
        answers["table"] = cells = table(task, masses, springs, on=on, trial=trial)
    match task:
        case "modes":
            answers |= found
        case "holzer":
            answers |= {"residual": cells[-1, 1] - cells[-1, 4]} | only(found, "omega1", "omega2", "mode1")
        case "stodola":
            answers |= only(found, "omega1", "mode1")
        case "iteration":
            answers |= {"D": flexibility @ mass, "S1": sweep(mass, flexibility)["S1"]}
            answers |= only(found, "omega1", "mode1", "omega2", "mode2")
        case "inverse-iteration":
            answers |= {"Dinv": np.linalg.solve(mass, stiffness)} | only(found, f"omega{n}", f"mode{n}")
        case "orthogonality":
            for i in (1, 2):
                mode = answers[f"mode{i}"] = found[f"mode{i}"]
                answers |= {f"modal_mass{i}": mode @ mass @ mode, f"modal_stiffness{i}": mode @ stiffness @ mode}
        case "flexibility":
            answers |= {"A": flexibility, "AM": flexibility @ mass}
    return written(answers)
