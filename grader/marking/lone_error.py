"""One entry far off in work that is otherwise exact.

Rounding that moves one entry by 10% nearly always moves the others too. Where they are all right, as they are for a
student who keeps every figure in the calculator, the odd one out is a slip.
"""

from collections.abc import Mapping

from grader.marking import thresholds
from grader.marking.hands import textbook_hands
from grader.marking.response import Response
from grader.marking.working import Working
from problem_bank.part import Part, Value


def is_lone_error(right: Working, part: Part, answers: Mapping[Part, Response]) -> bool:
    """Whether one entry of the part has the only error in the `answers`, a wide one that no run by hand makes alone.

    Rounding that moves one entry by 10% nearly always moves the others too, so where they are right it is a slip.
    The other answers can only speak for the student, so that a right one never spoils this one.
    """

    def gaps(each: Part, value: Value) -> list[float]:
        target = right.target(each)
        return sorted(target.gaps(value)) if target and value is not None else [1.0, 1.0]

    *rest, error = gaps(part, answers[part].values[0])
    elsewhere = (gaps(each, response.values[0])[-1] for each, response in answers.items() if each != part)
    if error <= thresholds.LARGE_ERROR or max([*rest, *elsewhere], default=0) > thresholds.EXACT_WORK:
        return False
    runs = (gaps(part, right.value(part, 0, hand)) for hand in textbook_hands(right.task, right.digits))
    return not any(
        thresholds.OUTLIER_FACTOR * wide >= error and max(others, default=0) <= thresholds.EXACT_RUN
        for *others, wide in runs
    )
