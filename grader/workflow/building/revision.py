"""Applying a draft of changes to an issued assignment, and saying first what that would do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.assignment.assignment_file import read_assignment
from grader.assignment.consistency import check_against
from grader.assignment.issued import Issue, digest, read_issue
from grader.assignment.student import Student
from grader.files.atomic import discard
from grader.workflow.building.controls import Moment, Number, Numbers, Select, Text, Ticks
from grader.workflow.building.document import value_at
from grader.workflow.building.drafts import Draft, Stale, kept_source
from grader.workflow.building.editing import Page
from grader.workflow.building.fields import Field, fields_of
from grader.workflow.building.problems import problem_ids
from grader.workflow.course.issuing import audience
from grader.workflow.grade.marking import Options
from grader.workflow.issue.generate import Generated, generate
from grader.workflow.issue.variants import Plan, givens_text, plan_issue
from grader.workflow.pool import Progress, quiet, start_pool
from grader.workflow.sheets.printing import altered_sheets, formats_present
from grader.workflow.store.folder import Folder, IssuedAssignment

_STUDENTS_A_WORKER = 25


@dataclass(frozen=True)
class Revision:
    """What applying a draft would do."""

    draft: Draft
    based_on: str
    """The digest of the draft's text."""
    reissue: bool
    edits: tuple[str, ...]
    rewritten: tuple[Student, ...]
    """Those whose sheets would be written again."""
    renumbered: dict[str, tuple[Student, ...]]
    """By problem, those who would get other numbers."""
    preview: Generated


def propose_revision(
    draft: Draft, folder: Folder, based_on: str = "", reissue: bool = False, progress: Progress = quiet
) -> Revision:
    """Nothing is changed. It is a reissue if it is asked to be, or if it alters any variant."""
    with draft.locked(based_on):
        _require_current(draft, folder)
        assignment, before = read_assignment(draft.file), read_issue(folder.variants)
        with start_pool(None, len(before.students) / _STUDENTS_A_WORKER, progress, __name__) as pool:
            plan = plan_issue(assignment, before.students, before, pool, reissue)
            if plan.changes and not reissue:
                reissue, plan = True, plan_issue(assignment, before.students, before, pool, True)
        issued = IssuedAssignment(folder, plan.issue.localised(assignment), plan.issue)
        check_against(issued.assignment, plan.issue)
        altered = {student.id for student in ([] if plan.changes else altered_sheets(issued, before))}
        rewritten = tuple(student for student in before.students if student.id in altered | plan.reprinted)
        everyone = audience(folder.root, None)
        preview = generate(draft.file, everyone, folder.root, reissue=reissue, dry_run=True, progress=progress)
        edits = tuple(edits_between(kept_source(folder), draft.source))
        return Revision(draft, digest(draft.source), reissue, edits, rewritten, _renumbered(before, plan), preview)


def apply_revision(revision: Revision, progress: Progress = quiet) -> Generated:
    """Refused if the draft or the folder has changed since the proposal. The draft ends."""
    draft, folder = revision.draft, revision.preview.folder
    with draft.locked(revision.based_on):
        _require_current(draft, folder)
        made = generate(
            draft.file,
            audience(folder.root, None),
            folder.root,
            formats=formats_present(folder, read_issue(folder.variants)),
            reissue=revision.reissue,
            mark=Options(),
            based_on=revision.preview.based_on,
            progress=progress,
        )
        draft.close()
    discard(draft.home)
    return made


def is_current(draft: Draft, folder: Folder) -> bool:
    return draft.origin is not None and draft.origin.source == kept_source(folder)


def _require_current(draft: Draft, folder: Folder) -> None:
    if not is_current(draft, folder):
        raise Stale("settings", "somebody else changed them while you were editing", "Nothing was changed.")


def _renumbered(before: Issue, plan: Plan) -> dict[str, tuple[Student, ...]]:
    found = {
        id: tuple(
            old.student
            for old, new in zip(before.recipients, plan.issue.recipients, strict=True)
            if givens_text(old.variants[id].givens) != givens_text(new.variants[id].givens)
            or before.problems[id].units != plan.issue.problems[id].units
        )
        for id in before.problems
        if id in plan.issue.problems
    }
    return {id: students for id, students in found.items() if students}


def edits_between(before: str, after: str) -> Iterator[str]:
    """Each difference, in the form's words."""
    old, new = Page(before), Page(after)
    yield from _edits("", old, new)
    was, now = problem_ids(old.whole), problem_ids(new.whole)
    yield from (f"Problem {n} ({id}) is removed." for n, id in enumerate(was, 1) if id not in now)
    if [id for id in was if id in now] != [id for id in now if id in was]:
        yield f"The problems are in another order: {', '.join(now)}."
    for place, id in enumerate(now):
        if id not in was:
            yield f"Problem {place + 1} ({id}) is added."
        elif (earlier := Page(before, was.index(id))).table != (later := Page(after, place)).table:
            yield from _edits(f"Problem {place + 1} ({id}). ", earlier, later)


def _edits(prefix: str, old: Page, new: Page) -> Iterator[str]:
    fields = {field.key: field for field in fields_of([*old.sections, *new.sections]) if field.key != ("id",)}
    for key, field in fields.items():
        values = [value_at(page.table, key) for page in (old, new)]
        was, now = map(field.control.shown, values)
        if values[0] != values[1] and (was != now or key == ("parts",)):
            brief = isinstance(field.control, Text | Number | Numbers | Select | Ticks | Moment)
            how = f"from {_words(field, was)} to {_words(field, now)}" if brief else "changed"
            yield f"{prefix}{field.label}: {how}."


def _words(field: Field, texts: Sequence[str]) -> str:
    options = {value: words for box in field.control.boxes for value, words in box.options}
    text = " ".join(options.get(text, text) for text in texts).strip()
    return f"“{text[:80]}{'…' * (len(text) > 80)}”" if text else "not set"
