"""Labels, set as a textbook sets them: symbols in italics, digits as subscripts, and words upright."""

import re
from html import escape

from problem_bank.figures.shapes import cached

FONT = 'font-family="New Computer Modern,Times New Roman,Times,serif" font-size="11" font-style="italic"'
ASCENT, DESCENT = 8.0, 3.0
_DOT = "\N{COMBINING DOT ABOVE}"
_RUNS = re.compile(
    rf"(?P<subscript>\d+|(?<=\b[Imkxθ])[ab]\b|(?<=\bx)g\b)|(?P<upright>(?: ?[a-z]{{3,}} ?|, |[()]| [−+] )+)"
    rf"|(?P<dot>{_DOT})|(?P<space> )|(?P<symbol>.)"
)
_UPRIGHT = ' font-style="normal"'
_STYLES = {
    "subscript": (f'{_UPRIGHT} font-size="8"', 2.2),
    "upright": (_UPRIGHT, 0),
    # Fonts set a combining dot at the height of an x, where it is lost in a θ. So a spacing dot is moved into place.
    "dot": (' dx="-3.6"', -2.8),
    "space": (' font-size="4"', 0),
    "symbol": ("", 0),
}
"""The attributes of each kind of run, and how far below the baseline it lies."""
_GLYPHS = str.maketrans({" ": "\N{NO-BREAK SPACE}", _DOT: "\N{DOT ABOVE}", "′": "\N{ACUTE ACCENT}"})
"""Renderers drop an ordinary space at the edge of a span, and the italic font has no prime."""


def _width(character: str) -> float:
    if character.isdigit():
        return 4.2
    if character in " ,()′Iiflrt":
        return 4.0
    return 9.6 if character in "mMω" else 7.2 if character.isupper() or character in "−+" else 5.7


@cached
def lettering(text: str) -> tuple[str, float]:
    """A label's SVG markup and its width, overestimated since the reader's font is not known."""
    markup, level = "", 0.0
    for run in _RUNS.finditer(text):
        style, drop = _STYLES[str(run.lastgroup)]
        if drop != level:
            style += f' dy="{drop - level:g}"'
        characters = escape(run[0]).translate(_GLYPHS)
        markup += f"<tspan{style}>{characters}</tspan>" if style else characters
        level = drop
    return markup, sum(map(_width, text.replace(_DOT, "")))
