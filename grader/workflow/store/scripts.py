"""A paper script that a marker typed in. It is kept among the submissions (see docs/stored-formats.md)."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from grader.files import read_stored, stored_json
from grader.submissions.attempt import Answer, Attempt

_FORMAT, _VERSION = "vibgrade-script", 1
FILE = "paper-script.vibgrade"
NAME = "the paper script"
"""What messages call it."""


class Script(NamedTuple):
    student: str
    answers: Mapping[tuple[str, str], str]
    """By (problem, part). None is blank."""
    handed_in: datetime | None = None

    def stored(self) -> dict[str, Any]:
        answers = [[*key, text] for key, text in self.answers.items()]
        return {"handed_in": self.handed_in and self.handed_in.isoformat(), "answers": answers}

    @staticmethod
    def from_stored(student: str, entry: Mapping[str, Any]) -> "Script":
        answers = {(problem, part): str(text) for problem, part, text in entry["answers"]}
        return Script(student, answers, entry["handed_in"] and datetime.fromisoformat(entry["handed_in"]))

    def attempt(self, batch: int) -> Attempt:
        answers = (Answer(*key, text, NAME, row) for row, (key, text) in enumerate(self.answers.items(), 1))
        return Attempt(self.student, tuple(answers), NAME, 1, self.handed_in, batch)


def read_script(path: Path) -> Script:
    with read_stored(path, _FORMAT, _VERSION, "Remove its folder, and type the script in again.") as stored:
        return Script.from_stored(stored["student"], stored)


def script_json(script: Script) -> str:
    stored = script.stored()
    answers = stored.pop("answers")
    return stored_json(_FORMAT, _VERSION, {"student": script.student, **stored}, "answers", answers)
