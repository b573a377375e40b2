"""Choosing between readings by the student's other answers."""

from collections.abc import Mapping
from typing import TypeVar

from grader.answers.reading import Reading

K = TypeVar("K")


def narrow(readings_by_part: Mapping[K, tuple[Reading, ...]]) -> dict[K, tuple[Reading, ...]]:
    """All of one student's answers, without the readings that go against their own decimal mark.

    Where they show no one mark, 1,500 keeps both its readings. But 1.500 is then not offered as 1500,
    which would hide a slip of a power of ten.
    """
    shown = set()
    for readings in readings_by_part.values():
        marks = {reading.decimal_mark for reading in readings}
        if len(marks) == 1:
            shown |= marks - {None}

    def fits(reading: Reading) -> bool:
        return reading.decimal_mark in (None, *shown) if len(shown) == 1 else not reading.points_group

    return {
        part: (tuple(filter(fits, readings)) or readings) if len(readings) > 1 else readings
        for part, readings in readings_by_part.items()
    }
