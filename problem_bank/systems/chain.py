"""Masses in a row or hanging, joined by springs."""

from problem_bank.figures import Figure, Loads
from problem_bank.figures.actions import isolated
from problem_bank.figures.free_bodies import hanging_mass, sliding_mass
from problem_bank.figures.links import gathered
from problem_bank.figures.panels import in_rows
from problem_bank.figures.row import row_figure
from problem_bank.givens import Choice, Given
from problem_bank.mistakes.connections import MASSES_ACCUMULATED, OF_CONNECTIONS
from problem_bank.mistakes.coordinates import RELATIVE_COORDINATES
from problem_bank.mistakes.modelling import OF_SPRINGS, WEIGHT_AS_MASS, WRONG_END
from problem_bank.sampling import GivenSampler
from problem_bank.systems.base import DAMPERS
from problem_bank.systems.lumped import ENDS, LumpedSystem

_ORIENTATIONS = ("horizontal", "hanging")


class Chain(LumpedSystem):
    name = "chain"
    summary = "masses in a row or hanging, with springs and optional dampers"
    specs = (*LumpedSystem.specs, Given("orientation", "word", "how it is drawn", words=_ORIENTATIONS))
    choices = (ENDS, DAMPERS, Choice("orientation", "a chain hangs only if mass 1 is held", _ORIENTATIONS))
    sizes = range(1, 7)
    layouts = ("row", "tree")
    mistakes = (*OF_SPRINGS, WRONG_END, WEIGHT_AS_MASS, *OF_CONNECTIONS, MASSES_ACCUMULATED, RELATIVE_COORDINATES)

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        super().draw(draw)
        near = ((0, 1), (1, 0)) if draw.size > 1 else ((0, 1),)
        held = any(link[:2] in near for link in draw.givens["springs"])
        usual = _ORIENTATIONS[:1] if draw.pinned("springs") else ()
        draw.keep("orientation", draw.choose("orientation", usual, _ORIENTATIONS if held else _ORIENTATIONS[:1]))

    def check(self) -> None:
        super().check()
        self.require_row()

    @property
    def hangs(self) -> bool:
        return self.givens["orientation"] == "hanging" and self.ends != "free-free"

    def free_bodies(self, loads: Loads) -> list[Figure]:
        draw = hanging_mass if self.givens["orientation"] == "hanging" else sliding_mass
        return in_rows(draw, isolated(self.nominal, loads))

    def figure(self, loads: Loads) -> Figure:
        return row_figure(self.size, gathered(self.elements), loads, hanging=self.givens["orientation"] == "hanging")
