"""Masses in one line, level or hanging, with any links between them and to the ground.

Neighbours are joined directly, and the end masses to end walls. Any other link runs in a lane beside the row,
between rigid posts on the masses: above it for two masses, below it for a mass and the ground.
"""

from dataclasses import dataclass
from itertools import count

from problem_bank.figures import narration
from problem_bank.figures.arrows import coordinate, force
from problem_bank.figures.canvas import BLANK, THIN, Canvas, Figure
from problem_bank.figures.labels import Loads
from problem_bank.figures.links import Links, connector, far_end, on_both_sides, side_by_side
from problem_bank.figures.shapes import DOWN, LEFT, RIGHT, UP, rectangle
from problem_bank.figures.symbols import block, joint, rod, roller, wall
from problem_bank.givens import PrintedGiven
from problem_bank.solver.caching import cached_property

_LANE = 20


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

    @cached_property
    def breadth(self) -> int:
        """The distance from the axis to the side of a mass. A damper's label needs room above the track."""
        return 24 if not self.hanging and any(len(link) > 1 for link in self.links.values()) else 17

    @property
    def inner_grounds(self) -> list[int]:
        return [mass for mass in range(2, self.size) if (0, mass) in self.links]

    def draw_line_of_links(self) -> None:
        n, half, at = self.size, self.thickness / 2, self.at
        for i in range(n + 1):
            link = self.links.get((i, i + 1) if i < n else far_end(n), ())
            start, end = self.centre(i) + half, self.centre(i + 1) - half
            side_by_side(self.canvas, link, at(start), at(end), at(UP))
            if link and i in (0, n):
                wall(self.canvas, at(end if i else start), 2 * self.breadth + 10, at(RIGHT if i else LEFT))

    def draw_track(self) -> None:
        start = self.centre(1) - self.thickness / 2 - (self.gap if (0, 1) in self.links else 14)
        end = self.centre(self.size) + self.thickness / 2 + (self.gap if far_end(self.size) in self.links else 14)
        wall(self.canvas, complex((start + end) / 2, self.breadth + 5), end - start, DOWN)
        for mass in range(1, self.size + 1):
            for x in (self.centre(mass) - 8, self.centre(mass) + 8):
                roller(self.canvas, complex(x, self.breadth + 2.5))

    def draw_grounds(self) -> None:
        at, reach = self.at, min(40, self.thickness + self.gap - 10)
        for mass in self.inner_grounds:
            link, x = self.links[0, mass], self.post(mass)
            level, spread = 41 + 16 * (len(link) - 1), 8 * (len(link) - 1)
            rod(self.canvas, at(complex(x, self.breadth)), at(complex(x, level + spread + 0.5)))
            side = at(UP if spread else DOWN)
            side_by_side(self.canvas, link, at(complex(x - reach, level)), at(complex(x, level)), side)
            wall(self.canvas, at(complex(x - reach, level)), 18 + 2 * spread, at(LEFT))

    def lanes(self) -> list[tuple[int, int, int, PrintedGiven]]:
        """Give a lane to each link that skips a mass. Shorter ones lie nearer the row, to cross few posts."""
        taken: set[tuple[int, int]] = set()
        lanes = []
        for i, j in sorted((ends for ends in self.links if 0 < ends[0] < ends[1] - 1), key=lambda e: e[1] - e[0]):
            for element in self.links[i, j]:
                lane = next(n for n in count() if taken.isdisjoint((n, gap) for gap in range(i, j)))
                taken.update((lane, gap) for gap in range(i, j))
                lanes.append((lane, i, j, element))
        return sorted(lanes, key=lambda link: link[0])

    def draw_long_links(self) -> list[str]:
        """Draw the links that skip a mass. Returns a sentence for the description if any lines cross."""
        canvas, lanes = self.canvas, self.lanes()
        lowest = -self.breadth - (54 if self.loads else 30)
        tops = {mass: lane for lane, i, j, _ in lanes for mass in (i, j)}
        for mass, lane in tops.items():
            rod(canvas, complex(self.post(mass), -self.breadth), complex(self.post(mass), lowest - _LANE * lane))
        crossed, filled = False, set()
        for lane, i, j, element in lanes:
            level = (lowest - _LANE * lane) * 1j
            for mass in range(i + 1, j):
                if tops.get(mass, -1) > lane:
                    canvas.place(rectangle(4 + 6j), self.post(mass) + level, BLANK)
                    crossed = True
            # Never straight above another element, whose label would then seem to belong to both.
            gap = min(range(i, j), key=lambda gap: (lane - 1, gap) in filled)
            filled.add((lane, gap))
            ends = (i, gap, gap + 1, j) if len(lanes) > 1 else (i, i, j, j)
            first, start, end, last = (self.post(mass) + level for mass in ends)
            canvas.line(first, start)
            connector(element)(canvas, start, end, element.symbol, UP)
            canvas.line(end, last)
            joint(canvas, first)
            joint(canvas, last)
        return ["Lines that cross without a dot are not connected."] if crossed else []

    def draw_masses(self) -> None:
        canvas, at = self.canvas, self.at
        for mass in range(1, self.size + 1):
            x = self.centre(mass)
            block(canvas, at(x), at(complex(self.thickness, 2 * self.breadth)), f"m{mass}")
            edge = complex(x, -self.breadth)
            stem = 18 if self.hanging else 14
            coordinate(canvas, at(edge), at(stem * UP), at(17), f"x{mass}", LEFT if self.hanging else RIGHT)
            if mass in self.loads:
                tail = edge + (stem + (26 if self.hanging else 14)) * UP
                canvas.line(at(edge + (stem + 3) * UP), at(tail), THIN)
                length = 22 if self.hanging else 36
                force(canvas, at(tail), at(tail + length), self.loads[mass], at(UP))


def row_figure(size: int, links: Links, loads: Loads, hanging: bool = False) -> Figure:
    """Draw `size` masses in a level or hanging row. In a hanging row, only neighbours may be joined."""
    links = on_both_sides(links) if size == 1 else links
    gaps = size - 1 + ((0, 1) in links) + (far_end(size) in links)
    thickness = (20 if size < 5 else 15) if hanging else (34 if size < 6 else 28)
    gap = min(36, (222 - size * thickness) // gaps) if hanging else min(54, (432 - size * thickness) // gaps)
    row = _Row(Canvas(), size, links, loads, hanging, thickness, gap)
    row.draw_line_of_links()
    row.draw_grounds()
    if not hanging and not row.inner_grounds:
        row.draw_track()
    crossings = row.draw_long_links()
    row.draw_masses()
    near, far = ("the ceiling", "the floor") if hanging else ("the left wall", "the right wall")
    order = "hang one below another, from the top" if hanging else "lie in a horizontal row, from left to right"
    lone = "A mass m1 is suspended." if hanging else "A mass m1 rests on rollers on a horizontal surface."
    ends = {1: near, size if size > 1 else 0: far}
    grounded = any(0 in pair for pair in links)
    return row.canvas.figure(
        [
            f"Masses {narration.numbered('m', size)} {order}." if size > 1 else lone,
            *narration.joins(links, "m", lambda mass: ends.get(mass, "a fixed support")),
            *([] if grounded else ["The masses are not connected to the ground."]),
            *crossings,
            narration.displacements(size, "downwards" if hanging else "to the right"),
            *narration.loading(loads),
        ]
    )
