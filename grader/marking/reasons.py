"""Why each part got its verdict and its points, with the numbers, for whoever has to answer an appeal."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf

from grader.assignment.sheet import Exercise
from grader.marking import thresholds
from grader.marking.diagnosis import Diagnosis
from grader.marking.judgement import Judgement
from grader.marking.response import dimensions_of
from grader.marking.results import ACCEPTED, ReviewKind
from grader.marking.scoring import Award
from problem_bank.part import Kind

_KINDS = {"slip": "a slip", "model": "an error in the model", "method": "an error of method"}


def percent(share: float) -> str:
    """To two figures, and with no exponent."""
    return _in_full(f"{100 * share:.2g}") + "%"


@lru_cache(maxsize=4096)
def _in_full(number: str) -> str:
    return f"{float(number):,.4f}".rstrip("0").rstrip(".")


def reason_for(exercise: Exercise, award: Award) -> str:
    """The rule that decided the verdict, then those that decided the points."""
    return " ".join((_of_verdict(exercise, award.judgement), *_of_points(exercise, award)))


def _of_verdict(exercise: Exercise, judgement: Judgement) -> str:
    digits, earlier = exercise.problem.digits, _listed(judgement.follows)
    if judgement.response is None:
        return (
            f"The answer could not be read: {judgement.cause.rstrip('.')}."
            if judgement.cause
            else "No answer was given."
        )
    off = _how_far(judgement)
    allowed = f"{off}, where {percent(judgement.allowance or exercise.problem.tolerance)} is allowed"
    if not judgement.allowance:
        allowed = f"{off}, well outside the tolerance of {percent(exercise.problem.tolerance)}"
    match judgement.verdict, judgement.ground:
        case "correct", "hand":
            return f"The difference is explained by rounding to {digits} significant figures: {allowed}."
        case "correct", "own":
            return f"This follows from the correct answer for {earlier}, although {off}."
        case "correct", "rows":
            return f"This is correct once each equation's common factor is divided out: {allowed}."
        case "correct", "cells":
            return f"Each cell follows from the earlier ones, to {digits} significant figures."
        case "correct", _:
            return f"This is within the tolerance: {allowed}."
        case "rounded", "graph":
            return f"This has the accuracy of a value read from a graph: {allowed}."
        case "rounded", _ if judgement.part.kind is Kind.TABLE:
            return f"Each cell follows from the earlier ones, but to fewer than {digits} significant figures."
        case "rounded", _:
            return f"This is correct to fewer than {digits} significant figures: {allowed}."
        case "follow_through", _:
            return f"This follows from the answer given for {earlier}, although {off}."
        case _, "repeated":
            return f"This is not linearly independent of {earlier}, which has the same natural frequency."
    return f"{_of_refusal(judgement, allowed)} {_of_cause(judgement)}"


def _listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def _how_far(judgement: Judgement) -> str:
    if judgement.error == inf:
        return "its form differs from that of the correct answer"
    where = "the least accurate entry" if dimensions_of(judgement.part, judgement.response) else "it"
    return f"{where} differs from the correct value by {percent(judgement.error)}"


def _of_refusal(judgement: Judgement, allowed: str) -> str:
    response = judgement.response
    assert response is not None
    if judgement.wrong_cells:
        (row, column, expected), count = judgement.wrong_cells[0], len(judgement.wrong_cells)
        cell = judgement.part.entry_words((row, column)).removeprefix("the cell ")
        own = f", with the answer given for {_listed(judgement.checked_from)}," if judgement.checked_from else ""
        which = "The one cell that does not follow" if count == 1 else f"The first of {count} cells that do not follow"
        return f"{which} is {cell}: the earlier ones{own} give {expected:.4g}, not {response.values[0][row][column]:g}."
    if response.reading.wrong_unit:
        return f"The unit, {response.reading.wrong_unit}, has the wrong dimensions; {allowed}."
    if judgement.error > judgement.allowance:
        return f"This is incorrect: {allowed}."
    if len(response.values) > 1 and not response.scaled:
        return "The symbols are incorrect: the formula agrees with the correct one for only some of their values."
    return f"A difference this large is accepted only if rounding explains it, and here it does not: {allowed}."


def _of_cause(judgement: Judgement) -> str:
    if judgement.unnamed:
        return f"It agrees with {_error(judgement.unnamed)}, but a correct answer contradicts that."
    if judgement.diagnosis is None:
        return "The error could not be identified automatically."
    evidence = " This rests on a single number." if judgement.diagnosis.numbers == 1 else ""
    return f"It agrees with {_error(judgement.diagnosis)}.{evidence}"


def _error(diagnosis: Diagnosis) -> str:
    words = f"{diagnosis.mistake} (as if {diagnosis.change})" if diagnosis.change else diagnosis.mistake
    return f"{words} after {_error(diagnosis.after)}" if diagnosis.after else words


def _of_points(exercise: Exercise, award: Award) -> Iterator[str]:
    out_of = exercise.out_of[award.judgement.part.name]
    if not out_of:
        yield "This part does not count."
        return
    if not award.basis:
        if award.points < out_of and award.judgement.response:
            yield f"It earns {award.points:.3g} of its {out_of:.3g} points."
        return
    charge, parts = f"{award.charge:.3g} of the problem's {exercise.points:g} points", _listed(award.parts)
    taken = f"{charge}, taken from {parts}" if parts else charge
    match award.basis:
        case "withheld":
            verb = "is" if len(award.parts) == 1 else "are"
            yield f"Follow-through is reduced by {charge}, since {parts} {verb} neither explained nor mostly correct."
        case "mostly right":
            yield f"Most of its entries are correct, so it loses {charge}."
        case "figures":
            yield f"Insufficient accuracy has one deduction: {taken}."
        case "slip" | "model" | "method":
            yield f"One deduction is made for {_KINDS[award.basis]}: {taken}."
    if award.also:
        yield from _of_points(exercise, award.also)


def doubts_about(exercise: Exercise, awards: Sequence[Award]) -> Iterator[tuple[ReviewKind, str, str]]:
    """What a person should look at under the method scheme: the kind of each item, its part if any, and why."""
    unexplained = [award for award in awards if award.judgement.verdict == "wrong" and not award.judgement.unnamed]
    if exercise.problem.scheme != "method" or not unexplained:
        return
    for award in unexplained:
        judgement = award.judgement
        lost = award.points < exercise.out_of[judgement.part.name] and not judgement.near_miss
        if lost and judgement.error <= thresholds.NEAR_CALL * judgement.allowance:
            yield "near-call", judgement.part.name, _of_verdict(exercise, judgement).rstrip(".")
    answered = [award for award in awards if award.judgement.response]
    real = [a for a in answered if a.judgement.attempt or a.judgement.verdict in (*ACCEPTED, "follow_through")]
    earned, out_of = sum(a.points for a in answered), sum(exercise.out_of[a.judgement.part.name] for a in answered)
    # An answer that is mostly right is charged as a slip already, so a person would give it no more.
    names = ", ".join(award.judgement.part.name for award in unexplained if not award.judgement.mostly_right)
    if names and earned < thresholds.LOW_SCORE * out_of and len(real) > thresholds.REAL_WORK * len(awards):
        yield (
            "low-score",
            "",
            f"{earned:g} of {exercise.points:g} points on what looks like real work, with no cause found for {names}",
        )
