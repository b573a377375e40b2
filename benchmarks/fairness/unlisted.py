"""Scripts with an error that was written down without sight of the catalogue, and scripts with no work."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from benchmarks.fairness.distance import distance
from benchmarks.fairness.records import Record
from benchmarks.fairness.sitting import Setting, Sitting, any_variant, causes
from benchmarks.fairness.students import simulated_families
from benchmarks.fairness.students.no_work import WAYS, Guesser
from benchmarks.fairness.students.student import Stuck
from benchmarks.fairness.students.unlisted import ERRORS
from grader.marking.diagnosis import Diagnosis
from problem_bank.registry import Family
from problem_bank.sampling import SeededRandom
from problem_bank.variant import Variant

DESCRIBED = tomllib.loads(Path(__file__).with_name("unlisted_errors.toml").read_text("utf-8"))["error"]
TRUE_NAMES = tomllib.loads(Path(__file__).with_name("true_names.toml").read_text("utf-8"))
_SHOWS = 0.02
"""An error that changes no answer by this share is made again on another variant."""
_DRAWS = 40
_FAIR_FOR_NO_WORK = 0


def families_for(name: str) -> list[Family]:
    described, error = DESCRIBED[name], ERRORS[name]
    return [
        family
        for family in simulated_families()
        if family.system.name in described.get("systems", [family.system.name])
        and family.task.name in described.get("tasks", [family.task.name])
        and not (error.needs_matrix and family.task.layout)
        and error.size in (None, *family.sizes("numbers"))
    ]


def _sittings(name: str, number: int, families: list[Family], size: int | None = None) -> Iterator[Sitting]:
    """Under the method scheme, in SI numbers and at the usual size, as the fair scores assume."""
    for draw in range(_DRAWS):
        seed = (name, str(number), str(draw))
        family = SeededRandom(*seed).pick(families)
        yield Sitting(family, Setting(size or family.usual_size("numbers"), 3 + number % 2), *seed)
    raise RuntimeError(f"{name} could not be made on any of {_DRAWS} variants")


def showing(name: str, number: int) -> Iterator[Sitting]:
    """Variants on which the error shows, and the work can be finished after it."""
    error = ERRORS[name]
    for sitting in _sittings(name, number, families_for(name), error.size):
        student = sitting.student(name)
        with suppress(Stuck):
            error.answers(sitting.variant, student, sitting.parts)
            answers, key = error.answers(sitting.variant, student.unrounded(), sitting.parts), sitting.exact(student)
            if any(part not in answers or distance(part, answers[part], key[part]) >= _SHOWS for part in key):
                yield sitting


def is_true(name: str, cause: Diagnosis, variant: Variant, as_read: Variant) -> bool:
    if not {cause.mistake, *cause.doubts} & set(TRUE_NAMES[name]):
        return False
    # The system's givens are the ones that the marker calls by their symbols.
    pairs = zip(variant.system.elements, as_read.system.elements, strict=True)
    misread = {right.symbol: right.coefficient != read.coefficient for right, read in pairs}
    if cause.mistake in ("misread-given", "swapped-givens") and not cause.doubts:
        return all(misread.get(word, True) for word in re.findall(r"\w+", cause.change.partition(" were ")[0]))
    return True


def sit_with_error(name: str, number: int) -> Record:
    sitting, error = next(showing(name, number)), ERRORS[name]
    variant, student = sitting.variant, sitting.student(name)
    # A student with any mistake types no units, which would turn a slip in units into no slip or into two.
    awards = sitting.marked(
        sitting.typed(replace(student, mistake=name), error.answers(variant, student, sitting.parts))
    )
    false = {c.mistake for c in causes(awards) if not is_true(name, c, variant, error.as_read(variant, student))}
    script = sitting.script("unlisted", name, awards)
    script = replace(script, fair=DESCRIBED[name]["fair"], kind=DESCRIBED[name]["kind"], false=tuple(sorted(false)))
    return sitting.record(name, number, [script])


def sit_with_no_work(name: str, number: int) -> Record:
    sittings = _sittings(name, number, simulated_families())
    while True:
        sitting = next(sittings)
        variant, student = sitting.variant, sitting.student(name)
        classmates = any_variant(variant.family, sitting.request, sitting.random("classmate"))
        with suppress(Stuck):
            answers = WAYS[name](Guesser(variant, classmates, sitting.key, student, sitting.random(name)))
            script = sitting.script("no work", name, sitting.marked(sitting.typed(student, answers)))
            return sitting.record(name, number, [replace(script, fair=_FAIR_FOR_NO_WORK)])
