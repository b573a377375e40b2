"""The canvas, the symbols and the shared layouts with which systems draw themselves."""

from problem_bank.figures.canvas import Canvas, Figure
from problem_bank.figures.labels import Loads

__all__ = ["Canvas", "Figure", "Loads"]
