"""Noticing that a student has had the same numbers in another assignment."""

from collections.abc import Iterator
from contextlib import suppress

from grader.assignment.identity import id_key
from grader.assignment.issued import Issue, read_issue
from grader.course.folder import Folder
from grader.course.issuing import givens_text
from grader.errors import InputError

_Drawn = tuple[str, tuple[str, ...], str]
"""A student, a kind of problem and its givens."""


def repeat_warnings(folder: Folder, issue: Issue, before: Issue | None) -> Iterator[str]:
    """Of the variants drawn since `before`, those that a folder beside this one gave to the same student."""
    earlier = _drawn(before) if before else {}
    new = {drawn: id for drawn, id in _drawn(issue).items() if drawn not in earlier}
    root = folder.root.resolve()
    with suppress(OSError):
        for other in sorted(root.parent.iterdir()) if new else ():
            with suppress(InputError, OSError):
                if other.resolve() == root or other.name.startswith(".") or not Folder(other).variants.is_file():
                    continue
                if shared := new.keys() & _drawn(read_issue(Folder(other).variants)).keys():
                    students, problems = {drawn[0] for drawn in shared}, sorted({new[drawn] for drawn in shared})
                    yield (
                        f"{len(students)} of {len(issue.recipients)} students already had the same problem with the "
                        f"same numbers in {other} (here {', '.join(problems)}). For new numbers, change `seed` and "
                        "any pinned givens, and reissue."
                    )


def _drawn(issue: Issue) -> dict[_Drawn, str]:
    """With the id of each one's problem. A problem in symbols has no numbers."""
    return {
        (id_key(student.id), issue.problems[id].kind, givens_text(variant.givens)): id
        for student, variants in issue.recipients
        for id, variant in variants.items()
        if issue.problems[id].values != "symbols"
    }
