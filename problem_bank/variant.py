"""One student's version of a problem: its givens, and the method run on them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import exp, isclose, log2, prod
from typing import cast

from problem_bank.errors import ProblemError, suggest
from problem_bank.figures import Figure, Loads
from problem_bank.figures.labels import applied_loads
from problem_bank.givens import Givens, PrintedGiven, Values
from problem_bank.limits import Excess, Motion, worst_excess
from problem_bank.method import FULL_PRECISION, RunSettings
from problem_bank.mistake import NO_MISTAKE, Mistake, MistakeForm
from problem_bank.model import Model
from problem_bank.part import MODEL_PARTS, Kind, Part, Value
from problem_bank.prefixes import UsualUnit, usual_units
from problem_bank.registry import Family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.caching import cached_property
from problem_bank.systems.base import POINTS, System
from problem_bank.tasks.base import NOTHING, Task, with_step
from problem_bank.tasks.combined import Combined
from problem_bank.units import FREQUENCY, ONE, Monomial, Style, Units

Point = Mapping[str, Number]
"""A value for every symbol."""
_NODE = "A node has a position only in `modes`, and where the distances between the masses are given. "


@cache
def _unrelated(symbol: str, point: int) -> float:
    return exp(SeededRandom(symbol, str(point)).between(-0.7, 0.7))


@dataclass(frozen=True, eq=False)
class Variant:
    family: Family
    style: Style
    units: Units
    givens: Givens

    @cached_property
    def system(self) -> System:
        return self.family.system(self.givens, self.style, self.units)

    @cached_property
    def elements(self) -> tuple[PrintedGiven, ...]:
        """Everything given: the system's elements, then the task's."""
        return (*self.system.elements, *self.family.task.elements(self.system))

    @cached_property
    def usual_units(self) -> dict[str, UsualUnit]:
        """The unit that each of the `elements` is printed in, by its symbol. Whole matrices stay in base units."""
        whole = self.system.elements if self.system.prints_matrices else ()
        return usual_units(self.elements) | {element.symbol: UsualUnit(element.unit) for element in whole}

    @cached_property
    def excesses(self) -> list[tuple[Motion, Excess]]:
        """How near each of the task's motions comes to the system's limits. Only numbers say how large a motion is."""
        motions = self.key.motions() if self.style == "numbers" else ()
        limits = self.system.limits(self.values()) if motions else ()
        return [(motion, excess) for motion in motions if (excess := worst_excess(limits, motion))]

    def impossibilities(self) -> list[str]:
        """Why no real object would rest or move as the problem says."""
        worst = max((excess for _, excess in self.excesses), key=lambda excess: excess.ratio, default=None)
        return [*self.system.impossibilities(), *([worst.words] if worst and worst.ratio > 1 else [])]

    def remarks(self) -> list[str]:
        """What an instructor should know of these givens. None of it stops them being used."""
        return [*self.system.remarks(), *self.impossibilities()]

    @cached_property
    def parts(self) -> dict[str, Part]:
        """All that can be asked, by name, in the order of the method."""
        own = {part.name: part for part in self.family.task.with_further_parts(self.system)}
        return {part.name: part for part in MODEL_PARTS if own.get(part.name, part).of_model} | own

    def figure(self) -> Figure | None:
        """The system under the task's loads. None if the picture is the instructor's to supply."""
        return self.family.task.figure(self.system, applied_loads(self.family.task.specs, self.elements))

    @cached_property
    def dynamic_loads(self) -> Loads:
        return self.family.task.dynamic_loads(applied_loads(self.family.task.specs, self.elements))

    def asked(self, names: tuple[str, ...] = ()) -> tuple[Part, ...]:
        """The named parts, or the task's default ones."""
        for name in names:
            if name not in self.parts:
                why = _NODE if name == "node" and "mode2" in self.parts else ""
                raise ProblemError(
                    "parts",
                    f'{self.family.name} with {self.system.size} coordinates in {self.style} has no part "{name}"',
                    why + suggest(name, self.parts),
                )
        return tuple(self.parts[name] for name in names or self._default_names)

    @cached_property
    def _default_names(self) -> Sequence[str]:
        return self.family.task.default_parts(self.system)

    @cached_property
    def _of_model(self) -> set[str]:
        return {name for name, part in self.parts.items() if part.of_model}

    def asked_by(self, request: VariantSpec) -> tuple[Part, ...]:
        """The parts that these settings ask for."""
        if request.parts or not request.with_working:
            return self.asked(request.parts)
        task = self.family.task
        names = {*task.model_parts(self.system), *task.parts_with_working(self.system)}
        return tuple(part for part in self.parts.values() if part.name in names)

    @cached_property
    def derived_symbols(self) -> Mapping[str, Monomial]:
        """Symbols that stand for a product of others, such as c for sqrt(km)."""
        return {**self.system.derived_symbols, **self.family.task.derived_symbols(self.system)}

    @cached_property
    def base_symbols(self) -> tuple[str, ...]:
        """Those that the givens are written in. None under "numbers"."""
        used = dict.fromkeys(symbol for element in self.elements for symbol in element.scale.symbols)
        return tuple(symbol for symbol in used if symbol not in self.derived_symbols)

    def point(self, bases: Point) -> Point:
        """Extend values of the base symbols to all that a student may use, such as k2 where k2 = 3k."""
        point = dict(bases)
        point.update((symbol, scale.at(bases)) for symbol, scale in self.derived_symbols.items())
        if self.style == "multiples":
            named = [e for e in self.system.elements if e.symbol[1:].isdigit() and len(e.symbol) == 2]
            point.update({e.symbol: e.coefficient * e.scale.at(point) for e in named})
        return point

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """Where formulas are compared. Hand work is done at the first: under "multiples", every symbol is 1 there."""
        if self.style == "numbers":
            return ({},)
        bases = [{symbol: _unrelated(symbol, n) for symbol in self.base_symbols} for n in range(POINTS)]
        for point, own in zip(bases, self.system.sample_points, strict=False):
            point.update(own)
        if self.style == "multiples":
            bases.insert(0, dict.fromkeys(self.base_symbols, 1.0))
        return tuple(map(self.point, bases))

    def values_at(self, point: Point, arithmetic: Arithmetic = FULL) -> Values:
        return {e.symbol: arithmetic.number(e.coefficient) * e.scale.at(point) for e in self.elements}

    @cached_property
    def _values(self) -> dict[int, Values]:
        return {}

    def values(self, point: int = 0) -> Values:
        if point not in self._values:
            self._values[point] = self.values_at(self.points[point])
        return self._values[point]

    def solve_with(
        self,
        values: Values,
        settings: RunSettings = FULL_PRECISION,
        form: MistakeForm = NO_MISTAKE,
        own: Mapping[str, Value] = NOTHING,
    ) -> Task:
        if form.givens:
            values = form.givens(values)
        model = (form.model or System.shared_model)(self.system, values, settings.arithmetic)
        task = with_step(self.family.task, form.step) if form.step else self.family.task
        if form.earlier:
            own = {**own, **form.earlier(self._unchanged(task, model, values, settings))}
        if matrices := own and {name: value for name, value in own.items() if name in self._of_model}:
            model, own = model.with_matrices(matrices), {name: own[name] for name in own if name not in matrices}
        return task.worked(self.system, model, values, settings, own)

    def _unchanged(self, task: type[Task], model: Model, values: Values, settings: RunSettings) -> Task:
        """The work before a step is changed. A search changes many steps of the same work, so the last is kept."""
        for work in self._latest:
            if type(work) is task and work.model is model and work.values is values and work.settings is settings:
                return work
        self._latest[:] = [task.worked(self.system, model, values, settings, NOTHING)]
        return self._latest[0]

    @cached_property
    def _latest(self) -> list[Task]:
        return []

    def solve(
        self,
        settings: RunSettings = FULL_PRECISION,
        form: MistakeForm = NO_MISTAKE,
        own: Mapping[str, Value] = NOTHING,
        point: int = 0,
    ) -> Task:
        """Run the method with these settings, perhaps with a mistake's `form` or from a student's `own` answers."""
        return self.solve_with(self.values(0 if form.unscaled else point), settings, form, own)

    @cached_property
    def key(self) -> Task:
        """The right work at full precision, at the first point."""
        return self.solve()

    @cached_property
    def forms(self) -> tuple[tuple[Mistake, MistakeForm], ...]:
        """Every known way to go wrong on this variant, in order of preference."""
        mistakes = (self.family.task.on_system(mistake, self.system) for mistake in self.family.mistakes)
        return tuple((m, form) for m in mistakes for form in m.forms_for(self.system))

    @cached_property
    def views(self) -> tuple["Variant", ...]:
        """The variant as each of its tasks sees it."""
        if not issubclass(self.family.task, Combined):
            return (self,)
        families = (Family(self.family.system, task) for task in self.family.task.tasks)
        return tuple(_View(each, self.style, self.units, self.givens, self, n) for n, each in enumerate(families))

    def view_of(self, part: Part) -> tuple["Variant", Part]:
        """The view of the task that works a part, and the part as that task knows it. The model is the first's."""
        if not issubclass(self.family.task, Combined):
            return self, part
        entry = self.family.task.plan(self.system).entries.get(part.name)
        return (self.views[entry.tasks[0]], entry.original) if entry else (self.views[0], part)

    def unit(self, part: Part) -> str | None:
        """Empty for a pure number. None where the entries have no one unit, as when angles and lengths are mixed."""
        rotations, quantity = self.system.rotations, part.quantity
        if part.kind is Kind.POLYNOMIAL or part.kind is Kind.TABLE:
            return None
        if len(set(rotations)) == 1:
            return quantity.unit(self.units, rotations[0])
        places = range(1, len(rotations) + 1) if part.dimensions else part.at
        units = {quantity.unit(self.units, rotations[place - 1]) for place in places}
        mixed = len({rotations[place - 1] for place in places}) > 1 and any(quantity.length_exponents)
        return None if mixed or len(units) > 1 else units.pop()

    def printed_unit(self, part: Part) -> str:
        """Outside "numbers" the symbols carry the unit, unless it is degrees."""
        return (self.unit(part) or "") if self.style == "numbers" or part.kind is Kind.PHASE else ""

    @property
    def frequency_scale(self) -> Monomial:
        return self.system.scale_of(FREQUENCY) if self.style == "multiples" else ONE

    def scales(self, part: Part) -> tuple[Monomial, ...]:
        """Under "multiples", what each entry of an answer is a multiple of, in row order."""
        system = self.system
        if self.style == "multiples" and part.name in self._own_scales:
            return (self._own_scales[part.name],)
        if self.style != "multiples" or part.kind is Kind.TABLE or part.order or not any(system.length_exponents):
            common = system.scale_of(part.quantity) if self.style == "multiples" else ONE
            return (common,) * prod(part.shape(system.size))
        places = range(1, system.size + 1)
        entries = [[part.at], [(i, 1) for i in places], [(i, j) for i in places for j in places]][part.dimensions]
        return tuple(system.scale_of(part.quantity, *entry) for entry in entries)

    @cached_property
    def _own_scales(self) -> dict[str, Monomial]:
        """Those of an instructor's own parts, found from how each changes with each symbol."""
        scales, ones = {}, dict.fromkeys(self.base_symbols, 1.0)
        for own in self.family.own_parts:
            part = self.parts[own.id]
            first = self.key.answer(part)
            fourfold = {s: self.solve_with(self.values_at(self.point(ones | {s: 4.0}))).answer(part) for s in ones}
            doubled = {s: round(log2(abs(value / first))) for s, value in fourfold.items() if value and first}
            scale = scales[own.id] = Monomial(tuple(item for item in doubled.items() if item[1]))
            if not isclose(self.solve(point=1).answer(part), first * scale.at(self.points[1]), rel_tol=1e-6):
                cause = f"{own.answer!r} is not a multiple of one product of {', '.join(ones)}"
                raise ProblemError(f"{own.key}.answer", cause, 'Check its dimensions, or use values = "numbers".')
        return scales

    def scale_values(self, part: Part) -> list[list[float]]:
        """The values of `scales` at each point but the first."""
        scales = self.scales(part)
        if not any(self.system.length_exponents):
            return [[scales[0].at(point)] * len(scales) for point in self.points[1:]]
        return [[scale.at(point) for scale in scales] for point in self.points[1:]]


@dataclass(frozen=True, eq=False)
class _View(Variant):
    """One of several tasks, with all the problem's givens, going on from the tasks before it."""

    whole: Variant
    place: int

    @cached_property
    def system(self) -> System:
        return self.whole.system

    @cached_property
    def elements(self) -> tuple[PrintedGiven, ...]:
        return self.whole.elements

    @cached_property
    def derived_symbols(self) -> Mapping[str, Monomial]:
        return self.whole.derived_symbols

    def solve_with(
        self,
        values: Values,
        settings: RunSettings = FULL_PRECISION,
        form: MistakeForm = NO_MISTAKE,
        own: Mapping[str, Value] = NOTHING,
    ) -> Task:
        return cast(Combined, self.whole.solve_with(values, settings, form, own)).solutions[self.place]
