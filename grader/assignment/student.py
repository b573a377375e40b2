"""A member of the class."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Student:
    """`id` fixes the variant. `aliases` are an LMS's other names for the student, as (kind, value)."""

    id: str
    name: str = ""
    email: str = ""
    aliases: tuple[tuple[str, str], ...] = ()
