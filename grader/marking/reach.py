"""Whether an answer outside the tolerance is within reach of honest hand work."""

from collections.abc import Sequence

from grader.marking import thresholds
from grader.marking.allowance import allowance, spreads
from grader.marking.hands import honest_hands, runs_with, textbook_hands
from grader.marking.response import Response
from grader.marking.scatter import among, unlikeness
from grader.marking.target import Target, target_for
from grader.marking.working import Responses, Working
from problem_bank.method import MethodChoices
from problem_bank.part import Part, Value
from problem_bank.task import NOTHING


def reaches(working: Working, part: Part, response: Response, tolerance: float, earlier: Responses = NOTHING) -> bool:
    """Whether rounding at each step can explain the response's difference from the result.

    Each entry must be within its allowance. A large error must also look like rounding: a run gives that very
    answer, or its entries err together as those of the runs do, alone or with the student's `earlier` answers.
    """
    target = working.target(part)
    if target is None:
        return False
    gaps = target.gaps(response.values[0])
    distance = target.distance(gaps)
    if distance > thresholds.MAX_ROUNDING_ERROR * thresholds.ALLOWANCE_FACTOR or not _allowed(
        working, target, response, distance, tolerance
    ):
        return False
    if max(gaps) <= max(thresholds.LARGE_ERROR, tolerance):
        return True
    used = ((working.variant.parts[name], earlier[name]) for name in working.inputs(part, earlier))
    inputs = [(other, given) for other, given in used if other.dimensions < 2]
    if _reproduced(working, part, response) or (inputs and _in_step(working, [(part, response), *inputs])):
        return True
    if target.free_entries > 1:
        return _in_step(working, [(part, response)])
    # A small difference of large terms, such as a residual near a root, is as good as those terms are.
    modest = max(gaps) <= thresholds.MAX_LONE_NUMBER_ERROR or (
        len(gaps) == 1 and distance <= thresholds.LARGE_ERROR / 2
    )
    return modest and any(target.entries)


def _allowed(working: Working, target: Target, response: Response, distance: float, tolerance: float) -> bool:
    """Whether each entry is within its allowance, which grows with each run by hand."""
    part = target.part
    # The first runs can all happen to be exact, so an answer near the key gets every run.
    hopeful = working.is_key and distance <= thresholds.LARGE_ERROR
    for runs, spread in enumerate(spreads(working, part, honest_hands(working.task, working.digits)), 1):
        if any(spread) and working.within(part, response, allowance(working, part, spread, tolerance)):
            return True
        seen = max(target.distance(spread), 10.0**-working.digits)
        if runs >= thresholds.FIRST_RUNS and not hopeful and distance > tolerance + thresholds.GIVE_UP_FACTOR * seen:
            return False
    return False


def _reproduced(working: Working, part: Part, response: Response) -> bool:
    """Whether rounding half-up or cutting off, in some order of working, gives this very answer."""
    values = (working.value(part, 0, hand) for hand in textbook_hands(working.task, working.digits))
    half_unit = 5 * 10.0**-working.digits
    return any(value is not None and target_for(part, value).fits(response.values[0], half_unit) for value in values)


def _in_step(working: Working, answers: Sequence[tuple[Part, Response]]) -> bool:
    """Whether the errors of an answer and of its inputs go together as they do with some one combination of choices."""
    targets = [target for part, _ in answers if (target := working.target(part))]
    given = _errors(targets, [response.values[0] for _, response in answers])
    if not given:
        return False

    def runs(choices: MethodChoices, count: int | None = None) -> list[list[complex]]:
        hands = runs_with(working.task, working.digits, choices)[:count]
        results = ([working.value(part, 0, hand) for part, _ in answers] for hand in hands)
        return [errors for values in results if (errors := _errors(targets, values))]

    likeliest = [working.choices] if working.choices else list(working.task.method_combinations())
    if len(likeliest) > 1:
        # The first two runs of each are cached already, and show which are worth running in full.
        likeliest = sorted(likeliest, key=lambda choices: unlikeness(given, runs(choices, 2)))[
            : thresholds.COMBINATIONS_TESTED
        ]
    inputs = len(given) - len(targets[0].entries)
    return any(among(given, runs(choices), inputs) for choices in likeliest)


def _errors(targets: Sequence[Target], values: Sequence[Value]) -> list[complex]:
    """The signed relative error of every entry of every value. Empty if one is too far off to be rounding."""
    paired = list(zip(targets, values, strict=True))
    if any(
        value is None or target.distance(target.gaps(value)) > 2 * thresholds.MAX_ROUNDING_ERROR
        for target, value in paired
    ):
        return []
    return [error for target, value in paired for error in target.errors(value)]
