"""The single changes to a variant's givens or steps that the search for an error tries."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, product
from math import copysign
from typing import NamedTuple

import numpy as np

from grader.marking.precision import figures_of
from grader.marking.response import Response
from grader.notation.expression import decimal
from grader.notation.superscripts import printed_unit
from problem_bank.givens import PrintedGiven, Values
from problem_bank.mistake import Mistake, MistakeForm
from problem_bank.mistakes import searched
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.errors import SolverError
from problem_bank.tasks.base import Task, all_numbered
from problem_bank.tasks.modal import ModalTask
from problem_bank.variant import Variant

_UNIT_FACTORS = (10, 100, 1000, 1e6)
_INCHES_IN_A_FOOT = 12
_TRANSPOSED_FIGURES = 3
_CALLED = {
    "start": "the first assumed shape",
    "trial": "the trial frequency",
    "omega": "the forcing frequency",
    "x0": "the initial displacements",
    "Sa": "the spectral accelerations",
    "influence": "the influence vector",
    "v0": "the initial velocities",
}


class Change(NamedTuple):
    mistake: Mistake
    form: MistakeForm
    wording: str | Callable[[], str]
    """A function where the words are slow to make, since only the one change that is named needs them."""

    def words(self) -> str:
        """They complete "as if"."""
        return self.wording if isinstance(self.wording, str) else self.wording()


class Variable(NamedTuple):
    """A number that the student may have had at another value."""

    value: float
    """The right one."""
    at: Callable[[float], Change]
    is_given: bool = False


def variables(variant: Variant, wrong: Sequence[Part]) -> Iterator[Variable]:
    """Each given, then each number in a step, in order of preference."""
    for group in _givens(variant):
        yield _given(variant, group)
    steps = [part for part in variant.parts.values() if part in wrong or part.dimensions == 2]
    for part in (*steps, *all_numbered(variant.family.task.inner_steps, variant.system.size)):
        if part.kind in (Kind.MOTION, Kind.PENCIL, Kind.PHASE) or (part.kind is Kind.TABLE and part in wrong):
            continue  # a table that was typed is checked cell by cell
        try:
            value = np.array(variant.key.answer(part))
        except SolverError:
            continue
        yield from _step(part, value)


def discrete_changes(variant: Variant, found: Sequence[Variable], typed: Mapping[Part, Response]) -> Iterator[Change]:
    """Changes with nothing to fit: exchanges, a neighbour's value, misplaced digits and signs, units and scales."""
    givens = _givens(variant)
    yield from _not_converted(variant)
    for first, second in combinations(givens, 2):
        if _same_kind(first[0], second[0]):
            yield _swap(variant, first, second)
            if variant.style == "numbers" and first[0].coefficient != second[0].coefficient:
                yield _given(variant, first).at(second[0].coefficient)
                yield _given(variant, second).at(first[0].coefficient)
    for variable in found:
        values = [*_transposed(variable.value), 10 * variable.value, variable.value / 10]
        signs = [-variable.value] if variable.value < 0 or not variable.is_given else []
        yield from map(variable.at, [*(values if variable.is_given else ()), *signs])
    if variant.style == "numbers":
        yield from _other_units(variant)
    if any(issubclass(task, ModalTask) for task in variant.family.tasks):
        yield from _other_scales(typed)
    for part in typed:
        if part.kind in (Kind.NUMBER, Kind.PHASE) and not part.imaginary:
            yield from _mistyped(part, variant.key.answer(part), typed[part])


def _givens(variant: Variant) -> list[list[PrintedGiven]]:
    """Those that are not zero. The two halves of a symmetric matrix are one given."""
    groups = defaultdict(list)
    for given in variant.elements:
        if given.coefficient:
            groups[given.given, frozenset(given.place) or given.symbol].append(given)
    return list(groups.values())


def _name(variant: Variant, given: PrintedGiven) -> str:
    if given in variant.system.elements or given.symbol[1:].isdigit():
        return given.symbol
    return f"entry {given.place[0]} of {_words(given)}" if given.place else _words(given)


def _words(given: PrintedGiven) -> str:
    """What a given, or the list that it is in, is called in a sentence."""
    return _CALLED.get(given.given) or (
        given.given if len(given.given) == 1 else f"the {given.given.replace('_', ' ')}"
    )


def _multiplied(givens: Sequence[PrintedGiven], factor: float) -> MistakeForm:
    return MistakeForm(givens=lambda values: {**values, **{g.symbol: factor * values[g.symbol] for g in givens}})


def _given(variant: Variant, group: Sequence[PrintedGiven]) -> Variable:
    given = group[0]

    def words(value: float) -> str:
        if variant.style != "numbers":
            return f"{_name(variant, given)} were {decimal(value / given.coefficient, 3)} times what is given"
        unit = variant.usual_units[given.symbol]
        size = f"{decimal(value / unit.size)} {printed_unit(unit.name)}".strip()
        return f"{_name(variant, given)} were {size}, not {decimal(given.coefficient / unit.size)}"

    def at(value: float) -> Change:
        return Change(searched.MISREAD_GIVEN, _multiplied(group, value / given.coefficient), partial(words, value))

    return Variable(given.coefficient, at, is_given=True)


def _transposed(value: float) -> list[float]:
    """With the first two figures, or the next two, exchanged."""
    mantissa, _, exponent = f"{abs(value):.5e}".partition("e")
    a, b, c, *rest = list(mantissa.replace(".", ""))
    swapped = (float(f"{x}.{y}{z}{''.join(rest)}e{exponent}") for x, y, z in ((b, a, c), (a, c, b)))
    return [copysign(each, value) for each in swapped if each != float(f"{mantissa}e{exponent}")]


def _same_kind(first: PrintedGiven, second: PrintedGiven) -> bool:
    if first.place or second.place:
        return first.given == second.given and first.unit == second.unit
    return (first.unit, first.scale) == (second.unit, second.scale)


def _swap(variant: Variant, first: Sequence[PrintedGiven], second: Sequence[PrintedGiven]) -> Change:
    def swapped(values: Values) -> Values:
        pairs = ((given, other[0]) for group, other in ((first, second), (second, first)) for given in group)
        return {**values, **{given.symbol: values[other.symbol] for given, other in pairs}}

    def words() -> str:
        return f"{_name(variant, first[0])} and {_name(variant, second[0])} were exchanged"

    return Change(searched.SWAPPED_GIVENS, MistakeForm(givens=swapped), words)


def _not_converted(variant: Variant) -> Iterator[Change]:
    """The figures on the sheet taken to be in base units, for any of its other units or all of them."""
    groups = defaultdict(list)
    for given in variant.elements:
        if given.coefficient and (unit := variant.usual_units[given.symbol]).size != 1:
            groups[unit].append(given)
    for units in (units for count in range(len(groups)) for units in combinations(groups, count + 1)):
        sizes = {given.symbol: unit.size for unit in units for given in groups[unit]}
        printed, base = (
            " and ".join(map(printed_unit, names))
            for names in ([unit.name for unit in units], [groups[unit][0].unit for unit in units])
        )
        form = MistakeForm(givens=partial(_divided, sizes))
        yield Change(searched.MISREAD_GIVEN, form, f"the values in {printed} had not been converted to {base}")


def _divided(sizes: Mapping[str, float], values: Values) -> Values:
    return {**values, **{symbol: values[symbol] / size for symbol, size in sizes.items()}}


def _other_units(variant: Variant) -> Iterator[Change]:
    """Every given of one list, or of one unit, scaled alike."""
    groups = defaultdict(list)
    for given in variant.elements:
        if given.unit and given.coefficient:
            groups[f"in {printed_unit(variant.usual_units[given.symbol].name)}"].append(given)
            groups[f"for {_words(given)}"].append(given)
    for givens, words in {tuple(givens): words for words, givens in groups.items()}.items():
        feet = (_INCHES_IN_A_FOOT,) if "in" in givens[0].unit else ()
        for factor, larger in product((*_UNIT_FACTORS, *feet), (True, False)):
            done = f"every value {words} were {'multiplied' if larger else 'divided'} by {factor:.0f}"
            yield Change(searched.MISREAD_GIVEN, _multiplied(givens, factor if larger else 1 / factor), done)


def _other_scales(typed: Mapping[Part, Response]) -> Iterator[Change]:
    first_entries = {part.index: response.values[0][0] for part, response in typed.items() if part.stem == "mode"}
    as_typed = searched.with_first_entries(first_entries)
    yield Change(searched.OTHER_SCALE, as_typed, "the modes were used at the scale that you typed")
    for words, form in searched.USUAL_SCALES.items():
        yield Change(searched.OTHER_SCALE, form, f"the modes were scaled to {words}")


def _mistyped(part: Part, right: float, typed: Response) -> Iterator[Change]:
    def form(factor: float) -> MistakeForm:
        return MistakeForm(slip=lambda solution, other: solution.answer(other) * factor if other == part else None)

    written = float(f"{right:.{max(figures_of(typed.values[0]), _TRANSPOSED_FIGURES)}g}")
    for value in _transposed(written) if right else ():
        yield Change(searched.ARITHMETIC_SLIP, form(value / right), f"two digits of {part.words} were exchanged")


def _step(part: Part, right: np.ndarray) -> Iterator[Variable]:
    """Each entry of one step, with its mirror image if the step is a symmetric matrix; then the step as a whole."""
    symmetric = part.kind is Kind.MATRIX and np.allclose(right, right.T, rtol=1e-9, atol=0)
    noise = 0 if part.kind in (Kind.TABLE, Kind.POLYNOMIAL) else 1e-9 * np.abs(right).max()
    for place in np.ndindex(right.shape):
        if abs(right[place].real) > noise and not (symmetric and place[0] > place[1]):
            yield _entry(part, {place, place[::-1]} if symmetric else {place}, float(right[place].real))
    if part.kind in (Kind.MATRIX, Kind.VECTOR) and right.size > 1 and right.any():

        def scaled(factor: float) -> Change:
            form = MistakeForm(
                earlier=lambda solution: {part.name: (factor * np.array(solution.answer(part))).tolist()}
            )
            mistake = searched.OTHER_SCALE if part.per_amplitude else searched.ARITHMETIC_SLIP
            return Change(mistake, form, lambda: f"every entry of {part.words} were multiplied by {decimal(factor, 3)}")

        yield Variable(1.0, scaled)


def _entry(part: Part, places: set[tuple[int, ...]], right: float) -> Variable:
    def changed(solution: Task, factor: float) -> Value:
        if part.kind is Kind.TABLE:
            return solution.filled_table(part, lambda row, column, x: x * factor if (row, column) in places else x)
        value = np.array(solution.answer(part))
        for place in places:
            value.real[place] *= factor
        return value.tolist()

    def words(value: float) -> str:
        size = "had the other sign" if value == -right else f"were {decimal(value / right, 3)} times its right value"
        return f"{part.entry_words(min(places))} {size}"

    def at(value: float) -> Change:
        form = MistakeForm(earlier=lambda solution: {part.name: changed(solution, value / right)})
        return Change(searched.ARITHMETIC_SLIP, form, partial(words, value))

    return Variable(right, at)
