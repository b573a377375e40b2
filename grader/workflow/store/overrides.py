"""The instructor's own decisions, in overrides.csv."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import isfinite
from pathlib import Path
from typing import NamedTuple, TypeAlias

from grader.assignment.identity import Identity, Key, heading_key, id_key
from grader.assignment.issued import Recipient, digest
from grader.assignment.matching import ClassList
from grader.errors import InputError
from grader.files import HEADER_ROWS, Cell, Row, Table, csv_bytes, read_bytes, read_tables
from grader.files.transaction import Transaction
from grader.workflow.store.folder import IssuedAssignment
from problem_bank.errors import suggest

Subject: TypeAlias = tuple[str, str, str]
"""Student, problem and part. The last two are empty for the student's whole score."""

_HEADER = ("student_id", "problem", "part", "points", "reading", "comment")


class Override(NamedTuple):
    student: str
    problem: str = ""
    part: str = ""
    points: float | None = None
    reading: str = ""
    """What the student meant, to be marked in place of what they typed."""
    comment: str = ""

    @property
    def subject(self) -> Subject:
        return self.student, self.problem, self.part

    @property
    def decision(self) -> tuple[float | None, str, str]:
        return self.points, self.reading, self.comment

    def exceeds(self, out_of: float) -> bool:
        """Points are typed to two decimals, so 6.67 may stand for two thirds of ten."""
        return (self.points or 0) > out_of + 0.005


def read_overrides(issued: IssuedAssignment, path: Path | None = None) -> dict[Subject, Override]:
    """From the folder's file, unless another `path` is given."""
    table = _table(path or issued.folder.overrides)
    return {override.subject: override for _, override in _overrides_in(table, issued)} if table else {}


def _table(path: Path) -> Table | None:
    if not path.exists() or not (data := read_bytes(path)).strip():
        return None
    return read_tables(data, str(path))[0]


def _overrides_in(table: Table, issued: IssuedAssignment) -> Iterator[tuple[Row, Override]]:
    path, (header, columns) = issued.folder.overrides, _header(table)
    recipients = {recipient.student.id: recipient for recipient in issued.issue.recipients}
    rows = [row for row in table.rows if row.number > header.number and row.cells != header.cells]
    class_list = ClassList(issued.issue.students if rows else ())
    overrides: dict[Subject, Override] = {}
    for row in rows:
        id, problem, part, points, reading, comment = map(row.cell, columns)
        place = f"{path}, row {row.number}"
        if "".join(row.cells[len(header.cells) :]).strip():
            raise InputError(place, "it has more cells than the header", "Put quotes round a cell that holds commas.")
        match = class_list.find(Identity(((Key.NUMBER, id),)))
        if match.student is None:
            remedy = f"Did you mean {match.near_miss}?" if match.near_miss else "Use the roster's id."
            raise InputError(place, match.remark if id else "it has no student id", remedy)
        written = Override(match.student.id, problem, part, parse_points(points, place), reading, comment)
        override = checked_override(written, recipients[match.student.id], place)
        if overrides.setdefault(override.subject, override) is not override:
            raise InputError(place, "an earlier row is about the same answer", "Remove one of the two.")
        yield row, override


def _header(table: Table) -> tuple[Row, list[int]]:
    """The row that has most of the headings, and where each stands."""
    wanted = list(map(heading_key, _HEADER))
    header = max(table.rows[:HEADER_ROWS], key=lambda row: len(set(wanted) & set(map(heading_key, row.cells))))
    headings = list(map(heading_key, header.cells))
    for name, key in zip(_HEADER, wanted, strict=True):
        if headings.count(key) != 1:
            cause = f"it has {'more than one' if key in headings else 'no'} column {name}"
            raise InputError(f"{table.name}, row {header.number}", cause, f"Head it {','.join(_HEADER)}.")
    return header, list(map(headings.index, wanted))


def overrides_csv(overrides: Iterable[Override]) -> bytes:
    return csv_bytes([_HEADER, *overrides])


def store_override(
    issued: IssuedAssignment,
    subject: Subject,
    override: Override | None,
    change: Transaction,
    own_cells: Mapping[str, str] | None = None,
) -> list[str]:
    """Add, replace or (with None) remove one row. The user's own rows and columns stay. Returns warnings.

    `own_cells` fill the user's columns of a row that is put back.
    """
    path = issued.folder.overrides
    if (table := _table(path)) is None:
        change.write(path, overrides_csv([override] if override else []))
        return []
    header, columns = _header(table)
    old = next((row for row, each in _overrides_in(table, issued) if each.subject == subject), None)
    rows: dict[int, Sequence[Cell]] = {row.number: row.cells for row in table.rows}
    warnings = []
    if override:
        cells: list[Cell] = [
            old.cell(column) if old else (own_cells or {}).get(heading, "")
            for column, heading in enumerate(header.cells)
        ]
        for column, cell in zip(columns, override, strict=True):
            cells[column] = cell
        rows[old.number if old else max(rows) + 1] = cells
    elif old:
        del rows[old.number]
        if own := [
            f"{header.cell(n)}: {old.cell(n)}" for n in range(len(old.cells)) if n not in columns and old.cell(n)
        ]:
            warnings.append(f"The row that was removed from {path} also held {'; '.join(own)}.")
    change.write(path, csv_bytes(rows.values()))
    return warnings


def own_columns(issued: IssuedAssignment, subject: Subject) -> dict[str, str]:
    """What the user's own columns hold in the row of one override, by heading."""
    if (table := _table(issued.folder.overrides)) is None:
        return {}
    header, columns = _header(table)
    rows = (row for row, each in _overrides_in(table, issued) if each.subject == subject)
    return {name: row.cell(n) for row in rows for n, name in enumerate(header.cells) if n not in columns}


def decision_digest(override: Override | None) -> str:
    """A digest by which to tell whether an override has changed since somebody saw it."""
    points, reading, comment = (override or Override("")).decision
    return digest(repr((None if points is None else float(points), reading.strip(), comment.strip())))


def parse_points(text: str, place: str) -> float | None:
    try:
        return float(text.replace(",", ".").replace("−", "-")) if text.strip() else None
    except ValueError:
        raise InputError(place, f'"{text[:40]}" is not a number of points', "Write a number such as 1.5.") from None


def checked_subject(recipient: Recipient, problem: str, part: str, place: str) -> Subject:
    """The student, problem and part, spelt as on the sheet. Raises InputError if it has no such part."""
    if not problem and not part:
        return recipient.student.id, "", ""
    labels = {f"{id}.{name}": (id, name) for id, v in recipient.variants.items() for name in v.parts + v.former_parts}
    label = f"{problem}.{part}" if problem else part
    folded = [other for other, (_, name) in labels.items() if id_key(label) in (id_key(other), id_key(name))]
    if label not in labels and len(folded) != 1:
        cause = f'"{label.strip(".")}" is not one part of {recipient.student.id}\'s sheet'
        raise InputError(place, cause, suggest(label, folded or labels))
    return recipient.student.id, *labels[label if label in labels else folded[0]]


def checked_override(override: Override, recipient: Recipient, place: str) -> Override:
    subject = checked_subject(recipient, override.problem, override.part, place)
    if override.points is None and not override.reading and not override.comment:
        raise InputError(place, "the override changes nothing", "Give points, a reading or a comment.")
    if override.points is not None and not (isfinite(override.points) and override.points >= 0):
        raise InputError(place, f"{override.points:g} cannot be a score", "Give zero points or more.")
    if override.reading and not subject[2]:
        raise InputError(place, "a reading belongs to one answer", "Name its problem and part.")
    return Override(*subject, override.points, override.reading, override.comment)
