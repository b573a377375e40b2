"""A column headed ID that only numbers a roster's rows."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.assignment.identity import ID_ORDER, LONG_ID, IdentityColumns, Key, heading_key
from grader.files import Row

_NO_ID_HEADING = re.compile(r"phone|tel|mobil|birth|dob|date|zip|post")


def without_row_counter(header: Row, found: IdentityColumns, rows: Sequence[Row], notes: list[str]) -> IdentityColumns:
    """A column ID that counts the rows changes with every export, so anything else is a better id."""
    keys = dict(found.keys)
    counter = keys.pop(Key.NUMBER, None)
    if heading_key(header.cell(counter)) != "id" or not counts_rows([row.cell(counter) for row in rows]):
        return found
    numbers = [
        at
        for at, heading in enumerate(map(heading_key, header.cells))
        if heading
        and at not in found.indices
        and not _NO_ID_HEADING.search(heading)
        and all(LONG_ID.fullmatch(row.cell(at)) for row in rows)
        and len({row.cell(at) for row in rows}) == len(rows)
    ]
    if len(numbers) == 1:
        keys[Key.NUMBER] = numbers[0]
    if not all(any(row.cell(at) for at in keys.values()) for row in rows):
        return found
    used = next(header.cell(keys[kind]) for kind in ID_ORDER if kind in keys)
    notes.append(
        f"the column {header.cell(counter)!r} only counts the rows, so the ids are taken from {used!r}. "
        "To use another column, name it as the id column."
    )
    return replace(found, keys=tuple((kind, keys[kind]) for kind in Key if kind in keys))


def counts_rows(ids: Sequence[str]) -> bool:
    """Whether these are 1, 2, 3 and so on, in any order, and perhaps with some rows deleted."""
    if not ids or not all(re.fullmatch(r"0|[1-9][0-9]{0,5}", id) for id in ids):
        return False
    return len(set(ids)) == len(ids) and max(map(int, ids)) <= 2 * len(ids)
