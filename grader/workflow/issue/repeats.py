"""Finding assignments that give a student the same problem."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from grader.assignment.identity import id_key
from grader.assignment.issued import Issue, read_issue
from grader.errors import InputError, Message, counted, joined
from grader.workflow.issue.variants import givens_text
from grader.workflow.store.course_folder import course_of, is_assignment, subfolders
from grader.workflow.store.folder import Folder

_FIGURE_ONLY = "orientation"
"""A given that alters the figure, and no answer."""
_Drawn = dict[tuple[str, tuple[str, ...], str], str]
"""For a student, a kind of problem and its givens: the problem's id."""


class Repeat(NamedTuple):
    assignments: tuple[str, str]
    problems: tuple[tuple[str, ...], tuple[str, ...]]
    """Their ids in each of the two."""
    students: int

    @property
    def message(self) -> str:
        where = (f"{', '.join(ids)} of {id}" for id, ids in zip(self.assignments, self.problems, strict=True))
        return f"The same problem is given twice to {counted(self.students, 'student')}: {' and '.join(where)}."


def repeats(issues: Mapping[str, Issue]) -> list[Repeat]:
    drawn = {id: _drawn(issue) for id, issue in issues.items()}
    found = (_repeat(one, drawn[one], other, drawn[other]) for one, other in combinations(drawn, 2))
    return [repeat for repeat in found if repeat.students]


def repeat_warnings(folder: Folder, issue: Issue, before: Issue | None) -> Iterator[str]:
    """Of the variants drawn since `before`, those that another assignment gave to the same student."""
    earlier = _drawn(before) if before else {}
    new = {drawn: id for drawn, id in _drawn(issue).items() if drawn not in earlier}
    for other in _others(folder.root.resolve()) if new else ():
        with suppress(InputError, OSError):
            repeat = _repeat("", new, "", _drawn(read_issue(Folder(other).variants)))
            if not repeat.students:
                continue
            what = "with the same numbers"
            remedy: str = Message(
                "For new numbers, change `seed` and any pinned givens, and reissue.",
                page="For new numbers, let any fixed values vary, and duplicate the assignment under Sheets.",
            )
            if all(issue.problems[id].values == "symbols" for id in repeat.problems[0]):
                what, remedy = "in symbols", "For another, change its size or its ends, or ask for it in numbers."
            yield joined(
                f"{repeat.students} of {len(issue.recipients)} students already had the same problem {what} in {other} "
                f"(here {', '.join(repeat.problems[0])}). ",
                remedy,
            )


def _others(root: Path) -> list[Path]:
    """The course's other assignments; outside a course, those beside this one."""
    course = course_of(root)
    paths = [folder.root for folder in course.assignments().values()] if course else subfolders(root.parent).values()
    return [path for path in paths if path != root and is_assignment(path)]


def _repeat(one: str, its: _Drawn, other: str, others: _Drawn) -> Repeat:
    shared = its.keys() & others.keys()
    here, there = (tuple(sorted({drawn[key] for key in shared})) for drawn in (its, others))
    return Repeat((one, other), (here, there), len({student for student, _, _ in shared}))


def _drawn(issue: Issue) -> _Drawn:
    # A problem of the instructor's own parts alone has no task to tell it from another.
    kinds = {id: (*p.kind, *(part.answer for part in p.own_parts if not p.task)) for id, p in issue.problems.items()}
    return {
        (id_key(student.current.id), kinds[id], givens_text({**variant.givens, _FIGURE_ONLY: ""})): id
        for student, variants in issue.recipients
        for id, variant in variants.items()
        if not student.dropped
    }
