"""Keeping newly drawn variants apart from those whose solutions were shown in practice."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from grader.assignment.issued import Issue, IssuedVariant, Recipient
from grader.assignment.settings import Assignment, Problem
from grader.errors import InputError, counted
from grader.workflow.issue.variants import Plan, draw_for, givens_text
from grader.workflow.practice.graded import GradedVariants, index_of, related
from grader.workflow.practice.likeness import Profile, VariantIndex, profiles
from grader.workflow.practice.offer import objection
from grader.workflow.store import practice
from grader.workflow.store.folder import Folder

_DRAWS = 20


def apart_from_practice(plan: Plan, before: Issue | None, assignment: Assignment, folder: Folder) -> Plan:
    """A new variant that is like a practised one is drawn again. Failing that, the student shares a classmate's."""
    issue, warnings = plan.issue, list(plan.warnings)
    held = {student.id: variants for student, variants in before.recipients} if before else {}
    new = [
        (student.id, problem)
        for student, variants in issue.recipients
        for problem in assignment.problems
        if problem.request.style != "symbols"
        and _is_new(variants[problem.id], held.get(student.id, {}).get(problem.id))
    ]
    if not new or not (practised := _practised(folder, warnings)):
        return replace(plan, warnings=tuple(warnings))
    own = {student.id: dict(variants) for student, variants in issue.recipients}

    def is_safe(problem: Problem, variant: IssuedVariant) -> bool:
        return not practised.holds_like(Profile(issue.problems[problem.id].variant(variant), variant.parts))

    def alternatives(student: str, problem: Problem) -> Iterator[IssuedVariant]:
        as_issued = replace(problem.request, with_working=issue.problems[problem.id].with_working)
        for number in range(_DRAWS):
            variant, _ = draw_for(replace(problem, request=as_issued), f"{assignment.seed}\n{number}", student)
            parts = tuple(part.name for part in variant.asked_by(as_issued))
            yield IssuedVariant(variant.givens, variant.system.size, parts)
        classmates = [variants[problem.id]._replace(former_parts=()) for variants in own.values()]
        if before and before.problems.get(problem.id) == issue.problems[problem.id]:
            classmates += (variants[problem.id]._replace(former_parts=()) for variants in held.values())
        holders = Counter(givens_text(variant.givens) for variant in classmates)
        yield from sorted(classmates, key=lambda variant: holders[givens_text(variant.givens)])

    unsafe: Counter[str] = Counter()
    for student, problem in new:
        if not is_safe(problem, own[student][problem.id]):
            other = next((variant for variant in alternatives(student, problem) if is_safe(problem, variant)), None)
            own[student][problem.id] = other or own[student][problem.id]
            unsafe[problem.id] += other is None
    warnings += (
        f"Problem {id}: for {counted(count, 'student')}, every variant tried is like one whose solution was shown "
        "in practice. Pin fewer givens, or change the ranges."
        for id, count in (+unsafe).items()
    )
    recipients = tuple(Recipient(student, own[student.id]) for student in issue.students)
    return replace(plan, issue=replace(issue, recipients=recipients), warnings=tuple(warnings))


def practice_warnings(assignment: Assignment, issue: Issue) -> list[str]:
    if not assignment.practice:
        return []
    graded = GradedVariants([index_of(issue)])
    objections = ((problem.id, objection(problem, graded)) for problem in assignment.problems)
    return [f"Problem {id} is not offered for practice. {why}" for id, why in objections if why]


def _is_new(variant: IssuedVariant, earlier: IssuedVariant | None) -> bool:
    return earlier is None or givens_text(earlier.givens) != givens_text(variant.givens)


def _practised(folder: Folder, warnings: list[str]) -> VariantIndex | None:
    shown: list[tuple[str, Profile]] = []
    for other in related(folder):
        try:
            shown += profiles((record.student, record.problem, record.variant) for record in practice.marked(other))
        except InputError as error:
            warnings.append(f"The new variants were not compared with those practised. {error}")
    return VariantIndex(shown) if shown else None
