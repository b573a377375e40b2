"""The words that explain each verdict to the student. They are all in templates/messages/."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from grader.assignment.sheet import Exercise
from grader.documents.environment import render
from grader.documents.messages.case import Case, NothingToShow
from grader.documents.messages.difference import difference
from grader.marking.judgement import Judgement
from grader.marking.reasons import percent
from grader.marking.scoring import Award
from problem_bank.mistake import Wording
from problem_bank.registry import mistakes
from problem_bank.systems.base import USUAL_WORDS

_CORRECT = "messages/correct.txt"


def explain(judgement: Judgement, exercise: Exercise, *, reveal: bool = True, templates: Path | None = None) -> str:
    """One to four sentences of plain text. Unless they may `reveal` it, they hold nothing of the right working."""
    if judgement.verdict == "correct" and not judgement.ground and not judgement.ambiguous:
        return _correct(templates, _edited(templates / _CORRECT) if templates else 0)
    variant, diagnosis = exercise.variant, judgement.diagnosis
    context = {
        "judgement": judgement,
        "part": judgement.part,
        "problem": exercise.problem,
        "variant": variant,
        "off": percent(judgement.error) if judgement.verdict == "correct" else "",
        "follows": [variant.parts[name] for name in judgement.follows],
        "doubts": [mistake_title(id, templates) for id in diagnosis.doubts] if diagnosis else [],
    }
    if diagnosis is None:
        found = difference(judgement, exercise) if reveal and judgement.verdict == "wrong" else None
        return _text(templates, "messages/verdict.txt", difference=found, **context)
    name, wording = _entry(diagnosis.mistake, variant.system.words)
    context |= {
        "wording": wording,
        "section": "message",
        "case": Case(variant, judgement.part, diagnosis, exercise.problem.digits),
    }
    if reveal and not diagnosis.after:  # a template shows the numbers of its own mistake alone
        with suppress(NothingToShow):
            return _text(templates, name, reveal=True, **context)
    return _text(templates, name, reveal=False, **context)


def explain_points(award: Award, exercise: Exercise, templates: Path | None = None) -> str:
    """One sentence on what was taken off and why. Empty where the verdict alone decides."""
    parts = [exercise.variant.parts[name] for name in award.parts]
    return _text(templates, "messages/points.txt", award=award, parts=parts) if award.basis else ""


def mistake_title(id: str, templates: Path | None = None) -> str:
    """A few words for a table, which also complete "if you ..."."""
    name, wording = _entry(id, USUAL_WORDS)
    return _text(templates, name, wording=wording, section="title")


def mistake_lesson(id: str, templates: Path | None = None) -> str:
    """For the lecturer: the step to teach again."""
    name, wording = _entry(id, USUAL_WORDS)
    return _text(templates, name, wording=wording, section="lesson")


def _entry(id: str, words: Mapping[str, str]) -> tuple[str, Wording | None]:
    """The mistake's template, and its own wording if it has that in place of a file."""
    if wording := mistakes()[id].wording:
        return "messages/worded_mistake.txt", Wording(*(text.format(**words) for text in wording))
    return f"messages/mistakes/{id}.txt", None


def _text(templates: Path | None, name: str, /, **context: object) -> str:
    return " ".join(render(templates, name, **context).split())


@lru_cache(maxsize=16)
def _correct(templates: Path | None, edited: int) -> str:
    """Most answers get this, so it is rendered again only when the instructor's own copy has been `edited`."""
    return _text(templates, _CORRECT)


def _edited(file: Path) -> int:
    try:
        return file.stat().st_mtime_ns
    except OSError:
        return 0
