"""A tree of masses: one of them carries two or more others."""

from problem_bank.draw import Draw
from problem_bank.errors import ProblemError
from problem_bank.givens import Choice
from problem_bank.lumped import LumpedSystem, Pairs
from problem_bank.mistakes.modelling import BRANCH_AS_CHAIN, OF_SPRINGS, WEIGHT_AS_MASS
from problem_bank.system import DAMPERS


class Branched(LumpedSystem):
    name = "branched"
    summary = "a tree of masses, in which one carries two or more others"
    choices = (
        Choice("branch", "the mass that carries the branches", (1, 2, 3, 4)),
        Choice("branches", "how many branches it carries", (2, 3), (2,)),
        DAMPERS,
    )
    sizes = range(3, 7)
    usual_size = 4
    layouts = ("tree",)
    mistakes = (BRANCH_AS_CHAIN, *OF_SPRINGS, WEIGHT_AS_MASS)

    @classmethod
    def draw_pairs(cls, draw: Draw) -> Pairs:
        n = draw.size
        count = draw.choose("branches", possible=range(2, n))
        fork = draw.choose("branch", possible=range(1, n - count + 1))
        firsts = {fork + 1, *draw.dice.some(range(fork + 2, n + 1), count - 1)}
        return [(fork if mass in firsts else mass - 1, mass) for mass in range(1, n + 1)]

    def check(self) -> None:
        super().check()
        if sum(map(all, self.pairs)) != self.size - 1:
            raise ProblemError("given.springs", "these springs form a loop", 'Use system = "network" for a loop.')
