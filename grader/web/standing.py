"""How far an assignment has come, as its folder shows."""

import logging
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from grader.course.folder import Course, Folder, open_course
from grader.course.received import kept_paths
from grader.course.results import ClassMarks, is_current, read_marks
from grader.course.review import open_items
from grader.marking.marks import Result, ReviewItem
from grader.web.errors import REFUSALS, message_of
from grader.web.models import Listing, Submission
from grader.web.shelf import Shelf


@dataclass(frozen=True)
class Standing:
    id: str
    course: Course
    results: list[Result]
    """One for each student who has a sheet."""
    review: list[ReviewItem]
    marks: ClassMarks | None

    @property
    def outdated(self) -> bool:
        return self.marks is not None and not is_current(self.course.folder, self.marks.inputs)

    @cached_property
    def set_aside(self) -> dict[str, list[ReviewItem]]:
        """By student, what they sent that could not be marked. Dismissing an item does not make it unsent."""
        items: dict[str, list[ReviewItem]] = {}
        for item in self.marks.review if self.marks else ():
            if item.kind == "set-aside":
                items.setdefault(item.student, []).append(item)
        return items

    @property
    def scores(self) -> list[float]:
        return [result.score for result in self.results if result.score is not None]

    @property
    def submissions(self) -> list[Submission]:
        return [Submission(number=int(p.parent.name), name=_valid(p.name)) for p in kept_paths(self.course.folder)]

    @property
    def listing(self) -> Listing:
        assignment = self.course.assignment
        return Listing(
            id=self.id,
            title=assignment.title,
            course=assignment.course,
            due=assignment.due,
            students=len(self.results),
            marked=len(self.scores),
            mean=fmean(self.scores) if self.scores else None,
            out_of=max((result.out_of for result in self.results), default=0),
            to_review=len(self.review),
        )


def standing_of(id: str, folder: Folder) -> Standing:
    course, marks = open_course(folder.root), read_marks(folder)
    marked = {result.student.id: result for result in marks.results} if marks else {}
    points = sum(problem.points for problem in course.assignment.problems)
    results = [marked.get(student.id) or Result(student, (), None, points) for student, _ in course.issue.recipients]
    if marks is None:
        return Standing(id, course, results, [], None)
    return Standing(id, course, results, open_items(folder.root), marks)


def listings(shelf: Shelf) -> list[Listing]:
    return [_listing(shelf, id) for id in shelf.ids()]


def _listing(shelf: Shelf, id: str) -> Listing:
    try:
        return standing_of(id, shelf.folder(id)).listing
    except Exception as error:  # however one folder is damaged, the others are listed
        if not isinstance(error, REFUSALS):
            logging.getLogger("uvicorn.error").exception("%s cannot be read", id)
        return Listing(id=id, error=_valid(shelf.plain(message_of(error))))


def _valid(text: str) -> str:
    """A file's name need not be Unicode, but JSON must."""
    return text.encode(errors="replace").decode()
