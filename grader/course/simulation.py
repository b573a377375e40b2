"""A simulated class's answers, for a trial run: mostly honest hand work, with the usual faults."""

from dataclasses import dataclass
from pathlib import Path

from grader.assignment.issued import Recipient
from grader.assignment.sheet import Exercise
from grader.course.folder import Course
from grader.course.outputs import Written, write_output
from grader.course.received import note_as_simulated
from grader.course.workers import Progress, quiet, start_team
from grader.files import csv_bytes
from grader.marking.expected import expected_text, value_text
from grader.marking.thresholds import FEWEST_FIGURES
from grader.marking.working import Working
from problem_bank.draw import Dice
from problem_bank.method import Habits
from problem_bank.mistake import Mistake, Route
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.arithmetic import Figures

_STUDENTS_A_WORKER = 300
_ABSENT = 0.04
_COPYING = 0.02
"""The chance that a student hands in a neighbour's answers to a problem."""
_MISTAKEN = 0.45
"""The chance that the least careful student makes a known mistake in a problem. The average is half of it."""
_SCRIBBLED, _BLANK, _SLIPPED, _SHORT = 0.006, 0.05, 0.11, 0.17
"""For the least careful student, the chance that a part has this fault or one listed before it."""
_SCRIBBLES = ("see my working", "about 12?", "[1, 2")


def simulate(
    course: Course, out: Path, seed: str = "", workers: int | None = None, progress: Progress = quiet
) -> Written:
    """Write a long table. Each student's answers depend only on the folder and `seed`."""
    recipients = course.issue.recipients
    pupil = _Pupil(course.without_recipients(), seed)
    with start_team(workers, len(recipients) / _STUDENTS_A_WORKER, progress, __name__) as team:
        rows = team.map("Simulating", pupil, list(zip(recipients, (*recipients[1:], recipients[0]), strict=True)))
    table = csv_bytes([("student_id", "problem", "part", "answer"), *(row for own in rows for row in own)])
    written = write_output(course.folder, out, table, "simulated-answers.csv")
    note_as_simulated(course.folder, written.path)
    return written


@dataclass(frozen=True)
class _Pupil:
    course: Course
    seed: str

    def __call__(self, pair: tuple[Recipient, Recipient]) -> list[tuple[str, str, str, str]]:
        own, neighbours = (self.course.issue.sheet(self.course.assignment, recipient) for recipient in pair)
        dice = Dice("simulated", self.seed, own.student.id)
        if dice.between(0, 1) < _ABSENT and pair[0] != pair[1]:
            return []
        carelessness, rows = dice.between(0, 1), []
        for exercise, other in zip(own.exercises, neighbours.exercises, strict=True):
            copies = dice.between(0, 1) < _COPYING and exercise.parts == other.parts
            answers = _answers(other if copies else exercise, dice, 0 if copies else carelessness)
            rows += [(own.student.id, exercise.problem.id, name, text) for name, text in answers.items()]
        return rows


def _answers(exercise: Exercise, dice: Dice, carelessness: float) -> dict[str, str]:
    variant, digits = exercise.variant, exercise.problem.digits
    hand = Habits(Figures(digits), choices=dice.pick(variant.family.task.method_combinations()))
    right = Working(variant, digits)
    ways: dict[Mistake, list[Route]] = {}
    for mistake, route in variant.routes:
        if not route.unscaled and any(map(mistake.touches, exercise.parts)):
            ways.setdefault(mistake, []).append(route)
    mistake = list(ways)[int(len(ways) * dice.between(0, 1) ** 2)]  # those listed first are the likeliest
    route = dice.pick(ways[mistake][:2])
    mistaken = right.by(route) if dice.between(0, 1) < _MISTAKEN * carelessness else right
    answers = {}
    for part in exercise.parts:
        luck = dice.between(0, 1) / (carelessness or 1e-9)
        working = mistaken if mistake.touches(part) else right
        if luck < _BLANK:
            answers[part.name] = dice.pick(_SCRIBBLES) if luck < _SCRIBBLED else ""
        elif variant.style == "symbols":
            answers[part.name] = _formula(exercise, part, working.route)
        elif (value := working.value(part, 0, hand)) is not None:
            slipped = _slipped(part, value, dice) if luck < _SLIPPED else value
            figures = max(FEWEST_FIGURES, digits - 1) if _SLIPPED <= luck < _SHORT else digits
            answers[part.name] = value_text(variant, part, slipped, figures)
    return answers


def _slipped(part: Part, value: Value, dice: Dice) -> Value:
    """A slip of arithmetic, in the last entry."""
    if part.kind in (Kind.NUMBER, Kind.PHASE) or not isinstance(value, list | tuple):
        return value * dice.between(1.1, 1.6) ** dice.pick((-1, 1))
    return [*value[:-1], _slipped(part, value[-1], dice)]


def _formula(exercise: Exercise, part: Part, route: Route) -> str:
    """Formulas are not rounded, so only a wrong model makes them wrong."""
    from problem_bank.exact_work import exact_work

    if route.model and part.stem in ("M", "C", "K", "Z"):
        return value_text(exercise.variant, part, exact_work(exercise.variant, route).answer(part))
    return expected_text(exercise.variant, part)
