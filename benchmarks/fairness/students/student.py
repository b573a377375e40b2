"""One simulated student: how they round, which way they take through each method, and the mistake they make."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context
from functools import cache
from typing import Any, TypeAlias, TypeVar
from zlib import crc32

T = TypeVar("T")
Number: TypeAlias = Any
"""Real or complex."""
Vector: TypeAlias = list[Number]
Matrix: TypeAlias = list[Vector]

FULL_DIGITS = 12
_CANCELLED = 1e-9


class Stuck(Exception):
    """The work cannot go on, as when rounding leaves a quadratic without real roots."""


@cache
def _context(digits: int, cuts_off: bool) -> Context:
    return Context(prec=digits, rounding=ROUND_DOWN if cuts_off else ROUND_HALF_UP)


@dataclass(frozen=True)
class Student:
    name: str
    """Settles every habit."""
    digits: int = 3
    cuts_off: bool = False
    rounds_products: bool = False
    """Whether each product is written down, or only the total of each line."""
    mistake: str = ""

    @staticmethod
    def named(name: str, digits: int = 3) -> "Student":
        """One in four cuts off, and one in two writes down each product."""
        habit = Student(name).habit
        return Student(name, digits, habit("cuts off", (True, False, False, False)), habit("products", (True, False)))

    def habit(self, matter: str, ways: Sequence[T]) -> T:
        """The way that this student always takes in this matter."""
        # A checksum is linear, so alone it would tie one habit to another.
        mixed = crc32(str(crc32(f"{self.name}/{matter}".encode()) ** 2).encode())
        return ways[mixed % len(ways)]

    def choose(self, matter: str, places: Sequence[T]) -> T:
        """Where this student goes wrong."""
        if not places:
            raise Stuck("the problem gives no room for this error")
        return self.habit(matter, places)

    def unrounded(self) -> "Student":
        return replace(self, digits=FULL_DIGITS, cuts_off=False)

    def write(self, value: Number) -> Number:
        """Copy a result from the calculator's display."""
        if isinstance(value, complex):
            return complex(self.write(value.real), self.write(value.imag))
        return float(_context(self.digits, self.cuts_off).create_decimal(f"{value:.14g}"))

    def add(self, terms: Iterable[Number]) -> Number:
        terms = list(terms)
        total = sum(terms)
        return self.write(total if abs(total) > _CANCELLED * sum(map(abs, terms)) else 0.0)

    def add_products(self, products: Iterable[Number]) -> Number:
        return self.add(map(self.write, products) if self.rounds_products else products)

    def dot(self, left: Iterable[Number], right: Iterable[Number]) -> Number:
        return self.add_products(a * b for a, b in zip(left, right, strict=True))

    def divide(self, top: Number, bottom: Number) -> Number:
        if not bottom:
            raise Stuck("division by zero")
        return self.write(top / bottom)

    def root(self, value: float) -> Number:
        if value < 0:
            raise Stuck("the root of a negative number")
        return self.write(value**0.5)

    def scaled(self, vector: Vector, place: int) -> Vector:
        return [self.divide(entry, vector[place]) for entry in vector]

    def pivot(self, vector: Vector) -> int:
        """The entry to normalise on. No one divides by an entry that is all but zero."""
        largest = max(range(len(vector)), key=lambda i: abs(vector[i]))
        place = self.habit("pivot", (0, 0, len(vector) - 1, largest))
        return place if abs(vector[place]) > 0.01 * abs(vector[largest]) else largest

    def normalised(self, vector: Vector) -> Vector:
        return self.scaled(vector, self.pivot(vector))
