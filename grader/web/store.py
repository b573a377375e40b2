"""The assignments under the served folder: their ids, and how far each has come. Nothing here leads out of it."""

import logging
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean

from grader.errors import InputError, edited
from grader.marking.results import Result, ReviewItem
from grader.web.errors import REFUSALS, NotFound, message_of
from grader.web.models import Listing, Submission
from grader.workflow.course.opening import Course, open_course
from grader.workflow.grade.review import open_items
from grader.workflow.store.course_folder import (
    HERE,
    RESERVED,
    SEPARATOR,
    CourseFolder,
    assignments_below,
    entries,
    is_assignment,
    subfolders,
)
from grader.workflow.store.folder import Folder, IssuedAssignment, open_assignment
from grader.workflow.store.marks import ClassMarks, is_current, read_marks
from grader.workflow.store.received import kept_paths

_NEW_NAME = re.compile(r"\w(?:[\w .-]{0,58}\w)?")


@dataclass(frozen=True)
class AssignmentStore:
    root: Path
    """Resolved."""

    def ids(self) -> list[str]:
        return list(assignments_below(self.root))

    def folder(self, id: str) -> Folder:
        path = self._find(id)
        if path is None:
            raise NotFound(id, "there is no such assignment", "Choose one from the list of assignments.")
        return self._confined(Folder(path))

    def folder_for(self, name: str) -> Folder:
        """Where to issue the assignment of this name, which need not exist."""
        if self._find(name):
            return self.folder(name)
        if not _NEW_NAME.fullmatch(name) or name.lower() in RESERVED:
            remedy = "Use up to 60 letters, digits, spaces and hyphens, such as homework-1."
            raise InputError("name", f'"{name[:80]}" cannot name a folder', remedy)
        if (self.root / name).is_symlink() or (self.root / name).is_file():
            raise InputError("name", f'there is a file or a link called "{name}"', "Choose another name.")
        return self._confined(Folder(self.root / name))

    def course_root(self) -> Path:
        """The served folder, for work on the whole course, once it is known that no link leads out of it."""
        course = CourseFolder(self.root)
        self._refuse_links(course.class_list.parent)
        for folder in course.assignments().values():
            self._refuse_links(folder.private, folder.for_students)
        return self.root

    def readable_course(self) -> Course | None:
        """For the pages that must open even if the course cannot."""
        with suppress(*REFUSALS):
            return open_course(self.course_root())
        return None

    def shorten_paths(self, message: str) -> str:
        """The message with its paths made relative to the served folder."""
        return edited(message, lambda text: text.replace(f"{self.root}{os.sep}", ""))

    def _find(self, id: str) -> Path | None:
        path: Path | None = self.root
        for step in () if id == HERE else id.split(SEPARATOR):
            path = path and subfolders(path).get(step)
        return path if path and is_assignment(path) else None

    def _confined(self, folder: Folder) -> Folder:
        self._refuse_links(folder.private, folder.for_students)
        folder.recover()
        return folder

    def _refuse_links(self, *paths: Path) -> None:
        for link in (link for path in paths for link in _links(path)):
            target = Path(os.path.realpath(link))
            if not target.is_relative_to(self.root) or target.is_dir():  # a linked folder could hold further links
                cause = "it is a link to a folder, or out of the served folder"
                raise InputError(str(link), cause, "Replace it with a copy.")


def file_within(folder: Path, name: str) -> Path:
    with suppress(OSError, ValueError, RuntimeError):
        path = (folder / name).resolve()
        if path.is_relative_to(folder.resolve()) and path.is_file():
            return path
    raise NotFound(name, "there is no such file", "Go back to the assignment, and follow its links.")


def _links(path: Path) -> Iterator[Path]:
    if path.is_symlink():
        yield path
        return
    for entry in entries(path):
        if entry.is_symlink() or entry.is_dir():
            yield from _links(Path(entry.path))


@dataclass(frozen=True)
class AssignmentStatus:
    id: str
    issued: IssuedAssignment
    results: list[Result]
    """One for each active student who has a sheet."""
    review: list[ReviewItem]
    marks: ClassMarks | None

    @property
    def outdated(self) -> bool:
        return self.marks is not None and not is_current(self.issued.folder, self.marks.inputs)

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
        return [
            Submission(number=int(p.parent.name), name=valid_unicode(p.name)) for p in kept_paths(self.issued.folder)
        ]

    @property
    def listing(self) -> Listing:
        assignment = self.issued.assignment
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


def status_of(id: str, folder: Folder) -> AssignmentStatus:
    issued, marks = open_assignment(folder.root), read_marks(folder)
    marked = {result.student.id: result for result in marks.results} if marks else {}
    points = sum(problem.points for problem in issued.assignment.problems)
    active = (student for student in issued.issue.students if not student.dropped)
    results = [marked.get(student.id) or Result(student, (), None, points) for student in active]
    if marks is None:
        return AssignmentStatus(id, issued, results, [], None)
    return AssignmentStatus(id, issued, results, open_items(folder.root), marks)


def listings(store: AssignmentStore, wording: Callable[[str], str] = str) -> list[Listing]:
    """`wording` chooses how an error is worded, since a model keeps only one string."""
    return [_listing(store, id, wording) for id in store.ids()]


def _listing(store: AssignmentStore, id: str, wording: Callable[[str], str]) -> Listing:
    try:
        return status_of(id, store.folder(id)).listing
    except Exception as error:  # however one folder is damaged, the others are listed
        if not isinstance(error, REFUSALS):
            logging.getLogger("uvicorn.error").exception("%s cannot be read", id)
        return Listing(id=id, error=valid_unicode(wording(store.shorten_paths(message_of(error)))))


def valid_unicode(text: str) -> str:
    """A file's name need not be Unicode, but JSON must."""
    return text.encode(errors="replace").decode()
