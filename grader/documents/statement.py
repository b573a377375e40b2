"""A sheet and its exercises as their templates see them. Anyone's own text is `Quoted`, and the seed is not there."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial
from itertools import combinations_with_replacement, groupby

from grader.assignment.settings import PLACEHOLDER, Caption
from grader.assignment.sheet import Exercise, Sheet
from grader.documents.examples import example
from grader.documents.typesetting import paper_of, picture_name
from grader.notation import typst
from grader.notation.expression import Verbatim, added, grid, monomial, number, times
from grader.notation.superscripts import printed_unit
from grader.notation.table import table_layout
from grader.notation.text import parse
from grader.notation.typst import TYPST, Quoted, to_typst
from problem_bank import units
from problem_bank.figures.labels import clashes
from problem_bank.givens import PrintedGiven
from problem_bank.part import Kind, Part
from problem_bank.tasks.combined import Combined
from problem_bank.tasks.modal import NORMALISE
from problem_bank.tasks.own_parts import OwnParts
from problem_bank.variant import Variant

_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")
_AT_SCALE = {
    "modal_mass",
    "modal_stiffness",
    "cross_mass",
    "cross_stiffness",
    "coefficient",
    "modal_force",
    "participation",
}
"""The stems of the parts that are worked from modes at a set scale."""


def paragraphs(text: str) -> list[str]:
    return [" ".join(paragraph.split()) for paragraph in _PARAGRAPH_BREAK.split(text) if paragraph.strip()]


def points_text(points: float) -> str:
    return f"{points:.2f}".rstrip("0").rstrip(".")


def part_letter(index: int) -> str:
    """a, b, ..., z, aa, bb, ..."""
    laps, place = divmod(index, 26)
    return chr(ord("a") + place) * (laps + 1)


@dataclass(frozen=True)
class Question:
    """A part as it is asked."""

    part: Part
    letter: str
    unit: Quoted
    scale: str
    """Under "multiples", what the whole answer is a multiple of, if it is of one thing."""
    example: Quoted
    points: str
    shape: tuple[int, ...]
    """Of its grid of boxes. Empty for a table, whose grid is `Statement.table`."""


@dataclass(frozen=True)
class PrintedParameter:
    about: Quoted
    equation: str


def _template_of(exercise: Exercise) -> str:
    task, system = exercise.variant.family.task, exercise.variant.system
    return "combined" if issubclass(task, Combined) else task.template(system, exercise.parts) or "own-parts"


class Statement:
    """One problem on a sheet: `p` in the templates."""

    def __init__(self, exercise: Exercise, number: int, exam: bool = False) -> None:
        self._exercise = exercise
        self.exam = exam
        """Whether answers are written on the paper, so that nothing is said of typing them."""
        self.variant = variant = exercise.variant
        problem = exercise.problem
        self.number = number
        self.id, self.title = Quoted(problem.id), Quoted(problem.title)
        self.points, self.digits = points_text(exercise.points), problem.digits
        self.show_matrices, self.work_table = problem.show_matrices, problem.work_table
        self.system, self.task = variant.system, _template_of(exercise)
        self.style, self.units, self.size = variant.style, variant.units, variant.system.size
        self.places = range(1, self.size + 1)
        self.parts = exercise.parts
        own = variant.family.task.part_types
        self.model_parts = [part for part in self.parts if part.of_model and part not in own]
        """Those of M, C and K that are asked before the task's own parts."""
        self.further_stems = {part.stem for part in variant.family.task.further_types} - {part.stem for part in own}
        """Frequencies, periods and modes that the task's own template knows nothing of."""
        self.normalise = NORMALISE.of(variant.givens)
        self.table_part = next((part for part in self.parts if part.kind is Kind.TABLE), None)
        self.table = self.table_part and table_layout(variant, self.table_part)
        self.key = variant.key
        self.figure = variant.figure()
        self.picture = problem.picture and Quoted(picture_name(problem.picture))
        self.picture_description = Quoted(problem.picture.description if problem.picture else "")

    quoted = Quoted

    def asks(self, *names: str) -> bool:
        """Whether a part with one of these names or stems is asked."""
        return any(part.stem in names or part.name in names for part in self._needed)

    def indices(self, *stems: str) -> list[int]:
        """The modes, coordinates or cycles for which one of these is asked."""
        return sorted({part.index for part in self._needed if part.stem in stems})

    @cached_property
    def _needed(self) -> list[Part]:
        """A period needs its frequency, which a task's template works out only if it seems to be asked."""
        periods = (part for part in self._wanted() if part.stem == "period" and part.index)
        return [*self._wanted(), *(self.variant.parts[f"omega{part.index}"] for part in periods)]

    def _wanted(self) -> Sequence[Part]:
        return self.parts

    @cached_property
    def tasks(self) -> "list[Statement]":
        """The problem as each of its tasks states it. One that nothing is asked of is left out."""
        task, views = self.variant.family.task, self.variant.views
        if not issubclass(task, Combined):
            return [self]
        found = map(partial(_OneTask, self), views, task.needed(self.system, self.parts))
        return [each for each in found if each.parts or each.further]

    def task_of(self, part: Part) -> "tuple[Statement, Part]":
        """The one of `tasks` that asks a part, and the part as it knows it."""
        view, original = self.variant.view_of(part)
        return next(each for each in self.tasks if each.variant is view), original

    def letter(self, part: Part) -> str:
        return part_letter(self.parts.index(part))

    @property
    def whole(self) -> "Statement":
        """The problem with all its tasks."""
        return self

    def letters(self, parts: Sequence[Part]) -> str:
        """Of some parts of the `whole`, such as "(a) and (c) to (f)"."""
        names: list[str] = []
        for chosen, run in groupby(self.whole.parts, lambda part: part in parts):
            letters = [f"({self.whole.letter(part)})" for part in run if chosen]
            names += [f"{letters[0]} to {letters[-1]}"] if letters[2:] else letters
        return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))

    @cached_property
    def all_stems(self) -> set[str]:
        """Of the parts of the `whole`, as their own tasks know them."""
        return {self.whole.variant.view_of(part)[1].stem for part in self.whole.parts}

    @property
    def shape_parts(self) -> list[Part]:
        """Those of the `whole` in which any scaling is accepted."""
        return [part for part in self.whole.parts if part.kind is Kind.SHAPE]

    @property
    def scaled_parts(self) -> list[Part]:
        """Those of the `whole` that need the modes at the scale which the problem sets."""

        def needs_scale(view: Variant, part: Part) -> bool:
            if isinstance(view.key, OwnParts):
                return not {"mode", *_AT_SCALE}.isdisjoint(view.key.stems_used([part]))
            return part.stem in _AT_SCALE

        return [part for part in self.whole.parts if needs_scale(*self.whole.variant.view_of(part))]

    @cached_property
    def questions(self) -> list[Question]:
        return [self._question(part) for part in self.parts]

    def _question(self, part: Part) -> Question:
        variant = self.variant
        scales = set(variant.scales(part))
        whole = len(scales) == 1 and part.kind not in (Kind.PENCIL, Kind.POLYNOMIAL)
        unit = variant.printed_unit(part)
        if part.per_amplitude and part.kind is Kind.NUMBER and self.style == "numbers":
            unit = part.per_amplitude.unit(self.units, self.system.rotations[0])
        return Question(
            part=part,
            letter=self.letter(part),
            unit=Quoted(printed_unit(unit)),
            scale=to_typst(monomial(scales.pop(), stacked=False)) if whole and any(scales) else "",
            example=Quoted(example(variant, part)),
            points=points_text(self._exercise.out_of[part.name]),
            shape=() if part.kind is Kind.TABLE else part.shape(self.size),
        )

    @property
    def mixed(self) -> bool:
        """Whether some coordinates are angles and others lengths."""
        return len(set(self.system.rotations)) > 1

    def unit_of(self, quantity: str) -> Quoted:
        """Of a quantity named in lower case, for a heading. Empty unless all its values are numbers in one unit."""
        unit = getattr(units, quantity.upper()).unit(self.units, self.system.rotations[0])
        return Quoted(printed_unit(unit) if self.style == "numbers" and not self.mixed else "")

    def x(self, place: int, accent: str = "") -> str:
        """A coordinate, with an accent such as "dot"."""
        letter = "theta" if self.system.rotations[place - 1] else "x"
        letter = f"{accent}({letter})" if accent else letter
        return letter if self.mixed and self.size == 2 else f"{letter}_{place}"

    @property
    def coordinates(self) -> list[str]:
        return list(map(self.x, self.places))

    @property
    def symbols(self) -> dict[str, str]:
        """Those that answers are written in: as typed, and as printed."""
        return {name: typst.bank_symbol(name) for name in self.variant.base_symbols}

    @property
    def ties(self) -> list[str]:
        """Equations for the symbols in the givens that stand for a product of others."""
        used = {name for element in self.variant.elements for name in element.scale.symbols}
        return [
            f"{name} = {to_typst(monomial(scale))}"
            for name, scale in self.variant.derived_symbols.items()
            if name in used
        ]

    def elements(self, *givens: str) -> list[PrintedGiven]:
        return [element for element in self.variant.elements if element.given in givens]

    def name(self, symbol: str) -> str:
        """An element's symbol. Where J is three times the J of the answers, it is J_0."""
        element = next(element for element in self.variant.elements if element.symbol == symbol)
        return typst.bank_symbol(symbol) + ("_0" if clashes(element) else "")

    def value(self, element: PrintedGiven) -> str:
        unit = self.variant.usual_units[element.symbol]
        size = times(number(element.coefficient / unit.size), monomial(element.scale, stacked=False))
        return TYPST.with_unit(size, unit.name if element.coefficient else "")

    @property
    def has_prefixes(self) -> bool:
        """Whether some given is not printed in base units."""
        return any(unit.size != 1 for unit in self.variant.usual_units.values())

    @property
    def _converted(self) -> list[PrintedGiven]:
        """The givens that are not printed in base units. A whole matrix always is."""
        usual, matrices = self.variant.usual_units, self.system.givens if self.system.prints_matrices else ()
        return [
            element
            for element in self.variant.elements
            if element.coefficient
            and usual[element.symbol].size != 1
            and not (element.given in matrices and element.place[1:])
        ]

    @property
    def has_kips(self) -> bool:
        return any("kip" in self.variant.usual_units[element.symbol].name for element in self._converted)

    @property
    def conversions(self) -> list[str]:
        """Such as d_1 = 40 mm = 0.04 m. A task's givens have their names only in its template."""
        found = (
            f"{self.equation(element) if element in self.system.elements else self.value(element)} = "
            + TYPST.with_unit(number(element.coefficient), element.unit)
            for element in self._converted
        )
        return list(dict.fromkeys(found))

    def equation(self, element: PrintedGiven, name: str = "") -> str:
        """Such as k_2 = 3k; or the symbol alone, where it stands for itself."""
        name, value = name or self.name(element.symbol), self.value(element)
        return name if name == value else f"{name} = {value}"

    def vector(self, given: str) -> str:
        return f"({', thick '.join(map(self.value, self.elements(given)))})"

    def _entries(self, given: str) -> dict[tuple[int, ...], PrintedGiven]:
        return {element.place: element for element in self.elements(given)}

    def matrix(self, given: str) -> str:
        """One that is given whole, with its symbol in front or its unit behind."""
        if self.style == "symbols":
            return to_typst(grid([parse(str(entry)) for row in self.variant.givens[given] for entry in row], self.size))
        entries = self._entries(given)
        cells = [number(entries[i, j].coefficient) for i in self.places for j in self.places]
        first = entries[1, 1]
        return TYPST.with_unit(times(monomial(first.scale), grid(cells, self.size)), "" if self.mixed else first.unit)

    def energy(self, given: str, accent: str = "") -> str:
        """Half the quadratic form of a given matrix, multiplied out."""
        entries, terms = self._entries(given), []
        for i, j in combinations_with_replacement(self.places, 2):
            product = Verbatim(f"{self.x(i, accent)}^2" if i == j else f"{self.x(i, accent)} {self.x(j, accent)}")
            if self.style != "symbols":
                size = number(entries[i, j].coefficient / (2 if i == j else 1))
                terms.append(times(size, times(monomial(entries[i, j].scale), product)))
            elif written := self.variant.givens[given][i - 1][j - 1]:
                term = times(parse(str(written)), product)
                terms.append(times(Verbatim("1/2"), term) if i == j else term)
        return to_typst(added(terms, breaks=True))

    @cached_property
    def _parameter_values(self) -> dict[str, str]:
        captions = self._exercise.problem.captions
        if self.style == "symbols":
            return {name: typst.bank_symbol(name) for name in captions}
        return {
            name: TYPST.with_unit(number(value), captions.get(name, Caption()).unit)
            for name, value in self.variant.givens.get("parameters", {}).items()
        }

    @property
    def parameters(self) -> list[PrintedParameter]:
        captions = self._exercise.problem.captions
        if self.style == "symbols":
            described = ((captions[name].about, symbol) for name, symbol in self._parameter_values.items())
            return [PrintedParameter(Quoted(about), symbol) for about, symbol in described if about]
        return [
            PrintedParameter(Quoted(captions.get(name, Caption()).about), f"{typst.symbol(name)} = {value}")
            for name, value in self._parameter_values.items()
        ]

    @property
    def text(self) -> list[str]:
        """The instructor's paragraphs as Typst markup, with each parameter's value in its place."""
        return self._markup(self._exercise.problem.text)

    def own_words(self, part: Part) -> str:
        """What one of the instructor's own parts asks."""
        return " ".join(self._markup(next(own.ask for own in self.variant.family.own_parts if own.id == part.name)))

    @staticmethod
    def own_symbol(part: Part) -> str:
        return typst.symbol(part.name)

    def _markup(self, text: str) -> list[str]:
        values = self._parameter_values

        def piece(index: int, words: str) -> str:
            if index % 2 and words in values:
                return f"${values[words]}$"
            return f"#{Quoted(f'{{{words}}}' if index % 2 else words)};"

        blocks = paragraphs(text)
        return ["".join(piece(*item) for item in enumerate(PLACEHOLDER.split(block))) for block in blocks]


class _OneTask(Statement):
    """One of a problem's several tasks. Its parts keep the letters that they have in the whole."""

    def __init__(self, whole: Statement, view: Variant, further: Sequence[Part]) -> None:
        places = ((part, *whole.variant.view_of(part)) for part in whole.parts)
        self._asked = {original: part for part, owner, original in places if owner is view}
        self._whole = whole
        self.further = further
        """With those that it shares with an earlier task, and those that an instructor's formula uses."""
        super().__init__(replace(whole._exercise, variant=view, parts=tuple(self._asked)), whole.number, whole.exam)

    @property
    def whole(self) -> Statement:
        return self._whole

    def _wanted(self) -> Sequence[Part]:
        return [*self.parts, *self.further, *(part for part in self._whole.parts if part.of_model)]

    def letter(self, part: Part) -> str:
        return self._whole.letter(self._asked[part])


@dataclass(frozen=True)
class PrintedSheet:
    """`s` in the templates."""

    course: Quoted
    title: Quoted
    name: Quoted
    id: Quoted
    due: datetime | None
    points: str
    instructions: list[Quoted]
    paper: Quoted
    problems: list[Statement]
    exam: bool = False


def printed_sheet(sheet: Sheet) -> PrintedSheet:
    assignment = sheet.assignment
    return PrintedSheet(
        course=Quoted(assignment.course),
        title=Quoted(assignment.title),
        name=Quoted(sheet.student.name),
        id=Quoted(sheet.student.id),
        due=sheet.due,
        points=points_text(sheet.points),
        instructions=list(map(Quoted, paragraphs(assignment.instructions))),
        paper=paper_of(assignment),
        problems=[Statement(exercise, n, assignment.exam) for n, exercise in enumerate(sheet.exercises, 1)],
        exam=assignment.exam,
    )
