"""Simulated students. Their methods follow the textbook and share no code with the solver or the marker."""

from benchmarks.fairness.students.holzer import Holzer
from benchmarks.fairness.students.impedance import Impedance
from benchmarks.fairness.students.iteration import InverseIteration, Iteration, Stodola
from benchmarks.fairness.students.modal import FreeResponse, FrequencyEquation, Modes, Orthogonality
from benchmarks.fairness.students.statics import Estimates, Flexibility, Reciprocity
from benchmarks.fairness.students.systems import MODELS
from benchmarks.fairness.students.work import Work
from problem_bank.registry import Family, families

METHODS: dict[str, type[Work]] = {
    "equations": Work,
    "flexibility": Flexibility,
    "reciprocity": Reciprocity,
    "frequency-equation": FrequencyEquation,
    "modes": Modes,
    "orthogonality": Orthogonality,
    "iteration": Iteration,
    "inverse-iteration": InverseIteration,
    "stodola": Stodola,
    "holzer": Holzer,
    "impedance": Impedance,
    "free-response": FreeResponse,
    "estimates": Estimates,
}


def simulated_families() -> list[Family]:
    """Those whose system and task both have simulated students."""
    return [family for family in families() if family.system.name in MODELS and family.task.name in METHODS]
