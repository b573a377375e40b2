"""Several small drawings, side by side in as few rows as fit the page."""

from collections.abc import Callable, Iterable
from math import ceil
from typing import TypeVar

from problem_bank.figures.canvas import Canvas, Figure

Subject = TypeVar("Subject")

_WIDTH = 520
"""A row may be a little wider than the page, and is then shrunk."""
_SPARE = 13
"""On each side of a drawing, since a browser may set its labels in a wider font."""


def in_rows(draw: Callable[[Canvas, Subject], str], subjects: Iterable[Subject]) -> list[Figure]:
    """A figure for each row, so that a page can break between them. `draw` returns its drawing's description."""
    panels = []
    for subject in subjects:
        alone = Canvas()
        draw(alone, subject)
        panels.append((subject, alone.left, ceil(alone.right - alone.left) + 2 * _SPARE))
    for count in range(1, len(panels) + 1):
        each = ceil(len(panels) / count)
        rows = [panels[start : start + each] for start in range(0, len(panels), each)]
        widths = [sum(width for *_, width in row) for row in rows]
        if max(widths) <= _WIDTH:
            break
    figures = []
    for row, whole in zip(rows, widths, strict=True):
        canvas, start, sentences = Canvas(), (max(widths) - whole) // 2, []
        canvas.reserve(0, max(widths))  # so that a narrow screen shrinks every row alike
        for subject, left, width in row:
            canvas.origin = round(start + _SPARE - left)
            sentences.append(draw(canvas, subject))
            start += width
        figures.append(canvas.figure(sentences))
    return figures
