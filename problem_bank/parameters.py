"""An instructor's parameters, and the givens that are written as formulas in them."""

from collections.abc import Callable
from typing import Any

from problem_bank.errors import ProblemError
from problem_bank.formula import evaluate
from problem_bank.givens import Given
from problem_bank.sampling import GivenSampler, plain

_WITHOUT_NUMBERS = ("count", "word", "words", "range", "record")


def replacing_formulas(spec: Given, written: Any, change: Callable[[str], Any]) -> Any:
    """A given as it was written, with tuples for lists, and `change` applied to each formula."""

    def changed(value: Any, skipped: int = 0) -> Any:
        if not isinstance(value, list | tuple):
            return change(value) if isinstance(value, str) else value
        ends = 2 if value is written and spec.form in ("links", "segments") else 0  # they say what a link joins
        return (*value[:skipped], *(changed(entry, ends) for entry in value[skipped:]))

    return written if spec.form in _WITHOUT_NUMBERS else changed(written)


def formulas_in(spec: Given, written: Any) -> list[str]:
    found: list[str] = []
    replacing_formulas(spec, written, found.append)
    return found


def draw_parameters(draw: GivenSampler, specs: dict[str, Given]) -> None:
    """The givens then hold numbers. `parameters` and `formulas` keep what they were worked out from."""
    if draw.request.style == "symbols":
        _refuse_formulas_outside_matrices(draw, specs)
        return
    drawn = {p.name: draw.random.short(p.low, p.high, p.step) for p in draw.request.parameters}
    if drawn:
        draw.givens["parameters"] = drawn
    for name, written in draw.request.pinned.items():
        if formulas_in(specs[name], written):
            if specs[name].form == "matrix":
                draw.givens.setdefault("formulas", {})[name] = written
            draw.givens[name] = _worked_out(specs[name], written, drawn)


def _refuse_formulas_outside_matrices(draw: GivenSampler, specs: dict[str, Given]) -> None:
    for name, written in draw.request.pinned.items():
        if specs[name].form != "matrix" and formulas_in(specs[name], written):
            raise ProblemError(f"given.{name}", 'under "symbols" only a matrix takes formulas', "Write numbers.")


def _worked_out(spec: Given, written: Any, parameters: dict[str, float]) -> Any:
    key = f"given.{spec.name}"
    return spec.checked(replacing_formulas(spec, written, lambda formula: plain(evaluate(formula, parameters, key))))
