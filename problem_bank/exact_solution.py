"""A variant worked in exact arithmetic. It needs sympy, so import this module on demand."""

from dataclasses import replace
from functools import lru_cache

import sympy
from sympy.printing.str import StrPrinter

from problem_bank.method import RunSettings
from problem_bank.mistake import NO_MISTAKE, MistakeForm
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.exact import EXACT
from problem_bank.solver.matrices import entrywise
from problem_bank.tasks.base import Task
from problem_bank.variant import Variant

_W = sympy.Symbol("w", positive=True)
_MOST_SYMBOLS = 8


@lru_cache(maxsize=16)
def exact_solution(variant: Variant, form: MistakeForm = NO_MISTAKE) -> Task:
    """Under "symbols" its values are formulas. Otherwise they are fractions and radicals, with every symbol at 1."""
    formulas = variant.style == "symbols"
    point = {name: sympy.Symbol(name, positive=True) if formulas else sympy.Integer(1) for name in variant.base_symbols}
    solution = variant.solve_with(variant.values_at(variant.point(point), EXACT), RunSettings(EXACT), form)
    if formulas and not solution.model.springs:
        # A beam's K comes as a raw adjugate, which would swell every formula built on it.
        solution.model = replace(solution.model, stiffness=entrywise(tidy, solution.model.stiffness))
    return solution


@lru_cache(maxsize=4096, typed=True)
def tidy(value: Number) -> Number:
    """The shortest of the usual ways to write a formula."""
    value = sympy.sympify(value, strict=True)
    if not value.free_symbols:
        return sympy.together(value)
    if any(not power.exp.is_Integer for power in value.atoms(sympy.Pow)):
        return _under_one_root(value)
    if value.atoms(sympy.Function):
        return _signs_out(value)  # such as an instructor's cos(alpha), which no field of fractions holds
    if value.has(_W):
        return _signs_out(value)  # impedances, and Cramer's rule on them, read best as they were built
    forms = [_signs_out(sympy.factor_terms(value, fraction=False)), value]
    # Cancelling in all symbols at once can take minutes, so those that no sum divides by are set aside first.
    below = {s for power in value.atoms(sympy.Pow) if power.exp < 0 and power.base.is_Add for s in power.free_symbols}
    forms.append(sympy.Add(*(outer * _factored(inner) for outer, inner in _collected(value, below).items())))
    if len(value.free_symbols) <= _MOST_SYMBOLS or not below:
        forms.append(_factored(value))
    return min(forms, key=sympy.count_ops)


def _collected(value: Number, inner: set[Number]) -> dict[Number, Number]:
    """The value as a sum of products of the other symbols, each with its coefficient in the `inner` ones."""
    if not inner or not value.free_symbols - inner:
        return {sympy.S.One: value}
    if not (value.is_Add or value.is_Mul):
        return {value: sympy.S.One}
    terms: dict[Number, Number] = {} if value.is_Add else {sympy.S.One: sympy.S.One}
    for argument in value.args:
        found = _collected(argument, inner).items()
        pairs = (
            [*terms.items(), *found] if value.is_Add else [(a * b, x * y) for a, x in terms.items() for b, y in found]
        )
        terms = {}
        for outer, coefficient in pairs:
            terms[outer] = terms.get(outer, 0) + coefficient
    return terms


@lru_cache(maxsize=1024)
def _factored(value: Number) -> Number:
    if not value.free_symbols:
        return value
    field = sympy.QQ.frac_field(*sorted(value.free_symbols, key=str), *value.atoms(sympy.NumberSymbol))
    cancelled = field.to_sympy(field.from_sympy(value))
    return min((sympy.factor(cancelled), cancelled), key=sympy.count_ops)


def _under_one_root(value: Number) -> Number:
    """sympy splits sqrt(a/b) into a root for each factor. A formula with a root inside a sum stays as built."""
    factors = sympy.Mul.make_args(value)
    if not any(factor.free_symbols and not factor.as_base_exp()[1].is_Integer for factor in factors):
        return value
    if value.could_extract_minus_sign():
        return value
    in_hertz = 1 / sympy.pi in factors
    root = sympy.Pow(tidy((2 * sympy.pi * value if in_hertz else value) ** 2), sympy.S.Half, evaluate=False)
    return sympy.Mul(sympy.S.Half, 1 / sympy.pi, root, evaluate=False) if in_hertz else root


def _signs_out(value: Number) -> Number:
    """-a*(b + c) in place of a*(-b - c)."""
    if not value.args:
        return value
    arguments = [_signs_out(argument) for argument in value.args]
    if not value.is_Mul:
        return value.func(*arguments)
    turned = [a.is_Add and all(term.could_extract_minus_sign() for term in a.args) for a in arguments]
    return sympy.Mul((-1) ** sum(turned), *(-a if turn else a for a, turn in zip(arguments, turned, strict=True)))


class _Typed(StrPrinter):  # type: ignore[misc]
    def _print_ImaginaryUnit(self, _: Number) -> str:
        return "i"

    def _as_ordered_terms(self, expr: Number, order: None = None) -> list[Number]:
        """Stiffness, inertia, then damping; otherwise what is added before what is taken away, and 1/k1 first."""

        def place(term: Number) -> tuple[bool, bool, bool, list[str]]:
            inertial = _W**2 in sympy.Mul.make_args(term)
            divisors = sorted(str(factor.base) for factor in term.atoms(sympy.Pow) if factor.exp == -1)
            return sympy.I in sympy.Mul.make_args(term), inertial, term.could_extract_minus_sign(), divisors

        return sorted(expr.as_ordered_terms(), key=place)


@lru_cache(maxsize=4096, typed=True)
def formula_text(value: Number) -> str:
    """The tidied formula as a student would type it."""
    return str(_Typed().doprint(tidy(value))).replace("**", "^")
