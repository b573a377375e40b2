"""Rounding as a person does it, and the steps that textbooks print."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from random import Random

import pytest

from problem_bank import solver
from problem_bank.solver import Decimals, Figures


@pytest.mark.parametrize(
    ("arithmetic", "value", "rounded"),
    [
        (Figures(3), 0.4985, 0.499),
        (Figures(3), -0.4985, -0.499),
        (Figures(3, cut=True), 0.4985, 0.498),
        (Figures(3), 37.7 / 4, 9.43),
        (Figures(3), 999.5, 1000),
        (Figures(3, cut=True), 0.7 + 0.1, 0.8),
        (Figures(2), 1.25 - 0.0345j, 1.3 - 0.035j),
        (Figures(10), 9.000000000495, 9),
        (Decimals(2), 1.005, 1.01),
        (Decimals(2), -0.004, 0),
        (Decimals(2), 1e12, 1e12),
        (Decimals(2, cut=True), -1.679, -1.67),
    ],
)
def test_rounding_is_of_the_decimal_value(arithmetic, value, rounded):
    assert arithmetic.round(value) == rounded


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("digits", range(1, 7))
def test_rounding_agrees_with_the_decimal_module(digits, cut):
    random, mode = Random(digits), ROUND_DOWN if cut else ROUND_HALF_UP
    for _ in range(1000):
        value = Decimal(random.randint(-(10**digits), 10**digits) * 5).scaleb(random.randint(-9, 3))
        assert Figures(digits, cut).round(float(value)) == float(Context(digits, mode).plus(value))
        assert Decimals(digits, cut).round(float(value)) == float(value.quantize(Decimal(10) ** -digits, mode))


def test_stodola_as_published():
    cycles = solver.stodola_cycles([1, 1, 1], [(0, 1, 1), (1, 2, 1), (2, 3, 1)], Decimals(2), cycles=3)
    assert [(cycle.calculated, cycle.shape) for cycle in cycles] == [
        ((3, 5, 6), (1, 1.67, 2)),
        ((4.67, 8.34, 10.34), (1, 1.79, 2.21)),
        ((5, 9, 11.21), (1, 1.80, 2.24)),
    ]


def test_the_triple_pendulum_as_published():
    run = solver.iterate([[2, 2, 2], [2, 5, 5], [2, 5, 11]], [0.2, 0.6, 1], Decimals(2), pivot="last")
    assert run.steps[0].product == (3.6, 8.4, 14.4)
    assert [step.shape for step in run.steps] == [(0.25, 0.58, 1)] * 2
    assert solver.sweeping_matrix([run.mode], [[1, 0, 0], [0, 1, 0], [0, 0, 1]], Decimals(2))[0] == (0, -2.32, -4)


def test_the_hanging_chain_as_published():
    first, second = solver.iterate([[4, 2, 1], [4, 8, 4], [4, 8, 7]], [1, 2, 4], Decimals(2), cycles=2).steps
    assert (first.product, first.shape, second.product) == ((12, 36, 48), (1, 3, 4), (14, 44, 56))


def test_holzer_as_published():
    line = solver.holzer_line([4, 3, 2, 1], [(1, 2, 1), (2, 3, 2), (3, 4, 3), (4, 0, 4)])
    table = solver.holzer_table(line, 1.5, Figures(3))
    assert [row.x for row in table.rows] == [1, -8, 14.5, 7.73]
    assert [row.sum for row in table.rows] == [9, -45, 20.3, 37.7]
    assert table.residual == -1.70
    assert solver.holzer_table(line, 1.5).residual == pytest.approx(-1.672, abs=5e-4)
