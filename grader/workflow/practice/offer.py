"""Whether a problem has enough safe variants to be practised."""

from functools import lru_cache
from itertools import islice

from grader.assignment.settings import Problem
from grader.workflow.practice.graded import GradedVariants
from grader.workflow.practice.likeness import Profile
from problem_bank.errors import ProblemError
from problem_bank.generation import draw_variants
from problem_bank.sampling import SeededRandom

_SAMPLE = 60
_FEWEST_SAFE = 12
"""Of the sample. With fewer, practice would repeat itself, and a safe variant would take long to find."""
_REMEDY = "Pin fewer givens, widen the ranges, or ask for it in numbers."


def objection(problem: Problem, graded: GradedVariants) -> str:
    """Why the problem is not offered, for the lecturer. Empty if it is."""
    if problem.request.style == "symbols":
        return "It is in symbols, so its worked solution is the answer for everybody with that structure."
    try:
        sample = _sample(_Draws(problem))
    except ProblemError as error:
        return f"No variant can be drawn: {error.cause}."
    if len(sample) < _FEWEST_SAFE:
        how_many = f"only {len(sample)} variants" if len(sample) > 1 else "one variant"
        return f"It has {how_many}, and any may be a student's own. {_REMEDY}"
    fixed = set(sample[0].parts)
    for other in sample[1:]:
        fixed &= set(sample[0].shared_parts(other)) if fixed else set()
    if fixed:
        names = ", ".join(name for name in sample[0].parts if name in fixed)
        return f"Every variant has the same answer to {names}, which a worked solution would give away. {_REMEDY}"
    safe = len(list(islice((profile for profile in sample if not graded.include_like(profile)), _FEWEST_SAFE)))
    if safe < _FEWEST_SAFE:
        return (
            f"Of {len(sample)} variants tried, {len(sample) - safe} have the same system or the same answers as one "
            f"that is graded. {_REMEDY}"
        )
    return ""


class _Draws:
    """A problem as a cache's key: equal to any other that draws the same variants."""

    def __init__(self, problem: Problem) -> None:
        self.family, self.request = problem.family, problem.request
        self._key = repr((self.family.name, self.family.own_parts, self.request))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Draws) and self._key == other._key


@lru_cache(maxsize=256)
def _sample(draws: _Draws) -> list[Profile]:
    variants = islice(draw_variants(draws.family, draws.request, SeededRandom("practice")), _SAMPLE)
    return [Profile(variant, [part.name for part in variant.asked_by(draws.request)]) for variant in variants]
