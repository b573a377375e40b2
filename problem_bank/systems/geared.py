"""Discs on two shafts that a gear pair joins, referred to the first shaft."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.figures.actions import isolated
from problem_bank.figures.free_bodies import disc
from problem_bank.figures.gears import geared_figure
from problem_bank.figures.panels import in_rows
from problem_bank.givens import Choice, Given, Givens, PrintedGiven, Values
from problem_bank.limits import Limit, between
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import other_coordinates
from problem_bank.mistakes.modelling import OF_SPRINGS, misread, varied
from problem_bank.mistakes.shafts import OF_DIAMETERS, OF_SEGMENTS
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.assembly import Link
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Matrix, Vector, diagonal, entrywise, total
from problem_bank.solver.stepped import series_stiffness
from problem_bank.systems.base import LENGTHS, System
from problem_bank.systems.lumped import ENDS
from problem_bank.systems.shaft import SHEAR_MODULUS, Factor, polar_moment, shaft_limits, torsional_stiffnesses
from problem_bank.units import LENGTH, MASS, ONE, STIFFNESS, Monomial

_BY_SHAFT = ("stiffnesses", "lengths", "diameters")
_ENDS_BY_WALLS = ("free-free", "fixed-free", "fixed-fixed")
_LARGER_ON_B = {"inertias": 2.0, "gears": 2.0, "stiffnesses": 2.0, "diameters": 0.5}
"""The power of 1/n by which the slower shaft's values are larger, as they are in a drive built for its torque."""
_NEGLIGIBLE = 10**5


def _powers(*pairs: tuple[int, int]) -> list[MistakeForm]:
    return [varied(powers=pair) for pair in pairs]


def _gears_left_out(system: System) -> Iterator[MistakeForm]:
    """With no inertia at all M is singular, so the frequencies come from a negligible one."""
    yield misread(lambda symbol, value: 0 * value if symbol in ("Ia", "Ib") else value)
    if system.style != "symbols":
        yield misread(lambda symbol, value: value / _NEGLIGIBLE if symbol in ("Ia", "Ib") else value)


def _without(gear: str) -> MistakeForm:
    return misread(lambda symbol, value: 0 * value if symbol == gear else value)


def _referred_to_b(drive: "Geared", values: Values, a: Arithmetic) -> Model:
    right, square = drive.shared_model(values, a), values["n"] ** 2
    springs = [spring._replace(value=a.round(spring.value / square)) for spring in right.springs]
    return lumped_model(entrywise(lambda inertia: a.round(inertia / square), [right.masses])[0], springs, (), a)


_TRUE_ANGLES = "gave the actual angles of shaft b instead of the referred ones"


@cache
def _in_true_angles(on_a: int, sense: int) -> Mistake:
    def transformation(model: Model, values: Values) -> Matrix:
        return diagonal([values["n"] ** 0 if i < on_a else sense / values["n"] for i in range(model.size)])

    return other_coordinates("true-angles", _TRUE_ANGLES, transformation)


_SQUARE = "Multiply every inertia and stiffness on shaft b by n², where n is the ratio of its speed to that of shaft a."
_OF_GEARS = (
    worded("gear-ratio-not-squared", "used the gear ratio n instead of n²", _SQUARE, *_powers((1, 1), (1, 2), (2, 1))),
    worded("gear-ratio-inverted", "used 1/n instead of the gear ratio n", _SQUARE, *_powers((-2, -2), (-1, -1))),
    worded(
        "stiffness-not-referred",
        "multiplied the inertias of shaft b by n², but not its stiffnesses",
        _SQUARE,
        *_powers((2, 0)),
    ),
    worded(
        "inertia-not-referred",
        "multiplied the stiffnesses of shaft b by n², but not its inertias",
        _SQUARE,
        *_powers((0, 2)),
    ),
    worded("gear-ratio-left-out", "left the gear ratio out", _SQUARE, *_powers((0, 0))),
    worded(
        "gear-inertia-left-out",
        "left out the inertia of one gear or of both",
        "The two gears rotate together, as one rotor with the inertia of gear a plus n² times that of gear b.",
        _gears_left_out,
        _without("Ia"),
        _without("Ib"),
        where=lambda drive: drive.has_gear_inertia,
    ),
    worded(
        "referred-to-other-shaft",
        "referred the system to shaft b instead of shaft a",
        "Keep the values of shaft a as they are, and multiply those of shaft b by n².",
        MistakeForm(model=_referred_to_b),
        kind="slip",
    ),
    replace(
        _in_true_angles(0, 1),
        forms=lambda drive: [f for sense in (1, -1) for f in _in_true_angles(drive.on_a, sense).forms_for(drive)],
    ),
)
_IN_PARALLEL = replace(varied(combined=total), detail=("gears",))


class Geared(System):
    """Each coordinate is an angle referred to shaft a. Gears with inertia are a coordinate, numbered in its place."""

    name = "geared"
    summary = "discs on two shafts joined by a gear pair, referred to the first shaft"
    body = "rotor"
    spring = "shaft"
    specs = (
        Given("inertias", "list", "the discs' moments of inertia, from the left", MASS, si=(1, 9), us=(10, 90)),
        Given("gears_after", "count", "how many of the discs are on shaft a, to the left of the gears"),
        Given(
            "ratio",
            "number",
            "n, the speed of shaft b over that of shaft a",
            si=(0.25, 0.65),
            us=(0.25, 0.65),
            multiples=(0.5, 0.5),
        ),
        Given(
            "gears",
            "list",
            "the moments of inertia of the gears on shafts a and b; without it they have none",
            MASS,
            si=(0.3, 0.9),
            us=(3, 9),
            multiples=(1, 2),
        ),
        Given(
            "stiffnesses",
            "list",
            "of each length of shaft, from the left: one ends at the gears and the next starts there",
            STIFFNESS,
            si=(20e3, 90e3),
            us=(2e5, 9e5),
        ),
        Given(
            "lengths",
            "list",
            "of the segments, in place of stiffnesses",
            LENGTH,
            si=(0.4, 1.2),
            us=(15, 45),
            multiples=(1, 4),
            plausible=LENGTHS,
        ),
        Given("diameters", "list", "of the segments", LENGTH, si=(0.04, 0.055), us=(1.6, 2.2), multiples=(1, 1)),
        SHEAR_MODULUS,
        Given(
            "ends",
            "word",
            "the supports; by default, what the number of shafts implies",
            words=tuple(map(str, ENDS.options)),
        ),
    )
    choices = (
        replace(ENDS, about="the supports, at the outer ends of shafts a and b"),
        Choice("stiffness", "given (usual), or to be found from segments", ("given", "segments"), ("given",)),
        Choice("gear_inertia", "whether the gears have inertia, and so are a coordinate", (True, False), (False,)),
    )
    size_given = "inertias"
    usual_size_in_symbols = largest_in_symbols = 3
    layouts = ("row", "tree")
    can_be_free = rotation = True
    mass_scale = Monomial.of(I=1)
    force_scale = Monomial.of(T=1)
    mistakes = (
        Mistake("series-as-parallel", lambda drive: () if drive.has_gear_inertia else (_IN_PARALLEL,)),
        *OF_DIAMETERS,
        *OF_SPRINGS,
        *_OF_GEARS,
        *OF_SEGMENTS,
        *OF_CONNECTIONS,
        MASSES_ACCUMULATED,
    )

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        discs = len(pinned["inertias"]) if "inertias" in pinned else None
        if discs is None and (shafts := _pinned_shafts(pinned)):
            discs = shafts - str(pinned.get("ends") or choices.get("ends", ("free-free",))[0]).count("fixed")
        return None if discs is None else discs + bool("gears" in pinned or choices.get("gear_inertia", (False,))[0])

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        request = draw.request
        if draw.pinned("gears", "inertias", *_BY_SHAFT):
            heavy = draw.pinned("gears") or bool(request.choices.get("gear_inertia", (False,))[0])
        else:
            heavy = draw.choose("gear_inertia", ("gears" in request.ranges,))
        discs = draw.size - heavy
        walls = min(max(shafts - discs, 0), 2) if (shafts := _pinned_shafts(request.pinned)) else None
        fitting = [
            ends for ends in map(str, ENDS.options) if ends.count("fixed") == walls and request.choices.get("ends")
        ]
        usual = () if walls is None else (_ENDS_BY_WALLS[walls],)
        ends = request.pinned.get("ends") or draw.keep("ends", draw.choose("ends", usual, fitting))
        near, far = (end == "fixed" for end in ends.split("-"))
        on_a = draw.keep("gears_after", draw.random.pick(range(1, discs) or (int(far or not near),)))
        draw.number("ratio")
        draw.keep("inertias", cls._drawn(draw, "inertias", on_a, discs))
        if heavy:
            draw.keep("gears", cls._drawn(draw, "gears", 1, 2))
        of_segments = ("lengths", "diameters", "shear_modulus")
        sized = draw.pinned(*of_segments)
        if not sized and not draw.pinned("stiffnesses"):
            ranged = any(name in request.ranges for name in of_segments)
            sized = draw.choose("stiffness", ("segments",) if ranged else ()) == "segments"
        for name in ("lengths", "diameters") if sized else ("stiffnesses",):
            draw.keep(name, cls._drawn(draw, name, near + on_a, near + discs + far))
        if sized:
            draw.number("shear_modulus")

    @classmethod
    def _drawn(cls, draw: GivenSampler, name: str, on_a: int, count: int) -> tuple[float, ...]:
        style, spec = draw.request.style, next(spec for spec in cls.specs if spec.name == name)
        factor = 1 if name in draw.request.ranges else draw.givens["ratio"] ** -_LARGER_ON_B.get(name, 0)
        low, high = spec.usual_range(style, draw.request.units) or (1, 1)

        def on_b() -> float:
            if style == "numbers":
                return draw.value(name, (low * factor, high * factor))
            return draw.value(name) * max(1, round(factor))  # multiples stay whole

        return tuple(draw.value(name) if n < on_a else on_b() for n in range(count))

    @property
    def has_gear_inertia(self) -> bool:
        return "gears" in self.givens

    @property
    def has_segments(self) -> bool:
        return "shear_modulus" in self.givens

    stepped = False

    @property
    def size(self) -> int:
        return len(self.givens["inertias"]) + self.has_gear_inertia

    @property
    def ends(self) -> str:
        return str(self.givens["ends"])

    @property
    def on_a(self) -> int:
        """How many coordinates are true angles of shaft a."""
        return int(self.givens["gears_after"]) + self.has_gear_inertia

    @property
    def shafts_on_a(self) -> int:
        return int(self.givens["gears_after"]) + self.ends.startswith("fixed")

    @cached_property
    def discs(self) -> list[int]:
        """Their coordinates."""
        return [i for i in range(1, self.size + 1) if not (self.has_gear_inertia and i == self.on_a)]

    @cached_property
    def stations(self) -> list[int]:
        """The coordinates from the left, with 0 for each wall."""
        near, far = ([0] * (end == "fixed") for end in self.ends.split("-"))
        return [*near, *range(1, self.size + 1), *far]

    @cached_property
    def spans(self) -> list[list[int]]:
        """From each station to the next, the numbers of the shafts: two where light gears lie between."""
        spans, gears = [[n] for n in range(1, len(self.stations) + (not self.has_gear_inertia))], self.shafts_on_a
        return spans if self.has_gear_inertia else [*spans[: gears - 1], [gears, gears + 1], *spans[gears + 1 :]]

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(G=1, d=4, L=-1) if self.has_segments else Monomial.of(k=1)

    def check(self) -> None:
        if "stiffnesses" in self.givens and self.has_segments:
            remedy = "Give either stiffnesses, or lengths, diameters and shear_modulus."
            raise ProblemError("given.stiffnesses", "the stiffness is given twice", remedy)
        if self.has_gear_inertia:
            self.require_count("gears", 2)
        discs, (near, far) = len(self.discs), (end == "fixed" for end in self.ends.split("-"))
        if not 1 - near <= self.givens["gears_after"] <= discs - 1 + far:
            raise ProblemError(
                "given.gears_after",
                f"{self.givens['gears_after']} of the {discs} discs cannot be on shaft a with {self.ends} ends",
                "Leave each shaft a disc or a fixed end.",
            )
        for name in _BY_SHAFT:
            if name in self.givens and len(self.givens[name]) != near + discs + far:
                raise ProblemError(
                    f"given.{name}",
                    f"there are {len(self.givens[name])} entries, and {discs} discs with {self.ends} ends have "
                    f"{near + discs + far} lengths of shaft",
                    "Give one for each, counting those on the two sides of the gears separately.",
                )

    def limits(self, values: Values) -> list[Limit]:
        """A length of shaft b truly twists by n times its referred twist."""
        referred = self.referred_stiffnesses(values, FULL)
        twists = {
            n: between(self.size, i, j, k / referred[n - 1] * (values["n"] if n > self.shafts_on_a else 1))
            for (i, j, k), span in zip(self.nominal.springs, self.spans, strict=True)
            for n in span
        }
        return shaft_limits(self, values, twists)

    def printed_givens(self) -> list[PrintedGiven]:
        inertia, unit = Monomial.of(I=1), self.unit_of("inertias")
        discs = zip(self.discs, self.givens["inertias"], strict=True)
        gears = zip("ab", self.givens.get("gears", ()), strict=False)
        return [
            *(self.element(f"I{i}", "inertias", value, inertia, unit, (i,)) for i, value in discs),
            *(
                self.element(f"I{shaft}", "gears", value, inertia, unit, (n,))
                for n, (shaft, value) in enumerate(gears, 1)
            ),
            self.element("n", "ratio", self.givens["ratio"], ONE, ""),
            *self.numbered("k", "stiffnesses"),
            *self.numbered("L", "lengths"),
            *self.numbered("d", "diameters"),
            *([self.single("G", "shear_modulus")] if self.has_segments else []),
        ]

    polar_moment = staticmethod(polar_moment)

    def segment_stiffnesses(self, values: Values, arithmetic: Arithmetic, factor: Factor = None) -> Vector:
        """The true ones."""
        return self.listed(values, "stiffnesses") or torsional_stiffnesses(self, values, arithmetic, factor)

    def referred_stiffnesses(
        self, values: Values, arithmetic: Arithmetic, factor: Factor = None, power: int = 2
    ) -> Vector:
        ratio, true = arithmetic.round(values["n"] ** power), self.segment_stiffnesses(values, arithmetic, factor)
        return [k if n < self.shafts_on_a else arithmetic.round(ratio * k) for n, k in enumerate(true)]

    def first_in_series(self, values: Values, arithmetic: Arithmetic) -> tuple[int, Vector]:
        """For messages: the model's spring that light gears divide, from 0, and the stiffnesses on their two sides."""
        gears = self.shafts_on_a
        return gears - 1, self.referred_stiffnesses(values, arithmetic)[gears - 1 : gears + 1]

    def model(
        self,
        values: Values,
        arithmetic: Arithmetic,
        factor: Factor = None,
        combined: Callable[[Vector, Arithmetic], Number] = series_stiffness,
        powers: tuple[int, int] = (2, 2),
    ) -> Model:
        """`powers` are those of n that refer an inertia and a stiffness."""
        rounded = arithmetic.round
        ratio = rounded(values["n"] ** powers[0])
        inertias = [values[f"I{i}"] if i <= self.on_a else rounded(ratio * values[f"I{i}"]) for i in self.discs]
        if self.has_gear_inertia:
            inertias.insert(self.on_a - 1, rounded(values["Ia"] + rounded(ratio * values["Ib"])))
        shafts = self.referred_stiffnesses(values, arithmetic, factor, powers[1])
        springs = [
            Link(i, j, combined([shafts[n - 1] for n in span], arithmetic))
            for (i, j), span in zip(pairwise(self.stations), self.spans, strict=True)
        ]
        return lumped_model(inertias, springs, (), arithmetic)

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(disc, isolated(self.nominal, loads, ("I′", "κ", "θ")))

    def figure(self, loads: Loads) -> Figure:
        a = self.stations[: self.shafts_on_a]
        b = self.stations[self.shafts_on_a + self.has_gear_inertia :]
        return geared_figure(a, b, self.on_a if self.has_gear_inertia else None, self.elements, loads)


def _pinned_shafts(pinned: Givens) -> int | None:
    return next((len(pinned[name]) for name in _BY_SHAFT if name in pinned), None)
