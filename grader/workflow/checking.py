"""An assignment file by itself, with no class: one variant of each problem, and a verdict on the claimed answers."""

from dataclasses import dataclass, replace
from itertools import islice

from grader.assignment.consistency import check_part_names
from grader.assignment.settings import Assignment, Problem
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.errors import InputError, Message, joined
from grader.marking import thresholds
from grader.marking.judgement import Judgement
from grader.marking.method_runs import MethodRuns
from grader.marking.results import ACCEPTED, Mark
from grader.marking.scoring import judge_sheet
from grader.workflow.grade.marker import worded_mark
from grader.workflow.issue.variants import draw_for
from problem_bank.errors import ProblemError
from problem_bank.generation import draw_variants
from problem_bank.sampling import SeededRandom
from problem_bank.solver.errors import SolverError

_COMPARED_DRAWS = 20


@dataclass(frozen=True)
class Checked:
    marks: tuple[Mark, ...]
    remarks: tuple[str, ...]

    @property
    def sound(self) -> bool:
        return all(mark.verdict in ACCEPTED for mark in self.marks)


def sample_sheet(assignment: Assignment, student: str = "") -> Sheet:
    """The sheet that a student with this id would be issued."""
    return Sheet(
        assignment, Student(student), tuple(_exercise(p, assignment.seed, student) for p in assignment.problems)
    )


def _exercise(problem: Problem, seed: str, student: str) -> Exercise:
    variant, _ = draw_for(problem, seed, student)
    check_part_names(problem, variant.parts)
    return Exercise(problem, variant, variant.asked_by(problem.request))


def remarks_on(sheet: Sheet) -> list[str]:
    return [f"Problem {e.problem.id}: {remark}." for e in sheet.exercises for remark in e.variant.remarks()]


def check(assignment: Assignment, student: str = "") -> Checked:
    """Each problem's claims are judged together, as one student's answers are."""
    claiming = tuple(problem for problem in assignment.problems if problem.claimed)
    if not claiming:
        remedy = 'Below a problem, add [problem.claimed] and a line such as omega1 = "12.3 rad/s".'
        raise InputError(str(assignment.file), "it claims no answers", remedy)
    sheet = sample_sheet(replace(assignment, problems=claiming), student)
    marks: list[Mark] = []
    loose: list[str] = []
    for exercise in map(_with_claimed_parts, sheet.exercises):
        answers = {(exercise.problem.id, name): text for name, text in exercise.problem.claimed.items()}
        [(_, awards)] = judge_sheet(replace(sheet, exercises=(exercise,)), answers)
        loose += (_large_error_warning(exercise, a.judgement) for a in awards if a.judgement.ground in ("hand", "own"))
        marks += (worded_mark(exercise, a, assignment.templates, earlier=awards[:n]) for n, a in enumerate(awards))
    remedy = Message("`vibgrade solve` shows them.", page="They are in the problem below.")
    drawn = [
        joined(f"Problem {e.problem.id}: values for {', '.join(names)} were not given, and were drawn. ", remedy)
        for e in sheet.exercises
        if e.variant.style != "symbols" and not student and (names := _drawn(e))
    ]
    return Checked(tuple(marks), (*remarks_on(sheet), *drawn, *filter(None, loose)))


def _large_error_warning(exercise: Exercise, judgement: Judgement) -> str:
    """A warning if a claimed answer passes as hand work, but is too far off for a key."""
    target = MethodRuns(exercise.variant, exercise.problem.digits).target(judgement.part)
    off = max(target.relative_errors(judgement.response.values[0])) if target and judgement.response else 0.0
    if off <= thresholds.LARGE_ERROR:
        return ""
    label = f"{exercise.problem.id}.{judgement.part.name}"
    return f"{label} is {off:.0%} off. It is accepted only because hand work on these givens can be too."


def _with_claimed_parts(exercise: Exercise) -> Exercise:
    problem, variant = exercise.problem, exercise.variant
    try:
        parts = variant.asked(tuple(problem.claimed))
        for part in parts:
            variant.key.answer(part)
    except ProblemError as error:
        raise InputError(problem.place.of("claimed"), error.cause, error.remedy) from None
    except SolverError as error:
        raise InputError(problem.place.of("claimed"), str(error), "Change the givens, or claim other parts.") from None
    return replace(exercise, parts=parts)


def _drawn(exercise: Exercise) -> list[str]:
    """The parameters and the system's own numbers that differ from one draw to another."""
    variant, request = exercise.variant, exercise.problem.request
    others = list(islice(draw_variants(variant.family, request, SeededRandom()), _COMPARED_DRAWS))
    specs = variant.family.system.specs
    numeric = (spec.name for spec in specs if spec.form not in ("word", "words", "count", "record"))
    free = [name for name in numeric if name in variant.givens and name not in request.pinned]
    return [
        *(name for name in free if any(other.givens.get(name) != variant.givens[name] for other in others)),
        *(parameter.name for parameter in request.parameters if parameter.low != parameter.high),
    ]
