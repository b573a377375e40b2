"""A class's marks in the terminal."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean, median

from grader.cli.terminal import next_step, points, say, table
from grader.errors import counted
from grader.marking.results import Mark, Result, ReviewItem
from grader.workflow.grade.lateness import untimed_note
from grader.workflow.grade.marking import Change, Graded
from grader.workflow.grade.wording import with_names
from grader.workflow.store.marks import review_id

_ROWS = 12
_NAMED = 30


def show_class(graded: Graded) -> None:
    results, assignment = graded.marks.results, graded.issued.assignment
    scores = [result.score for result in results if result.score is not None]
    say(f"Marked {len(scores):,} of {counted(len(results), 'student')}.")
    if scores:
        figures = map(points, (fmean(scores), median(scores), min(scores), max(scores), results[0].out_of))
        say("Mean {}, median {}, from {} to {}, out of {}.\n".format(*figures))
        _show_parts(results, assignment.templates)
    missing = [result.student.id for result in results if result.score is None]
    set_aside = {item.student for item in graded.marks.review if item.kind == "set-aside"}
    _name("Nothing from", [id for id in missing if id not in set_aside])
    _name("Nothing that could be marked from", [id for id in missing if id in set_aside])
    if note := untimed_note(results, graded.issued):
        say(note)
        say("Look in your LMS for late work, and set those students' days late with `vibgrade override`.\n")
    if late := sum(bool(result.days_late) for result in results):
        say(f"{counted(late, 'student')} sent late work.\n")
    if graded.replaced:
        say(f"{counted(len(graded.replaced), 'answer')} gave way to another attempt (see replaced.csv).\n")
    if graded.review:
        say(f"{counted(len(graded.review), 'item')} to review:")
        show_review(graded.review, results, _ROWS)


def _name(heading: str, ids: Sequence[str]) -> None:
    if ids:
        more = f" and {len(ids) - _NAMED:,} more (see scores.csv)" * (len(ids) > _NAMED)
        say(f"{heading}: {', '.join(ids[:_NAMED])}{more}.\n")


def _show_parts(results: Sequence[Result], templates: Path | None) -> None:
    by_part: dict[str, list[Mark]] = defaultdict(list)
    for result in results:
        if result.by_parts:
            for mark in result.marks:
                by_part[f"{mark.problem}.{mark.part}"].append(mark)
    if by_part:
        rows = (_part(label, marks, templates) for label, marks in by_part.items())
        table(("part", "earned", "correct", "blank", "commonest mistake"), rows)


def _part(label: str, marks: Sequence[Mark], templates: Path | None) -> tuple[object, ...]:
    out_of, verdicts = sum(mark.out_of for mark in marks), Counter(mark.verdict for mark in marks)
    earned = f"{sum(mark.points for mark in marks) / out_of:.0%}" if out_of else "dropped"
    mistake = ""
    for id, count in Counter(mark.mistake for mark in marks if mark.mistake).most_common(1):
        from grader.documents.messages import mistake_title

        mistake = f"{count} {mistake_title(id, templates)} ({id})"
    return label, earned, verdicts["correct"], verdicts["blank"], mistake


def show_review(items: Sequence[ReviewItem], results: Sequence[Result], limit: int | None = None) -> None:
    students = {result.student.id: result.student for result in results}

    def matter(item: ReviewItem) -> str:
        if item.answer:
            return f'"{item.answer[:60]}": {item.reason}'
        reason = with_names(item, students)
        return f"{item.place}: {reason}" if item.file and not item.part else reason

    rows = ((review_id(i), i.kind, i.student, f"{i.problem}.{i.part}".strip("."), matter(i)) for i in items)
    table(("item", "kind", "student", "part", "matter"), rows, limit)


def show_changes(changes: Sequence[Change] | None, dry_run: bool = False) -> None:
    if changes is None:
        return
    if not changes:
        say(f"No score {'would change' if dry_run else 'has changed'}.\n")
        return
    say(f"{counted(len(changes), 'score')} {'would change' if dry_run else 'changed'}:")
    rows = ((c.student.id, c.student.name, points(c.before), points(c.after)) for c in changes)
    table(("student", "name", "before", "after"), rows)


def show_files(graded: Graded) -> None:
    folder = graded.issued.folder
    say(f"Scores: {folder.results / 'scores.csv'}")
    if folder.report.exists():
        say(f"Class report: {folder.report}")
        say(f"Each student's feedback: {folder.results / 'feedback'}")
    if graded.review:
        next_step("To review", "review", folder.root)
    next_step("To export", "export", folder.root, "--to", "LMS", "--into", "GRADEBOOK")
