"""Free and forced motions against scipy's integrator, and what is drawn and refused."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import eigh

from grader.notation.typed import expected_text
from problem_bank.errors import ProblemError
from problem_bank.generation import checked_request, draw_variants
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.solver.motion import Term
from tests.bank.variants import drawn, pinned

LOADS = ("free", "step", "impulse", "pulse", "sine")
TWO = {"masses": [2, 1], "springs": [[0, 1, 400], [1, 2, 200]]}


def integrated(variant, times):
    """M x'' + C x' + K x = F(t) in the system's own coordinates, with the C that has the given ratios."""
    givens, model = variant.givens, variant.system.nominal
    mass, stiffness, n = np.array(model.mass), np.array(model.stiffness), model.size
    roots, modes = eigh(stiffness, mass)
    rates = 2 * np.array(givens.get("zeta", [0] * n)) * np.sqrt(np.where(roots > 1e-9 * roots[-1], roots, 0))
    damping, inverse = mass @ modes @ np.diag(rates) @ modes.T @ mass, np.linalg.inv(mass)
    load, force = givens.get("load"), np.array(givens.get("force", [0] * n), float)
    state = np.array([*givens.get("x0", [0] * n), *givens.get("v0", inverse @ force * (load == "impulse"))], float)

    def slope(t, y, acting):
        applied = force * (np.sin(givens["omega"] * t) if load == "sine" else acting)
        return np.concatenate([y[n:], inverse @ (applied - damping @ y[n:] - stiffness @ y[:n])])

    settings = {"method": "DOP853", "rtol": 1e-10, "atol": 1e-14, "dense_output": True}
    end = givens.get("duration", max(times))
    first = solve_ivp(slope, (0, end), state, args=(load != "impulse",), **settings)
    second = solve_ivp(slope, (end, 1.01 * max(end, *times)), first.y[:, -1], args=(False,), **settings)
    return np.array([(first if t <= end else second).sol(t)[:n] for t in times]).T


def evaluated(rows, t):
    terms = [Term(*row) for row in rows]
    return sum(t**n * np.exp(-s * t) * (a * np.cos(w * t) + b * (np.sin(w * t) if w else t)) for w, a, b, s, n in terms)


def variant_for(load, damped, rigid, seed):
    random = SeededRandom(load, str(seed))
    system = random.pick(
        ("chain", "shaft") if rigid else ("chain", "building", "pulley", "beam", "cylinder", "pendulum")
    )
    name = f"{system}/{'free' if load == 'free' else 'forced'}-response"
    sizes = [size for size in family(*name.split("/")).sizes("numbers") if rigid < size < 5]
    choices = {"struck": True} if load == "free" else {"load": load}
    choices |= {"interval": random.pick(("after", "after", "during"))} if load == "pulse" else {}
    choices |= {"ends": "free-free"} if rigid else {}
    choices["normalise"] = random.pick(("first", "last", *(("largest", "mass") if system == "chain" else ())))
    return drawn(
        name, units=random.pick(("SI", "US")), seed=seed, size=random.pick(sizes), modal_damping=damped, **choices
    )


def worst_error(variant):
    """Of the motions, the plotted points and the displacements, as a share of each coordinate's largest value."""
    key, givens, places = variant.key, variant.givens, range(1, variant.system.size + 1)
    plotted = np.array([key.history(j)[::7] for j in places])
    times = np.append(plotted[0, :, 0], givens.get("time", 0))
    expected = integrated(variant, times)
    end = givens.get("duration", np.inf)
    asked = times >= end if times[-1] > end else times <= end
    motions = np.array([evaluated(key.answer(variant.parts[f"x{j}"]), times[asked]) for j in places])
    errors = [motions - expected[:, asked], plotted[:, :, 1] - expected[:, :-1]]
    if "time" in givens:
        errors.append(np.array([key.answer(variant.parts["displacements"])]).T - expected[:, -1:])
    return max(np.abs(error / np.abs(expected).max(axis=1, keepdims=True)).max() for error in errors)


@pytest.mark.parametrize("rigid", [False, True])
@pytest.mark.parametrize("damped", [False, True])
@pytest.mark.parametrize("load", LOADS)
def test_the_motion_is_that_of_the_integrator(load, damped, rigid):
    for seed in range(2):
        variant = variant_for(load, damped, rigid, 4 * seed + 2 * damped + rigid)
        assert variant.key.is_damped == damped
        assert not rigid or not variant.key.spectrum.roots[0]
        assert worst_error(variant) < 1e-6


def test_a_damped_mode_may_resonate_and_an_undamped_one_is_refused():
    assert worst_error(pinned("chain/forced-response", **TWO, omega=10, zeta=[0.05, 0])) < 1e-6
    with pytest.raises(ProblemError, match=r"given\.omega.*mode 2, which resonates"):
        pinned("chain/forced-response", **TWO, omega=20.1, zeta=[0.05, 0])


@pytest.mark.parametrize(
    ("given", "choices", "cause"),
    [
        ({"zeta": [0.1]}, {}, "there are 1 entries"),
        ({"zeta": [5, 5]}, {}, "below 1"),
        ({"force": [0, 0]}, {}, "every entry is zero"),
        ({"duration": 1}, {"load": "step"}, '"step" has none'),
        ({"duration": 1, "omega": 3}, {}, '"pulse" has none'),
    ],
)
def test_givens_that_do_not_fit_are_refused(given, choices, cause):
    with pytest.raises(ProblemError, match=cause):
        drawn("chain/forced-response", given=TWO | given, **choices)


@pytest.mark.parametrize(("given", "load"), [({}, "step"), ({"duration": 0.2}, "pulse"), ({"omega": 14}, "sine")])
def test_the_load_follows_from_the_givens(given, load):
    assert pinned("chain/forced-response", **TWO, **given).givens["load"] == load


@pytest.mark.parametrize("given", [{}, {"time": 0.3}, {"duration": 0.3}])
@pytest.mark.parametrize("interval", ["during", "after"])
def test_the_time_is_drawn_in_the_interval_asked_for(interval, given):
    givens = drawn("chain/forced-response", given=TWO | given, interval=interval).givens
    assert (givens["time"] > givens["duration"]) == (interval == "after")


@pytest.mark.parametrize("task", ["free-response", "forced-response"])
def test_ratios_are_drawn_only_on_request(task):
    assert "zeta" not in drawn(f"chain/{task}", dampers=True).givens
    found = family("chain", task)
    request = checked_request(found, VariantSpec(ranges={"zeta": (0.2, 0.3)}, choices={"ends": ("free-free",)}))
    rigid, elastic = next(draw_variants(found, request, SeededRandom())).givens["zeta"]
    assert rigid == 0
    assert 0.2 <= elastic <= 0.3


def test_a_decaying_key_is_in_decimals():
    variant = drawn(
        "chain/free-response", "multiples", given={"masses": [1], "springs": [[0, 1, 2]], "zeta": [0.6], "x0": [4]}
    )
    rate = "sqrt(k/m)*t"
    expected = f"exp(-0.848528*{rate})*(4*cos(1.13137*{rate}) + 3*sin(1.13137*{rate}))"
    assert expected_text(variant, variant.parts["x1"]) == expected


def test_no_usual_part_is_a_given():
    def usual(**settings):
        return [part.name for part in drawn("chain/forced-response", **settings).asked() if part.stem == "modal_force"]

    assert usual() == usual(normalise="last") == ["modal_force1", "modal_force2"]
    assert usual(ends="free-free") == ["modal_force2"]
    assert usual(forced=1) == usual(size=1) == usual(size=3) == []


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"force": [10, 9.5]}, "close to a node of mode 2"),
        ({"omega": 10.5}, "close to resonance with mode 1"),
        ({"duration": 0.31, "time": 0.4}, "whole number of periods of mode 2"),
        ({"omega": 17.4, "force": [0, 5]}, "cancel in the steady part of x2"),  # mass 1 absorbs at the root of 300
    ],
)
def test_variants_that_lose_figures_are_drawn_again(given, reason):
    variant = pinned("chain/forced-response", **TWO, **given)
    assert reason in variant.key.unfairness(variant.asked())
