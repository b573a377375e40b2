"""Modes of four masses, worked from a rounded frequency with each equation left out in turn."""

import numpy as np
import pytest
from scipy.linalg import eigh

from tests.marking.claims import Problem, meets, typed

MASSES, SPRINGS = [6.3, 4.4, 5.7, 3.6], [1100, 5900, 4900, 6300]
CHAIN = Problem("chain/modes", {"masses": MASSES, "springs": [[n, n + 1, k] for n, k in enumerate(SPRINGS)]})
M = np.diag(MASSES)
K = np.diag(np.add(SPRINGS, [*SPRINGS[1:], 0])) - np.diag(SPRINGS[1:], 1) - np.diag(SPRINGS[1:], -1)


def rounded(values):
    return np.vectorize(lambda value: float(f"{value:.3g}"))(values)


def by_hand(number, omitted):
    omega = float(rounded(np.sqrt(eigh(K, M, eigvals_only=True)[number - 1])))
    rows = np.delete(rounded(K - rounded(rounded(omega**2) * M)), omitted, axis=0)
    return omega, rounded([1, *np.linalg.solve(rows[:, 1:], -rows[:, 0])])


@pytest.mark.parametrize("omitted", range(4))
@pytest.mark.parametrize("number", [2, 3, 4])
def test_any_equation_may_be_left_out(number, omitted):
    omega, mode = by_hand(number, omitted)
    verdicts = CHAIN.verdicts(**{f"omega{number}": typed(omega, 3), f"mode{number}": typed(mode, 3)})
    assert set(verdicts.values()) == {"correct"}


def test_a_mode_from_a_frequency_that_rounding_has_moved():
    assert CHAIN.verdicts(omega3="51.6", mode3="[1.00, -1.65, -0.900, 1.73]")["mode3"] == "correct"


@pytest.mark.parametrize("entry", [1, 2, 3])
def test_one_entry_that_does_not_solve_the_equations_is_refused(entry):
    omega, mode = by_hand(3, 3)
    mode[entry] *= 1.15
    assert meets(CHAIN.verdicts(omega3=typed(omega, 3), mode3=typed(mode, 3))["mode3"], "rejected")
