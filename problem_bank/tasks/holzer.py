"""Holzer's table at a trial frequency, and the natural frequencies from its residual."""

import operator
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import ClassVar

from problem_bank.givens import Given, PrintedGiven
from problem_bank.method import MethodChoice
from problem_bank.mistake import Mistake, replacing, stems, worded
from problem_bank.mistakes.connections import STIFFNESS_MULTIPLIED
from problem_bank.mistakes.slips import shifted
from problem_bank.part import TABLE, Kind, Part, Value
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import Number
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.holzer import (
    HolzerRoot,
    HolzerRules,
    HolzerTable,
    Line,
    holzer_line,
    holzer_root,
    holzer_table,
    interpolate_root,
)
from problem_bank.solver.matrices import Vector, is_diagonal
from problem_bank.solver.root_search import HolzerSearch, holzer_search, holzer_trials
from problem_bank.systems.base import System
from problem_bank.tasks.base import Task, WriteCell, draw_frequency, nearest_mode
from problem_bank.tasks.modal import MODE, OMEGA, ModalTask
from problem_bank.units import DISPLACEMENT, FORCE, FREQUENCY, NUMBER, STIFFNESS

_BRACKET = 0.015
_GRAPH = 0.02

_HINT = "Check the table: in each row add {m}ω²{x} to the cumulative sum, then subtract Σ/k from {x} for the next row."
_AMPLITUDES = Part(
    "amplitudes",
    Kind.VECTOR,
    NUMBER,
    per_amplitude=DISPLACEMENT,
    label="the amplitudes",
    caption="Amplitudes at the trial frequency",
    hint=_HINT,
)
_RESIDUAL = Part(
    "residual",
    Kind.NUMBER,
    NUMBER,
    per_amplitude=DISPLACEMENT,
    label="the residual",
    caption="Residual at the trial frequency",
    hint=_HINT,
)
_OMEGA = replace(OMEGA, hint="Complete a table at your frequency: at a natural frequency its residual should be zero.")


@cache
def _table_with(numbers: range, body: str, m: str, x: str) -> Part:
    headings = tuple(f"{body.capitalize()} {number}" for number in numbers), (f"{m}ω²", x, f"{m}ω²{x}", "Σ", "Σ/k")
    return replace(TABLE, headings=headings, caption="Table at the trial frequency", hint=_HINT)


class Holzer(ModalTask):
    name = "holzer"
    summary = "Holzer's table at a trial frequency, and the roots of its residual"
    part_types = (_AMPLITUDES, _RESIDUAL, _OMEGA, MODE)
    specs = (Given("trial", "number", "the trial frequency; by default, near the lower natural ones", FREQUENCY),)
    layout = "row"
    follow_through_choices = ("last_sum",)
    inputs = ()
    unlikely = ("coupling-sign", "missing-neighbour")
    rules: ClassVar[HolzerRules] = HolzerRules()

    last_sum = MethodChoice("all inertia forces", "last spring force")

    @classmethod
    def parts(cls, system: System) -> list[Part]:
        """With both ends free the residual is a force, and otherwise a displacement."""
        parts = super().parts(system)
        if not any(0 in spring[:2] for spring in system.nominal.springs):
            parts[parts.index(_RESIDUAL)] = replace(_RESIDUAL, quantity=STIFFNESS, per_amplitude=FORCE)
        return [cls._table_part(system), *parts]

    @staticmethod
    def _table_part(system: System) -> Part:
        words, supports = system.words, {i + j for i, j, _ in system.nominal.springs if not (i and j)}
        return _table_with(
            range(1, system.size + 1)[:: -1 if supports == {1} else 1], words["body"], words["m"], words["x"]
        )

    @classmethod
    def default_parts(cls, system: System) -> Sequence[str]:
        """The two lowest frequencies above zero, and the mode of the first."""
        first = 1 if any(0 in spring[:2] for spring in system.nominal.springs) else 2
        omegas = [f"omega{i}" for i in (first, first + 1) if i <= system.size]
        return ("amplitudes", "residual", *omegas, f"mode{first}")

    @classmethod
    def parts_with_working(cls, system: System) -> Sequence[str]:
        return ("table", *cls.default_parts(system)[1:])

    @classmethod
    def draw(cls, draw: GivenSampler, system: System, solution: Task) -> None:
        solution.require_stiffness()
        draw_frequency(draw, "trial", solution)

    @classmethod
    def elements(cls, system: System) -> list[PrintedGiven]:
        return [system.element("trial", "trial", system.givens["trial"], system.scale_of(FREQUENCY), "rad/s")]

    def check(self) -> None:
        if not is_diagonal(self.model.mass):
            raise SolverError("Holzer's table needs separate masses, and this mass matrix is not diagonal")
        holzer_line(self.model.masses, self.model.springs)

    def unfairness(self, parts: Sequence[Part]) -> str | None:
        if mode := nearest_mode(self.values["trial"], self):
            return f"the trial frequency is close to natural frequency {mode}"
        return super().unfairness(parts)

    @cached_property
    def line(self) -> Line:
        return holzer_line(self.model.masses, self.model.springs)

    def table_at(self, omega: Number) -> HolzerTable:
        return holzer_table(self.line, omega, self.arithmetic, self.rules)

    @cached_property
    def table(self) -> HolzerTable:
        return self.table_at(self.values["trial"])

    def fill_table(self, write: WriteCell) -> None:
        line, rules = self.line, self.rules
        square, x = self.arithmetic.round(rules.square(self.values["trial"])), self.arithmetic.number(1)
        force = -(line.near_spring or 0)
        for row, (mass, spring) in enumerate(zip(line.masses, line.springs, strict=True)):
            inertia = write(row, 0, mass * square)
            x = write(row, 1, x)
            inertia = write(row, 2, inertia * x)
            force = write(row, 3, rules.accumulate(force, inertia) if row else force + inertia)
            if spring is not None:
                x = rules.advance(x, write(row, 4, force / spring))

    def amplitudes(self) -> Vector:
        if cells := self.student_answer("table"):
            return [row[1] for _, row in sorted(zip(self.line.numbers, cells, strict=True))]
        return self.table.amplitudes

    def trials(self, i: int) -> Sequence[HolzerTable]:
        """The first tables of a search that goes as far as mode i."""
        return holzer_trials(self.line, self.values["trial"], self.spectrum.frequencies, i, self.arithmetic)

    def narrowed(self, i: int) -> HolzerSearch:
        return holzer_search(self.line, self.trials(i), self.spectrum.frequencies[i - 1], self.arithmetic)

    def search(self, i: int) -> HolzerRoot:
        """Root i by linear interpolation between a table on each side of it, as it is done by hand."""
        if self.settings.shown and self.spectrum.roots[i - 1]:
            return self.narrowed(i).root
        # One straight line gives four figures at most.
        if self.force_hand_method or self.arithmetic.resolution < _BRACKET**3:
            return holzer_root(self.line, i, self.arithmetic, self.rules)
        near, rounded = self.spectrum.frequencies[i - 1], self.arithmetic.round
        return interpolate_root(
            self.line, rounded(near * (1 - _BRACKET)), rounded(near * (1 + _BRACKET)), self.arithmetic
        )

    def omega(self, i: int) -> Number:
        if not self.uses_hand_method or self.has_own_frequency(i) or self.earlier(f"omega{i}"):
            return super().omega(i)
        if i not in self._roots:
            self._roots[i] = self.search(i)
        return self._roots[i].table.omega

    @cached_property
    def _roots(self) -> dict[int, HolzerRoot]:
        return {}

    def worked_root(self, i: int) -> Number:
        return self.arithmetic.round(self.omega(i) ** 2)

    def worked_mode(self, i: int) -> Vector:
        return self.table_at(self.omega(i)).amplitudes

    def residual(self) -> Number:
        """From the table, or from a student's own amplitudes, whose inertia forces the far end has to take."""
        amplitudes = self.student_answer("amplitudes")
        if amplitudes is None and (cells := self.student_answer("table")):
            _, x, _, force, stretch = cells[-1]
            return self.arithmetic.round(x - stretch) if self.line.fixed_far_end else force
        if amplitudes is None:
            return self.table.residual
        rounded, line = self.arithmetic.round, self.line
        x = [amplitudes[number - 1] for number in line.numbers]
        inertia = [rounded(row.m_w2 * amplitude) for row, amplitude in zip(self.table.rows, x, strict=True)]
        if self.last_sum == "last spring force":  # the last row's sum follows from the stretch of the spring before it
            force = rounded(line.springs[-2] * (x[-2] - x[-1]) + inertia[-1])
        else:
            force = rounded(sum(inertia) - (line.near_spring or 0) * x[0])
        return rounded(x[-1] - rounded(force / line.springs[-1])) if line.fixed_far_end else force

    def result(self, part: Part) -> Value:
        if part.per_amplitude:
            return self.residual() if part.stem == "residual" else self.amplitudes()
        return super().result(part)

    def magnitude(self, part: Part) -> float:
        if part.stem != "residual":
            return super().magnitude(part)
        return float(max(abs(row.x if self.line.fixed_far_end else row.m_x_w2) for row in self.table.rows))

    def rough_tolerance(self, part: Part) -> float:
        return _GRAPH if part.stem == "omega" else 0.0


class _NotSquared(Holzer):
    rules = HolzerRules(square=lambda omega: omega)

    def omega(self, i: int) -> Number:
        return self.arithmetic.round(self.spectrum.roots[i - 1])


class _TwistAdded(Holzer):
    rules = HolzerRules(advance=operator.add)


class _OwnForceOnly(Holzer):
    force_hand_method = True
    rules = HolzerRules(accumulate=lambda _, inertia: inertia)


class _OtherEnd(Holzer):
    """Reads the total force at a fixed end, or the last amplitude at a free one."""

    force_hand_method = True

    def residual(self) -> Number:
        return self.table.rows[-1].sum if self.line.fixed_far_end else self.table.rows[-1].x

    def search(self, i: int) -> HolzerRoot:
        line = self.line
        if line.fixed_far_end:
            other = replace(line, springs=(*line.springs[:-1], None))
        else:
            other = Line(line.numbers[:-1], line.masses[:-1], line.springs[:-1], line.near_spring)
        return holzer_root(other, i + other.free_free, self.arithmetic)


class _WithoutWall(Holzer):
    force_hand_method = True

    @cached_property
    def line(self) -> Line:
        return replace(super().line, near_spring=None)


class _OwnForceWithoutWall(_OwnForceOnly, _WithoutWall):
    pass


class _WallForceAdded(Holzer):
    @cached_property
    def line(self) -> Line:
        line = super().line
        return replace(line, near_spring=-(line.near_spring or 0))


class _FromTheOtherEnd(Holzer):
    @cached_property
    def line(self) -> Line:
        line = super().line
        *between, far = line.springs
        return Line(line.numbers[::-1], line.masses[::-1], (*between[::-1], line.near_spring), far)


class _FromTheFirstAmplitude(Holzer):
    force_hand_method = True
    rules = HolzerRules(advance=lambda _, stretch: 1 - stretch)


class _LastStretch(Holzer):
    def residual(self) -> Number:
        row = self.table.rows[-1]
        return row.sum_over_k if self.line.fixed_far_end else row.m_x_w2


def _has_two_walls(system: System) -> bool:
    return sum(0 in spring[:2] for spring in system.nominal.springs) == 2


_AT_THE_TRIAL = stems("table", "amplitudes", "residual")
_WALL = "At a fixed end the sum starts from −k{x}, and each row then adds its own {m}ω²{x}."
Holzer.mistakes = (
    replacing("omega-not-squared", _NotSquared, affects=stems("table", "amplitudes", "residual", "omega")),
    replacing(
        "omega-not-squared", _NotSquared, affects=stems("table", "amplitudes", "residual")
    ),  # in that table alone
    replacing("twist-added", _TwistAdded, affects=stems("table", "amplitudes", "residual")),
    Mistake("missed-root", (shifted(1), shifted(2)), stems("omega", "mode"), may_be_hidden=True, kind="method"),
    replacing("wrong-residual", _OtherEnd, affects=stems("residual", "omega", "mode")),
    replacing("force-not-accumulated", _OwnForceOnly),
    worded(
        "wall-force-left-out",
        "left the reaction {force} at the first support out of the sum",
        _WALL,
        _WithoutWall,
        where=_has_two_walls,
    ),
    worded(
        "wall-force-sign",
        "added the reaction {force} at the first support instead of subtracting it",
        _WALL,
        _WallForceAdded,
        where=_has_two_walls,
        affects=_AT_THE_TRIAL,
        kind="slip",
    ),
    worded(
        "own-inertia-only",
        "used each row's own inertia {force} instead of the sum",
        _WALL,
        _OwnForceWithoutWall,
        where=_has_two_walls,
    ),
    worded(
        "table-from-other-end",
        "started the table from the wrong end",
        "Start from the {body} whose amplitude the problem sets to 1.",
        _FromTheOtherEnd,
        affects=_AT_THE_TRIAL,
        kind="slip",
    ),
    worded(
        "amplitude-from-first",
        "subtracted each Σ/k from the first amplitude instead of the previous one",
        "Subtract each Σ/k from the amplitude in its own row.",
        _FromTheFirstAmplitude,
    ),
    worded(
        "residual-from-wrong-cell",
        "took the residual from the wrong cell of the last row",
        "At a fixed end the residual is the last amplitude minus the last Σ/k; at a free end it is the last sum.",
        _OtherEnd,
        _LastStretch,
        affects=stems("residual"),
        kind="slip",
    ),
    STIFFNESS_MULTIPLIED,
)
