"""Why each part got its verdict and its points, with the numbers, for whoever has to answer an appeal."""

from collections.abc import Iterator, Sequence
from math import inf

from grader.assignment.sheet import Exercise
from grader.marking import thresholds
from grader.marking.diagnosis import Diagnosis
from grader.marking.judgement import Judgement
from grader.marking.results import ACCEPTED, ReviewKind
from grader.marking.scoring import Award

_KINDS = {"slip": "a slip", "model": "a wrong model", "method": "an error of method"}


def percent(share: float) -> str:
    """To two figures, and with no exponent."""
    return f"{float(f'{100 * share:.2g}'):,.4f}".rstrip("0").rstrip(".") + "%"


def reason_for(exercise: Exercise, award: Award) -> str:
    """The rule that decided the verdict, then the one that decided the points."""
    return " ".join(filter(None, (_of_verdict(exercise, award.judgement), _of_points(exercise, award))))


def _of_verdict(exercise: Exercise, judgement: Judgement) -> str:
    digits, earlier = exercise.problem.digits, " and ".join(judgement.follows)
    if judgement.response is None:
        return f"Not read: {judgement.cause.rstrip('.')}." if judgement.cause else "No answer was given."
    off = f"{percent(judgement.error)} from the key" if judgement.error < inf else "not of the key's form"
    allowed = f"{off}, where {percent(judgement.allowance or exercise.problem.tolerance)} is allowed"
    match judgement.verdict, judgement.ground:
        case "correct", "hand":
            return f"Explained by rounding to {digits} figures: {allowed}."
        case "correct", "own":
            return f"Follows from the student's own correct {earlier}: {off}."
        case "correct", "rows":
            return f"Right once each equation's factor is divided out: {allowed}."
        case "correct", "cells":
            return f"Each cell follows from the student's earlier ones to {digits} figures: at most {off}."
        case "correct", _:
            return f"Within the tolerance: {allowed}."
        case "rounded", "graph":
            return f"As near as a graph can be read: {allowed}."
        case "rounded", _:
            return f"Right, with fewer than {digits} figures: {allowed}."
        case "follow_through", _:
            return f"Follows from the student's own {earlier}: {off}."
        case _, "repeated":
            return f"Adds no new direction to the student's {earlier}, at a repeated root."
    return f"{_of_refusal(judgement, allowed)} {_of_cause(judgement)}"


def _of_refusal(judgement: Judgement, allowed: str) -> str:
    if judgement.wrong_cells:
        row, column, expected = judgement.wrong_cells[0]
        cell = judgement.part.entry_words((row, column)).removeprefix("the cell ")
        return f"The first cell that does not follow is {cell}: the earlier ones give {expected:.4g}."
    if judgement.response and judgement.response.reading.wrong_unit:
        return f"Refused for its unit, {judgement.response.reading.wrong_unit}: {allowed}."
    if judgement.error <= judgement.allowance:
        return f"Refused, since rounding does not move the entries in this pattern: {allowed}."
    return f"Refused: {allowed}."


def _of_cause(judgement: Judgement) -> str:
    if judgement.unnamed:
        return f"It agrees with {_error(judgement.unnamed)}, but a correct answer speaks against that."
    if judgement.diagnosis is None:
        return "No cause was found."
    evidence = " One number is all the evidence." if judgement.diagnosis.numbers == 1 else ""
    return f"It agrees with {_error(judgement.diagnosis)}.{evidence}"


def _error(diagnosis: Diagnosis) -> str:
    words = f"{diagnosis.mistake} (as if {diagnosis.change})" if diagnosis.change else diagnosis.mistake
    return f"{words} after {_error(diagnosis.after)}" if diagnosis.after else words


def _of_points(exercise: Exercise, award: Award) -> str:
    charge, parts = f"{award.charge:.3g} of the problem's {exercise.points:g} points", " and ".join(award.parts)
    match award.basis:
        case "":
            return ""
        case "withheld":
            return f"Follow-through is cut by {charge}, since {parts} is neither explained nor mostly right."
        case "mostly right":
            return f"Most of its entries are right, so it loses only {charge}."
        case "figures":
            return f"Too few figures, or a miss as near, is charged once: {charge}, taken from {parts or 'no part'}."
    return f"Charged once as {_KINDS[award.basis]}: {charge}, taken from {parts or 'no part'}."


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
    if earned < thresholds.LOW_SCORE * out_of and 2 * len(real) > len(awards):
        names = ", ".join(award.judgement.part.name for award in unexplained)
        yield (
            "low-score",
            "",
            f"{earned:g} of {exercise.points:g} points on what looks like real work, with no cause found for {names}",
        )
