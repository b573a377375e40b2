"""Orthogonality of the modes, and the generalised masses and stiffnesses."""

from collections.abc import Sequence
from dataclasses import replace
from math import sqrt

from problem_bank.method import MethodChoice
from problem_bank.mistake import ErrorKind, Mistake, MistakeForm, replacing, stems, worded
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.matrices import Matrix, apply, dot, is_diagonal, total
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task
from problem_bank.tasks.modal import MODE, NORMALISE, OMEGA, POLYNOMIAL, ModalTask
from problem_bank.units import MASS, STIFFNESS

_CROSS_MASS = Part(
    "cross_mass",
    Kind.NUMBER,
    MASS,
    label="X₁ᵀMX₂",
    caption="Orthogonality with respect to M",
    hint="Check both modes, then form the product again term by term.",
)
_MODAL_MASS = Part(
    "modal_mass",
    Kind.NUMBER,
    MASS,
    numbering="mode",
    label="the generalised mass of mode {n}",
    caption="Generalised mass of mode {n}",
    hint="Normalise the mode as the problem states, and check that XᵀKX / XᵀMX gives its ω².",
)


class Orthogonality(ModalTask):
    name = "orthogonality"
    summary = "orthogonality of the modes; generalised mass and stiffness"
    part_types = (
        MODE,
        _CROSS_MASS,
        replace(
            _CROSS_MASS,
            stem="cross_stiffness",
            quantity=STIFFNESS,
            label="X₁ᵀKX₂",
            caption="Orthogonality with respect to K",
        ),
        _MODAL_MASS,
        replace(
            _MODAL_MASS,
            stem="modal_stiffness",
            quantity=STIFFNESS,
            label="the generalised stiffness of mode {n}",
            caption="Generalised stiffness of mode {n}",
        ),
    )
    choices = (NORMALISE,)
    inner_steps = (POLYNOMIAL, OMEGA)
    largest_usual_size = 2  # with three, honest modal masses can be 15% off, and no frequency is asked to show why
    follow_through_choices = ("omitted_equation", "stiffness_as")
    wrong_model_choices = ("stiffness_as",)

    stiffness_as = MethodChoice("X'KX", "lambda X'MX")

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        return [part if part.stem == "mode" else cls.at_scale(part, system) for part in super().parts(system)]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        """The cross products are left out, since anyone can write 0; and so is a generalised mass that is set to 1."""
        return cls._of_modes(system, (1, 2))

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        """The two lowest modes that are not rigid."""
        return cls._of_modes(system, (2, 3) if cls.is_rigid(system, 1) else (1, 2))

    @classmethod
    def _of_modes(cls, system: System, modes: tuple[int, int]) -> list[str]:
        known = "modal_mass" if NORMALISE.of(system.givens) == "mass" else ""
        return [part.name for part in cls.parts(system) if part.index in modes and part.stem != known]

    def weighted(self, r: int, matrix: Matrix, s: int) -> Number:
        return weighted_product(self.scaled(r), matrix, self.scaled(s), self.arithmetic)

    def modal_mass(self, i: int) -> Number:
        own = self.student_answer(f"modal_mass{i}")
        return self.weighted(i, self.model.mass, i) if own is None else own

    def modal_stiffness(self, i: int) -> Number:
        if self.stiffness_as == "lambda X'MX" or self.arithmetic.exact:
            return self.arithmetic.round(self.root(i) * self.modal_mass(i))
        return self.weighted(i, self.model.stiffness, i)

    def result(self, part: Part) -> Value:
        if part.stem == "mode":
            return self.scaled(part.index)
        if part.index:
            return (self.modal_mass if part.quantity is MASS else self.modal_stiffness)(part.index)
        if not (self.uses_hand_method or self.student_answers):
            return self.arithmetic.number(0)
        return self.weighted(1, self.model.mass if part.quantity is MASS else self.model.stiffness, 2)

    def magnitude(self, part: Part) -> float:
        if part.quantity not in (MASS, STIFFNESS) or part.kind is not Kind.NUMBER:
            return super().magnitude(part)
        mass = sqrt(abs(self.modal_mass(1) * self.modal_mass(2)))
        return mass if part.quantity is MASS else mass * float(self.spectrum.roots[1])

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        reasons = (self.poorly_scaled(part.index) for part in parts if part.stem.startswith("mod"))
        return next(filter(None, reasons), None) or super().unfairness(parts)


class _Unweighted(Orthogonality):
    force_hand_method = True

    def weighted(self, r: int, matrix: Matrix, s: int) -> Number:
        if matrix is not self.model.mass:
            return super().weighted(r, matrix, s)
        return dot(self.scaled(r), self.scaled(s), self.arithmetic)


class _Unsquared(Orthogonality):
    def weighted(self, r: int, matrix: Matrix, s: int) -> Number:
        if matrix is not self.model.mass:
            return super().weighted(r, matrix, s)
        return total(apply(matrix, self.scaled(s), self.arithmetic), self.arithmetic)


def _cross_terms_times(factor: float, of_mass: bool = False) -> type[Task]:
    """In the products with K, and perhaps in those with M too."""

    class Miscounted(Orthogonality):
        def weighted(self, r: int, matrix: Matrix, s: int) -> Number:
            if of_mass or matrix is not self.model.mass:
                matrix = [[x if i == j else factor * x for j, x in enumerate(row)] for i, row in enumerate(matrix)]
            return super().weighted(r, matrix, s)

        def modal_stiffness(self, i: int) -> Number:
            return self.weighted(i, self.model.stiffness, i)

    return Miscounted


def _cross_terms(id: str, title: str, factor: float, kind: ErrorKind) -> Mistake:
    in_both = (MistakeForm(step=_cross_terms_times(factor, of_mass=True)),)
    return worded(
        id,
        title,
        "XᵀKX is the sum of KᵢⱼXᵢXⱼ over every entry of K, with its sign, and likewise for XᵀMX.",
        _cross_terms_times(factor),
        lambda system: () if is_diagonal(system.nominal.mass) else in_both,
        affects=_GENERALISED,
        kind=kind,
    )


class _TimesOmega(Orthogonality):
    def modal_stiffness(self, i: int) -> Number:
        return self.arithmetic.round(self.omega(i) * self.modal_mass(i))


class _Halved(Orthogonality):
    def weighted(self, r: int, matrix: Matrix, s: int) -> Number:
        return super().weighted(r, matrix, s) / 2


class _MassesSquared(Orthogonality):
    def modal_mass(self, i: int) -> Number:
        momenta = apply(self.model.mass, self.scaled(i), self.arithmetic)
        return dot(momenta, momenta, self.arithmetic)


_GENERALISED = stems("modal_mass", "modal_stiffness")
Orthogonality.mistakes = (
    replacing("unweighted-product", _Unweighted, affects=stems("cross_mass", "modal_mass", "modal_stiffness")),
    replacing("unsquared", _Unsquared, affects=stems("modal_mass", "modal_stiffness")),
    *mass_mistakes(),
    _cross_terms("diagonal-terms-only", "left the off-diagonal terms out of XᵀMX or XᵀKX", 0, "method"),
    _cross_terms(
        "cross-terms-once",
        "used K₁₂X₁X₂ instead of 2K₁₂X₁X₂ for the cross terms of XᵀKX, or likewise in XᵀMX",
        0.5,
        "slip",
    ),
    _cross_terms("cross-terms-sign", "reversed the sign of the cross terms of XᵀKX or XᵀMX", -1, "slip"),
    worded(
        "modal-stiffness-from-omega",
        "multiplied the generalised mass by ω instead of ω²",
        "A mode's generalised stiffness is ω² times its generalised mass.",
        _TimesOmega,
        affects=stems("modal_stiffness"),
        kind="slip",
    ),
    worded(
        "modal-half-kept",
        "used ½XᵀMX and ½XᵀKX instead of XᵀMX and XᵀKX",
        "The factor ½ belongs to the energies, not to the generalised mass and stiffness.",
        _Halved,
        affects=_GENERALISED,
        kind="slip",
    ),
    worded(
        "masses-squared",
        "used Σm²X² instead of ΣmX² for the generalised mass",
        "In XᵀMX each mass appears once, times the square of its amplitude.",
        _MassesSquared,
        affects=_GENERALISED,
    ),
)
