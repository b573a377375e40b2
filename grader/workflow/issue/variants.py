"""Deciding each student's variants: those already issued stay, and the rest are drawn."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from sys import intern

from grader.answers.units import meanings
from grader.assignment.enrolment import enrol
from grader.assignment.identity import id_key
from grader.assignment.issued import (
    Issue,
    IssuedProblem,
    IssuedVariant,
    Recipient,
    digest,
    with_present_parts,
)
from grader.assignment.settings import Assignment, Problem
from grader.assignment.student import Student
from grader.assignment.zones import computer_zone, zone_warnings
from grader.errors import Message, joined
from grader.marking.screening import Flaw, draw_screened_variant
from grader.workflow.pool import WorkerPool
from problem_bank.errors import ProblemError
from problem_bank.givens import Givens
from problem_bank.sampling import SeededRandom
from problem_bank.variant import Variant


@dataclass(frozen=True)
class Plan:
    issue: Issue
    added: int
    """How many students are new."""
    changes: tuple[str, ...]
    """What would be altered of what was issued."""
    reprinted: frozenset[str]
    """Students whose earlier sheets no longer hold."""
    warnings: tuple[str, ...]


def draw_for(problem: Problem, seed: str, student: str) -> tuple[Variant, Flaw | None]:
    try:
        for own in problem.family.own_parts:
            if own.unit and not meanings(own.unit):
                remedy = 'Write it as "mm", "kN*m" or "rad/s^2"; or leave it out, and name the unit in `ask`.'
                raise ProblemError(f"{own.key}.unit", f'"{own.unit}" is not a unit that answers can be read in', remedy)
        return draw_screened_variant(
            problem.family, problem.request, SeededRandom(seed, id_key(student), problem.id), problem.digits
        )
    except ProblemError as error:
        raise problem.place.blame(error) from None


def plan_issue(
    assignment: Assignment, roster: Sequence[Student], before: Issue | None, pool: WorkerPool, reissue: bool = False
) -> Plan:
    earlier = before.problems if before else {}
    recipients, warnings = enrol(before.recipients if before else (), roster)
    if not reissue:
        assignment = _with_issued_parts(assignment, earlier, warnings)
    problems = {problem.id: IssuedProblem.of(problem, assignment.seed) for problem in assignment.problems}
    drawn = pool.map("Drawing variants", partial(_variants, assignment, problems, earlier), recipients)
    after = tuple(Recipient(student, variants) for (student, _), (variants, _) in zip(recipients, drawn, strict=True))
    tag = before.tag if before else _new_tag(assignment.title, problems.values())
    changes = [f"problem {id} would be removed" for id in earlier if id not in problems]
    changes += [
        change for id in problems if id in earlier and (change := _change(earlier[id], problems[id], recipients, after))
    ]
    reprinted = frozenset(
        new.student.id
        for old, new in zip(recipients, after, strict=True)
        if old.variants and (changes or _printed(old) != _printed(new))
    )
    warnings += [
        w for p in assignment.problems for w in _variant_warnings(p, after, [flaws.get(p.id) for _, flaws in drawn])
    ]
    added = sum(not variants for _, variants in recipients)
    timezone = assignment.dates.timezone or (before and before.timezone) or computer_zone()
    if before and not before.timezone and assignment.due and not assignment.dates.timezone:
        warnings.append(f"No time zone was stored with the sheets. This computer's, {timezone}, is assumed and stored.")
    warnings += zone_warnings(assignment, timezone)
    issue = Issue(tag, problems, after, timezone, before.whole_class if before else True)
    return Plan(issue, added, tuple(changes), reprinted, tuple(warnings))


def _with_issued_parts(assignment: Assignment, earlier: Mapping[str, IssuedProblem], warnings: list[str]) -> Assignment:
    """A change of scheme after issue changes the marking. The sheets stay, and a late student's is like the others."""
    problems = []
    for problem in assignment.problems:
        issued, request = earlier.get(problem.id), problem.request
        if issued and issued.with_working != request.with_working:
            problem = replace(problem, request=replace(request, with_working=issued.with_working))
            if not request.parts:
                kept = f"Problem {problem.id} keeps the parts that it was issued with. For those of its new scheme, "
                warnings.append(joined(kept, Message("add --reissue.", page="tick Reissue.")))
        problems.append(problem)
    return replace(assignment, problems=tuple(problems))


def _new_tag(title: str, problems: Iterable[IssuedProblem]) -> str:
    """It starts with a letter, so that no spreadsheet takes it for a number."""
    return "v" + digest(title + "".join(problem.drawn_from for problem in problems))[:7]


def _variants(
    assignment: Assignment, now: Mapping[str, IssuedProblem], earlier: Mapping[str, IssuedProblem], recipient: Recipient
) -> tuple[dict[str, IssuedVariant], dict[str, str]]:
    """One student's variants, and the flaws of any newly drawn."""
    variants, flaws = {}, {}
    for problem in assignment.problems:
        id, old = problem.id, recipient.variants.get(problem.id)
        same_draw = old and (earlier[id].kind, earlier[id].drawn_from) == (now[id].kind, now[id].drawn_from)
        if old and earlier[id] == now[id]:
            variants[id] = old
            continue
        variant = with_present_parts(earlier[id].variant(old), problem) if old and same_draw else None
        if variant is None or not variant.parts.keys() >= set(problem.request.parts):
            variant, flaw = draw_for(problem, assignment.seed, recipient.student.id)
            if flaw:
                flaws[id] = flaw.reason
        parts = tuple(intern(part.name) for part in variant.asked_by(problem.request))  # one copy for the class
        printed = (*old.parts, *old.former_parts) if old and same_draw else ()
        former = tuple(name for name in printed if name not in parts and name in variant.parts)
        variants[id] = IssuedVariant(variant.givens, variant.system.size, parts, former)
    return variants, flaws


def givens_text(givens: Givens) -> str:
    """The same for the same givens, whether freshly drawn or read back."""
    return json.dumps(givens, sort_keys=True)


def _printed(recipient: Recipient) -> dict[str, tuple[str, ...]]:
    return {id: variant.parts for id, variant in recipient.variants.items()}


def _change(old: IssuedProblem, new: IssuedProblem, before: Sequence[Recipient], after: Sequence[Recipient]) -> str:
    pairs = [
        (student.id, was[old.id].givens, now[old.id].givens)
        for (student, was), (_, now) in zip(before, after, strict=True)
        if was and old != new
    ]
    if old.kind != new.kind:
        return f"problem {old.id} would change from {', '.join(old.kind)} to {', '.join(new.kind)}"
    changed = [(id, was, now) for id, was, now in pairs if givens_text(was) != givens_text(now)]
    if not changed:
        return ""
    id, was, now = changed[0]
    name = next(name for name in {**was, **now} if json.dumps(was.get(name)) != json.dumps(now.get(name)))
    example = f"{id}'s {name} from {json.dumps(was.get(name))} to {json.dumps(now.get(name))}"
    return f"problem {old.id} would get other givens for {len(changed)} of {len(pairs)} students, such as {example}"


def _variant_warnings(problem: Problem, recipients: Sequence[Recipient], flaws: Sequence[str | None]) -> list[str]:
    found = []
    counts = Counter(givens_text(variants[problem.id].givens) for _, variants in recipients)
    if sharing := sum(count for count in counts.values() if count > 1):
        why = 'Under "symbols" only the structure can vary.' if problem.request.style == "symbols" else ""
        found.append(
            f"Problem {problem.id}: {sharing} of {len(recipients)} students share a variant with another "
            f"({len(counts)} distinct). {why or 'Widen its ranges or choices if that matters.'}"
        )
    if reasons := Counter(filter(None, flaws)):
        found.append(
            f"Problem {problem.id}: no variant that is fair by hand was found for {reasons.total()} of "
            f"{len(recipients)} students ({reasons.most_common(1)[0][0]}). `vibgrade audit` says more."
        )
    issued = IssuedProblem.of(problem, "")
    each = (issued.variant(variants[problem.id]).remarks() for _, variants in recipients)
    remarks = next(filter(None, each), [])
    return found + [f"Problem {problem.id}: {remark}." for remark in remarks]
