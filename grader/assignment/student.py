"""A member of the class."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from grader.assignment.moodle_columns import EMAIL


@dataclass(frozen=True, slots=True)
class Student:
    """`id` fixes the variant. `aliases` are an LMS's other names for the student, as (kind, value)."""

    id: str
    name: str = ""
    email: str = ""
    aliases: tuple[tuple[str, str], ...] = ()
    new_id: str = ""
    """The class list's id, if that has changed since a sheet was issued under `id`."""
    former_ids: tuple[str, ...] = ()
    dropped: bool = False

    @property
    def id_is_number(self) -> bool:
        """The id is the student number, unless the roster showed it to be something else."""
        return self.id not in (self.email, *(value for _, value in self.aliases))

    @property
    def address(self) -> str:
        """Their email, or else a login or id that is one. Matching goes by `email`: they may have a second address."""
        return self.email or next(
            filter(EMAIL.fullmatch, (dict(self.aliases).get("username", ""), self.current.id)), ""
        )

    @property
    def ids(self) -> tuple[str, ...]:
        """Every id that they have had."""
        return tuple(filter(None, (self.id, self.new_id, *self.former_ids)))

    @property
    def current(self) -> "Student":
        """Under the id that the LMS now has for them."""
        return replace(self, id=self.new_id, new_id="", former_ids=(*self.former_ids, self.id)) if self.new_id else self

    def stored(self) -> dict[str, Any]:
        later = {"new_id": self.new_id, "former_ids": self.former_ids, "dropped": self.dropped}
        entry = {"id": self.id, "name": self.name, "email": self.email, "aliases": dict(self.aliases)}
        return entry | {name: value for name, value in later.items() if value}

    @staticmethod
    def from_stored(entry: Mapping[str, Any]) -> "Student":
        later = entry.get("new_id", ""), tuple(entry.get("former_ids", ())), bool(entry.get("dropped"))
        return Student(entry["id"], entry["name"], entry["email"], tuple(entry["aliases"].items()), *later)
