"""The words that explain each verdict to the student. They are all in templates/messages/."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

from grader.assignment.sheet import Exercise
from grader.documents.environment import SHIPPED, render
from grader.documents.messages.case import Case, NothingToShow
from grader.documents.messages.difference import carried_forward, difference, first_wrong_cell
from grader.documents.statement import part_letter
from grader.marking.judgement import Judgement
from grader.marking.reasons import percent
from grader.marking.scoring import Award
from grader.notation.inline import typeset, unit_text
from problem_bank.mistake import Wording
from problem_bank.part import Part
from problem_bank.registry import mistakes
from problem_bank.systems.base import USUAL_WORDS
from problem_bank.variant import Variant

_CORRECT = "messages/correct.txt"


def explain(
    judgement: Judgement,
    exercise: Exercise,
    *,
    reveal: bool = True,
    templates: Path | None = None,
    earlier: Sequence[Judgement] = (),
) -> str:
    """One to four sentences of plain text. Unless they may `reveal` it, they hold nothing of the right working.

    An error that also shows in one of the problem's `earlier` parts is explained there, and referred to here.
    """
    if judgement.verdict == "correct" and not judgement.ground and not judgement.ambiguous:
        return _correct(templates, _edited(templates / _CORRECT) if templates else 0)
    variant, diagnosis = exercise.variant, judgement.diagnosis
    source = _where_made(variant, judgement)
    view, part = variant.view_of(source)
    context = {
        "judgement": judgement,
        "part": part,
        "problem": exercise.problem,
        "variant": view,
        "reveal": reveal,
        "cell": first_wrong_cell(judgement, exercise),
        "off": percent(judgement.error) if judgement.verdict == "correct" else "",
        "follows": [variant.parts[name] for name in judgement.follows],
        "doubts": [mistake_title(id, templates) for id in diagnosis.doubts] if diagnosis else [],
    }
    if diagnosis is None:
        shown = reveal and judgement.verdict == "wrong"
        found = difference(judgement, exercise) if shown else None
        carried = carried_forward(judgement, exercise, earlier) if shown else None
        return _text(templates, "messages/verdict.txt", difference=found, carried=carried, **context)
    if first := next((other.part for other in earlier if _is_same_error(other, judgement)), None):
        return _text(
            templates, "messages/repeated_mistake.txt", first=first, letter=_letter(exercise, first), **context
        )
    name, wording = _entry(diagnosis.mistake, variant.system.words, templates)
    context |= {
        "wording": wording,
        "change": _typeset_change(diagnosis.change, variant),
        "section": "message",
        "case": Case(view, part, diagnosis, exercise.problem.digits),
    }
    # A template shows the numbers of its own mistake alone, in the part where that was made.
    if reveal and not diagnosis.after and source is judgement.part:
        with suppress(NothingToShow):
            return _text(templates, name, **context)
    return _text(templates, name, **context | {"reveal": False})


def _where_made(variant: Variant, judgement: Judgement) -> Part:
    """The part itself; but a wrong step or model reaches an instructor's own part through one in its formula."""
    part, form = judgement.part, judgement.diagnosis and judgement.diagnosis.form
    if not (variant.family.own_parts and form and (form.step or form.model)):
        return part
    mistakes = [mistake for mistake, each in variant.forms if each is form]
    while True:
        view, original = variant.view_of(part)
        used = [variant.parts[name] for name in view.family.task.worked_from(original) if name in variant.parts]
        changed = [each for each in used if any(mistake.affects(each) for mistake in mistakes)]
        if not used:
            return part
        part = (changed or used)[0]


def explain_points(award: Award, exercise: Exercise, templates: Path | None = None) -> str:
    """For each charge, what was taken off and why. Empty where the verdict alone decides."""
    if not award.basis or award.judgement.verdict == "correct":
        return ""
    parts = [exercise.variant.parts[name] for name in award.parts]
    further = explain_points(award.also, exercise, templates) if award.also else ""
    letters = [_letter(exercise, part) for part in parts]
    text = _text(templates, "messages/points.txt", award=award, parts=parts, letters=letters, out_of=exercise.out_of)
    return f"{text} {further}".strip()


def mistake_title(id: str, templates: Path | None = None) -> str:
    """A few words for a table, which also complete "if you ..."."""
    name, wording = _entry(id, USUAL_WORDS, templates)
    return _text(templates, name, wording=wording, section="title")


def mistake_lesson(id: str, templates: Path | None = None) -> str:
    """For the lecturer: the step to teach again."""
    name, wording = _entry(id, USUAL_WORDS, templates)
    return _text(templates, name, wording=wording, section="lesson")


def _letter(exercise: Exercise, part: Part) -> str:
    """As on the sheet. Empty for a part that is not asked there."""
    return f"({part_letter(exercise.parts.index(part))})" if part in exercise.parts else ""


def _entry(id: str, words: Mapping[str, str], templates: Path | None) -> tuple[str, Wording | None]:
    """The mistake's template, and its own wording if it has one. A file comes before the wording."""
    name, wording = f"messages/mistakes/{id}.txt", mistakes()[id].wording
    if wording is None:
        return name, None
    has_file = name in _shipped() or (templates is not None and (templates / name).is_file())
    return name if has_file else "messages/worded_mistake.txt", Wording(*(text.format(**words) for text in wording))


@cache
def _shipped() -> frozenset[str]:
    return frozenset(SHIPPED.list_templates())


def _is_same_error(first: Judgement, second: Judgement) -> bool:
    """Whether the first's message says all that the second's would.

    A slip in writing down, and a mistake in M, C or K, is shown with each part's own numbers.
    """
    one, other = first.diagnosis, second.diagnosis
    if one is None or other is None or second.ambiguous or not set(other.doubts) <= set(one.doubts):
        return False
    if other.numbers == 1 or (one.mistake, one.change, one.after) != (other.mistake, other.change, other.after):
        return False
    if one.change or one.form is None:
        return bool(one.change)
    return one.form is other.form and not (one.form.slip or one.form.unscaled or second.part.of_model)


def _typeset_change(change: str, variant: Variant) -> str:
    """The search writes symbols, numbers and units as they are typed."""
    units, symbols = {given.unit for given in variant.elements}, {given.symbol for given in variant.elements}

    def printed(match: re.Match[str]) -> str:
        word = match[0]
        if word in units:
            return unit_text(word)
        return typeset(word) if word in symbols or re.fullmatch(r"-?[\d.]+(e-?\d+)?", word) else word

    return re.sub(r"[^\s,]+", printed, change)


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
