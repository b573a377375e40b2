from fractions import Fraction
from math import gcd, sqrt
from random import Random

from problem_bank.solver.closed_form import as_fraction, as_surd, radicands


def test_every_short_fraction_is_known():
    for top in range(-300, 300, 7):
        for bottom in range(1, 3000, 37):
            assert as_fraction(top / bottom) == Fraction(top, bottom)


def test_every_short_surd_is_known():
    random = Random(0)
    for _ in range(300):
        a, b, c = random.randint(1, 200), random.choice([-9, -2, -1, 1, 3, 4]), random.randint(1, 200)
        radicand, shared = random.choice([2, 5, 41, 8329]), gcd(a, b, c)
        assert as_surd((a + b * sqrt(radicand)) / c, radicand) == (a // shared, b // shared, radicand, c // shared)


def test_other_numbers_are_not_taken_for_them():
    for number in range(2, 1000):
        value = (number + 0.5) ** (1 / 3)
        assert as_fraction(value) is None
        assert as_surd(value, 5) is None


def test_a_radicand_is_found_without_its_squares_and_only_for_a_quadratic():
    assert radicands((0.0, (19 - sqrt(180)) / 7, 2.0, (19 + sqrt(180)) / 7)) == (5,)
    assert radicands((2 ** (1 / 3), 3 ** (1 / 3))) == ()
