"""Whether an answer outside the tolerance is explained by rounding each step to the figures asked for."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import numpy as np

from grader.marking import thresholds
from grader.marking.backward_error import solves_own_equations
from grader.marking.compare import Target, target_for
from grader.marking.method_runs import MethodRuns, Responses, rounding_runs, runs_with, textbook_runs
from grader.marking.response import Response
from problem_bank.method import MethodChoices, RunSettings
from problem_bank.mistake import NO_MISTAKE
from problem_bank.part import Kind, Part, Value
from problem_bank.tasks.base import NOTHING


def running_max_errors(method: MethodRuns, part: Part, runs: Sequence[RunSettings]) -> Iterator[list[float]]:
    """Each entry's largest error so far, after each run by hand. A run that breaks down or diverges is left out."""
    target = method.target(part)
    if target is None or method.variant.style == "symbols":
        return
    errors_by_hand = [0.0] * len(target.entries)
    for run in runs:
        value = method.value(part, 0, run)
        if value is not None and target.error(value) <= thresholds.MAX_ROUNDING_ERROR:
            errors_by_hand = list(map(max, errors_by_hand, target.relative_errors(value)))
        yield errors_by_hand


def max_errors(method: MethodRuns, part: Part, runs: Sequence[RunSettings]) -> list[float]:
    """Each entry's largest error over all the runs. Empty under "symbols", where nothing is rounded."""
    found = list(running_max_errors(method, part, runs))
    return found[-1] if found else []


def ceiling(method: MethodRuns, part: Part) -> float:
    """The largest allowance that this part may have: only the fundamental frequency has a limit."""
    if method.form is NO_MISTAKE and (part.is_frequency or part.is_root):
        lower_roots = method.variant.key.spectrum.roots[: max(part.index - 1, 0)]
        if not any(lower_roots):
            return thresholds.MAX_FUNDAMENTAL_ERROR if part.is_frequency else 2 * thresholds.MAX_FUNDAMENTAL_ERROR
    return inf


def allowance(method: MethodRuns, part: Part, errors_by_hand: Sequence[float], tolerance: float) -> list[float]:
    """The share by which each entry may be off."""
    most = ceiling(method, part)
    widened = (
        max(thresholds.ALLOWANCE_FACTOR * error, min(thresholds.SMALL_ALLOWANCE_FACTOR * error, thresholds.LARGE_ERROR))
        for error in errors_by_hand
    )
    return [max(tolerance, min(share, most)) for share in widened]


def explained_by_rounding(
    method: MethodRuns, part: Part, response: Response, tolerance: float, earlier: Responses = NOTHING
) -> bool:
    """Whether rounding at each step can explain the response's difference from the result.

    Each entry must be within its allowance. A large error must also look like rounding: a run gives that very
    answer, or its entries err together as those of the runs do, alone or with the student's `earlier` answers.
    """
    target = method.target(part)
    if target is None or part.kind is Kind.TABLE:
        return False  # a table's rounding is allowed for cell by cell
    if solves_own_equations(method, part, response):
        return True
    errors = target.relative_errors(response.values[0])
    distance = target.distance(errors)
    farthest = thresholds.MAX_ROUNDING_ERROR * thresholds.ALLOWANCE_FACTOR
    if distance > farthest or not _within_allowance(method, target, response, distance, tolerance):
        return False
    if max(errors) <= max(thresholds.LARGE_ERROR, tolerance):
        return True
    used = ((method.variant.parts[name], earlier[name]) for name in method.inputs(part, earlier))
    inputs = [(other, given) for other, given in used if other.dimensions < 2]
    if _reproduced(method, part, response) or (inputs and _errors_correlate(method, [(part, response), *inputs])):
        return True
    if target.free_entries > 1:
        return _errors_correlate(method, [(part, response)])
    # A small difference of large terms, such as a residual near a root, is as good as those terms are.
    cancelled = len(errors) == 1 and distance <= thresholds.LARGE_ERROR / 2
    return (cancelled or max(errors) <= thresholds.MAX_LONE_NUMBER_ERROR) and any(target.entries)


def _within_allowance(
    method: MethodRuns, target: Target, response: Response, distance: float, tolerance: float
) -> bool:
    """Whether each entry is within its allowance, which grows with each run by hand."""
    part = target.part
    # The first runs can all happen to be exact, so an answer near the key gets every run.
    hopeful = method.is_key and distance <= thresholds.LARGE_ERROR
    so_far = running_max_errors(method, part, rounding_runs(method.task, method.digits))
    for runs, errors_by_hand in enumerate(so_far, 1):
        if any(errors_by_hand) and method.within(part, response, allowance(method, part, errors_by_hand, tolerance)):
            return True
        seen = max(target.distance(errors_by_hand), 10.0**-method.digits)
        if runs >= thresholds.FIRST_RUNS and not hopeful and distance > tolerance + thresholds.GIVE_UP_FACTOR * seen:
            return False
    return False


def _reproduced(method: MethodRuns, part: Part, response: Response) -> bool:
    """Whether rounding half-up or cutting off, in some order of working, gives this very answer.

    One real number may also lie nearer than such a run ends, so that being nearer never costs.
    """
    values = (method.value(part, 0, run) for run in textbook_runs(method.task, method.digits))
    given, half_unit = response.values[0], 5 * 10.0**-method.digits
    if part.kind is Kind.NUMBER and not part.imaginary and (exact := method.value(part)) is not None:
        values = (None if value is None else sorted((exact, given, value))[1] for value in values)
    return any(value is not None and target_for(part, value).fits(given, half_unit) for value in values)


def _errors_correlate(method: MethodRuns, answers: Sequence[tuple[Part, Response]]) -> bool:
    """Whether the errors of an answer and of its inputs go together as they do with some one combination of choices."""
    targets = [target for part, _ in answers if (target := method.target(part))]
    given = _signed_errors(targets, [response.values[0] for _, response in answers])
    if not given:
        return False

    def runs(choices: MethodChoices, count: int | None = None) -> list[list[complex]]:
        settings = runs_with(method.task, method.digits, choices)[:count]
        results = ([method.value(part, 0, run) for part, _ in answers] for run in settings)
        return [errors for values in results if (errors := _signed_errors(targets, values))]

    likeliest = [method.choices] if method.choices else list(method.task.method_combinations())
    if len(likeliest) > 1:
        # The first two runs of each are cached already, and show which are worth running in full.
        likeliest.sort(key=lambda choices: _least_squares_residual(given, runs(choices, 2)))
        del likeliest[thresholds.COMBINATIONS_TESTED :]
    inputs = len(given) - len(targets[0].entries)
    return any(_within_error_ellipsoid(given, runs(choices), inputs) for choices in likeliest)


def _signed_errors(targets: Sequence[Target], values: Sequence[Value]) -> list[complex]:
    """The signed relative error of every entry of every value. Empty if one is too far off to be rounding."""
    paired = list(zip(targets, values, strict=True))
    if any(value is None or target.error(value) > 2 * thresholds.MAX_ROUNDING_ERROR for target, value in paired):
        return []
    return [error for target, value in paired for error in target.signed_errors(value)]


Errors = Sequence[complex]
"""Each as a share of the right entry."""


def _within_error_ellipsoid(error: Errors, runs: Sequence[Errors], inputs: int = 0) -> bool:
    """Whether the Mahalanobis distance of `error`, under the second moments of the `runs`, is within the limit.

    A slightly wrong root can move every entry of a mode by 20%, but it moves them together. One entry that is 20% off
    while its neighbours are right is no rounding error. The last `inputs` entries are errors of earlier answers.
    """
    if not runs:
        return False
    given, seen = (np.array(errors, dtype=complex).view(float) for errors in (error, runs))
    moments = seen.T @ seen / len(runs)
    floors = np.repeat(
        [thresholds.MIN_DEVIATION] * (len(error) - inputs) + [thresholds.MIN_INPUT_DEVIATION] * inputs, 2
    )
    varying = np.count_nonzero(seen.any(axis=0))
    moments += np.diag(floors**2 + (thresholds.SHRINKAGE * varying) ** 2 * moments.diagonal())
    return bool(given @ np.linalg.solve(moments, given) <= thresholds.ELLIPSOID_RADIUS**2 + varying)


def _least_squares_residual(error: Errors, runs: Sequence[Errors]) -> float:
    """The least-squares residual of `error` against a multiple, up to three, of the one run that fits it best."""

    def left(run: Errors) -> float:
        size = sum(abs(entry) ** 2 for entry in run) or 1.0
        factor = sum((a * b.conjugate()).real for a, b in zip(error, run, strict=True)) / size
        return sum(abs(a - max(-3.0, min(factor, 3.0)) * b) ** 2 for a, b in zip(error, run, strict=True))

    return min(map(left, runs), default=inf)


def is_isolated_outlier(right: MethodRuns, part: Part, answers: Mapping[Part, Response]) -> bool:
    """Whether one entry of the part has the only error in the `answers`, a wide one that no run by hand makes alone.

    Rounding that moves one entry by 10% nearly always moves the others too, so where they are right it is a slip.
    The other answers can only speak for the student, so that a right one never spoils this one.
    """

    def sorted_errors(each: Part, value: Value) -> list[float]:
        target = right.target(each)
        return sorted(target.relative_errors(value)) if target and value is not None else [1.0, 1.0]

    *rest, error = sorted_errors(part, answers[part].values[0])
    elsewhere = (sorted_errors(each, response.values[0])[-1] for each, response in answers.items() if each != part)
    if error <= thresholds.LARGE_ERROR or max([*rest, *elsewhere], default=0) > thresholds.EXACT_WORK:
        return False
    runs = (sorted_errors(part, right.value(part, 0, run)) for run in textbook_runs(right.task, right.digits))
    return not any(
        thresholds.OUTLIER_FACTOR * wide >= error and max(others, default=0) <= thresholds.EXACT_RUN
        for *others, wide in runs
    )
