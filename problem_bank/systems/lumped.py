"""What systems of separate masses, springs and dampers have in common."""

from collections.abc import Mapping, Sequence
from math import copysign
from typing import ClassVar

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.figures.actions import isolated
from problem_bank.figures.free_bodies import sliding_mass
from problem_bank.figures.links import gathered
from problem_bank.figures.panels import in_rows
from problem_bank.figures.row import row_figure
from problem_bank.givens import Choice, Given, Givens, PrintedGiven, Values
from problem_bank.limits import SPRING_TRAVEL, Limit, between, overstretched, taut
from problem_bank.model import Model, lumped_model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.caching import cached_property
from problem_bank.solver.inversion import solve_by_rows
from problem_bank.systems.base import System
from problem_bank.units import DAMPING, FORCE, GRAVITY, LENGTH, MASS, STIFFNESS

Pairs = list[tuple[int, int]]

MASSES = Given("masses", "list", "the masses, from mass 1", MASS, si=(1, 9), us=(0.1, 0.9))
SPRINGS = Given(
    "springs", "links", "[i, j, k] for each spring; 0 is the ground", STIFFNESS, si=(1000, 9000), us=(100, 900)
)
DASHPOTS = Given("dampers", "links", "[i, j, c] for each damper", DAMPING, si=(15, 90), us=(1.5, 9), multiples=(1, 4))
ENDS = Choice(
    "ends",
    "the supports, at mass 1 and at the last mass",
    ("fixed-free", "free-fixed", "fixed-fixed", "free-free"),
    ("fixed-free", "free-fixed", "fixed-fixed"),
)


def row_pairs(size: int, ends: str) -> Pairs:
    """What each spring of a row joins, from the side of mass 1."""
    near, far = ends.split("-")
    pairs = [(i, i + 1) for i in range(0 if near == "fixed" else 1, size)]
    return [*pairs, (size, 0)] if far == "fixed" else pairs


def check_links(system: System, given: str) -> None:
    """Each link must join two different places that exist, and no two links the same places.

    A lone mass has a support on each side: [0, 1] goes to one, and [1, 0] to the other.
    """
    seen = set()
    for i, j, *_ in system.givens.get(given, ()):
        if i == j or max(i, j) > system.size:
            raise ProblemError(
                f"given.{given}",
                f"[{i}, {j}, ...] does not join two of the {system.size} coordinates and the ground",
                f"Use two different numbers from 0 to {system.size}; every wall or support is 0.",
            )
        pair = (i, j) if system.size == 1 else (min(i, j), max(i, j))
        if pair in seen:
            sides = ", or write [0, 1, ...] and [1, 0, ...] for one on each side" if system.size == 1 else ""
            raise ProblemError(
                f"given.{given}", f"{i} and {j} are joined twice", f"Give the two as one, with their sum{sides}."
            )
        seen.add(pair)


class LumpedSystem(System):
    """The masses are in a row, unless a subclass says which pairs are joined."""

    specs: ClassVar[tuple[Given, ...]] = (MASSES, SPRINGS, DASHPOTS)
    can_be_free = True

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        links = pinned.get("springs") or pinned.get("segments") or ()
        return super().pinned_size(pinned, choices) or max((max(link[:2]) for link in links), default=None)

    @classmethod
    def draw_pairs(cls, draw: GivenSampler) -> Pairs:
        """What the springs join."""
        return row_pairs(draw.size, draw.choose("ends", possible=ENDS.usual if draw.size == 1 else ()))

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        draw.numbers(cls.size_given, draw.size)
        if not draw.pinned("springs"):
            draw.links("springs", cls.draw_pairs(draw))
        cls.draw_dampers(draw, "springs")

    @staticmethod
    def draw_dampers(draw: GivenSampler, beside: str) -> None:
        """Beside two of the springs, so that everybody has as many; one at least between two masses.

        Under "symbols" their number varies, since nothing else can.
        """
        if draw.wants_dampers(beside):
            pairs = [link[:2] for link in draw.givens[beside]]
            chosen = {draw.random.pick([pair for pair in pairs if all(pair)] or pairs)} if pairs else set()
            if draw.request.style == "symbols":
                chosen.update(draw.random.some(pairs, draw.random.pick(range(1, len(pairs) + 2))))
            else:
                chosen.update(draw.random.some([pair for pair in pairs if pair not in chosen], 1))
            draw.links("dampers", [pair for pair in pairs if pair in chosen])

    @property
    def spring_given(self) -> str:
        return "springs"

    @cached_property
    def pairs(self) -> Pairs:
        """What the springs join, the lower number first."""
        return [(min(link[:2]), max(link[:2])) for link in self.givens[self.spring_given]]

    @property
    def matrices_are_given(self) -> bool:
        """Those of one mass on one spring are its givens."""
        return self.size == len(self.givens.get("springs", ())) == 1 and len(self.givens.get("dampers", ())) < 2

    @property
    def ends(self) -> str:
        """Of a row, as in ENDS."""
        if self.size == 1:
            sides = {link[:2] for link in self.givens[self.spring_given]}
            return "-".join("fixed" if side in sides else "free" for side in ((0, 1), (1, 0)))
        return "-".join("fixed" if (0, end) in self.pairs else "free" for end in (1, self.size))

    def check(self) -> None:
        check_links(self, self.spring_given)
        check_links(self, "dampers")
        reached = {1}
        for _ in range(self.size - 1):
            for i, j in self.pairs:
                if i and (i in reached or j in reached):
                    reached |= {i, j}
        if len(reached) < self.size:
            loose = min(set(range(1, self.size + 1)) - reached)
            raise ProblemError(
                f"given.{self.spring_given}", f"nothing joins {loose} to 1, even indirectly", "Add the missing link."
            )

    def require_row(self, *ends: str) -> None:
        row = {(min(pair), max(pair)) for pair in row_pairs(self.size, "fixed-fixed")}
        for given in (self.spring_given, "dampers"):
            for i, j, *_ in self.givens.get(given, ()):
                if (min(i, j), max(i, j)) not in row and (given != "dampers" or (i and j)):
                    raise ProblemError(
                        f"given.{given}",
                        f"[{i}, {j}, ...] does not fit a {self.name}, where each link joins neighbours or holds an end",
                        'Use system = "network" for other connections.',
                    )
        if ends and self.ends not in ends:
            raise ProblemError(
                f"given.{self.spring_given}",
                f"these ends are {self.ends}, and those of this system are {' or '.join(ends)}",
                'Fix the links to 0, or use system = "chain".',
            )

    @property
    def hangs(self) -> bool:
        """Whether its springs carry its weight."""
        return False

    def _static_stretches(self) -> list[float]:
        """How much farther each spring's second end sinks than its first, under the weight of the masses."""
        weights = [(GRAVITY[self.units] * mass,) for mass in self.nominal.masses]
        sags = [0, *(row[0] for row in solve_by_rows(self.nominal.stiffness, weights)[0])]
        return [sags[j] - sags[i] for i, j, _ in self.nominal.springs]

    def impossibilities(self) -> list[str]:
        if not self.hangs or self.style != "numbers":
            return []
        stretch, n = max((abs(stretch), n) for n, stretch in enumerate(self._static_stretches(), 1))
        return overstretched(f"spring k{n}", stretch, self.units)

    def limits(self, values: Values) -> list[Limit]:
        """Where the masses hang from one support, they hang on springs that can only pull."""
        springs, found = self.nominal.springs, []
        for n, (i, j, _) in enumerate(springs, 1):
            words = f"spring k{n} could move through {{peak}}, and more than {{most}} is implausible"
            found.append(
                Limit(words, SPRING_TRAVEL[self.units], between(self.size, i, j), unit=LENGTH.unit(self.units))
            )
        if self.hangs and len(springs) == self.size:
            for n, ((i, j, k), stretch) in enumerate(zip(springs, self._static_stretches(), strict=True), 1):
                rise = between(self.size, i, j, copysign(k, stretch))
                found.append(taut(f"spring k{n}", k * abs(stretch), FORCE.unit(self.units), rise))
        return found

    def printed_givens(self) -> list[PrintedGiven]:
        return self.numbered("m", "masses") + self.numbered("k", "springs") + self.numbered("c", "dampers")

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        springs, dampers = self.linked(values, "springs"), self.linked(values, "dampers")
        return lumped_model(self.listed(values, self.size_given), springs, dampers, arithmetic)

    def free_bodies(self, loads: Loads) -> list[Figure]:
        return in_rows(sliding_mass, isolated(self.nominal, loads))

    def figure(self, loads: Loads) -> Figure:
        return row_figure(self.size, gathered(self.elements), loads)
