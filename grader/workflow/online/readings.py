"""A sheet's boxes, and how each answer in them is read. Nothing here looks at the key."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Literal, NotRequired, TypedDict

from grader.answers import Expectation, Reading, Unreadable, narrow, read
from grader.assignment.sheet import Sheet
from grader.marking.response import expectation_for, valued
from grader.submissions.grids import grid_cells


class Shown(TypedDict):
    state: Literal["blank", "read", "ambiguous", "unreadable"]
    text: str
    cell: NotRequired[int]
    """Of a grid that cannot be read: the first cell at fault, counting row by row from 0."""


def readings_of(sheet: Sheet, answers: Mapping[str, str]) -> dict[str, Shown]:
    """By label, such as p1.omega1. The answers go together, since one shows the decimal mark of another."""
    asked = {f"{e.problem.id}.{part.name}": (e.variant, part) for e in sheet.exercises for part in e.parts}
    found: dict[str, tuple[Reading, ...]] = {}
    shown: dict[str, Shown] = {}
    for label, (variant, part) in asked.items():
        text, expectation = answers.get(label, ""), expectation_for(variant, part)
        try:
            found[label] = read(text, expectation)
        except Unreadable as error:
            shown[label] = _faulty_cell(text, expectation) or {"state": "unreadable", "text": error.cause}
    for label, readings in narrow(found).items():
        try:
            likely = [response.reading for response in valued(*asked[label], readings)]
        except Unreadable as error:
            shown[label] = {"state": "unreadable", "text": error.cause}
            continue
        others: list[Reading] = []
        with suppress(Unreadable):
            others += (response.reading for response in valued(*asked[label], likely[0].unlikely if likely else ()))
        shown[label] = _shown(likely, others)
    return shown


def _faulty_cell(text: str, expectation: Expectation) -> Shown | None:
    rows, columns, *_ = *expectation.shape, 1, 1
    alone = replace(expectation, shape=(), headings=(), last_unused=False)
    for place, cell in enumerate(chain(*grid_cells(text, rows, columns) or ()) if expectation.shape else ()):
        try:
            read(cell, alone)
        except Unreadable as error:
            return {"state": "unreadable", "text": error.cause, "cell": place}
    return None


def _shown(likely: list[Reading], unlikely: list[Reading]) -> Shown:
    """Marking chooses among readings by the key, so all are shown here."""
    if not likely:
        return {"state": "blank", "text": ""}
    texts = list(dict.fromkeys(reading.text for reading in likely))
    if len(texts) > 1:
        return {"state": "ambiguous", "text": f"This may mean {' or '.join(texts)}. Type the one that you mean."}
    if unit := likely[0].wrong_unit:
        return {"state": "ambiguous", "text": f"Read as {texts[0]}, but {unit} is not a unit of what is asked."}
    others = " or ".join(dict.fromkeys(reading.text for reading in unlikely if reading.text != texts[0]))
    return {"state": "read", "text": f"Read as {texts[0]}" + f" (not as {others})" * bool(others)}
