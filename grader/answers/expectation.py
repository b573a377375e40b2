"""What a part lets a student type."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Expectation:
    shape: tuple[int, ...] = ()
    """() for one value, (n,) for a vector, (n, n) for a matrix."""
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
