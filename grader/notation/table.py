"""A table of working as a grid: its headings, and the cells that the method does not use."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from problem_bank.part import Part
from problem_bank.solver.arithmetic import Number
from problem_bank.variant import Variant

UNUSED = "–"
"""Printed in a cell that the method does not use. Typed, it is read as 0."""


@dataclass(frozen=True, slots=True)
class TableLayout:
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    unused: frozenset[tuple[int, int]] = frozenset()
    """By row and column, counted from 0."""

    @property
    def ends_unused(self) -> bool:
        return (len(self.rows) - 1, len(self.columns) - 1) in self.unused

    def with_dashes(self, cells: Sequence[Sequence[str]]) -> list[list[str]]:
        """With a dash in each unused cell."""
        return [[UNUSED if (i, j) in self.unused else x for j, x in enumerate(row)] for i, row in enumerate(cells)]


def table_layout(variant: Variant, part: Part) -> TableLayout:
    rows, columns = part.headings
    unused = set(product(range(len(rows)), range(len(columns))))

    def write(row: int, column: int, value: Number) -> Number:
        unused.discard((row, column))
        return value

    variant.key.filled_table(part, write)
    return TableLayout(rows, columns, frozenset(unused))
