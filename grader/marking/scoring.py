"""From verdicts to points."""

from collections.abc import Mapping

from grader.assignment.sheet import Exercise, Sheet
from grader.marking.judgement import Judgement
from grader.marking.pipeline import ProblemAnswers, judge

Answers = Mapping[tuple[str, str], str]
"""As typed, by (problem, part)."""


def judge_sheet(sheet: Sheet, answers: Answers) -> list[tuple[Exercise, list[Judgement]]]:
    """Parts are judged in the order of the method, so that each can follow from those before it."""
    scripts = []
    for exercise in sheet.exercises:
        problem, asked = exercise.problem, {part.name for part in exercise.parts}
        typed = {p: answers.get((problem.id, name), "") for name, p in exercise.variant.parts.items() if name in asked}
        scripts.append(ProblemAnswers(exercise.variant, typed, problem.digits, problem.tolerance))
    judged = []
    for exercise, judgements in zip(sheet.exercises, judge(scripts), strict=True):
        by_name = {judgement.part.name: judgement for judgement in judgements}
        judged.append((exercise, [by_name[part.name] for part in exercise.parts]))
    return judged


def points_for(exercise: Exercise, judgement: Judgement) -> float:
    credit = exercise.problem.credit
    share = credit.get(judgement.mistake or "", credit.get(judgement.verdict, 0.0))
    return share * exercise.out_of[judgement.part.name]


def total(judged: list[tuple[Exercise, list[Judgement]]]) -> float:
    return sum(points_for(exercise, judgement) for exercise, judgements in judged for judgement in judgements)
