"""The pages for marking and review."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Annotated, NamedTuple

from fastapi import APIRouter, Depends, Response

from grader.documents.messages import mistake_title
from grader.marking.results import Mark, Result, ReviewItem
from grader.submissions.grids import grid_cells
from grader.web.routes.decisions_api import sent_file
from grader.web.routes.marking_actions import MarkerName
from grader.web.routes.pages import PageRequest
from grader.workflow.course.opening import holders
from grader.workflow.grade.questions import Question, questions_of
from grader.workflow.grade.sent_files import files_for
from grader.workflow.grade.standing import Standing
from grader.workflow.grade.wording import described, with_classmates
from grader.workflow.sheets.handouts import files_of
from grader.workflow.store.database import opened
from grader.workflow.store.drafts import read_drafts, unsent
from grader.workflow.store.extensions import extension_of
from grader.workflow.store.hand_ins import read_hand_ins, read_withdrawn
from grader.workflow.store.marks import review_id
from grader.workflow.store.overrides import decision_digest
from grader.workflow.store.received import SentFile, kept_paths

router = APIRouter(include_in_schema=False)

_ASSIGNMENT = "/assignments/{id}"


class _Entry(NamedTuple):
    """A review item, with what is needed to decide it."""

    id: str
    item: ReviewItem
    result: Result | None
    mark: Mark | None
    question: Question | None
    sheet: str
    """Its path within the students' folder, if there is one."""
    files: Sequence[SentFile]


@dataclass(frozen=True)
class _MarkingRequest:
    request: PageRequest
    marker: MarkerName

    @property
    def sent(self) -> dict[str, tuple[SentFile, ...]]:
        marks = self.request.status.marks
        return {record.result.student.id: record.files for record in marks.records} if marks else {}

    def page(self, name: str, **context: object) -> Response:
        status = self.request.status
        return self.request.page(
            name,
            standing=Standing(status.issued, status.marks),
            marker=self.marker,
            described=described,
            decision_digest=decision_digest,
            extension_of=partial(extension_of, status.issued),
            mistake_title=partial(mistake_title, templates=status.issued.assignment.templates),
            **context,
        )

    def student_page(self, name: str, student: str, **context: object) -> Response:
        status, folder = self.request.status, self.request.folder
        recipient = status.issued.recipient(student)
        place = [result.student.id for result in status.results].index(recipient.student.id)
        result, following = status.results[place], status.results[place + 1 : place + 2]
        own, feedback = files_of(recipient.student, folder.for_students), folder.feedback(recipient.student)
        return self.page(
            name,
            result=result,
            next_student=following[0].student if following else None,
            marks={(mark.problem, mark.part): mark for mark in result.marks if result.score is not None},
            questions=list(questions_of(status.issued.sheet(recipient)).values()),
            files={path.suffix: path.relative_to(folder.for_students).as_posix() for path in own if path.is_file()},
            sent=self.sent.get(recipient.student.id, ()),
            feedback=feedback.is_file() and feedback.relative_to(folder.results).as_posix(),
            **context,
        )


MarkingRequest = Annotated[_MarkingRequest, Depends()]


@router.get(f"{_ASSIGNMENT}/marking")
def marking(asked: MarkingRequest) -> Response:
    return asked.page("marking")


@router.get(f"{_ASSIGNMENT}/review")
def review(asked: MarkingRequest, at: int | None = None, following: str = "") -> Response:
    """After a decision on the item `at` this place, the focus goes to the one that was `following` it."""
    status, sent, kept = asked.request.status, asked.sent, kept_paths(asked.request.folder)
    results = {result.student.id: result for result in status.results}
    questions = cache(lambda id: questions_of(status.issued.sheet(status.issued.recipient(id))))

    def entry(item: ReviewItem) -> _Entry:
        result, key = results.get(item.student), (item.problem, item.part)
        mark = next((mark for mark in result.marks if (mark.problem, mark.part) == key), None) if result else None
        question = questions(item.student).get(key) if mark else None
        handouts, files = asked.request.folder.for_students, files_for(item, sent.get(item.student, ()), kept)
        sheets = (p for p in files_of(result.student, handouts) if p.suffix in (".pdf", ".html")) if result else ()
        sheet = next((path.relative_to(handouts).as_posix() for path in sheets if path.is_file()), "")
        return _Entry(review_id(item), item, result, mark, question, sheet, files)

    entries, tracked = list(map(entry, status.review)), asked.request.tracked
    ids = [each.id for each in entries]
    focus = None if at is None else min(at, len(ids) - 1)
    if following in ids and not (tracked and tracked.job.error):
        focus = ids.index(following)
    return asked.page("review", entries=entries, focus=focus, with_classmates=with_classmates)


@router.get(f"{_ASSIGNMENT}/student")
def student(asked: MarkingRequest, student: str) -> Response:
    request = asked.request
    course = request.service.store.readable_course()
    in_class = holders(request.status.issued.issue, course.students) if course else {}
    id, withdrawn = (
        request.status.issued.recipient(student).student.id,
        read_withdrawn(request.folder.withdrawn_hand_ins),
    )
    with opened(request.folder.portal) as database:
        hand_ins, draft = read_hand_ins(database, id), read_drafts(database, id)[id]
    saved = unsent(draft, [hand_in for hand_in in hand_ins if hand_in.receipt not in withdrawn])
    class_ids = {held.id: id for id, held in in_class.items()}
    return asked.student_page("student", student, class_ids=class_ids, hand_ins=hand_ins, saved=saved)


@router.get(f"{_ASSIGNMENT}/script")
def script(asked: MarkingRequest, student: str) -> Response:
    return asked.student_page("script", student, grid_cells=grid_cells)


@router.get(f"{_ASSIGNMENT}/history")
def history(asked: MarkingRequest) -> Response:
    return asked.page("history")


router.add_api_route(f"{_ASSIGNMENT}/sent/{{number}}", sent_file)
