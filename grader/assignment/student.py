"""A member of the class."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Student:
    """`id` fixes the variant. `aliases` are an LMS's other names for the student, as (kind, value)."""

    id: str
    name: str = ""
    email: str = ""
    aliases: tuple[tuple[str, str], ...] = ()

    @property
    def id_is_number(self) -> bool:
        """The id is the student number, unless the roster showed it to be something else."""
        return self.id not in (self.email, *(value for _, value in self.aliases))

    def stored(self) -> dict[str, Any]:
        return {"id": self.id, "name": self.name, "email": self.email, "aliases": dict(self.aliases)}

    @staticmethod
    def from_stored(entry: Mapping[str, Any]) -> "Student":
        return Student(entry["id"], entry["name"], entry["email"], tuple(entry["aliases"].items()))
