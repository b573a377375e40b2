"""The arrow for a ground motion, under a figure that is already drawn."""

from dataclasses import replace

from problem_bank.figures.arrows import force
from problem_bank.figures.canvas import Canvas, Figure
from problem_bank.figures.shapes import DOWN


def on_shaking_ground(figure: Figure) -> Figure:
    canvas = Canvas()
    force(canvas, -20, 20, "ground motion", DOWN)
    arrow = canvas.figure([figure.description, "An arrow under the ground shows its motion, positive to the right."])
    width, height = max(figure.width, arrow.width), figure.height + arrow.height

    def placed(part: Figure, top: float) -> str:
        place = f'x="{(width - part.width) / 2:g}" y="{top:g}" width="{part.width:g}" height="{part.height:g}"'
        return part.svg.replace(f'width="{part.width:g}pt" height="{part.height:g}pt"', place, 1)

    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width:g}pt" height="{height:g}pt">{placed(figure, 0)}{placed(arrow, figure.height)}</svg>'
    )
    return replace(arrow, svg=svg, width=width, height=height)
