"""The builder's work on a draft. Each runs in a worker, as the operations do."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.sheet import Sheet
from grader.documents.sheets import sheet_pdf
from grader.errors import InputError, counted, on_page
from grader.files.atomic import discard
from grader.marking.results import ACCEPTED
from grader.web.jobs import operations
from grader.web.jobs.operations import JobResult, ReissueProposal
from grader.web.jobs.previews import Preview, shown
from grader.workflow import checking
from grader.workflow.audit import audit
from grader.workflow.building.drafts import Draft
from grader.workflow.building.editing import Page
from grader.workflow.building.faults import FILE, in_words_of_form
from grader.workflow.building.revision import Revision, apply_revision, propose_revision
from grader.workflow.pool import Progress
from grader.workflow.store.folder import Folder

AUDITED_VARIANTS = 6


@dataclass(frozen=True, kw_only=True)
class RevisionProposal(ReissueProposal):
    """Its files stay in the draft."""

    revision: Revision


class Verdict(NamedTuple):
    problem: str
    faults: tuple[str, ...]
    remarks: tuple[str, ...]


@contextmanager
def _worded() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise in_words_of_form(error) from None


def _sheet(source: str, folder: Path, variant: int) -> Sheet:
    return checking.sample_sheet(parse_assignment(source, FILE, folder), f"sample-{variant}")


def preview(source: str, folder: Path, variant: int, progress: Progress) -> Preview:
    with _worded():
        return shown(_sheet(source, folder, variant))


def printed(source: str, folder: Path, variant: int, progress: Progress) -> bytes:
    with _worded():
        return sheet_pdf(_sheet(source, folder, variant))


def verdicts(page: Page, folder: Path, progress: Progress) -> list[Verdict]:
    places = range(len(page.problems)) if page.place is None else [page.place]
    with _worded():
        return [_verdict(Page(page.source, place).alone(), folder) for place in places]


@lru_cache(maxsize=128)
def _verdict(source: str, folder: Path) -> Verdict:
    """Of one problem, so that an edit elsewhere does not audit it again."""
    assignment = parse_assignment(source, FILE, folder)
    [found] = audit(assignment, AUDITED_VARIANTS)
    faults, remarks = list(found.faults), list(found.remarks)
    if assignment.problems[0].claimed:
        checked = checking.check(assignment)
        faults += (f"your own key's {m.part} is not right" for m in checked.marks if m.verdict not in ACCEPTED)
        remarks += (on_page(remark).rstrip(".") for remark in checked.remarks)
    return Verdict(found.problem, tuple(faults), tuple(remarks))


def issue(
    draft: Draft, based_on: str, root: Path, roster: Path | None, id_column: str, progress: Progress
) -> JobResult:
    with draft.locked(based_on), _worded():
        done = operations.issue(root, draft.file, roster, id_column, False, progress)
        draft.close()
    discard(draft.home)
    return done


def propose(draft: Draft, based_on: str, root: Path, reissue: bool, progress: Progress) -> JobResult:
    with _worded():
        revision = propose_revision(draft, Folder(root), based_on, reissue, progress)
    seen = revision.preview
    proposal = RevisionProposal({}, None, "", seen, revision=revision)
    return JobResult("Nothing has been changed yet.", seen.warnings, seen.changes, proposal=proposal)


def apply(revision: Revision, progress: Progress) -> JobResult:
    with _worded():
        made = apply_revision(revision, progress)
    count = len(revision.rewritten)
    sheets = f"{counted(count, 'sheet')} {'was' if count == 1 else 'were'}" if count else "No sheet was"
    done = JobResult(f"The changes are applied. {sheets} rewritten.", made.warnings, made.changes)
    return replace(done, message=f"{done.message} This can be undone under Sheets.") if made.undoable else done
