"""The class's review list: what could not be read, each student's own items, suspected copies, and then notes."""

from collections.abc import Iterator, Sequence

from grader.marking.copying import find_copies
from grader.marking.results import ReviewItem, ReviewKind
from grader.submissions import Notice, SubmissionReading
from grader.workflow.grade.marker import StudentOutcome
from grader.workflow.store.folder import IssuedAssignment

_OWNERS_NAMED = 3


def review_list(
    issued: IssuedAssignment, reading: SubmissionReading, marked: Sequence[StudentOutcome]
) -> tuple[ReviewItem, ...]:
    unused = {(n.student, n.file, n.row): _unused(n) for each in marked for n in each.unused}
    # A note on how an attempt was taken would be untrue of one that was not marked.
    used = {(a.student, a.file) for a in reading.attempts if (a.student, a.file, a.row) not in unused}
    idle = {(student, file) for student, file, _ in unused} - used
    notes = (n for n in reading.notes if (n.student, n.file) not in idle and (n.student, n.file, n.row) not in unused)
    return (
        *(_item(notice, "set-aside") for notice in (*reading.set_aside, *unused.values())),
        *(item for each in marked for item in each.review),
        *sorted(_other_variants(issued, marked), key=lambda item: item.kind == "note"),
        *(_item(notice, "note") for notice in notes),
        *(item for each in marked for item in each.notes),
    )


def _unused(doubt: Notice) -> Notice:
    reason = (
        f"{doubt.reason}. It was not marked, since work that is in doubt must better a student's marks and lower "
        "none. To count it, give vibgrade a copy that names only its author, and dismiss this item"
    )
    return Notice(doubt.file, doubt.row, reason, doubt.student)


def _item(notice: Notice, kind: ReviewKind) -> ReviewItem:
    reason = notice.reason.strip().rstrip(".")
    if notice.near_miss:
        reason += f". Did they mean {notice.near_miss}?"
    return ReviewItem(kind, reason, notice.student, file=notice.file, row=notice.row)


def _other_variants(issued: IssuedAssignment, marked: Sequence[StudentOutcome]) -> Iterator[ReviewItem]:
    for place, problem in enumerate(issued.assignment.problems):
        for match in find_copies([each.fingerprints[place] for each in marked]):
            result = marked[match.student].record.result
            owners = [marked[owner].record.result.student.id for owner in match.owners]
            named = ", ".join(owners[:_OWNERS_NAMED])
            if len(owners) > _OWNERS_NAMED:
                named += f" and {len(owners) - _OWNERS_NAMED} others"
            fitting = (mark for mark in result.marks if mark.problem == problem.id and mark.part in match.parts)
            typed = "; ".join(f"{mark.part} = {mark.answer}" for mark in fitting)
            reason = f"these answers fit the variant of {named}, and not this student's own: {typed}"
            silent = any(marked[owner].record.result.automatic is None for owner in match.owners)
            if marked[match.student].in_doubt and silent:
                reason = f"the work that was marked may be {named}'s, who sent nothing else: it fits their variant"
                reason += ". If so, give vibgrade each student's answers again under the right id"
                yield ReviewItem("note", reason, result.student.id, problem.id)
                continue
            if match.crowded:
                reason += ". Variants of this problem repeat, so misread givens could do that too"
            yield ReviewItem("other-variant", reason, result.student.id, problem.id)
