"""What the bank offers, and the reasons it gives for what it refuses."""

import pytest

from problem_bank.errors import ProblemError
from problem_bank.formula import evaluate
from problem_bank.registry import families, family, systems, tasks
from tests.bank.test_textbook import ONES, held
from tests.bank.variants import drawn, pinned

PARTS = {
    "equations": "M C K",
    "flexibility": "A K AM AC",
    "reciprocity": "a11 a12 a21 a22 energy12 energy21",
    "frequency-equation": "Z polynomial",
    "modes": "Minv MinvK lambda{i} omega{i} f{i} mode{i}",
    "orthogonality": "mode{i} cross_mass cross_stiffness modal_mass{i} modal_stiffness{i}",
    "iteration": "D step{i} S1 omega{i} mode{i}",
    "inverse-iteration": "Dinv step{i} omega{n} mode{n}",
    "stodola": "cycle{i} omega1 mode1 convergence",
    "holzer": "amplitudes residual omega{i} mode{i}",
    "impedance": "Z X{i} amplitude{i} phase{i}",
    "free-response": "coefficient{i} x{i}",
    "estimates": "rayleigh dunkerley",
}


def test_the_bank_has_every_system_and_task():
    names = "chain building branched network shaft pendulum string beam torsion-bar pulley levers cylinder matrices"
    assert set(systems()) >= set(names.split())
    assert set(tasks()) >= set(PARTS)


@pytest.mark.parametrize(
    "found", [found for found in families() if found.task.name in PARTS], ids=lambda found: found.name
)
def test_a_family_has_every_part_of_its_task(found):
    variant, task = drawn(found.name), found.task.name
    n = variant.system.size
    wanted = {part for i in range(1, n + 1) for part in PARTS[task].format(i=i, n=n).split()}
    assert wanted <= set(variant.parts)
    assert ("S2" in variant.parts) == (task == "iteration" and n > 2)
    has_lengths = found.system.name in ("shaft", "pendulum", "string", "torsion-bar")
    assert ("node" in variant.parts) == (task == "modes" and has_lengths)


UNIT, HELD = [[1, 0], [0, 1]], [[2, -1], [-1, 2]]


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("chian/modes", {}, 'Did you mean "chain"'),
        ("network/holzer", {}, "no branch or loop"),
        ("cylinder/flexibility", {}, "rigid-body mode"),
        ("chain/flexibility", {"springs": held(1, 1, 1)[1:]}, "free to move"),
        ("chain/stodola", {"springs": held(1, 1, 1)[1:]}, "free to move"),
        ("chain/modes", {"masses": [1, -1]}, "not positive"),
        ("chain/modes", {"masses": [1, "2 kg"]}, "not a number"),
        ("chain/modes", {"masses": [1] * 7}, "takes 1 to 6"),
        ("chain/holzer", {"masses": [1]}, "takes 2 to 6"),
        ("network/modes", {"masses": [1]}, "takes 2 to 6"),
        ("chain/modes", {"springs": [[0, 1, 1], [0, 1, 2]]}, "one on each side"),
        ("building/modes", {"springs": [[0, 1, 1], [1, 0, 2]]}, "one storey"),
        ("chain/modes", {"mases": ONES}, 'Did you mean "masses"'),
        ("chain/modes", {"masses": ONES, "springs": held(1, 1)}, "nothing joins 3"),
        ("chain/modes", {"masses": [1, 1], "springs": held(1, 1, 1)}, "does not join"),
        ("chain/modes", {"springs": [*held(1, 1, 1), [1, 3, 1]]}, "network"),
        ("chain/iteration", {"start": [0, 0, 0]}, "every entry is zero"),
        ("chain/iteration", {"masses": ONES, "start": [1, 1]}, "there are 2 entries"),
        ("chain/estimates", {"start": [0, 0, 0]}, "no kinetic energy"),
        ("chain/reciprocity", {"loads": ONES}, "Give 2"),
        ("chain/free-response", {"x0": [0, 0]}, "nothing moves"),
        ("chain/free-response", {"x0": [1, 0], "v0": ONES}, "there are 3 entries"),
        ("chain/impedance", {"force": [0, 0]}, "every entry is zero"),
        ("string/modes", {"masses": ONES, "spans": ONES}, "Give 4"),
        ("matrices/impedance", {"M": UNIT, "K": HELD, "omega": 1}, "natural frequency"),
        ("matrices/modes", {"M": [[1, 2], [2, 1]], "K": HELD}, "not positive definite"),
        ("matrices/modes", {"M": UNIT, "K": [[1, 2], [2, 1]]}, "unstable"),
        ("matrices/equations", {"M": UNIT, "K": [[2, -1], [0, 1]]}, "symmetric"),
        ("matrices/holzer", {"M": [[2, 1], [1, 2]], "K": HELD}, "not diagonal"),
        ("matrices/holzer", {"M": UNIT, "K": [[2, 1], [1, 2]]}, "one row"),
        *((f"matrices/{task}", {"M": UNIT, "K": [[0, 0], [0, 0]]}, "no stiffness") for task in PARTS),
    ],
)
def test_a_problem_that_cannot_be_set_is_refused_with_the_reason(name, given, words):
    with pytest.raises(ProblemError, match=words):
        pinned(name, **given)


def test_a_task_can_decline_a_system(monkeypatch):
    monkeypatch.setattr(
        tasks()["modes"], "objection", lambda system: "it mixes angles" if system.name == "pulley" else None
    )
    assert "chain/modes" in [found.name for found in families()]
    with pytest.raises(ProblemError, match="it mixes angles"):
        family("pulley", "modes+reciprocity")  # a list that nothing else has asked for, since families are cached


def test_a_style_that_makes_no_exercise_is_refused():
    assert "symbols" not in family("chain", "holzer").styles
    with pytest.raises(ProblemError, match="no exercise in symbols"):
        drawn("chain/holzer", "symbols")


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("chain/iteration", {"springs": [[0, 1, 1], [1, 2, 1], [2, 0, 1]], "start": [1, -1]}, "start vector"),
        ("chain/inverse-iteration", {"springs": [[0, 1, 1], [1, 2, 1], [2, 0, 1]], "start": [1, 1]}, "start vector"),
        ("chain/modes", {"springs": [[0, 1, 100], [1, 2, 1], [2, 0, 100]]}, "of each other"),
        ("chain/impedance", {"springs": held(1, 1), "dampers": held(1), "force": [1, 0], "omega": 1}, "is stationary"),
    ],
)
def test_what_is_unfair_by_hand_is_named(name, given, words):
    variant = pinned(name, masses=[1, 1], **given)
    assert words in variant.key.unfairness(variant.asked())


def test_sweeping_is_unfair_where_the_frequencies_are_so_far_apart_that_three_figures_lose_the_mode():
    variant = pinned("chain/iteration", masses=[1.3, 1.7, 2.9], springs=held(1.1, 2300, 1700))
    assert "rounding error" in variant.key.lost_in_sweeping(2)
    assert pinned("chain/iteration", masses=[4, 2, 1], springs=held(3, 1, 1)).key.lost_in_sweeping(2) is None


@pytest.mark.parametrize(("formula", "value"), [("2*k*a^2", 54), ("-a^2", -9), ("sqrt(k*a)/2", 1.5), ("cos(pi)", -1)])
def test_an_instructors_formula_is_worked_out(formula, value):
    assert evaluate(formula, {"k": 3, "a": 3}, "given.K") == pytest.approx(value)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("2k", "not a formula"),
        ("kk", 'Did you mean "k"'),
        ("k.real", "more than arithmetic"),
        ("open(k)", "more than arithmetic"),
        ("1/(k - 3)", "no finite value"),
        ("sqrt(-k)", "no finite value"),
        ("9^9^9", "no finite value"),
    ],
)
def test_a_bad_formula_is_refused(formula, words):
    with pytest.raises(ProblemError, match=words):
        evaluate(formula, {"k": 3}, "given.K")
