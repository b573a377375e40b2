"""Mistakes that leave the method alone and change only what is handed in."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from math import tau

import numpy as np

from benchmarks.fairness.students.student import Student
from benchmarks.fairness.students.work import Answer
from problem_bank.part import Kind, Part

TYPING_SLIPS = ("dropped-scale", "wrong-unit")
SLIPS = (
    *("omega-squared", "hz-for-rad", "rad-for-hz", "reciprocal", "mode-order", "lost-rigid-mode"),
    *("power-of-ten", "sign", "reversed-numbering", "inverted-ratio", *TYPING_SLIPS),
)
_OMEGAS = ("omega", "rayleigh", "rayleigh1", "rayleigh2", "dunkerley")
_BY_MODE = ("lambda", "omega", "f", "mode", "modal_mass", "modal_stiffness")


def _reciprocal(answer: Answer) -> Answer:
    return 1 / answer if answer.all() else answer


_CHANGES: dict[str, tuple[tuple[str, ...], Callable[[Answer], Answer]]] = {
    "omega-squared": (_OMEGAS, np.square),
    "hz-for-rad": (_OMEGAS, lambda omega: omega / tau),
    "rad-for-hz": (("f",), lambda f: f * tau),
    "reciprocal": (_OMEGAS, _reciprocal),
    "reversed-numbering": (("mode",), np.flip),
    "inverted-ratio": (("mode",), _reciprocal),
}


def slipped(student: Student, answers: Mapping[Part, Answer], asked: tuple[Part, ...]) -> dict[Part, Answer]:
    """The answers to the `asked` parts, from a student's answers to all the parts."""
    mistake = student.mistake
    sources = {part: _source(student, part, answers) for part in asked}
    handed = {part: answers[source] for part, source in sources.items() if source in answers}
    if mistake in _CHANGES:
        stems, change = _CHANGES[mistake]
        return {part: np.array(change(answer)) if part.stem in stems else answer for part, answer in handed.items()}
    sized = [
        part for part in asked if part.kind not in (Kind.SHAPE, Kind.POLYNOMIAL, Kind.PHASE, Kind.MOTION, Kind.TABLE)
    ]
    if mistake in ("power-of-ten", "sign") and sized and (part := student.habit("part slipped", sized)) in handed:
        factor = -1 if mistake == "sign" else student.habit("power of ten", (10, 0.1, 100, 0.01, 1000, 0.001))
        handed[part] = np.array(handed[part] * factor)
    return handed


def _source(student: Student, part: Part, answers: Mapping[Part, Answer]) -> Part:
    """The part whose answer is written in this part's box."""
    alike = [other for other in answers if other.stem == part.stem]
    if part.stem not in _BY_MODE or len(alike) < 2:
        return part
    if student.mistake == "mode-order":
        return replace(part, index=len(alike) + 1 - part.index)
    free = any(other.stem == "omega" and not answer for other, answer in answers.items())
    return replace(part, index=part.index + 1) if student.mistake == "lost-rigid-mode" and free else part
