"""Whether an answer outside the tolerance is explained by rounding each step to the figures asked for."""

from collections.abc import Iterator, Mapping, Sequence
from math import inf

import numpy as np

from grader.marking import thresholds
from grader.marking.backward_error import solves_own_equations
from grader.marking.compare import Target
from grader.marking.method_runs import MethodRuns, rounding_runs, runs_with
from grader.marking.response import Response
from problem_bank.method import MethodChoices, RunSettings
from problem_bank.mistake import NO_MISTAKE
from problem_bank.part import Kind, Part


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


def explained_by_rounding(method: MethodRuns, part: Part, response: Response, tolerance: float) -> bool:
    """Whether rounding at each step can explain the response's difference from the result.

    Each entry must be within its allowance. Where the error is large, the entries must also err together as those of
    the runs do.
    """
    target = method.target(part)
    if target is None or part.kind is Kind.TABLE:
        return False  # a table's rounding is allowed for cell by cell
    if solves_own_equations(method, part, response):
        return True
    errors = target.relative_errors(response.values[0])
    distance = target.distance(errors)
    farthest = thresholds.MAX_ROUNDING_ERROR * thresholds.ALLOWANCE_FACTOR
    small = max(errors) <= max(thresholds.LARGE_ERROR, tolerance)
    if distance > farthest or not (small or target.free_entries > 1 or _may_be_rounding(target, response, errors)):
        return False
    if not _within_allowance(method, target, response, distance, tolerance):
        return False
    return small or target.free_entries <= 1 or _errors_correlate(method, target, response)


def _may_be_rounding(target: Target, response: Response, errors: Sequence[float]) -> bool:
    """For one number alone, which has no pattern of errors to check."""
    cancelled = _is_small_difference(target, response)
    return (cancelled or max(errors) <= thresholds.MAX_LONE_NUMBER_ERROR) and any(target.entries)


def _is_small_difference(target: Target, response: Response) -> bool:
    """A small difference of large terms, such as a residual near a root, is as good as those terms are."""
    return target.part.kind is not Kind.SHAPE and target.error(response.values[0]) <= thresholds.SMALL_DIFFERENCE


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


def _errors_correlate(method: MethodRuns, target: Target, response: Response) -> bool:
    """Whether the errors of the entries go together as they do with some one combination of choices."""

    def runs(choices: MethodChoices) -> list[list[complex]]:
        values = (method.value(target.part, 0, run) for run in runs_with(method.task, method.digits, choices))
        near = (v for v in values if v is not None and target.error(v) <= 2 * thresholds.MAX_ROUNDING_ERROR)
        return [target.signed_errors(value) for value in near]

    given = target.signed_errors(response.values[0])
    combinations = [method.choices] if method.choices else method.task.method_combinations()
    return any(_within_error_ellipsoid(given, runs(choices)) for choices in combinations)


def _within_error_ellipsoid(errors: Sequence[complex], runs: Sequence[Sequence[complex]]) -> bool:
    """Whether the Mahalanobis distance of the `errors`, under the second moments of the `runs`, is within the limit.

    A slightly wrong root can move every entry of a mode by 20%, but it moves them together. One entry that is 20% off
    while its neighbours are right is no rounding error.
    """
    if not runs:
        return False
    given, seen = (np.array(each, dtype=complex).view(float) for each in (errors, runs))
    moments = seen.T @ seen / len(runs) + thresholds.MIN_DEVIATION**2 * np.eye(len(given))
    varying = np.count_nonzero(seen.any(axis=0))
    return bool(given @ np.linalg.solve(moments, given) <= thresholds.ELLIPSOID_RADIUS**2 + varying)


def is_isolated_outlier(right: MethodRuns, part: Part, answers: Mapping[Part, Response]) -> bool:
    """Whether one entry of the part has the only error in the `answers`, and a wide one.

    Rounding that moves one entry by 10% nearly always moves the others too, so where they are right it is a slip.
    The other answers can only speak for the student, so that a right one never spoils this one.
    """
    targets = {each: target for each in answers if (target := right.target(each))}
    errors = {each: sorted(target.relative_errors(answers[each].values[0])) for each, target in targets.items()}
    if errors[part].pop() <= thresholds.LARGE_ERROR or _is_small_difference(targets[part], answers[part]):
        return False
    return all(error <= thresholds.EXACT_WORK for each in errors.values() for error in each)
