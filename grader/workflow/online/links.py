"""Each student's private link to the portal: one for the whole course."""

import re
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from grader.assignment.identity import id_key
from grader.assignment.student import Student
from grader.errors import InputError, Message
from grader.workflow.course.opening import open_course
from grader.workflow.store.course_folder import CourseFolder, course_of, is_assignment
from grader.workflow.store.links import read_links, write_links

_ADDRESS = re.compile(r"https?://(?:[\w.-]+|\[[\da-fA-F:]+\])(?::\d{1,5})?")


class Link(NamedTuple):
    student: Student
    """As the class has them now. An assignment may know them by any of `student.ids`."""
    link: str


def links_home(root: Path) -> CourseFolder:
    """The course whose links open `root`, which is a course's folder or an assignment's."""
    own = CourseFolder(root.resolve())
    if own.links.is_file() or not is_assignment(root):
        return own
    above = (course for course in map(CourseFolder, own.root.parents[:4]) if course.links.is_file())
    return course_of(root) or next(above, own)


def student_links(root: Path, address: str = "", replacing: Sequence[str] = ()) -> list[Link]:
    """The link of each active student, made if they have none. The `address` of the portal is remembered.

    The students whose ids are in `replacing` get a new link, and their old one stops working.
    """
    if address and not _ADDRESS.fullmatch(address := address.strip().rstrip("/")):
        cause = f'"{address}" is not the address of a site'
        raise InputError("address", cause, "Give one such as https://vibrations.example.edu, with no path.")
    CourseFolder(root).require()
    course = open_course(links_home(root).root)
    if not course.students:
        remedy = Message("Give a course's folder, or one that `vibgrade generate` made.", page="Issue an assignment.")
        raise InputError(str(root), "it has no students", next(iter(course.faults.values()), remedy))
    revoked = {id_key(id) for named in replacing for id in course.student(named).ids}
    with course.folder.locked():
        before = read_links(course.folder)
        tokens = {id: token for id, token in before.tokens.items() if id_key(id) not in revoked}
        linked = {student.id for student in owners(tokens, course.students).values()}
        tokens |= {student.id: secrets.token_hex(16) for student in course.active if student.id not in linked}
        links = replace(before, tokens=tokens, address=address or before.address)
        if links != before:
            write_links(course.folder, links)
    own = {student.id: token for token, student in owners(tokens, course.students).items()}
    return [Link(student, links.link(own[student.id])) for student in course.active]


def owners(tokens: Mapping[str, str], students: Sequence[Student]) -> dict[str, Student]:
    """By token. A link outlasts a change of id."""
    by_id = {id_key(id): student for student in students for id in student.ids}
    by_id |= {id_key(student.id): student for student in students}
    return {token: by_id[id_key(id)] for id, token in tokens.items() if id_key(id) in by_id}


def note_listening(root: Path, address: str) -> None:
    """Links lead here until the lecturer gives an address."""
    course = links_home(root)
    with course.locked():
        if (links := read_links(course)).listening != address:
            write_links(course, replace(links, listening=address))
