"""A stepped shaft: segments in series, which all carry the same torque."""

from collections.abc import Sequence
from typing import NamedTuple

from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import in_series
from problem_bank.solver.matrices import Vector, total


class Segment(NamedTuple):
    length: Number
    stiffness: Number


class SteppedNode(NamedTuple):
    flexibility: Number
    """Of the shaft from the near end to the node."""
    segment: int
    """The one that holds the node, counted from 0."""
    distance: Number
    """From the near end."""


def series_stiffness(stiffnesses: Vector, arithmetic: Arithmetic) -> Number:
    if len(stiffnesses) == 1:
        return stiffnesses[0]
    return arithmetic.round(1 / in_series(stiffnesses, arithmetic))


def stepped_node(segments: Sequence[Segment], near: Number, far: Number, arithmetic: Arithmetic) -> SteppedNode:
    """Where the twist is zero, between ends that turn by `near` and `far`. It is linear in the flexibility passed."""
    rounded = arithmetic.round
    whole = in_series([segment.stiffness for segment in segments], arithmetic)
    flexibility = remaining = rounded(rounded(whole * near) / rounded(near - far))
    number = 0
    while number < len(segments) - 1 and remaining * segments[number].stiffness > 1:
        remaining = rounded(remaining - rounded(1 / segments[number].stiffness))
        number += 1
    within = rounded(rounded(remaining * segments[number].stiffness) * segments[number].length)
    return SteppedNode(flexibility, number, total([*(s.length for s in segments[:number]), within], arithmetic))
