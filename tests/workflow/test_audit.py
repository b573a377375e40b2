import json
from pathlib import Path

import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.marking.method_runs import MethodRuns
from grader.marking.variant_checks import bypasses_method
from grader.workflow.audit import audit
from problem_bank.solver import stodola_cycles
from problem_bank.tasks.stodola import Stodola
from tests.bank.variants import drawn, some_families
from tests.marking.by_hand import chain
from tests.marking.claims import Problem
from tests.workflow.classroom import attempt

GOOD = Problem("chain/modes", {}, settings='size = 2\nparts = ["omega1", "omega2", "mode1"]\nends = "fixed-free"')
ON_A_ROOT = Problem("chain/holzer", chain([2, 1], [400, 200], trial=10.1))
"""omega = 10 and 20."""


def audited(problem, variants=8):
    [found] = audit(parse_assignment(problem.text(), Path("x")), variants, workers=1)
    return found


@pytest.mark.parametrize(
    "problem",
    [GOOD, Problem("shaft/holzer", {}), Problem("branched/stodola", {}, "multiples"), Problem("beam/impedance", {})],
    ids=lambda problem: problem.family,
)
def test_a_good_problem_has_no_fault(problem):
    found = audited(problem)
    assert (found.faults, found.methods_agree, found.key_correct) == ((), True, True)
    assert found.distinct == found.variants == 8
    assert 0 < found.effort.least <= found.effort.median <= found.effort.most


def test_the_spread_of_answers_lies_within_what_the_ranges_allow():
    """Masses of 2 and 1 give 10 rad/s, and 8 and 4 give half of it. More mass never raises a frequency."""
    given = {"springs": [[0, 1, 400], [1, 2, 200]]}
    spread = audited(GOOD._replace(given=given, settings=GOOD.settings + "\nranges.masses = [2, 4]")).answers["omega1"]
    assert 5 < spread.least < spread.median < spread.most < 10


def test_pinned_givens_make_one_variant_which_may_be_unfair():
    found = audited(ON_A_ROOT, 3)
    assert found.distinct == 1
    assert "share variants" in found.remarks[0]
    [fault] = found.faults
    assert "3 of 3" in fault and "trial frequency" in fault


def test_mistakes_that_give_the_same_answer_are_reported():
    """With two masses, reversing a mode inverts its ratio."""
    confusions = {frozenset(each.mistakes): each.share for each in audited(GOOD).indistinguishable}
    assert confusions[frozenset({"inverted-ratio", "reversed-numbering"})] == 1
    assert frozenset({"omega-squared", "hz-for-rad"}) not in confusions


def test_a_method_that_misses_the_key_is_a_fault(monkeypatch):
    root = Stodola.worked_root
    monkeypatch.setattr(Stodola, "worked_root", lambda work, i: 1.004 * root(work, i))
    found = audited(Problem("chain/stodola", {}, settings='parts = ["omega1"]'), 2)
    assert not found.methods_agree
    assert "the methods disagree on omega1 in 2 of 2 variants" in found.faults


@pytest.mark.parametrize(("problem", "status", "word"), [(GOOD, 0, "): sound"), (ON_A_ROOT, 1, "): not sound")])
def test_the_command_says_which(room, problem, status, word):
    file = room.write("hw.toml", problem.text())
    printed, as_json = (attempt("audit", file, "--variants", 3, *more) for more in ((), ("--json",)))
    assert printed.status == as_json.status == status
    assert word in printed.out
    assert [row["sound"] for row in json.loads(as_json.out)] == [not status]


def from_the_eigenproblem(solution, i):
    return tuple(map(solution.arithmetic.round, solution.spectrum.modes[i - 1]))


def never_rounded(solution, shape):
    return stodola_cycles(solution.model.masses, solution.model.springs, start=shape, cycles=1)[0].shape


@pytest.mark.parametrize(
    ("step", "shortcut", "part"),
    [("worked_mode", from_the_eigenproblem, "mode1"), ("advance", never_rounded, "cycle1")],
)
def test_hand_work_that_bypasses_the_method_is_a_fault(monkeypatch, step, shortcut, part):
    monkeypatch.setattr(Stodola, step, shortcut)
    faults = audited(Problem("building/stodola", {}), 2).faults
    assert any(f"the hand work for {part} does not go through the task's method" in fault for fault in faults)


@pytest.mark.parametrize("found", some_families(), ids=lambda found: found.name)
def test_the_hand_work_of_every_part_goes_through_its_method(found):
    variant = drawn(found.name)
    assert not [part.name for part in variant.parts.values() if bypasses_method(MethodRuns(variant, 3), part)]
