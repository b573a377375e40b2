"""One number far off in work that is otherwise exact.

Rounding that moves one result by 10% nearly always moves the others too. Where they are all right, as they are for a
student who keeps every figure in the calculator, the odd one out is a slip.
"""

from collections.abc import Mapping, Sequence

from grader.marking.allowance import WIDE
from grader.marking.hands import all_hands
from grader.marking.response import Response
from grader.marking.working import Working
from problem_bank.part import Part, Value

_EXACT = 0.006
"""Writing two numbers to three figures can move their ratio this far."""
_NEARLY_EXACT = 0.008
_MARGIN = 1.1


def is_lone_error(right: Working, part: Part, answers: Mapping[Part, Response]) -> bool:
    """Whether the part holds the only error in the `answers`, a wide one that no run by hand makes by itself."""

    def largest_two(values: Sequence[Value]) -> tuple[float, float]:
        """The largest gap in the part, and the largest of all the other gaps."""
        gaps = {}
        for each, value in zip(answers, values, strict=True):
            target = right.target(each)
            gaps[each] = sorted(target.gaps(value)) if target and value is not None else [1.0]
        return gaps[part].pop(), max((gap for own in gaps.values() for gap in own), default=1.0)

    error, rest = largest_two([response.values[0] for response in answers.values()])
    if error <= WIDE or rest > _EXACT:
        return False
    runs = (largest_two([right.value(each, 0, hand) for each in answers]) for hand in all_hands(right.digits))
    return not any(_MARGIN * wide >= error and others <= _NEARLY_EXACT for wide, others in runs)
