"""Discs on a light shaft, in torsion."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.figures.actions import isolated
from problem_bank.figures.free_bodies import disc
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shafts import shaft_figure
from problem_bank.givens import Choice, Given, PrintedGiven, Values
from problem_bank.limits import Limit, between, sheared, twisted
from problem_bank.mistake import Mistake, MistakeForm, stems, worded
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import RELATIVE_COORDINATES
from problem_bank.mistakes.modelling import OF_SPRINGS, WRONG_END, remodelled, varied
from problem_bank.mistakes.shafts import OF_DIAMETERS, OF_SEGMENTS
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.assembly import Link
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Vector, total
from problem_bank.solver.stepped import Segment, series_stiffness
from problem_bank.systems.base import DAMPERS, SHEAR_MODULI, System
from problem_bank.systems.lumped import DASHPOTS, ENDS, SPRINGS, LumpedSystem
from problem_bank.units import LENGTH, MASS, MODULUS, Monomial

Factor: TypeAlias = Callable[[Values, int], Number] | None
"""By which a mistake multiplies the stiffness of segment n, counted from 1."""

SHEAR_MODULUS = Given(
    "shear_modulus",
    "number",
    "G, with segments",
    MODULUS,
    si=(77e9, 82e9),
    us=(11e6, 12e6),
    multiples=(1, 1),
    plausible=SHEAR_MODULI,
)


def polar_moment(diameter: Number, arithmetic: Arithmetic) -> Number:
    return arithmetic.round(arithmetic.pi * arithmetic.interim(diameter**4) / 32)


def torsional_stiffnesses(system: System, values: Values, arithmetic: Arithmetic, factor: Factor = None) -> Vector:
    """GJ/L for each of the system's lengths and diameters."""
    rounded, interim = arithmetic.round, arithmetic.interim
    sizes = zip(system.listed(values, "lengths"), system.listed(values, "diameters"), strict=True)
    right = [rounded(interim(values["G"] * polar_moment(diameter, arithmetic)) / length) for length, diameter in sizes]
    return [rounded(k * factor(values, n)) for n, k in enumerate(right, 1)] if factor else right


def shaft_limits(system: System, values: Values, twists: Mapping[int, Vector]) -> list[Limit]:
    """`twists` has the weights that give the twist of each length of shaft, by its number."""
    if "G" not in values:
        return [twisted(f"shaft {n}", twist) for n, twist in twists.items()]
    unit = system.unit_of("shear_modulus")
    return [sheared(f"segment {n}", w, values[f"L{n}"], values[f"d{n}"], values["G"], unit) for n, w in twists.items()]


def _one_a_span(links: Sequence[tuple[float, ...]]) -> tuple[tuple[float, ...], ...]:
    return tuple({link[:2]: link for link in links}.values())


def _of_one_diameter(chosen: Callable[[Vector], Number]) -> MistakeForm:
    """The form that gives every segment of a stepped length the one diameter `chosen` from theirs."""

    def model(shaft: "Shaft", values: Values, arithmetic: Arithmetic) -> Model:
        spans = [[f"d{n}" for n in numbers] for numbers in shaft.spans.values()]
        diameters = {symbol: chosen([values[each] for each in span]) for span in spans for symbol in span}
        return shaft.model({**values, **diameters}, arithmetic)

    return MistakeForm(model=model)


_IN_PARALLEL = replace(varied(combined=total), detail=("segments",))
_OF_STEPS = (
    Mistake("series-as-parallel", lambda shaft: (_IN_PARALLEL,) if shaft.stepped else ()),
    worded(
        "node-linear-across-step",
        "took the twist as linear across a step in the shaft",
        "A thinner segment twists more, so divide the flexibility in the ratio of the amplitudes, and not the length.",
        remodelled(lambda model, _: replace(model, steps=())),
        where=lambda shaft: shaft.nominal.steps,
        affects=stems("node"),
        kind="method",
    ),
    worded(
        "step-ignored",
        "treated a stepped shaft as uniform",
        "Find GJ/L for each segment with its own diameter, and add the flexibilities 1/k.",
        *map(_of_one_diameter, (lambda ds: ds[0], lambda ds: ds[-1], lambda ds: sum(ds) / len(ds))),
        where=lambda shaft: shaft.stepped,
    ),
)


class Shaft(LumpedSystem):
    name = "shaft"
    summary = "discs on a shaft, in torsion"
    body = "disc"
    spring = "shaft"
    specs = (
        Given("inertias", "list", "the discs' moments of inertia", MASS, si=(1, 9), us=(10, 90)),
        replace(SPRINGS, about="[i, j, k] for each length of shaft; 0 is a wall", si=(10e3, 90e3), us=(1e5, 9e5)),
        Given(
            "segments",
            "segments",
            "[i, j, length, diameter], in place of springs; several from i to j are in series",
            LENGTH,
        ),
        SHEAR_MODULUS,
        replace(DASHPOTS, si=(50, 300), us=(500, 3000)),
        Given("lengths", "range", "of the segments", LENGTH, si=(0.4, 1.2), us=(15, 45), multiples=(1, 4)),
        Given("diameters", "range", "of the segments", LENGTH, si=(0.035, 0.055), us=(1.4, 2.2), multiples=(1, 1)),
    )
    choices = (
        ENDS,
        Choice(
            "stiffness",
            "given as springs, or to be found from segments (usual for numbers), of which one may be stepped",
            ("springs", "segments", "stepped"),
        ),
        DAMPERS,
    )
    sizes = range(1, 7)
    size_given = "inertias"
    layouts = ("row", "tree")
    rotation = True
    mass_scale = Monomial.of(I=1)
    force_scale = Monomial.of(T=1)
    mistakes = (
        *OF_DIAMETERS,
        *OF_SPRINGS,
        WRONG_END,
        *_OF_STEPS,
        *OF_SEGMENTS,
        *OF_CONNECTIONS,
        MASSES_ACCUMULATED,
        RELATIVE_COORDINATES,
    )

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        request = draw.request
        sized = (request.style == "numbers" and "springs" not in request.ranges) or "node" in request.parts
        usual = "segments" if sized or draw.pinned("shear_modulus") else "springs"
        stiffness = "segments" if draw.pinned("segments") else "springs"
        if not draw.pinned("segments", "springs"):
            stiffness = draw.choose("stiffness", (usual,))
        if stiffness == "springs":
            super().draw(draw)
            return
        draw.numbers("inertias", draw.size)
        segments = [(*pair, draw.value("lengths"), draw.value("diameters")) for pair in cls.draw_pairs(draw)]
        if stiffness == "stepped" and segments:
            place = draw.random.pick(range(len(segments)))
            i, j, _, diameter = segments[place]
            thicker = draw.value("diameters", (1.2 * diameter, 1.5 * diameter))
            segments.insert(place + draw.random.pick((0, 1)), (i, j, draw.value("lengths"), thicker))
        draw.keep("segments", tuple(segments))
        draw.number("shear_modulus")
        cls.draw_dampers(draw, "segments")
        if "dampers" in draw.givens and not draw.pinned("dampers"):
            draw.givens["dampers"] = _one_a_span(draw.givens["dampers"])

    @property
    def has_gaps(self) -> bool:
        return "segments" in self.givens

    def station(self, i: int, j: int) -> int | None:
        """The disc to the left of a link, or 0 for the left wall. None for a link from an inner disc to the ground.

        With one disc, [0, 1] lies to its left and [1, 0] to its right.
        """
        if i and j:
            return min(i, j)
        if self.size == 1:
            return i
        return {1: 0, self.size: self.size}.get(i + j)

    @cached_property
    def spans(self) -> dict[tuple[int, int], list[int]]:
        """For each two places that the shaft joins, the numbers of its springs or segments there, from the left."""
        spans: dict[tuple[int, int], list[int]] = {}
        for number, (i, j, *_) in enumerate(self.givens[self.spring_given], 1):
            spans.setdefault((i, j), []).append(number)
        return {(i, j): numbers if self.station(i, j) == i else numbers[::-1] for (i, j), numbers in spans.items()}

    @property
    def stepped(self) -> bool:
        return any(len(numbers) > 1 for numbers in self.spans.values())

    @property
    def ends(self) -> str:
        stations = {self.station(*pair) for pair in self.spans}
        return "-".join("fixed" if end in stations else "free" for end in (0, self.size))

    @property
    def spring_given(self) -> str:
        return "segments" if self.has_gaps else "springs"

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(G=1, d=4, L=-1) if self.has_gaps else Monomial.of(k=1)

    def check(self) -> None:
        if "springs" in self.givens and (self.has_gaps or "shear_modulus" in self.givens):
            raise ProblemError(
                "given.springs", "the stiffness is given twice", "Give either springs, or segments and shear_modulus."
            )
        for i, j in self.spans if self.has_gaps and self.size > 1 else ():
            if i < j and (j, i) in self.spans:
                raise ProblemError(
                    "given.segments",
                    f"some run from {i} to {j} and some from {j} to {i}, so their order is not clear",
                    f"Start each of them with {i}, {j}, and list them in order from {i}.",
                )
        if self.has_gaps and self.stepped:
            Shaft({**self.givens, "segments": _one_a_span(self.givens["segments"])}, self.style, self.units).check()
            return
        super().check()
        self.require_row()

    def remarks(self) -> list[str]:
        stubby = [
            f"the segment from {i} to {j} is thicker ({diameter:g}) than it is long ({length:g}): are they swapped, "
            "or is the diameter in millimetres?"
            for i, j, length, diameter in self.givens.get("segments", ())
            if diameter > length and self.style == "numbers"
        ]
        return super().remarks() + stubby

    def limits(self, values: Values) -> list[Limit]:
        """Segments in series carry one torque."""
        own = self.listed(values, "springs") or torsional_stiffnesses(self, values, FULL)
        twists = {
            n: between(self.size, i, j, k / own[n - 1])
            for (i, j, k), numbers in zip(self.nominal.springs, self.spans.values(), strict=True)
            for n in numbers
        }
        return shaft_limits(self, values, twists)

    def printed_givens(self) -> list[PrintedGiven]:
        elements = self.numbered("I", "inertias") + self.numbered("k", "springs")
        unit = self.unit_of("segments")
        for n, (i, j, length, diameter) in enumerate(self.givens.get("segments", ()), 1):
            elements.append(self.element(f"L{n}", "lengths", length, Monomial.of(L=1), unit, (i, j)))
            elements.append(self.element(f"d{n}", "diameters", diameter, Monomial.of(d=1), unit, (i, j)))
        if self.has_gaps:
            elements.append(self.single("G", "shear_modulus"))
        return elements + self.numbered("c", "dampers")

    polar_moment = staticmethod(polar_moment)
    segment_stiffnesses = torsional_stiffnesses

    def model(
        self,
        values: Values,
        arithmetic: Arithmetic,
        factor: Factor = None,
        combined: Callable[[Vector, Arithmetic], Number] = series_stiffness,
    ) -> Model:
        if not self.has_gaps:
            return super().model(values, arithmetic)
        stiffnesses = torsional_stiffnesses(self, values, arithmetic, factor)
        spans = {pair: [Segment(values[f"L{n}"], stiffnesses[n - 1]) for n in ns] for pair, ns in self.spans.items()}
        springs = [Link(*pair, combined([s.stiffness for s in span], arithmetic)) for pair, span in spans.items()]
        inner = [spans[pair] for pair in sorted(spans, key=sum) if all(pair)]
        gaps = [sum(segment.length for segment in span) for span in inner]
        model = lumped_model(self.listed(values, "inertias"), springs, self.linked(values, "dampers"), arithmetic, gaps)
        return replace(model, steps=inner) if any(len(span) > 1 for span in inner) else model

    def first_in_series(self, values: Values, arithmetic: Arithmetic) -> tuple[int, Vector]:
        """For messages: the first of the model's springs that is several in series, from 0, and their stiffnesses."""
        stiffnesses = torsional_stiffnesses(self, values, arithmetic)
        spring, numbers = next(span for span in enumerate(self.spans.values()) if len(span[1]) > 1)
        return spring, [stiffnesses[n - 1] for n in numbers]

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(disc, isolated(self.nominal, loads, "Ikθ"))

    def figure(self, loads: Loads) -> Figure:
        by_symbol = {element.symbol: element for element in self.elements}
        letters: Sequence[str] = "Ld" if self.has_gaps else "k"
        spans = {
            self.station(*pair) or 0: [[by_symbol[f"{letter}{n}"] for letter in letters] for n in numbers]
            for pair, numbers in self.spans.items()
        }
        dampers = [(self.station(*e.place), e) for e in self.elements if e.given == "dampers"]
        return shaft_figure(self.size, dict(sorted(spans.items())), dampers, self.elements, loads)
