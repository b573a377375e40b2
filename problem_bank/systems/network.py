"""Masses with any connections, loops included."""

from problem_bank.givens import Choice
from problem_bank.mistakes.connections import OF_CONNECTIONS, SPRING_OVERLOOKED
from problem_bank.mistakes.modelling import OF_SPRINGS, WEIGHT_AS_MASS
from problem_bank.sampling import GivenSampler
from problem_bank.systems.base import DAMPERS
from problem_bank.systems.lumped import LumpedSystem, Pairs


class Network(LumpedSystem):
    name = "network"
    summary = "masses with any connections, loops included"
    choices = (Choice("grounded", "how many masses are tied to the ground", tuple(range(7)), (1, 2, 3)), DAMPERS)
    mistakes = (*OF_SPRINGS, WEIGHT_AS_MASS, SPRING_OVERLOOKED, *OF_CONNECTIONS)

    @classmethod
    def draw_pairs(cls, draw: GivenSampler) -> Pairs:
        masses = range(1, draw.size + 1)
        grounded = draw.random.some(masses, draw.choose("grounded", possible=range(draw.size + 1)))
        leaps = [(i, j) for i in masses for j in masses if j > i + 1]
        return [(0, mass) for mass in grounded] + [(i, i + 1) for i in masses[:-1]] + draw.random.some(leaps, 1)
