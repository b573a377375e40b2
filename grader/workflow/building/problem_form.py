"""The form for one problem, made from what its family declares."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from grader.assignment.schema import ProblemTable
from grader.workflow.building.assignment_form import SCHEMES, UNITS, default, shares_section
from grader.workflow.building.controls import (
    Box,
    Control,
    Matrix,
    NamedRows,
    Number,
    Numbers,
    Parameter,
    Parts,
    Picture,
    Record,
    Rows,
    Select,
    Several,
    Text,
    Tick,
    Ticks,
    text_of,
)
from grader.workflow.building.document import Table, value_at
from grader.workflow.building.fields import Field, Section, with_unknown_keys
from grader.workflow.building.samples import Sample, nearest_sample, own_parts_of
from problem_bank.errors import ProblemError
from problem_bank.generation import checked_request
from problem_bank.givens import Choice, Form, Given
from problem_bank.part import Kind, Part
from problem_bank.registry import Family, families, systems
from problem_bank.sampling import VariantSpec

_STYLES = {"numbers": "Numbers (4.2 kg)", "multiples": "Multiples (4m, 3k)", "symbols": "Symbols (m₁, k₂)"}
_OWN_PART = Record(
    {
        "id": Text(Box("Name", "formula")),
        "ask": Text(Box("Question", "lines")),
        "answer": Text(Box("Formula", "formula")),
        "unit": Text(Box("Unit", "formula")),
    }
)
_PARAMETER = Parameter(
    {
        "low": Number(label="From"),
        "high": Number(label="To"),
        "step": Number(label="Step"),
        "unit": Text(Box("Unit", "formula")),
        "about": Text(Box("What it is")),
    }
)


def _row(*labels: str) -> Several:
    return Several([Number(label=label, formula=True) for label in labels])


GIVEN_CONTROLS: Mapping[Form, Callable[[Given, int], Control]] = {
    "number": lambda spec, size: Number(formula=True),
    "count": lambda spec, size: Number(),
    "list": lambda spec, size: Numbers("with commas between"),
    "links": lambda spec, size: Rows("Row", _row("From (i)", "To (j)", "Value")),
    "segments": lambda spec, size: Rows("Segment", _row("From (i)", "To (j)", "Length", "Diameter")),
    "matrix": lambda spec, size: Matrix(size),
    "vectors": lambda spec, size: Rows("Vector", Numbers("with commas between")),
    "points": lambda spec, size: Rows("Point", _row("x", "y")),
    "word": lambda spec, size: Select({None: "–", **{word: word for word in spec.words}}),
    "words": lambda spec, size: Several(
        [Select({None: "–", **{word: word for word in spec.words}}, f"Number {n + 1}") for n in range(size)]
    ),
}
"""For each form of given that can be pinned, its control in a problem of `size` coordinates."""


def words_for(name: str) -> str:
    """A name from the bank as a label. A symbol, such as k1 or Sa, keeps its case."""
    words = name.replace("_", " ").replace("-", " ")
    return words if len(name) < 3 else words[0].upper() + words[1:]


def problem_form(table: Table, whole: Table) -> list[Section]:
    sample = nearest_sample(table, whole)
    family, has_system = sample.variant.family, sample.variant.family.system.name in systems()
    own_system = family.system.takes_parameters
    styles = {style: _STYLES[style] for style in family.styles}
    choices = [_choice(choice) for choice in family.choices.values()] if has_system else []
    main = [
        Field(("title",), "Title", Text(), "Optional."),
        Field(("points",), "Points", Number(ProblemTable.model_fields["points"].default)),
        Field(("values",), "Givens are written as", Select(styles, usual="numbers")),
        *choices[:1],
    ]
    words = [
        Field(("text",), "Text", Text(Box(kind="lines")), "A parameter's name in braces, as {m}, prints its value."),
        Field(("picture",), "Picture", Picture(), "PNG, JPEG, GIF or SVG. Empty its name to remove it."),
        Field(("picture_description",), "What the picture shows", Text(), "For students who cannot see it."),
    ]
    if (own_system and has_system) or "show_matrices" in table:
        words.append(Field(("show_matrices",), "Print the matrices on the sheet", Tick(usual=True)))
    if family.task.layout or "work_table" in table:
        words.append(Field(("work_table",), "Print blank tables to work in", Tick()))
    parameters = Field(("parameters",), "Parameters", NamedRows("Parameter", _PARAMETER, Box("Name", "formula")))
    sections = [
        _tasks_section(table, family),
        Section("main", "The problem", main, folded=False),
        Section(
            "choices", "Supports and other choices", choices[1:], hint="Tick one to fix it, or several to draw from."
        ),
        Section(
            "given",
            "Givens and their ranges",
            list(_givens(table, sample)),
            folded=not own_system,
            hint="A given that you fill in is the same for everybody, unless it is a formula in your parameters. "
            "One that you leave empty is drawn from its range.",
        ),
        Section(
            "parameters",
            "Parameters of your own",
            [parameters],
            folded=not own_system,
            hint="Each is drawn for every student, and can stand in givens and formulas. Leave To empty to fix it.",
        ),
        Section("words", "Text and picture", words, folded=not own_system),
        _own_parts_section(sample, folded=has_system),
        _parts_section(table, sample),
        _marking_section(whole),
        shares_section(whole),
    ]
    return with_unknown_keys(table, [section for section in sections if section.fields])


def _tasks_section(table: Table, family: Family) -> Section:
    tasks = [each.task for each in families() if each.system is family.system]
    offered = Ticks({task.name: words_for(task.name) for task in tasks}, {task.name: task.summary for task in tasks})
    names: dict[Any, str] = {None: "None: my own text and parts", **{name: words_for(name) for name in systems()}}
    fields = [Field(("system",), "System", Select(names))]
    if tasks or "task" in table:
        hint = "Several tasks share one system and one set of numbers, in the order in which you tick them."
        fields.append(Field(("task",), "Tasks", offered, hint))
    return Section("tasks", "System and tasks", fields, folded=bool(table.get("task")) or not tasks)


def _choice(choice: Choice) -> Field:
    words = {o: ("Yes" if o else "No") if isinstance(o, bool) else str(o) for o in choice.options}
    usual = f" Usually {' or '.join(words[option].lower() for option in choice.usual)}." if choice.usual else ""
    more = " Tick several to vary it among students." if choice.name == "size" else usual
    return Field((choice.name,), words_for(choice.name), Ticks(words), _sentence(choice.about) + more)


def _sentence(about: str) -> str:
    about = about.replace(" in quotes", "").replace("`", "")
    return f"{about}." if about[1:2] == "," else f"{about[0].upper()}{about[1:]}."  # a symbol keeps its case


def _givens(table: Table, sample: Sample) -> Iterator[Field]:
    variant = sample.variant
    family, size = variant.family, _size(table, sample)
    for spec in family.specs.values():
        label, unit = words_for(spec.name), _unit(spec, sample)
        if spec.form not in ("range", "record"):
            fixed = ", fixed" if spec.name in family.choices else ""
            control = GIVEN_CONTROLS[spec.form](spec, size)
            yield Field(("given", spec.name), f"{label}{fixed}{unit}", control, _sentence(spec.about))
        bounded = value_at(table, ("ranges", spec.name)) is not None
        if bounded or (variant.style != "symbols" and _is_drawn(family, spec)):
            usual = spec.usual_range(variant.style, variant.units)
            low, high = usual or (None, None)
            hint = f"Usually {low:g} to {high:g}." if usual else ""
            name = spec.name.replace("_", " ")
            yield Field(
                ("ranges", spec.name),
                f"Range of {name}{unit}",
                Several([Number(low, "From"), Number(high, "To")]),
                hint,
            )


@cache
def _is_drawn(family: Family, spec: Given) -> bool:
    with suppress(ProblemError):
        checked_request(family, VariantSpec(family.styles[0], ranges={spec.name: (1, 2)}))
        return spec.form != "matrix" or spec.si is not None
    return False


def _size(table: Table, sample: Sample) -> int:
    """The number of coordinates: as chosen, or else as the matrices have it."""
    family = sample.variant.family
    if type(size := table.get("size")) is int and size in family.sizes("numbers"):
        return size
    pinned = (value_at(table, ("given", name)) for name, spec in family.specs.items() if spec.form == "matrix")
    return max((len(rows) for rows in pinned if isinstance(rows, list)), default=0) or sample.variant.system.size


def _unit(spec: Given, sample: Sample) -> str:
    variant = sample.variant
    if variant.style != "numbers":
        return " (multiples)" if variant.style == "multiples" and spec.quantity.unit("SI") else ""
    printed = dict.fromkeys(element.unit for element in variant.elements if element.given == spec.name)
    unit = ", ".join(printed) or spec.quantity.unit(variant.units, variant.family.system.rotation)
    return f" ({unit.translate(str.maketrans('*234', '·²³⁴', '^'))})" if unit else ""


def _own_parts_section(sample: Sample, folded: bool) -> Section:
    variant = sample.variant
    symbols = [element.symbol for element in variant.elements][:6]
    results = [name for name, part in sample.bank_parts.items() if part.kind is Kind.NUMBER][:4]
    examples = f", such as {', '.join((*symbols, *results))}" if symbols else ""
    hint = (
        f"Each is one number. Its formula may use your parameters, the givens and other parts{examples}. "
        "Write every *, and ^ for a power."
    )
    return Section("own", "Parts of your own", [Field(("part",), "Own parts", Rows("Part", _OWN_PART))], folded, hint)


def _parts_section(table: Table, sample: Sample) -> Section:
    own = {text_of(part.get("id")): text_of(part.get("ask")) for part in own_parts_of(table) if part.get("id")}
    captions = {name: _caption(part) for name, part in sample.bank_parts.items() if name not in own}
    captions |= {name: ask or name for name, ask in own.items()}
    named, dropped = (Ticks({}).shown(table.get(key)) for key in ("parts", "drop"))
    asked = named if "parts" in table else [name for name in sample.usual_parts if name not in own]
    asked = [*asked, *(own if own.keys().isdisjoint(named) else ())]
    weighted = list(table["weights"]) if isinstance(table.get("weights"), dict) else []
    captions |= {name: name for name in (*asked, *dropped, *weighted) if name not in captions}
    listed = {name: caption for name, caption in captions.items() if name in (*asked, *dropped, *weighted)}
    weights = [Field(("weights", name), f"Weight of {name}", Number(_usual_weight(sample, name))) for name in listed]
    fields = [
        Field(("parts",), "Parts asked", Parts(captions, asked, list(own))),
        *weights,
        Field(("drop",), "Parts that stay on the sheet and do not count", Ticks({name: name for name in listed})),
    ]
    return Section("parts", "Parts and weights", fields, hint="The points are shared among the parts by their weights.")


def _usual_weight(sample: Sample, name: str) -> int:
    part = sample.variant.parts.get(name)
    return 3 if part and part.kind is Kind.TABLE else 1


def _caption(part: Part) -> str:
    subscript = str(part.index).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
    return (part.caption or part.name).format(n=part.index, sub=subscript)


def _marking_section(whole: Table) -> Section:
    def inherited(name: str) -> Any:
        return whole.get(name, default(name))

    claims = NamedRows("Answer", Text(Box("Answer", "formula")), Box("Part", "formula"))
    fields = [
        Field(("scheme",), "Marking scheme", Select({None: "As the assignment", **SCHEMES})),
        Field(("units",), "Units", Select({None: "As the assignment", **UNITS})),
        Field(("digits",), "Significant figures", Number(inherited("digits"))),
        Field(("tolerance",), "Tolerance (%)", Number(inherited("tolerance"), percent=True)),
        Field(("id",), "Id", Text(), "It names the problem in answer files, and another id gives other numbers."),
        Field(("claimed",), "Answers from a key of your own", claims, "The audit checks them. Fix every given first."),
    ]
    return Section("marking", "This problem's own marking", fields)
