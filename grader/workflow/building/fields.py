"""A form's fields: each is one key of the file, with its words and its control."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from grader.errors import InputError
from grader.workflow.building.controls import Control, Matrix, Rows, Text
from grader.workflow.building.document import Key, Table, put, value_at

Typed = Mapping[str, Sequence[str]]
"""What is in each field's boxes, by the field's name."""


@dataclass(frozen=True)
class Field:
    key: Key
    label: str
    control: Control
    hint: str = ""

    @property
    def name(self) -> str:
        return ".".join(("set", *self.key))


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    fields: Sequence[Field]
    folded: bool = True
    hint: str = ""


def fields_of(sections: Sequence[Section]) -> list[Field]:
    return [field for section in sections for field in section.fields]


def filled(table: Table, sections: Sequence[Section], typed: Typed) -> Table:
    """The table with what was typed. A field that was not sent, or not touched, changes nothing."""
    result = dict(table)
    for field in fields_of(sections):
        if field.name in typed:
            texts = [text.replace("\r\n", "\n").strip() for text in typed[field.name]]
            control, old = field.control, value_at(table, field.key)
            if not _fits(control, len(texts), old):
                raise InputError(field.label, "some of its boxes were not sent", "Open the form again.")
            if control.changes(texts, old):
                put(result, field.key, control.stored(texts, value_at(result, field.key)))
    return result


def _fits(control: Control, count: int, old: object) -> bool:
    if isinstance(control, Matrix):
        return count == control.order(old) ** 2
    if isinstance(control, Rows):
        return not count % len(control.boxes)
    return not control.boxes or count == len(control.boxes)


def with_unknown_keys(table: Table, sections: Sequence[Section], passed: Collection[str] = ()) -> list[Section]:
    """A key that no field sets, such as one left from another system, stays until it is emptied here."""
    known = {field.key for field in fields_of(sections)}
    keys = [key for key in _unknown(table, (), known) if key[0] not in passed]
    fields = [Field(key, " ".join(key).replace("_", " ").capitalize(), Text()) for key in keys]
    hint = "Nothing that is chosen here has these settings. Empty a box to remove its setting."
    return [*([Section("unknown", "Settings that do not apply", fields, False, hint)] if keys else ()), *sections]


def _unknown(table: Table, within: Key, known: Collection[Key]) -> Iterator[Key]:
    for name, value in table.items():
        if (key := (*within, name)) not in known:
            yield from _unknown(value, key, known) if isinstance(value, dict) else (key,)
