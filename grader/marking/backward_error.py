"""Whether a mode solves the student's own equations to the figures carried, however far from the key it ends.

With four coordinates or more, there are more orders of working than the runs by hand can cover, and a small error in
the root moves the mode a long way. The componentwise backward error (Oettli and Prager) does not depend on the order.
"""

from contextlib import suppress
from math import floor, log10

import numpy as np

from grader.marking import thresholds
from grader.marking.method_runs import BREAKDOWNS, MethodRuns
from grader.marking.response import Response
from problem_bank.method import RunSettings
from problem_bank.mistake import NO_MISTAKE
from problem_bank.part import Part
from problem_bank.solver.arithmetic import Figures
from problem_bank.solver.matrices import Matrix, Vector
from problem_bank.tasks.modal import ModalTask

_LAST_FIGURE = np.linspace(-1, 1, 41)
"""Where the frequency that was carried may lie, in units of the last figure of the one that was typed."""


def solves_own_equations(method: MethodRuns, part: Part, response: Response) -> bool:
    """With the matrices at full precision, or rounded as they are written down."""
    applies = part.stem == "mode" and method.student_answers and method.form is NO_MISTAKE
    if not applies or method.variant.system.size < thresholds.FEWEST_FOR_BACKWARD_ERROR:
        return False
    if len(method.points(response)) > 1 or not any(mode := response.values[0]):
        return False
    limit = thresholds.MAX_BACKWARD_ERROR * 10.0 ** (1 - method.digits)
    for run in (None, RunSettings(Figures(method.digits))):
        solution = method.solution(0, run)
        with suppress(*BREAKDOWNS):
            task = solution and solution.worked_by(part)[0]
            equations = task.mode_equations(part.index) if isinstance(task, ModalTask) else None
            if equations and equations[2] > 0 and _backward_error(*equations, mode, method.digits) <= limit:
                return True
    return False


def _backward_error(left: Matrix, right: Matrix, root: float, mode: Vector, digits: int) -> float:
    """Of all the rows of (left - root right) mode = 0 but the worst, since back-substitution leaves one out."""
    a, b, x = (np.array(each, dtype=float) for each in (left, right, mode))
    omega = root**0.5
    roots = (omega + _LAST_FIGURE[:, None] * 10.0 ** (floor(log10(omega)) + 1 - digits)) ** 2
    sizes = np.abs(a) @ np.abs(x) + roots * (np.abs(b) @ np.abs(x))
    errors = np.abs(a @ x - roots * (b @ x)) / np.where(sizes, sizes, 1)
    return float(np.sort(errors)[:, -2].min())
