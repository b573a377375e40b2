"""The class's review list: what could not be read, each student's own items, suspected copies, and then notes."""

from collections.abc import Iterator, Sequence

from grader.marking.copying import find_copies
from grader.marking.results import ReviewItem, ReviewKind
from grader.submissions import Attempt, Notice, SubmissionReading
from grader.workflow.grade.marker import StudentOutcome
from grader.workflow.store.folder import IssuedAssignment

_ORDER: dict[ReviewKind, int] = {"set-aside": 0, "other-variant": 2, "note": 3}
_OWN = 1
"""Where the items from marking a single student come in that order."""
_OWNERS_NAMED = 3


def review_list(
    issued: IssuedAssignment, reading: SubmissionReading, marked: Sequence[StudentOutcome]
) -> tuple[ReviewItem, ...]:
    unused = {(a.student, a.file, a.row): _unused(a, a.doubt.reason) for m in marked for a in m.unused if a.doubt}
    # A note on how an attempt was taken would be untrue of one that was not marked.
    used = {(a.student, a.file) for a in reading.attempts if (a.student, a.file, a.row) not in unused}
    idle = {(student, file) for student, file, _ in unused} - used
    notes = (n for n in reading.notes if (n.student, n.file) not in idle and (n.student, n.file, n.row) not in unused)
    return (
        *(_item(notice, "set-aside") for notice in (*reading.set_aside, *unused.values())),
        *(item for each in marked for item in each.review),
        *sorted(_other_variants(issued, marked), key=lambda item: _ORDER[item.kind]),
        *(_item(notice, "note") for notice in notes),
        *(item for each in marked for item in each.notes),
    )


def revised_list(
    issued: IssuedAssignment, before: Sequence[ReviewItem], marked: StudentOutcome
) -> tuple[ReviewItem, ...]:
    """The list `before`, with one student's items replaced by those from their new marking."""
    id = marked.record.result.student.id
    places = {student.id: place for place, (student, _) in enumerate(issued.issue.recipients)}

    def order(item: ReviewItem) -> tuple[int, int]:
        return (_ORDER[item.kind], 0) if item.kind in _ORDER else (_OWN, places[item.student])

    kept = [item for item in before if item.kind in _ORDER or item.student != id]
    return tuple(sorted([*kept, *marked.review], key=order))


def _unused(attempt: Attempt, doubt: str) -> Notice:
    reason = (
        f"{doubt}. It was not marked, since work that is in doubt must better a student's marks and lower none. "
        "To count it, give vibgrade a copy that names only its author, and dismiss this item"
    )
    return Notice(attempt.file, attempt.row, reason, attempt.student)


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
