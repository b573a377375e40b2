"""Scores as the grades and comments that an LMS takes."""

import html
from collections.abc import Mapping

from grader.errors import InputError, Message, joined
from grader.gradebooks.blackboard import BLACKBOARD
from grader.gradebooks.brightspace import BRIGHTSPACE
from grader.gradebooks.canvas import CANVAS
from grader.gradebooks.gradebook import Gradebook
from grader.gradebooks.moodle import MOODLE
from grader.gradebooks.moodle_worksheet import MOODLE_WORKSHEET
from grader.gradebooks.scores import Score, Scores, hundredths

GRADEBOOKS: Mapping[str, Gradebook] = {
    "canvas": CANVAS,
    "moodle": MOODLE,
    "moodle-worksheet": MOODLE_WORKSHEET,
    "brightspace": BRIGHTSPACE,
    "blackboard": BLACKBOARD,
}
NO_COUNT = "Without the LMS's own column, there is no telling how many existing grades will change."


def choose_maximum(scores: Scores, stated: float | None, given: float | None) -> tuple[float, list[str]]:
    """What the file has `stated`, or else what was `given`, or else the assignment's own points; and any warning."""
    if scores.maximum <= 0:
        raise InputError(scores.title, "it is worth no points, so cannot be scaled", "Give a problem points.")
    if stated and given and stated != given:
        return stated, [f"The gradebook's own maximum, {stated:g}, was used in place of your {given:g}."]
    if known := stated or given:
        return known, []
    cause = (
        f"THE MAXIMUM IS ASSUMED to be {scores.maximum:g}. If the LMS has this assignment out of anything else, every "
        f"grade will be wrong: full marks arrive as {scores.maximum:g}. "
    )
    remedy = Message(
        "Give the LMS's maximum (--maximum), or set lms_maximum in the assignment file.",
        page="Give the LMS's maximum, or enter it under Your LMS in Settings.",
    )
    return scores.maximum, [joined(cause, remedy)]


def scaled(points: float, scores: Scores, maximum: float) -> float:
    grade = hundredths(points / scores.maximum * maximum)
    return min(grade, maximum) if points <= scores.maximum else grade


def comment_html(score: Score) -> str:
    """The LMSs that take comments show them as HTML."""
    return html.escape(score.comment, quote=False).replace("\n", "<br>")
