"""Writing to a path that the user named, without losing what is there."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from grader.assignment.issued import digest
from grader.errors import InputError
from grader.files import read_bytes, read_text, write_atomic
from grader.workflow.store.folder import Folder

_WRITTEN = ".written"
"""Among the exports: for each file that `write_output` wrote, digests of its content and its path in the folder."""


class Written(NamedTuple):
    path: Path
    warnings: tuple[str, ...] = ()


def write_output(folder: Folder, path: Path, data: bytes, usual_name: str) -> Written:
    """If `path` is one of any assignment's records, the file goes among the exports under its `usual_name`.

    A file that is in the way is copied first, unless it is an earlier output that has not been edited.
    """
    index = folder.exports / _WRITTEN
    ours = read_text(index).splitlines() if index.is_file() else []
    warnings = []
    inside = path.is_file() and _real(path).is_relative_to(_real(folder.root))
    if is_record(path, folder, replaceable=inside and _entry(folder, path, read_bytes(path)) in ours):
        asked, path = path, folder.exports / usual_name
        warnings.append(f"{asked} belongs to an assignment's own records, so it was left alone. The file is {path}.")
    copy = None
    if path.is_file() and (there := digest(old := read_bytes(path))) not in (
        digest(data),
        *(entry.partition(" ")[0] for entry in ours),
    ):
        copy = _free_name(path, there[:6])
        write_atomic(copy, old)
        with suppress(OSError):
            shutil.copymode(path, copy)
        warnings.append(f"{path} was replaced. What it held is kept as {copy}.")
    try:
        write_atomic(path, data)
    except InputError:
        if copy:
            with suppress(OSError):
                copy.unlink()
        raise
    if (new := _entry(folder, path, data)) not in ours:
        with suppress(InputError):  # at worst the next run keeps a needless copy
            write_atomic(index, "".join(f"{entry}\n" for entry in (*ours, new)))
    return Written(path, tuple(warnings))


def is_record(path: Path, own: Folder | None = None, replaceable: bool = False) -> bool:
    """Whether writing here would alter what an assignment's folder keeps, however the path is spelt."""
    real = _real(path)
    # A record may itself be a link to a file elsewhere, so the path counts as given, too.
    for spelling in {Path(os.path.normpath(path.absolute())), _real(path.parent) / path.name, real}:
        for parent in spelling.parents:
            if Folder(parent).variants.is_file() and _is_kept(Folder(parent), spelling, replaceable):
                return True
    linked = (entry for entry in own.named_paths() if entry.is_symlink()) if own else ()
    return any(
        own
        and real.is_relative_to(target := _real(entry))
        and _is_kept(own, entry / real.relative_to(target), replaceable)
        for entry in linked
    )


def _is_kept(folder: Folder, path: Path, replaceable: bool) -> bool:
    if not (_within(path, folder.private) or _within(path, folder.for_students)):
        return False
    if any(part.startswith(".") for part in path.relative_to(folder.root).parts):  # locks and working files
        return True
    if any(_within(path, whole) for whole in (folder.submissions, folder.withdrawn, folder.before_reissue)):
        return True
    # A record that does not exist yet, such as overrides.csv, would be read as one later.
    if any(_within(path, named) and (named.suffix or _within(named, path)) for named in folder.named_paths()):
        return True
    return os.path.lexists(path) and not replaceable and not _within(path, folder.exports)


def _within(path: Path, folder: Path) -> bool:
    """Windows and macOS ignore case, and Windows ignores a dot or a space at the end."""
    inner, outer = ([part.casefold().rstrip(". ") for part in each.parts] for each in (path, folder))
    return inner[: len(outer)] == outer


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _entry(folder: Folder, path: Path, data: bytes) -> str:
    real, root = _real(path), _real(folder.root)
    return f"{digest(data)} {digest(real.relative_to(root).as_posix()) if real.is_relative_to(root) else 'outside'}"


def _free_name(path: Path, tag: str) -> Path:
    while os.path.lexists(copy := path.with_name(f"{path.stem}-replaced-{tag}{path.suffix}")):
        tag += "+"
    return copy
