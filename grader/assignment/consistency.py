"""Whether an assignment's settings fit the sheets that were issued."""

from collections.abc import Collection

from grader.assignment.identity import id_key
from grader.assignment.issued import Issue, IssuedProblem
from grader.assignment.settings import Assignment, Problem
from grader.assignment.zones import zone_warnings
from grader.errors import InputError, Message
from problem_bank.errors import ProblemError, suggest

_GENERATE = Message(
    "Undo the change, or issue new sheets with `vibgrade generate`.",
    page="Undo the change, or make it in the form under Settings, which rewrites the sheets.",
)


def check_against(assignment: Assignment, issue: Issue) -> list[str]:
    """Raises InputError for a setting that cannot be applied. Warns of those that are assumed or have no effect."""
    warnings, printed = zone_warnings(assignment, issue.timezone), {}
    for problem in assignment.problems:
        now, issued = IssuedProblem.of(problem, assignment.seed), issue.problems.get(problem.id)
        if issued is None:
            raise InputError(problem.place.of(""), "this problem is not on the students' sheets", _GENERATE)
        if now.kind != issued.kind:
            raise InputError(problem.place.of(""), f"it was issued as {', '.join(issued.kind)}", _GENERATE)
        if now.drawn_from != issued.drawn_from:
            warnings.append(f"{problem.place.of('')}: its seed or givens have changed. The issued ones are used.")
        lists = dict.fromkeys(recipient.variants[problem.id].parts for recipient in issue.recipients)
        printed[problem.id] = dict.fromkeys(name for names in lists for name in names)
        own = [part.id for part in problem.family.own_parts]
        for name in problem.request.parts or own:
            if name not in printed[problem.id]:
                raise InputError(
                    problem.place.of(f"part.{name}.id" if name in own else "parts"),
                    f"{name} is not on the students' sheets",
                    _GENERATE,
                )
        check_part_names(problem, printed[problem.id])
    for heading, (id, part) in assignment.questions.items():
        if part not in printed[id]:
            place = f"{assignment.file}, questions.{heading}"
            raise InputError(place, f'problem {id} asks for no "{part}"', suggest(part, printed[id]))
    ids = {id_key(id) for student in issue.students for id in student.ids} if assignment.extensions else set()
    for id in assignment.extensions:
        if id_key(id) not in ids:
            place = f"{assignment.file}, extensions.{id}"
            raise InputError(place, f'no student has the id "{id}"', "Use the id as the roster has it.")
    return warnings


def check_part_names(problem: Problem, asked: Collection[str]) -> None:
    for key, names in (("weights", problem.weights), ("drop", problem.drop)):
        for name in names:
            if name not in asked:
                raise problem.place.blame(ProblemError(key, f'"{name}" is not a part asked', suggest(name, asked)))
