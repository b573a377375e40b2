"""Fair to honest rounding, and to nothing else."""

import numpy as np
import pytest

from tests.marking.by_hand import chain, decimals, figures, holzer, matrices, spectrum, stodola, sweep
from tests.marking.claims import Problem, misses, typed

CHAINS = [
    ([3, 1, 2], [400, 500, 200]),
    ([5, 3, 2], [2, 3, 3]),
    ([2e3, 6e3, 3e3], [3e6, 7e6, 5e6]),
    ([4, 2, 3, 1], [6, 5, 3, 2]),
]
ILL_CONDITIONED = [([1, 2, 9], [1, 40, 3]), ([8, 1, 1], [90, 2, 50])]


def swept(masses, springs, rounding, on=0):
    mass, stiffness = matrices(chain(masses, springs))
    return sweep(mass, np.linalg.inv(stiffness), rounding, on)


@pytest.mark.parametrize("on", [0, -1])
@pytest.mark.parametrize(("masses", "springs"), CHAINS)
def test_sweeping_to_three_figures_is_correct(masses, springs, on):
    problem, work = Problem("chain/iteration", chain(masses, springs)), swept(masses, springs, figures(3), on)
    assert problem.verdicts(**work) == dict.fromkeys(work, "correct")
    assert not misses(problem, [(part, work[part], "correct") for part in ("omega2", "mode2")])


def test_the_allowance_follows_the_method_and_the_figures():
    given, work = chain(*CHAINS[1]), swept(*CHAINS[1], figures(3))
    assert np.abs(work["mode2"] / spectrum(*matrices(given))[1][1] - 1).max() > 0.02
    assert Problem("chain/iteration", given).verdict("mode2", work["mode2"]) == "correct"
    assert Problem("chain/iteration", given, settings="digits = 6").verdict("mode2", work["mode2"]) != "correct"


def test_a_holzer_table_to_three_figures_is_correct():
    masses, springs, trial = [4, 2, 3, 1], [6, 5, 3, 2], 1.7
    rounded, _ = holzer(masses[::-1], springs[::-1], trial**2, figures(3))
    true, _ = holzer(masses[::-1], springs[::-1], trial**2)
    assert np.abs(rounded / true - 1).max() > 0.01
    rows = [("amplitudes", rounded[-2::-1], "correct"), ("residual", rounded[-1], "correct")]
    assert not misses(Problem("chain/holzer", chain(masses, springs, trial=trial)), rows)


@pytest.mark.parametrize(("masses", "springs"), [([2, 1, 1], [3, 2, 1]), ([1, 3, 2, 2], [3, 3, 2, 1])])
def test_textbook_working_to_two_decimals_is_accepted(masses, springs):
    start = [1] * len(masses)
    omega, mode = stodola(masses, springs, start, decimals(2), cycles=4)
    rows = [("omega1", f"{omega} sqrt(k/m)", "accepted"), ("mode1", mode, "accepted")]
    rows += [("cycle2", stodola(masses, springs, start, decimals(2), cycles=2)[1], "accepted")]
    assert not misses(Problem("chain/stodola", chain(masses, springs, start=start), "multiples"), rows)


def test_two_figures_are_rounded_and_one_is_not():
    problem = Problem("chain/modes", chain([2, 1], [632, 316]))  # omega = 12.57, 25.14; lambda = 158, 632
    rows = [("omega1", "12.6", "correct"), ("omega1", "13", "rounded"), ("omega1", "13 rad/s", "rounded")]
    rows += [("lambda1", "160", "accepted"), ("omega1", "13.1", "wrong")]
    rows += [("omega1", "10", "rejected"), ("omega2", "30", "rejected"), ("lambda1", "200", "rejected")]
    assert not misses(problem, rows)
    assert problem._replace(settings="digits = 2").verdict("omega1", "13") == "correct"


@pytest.mark.parametrize("task", ["modes", "iteration", "stodola", "holzer"])
@pytest.mark.parametrize(("masses", "springs"), [CHAINS[3], *ILL_CONDITIONED])
def test_a_fundamental_seven_per_cent_off_is_never_accepted(task, masses, springs):
    given = chain(masses, springs)
    omega = spectrum(*matrices(given))[0][0]
    rows = [("omega1", typed(omega * factor, 3), "rejected") for factor in (0.93, 1.07)]
    assert not misses(Problem(f"chain/{task}", given), rows)


@pytest.mark.parametrize(("masses", "springs"), [CHAINS[0], CHAINS[3]])
def test_one_entry_well_off_is_refused(masses, springs):
    given = chain(masses, springs)
    mass, stiffness = matrices(given)
    flexibility, modes = np.linalg.inv(stiffness), spectrum(mass, stiffness)[1]
    for task, part, value, place in [
        ("modes", "mode2", modes[1], -1),
        ("stodola", "mode1", modes[0], 1),
        ("iteration", "mode1", modes[0], 0),
        ("iteration", "D", flexibility @ mass, (0, 1)),
        ("flexibility", "A", flexibility, (2, 1)),
        ("equations", "K", stiffness, (1, 2)),
    ]:
        rows = []
        for factor in (0.7, 0.9, 1.1):
            off = value.copy()
            off[place] *= factor
            rows.append((part, typed(off, 3), "rejected"))
        assert not misses(Problem(f"chain/{task}", given), rows)


def test_only_holzers_roots_may_be_read_off_a_graph():
    given = chain([3, 5, 2], [9000, 4000], "free-free")
    _, second, third = spectrum(*matrices(given))[0]
    near = [("omega2", typed(1.018 * second, 4)), ("omega3", typed(0.982 * third, 4))]
    rows = [*((*row, "rounded") for row in near), ("omega2", 1.05 * second, "wrong"), ("omega1", 0, "correct")]
    assert not misses(Problem("chain/holzer", given | {"trial": 30}), rows)
    assert not misses(Problem("chain/modes", given, settings="digits = 4"), [(*row, "wrong") for row in near])


def test_a_cross_product_is_zero_to_within_the_rounding_of_its_modes():
    given = chain([30, 10], [4000, 5000])
    mass, stiffness = matrices(given)
    first, second = figures(3)(spectrum(mass, stiffness)[1])
    rows = [
        ("cross_mass", first @ mass @ second, "correct"),
        ("cross_stiffness", first @ stiffness @ second, "correct"),
    ]
    rows += [("cross_mass", 5, "rejected"), ("cross_mass", first @ second, "rejected")]
    assert not misses(Problem("chain/orthogonality", given), rows)
