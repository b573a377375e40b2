"""From an instructor's settings to variants that can be solved."""

from collections.abc import Iterator
from dataclasses import replace

from problem_bank.errors import ProblemError, suggest
from problem_bank.formula import references
from problem_bank.givens import LARGEST, SMALLEST, Givens
from problem_bank.parameters import draw_parameters, formulas_in, replacing_formulas
from problem_bank.registry import Family
from problem_bank.sampling import GivenSampler, SeededRandom, VariantSpec
from problem_bank.solver.errors import SolverError
from problem_bank.variant import Variant

_DRAWN_FORMS = ("number", "list", "links", "matrix", "range")
_BY_COORDINATE = ("start", "force", "x0", "v0", "influence")
_MAX_FAILURES = 40
"""After this many draws in a row with no new variant, there is taken to be none."""
_MARGIN = 0.8
"""How much of a limit a drawn motion may use."""
_REDUCTIONS = [step / 10**power for power in range(1, 100) for step in (5, 2, 1)]


def checked_givens(family: Family, givens: Givens, stored: bool = False) -> Givens:
    """Each given in its proper form. Only `stored` ones may include what drawing recorded."""
    allowed = [n for n, spec in family.specs.items() if spec.form != "range" and (stored or spec.form != "record")]
    for name in givens:
        if name not in allowed:
            hint = f"Put `{name}` above [problem.given]: it is a setting." if name in family.choices else ""
            raise ProblemError(f"given.{name}", f'{family.name} has no given "{name}"', hint or suggest(name, allowed))
    return {name: family.specs[name].checked(value) for name, value in givens.items()}


def checked_request(family: Family, request: VariantSpec) -> VariantSpec:
    """Raises ProblemError for anything in the request that this family does not know or cannot do."""
    if request.style not in family.styles:
        raise ProblemError(
            "values", f"{family.name} makes no exercise in {request.style}", f"Choose from: {', '.join(family.styles)}."
        )
    own_symbols = request.style == "symbols" and family.system.takes_parameters
    if request.parameters and request.style != "numbers" and not own_symbols:
        cause = "they belong to problems in numbers, and to matrices in symbols"
        raise ProblemError("parameters", cause, "Use [problem.ranges].")
    for name, options in request.choices.items():
        if name not in family.choices:
            hint = f"Put `{name}` under [problem.given]." if name in family.specs else suggest(name, family.choices)
            raise ProblemError(name, f'{family.name} has no setting "{name}"', hint)
        known = family.sizes(request.style) if name == "size" else family.choices[name].options
        for option in options:
            if not any(option == other and type(option) is type(other) for other in known):
                words = [str(other).lower() for other in known]
                raise ProblemError(name, f"{option!r} is not possible here", suggest(str(option), words))
    bounded = [name for name, spec in family.specs.items() if spec.form in _DRAWN_FORMS and name != "start"]
    for name, (low, high) in request.ranges.items():
        if name not in bounded:
            raise ProblemError(f"ranges.{name}", f'{family.name} draws no "{name}"', suggest(name, bounded))
        if not SMALLEST <= low <= high <= LARGEST:
            raise ProblemError(
                f"ranges.{name}", f"[{low:g}, {high:g}] is no range", "Write [low, high], both above zero."
            )
    pinned = _checked_pinned(family, request)
    if not family.system.takes_parameters:
        _check_used(family, request)
    return replace(request, pinned=pinned)


def _checked_pinned(family: Family, request: VariantSpec) -> Givens:
    """A formula stays as it is. Its value is checked at each draw."""
    in_formulas = request.parameters or family.system.takes_parameters
    written = {
        name: replacing_formulas(family.specs[name], value, str)
        for name, value in request.pinned.items()
        if in_formulas and name in family.specs and formulas_in(family.specs[name], value)
    }
    ones = {name: replacing_formulas(family.specs[name], value, lambda _: 1) for name, value in written.items()}
    return {**checked_givens(family, {**request.pinned, **ones}), **written}


def _check_used(family: Family, request: VariantSpec) -> None:
    """A parameter that no formula uses was most likely meant as a range."""
    written = [(f"given.{n}", f) for n, value in request.pinned.items() for f in formulas_in(family.specs[n], value)]
    written += ((f"{own.key}.answer", own.answer) for own in family.own_parts)
    used = {name for key, formula in written for name, _ in references(formula, key)}
    for parameter in request.parameters:
        if parameter.name not in used:
            remedy = 'Use it in a formula, such as masses = ["m", "2*m"]. To bound a given, use [problem.ranges].'
            raise ProblemError(f"parameters.{parameter.name}", "no formula uses it", remedy)


def _size(family: Family, request: VariantSpec, random: SeededRandom) -> int:
    sizes = family.sizes(request.style)
    vectors = [len(request.pinned[n]) for n in _BY_COORDINATE if n in request.pinned]
    vectors += [len(value[0]) for name, value in request.pinned.items() if family.specs[name].form == "vectors"]
    pinned = family.system.pinned_size(request.pinned, request.choices)
    if pinned is None and vectors:
        pinned = vectors[0]
    if pinned is None:
        every = (*family.task.part_types, *family.task.further_types) if request.parts else ()
        numbered = (part for part in every if part.numbering in ("mode", "coordinate"))
        needed = [each.index for part in numbered for each in part.each(sizes[-1]) if each.name in request.parts]
        usual = min(max([family.usual_size(request.style), *needed]), sizes[-1])
        return int(random.pick(request.choices.get("size") or (usual,)))
    if pinned not in sizes:
        raise ProblemError(
            "given",
            f"they make {pinned} coordinates, and {family.name} in {request.style} takes {sizes[0]} to {sizes[-1]}",
            "Change the number of entries.",
        )
    if pinned not in request.choices.get("size", (pinned,)):
        raise ProblemError("size", f"the givens make {pinned} coordinates", "Leave `size` out.")
    return pinned


def check_variant(variant: Variant) -> None:
    """Raises ProblemError or SolverError if a task, or one of the instructor's own parts, does not apply to it."""
    variant.key.check()
    for own in variant.family.own_parts:
        variant.scales(variant.parts[own.id])


def _within_limits(variant: Variant, draw: GivenSampler) -> Variant:
    """With each load or initial condition that the instructor left free made small enough for the system."""
    ratios: dict[tuple[str, ...], float] = {}
    for motion, excess in variant.excesses:
        if excess.ratio > _MARGIN and draw.is_free(*motion.causes):
            ratios[motion.causes] = max(excess.ratio, ratios.get(motion.causes, 0))
    for causes, ratio in ratios.items():
        factor = next(factor for factor in _REDUCTIONS if factor * ratio <= _MARGIN)
        for name in draw.givens.keys() & causes:
            draw.reduce(name, factor)
    return replace(variant, givens=dict(draw.givens)) if ratios else variant


def draw_variant(family: Family, request: VariantSpec, random: SeededRandom) -> Variant:
    """One random draw, for a checked request. Raises ProblemError if the task cannot be done on it."""
    task, size = family.task, _size(family, request, random)
    draw = GivenSampler(
        request, random, size, family.specs, family.choices, damped=task.damped, lumped=task.layout is not None
    )
    try:
        for name in request.choices:
            if family.choices[name].kept:
                draw.keep(name, draw.choose(name))
        draw_parameters(draw, family.specs)
        family.system.draw(draw)
        variant, before_task = Variant(family, request.style, request.units, draw.givens), dict(draw.givens)
        variant.system.check()
        task.draw(draw, variant.system, task(variant.system.nominal, {}, givens=draw.givens))
        if draw.givens != before_task:  # otherwise what has been worked out so far still holds
            variant = replace(variant, givens=dict(draw.givens))
        check_variant(variant)
        variant = _within_limits(variant, draw)
        for part in variant.asked_by(request):
            variant.key.answer(part)
    except SolverError as error:
        raise ProblemError("given", str(error), "Change the givens or the settings, or choose another task.") from error
    return variant


def draw_variants(family: Family, request: VariantSpec, random: SeededRandom) -> Iterator[Variant]:
    """Different variants, until many draws in a row give no new one. Raises ProblemError if none can be solved."""
    seen: set[str] = set()
    refusals: list[ProblemError] = []
    failures = 0
    while failures < _MAX_FAILURES:
        failures += 1
        try:
            variant = draw_variant(family, request, random)
        except ProblemError as error:
            refusals.append(error)
            continue
        if (givens := repr(variant.givens)) not in seen:
            seen.add(givens)
            failures = 0
            yield variant
    if not seen:
        raise refusals[0]
