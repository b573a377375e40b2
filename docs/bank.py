"""Writes bank.md and its figures from the code: `make docs`."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import get_args

from grader.documents.messages import mistake_title
from grader.workflow.bank import FamilyInfo, entries
from problem_bank.mistake import NO_MISTAKE, ErrorKind
from problem_bank.registry import mistakes, systems, tasks
from problem_bank.sampling import VariantSpec

_OPENING = """# The bank

<!-- Written by docs/bank.py. Do not edit. -->

A family is a system and a task, such as `chain/modes`. `vibgrade families chain/modes` shows one, and a block to paste.
Givens go under `[problem.given]` or `[problem.ranges]`, and settings directly under `[[problem]]`.
The setting `size` is the number of coordinates.
Below are the [systems](#systems), the [tasks](#tasks) and the [mistakes](#mistakes).
"""
_KINDS = """Under `scheme = "method"`, a mistake is charged by its kind. Where it has two, the task decides.
"""


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "".join(f"| {' | '.join(cell.replace('*', '·') for cell in line)} |\n" for line in lines)


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _own(entry: FamilyInfo, names: Iterable[str]) -> Iterator[str]:
    """The table of those of the entry's givens and settings that have these names."""
    own = set(names)
    rows = [(f"`{name}`", "given", about, usual) for name, about, usual in entry.givens if name in own]
    rows += [(f"`{name}`", "setting", about, options) for name, about, options in entry.settings if name in own]
    if rows:
        yield _table(("Name", "Is a", "Meaning", "Usual range (SI; US), or options"), rows)


def _system(name: str, figures: dict[str, str]) -> Iterator[str]:
    system, found = systems()[name], entries(name)
    entry = next(entry for entry in found if entry.family.task.name == "equations")
    [sizes] = [options for setting, _, options in entry.settings if setting == "size"]
    refused = [task for task in tasks() if task not in {entry.family.task.name for entry in found}]
    yield f"### `{name}`\n\n{system.summary[0].upper()}{system.summary[1:]}. Sizes: {sizes}." + (
        f" These tasks do not apply: {_names(refused)}.\n" if refused else "\n"
    )
    if figure := entry.sample.figure():
        figures[f"figures/{name}.svg"] = figure.svg + "\n"
        yield f"![{figure.description}](figures/{name}.svg)\n"
    yield from _own(entry, {*(each.name for each in system.specs), *(each.name for each in system.choices)} - {"size"})


def _task(name: str) -> Iterator[str]:
    task, found = tasks()[name], {entry.family.system.name: entry for entry in entries(name)}
    entry = found.get("shaft") or found["building"]
    yield f"### `{name}`\n\n{task.summary[0].upper()}{task.summary[1:]}. Values: {', '.join(task.styles)}.\n"
    with_working = entry.sample.asked_by(VariantSpec(with_working=True))
    yield (
        f"- Parts, for a {entry.family.system.name} of size {entry.sample.system.size}: {_names(entry.sample.parts)}.\n"
        f"- Asked by default: {_names(part.name for part in entry.sample.asked())}.\n"
        f'- Asked by default under `scheme = "method"`: {_names(part.name for part in with_working)}.\n'
    )
    yield from _own(entry, [*(each.name for each in task.specs), *(each.name for each in task.choices)])


def _mistakes() -> Iterator[tuple[str, str, str]]:
    kinds: dict[str, set[str]] = {}
    for entry in entries():
        for mistake in entry.family.mistakes:
            forms = mistake.forms_for(entry.sample.system)
            kinds.setdefault(mistake.id, set()).update(map(mistake.kind_of, forms), filter(None, [mistake.kind]))
    for id in sorted(kinds):
        found = kinds[id] or {mistakes()[id].kind_of(NO_MISTAKE)}  # it has no form on these samples
        yield f"`{id}`", mistake_title(id), " or ".join(kind for kind in get_args(ErrorKind) if kind in found)


def pages() -> dict[str, str]:
    """By path within docs/."""
    figures: dict[str, str] = {}
    sections = [_OPENING, "## Systems\n", *(text for name in systems() for text in _system(name, figures))]
    sections += ["## Tasks\n", *(text for name in tasks() for text in _task(name))]
    sections += ["## Mistakes\n", _KINDS, _table(("Id", "The student", "Kind"), _mistakes())]
    return {"bank.md": "\n".join(sections), **figures}


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).parent.joinpath(name).write_text(text, encoding="utf-8", newline="\n")
