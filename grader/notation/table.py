"""A table of working as a grid: its headings, and the cells that the method does not use."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from grader.notation.inline import unit_text
from problem_bank import units
from problem_bank.part import Kind, Part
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
    in_full: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The headings that say more, or have a unit, where there is room."""

    def titled(self, heading: str) -> str:
        return self.in_full.get(heading, heading)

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
    return TableLayout(rows, columns, frozenset(unused), _in_full(variant, part))


def _in_full(variant: Variant, part: Part) -> dict[str, str]:
    """As on the printed sheet. Under "multiples" the cells are plain numbers."""
    (rows, columns), words = part.headings, variant.system.words

    def with_unit(heading: str, quantity: units.Quantity) -> str:
        unit = variant.unit(Part("", Kind.VECTOR, quantity)) if variant.style == "numbers" else None
        return f"{heading} ({unit_text(unit)})" if unit else heading

    if variant.view_of(part)[0].family.task.name != "holzer":
        scaled = (row for row in rows if row.endswith("/ω²"))
        return {row: with_unit(row, units.MASS if words["force"] in row else units.SQUARED_TIME) for row in scaled}
    titles = (*columns[:3], f"Σ{columns[2]}", f"{words['stretch'].capitalize()} {columns[4]}")
    quantities = (units.STIFFNESS, units.DISPLACEMENT, units.FORCE, units.FORCE, units.DISPLACEMENT)
    return dict(zip(columns, map(with_unit, titles, quantities), strict=True))
