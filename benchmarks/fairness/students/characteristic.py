"""The characteristic equation by hand: multiplying it out, its roots, and back-substitution."""

from contextlib import suppress
from itertools import product
from math import floor, log10

import numpy as np

from benchmarks.fairness.students.algebra import minor, solve
from benchmarks.fairness.students.student import Matrix, Number, Stuck, Student, Vector


def polynomial(student: Student, left: Matrix, right: Matrix) -> Vector:
    """det(left - x right), the constant first."""
    size = len(left)
    if size == 1:
        return [left[0][0], -right[0][0]]
    terms: Matrix = [[] for _ in range(size + 1)]
    for j in range(size):
        if left[0][j] or right[0][j]:
            for power, coefficient in enumerate(polynomial(student, minor(left, 0, j), minor(right, 0, j))):
                terms[power].append((-1) ** j * left[0][j] * coefficient)
                terms[power + 1].append(-((-1) ** j) * right[0][j] * coefficient)
    return [student.add_products(like) for like in terms]


def roots(student: Student, coefficients: Vector) -> Vector:
    """In rising order."""
    if not coefficients[0]:
        return sorted([0.0, *roots(student, coefficients[1:])]) if len(coefficients) > 1 else []
    if len(coefficients) == 2:
        return [student.divide(-coefficients[0], coefficients[1])]
    if student.habit("divides through", (True, False)):
        coefficients = student.scaled(coefficients, -1)
    if student.habit("roots by calculator", (True, False)):
        return [student.write(root) for root in _real_roots(coefficients)]
    if len(coefficients) == 3:
        return _by_formula(student, *coefficients)
    found = _by_trial(student, coefficients)
    return sorted([found, *roots(student, _divided(student, coefficients, found)[1:])])


def _real_roots(coefficients: Vector) -> list[float]:
    found = np.roots(coefficients[::-1])
    if np.iscomplexobj(found) or len(found) < len(coefficients) - 1:
        raise Stuck("the roots are not all real")
    return sorted(map(float, found))


def _by_formula(student: Student, c: float, b: float, a: float) -> Vector:
    radical = student.root(student.add_products((b * b, -4 * a * c)))
    return sorted(student.divide(-b + sign * radical, 2 * a) for sign in (-1, 1))


def _divided(student: Student, coefficients: Vector, root: float) -> Vector:
    """Synthetic division: the remainder, then the quotient."""
    line = [coefficients[-1]]
    for coefficient in coefficients[-2::-1]:
        line.append(student.add_products((coefficient, line[-1] * root)))
    return line[::-1]


def _by_trial(student: Student, coefficients: Vector) -> Number:
    """The lowest root: of the values that trials close in on, the one that leaves least over."""
    near = _real_roots(coefficients)[0]
    step = 10.0 ** (floor(log10(abs(near))) + 1 - student.digits)
    trials = [student.write(near + n * step) for n in (0, 1, -1, 2, -2)]
    return min(trials, key=lambda x: abs(student.add_products(c * x**n for n, c in enumerate(coefficients))))


def back_substitute(student: Student, left: Matrix, right: Matrix, root: float, unit: int) -> Vector:
    """Set entry `unit` to 1, or the first that can be if that one stands still, and solve all the equations but one."""
    if (size := len(left)) == 1:
        return [1.0]
    rows = [
        [student.add_products((a, -root * b)) for a, b in zip(*pair, strict=True)]
        for pair in zip(left, right, strict=True)
    ]
    far = size - 1 - unit
    spares = (student.habit("spare equation", (far, far, size // 2, unit)), *range(size))
    for place, spare in product((unit, *range(size)), spares):
        with suppress(Stuck):
            known = [-row[place] for i, row in enumerate(rows) if i != spare]
            others = solve(student, minor(rows, spare, place), known)
            return [*others[:place], 1.0, *others[place:]]
    raise Stuck("no set of equations gives the mode")
