"""The values of one variant as Typst mathematics: with their units, or under "multiples" with their symbols."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import floor, lcm, log10

from grader.documents import notation
from grader.documents.formulas import formula, printed_length
from grader.documents.notation import BREAK, added, monomial, times
from problem_bank.part import Kind, Part, Value
from problem_bank.quantities import FREQUENCY
from problem_bank.scale import ONE, Scale
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.variant import Variant

_NOISE = 1e-10
_LONGEST_EXACT = 30
_LARGEST_DENOMINATOR = 200
_WIDEST_ARRAY = 105
"""In printed characters. The formulas in a wider one are listed below it."""


def _is_plain(value: Number) -> bool:
    return isinstance(value, int | float | complex)


def _fraction(value: Number) -> Fraction | None:
    if isinstance(value, int | float):
        near = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
        if abs(near.numerator) < 10_000 and abs(near - value) <= 1e-12 * abs(value):
            return near
    return None


def _ends(fraction: Fraction) -> bool:
    """Whether it is a short decimal."""
    return 1000 % fraction.denominator == 0


def in_decimals(value: Value) -> Value:
    """An exact number, or any nest of them, in floats. Formulas stay."""
    if isinstance(value, list | tuple):
        return [in_decimals(entry) for entry in value]
    if _is_plain(value) or value.free_symbols:
        return value
    return complex(value) if complex(value).imag else complex(value).real


def cleaned(values: Sequence[Number], magnitude: float = 0.0) -> list[Number]:
    """With zeros for what only floating point has left, and with floats for exact numbers that have no short form."""
    values = [value if _is_plain(value) or _typed(value) else in_decimals(value) for value in values]
    noise = _NOISE * max([magnitude, *(abs(value) for value in values if _is_plain(value))])
    return [0 if _is_plain(value) and abs(value) <= noise else value for value in values]


def _typed(value: Number) -> str:
    """A formula, or a short radical. Empty for any other exact number."""
    from problem_bank.exact_work import formula_text, tidy

    if value.free_symbols:
        return formula_text(value)
    if all(part.is_Rational for part in tidy(value).as_real_imag()) and value.is_real:
        return ""
    text = formula_text(value)
    return text if len(text) <= _LONGEST_EXACT and not re.search(r"\.|\d{5}", text) else ""


class Writer:
    def __init__(self, variant: Variant, figures: int, fractions: bool = False) -> None:
        self._variant = variant
        self._figures = figures
        self._fractions = fractions
        """Whether a value such as 7/3 is written as a fraction: not where it comes of rounding."""

    def number(self, value: Number, breakable: bool = False) -> str:
        (value,) = cleaned([value])
        return notation.number(value, self._figures) if _is_plain(value) else formula(_typed(value), breakable)

    def term(self, value: Number, scale: Scale = ONE, breakable: bool = False) -> str:
        fraction = _fraction(value) if self._fractions else None
        if fraction is not None and not _ends(fraction):
            return monomial(scale, fraction)
        size, symbols = self.number(value, breakable), monomial(scale)
        if symbols.startswith("frac(1,") and size != "0" and not size.count("frac"):
            sign = "-" if size[0] == "-" and notation.bracketed(size) == size else ""
            return sign + symbols.replace("1", size.removeprefix(sign), 1)
        return times(size, symbols)

    def answer(self, part: Part, value: Value, magnitude: float = 0.0) -> str:
        """`magnitude` is a size against which a value may be no more than noise."""
        variant, n = self._variant, self._variant.system.size
        scales = variant.scales(part)
        frequency = variant.system.scale_of(FREQUENCY) if variant.style == "multiples" else ONE
        match part.kind:
            case Kind.PENCIL:
                text = self.pencil(value[0], value[1], "omega^2", scales, frequency**2)
            case Kind.POLYNOMIAL:
                divisor = (-1) ** n if variant.style == "symbols" else value[-1]
                return f"{self.polynomial([c / divisor for c in value], 'omega', 2, frequency**2)} = 0"
            case Kind.MOTION:
                text = self._motion(value, scales[0], frequency, magnitude)
            case Kind.MATRIX:
                text = self.array(value, scales)
            case Kind.VECTOR | Kind.SHAPE:
                text = self.array([[entry] for entry in value], scales)
            case _:
                text = self.term(cleaned([value], magnitude)[0], scales[0], breakable=True)
        measured = (variant.style == "numbers" and text != "0") or part.kind is Kind.PHASE
        return notation.with_unit(text, variant.unit(part) if measured else "")

    def array(self, rows: Matrix, scales: Sequence[Scale] = ()) -> str:
        """With any common symbols, denominator or power of ten in front."""
        values = cleaned([entry for row in rows for entry in row])
        if len(set(scales)) > 1:
            return self._grid(list(map(self.term, values, scales)), len(rows[0]))
        scale = scales[0] if scales and any(values) else ONE
        fractions = [fraction for value in values if self._fractions and (fraction := _fraction(value)) is not None]
        common = lcm(*(fraction.denominator for fraction in fractions))
        as_decimals = all(map(_ends, fractions)) and not (scale and len(rows[0]) > 1)
        if len(fractions) == len(values) and not as_decimals and common <= _LARGEST_DENOMINATOR and len(rows[0]) > 1:
            front, cells = monomial(scale, Fraction(1, common)), [self.number(int(f * common)) for f in fractions]
        elif not all(map(_is_plain, values)) or (len(fractions) == len(values) and len(rows[0]) == 1):
            front, cells = monomial(scale), list(map(self.term, values))
        else:
            largest = floor(log10(max(map(abs, values)) or 1))
            power = 0 if -3 < largest < 5 else 3 * (largest // 3)
            front = f"{notation.power_of_ten(power) if power else ''} {monomial(scale)}"
            cells = [self.number(value / 10.0**power) for value in values]
        return f"{front} {self._grid(cells, len(rows[0]), values)}".strip()

    def _grid(self, cells: list[str], width: int, values: Vector = ()) -> str:
        widest = sum(max(map(printed_length, cells[column::width])) + 2 for column in range(width))
        listed: dict[str, str] = {}
        if self._variant.style == "symbols" and values and widest > _WIDEST_ARRAY:
            lines = []
            for place, cell in enumerate(cells):
                if printed_length(cell) > _WIDEST_ARRAY // width - 2:
                    if cell not in listed:
                        listed[cell] = f"e_({len(listed) + 1})"
                        lines.append(f"{BREAK * 2}{listed[cell]} = {self.number(values[place], breakable=True)}")
                    cells[place] = listed[cell]
            return self._grid(cells, width) + "".join(lines)
        return notation.grid(cells[start : start + width] for start in range(0, len(cells), width))

    def pencil(
        self, constant: Matrix, linear: Matrix, variable: str, scales: Sequence[Scale] = (), root: Scale = ONE
    ) -> str:
        """constant + variable x linear, where the variable is a multiple of `root`."""
        first, second = (cleaned([entry for row in matrix for entry in row]) for matrix in (constant, linear))
        cells = [
            added([self.term(a, scale), times(self.term(b, scale / root), variable)])
            for a, b, scale in zip(first, second, scales or [ONE] * len(first), strict=True)
        ]
        return self._grid(cells, len(constant))

    def polynomial(self, coefficients: Vector, variable: str, step: int = 1, root: Scale = ONE) -> str:
        """The highest power first. Each coefficient is of a power `step` higher than the one before."""
        terms = []
        for degree, coefficient in reversed(list(enumerate(coefficients))):
            power = ("", variable)[degree * step] if degree * step < 2 else f"{variable}^({degree * step})"
            size = self.term(cleaned([coefficient])[0], root ** (len(coefficients) - 1 - degree), breakable=True)
            terms.append(times(size, power))
        return added(terms, breaks=True)

    def _motion(self, rows: Matrix, scale: Scale, frequency: Scale, magnitude: float) -> str:
        terms = []
        for omega, *sizes in rows:
            cosine, sine = cleaned(sizes, magnitude)
            if omega:
                angle = times(self.term(omega, frequency), "t")
                terms += [times(self.term(cosine, scale), f"cos({angle})")]
                terms += [times(self.term(sine, scale), f"sin({angle})")]
            else:
                terms += [self.term(cosine, scale), times(self.term(sine, scale * frequency), "t")]
        return added(terms, breaks=True)
