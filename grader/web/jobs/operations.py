"""What the pages and the API can do to an assignment. Each runs in a worker, and is handed `progress` last."""

import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from grader.assignment.identity import Columns
from grader.assignment.issued import read_issue
from grader.errors import InputError, counted
from grader.files import read_text
from grader.files.system_files import is_system_file
from grader.web.errors import NameTaken
from grader.workflow.course.issuing import adopt_first_roster, audience
from grader.workflow.grade import export as exporting
from grader.workflow.grade import marking, review
from grader.workflow.grade.marking import Change, Graded, Options
from grader.workflow.issue import generate
from grader.workflow.json_output import KeyEntry, result_rows
from grader.workflow.pool import Progress
from grader.workflow.sheets import keys
from grader.workflow.sheets.handouts import files_of
from grader.workflow.store.course_folder import CourseFolder
from grader.workflow.store.folder import Folder, open_assignment
from grader.workflow.store.marks import require_marks


class Download(NamedTuple):
    name: str
    data: bytes


@dataclass(frozen=True)
class ReissueProposal:
    """A reissue that waits to be confirmed. The request's files are gone by then, so it holds their content."""

    files: Mapping[str, bytes]
    """The assignment file, and then its pictures."""
    roster: Download | None
    id_column: str
    preview: generate.Generated


@dataclass(frozen=True)
class JobResult:
    """What an operation reports to the user."""

    message: str
    warnings: tuple[str, ...] = ()
    changes: Sequence[Change] = ()
    download: Download | None = None
    proposal: ReissueProposal | None = None
    effective: bool = True
    """False if it has not had the effect that the user will expect."""


def issue(
    root: Path, file: Path, roster: Path | None, id_column: str, reissue: bool, progress: Progress, based_on: str = ""
) -> JobResult:
    """Without a roster, a new assignment goes to the class list, and a reissue to those who have it."""
    new = not Folder(root).variants.exists()
    if not new and not reissue:
        raise NameTaken(root.name, "there is an assignment of this name already", "Choose another name, or reissue it.")
    made = generate.generate(
        file,
        audience(root, roster, CourseFolder(root.parent) if new else None),
        root,
        columns=_columns(id_column),
        reissue=reissue,
        mark=Options(),
        based_on=based_on,
        progress=progress,
    )
    done = _issued(made)
    if new and roster and adopt_first_roster(CourseFolder(root.parent), made.students):
        return replace(done, message=f"{done.message} They are now the class list, for later assignments too.")
    return done


def propose_issue(
    root: Path, file: Path, roster: Path | None, id_column: str, reissue: bool, progress: Progress
) -> JobResult:
    """As `issue`, but a reissue that would alter what is asked, a score or edited settings is only previewed."""
    if reissue and Folder(root).variants.exists():
        preview = generate.generate(
            file, audience(root, roster), root, columns=_columns(id_column), dry_run=True, progress=progress
        )
        if preview.reissued or preview.reprinted or preview.changes or preview.displaces_edits:
            files = {path.name: path.read_bytes() for path in (file, *file.parent.iterdir())}
            proposal = ReissueProposal(
                files, Download(roster.name, roster.read_bytes()) if roster else None, id_column, preview
            )
            return JobResult("Nothing has been changed yet.", preview.warnings, preview.changes, proposal=proposal)
    return issue(root, file, roster, id_column, reissue, progress)


def restore(root: Path, progress: Progress) -> JobResult:
    done = generate.restore(root, Options(progress=progress))
    return JobResult(generate.RESTORED, done.warnings, done.changes)


def add_students(root: Path, roster: Path, id_column: str, progress: Progress) -> JobResult:
    kept = Folder(root).assignment
    return _issued(
        generate.generate(kept, roster, root, columns=_columns(id_column), mark=Options(), progress=progress)
    )


def _columns(id_column: str) -> Columns | None:
    return Columns(id_column) if id_column else None


def _issued(made: generate.Generated) -> JobResult:
    warnings = [*made.warnings, *(f"Reissued: {change}." for change in made.reissued)]
    if made.undoable:
        warnings.append("To undo the reissue, press Undo the reissue under Sheets, or use the API's restore route.")
    return JobResult(
        f"Sheets for {counted(len(made.students), 'student')}, {made.added:,} of them new.",
        tuple(warnings),
        made.changes,
    )


def mark(root: Path, submissions: Sequence[Path], progress: Progress) -> JobResult:
    graded = marking.grade(root, submissions, Options(progress=progress))
    results = graded.marks.results
    return marked(
        f"Marked {sum(r.score is not None for r in results):,} of {counted(len(results), 'student')}.", graded
    )


def marked(message: str, graded: Graded, why_no_effect: str = "") -> JobResult:
    return JobResult(why_no_effect or message, graded.warnings, graded.changes or (), effective=not why_no_effect)


def change_settings(root: Path, file: Path, based_on: str, progress: Progress) -> JobResult:
    changes, warnings = review.edit_settings(root, read_text(file), file.name, Options(progress=progress), based_on)
    return JobResult("The settings are saved." + " No score has changed." * (not changes), warnings, changes)


def marks(root: Path, progress: Progress) -> list[dict[str, Any]]:
    """The stored marks hold no wording, so this is a marking that writes nothing."""
    options = Options(documents=False, worded=True, dry_run=True, progress=progress)
    return result_rows(marking.grade(root, (), options).marks.results)


def key(root: Path, progress: Progress) -> list[dict[str, Any]]:
    return list(map(KeyEntry.dump, keys.class_key(open_assignment(root), progress=progress)))


def export(root: Path, to: str, into: Path | None, column: str, maximum: float | None, progress: Progress) -> JobResult:
    made = exporting.export(root, to, (into.name, into.read_bytes()) if into else None, column, maximum)
    download = Download(f"{root.name}-{to.lower()}{made.suffix}", made.data)
    return JobResult("The export is ready.", (*made.warnings, *made.notes), download=download)


def sheets(root: Path, progress: Progress) -> JobResult:
    folder = Folder(root)
    dropped = (student for student in read_issue(folder.variants).students if student.dropped)
    theirs = {path for student in dropped for path in files_of(student, folder.for_students)}
    return _zipped("sheets", root, folder.for_students, set(folder.for_students.rglob("*")) - theirs)


def solutions(root: Path, progress: Progress) -> JobResult:
    issued = open_assignment(root)
    keys.write_keys(issued, ["pdf"], progress=progress)
    return _zipped("solutions", root, issued.folder.keys, issued.folder.keys.rglob("*"))


def feedback(root: Path, progress: Progress) -> JobResult:
    folder = Folder(root)
    pages = [folder.feedback(result.student) for result in require_marks(folder, current=True).results]
    return _zipped("feedback", root, pages[0].parent if pages else folder.results, pages)


def _zipped(what: str, root: Path, folder: Path, paths: Iterable[Path]) -> JobResult:
    files = sorted(path for path in paths if path.is_file() and not is_system_file(path.name))
    if not files:
        raise InputError(str(folder), "it holds no files", "Issue or mark the assignment again.")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in files:
            archive.write(path, path.relative_to(folder))
    return JobResult("The zip is ready.", download=Download(f"{root.name}-{what}.zip", stream.getvalue()))
