"""The Rayleigh-Ritz method: reduced matrices from a few trial vectors, and the estimates that they give."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product
from math import gcd
from typing import ClassVar, get_args

from problem_bank.errors import ProblemError
from problem_bank.givens import Given, PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.mistakes.characteristic import characteristic_mistakes
from problem_bank.model import Model
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.matrices import Matrix, Pivot, Vector, entrywise, identity, normalise, transpose, uncoupled
from problem_bank.solver.ritz import combined, projected, rayleigh_ritz, require_basis
from problem_bank.systems.base import System
from problem_bank.systems.matrices import Matrices
from problem_bank.tasks.base import Task
from problem_bank.tasks.modal import MODE, OMEGA, PERIOD, POLYNOMIAL, ModalTask
from problem_bank.units import MASS, SHAPE, STIFFNESS

_MASS, _STIFFNESS = (
    Part(
        f"{letter}_reduced",
        Kind.MATRIX,
        quantity,
        label=f"the reduced {word} matrix",
        caption=f"Reduced {word} matrix",
        hint=f"Entry (i, j) is ψᵢᵀ{letter}ψⱼ, with the trial vectors as they are given; the result is symmetric.",
    )
    for letter, word, quantity in (("M", "mass", MASS), ("K", "stiffness", STIFFNESS))
)
_OMEGA = replace(
    OMEGA,
    label="the estimate of ω{sub}",
    caption="Ritz estimate of ω{sub}",
    hint="Substitute your value into det(K̃ − ω²M̃), which should be zero at a Ritz frequency.",
)
_PERIOD = replace(PERIOD, label="the estimate of T{sub}", caption="Ritz estimate of the period T{sub}")
_MODE = replace(
    MODE,
    label="the estimate of mode {n}",
    caption="Ritz estimate of mode {n}",
    hint="Solve (K̃ − ω²M̃)z = 0 for the reduced matrices, and then add up the trial vectors, each times its entry of z.",
)
_POLYNOMIAL = replace(POLYNOMIAL, stem="reduced_polynomial", label="the reduced frequency equation")
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_USUAL_VECTORS = 2
_VISIBLE = 1.02
"""The least ratio between an estimate and a frequency found another way, so that the two can be told apart."""
_VISIBLE_SHAPE = 0.05
"""The least difference between a mode and a trial vector, as a share of the largest entry."""


class _Reduced(ModalTask):
    """The reduced eigenproblem, which is solved as any other is."""

    inner_steps = (POLYNOMIAL,)


def _distances(model: Model) -> Vector:
    """How many springs lie between each mass and the nearest support. Empty if there is no such path."""
    found = {0: 0}
    for step in range(1, model.size + 1):
        reached = {end for i, j, _ in model.springs if i in found or j in found for end in (i, j)}
        found = dict.fromkeys(reached, step) | found
    return tuple(found[n] for n in range(1, model.size + 1)) if len(found) > model.size else ()


def _sketch(mode: Vector, largest: int) -> Vector:
    """The mode in whole numbers up to `largest`. Each sign is scaled by itself, so that no node is lost."""
    entries = [round(largest * x / (max(mode) if x > 0 else -min(mode))) if x else 0 for x in mode]
    divisor = gcd(*entries) * (1 if next(filter(None, entries)) > 0 else -1)
    return tuple(entry // divisor for entry in entries)


def _is_alike(mode: Vector, vector: Vector) -> bool:
    place = max(range(len(mode)), key=lambda n: abs(mode[n]))
    gaps = (abs(x / mode[place] - y / vector[place]) for x, y in zip(mode, vector, strict=True))
    return bool(vector[place]) and max(gaps) < _VISIBLE_SHAPE


def _drawn_basis(draw: GivenSampler, system: System, solution: Task) -> Matrix:
    """A straight line from each support, or a sketch of mode 1; then rough shapes with one more node each."""
    modes, free = solution.spectrum.modes, not solution.spectrum.roots[0]
    asked = [each.index for part in (OMEGA, PERIOD, MODE) for each in part.each(6) if each.name in draw.request.parts]
    count = min(max([min(_USUAL_VECTORS, draw.size - 1) + free, *asked]), draw.size)
    line = () if free or solution.model.stiffness_is_inverse else _distances(solution.model)
    if system.body == "floor":
        # Powers of the height. A building is so regular that sketches of its modes would leave nothing to improve.
        return tuple(tuple(height**power for height in line) for power in range(1, count + 1))
    first = line or _sketch(modes[0], 1 if free else draw.random.pick((2, 3, 4)))
    return (first, *(_sketch(mode, draw.random.pick((1, 2))) for mode in modes[1:count]))


class Ritz(ModalTask):
    """Its `spectrum` is the whole system's, for comparison. The estimates come from `reduced`."""

    name = "ritz"
    summary = "the Rayleigh-Ritz method: reduced matrices from trial vectors, and the estimates that they give"
    part_types = (_MASS, _STIFFNESS, _OMEGA, _PERIOD, _MODE)
    inner_steps = (_POLYNOMIAL,)
    specs = (Given("basis", "vectors", "the trial vectors, each with an entry for every coordinate", signed=True),)
    largest_usual_size = 4
    solver: ClassVar[type[ModalTask]] = _Reduced

    projection = MethodChoice("upper half", "from the right", "from the left")
    """Which entries of a reduced matrix are worked, and which of its two products comes first."""

    @classmethod
    def objection(cls, system: type[System]) -> str | None:
        return "no simple trial vector is its rigid-body mode" if system.always_free else None

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        count = len(system.givens["basis"])
        estimates = [each for part in (_OMEGA, _PERIOD, _MODE) for each in part.each(count)]
        rigid = [period for period in _PERIOD.each(count) if cls.is_rigid(system, period.index)]
        matrices = (replace(part, order=count) for part in (_MASS, _STIFFNESS))
        return [*matrices, *sorted((p for p in estimates if p not in rigid), key=lambda p: (p.stem == "mode", p.index))]

    @classmethod
    def with_further_parts(cls, system: System) -> list[Part]:
        return cls.parts(system)

    @classmethod
    def is_rigid(cls, system: System, i: int) -> bool:
        model = system.nominal
        free = super().is_rigid(system, i)
        return free and not rayleigh_ritz(model.mass, model.stiffness, system.givens["basis"]).spectrum.roots[i - 1]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        """Not what is known at sight: a rigid-body mode, or the mode from one vector."""
        left_out = ("period", "mode") if len(system.givens["basis"]) == 1 else ("period",)
        parts = (part for part in cls.parts(system) if part.stem not in left_out)
        return [part.name for part in parts if not (part.index and cls.is_rigid(system, part.index))]

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        try:
            require_basis(draw.keep("basis", _drawn_basis(draw, system, solution)), system.size)
        except SolverError as error:
            remedy = f"Give up to {system.size} independent vectors, each a list of {system.size} numbers."
            raise ProblemError("given.basis", str(error), remedy) from error

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return [
            system.element(
                f"psi{r}_{n}", f"{ordinal}_trial_vector", value, system.scale_of(SHAPE, n), "", (n,), own_symbol=False
            )
            for r, (ordinal, vector) in enumerate(zip(_ORDINALS, system.givens["basis"], strict=False), 1)
            for n, value in enumerate(vector, 1)
        ]

    def check(self) -> None:
        super().check()
        if not self.reduced.spectrum.roots[-1]:
            raise ProblemError("given.basis", "the system only moves as a whole", "Add a vector that strains it.")

    @property
    def basis(self) -> Matrix:
        return [self.vector(f"psi{r}") or () for r in range(1, len(self.givens["basis"]) + 1)]

    @property
    def printed_basis(self) -> list[str]:
        """The names under which the sheet finds the vectors."""
        return [f"{ordinal}_trial_vector" for ordinal in _ORDINALS[: len(self.basis)]]

    def project(self, matrix: Matrix) -> Matrix:
        if self.projection == "from the left":
            return transpose(projected(transpose(matrix), self.basis, self.arithmetic, mirror=False))
        return projected(matrix, self.basis, self.arithmetic, mirror=self.projection == "upper half")

    @cached_property
    def reduced_mass(self) -> Matrix:
        return self.student_answer(_MASS.name) or self.project(self.model.mass)

    @cached_property
    def reduced_stiffness(self) -> Matrix:
        return self.student_answer(_STIFFNESS.name) or self.project(self.model.stiffness)

    @cached_property
    def reduced(self) -> ModalTask:
        own = {name: value for name, value in self.student_answers.items() if name.startswith(("omega", "period"))}
        if polynomial := self.student_answer(_POLYNOMIAL.name):
            own[POLYNOMIAL.name] = polynomial
        model = Model(self.reduced_mass, (), self.reduced_stiffness)
        solution = self.solver(model, self.values, self.settings, own)
        solution.used = self.used
        return solution

    def solving(self, i: int) -> ModalTask:
        """The reduced problem, which must have a mode i."""
        if i > len(self.basis):
            raise SolverError(f"{len(self.basis)} trial vectors give no estimate of mode {i}")
        return self.reduced

    def root(self, i: int) -> Number:
        return self.solving(i).root(i)

    def omega(self, i: int) -> Number:
        return self.solving(i).omega(i)

    def weights(self, i: int) -> Vector:
        """z: how much of each trial vector is in mode i."""
        return self.solving(i).mode(i)

    def mode(self, i: int) -> Vector:
        shape = self.student_answer(f"mode{i}") or combined(self.basis, self.weights(i), self.arithmetic)
        return normalise(shape, self.arithmetic, self.settings.pivot)[1]

    def result(self, part: Part) -> Value:
        if part.kind is Kind.MATRIX:
            return self.reduced_mass if part.stem == _MASS.stem else self.reduced_stiffness
        return self.reduced.polynomial if part.kind is Kind.POLYNOMIAL else super().result(part)

    def mode_equations(self, i: int) -> None:
        return None

    def eigenspace(self, part: Part) -> Matrix:
        return [combined(self.basis, z) for z in self.reduced.eigenspace(part)] if part.stem == "mode" else ()

    def excess(self, i: int) -> float:
        """The share by which estimate i is above the exact frequency."""
        exact = self.spectrum.frequencies[i - 1]
        return max(float(self.omega(i)) / exact - 1, 0.0) if exact else 0.0

    @property
    def modes(self) -> Matrix:
        return [self.mode(i) for i in range(1, len(self.basis) + 1)]

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        count = len(self.basis)
        if not any(part.index for part in parts):
            return None
        if count < self.model.size and 1 + self.excess(count) < _VISIBLE:
            return f"the estimate of frequency {count} cannot be told from the exact one"
        for part, (r, vector) in product(parts, enumerate(self.basis) if count > 1 else ()):
            if part.stem == "mode" and _is_alike(self.mode(part.index), vector):
                return f"{part.words} cannot be told from a trial vector"
            alone = (self.reduced_stiffness[r][r] / self.reduced_mass[r][r]) ** 0.5
            if part.stem == "omega" and alone / _VISIBLE < self.omega(part.index) < alone * _VISIBLE:
                return f"{part.words} cannot be told from Rayleigh's quotient of one trial vector"
        return self.reduced.unfairness(parts)


def _of_the_reduced_problem(mistake: Mistake) -> Mistake:
    """A mistake in the characteristic equation or in back-substitution, made on the reduced matrices."""
    known: dict[MistakeForm, MistakeForm] = {}

    def forms(system: System) -> list[MistakeForm]:
        unit = identity(len(system.givens["basis"]))
        inner = mistake.forms_for(Matrices({"M": unit, "K": unit}, system.style, system.units)) if unit[1:] else ()
        for form in set(inner) - set(known):
            known[form] = replace(form, step=type("Missolved", (Ritz,), {"solver": form.step}))
        return [known[form] for form in inner]

    return replace(mistake, forms=forms)


def _projected_by(projection: Callable[[Ritz, Matrix], Matrix]) -> type[Ritz]:
    return type("Misprojected", (Ritz,), {"project": projection})


def _with_basis(change: Callable[[Matrix], Matrix]) -> type[Ritz]:
    class Changed(Ritz):
        @property
        def basis(self) -> Matrix:
            return change(super().basis)

    return Changed


def _rescaled(pivot: Pivot) -> type[Ritz]:
    return _with_basis(lambda basis: [normalise(vector, pivot=pivot)[1] for vector in basis])


def _solved_with(change: Callable[[Model], Model]) -> type[Ritz]:
    """The step that changes the reduced matrices after they have been written down."""

    class Changed(Ritz):
        @cached_property
        def reduced(self) -> ModalTask:
            solution = super().reduced
            solution.model = change(solution.model)
            return solution

    return Changed


class _Unreduced(Ritz):
    def omega(self, i: int) -> Number:
        return self.spectrum.frequencies[i - 1]

    def mode(self, i: int) -> Vector:
        return self.spectrum.modes[i - 1]


class _WeightsReversed(Ritz):
    def weights(self, i: int) -> Vector:
        return super().weights(i)[::-1]


def _has_several(system: System) -> bool:
    return len(system.givens["basis"]) > 1


_PROJECT = "The reduced matrices are ΨᵀMΨ and ΨᵀKΨ, where Ψ has the trial vectors, as they are given, as its columns."
_SOLVE = "Solve (K̃ − ω²M̃)z = 0 with the whole of both reduced matrices; the mode is then Ψz."
_MATRICES, _ESTIMATES = stems(_MASS.stem, _STIFFNESS.stem), stems("omega", "period", "mode")
Ritz.mistakes = (
    worded(
        "exact-for-estimate",
        "solved the full system instead of the reduced one",
        _SOLVE,
        _Unreduced,
        affects=_ESTIMATES,
    ),
    worded(
        "vectors-taken-singly",
        "used Rayleigh's quotient on each trial vector instead of solving the reduced eigenproblem",
        _SOLVE,
        _solved_with(lambda model: replace(model, mass=uncoupled(model.mass), stiffness=uncoupled(model.stiffness))),
        where=_has_several,
        affects=_ESTIMATES,
    ),
    worded(
        "reduced-mass-diagonal",
        "used only the diagonal of the reduced mass matrix",
        _SOLVE,
        _solved_with(lambda model: replace(model, mass=uncoupled(model.mass))),
        where=_has_several,
        affects=_ESTIMATES,
    ),
    worded(
        "reduced-mass-ignored",
        "solved det(K̃ − ω²I) = 0 instead of det(K̃ − ω²M̃) = 0",
        _SOLVE,
        _solved_with(lambda model: replace(model, mass=identity(model.size))),
        affects=_ESTIMATES,
    ),
    worded(
        "vectors-taken-as-orthogonal",
        "left the coupling out of the reduced matrices",
        "Trial vectors are not orthogonal, as modes are, so work out ψᵢᵀMψⱼ and ψᵢᵀKψⱼ off the diagonal too.",
        _projected_by(lambda s, matrix: uncoupled(Ritz.project(s, matrix))),
        where=_has_several,
        affects=_MATRICES,
    ),
    worded(
        "diagonal-projected",
        "used only the diagonals of M and K in the reduced matrices",
        _PROJECT,
        _projected_by(lambda s, matrix: Ritz.project(s, uncoupled(matrix))),
    ),
    worded(
        "reduced-halved",
        "included the factor ½ of the energies in the reduced matrices",
        _PROJECT,
        _projected_by(lambda s, matrix: entrywise(lambda entry: entry / 2, Ritz.project(s, matrix))),
        affects=_MATRICES,
        kind="slip",
    ),
    worded(
        "basis-rescaled",
        "normalised the trial vectors instead of using them as given",
        _PROJECT,
        *map(_rescaled, get_args(Pivot)),
        affects=_MATRICES,
        kind="slip",
    ),
    worded(
        "basis-reordered",
        "took the trial vectors in reverse order",
        _PROJECT,
        _with_basis(lambda basis: basis[::-1]),
        where=_has_several,
        affects=_MATRICES,
        kind="slip",
    ),
    worded(
        "weights-reversed",
        "took the entries of z in reverse order in forming the mode Ψz",
        "The mode is z₁ψ₁ + z₂ψ₂ + …, where z solves (K̃ − ω²M̃)z = 0.",
        _WeightsReversed,
        where=_has_several,
        affects=stems("mode"),
        kind="slip",
    ),
    *map(_of_the_reduced_problem, characteristic_mistakes(_Reduced)),
)
