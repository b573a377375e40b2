"""Masses on a weightless beam, simply supported or cantilevered."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.arrows import dimension_chain
from problem_bank.figures.canvas import SHADED
from problem_bank.figures.labels import names
from problem_bank.figures.links import gathered
from problem_bank.figures.shapes import DOWN, LEFT, UP, rectangle
from problem_bank.figures.spans import along, point_masses, stations
from problem_bank.figures.symbols import dashpot, pivot, wall
from problem_bank.figures.unit_loads import unit_load_figures
from problem_bank.givens import Choice, Given, Givens, PrintedGiven, Values
from problem_bank.limits import Limit, amount, between
from problem_bank.mistakes.beams import OF_BEAMS
from problem_bank.mistakes.connections import DAMPER_OVERLOOKED
from problem_bank.mistakes.inverses import stiffness_mistakes
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    MASS_IGNORED,
    WEIGHT_AS_MASS,
)
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import assemble
from problem_bank.solver.inversion import inverse_by_adjugate, inverse_by_rows
from problem_bank.solver.matrices import apply, diagonal, total
from problem_bank.systems.base import DAMPERS, LENGTHS, System
from problem_bank.systems.lumped import DASHPOTS, MASSES, check_links
from problem_bank.units import GRAVITY, LENGTH, RIGIDITY, Monomial

_ENDS = ("simply-supported", "cantilever")
_RIGIDITY = Monomial.of(E=1, I=1)
_SAG, _DEFLECTION = 100, 50
"""The beam's length over the most that it sags under the masses, and over the most that it moves from there."""


class Beam(System):
    name = "beam"
    summary = "masses on a light beam, simply supported or cantilevered"
    specs = (
        replace(MASSES, about="the masses, from the left", si=(10, 90), us=(0.1, 0.5)),
        Given(
            "spans",
            "list",
            "from the left support: one for each mass on a cantilever, one more if simply supported",
            LENGTH,
            si=(0.5, 1.5),
            us=(20, 60),
            multiples=(1, 3),
            plausible=LENGTHS,
        ),
        Given("rigidity", "number", "EI", RIGIDITY, si=(100e3, 900e3), us=(30e6, 95e6), multiples=(1, 1)),
        replace(DASHPOTS, about="[0, i, c] for each damper to the ground", si=(500, 3000), us=(3, 15)),
    )
    choices = (Choice("ends", "the supports", _ENDS, _ENDS), DAMPERS)
    usual_size = 2  # with three masses, three figures of the flexibility say little about its inverse
    largest_in_symbols = 3
    usual_size_in_symbols = 2
    mistakes = (COUPLING_SIGN, *stiffness_mistakes(), MASS_IGNORED, WEIGHT_AS_MASS, *OF_BEAMS, DAMPER_OVERLOOKED)

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        if "masses" in pinned or "spans" not in pinned:
            return super().pinned_size(pinned, choices)
        return len(pinned["spans"]) - ("simply-supported" in choices.get("ends", _ENDS))

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        draw.numbers("masses", draw.size)
        draw.numbers("spans", draw.size + (draw.choose("ends") == "simply-supported"))
        draw.number("rigidity")
        if draw.wants_dampers("spans"):
            masses = range(1, draw.size + 1)
            draw.links("dampers", [(0, mass) for mass in draw.random.some(masses, draw.random.pick(masses))])

    @property
    def ends(self) -> str:
        return "cantilever" if len(self.givens["spans"]) == self.size else "simply-supported"

    @property
    def stiffness_scale(self) -> Monomial:
        return _RIGIDITY * Monomial.of(L=-3)

    def check(self) -> None:
        self.require_count("spans", self.size, self.size + 1)
        check_links(self, "dampers")
        if any(i and j for i, j, _ in self.givens.get("dampers", ())):
            raise ProblemError("given.dampers", "a beam's dampers go to the ground", "Write each as [0, i, c].")

    def impossibilities(self) -> list[str]:
        if self.style != "numbers":
            return []
        sag = GRAVITY[self.units] * max(apply(self.nominal.flexibility or (), self.nominal.masses))
        if sag <= sum(self.givens["spans"]) / _SAG:
            return []
        return [f"the beam would sag by {amount(sag, self.unit_of('spans'))}, more than 1/{_SAG} of its length"]

    def limits(self, values: Values) -> list[Limit]:
        words = f"mass {{}} could move by {{{{peak}}}}, more than 1/{_DEFLECTION} of the beam's length"
        most, unit = sum(self.givens["spans"]) / _DEFLECTION, self.unit_of("spans")
        return [Limit(words.format(n), most, between(self.size, 0, n), unit=unit) for n in range(1, self.size + 1)]

    def printed_givens(self) -> list[PrintedGiven]:
        value = 1 if self.style == "symbols" else self.givens["rigidity"]
        rigidity = self.element("EI", "rigidity", value, _RIGIDITY, self.unit_of("rigidity"), own_symbol=False)
        return [*self.numbered("m", "masses"), *self.numbered("L", "spans"), rigidity, *self.numbered("c", "dampers")]

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        spans, rounded = self.listed(values, "spans"), arithmetic.round
        length, six_ei = total(spans, arithmetic), rounded(6 * values["EI"])

        def deflection(i: int, j: int) -> Number:
            """At the nearer mass, x from the left support, under a unit load on the farther one."""
            x = total(spans[: min(i, j) + 1], arithmetic)
            if self.ends == "cantilever":
                a = total(spans[: max(i, j) + 1], arithmetic)
                return rounded(rounded(rounded(x * x) * rounded(3 * a - x)) / six_ei)
            b = total(spans[max(i, j) + 1 :], arithmetic)
            bracket = rounded(rounded(length * length) - rounded(b * b) - rounded(x * x))
            return rounded(rounded(rounded(b * x) * bracket) / rounded(six_ei * length))

        return self.model_from(deflection, values, arithmetic)

    def model_from(self, deflection: Callable[[int, int], Number], values: Values, arithmetic: Arithmetic) -> Model:
        """The model with these influence coefficients. The masses are counted from 0."""
        n = self.size
        flexibility = [[deflection(i, j) for j in range(n)] for i in range(n)]
        inverse = (inverse_by_adjugate if arithmetic.exact else inverse_by_rows)(flexibility, arithmetic).inverse
        # Elimination leaves the two halves a little apart; the matrix is symmetric.
        stiffness = [[inverse[min(i, j)][max(i, j)] for j in range(n)] for i in range(n)]
        dampers = self.linked(values, "dampers")
        mass = diagonal(self.listed(values, "masses"))
        return Model(mass, assemble(n, dampers, arithmetic), stiffness, dampers=dampers, flexibility=flexibility)

    def unit_load_cases(self) -> list[Figure]:
        return unit_load_figures(self.ends, self.givens["spans"], self.size)

    def figure(self, loads: Loads) -> Figure:
        canvas, links, xs = Canvas(), gathered(self.elements), stations(self.givens["spans"])
        rigidity = names(self.elements)["EI"]
        places = [f"m{mass}" for mass in range(1, self.size + 1)]
        canvas.place(rectangle(xs[-1] + 5j), xs[-1] / 2, SHADED)
        canvas.label(rigidity, xs[1] / 2 - 4 + 3 * UP, UP)
        if self.ends == "cantilever":
            wall(canvas, 0, 45, LEFT)
            held, places = "is fixed to a wall at its left end and free at its right", ["the wall", *places]
        else:
            pivot(canvas, 0, DOWN, 14)
            pivot(canvas, xs[-1], DOWN, 11, rolling=True)
            held = "rests on a pin at its left end and a roller at its right"
            places = ["the pin", *places, "the roller"]
        for (_, mass), (damper,) in links.items():
            dashpot(canvas, xs[mass] + 46 * DOWN, xs[mass] + 10 * DOWN, damper.symbol, LEFT)
            wall(canvas, xs[mass] + 46 * DOWN, 18, DOWN)
        point_masses(canvas, xs[1 : self.size + 1], loads)
        dimension_chain(canvas, xs, 64 if links else 48, [f"L{n}" for n in range(1, len(xs))])
        return canvas.figure(
            [
                f"A horizontal beam of flexural rigidity {rigidity} {held}.",
                f"It carries masses {narration.numbered('m', self.size)}, from the left.",
                along(places),
                *narration.joins(links, "m", lambda _: "the ground"),
                narration.displacements(self.size, "downwards"),
                *narration.loading(loads),
            ]
        )
