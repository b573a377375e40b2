"""The jobs of an assignment's Online page."""

from collections.abc import Sequence
from pathlib import Path

from grader.files import csv_bytes
from grader.web.jobs.operations import Download, JobResult, marked
from grader.workflow.grade.marking import Options
from grader.workflow.online import running
from grader.workflow.online.links import Link, student_links
from grader.workflow.pool import Progress


def set_online(root: Path, online: bool, progress: Progress) -> JobResult:
    warnings = running.set_online(root, online, Options(progress=progress))
    return JobResult("It is online." if online else "It is no longer online. All the work is kept.", warnings)


def release(root: Path, released: bool, early: bool, progress: Progress) -> JobResult:
    if released:
        return marked("The marks are released.", running.release(root, Options(progress=progress), early))
    running.withhold(root)
    return JobResult("The release is taken back.")


def links(root: Path, address: str, progress: Progress) -> JobResult:
    rows = ((student.id, student.name, student.email, link) for student, link in student_links(root, address))
    data = csv_bytes([("student_id", "name", "email", "link"), *rows])
    return JobResult("Every student has a link.", download=Download("links.csv", data))


def all_links(root: Path, address: str, replacing: Sequence[str], progress: Progress) -> list[Link]:
    return student_links(root, address, replacing)


def replace_link(root: Path, student: str, progress: Progress) -> JobResult:
    student_links(root, replacing=[student])
    return JobResult(f"{student} has a new link, and the old one no longer works. Send them the new one.")
