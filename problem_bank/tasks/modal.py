"""The steps shared by tasks that ask for natural frequencies and modes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import sqrt, tau
from typing import ClassVar, cast

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice
from problem_bank.method import MethodChoice
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.frequency_equation import back_substitute, characteristic_polynomial, polynomial_roots
from problem_bank.solver.matrices import Matrix, Vector, combine, identity, normalise, product
from problem_bank.solver.mode_ratios import ModeRatios, mode_ratios, spare_row
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, all_numbered
from problem_bank.units import FREQUENCY, NUMBER, SHAPE, TIME

_CLOSEST_FREQUENCIES = 1.12
_LARGEST_ENTRY = 10
"""Of a mode that is scaled on its first or its last entry."""
_RIVAL_ENTRY = 0.9
"""Of a mode that is scaled on its largest entry: rounding could make another this large seem the largest."""

NORMALISE = Choice(
    "normalise",
    "the scale of the modes: a first, last or largest entry of 1, or a generalised mass of 1",
    ("first", "last", "largest", "mass"),
    kept=True,
)


OMEGA = Part(
    "omega",
    Kind.NUMBER,
    FREQUENCY,
    numbering="mode",
    label="ω{sub}",
    caption="Natural frequency ω{sub}",
    hint="Substitute your value into det(K − ω²M), which should be zero at a natural frequency.",
)
PERIOD = Part(
    "period",
    Kind.NUMBER,
    TIME,
    numbering="mode",
    label="T{sub}",
    caption="Natural period T{sub}",
    hint="Check the natural frequency, and that the period times ω is 2π.",
)
MODE = Part(
    "mode",
    Kind.SHAPE,
    SHAPE,
    numbering="mode",
    label="mode {n}",
    caption="Shape of mode {n}",
    hint="Substitute your mode shape X into (K − ω²M)X: every row must be zero.",
)
POLYNOMIAL = Part(
    "polynomial",
    Kind.POLYNOMIAL,
    NUMBER,
    label="the frequency equation",
    caption="Frequency equation",
    hint="Expand the determinant again, taking care with the signs; "
    "before any factor is divided out, its constant term must be det K.",
)


class ModalTask(Task):
    """The key takes its roots and modes from the eigenproblem, which every method converges to.

    Hand work, a replaced step and a student's own earlier answers go through the method itself:
    by default the characteristic equation and back-substitution.
    """

    inputs: ClassVar[tuple[str, ...]] = ("Minv", "MinvK", "polynomial")
    """The stems of earlier answers that change the frequencies."""

    further_types = (OMEGA, PERIOD, MODE)

    eigenproblem = MethodChoice("K, M", "M^-1 K", "K, M", "A M", "K, M", "M^-1 K")
    """The matrices whose determinant is expanded. "A M" falls back on "M^-1 K" unless a formula gives A."""
    omitted_equation = MethodChoice("last", "first", "middle", "last", "first", "second")
    """The row that back-substitution leaves out."""
    substitutes = MethodChoice(*4 * ("lambda",), *2 * ("omega squared",))
    """Some square their rounded frequency again, in place of using the root."""

    @classmethod
    def with_further_parts(cls, system: System) -> list[Part]:
        """The frequencies and modes that the method passes through, and a period after each frequency but zero."""
        passed = (OMEGA, MODE) if system.size > 1 else (OMEGA,)  # one coordinate has no shape
        parts = all_numbered([part for part in passed if part.stem in _inner_stems(cls)], system.size)
        own = cls.parts(system)
        parts = [*(part for part in parts if part not in own), *own]
        last = {part.index: n for n, part in enumerate(parts) if part.stem in ("omega", "f")}
        elastic = [part.index for part in parts if part.stem == "omega" and not cls.is_rigid(system, part.index)]
        for i in sorted(elastic, key=last.__getitem__, reverse=True):
            parts.insert(last[i] + 1, PERIOD.numbered(i))
        return parts

    @classmethod
    def is_rigid(cls, system: System, i: int) -> bool:
        """Whether the frequency that this task calls omega i is zero."""
        return system.can_be_free and i <= system.size and not system.nominal.spectrum.roots[i - 1]

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        """Not a rigid-body mode or its frequency, which everybody knows at sight."""
        parts = (part for part in cls.with_further_parts(system) if part.is_root or part.stem == "mode")
        known = {part.name for part in parts if cls.is_rigid(system, part.index)}
        return [name for name in cls.default_parts(system) if name not in known]

    @classmethod
    def at_scale(cls, part: Part, system: System) -> Part:
        """A part that depends on the scale of a mode. Where angles and lengths are mixed, that sets its unit."""
        scale, mixed = NORMALISE.of(system.givens), len(set(system.rotations)) > 1
        if scale == "mass" and system.style != "numbers":
            raise ProblemError("normalise", "a generalised mass of 1 needs numbers", 'Use values = "numbers".')
        if scale in ("largest", "mass") and mixed:
            raise ProblemError("normalise", "these modes mix angles and lengths", 'Choose "first" or "last".')
        return replace(part, at=(system.size, system.size)) if scale == "last" else part

    def earlier(self, name: str) -> "ModalTask | None":
        """The earlier task of this problem that finds this part."""
        return cast("ModalTask | None", self.found_by.get(name))

    @cached_property
    def _shapes(self) -> dict[tuple[str, int], Vector]:
        """Those found so far, since later steps use each mode many times."""
        return {}

    @cached_property
    def uses_hand_method(self) -> bool:
        if self.arithmetic.rounds or self.force_hand_method:
            return True
        return any(name.startswith(self.inputs) for name in self.student_answers) or not self.stable

    @cached_property
    def stable(self) -> bool:
        """A wrong K can have a negative root. A student may pass it by, and find the others."""
        try:
            return bool(self.spectrum)
        except SolverError:
            return False

    def root(self, i: int) -> Number:
        """The squared frequency of mode i."""
        if self.found_by and (earlier := self.earlier(f"omega{i}")):
            return earlier.root(i)
        if self.student_answers:
            if (root := self.student_answer(f"lambda{i}")) is not None:
                return root
            if self.has_own_frequency(i):
                return self.arithmetic.round(self.omega(i) ** 2)
        return self.worked_root(i) if self.uses_hand_method else self.spectrum.roots[i - 1]

    def has_own_frequency(self, i: int) -> bool:
        own = self.student_answers
        return bool(own) and (f"omega{i}" in own or f"f{i}" in own or f"period{i}" in own)

    def omega(self, i: int) -> Number:
        if self.found_by and (earlier := self.earlier(f"omega{i}")):
            return earlier.omega(i)
        if self.student_answers:
            if (omega := self.student_answer(f"omega{i}")) is not None:
                return omega
            if (f := self.student_answer(f"f{i}")) is not None:
                return self.arithmetic.round(2 * self.arithmetic.pi * f)
            if (period := self.student_answer(f"period{i}")) is not None:
                return self.arithmetic.round(2 * self.arithmetic.pi / period)
        return self.arithmetic.sqrt(self.root(i))

    def period(self, i: int) -> Number:
        if not (omega := self.omega(i)):
            raise SolverError("a frequency of zero has no period")
        return self.arithmetic.round(2 * self.arithmetic.pi / omega)

    def mode(self, i: int) -> Vector:
        if self.found_by and (earlier := self.earlier(f"mode{i}")):
            return earlier.mode(i)
        if (mode := self.student_answer(f"mode{i}")) is not None:
            return normalise(mode, self.arithmetic, self.settings.pivot)[1]
        if not (self.uses_hand_method or self.student_answers):
            return self.spectrum.modes[i - 1]
        if ("mode", i) not in self._shapes:
            self._shapes["mode", i] = self.worked_mode(i)
        return self._shapes["mode", i]

    def scaled(self, i: int) -> Vector:
        """Mode i at the scale that `normalise` sets, for results that depend on it."""
        if ("scaled", i) not in self._shapes:
            scale, arithmetic = NORMALISE.of(self.givens), self.arithmetic
            mode = normalise(self.mode(i), arithmetic, "first" if scale == "mass" else scale)[1]
            if scale == "mass":
                length = arithmetic.sqrt(weighted_product(mode, self.model.mass, mode, arithmetic))
                mode = tuple(arithmetic.round(entry / length) for entry in mode)
            self._shapes["scaled", i] = mode
        return self._shapes["scaled", i]

    def answer(self, part: Part) -> Value:
        if part.stem == "period":
            return self.period(part.index)
        if part.stem == "mode" and NORMALISE.name in self.givens:
            return self.scaled(part.index)
        if part.stem in _inner_stems(type(self)):
            return ModalTask.result(self, part)
        return super().answer(part)

    def result(self, part: Part) -> Value:
        if part.stem == "polynomial":
            return self.polynomial
        return self.mode(part.index) if part.stem == "mode" else self.omega(part.index)

    @cached_property
    def inverse_mass(self) -> Matrix:
        return self.student_answer("Minv") or self.invert(self.model.mass)

    def divide_by_mass(self) -> Matrix:
        return product(self.inverse_mass, self.model.stiffness, self.arithmetic)

    @cached_property
    def minv_k(self) -> Matrix:
        """The inverse of M, times K."""
        return self.student_answer("MinvK") or self.divide_by_mass()

    @property
    def divided(self) -> Matrix:
        """The name that instructors' own templates may use."""
        return self.minv_k

    @cached_property
    def pencil(self) -> tuple[Matrix, Matrix]:
        """The two matrices of det(K - lambda M): as they stand, or after dividing through by M or by a beam's K."""
        flexibility = self.arithmetic.rounds and not self.force_hand_method and self.model.flexibility
        if flexibility and self.eigenproblem == "A M":
            return identity(self.model.size), product(flexibility, self.model.mass, self.arithmetic)
        already_divided = not {"Minv", "MinvK"}.isdisjoint(self.student_answers)
        if self.eigenproblem != "K, M" or self.force_hand_method or already_divided:
            return self.minv_k, identity(self.model.size, self.arithmetic)
        return self.model.stiffness, self.model.mass

    @cached_property
    def polynomial(self) -> Vector:
        constant, *rest = self.student_answer("polynomial") or characteristic_polynomial(*self.pencil, self.arithmetic)
        # A person knows that a free system has a root at zero, whatever their rounding leaves over.
        free = not self.used and not self.force_hand_method and not self.arithmetic.exact
        free = free and self.stable and not self.spectrum.roots[0]
        return (0.0 if free else constant, *rest)

    @cached_property
    def worked_roots(self) -> Vector:
        return polynomial_roots(self.polynomial, self.arithmetic)

    def worked_root(self, i: int) -> Number:
        return self.worked_roots[i - 1]

    def impedance(self, i: int) -> Matrix:
        """K - lambda M at root i."""
        root = self.arithmetic.round(self.omega(i) ** 2) if self.substitutes == "omega squared" else self.root(i)
        return combine(self.pencil[0], -root, self.pencil[1], self.arithmetic)

    def worked_mode(self, i: int) -> Vector:
        # A rigid-body mode is seen by inspection, and at a repeated root any of the modes will do.
        seen = not (self.student_answers or self.force_hand_method) and self.stable
        if seen and (not self.spectrum.roots[i - 1] or self.spectrum.sharing(i - 1)[1:]):
            return tuple(map(self.arithmetic.round, self.spectrum.modes[i - 1]))
        if self.settings.shown:
            return normalise(self.ratios(i).entries, self.arithmetic)[1]
        row = {"first": 0, "second": 1, "middle": self.model.size // 2, "last": -1}[self.omitted_equation]
        return back_substitute(self.impedance(i), self.arithmetic, spare=row)

    def ratios(self, i: int) -> ModeRatios:
        """Back-substitution, row by row. Outside a worked solution the last row is spare, unless it is at a node."""
        # An inverse that is found by hand is not quite symmetric.
        rounded, places = self.model.stiffness, range(self.model.size)
        symmetric = [[(rounded[r][c] + rounded[c][r]) / 2 for c in places] for r in places]
        guide = replace(self.model, stiffness=symmetric).spectrum.modes[i - 1]
        spare = spare_row(guide, self.model.mass, 0.5 if self.settings.shown else 1e-6)
        return mode_ratios(self.impedance(i), spare, guide, self.arithmetic)

    def mode_equations(self, i: int) -> tuple[Matrix, Matrix, Number] | None:
        """The `pencil` and the root, where mode i is found by back-substitution from a student's own root."""
        own = f"lambda{i}" in self.student_answers or self.has_own_frequency(i)
        return (*self.pencil, self.root(i)) if own else None

    def magnitude(self, part: Part) -> float:
        if not part.is_root:
            return 0.0
        lowest = float(next((root for root in self.spectrum.roots if root), 0.0))
        # A frequency 1% of the lowest elastic one is zero; as a square, that is 1% of 1%.
        return {"lambda": lowest / 100, "omega": sqrt(lowest), "f": sqrt(lowest) / tau}[part.stem]

    def eigenspace(self, part: Part) -> Matrix:
        group = self.spectrum.sharing(part.index - 1) if part.stem == "mode" and not self.uses_hand_method else ()
        return [self.spectrum.modes[i] for i in group] if len(group) > 1 else ()

    def poorly_scaled(self, i: int) -> str | None:
        """Why it would be unfair to ask for mode i at the scale that `normalise` sets."""
        scale = NORMALISE.of(self.givens)
        mode = normalise(self.spectrum.modes[i - 1], pivot="first" if scale == "mass" else scale)[1]
        if max(map(abs, mode)) > _LARGEST_ENTRY:
            return f"mode {i} is to be scaled on an entry that is close to a node"
        if scale == "largest" and sum(abs(entry) > _RIVAL_ENTRY for entry in mode) > 1 and min(mode) < 1 - 1e-9:
            return f"mode {i} is to be scaled on its largest entry, and two are nearly as large"
        return None

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        for n, (lower, upper) in enumerate(pairwise(self.spectrum.frequencies), 1):
            if upper < _CLOSEST_FREQUENCIES * lower:
                return f"frequencies {n} and {n + 1} are within {_CLOSEST_FREQUENCIES - 1:.0%} of each other"
        return None


@cache
def _inner_stems(task: type[ModalTask]) -> set[str]:
    """The shared steps that the task passes through, and has no `result` for."""
    return {step.stem for step in (OMEGA, MODE, POLYNOMIAL) if step in task.inner_steps}
