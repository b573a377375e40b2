"""What is wrong with a draft, key by key, in words that suit a form."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from grader.answers.units import meanings
from grader.assignment.assignment_file import parse_assignment
from grader.assignment.schema import AssignmentTable
from grader.errors import InputError, on_page
from grader.workflow.building.document import Key, Table, content
from grader.workflow.building.fields import Field
from grader.workflow.building.problems import problem_ids
from grader.workflow.building.samples import sample
from problem_bank.errors import ProblemError

FILE = Path("assignment.toml")
_PLACE = re.compile(r"assignment\.toml(?:, line \d+)?(?:, problem (?P<id>.*?))?(?:, (?P<key>[^,]*))?$")
_SHARES = ("tolerance", "late_penalty", "credit", "charges")
_NAMED_ROWS = ("parameters", "extensions", "questions", "claimed", "charges", "credit")
_BOXES = {"id": "name", "ask": "question", "answer": "formula"}
_WANTED = {
    "float_type": "Type a number, without a unit.",
    "finite_number": "Type an ordinary number.",
    "int_type": "Type a whole number.",
    "literal_error": "Choose one from the list.",
    "extra_forbidden": "There is no such setting.",
}
_BOUNDS = {"greater_than": "above", "greater_than_equal": "at least", "less_than_equal": "at most"}
_REWORDED = (
    (r'Add scheme = "method".*', "Choose marking for method, or empty the charges."),
    (r"Add due = .*", "Set the date."),
    (r"Write range = .*", "Fill in From, and To unless it is fixed."),
    (r"Write \[low, high\], both above zero", "Give the lower end first, and both above zero"),
    (r"Write \[low, high\]", "Give the lower end first"),
    (r"Write a date and time such as.*", "Give a date, with or without a time."),
    (r"Write .*, without quotes or units\.", "Type numbers without units. A formula needs parameters of your own."),
    (r"Write a (?:square )?list of .*", "Fill in every box of each row that you use."),
    (r"Use it in a formula, such as .*", "Use it in a given or in a part of your own, or empty its row."),
    (r"Leave `size` out", "Make the size agree with them"),
    (r"Put `\w+` (?:under|above) \[problem\.given\].*|It is a setting of the whole assignment.*", "Empty it."),
    (r"Leave the line out", "Empty it"),
    (r"Use \[problem\.ranges\]", "Use the givens' ranges"),
    (r"'' is not", "an empty box is not"),
    (r"`ask`", "the question"),
    (r"`", ""),
)
"""The file's remedies speak of its syntax."""


class Fault(NamedTuple):
    problem: int | None
    """Its place, from 0."""
    key: Key
    message: str

    def field(self, fields: Sequence[Field]) -> Field | None:
        """The one with the longest key that leads to this."""
        leading = [field for field in fields if field.key == self.key[: len(field.key)]]
        return max(leading, key=lambda field: len(field.key), default=None)


def faults_in(source: str, folder: Path) -> list[Fault]:
    """All that can be found without screening a variant. Pictures are looked for in `folder`."""
    table = content(source)
    whole = {name: value for name, value in table.items() if name != "problem"}
    faults = list(_names(None, whole))
    try:
        AssignmentTable.model_validate(whole)
    except ValidationError as error:
        faults += (_invalid(None, whole, each) for each in error.errors())
    for place, problem in enumerate(table.get("problem", [])):
        faults += list(_names(place, problem)) or _of_problem(place, problem, whole, folder)
    if not faults and table.get("problem"):
        try:
            parse_assignment(source, FILE, folder)
        except InputError as error:
            faults.append(located(error, table))
    return list(dict.fromkeys(faults))


def located(error: InputError, table: Table) -> Fault:
    """The fault that an error about the file stands for."""
    found, ids = _PLACE.search(error.place), problem_ids(table)
    place = max((n for n, id in enumerate(ids) if found and id[:40] == found["id"]), default=None)
    return _fault(place, (found and found["key"]) or "", error.cause, error.remedy)


def reworded(message: str) -> str:
    for pattern, words in _REWORDED:
        message = re.sub(pattern, words, message)
    return message


def _fault(place: int | None, dotted: str, cause: str, remedy: str) -> Fault:
    key = tuple(dotted.split(".")) if dotted else ()
    message = reworded(f"{on_page(cause).rstrip('.')}. {on_page(remedy)}".strip())
    if len(key) > 1 and key[0] in ("part", "parameters", "extensions", "questions"):
        return Fault(place, key, f"{key[1]}: {message}")
    return Fault(place, key, re.sub(r"^[a-z]+(?=[ ,])", lambda word: word[0].capitalize(), message))


def _names(place: int | None, table: Table) -> Iterator[Fault]:
    for key in _NAMED_ROWS:
        for name in table[key] if isinstance(table.get(key), dict) else ():
            if not name.strip():
                yield Fault(place, (key,), "A row has nothing in its first box. Fill it in, or empty the row.")
            elif name != name.rstrip() and name.rstrip() in table[key]:
                yield Fault(place, (key,), f"Two rows are for {name.strip()}. Empty one of them.")


def _of_problem(place: int, table: Table, whole: Table, folder: Path) -> list[Fault]:
    if "task" not in table and not table.get("part"):
        if "system" in table:
            return [Fault(place, ("task",), "Tick a task, or add a part of your own.")]
        return [Fault(place, ("part",), "Add a part of your own.")]
    try:
        drawn = sample(table, whole, folder)
    except ValidationError as error:
        return [_invalid(place, table, each) for each in error.errors()]
    except ProblemError as error:
        return [_fault(place, error.key, error.cause, error.remedy)]
    problem = drawn.problem
    for own in problem.family.own_parts:
        if own.unit and not meanings(own.unit):
            remedy = "Write it as mm, kN*m or rad/s^2; or leave it empty, and name the unit in the question."
            return [_fault(place, own.key, f'answers cannot be read in "{own.unit}"', remedy)]
    weighted = [(("weights", name), f"{name} is not asked. Empty its weight.") for name in problem.weights]
    dropped = [(("drop", name), f"{name} is not asked. Untick it.") for name in problem.drop]
    # Where the structure is drawn, another student's variant may ask a part that this one has and does not.
    possible = problem.request.parts or drawn.variant.parts
    return [Fault(place, key, message) for key, message in (*weighted, *dropped) if key[1] not in possible]


def _invalid(place: int | None, table: Table, error: Mapping[str, Any]) -> Fault:
    steps, kind = error["loc"], error["type"]
    key = tuple(step for step in steps if isinstance(step, str))
    if kind in _BOUNDS:
        [bound] = error["ctx"].values()
        words = f"It must be {_BOUNDS[kind]} {f'{100 * bound:g}%' if key[0] in _SHARES else f'{bound:,.10g}'}."
    elif kind == "value_error":
        words = reworded(f"{error['ctx']['error']}.")
    elif kind == "missing":
        words = f"Fill in its {_BOXES.get(key[-1], key[-1])}." if len(key) > 1 else "Choose one."
    elif kind in ("too_short", "too_long"):
        words = "Tick one at least." if key[0] in ("parts", "task") else "Fill in both From and To."
    else:
        words = _WANTED.get(kind, "This cannot be used here. Fill it in again.")
    if key[0] == "part" and len(steps) > 1:
        words = f"Part {steps[1] + 1}: {words}"
    elif len(key) > 1 and key[0] in ("parameters", "extensions", "questions", "claimed"):
        words = f"{key[1]}: {words}"
    return Fault(place, key, words)


def in_words_of_form(error: InputError) -> InputError:
    """An error about a draft's file, without the file's name and line, which the user has not seen."""
    if not (found := _PLACE.search(error.place)):
        return error
    steps = (found["id"] and f"Problem {found['id']}", (found["key"] or "").replace(".", " ").replace("_", " "))
    place = ", ".join(filter(None, steps)) or "The assignment"
    return InputError(place, reworded(on_page(error.cause)), reworded(on_page(error.remedy)))
