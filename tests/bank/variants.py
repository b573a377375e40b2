"""Variants for tests."""

from functools import cache

from problem_bank.generation import checked_request, draw_variants
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec

REFUSED = {"response-spectrum": "ends", "pulley/damping": "dampers", "shaft/damping": "dampers"}
"""The rarer setting that a task or a family rightly refuses, beside the others."""


def drawn(name, style="numbers", units="SI", seed=0, given=None, **choices):
    """The first random draw that the task accepts: Stodola refuses a chain that is held at both ends."""
    found = family(*name.split("/"))
    request = checked_request(
        found, VariantSpec(style, units, given or {}, choices={k: (v,) for k, v in choices.items()})
    )
    return next(draw_variants(found, request, SeededRandom(name, style, units, str(seed), "0")))


def pinned(name, style="numbers", **given):
    return drawn(name, style, given=given)


def small_size(found, style="numbers"):
    """The family's size nearest to two coordinates."""
    return min(found.sizes(style), key=lambda size: abs(size - 2))


@cache
def spread(name, style):
    """The family's usual, small, largest and smallest sizes, in both units, with the rarer settings too."""
    found = family(*name.split("/"))
    if style == "symbols":  # sympy is slow
        return [drawn(name, style, size=small_size(found, style))]
    rare = {"struck": True, "stiffness": "segments", "dampers": True}
    sizes, small = found.sizes(style), small_size(found, style)
    if small > 1 and not found.task.needs_support and found.system.name in ("chain", "shaft", "levers"):
        rare["ends"] = "free-free"
    refused = REFUSED.get(name, REFUSED.get(found.task.name))
    rare = {key: value for key, value in rare.items() if key in found.choices and key != refused}
    others = [drawn(name, style, size=size) for size in (sizes[-1], *([1] if sizes[0] < small else []))]
    return [drawn(name, style), drawn(name, style, "US", size=small, **rare), *others]
