"""Drawing a system's dampers so that C = alpha M + beta K."""

from collections import defaultdict

from problem_bank.errors import ProblemError
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.classical_damping import Proportions, rayleigh_matrix
from problem_bank.solver.matrices import Vector, entrywise
from problem_bank.systems.base import System

DAMPER_GIVENS = ("dampers", "C", "c")
"""The names under which systems hold their damping."""


def draw_proportional_dampers(draw: GivenSampler, system: System, omegas: Vector, ratio: float) -> None:
    """In place of any that were drawn. The lowest elastic mode gets about this damping `ratio`.

    Alpha M is a damper from each mass to the ground, and beta K one beside each spring whose stiffness is a given.
    """
    names, model = {spec.name for spec in system.specs}, system.nominal
    springs = draw.givens.get("springs", ())
    elastic = [omega for omega in omegas if omega]
    to_ground, beside = bool(omegas[0]), bool(springs) or "C" in names
    if names.isdisjoint(("dampers", "C")) or not (to_ground or beside):
        remedy = "Give damping ratios in their place, or choose another system."
        raise ProblemError("dampers", f"no dampers that this {system.name} can have are proportional", remedy)
    # Beta is set at the geometric mean of the frequencies, so that the highest mode is not damped too heavily.
    share = ratio * (1 if to_ground and beside else 2)
    alpha, beta = (
        float(f"{draw.random.between(0.8, 1.2) * size:.2g}")
        for size in (share * elastic[0] * to_ground, share / (elastic[0] * elastic[-1]) ** 0.5 * beside)
    )
    if "C" in names:
        draw.givens["C"] = entrywise(plain, rayleigh_matrix(model.mass, model.stiffness, Proportions(alpha, beta)))
        return
    dampers: dict[tuple[int, int], float] = defaultdict(float)
    for i, j, stiffness in springs:
        dampers[min(i, j), max(i, j)] += beta * stiffness
    for i, mass in enumerate(model.masses if to_ground else (), 1):
        dampers[0, i] += alpha * mass
    draw.givens["dampers"] = tuple((i, j, plain(value)) for (i, j), value in dampers.items())
