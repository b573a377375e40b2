"""Drawing a variant that is fair to work by hand, and in which mistakes show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import inf

from grader.marking import thresholds
from grader.marking.compare import target_for
from grader.marking.method_runs import BREAKDOWNS, CALCULATOR, MethodRuns, rounding_runs
from grader.marking.rounding_error import ceiling
from problem_bank.generation import draw_variants
from problem_bank.method import RunSettings
from problem_bank.mistake import Mistake, MistakeForm
from problem_bank.part import Part
from problem_bank.registry import Family
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.variant import Variant

_DRAWS = 300
_IMPOSSIBLE_DRAWS = 40
"""After this many in a row, physics is no longer screened for. It is then remarked on, and is no flaw."""
_TRIALS = 24
"""How many draws are worked by hand before the best so far is taken."""
_SMALLEST_ENTRY = 0.2
"""Of a mode or a column, as a share of the largest. Rounding swamps an entry near a node, and errors hide in it."""
_VERY_WIDE = 0.15
"""An allowance that makes a variant unfair. A flaw's severity is measured as an allowance is."""
_WHOLE = 0.4
"""The weight of a vector's or matrix's error beside a number's: its entries also have to err in step."""
_SHOWS = 0.02
"""The least change by which a mistake can be told from the right answer."""
_UNFAIR = 100.0
"""The severity of the task's own objection, which is worse than any allowance."""


@dataclass(frozen=True)
class Flaw:
    reason: str
    severity: float
    """For choosing the least bad variant when none is flawless."""


def draw_screened_variant(
    family: Family, request: VariantSpec, random: SeededRandom, digits: int
) -> tuple[Variant, Flaw | None]:
    """The first flawless variant, or else the best, with its flaw if that makes it unfair.

    Raises ProblemError if none can be solved.
    """
    flawed = []
    for variant in islice(_likeliest_first(family, request, random), _TRIALS):
        trial = MethodRuns(variant, digits), variant.asked_by(request)
        if not _find_flaw(*trial, enough=0):
            return variant, None
        flawed.append(trial)
    # Only now does it matter how severe each flaw is.
    best: tuple[Variant, Flaw] | None = None
    for right, parts in flawed:
        flaw = _find_flaw(right, parts, best[1].severity if best else inf)
        if flaw and (best is None or flaw.severity < best[1].severity):
            best = right.variant, flaw
    assert best is not None
    return best[0], best[1] if best[1].severity >= _VERY_WIDE else None


def _likeliest_first(family: Family, request: VariantSpec, random: SeededRandom) -> Iterator[Variant]:
    """Draws that pass the quick tests, then the others, best first. The smallest entry allowed falls with each draw."""
    held = []
    for count, variant in enumerate(islice(_possible(draw_variants(family, request, random)), _DRAWS)):
        smallest = inf if variant.style == "symbols" else _smallest_entry(variant, variant.asked_by(request))
        if smallest >= _SMALLEST_ENTRY * (1 - 2 * count / _DRAWS) and smallest:
            yield variant
        else:
            held.append((smallest, variant))
    yield from (variant for _, variant in sorted(held, key=lambda pair: -pair[0]))


def _possible(variants: Iterator[Variant]) -> Iterator[Variant]:
    """Those that a real object could be. Where the instructor's settings allow too few, the others as well."""
    passed_over: list[Variant] = []
    for variant in variants:
        if not variant.impossibilities():
            passed_over.clear()
            yield variant
            continue
        passed_over.append(variant)
        if len(passed_over) == _IMPOSSIBLE_DRAWS:
            break
    yield from passed_over
    yield from variants


def _smallest_entry(variant: Variant, parts: tuple[Part, ...]) -> float:
    """Zero if the task itself objects. An entry that is truly zero does not count."""
    if variant.key.unfairness(parts):
        return 0.0
    columns = (list(map(abs, variant.key.answer(part))) for part in parts if part.dimensions == 1)
    return min((size / max(sizes) for sizes in columns for size in sizes if size > 1e-9 * max(sizes)), default=1.0)


def _find_flaw(right: MethodRuns, parts: tuple[Part, ...], enough: float) -> Flaw | None:
    """The search stops early at a flaw as severe as `enough`."""
    if right.variant.style == "symbols":
        return None
    if reason := right.variant.key.unfairness(parts):
        return Flaw(reason, _UNFAIR)
    wide = _wide_allowance(right, parts, enough)
    if wide and wide.severity >= min(enough, _VERY_WIDE):
        return wide
    return _hidden_mistake(right, parts) or wide


def _wide_allowance(right: MethodRuns, parts: tuple[Part, ...], enough: float) -> Flaw | None:
    worst: Flaw | None = None
    targets = [target for target in map(right.target, parts) if target]
    runs = rounding_runs(right.task, right.digits)
    for done, run in enumerate(runs):
        if done == thresholds.FIRST_RUNS:
            targets = [target for target in targets if not _is_only_assembled(right, target.part, runs[:done])]
        for target in targets:
            value = right.value(target.part, 0, run)
            errors = [inf] if value is None else target.relative_errors(value)
            several = value is not None and target.free_entries > 1
            off = target.distance(errors) if several else max(errors)
            width = min(thresholds.ALLOWANCE_FACTOR * off * (_WHOLE if several else 1), _UNFAIR / 2)
            if off > ceiling(right, target.part):
                width = max(width, _VERY_WIDE)  # honest work would be refused
            if width > (worst.severity if worst else thresholds.LARGE_ERROR):
                most = thresholds.MAX_ROUNDING_ERROR
                size = f"{off:.0%}" if off <= most else f"more than {most:.0%}"
                worst = Flaw(f"faultless hand work can end {size} off in {target.part.name}", width)
                if width >= enough:
                    return worst
    return worst


def _is_only_assembled(right: MethodRuns, part: Part, runs: Sequence[RunSettings]) -> bool:
    """Whether it is a matrix of the model that these runs give exactly. It then has no figures to lose."""
    return part.of_model and all(right.value(part, 0, run) == right.value(part) for run in runs)


def _hidden_mistake(right: MethodRuns, parts: tuple[Part, ...]) -> Flaw | None:
    """A mistake that the numbers happen to hide, as w = 1 hides w^2. One that the structure hides is no flaw."""
    forms: dict[Mistake, list[MistakeForm]] = {}
    for mistake, form in right.variant.forms:
        if not mistake.may_be_hidden:
            forms.setdefault(mistake, []).append(form)
    for mistake, ways in forms.items():
        touched = [part for part in parts if mistake.affects(part)]
        methods = [right.by(form) for form in ways]
        # A slip is made part by part, and so must show in each.
        groups = [[part] for part in touched] if ways[0].slip else [touched]
        for group in groups:
            if any(_shows(method, right, part) for method in methods for part in group):
                continue
            if any(_ought_to_show(right.variant, form, part) for form in ways for part in group):
                return Flaw(f"the mistake {mistake.id} gives the right {group[0].name}", _VERY_WIDE)
    return None


def _shows(method: MethodRuns, right: MethodRuns, part: Part) -> bool:
    """Under "multiples" a lost symbol shows, though the coefficient is the same."""
    for point in range(min(2, len(right.variant.points))):
        key, value = right.target(part, point), method.value(part, point)
        if key is None or value is None or not key.fits(value, _SHOWS):
            return True
    return False


def _ought_to_show(variant: Variant, form: MistakeForm, part: Part) -> bool:
    """Whether it changes the answer for unrelated numbers in the same structure."""
    random = SeededRandom("unrelated")
    factors: dict[tuple[str, frozenset[int]], float] = {}
    values = dict(variant.values())
    for e in variant.elements:
        if e.given != "start":  # it is the same for everybody
            place = e.given if e.place else e.symbol, frozenset(e.place)
            values[e.symbol] *= factors.setdefault(place, random.between(0.9, 1.1))
    try:
        right, work = variant.solve_with(values), variant.solve_with(values, RunSettings(CALCULATOR), form)
        value = form.slip(*work.worked_by(part)) if form.slip else work.answer(part)
        return value is not None and not target_for(part, right.answer(part), right.magnitude(part)).fits(value, 1e-4)
    except BREAKDOWNS:
        return False
