"""The values of one variant as Typst mathematics: with their units, or under "multiples" with their symbols."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor, lcm, log10

from grader.notation import typst
from grader.notation.formulas import common_denominator, formula, printed_length
from grader.notation.typed import LARGEST_DENOMINATOR
from grader.notation.typst import BREAK, added, monomial, times
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.closed_form import as_fraction
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.units import ONE, Monomial
from problem_bank.variant import Variant

_NOISE = 1e-10
_WIDEST_ARRAY = 105
"""In printed characters. The formulas in a wider one are listed below it."""


def _is_plain(value: Number) -> bool:
    return isinstance(value, int | float | complex)


def _fraction(value: Number) -> Fraction | None:
    fraction = as_fraction(value) if isinstance(value, int | float) else None
    return fraction if fraction is not None and fraction.denominator <= LARGEST_DENOMINATOR else None


def _ends(fraction: Fraction) -> bool:
    """Whether it is a short decimal."""
    return 1000 % fraction.denominator == 0


def cleaned(values: Sequence[Number], magnitude: float = 0.0) -> list[Number]:
    """With zeros for what only floating point has left."""
    noise = _NOISE * max([magnitude, *(abs(value) for value in values if _is_plain(value))])
    return [0 if _is_plain(value) and abs(value) <= noise else value for value in values]


def _grid(cells: Sequence[str], width: int) -> str:
    return typst.grid(cells[start : start + width] for start in range(0, len(cells), width))


def _formula_array(values: Vector, width: int) -> str:
    """If it is too wide for the page, its long formulas are named and listed below it."""
    from problem_bank.exact_solution import formula_text

    typed, denominator = common_denominator(list(map(formula_text, values)), "Delta")
    cells, listed = list(map(formula, typed)), {}
    if sum(max(map(printed_length, cells[column::width])) + 2 for column in range(width)) > _WIDEST_ARRAY:
        long = dict.fromkeys(text for text in typed if printed_length(formula(text)) > _WIDEST_ARRAY // width - 2)
        listed = {text: f"e_({n})" for n, text in enumerate(long, 1)}
        cells = [listed.get(text, cell) for text, cell in zip(typed, cells, strict=True)]
    listed |= {denominator: "Delta"} if denominator else {}
    lines = (f"{BREAK * 2}{name} = {formula(text, breakable=True)}" for text, name in listed.items())
    return _grid(cells, width) + "".join(lines)


class Writer:
    def __init__(
        self, variant: Variant, figures: int, fractions: bool = False, columns: bool = True, least: int = 0
    ) -> None:
        self._variant = variant
        self._figures = figures
        self._least = least
        """The figures that are shown even if they end in zeros."""
        self._fractions = fractions
        """Whether a value such as 7/3 is written as a fraction: not where it comes of rounding."""
        self._columns = columns
        """Whether a vector stands as a column, or lies as a row."""

    def number(self, value: Number, breakable: bool = False) -> str:
        if _is_plain(value):
            return typst.number(value, self._figures, self._least)
        from problem_bank.exact_solution import formula_text

        return formula(formula_text(value), breakable)

    def term(self, value: Number, scale: Monomial = ONE, breakable: bool = False) -> str:
        fraction = _fraction(value) if self._fractions else None
        if fraction is not None and not _ends(fraction):
            return monomial(scale, fraction)
        size, symbols = self.number(value, breakable), monomial(scale)
        if symbols.startswith("frac(1,") and size != "0" and not size.count("frac"):
            sign = "-" if size[0] == "-" and typst.bracketed(size) == size else ""
            return sign + symbols.replace("1", size.removeprefix(sign), 1)
        return times(size, symbols)

    def answer(self, part: Part, value: Value, magnitude: float = 0.0) -> str:
        """`magnitude` is a size against which a value may be no more than noise."""
        variant, n = self._variant, self._variant.system.size
        scales = variant.scales(part)
        frequency = variant.frequency_scale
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
                text = self.array([[entry] for entry in value] if self._columns else [value], scales)
            case _:
                text = self.term(cleaned([value], magnitude)[0], scales[0], breakable=True)
        return self.measured(part, text)

    def measured(self, part: Part, text: str) -> str:
        """With the part's unit, unless its symbols carry that."""
        has_unit = (self._variant.style == "numbers" and text != "0") or part.kind is Kind.PHASE
        return typst.with_unit(text, self._variant.unit(part) if has_unit else "")

    def array(self, rows: Matrix, scales: Sequence[Monomial] = ()) -> str:
        """With any common symbols, denominator or power of ten in front."""
        values, width = cleaned([entry for row in rows for entry in row]), len(rows[0])
        if not all(map(_is_plain, values)):
            return _formula_array(values, width)
        if len(set(scales)) > 1:
            return _grid(list(map(self.term, values, scales)), width)
        scale = scales[0] if scales and any(values) else ONE
        fractions = [fraction for value in values if self._fractions and (fraction := _fraction(value)) is not None]
        common = lcm(*(fraction.denominator for fraction in fractions))
        as_decimals = 1 in (width, len(rows)) or (all(map(_ends, fractions)) and not scale)
        if len(fractions) == len(values) and common <= LARGEST_DENOMINATOR and not as_decimals:
            front, cells = monomial(scale, Fraction(1, common)), [self.number(int(f * common)) for f in fractions]
        else:
            largest = floor(log10(max(map(abs, values)) or 1))
            power = 0 if -3 < largest < 5 else 3 * (largest // 3)
            front = f"{typst.power_of_ten(power) if power else ''} {monomial(scale)}"
            cells = [self.number(value / 10.0**power) for value in values]
        return f"{front} {_grid(cells, width)}".strip()

    def pencil(
        self, constant: Matrix, linear: Matrix, variable: str, scales: Sequence[Monomial] = (), root: Monomial = ONE
    ) -> str:
        """constant + variable x linear, where the variable is a multiple of `root`."""
        first, second = (cleaned([entry for row in matrix for entry in row]) for matrix in (constant, linear))
        cells = [
            added([self.term(a, scale), times(self.term(b, scale / root), variable)])
            for a, b, scale in zip(first, second, scales or [ONE] * len(first), strict=True)
        ]
        return _grid(cells, len(constant))

    def polynomial(self, coefficients: Vector, variable: str, step: int = 1, root: Monomial = ONE) -> str:
        """The highest power first. Each coefficient is of a power `step` higher than the one before."""
        terms = []
        for degree, coefficient in reversed(list(enumerate(coefficients))):
            power = ("", variable)[degree * step] if degree * step < 2 else f"{variable}^({degree * step})"
            negative = coefficient < 0 if _is_plain(coefficient) else coefficient.could_extract_minus_sign()
            scale = root ** (len(coefficients) - 1 - degree)
            size = self.term(-coefficient if negative else coefficient, scale, breakable=True)
            term = times(size, power) if power else typst.bracketed(size)
            terms.append(f"-{term}".removeprefix("--") if negative else term)
        return added(terms, breaks=True)

    def _motion(self, rows: Matrix, scale: Monomial, frequency: Monomial, magnitude: float) -> str:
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
