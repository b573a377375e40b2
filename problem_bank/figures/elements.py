"""A bar in torsion, taken apart into its finite elements."""

from problem_bank.figures.canvas import MOTION, Canvas, Figure
from problem_bank.figures.shapes import DOWN, UP
from problem_bank.figures.symbols import drum

_RADIUS, _GAP = 10, 24


def elements_figure(count: int, size: int, length: str) -> Figure:
    """Each of `count` elements with the angles at its two ends. Only stations 1 to `size` can turn."""
    canvas, pitch, sentences = Canvas(), min(100, 460 // count), ["The bar is taken apart into its elements."]
    for n in range(count):
        start, end = n * pitch, (n + 1) * pitch - _GAP
        ends = [f"θ{station}" if 0 < station <= size else "fixed" for station in (n, n + 1)]
        drum(canvas, start, end, _RADIUS)
        canvas.label(length, (start + end) / 2 + _RADIUS * DOWN, DOWN)
        for x, label in zip((start, end), ends, strict=True):
            canvas.line(x + _RADIUS * UP, x + (_RADIUS + 6) * UP, MOTION)
            canvas.label(label, x + (_RADIUS + 6) * UP, UP, MOTION)
        left, right = ("is fixed" if label == "fixed" else f"turns by {label}" for label in ends)
        sentences.append(f"The left end of element {n + 1} {left}, and its right end {right}.")
    return canvas.figure(sentences)
