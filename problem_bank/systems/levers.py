"""Light pivoted rods in a horizontal plane, with a mass at each tip and springs part-way along."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.actions import isolated
from problem_bank.figures.arrows import curved_arrow, dimension
from problem_bank.figures.canvas import LOAD, MOTION, THIN
from problem_bank.figures.free_bodies import pivoted_rod
from problem_bank.figures.labels import names
from problem_bank.figures.links import gathered
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.symbols import bob, pin, pivot, rod, spring, wall
from problem_bank.givens import Given, PrintedGiven, Values
from problem_bank.limits import SMALL_ANGLE, Limit, between
from problem_bank.mistake import Mistake, MistakeForm, worded
from problem_bank.mistakes.connections import OF_CONNECTIONS
from problem_bank.mistakes.formulas import OF_ENERGIES
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    MASS_IGNORED,
    MISSING_NEIGHBOUR,
    WEIGHT_AS_MASS,
    WRONG_END,
    misread,
    varied,
    with_stiffness,
)
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic, Number
from problem_bank.solver.assembly import Link
from problem_bank.solver.matrices import combine
from problem_bank.systems.base import LENGTHS
from problem_bank.systems.lumped import ENDS, MASSES, SPRINGS, LumpedSystem
from problem_bank.units import GRAVITY, LENGTH, Monomial

_ARM = Monomial.of(a=1)
_HALF = Fraction(1, 2)
_LEFT_OUT = (
    misread(lambda symbol, value: 1 if symbol in ("a", "L") else value, "left out"),
    misread(lambda symbol, value: value**_HALF if symbol in ("a", "L") else value, "not squared"),
    misread(lambda symbol, value: value**_HALF if symbol == "a" else value, "not squared", "in K"),
    misread(lambda symbol, value: 1 if symbol == "a" else value, "left out", "in K"),
)


def _with_gravity(sign: int) -> MistakeForm:
    """The rods hang, or for a negative sign they stand."""

    def model(levers: "Levers", values: Values, a: Arithmetic) -> Model:
        right = levers.shared_model(values, a)
        return with_stiffness(
            right, combine(right.stiffness, sign * GRAVITY[levers.units] / values["L"], right.mass, a)
        )

    return MistakeForm(model=model)


_ARMS = "A mass at L from the pivot gives mL², and a spring at a gives ka²."
_OF_THE_RODS = (
    worded(
        "mass-arm",
        "used mLa, ma², mL or m instead of mL² for the moments of inertia",
        _ARMS,
        varied(of_mass=lambda tip, arm: tip * arm),
        varied(of_mass=lambda tip, arm: arm**2),
        varied(of_mass=lambda tip, arm: tip),
        varied(of_mass=lambda tip, arm: 1),
    ),
    worded(
        "spring-arm",
        "used the wrong lever arm, such as L instead of a, for the springs",
        _ARMS,
        varied(of_spring=lambda tip, arm: tip * arm),
        varied(of_spring=lambda tip, arm: tip**2),
        varied(of_spring=lambda tip, arm: (tip - arm) ** 2),
    ),
    worded(
        "uniform-rod",
        "treated each mass as a uniform rod instead of a point mass at the tip",
        "The rods are light and each mass is at the tip, so its moment of inertia is mL².",
        varied(of_mass=lambda tip, arm: tip**2 / 3),
    ),
    worded(
        "gravity-included",
        "included gravity moments, although the rods move in a horizontal plane",
        "The rods rotate in a horizontal plane, so the weights have no moment about the pivots.",
        _with_gravity(1),
        _with_gravity(-1),
        where=lambda levers: levers.style == "numbers",
    ),
)


class Levers(LumpedSystem):
    name = "levers"
    summary = "pivoted rods with a mass at each tip, coupled by springs part-way along"
    body = "rod"
    specs = (
        replace(MASSES, about="the masses at the tips, from the left", us=(0.005, 0.05)),
        replace(SPRINGS, about="[i, j, k] for each spring; 0 is a wall", si=(1000, 9000), us=(10, 60)),
        Given(
            "mass_arm",
            "number",
            "from pivot to mass",
            LENGTH,
            si=(0.5, 0.9),
            us=(20, 36),
            multiples=(2, 4),
            plausible=LENGTHS,
        ),
        Given(
            "spring_arm",
            "number",
            "from pivot to springs",
            LENGTH,
            si=(0.2, 0.4),
            us=(8, 16),
            multiples=(1, 1),
            plausible=LENGTHS,
        ),
    )
    choices = (replace(ENDS, about="which walls have a spring", usual=("fixed-fixed",)),)
    layouts = ("row",)
    rotation = True
    mass_scale = Monomial.of(m=1, a=2)
    force_scale = Monomial.of(F=1, a=1)
    mistakes = (
        Mistake("missing-radius", _LEFT_OUT),
        COUPLING_SIGN,
        MASS_IGNORED,
        MISSING_NEIGHBOUR,
        WRONG_END,
        WEIGHT_AS_MASS,
        *_OF_THE_RODS,
        *OF_ENERGIES,
        *OF_CONNECTIONS,
    )

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        draw.numbers("masses", draw.size)
        draw.links("springs", cls.draw_pairs(draw))
        # With the springs pinned, "multiples" means the levers of the textbook: masses at 2a, springs at a.
        textbook = draw.pinned("springs") and draw.request.style == "multiples"
        draw.number("mass_arm", (2, 2) if textbook else None)
        draw.number("spring_arm")

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(k=1, a=2)

    def unit_of(self, given: str) -> str:
        """The coordinates are angles, but the masses and springs are ordinary ones."""
        return self.spec(given).quantity.unit(self.units)

    def check(self) -> None:
        super().check()
        self.require_row()
        if self.givens["spring_arm"] > self.givens["mass_arm"]:
            raise ProblemError("given.spring_arm", "the springs are beyond the tips", "Keep it within mass_arm.")

    def limits(self, values: Values) -> list[Limit]:
        words = "rod {} could turn by {{peak}}, and an angle is small only up to {{most}}"
        return [
            Limit(words.format(n), SMALL_ANGLE, between(self.size, 0, n), unit="rad") for n in range(1, self.size + 1)
        ]

    def printed_givens(self) -> list[PrintedGiven]:
        arms = [self.single("L", "mass_arm", _ARM), self.single("a", "spring_arm")]
        return self.numbered("m", "masses") + self.numbered("k", "springs") + arms

    def model(
        self,
        values: Values,
        arithmetic: Arithmetic,
        of_mass: Callable[[Number, Number], Number] = lambda tip, arm: tip**2,
        of_spring: Callable[[Number, Number], Number] = lambda tip, arm: arm**2,
    ) -> Model:
        """`of_mass` and `of_spring` give, from the two arms, what each mass and each spring is multiplied by."""
        rounded = arithmetic.round
        tip, part_way = (rounded(factor(values["L"], values["a"])) for factor in (of_mass, of_spring))
        inertias = [rounded(mass * tip) for mass in self.listed(values, "masses")]
        springs = [Link(i, j, rounded(k * part_way)) for i, j, k in self.linked(values, "springs")]
        return lumped_model(inertias, springs, (), arithmetic)

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(pivoted_rod, isolated(self.nominal, loads, "mkθ", arm=names(self.elements)["a"]))

    def figure(self, loads: Loads) -> Figure:
        canvas, links, n = Canvas(), gathered(self.elements), self.size
        arm = names(self.elements)["a"]
        pitch, length = min(72, 378 // (n + 1)), 104
        share = self.givens["spring_arm"] / self.givens["mass_arm"]
        level, tip = (length if share == 1 else round(length * min(0.7, max(0.35, share)))) * DOWN, length * DOWN
        for i in range(n + 1):
            for element in links.get((i, i + 1) if i < n else (0, n), ()):
                spring(canvas, i * pitch + level, (i + 1) * pitch + level, element.symbol, UP)
                if i in (0, n):
                    wall(canvas, (i and n + 1) * pitch + level, 36, RIGHT if i else LEFT)
        for lever in range(1, n + 1):
            x = lever * pitch
            rod(canvas, x, x + tip)
            pivot(canvas, x, UP)
            pin(canvas, x + level)
            bob(canvas, x + tip, f"m{lever}")
            curved_arrow(canvas, x + tip / 2, (length / 2 + 17) * (1 + 1j), 101, 82, MOTION)
            canvas.label(f"θ{lever}", x + tip + 18j, DOWN, MOTION)
            if lever in loads:
                curved_arrow(canvas, x - 6j, 20 + 20j, 0, -150, LOAD)
                canvas.label(loads[lever], x + 28 * UP, UP, LOAD)
        # Each dimension stands clear of the walls, with a thin line to what it measures.
        for label, reach, lever, side in (arm, level, 1, LEFT), ("L", tip, n, RIGHT):
            walled = (0, lever) in links
            x, clear = lever * pitch, side * (pitch + 14 if walled else 32)
            canvas.line(x + 10 * side, x + clear + 4 * side, THIN)
            start = side * (pitch + 7) if walled and reach == level else 13 * side
            canvas.line(x + reach + start, x + reach + clear + 4 * side, THIN)
            dimension(canvas, x + clear, x + clear + reach, label, side)
        canvas.label("seen from above", (n + 1) * pitch / 2 + tip + 36j, DOWN)
        return canvas.figure(
            [
                f"Seen from above, {n} parallel rods lie side by side in a horizontal plane, each pivoted at one end.",
                f"From the left, their tips carry masses {narration.numbered('m', n)}, a distance L from the pivots.",
                f"The springs are at right angles to the rods, at a distance {arm} from the pivots.",
                *narration.joins(links, "rod ", lambda lever: f"the {'left' if lever == 1 else 'right'} wall"),
                f"The rotations {narration.numbered('θ', n)} are positive anticlockwise: the tips move to the right.",
                *narration.loading(loads, "rod ", "Torque"),
            ]
        )
