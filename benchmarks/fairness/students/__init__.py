"""Simulated students. Their methods follow the textbook and share no code with the solver or the marker."""

import pkgutil
from importlib import import_module

from benchmarks.fairness.students.systems import MODELS
from benchmarks.fairness.students.work import Work
from problem_bank.registry import Family, families

METHODS: dict[str, type[Work]] = {
    member.task: member
    for module in pkgutil.iter_modules(__path__)
    if module.name not in ("unlisted", "no_work")  # they use this table
    for member in vars(import_module(f"{__name__}.{module.name}")).values()
    if isinstance(member, type) and issubclass(member, Work) and "task" in vars(member)
}
"""Each subclass of `Work` that names a task."""


def simulated_families() -> list[Family]:
    """Those whose system and task both have simulated students."""
    return [family for family in families() if family.system.name in MODELS and family.task.name in METHODS]
