"""A variant worked in exact arithmetic. It needs sympy, so import this module on demand."""

from functools import lru_cache

import sympy
from sympy.printing.str import StrPrinter

from problem_bank.mistake import RIGHT, Route
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.exact import EXACT
from problem_bank.task import Habits, Task
from problem_bank.variant import Variant


@lru_cache(maxsize=16)
def exact_work(variant: Variant, route: Route = RIGHT) -> Task:
    """Under "symbols" its values are formulas. Otherwise they are fractions and radicals, with every symbol at 1."""
    formulas = variant.style == "symbols"
    point = {name: sympy.Symbol(name, positive=True) if formulas else sympy.Integer(1) for name in variant.base_symbols}
    return variant.work_on(variant.values_at(variant.point(point), EXACT), Habits(EXACT), route)


@lru_cache(maxsize=4096, typed=True)
def tidy(value: Number) -> Number:
    """The shortest of the usual ways to write a formula."""
    value = sympy.sympify(value, strict=True)
    if not value.free_symbols:
        return sympy.together(value)
    roots = [power for power in value.atoms(sympy.Pow) if not power.exp.is_Integer]
    if roots:
        return value.xreplace({root: tidy(root.base) ** root.exp for root in roots})
    if value.has(sympy.I):
        parts = (value.func(*map(_complex, value.args)),) if value.is_Mul else ()
        return min((*parts, _complex(value)), key=sympy.count_ops)
    field = sympy.QQ.frac_field(*sorted(value.free_symbols, key=str), *value.atoms(sympy.NumberSymbol))
    cancelled = field.to_sympy(field.from_sympy(value))
    # As built, a sum of series springs reads best. A formula that holds a difference may still cancel.
    as_built = () if any(term.args[0].is_Number and term.args[0] < 0 for term in value.atoms(sympy.Mul)) else (value,)
    return min((*as_built, cancelled, sympy.factor(cancelled)), key=sympy.count_ops)


def _complex(value: Number) -> Number:
    """Real part + i x imaginary part, in the numerator or the denominator as it stands."""
    if value.is_Pow and value.exp == -1:
        return 1 / _complex(value.base)
    if value.is_Mul and any(factor.is_Pow and factor.exp == -1 and factor.has(sympy.I) for factor in value.args):
        return value
    real, imaginary = sympy.expand_mul(sympy.expand(value, denom=False)).as_independent(sympy.I, as_Add=True)
    return tidy(real) + sympy.I * tidy(sympy.expand(imaginary / sympy.I))


class _Typed(StrPrinter):  # type: ignore[misc]
    def _print_ImaginaryUnit(self, _: Number) -> str:
        return "i"


@lru_cache(maxsize=4096, typed=True)
def formula_text(value: Number) -> str:
    """The tidied formula as a student would type it."""
    return str(_Typed().doprint(tidy(value))).replace("**", "^")
