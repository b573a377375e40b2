"""Exact arithmetic through sympy. It is slow to import, so import this module on demand."""

from collections.abc import Callable
from typing import ClassVar

import sympy

from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.eigenproblem import Spectrum, natural_modes
from problem_bank.solver.errors import SolverError
from problem_bank.solver.frequency_equation import back_substitute, characteristic_polynomial
from problem_bank.solver.inversion import inverse_by_adjugate
from problem_bank.solver.matrices import Matrix, Vector, combine, entrywise, product


class Exact(Arithmetic):
    """Fractions, radicals and symbols."""

    exact: ClassVar[bool] = True

    @property
    def pi(self) -> Number:
        return sympy.pi

    @property
    def i(self) -> Number:
        return sympy.I

    def number(self, value: float) -> Number:
        return sympy.Rational(repr(value))

    def round(self, value: Number) -> Number:
        # Formulas are left as built: simplifying each step costs far more than simplifying the result.
        if isinstance(value, float):
            raise SolverError("exact arithmetic needs sympy numbers: pass each entry through EXACT.number")
        if isinstance(value, int) or value.is_Atom or value.free_symbols:
            return value
        if value.has(sympy.Float):
            return sympy.expand(value.evalf())
        return sympy.expand(sympy.radsimp(sympy.expand(value)))

    def function(self, name: str, value: Number) -> Number:
        result = getattr(sympy, name)(value)
        return result if result.free_symbols or result.is_Rational else result.evalf()

    def sqrt(self, value: Number) -> Number:
        root = sympy.sqrt(value)
        if root.free_symbols:
            return root
        return root.evalf() if root.has(sympy.Float) else sympy.sqrtdenest(root)

    def absolute(self, value: Number) -> Number:
        """sympy seldom finds a formula's sign, so it is taken with every symbol at 1."""
        value = sympy.sympify(value, strict=True)
        return -value if value.subs(dict.fromkeys(value.free_symbols, 1)).is_negative else value

    @property
    def size(self) -> Callable[[Number], float]:
        return _size


def _size(value: Number) -> float:
    value = sympy.sympify(value, strict=True)
    return 1.0 if value.free_symbols else abs(complex(value))


EXACT = Exact()


def exact_modes(mass: Matrix, stiffness: Matrix) -> Spectrum:
    """The modes in radicals where the frequency equation has a linear or quadratic factor, else in decimals."""
    if sympy.Matrix([*mass, *stiffness]).free_symbols:
        if len(mass) == 1:
            return Spectrum((stiffness[0][0] / mass[0][0],), ((sympy.S.One,),))
        return _two_modes_in_symbols(mass, stiffness)
    decimal = natural_modes(mass, stiffness)
    radicals = _radical_roots(characteristic_polynomial(stiffness, mass, EXACT))
    roots, modes = [], []
    for index, (root, mode) in enumerate(zip(decimal.roots, decimal.modes, strict=True)):
        near = [r for r in radicals if abs(float(r) - root) <= 1e-9 * (root or decimal.roots[-1])]
        roots.append(near[0] if near else sympy.Float(root))
        if near and len(decimal.sharing(index)) == 1:
            modes.append(back_substitute(combine(stiffness, -near[0], mass, EXACT), EXACT))
        else:
            modes.append(tuple(_simple_fraction(entry) for entry in mode))
    return Spectrum(tuple(roots), tuple(modes))


def _simple_fraction(value: float) -> Number:
    fraction = sympy.Rational(value).limit_denominator(100)
    return fraction if abs(float(fraction) - value) < 1e-12 else sympy.Float(value)


def _radical_roots(coefficients: Vector) -> list[Number]:
    x = sympy.Dummy("x")
    # Stiffnesses of round shafts all hold pi, which scales the roots and hides no factor.
    unit = sympy.pi if any(sympy.sympify(c, strict=True).has(sympy.pi) for c in coefficients) else 1
    scaled = [
        sympy.expand(c * unit**n / (coefficients[-1] * unit ** (len(coefficients) - 1)))
        for n, c in enumerate(coefficients)
    ]
    if not all(c.is_Rational for c in scaled):
        return []
    _, factors = sympy.Poly(scaled[::-1], x).factor_list()
    return [sympy.expand(unit * root) for f, _ in factors if f.degree() <= 2 for root in sympy.roots(f)]


def _two_modes_in_symbols(mass: Matrix, stiffness: Matrix) -> Spectrum:
    """With [a b; c d] for the inverse of M times K, the roots are (a + d -+ sqrt((a - d)^2 + 4bc))/2."""
    if len(mass) != 2:
        raise SolverError("the roots can be written in symbols for one or two coordinates only")
    divided = product(inverse_by_adjugate(mass, EXACT).inverse, stiffness, EXACT)
    (a, b), (c, d) = entrywise(sympy.factor, divided)
    if sympy.cancel(a * d - b * c) == 0:
        return Spectrum((sympy.S.Zero, a + d), ((sympy.S.One, -a / b), (sympy.S.One, d / b)))
    spread = sympy.sqrt((a - d) ** 2 + 4 * b * c)
    roots = tuple(sympy.factor_terms(a + d + sign * spread, fraction=False) / 2 for sign in (-1, 1))
    # b is negative, so the two signs are turned to keep a minus from the front.
    return Spectrum(roots, tuple((sympy.S.One, (a - d - sign * spread) / (-2 * b)) for sign in (-1, 1)))
