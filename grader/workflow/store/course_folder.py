"""Where everything lies in a course's folder, and which assignments belong to it."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError
from grader.files import lock_folder, safe_name
from grader.workflow.store.folder import LOCK_TIMEOUT, Folder

HERE = ".here"
"""The id of the course's folder itself. No other can be the same, since hidden folders are passed over."""
SEPARATOR = ":"
_DEPTH = 4
_RECORDS = "course-records"
RESERVED = {Folder(Path()).private.name, Folder(Path()).for_students.name, _RECORDS}


@dataclass(frozen=True)
class CourseFolder:
    root: Path

    @property
    def class_list(self) -> Path:
        return self.root / _RECORDS / "class-list.json"

    @property
    def mail(self) -> Path:
        return self.root / _RECORDS / "mail"

    @property
    def totals(self) -> Path:
        return self.root / _RECORDS / "totals.json"

    @property
    def links(self) -> Path:
        return self.root / _RECORDS / "links.json"

    @property
    def has_class_list(self) -> bool:
        return os.path.isfile(self.class_list)  # noqa: PTH113 (Path.is_file raises where it may not look)

    def locked(self) -> AbstractContextManager[None]:
        """Keep out other changes to the course's records. Each assignment has a lock of its own."""
        self.require()
        # Taking a lock clears temporary files from the folder above it, and those in `root` may be an assignment's.
        return lock_folder(self.root / _RECORDS / ".lock", LOCK_TIMEOUT)

    def require(self) -> None:
        if not self.root.is_dir():
            raise InputError(str(self.root), "there is no such folder", "Give the folder that holds your assignments.")

    def assignments(self) -> dict[str, Folder]:
        """By id. Those of another course within this folder are left out."""
        found = assignments_below(self.root).items()
        return {id: Folder(path) for id, path in found if not any(map(_is_course, self._between(path)))}

    def _between(self, path: Path) -> Iterator[Path]:
        return (parent for parent in path.parents if self.root in parent.parents)


def _is_course(path: Path) -> bool:
    return CourseFolder(path).has_class_list


def course_of(assignment: Path) -> CourseFolder | None:
    """The nearest folder with a class list that holds this assignment's folder, which need not exist yet."""
    path = assignment.resolve()
    return next((CourseFolder(home) for home in (*path.parents[:_DEPTH], path) if _is_course(home)), None)


def assignments_below(root: Path) -> dict[str, Path]:
    """By id, which is the path from `root` with a colon between its steps."""
    return {id or HERE: path for id, path in _below("", root, _DEPTH) if is_assignment(path)}


def is_assignment(path: Path) -> bool:
    return os.path.isfile(Folder(path).variants)  # noqa: PTH113 (Path.is_file raises where it may not look)


def entries(path: Path) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(path) as found:
            return sorted(found, key=lambda entry: entry.name.casefold())
    except OSError:
        return []


def subfolders(path: Path) -> dict[str, Path]:
    """By their step of an id."""
    names = (entry.name for entry in entries(path) if entry.is_dir(follow_symlinks=False))
    return {
        name if name.isprintable() and SEPARATOR not in name else safe_name(name): path / name
        for name in names
        if not name.startswith(".") and name not in RESERVED
    }


def _below(id: str, path: Path, depth: int) -> Iterator[tuple[str, Path]]:
    yield id, path
    for step, inner in subfolders(path).items() if depth else ():
        yield from _below(f"{id}{SEPARATOR}{step}" if id else step, inner, depth - 1)
