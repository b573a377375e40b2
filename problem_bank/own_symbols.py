"""An instructor's own symbols, and the values of them at which formulas are compared."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from problem_bank.errors import ProblemError
from problem_bank.formula import FUNCTIONS, parse, references
from problem_bank.givens import Parameter, Range
from problem_bank.sampling import SeededRandom

USUAL_RANGE = (0.5, 2.0)
_ABOUT_A_VALUE = 1.25
"""A symbol that has one value must still vary, or that number would pass for it."""
_NOT_TYPED = ("ln", "asin", "acos")
_RESERVED = {
    "t": "the time",
    **dict.fromkeys(("w", "omega"), "the frequency"),
    **dict.fromkeys(("lam", "lamda"), "the eigenvalue"),
    **dict.fromkeys("ij", "the imaginary unit"),
    "e": "a power of ten, as in 2e3",
    "pi": "the number",
    **dict.fromkeys(("F", "F1", "F2"), "a load"),
    **dict.fromkeys((*FUNCTIONS, "arctan", "root", "diag"), "a function"),
}


def symbol_ranges(formulas: Iterable[tuple[str, str]], parameters: Sequence[Parameter]) -> dict[str, Range]:
    """The symbols of these formulas, each after its key, with the range that each is sampled from."""
    described = {parameter.name: _range(parameter) for parameter in parameters}
    ranges = {}
    for key, formula in formulas:
        for name, place in references(formula, key):
            if place:
                raise ProblemError(key, f"{formula!r} uses an entry of {name}", "Write a symbol such as k1.")
            _check_name(name, key)
            ranges[name] = described.get(name, USUAL_RANGE)
        for node in ast.walk(parse(formula, key)):
            if isinstance(node, ast.Name) and node.id in _NOT_TYPED:
                raise ProblemError(key, f"students cannot type {node.id} in an answer", "Give its value a symbol.")
    return ranges


def _check_name(name: str, key: str) -> None:
    if name in _RESERVED:
        cause = f"{name} cannot be a symbol, since in an answer it stands for {_RESERVED[name]}"
        raise ProblemError(key, cause, "Give it another name.")
    if not re.fullmatch(r"[A-Za-z]+(\d*|_[A-Za-z\d]+)", name, re.ASCII):
        raise ProblemError(key, f"{name} is hard to type", "Use plain letters and then digits, such as k2 or alpha.")


def _range(parameter: Parameter) -> Range:
    key, low, high = f"parameters.{parameter.name}", parameter.low, parameter.high
    _check_name(parameter.name, key)
    if low <= 0:
        raise ProblemError(key, "a symbol stands for a value above zero", "Put any minus sign in the formulas.")
    if low == high:
        return low / _ABOUT_A_VALUE, high * _ABOUT_A_VALUE
    return low, high


def sampled(ranges: Mapping[str, Range]) -> Iterator[dict[str, float]]:
    """Unrelated values, without end. They are the same for every student."""
    for n in count():
        yield {
            name: low * (high / low) ** SeededRandom(name, str(n)).between(0, 1) for name, (low, high) in ranges.items()
        }
