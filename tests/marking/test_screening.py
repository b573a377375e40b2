"""Variants that are unfair by hand are not issued."""

from pathlib import Path

import numpy as np
import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.marking.method_runs import MethodRuns
from grader.marking.screening import draw_screened_variant
from problem_bank.sampling import SeededRandom
from tests.marking.by_hand import chain, matrices, spectrum
from tests.marking.claims import Problem

TWO = chain([2, 1], [400, 200])
"""omega = 10 and 20."""
LIGHTLY_DAMPED = TWO | {"dampers": [[0, 1, 2]], "force": [10, 0]}


def drawn(problem, student=""):
    [set_] = parse_assignment(problem.text(), Path("x")).problems
    return draw_screened_variant(set_.family, set_.request, SeededRandom("seed", student), set_.digits)


@pytest.mark.parametrize(
    ("task", "given", "reason"),
    [
        ("modes", chain([2, 2], [900, 10, 900], "fixed-fixed"), "frequencies 1 and 2 are within"),
        ("iteration", chain([2, 3], [900, 90, 1300], "fixed-fixed"), "converges too slowly"),
        ("iteration", TWO | {"start": [1, -1]}, "start vector"),
        ("stodola", chain([1, 9], [100, 900]), "shape after cycle 1 cannot be told from the mode"),
        ("holzer", TWO | {"trial": 19.8}, "close to natural frequency 2"),
        ("impedance", LIGHTLY_DAMPED | {"omega": 10.1}, "resonance with mode 1"),
        ("orthogonality", chain([4, 5, 5], [7, 430, 3]), "hand work can end"),
        ("modes", chain([1, 1], [300, 200]), "gives the right"),
    ],
)
def test_each_kind_of_unfair_variant_is_found(task, given, reason):
    _, flaw = drawn(Problem(f"chain/{task}", given))
    assert flaw and reason in flaw.reason


def test_a_trial_frequency_of_one_hides_a_missing_square():
    given = chain([2, 3], [20, 9], trial=1)
    _, flaw = drawn(Problem("chain/holzer", given, settings='parts = ["amplitudes", "residual"]'))
    assert flaw and "omega-not-squared" in flaw.reason


def test_a_fair_variant_passes():
    assert drawn(Problem("chain/holzer", chain([2, 3], [700, 400], trial=14)))[1] is None


@pytest.mark.parametrize(("task", "frequency"), [("holzer", "trial"), ("impedance", "omega"), ("iteration", None)])
def test_drawn_variants_keep_their_frequencies_apart(task, frequency):
    for student in "abcdefghij":
        variant, flaw = drawn(Problem(f"chain/{task}", {}), student)
        omegas, _ = spectrum(*matrices(variant.givens))
        assert flaw is None
        if frequency:
            assert np.abs(omegas / variant.givens[frequency] - 1).min() > 0.04
        else:
            assert (omegas[:-1] / omegas[1:]).max() < 0.85


@pytest.mark.parametrize("student", "abcdef")
def test_an_eigensolvers_mode_is_not_accepted_for_stodolas_cycles(student):
    variant, flaw = drawn(Problem("chain/stodola", {}, settings='ends = "fixed-free"'), student)
    mode = spectrum(*matrices(variant.givens))[1][0]
    problem = Problem("chain/stodola", dict(variant.givens))
    assert flaw is None
    assert "correct" not in {problem.verdict(part, mode) for part in ("cycle1", "cycle2")}


@pytest.mark.parametrize(("task", "runs"), [("equations", 4), ("modes", 16)])
def test_only_matrices_that_lose_no_figures_are_spared_the_later_runs_by_hand(monkeypatch, task, runs):
    seen, value = set(), MethodRuns.value
    monkeypatch.setattr(MethodRuns, "value", lambda *call: seen.update(call[3:]) or value(*call))
    assert drawn(Problem(f"chain/{task}", chain([2, 3], [700, 400])))[1] is None
    assert len(seen) == runs
