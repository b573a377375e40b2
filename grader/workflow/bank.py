"""The bank as an instructor browses it."""

from dataclasses import dataclass
from pathlib import Path

import tomlkit

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.settings import RECOMMENDED
from grader.assignment.sheet import Sheet
from grader.errors import InputError
from grader.workflow.checking import sample_sheet
from problem_bank.errors import ProblemError, suggest
from problem_bank.generation import draw_variants
from problem_bank.registry import Family, families, family, systems, tasks
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.units import UNITS
from problem_bank.variant import Variant


@dataclass(frozen=True)
class FamilyInfo:
    """A family, with the parts of a variant of its usual size."""

    family: Family
    sample: Variant

    @property
    def mistakes(self) -> list[str]:
        parts = self.sample.parts.values()
        return list(dict.fromkeys(m.id for m in self.family.mistakes if any(map(m.affects, parts))))

    @property
    def givens(self) -> list[tuple[str, str, str]]:
        """Each one's name, meaning and usual range in SI and in US units."""
        specs = (spec for spec in self.family.specs.values() if spec.form != "record")
        units, rotation = {e.given: e.unit for e in self.sample.elements}, self.family.system.rotation
        givens = []
        for spec in specs:
            about = f"{spec.about} (only the range can be set)" if spec.form == "range" else spec.about
            turning = units[spec.name] != spec.quantity.unit("SI") if spec.name in units else rotation
            ranges = ((spec.usual_range("numbers", system), spec.quantity.unit(system, turning)) for system in UNITS)
            usual = "; ".join(f"{ends[0]:g} to {ends[1]:g} {unit}".strip() for ends, unit in ranges if ends)
            givens.append((spec.name, about, usual))
        return givens

    @property
    def settings(self) -> list[tuple[str, str, str]]:
        """Each one's name, meaning and options."""
        choices = self.family.choices.values()
        listed = [(c.name, c.about, ", ".join(str(option).lower() for option in c.options)) for c in choices]
        return [("values", "how the givens are written", ", ".join(self.family.styles)), *listed]

    @property
    def block(self) -> str:
        """To paste into an assignment file."""
        parts = [part.name for part in self.sample.asked_by(VariantSpec(with_working=True))]
        return _block(self.family, values=self.sample.style, points=10, parts=parts)


def entries(name: str = "") -> list[FamilyInfo]:
    """Of one family (system/task), of one system or task, or of the whole bank."""
    system, slash, task = name.partition("/")
    if slash:
        return [entry(system, task)]
    if name and name not in systems() and name not in tasks():
        raise InputError(name, "there is no such system or task", suggest(name, [*systems(), *tasks()]))
    return [_entry(found) for found in families() if name in ("", found.system.name, found.task.name)]


def entry(system: str, task: str) -> FamilyInfo:
    try:
        return _entry(family(system, task))
    except ProblemError as error:
        raise InputError(f"{system}/{task}", error.cause, error.remedy) from None


def preview(found: Family, style: str, units: str, student: str) -> Sheet:
    """A sheet with one sound variant of the family. Each `student` gives another."""
    if style not in found.styles or units not in UNITS:
        raise InputError(
            found.name, "it has no such values or units", f"Choose from: {', '.join(found.styles)}; SI, US."
        )
    return sample_sheet(parse_assignment(_block(found, values=style, units=units), Path(found.name)), student)


def _block(found: Family, **settings: object) -> str:
    return tomlkit.dumps(
        {"problem": [{"system": found.system.name, "task": found.task.name, **RECOMMENDED, **settings}]}
    )


def _entry(found: Family) -> FamilyInfo:
    return FamilyInfo(found, next(draw_variants(found, VariantSpec(found.styles[0]), SeededRandom(found.name))))
