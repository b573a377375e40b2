"""Marking one student's work: their attempts, the instructor's overrides, lateness and feedback."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import Issue, Recipient, digest
from grader.assignment.settings import Assignment
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.marking.copying import AnswerFingerprint, fingerprint_of
from grader.marking.reasons import doubts_about, reason_for
from grader.marking.results import Mark, Result, ReviewItem
from grader.marking.scoring import Award, judge_sheet, total
from grader.notation.typed import expected_text
from grader.submissions import Attempt, CountedAnswers, Notice, admitted, choose
from grader.workflow.grade.lateness import late_items, lateness_of
from grader.workflow.store import scripts
from grader.workflow.store.adjustments import Adjustment
from grader.workflow.store.folder import Folder
from grader.workflow.store.history import Decision
from grader.workflow.store.marks import StudentRecord
from grader.workflow.store.overrides import Override


def bare_mark(exercise: Exercise, award: Award) -> Mark:
    judgement = award.judgement
    return Mark(
        problem=exercise.problem.id,
        part=judgement.part.name,
        answer=judgement.answer,
        verdict=judgement.verdict,
        mistake=judgement.mistake,
        points=award.points,
        out_of=exercise.out_of[judgement.part.name],
        automatic=award.points,
        reason=reason_for(exercise, award),
    )


def worded_mark(
    exercise: Exercise, award: Award, templates: Path | None, reveal: bool = True, earlier: Sequence[Award] = ()
) -> Mark:
    from grader.documents.messages import explain, explain_points

    judgement = award.judgement
    verdict = explain(judgement, exercise, reveal=reveal, templates=templates, earlier=[a.judgement for a in earlier])
    return bare_mark(exercise, award)._replace(
        expected=expected_text(exercise.variant, judgement.part),
        read_as=judgement.response.reading.text if judgement.response else "",
        message=f"{verdict} {explain_points(award, exercise, templates)}".strip(),
    )


_STRIPPED = "Moodle's report left the answer out, as it does with text between < and >. The attempt in Moodle has it"


class StudentInputs(NamedTuple):
    """Everything that one student's marks depend on, beside the settings. The cache takes a digest of every field."""

    recipient: Recipient
    attempts: Sequence[Attempt] = ()
    overrides: Sequence[Override] = ()
    overridden_answers: Mapping[Override, str] = {}
    adjustment: Adjustment = Adjustment()
    granted: Decision | None = None
    """The decision that gave them an extension."""
    last_work: int = 0
    """The number of the last submission that brought an attempt of theirs."""
    days_set: datetime | None = None
    """When their days late were last set by hand."""


class StudentOutcome(NamedTuple):
    record: StudentRecord
    review: Sequence[ReviewItem]
    replaced: Sequence[Notice]
    overridden_answers: Mapping[Override, str]
    fingerprints: Sequence[AnswerFingerprint]
    """One a problem."""
    unused: Sequence[Notice] = ()
    """Each attempt that was not marked, with the doubt about it."""
    in_doubt: bool = False
    """Whether some of the work that was marked may be another student's."""
    notes: Sequence[ReviewItem] = ()


@dataclass(frozen=True)
class Marker:
    assignment: Assignment
    issue: Issue
    folder: Folder
    worded: bool
    staging: Path | None = None
    """The new results folder, if feedback is to be written."""

    @property
    def writes_words(self) -> bool:
        """Whether each mark's key, reading and message are needed, by the caller or for a feedback page."""
        return self.worded or self.staging is not None

    def __call__(self, inputs: StudentInputs) -> StudentOutcome:
        sheet = self.issue.sheet(self.assignment, inputs.recipient)
        id, adjustment, days = sheet.student.id, inputs.adjustment, inputs.adjustment.days_late
        attempts, unused = admitted(inputs.attempts, lambda some: self._points(sheet, some, days))
        work = self._work(sheet, attempts, days)
        typed = _typed(work)
        overrides = {(override.problem, override.part): override for override in inputs.overrides}
        corrected = {key: override.reading for key, override in overrides.items() if override.reading}
        judged = judge_sheet(sheet, typed | corrected)
        lost = {(answer.problem, answer.part) for answer in work.lost} if work else set()
        pairs = [
            (e, _lost(a) if (e.problem.id, a.judgement.part.name) in lost else a) for e, own in judged for a in own
        ]
        marks = [self._mark(e, a, [b for f, b in pairs[:n] if f is e]) for n, (e, a) in enumerate(pairs)]
        if corrected:
            as_typed = [bare_mark(e, award) for e, awards in judge_sheet(sheet, typed) for award in awards]
            marks = [m._replace(answer=t.answer, automatic=t.points) for m, t in zip(marks, as_typed, strict=True)]
        if overrides:
            marks = [_overridden(mark, overrides.get((mark.problem, mark.part))) for mark in marks]
        result = _result(sheet, marks, work, overrides, adjustment)
        answers = {o: inputs.overridden_answers.get(o, _overridden_answer(o, typed)) for o in inputs.overrides}
        review = [*_unreadable(id, marks, pairs, work), *_stale_overrides(answers, typed, result)]
        review += (
            *_doubts(id, judged, overrides),
            *late_items(sheet, work, adjustment, inputs.granted, inputs.last_work, inputs.days_set),
        )
        page = self._feedback(sheet, result, judged)
        record = StudentRecord(result, work.lms_name if work else None, page)
        fingerprints = [fingerprint_of(exercise, [a.judgement for a in awards]) for exercise, awards in judged]
        # Where only a typed id says whose the work is, a second attempt may be a classmate's slip.
        in_doubt = any(attempt.doubt for attempt in attempts) or bool(work and work.replaced and not work.lms_name)
        replaced, notes = (work.replaced, _beside_script(sheet, attempts, work)) if work else ((), [])
        doubts = [Notice(a.file, a.row, a.doubt.reason, a.student) for a in unused if a.doubt]
        return StudentOutcome(record, review, replaced, answers, fingerprints, doubts, in_doubt, notes)

    def write_page(self, student: Student, page: bytes) -> None:
        assert self.staging is not None
        file = self.folder.feedback(student)
        staged = self.staging / file.parent.name / file.name
        staged.parent.mkdir(exist_ok=True)
        staged.write_bytes(page)

    def _work(self, sheet: Sheet, attempts: Sequence[Attempt], days_late: int | None) -> CountedAnswers | None:
        chosen = choose(attempts, self.assignment.attempts, lambda work: self._score(sheet, work, days_late))
        return chosen.get(sheet.student.id)

    def _points(self, sheet: Sheet, attempts: Sequence[Attempt], days_late: int | None) -> tuple[list[float], float]:
        work = self._work(sheet, attempts, days_late)
        points = [award.points for _, awards in judge_sheet(sheet, _typed(work)) for award in awards]
        return points, sum(points) * lateness_of(sheet, work, days_late).factor

    def _mark(self, exercise: Exercise, award: Award, earlier: Sequence[Award]) -> Mark:
        if not self.writes_words:
            return bare_mark(exercise, award)
        return worded_mark(exercise, award, self.assignment.templates, not self.assignment.withhold_answers, earlier)

    @staticmethod
    def _score(sheet: Sheet, work: CountedAnswers, days_late: int | None) -> float:
        return total(judge_sheet(sheet, _typed(work))) * lateness_of(sheet, work, days_late).factor

    def _feedback(self, sheet: Sheet, result: Result, judged: Sequence[tuple[Exercise, Sequence[Award]]]) -> str:
        """Returns a digest of the page, if one is written."""
        if self.staging is None or result.score is None:
            return ""
        from grader.documents.feedback import feedback_html

        if self.assignment.withhold_answers:  # a reason says how far the answer is from the key
            result = replace(result, marks=tuple(mark._replace(reason="") for mark in result.marks))
        page = feedback_html(sheet, result, judged).encode("utf-8")
        self.write_page(sheet.student, page)
        return digest(page)


def _typed(work: CountedAnswers | None) -> dict[tuple[str, str], str]:
    return {key: answer.text for key, answer in work.answers.items()} if work else {}


def _lost(award: Award) -> Award:
    if award.judgement.verdict != "blank":
        return award
    return award._replace(judgement=replace(award.judgement, verdict="unreadable", cause=_STRIPPED))


def _overridden(mark: Mark, override: Override | None) -> Mark:
    if override is None:
        return mark
    points = mark.points if override.points is None else min(override.points, mark.out_of)
    decided = override.points is not None or bool(override.reading)
    return mark._replace(points=points, corrected=override.reading, comment=override.comment, overridden=decided)


def _result(
    sheet: Sheet,
    marks: Sequence[Mark],
    work: CountedAnswers | None,
    overrides: Mapping[tuple[str, str], Override],
    adjustment: Adjustment,
) -> Result:
    """An override of the whole score is final: neither a penalty nor an adjustment applies to it."""
    late, whole = lateness_of(sheet, work, adjustment.days_late), overrides.get(("", ""), Override(""))
    earned = sum(mark.points for mark in marks)
    automatic = round(sum(mark.automatic for mark in marks) * late.factor, 9) if work else None
    score = round(earned * late.factor, 9) if work or any(mark.overridden for mark in marks) else None
    penalty = round(earned * (1 - late.factor), 9)
    added, why = 0.0, ""
    if whole.points is not None:
        score, penalty = min(whole.points, sheet.points), 0.0
    elif score is not None and adjustment.points:
        added, why = round(min(max(adjustment.points, -score), sheet.points - score), 9) or 0.0, adjustment.comment
        score = round(score + added, 9)
    sent = work.time if work else None
    return Result(
        student=sheet.student,
        marks=tuple(marks),
        score=score,
        out_of=sheet.points,
        days_late=late.days,
        penalty=penalty,
        sent=sent,
        automatic=automatic,
        comment=whole.comment,
        extension=sheet.due if sheet.due != sheet.assignment.due else None,
        adjustment=added,
        adjustment_comment=why,
    )


def _overridden_answer(override: Override, typed: Mapping[tuple[str, str], str]) -> str:
    return typed.get((override.problem, override.part), "") if override.part else digest(repr(sorted(typed.items())))


def _unreadable(
    id: str, marks: Sequence[Mark], pairs: Sequence[tuple[Exercise, Award]], work: CountedAnswers | None
) -> list[ReviewItem]:
    items = []
    lost = {(answer.problem, answer.part): answer for answer in work.lost} if work else {}
    for mark, (_, award) in zip(marks, pairs, strict=True):
        # Points settle the matter. A corrected reading that cannot be read either does not.
        settled = mark.overridden and (mark.points or not mark.corrected)
        if (answer := lost.get((mark.problem, mark.part))) and not mark.overridden:
            if mark.points < mark.out_of or mark.answer:
                reason = _STRIPPED + ". Another attempt's answer was marked" * bool(mark.answer)
                items.append(ReviewItem("unreadable", reason, id, mark.problem, mark.part, "", answer.file, answer.row))
        elif mark.verdict == "unreadable" and mark.out_of and not settled:
            source = work.answers.get((mark.problem, mark.part)) if work else None
            file, row = (source.file, source.row) if source else ("", None)
            reason = award.judgement.cause
            if mark.corrected:
                reason = f'the corrected reading "{mark.corrected}": {reason}'
            items.append(ReviewItem("unreadable", reason, id, mark.problem, mark.part, mark.answer, file, row))
    return items


def _doubts(
    id: str, judged: Sequence[tuple[Exercise, Sequence[Award]]], overrides: Mapping[tuple[str, str], Override]
) -> list[ReviewItem]:
    """Near calls and low scores, until a person has set points for the part, the problem or the whole score."""
    decided = {key for key, override in overrides.items() if override.points is not None}
    items = []
    for exercise, awards in judged if ("", "") not in decided else ():
        problem, typed = exercise.problem.id, {a.judgement.part.name: a.judgement.answer for a in awards}
        for kind, part, reason in doubts_about(exercise, awards):
            if decided.isdisjoint((problem, name) for name in ([part] if part else typed)):
                items.append(ReviewItem(kind, reason, id, problem, part, typed.get(part, "")))
    return items


def _stale_overrides(
    answers: Mapping[Override, str], typed: Mapping[tuple[str, str], str], result: Result
) -> list[ReviewItem]:
    items = []
    for override, answer in answers.items():
        own = (mark.out_of for mark in result.marks if (mark.problem, mark.part) == override.subject[1:])
        out_of = next(own, 0.0) if override.part else result.out_of
        if answer != _overridden_answer(override, typed):
            was = f'the answer was "{answer}"' if override.part else "their answers were others"
            reason = f"{was} when this was overridden. The override still stands: make it again, or remove it"
        elif override.exceeds(out_of):
            reason = f"the override gives {override.points:g} points, and only {out_of:.4g} can now be had"
        else:
            continue
        items.append(ReviewItem("stale-override", reason, *override.subject, typed.get(override.subject[1:], "")))
    return items


def _beside_script(sheet: Sheet, attempts: Sequence[Attempt], work: CountedAnswers) -> list[ReviewItem]:
    """Where a paper script and a file answer a part differently, a person should know which counts."""
    paper = {answer[:2]: answer.text for a in attempts if a.file == scripts.NAME for answer in a.answers}
    clashes: dict[str, dict[str, None]] = {}
    for answer in (answer for attempt in attempts if paper for answer in attempt.answers):
        key, counted = answer[:2], work.answers.get(answer[:2])
        if counted is None and answer.file == scripts.NAME:
            words = f"an earlier attempt counts, and {scripts.NAME} does not,"
        elif counted is None or key not in paper or answer.text == counted.text:
            continue
        elif answer.file == scripts.NAME:
            words = f"{counted.file} counts in place of {scripts.NAME}"
        elif counted.text == paper[key]:
            words = f"{scripts.NAME} counts in place of {answer.file}"
        else:
            continue
        clashes.setdefault(words, {})[".".join(key)] = None
    why = f"since the {sheet.assignment.attempts} attempt is marked. If that is wrong, withdraw one of them"
    return [
        ReviewItem("note", f"{words} for {', '.join(parts)}, {why}", sheet.student.id, file=scripts.NAME)
        for words, parts in clashes.items()
    ]
