"""Labels, set as a textbook sets them: symbols in italics, digits as subscripts, and words upright."""

import re
from html import escape

from problem_bank.figures.shapes import cached

FONT = 'font-family="New Computer Modern,Times New Roman,Times,serif" font-size="11" font-style="italic"'
ASCENT, DESCENT = 8.0, 3.0
_SUBSCRIPT_DROP = 2.2
_RUNS = re.compile(r"(?P<subscript>\d+|(?<=\b[Imkxθ])[ab]\b)|(?P<upright>(?: ?[a-z]{3,} ?|, )+)|(?P<symbol>.)")


def _width(character: str) -> float:
    if character.isdigit():
        return 4.2
    if character in " ,Iiflrt":
        return 4.0
    return 9.6 if character in "mMω" else 7.2 if character.isupper() else 5.7


@cached
def lettering(text: str) -> tuple[str, float]:
    """A label's SVG markup and its width, overestimated since the reader's font is not known."""
    markup, lowered = "", False
    for run in _RUNS.finditer(text):
        subscript = run.lastgroup == "subscript"
        style = "" if run.lastgroup == "symbol" else ' font-style="normal"'
        if subscript:
            style += ' font-size="8"'
        if subscript != lowered:
            style += f' dy="{_SUBSCRIPT_DROP if subscript else -_SUBSCRIPT_DROP}"'
        # Renderers drop an ordinary space at the edge of a span.
        characters = escape(run[0]).replace(" ", "\N{NO-BREAK SPACE}")
        markup += f"<tspan{style}>{characters}</tspan>" if style else characters
        lowered = subscript
    return markup, sum(map(_width, text))
