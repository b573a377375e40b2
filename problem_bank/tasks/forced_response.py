"""The motion from rest under a step, an impulse, a pulse or a sine, by modal superposition."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import hypot, radians, sin, tau

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.givens import Choice, Given, PrintedGiven, Range
from problem_bank.limits import Motion
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, stems, worded
from problem_bank.mistakes.inverses import mass_mistakes
from problem_bank.mistakes.transients import (
    MODAL_MASS_LEFT_OUT,
    OF_THE_MOTION,
    RATIOS_LEFT_OUT,
    damping_mistakes,
    worked_as,
)
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Vector, dot
from problem_bank.solver.motion import Term, collected, terms_of, value_at
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.solver.oscillator import Oscillator
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, draw_frequency, nearest_mode, usual_force, vector_givens
from problem_bank.tasks.damped import RATIOS, ratio_givens
from problem_bank.tasks.modal import NORMALISE
from problem_bank.tasks.time_response import MODAL_DAMPING, MOTION, TimeResponse, draw_ratios, motion_of
from problem_bank.units import FORCE, FREQUENCY, RESPONSE, TIME, Quantity

_TIME, _DURATION, _AFTERWARDS = (1.4, 2.9), (0.9, 2.0), (0.5, 1.4)
"""As angles that the lowest mode turns through. An error in a frequency grows with the angle, so they are small."""
_RESONANCE = 0.01
"""An undamped mode that is forced this near its frequency has two huge terms that no hand work can tell apart."""
_HEAVY_DAMPING = 0.1
"""From this ratio on, the response near resonance does not hang on the last figures of the frequency."""
_NEAR_A_NODE = 0.1
"""A generalised force below this share of the largest that the load could give is swamped by rounding."""
_CANCELLED = 0.2
"""A sum below this share of its terms' sizes has lost too many figures."""
_LONG_PULSE, _INSTANTS = 12, 24
"""A pulse through which the highest mode turns by no more than this angle is followed at so many instants."""

IMPULSE = Quantity(
    ("N*s", "N*m*s"), ("lb*s", "lb*in*s"), force=1, mass=0.5, stiffness=-0.5, length_exponents=FORCE.length_exponents
)
LOAD = Choice("load", "how the force varies in time", ("step", "impulse", "pulse", "sine"), kept=True)
_OWN_GIVENS = {"duration": "pulse", "omega": "sine"}

_MODAL_FORCE = Part(
    "modal_force",
    Kind.NUMBER,
    FORCE,
    numbering="mode",
    label="the generalised force of mode {n}",
    caption="Generalised force of mode {n}",
    hint="Check the mode shape, then multiply each of its entries by the {force} on that coordinate, and add.",
)
_MODAL_IMPULSE = replace(
    _MODAL_FORCE,
    quantity=IMPULSE,
    label="the generalised impulse of mode {n}",
    caption="Generalised impulse of mode {n}",
)
_MOTION = replace(
    MOTION,
    quantity=RESPONSE,
    caption="Forced response of coordinate {n}",
    hint="Check each frequency, mode and generalised mass, and that each modal coordinate starts from rest.",
)
_DISPLACEMENTS = Part(
    "displacements",
    Kind.VECTOR,
    RESPONSE,
    label="the list of displacements",
    caption="Displacements at the given time",
    hint="Substitute the time into each response again, with your calculator set to radians.",
)


class ForcedResponse(TimeResponse):
    name = "forced-response"
    summary = "the response from rest to a step, an impulse, a pulse or a sine"
    part_types = (_MODAL_FORCE, _MOTION, _DISPLACEMENTS)
    specs = (
        Given("force", "list", "the force on each coordinate, or the impulse", FORCE, signed=True),
        Given("time", "number", "when the displacements are wanted; by default, within the first period", TIME),
        Given("duration", "number", "how long a pulse lasts", TIME),
        Given("omega", "number", "the frequency of a sine; by default, near the lower natural ones", FREQUENCY),
        RATIOS,
    )
    choices = (
        LOAD,
        Choice("forced", "the coordinate that is forced", tuple(range(1, 7))),
        Choice("interval", "whether the time is drawn after a pulse or during it", ("after", "during"), ("after",)),
        MODAL_DAMPING,
        NORMALISE,
    )

    adding = MethodChoice("terms", "modal coordinates")
    """The displacements come from each coordinate's motion, or from the values of the modal coordinates."""
    magnification = MethodChoice("squares", "ratio", "ratio")
    """Under a sine: from the difference of the squared frequencies, or from their ratio."""

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        modal = _MODAL_IMPULSE if LOAD.of(system.givens) == "impulse" else _MODAL_FORCE
        return [
            *(cls.at_scale(part, system) for part in modal.each(system.size)),
            *_MOTION.each(system.size),
            _DISPLACEMENTS,
        ]

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        """A generalised force is left out where the mode has a 1 under the load, so that it is only the given again.

        With more than two coordinates all are left out, as the other parts are work enough.
        """
        loaded = [n for n, entry in enumerate(system.givens["force"], 1) if entry]
        ones = {"first": [1], "last": [system.size], "largest": loaded, "mass": []}[NORMALISE.of(system.givens)]

        def left_out(i: int) -> bool:
            return system.size > 2 or (len(loaded) == 1 and bool(ones) and (loaded == ones or cls.is_rigid(system, i)))

        return [part.name for part in cls.parts(system) if not (part.stem == "modal_force" and left_out(part.index))]

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        frequencies = (f"omega{i}" for i in range(1, system.size + 1) if not cls.is_rigid(system, i))
        return [*frequencies, *cls.default_parts(system)]

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.require_stiffness()
        load, lowest = _kept_load(draw), next(filter(None, solution.spectrum.frequencies))
        places = range(1, draw.size + 1)
        unit_entry = draw.size if NORMALISE.of(draw.givens) == "last" else 1
        forced = draw.choose("forced", [n for n in places if n != unit_entry], places)
        usual = usual_force(system, forced)
        if usual and load == "impulse":
            usual = usual[0] / lowest, usual[1] / lowest
        force = draw.value("force", usual)
        if not any(draw.keep("force", tuple(force if n == forced else 0 for n in places))):
            raise ProblemError("given.force", "every entry is zero", "Give the force on one coordinate at least.")
        if load == "pulse":
            _draw_pulse(draw, lowest)
        else:
            draw.number("time", _times(_TIME, 1 / lowest))
        if load == "sine":
            draw_frequency(draw, "omega", solution)
        draw_ratios(draw, solution)

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        found = vector_givens(system, "force", IMPULSE if LOAD.of(system.givens) == "impulse" else FORCE)
        for symbol, given, quantity in (
            ("duration", "duration", TIME),
            ("w", "omega", FREQUENCY),
            ("time", "time", TIME),
        ):
            if given in system.givens:
                scale, unit = system.scale_of(quantity), quantity.unit(system.units)
                found.append(system.element(symbol, given, system.givens[given], scale, unit))
        return found + ratio_givens(system)

    @classmethod
    def figure(cls, system: System, loads: Loads) -> Figure | None:
        return system.figure(cls.dynamic_loads(loads))

    @classmethod
    def dynamic_loads(cls, loads: Loads) -> Loads:
        return {place: f"F{place}(t)" for place in loads}

    @property
    def load(self) -> str:
        return str(LOAD.of(self.givens))

    @property
    def is_over(self) -> bool:
        """Whether the load is a pulse that has ended by the given time. The motion is asked for at such times."""
        return self.load == "pulse" and bool(self.values["time"] > self.values["duration"])

    def check(self) -> None:
        super().check()
        for i, omega in enumerate(self.spectrum.frequencies, 1):
            if self.load == "sine" and abs(self.values["w"] - omega) < _RESONANCE * omega and not self.zeta(i):
                raise ProblemError(
                    "given.omega",
                    f"it is within {_RESONANCE:.0%} of the frequency of mode {i}, which resonates without bound",
                    "Move it away, or give damping ratios in `zeta`.",
                )

    def modal_force(self, i: int) -> Number:
        if (own := self.student_answer(f"modal_force{i}")) is not None:
            return own
        return dot(self.scaled(i), self.vector("force") or (), self.arithmetic)

    def modal_mass(self, i: int) -> Number:
        if NORMALISE.of(self.givens) == "mass":
            return self.arithmetic.number(1)
        return weighted_product(self.scaled(i), self.model.mass, self.scaled(i), self.arithmetic)

    def modal_load(self, i: int) -> Number:
        """The generalised force over the generalised mass."""
        return self.arithmetic.round(self.modal_force(i) / self.modal_mass(i))

    def respond(self, oscillator: Oscillator, load: Number) -> list[Term]:
        if self.load == "impulse":
            return oscillator.impulse(load)
        if self.load == "sine":
            return replace(oscillator, by_ratio=self.magnification == "ratio").sine(load, self.values["w"])
        return oscillator.after_pulse(load, self.values["duration"]) if self.is_over else oscillator.step(load)

    @cached_property
    def modal_motions(self) -> list[list[Term]]:
        """That of each modal coordinate."""
        return [self.respond(self.oscillator(i), self.modal_load(i)) for i in range(1, self.model.size + 1)]

    @cached_property
    def shapes(self) -> list[Vector]:
        return [self.scaled(i + 1) for i in range(self.model.size)]

    def _shares(self, j: int, motions: Sequence[list[Term]]) -> list[Term]:
        pairs = zip(self.shapes, motions, strict=True)
        return [term.times(shape[j - 1], self.arithmetic) for shape, motion in pairs for term in motion]

    def terms(self, j: int) -> list[Term]:
        return collected(self._shares(j, self.modal_motions), self.arithmetic)

    def motions(self) -> list[Motion]:
        """A pulse has one while it acts, and another afterwards."""
        places = range(1, self.model.size + 1)

        def whole(modal: Sequence[list[Term]]) -> Motion:
            return motion_of(("force",), [self._shares(j, modal) for j in places])

        if self.load != "pulse":
            return [whole(self.modal_motions)]
        end, modes = self.values["duration"], [(self.oscillator(i), self.modal_load(i)) for i in places]
        steps = [mode.step(load) for mode, load in modes]
        # A short pulse ends before the step's peaks, so that motion is taken instant by instant.
        if end * self.spectrum.frequencies[-1] > _LONG_PULSE:
            during = [whole(steps)]
        else:
            instants = (end * n / _INSTANTS for n in range(_INSTANTS + 1))
            shifted = ([[t if t.power else t.delayed(-time) for t in step] for step in steps] for time in instants)
            during = [whole(modal).at_start() for modal in shifted]
        return [*during, whole([mode.after_pulse(load, end) for mode, load in modes])]

    def value_of(self, terms: list[Term]) -> Number:
        """At the given time."""
        return value_at(terms, self.values["time"], self.arithmetic)

    def displacement(self, j: int) -> Number:
        if (own := self.student_answer(f"x{j}")) is not None:
            return self.value_of(terms_of(own))
        if self.adding == "terms":
            return self.value_of(self.terms(j))
        return dot(
            [shape[j - 1] for shape in self.shapes], list(map(self.value_of, self.modal_motions)), self.arithmetic
        )

    def result(self, part: Part) -> Value:
        if part.stem == "modal_force":
            return self.modal_force(part.index)
        if part.stem == "x":
            return self.written(self.terms(part.index), with_phase=True)
        return [self.displacement(j + 1) for j in range(self.model.size)]

    def magnitude(self, part: Part) -> float:
        if part.stem == "modal_force":
            return float(max(map(abs, self.vector("force") or ())) * max(map(abs, self.scaled(part.index))))
        if part.quantity is not RESPONSE:
            return super().magnitude(part)
        # Neither the motion nor the displacements will do: a pulse may leave the system at rest.
        sizes = (
            abs(self.modal_load(i)) * max(map(abs, self.scaled(i))) / omega ** (1 if self.load == "impulse" else 2)
            for i, omega in enumerate(self.spectrum.frequencies, 1)
            if omega
        )
        return float(max(sizes))

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        for part in parts:
            if part.stem == "modal_force" and 1e-9 < abs(self.answer(part)) / self.magnitude(part) < _NEAR_A_NODE:
                return f"the load is close to a node of mode {part.index}"
        if self.load == "sine" and (i := nearest_mode(self.values["w"], self)) and self.zeta(i) < _HEAVY_DAMPING:
            return f"the forcing frequency is close to resonance with mode {i}"
        asks_motion = any(part.stem == "x" for part in parts)
        return super().unfairness(parts) or (self._cancelled_term() if asks_motion else None)

    def _cancelled_term(self) -> str | None:
        for i, omega in enumerate(self.spectrum.frequencies if self.is_over else (), 1):
            half = omega * self.values["duration"] / 2
            if half > 1 and 1e-6 < abs(sin(half)) < _CANCELLED:
                return f"the pulse lasts nearly a whole number of periods of mode {i}, which it leaves almost at rest"
        for j in range(1, self.model.size + 1):
            shares = self._shares(j, self.modal_motions)
            for term in collected(shares):
                apart = sum(
                    hypot(each.cosine, each.sine) for each in shares if each.omega == term.omega and not each.power
                )
                if not term.power and 1e-9 * apart < hypot(term.cosine, term.sine) < _CANCELLED * apart:
                    return f"the modes nearly cancel in the steady part of x{j}"
        return None

    @property
    def plotted_until(self) -> float:
        """A rigid-body mode soon hides the vibration, so it gets a shorter plot."""
        usual = super().plotted_until / (1 if self.spectrum.roots[0] else 2)
        cycle = tau / self.values["w"] if self.load == "sine" else 0
        return float(max(usual, cycle, 1.2 * self.values["time"], 1.5 * self.values.get("duration", 0)))

    def history(self, j: int) -> list[tuple[float, float]]:
        if self.load != "pulse":
            return super().history(j)
        end, modes = (
            self.values["duration"],
            [(self.oscillator(i), self.modal_load(i)) for i in range(1, self.model.size + 1)],
        )
        during = self._shares(j, [mode.step(load) for mode, load in modes])
        return [(t, value_at(during, t) - (value_at(during, t - end) if t > end else 0)) for t in self.plotted_times]

    def load_history(self, j: int) -> list[tuple[float, float]]:
        """Points of the force on coordinate j, for a plot. An impulse has none."""
        force, last = self.values[f"force_{j}"], self.plotted_until
        if self.load == "sine":
            return [(time, force * sin(self.values["w"] * time)) for time in self.plotted_times]
        end = self.values.get("duration", last)
        return [(0, 0), (0, force), (end, force), *([(end, 0), (last, 0)] if end < last else [])]


def _kept_load(draw: GivenSampler) -> str:
    """Unless the instructor names it, it is the one whose givens they have pinned or bounded."""
    implied = {given: load for given, load in _OWN_GIVENS.items() if draw.pinned(given) or given in draw.request.ranges}
    load = draw.keep(LOAD.name, next(iter(implied.values()), "pulse" if "interval" in draw.request.choices else "step"))
    for given, own in implied.items():
        if draw.pinned(given) and own != load:
            raise ProblemError(
                f"given.{given}", f'a load of "{load}" has none', f'Leave it out, or set load = "{own}".'
            )
    return str(load)


def _times(angles: Range, unit: float, start: float = 0) -> Range:
    return start + angles[0] * unit, start + angles[1] * unit


def _draw_pulse(draw: GivenSampler, lowest: float) -> None:
    after = draw.choose("interval") == "after"
    if draw.pinned("time") or "time" in draw.request.ranges:
        draw.number("time", _times(_TIME, 1 / lowest))
        draw.number("duration", _times((0.4, 0.8) if after else (1.2, 1.8), draw.givens["time"]))
    elif after:
        draw.number("duration", _times(_DURATION, 1 / lowest))
        draw.number("time", _times(_AFTERWARDS, 1 / lowest, draw.givens["duration"]))
    else:
        draw.number("duration", _times(_TIME, 1.4 / lowest))
        draw.number("time", _times((0.6, 0.9), draw.givens["duration"]))


def _responding(respond: Callable[[ForcedResponse, Oscillator, Number], list[Term]]) -> type[Task]:
    """The step that finds each modal coordinate's motion in another way."""

    class Changed(ForcedResponse):
        def respond(self, oscillator: Oscillator, load: Number) -> list[Term]:
            return respond(self, oscillator, load)

    return Changed


def _as_impulse(at: float) -> type[Task]:
    """The impulse acts `at` this share of the way through the pulse."""

    def respond(work: ForcedResponse, mode: Oscillator, load: Number) -> list[Term]:
        duration = work.values["duration"]
        terms = mode.impulse(work.arithmetic.round(load * duration))
        return [term.delayed(at * duration, work.arithmetic) for term in terms]

    return _responding(respond)


def _not_shifted(work: ForcedResponse, mode: Oscillator, load: Number) -> list[Term]:
    duration = work.values["duration"]
    return [term.delayed(-duration, work.arithmetic) for term in mode.after_pulse(load, duration)]


def _from_rest_at_end(work: ForcedResponse, mode: Oscillator, load: Number) -> list[Term]:
    duration = work.values["duration"]
    return [mode.free(value_at(mode.step(load), duration, work.arithmetic), 0).delayed(duration, work.arithmetic)]


class _WithoutTransient(Oscillator):
    def step(self, load: Number) -> list[Term]:
        return super().step(load)[:1]

    def sine(self, load: Number, forcing: Number) -> list[Term]:
        return [self.steady(load, forcing)]


class _TransientAlone(Oscillator):
    def step(self, load: Number) -> list[Term]:
        return super().step(load)[-1:]

    def sine(self, load: Number, forcing: Number) -> list[Term]:
        return super().sine(load, forcing)[-1:]


def _over_power(exponent: int) -> type[Task]:
    """The step that divides by this power of omega for the static deflection."""

    class Misdivided(Oscillator):
        def static(self, load: Number) -> Number:
            return self.arithmetic.round(load / self.omega**exponent)

    return worked_as(Misdivided)


class _WithoutModalMass(ForcedResponse):
    def modal_mass(self, i: int) -> Number:
        return 1.0


class _Unweighted(ForcedResponse):
    def modal_mass(self, i: int) -> Number:
        return dot(self.scaled(i), self.scaled(i), self.arithmetic)


class _NotProjected(ForcedResponse):
    def modal_force(self, i: int) -> Number:
        return self.values[f"force_{i}"]


class _ModesAsRows(ForcedResponse):
    def modal_force(self, i: int) -> Number:
        return dot([shape[i - 1] for shape in self.shapes], self.vector("force") or (), self.arithmetic)


class _WeightedForce(ForcedResponse):
    def modal_force(self, i: int) -> Number:
        return weighted_product(self.scaled(i), self.model.mass, self.vector("force") or (), self.arithmetic)


class _PerUnitMass(ForcedResponse):
    def result(self, part: Part) -> Value:
        return self.modal_load(part.index) if part.stem == "modal_force" else super().result(part)


def _added_by(entry: Callable[[int, int], float]) -> type[Task]:
    """The step that takes `entry(i, j)` for entry j of mode i in going back to the coordinates."""

    class Misadded(ForcedResponse):
        @cached_property
        def shapes(self) -> list[Vector]:
            return [[entry(i, j) for j in range(self.model.size)] for i in range(self.model.size)]

    return Misadded


class _InDegrees(ForcedResponse):
    def value_of(self, terms: list[Term]) -> Number:
        return super().value_of([term._replace(omega=radians(term.omega)) for term in terms])


def _is_over(system: System) -> bool:
    return LOAD.of(system.givens) == "pulse" and bool(system.givens["time"] > system.givens["duration"])


def _goes_on(system: System) -> bool:
    return LOAD.of(system.givens) != "impulse" and not _is_over(system)


def _in_motion(id: str, title: str, remedy: str, *steps: type, where: Callable[[System], bool]) -> Mistake:
    return worded(id, title, remedy, *steps, where=where, affects=OF_THE_MOTION)


_PULSE = "After the pulse, the response is the step response minus the same response delayed by the pulse's duration."
_BOTH = "From rest, the response is the steady state plus a transient that makes displacement and velocity 0 at t = 0."
_PROJECTION = "The generalised force is XᵀF: each entry of the mode times the {force} on that coordinate, added up."
_OF_THE_LOAD = stems("modal_force", "x", "displacements")
ForcedResponse.mistakes = (
    *mass_mistakes(),
    *damping_mistakes(),
    _in_motion(
        "pulse-as-impulse",
        "treated the pulse as an instantaneous impulse",
        "Only a pulse far shorter than every period acts as an impulse: take this one as two opposite steps.",
        _as_impulse(0),
        _as_impulse(0.5),
        where=_is_over,
    ),
    _in_motion(
        "pulse-not-ended",
        "continued to use the response during the pulse after it had ended",
        _PULSE,
        _responding(lambda work, mode, load: mode.step(load)),
        where=_is_over,
    ),
    _in_motion(
        "time-not-shifted",
        "measured the time of the free vibration from the start of the pulse",
        "Free vibration starts when the pulse ends, so it is a function of t minus the duration.",
        _responding(_not_shifted),
        where=_is_over,
    ),
    _in_motion(
        "end-velocity-left-out",
        "left out the velocity at the end of the pulse",
        "The free vibration starts from both the displacement and the velocity at the end of the pulse.",
        _responding(_from_rest_at_end),
        where=_is_over,
    ),
    _in_motion("transient-left-out", "left out the transient", _BOTH, worked_as(_WithoutTransient), where=_goes_on),
    _in_motion(
        "steady-part-left-out",
        "left out the steady-state part of the response",
        _BOTH,
        worked_as(_TransientAlone),
        where=_goes_on,
    ),
    _in_motion(
        "static-deflection",
        "divided by XᵀMX or ωXᵀMX instead of ω²XᵀMX for a mode's static deflection",
        "A mode's static deflection is its generalised force divided by its generalised stiffness, ω²XᵀMX.",
        _over_power(0),
        _over_power(1),
        where=lambda system: LOAD.of(system.givens) in ("step", "pulse"),
    ),
    _in_motion(
        "impulse-not-divided",
        "did not divide the velocity from the impulse by ω",
        "An impulse gives each mode a velocity, and the amplitude is that velocity divided by the mode's frequency.",
        _responding(lambda work, mode, load: mode.impulse(load * (mode.omega_d or 1))),
        where=lambda system: LOAD.of(system.givens) == "impulse",
    ),
    worded(*MODAL_MASS_LEFT_OUT, _WithoutModalMass, affects=OF_THE_MOTION),
    worded(
        "modal-mass-unweighted",
        "used XᵀX instead of XᵀMX for the generalised mass",
        "The generalised mass is XᵀMX, and not XᵀX.",
        _Unweighted,
        where=lambda system: system.size > 1,
        affects=OF_THE_MOTION,
    ),
    worded(
        "force-not-projected",
        "used an entry of F, XᵀMF or a row of the modal matrix instead of XᵀF for the generalised force",
        _PROJECTION,
        _NotProjected,
        _ModesAsRows,
        _WeightedForce,
        where=lambda system: system.size > 1,
        affects=_OF_THE_LOAD,
    ),
    worded(
        "force-per-modal-mass",
        "gave XᵀF / XᵀMX instead of XᵀF as the generalised force",
        _PROJECTION,
        _PerUnitMass,
        affects=stems("modal_force"),
        kind="slip",
    ),
    worded(*RATIOS_LEFT_OUT, _added_by(lambda i, j: 1.0), _added_by(lambda i, j: float(i == j)), affects=OF_THE_MOTION),
    worded(
        "calculator-in-degrees",
        "evaluated the sines and cosines of ωt in degrees instead of radians",
        "The angle ωt is in radians, so set your calculator to radians.",
        _InDegrees,
        affects=stems("displacements"),
        kind="slip",
    ),
)
