"""How a simulated student makes each error of unlisted_errors.toml."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import hypot
from typing import Any, TypeAlias

import numpy as np

from benchmarks.fairness.students import METHODS, givens
from benchmarks.fairness.students.algebra import diagonal, diagonal_of
from benchmarks.fairness.students.givens import Misreading, every_value, neighbours, one_value
from benchmarks.fairness.students.modelling import Link
from benchmarks.fairness.students.slips import slipped
from benchmarks.fairness.students.student import Matrix, Stuck, Student, Vector
from benchmarks.fairness.students.work import Answer
from problem_bank.part import Kind, Part
from problem_bank.variant import Variant

Method: TypeAlias = Any
"""A `Work` of the task that the error belongs to."""
Answers: TypeAlias = dict[Part, Answer]


@dataclass(frozen=True)
class Error:
    """At most one of the first four is set."""

    mistake: str = ""
    """One that the students' methods already have a branch for."""
    misreading: Misreading | None = None
    in_work: Callable[[Method], None] | None = None
    """Replaces one step of this student's work."""
    in_answers: Callable[[Student, Answers], Answers] | None = None
    needs_matrix: bool = False
    """Holzer's and Stodola's tables work from the springs, so they would not carry an error in K through."""
    size: int | None = None
    """The only size that it can be made at."""

    def as_read(self, variant: Variant, student: Student) -> Variant:
        if not self.misreading:
            return variant
        return givens.with_values(variant, self.misreading(student, givens.printed(variant)))

    def answers(self, variant: Variant, student: Student, parts: tuple[Part, ...]) -> Answers:
        """Raises Stuck if the error cannot be made here, or the work cannot be finished after it."""
        student = replace(student, mistake=self.mistake)
        work = METHODS[variant.family.task.name](self.as_read(variant, student), student)
        if self.in_work:
            self.in_work(work)
        answers = slipped(student, {part: work.answer(part) for part in parts}, parts)
        return self.in_answers(student, answers) if self.in_answers else answers


def _step(path: str, change: Callable[..., Any]) -> Error:
    """Replace a result, or each result of a method, by `change(work, result, *arguments)`."""

    def alter(work: Method) -> None:
        owner, name = (work.model, path.removeprefix("model.")) if path.startswith("model.") else (work, path)
        right = getattr(owner, name)
        setattr(owner, name, (lambda *at: change(work, right(*at), *at)) if callable(right) else change(work, right))

    return Error(in_work=alter)


def _stiffness(change: Callable[[Method, Matrix], Matrix]) -> Error:
    """The student has only this K to go on."""

    def alter(work: Method) -> None:
        work.model.stiffness = _written(work, change(work, work.model.stiffness))
        work.model.springs, work.loaded = [], None

    return Error(in_work=alter, needs_matrix=True)


def _rates(change: Callable[[Method], Vector]) -> Error:
    """The same springs, with other stiffnesses."""
    return _step(
        "model.springs",
        lambda w, links: [s._replace(rate=w.student.write(k)) for s, k in zip(links, change(w), strict=True)],
    )


def _written(work: Method, values: Any) -> Any:
    return np.vectorize(work.student.write)(np.array(values, float)).tolist()


def _one(student: Student, values: Any, change: Callable[[float], float], where: Callable[..., bool]) -> Any:
    """With one entry changed, among those for which `where(entry, *place)` holds."""
    values = np.array(values, float)
    places = [at for at in np.ndindex(values.shape) if where(values[at], *at) and change(values[at]) != values[at]]
    place = student.choose("entry", places)
    values[place] = student.write(change(float(values[place])))
    return values.tolist()


def _out(work: Method, value: float, low: int, high: int, signs: Sequence[int] = (1, -1)) -> float:
    """From `low` to `high` per cent out."""
    habit = work.student.habit
    return float(
        work.student.write(value * (1 + habit("way out", signs) * habit("how far", range(low, high + 1)) / 100))
    )


def _diagonal_too_large(work: Method, matrix: Matrix) -> Any:
    return _one(work.student, matrix, lambda x: _out(work, x, 20, 50, (1,)), lambda _, i, j: i == j)


def _one_answer(chosen: Callable[[Part], bool], change: Callable[[Student, float], float]) -> Error:
    def mistype(student: Student, answers: Answers) -> Answers:
        part = student.choose("part", [part for part in answers if chosen(part)])
        changed = _one(student, answers[part], lambda x: change(student, x), lambda *_: True)
        return {**answers, part: np.array(changed)}

    return Error(in_answers=mistype)


def _each_answer(stem: str, change: Callable[[Answer], Answer]) -> Error:
    return Error(
        in_answers=lambda _, answers: {p: np.array(change(x)) if p.stem == stem else x for p, x in answers.items()}
    )


def _boxes(stem: str) -> Error:
    def exchange(_: Student, answers: Answers) -> Answers:
        first, second, *_rest = (part for part in answers if part.stem == stem)
        return {**answers, first: answers[second], second: answers[first]}

    return Error(in_answers=exchange)


def _is_number(part: Part) -> bool:
    return part.kind is Kind.NUMBER and not part.imaginary


def _coupling_misplaced(work: Method, stiffness: Matrix) -> Matrix:
    if work.size < 3:
        raise Stuck("there is no third mass")
    moved: Answer = np.array(stiffness)
    moved[0, 2] = moved[2, 0] = moved[0, 1]
    moved[0, 1] = moved[1, 0] = 0
    return list(moved)


def _one_spring_each(work: Method, stiffness: Matrix) -> Matrix:
    rates = [next(s.rate for s in work.model.springs if n in s[:2]) for n in range(1, work.size + 1)]
    return [[rates[i] if i == j else entry for j, entry in enumerate(row)] for i, row in enumerate(stiffness)]


def _support_left_out(work: Method, springs: list[Link]) -> list[Link]:
    held = [spring for spring in springs if not spring.near]
    lost = work.student.choose("spring", held if len(held) > 1 else [])
    return [spring for spring in springs if spring is not lost]


def _free_end_tied(work: Method, stiffness: Matrix) -> Any:
    ends = [n - 1 for n in (1, work.size) if sum(n in spring[:2] for spring in work.model.springs) == 1]
    return _one(work.student, stiffness, lambda k: 2 * k, lambda _, i, j: i == j and i in ends)


def _from_other_end(work: Method, springs: list[Link]) -> list[Link]:
    ends = [sorted(n and work.size + 1 - n for n in spring[:2]) for spring in springs]
    return [Link(near, far, spring.rate) for (near, far), spring in zip(ends, springs, strict=True)]


def _grounded(work: Method, springs: list[Link]) -> list[Link]:
    moved = work.student.choose("spring", [spring for spring in springs if spring.near])
    return [spring._replace(near=0) if spring is moved else spring for spring in springs]


def _accumulated(work: Method, mass: Matrix) -> Matrix:
    masses, held = diagonal_of(mass), {spring.far for spring in work.model.springs if not spring.near}
    return diagonal(
        [work.student.add(masses[: i + 1] if held == {work.size} else masses[i:]) for i in range(work.size)]
    )


def _lumped(work: Method, _: Matrix) -> Matrix:
    bar = work.givens
    element = bar["rho"] * bar["J"] * bar["L"]
    last = element if bar["elements"] > work.size else element / 2 + bar.get("disc", 0)
    return diagonal(_written(work, [element] * (work.size - 1) + [last]))


def _radius_not_squared(work: Method, stiffness: Matrix) -> Any:
    return _one(work.student, stiffness, lambda k: k / work.givens["r"], lambda _, i, j: i == j == 0)


def _shape_entry(work: Method, mode: Vector, i: int, *_: int) -> Vector:
    return [*mode[:-1], _out(work, mode[-1], 20, 50)] if i == work.student.habit("mode", range(work.size)) else mode


def _reciprocals(work: Method, mode: Vector, *_: int) -> Vector:
    return [work.student.divide(1, entry) for entry in mode]


def _cross_term_added(work: Method, found: Vector, left: Matrix, right: Matrix) -> Vector:
    a, b, c, d = left[0][1], right[0][1], left[1][0], right[1][0]
    return [work.student.add((x, 2 * y)) for x, y in zip(found, (a * c, -a * d - b * c, b * d), strict=True)]


def _mass_not_squared(work: Method, right: float, i: int) -> Any:
    return work.student.dot([sum(row) for row in work.model.mass], work.mode(i))


def _unit_length(work: Method, product: float, matrix: Matrix, i: int, j: int) -> Any:
    return work.student.divide(product, hypot(*work.mode(i)) * hypot(*work.mode(j)))


def _from_diagonal(work: Method) -> None:
    work.top = lambda i: work.student.divide(max(work.givens["force"], key=abs), work.impedance[i][i])
    work.bottom = 1.0


def _holzer_trial(name: str, value: Callable[[Method], Any]) -> Error:
    """An error in the table at the trial frequency alone."""

    def table(work: Method, _: Any) -> Any:
        faulty = type(work)(work.model.variant, work.student)
        setattr(faulty, name, value(work))
        return faulty.trial

    return _step("trial", table)


def _second_product(work: Method) -> Callable[[int, float, float], float]:
    return lambda row, inertia, x: _out(work, inertia * x, 15, 40) if row == 1 else work.force(row, inertia, x)


def _stodola_slip(work: Method, _: Matrix) -> Any:
    return type(work).part_table(work, lambda row: _one(work.student, row, lambda x: 10 * x, lambda *_: True))


def _one_cycle(work: Method, settled: Any, cycle: Callable[[Vector], Vector], guess: Vector | None = None) -> Any:
    assumed = guess or list(work.givens["start"])
    return settled._replace(assumed=assumed, calculated=cycle(assumed), mode=work.student.normalised(cycle(assumed)))


def _own_frequencies(work: Method) -> Vector:
    """Squared, of each mass with the others held still."""
    return list(map(work.student.divide, diagonal_of(work.stiffness), diagonal_of(work.model.mass)))


def _work(own: float, cross: float) -> Error:
    """With these factors on each load's own term, and on the cross term."""

    def energy(work: Method, _: float, i: int, j: int) -> Any:
        a, loads = work.flexibility, work.givens["loads"]
        return work.student.add_products(
            s * a[p][q] * loads[p] * loads[q] for p, q, s in ((i, i, own), (j, j, own), (i, j, cross))
        )

    return _step("energy", energy)


def _scaled(work: Method, factor: float) -> Vector:
    return [factor * spring.rate for spring in work.model.springs]


ERRORS: dict[str, Error] = {
    "datum-digits-swapped": Error(misreading=one_value(givens.digits_swapped)),
    "datum-digit-misread": Error(misreading=one_value(givens.second_digit_misread)),
    "datum-first-digit-misread": Error(misreading=one_value(givens.first_digit_misread)),
    "datum-factor-ten": Error(misreading=one_value(givens.point_moved)),
    "datum-from-neighbour": Error(misreading=neighbours(exchanged=False)),
    "data-exchanged": Error(misreading=neighbours(exchanged=True)),
    "stiffness-sum-wrong": _stiffness(
        lambda w, k: _one(w.student, k, lambda x: givens.first_digit_misread(w.student, x), lambda x, i, j: i == j)
    ),
    "coupling-sign-one-entry": _stiffness(lambda w, k: _one(w.student, k, abs, lambda _, i, j: i != j)),
    "coupling-misplaced": _stiffness(_coupling_misplaced),
    "matrix-typing-error": _one_answer(lambda part: part.name == "K", givens.digits_swapped),
    "answer-digits-swapped": _one_answer(_is_number, givens.digits_swapped),
    "answer-decimal-point": _one_answer(_is_number, givens.point_moved),
    "mode-sign-dropped": _one_answer(lambda part: part.stem == "mode", lambda _, x: abs(x)),
    "frequencies-in-wrong-boxes": _boxes("omega"),
    "shapes-in-wrong-boxes": _boxes("mode"),
    "last-answer-blank": Error(in_answers=lambda _, answers: dict(list(answers.items())[:-1])),
    "polynomial-coefficient-wrong": _step("expanded", lambda w, c, *_: [*c[:-2], _out(w, c[-2], 10, 20, (1,)), c[-1]]),
    "one-root-wrong": _step("squares", lambda w, roots: [*roots[:-1], _out(w, roots[-1], 10, 25)]),
    "shape-entry-wrong": _step("mode", _shape_entry),
    "modulus-in-megapascals": Error(misreading=every_value(1e-3, "shear_modulus", "G")),
    "stiffness-in-kilonewtons": Error(misreading=every_value(1e-3, "springs")),
    "frequencies-in-hertz": Error("hz-for-rad"),
    "phases-in-radians": Error("radians-for-degrees"),
    "amplitudes-in-millimetres": _each_answer("amplitude", lambda x: 1000 * x),
    "initial-sign-dropped": Error(misreading=one_value(lambda _, x: abs(x), ("x0",))),
    "holzer-product-wrong": _holzer_trial("force", _second_product),
    "stodola-deflection-wrong": _step("part_table", _stodola_slip),
    "dynamic-entry-wrong": _step("matrix", _diagonal_too_large),
    "flexibility-entry-wrong": _step("flexibility", _diagonal_too_large),
    "couplings-positive": _stiffness(lambda _, k: list(np.abs(k))),
    "diagonal-one-spring": _stiffness(_one_spring_each),
    "couplings-left-out": _stiffness(lambda _, k: diagonal(diagonal_of(k))),
    "support-spring-left-out": _step("model.springs", _support_left_out),
    "free-end-tied": _stiffness(_free_end_tied),
    "supported-at-wrong-end": replace(_step("model.springs", _from_other_end), needs_matrix=True),
    "coupling-spring-grounded": _step("model.springs", _grounded),
    "weights-for-masses": Error(misreading=every_value(9.81, "masses")),
    "masses-divided-by-g": _step("model.mass", lambda w, m: _written(w, np.array(m) / 9.81)),
    "masses-accumulated": _step("model.mass", _accumulated),
    "storey-stiffness-doubled": Error(misreading=every_value(2, "springs")),
    "dampers-not-coupled": Error("damper-diagonal"),
    "damping-ignored": Error("damping-ignored"),
    "diameter-for-radius": _rates(lambda w: _scaled(w, 16)),
    "bending-second-moment": Error("bending-for-polar"),
    "shaft-length-left-out": _step("model.torsional_rate", lambda w, k, length, _: w.student.write(k * length)),
    "lumped-for-consistent": _step("model.mass", _lumped),
    "tension-times-span": _stiffness(
        lambda w, _: w.model.assembled(
            w.model.strains(w.model.in_row([w.givens["tension"] * span for span in w.givens["spans"]]))
        )
    ),
    "beam-factor-left-out": _step("model.deflection", lambda w, a, *_: w.student.write(3 * a)),
    "beam-cross-flexibility-zero": _step("model.formula_flexibility", lambda _, a: diagonal(diagonal_of(a))),
    "pendulum-own-weight-only": Error("own-mass-only"),
    "pulley-radius-not-squared": _stiffness(_radius_not_squared),
    "inertia-coupling-left-out": Error("lumped-mass"),
    "lever-arm-not-squared": _rates(lambda w: _scaled(w, 1 / w.givens["spring_arm"])),
    "lever-inertia-is-mass": _step("model.mass", lambda w, _: diagonal(list(w.givens["masses"]))),
    "root-not-taken": Error("omega-squared"),
    "modes-by-falling-frequency": Error("mode-order"),
    "ratio-inverted": _step("mode", _reciprocals),
    "frequencies-from-diagonal": _step("squares", lambda w, _: sorted(_own_frequencies(w))),
    "mass-left-out-of-eigenproblem": Error("mass-ignored"),
    "impedance-inertia-added": Error("mass-sign"),
    "determinant-cross-term-added": replace(_step("expanded", _cross_term_added), size=2),
    "modal-mass-not-squared": _step("part_modal_mass", _mass_not_squared),
    "modes-unit-length": _step("generalised", _unit_length),
    "coefficients-without-mass": Error("unweighted-product"),
    "coefficients-are-initial-values": _step("shares", lambda w, _, given: list(w.givens[given])),
    "damper-without-frequency": Error("damper-without-omega"),
    "phase-sign-reversed": Error("phase-sign"),
    "phase-wrong-quadrant": Error("phase-quadrant"),
    "response-from-diagonal": Error(in_work=_from_diagonal),
    "flexibility-by-reciprocals": _step(
        "flexibility", lambda w, _: [[k and w.student.divide(1, k) for k in row] for row in w.stiffness]
    ),
    "product-in-wrong-order": Error("product-order"),
    "work-without-half": _work(1, 1),
    "cross-work-halved": _work(0.5, 0.5),
    "dunkerley-from-stiffness": _step(
        "part_dunkerley", lambda w, _: w.student.root(1 / w.student.add_products(1 / x for x in _own_frequencies(w)))
    ),
    "rayleigh-uniform-shape": _step(
        "part_rayleigh",
        lambda w, _: w.student.root(
            w.student.divide(*(w.student.add(map(sum, m)) for m in (w.stiffness, w.model.mass)))
        ),
    ),
    "iteration-stopped-early": _step("settle", _one_cycle),
    "eigenvalue-not-inverted": Error("reciprocal"),
    "sweeping-without-mass": Error("sweep-without-mass"),
    "holzer-sum-not-kept": Error("force-not-accumulated"),
    "holzer-frequency-not-squared": _holzer_trial("mistake", lambda _: "omega-not-squared"),
    "stodola-forces-not-summed": Error("force-not-accumulated"),
}
