"""A pulley held at its rim by one spring, with a mass hanging from the rim on another."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from problem_bank.figures import Canvas, Figure, Loads
from problem_bank.figures.arrows import arrow, coordinate, curved_arrow, force
from problem_bank.figures.canvas import BODY, LOAD, MOTION, THIN
from problem_bank.figures.labels import names
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, ellipse, on_ellipse
from problem_bank.figures.symbols import block, dashpot, pivot, spring, wall
from problem_bank.figures.wheels import pulley_bodies
from problem_bank.givens import Given, PrintedGiven, Values
from problem_bank.limits import Limit, overstretched, taut
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.connections import SPRING_OVERLOOKED
from problem_bank.mistakes.coordinates import other_coordinates
from problem_bank.mistakes.formulas import OF_ENERGIES
from problem_bank.mistakes.modelling import COUPLING_SIGN, MASS_IGNORED, misread, with_stiffness
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.matrices import diagonal
from problem_bank.systems.base import DAMPERS, LENGTHS, System
from problem_bank.units import DAMPING, FORCE, GRAVITY, LENGTH, MASS, ONE, STIFFNESS, Monomial


def _without_second_spring(pulley: "Pulley", values: Values, arithmetic: Arithmetic) -> Model:
    model = pulley.model(values, arithmetic)
    alone = pulley.model({**values, "k2": arithmetic.number(0)}, arithmetic).stiffness[0][0]
    return with_stiffness(model, [(alone, model.stiffness[0][1]), model.stiffness[1]])


def _weighed(pulley: "Pulley") -> list[MistakeForm]:
    g = GRAVITY[pulley.units]
    form = misread(lambda symbol, value: value * g if symbol == "m" else value, "multiplied")
    return [form] if pulley.style == "numbers" else []


def _radius_to(own: int, coupling: int) -> MistakeForm:
    """The form with these powers of r in K11 and in K12."""

    def model(pulley: "Pulley", values: Values, a: Arithmetic) -> Model:
        r, k2 = values["r"], values["k2"]
        k11, k12 = a.round((values["k1"] + k2) * r**own), a.round(-k2 * r**coupling)
        return with_stiffness(pulley.shared_model(values, a), ((k11, k12), (k12, k2)))

    return MistakeForm(model=model)


def _taking(symbol: str, value: Callable[[Values], Number]) -> MistakeForm:
    return MistakeForm(model=lambda pulley, values, a: pulley.model({**values, symbol: a.round(value(values))}, a))


def _damper_beside_spring(pulley: "Pulley", values: Values, a: Arithmetic) -> Model:
    damping = pulley.model({**values, "k1": a.number(0), "k2": values["c"]}, a).stiffness
    return replace(pulley.shared_model(values, a), damping=damping)


_OF_THE_PULLEY = (
    worded(
        "radius-power",
        "used the wrong power of the radius in K",
        "The rim moves by rθ and the moment arm is r, so K₁₁ has r² and the coupling has r.",
        *(_radius_to(own, coupling) for own, coupling in ((1, 1), (2, 2), (2, 0))),
    ),
    worded(
        "hanging-mass-in-inertia",
        "added the hanging mass to the pulley's inertia",
        "The mass hangs on a spring and has its own coordinate, so it does not move with the rim.",
        _taking("I", lambda values: values["I"] + values["m"] * values["r"] ** 2),
    ),
    worded(
        "inertia-with-radius",
        "used Ir² or I/r² instead of the pulley's inertia I",
        "I is already the moment of inertia about the axle, and goes into M as it is.",
        _taking("I", lambda values: values["I"] * values["r"] ** 2),
        _taking("I", lambda values: values["I"] / values["r"] ** 2),
    ),
    replace(SPRING_OVERLOOKED, forms=(_taking("k1", lambda values: 0 * values["k1"]),)),
    worded(
        "damper-beside-spring",
        "connected the damper to the rim instead of the ground",
        "The damper connects the mass to the ground, so it enters only the mass's own equation.",
        MistakeForm(model=_damper_beside_spring),
        where=lambda pulley: pulley.damped,
    ),
    other_coordinates(
        "rim-displacement", "used rθ instead of θ as a coordinate", lambda _, values: ((1 / values["r"], 0), (0, 1))
    ),
)


class Pulley(System):
    name = "pulley"
    summary = "a pulley held by a spring, with a mass hanging from its rim"
    body = "coordinate"
    specs = (
        Given("I", "number", "the pulley's moment of inertia", MASS, si=(0.1, 0.9), us=(1, 9)),
        Given("r", "number", "its radius", LENGTH, si=(0.15, 0.4), us=(6, 16), multiples=(1, 1), plausible=LENGTHS),
        Given("m", "number", "the hanging mass", MASS, si=(2, 9), us=(0.015, 0.06)),
        Given("k1", "number", "the spring that holds the rim", STIFFNESS, si=(1000, 9000), us=(10, 60)),
        Given("k2", "number", "the spring that carries the mass", STIFFNESS, si=(1000, 9000), us=(10, 60)),
        Given(
            "c",
            "number",
            "the damper from the mass to the ground",
            DAMPING,
            si=(20, 90),
            us=(0.15, 0.6),
            multiples=(1, 4),
        ),
    )
    choices = (DAMPERS,)
    sizes = range(2, 3)
    mass_scale = Monomial.of(m=1, r=2)
    damping_scale = Monomial.of(c=1, r=2)
    force_scale = Monomial.of(F=1, r=1)
    mistakes = (
        Mistake("missing-radius", (misread(lambda symbol, value: 1 if symbol == "r" else value),)),
        COUPLING_SIGN,
        MASS_IGNORED,
        Mistake("weight-as-mass", _weighed),
        Mistake("missing-neighbour", (MistakeForm(model=_without_second_spring, detail=("spring", 1)),)),
        *_OF_THE_PULLEY,
        *OF_ENERGIES,
    )

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        for name in ("I", "r", "m", "k1", "k2"):
            draw.number(name)
        if draw.wants_dampers("k2"):
            draw.number("c")

    @property
    def size(self) -> int:
        return 2

    @property
    def damped(self) -> bool:
        return "c" in self.givens

    @property
    def rotations(self) -> tuple[bool, ...]:
        return (True, False)

    @property
    def length_exponents(self) -> tuple[Monomial, ...]:
        return (ONE, Monomial.of(r=1))

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(k=1, r=2)

    @property
    def derived_symbols(self) -> Mapping[str, Monomial]:
        return {"I": self.mass_scale} if self.style == "multiples" else {}

    def impossibilities(self) -> list[str]:
        if self.style != "numbers":
            return []
        softer = min("k1", "k2", key=self.givens.__getitem__)
        return overstretched(
            f"spring {softer}", self.givens["m"] * GRAVITY[self.units] / self.givens[softer], self.units
        )

    def limits(self, values: Values) -> list[Limit]:
        """At rest both cords carry the weight of the mass."""
        weight, unit, r, k2 = values["m"] * GRAVITY[self.units], FORCE.unit(self.units), values["r"], values["k2"]
        return [
            taut("the cord to k1", weight, unit, (values["k1"] * r, 0)),
            taut("the cord to k2", weight, unit, (-k2 * r, k2)),
        ]

    def printed_givens(self) -> list[PrintedGiven]:
        return [
            self.element("I", "I", self.givens["I"], self.mass_scale, MASS.unit(self.units, rotation=True)),
            self.single("r", "r"),
            self.single("m", "m"),
            *(self.single(name, name, Monomial.of(k=1)) for name in ("k1", "k2")),
            *([self.single("c", "c")] if self.damped else []),
        ]

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        """The springs stretch by r theta and by x - r theta."""
        rounded, zero, r, k2 = arithmetic.round, arithmetic.number(0), values["r"], values["k2"]
        coupling = rounded(-k2 * r)
        stiffness = ((rounded(rounded(values["k1"] + k2) * rounded(r * r)), coupling), (coupling, k2))
        return Model(diagonal((values["I"], values["m"])), diagonal((zero, values.get("c", zero))), stiffness)

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return pulley_bodies(names(self.elements), loads)

    def figure(self, loads: Loads) -> Figure:
        """Turning clockwise lifts the left of the rim, which stretches k1, and lowers the right, which slackens k2."""
        canvas, radius, name = Canvas(), 36, names(self.elements)
        rim, mass = radius * (1 + 1j), radius + 100j
        canvas.place(ellipse(rim), 0, BODY)
        arrow(canvas, 0, on_ellipse(rim, 30))
        canvas.label(name["r"], on_ellipse(rim / 2, 30) + 3, UP)
        canvas.label("I", -16 + 13j)
        pivot(canvas, 0, UP, radius + 16)
        for x in -radius, radius:
            canvas.line(x, x + 36j)
        spring(canvas, -radius + 36j, -radius + 88j, "k1", LEFT)
        wall(canvas, -radius + 88j, 32, DOWN)
        spring(canvas, radius + 36j, mass - 12j, "k2", RIGHT)
        block(canvas, mass, 38 + 24j, name["m"])
        if self.damped:
            dashpot(canvas, mass + 50j, mass + 12j, name["c"], LEFT)
            wall(canvas, mass + 50j, 32, DOWN)
        curved_arrow(canvas, 0, rim + 8 + 8j, -55, -18, MOTION)
        canvas.label("θ", on_ellipse(rim + 10 + 10j, -35), UP + RIGHT, MOTION)
        coordinate(canvas, mass + 19, 14 * RIGHT, 20 * DOWN, "x", RIGHT)
        if 1 in loads:
            curved_arrow(canvas, 0, rim + 8 + 8j, -172, -132, LOAD)
            canvas.label(loads[1], on_ellipse(rim + 11 + 11j, -150), UP + LEFT, LOAD)
        if 2 in loads:
            canvas.line(mass + 36, mass + 60, THIN)
            force(canvas, mass + 60, mass + 60 + 28j, loads[2], RIGHT)
        return canvas.figure(
            [
                f"A pulley of moment of inertia I and radius {name['r']} rotates on a fixed axle.",
                "Spring k1 runs down from the left of its rim to the ground.",
                f"Spring k2 runs down from the right of its rim and carries mass {name['m']}.",
                *([f"Damper {name['c']} connects the mass to the ground."] if self.damped else []),
                "The pulley's rotation θ is positive clockwise, which stretches k1 and lowers the top of k2.",
                "The displacement x of the mass is positive downwards.",
                *(
                    f"Torque {label} acts clockwise on the pulley."
                    if n == 1
                    else f"Force {label} acts down on the mass."
                    for n, label in loads.items()
                ),
            ]
        )
