"""Beads on a light, taut string, moving across it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.actions import isolated
from problem_bank.figures.arrows import dimension_chain
from problem_bank.figures.free_bodies import bead
from problem_bank.figures.labels import names
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import LEFT, RIGHT, UP
from problem_bank.figures.spans import along, point_masses, stations
from problem_bank.figures.symbols import wall
from problem_bank.figures.unit_loads import unit_load_figures
from problem_bank.givens import Given, Givens, PrintedGiven, Values
from problem_bank.limits import Limit, between
from problem_bank.mistake import MistakeForm, worded
from problem_bank.mistakes.connections import OF_CONNECTIONS
from problem_bank.mistakes.formulas import OF_LENGTHS, length, lengths_up_to, springs_times
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    MASS_IGNORED,
    MISSING_NEIGHBOUR,
    WEIGHT_AS_MASS,
)
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import Link
from problem_bank.solver.matrices import total
from problem_bank.systems.base import LENGTHS, System
from problem_bank.systems.lumped import MASSES, row_pairs
from problem_bank.units import FORCE, LENGTH, Monomial

_SLOPE = 0.05
"""A span at this slope is about 0.1% longer."""


def _over_the_whole_length(string: System) -> list[MistakeForm]:
    return [springs_times(lambda values, n: length(values, n) / lengths_up_to(values, string.size + 1))]


_ITS_OWN_SPAN = "Each span acts as one spring, of stiffness T over its own length."
_OF_THE_TENSION = (
    worded(
        "tension-over-whole-length",
        "divided the tension by the whole length instead of the length of each span",
        _ITS_OWN_SPAN,
        _over_the_whole_length,
    ),
    worded(
        "tension-doubled",
        "used 2T/L instead of T/L for the stiffness of each span",
        _ITS_OWN_SPAN,
        springs_times(lambda *_: 2),
    ),
)


class String(System):
    name = "string"
    summary = "beads on a taut string"
    body = "bead"
    spring = "span"
    specs = (
        replace(MASSES, about="the beads' masses, from the left", si=(0.1, 0.9), us=(0.001, 0.005)),
        Given(
            "spans",
            "list",
            "from wall to wall: one more than the beads",
            LENGTH,
            si=(0.2, 0.9),
            us=(8, 36),
            multiples=(1, 5),
            plausible=LENGTHS,
        ),
        Given("tension", "number", "T", FORCE, si=(200, 900), us=(50, 200), multiples=(1, 1)),
    )
    layouts = ("row",)
    mistakes = (
        COUPLING_SIGN,
        MASS_IGNORED,
        WEIGHT_AS_MASS,
        MISSING_NEIGHBOUR,
        *OF_LENGTHS,
        *_OF_THE_TENSION,
        *OF_CONNECTIONS,
    )

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        return super().pinned_size(pinned, choices) or (len(pinned["spans"]) - 1 if "spans" in pinned else None)

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        draw.numbers("masses", draw.size)
        draw.numbers("spans", draw.size + 1)
        draw.number("tension")

    @property
    def has_gaps(self) -> bool:
        return True

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(T=1, L=-1)

    def check(self) -> None:
        self.require_count("spans", self.size + 1)

    def limits(self, values: Values) -> list[Limit]:
        words = "span {} could slope by {{peak}}, and the tension stays the same only up to {{most}}"
        spans = zip(row_pairs(self.size, "fixed-fixed"), self.givens["spans"], strict=True)
        return [
            Limit(words.format(n), _SLOPE, between(self.size, i, j, 1 / span))
            for n, ((i, j), span) in enumerate(spans, 1)
        ]

    def printed_givens(self) -> list[PrintedGiven]:
        return [*self.numbered("m", "masses"), *self.numbered("L", "spans"), self.single("T", "tension")]

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        n, spans, tension, rounded = self.size, self.listed(values, "spans"), values["T"], arithmetic.round
        pairs = row_pairs(n, "fixed-fixed")
        springs = [Link(i, j, rounded(tension / span)) for (i, j), span in zip(pairs, spans, strict=True)]
        taut = rounded(tension * total(spans, arithmetic))

        def deflection(i: int, j: int) -> Number:
            """A loaded string makes a triangle with its apex at the load."""
            left, right = total(spans[: min(i, j) + 1], arithmetic), total(spans[max(i, j) + 1 :], arithmetic)
            return rounded(rounded(left * right) / taut)

        model = lumped_model(self.listed(values, "masses"), springs, (), arithmetic, spans[1:-1])
        return replace(model, flexibility=[[deflection(i, j) for j in range(n)] for i in range(n)])

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(partial(bead, tension=names(self.elements)["T"]), isolated(self.nominal, loads))

    def unit_load_cases(self) -> list[Figure]:
        return unit_load_figures("string", self.givens["spans"], self.size)

    def figure(self, loads: Loads) -> Figure:
        canvas, xs = Canvas(), stations(self.givens["spans"])
        tension = names(self.elements)["T"]
        canvas.line(0, xs[-1])
        wall(canvas, 0, 45, LEFT)
        wall(canvas, xs[-1], 45, RIGHT)
        for middle in (xs[1] - 10) / 2, (xs[-2] + 10 + xs[-1]) / 2:
            canvas.label(tension, middle, UP)
        point_masses(canvas, xs[1:-1], loads)
        dimension_chain(canvas, xs, 48, [f"L{n}" for n in range(1, len(xs))])
        return canvas.figure(
            [
                f"A horizontal string is stretched between two walls with tension {tension}.",
                f"It carries beads of masses {narration.numbered('m', self.size)}, from the left.",
                along(["the left wall", *(f"m{mass}" for mass in range(1, self.size + 1)), "the right wall"]),
                narration.displacements(self.size, "downwards"),
                *narration.loading(loads),
            ]
        )
