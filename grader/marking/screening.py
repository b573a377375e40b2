"""Drawing a variant that is fair to work by hand, and in which mistakes show."""

from dataclasses import dataclass
from itertools import islice
from math import inf

from grader.marking.hands import CALCULATOR, honest_hands
from grader.marking.target import target_for
from grader.marking.working import LOST, MARGIN, Working
from problem_bank.draw import Dice, Request
from problem_bank.drawing import draw_variants
from problem_bank.families import Family
from problem_bank.mistake import Mistake, Route
from problem_bank.part import Part
from problem_bank.solver.errors import SolverError
from problem_bank.task import Habits
from problem_bank.variant import Variant

WIDEST = 0.06
"""The widest allowance that a fair variant has, so that an answer 7% off is never within one."""
_THROWS = 400
_SHOWS = 0.02
_UNFAIR = 100.0
_HIDDEN = WIDEST


@dataclass(frozen=True)
class Flaw:
    reason: str
    severity: float
    """For choosing the least bad variant when none is sound."""


def sound_variant(family: Family, request: Request, dice: Dice, digits: int) -> tuple[Variant, Flaw | None]:
    """The first variant without a flaw; failing that, the least flawed. Raises ProblemError if none can be solved."""
    best: tuple[Variant, Flaw] | None = None
    for variant in islice(draw_variants(family, request, dice), _THROWS):
        flaw = find_flaw(variant, variant.asked(request.parts), digits, best[1].severity if best else inf)
        if flaw is None:
            return variant, None
        if best is None or flaw.severity < best[1].severity:
            best = variant, flaw
    assert best is not None
    return best


def find_flaw(variant: Variant, parts: tuple[Part, ...], digits: int, enough: float = inf) -> Flaw | None:
    """The search stops early at a flaw as severe as `enough`."""
    if variant.style == "symbols":
        return None
    if reason := variant.key.unfairness(parts):
        return Flaw(reason, _UNFAIR)
    right = Working(variant, digits)
    return _wide_allowance(right, parts, enough) or _hidden_mistake(right, parts)


def _wide_allowance(right: Working, parts: tuple[Part, ...], enough: float) -> Flaw | None:
    worst: Flaw | None = None
    for hand in honest_hands(right.digits):
        for part in parts:
            target, value = right.target(part), right.value(part, 0, hand)
            assert target is not None
            gaps = [inf] if value is None else target.gaps(value)
            width = min(MARGIN * max(gaps), _UNFAIR / 2)
            limit = min(WIDEST, right.ceiling(part))
            if width > limit and (worst is None or max(width, WIDEST) > worst.severity):
                size = f"{max(gaps):.0%}" if max(gaps) <= LOST else f"more than {LOST:.0%}"
                worst = Flaw(f"faultless hand work can end {size} off in {part.name}", max(width, WIDEST))
                if worst.severity >= enough:
                    return worst
    return worst


def _hidden_mistake(right: Working, parts: tuple[Part, ...]) -> Flaw | None:
    """A mistake that the numbers happen to hide, as w = 1 hides w^2. One that the structure hides is no flaw."""
    routes: dict[Mistake, list[Route]] = {}
    for mistake, route in right.variant.routes:
        if not mistake.subtle:
            routes.setdefault(mistake, []).append(route)
    for mistake, ways in routes.items():
        touched = [part for part in parts if mistake.touches(part)]
        workings = [right.by(route) for route in ways]
        for group in [[part] for part in touched] if ways[0].slip else [touched]:
            if not any(_shows(w, right, part) for w in workings for part in group) and any(
                _ought_to_show(right.variant, route, part) for route in ways for part in group
            ):
                return Flaw(f"the mistake {mistake.id} gives the right {group[0].name}", _HIDDEN)
    return None


def _shows(working: Working, right: Working, part: Part) -> bool:
    key, value = right.target(part), working.value(part)
    return key is None or value is None or not key.fits(value, _SHOWS)


def _ought_to_show(variant: Variant, route: Route, part: Part) -> bool:
    """Whether it changes the answer for unrelated numbers in the same structure."""
    dice = Dice("unrelated")
    factors: dict[tuple[str, frozenset[int]], float] = {}
    values = {
        e.symbol: variant.values()[e.symbol]
        * factors.setdefault((e.given if e.place else e.symbol, frozenset(e.place)), dice.between(0.9, 1.1))
        for e in variant.elements
    }
    try:
        right, work = variant.work_on(values), variant.work_on(values, Habits(CALCULATOR), route)
        value = route.slip(work, part) if route.slip else work.answer(part)
        return value is not None and not target_for(part, right.answer(part), right.magnitude(part)).fits(value, 1e-4)
    except (SolverError, ArithmeticError):
        return False
