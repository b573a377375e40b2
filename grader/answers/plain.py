"""A fast path for plain numbers, vectors and matrices, which most answers are. It needs no grammar."""

import re
from functools import lru_cache

from grader.answers.expectation import Expectation
from grader.answers.names import vocabulary
from grader.answers.numerals import points_may_group
from grader.answers.reading import Form, Reading
from grader.answers.tree import Grid, Node, Slot
from grader.answers.units import Conversion

# Too short to overflow.
_NUMBER = r"(-?(?:[0-9]{1,30}(?:\.[0-9]{1,30})?|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?)"


def read_plain(text: str, expectation: Expectation) -> tuple[Reading, ...] | None:
    """The readings that the grammar would give, or None if the text needs the grammar."""
    pattern, bare, with_unit = _fast_path(expectation)
    match = pattern.fullmatch(text)
    if match is None:
        return None
    _, *numbers, unit = match.groups()
    form = with_unit if unit else bare
    values = tuple(map(float, numbers))
    if "." not in text:
        return (Reading(form, values, values, None),)
    usual = Reading(form, values, values, ".")
    if "," in text or not points_may_group(numbers):
        return (usual,)
    values = tuple(float(number.replace(".", "")) for number in numbers)
    return usual, Reading(form, values, values, ",", points_group=True)


@lru_cache(maxsize=512)
def _fast_path(expectation: Expectation) -> tuple[re.Pattern[str], Form, Form]:
    shape = expectation.shape
    height, width = (1, 1, *shape)[-2:]
    separator = r"(?:, ?|; ?| )" if len(shape) == 1 else r"(?:, ?| )"
    # A vector is a row or a column throughout.
    lookahead = rf"(?=[^;]*$|(?:[^;]*;){{{width - 1}}})" if len(shape) == 1 else ""
    body = r"(?:; ?|\n)".join([separator.join([_NUMBER] * width)] * height)
    unit = expectation.units[0] if expectation.units else ""
    if vocabulary(expectation).split(unit):
        unit = ""
    suffix = f"( {re.escape(unit)})?" if unit else "()"
    pattern = re.compile(rf" *{lookahead}(\[)?{body}(?(1)\]){suffix} *")
    tree: Node = Slot(0)
    if height * width > 1:
        tree = Grid(tuple(tuple(Slot(row * width + column) for column in range(width)) for row in range(height)))
    return pattern, Form(tree, None, expectation), Form(tree, Conversion(unit, unit), expectation)
