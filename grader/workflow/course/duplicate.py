"""Issuing an assignment again with new numbers: as a resit, or to another class."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

import tomlkit

from grader.assignment.identity import Columns
from grader.assignment.student import Student
from grader.errors import InputError, Message
from grader.files.system_files import copy_files
from grader.workflow.course.issuing import audience
from grader.workflow.course.opening import Course, open_course
from grader.workflow.course.rules import Rule, Rules, change_rules, check_percentage, read_rules
from grader.workflow.course.totals import totals_of
from grader.workflow.grade.marking import Options
from grader.workflow.issue.generate import Audience, Generated, generate
from grader.workflow.sheets.printing import formats_present
from grader.workflow.store.course_folder import course_of, is_assignment
from grader.workflow.store.folder import open_assignment


@dataclass(frozen=True)
class Duplicate:
    """With no `students`, `below` or `roster`, it goes to the whole class."""

    title: str = ""
    due: str = ""
    """In ISO 8601. The original's dates and extensions are never copied."""
    resit: bool = False
    """Whether it stands for the original in the totals."""
    cap: float | None = None
    students: tuple[str, ...] = ()
    below: float | None = None
    """Adds those who have less than this percentage for the original, or sent nothing."""
    roster: Path | None = None
    columns: Columns | None = None


def duplicate(root: Path, assignment: str, out: Path, wanted: Duplicate, options: Options) -> Generated:
    """`assignment` is one of the course in `root`. `out` may lie in another course."""
    course = open_course(root)
    id = course.assignment_id(assignment)
    issued = open_assignment(course.folders[id].root)
    if is_assignment(out):
        raise InputError(out.name, "there is an assignment of this name already", "Choose another name.")
    inside = out.resolve().is_relative_to(root.resolve())
    check_percentage(wanted.cap, "cap")
    if wanted.cap is not None and not wanted.resit:
        raise InputError("cap", "only a resit has a cap", "Make it a resit, or leave the cap out.")
    if wanted.resit and not inside:
        raise InputError(str(out), "a resit has to lie in the course's folder", f"Choose a folder in {root}.")
    original = read_rules(course.folder).of(id).resit_of or id
    title = wanted.title or issued.assignment.title + " (resit)" * wanted.resit
    source, students = _source(issued.assignment.source, title, wanted.due), _audience(course, id, out, wanted)
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        copy_files(issued.folder.assignment.parent, Path(home))
        (file := Path(home, issued.folder.assignment.name)).write_bytes(source.encode(errors="replace"))
        made = generate(
            file,
            students,
            out,
            formats=formats_present(issued.folder, issued.issue),
            columns=wanted.columns,
            workers=options.workers,
            progress=options.progress,
        )

    def with_rule(rules: Rules, now: Course) -> Rules:
        rule = Rule(resit_of=original, cap=wanted.cap) if wanted.resit else Rule(weight=0)
        found = [id for id, folder in now.folders.items() if folder.root.resolve() == out.resolve()]
        return rules.with_rule(found[0], rule) if found else rules

    if wanted.resit or (wanted.roster and inside):
        change_rules(root, with_rule)
    warnings = list(made.warnings)
    if wanted.roster and inside and not wanted.resit:
        warnings.append("It has the weight 0 in this class's totals.")
    if issued.assignment.late_penalty and not wanted.due:
        warnings.append("It has no due date, so the late penalty was not copied.")
    return replace(made, warnings=tuple(warnings))


def standings(course: Course, id: str) -> list[tuple[Student, float | None, str]]:
    """Each active student, the percentage that stands for this assignment after any resit, and its state."""
    totals = totals_of(course)
    original = id if any(work.id == id for work in totals.originals) else totals.rules.of(id).resit_of
    entries = ((row.student, row.entries.get(original)) for row in totals.rows)
    return [
        (student, entry.percent, entry.state) if entry else (student, None, "no sheet") for student, entry in entries
    ]


def is_below(percent: float | None, state: str, threshold: float) -> bool:
    """Work that is missing counts; work that is not yet marked does not."""
    return state == "missing" or (percent is not None and percent < threshold - 1e-9)


def _audience(course: Course, id: str, out: Path, wanted: Duplicate) -> Audience:
    if not wanted.students and wanted.below is None:
        if wanted.roster or course_of(out):
            return audience(out, wanted.roster)
        if not out.resolve().is_relative_to(course.folder.root.resolve()):
            return audience(out, None)
        return Audience(course.active)
    if wanted.roster:
        raise InputError("roster", "students were chosen from the class list too", "Give one or the other.")
    check_percentage(wanted.below, "below")
    chosen = {course.student(student).id for student in wanted.students}
    if dropped := [student.id for student in course.students if student.dropped and student.id in chosen]:
        raise InputError("students", f"{dropped[0]} has been dropped from the course", "Bring them back first.")
    if (below := wanted.below) is not None:
        chosen |= {student.id for student, percent, state in standings(course, id) if is_below(percent, state, below)}
    students: Sequence[Student] = [student for student in course.active if student.id in chosen]
    if not students:
        remedy = Message("Raise --below, or name some with --student.", page="Tick some students.")
        raise InputError("students", f"nobody has less than {below:g}%", remedy)
    return Audience(students, whole_class=False)


def _source(original: str, title: str, due: str) -> str:
    """The comments stay."""
    document = tomlkit.parse(original)
    for key in ("extensions", "online", "opens"):  # nobody is to see a resit before the lecturer says so
        document.pop(key, None)
    document["title"], document["seed"] = title, secrets.token_hex(6)
    if not due:
        document.pop("due", None)
        document.pop("late_penalty", None)
        document.pop("late_days", None)
        if document.get("feedback") == "after-due":
            del document["feedback"]
        return tomlkit.dumps(document)
    try:
        document["due"] = date.fromisoformat(due) if len(due) <= len("2027-03-05") else datetime.fromisoformat(due)
    except ValueError:
        raise InputError("due", f'"{due[:40]}" is not a date', "Write one such as 2027-03-05 17:00.") from None
    return tomlkit.dumps(document)
