"""A class's marks in the terminal."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import fmean, median

from grader.cli.terminal import counted, next_step, points, say, table
from grader.course.grade import Graded
from grader.course.results import review_id
from grader.marking.marks import Mark, ReviewItem

_ROWS = 12
_NAMED = 30


def show_class(graded: Graded) -> None:
    results = graded.marks.results
    scores = [result.score for result in results if result.score is not None]
    say(f"Marked {len(scores):,} of {counted(len(results), 'student')}.")
    if scores:
        figures = map(points, (fmean(scores), median(scores), min(scores), max(scores), results[0].out_of))
        say("Mean {}, median {}, from {} to {}, out of {}.\n".format(*figures))
        by_part: dict[str, list[Mark]] = defaultdict(list)
        for mark in (mark for result in results if result.score is not None for mark in result.marks):
            by_part[f"{mark.problem}.{mark.part}"].append(mark)
        table(("part", "earned", "correct", "blank", "commonest mistake"), (_part(*item) for item in by_part.items()))
    if missing := [result.student.id for result in results if result.score is None]:
        more = f" and {len(missing) - _NAMED:,} more (see scores.csv)" * (len(missing) > _NAMED)
        say(f"Nothing from: {', '.join(missing[:_NAMED])}{more}.\n")
    if late := sum(bool(result.days_late) for result in results):
        say(f"{counted(late, 'student')} sent late work.\n")
    if graded.replaced:
        say(f"{counted(len(graded.replaced), 'answer')} gave way to another attempt (see replaced.csv).\n")
    if graded.review:
        say(f"{counted(len(graded.review), 'item')} to review:")
        show_review(graded.review, _ROWS)


def _part(label: str, marks: Sequence[Mark]) -> tuple[object, ...]:
    out_of, verdicts = sum(mark.out_of for mark in marks), Counter(mark.verdict for mark in marks)
    earned = f"{sum(mark.points for mark in marks) / out_of:.0%}" if out_of else "dropped"
    commonest = Counter(mark.mistake for mark in marks if mark.mistake).most_common(1)
    return label, earned, verdicts["correct"], verdicts["blank"], "".join(f"{id} ({n})" for id, n in commonest)


def show_review(items: Sequence[ReviewItem], limit: int | None = None) -> None:
    def matter(item: ReviewItem) -> str:
        typed = f'"{item.answer[:60]}": ' * bool(item.answer)
        return f"{item.place}: " * bool(item.file and not item.part) + typed + item.reason

    rows = ((review_id(i), i.kind, i.student, f"{i.problem}.{i.part}".strip("."), matter(i)) for i in items)
    table(("item", "kind", "student", "part", "matter"), rows, limit)


def show_changes(graded: Graded, dry_run: bool = False) -> None:
    if graded.changes is None:
        return
    if not graded.changes:
        say(f"No score {'would change' if dry_run else 'has changed'}.\n")
        return
    say(f"{counted(len(graded.changes), 'score')} {'would change' if dry_run else 'changed'}:")
    rows = ((c.student.id, c.student.name, points(c.before), points(c.after)) for c in graded.changes)
    table(("student", "name", "before", "after"), rows)


def show_files(graded: Graded) -> None:
    folder = graded.course.folder
    say(f"Scores: {folder.results / 'scores.csv'}")
    if folder.report.exists():
        say(f"Class report, with each student's feedback: {folder.report}")
    if graded.review:
        next_step("To review", "review", folder.root)
    next_step("To export", "export", folder.root, "--to", "LMS", "--into", "GRADEBOOK")
