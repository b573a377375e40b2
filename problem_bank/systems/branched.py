"""A tree of masses: one of them carries two or more others."""

from problem_bank.errors import ProblemError
from problem_bank.figures import Canvas, Figure, Loads, narration
from problem_bank.figures.actions import isolated
from problem_bank.figures.arrows import coordinate, force
from problem_bank.figures.canvas import THIN
from problem_bank.figures.free_bodies import hanging_mass
from problem_bank.figures.links import gathered, side_by_side
from problem_bank.figures.panels import in_rows
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.symbols import block, wall
from problem_bank.givens import Choice
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import RELATIVE_COORDINATES
from problem_bank.mistakes.modelling import BRANCH_AS_CHAIN, OF_SPRINGS, WEIGHT_AS_MASS
from problem_bank.sampling import GivenSampler
from problem_bank.solver.assembly import as_tree
from problem_bank.systems.base import DAMPERS
from problem_bank.systems.lumped import LumpedSystem, Pairs


class Branched(LumpedSystem):
    name = "branched"
    summary = "a branched system, in which one mass carries two or more others"
    choices = (
        Choice("branch", "the mass that carries the branches", (1, 2, 3, 4)),
        Choice("branches", "how many branches it carries", (2, 3), (2,)),
        DAMPERS,
    )
    sizes = range(3, 7)
    usual_size = 4
    layouts = ("tree",)
    mistakes = (BRANCH_AS_CHAIN, *OF_SPRINGS, WEIGHT_AS_MASS, *OF_CONNECTIONS, MASSES_ACCUMULATED, RELATIVE_COORDINATES)

    @classmethod
    def draw_pairs(cls, draw: GivenSampler) -> Pairs:
        n = draw.size
        count = draw.choose("branches", possible=range(2, n))
        fork = draw.choose("branch", possible=range(1, n - count + 1))
        firsts = {fork + 1, *draw.random.some(range(fork + 2, n + 1), count - 1)}
        return [(fork if mass in firsts else mass - 1, mass) for mass in range(1, n + 1)]

    def check(self) -> None:
        super().check()
        if sum(map(all, self.pairs)) != self.size - 1:
            raise ProblemError("given.springs", "these springs form a loop", 'Use system = "network" for a loop.')

    @property
    def hangs(self) -> bool:
        return sum(not i for i, _ in self.pairs) == 1 and len(gathered(self.elements)) == len(self.pairs)

    def free_bodies(self, loads: Loads) -> list[Figure]:
        tree = as_tree(self.size, self.nominal.springs)
        if not (tree and self.hangs):
            return super().free_bodies(loads)
        depths = {mass: len(tree.path(mass)) for mass in range(1, self.size + 1)}
        return in_rows(hanging_mass, isolated(self.nominal, loads, far_support=False, depths=depths))

    def figure(self, loads: Loads) -> Figure:
        """Hanging from the ceiling, each mass as wide as all that it carries; in a row if that cannot show it."""
        links = gathered(self.elements)
        held = [j for i, j in self.pairs if not i]
        if not self.hangs:
            return super().figure(loads)
        carrier, depth = {held[0]: 0}, {0: 0, held[0]: 1}
        while len(carrier) < self.size:
            for i, j in self.pairs:
                if (i in depth) != (j in depth):
                    upper, lower = (i, j) if i in depth else (j, i)
                    carrier[lower], depth[lower] = upper, depth[upper] + 1
        canvas, pitch, height = Canvas(), min(58, 216 // max(depth.values())), 17

        def hang(mass: int, left: float) -> tuple[float, float]:
            """Returns the middle of the mass, and where the next column may start."""
            hooks, free = [], left
            for carried in sorted(lower for lower, upper in carrier.items() if upper == mass):
                hook, free = hang(carried, free)
                hooks.append(hook)
            first, last = (hooks[0], hooks[-1]) if hooks else (left, left)
            centre, half = complex((first + last) / 2, depth[mass] * pitch), (last - first) / 2 + 18
            link = links[min(mass, carrier[mass]), max(mass, carrier[mass])]
            top = centre + (pitch - height / 2) * UP
            side_by_side(canvas, link, top, centre + height / 2 * UP, LEFT)
            if not carrier[mass]:
                wall(canvas, top, 54, UP)
            block(canvas, centre, complex(2 * half, height), f"m{mass}")
            coordinate(canvas, centre - half, 16 * LEFT, 17 * DOWN, f"x{mass}", LEFT)
            if mass in loads:
                canvas.line(centre + half, centre + half + 16, THIN)
                force(canvas, centre + half + 16, centre + half + 16 + 22 * DOWN, loads[mass], RIGHT)
            return centre.real, max(free, last + (140 if mass in loads else 86))

        hang(held[0], 0)
        return canvas.figure(
            [
                f"Masses {narration.numbered('m', self.size)} hang from the ceiling in a branching tree.",
                *narration.joins(links, "m", lambda _: "the ceiling"),
                narration.displacements(self.size, "downwards"),
                *narration.loading(loads),
            ]
        )
