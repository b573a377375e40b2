"""The graded variants that practice must not give away."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from grader.assignment.identity import id_key
from grader.assignment.issued import Issue, read_issue
from grader.assignment.student import Student
from grader.workflow.practice.likeness import Profile, VariantIndex, profiles
from grader.workflow.store.course_folder import assignments_below, course_of, is_assignment, subfolders
from grader.workflow.store.folder import Folder, numbered


@dataclass(frozen=True)
class GradedVariants:
    indexes: Sequence[VariantIndex]

    def include_like(self, profile: Profile) -> bool:
        return any(index.holds_like(profile) for index in self.indexes)

    def given_away(self, profile: Profile, student: Student) -> bool:
        """Whether it is like anybody's variant, or has even one answer that this student is asked for."""
        ids = {id_key(id) for id in student.ids}
        return self.include_like(profile) or any(index.shared_with(ids, profile) for index in self.indexes)


def related(folder: Folder, served: Path | None = None) -> list[Folder]:
    """This assignment and its course's others; outside a course, those beside it. All those `served` count too."""
    root = folder.root.resolve()
    course = course_of(root)
    paths = [other.root for other in course.assignments().values()] if course else subfolders(root.parent).values()
    below = assignments_below(served.resolve()).values() if served else ()
    return [Folder(path) for path in dict.fromkeys((root, *paths, *below)) if is_assignment(path)]


def graded_in(folders: Iterable[Folder]) -> GradedVariants:
    """With dropped students', who may come back, and those from before a reissue, which may be undone."""
    files = (
        path
        for folder in folders
        for path in (folder.variants, *(kept / folder.variants.name for kept in numbered(folder.before_reissue)))
    )
    stamped = ((path, path.stat()) for path in files)
    return GradedVariants([_read(path, (stat.st_ino, stat.st_mtime_ns, stat.st_size)) for path, stat in stamped])


def index_of(issue: Issue) -> VariantIndex:
    variants = (
        (id_key(student.current.id), issue.problems[id], variant)
        for student, own in issue.recipients
        for id, variant in own.items()
    )
    return VariantIndex(profiles(variants))


@lru_cache(maxsize=64)
def _read(path: Path, stamp: tuple[int, ...]) -> VariantIndex:
    return index_of(read_issue(path))
