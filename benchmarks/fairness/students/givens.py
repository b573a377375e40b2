"""The printed values of a variant, and ways to copy them wrongly."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias

from benchmarks.fairness.students.student import Student
from problem_bank.variant import Variant

Place: TypeAlias = tuple[Any, ...]
"""A given's name, then the indices of one value in it."""
Misreading: TypeAlias = Callable[[Student, Mapping[Place, float]], Mapping[Place, float]]
"""From the printed values, those that the student has otherwise."""
_MATRICES = ("M", "C", "K", "A")


def printed(variant: Variant) -> dict[Place, float]:
    """Those that are not zero. A symmetric matrix is read on and above its diagonal."""

    def within(place: Place, value: Any) -> Iterator[tuple[Place, float]]:
        if isinstance(value, tuple):
            # A link starts with the numbers of its two ends.
            first = 0 if len(place) == 1 else place[1] if place[0] in _MATRICES else 2
            for n in range(first, len(value)):
                yield from within((*place, n), value[n])
        elif value and not isinstance(value, str):
            yield place, value

    names = [name for name in variant.givens if name not in ("start", "elements", "gears_after")]
    return {place: value for name in names for place, value in within((name,), variant.givens[name])}


def with_values(variant: Variant, values: Mapping[Place, float]) -> Variant:
    mirrored = {(place[0], place[2], place[1]): x for place, x in values.items() if place[0] in _MATRICES}
    changed = {**values, **mirrored}

    def rebuilt(place: Place, value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(rebuilt((*place, n), entry) for n, entry in enumerate(value))
        return changed.get(place, value)

    return replace(variant, givens={name: rebuilt((name,), value) for name, value in variant.givens.items()})


def _with_digits(value: float, change: Callable[[int, int], tuple[int, int]]) -> float:
    """With its first two digits changed. A value that would start with 0 stays as it is."""
    text = f"{abs(value):.9e}"
    first, second = change(int(text[0]), int(text[2]))
    return float(f"{'-' if value < 0 else ''}{first}.{second}{text[3:]}") if first else value


def digits_swapped(student: Student, value: float) -> float:
    return _with_digits(value, lambda first, second: (second, first))


def first_digit_misread(student: Student, value: float) -> float:
    return _with_digits(value, lambda a, b: (student.habit("digit", [n for n in (a - 1, a + 1) if 0 < n < 10]), b))


def second_digit_misread(student: Student, value: float) -> float:
    return _with_digits(value, lambda a, b: (a, student.habit("digit", [n for n in range(10) if 3 <= abs(n - b) <= 6])))


def point_moved(student: Student, value: float) -> float:
    return value * student.habit("point", (10, 0.1))


def one_value(change: Callable[[Student, float], float], names: Collection[str] = ()) -> Misreading:
    def misread(student: Student, values: Mapping[Place, float]) -> dict[Place, float]:
        places = [p for p, x in values.items() if (not names or p[0] in names) and change(student, x) != x]
        place = student.choose("value misread", places)
        return {place: change(student, values[place])}

    return misread


def every_value(factor: float, *names: str) -> Misreading:
    return lambda _, values: {place: factor * value for place, value in values.items() if place[0] in names}


def neighbours(exchanged: bool) -> Misreading:
    def misread(student: Student, values: Mapping[Place, float]) -> dict[Place, float]:
        pairs = [
            (p, (p[0], p[1] + step, *p[2:])) for p in values if p[1:] and p[0] not in _MATRICES for step in (1, -1)
        ]
        one, other = student.choose("neighbours", [(p, q) for p, q in pairs if values.get(q, values[p]) != values[p]])
        return {one: values[other], other: values[one]} if exchanged else {one: values[other]}

    return misread
