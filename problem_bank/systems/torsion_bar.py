"""A uniform bar in torsion, as equal finite elements with consistent mass."""

from collections.abc import Callable, Mapping, Sequence
from math import exp, log, pi, prod
from operator import itemgetter

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.arrows import dimension_chain
from problem_bank.figures.elements import elements_figure
from problem_bank.figures.labels import names
from problem_bank.figures.shapes import LEFT, RIGHT, UP
from problem_bank.figures.spans import angles, twist
from problem_bank.figures.symbols import drum, end_wall
from problem_bank.givens import Choice, Given, Givens, PrintedGiven, Values
from problem_bank.limits import Limit, between, sheared
from problem_bank.mistake import MistakeForm, worded
from problem_bank.mistakes.formulas import OF_LENGTHS
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    LUMPED_MASS,
    MASS_IGNORED,
    MISSING_NEIGHBOUR,
    misread,
    varied,
    with_springs,
)
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.assembly import Link, assemble
from problem_bank.systems.base import LENGTHS, SHEAR_MODULI, System
from problem_bank.systems.lumped import row_pairs
from problem_bank.units import AREA_MOMENT, DENSITY, LENGTH, MASS, MODULUS, Monomial

_ENDS = ("fixed-fixed", "fixed-free")
_DISC = (0.1, 4)
"""Its usual inertia over that of one element. A heavier one hardly moves in the higher modes."""


def _usual_ends(pinned: Givens, choices: Mapping[str, Sequence[object]]) -> tuple[str, ...]:
    if "ends" in pinned:
        return (pinned["ends"],)
    discs = tuple(choices.get("disc", ()))
    if "disc" in pinned or discs == (True,):
        return _ENDS[1:]
    if "elements" in pinned:
        return _ENDS[:1]
    return _ENDS if discs else _ENDS[1:]  # without a disc, every student's bar has the same modes


def _divided_again(bar: "TorsionBar", values: Values, a: Arithmetic) -> Model:
    return bar.model({**values, "L": a.round(values["L"] / bar.givens["elements"])}, a)


def _whole_bar(bar: "TorsionBar", values: Values, a: Arithmetic) -> Model:
    return bar.model({**values, "L": a.round(values["L"] * bar.givens["elements"])}, a)


def _element_beyond_the_end(bar: "TorsionBar", values: Values, a: Arithmetic) -> Model:
    model = bar.model(values, a, own=lambda count: 4)
    return with_springs(model, [*model.springs, Link(bar.size, 0, model.springs[0].value)], a)


_ELEMENT = "Each element adds (ρJL/6)[2 1; 1 2] to M, at its two stations."
_OF_THE_ELEMENTS = (
    worded(
        "lumped-bar",
        "used a lumped mass matrix instead of the consistent one",
        _ELEMENT,
        varied(own=lambda count: 3 * count, coupling=0),
        varied(own=lambda count: 6, coupling=0),
    ),
    worded(
        "element-mass-factor",
        "used ρJL instead of ρJL/6 in the element mass matrix",
        _ELEMENT,
        *(varied(divisor=divisor) for divisor in (1, 3)),
        kind="slip",
    ),
    worded("mass-coupling-sign", "made the coupling terms of M negative", _ELEMENT, varied(coupling=-1)),
    worded(
        "elements-not-added",
        "included one element instead of two where elements meet in M",
        _ELEMENT,
        varied(own=lambda count: 2),
    ),
    worded(
        "element-length",
        "confused the length of an element with that of the bar",
        "The given L is the length of one element, not of the whole bar.",
        MistakeForm(model=_divided_again),
        MistakeForm(model=_whole_bar),
    ),
    worded(
        "free-end-as-inner",
        "included two elements instead of one at the free end",
        "Only one element meets the free end, so only that element contributes to its diagonal entries.",
        MistakeForm(model=_element_beyond_the_end),
        where=lambda bar: bar.ends == "fixed-free",
    ),
    worded(
        "disc-inertia",
        "left the disc's inertia I out of M, or used I/6 instead of I",
        "Add the whole of the disc's inertia to the last diagonal entry of M.",
        misread(lambda symbol, value: 0 * value if symbol == "I" else value),
        misread(lambda symbol, value: value / 6 if symbol == "I" else value),
        where=lambda bar: "disc" in bar.givens,
    ),
)


class TorsionBar(System):
    name = "torsion-bar"
    summary = "a bar in torsion, as finite elements with consistent mass"
    body = "station"
    spring = "element"
    specs = (
        Given("elements", "count", "how many equal elements"),
        Given("ends", "word", "the supports; fixed-fixed if only `elements` is pinned", words=_ENDS),
        Given(
            "G",
            "number",
            "the shear modulus",
            MODULUS,
            si=(77e9, 82e9),
            us=(11e6, 12e6),
            multiples=(1, 1),
            plausible=SHEAR_MODULI,
        ),
        Given(
            "rho",
            "number",
            "the density",
            DENSITY,
            si=(7700, 7900),
            us=(7.2e-4, 7.4e-4),
            multiples=(1, 1),
            plausible=((100, 23000), (1e-5, 2.2e-3)),
        ),
        Given(
            "J",
            "number",
            "the polar second moment of area",
            AREA_MOMENT,
            si=(2e-7, 9e-7),
            us=(0.5, 2.5),
            multiples=(1, 4),
        ),
        Given(
            "L",
            "number",
            "the length of one element",
            LENGTH,
            si=(0.25, 0.95),
            us=(10, 40),
            multiples=(1, 5),
            plausible=LENGTHS,
        ),
        Given("disc", "number", "the moment of inertia of a disc at a free end; by default, near an element's", MASS),
    )
    choices = (
        Choice("ends", "the supports", _ENDS),
        Choice("disc", "whether a free end carries a disc", (True, False)),
    )
    rotation = True
    mass_scale = Monomial.of(rho=1, J=1, L=1)
    force_scale = Monomial.of(T=1)
    mistakes = (LUMPED_MASS, COUPLING_SIGN, MASS_IGNORED, MISSING_NEIGHBOUR, *_OF_THE_ELEMENTS, *OF_LENGTHS[:2])

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        if "elements" not in pinned:
            return None
        ends = pinned.get("ends") or (choices.get("ends") or _usual_ends(pinned, choices))[0]
        return int(pinned["elements"]) - (ends == "fixed-fixed")

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        fixed = draw.pinned("elements")
        ends = draw.keep("ends", draw.choose("ends", _usual_ends(draw.request.pinned, draw.request.choices)))
        draw.keep("elements", draw.size + (ends == "fixed-fixed"))
        for name in ("G", "rho", "J", "L"):
            # With the elements pinned, "multiples" means the bar of the textbook: G, rho, J and L themselves.
            draw.number(name, (1, 1) if fixed and draw.request.style == "multiples" else None)
        if ends == "fixed-free" and draw.choose("disc", (not fixed,)):
            element = prod(draw.givens[name] for name in ("rho", "J", "L"))
            # The modes change most while the disc is light, so its logarithm is what is spread evenly.
            disc = plain(float(f"{element * exp(draw.random.between(*map(log, _DISC))):.2g}"))
            draw.number("disc", (disc, disc) if draw.request.style == "numbers" else None)

    @property
    def size(self) -> int:
        return int(self.givens["elements"]) - (self.ends == "fixed-fixed")

    @property
    def ends(self) -> str:
        return str(self.givens["ends"])

    @property
    def has_gaps(self) -> bool:
        return True

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(G=1, J=1, L=-1)

    def check(self) -> None:
        if "disc" in self.givens and self.ends == "fixed-fixed":
            raise ProblemError("given.disc", "a disc at a fixed end cannot move", 'Set ends = "fixed-free".')

    def limits(self, values: Values) -> list[Limit]:
        diameter, unit = (32 * values["J"] / pi) ** 0.25, self.unit_of("G")
        return [
            sheared(f"element {n}", between(self.size, i, j), values["L"], diameter, values["G"], unit)
            for n, (i, j) in enumerate(row_pairs(self.size, self.ends), 1)
        ]

    def printed_givens(self) -> list[PrintedGiven]:
        disc = [self.single("I", "disc", self.mass_scale)] if "disc" in self.givens else []
        return [self.single(name, name) for name in ("G", "rho", "J", "L")] + disc

    def model(
        self,
        values: Values,
        arithmetic: Arithmetic,
        own: Callable[[int], int] = lambda count: 2 * count,
        coupling: int = 1,
        divisor: int = 6,
    ) -> Model:
        """M is rho J L over `divisor`, times `own` of the elements at a station, or `coupling` between neighbours."""
        n, rounded, length = self.size, arithmetic.round, values["L"]
        stiffness = rounded(rounded(values["G"] * values["J"]) / length)
        sixth = rounded(rounded(rounded(values["rho"] * values["J"]) * length) / divisor)
        pairs = row_pairs(n, self.ends)
        # An element's [2 1; 1 2] is the pattern of a spring [1 -1; -1 1] with the diagonal doubled.
        pattern = assemble(n, [(i, j, 1) for i, j in pairs])
        mass = [
            [rounded(sixth * (own(int(count)) if count > 0 else -int(count) * coupling)) for count in row]
            for row in pattern
        ]
        if "I" in values:
            mass[-1][-1] = rounded(mass[-1][-1] + values["I"])
        springs = [Link(i, j, stiffness) for i, j in pairs]
        return Model(
            mass, assemble(n, (), arithmetic), assemble(n, springs, arithmetic), springs, gaps=[length] * (n - 1)
        )

    def taken_apart(self) -> Figure:
        return elements_figure(self.givens["elements"], self.size, names(self.elements)["L"])

    def figure(self, loads: Loads) -> Figure:
        canvas, count, radius = Canvas(), self.givens["elements"], 13
        pitch, has_disc = min(88, 410 // count), "disc" in self.givens
        modulus, density, moment, length = itemgetter("G", "rho", "J", "L")(names(self.elements))
        stations = [node * pitch for node in range(count + 1)]
        for x in stations[:-1]:
            drum(canvas, x, x + pitch, radius)
        canvas.label(f"{modulus}, {density}, {moment}", pitch / 2 - 2 + UP)
        end_wall(canvas, 0, LEFT)
        if self.ends == "fixed-fixed":
            end_wall(canvas, stations[-1], RIGHT)
        if disc := names(self.elements).get("I"):
            drum(canvas, stations[-1], stations[-1] + 6, 32)
            canvas.label(disc, stations[-1] + 6)
        for node, x in enumerate(stations[1 : self.size + 1], 1):
            on_disc = has_disc and node == count
            twist(canvas, x, x + 6 * on_disc, 32 if on_disc else radius + 10, node, loads)
        dimension_chain(canvas, stations, 44 if has_disc else 39, [length] * count)
        far = "also fixed" if self.ends == "fixed-fixed" else "free"
        return canvas.figure(
            [
                f"A bar has shear modulus {modulus}, density {density} and polar second moment of area {moment}.",
                f"Its left end is fixed, and its right end is {far}.",
                *([f"The free end carries a disc with moment of inertia {disc}."] if disc else []),
                f"It has {count} equal elements of length {length}, with station n at the right end of element n.",
                angles(self.size),
                *narration.loading(loads, "station ", "Torque"),
            ]
        )
