"""Discs on a light shaft, in torsion."""

from collections.abc import Sequence
from dataclasses import replace

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.arrows import arrow, dimension_chain
from problem_bank.figures.labels import names
from problem_bank.figures.links import gathered
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.spans import angles, twist
from problem_bank.figures.symbols import dashpot, drum, end_wall, wall
from problem_bank.givens import Choice, Given, PrintedGiven, Values
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import RELATIVE_COORDINATES
from problem_bank.mistakes.formulas import OF_LENGTHS, springs_times
from problem_bank.mistakes.modelling import OF_SPRINGS, WRONG_END, misread
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import Link
from problem_bank.systems.base import DAMPERS, SHEAR_MODULI
from problem_bank.systems.lumped import DASHPOTS, ENDS, SPRINGS, LumpedSystem
from problem_bank.units import LENGTH, MASS, MODULUS, Monomial

_RADIUS = 30
"""Of a disc in the figure."""
_DIAMETER_AS_RADIUS = misread(lambda symbol, value: 2 * value if symbol[0] == "d" else value, "doubled")
_RADIUS_AS_DIAMETER = misread(lambda symbol, value: value / 2 if symbol[0] == "d" else value, "halved")
_HALF_POLAR_MOMENT = misread(lambda symbol, value: value / 2 if symbol == "G" else value)


def _section(factor: int, power: int) -> MistakeForm:
    """The form that takes J as `factor` times pi d^power / 32."""
    return springs_times(lambda values, n: factor * values[f"d{n}"] ** (power - 4))


_POLAR_MOMENT = worded(
    "polar-moment-formula",
    "used another formula for the polar moment",
    "For a solid round shaft, J = πd⁴/32.",
    *(_section(factor, power) for factor, power in ((2, 4), (2, 3), (1, 3), (8, 2), (1, 2))),
    where=lambda shaft: shaft.has_gaps,
)


class Shaft(LumpedSystem):
    name = "shaft"
    summary = "discs on a shaft, in torsion"
    body = "disc"
    spring = "shaft"
    specs = (
        Given("inertias", "list", "the discs' moments of inertia", MASS, si=(1, 9), us=(10, 90)),
        replace(SPRINGS, about="[i, j, k] for each length of shaft; 0 is a wall", si=(10e3, 90e3), us=(1e5, 9e5)),
        Given("segments", "segments", "[i, j, length, diameter], in place of springs", LENGTH),
        Given(
            "shear_modulus",
            "number",
            "G, with segments",
            MODULUS,
            si=(77e9, 82e9),
            us=(11e6, 12e6),
            multiples=(1, 1),
            plausible=SHEAR_MODULI,
        ),
        replace(DASHPOTS, si=(50, 300), us=(500, 3000)),
        Given("lengths", "range", "of the segments", LENGTH, si=(0.4, 1.2), us=(15, 45), multiples=(1, 4)),
        Given("diameters", "range", "of the segments", LENGTH, si=(0.035, 0.055), us=(1.4, 2.2), multiples=(1, 1)),
    )
    choices = (
        ENDS,
        Choice(
            "stiffness", "given as springs, or to be found from segments (usual for numbers)", ("springs", "segments")
        ),
        DAMPERS,
    )
    size_given = "inertias"
    layouts = ("row", "tree")
    rotation = True
    mass_scale = Monomial.of(I=1)
    force_scale = Monomial.of(T=1)
    mistakes = (
        Mistake(
            "radius-for-diameter", lambda shaft: (_DIAMETER_AS_RADIUS, _RADIUS_AS_DIAMETER) if shaft.has_gaps else ()
        ),
        Mistake("bending-for-polar", lambda shaft: (_HALF_POLAR_MOMENT,) if shaft.has_gaps else ()),
        *OF_SPRINGS,
        WRONG_END,
        *OF_LENGTHS,
        _POLAR_MOMENT,
        *OF_CONNECTIONS,
        MASSES_ACCUMULATED,
        RELATIVE_COORDINATES,
    )

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        request = draw.request
        sized = (request.style == "numbers" and "springs" not in request.ranges) or "node" in request.parts
        usual = "segments" if sized or draw.pinned("shear_modulus") else "springs"
        if not draw.pinned("segments") and (draw.pinned("springs") or draw.choose("stiffness", (usual,)) == "springs"):
            super().draw(draw)
            return
        draw.numbers("inertias", draw.size)
        draw.keep(
            "segments", tuple((*pair, draw.value("lengths"), draw.value("diameters")) for pair in cls.draw_pairs(draw))
        )
        draw.number("shear_modulus")
        cls.draw_dampers(draw, "segments")

    @property
    def has_gaps(self) -> bool:
        return "segments" in self.givens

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

    def printed_givens(self) -> list[PrintedGiven]:
        elements = self.numbered("I", "inertias") + self.numbered("k", "springs")
        unit = self.unit_of("segments")
        for n, (i, j, length, diameter) in enumerate(self.givens.get("segments", ()), 1):
            elements.append(self.element(f"L{n}", "lengths", length, Monomial.of(L=1), unit, (i, j)))
            elements.append(self.element(f"d{n}", "diameters", diameter, Monomial.of(d=1), unit, (i, j)))
        if self.has_gaps:
            elements.append(self.single("G", "shear_modulus"))
        return elements + self.numbered("c", "dampers")

    @staticmethod
    def polar_moment(diameter: Number, arithmetic: Arithmetic) -> Number:
        return arithmetic.round(arithmetic.pi * arithmetic.round(diameter**4) / 32)

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        if not self.has_gaps:
            return super().model(values, arithmetic)
        lengths, rounded = self.linked(values, "lengths"), arithmetic.round
        springs = [
            Link(i, j, rounded(rounded(values["G"] * self.polar_moment(diameter, arithmetic)) / length))
            for (i, j, length), diameter in zip(lengths, self.listed(values, "diameters"), strict=True)
        ]
        gaps = [link.value for link in sorted(lengths, key=lambda link: link.i + link.j) if link.i and link.j]
        return lumped_model(self.listed(values, "inertias"), springs, self.linked(values, "dampers"), arithmetic, gaps)

    def figure(self, loads: Loads) -> Figure:
        canvas, n, links = Canvas(), self.size, gathered(self.elements)
        row = enumerate([*((i, i + 1) for i in range(n)), (0, n)])
        spans = {i: links[ends] for i, ends in row if ends in self.pairs}
        pitch = min(88, 430 // len(spans))
        grounded = {j: link[0].symbol for (i, j), link in links.items() if (i, j) not in self.pairs}
        for i in range(n + 1):
            x = i * pitch
            if i:
                drum(canvas, x - 3, x + 3, _RADIUS)
                twist(canvas, x - 3, x + 3, _RADIUS, i, loads)
                canvas.label(f"I{i}", x + _RADIUS * DOWN + 4 * LEFT * (i in grounded), DOWN + LEFT * (i in grounded))
            if i in grounded:
                dashpot(canvas, x + (_RADIUS + 32) * DOWN, x + _RADIUS * DOWN, grounded[i], RIGHT)
                wall(canvas, x + (_RADIUS + 32) * DOWN, 18, DOWN)
            if i in spans:
                self._draw_span(canvas, spans[i], x + 3 * bool(i), x + pitch)
            if i in spans and i in (0, n):
                end_wall(canvas, x + pitch * bool(i), RIGHT if i else LEFT)
        sizes = []
        if self.has_gaps:
            stations, level = [i * pitch for i in range(min(spans), max(spans) + 2)], _RADIUS + (50 if grounded else 26)
            dimension_chain(canvas, stations, level, [span[0].symbol for span in spans.values()])
            modulus = names(self.elements)["G"]
            canvas.label(f"shear modulus {modulus}", (stations[0] + stations[-1]) / 2 + (level + 17) * DOWN, DOWN)
            diameters = narration.series(span[1].symbol for span in spans.values())
            sizes = [f"The diameters, from the left, are {diameters}, and the shear modulus is {modulus}."]
        walls = {disc: f"the {side} wall" for disc, side in ((1, "left"), (n, "right")) if disc not in grounded}
        return canvas.figure(
            [
                f"Discs with moments of inertia {narration.numbered('I', n)} sit on a level shaft, from left to right.",
                *narration.joins(
                    gathered(element for element in self.elements if element.given != "diameters"),
                    "disc ",
                    lambda disc: walls.get(disc, "the ground"),
                    f"A shaft of {'length' if self.has_gaps else 'torsional stiffness'}",
                ),
                *sizes,
                *(["Both ends are free."] if self.ends == "free-free" else []),
                angles(n),
                *narration.loading(loads, "disc ", "Torque"),
            ]
        )

    def _draw_span(self, canvas: Canvas, link: Sequence[PrintedGiven], start: float, end: float) -> None:
        """A thicker segment is drawn thicker."""
        middle, radius = (start + end) / 2 - 3, 3.5
        if self.has_gaps:
            radius = round(
                2 + 3 * link[1].coefficient / max(e.coefficient for e in self.elements if e.given == "diameters"), 1
            )
        drum(canvas, start, end, radius)
        for element in link:
            if element.given == "springs":
                canvas.label(element.symbol, middle + 2 + radius * UP, UP)
            elif element.given == "diameters":
                arrow(canvas, middle + (radius + 13) * UP, middle + radius * UP)
                arrow(canvas, middle + (radius + 8) * DOWN, middle + radius * DOWN)
                canvas.label(element.symbol, middle + (radius + 9) * UP, RIGHT)
            elif element.given == "dampers":
                dashpot(canvas, start + 20 * DOWN, end + 20 * DOWN, element.symbol, DOWN)
