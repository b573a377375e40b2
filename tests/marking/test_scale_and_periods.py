"""The choice of scale for the modes, and periods."""

from math import tau

import pytest

from grader.errors import InputError
from tests.bank.variants import drawn, pinned
from tests.marking.claims import Problem

# Boffi, Dynamics of Structures, test of 2018. The modes are (3, 2) and (1, -1), and the roots 1/2 and 3.
BOFFI = {"M": [[2, 0], [0, 3]], "K": [[3, -3], [-3, 6]]}
TWO = {"masses": [2, 1], "springs": [[0, 1, 600], [1, 2, 300]]}


def scaled(task, scale, **more):
    return Problem(f"matrices/{task}", BOFFI | more, settings=f'normalise = "{scale}"')


@pytest.mark.parametrize(("scale", "masses"), [("first", (10 / 3, 5)), ("last", (7.5, 5)), ("largest", (10 / 3, 5))])
def test_generalised_masses_are_at_the_scale_that_is_set(scale, masses):
    found = scaled("orthogonality", scale).verdicts(modal_mass1=masses[0], modal_mass2=masses[1])
    assert set(found.values()) == {"correct"}


def test_at_unit_generalised_mass_the_stiffness_is_the_root_and_the_first_entry_is_positive():
    assert scaled("orthogonality", "mass").verdict("modal_stiffness2", 3) == "correct"
    release = scaled("free-response", "mass", x0=[1, 0], v0=[0, 0])
    assert release.verdict("coefficient2", 2 / 5**0.5) == "correct"  # X'Mx with X = (1, -1)/sqrt(5)
    assert release.verdict("coefficient2", -2 / 5**0.5) == "mistake:sign"


def test_the_usual_scale_is_a_named_slip_where_another_is_set():
    found = scaled("orthogonality", "last").verdicts(modal_mass1=10 / 3, modal_stiffness1=5 / 3, modal_mass2=5)
    assert found["modal_mass1"] == found["modal_stiffness1"] == "mistake:other-scale"


def test_a_scale_that_cannot_be_stated_is_refused():
    with pytest.raises(InputError, match="needs numbers"):
        Problem("chain/orthogonality", TWO, "multiples", 'normalise = "mass"').verdict("mode1", [1, 2])
    with pytest.raises(InputError, match="mix angles and lengths"):
        Problem("pulley/orthogonality", {}, settings='normalise = "largest"').verdict("mode1", [1, 2])


def test_the_unit_of_a_generalised_mass_is_that_of_the_entry_that_is_one():
    first, last = (drawn("pulley/orthogonality", normalise=scale) for scale in ("first", "last"))
    assert [each.unit(each.parts["modal_mass1"]) for each in (first, last)] == ["kg*m^2", "kg"]


def test_two_entries_of_nearly_one_size_are_unfair_to_scale_on_the_largest():
    near = {"masses": [1, 1.05], "springs": [[0, 1, 300], [1, 2, 300], [2, 0, 300]]}
    variant = drawn("chain/orthogonality", given=near, normalise="largest")
    assert "nearly as large" in variant.key.unfairness(variant.asked())


PERIOD = tau / 150**0.5


@pytest.mark.parametrize("task", ["modes", "holzer", "iteration", "stodola", "orthogonality", "free-response"])
def test_a_period_can_be_asked_wherever_there_is_a_frequency(task):
    problem = Problem(f"chain/{task}", TWO)
    assert problem.verdict("period1", f"{1000 * PERIOD:.0f} ms") == "correct"
    assert problem.verdicts(omega1=13.9, period1=tau / 13.9)["period1"] == "follow_through"


@pytest.mark.parametrize(
    ("answer", "mistake"),
    [(PERIOD / tau, "period-without-two-pi"), (1 / PERIOD, "frequency-for-period"), (tau / 150, "period-from-root")],
)
def test_slips_in_a_period_are_named(answer, mistake):
    assert Problem("chain/modes", TWO).verdict("period1", answer) == f"mistake:{mistake}"


def test_a_mode_follows_through_from_the_students_period():
    root = (tau / 0.45) ** 2
    found = Problem("chain/modes", TWO).verdicts(period1=0.45, mode1=[1, (900 - 2 * root) / 300])
    assert found["mode1"] == "follow_through"


def test_a_rigid_body_mode_has_no_period():
    free = pinned("chain/modes", masses=[2, 1], springs=[[1, 2, 300]])
    assert [name for name in free.parts if name.startswith("period")] == ["period2"]
