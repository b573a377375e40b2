"""Reading and checking an assignment file, with its problems and their pictures."""

import keyword
import re
import tomllib
from pathlib import Path, PureWindowsPath
from typing import Any
from zoneinfo import available_timezones

from pydantic import ValidationError

from grader.assignment.identity import Columns, heading_key
from grader.assignment.key_errors import explain, key_lines, place_of
from grader.assignment.schema import AssignmentTable, ParameterTable, ProblemTable
from grader.assignment.settings import (
    DEFAULT_CHARGES,
    DEFAULT_CREDIT,
    PLACEHOLDER,
    USUAL_TRIES,
    Assignment,
    Caption,
    Dates,
    Picture,
    PictureFormat,
    Place,
    Problem,
)
from grader.assignment.zones import in_zone, zone_named
from grader.errors import InputError, Message
from grader.files import read_bytes, read_text
from problem_bank.errors import ProblemError, did_you_mean, suggest
from problem_bank.formula import references
from problem_bank.generation import checked_request
from problem_bank.givens import LARGEST, Option, Parameter
from problem_bank.own_symbols import USUAL_RANGE
from problem_bank.registry import Family, family, mistakes
from problem_bank.sampling import VariantSpec, plain
from problem_bank.tasks.own_parts import OwnPart

_LARGEST = 10_000_000
_SIGNATURES: dict[PictureFormat, bytes] = {
    "png": rb"\x89PNG",
    "jpeg": rb"\xff\xd8\xff",
    "gif": rb"GIF8",
    "svg": rb"(?s)[^<]{0,100}(?:<[?!].{0,4000}?)?<svg",
}


def beside(folder: Path | None, name: str, key: str) -> Path:
    """The named file, which must lie within the assignment file's folder so that it can be kept with it."""
    if folder is None:
        raise ProblemError(key, "this assignment has no folder to hold files", f"Leave `{key}` out.")
    written = PureWindowsPath(name)  # which reads both kinds of slash
    path = folder.joinpath(*written.parts)
    if written.anchor or ".." in written.parts or "\0" in name or folder.resolve() not in path.resolve().parents:
        raise ProblemError(key, f'"{name}" is not within the folder of the assignment file', "Copy it there.")
    return path


def read_picture(folder: Path | None, name: str, description: str) -> Picture:
    path = beside(folder, name, "picture")
    try:
        data = read_bytes(path, _LARGEST)
    except InputError as error:
        raise ProblemError("picture", f'"{name}": {error.cause}', "Put a picture of up to 10 MB there.") from error
    for format, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return Picture(Path(*PureWindowsPath(name).parts), data, format, description)
    raise ProblemError("picture", f'"{name}" is not a PNG, JPEG, GIF or SVG picture', "Save it as one of those.")


_MOST_STEPS = 1e15
"""Beyond this a float cannot count them."""
_CHARGES_UNUSED = "they apply only under the method scheme"


def checked_problem(table: ProblemTable, whole: AssignmentTable, place: Place, folder: Path | None) -> Problem:
    """Raises ProblemError. A picture is looked for in `folder`."""
    found, scheme = family(table.system, "+".join(table.task), own=_own_parts(table)), table.scheme or whole.scheme
    own = [part.id for part in table.part]
    parts = [*table.parts, *(own if set(own).isdisjoint(table.parts) else ())] if table.parts else []
    request = VariantSpec(
        style=table.values,
        units=table.units or whole.units,
        pinned=table.given,
        ranges={name: (low, high) for name, (low, high) in table.ranges.items()},
        choices=_choices(table, found),
        parameters=tuple(_parameter(name, parameter, table.values) for name, parameter in table.parameters.items()),
        parts=tuple(dict.fromkeys(parts)),
        with_working=scheme == "method",
    )
    _check_shares(table)
    if table.charges and scheme != "method":
        raise ProblemError("charges", _CHARGES_UNUSED, 'Add scheme = "method".')
    for key, text in (("text", table.text), *((f"part.{part.id}.ask", part.ask) for part in table.part)):
        for name in PLACEHOLDER.findall(text) if table.parameters else ():
            if name not in table.parameters:
                raise ProblemError(key, f"{{{name}}} is not a parameter", suggest(name, table.parameters))
    if not table.show_matrices and not table.text:
        raise ProblemError("show_matrices", "without them or a `text` the sheet describes no system", "Add a `text`.")
    if table.work_table and not found.task.layout:
        raise ProblemError(
            "work_table", f"{found.task.name} is not worked in a table", "Use it with holzer or stodola."
        )
    return Problem(
        id=table.id or place.problem,
        family=found,
        request=checked_request(found, request),
        place=place,
        title=table.title,
        text=table.text,
        picture=read_picture(folder, table.picture, table.picture_description) if table.picture else None,
        captions={name: Caption(parameter.unit, parameter.about) for name, parameter in table.parameters.items()},
        show_matrices=table.show_matrices,
        work_table=table.work_table,
        digits=table.digits or whole.digits,
        tolerance=table.tolerance or whole.tolerance,
        points=table.points,
        weights=table.weights,
        drop=tuple(table.drop),
        credit={**DEFAULT_CREDIT, **whole.credit, **table.credit},
        scheme=scheme,
        charges={**DEFAULT_CHARGES, **whole.charges, **table.charges},
        claimed=table.claimed,
    )


def _own_parts(table: ProblemTable) -> tuple[OwnPart, ...]:
    found: dict[str, OwnPart] = {}
    for part in table.part:
        own = OwnPart(part.id, part.ask, part.answer, part.unit.strip())
        if found.setdefault(heading_key(own.id), own) is not own:
            raise ProblemError(f"{own.key}.id", "an earlier part has this id too", "Give each an id of its own.")
        references(own.answer, f"{own.key}.answer")
    return tuple(found.values())


def _check_shares(table: ProblemTable | AssignmentTable) -> None:
    verdicts = ["rounded", "follow_through", "mistake", "wrong"]
    for key, word, kinds in (("credit", "credit", verdicts), ("charges", "charge", list(DEFAULT_CHARGES))):
        for name in sorted(getattr(table, key).keys() - kinds):
            if name not in mistakes():
                remedy = suggest(name, [*kinds, *sorted(mistakes())])
                raise ProblemError(f"{key}.{name}", f'no {word} can be set for "{name}"', remedy)


def _choices(table: ProblemTable, found: Family) -> dict[str, tuple[Option, ...]]:
    choices = {}
    for name, value in (table.model_extra or {}).items():
        if name not in found.choices:
            if name in found.specs:
                remedy = f"Put `{name}` under [problem.given]."
            elif name in AssignmentTable.model_fields:
                remedy = "It is a setting of the whole assignment: put it above the first [[problem]]."
            else:
                remedy = suggest(name, [*found.choices, *ProblemTable.model_fields])
            raise ProblemError(name, f'{found.name} has no setting "{name}"', remedy)
        if value == []:
            raise ProblemError(name, "the list is empty", "Give one option at least, or leave it out.")
        choices[name] = tuple(value) if isinstance(value, list) else (value,)
    return choices


def _parameter(name: str, table: ParameterTable, style: str) -> Parameter:
    key = f"parameters.{name}"
    if not name.isidentifier() or keyword.iskeyword(name):
        raise ProblemError(key, f'"{name}" cannot stand in a formula', "Use another name of letters and digits.")
    if style == "symbols" and table.range is None and table.value is None:
        return Parameter(name, *USUAL_RANGE)
    if (table.range is None) == (table.value is None):
        raise ProblemError(key, "it needs either a range or a value", "Write range = [low, high].")
    low, high = table.range or (table.value or 0.0,) * 2
    if not -LARGEST <= low <= high <= LARGEST or (table.step and (high - low) / table.step > _MOST_STEPS):
        raise ProblemError(key, f"[{low:g}, {high:g}] is no range to draw from", "Write [low, high].")
    return Parameter(name, plain(low), plain(high), table.step)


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
        assignment = in_zone(_assignment(table, tuple(problems.values()), file, source, folder))
        if assignment.opens and assignment.due and assignment.opens > assignment.due:
            raise ProblemError("opens", "it is after the due date", "Open it earlier.")
        return assignment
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
    _check_shares(table)
    if table.charges and all(problem.scheme != "method" for problem in problems):
        raise ProblemError("charges", _CHARGES_UNUSED, 'Add scheme = "method" above the first table.')
    if table.due is None and (table.late_penalty or table.extensions):
        raise ProblemError("due", "a late penalty or an extension needs a due date", "Add due = 2027-03-05 17:00:00.")
    if table.due is None and (table.feedback == "after-due" or table.late_days):
        key = "late_days" if table.late_days else "feedback"
        raise ProblemError(key, "this needs a due date", "Add due = 2027-03-05 17:00:00.")
    templates = beside(folder, table.templates, "templates") if table.templates else None
    if templates and not templates.is_dir():
        remedy = Message("Make it with `vibgrade templates`.", page="Leave the line out: templates cannot be uploaded.")
        raise ProblemError("templates", f'there is no folder "{table.templates}"', remedy)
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
        exam=table.exam,
        practice=table.practice,
        online=table.online,
        late_days=table.late_days,
        feedback=table.feedback,
        tries=table.tries or (USUAL_TRIES if table.feedback == "at-once" else None),
        lms_maximum=table.lms_maximum,
        dates=_dates(table),
        late_penalty=table.late_penalty,
        attempts=table.attempts,
        day_first=table.day_first,
        questions={heading: _question(heading, target, problems) for heading, target in table.questions.items()},
        columns=Columns(**table.columns.model_dump()) if table.columns else Columns(),
    )


def _dates(table: AssignmentTable) -> Dates:
    for key, moment in (
        ("due", table.due),
        ("opens", table.opens),
        *(("extensions", due) for due in table.extensions.values()),
    ):
        if moment and not 1971 <= moment.year <= 2999:
            raise ProblemError(key, f"the year {moment.year} cannot be meant", "Write the year with four figures.")
    if table.timezone and not zone_named(table.timezone):
        remedy = did_you_mean(table.timezone, sorted(available_timezones())) or 'Write a name such as "Europe/London".'
        raise ProblemError("timezone", f'there is no zone "{table.timezone}"', remedy)
    return Dates(table.timezone, table.due, table.extensions, table.opens)


def _question(heading: str, target: str, problems: tuple[Problem, ...]) -> tuple[str, str]:
    problem, _, part = target.rpartition(".")
    ids = [problem.id for problem in problems]
    if problem not in ids:
        remedy = f'Write problem.part, such as "{ids[0]}.omega1". The problems are: {", ".join(ids)}.'
        raise ProblemError(f"questions.{heading}", f'"{target}" names no problem', remedy)
    return problem, part
