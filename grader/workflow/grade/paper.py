"""Typing in a student's paper script."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from grader.errors import InputError, Message
from grader.workflow.grade.adjusting import in_zone
from grader.workflow.grade.decisions import NOBODY, Author, deciding
from grader.workflow.grade.marking import Graded, Options
from grader.workflow.grade.standing import same
from grader.workflow.store import scripts
from grader.workflow.store.history import Topic
from grader.workflow.store.overrides import checked_subject

_LONGEST_ANSWER = 10_000


def type_script(
    root: Path,
    student: str,
    answers: Mapping[str, str],
    handed_in: datetime | None,
    options: Options,
    author: Author = NOBODY,
    *,
    amend: bool = False,
) -> Graded:
    """`answers` go by labels such as p1.omega1. A student has one script, so this corrects any that was typed before.

    With `amend`, the parts that are not named stay as they were, and so does the time unless one is given.
    """
    with deciding(root, author, options) as decisions:
        issued, standing = decisions.issued, decisions.standing
        recipient = issued.recipient(student)
        id = recipient.student.id
        decisions.refuse_if_stale(id)
        earlier = standing.scripts[id][1] if id in standing.scripts else scripts.Script(id, {})
        typed = dict(earlier.answers) if amend else {}
        for label, text in answers.items():
            _, problem, part = checked_subject(recipient, *label.rpartition(".")[::2], "paper script")
            if not part:
                raise InputError("paper script", "an answer names no part", "Name it as in p1.omega1.")
            if len(text) > _LONGEST_ANSWER:
                raise InputError(f"paper script, {label}", "the answer is too long", "Type the result alone.")
            typed[problem, part] = text.strip()
        if not (typed := {key: text for key, text in typed.items() if text}):
            remedy = Message(
                "To take a script out, use `vibgrade withdraw`.", page="To take a script out, withdraw it."
            )
            raise InputError("paper script", "no answer was typed", remedy if earlier.answers else "Type one at least.")
        time = in_zone(handed_in, issued.assignment.zone, "handed in") if handed_in else None
        state = scripts.Script(id, dict(sorted(typed.items())), time or (earlier.handed_in if amend else None)).stored()
        if not same(standing.state(Topic("script", id)), state):
            decisions.decide(Topic("script", id), state)
        graded = decisions.finish()
        clashes = (i for i in graded.review if (i.kind, i.student, i.file) == ("note", id, scripts.NAME))
        return graded.warned(*(f"{id}: {item.reason}." for item in clashes))
