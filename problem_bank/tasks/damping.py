"""Classical damping: the matrix C from damping ratios, or the ratios from the system's own C."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import tau

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice, PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.part import C, Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.classical_damping import (
    ModalDamping,
    Place,
    Proportions,
    coupled_modes,
    is_proportional,
    matched_coefficients,
    matching_entries,
    modal_damping,
    modal_ratio,
    rayleigh_coefficients,
    rayleigh_matrix,
    rayleigh_terms,
    superposed,
)
from problem_bank.solver.matrices import Matrix, Vector, diagonal, identity
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.systems.base import System
from problem_bank.systems.proportional_dampers import DAMPER_GIVENS, draw_proportional_dampers
from problem_bank.tasks.base import Task, all_numbered
from problem_bank.tasks.damped import OMEGA_D, RATIOS, ZETA, DampedTask, ratio_givens
from problem_bank.tasks.impedance import Impedance
from problem_bank.tasks.modal import MODE, OMEGA, POLYNOMIAL
from problem_bank.units import Monomial, Quantity

_HEAVY = (0.22, 0.35)
"""The ratios where a damped frequency is asked. With light damping it is within the tolerance of the undamped."""
_HEAVIEST = 0.7
"""Rayleigh damping grows with the frequency, so drawn ratios are scaled down to keep such a mode within this."""
_SAMPLES = 120
_NOISE = 1e-9
_MODAL = 'With form = "modal", each mode has a ratio of its own.'

FORM = Choice(
    "form",
    "what fixes the damping: the ratios of modes 1 and 2, a ratio for every mode, or the system's own dampers",
    ("rayleigh", "modal", "dampers"),
    kept=True,
)
_CHECK = "Check that α/(2ω) + βω/2, with ω in rad/s, gives the damping ratios of modes 1 and 2."
_ALPHA = Part(
    "alpha",
    Kind.NUMBER,
    Quantity(("1/s",), mass=-0.5, stiffness=0.5),
    label="α",
    caption="Mass coefficient α",
    hint=_CHECK,
)
_BETA = Part(
    "beta",
    Kind.NUMBER,
    Quantity(("s",), mass=0.5, stiffness=-0.5),
    label="β",
    caption="Stiffness coefficient β",
    hint=_CHECK,
)
_MATRIX = Part(
    "C",
    Kind.MATRIX,
    replace(C.quantity, damping=0, mass=0.5, stiffness=0.5),
    caption="Damping matrix from the ratios",
    hint="Check that C is symmetric, and that XᵀCX / XᵀMX gives 2ζω for each mode.",
)


class Damping(DampedTask):
    name = "damping"
    summary = "Rayleigh or modal damping, and the damping ratios of the modes"
    part_types = (_ALPHA, _BETA, _MATRIX, ZETA, OMEGA_D)
    specs = (replace(RATIOS, about="the damping ratios: of modes 1 and 2, or under form = modal of every mode"),)
    choices = (FORM,)
    inner_steps = (POLYNOMIAL, OMEGA, MODE)
    smallest_size = 1
    follow_through_choices = wrong_model_choices = ("ratios_from",)

    ratios_from = MethodChoice("coefficients", "coefficients", "modes")
    """Where the system's own C is alpha M + beta K, the ratios can be had either way."""
    coefficients_by = MethodChoice("solving", "formula")

    @classmethod
    def _nominal(cls, system: System) -> "Damping":
        values = {given.symbol: given.coefficient for given in ratio_givens(system)}
        return cls(system.nominal, values, givens=system.givens)

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        """A rigid-body mode has no damping ratio, and an overdamped one has no damped frequency."""
        work = cls._nominal(system)

        def exists(part: Part) -> bool:
            if part.index:
                return part.index in work.elastic and (part.stem == "zeta" or work.zeta(part.index) < 1)
            return work.form != "dampers" if part.stem == "C" else work.is_rayleigh

        return list(filter(exists, all_numbered(cls.part_types, system.size)))

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        work = cls._nominal(system)
        if work.form == "modal":
            return [*(f"omega{i}" for i in work.elastic), "C"]
        if work.form == "rayleigh":
            further = [system.size] * (system.size > 2)
            return [*(f"omega{i}" for i in (1, 2, *further)), "alpha", "beta", "C", *(f"zeta{i}" for i in further)]
        ends = sorted({work.elastic[0], work.elastic[-1]})
        present = [p.name for p in (_ALPHA, _BETA) if work.is_rayleigh and work.result(p) > work.magnitude(p) / 100]
        return [*(f"omega{i}" for i in ends), *present, *(f"zeta{i}" for i in ends)]

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        work = cls._nominal(system)
        shapes = () if work.is_rayleigh or system.size == 1 else work.elastic[:3]
        return [*cls.default_parts(system), *(f"mode{i}" for i in shapes)]

    @classmethod
    def model_parts(cls, system: System) -> Sequence[str]:
        names = super().model_parts(system)
        return (*names, "C") if names and system.damped else names

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.require_stiffness()
        omegas = solution.spectrum.frequencies
        form = draw.givens[FORM.name] = _form(draw, system, omegas)
        damped = [int(name[-1]) for name in draw.request.parts if name[:-1] == OMEGA_D.stem and name[-1].isdigit()]
        usual = _HEAVY if damped else None
        if form == "dampers" and not draw.pinned(*DAMPER_GIVENS):
            draw_proportional_dampers(draw, system, omegas, draw.value("zeta", usual))
        elif form != "dampers":
            for name in DAMPER_GIVENS:  # a system draws dampers wherever C is asked
                draw.givens.pop(name, None)
            modes = omegas if form == "modal" else omegas[:2]
            draw.keep("zeta", tuple(draw.value("zeta", usual) if omega else 0 for omega in modes))
            _check_ratios(draw.givens["zeta"], form, omegas)
        work = cls._nominal(type(system)(draw.givens, system.style, system.units))
        heaviest = max((work.zeta(i) for i in damped if i in work.elastic), default=0)
        if (
            form == "rayleigh"
            and heaviest > _HEAVIEST
            and not draw.pinned("zeta")
            and "zeta" not in draw.request.ranges
        ):
            draw.givens["zeta"] = tuple(float(f"{z * _HEAVIEST / heaviest:.2g}") for z in draw.givens["zeta"])
            work = cls._nominal(type(system)(draw.givens, system.style, system.units))
        work.check()
        for i in damped:
            if i in work.elastic and work.zeta(i) >= 1:
                cause = f"mode {i} has a damping ratio of {work.zeta(i):.3g}, so it has no damped frequency"
                raise ProblemError("parts", cause, f"Ask for zeta{i} in its place, or give less damping.")

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return ratio_givens(system)

    @classmethod
    def derived_symbols(cls, system: System) -> Mapping[str, Monomial]:
        """A damping ratio is a plain number only if c is a multiple of sqrt(km)."""
        return Impedance.derived_symbols(system)

    @cached_property
    def form(self) -> str:
        return str(FORM.of(self.givens))

    @cached_property
    def elastic(self) -> list[int]:
        """The modes that have a damping ratio."""
        return [i for i, root in enumerate(self.spectrum.roots, 1) if root]

    @property
    def entries(self) -> tuple[Place, Place]:
        """Those of the system's own C from which alpha and beta are found."""
        return matching_entries(self.model.mass, self.model.stiffness)

    @cached_property
    def is_rayleigh(self) -> bool:
        if self.form == "dampers":
            return is_proportional(self.model.mass, self.model.damping, self.model.stiffness)
        return self.form == "rayleigh"

    def frequency(self, i: int) -> Number:
        """As it goes into the formulas for damping."""
        return self.omega(i)

    def given_ratio(self, i: int) -> Number:
        return self.values[f"zeta_{i}"]

    def find_proportions(self) -> Proportions:
        model, rounded = self.model, self.arithmetic.round
        if self.form == "dampers":
            return matched_coefficients(model.mass, model.damping, model.stiffness, self.arithmetic)
        omegas, ratios = (self.frequency(1), self.frequency(2)), (self.given_ratio(1), self.given_ratio(2))
        found = rayleigh_coefficients(omegas, ratios, self.arithmetic)
        if self.coefficients_by == "solving":  # back-substitution into the equation of mode 1
            alpha = rounded(2 * ratios[0] * omegas[0]) - rounded(found.beta * rounded(omegas[0] ** 2))
            return found._replace(alpha=rounded(alpha))
        return found

    @cached_property
    def proportions(self) -> Proportions:
        own = [self.student_answer(name) for name in Proportions._fields]
        worked = self.find_proportions() if None in own else own
        return Proportions(*(b if a is None else a for a, b in zip(own, worked, strict=True)))

    def share(self, i: int) -> ModalDamping:
        rate = self.arithmetic.round(2 * self.given_ratio(i) * self.frequency(i))
        return modal_damping(self.model.mass, self.mode(i), rate, self.arithmetic)

    @cached_property
    def shares(self) -> list[ModalDamping]:
        return [self.share(i) for i in range(1, self.model.size + 1)]

    def matrix(self) -> Matrix:
        if self.form == "modal":
            return superposed(self.shares, self.arithmetic)
        return rayleigh_matrix(self.model.mass, self.model.stiffness, self.proportions, self.arithmetic)

    def terms(self, i: int) -> Vector:
        return rayleigh_terms(self.proportions, self.frequency(i), self.arithmetic)

    def generalised(self, i: int) -> Vector:
        """X'CX and X'MX."""
        mode = self.mode(i)
        return [weighted_product(mode, m, mode, self.arithmetic) for m in (self.model.damping, self.model.mass)]

    def find_ratio(self, i: int) -> Number:
        if not (omega := self.frequency(i)):
            return self.arithmetic.number(0)
        has_coefficients = self.is_rayleigh or not {"alpha", "beta"}.isdisjoint(self.student_answers)
        if self.form == "rayleigh" or (has_coefficients and self.ratios_from == "coefficients"):
            return self.arithmetic.round(sum(self.terms(i)))
        return modal_ratio(self.model.mass, self.model.damping, omega, self.mode(i), self.arithmetic)

    def zeta(self, i: int) -> Number:
        is_given = self.form != "dampers" and f"zeta_{i}" in self.values
        return super().zeta(i) if is_given or f"zeta{i}" in self.student_answers else self.find_ratio(i)

    def result(self, part: Part) -> Value:
        if part.index:
            return self.zeta(part.index) if part.stem == "zeta" else self.omega_d(part.index)
        if part.stem == "C":
            return self.matrix()
        return getattr(self.find_proportions(), part.stem) if (own := self.student_answer(part.name)) is None else own

    def curves(self) -> dict[str, list[tuple[float, float]]]:
        """The damping ratio, as a percentage, against the frequency."""
        highest = 1.2 * self.omega(self.model.size)
        if not self.is_rayleigh:
            bars = [(omega, height) for omega, zeta in self.marks() for height in (0.0, zeta, 0.0)]
            return {"": [(0.0, 0.0), *bars, (highest, 0.0)]}
        omegas = [highest * (n / _SAMPLES) ** 2 for n in range(1, _SAMPLES + 1)]
        terms = {omega: rayleigh_terms(self.proportions, omega) for omega in omegas}
        curves: dict[str, list[tuple[float, float]]] = {
            "ζ": [(omega, 100 * max(sum(both), 0)) for omega, both in terms.items()]
        }
        for n, name in enumerate(("α/(2ω)", "βω/2") if min(self.proportions) > 0 else ()):
            curves[name] = [(omega, 100 * both[n]) for omega, both in terms.items()]
        return curves

    def marks(self) -> list[tuple[float, float]]:
        return [(self.omega(i), 100 * self.zeta(i)) for i in self.elastic]

    def magnitude(self, part: Part) -> float:
        """Alpha or beta is zero if it gives a tiny share of the damping of every mode."""
        if part.stem not in ("alpha", "beta"):
            return super().magnitude(part)
        power = 1 if part.stem == "alpha" else -1
        alone = (float(2 * self.zeta(i) * self.omega(i) ** power) for i in self.elastic if self.zeta(i) > _NOISE)
        return min(alone, default=0.0)

    def check(self) -> None:
        super().check()
        model, spectrum = self.model, self.spectrum
        if self.form == "dampers":
            key = f"given.{next(name for name in DAMPER_GIVENS if name in self.givens)}"
            if pair := coupled_modes(model.mass, model.damping, spectrum.modes):
                cause = (
                    f"this damping couples modes {pair[0]} and {pair[1]}, so they have no damping ratios of their own"
                )
                remedy = "Make C equal to αM + βK, or leave it out and set dampers = true to have such dampers drawn."
                raise ProblemError(key, cause, remedy)
            scale = max(map(max, model.damping)) / max(map(max, model.mass))
            if not spectrum.roots[0] and modal_ratio(model.mass, model.damping, scale, spectrum.modes[0]) > 1e-6:
                cause = "this damping resists the rigid-body mode, which has no damping ratio"
                raise ProblemError(key, cause, "Leave out the dampers to the ground, or tie a mass to the ground.")
        elif self.form == "rayleigh" and spectrum.sharing(0)[1:]:
            raise ProblemError("form", "modes 1 and 2 have one frequency, so they cannot fix both α and β", _MODAL)
        elif any(len({self.zeta(j + 1) for j in spectrum.sharing(i - 1)}) > 1 for i in self.elastic):
            raise ProblemError("given.zeta", "two modes of one frequency have different ratios", "Make them equal.")
        for i in self.elastic:
            if self.zeta(i) < -_NOISE:
                cause = f"mode {i} would have a negative damping ratio, and so would grow without bound"
                raise ProblemError("given", cause, f"Give more damping to the higher modes. {_MODAL}")

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        if self.form == "rayleigh" and min(*self.terms(1), *self.terms(2)) < -_NOISE:
            return "α or β is negative, which no dampers could give"
        return super().unfairness(parts)


def _form(draw: GivenSampler, system: System, omegas: Vector) -> str:
    """The setting, or else what the givens imply."""
    request, chosen = draw.request, draw.givens.get(FORM.name)
    asked = draw.pinned(*DAMPER_GIVENS) or "dampers" in request.choices or "dampers" in request.ranges
    by_chance = not asked and ("C" in request.parts or chosen or draw.pinned("zeta"))
    if chosen == "dampers" or (system.damped and not by_chance):
        if draw.pinned("zeta") or chosen == "modal":
            cause = "the system has dampers of its own, which fix the damping ratios"
            raise ProblemError("given.zeta" if draw.pinned("zeta") else "form", cause, "Leave out one or the other.")
        if draw.pinned(*DAMPER_GIVENS) and not system.damped:
            raise ProblemError("form", "the system is given no damping", "Give it dampers, or leave out `form`.")
        return "dampers"
    one_a_mode = len(draw.givens.get("zeta", ())) == draw.size != 2
    # A system that is free only by chance is drawn again, so that every student has the same form.
    meant = request.choices.get("ends") == ("free-free",) or draw.pinned("springs", "segments", "K")
    free = not omegas[0] and (system.always_free or meant)
    return str(chosen or ("modal" if one_a_mode or draw.size == 1 or free else "rayleigh"))


def _check_ratios(ratios: Vector, form: str, omegas: Vector) -> None:
    if form == "rayleigh" and len(omegas) == 1:
        raise ProblemError("form", "Rayleigh damping is fixed by two modes, and this system has one", _MODAL)
    if form == "rayleigh" and not omegas[0]:
        raise ProblemError("form", "mode 1 is a rigid-body mode, which has no damping ratio to fix α and β", _MODAL)
    if len(ratios) != (len(omegas) if form == "modal" else 2):
        wanted = f"Give {len(omegas)}, one a mode." if form == "modal" else f"Give those of modes 1 and 2. {_MODAL}"
        raise ProblemError("given.zeta", f"there are {len(ratios)} entries", wanted)
    if not omegas[0] and ratios[0]:
        raise ProblemError("given.zeta", "mode 1 is a rigid-body mode, which has no damping ratio", "Give it 0.")
    if not any(ratios):
        raise ProblemError("given.zeta", "every entry is zero", "Give some damping, such as 0.05.")


class _Exchanged(Damping):
    def find_proportions(self) -> Proportions:
        return Proportions(*super().find_proportions()[::-1])


class _ExchangedInWriting(Damping):
    """As by one whose textbook has C = alpha K + beta M."""

    def result(self, part: Part) -> Value:
        return self.find_proportions()[part.stem == "alpha"] if part.stem in ("alpha", "beta") else super().result(part)


class _WithoutTwo(Damping):
    """zeta = alpha/w + beta w throughout."""

    def given_ratio(self, i: int) -> Number:
        return super().given_ratio(i) / 2

    def find_ratio(self, i: int) -> Number:
        return 2 * super().find_ratio(i)


class _InHertz(Damping):
    def frequency(self, i: int) -> Number:
        return self.arithmetic.round(self.omega(i) / tau)


class _Squared(Damping):
    def frequency(self, i: int) -> Number:
        return self.root(i)


class _FromDampedFrequencies(Damping):
    def frequency(self, i: int) -> Number:
        return self.omega(i) * self.arithmetic.sqrt(1 - self.values.get(f"zeta_{i}", 0) ** 2)


class _InPercent(Damping):
    def given_ratio(self, i: int) -> Number:
        return 100 * super().given_ratio(i)


class _EqualRatios(Damping):
    def given_ratio(self, i: int) -> Number:
        return super().given_ratio(1)


class _InModalCoordinates(Damping):
    def matrix(self) -> Matrix:
        return diagonal([self.arithmetic.round(share.factor * share.modal_mass**2) for share in self.shares])


class _PerUnitModalMass(Damping):
    def matrix(self) -> Matrix:
        return diagonal([self.arithmetic.round(share.factor * share.modal_mass) for share in self.shares])


class _NotNormalised(Damping):
    def share(self, i: int) -> ModalDamping:
        share = super().share(i)
        return share._replace(factor=self.arithmetic.round(share.factor * share.modal_mass))


class _InvertedWithoutMass(Damping):
    def share(self, i: int) -> ModalDamping:
        share = super().share(i)
        return share._replace(factor=self.arithmetic.round(share.factor / share.modal_mass))


class _RatioWithoutMass(Damping):
    def find_ratio(self, i: int) -> Number:
        mode, model = self.mode(i), self.model
        return modal_ratio(identity(model.size), model.damping, self.frequency(i), mode, self.arithmetic)


class _RatioFromDiagonal(Damping):
    def find_ratio(self, i: int) -> Number:
        return self.arithmetic.round(self.model.damping[i - 1][i - 1] / (2 * self.omega(i) * self.model.masses[i - 1]))


def _one_term(kept: int) -> type[Task]:
    class OneTerm(Damping):
        def terms(self, i: int) -> Vector:
            return [super().terms(i)[kept]]

    return OneTerm


def _damped_by(factor: Callable[[Number], Number]) -> type[Task]:
    """With another function of zeta for 1 - zeta^2 under the root."""

    class Misquoted(Damping):
        def omega_d(self, i: int) -> Number:
            return self.arithmetic.round(self.omega(i) * self.arithmetic.sqrt(factor(self.zeta(i))))

    return Misquoted


def _under(*forms: str) -> Callable[[System], bool]:
    return lambda system: FORM.of(system.givens) in forms


_WITHOUT_MASS = {"modal": (_NotNormalised, _InvertedWithoutMass), "dampers": (_RatioWithoutMass,)}
_OF_DAMPING = stems("alpha", "beta", "C", "zeta", "omega_d")
_FORMULA = "In each mode, 2ζω = α + βω², where ω is the undamped frequency in rad/s."
_DAMPED = "The damped frequency is ω√(1 − ζ²)."

Damping.mistakes = (
    Mistake(
        "percent-not-divided",
        lambda system: [MistakeForm(step=_InPercent)] * _under("rayleigh", "modal")(system),
        stems("alpha", "beta", "C", "zeta"),
        may_be_hidden=True,
        kind="slip",
    ),
    *mass_mistakes(),
    worded(
        "coefficients-exchanged",
        "exchanged α and β",
        "Here α multiplies M and is in 1/s, and β multiplies K and is in seconds.",
        _ExchangedInWriting,
        _Exchanged,
        where=_under("rayleigh", "dampers"),
        affects=_OF_DAMPING,
        kind="slip",
    ),
    worded("two-left-out", "used ζω instead of 2ζω", "A mode's XᵀCX / XᵀMX is 2ζω.", _WithoutTwo, affects=_OF_DAMPING),
    worded(
        "hertz-in-damping",
        "used f in Hz instead of ω in rad/s in the formulas for damping",
        "In 2ζω, and in the formulas that come from it, ω is in rad/s.",
        _InHertz,
        affects=_OF_DAMPING,
        kind="slip",
    ),
    worded(
        "root-in-damping",
        "used ω² instead of ω in the formulas for damping",
        "Take the square root of each eigenvalue before it goes into 2ζω.",
        _Squared,
        affects=_OF_DAMPING,
        kind="slip",
    ),
    worded(
        "damped-frequency-in-damping",
        "used the damped frequencies instead of the undamped ones in 2ζω",
        "A damping ratio is defined with the undamped frequency: XᵀCX / XᵀMX is 2ζω.",
        _FromDampedFrequencies,
        where=_under("rayleigh", "modal"),
        affects=_OF_DAMPING,
    ),
    worded(
        "one-ratio-for-all",
        "used the damping ratio of mode 1 for every mode",
        "Each mode enters with its own ratio; the short formulas hold only where the ratios are equal.",
        _EqualRatios,
        where=_under("rayleigh", "modal"),
        affects=_OF_DAMPING,
    ),
    worded(
        "one-term-of-ratio",
        "used only one of the two terms of ζ = α/(2ω) + βω/2",
        _FORMULA,
        _one_term(0),
        _one_term(1),
        where=_under("rayleigh", "dampers"),
        affects=stems("zeta", "omega_d"),
    ),
    worded(
        "damping-left-modal",
        "gave the modal damping matrix instead of C in physical coordinates",
        "Transform to physical coordinates: each mode adds (MX)(MX)ᵀ times 2ζω / XᵀMX.",
        _InModalCoordinates,
        _PerUnitModalMass,
        where=_under("modal"),
        affects=stems("C"),
    ),
    worded(
        "damping-without-modal-mass",
        "used 2ζω instead of 2ζω·XᵀMX for a mode's generalised damping",
        "Unless the modes are mass-normalised, each needs its own XᵀMX.",
        lambda system: [MistakeForm(step=step) for step in _WITHOUT_MASS[FORM.of(system.givens)]],
        where=_under("modal", "dampers"),
        affects=stems("C", "zeta", "omega_d"),
    ),
    worded(
        "ratio-from-diagonal",
        "used Cᵢᵢ/Mᵢᵢ instead of XᵀCX / XᵀMX for 2ζω",
        "A mode moves every coordinate, so its 2ζω is XᵀCX / XᵀMX.",
        _RatioFromDiagonal,
        where=_under("dampers"),
        affects=stems("zeta", "omega_d"),
    ),
    worded(
        "undamped-given-for-damped",
        "gave the undamped frequency instead of the damped one",
        _DAMPED,
        _damped_by(lambda zeta: 1),
        affects=stems("omega_d"),
    ),
    worded(
        "damped-given-for-undamped",
        "gave the damped frequency instead of the natural frequency",
        "The natural frequency ω is that of the system without its damping.",
        MistakeForm(slip=lambda work, part: work.omega_d(part.index) if isinstance(work, DampedTask) else None),
        affects=stems("omega"),
    ),
    worded(
        "damped-frequency-formula",
        "used another factor, such as √(1 + ζ²), instead of √(1 − ζ²) for the damped frequency",
        _DAMPED,
        *map(_damped_by, (lambda z: 1 + z**2, lambda z: 1 - z, lambda z: (1 - z**2) ** 2, lambda z: 1 - 2 * z**2)),
        affects=stems("omega_d"),
        kind="slip",
    ),
)
