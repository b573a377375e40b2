"""A part that is right given the student's own earlier answers, so that one slip costs once."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.marking.coarse import figures_of
from grader.marking.response import Response
from grader.marking.target import entries_of
from grader.marking.working import Working
from problem_bank.part import Kind, Part

_FARTHEST = 5
"""An unexplained earlier answer counts as an attempt if it is within this factor of the right one."""


@dataclass(frozen=True)
class Following:
    response: Response
    parts: tuple[str, ...]
    """The earlier parts that it follows from."""


def is_trivial(right: Working, part: Part, response: Response) -> bool:
    """Whether a wrong answer is one that takes no work: 0, 1, ones, an identity matrix, or a multiple of either."""
    target = right.target(part)
    typed = [entry for group in entries_of(part, response.values[0]) for entry in group]
    if len(typed) == 1:
        return typed[0] in (0, 1)
    return target is not None and len(set(typed) - {0}) < min(2, len(set(target.entries) - {0}))


def is_attempt(right: Working, part: Part, response: Response, tolerance: float) -> bool:
    """Whether a wrong answer of unknown cause is real work, and not picked to make the later parts easy."""
    target = right.target(part)
    assert target is not None
    given = next(target.alignments(response.values[0]), ())
    if len(given) != len(target.entries):
        return False
    typed = [abs(entry) for group in entries_of(part, response.values[0]) for entry in group]
    pairs = [(abs(a), abs(b)) for a, b in zip(given, target.entries, strict=True) if b]
    near = sum(b / _FARTHEST <= a <= b * _FARTHEST for a, b in pairs)
    if len(typed) == 1:
        guessed = float(f"{typed[0]:.1g}") == typed[0] and figures_of(target.entries[0]) > right.digits
        undamped = abs(target.entries[0].imag) > tolerance * target.scale and not given[0].imag
        return not guessed and not undamped and (part.kind is Kind.PHASE or near == len(pairs))
    if len(set(typed) - {0}) < min(2, len({abs(entry) for entry in target.entries} - {0})):
        return False  # trivial but for its signs
    if part.kind in (Kind.MATRIX, Kind.PENCIL) and _uncoupled(part, given, target.entries):
        return False
    exact = sum(abs(a - b) <= tolerance * b for a, b in pairs)
    return part.kind in (Kind.SHAPE, Kind.VECTOR) or near == len(pairs) or 3 * exact >= len(pairs)


def _uncoupled(part: Part, given: Sequence[complex], right: Sequence[complex]) -> bool:
    """Whether half or more of the coupling is missing: a diagonal or triangular matrix shows its roots unworked."""
    n = round((len(right) // (2 if part.imaginary or part.kind is Kind.PENCIL else 1)) ** 0.5)
    coupling = [given[place] for place in range(n * n) if place % (n + 1) and right[place]]
    return bool(coupling) and 2 * coupling.count(0) >= len(coupling)


def _inputs(right: Working, part: Part, earlier: Mapping[str, Response]) -> Iterator[dict[str, Response]]:
    """All the earlier answers; then fewer, since a student may have gone back to an earlier line of their work."""
    own = dict(earlier)
    while used := right.inputs(part, own):
        yield dict(own)
        del own[used[-1]]


def follow(
    right: Working, part: Part, responses: Sequence[Response], earlier: Mapping[str, Response], tolerance: float
) -> Following | None:
    for own in _inputs(right, part, earlier):
        for way in range(right.variant.family.task.ways):
            working = Working(right.variant, right.digits, own=own, way=way)
            for response in responses:
                if working.accepts(part, response, tolerance):
                    return Following(response, tuple(working.inputs(part, own)))
    return None
