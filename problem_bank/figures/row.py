"""Masses in one line, level or hanging, with any links between them and to the ground.

Neighbours are joined directly, and the end masses to end walls. Any other link runs in a lane beside the row,
between rigid posts on the masses: above it for two masses, below it for a mass and the ground.
"""

from dataclasses import dataclass
from itertools import count

from problem_bank.figures import narration
from problem_bank.figures.arrows import coordinate, force
from problem_bank.figures.canvas import GAP, THIN, Canvas, Figure
from problem_bank.figures.links import Links, connector, side_by_side
from problem_bank.figures.loads import Loads
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP
from problem_bank.figures.symbols import block, joint, rod, roller, wall
from problem_bank.givens import Element

_BREADTH = 17
"""From the axis of the row to the side of a mass."""
_LANE = 22


@dataclass(frozen=True)
class _Row:
    """Positions are those of a level row, which `at` mirrors in the diagonal for a hanging one."""

    canvas: Canvas
    size: int
    links: Links
    loads: Loads
    hanging: bool
    thickness: int
    gap: int

    def at(self, point: complex) -> complex:
        return complex(point.imag, point.real) if self.hanging else point

    def centre(self, mass: int) -> float:
        return mass * (self.thickness + self.gap)

    def post(self, mass: int) -> float:
        return self.centre(mass) - (0 if self.hanging else self.thickness / 2 - 5)

    @property
    def inner_grounds(self) -> list[int]:
        return [mass for mass in range(2, self.size) if (0, mass) in self.links]

    def draw_line_of_links(self) -> None:
        n, half, at = self.size, self.thickness / 2, self.at
        for i in range(n + 1):
            link = self.links.get((i, i + 1) if i < n else (0, n), ())
            start, end = self.centre(i) + half, self.centre(i + 1) - half
            side_by_side(self.canvas, link, at(start), at(end), at(UP))
            if link and i in (0, n):
                wall(self.canvas, at(end if i else start), 2 * _BREADTH + 20, at(RIGHT if i else LEFT))

    def draw_track(self) -> None:
        start = self.centre(1) - self.thickness / 2 - (self.gap if (0, 1) in self.links else 14)
        end = self.centre(self.size) + self.thickness / 2 + (self.gap if (0, self.size) in self.links else 14)
        wall(self.canvas, complex((start + end) / 2, _BREADTH + 10), end - start, DOWN)
        for mass in range(1, self.size + 1):
            for x in (self.centre(mass) - 8, self.centre(mass) + 8):
                self.canvas.line(complex(x, _BREADTH), complex(x, _BREADTH + 5))
                roller(self.canvas, complex(x, _BREADTH + 7.5))

    def draw_grounds(self) -> None:
        at, reach = self.at, min(40, self.thickness + self.gap - 10)
        for mass in self.inner_grounds:
            link, x = self.links[0, mass], self.post(mass)
            level, spread = _BREADTH + 24 + 14 * (len(link) - 1), 8 * (len(link) - 1)
            rod(self.canvas, at(complex(x, _BREADTH)), at(complex(x, level + spread + 0.5)))
            side = at(UP if spread else DOWN)
            side_by_side(self.canvas, link, at(complex(x - reach, level)), at(complex(x, level)), side)
            wall(self.canvas, at(complex(x - reach, level)), 18 + 2 * spread, at(LEFT))

    def lanes(self) -> list[tuple[int, int, int, Element]]:
        """Shorter links lie nearer the row, so that posts are crossed only where they must be."""
        taken: set[tuple[int, int]] = set()
        lanes = []
        for i, j in sorted((ends for ends in self.links if 0 < ends[0] < ends[1] - 1), key=lambda e: e[1] - e[0]):
            for element in self.links[i, j]:
                lane = next(n for n in count() if taken.isdisjoint((n, gap) for gap in range(i, j)))
                taken.update((lane, gap) for gap in range(i, j))
                lanes.append((lane, i, j, element))
        return lanes

    def draw_leaps(self) -> list[str]:
        """Returns what there is to say about crossings."""
        canvas, lanes = self.canvas, self.lanes()
        lowest = -_BREADTH - (52 if self.loads else 30)
        tops = {mass: lane for lane, i, j, _ in sorted(lanes, key=lambda leap: leap[0]) for mass in (i, j)}
        for mass, lane in tops.items():
            rod(canvas, complex(self.post(mass), -_BREADTH), complex(self.post(mass), lowest - _LANE * lane))
        crossed = False
        for lane, i, j, element in lanes:
            level = (lowest - _LANE * lane) * 1j
            crossings = [mass for mass in range(i + 1, j) if tops.get(mass, -1) > lane]
            for mass in crossings:
                canvas.line(self.post(mass) - 2 + level, self.post(mass) + 2 + level, GAP)
                crossed = True
            # Between the first two posts if it crosses any, and otherwise half way.
            end = self.post(i + 1 if crossings else j) + level
            connector(element)(canvas, self.post(i) + level, end, element.symbol, UP)
            if crossings:
                canvas.line(end, self.post(j) + level)
            joint(canvas, self.post(i) + level)
            joint(canvas, self.post(j) + level)
        return ["Lines that cross without a dot are not joined."] * crossed

    def draw_masses(self) -> None:
        canvas, at = self.canvas, self.at
        for mass in range(1, self.size + 1):
            x = self.centre(mass)
            block(canvas, at(x), at(complex(self.thickness, 2 * _BREADTH)), f"m{mass}")
            edge = complex(x, -_BREADTH)
            stem = 18 if self.hanging else 14
            coordinate(canvas, at(edge), at(stem * UP), at(17), f"x{mass}", LEFT if self.hanging else RIGHT)
            if mass in self.loads:
                tail = edge + (stem + (26 if self.hanging else 14)) * UP
                canvas.line(at(edge + (stem + 3) * UP), at(tail), THIN)
                length = 22 if self.hanging else 36
                force(canvas, at(tail), at(tail + length), self.loads[mass], at(UP))


def row_figure(size: int, links: Links, loads: Loads, hanging: bool = False) -> Figure:
    """A hanging row may join only neighbours to one another."""
    gaps = size - 1 + ((0, 1) in links) + ((0, size) in links)
    thickness = (20 if size < 5 else 15) if hanging else (34 if size < 6 else 28)
    gap = min(36, (222 - size * thickness) // gaps) if hanging else min(54, (432 - size * thickness) // gaps)
    row = _Row(Canvas(), size, links, loads, hanging, thickness, gap)
    row.draw_line_of_links()
    row.draw_grounds()
    if not hanging and not row.inner_grounds:
        row.draw_track()
    crossings = row.draw_leaps()
    row.draw_masses()
    ends = {1: "the ceiling", size: "the floor"} if hanging else {1: "the left wall", size: "the right wall"}
    order = "hang one below another, from the top" if hanging else "lie in a level row, from left to right"
    return row.canvas.figure(
        [
            f"Masses {narration.numbered('m', size)} {order}.",
            *narration.joins(links, "m", lambda mass: ends.get(mass, "a fixed support")),
            *["Nothing ties the masses to the ground."] * all(i for i, _ in links),
            *crossings,
            narration.displacements(size, "downwards" if hanging else "to the right"),
            *narration.loading(loads),
        ]
    )
