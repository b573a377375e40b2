"""Files to start from: a first assignment, a sample roster, and copies of the templates."""

import secrets
from collections.abc import Mapping, Sequence
from pathlib import Path

from grader.documents.environment import SHIPPED, environment, render
from grader.errors import InputError
from grader.files import read_bytes, read_text, write_atomic
from grader.workflow.ready import ready_names, ready_source
from grader.workflow.store.folder import Folder
from grader.workflow.store.outputs import is_record
from problem_bank.errors import did_you_mean

_NOT_DOCUMENTS = ("portal/", "starter/", "web/", "__")
_DEMO_SEED = "sample-class"
_SAMPLE_CLASS = 5


def write_starter(folder: Path, *, seed: str = "", students: int = _SAMPLE_CLASS, example: bool = False) -> list[Path]:
    """An assignment and a roster, and with `example` an instructor's own problem too.

    Without a `seed`, this is the instructor's own folder: a roster that is there already serves in the sample's place.
    """
    context = {"seed": seed or secrets.token_hex(6), "students": students, "demo": seed == _DEMO_SEED}
    names, own = ["assignment.toml", "roster.csv"], ["roster.csv"]
    if example:
        names += ["car.toml", "car.svg"]
        own.append("assignment.toml")
    if not seed:
        names = [name for name in names if name not in own or not (folder / name).exists()]
    return _write_new({folder / name: render(None, f"starter/{name}", **context) + "\n" for name in names})


def write_ready(folder: Path, chosen: str) -> list[Path]:
    """One ready assignment or a term of them, each under its own name, and a sample roster unless there is one."""
    files = {folder / f"{name}.toml": ready_source(name) for name in ready_names(chosen)}
    if not (folder / "roster.csv").exists():
        files[folder / "roster.csv"] = render(None, "starter/roster.csv", students=_SAMPLE_CLASS) + "\n"
    return _write_new(files)


def write_demo(folder: Path, students: int) -> list[Path]:
    """The sample assignment and roster. The demo issues and marks in `folder`, so no real class may be there."""
    issued = Folder(folder)
    if issued.variants.exists():
        kept = read_text(issued.assignment) if issued.assignment.is_file() else ""
        if f'seed = "{_DEMO_SEED}"' not in kept or not (folder / "roster.csv").exists():
            raise InputError(str(folder), "another assignment has been issued here", "Name another folder.")
    return write_starter(folder, seed=_DEMO_SEED, students=students)


def template_names() -> list[str]:
    return [name for name in SHIPPED.list_templates() if not name.startswith(_NOT_DOCUMENTS)]


def copy_templates(names: Sequence[str], folder: Path) -> list[Path]:
    for name in names:
        if name not in template_names():
            near = did_you_mean(name, template_names())
            raise InputError(name, "there is no such template", f"{near}`vibgrade templates` lists them.")
    return _write_new({folder / name: SHIPPED.get_source(environment(), name)[0] for name in names})


def _write_new(files: Mapping[Path, str]) -> list[Path]:
    for path, text in files.items():
        if path.exists() and read_bytes(path) != text.encode("utf-8"):
            raise InputError(str(path), "it exists already", "Name another folder, or move it away.")
        if not path.exists() and is_record(path):
            raise InputError(str(path), "it would lie among an assignment's own records", "Name another folder.")
    for path, text in files.items():
        if not path.exists():
            write_atomic(path, text)
    return list(files)
