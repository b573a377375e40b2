"""A simulated class's answers, for a trial run: mostly honest hand work, with the usual faults."""

from dataclasses import dataclass
from pathlib import Path

from grader.assignment.issued import Recipient
from grader.assignment.sheet import Exercise
from grader.files import csv_bytes
from grader.marking.method_runs import MethodRuns
from grader.marking.thresholds import FEWEST_FIGURES
from grader.notation.typed import expected_text, value_text
from grader.workflow.pool import Progress, quiet, start_pool
from grader.workflow.store.folder import IssuedAssignment
from grader.workflow.store.outputs import Written, write_output
from grader.workflow.store.received import note_as_simulated
from problem_bank.method import RunSettings
from problem_bank.mistake import Mistake, MistakeForm
from problem_bank.part import Kind, Part, Value
from problem_bank.sampling import SeededRandom
from problem_bank.solver.arithmetic import Figures

_STUDENTS_A_WORKER = 300
_ABSENT = 0.04
_COPYING = 0.02
"""The chance that a student hands in a neighbour's answers to a problem."""
_MISTAKEN = 0.45
"""The chance that the least careful student makes a known mistake in a problem. The average is half of it."""
_UNREADABLE, _BLANK, _SLIPPED, _OVER_ROUNDED = 0.006, 0.05, 0.11, 0.17
"""For the least careful student, the chance that a part has this fault or one listed before it."""
_UNREADABLE_ANSWERS = ("see my working", "about 12?", "[1, 2")


def simulate(
    issued: IssuedAssignment, out: Path, seed: str = "", workers: int | None = None, progress: Progress = quiet
) -> Written:
    """Write a long table. Each student's answers depend only on the folder and `seed`."""
    recipients = issued.issue.recipients
    student = _SimulatedStudent(issued.without_recipients(), seed)
    with start_pool(workers, len(recipients) / _STUDENTS_A_WORKER, progress, __name__) as pool:
        rows = pool.map("Simulating", student, list(zip(recipients, (*recipients[1:], recipients[0]), strict=True)))
    table = csv_bytes([("student_id", "problem", "part", "answer"), *(row for own in rows for row in own)])
    written = write_output(issued.folder, out, table, "simulated-answers.csv")
    note_as_simulated(issued.folder, written.path)
    return written


@dataclass(frozen=True)
class _SimulatedStudent:
    issued: IssuedAssignment
    seed: str

    def __call__(self, pair: tuple[Recipient, Recipient]) -> list[tuple[str, str, str, str]]:
        own, neighbours = (self.issued.sheet(recipient) for recipient in pair)
        random = SeededRandom("simulated", self.seed, own.student.id)
        if random.between(0, 1) < _ABSENT and pair[0] != pair[1]:
            return []
        carelessness, rows = random.between(0, 1), []
        for exercise, other in zip(own.exercises, neighbours.exercises, strict=True):
            copies = random.between(0, 1) < _COPYING and exercise.parts == other.parts
            answers = _answers(other if copies else exercise, random, 0 if copies else carelessness)
            rows += [(own.student.id, exercise.problem.id, name, text) for name, text in answers.items()]
        return rows


def _answers(exercise: Exercise, random: SeededRandom, carelessness: float) -> dict[str, str]:
    variant, digits = exercise.variant, exercise.problem.digits
    hand = RunSettings(Figures(digits), choices=random.pick(variant.family.task.method_combinations()))
    right = MethodRuns(variant, digits)
    forms: dict[Mistake, list[MistakeForm]] = {}
    for mistake, form in variant.forms:
        if not form.unscaled and any(map(mistake.affects, exercise.parts)):
            forms.setdefault(mistake, []).append(form)
    mistake = list(forms)[int(len(forms) * random.between(0, 1) ** 2)]  # those listed first are the likeliest
    form = random.pick(forms[mistake][:2])
    mistaken = right.by(form) if random.between(0, 1) < _MISTAKEN * carelessness else right
    answers = {}
    for part in exercise.parts:
        roll = random.between(0, 1) / (carelessness or 1e-9)
        working = mistaken if mistake.affects(part) else right
        if roll < _BLANK:
            answers[part.name] = random.pick(_UNREADABLE_ANSWERS) if roll < _UNREADABLE else ""
        elif variant.style == "symbols":
            answers[part.name] = _formula(exercise, part, working.form)
        elif (value := working.value(part, 0, hand)) is not None:
            slipped = _slipped(part, value, random) if roll < _SLIPPED else value
            figures = max(FEWEST_FIGURES, digits - 1) if _SLIPPED <= roll < _OVER_ROUNDED else digits
            answers[part.name] = value_text(variant, part, slipped, figures)
    return answers


def _slipped(part: Part, value: Value, random: SeededRandom) -> Value:
    """A slip of arithmetic, in the last entry."""
    if part.kind in (Kind.NUMBER, Kind.PHASE) or not isinstance(value, list | tuple):
        return value * random.between(1.1, 1.6) ** random.pick((-1, 1))
    return [*value[:-1], _slipped(part, value[-1], random)]


def _formula(exercise: Exercise, part: Part, form: MistakeForm) -> str:
    """Formulas are not rounded, so only a wrong model makes them wrong."""
    from problem_bank.exact_solution import exact_solution

    if form.model and part.stem in ("M", "C", "K", "Z"):
        return value_text(exercise.variant, part, exact_solution(exercise.variant, form).answer(part))
    return expected_text(exercise.variant, part)
