"""What a part lets a student type."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Expectation:
    shape: tuple[int, ...] = ()
    """() for one value, (n,) for a vector, (rows, columns) for a matrix or a table."""
    units: tuple[str, ...] | None = None
    """A bare answer is in units[0]; a typed unit is converted to the first of these that has its dimension.

    "" is a pure number. None: the entries have no one unit, and a typed unit is passed over.
    """
    symbols: frozenset[str] = frozenset()
    """The names that a formula may use, such as m, k2 and rho."""
    variable: str | None = None
    """"w" or "t" where the answer is a function of it. With "w", lambda stands for w^2."""
    imaginary: bool = False
    """Whether i and j are the imaginary unit."""
    equation: bool = False
    """Whether `left = right` is read as left - right."""
    headings: tuple[tuple[str, ...], ...] = ()
    """Of a table of working: those of its rows, then those of its columns."""
    last_unused: bool = False
    """Whether the table's last cell is not used, and so may be left out."""
