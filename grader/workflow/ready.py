"""The ready assignments: a term on machines, and a term on structures."""

import secrets
from pathlib import Path

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.settings import Assignment
from grader.documents.environment import SHIPPED, render
from grader.errors import InputError
from problem_bank.errors import suggest

_FOLDER = "starter/ready/"


def ready_names(chosen: str = "") -> list[str]:
    """In the order of the term. `chosen` names one assignment, such as machines-3, or one term, such as machines."""
    files = (Path(name) for name in SHIPPED.list_templates() if name.startswith(_FOLDER))
    names = sorted(file.stem for file in files if file.stem != "head")
    terms = {name: name.rpartition("-")[0] for name in names}
    if found := [name for name in names if chosen.casefold() in ("", name, terms[name])]:
        return found
    remedy = suggest(chosen, [*dict.fromkeys(terms.values()), *names])
    raise InputError(chosen, "there is no such ready assignment", remedy)


def ready_source(name: str, seed: str = "") -> str:
    """The assignment file, with a fresh seed unless one is given."""
    if name not in ready_names():
        raise InputError("assignment", "none of the ready ones was chosen", suggest(name, ready_names()))
    return render(None, f"{_FOLDER}{name}.toml", seed=seed or secrets.token_hex(6), name=name) + "\n"


def ready_assignments() -> dict[str, Assignment]:
    return {name: parse_assignment(ready_source(name), Path(f"{name}.toml")) for name in ready_names()}
