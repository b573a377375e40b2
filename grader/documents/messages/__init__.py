"""The words that explain each verdict to the student."""

from pathlib import Path

from grader.assignment.sheet import Exercise
from grader.documents.environment import render
from grader.marking.judgement import Judgement


def explain(judgement: Judgement, exercise: Exercise, *, reveal: bool = True, templates: Path | None = None) -> str:
    title = mistake_title(judgement.mistake) if judgement.mistake else ""
    return render(templates, "messages/verdict.txt", judgement=judgement, title=title).strip()


def mistake_title(id: str, templates: Path | None = None) -> str:
    return id.replace("-", " ")
