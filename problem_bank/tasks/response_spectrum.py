"""The peak response to a ground motion, from a response spectrum."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from math import tau

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.figures.ground import on_shaking_ground
from problem_bank.givens import Choice, Given, PrintedGiven
from problem_bank.limits import Motion, harmonic
from problem_bank.method import MethodChoice
from problem_bank.mistake import MistakeForm, stems, worded
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.assembly import as_tree
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Vector, dot, identity, is_diagonal, normalise, total, transpose
from problem_bank.solver.spectrum_analysis import (
    Corner,
    Participation,
    absolute_sum,
    correlation,
    cqc,
    ordinate,
    participation,
    segment,
    srss,
)
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, all_numbered, vector_givens
from problem_bank.tasks.damped import RATIOS, ZETA, DampedTask, ratio_givens
from problem_bank.tasks.modal import MODE, NORMALISE, OMEGA, POLYNOMIAL
from problem_bank.units import ACCELERATION, DISPLACEMENT, FORCE, GRAVITY, MASS, NUMBER, ONE, Quantity

_MOST_CORNERS = 40
"""The sheet lists them all, so that no mark depends on reading a graph by eye."""
_USUAL_RATIO = 0.05
_HIGHER_MODES = 1.03
"""The least factor by which they must raise the base shear, for it to show that they were counted."""
_EARLIEST_PLATEAU = (0.05, 0.15)
"""The shortest periods, in seconds, at which the plateau of an earthquake's spectrum starts and ends."""
_LATEST_END = 0.6
"""Of the plateau, as a share of the fundamental period."""
_ROOT_MASS = Quantity(("kg^0.5",), ("lb^0.5*s/in^0.5",), mass=0.5)

_COMBINE = Choice("combine", "the rule that combines the modes' peaks", ("srss", "cqc", "sum"), kept=True)
_ACCELERATIONS = Choice(
    "accelerations", "whether a spectrum is plotted, or Sa is listed for each mode", ("plotted", "listed"), ("plotted",)
)


def _of_mode(stem: str, kind: Kind, quantity: Quantity, words: str, hint: str) -> Part:
    words += " of mode {n}"
    return Part(stem, kind, quantity, numbering="mode", label=f"the {words}", caption=words.capitalize(), hint=hint)


_ORDINATE = _of_mode(
    "Sa",
    Kind.NUMBER,
    ACCELERATION,
    "spectral acceleration",
    "Read the spectrum at the mode's period, in seconds, by linear interpolation between its points.",
)
_FACTOR = _of_mode(
    "participation",
    Kind.NUMBER,
    NUMBER,
    "participation factor",
    "Check that the modes, each times its participation factor, add up to the influence vector.",
)
_EFFECTIVE_MASS = _of_mode(
    "effective_mass",
    Kind.NUMBER,
    MASS,
    "effective mass",
    "Check that the effective masses of all the modes add up to ιᵀMι, which is the total mass if ι is all ones.",
)
_FORCES = _of_mode(
    "forces", Kind.VECTOR, FORCE, "forces", "Check that the forces are in proportion to MX, and give the base shear."
)
_MODAL_SHEAR = _of_mode(
    "base_shear",
    Kind.NUMBER,
    FORCE,
    "base shear",
    "Check that it is the mode's effective mass times its spectral acceleration.",
)
_SHEAR = Part(
    "base_shear",
    Kind.NUMBER,
    FORCE,
    label="the peak base shear",
    caption="Peak base shear",
    hint="Find each mode's base shear first, and then combine those.",
)
_DISPLACEMENTS = Part(
    "displacements",
    Kind.VECTOR,
    DISPLACEMENT,
    label="the peak displacements",
    caption="Peak displacements",
    hint="Find each mode's displacements from its spectral displacement, then combine them entry by entry.",
)


class ResponseSpectrum(DampedTask):
    name = "response-spectrum"
    summary = "the peak response to a ground motion, from a spectrum"
    part_types = (_ORDINATE, _FACTOR, _EFFECTIVE_MASS, _FORCES, _MODAL_SHEAR, _SHEAR, _DISPLACEMENTS)
    specs = (
        Given("Sa", "list", "the spectral accelerations, from mode 1", ACCELERATION, si=(3, 9), us=(120, 350)),
        Given("spectrum", "points", "[period, Sa] at each corner of the spectrum, joined by straight lines"),
        Given("influence", "list", "what a unit movement of the ground moves each coordinate by", signed=True),
        replace(RATIOS, about="the damping ratios, from mode 1, which the CQC rule needs"),
    )
    choices = (_COMBINE, _ACCELERATIONS, NORMALISE)
    inner_steps = (POLYNOMIAL, OMEGA, MODE, ZETA)
    styles = ("numbers",)
    smallest_size = 1
    largest_usual_size = 2
    follow_through_choices = wrong_model_choices = ("mass_by", "shear_by")

    mass_by = MethodChoice("factor times excitation", "excitation squared", "factor squared")
    shear_by = MethodChoice("effective mass", "forces")

    @classmethod
    def objection(cls, system: type[System]) -> str | None:
        if system.always_free:
            return "a ground motion reaches a system through its supports, and this one has none"
        turns = system.rotation or (system.rotations is not System.rotations and not system.prints_matrices)
        return "it takes masses that move along the line of the ground's motion" if turns else None

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        quantity = _ROOT_MASS if NORMALISE.of(system.givens) == "mass" else NUMBER
        factor = cls.at_scale(replace(_FACTOR, quantity=quantity), system)
        read = (_ORDINATE,) if "spectrum" in system.givens else ()
        return all_numbered((*read, factor, *cls.part_types[2:]), system.size)

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        if system.size == 1:
            return ["period1", *(["Sa1"] if "spectrum" in system.givens else []), "base_shear", "displacements"]
        return ["period1", "period2", "participation1", "effective_mass1", "forces1", "base_shear", "displacements"]

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        if system.size == 1:
            return cls.default_parts(system)
        return ["period1", "period2", "mode1", "mode2", "participation1", "base_shear", "displacements"]

    @classmethod
    def figure(cls, system: System, loads: Loads) -> Figure | None:
        figure = system.figure(loads)
        return on_shaking_ground(figure) if figure and system.body == "floor" else figure

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.require_stiffness()
        if not solution.spectrum.roots[0]:
            cause = "a ground motion reaches a system through its supports, and this one is free to move as a whole"
            raise ProblemError("task", cause, "Tie a mass to the ground, or choose another task.")
        if system.rotations[0] or (any(system.rotations) and not draw.pinned("influence")):
            remedy = "Put a translation first, and give `influence`, which is usually 0 for an angle."
            raise ProblemError(
                "given.coordinates", "the ground's motion is a translation, and not all of these are", remedy
            )
        if not any(draw.givens.get("influence", (1,))):
            raise ProblemError("given.influence", "every entry is zero", "Give 1 where a mass moves with the ground.")
        periods = [tau / omega for omega in solution.spectrum.frequencies]
        is_drawn = draw.is_free("masses", "springs") and not draw.pinned("Sa", "spectrum")
        if is_drawn and system.body == "floor" and system.size > 1 and _LATEST_END * periods[0] < _EARLIEST_PLATEAU[1]:
            cause = "the building is too stiff for a realistic spectrum"
            raise ProblemError("given", cause, "Give its masses and stiffnesses, or the spectrum.")
        _draw_accelerations(draw, periods)
        if "form" not in draw.givens:  # or else an earlier task finds the ratios
            if _COMBINE.of(draw.givens) == "cqc":
                draw.keep("zeta", (draw.value("zeta", (_USUAL_RATIO, _USUAL_RATIO)),))
            if "zeta" in draw.givens:
                system.require_count("zeta", *{1, draw.size})
                draw.givens["zeta"] *= draw.size // len(draw.givens["zeta"])

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        unit, corners = ACCELERATION.unit(system.units), list(enumerate(system.givens.get("spectrum", ()), 1))
        return [
            *(
                PrintedGiven(f"Sa_{n}", "Sa", sa, ONE, unit, (n,))
                for n, sa in enumerate(system.givens.get("Sa", ()), 1)
            ),
            *(PrintedGiven(f"corner_{n}", "corner_periods", period, ONE, "s", (n,)) for n, (period, _) in corners),
            *(PrintedGiven(f"ordinate_{n}", "corner_accelerations", sa, ONE, unit, (n,)) for n, (_, sa) in corners),
            *vector_givens(system, "influence", NUMBER),
            *ratio_givens(system),
        ]

    @property
    def modes(self) -> range:
        """Those that are counted."""
        return range(1, self.model.size + 1)

    @property
    def rule(self) -> str:
        return str(_COMBINE.of(self.givens))

    @property
    def influence(self) -> Vector:
        return self.vector("influence") or (self.arithmetic.number(1),) * self.model.size

    @cached_property
    def corners(self) -> list[Corner]:
        places = range(1, len(self.givens.get("spectrum", ())) + 1)
        return [(self.values[f"corner_{n}"], self.values[f"ordinate_{n}"]) for n in places]

    def abscissa(self, i: int) -> Number:
        """Where the spectrum is read."""
        own = self.student_answer(f"period{i}")
        return self.period(i) if own is None else own

    def segment(self, i: int) -> tuple[Corner, Corner]:
        return segment(self.corners, self.abscissa(i))

    def acceleration(self, i: int) -> Number:
        if (own := self.student_answer(f"Sa{i}")) is not None:
            return own
        return ordinate(self.corners, self.abscissa(i), self.arithmetic) if self.corners else self.values[f"Sa_{i}"]

    def find_participation(self, i: int) -> Participation:
        return participation(self.model.mass, self.scaled(i), self.influence, self.arithmetic)

    @cached_property
    def _found(self) -> dict[int, Participation]:
        return {}

    def participation(self, i: int) -> Participation:
        if i not in self._found:
            self._found[i] = self.find_participation(i)
        return self._found[i]

    def factor(self, i: int) -> Number:
        own = self.student_answer(f"participation{i}")
        return self.participation(i).factor if own is None else own

    def effective_mass(self, i: int) -> Number:
        if (own := self.student_answer(f"effective_mass{i}")) is not None:
            return own
        found, rounded = self.participation(i), self.arithmetic.round
        if self.mass_by == "excitation squared":
            return rounded(rounded(found.excitation**2) / found.modal_mass)
        if self.mass_by == "factor squared":
            return rounded(rounded(self.factor(i) ** 2) * found.modal_mass)
        return rounded(self.factor(i) * found.excitation)

    def modal_acceleration(self, i: int) -> Number:
        """The peak pseudo-acceleration of the modal coordinate."""
        return self.arithmetic.interim(self.factor(i) * self.acceleration(i))

    def forces(self, i: int) -> Vector:
        if own := self.student_answer(f"forces{i}"):
            return list(own)
        size = self.modal_acceleration(i)
        return [self.arithmetic.round(size * entry) for entry in self.participation(i).inertia]

    def base_shear(self, i: int) -> Number:
        if (own := self.student_answer(f"base_shear{i}")) is not None:
            return own
        if self.shear_by == "forces" or f"forces{i}" in self.student_answers:
            return dot(self.forces(i), self.influence, self.arithmetic)
        return self.arithmetic.round(self.effective_mass(i) * self.acceleration(i))

    def amplitude(self, i: int) -> Number:
        """The peak of the modal coordinate."""
        return self.arithmetic.interim(self.modal_acceleration(i) / self.root(i))

    def displacements(self, i: int) -> Vector:
        size = self.amplitude(i)
        return [self.arithmetic.round(size * entry) for entry in self.scaled(i)]

    @cached_property
    def correlations(self) -> dict[tuple[int, int], Number]:
        return {
            pair: correlation(list(map(self.omega, pair)), list(map(self.zeta, pair)), self.arithmetic)
            for pair in combinations(self.modes, 2)
        }

    def combined(self, peaks: Vector) -> Number:
        if self.rule == "cqc":
            return cqc(peaks, list(self.correlations.values()), self.arithmetic)
        return (srss if self.rule == "srss" else absolute_sum)(peaks, self.arithmetic)

    def peak_shear(self) -> Number:
        return self.combined([self.base_shear(i) for i in self.modes])

    def result(self, part: Part) -> Value:
        if part.index:
            steps = {"Sa": self.acceleration, "participation": self.factor}
            return (steps.get(part.stem) or getattr(self, part.stem))(part.index)
        if (own := self.student_answer(part.name)) is not None:
            return own
        if part.stem == "base_shear":
            return self.peak_shear()
        return [self.combined(peaks) for peaks in transpose([self.displacements(i) for i in self.modes])]

    def motions(self) -> list[Motion]:
        return [Motion(("Sa", "spectrum"), [harmonic(self.displacements(i), self.omega(i)) for i in self.modes])]

    def marks(self) -> list[Corner]:
        return [(self.period(i), self.acceleration(i)) for i in self.modes]

    def is_excited(self, i: int) -> bool:
        """A symmetric system's antisymmetric modes are not."""
        return bool(self.effective_mass(i) > 1e-16 * max(map(self.effective_mass, self.modes)))

    def magnitude(self, part: Part) -> float:
        if part.stem not in ("participation", "effective_mass", "forces", "base_shear"):
            return super().magnitude(part)
        if not part.index or self.is_excited(part.index):
            return 0.0
        others = (self.result(part.numbered(i)) for i in self.modes)
        return float(max(max(map(abs, other)) if part.dimensions else abs(other) for other in others))

    def check(self) -> None:
        super().check()
        for i in self.modes:
            if self.spectrum.sharing(i - 1)[1:]:
                cause = f"modes {i} and {i + 1} have one frequency, so their separate peaks are not defined"
                raise ProblemError("given", cause, "Change a mass or a stiffness.")
            if self.corners and not self.corners[0][0] <= self.period(i) <= self.corners[-1][0]:
                cause = f"it does not reach the period of mode {i}, which is {self.period(i):.3g} s"
                raise ProblemError("given.spectrum", cause, "Add a point beyond that period.")

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        if reason := next(filter(None, map(self.poorly_scaled, self.modes)), None):
            return reason
        # Between two supports the ground hardly excites mode 2, whatever the numbers.
        stands = self.model.size > 1 and as_tree(self.model.size, self.model.springs)
        if stands and _SHEAR in parts and self.peak_shear() < _HIGHER_MODES * self.base_shear(1):
            return "the higher modes add so little to the base shear that leaving them out would pass"
        return super().unfairness(parts)


def _draw_accelerations(draw: GivenSampler, periods: Sequence[float]) -> None:
    chosen = draw.request.choices.get(_ACCELERATIONS.name, _ACCELERATIONS.options)
    for name, option in (("Sa", "listed"), ("spectrum", "plotted")):
        if draw.pinned(name) and (option not in chosen or all(map(draw.pinned, ("Sa", "spectrum")))):
            cause = "the accelerations are either listed in `Sa` or read from `spectrum`"
            raise ProblemError(f"given.{name}", cause, "Give only one of them, and leave out `accelerations`.")
    if not draw.pinned("Sa", "spectrum"):
        corners = _design_spectrum(draw, periods[0])
        if draw.choose(_ACCELERATIONS.name) == "plotted":
            draw.keep("spectrum", corners)
        elif "Sa" in draw.request.ranges:
            draw.numbers("Sa", draw.size)
        else:
            draw.keep("Sa", tuple(plain(float(f"{ordinate(corners, period):.3g}")) for period in periods))
    if len(listed := draw.givens.get("Sa", periods)) != draw.size:
        raise ProblemError("given.Sa", f"there are {len(listed)} entries", f"Give {draw.size}, one a mode.")
    corners = draw.givens.get("spectrum", ())
    if len(corners) > _MOST_CORNERS:
        raise ProblemError("given.spectrum", f"there are {len(corners)} points", f"Give at most {_MOST_CORNERS}.")
    for (earlier, _), (later, _) in pairwise(corners):
        if later <= earlier:
            raise ProblemError("given.spectrum", f"the period {later} follows {earlier}", "List them in rising order.")


def _design_spectrum(draw: GivenSampler, period: float) -> tuple[Corner, ...]:
    """As building codes have it: a rise to 2.5 times the ground's acceleration, a plateau, and a fall as 1/T.

    The fundamental `period` is on the fall, so that the higher modes count for something. The plateau is as late as an
    earthquake's, if that period allows.
    """
    earliest_start, earliest_end = _EARLIEST_PLATEAU
    plateau, latest = draw.value("Sa"), _LATEST_END * period
    if latest < earliest_end:
        end = draw.random.short(0.5 * period, latest)
    elif 0.3 * period < earliest_end:
        end = draw.random.short(earliest_end, latest, step=0.01)
    else:
        end = draw.random.short(0.3 * period, latest)
    start = float(f"{max(end / draw.random.between(3, 5), min(earliest_start, end / 2)):.2g}")
    falling = [(n * end, float(f"{plateau / n:.2g}")) for n in (1.5, 2.5, 4)]
    corners = [(0, 0.4 * plateau), (start, plateau), (end, plateau), *falling]
    return tuple((plain(period), plain(ordinate)) for period, ordinate in corners)


def _combining(rule: Callable[[Vector], Number]) -> type[Task]:
    class Combined(ResponseSpectrum):
        def combined(self, peaks: Vector) -> Number:
            return self.arithmetic.round(rule(peaks))

    return Combined


class _ForcesCombinedFirst(ResponseSpectrum):
    def peak_shear(self) -> Number:
        forces = transpose([self.forces(i) for i in self.modes])
        return dot(list(map(self.combined, forces)), self.influence, self.arithmetic)


class _InfluenceOfOnes(ResponseSpectrum):
    @property
    def influence(self) -> Vector:
        return (1.0,) * self.model.size


class _ModeReversed(ResponseSpectrum):
    def scaled(self, i: int) -> Vector:
        return super().scaled(i)[::-1]


class _Unweighted(ResponseSpectrum):
    def find_participation(self, i: int) -> Participation:
        bare = participation(identity(self.model.size), self.scaled(i), self.influence, self.arithmetic)
        return super().find_participation(i)._replace(factor=bare.factor)


def _factor_as(wrong: Callable[[Participation], Number]) -> type[Task]:
    class Factor(ResponseSpectrum):
        def find_participation(self, i: int) -> Participation:
            found = super().find_participation(i)
            return found._replace(factor=self.arithmetic.round(wrong(found)))

    return Factor


class _FactorLeftOut(ResponseSpectrum):
    def modal_acceleration(self, i: int) -> Number:
        return self.acceleration(i)


def _effective_mass_as(wrong: Callable[[ResponseSpectrum, int], Number]) -> type[Task]:
    class Mass(ResponseSpectrum):
        def effective_mass(self, i: int) -> Number:
            return wrong(self, i)

    return Mass


def _divided_by_omega_to(power: int) -> type[Task]:
    class Amplitude(ResponseSpectrum):
        def amplitude(self, i: int) -> Number:
            return self.arithmetic.interim(self.modal_acceleration(i) / self.omega(i) ** power)

    return Amplitude


def _read_at(wrong: Callable[[ResponseSpectrum, int], Number]) -> type[Task]:
    class Read(ResponseSpectrum):
        def abscissa(self, i: int) -> Number:
            return wrong(self, i)

    return Read


class _FirstAcceleration(ResponseSpectrum):
    def acceleration(self, i: int) -> Number:
        return super().acceleration(1)


class _Plateau(ResponseSpectrum):
    def acceleration(self, i: int) -> Number:
        return max(height for _, height in self.corners)


def _in_g(system: System) -> list[MistakeForm]:
    def times(factor: float) -> MistakeForm:
        scaled = [given.symbol for given in ResponseSpectrum.elements(system) if given.unit.endswith("/s^2")]
        return MistakeForm(givens=lambda values: {**values, **{symbol: factor * values[symbol] for symbol in scaled}})

    return [times(GRAVITY[system.units]), times(1 / GRAVITY[system.units])]


def _shape_times_mass_to(power: float) -> type[Task]:
    """An eigenvector of the mass-normalised K is M^(1/2) X. It is left so, or multiplied by M^(1/2) again."""

    class Shape(ResponseSpectrum):
        def mode(self, i: int) -> Vector:
            pairs = zip(self.model.masses, super().mode(i), strict=True)
            return normalise([abs(mass) ** power * entry for mass, entry in pairs], self.arithmetic)[1]

    return Shape


def _combines(*rules: str) -> Callable[[System], bool]:
    return lambda system: system.size > 1 and _COMBINE.of(system.givens) in rules


def _is_combined(part: Part) -> bool:
    return part.name in ("base_shear", "displacements")


def _has_modes(system: System) -> bool:
    return system.size > 1


_FROM_SPECTRUM = stems("Sa", "forces", "base_shear", "displacements")
_FROM_FACTOR = stems("participation", "effective_mass", "forces", "base_shear", "displacements")
_FROM_MASS = stems("effective_mass", "base_shear")
_FACTOR_IS = "The participation factor is XᵀMι / XᵀMX, where ι is the influence vector."
_MASS_IS = "A mode's effective mass is (XᵀMι)² / XᵀMX."

ResponseSpectrum.mistakes = (
    *mass_mistakes(),
    worded(
        "summed-for-srss",
        "added the modal peaks directly instead of combining their squares",
        "The modal peaks do not occur at the same time, so combine their squares by the rule on the sheet.",
        _combining(absolute_sum),
        _combining(lambda peaks: abs(sum(peaks))),
        where=_combines("srss", "cqc"),
        affects=_is_combined,
    ),
    worded(
        "srss-for-another-rule",
        "combined the modes by SRSS instead of the rule that is asked",
        "Combine the modal peaks by the formula on the sheet.",
        _combining(srss),
        where=_combines("sum", "cqc"),
        affects=_is_combined,
    ),
    worded(
        "peaks-summed-with-signs",
        "added the signed modal peaks instead of their magnitudes",
        "A peak may have either sign, so add the magnitudes.",
        _combining(lambda peaks: abs(sum(peaks))),
        where=_combines("sum"),
        affects=_is_combined,
    ),
    worded(
        "combined-without-root",
        "left out the square root in combining the modes",
        "Add the squares, then take the square root of the sum.",
        _combining(lambda peaks: dot(peaks, peaks)),
        where=_combines("srss", "cqc"),
        affects=_is_combined,
        kind="slip",
    ),
    worded(
        "higher-modes-left-out",
        "used the peak of mode 1 alone instead of combining all the modes",
        "Find the peak in every mode, and combine them all.",
        _combining(lambda peaks: abs(peaks[0])),
        where=_has_modes,
        affects=_is_combined,
    ),
    worded(
        "forces-combined-first",
        "added the combined peak forces instead of combining the modal base shears",
        "Combining loses the signs, so find the base shear in each mode and combine those.",
        _ForcesCombinedFirst,
        where=_has_modes,
        affects=lambda part: part.name == "base_shear",
    ),
    worded(
        "influence-of-ones",
        "used a vector of ones instead of the given influence vector",
        "Not every {body} moves as far as the support here, so use the influence vector that is given.",
        _InfluenceOfOnes,
        where=lambda system: set(system.givens.get("influence", (1,))) != {1},
        affects=_FROM_FACTOR,
        kind="model",
    ),
    worded(
        "mode-against-masses",
        "numbered the {bodies} in opposite orders in the mode shapes and in M",
        "Keep to the sheet's numbering in every vector and matrix.",
        _ModeReversed,
        where=_has_modes,
        affects=_FROM_FACTOR,
        kind="slip",
    ),
    worded(
        "root-mass-not-inverted",
        "did not divide the eigenvectors by the square roots of the masses",
        "An eigenvector of the mass-normalised K becomes a mode when it is multiplied by the inverse of √M.",
        _shape_times_mass_to(1),
        _shape_times_mass_to(0.5),
        where=lambda system: system.size > 1 and is_diagonal(system.nominal.mass),
        affects=lambda part: part.stem == "mode" or _FROM_FACTOR(part),
    ),
    worded(
        "total-for-effective-mass",
        "gave the total mass instead of the mode's effective mass",
        f"{_MASS_IS[:-1]}; only all of them together make the total.",
        _effective_mass_as(lambda work, i: total(work.model.masses, work.arithmetic)),
        affects=_FROM_MASS,
    ),
    worded(
        "generalised-for-effective-mass",
        "used XᵀMX or XᵀMι instead of (XᵀMι)² / XᵀMX for the effective mass",
        _MASS_IS,
        _effective_mass_as(lambda work, i: work.participation(i).modal_mass),
        _effective_mass_as(lambda work, i: work.participation(i).excitation),
        affects=_FROM_MASS,
    ),
    worded(
        "participation-without-mass",
        "left M out of the participation factor",
        _FACTOR_IS,
        _Unweighted,
        affects=_FROM_FACTOR,
    ),
    worded(
        "participation-not-divided",
        "used XᵀMι instead of XᵀMι / XᵀMX for the participation factor",
        _FACTOR_IS,
        _factor_as(lambda found: found.excitation),
        affects=_FROM_FACTOR,
    ),
    worded(
        "participation-inverted",
        "used XᵀMX / XᵀMι instead of XᵀMι / XᵀMX for the participation factor",
        _FACTOR_IS,
        _factor_as(lambda found: found.modal_mass / found.excitation),
        affects=_FROM_FACTOR,
        kind="slip",
    ),
    worded(
        "participation-left-out",
        "left the participation factor out of a mode's peak",
        "A mode's peak is its shape times its participation factor times the spectral value.",
        _FactorLeftOut,
        affects=stems("forces", "base_shear", "displacements"),
    ),
    worded(
        "acceleration-for-displacement",
        "used the spectral acceleration instead of the spectral displacement",
        "The spectral displacement is the spectral acceleration divided by ω², with ω in rad/s.",
        _divided_by_omega_to(0),
        _divided_by_omega_to(1),
        affects=stems("displacements"),
    ),
    worded(
        "spectrum-at-frequency",
        "read the spectrum at a frequency, or at 1/ω, instead of the period 2π/ω",
        "The spectrum is plotted against the period, 2π/ω.",
        _read_at(lambda work, i: work.omega(i) / tau),
        _read_at(lambda work, i: 1 / work.omega(i)),
        where=lambda system: "spectrum" in system.givens,
        affects=_FROM_SPECTRUM,
    ),
    worded(
        "one-acceleration-for-all",
        "used one spectral acceleration for every mode",
        "Each mode has its own period, and so its own value of the spectrum.",
        _FirstAcceleration,
        lambda system: [MistakeForm(step=_Plateau)] * ("spectrum" in system.givens),
        affects=_FROM_SPECTRUM,
    ),
    worded(
        "acceleration-in-g",
        "multiplied or divided the spectral accelerations by g",
        "The spectrum is given in units of acceleration, not in multiples of g, so use its values as they are.",
        _in_g,
        affects=_FROM_SPECTRUM,
    ),
    worded(
        "forces-without-signs",
        "gave the forces of a mode without their signs",
        "Within one mode the forces keep the signs of ΓMX; only combined peaks are all positive.",
        MistakeForm(slip=lambda work, part: list(map(abs, work.answer(part)))),
        affects=stems("forces"),
    ),
)
