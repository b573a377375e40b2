"""A part's value, of any kind, built into an expression."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from grader.notation.expression import UNITY, ZERO, Call, EqualsZero, Node, Symbol, added, grid, power, times
from grader.notation.text import parse
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.solver.motion import terms_of
from problem_bank.units import ONE, Monomial
from problem_bank.variant import Variant

LARGEST_DENOMINATOR = 200
"""A fraction with a longer one is harder to read than its decimals."""
_W, _T = Symbol("w"), Symbol("t")


def is_plain(value: Number) -> bool:
    """Whether it is Python's own number, and not sympy's."""
    return isinstance(value, int | float | complex)


def formula(value: Number) -> Node:
    from problem_bank.exact_solution import formula_text

    return parse(formula_text(value))


def flat(rows: Matrix) -> list[Number]:
    return [entry for row in rows for entry in row]


class AnswerBuilder(ABC):
    """Lays out each kind of answer. A subclass chooses how a single value looks, and what stands before a matrix."""

    noise = 1e-11
    """A value that is this small beside its neighbours, or beside the `magnitude`, is floating-point error."""

    def __init__(self, variant: Variant, figures: int, magnitude: float = 0.0) -> None:
        self.variant = variant
        self.figures = figures
        self.magnitude = magnitude

    @abstractmethod
    def term(self, value: Number, scale: Monomial = ONE) -> Node:
        """One value times its symbols."""

    @abstractmethod
    def matrix(self, rows: Matrix, scales: Sequence[Monomial]) -> Node:
        """Any rectangular grid, with a scale for each entry, row by row."""

    def answer(self, part: Part, value: Value) -> Node:
        scales = self.variant.scales(part)
        if len(scales) == 1 and part.kind in (Kind.VECTOR, Kind.MATRIX):  # with one coordinate, a bare number
            return self.term(value[0] if part.kind is Kind.VECTOR else value[0][0], scales[0])
        match part.kind:
            case Kind.NUMBER | Kind.PHASE:
                return self.term(value, scales[0])
            case Kind.VECTOR | Kind.SHAPE:
                return self.vector(value, scales)
            case Kind.PENCIL:
                return self.pencil(value[0], value[1], power(_W, 2), scales, self.variant.frequency_scale**2)
            case Kind.POLYNOMIAL:
                # The highest power has a coefficient of 1, unless the coefficients are formulas.
                degree = max(n for n, coefficient in enumerate(value) if coefficient)
                divisor = (-1) ** degree if self.variant.style == "symbols" else value[degree]
                coefficients = [coefficient / divisor for coefficient in value[: degree + 1]]
                return EqualsZero(self.polynomial(coefficients, _W, 2, self.variant.frequency_scale**2))
            case Kind.MOTION:
                return self.motion(value, scales[0], self.variant.frequency_scale)
        return self.matrix(value, scales)

    def without_noise(self, values: Vector) -> list[Number]:
        noise = self.noise * max([self.magnitude, *(abs(value) for value in values if is_plain(value))])
        return [0 if is_plain(value) and abs(value) <= noise else value for value in values]

    def terms(self, values: Vector, scales: Sequence[Monomial] = ()) -> list[Node]:
        pairs = zip(self.without_noise(values), scales or [ONE] * len(values), strict=True)
        return [self.term(value, scale) for value, scale in pairs]

    def vector(self, values: Vector, scales: Sequence[Monomial]) -> Node:
        return replace(grid(self.terms(values, scales), 1), is_vector=True)

    def pencil(
        self, constant: Matrix, linear: Matrix, variable: Node, scales: Sequence[Monomial] = (), root: Monomial = ONE
    ) -> Node:
        """constant + variable x linear, where the variable is a multiple of `root`."""
        first, second = self.terms(flat(constant), scales), self.terms(flat(linear), [s / root for s in scales])
        entries = [added([a, times(b, variable)]) for a, b in zip(first, second, strict=True)]
        return grid(entries, len(constant)) if len(entries) > 1 else entries[0]

    def polynomial(self, coefficients: Vector, variable: Node, step: int = 1, root: Monomial = ONE) -> Node:
        """The highest power first. Each coefficient is of a power `step` higher than the one before."""
        degree = len(coefficients) - 1
        terms = [
            times(self.coefficient(coefficients[n], root ** (degree - n)), power(variable, n * step))
            for n in range(degree, -1, -1)
        ]
        return added(terms, breaks=True)

    def coefficient(self, value: Number, scale: Monomial) -> Node:
        return self.term(value, scale)

    def motion(self, rows: Matrix, scale: Monomial, frequency: Monomial) -> Node:
        terms = []
        for omega, cosine, sine, decay, exponent in terms_of(rows):
            size = scale * frequency**exponent
            if omega:
                angle = times(self.term(omega, frequency), _T)
                pairs = [(self.term(cosine, size), Call("cos", angle)), (self.term(sine, size), Call("sin", angle))]
                inside: list[tuple[Node, Node]] = [pair for pair in pairs if pair[0] != ZERO]
            else:
                inside = [(self.term(cosine, size), UNITY), (self.term(sine, size * frequency), _T)]
            envelope = Call("exp", times(self.term(-decay, frequency), _T)) if decay else UNITY
            if decay and len(inside) > 1:
                terms.append(times(power(_T, exponent), envelope, added(times(*pair) for pair in inside)))
            else:
                terms += [times(factor, power(_T, exponent), envelope, function) for factor, function in inside]
        return added(terms, breaks=True)
