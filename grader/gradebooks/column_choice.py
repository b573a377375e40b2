"""Which column of the instructor's gradebook is this assignment's."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from grader.assignment.identity import heading_key
from grader.errors import InputError
from grader.files import Row
from grader.gradebooks.gradebook import GradeColumn

_UNGRADED = ("", "-", "n/a")


def title_key(title: str) -> str:
    """Without case, accents, spaces and punctuation, except between digits: HW 1.1 is not HW 11."""
    text = "".join(c for c in unicodedata.normalize("NFD", title).casefold() if not unicodedata.combining(c))
    text = re.sub(r"(?<=\d)[\s_]+(?=\d)", "\0", text.strip())
    text = re.sub(r"[\s_]+", "", text)
    return re.sub(r"(?<!\d)[^\w+*]+|[^\w+*]++(?!\d)", "", text)


def choose_column(
    known: Sequence[GradeColumn],
    header: Row,
    rows: Sequence[Row],
    reserved: Collection[int],
    column: str,
    title: str,
    name: str,
) -> tuple[GradeColumn | None, list[str]]:
    """The column, or None if one has to be added, with any warning. `rows` are the students'."""
    wanted = column or title
    by_index = {found.index: found for found in known}
    free = [by_index.get(at, GradeColumn(at, header.cell(at))) for at in range(len(header.cells)) if at not in reserved]
    for key in (str.strip, title_key):
        fitting = (
            [found for found in free if key(header.cell(found.index)) == key(wanted) != ""]
            or [found for found in known if key(found.kind + found.title) == key(wanted)]
            or [found for found in known if key(found.title) == key(wanted)]
        )
        if len(fitting) == 1:
            return fitting[0], []
        if fitting:
            raise _refusal(name, f"several columns are called {wanted!r}", header, fitting)

    alike = [found for found in free if heading_key(found.title) == heading_key(wanted) != ""]
    if not alike and not column and len(known) == 1:
        [only] = known
        if all(row.cell(only.index).casefold() in _UNGRADED for row in rows):
            ours, theirs = _numbers(title), _numbers(only.title)
            if not ours or not theirs or ours == theirs:
                heading = header.cell(only.index)
                return only, [f"No column is called {title!r}, so the only one, {heading!r}, was filled in."]
            alike = [only]
    if alike:
        return None, [
            f"No column is called {wanted!r}, so the file has a new one. {header.cell(alike[0].index)!r} seems to be "
            "another assignment's; if it is this one's, name it as the column to fill in."
        ]
    if known:
        raise _refusal(name, f"no grade column is called {wanted!r}", header, known)
    return None, []


def _numbers(title: str) -> list[str]:
    return [number.lstrip("0") for number in re.findall(r"\d+", title)]


def _refusal(name: str, cause: str, header: Row, choices: Sequence[GradeColumn]) -> InputError:
    headings = ", ".join(repr(header.cell(found.index)) for found in choices)
    return InputError(name, cause, f"Name the column to fill in: {headings}.")
