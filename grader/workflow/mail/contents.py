"""What there is to mail to each student."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

from grader.assignment.issued import digest
from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.errors import InputError, Message, counted
from grader.files import read_bytes, safe_name
from grader.workflow.course.opening import open_course
from grader.workflow.online.links import links_home, student_links
from grader.workflow.sheets.outgoing import check_sheets, sheet_files
from grader.workflow.store.course_folder import CourseFolder, is_assignment
from grader.workflow.store.folder import Folder, IssuedAssignment, open_assignment
from grader.workflow.store.links import read_links
from grader.workflow.store.mail_log import MailLog
from grader.workflow.store.marks import require_marks, undismissed


@dataclass(frozen=True)
class Content:
    """One student's own. The files are read again when they are sent, so that a large class need not fit in memory."""

    files: Mapping[str, Path] = field(default_factory=dict)
    """By the name of the attachment."""
    link: str = field(default="", repr=False)
    due: datetime | None = None

    def read(self) -> tuple[dict[str, bytes], str]:
        """The files, and a digest that tells this message from any other to the student."""
        files = {name: read_bytes(path) for name, path in self.files.items()}
        return files, digest(repr((self.link, [(name, digest(data)) for name, data in files.items()])))


@dataclass(frozen=True)
class Contents:
    log: MailLog
    students: Sequence[Student]
    """The dropped too."""
    by_student: Mapping[str, Content]
    title: str = ""
    course: str = ""
    templates: Path | None = None
    warnings: Sequence[str] = ()


def _sheets(root: Path) -> Contents:
    with Folder(root).locked() as folder:
        issued = open_assignment(root)
        warnings = check_sheets(issued)
        contents = {
            student.id: Content({path.name: path for path in sheet_files(folder, student)}, due=_due(issued, student))
            for student in issued.issue.students
            if not student.dropped
        }
    return _of_assignment(issued, contents, warnings)


def _feedback(root: Path) -> Contents:
    with Folder(root).locked() as folder:
        issued, marks = open_assignment(root), require_marks(folder, current=True)
        waiting = sum(item.kind != "note" for item in undismissed(folder, marks))
    if not all(record.feedback for record in marks.records if record.result.score is not None):
        remedy = Message(
            "Run `vibgrade grade` on it again.", page="Under Marking, press Write the report and feedback."
        )
        raise InputError(str(root), "it was marked without documents", remedy)
    marked = (result.student for result in marks.results if result.score is not None)
    contents = {s.id: Content({f"{safe_name(s.id)}-feedback.html": folder.feedback(s)}) for s in marked}
    warnings = [f"The review list still has {counted(waiting, 'item')}."] * bool(waiting)
    dues = (_due(issued, student) for student in issued.issue.students if not student.dropped)
    if (early := sum(due > datetime.now(UTC) for due in dues if due)) and not issued.assignment.withhold_answers:
        warnings.append(
            f"The feedback has worked solutions, and the work of {counted(early, 'student')} is not yet due."
        )
    return _of_assignment(issued, contents, warnings)


def _links(root: Path) -> Contents:
    """A link is for the whole course, and so is the log: it goes once, whichever assignment is named."""
    CourseFolder(root).require()
    home = links_home(root)
    if not (address := read_links(home).address):
        remedy = Message("Give it with `vibgrade links --address`.", page="Give it under Online.")
        raise InputError(str(root), "the portal's address is not known, so students could not open their links", remedy)
    links = student_links(root)
    contents = {student.id: Content(link=link) for student, link in links}
    course = open_course(home.root)
    named = root if is_assignment(root) else next((course.folders[id].root for id in course.issues), None)
    assignment = open_assignment(named).assignment if named else None
    warnings = [f"The links lead to {address}, which is not HTTPS."] * (not address.startswith("https:"))
    found = Contents(MailLog(home.mail), course.students, contents, warnings=warnings)
    return replace(found, course=assignment.course, templates=assignment.templates) if assignment else found


def _due(issued: IssuedAssignment, student: Student) -> datetime | None:
    return Sheet(issued.assignment, student, ()).due


def _of_assignment(issued: IssuedAssignment, contents: Mapping[str, Content], warnings: Sequence[str]) -> Contents:
    assignment, log = issued.assignment, MailLog(issued.folder.mail)
    students = issued.issue.students
    return Contents(log, students, contents, assignment.title, assignment.course, assignment.templates, warnings)


KINDS: Mapping[str, Callable[[Path], Contents]] = {"sheets": _sheets, "links": _links, "feedback": _feedback}
