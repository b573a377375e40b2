"""Each mistake exists where it can be made, and gives what a person who makes it would get."""

from contextlib import suppress
from functools import cache, partial

import numpy as np
import pytest
import sympy

from problem_bank.exact_solution import exact_solution, formula_text
from problem_bank.part import Kind
from problem_bank.registry import families, family
from problem_bank.solver import SolverError
from tests.bank.test_textbook import BOTH_ENDS, DISCS, FOUR, HANGING, ONES, held
from tests.bank.variants import pinned, sampled, some_families, spread

WHERE = {
    "chain/modes": "omega-squared hz-for-rad rad-for-hz reciprocal mode-order lost-rigid-mode power-of-ten sign "
    "dropped-scale wrong-unit reversed-numbering inverted-ratio coupling-sign missing-neighbour wrong-end "
    "mass-ignored weight-as-mass product-order",
    "building/equations": "damper-diagonal coupling-sign missing-neighbour",
    "torsion-bar/modes": "lumped-mass elementwise-inverse missing-determinant cofactor-sign",
    "cylinder/equations": "lumped-mass missing-radius",
    "shaft/modes": "radius-for-diameter bending-for-polar",
    "pulley/equations": "missing-radius",
    "levers/equations": "missing-radius",
    "pendulum/flexibility": "own-mass-only",
    "chain/flexibility": "elementwise-inverse series-as-parallel own-spring-only stiffness-for-flexibility "
    "missing-determinant cofactor-sign",
    "chain/inverse-iteration": "adjugate-not-transposed wrong-extreme stopped-early",
    "chain/iteration": "product-order sweep-without-mass not-swept stopped-early wrong-extreme",
    "branched/stodola": "force-not-accumulated deflection-not-accumulated branch-as-chain stopped-early wrong-extreme",
    "shaft/holzer": "omega-not-squared twist-added force-not-accumulated wrong-residual missed-root",
    "chain/impedance": "phase-quadrant phase-sign radians-for-degrees damper-without-omega mass-sign damping-ignored",
    "shaft/orthogonality": "unweighted-product unsquared",
}


def results(variant, mistake, part):
    """What each form of a mistake gives. A form may end in a SolverError, and in nothing else."""
    for found, form in variant.forms:
        if found.id == mistake and found.affects(part):
            with suppress(SolverError):
                work = variant.key if form.slip else variant.solve(form=form)
                if (value := form.slip(work, part) if form.slip else work.answer(part)) is not None:
                    yield value


@pytest.mark.parametrize("name", WHERE)
def test_a_family_has_the_mistakes_that_it_gives_occasion_for(name):
    assert set(WHERE[name].split()) <= {mistake.id for mistake in family(*name.split("/")).mistakes}


@pytest.mark.parametrize("name", [found.name for found in some_families()])
def test_every_route_ends_in_finite_numbers_of_the_right_shape(name):
    for variant in spread(name, "numbers")[:2]:
        for mistake, form in variant.forms:
            solved = cache(partial(variant.solve, form=form)) if not form.is_slip else partial(getattr, variant, "key")
            for part in filter(mistake.affects, variant.asked()):
                with suppress(SolverError):  # and nothing else
                    value = form.slip(solved(), part) if form.slip else solved().answer(part)
                    if value is not None and part.kind is not Kind.MOTION:  # a wrong motion may have other terms
                        assert np.shape(value) == np.shape(variant.key.answer(part)), (mistake.id, part.name)
                    assert value is None or np.isfinite(value).all(), (mistake.id, part.name)


EQUAL = {"masses": ONES, "springs": held(1, 1, 1)}
FREE = {"masses": ONES, "springs": held(1, 1, 1)[1:], "trial": 1.5}
TWO = {"masses": [2, 1], "springs": held(4, 2)}  # K = [6 -2; -2 2]: roots 1 and 4, modes (1, 2) and (1, -1)
DRIVEN = TWO | {"dampers": [[1, 2, 3]], "force": [1, 0], "omega": 3}
DAMPED = {"masses": ONES, "springs": BOTH_ENDS, "dampers": BOTH_ENDS, "force": [1, 0, 0], "omega": 1}
FORK = {"masses": [4, 3, 2], "springs": [[0, 1, 7], [1, 2, 5], [1, 3, 5]]}


@pytest.mark.parametrize(
    ("name", "given", "mistake", "part", "wrong"),
    [
        ("chain/modes", TWO, "omega-squared", "omega2", 4),
        ("chain/modes", TWO, "hz-for-rad", "omega2", 0.3183),
        ("chain/modes", TWO, "reciprocal", "omega2", 0.5),
        ("chain/modes", TWO, "mode-order", "omega2", 1),
        ("chain/modes", TWO, "inverted-ratio", "mode1", [1, 0.5]),
        ("chain/modes", TWO, "coupling-sign", "mode1", [1, -2]),
        ("chain/modes", TWO, "mass-ignored", "lambda2", 4 + 8**0.5),
        ("chain/modes", TWO, "weight-as-mass", "lambda1", 1 / 9.81),
        ("chain/equations", TWO, "missing-neighbour", "K", [[4, -2], [-2, 2]]),
        ("chain/equations", TWO, "wrong-end", "K", [[2, -2], [-2, 6]]),
        ("chain/equations", TWO | {"dampers": [[1, 2, 3]]}, "damper-diagonal", "C", [[3, 0], [0, 3]]),
        ("chain/flexibility", TWO, "elementwise-inverse", "A", [[1 / 6, -0.5], [-0.5, 0.5]]),
        ("chain/flexibility", TWO, "series-as-parallel", "A", [[0.25, 0.25], [0.25, 1 / 6]]),
        ("chain/flexibility", TWO, "own-spring-only", "A", [[0.25, 0.25], [0.25, 0.5]]),
        ("chain/flexibility", TWO, "stiffness-for-flexibility", "A", [[6, -2], [-2, 2]]),
        ("chain/flexibility", TWO, "missing-determinant", "A", [[2, 2], [2, 6]]),
        ("chain/flexibility", TWO, "cofactor-sign", "A", [[0.25, -0.25], [-0.25, 0.75]]),
        ("chain/inverse-iteration", TWO, "adjugate-not-transposed", "Dinv", [[3, -2], [-1, 2]]),
        ("chain/inverse-iteration", TWO, "wrong-extreme", "omega2", 1),
        ("chain/iteration", HANGING, "product-order", "mode1", [4, 6.325, 4]),
        ("chain/iteration", TWO, "sweep-without-mass", "S1", [[0, -2], [0, 1]]),
        ("chain/iteration", TWO, "not-swept", "omega2", 1),
        ("chain/stodola", EQUAL, "force-not-accumulated", "cycle1", [1, 2, 3]),
        ("chain/stodola", EQUAL, "deflection-not-accumulated", "cycle1", [3, 2, 1]),
        ("chain/stodola", EQUAL, "stopped-early", "mode1", [3, 5, 6]),
        ("branched/stodola", FORK, "branch-as-chain", "cycle1", [1, 1.78, 2.09]),
        ("chain/holzer", FREE, "twist-added", "amplitudes", [1, 3.25, 12.8]),
        ("chain/holzer", FREE, "omega-not-squared", "amplitudes", [1, -0.5, -1.25]),
        ("chain/holzer", FREE, "force-not-accumulated", "amplitudes", [1, -1.25, 1.5625]),
        ("chain/holzer", FREE, "lost-rigid-mode", "omega1", 1),
        ("chain/holzer", FOUR | {"trial": 1.5}, "wrong-residual", "residual", 37.7),
        ("chain/holzer", FOUR, "missed-root", "omega2", 1.471),
        ("chain/impedance", DAMPED, "phase-quadrant", "phase1", -82.9),
        ("chain/impedance", DAMPED, "phase-quadrant", "phase1", 82.9),
        ("chain/impedance", DAMPED, "phase-sign", "phase1", 97.1),
        ("chain/impedance", DAMPED, "radians-for-degrees", "phase1", -1.695),
        ("chain/impedance", DRIVEN, "damping-ignored", "Z", [[-12, -2], [-2, -7]]),
        ("chain/impedance", DRIVEN, "damper-without-omega", "Z", [[-12 + 3j, -2 - 3j], [-2 - 3j, -7 + 3j]]),
        ("chain/impedance", DRIVEN, "mass-sign", "Z", [[24 + 9j, -2 - 9j], [-2 - 9j, 11 + 9j]]),
        ("chain/orthogonality", TWO, "unweighted-product", "modal_mass1", 5),
        ("chain/orthogonality", TWO, "unsquared", "modal_mass1", 4),
        ("shaft/modes", DISCS, "radius-for-diameter", "f1", 40.5),
        ("shaft/modes", DISCS, "bending-for-polar", "f1", 7.16),
        ("shaft/modes", DISCS, "rad-for-hz", "f1", 63.6),
        (
            "pendulum/equations",
            {"masses": [2, 1], "lengths": [1, 1], "g": 10},
            "own-mass-only",
            "K",
            [[30, -10], [-10, 10]],
        ),
        ("pulley/equations", {"k1": 3, "k2": 2, "r": 0.5}, "missing-radius", "K", [[5, -2], [-2, 2]]),
        ("matrices/equations", {"M": [[2, 1], [1, 3]]}, "lumped-mass", "M", [[2, 0], [0, 3]]),
    ],
)
def test_a_mistake_gives_what_it_does_by_hand(name, given, mistake, part, wrong):
    variant = pinned(name, **given)
    part = variant.parts[part]
    found = [np.array(value) for value in results(variant, mistake, part)]
    if part.kind is Kind.SHAPE:
        found = [value / value[0] * wrong[0] for value in found]
    assert any(np.allclose(value, wrong, rtol=2e-3) for value in found), found


@pytest.mark.parametrize(
    "name", sampled(each.name for each in families() if each.task.name == "equations" and "symbols" in each.styles)
)
def test_every_wrong_model_can_be_written_in_symbols(name):
    (variant,) = spread(name, "symbols")
    symbols = {symbol: sympy.Symbol(symbol, positive=True) for symbol in variant.base_symbols}
    for mistake, form in variant.forms:
        for part in variant.parts.values() if form.model else ():
            typed = [[formula_text(entry) for entry in row] for row in exact_solution(variant, form).answer(part)]
            assert "." not in str(typed), mistake.id
            point = {symbols[symbol]: value for symbol, value in variant.points[0].items()}
            values = [[float(sympy.sympify(text, symbols).subs(point)) for text in row] for row in typed]
            np.testing.assert_allclose(values, variant.solve(form=form).answer(part), atol=1e-9, err_msg=mistake.id)
