"""Reading an assignment file."""

import re
import tomllib
from pathlib import Path
from typing import Any
from zoneinfo import available_timezones

from pydantic import ValidationError

from grader.assignment.identity import Columns, heading_key
from grader.assignment.key_errors import explain, key_lines, place_of
from grader.assignment.pictures import beside
from grader.assignment.problems import checked_credit, checked_problem
from grader.assignment.schema import AssignmentTable
from grader.assignment.settings import Assignment, Dates, Place, Problem
from grader.assignment.zones import in_zone, zone_named
from grader.errors import InputError
from grader.files import read_text
from problem_bank.errors import ProblemError, did_you_mean


def read_assignment(path: Path) -> Assignment:
    return parse_assignment(read_text(path), path, path.parent)


def parse_assignment(source: str, file: Path, folder: Path | None = None) -> Assignment:
    """`file` names the text in messages. Pictures and templates are looked for in `folder`, if there is one."""
    document, lines = _document(source, str(file)), key_lines(source)
    try:
        table = AssignmentTable.model_validate(document)
    except ValidationError as error:
        raise explain(error, str(file), lines, document) from None
    if not table.problem:
        raise InputError(str(file), "it has no problems", "Add a [[problem]] with a `system` and a `task`.")
    problems: dict[str, Problem] = {}
    for number, (entry, written) in enumerate(zip(table.problem, document["problem"], strict=True), 1):
        place = place_of(str(file), lines, number, written)
        try:
            problem = checked_problem(entry, table, place, folder)
            if problems.setdefault(_id_key(problem.id), problem) is not problem:
                raise ProblemError("id", "an earlier problem has this id too", "Give each problem an id of its own.")
        except ProblemError as error:
            raise place.blame(error) from None
    try:
        return in_zone(_assignment(table, tuple(problems.values()), file, source, folder))
    except ProblemError as error:
        raise Place(str(file), "", lines[0]).blame(error) from None


def _id_key(id: str) -> str:
    """Submissions name a problem in any case and spacing."""
    return heading_key(id) or id


def _document(source: str, file: str) -> dict[str, Any]:
    try:
        return tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        cause, line = re.sub(r" \(at .*\)$", "", str(error)), re.search(r"at line (\d+)", str(error))
        written = source.split("\n")[int(line[1]) - 1].strip(" \t") if line else ""
        remedy = "Put text in straight quotes, close every bracket, and give each key once."
        if re.search("[“”‘’]", written):
            remedy = 'Replace the curly quotes with straight ones (").'
        elif re.search(r"[^\S \t]|[\u200b\ufeff]", written):
            remedy = "The line holds a non-breaking or invisible space: type it again."
        place = f"{file}, line {line[1]}" if line else file
        shown = f": {written[:80]}" if written else ""
        raise InputError(place, f"it is not valid TOML ({cause}){shown}", remedy) from None


def _assignment(
    table: AssignmentTable, problems: tuple[Problem, ...], file: Path, source: str, folder: Path | None
) -> Assignment:
    checked_credit(table.credit)
    if table.due is None and (table.late_penalty or table.extensions):
        raise ProblemError("due", "a late penalty or an extension needs a due date", "Add due = 2027-03-05 17:00:00.")
    templates = beside(folder, table.templates, "templates") if table.templates else None
    if templates and not templates.is_dir():
        raise ProblemError("templates", f'there is no folder "{table.templates}"', "Make it with `vibgrade templates`.")
    return Assignment(
        problems=problems,
        file=file,
        source=source,
        title=table.title,
        course=table.course,
        instructions=table.instructions,
        seed=table.seed,
        paper=table.paper,
        templates=templates,
        withhold_answers=table.withhold_answers,
        lms_maximum=table.lms_maximum,
        dates=_dates(table),
        late_penalty=table.late_penalty,
        attempts=table.attempts,
        day_first=table.day_first,
        questions={heading: _question(heading, target, problems) for heading, target in table.questions.items()},
        columns=Columns(**table.columns.model_dump()) if table.columns else Columns(),
    )


def _dates(table: AssignmentTable) -> Dates:
    for key, moment in (("due", table.due), *(("extensions", due) for due in table.extensions.values())):
        if moment and not 1971 <= moment.year <= 2999:
            raise ProblemError(key, f"the year {moment.year} cannot be meant", "Write the year with four figures.")
    if table.timezone and not zone_named(table.timezone):
        remedy = did_you_mean(table.timezone, sorted(available_timezones())) or 'Write a name such as "Europe/London".'
        raise ProblemError("timezone", f'there is no zone "{table.timezone}"', remedy)
    return Dates(table.timezone, table.due, table.extensions)


def _question(heading: str, target: str, problems: tuple[Problem, ...]) -> tuple[str, str]:
    problem, _, part = target.rpartition(".")
    ids = [problem.id for problem in problems]
    if problem not in ids:
        remedy = f'Write problem.part, such as "{ids[0]}.omega1". The problems are: {", ".join(ids)}.'
        raise ProblemError(f"questions.{heading}", f'"{target}" names no problem', remedy)
    return problem, part
