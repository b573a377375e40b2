"""A student's answer as values that can be compared with the method's."""

from cmath import isclose
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf
from textwrap import shorten

from grader.answers import Expectation, Reading, Unreadable
from grader.marking import thresholds
from grader.marking.compare import flat_entries, target_for
from grader.notation.table import table_layout
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.solver.motion import Term, rows_of
from problem_bank.variant import Point, Variant

_Terms = Mapping[tuple[int, complex], complex]
_VARIABLES = {Kind.PENCIL: "w", Kind.POLYNOMIAL: "w", Kind.MOTION: "t"}

_expectation = lru_cache(maxsize=512)(Expectation)  # a whole class shares a few


@dataclass(frozen=True, slots=True)
class Response:
    """One reading of an answer, with its value at each of the variant's points."""

    reading: Reading
    values: tuple[Value, ...]
    scaled: bool
    """Whether, under "multiples", it is a number times the right symbols."""


def dimensions_of(part: Part, response: Response | None) -> int:
    """The part's own, except that a vector or a matrix of one entry counts as a number."""
    has_one_entry = part.dimensions and response and len(flat_entries(part, response.values[0])) == 1
    return 0 if has_one_entry else part.dimensions


def expectation_for(variant: Variant, part: Part) -> Expectation:
    unit = variant.unit(part)
    units: tuple[str, ...] | None = None if unit is None or part.kind is Kind.SHAPE else (unit,)
    if units and part.per_amplitude:
        units += (part.per_amplitude.unit(variant.units, variant.system.rotations[0]),)
    return _expectation(
        shape=part.shape(variant.system.size),
        units=units,
        symbols=frozenset(variant.points[0]),
        variable=_VARIABLES.get(part.kind),
        imaginary=part.imaginary,
        equation=part.kind is Kind.POLYNOMIAL,
        headings=part.headings,
        last_unused=part.kind is Kind.TABLE and table_layout(variant, part).ends_unused,
    )


def responses_to(variant: Variant, part: Part, readings: Sequence[Reading]) -> list[Response]:
    """Raises Unreadable if no reading has a value, or if only an unlikely one is right."""
    responses = valued(variant, part, readings)
    if responses and responses[0].reading.unlikely:
        _refuse_if_in_doubt(variant, part, responses)
    return responses


def valued(variant: Variant, part: Part, readings: Sequence[Reading]) -> list[Response]:
    """The readings that have a value, found without the key. Raises Unreadable if none has."""
    responses, refusal = [], None
    for reading in readings:
        try:
            responses.append(_response(variant, part, reading))
        except Unreadable as error:
            refusal = refusal or error
    if refusal and not responses:
        raise refusal
    return responses


def _refuse_if_in_doubt(variant: Variant, part: Part, responses: Sequence[Response]) -> None:
    """To accept an unlikely reading would pay a hedge, and to ignore it might fail a right answer."""
    error = min(_error(variant, part, response) for response in responses)
    if error <= thresholds.LIKELY_READING_FIT:
        return
    for reading in responses[0].reading.unlikely:
        try:
            other = _response(variant, part, reading)
        except Unreadable:
            continue
        if _error(variant, part, other) < min(error, thresholds.UNLIKELY_READING_FIT):
            first, second = (shorten(r.text, 200, placeholder="...") for r in (responses[0].reading, reading))
            raise Unreadable(f"This may mean {first} or {second}. Type the one that you mean.")


def _error(variant: Variant, part: Part, response: Response) -> float:
    """The largest error against the key, as a share of the whole answer. A wrong unit is no match at all."""
    errors = []
    for point, value in enumerate(response.values):
        work = variant.solve(point=point) if point else variant.key
        target = target_for(part, work.answer(part), work.magnitude(part), work.eigenspace(part))
        errors.append(target.error(value))
    return inf if response.reading.wrong_unit else max(errors)


def _response(variant: Variant, part: Part, reading: Reading) -> Response:
    n = variant.system.size
    if part.kind in _VARIABLES:
        return Response(reading, tuple(_function(part, reading, point, n) for point in variant.points), False)
    flats = [reading.at(point) for point in variant.points]
    match part.dimensions:
        case 0:
            values: list[Value] = [flat[0] for flat in flats]
        case 1:
            values = flats
        case _:
            values = [_rows(flat, part.shape(n)[1]) for flat in flats]
    # A table is worked in bare numbers, so any symbols in it are taken as 1.
    scaled = variant.style == "multiples" and (part.kind is Kind.TABLE or _has_scale(variant, part, flats))
    return Response(reading, tuple(values), scaled)


def _rows(flat: Vector, n: int) -> Matrix:
    return [flat[start : start + n] for start in range(0, len(flat), n)]


def _has_scale(variant: Variant, part: Part, flats: Sequence[Vector]) -> bool:
    for flat, scales in zip(flats[1:], variant.scale_values(part), strict=True):
        expected = [coefficient * scale for coefficient, scale in zip(flats[0], scales, strict=True)]
        if any(abs(a - b) > 1e-9 * abs(b) for a, b in zip(flat, expected, strict=True)):
            return False
    return True


def _function(part: Part, reading: Reading, point: Point, n: int) -> Value:
    entries = reading.terms(point)
    if part.kind is Kind.MOTION:
        return _motion(entries[0])
    if any(frequency for terms in entries for _, frequency in terms):
        raise Unreadable("a sine, cosine or exponential of w has no place here: type powers of w only")
    if part.kind is Kind.POLYNOMIAL:
        return _polynomial(entries[0], n)
    constant, in_w2 = ([terms.get((power, 0.0), 0).real for terms in entries] for power in (0, 2))
    stray = any(power not in (0, 2) for terms in entries for power, _ in terms)
    # Another power of w makes the answer wrong, not unreadable: one more matrix keeps it from fitting.
    pencil = _rows(constant, n), _rows(in_w2, n)
    return (*pencil, [[1.0]]) if stray else pencil


def _polynomial(terms: _Terms, n: int) -> Vector:
    """Dividing through by a power of w is a factor like any other. An odd or too high power makes it too long."""
    lowest = min([0, *(power for power, _ in terms)])
    coefficients = {power - lowest: value.real for (power, _), value in terms.items()}
    stray = any(power % 2 or power > 2 * n for power in coefficients)
    even = [coefficients.get(2 * power, 0.0) for power in range(n + 1)]
    return [*even, 1.0] if stray else even


def _motion(terms: _Terms) -> Matrix:
    """The offset and drift, then the terms by rising frequency, then any term in t^2."""
    if any(power not in ((0, 1, 2) if not f else (0,)) for power, f in terms):
        raise Unreadable(
            "a motion is a sum of sines and cosines of t, which may decay, a constant, and terms in t or t^2"
        )
    offset, drift, square = (terms.get((power, 0.0), 0).real for power in range(3))
    rows = [Term(0.0, offset, drift)]
    for omega, decay in sorted({(abs(f.real), f.imag) for _, f in terms if f}):
        if not any(isclose(complex(omega, decay), complex(row.omega, row.decay)) for row in rows):
            forward, backward = (
                sum(c for (_, f), c in terms.items() if isclose(f, complex(signed, decay)))
                for signed in (omega, -omega)
            )
            cosine = (forward + backward).real if omega else forward.real
            rows.append(Term(omega, cosine, (backward - forward).imag, decay))
    return rows_of([*rows, Term(0.0, square, 0.0, power=2)] if square else rows)
