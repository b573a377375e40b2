"""A shear building: rigid floors on columns that act as one spring for each storey."""

from dataclasses import replace

from problem_bank.draw import Draw
from problem_bank.lumped import DASHPOTS, MASSES, SPRINGS, LumpedSystem, Pairs, row_pairs
from problem_bank.mistakes.modelling import OF_SPRINGS, WEIGHT_AS_MASS, WRONG_END
from problem_bank.system import DAMPERS


class Building(LumpedSystem):
    name = "building"
    summary = "a shear building, with a spring and perhaps a damper for each storey"
    specs = (
        replace(MASSES, about="the floors' masses, from the lowest", si=(20e3, 90e3), us=(100, 500)),
        replace(SPRINGS, si=(10e6, 90e6), us=(100e3, 500e3)),
        replace(DASHPOTS, si=(200e3, 900e3), us=(1000, 5000)),
    )
    choices = (DAMPERS,)
    layouts = ("row", "tree")
    can_be_free = False
    mistakes = (*OF_SPRINGS, WRONG_END, WEIGHT_AS_MASS)

    @classmethod
    def draw_pairs(cls, draw: Draw) -> Pairs:
        return row_pairs(draw.size, "fixed-free")

    def check(self) -> None:
        super().check()
        self.require_row("fixed-free")
