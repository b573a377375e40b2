"""Variants for tests."""

import os
from functools import cache

from problem_bank.generation import checked_request, draw_variants
from problem_bank.registry import families, family, systems, tasks
from problem_bank.sampling import SeededRandom, VariantSpec

REFUSED = {"response-spectrum": "ends", "pulley/damping": "dampers", "shaft/damping": "dampers"}
"""The rarer setting that a task or a family rightly refuses, beside the others."""


EVERY_CASE = bool(os.environ.get("VIBGRADE_EVERY_CASE"))
"""Whether to run the cases that add little for their time."""


def drawn(name, style="numbers", units="SI", seed=0, given=None, **choices):
    """The first random draw that the task accepts: Stodola refuses a chain that is held at both ends."""
    found = family(*name.split("/"))
    request = checked_request(
        found, VariantSpec(style, units, given or {}, choices={k: (v,) for k, v in choices.items()})
    )
    return next(draw_variants(found, request, SeededRandom(name, style, units, str(seed), "0")))


def sampled(cases, step=2):
    return list(cases)[:: 1 if EVERY_CASE else step]


def family_styles():
    """About a third of the families, each in one style, with each system and each task in every style."""
    every = [(found, style) for found in families() for style in found.styles]
    if EVERY_CASE:
        return every
    turn = {name: n for names in (systems(), tasks()) for n, name in enumerate(names)}
    turns = {found: divmod(turn[found.system.name] + turn[found.task.name], 3) for found in families()}
    chosen = [(found, found.styles[n % len(found.styles)]) for found, (n, rest) in turns.items() if not rest]
    covered = {(kind, style) for found, style in chosen for kind in (found.system, found.task)}
    for found, style in every:
        if not covered >= (needed := {(found.system, style), (found.task, style)}):
            covered |= needed
            chosen.append((found, style))
    return chosen


def some_families():
    return list(dict.fromkeys(found for found, _ in family_styles()))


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
