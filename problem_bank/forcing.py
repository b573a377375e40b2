"""Choosing a frequency to work at, clear of the natural ones."""

from problem_bank.draw import Draw
from problem_bank.task import Task

CLEARANCE = 0.08


def draw_frequency(draw: Draw, name: str, work: Task) -> None:
    """Among the natural frequencies, where the table or the response has something to show."""
    elastic = [omega for omega in work.spectrum.frequencies if omega]
    centre = draw.dice.between(0.7 * elastic[0], 1.1 * elastic[min(1, len(elastic) - 1)])
    draw.number(name, (float(f"{centre:.2g}"),) * 2)


def nearest_mode(omega: float, work: Task) -> int | None:
    """The mode whose frequency is within the clearance of omega, if there is one."""
    frequencies = enumerate(work.spectrum.frequencies, 1)
    return next((mode for mode, natural in frequencies if abs(omega - natural) < CLEARANCE * natural), None)
