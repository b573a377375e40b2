"""Labels, set as a textbook sets them: symbols in italics, digits as subscripts, and words upright."""

import re
from html import escape
from typing import NamedTuple

from problem_bank.figures.shapes import remembered

FONT = 'font-family="New Computer Modern,Times New Roman,Times,serif" font-size="11" font-style="italic"'
ASCENT, DESCENT = 8.0, 3.0
_DROP = 2.2
_RUNS = re.compile(r"(?P<subscript>\d+)|(?P<upright>(?: ?[a-z]{3,} ?|, )+)|(?P<symbol>.)")


class Lettering(NamedTuple):
    markup: str
    width: float
    """Generous, for the reader's font is not known."""


def _width(character: str) -> float:
    if character.isdigit():
        return 4.2
    if character in " ,Iiflrt":
        return 4.0
    return 9.6 if character in "mMω" else 7.2 if character.isupper() else 5.7


@remembered
def lettering(text: str) -> Lettering:
    markup, lowered = "", False
    for run in _RUNS.finditer(text):
        subscript = run.lastgroup == "subscript"
        style = "" if run.lastgroup == "symbol" else ' font-style="normal"'
        if subscript:
            style += ' font-size="8"'
        if subscript != lowered:
            style += f' dy="{_DROP if subscript else -_DROP}"'
        # Renderers drop an ordinary space at the edge of a span.
        characters = escape(run[0]).replace(" ", "\N{NO-BREAK SPACE}")
        markup += f"<tspan{style}>{characters}</tspan>" if style else characters
        lowered = subscript
    return Lettering(markup, sum(map(_width, text)))
