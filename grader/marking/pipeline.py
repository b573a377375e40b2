"""From one student's typed answers to a verdict on each part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from grader.answers import Reading, Unreadable, narrow, read
from grader.marking import tables, thresholds
from grader.marking.causes import name_known_mistakes, name_other_errors
from grader.marking.diagnosis import Diagnosis
from grader.marking.follow_through import follow, is_attempt, is_mostly_right, is_trivial
from grader.marking.judgement import Judgement, Rule
from grader.marking.method_runs import MethodRuns, Responses, rounding_runs
from grader.marking.precision import figures_of, is_near_miss, is_over_rounded, typed_entries
from grader.marking.response import Response, expectation_for, responses_to
from grader.marking.results import ACCEPTED, Verdict
from grader.marking.rounding_error import allowance, ceiling, explained_by_rounding, is_isolated_outlier, max_errors
from grader.marking.row_factors import without_row_factors
from problem_bank.part import Kind, Part
from problem_bank.variant import Variant


@dataclass(frozen=True)
class ProblemAnswers:
    """One student's answers to one problem, in the order of the sheet."""

    variant: Variant
    answers: Mapping[Part, str]
    digits: int = 3
    tolerance: float = 0.01


def judge(problems: Sequence[ProblemAnswers]) -> list[list[Judgement]]:
    """All of a student's problems go together, since how they write one number shows how to read another."""
    readings: dict[tuple[int, Part], tuple[Reading, ...]] = {}
    causes: dict[tuple[int, Part], str] = {}
    for n, problem in enumerate(problems):
        for part, text in problem.answers.items():
            try:
                readings[n, part] = read(text, expectation_for(problem.variant, part))
            except Unreadable as error:
                causes[n, part] = error.cause
    readings = narrow(readings)
    judged = []
    for n, problem in enumerate(problems):
        responses = {}
        for part in problem.answers:
            try:
                if readings.get((n, part)):
                    responses[part] = responses_to(problem.variant, part, readings[n, part])
            except Unreadable as error:
                causes[n, part] = error.cause
        found = _judge_responses(problem, responses)
        for part, text in problem.answers.items():
            if (n, part) in causes:
                found[part] = Judgement(part, text, "unreadable", cause=causes[n, part])
            elif part not in found:
                found[part] = Judgement(part, text, "blank")
        judged.append([found[part] for part in problem.answers])
    return judged


def _judge_responses(problem: ProblemAnswers, responses: dict[Part, list[Response]]) -> dict[Part, Judgement]:
    """Each stage revises the verdicts of those before it."""
    right = MethodRuns(problem.variant, problem.digits)
    judged = _first_verdicts(right, problem, responses)
    if any(judgement.verdict != "correct" for judgement in judged.values()):
        if any(part.of_model for part in judged):
            _allow_row_factors(right, problem, judged, responses)
        name_known_mistakes(right, judged, responses, problem.tolerance)
        _follow_through(right, judged, responses, problem.tolerance)
        name_other_errors(right, judged, responses, problem.tolerance)
    return {part: _measured(right, judgement, problem.tolerance) for part, judgement in judged.items()}


def _first_verdicts(
    right: MethodRuns, problem: ProblemAnswers, responses: Mapping[Part, list[Response]]
) -> dict[Part, Judgement]:
    judged = {part: _against_key(right, problem, part, options) for part, options in responses.items()}
    _refuse_repeats(right, judged)
    for part in responses:
        if judged[part].ground == "hand" and is_isolated_outlier(right, part, _marked_responses(judged)):
            judged[part] = _against_key(right, problem, part, responses[part], by_hand=False)
    return judged


def _marked_responses(judged: Mapping[Part, Judgement]) -> dict[Part, Response]:
    return {part: judgement.response for part, judgement in judged.items() if judgement.response}


def _against_key(
    right: MethodRuns, problem: ProblemAnswers, part: Part, responses: Sequence[Response], by_hand: bool = True
) -> Judgement:
    """If any reading is right, that is the one meant."""
    tolerance = problem.tolerance

    def ruling(verdict: Verdict, response: Response, ground: Rule = "", error: float = inf) -> Judgement:
        text, ambiguous = problem.answers[part], len(responses) > 1
        if response.reading.wrong_unit and verdict in ACCEPTED:
            diagnosis = Diagnosis("wrong-unit", None, response)
            return Judgement(part, text, "mistake", response, ambiguous, diagnosis=diagnosis)
        if error <= tolerance:
            return Judgement(part, text, verdict, response, ambiguous, error=error, allowance=tolerance)
        return Judgement(part, text, verdict, response, ambiguous, ground)

    for response in responses:
        error = _largest_error(right, part, response)
        if (error <= tolerance and len(response.values) == 1) or right.within(part, response, tolerance):
            return ruling("correct", response, "cells" if part.kind is Kind.TABLE else "", error)
    for response in responses if by_hand else ():
        if explained_by_rounding(right, part, response, tolerance):
            return ruling("correct", response, "hand")
    for response in responses:
        if is_over_rounded(right, part, response, problem.answers[part], tolerance):
            return ruling("rounded", response, "figures")
        if (rough := problem.variant.key.rough_tolerance(part)) and right.within(part, response, rough):
            return ruling("rounded", response, "graph")
    return ruling("wrong", responses[0])


def _refuse_repeats(right: MethodRuns, judged: dict[Part, Judgement]) -> None:
    """At a repeated root any mode of the eigenspace counts, but each must add a new direction."""
    given: list[Judgement] = []
    for part, judgement in judged.items():
        if judgement.response and judgement.verdict in ACCEPTED and (space := right.variant.key.eigenspace(part)):
            same = [other for other in given if right.variant.key.eigenspace(other.part) == space]
            modes = np.array([j.response.values[0] for j in (*same, judgement) if j.response], dtype=float)
            modes /= np.abs(modes).max(axis=1, keepdims=True)
            if np.linalg.svd(modes, compute_uv=False)[-1] < thresholds.MIN_INDEPENDENCE:
                follows = tuple(other.part.name for other in same)
                judged[part] = replace(judgement, verdict="wrong", ground="repeated", follows=follows)
            else:
                given.append(judgement)


def _allow_row_factors(
    right: MethodRuns, problem: ProblemAnswers, judged: dict[Part, Judgement], responses: dict[Part, list[Response]]
) -> None:
    """The matrices with their factors divided out become the first readings, for the later stages too."""
    divided = without_row_factors(right, responses, problem.tolerance)
    if not all(right.within(part, response, problem.tolerance) for part, response in divided.items()):
        # A wrong model, such as a gear ratio not squared, can scale part of a row. That is no factor on an equation.
        models = (right.by(form) for _, form in right.variant.forms if form.model)
        if any(all(model.within(part, responses[part][0], problem.tolerance) for part in divided) for model in models):
            return
    for part, response in divided.items():
        responses[part] = [response, *responses[part]]
        if judged[part].verdict != "correct":
            again = _against_key(right, problem, part, [response])
            judged[part] = replace(again, ground="rows") if again.verdict == "correct" else again


def _follow_through(
    right: MethodRuns, judged: dict[Part, Judgement], responses: Mapping[Part, Sequence[Response]], tolerance: float
) -> None:
    earlier: dict[str, Response] = {}
    verdicts: dict[str, Verdict] = {}
    for part, judgement in judged.items():
        if judgement.verdict != "correct" and judgement.ground != "repeated":
            options = [response for response in responses[part] if not response.reading.wrong_unit]
            found = follow(right, part, options, earlier, tolerance) if options else None
            accepted = found is not None and all(verdicts[name] == "correct" for name in found.parts)
            if found and (not accepted or _credible(right, part, found.response, judged)):
                judgement = judged[part] = replace(
                    judgement,
                    verdict="correct" if accepted else "follow_through",
                    ground="own" if accepted else "",
                    response=found.response,
                    follows=found.parts,
                    diagnosis=None,
                    unnamed=None,
                )
        response = judgement.response
        if response and part.of_model and right.within(part, response, 1e-9):
            continue  # it is the model already
        if part.kind is Kind.TABLE and response and judgement.verdict == "wrong":
            judgement = judged[part] = _with_wrong_cells(right, judgement, response, earlier, tolerance)
        if response is None or (judgement.verdict not in ACCEPTED and is_trivial(right, part, response)):
            continue
        if judgement.verdict != "wrong" or is_attempt(right, part, response, tolerance):
            earlier[part.name], verdicts[part.name] = response, judgement.verdict


def _credible(right: MethodRuns, part: Part, response: Response, judged: Mapping[Part, Judgement]) -> bool:
    """Whether an answer that follows from the student's own correct ones can be called correct itself."""
    answers = _marked_responses(judged) | {part: response}
    return right.within(part, response, ceiling(right, part)) and not is_isolated_outlier(right, part, answers)


def _with_wrong_cells(
    right: MethodRuns, judgement: Judgement, response: Response, earlier: Responses, tolerance: float
) -> Judgement:
    """From the right model or from the student's own, whichever leaves fewer."""
    part = judgement.part
    figures = min(right.digits, max(map(figures_of, typed_entries(part, response))))
    methods = (method for method in (right, right.going_on_from(earlier)) if method.target(part))
    found = {method: tuple(method.wrong_cells(part, response, figures, tolerance)) for method in methods}
    best = min(found, key=lambda method: len(found[method]))
    return replace(judgement, wrong_cells=found[best], checked_from=tuple(right.inputs(part, best.student_answers)))


def _largest_error(right: MethodRuns, part: Part, response: Response) -> float:
    target = right.target(part)
    assert target is not None
    return min(map(max, map(target.relative_errors_of, target.alignments(response.values[0]))), default=inf)


def _measured(right: MethodRuns, judgement: Judgement, tolerance: float) -> Judgement:
    """With the numbers that its reason gives, and what the method scheme needs to know of a wrong answer."""
    part, response = judgement.part, judgement.response
    if response is None or (judgement.verdict == "correct" and judgement.allowance):
        return judgement
    error = _largest_error(right, part, response)
    if judgement.verdict == "correct" and error <= tolerance:
        return replace(judgement, error=error, allowance=tolerance)
    target, allowed = right.target(part), 0.0
    assert target is not None
    if part.kind is not Kind.TABLE and target.error(response.values[0]) <= thresholds.MAX_ROUNDING_ERROR:
        by_hand = max_errors(right, part, rounding_runs(right.task, right.digits)) or [0.0] * len(target.entries)
        limits = allowance(right, part, by_hand, tolerance)
        # A shape may be scaled on any entry, so the scaling that suits it best is the one that counts.
        pairs = (
            zip(target.relative_errors_of(aligned), limits, strict=True)
            for aligned in target.alignments(response.values[0])
        )
        error, allowed = min((max(each, key=_excess) for each in pairs), key=_excess)
    judgement = replace(judgement, error=error, allowance=allowed)
    if judgement.verdict not in ("wrong", "mistake") or judgement.ground or is_trivial(right, part, response):
        return judgement
    if part.kind is Kind.TABLE:
        mostly_right = tables.is_mostly_right(response.values[0], judgement.wrong_cells)
    else:
        mostly_right = is_mostly_right(right, part, response, tolerance)
    attempt, near_miss = is_attempt(right, part, response, tolerance), is_near_miss(right, part, response, tolerance)
    return replace(judgement, mostly_right=mostly_right, attempt=attempt, near_miss=near_miss)


def _excess(error_and_allowance: tuple[float, float]) -> float:
    return error_and_allowance[0] / error_and_allowance[1]
