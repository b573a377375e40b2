"""Each student's token for the portal, and its stored form (see docs/stored-formats.md)."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.files import read_stored, stored_json, write_atomic
from grader.workflow.store.course_folder import CourseFolder

_FORMAT, _VERSION = "vibgrade-links", 1
PORT = 8341


@dataclass(frozen=True)
class Links:
    tokens: Mapping[str, str] = field(default_factory=dict)
    """By the id that the student had when it was made."""
    address: str = ""
    """Where students reach the portal, if the lecturer has said."""
    listening: str = ""
    """Where the portal last listened."""

    @property
    def base(self) -> str:
        return self.address or self.listening or f"http://127.0.0.1:{PORT}"

    def link(self, token: str) -> str:
        return f"{self.base}/s/{token}/"


def read_links(course: CourseFolder) -> Links:
    if not course.links.is_file():
        return Links()
    remedy = "Restore it from a backup, or delete it and give every student a new link."
    with read_stored(course.links, _FORMAT, _VERSION, remedy) as stored:
        tokens = {str(entry["id"]): str(entry["token"]) for entry in stored["students"]}
        return Links(tokens, str(stored["address"]), str(stored["listening"]))


def write_links(course: CourseFolder, links: Links) -> None:
    """Hold the course's lock."""
    head, is_new = {"address": links.address, "listening": links.listening}, not course.links.exists()
    if is_new:  # later writes keep these permissions, so no token is ever readable by others
        write_atomic(course.links, stored_json(_FORMAT, _VERSION, head, "students", ()))
        course.links.chmod(0o600)
    students = ({"id": id, "token": token} for id, token in links.tokens.items())
    write_atomic(course.links, stored_json(_FORMAT, _VERSION, head, "students", students))
