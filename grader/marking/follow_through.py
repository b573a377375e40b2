"""A part that is right given the student's own earlier answers, so that one slip costs once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.marking import thresholds
from grader.marking.compare import flat_entries
from grader.marking.method_runs import MethodRuns
from grader.marking.precision import figures_of, has_one_figure
from grader.marking.response import Response
from grader.marking.rounding_error import explained_by_rounding
from problem_bank.part import Kind, Part


@dataclass(frozen=True)
class Following:
    response: Response
    parts: tuple[str, ...]
    """The earlier parts that it follows from."""


def is_trivial(right: MethodRuns, part: Part, response: Response, any_signs: bool = False) -> bool:
    """Whether a wrong answer is one that takes no work: 0, 1, ones, an identity matrix, or a multiple of either.

    A table takes none if much of it is left empty.
    """
    target = right.target(part)
    typed = flat_entries(part, response.values[0])
    if len(typed) == 1:
        return typed[0] in (0, 1)
    if target and part.kind is Kind.TABLE:
        empty = sum(bool(entry) and not given for given, entry in zip(typed, target.entries, strict=True))
        return empty > thresholds.MAX_EMPTY_CELLS * len(typed)
    size = abs if any_signs else complex
    return target is not None and _too_uniform(map(size, typed), map(size, target.entries))


def _too_uniform(typed: Iterable[complex], right: Iterable[complex]) -> bool:
    """Zeros aside: no value where the right answer has one, or one value where it has several."""
    return len(set(typed) - {0}) < min(2, len(set(right) - {0}))


def is_attempt(right: MethodRuns, part: Part, response: Response, tolerance: float) -> bool:
    """Whether a wrong answer of unknown cause is real work, and not picked to make the later parts easy."""
    target = right.target(part)
    assert target is not None
    given = target.aligned(response.values[0])
    if len(given) != len(target.entries):
        return False
    typed = [abs(entry) for entry in flat_entries(part, response.values[0])]
    pairs = [(abs(a), abs(b)) for a, b in zip(given, target.entries, strict=True) if b]
    all_near = all(b / thresholds.ATTEMPT_FACTOR <= a <= b * thresholds.ATTEMPT_FACTOR for a, b in pairs)
    if len(typed) == 1:
        guessed = has_one_figure(typed[0]) and figures_of(target.entries[0]) > right.digits
        undamped = abs(target.entries[0].imag) > tolerance * target.scale and not given[0].imag
        return not guessed and not undamped and (part.kind is Kind.PHASE or all_near)
    if is_trivial(right, part, response, any_signs=True):
        return False
    if part.kind is Kind.TABLE:
        return True
    if part.dimensions == 2 and _uncoupled(given, target.entries, part.shape(right.variant.system.size)[0]):
        return False
    partly_right = sum(abs(a - b) <= tolerance * b for a, b in pairs) >= thresholds.PARTLY_RIGHT * len(pairs)
    return part.dimensions == 1 or all_near or partly_right


def is_mostly_right(right: MethodRuns, part: Part, response: Response, tolerance: float) -> bool:
    """Whether most of the entries of a vector or matrix are right, leaving out those that are rightly 0."""
    if not part.dimensions or response.reading.wrong_unit or is_trivial(right, part, response):
        return False

    # One slip spoils half of a small matrix: one of two masses, or a pair of coupling terms.
    half_will_do = part.dimensions == 2 and is_attempt(right, part, response, tolerance)

    def at(point: int) -> bool:
        target = right.target(part, point)
        assert target is not None
        for aligned in target.alignments(response.values[point]):
            entries = zip(target.relative_errors_of(aligned), target.entries, strict=True)
            counted = [error <= tolerance for error, entry in entries if entry or error]
            spare = sum(counted) - thresholds.MOSTLY_RIGHT * len(counted)
            if spare > 0 or (spare == 0 and half_will_do):
                return True
        return False

    return all(map(at, right.points(response)))


def _uncoupled(given: Sequence[complex], right: Sequence[complex], n: int) -> bool:
    """Whether much of the coupling is missing: a diagonal or triangular matrix shows its roots unworked."""
    off_diagonal = (i * n + j for i in range(n) for j in range(n) if i != j)
    coupling = [given[place] for place in off_diagonal if right[place]]
    return bool(coupling) and coupling.count(0) >= thresholds.MISSING_COUPLING * len(coupling)


def _inputs(right: MethodRuns, part: Part, earlier: Mapping[str, Response]) -> Iterator[dict[str, Response]]:
    """All the earlier answers; then fewer, since a student may have gone back to an earlier line of their work."""
    student_answers = dict(earlier)
    while used := right.inputs(part, student_answers):
        yield dict(student_answers)
        del student_answers[used[-1]]


def follow(
    right: MethodRuns, part: Part, responses: Sequence[Response], earlier: Mapping[str, Response], tolerance: float
) -> Following | None:
    for student_answers in _inputs(right, part, earlier):
        for choices in right.task.method_combinations(right.task.follow_through_choices):
            method = right.going_on_from(student_answers, choices)
            for response in responses:
                if method.within(part, response, tolerance) or explained_by_rounding(method, part, response, tolerance):
                    return Following(response, tuple(method.inputs(part, student_answers)))
    return None
