"""Sending mail from the pages. Each runs in a worker, and is handed `progress` last."""

from pathlib import Path

from grader.errors import InputError, counted
from grader.gradebooks.text_formats import zip_bytes
from grader.web.jobs.operations import Download, JobResult
from grader.workflow.mail import sending
from grader.workflow.mail.planning import Mailing, Request, plan
from grader.workflow.mail.smtp import Server
from grader.workflow.pool import Progress


def send(
    root: Path, request: Request, seen: str, server: Server, per_minute: float | None, progress: Progress
) -> JobResult:
    done = sending.send(_as_seen(root, request, seen), server, per_minute, progress)
    return JobResult(done.summary, done.warnings, effective=done.is_complete)


def trial(root: Path, request: Request, server: Server, progress: Progress) -> JobResult:
    mailing = plan(root, request)
    return JobResult(sending.send_trial(mailing, server, sending.sender_of(mailing).address))


def eml(root: Path, request: Request, seen: str, progress: Progress) -> JobResult:
    files = sending.eml_files(_as_seen(root, request, seen))
    download = Download(f"{root.name}-{request.what}-eml.zip", zip_bytes(files))
    return JobResult(f"{counted(len(files), '.eml file')}, none of them sent:", download=download)


def _as_seen(root: Path, request: Request, seen: str) -> Mailing:
    if (mailing := plan(root, request)).fingerprint != seen:
        raise InputError("Email", "the messages have changed since the preview", "Nothing was sent. Look at it again.")
    return mailing
