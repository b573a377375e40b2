"""Several small drawings, side by side in as few rows as fit the page."""

from collections.abc import Callable, Iterable
from math import ceil
from typing import TypeVar

from problem_bank.figures.canvas import Canvas, Figure

Subject = TypeVar("Subject")

_WIDTH, _GAP = 490, 20
"""A row may be a little wider than the page, and is then shrunk."""


def in_rows(draw: Callable[[Canvas, Subject], str], subjects: Iterable[Subject]) -> list[Figure]:
    """A figure for each row, so that a page can break between them. `draw` returns its drawing's description."""
    panels = []
    for subject in subjects:
        alone = Canvas()
        draw(alone, subject)
        panels.append((subject, alone.left, ceil(alone.right - alone.left)))
    for count in range(1, len(panels) + 1):
        each = ceil(len(panels) / count)
        rows = [panels[start : start + each] for start in range(0, len(panels), each)]
        if all(sum(width + _GAP for *_, width in row) - _GAP <= _WIDTH for row in rows):
            break
    figures = []
    for row in rows:
        canvas, start, sentences = Canvas(), 0, []
        for subject, left, width in row:
            canvas.origin = round(start - left)
            sentences.append(draw(canvas, subject))
            start += width + _GAP
        figures.append(canvas.figure(sentences))
    return figures
