"""Whether an answer outside the tolerance is within reach of honest hand work."""

from collections.abc import Sequence

from grader.marking.allowance import MARGIN, WIDE, allowance, spreads
from grader.marking.hands import WAYS, hands_in_one_way, honest_hands, textbook_hands
from grader.marking.response import Response
from grader.marking.scatter import among, unlikeness
from grader.marking.target import Target, target_for
from grader.marking.working import LOST, Responses, Working
from problem_bank.part import Part, Value
from problem_bank.task import NOTHING

_WIDEST_ALONE = 0.12
"""One number by itself bears no signs of rounding, so this is as far off as it may be."""
_FIRST_RUNS = 4
_HOPELESS = 12
"""An answer is given up when it is this many times farther off than the first runs by hand."""
_LIKELIEST_WAYS = 4


def reaches(working: Working, part: Part, response: Response, tolerance: float, earlier: Responses = NOTHING) -> bool:
    """Whether hand work by this way can end at the response, having passed the `earlier` answers."""
    target = working.target(part)
    if target is None:
        return False
    gaps = target.gaps(response.values[0])
    distance = target.distance(gaps)
    if distance > LOST * MARGIN or not _allowed(working, target, response, distance, tolerance):
        return False
    if max(gaps) <= max(WIDE, tolerance):
        return True
    used = ((working.variant.parts[name], earlier[name]) for name in working.inputs(part, earlier))
    inputs = [(other, given) for other, given in used if other.dimensions < 2]
    if _reproduced(working, part, response) or (inputs and _in_step(working, [(part, response), *inputs])):
        return True
    if target.free_entries > 1:
        return _in_step(working, [(part, response)])
    # A small difference of large terms, such as a residual near a root, is as good as those terms are.
    modest = max(gaps) <= _WIDEST_ALONE or (len(gaps) == 1 and distance <= WIDE / 2)
    return modest and any(target.entries)


def _allowed(working: Working, target: Target, response: Response, distance: float, tolerance: float) -> bool:
    """Whether each entry is within its allowance, which grows with each run by hand."""
    part = target.part
    # A near miss of the right method is worth every run. A few runs can all happen to be exact.
    hopeful = working.is_key and distance <= WIDE
    for runs, spread in enumerate(spreads(working, part, honest_hands(working.digits)), 1):
        if any(spread) and working.within(part, response, allowance(working, part, spread, tolerance)):
            return True
        seen = max(target.distance(spread), 10.0**-working.digits)
        if runs >= _FIRST_RUNS and not hopeful and distance > tolerance + _HOPELESS * seen:
            return False
    return False


def _reproduced(working: Working, part: Part, response: Response) -> bool:
    """Whether rounding half-up or cutting off, in some order of working, gives this very answer."""
    values = (working.value(part, 0, hand) for hand in textbook_hands(working.digits))
    half_unit = 5 * 10.0**-working.digits
    return any(value is not None and target_for(part, value).fits(response.values[0], half_unit) for value in values)


def _in_step(working: Working, answers: Sequence[tuple[Part, Response]]) -> bool:
    """Whether the errors of an answer and of its inputs go together as in some one order of working."""
    targets = [target for part, _ in answers if (target := working.target(part))]
    given = _errors(targets, [response.values[0] for _, response in answers])
    if not given:
        return False

    def runs(way: int, count: int | None = None) -> list[list[complex]]:
        hands = hands_in_one_way(working.digits, way)[:count]
        results = ([working.value(part, 0, hand) for part, _ in answers] for hand in hands)
        return [errors for values in results if (errors := _errors(targets, values))]

    if working.way is None:
        # The runs that set the allowance show which ways are worth more of them.
        ways = sorted(range(WAYS), key=lambda way: unlikeness(given, runs(way, 2)))[:_LIKELIEST_WAYS]
    else:
        ways = [working.way]
    inputs = len(given) - len(targets[0].entries)
    return any(among(given, runs(way), inputs) for way in ways)


def _errors(targets: Sequence[Target], values: Sequence[Value]) -> list[complex]:
    """Of every entry of every value. Empty if any of them got lost."""
    paired = list(zip(targets, values, strict=True))
    if any(value is None or target.distance(target.gaps(value)) > 2 * LOST for target, value in paired):
        return []
    return [error for target, value in paired for error in target.errors(value)]
