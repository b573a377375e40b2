"""One exercise worked in one arithmetic, as the templates of its solution see it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import isclose
from typing import TypeVar, cast

from grader.documents.graphs import Graphs
from grader.documents.precision import compared, solved
from grader.documents.result_order import ResultOrder
from grader.documents.statement import Statement
from grader.notation import expression as ex
from grader.notation.display import DisplayBuilder, with_unit
from grader.notation.text import parse_formula, to_text
from grader.notation.typed import decimal_text, exact_key
from grader.notation.typst import BREAK, TYPST, TypstPrinter, to_typst
from problem_bank import units
from problem_bank.method import RunSettings
from problem_bank.part import Kind, Part, Value
from problem_bank.solver import inversion, matrices, root_search
from problem_bank.solver.arithmetic import Decimals, Figures, Number, Rounding
from problem_bank.solver.assembly import Link, Tree, as_tree
from problem_bank.solver.careful import Careful, is_exact
from problem_bank.solver.errors import SolverError
from problem_bank.solver.frequency_equation import characteristic_polynomial
from problem_bank.solver.holzer import HolzerTable
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.solver.mode_ratios import ModeRatios
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.tasks.base import Task
from problem_bank.tasks.modal import ModalTask
from problem_bank.tasks.own_parts import OwnParts
from problem_bank.variant import Variant

Step = TypeVar("Step")

_FULL_FIGURES = 6
_ROUNDED_FIGURES = 10
"""Enough for any rounding: the work has already done it."""
_MOST_STEPS = 7
_ALSO_IN_DECIMALS = (Kind.NUMBER, Kind.VECTOR, Kind.SHAPE)
_NUMERAL = re.compile(r"-?[\d.]+(?: thin \d+)*(?: times 10\^\(?-?\d+\)?)?")
"""A step that is only this would repeat the result."""


def solved_exactly(variant: Variant) -> Task:
    from problem_bank.exact_solution import exact_solution

    return exact_solution(variant)


class PrintedWorking:
    """`w` in the templates. A quantity is named in lower case, as in `of(value, "stiffness")`, and gives the unit."""

    def __init__(self, p: Statement, variant: Variant, settings: RunSettings, beside: bool, closed: bool) -> None:
        self.p = p
        self._variant = variant
        self.work = solved_exactly(variant) if variant.style == "symbols" else solved(variant, settings)
        self.model, self.values, self.arithmetic = self.work.model, self.work.values, self.work.arithmetic
        self.beside = beside and self.arithmetic.rounds
        self.graphs = Graphs(variant)
        self.order = ResultOrder(map(p.letter, p.parts))
        self._settings = settings
        self._closed_forms = closed
        self._shown: set[str] = set()
        self._builder = DisplayBuilder(variant, _FULL_FIGURES, fractions=closed)
        if self.arithmetic.rounds:
            self._builder = DisplayBuilder(variant, _ROUNDED_FIGURES)

    def of_task(self, p: Statement) -> "PrintedWorking":
        """The working of one of `p.tasks`. A step that one has shown is not shown by another."""
        working = PrintedWorking(p, p.variant, self._settings, self.beside, self._closed_forms)
        self._shown -= {step for step in self._shown if step.startswith(("result ", "table"))}  # each has its own
        working._shown, working.order = self._shown, self.order
        return working

    @property
    def rounding(self) -> Rounding | None:
        return self.arithmetic if isinstance(self.arithmetic, Rounding) else None

    @property
    def in_decimal_places(self) -> bool:
        return isinstance(self.arithmetic, Decimals)

    @property
    def careful(self) -> bool:
        """Whether sums and products of the givens are left exact. Otherwise every step is rounded alike."""
        return isinstance(self.arithmetic, Careful)

    @property
    def in_flexibility_form(self) -> bool:
        """Whether the frequency equation is det(I - lambda A M) = 0."""
        return self._settings.choices.options.get("eigenproblem") == "A M"

    def has_shown(self, step: str) -> bool:
        return step in self._shown

    def first_showing(self, step: str) -> bool:
        """True only the first time, so that a step which several parts need is printed once."""
        first = step not in self._shown
        self._shown.add(step)
        return first

    def part(self, name: str) -> Part:
        return self._variant.parts[name]

    def answer(self, part: Part) -> str:
        if not self.rounding:
            return self.exact(part)
        value = self.work.answer(part)
        if self.is_exact_polynomial(part):
            signed = [(-1) ** self.p.size * c for c in value]
            terms = self._builder.polynomial(signed, ex.Symbol("w"), 2, self._variant.frequency_scale**2)
            return with_unit(self._variant, part, ex.EqualsZero(terms))
        if part.kind is Kind.POLYNOMIAL:
            value = [self.arithmetic.round(coefficient / value[-1]) for coefficient in value]
        text = self._rounded(part, value)
        if part.kind is Kind.SHAPE and self.beside and value[0] not in (0, 1):
            # Holzer's table may start from the last coordinate, and the exact shape beside it starts from the first.
            return f"{text} prop {self._rounded(part, matrices.normalise(value, self.arithmetic)[1])}"
        return text

    def is_exact_polynomial(self, part: Part) -> bool:
        return self.careful and part.kind is Kind.POLYNOMIAL and all(map(is_exact, self.work.answer(part)))

    def exact_beside(self, part: Part) -> str:
        """What the exact value adds to the `answer`. If they agree to the problem's figures, at most a closed form."""
        if not self.beside or self.is_exact_polynomial(part):
            return ""
        exact = self.exact(part)
        if self.careful and self._agrees(part):
            closed, _, decimals = exact.partition(f"{BREAK}= ")
            return closed if decimals and part.kind is Kind.NUMBER else ""
        return "" if exact == self.answer(part) else exact

    def _agrees(self, part: Part) -> bool:
        try:
            numbers = compared(self._variant, part, self.work.answer(part))
        except ValueError:
            return False
        roundings = Figures(self.p.digits), Figures(cast(Figures, self.arithmetic).digits)
        return all(
            abs(a - b) <= 1e-9 * size or any(each.round(a) == each.round(b) for each in roundings)
            for a, b, size in numbers
        )

    def _rounded(self, part: Part, value: Value) -> str:
        """With all its figures, as in 9.90, unless it is exact or only what rounding has left of a zero."""
        plain, key = (self._result(part, each, _ROUNDED_FIGURES) for each in (value, self._variant.key.answer(part)))
        if key in (plain, "0") or not isinstance(self.arithmetic, Figures):
            return plain
        return self._result(part, value, _ROUNDED_FIGURES, least=self.arithmetic.digits)

    def exact(self, part: Part) -> str:
        """In closed form where that is short, and then in decimals too."""
        variant = self._variant
        if variant.style == "symbols":
            return self._result(part, self.work.answer(part), fractions=self._closed_forms)
        key = variant.key.answer(part)
        decimals = self._result(part, key)
        if not self._closed_forms or decimal_text(variant, part) == decimal_text(variant, part, _ROUNDED_FIGURES):
            return self._result(part, key, fractions=self._closed_forms) if variant.style == "multiples" else decimals
        exact = exact_key(variant, part)
        typed = to_text(exact)
        if typed == decimal_text(variant, part) or re.search(r"\.\d{4}", typed):
            return decimals
        closed = with_unit(variant, part, exact)
        return f"{closed}{BREAK}= {decimals}" if part.kind in _ALSO_IN_DECIMALS else closed

    def unit_mode(self, i: int) -> tuple[Vector, Number]:
        """Mode i with a first entry of 1, and its generalised mass."""
        mode = matrices.normalise(cast(ModalTask, self.work).mode(i), self.arithmetic)[1]
        return mode, weighted_product(mode, self.model.mass, mode, self.arithmetic)

    def strays(self, root: float, mode: int) -> bool:
        """Whether an iteration has settled on another mode's squared frequency."""
        roots = self._variant.key.spectrum.roots
        return not isclose(min(roots, key=lambda other: abs(other - root)), roots[mode - 1])

    def _result(
        self, part: Part, value: Value, figures: int = _FULL_FIGURES, fractions: bool = False, least: int = 0
    ) -> str:
        builder = DisplayBuilder(self._variant, figures, self._variant.key.magnitude(part), fractions)
        return with_unit(self._variant, part, builder.answer(part, value), TypstPrinter(least_figures=least))

    def _with_quantity(self, kind: Kind, value: Value, quantity: str | units.Quantity) -> str:
        part = Part("", kind, getattr(units, quantity.upper()) if isinstance(quantity, str) else quantity)
        return with_unit(self._variant, part, self._builder.answer(part, value))

    def of(self, value: Number, quantity: str | units.Quantity) -> str:
        return self._with_quantity(Kind.NUMBER, value, quantity)

    def vector(self, entries: Vector, quantity: str | units.Quantity = "") -> str:
        return self._with_quantity(Kind.VECTOR, entries, quantity) if quantity else self.matrix([[x] for x in entries])

    def matrix(self, rows: Matrix, quantity: str | units.Quantity = "") -> str:
        return self._with_quantity(Kind.MATRIX, rows, quantity) if quantity else to_typst(self._builder.matrix(rows))

    def motion(self, rows: Matrix, quantity: str | units.Quantity) -> str:
        return self._with_quantity(Kind.MOTION, rows, quantity)

    def n(self, value: Number) -> str:
        return to_typst(self._builder.number(value))

    def long(self, value: Number) -> str:
        """As `n`, for a value that stands outside any bracket, so that its line may break."""
        return TYPST.breakable(self._builder.number(value))

    def factor(self, value: Number) -> str:
        """In brackets unless it is one positive thing."""
        text = TYPST.factor(self._builder.number(value))
        return f"({text})" if "times" in text and text[0] != "(" else text

    def _numbers(self, values: Vector) -> list[ex.Node]:
        return list(map(self._builder.number, self._builder.without_noise(values)))

    def cells(self, values: Vector) -> list[str]:
        return list(map(to_typst, self._numbers(values)))

    def terms(self, values: Vector) -> str:
        return TYPST.breakable(ex.added(map(self._builder.number, values), breaks=True))

    def combination(self, coefficients: Vector, names: Sequence[str]) -> str:
        factors = [ex.Verbatim(name) if name else ex.UNITY for name in names]
        return to_typst(ex.added(map(ex.times, self._numbers(coefficients), factors)))

    def pencil(self, stiffness: Matrix, mass: Matrix, variable: str) -> str:
        negated = matrices.entrywise(lambda entry: -entry, mass)
        return to_typst(self._builder.pencil(stiffness, negated, ex.Verbatim(variable)))

    def polynomial(self, coefficients: Vector, variable: str, step: int = 1) -> str:
        """With the sign that makes the highest power positive."""
        signed = [(-1) ** (len(coefficients) - 1) * c for c in coefficients]
        return to_typst(self._builder.polynomial(signed, ex.Verbatim(variable), step))

    def pencil_cells(self, stiffness: Matrix, mass: Matrix, variable: str) -> list[list[str]]:
        rows = zip(stiffness, mass, strict=True)
        return [[self.pencil([[k]], [[m]], variable) for k, m in zip(*row, strict=True)] for row in rows]

    def pencil_minor(self, stiffness: Matrix, mass: Matrix, column: int, variable: str, step: int = 1) -> str:
        """That of an entry in the first row, multiplied out."""
        minors = ([(*row[:column], *row[column + 1 :]) for row in matrix[1:]] for matrix in (stiffness, mass))
        coefficients = characteristic_polynomial(next(minors), next(minors), self.arithmetic)
        return to_typst(self._builder.polynomial(coefficients, ex.Verbatim(variable), step))

    def root_search(self, coefficients: Vector, roots: Vector) -> root_search.PolynomialSearch | None:
        """For the polynomial with the sign that `polynomial` gives it. None if trials cannot tell the roots apart."""
        signed = [(-1) ** (len(coefficients) - 1) * c for c in coefficients]
        try:
            return root_search.polynomial_search(signed, roots, self.arithmetic) if roots[0] > 0 else None
        except SolverError:
            return None

    def derivative(self, coefficients: Vector, variable: str) -> str:
        return self.polynomial([-self.arithmetic.round(c) for c in root_search.derivative(coefficients)], variable)

    def ratios(self, work: ModalTask, i: int) -> ModeRatios:
        """Where every step is rounded alike, the entries are those of the marker's own elimination."""
        ratios = work.ratios(i)
        if self.careful:
            return ratios
        mode = work.mode(i)
        unit = list(mode).index(1)
        if unit == ratios.unit:
            return replace(ratios, entries=mode)
        return ModeRatios(unit, (), tuple(r for r in range(len(mode)) if r != ratios.spare), ratios.spare, mode)

    def products(self, left: Vector, right: Vector) -> str:
        """The terms of a dot product, each as two factors."""
        pairs = zip(self._numbers(left), self._numbers(right), strict=True)
        return " \\ + ".join(f"({to_typst(a)}) ({to_typst(b)})" for a, b in pairs if ex.ZERO not in (a, b)) or "0"

    def remainder(self, row: Vector, entries: Vector) -> str:
        """What is left of a row that should come to zero."""
        return self.cells([self.apply([row], entries)[0], *(1e3 * a * b for a, b in zip(row, entries, strict=True))])[0]

    def augmented(self, left: Matrix, right: Matrix) -> str:
        rows = ((*self._numbers(a), ex.Verbatim("bar.v"), *self._numbers(b)) for a, b in zip(left, right, strict=True))
        return to_typst(ex.Grid(tuple(rows)))

    @property
    def table_cells(self) -> list[list[str]]:
        """Those of the part `table`, row by row."""
        return list(map(self.cells, self.work.answer(self.part("table"))))

    def holzer_cells(self, table: HolzerTable) -> list[list[str]]:
        """Row by row, without the number. A free end has no spring, and its last two cells are empty."""
        _, *columns = zip(*table.rows, strict=True)
        written = [[*self.cells([x for x in column if x is not None]), ""] for column in columns]
        return [[column[row] for column in written] for row in range(len(table.rows))]

    def residual(self, table: HolzerTable) -> str:
        scale = [row.sum if table.rows[-1].k is None else row.x for row in table.rows]
        return self.cells([table.residual, *scale])[0]

    @staticmethod
    def abridged(steps: Sequence[Step], asked: Sequence[int] = ()) -> list[tuple[int, Step]]:
        """Numbered from 1. Of a long run, the first few, with any that are `asked`, and the last."""
        numbered = list(enumerate(steps, 1))
        return numbered if len(numbered) <= _MOST_STEPS else [*numbered[: max((4, *asked))], numbered[-1]]

    is_diagonal = staticmethod(matrices.is_diagonal)

    def apply(self, matrix: Matrix, vector: Vector) -> Vector:
        return matrices.apply(matrix, vector, self.arithmetic)

    def total(self, terms: Vector) -> Number:
        return matrices.total(terms, self.arithmetic)

    def adjugate(self, matrix: Matrix) -> inversion.AdjugateInverse:
        return inversion.inverse_by_adjugate(matrix, self.arithmetic)

    def row_steps(self, matrix: Matrix) -> tuple[inversion.RowStep, ...]:
        return inversion.inverse_by_rows(matrix, self.arithmetic).steps

    def span(self, start: int, end: int | None = None) -> Number:
        """The length of a beam or string between two masses, where 0 is the left end and None the right."""
        return self.total(self._variant.system.listed(self.values, "spans")[start:end])

    @staticmethod
    def links_at(links: Sequence[Link], i: int, j: int) -> list[int]:
        """The numbers of those that enter entry (i, j) of their matrix."""
        return [n for n, link in enumerate(links, 1) if {i, j} <= {link.i, link.j}]

    @cached_property
    def tree(self) -> Tree | None:
        return as_tree(self.p.size, self.model.springs)

    def shared_springs(self, i: int, j: int) -> list[int]:
        """The numbers of those that lead from the support to both coordinates."""
        tree = self.tree
        assert tree is not None
        shared = [mass for mass in tree.path(i) if mass in tree.path(j)]
        return [n for mass in shared for n in self.links_at(self.model.springs, mass, tree.parents[mass - 1])]

    def own_formula(self, part: Part) -> str:
        """One of the instructor's own parts: its formula, and then the same with the values put in."""
        work = cast(OwnParts, self.work)
        formula = work.written[part.name].answer

        def symbol(name: str, place: tuple[int, ...]) -> ex.Node:
            given, used = None if name in work.parameters else work.given(name, place), work.part(name)
            if given:
                return ex.Verbatim(self.p.name(given.symbol))
            if used and used.stem == "mode":
                return ex.Verbatim(f"X_({place[0]})^(({used.index}))")
            letters = ex.Symbol(f"T{used.index}" if used and used.stem == "period" and used.index else name)
            return ex.Verbatim(f"{printer.print(letters)}_({' '.join(map(str, place))})") if place else letters

        def number(name: str, place: tuple[int, ...]) -> ex.Node:
            return ex.Symbol(name) if name == "pi" else self._builder.number(work.value(name, place))

        printer = TypstPrinter(bank_symbols=False)
        ways = (symbol,) if self.p.style == "symbols" else (symbol, number)
        steps = dict.fromkeys(printer.print(parse_formula(formula, way)) for way in ways)
        return f"{BREAK}= ".join(step for step in steps if not _NUMERAL.fullmatch(step))

    @property
    def formulas(self) -> dict[str, str]:
        """An instructor's matrices as they wrote them."""
        printer = TypstPrinter(bank_symbols=False)
        return {
            name: printer.print(
                ex.Grid(
                    tuple(
                        tuple(parse_formula(str(entry), lambda name, _: ex.Symbol(name)) for entry in row)
                        for row in rows
                    )
                )
            )
            for name, rows in self._variant.givens.get("formulas", {}).items()
        }
