"""Changing several files and folders together, or not at all.

New content is staged beside its place. A rollback journal then lists the renames that put it there, and removing
the journal commits them. While a journal exists, whoever next takes the lock undoes its renames.
"""

import json
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from grader.errors import InputError
from grader.files.atomic import REMEDY, discard, is_in_use, rename, write_file

TEMPORARY = ".vibgrade-tmp"
_JOURNAL = ".vibgrade-journal"
_MAX_FILES_NAMED = 3


class _Rename(NamedTuple):
    source: Path
    target: Path
    backup: Path | None = None
    """A copy of the file that it replaces. That file is not moved aside, so a reader never finds it missing."""


def temporary_in(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(4)}{TEMPORARY}"


class Transaction:
    def __init__(self, home: Path) -> None:
        self.home = home
        self._staged: dict[Path, Path] = {}
        self._moved: dict[Path, Path] = {}
        self._temporaries: dict[Path, Path] = {}
        """The user's path behind each temporary one, for error messages."""
        self._renaming: Path | None = None

    def write(self, path: Path, data: bytes | str) -> None:
        if path.is_dir():
            raise InputError(str(path), "it is a folder, where a file is needed", "Move it away.")
        self._staged[path] = self._temporary(path)
        write_file(self._staged[path], data, like=path)

    def replace_folder(self, path: Path) -> Path:
        """An empty folder to fill, which will take the place of `path`."""
        if path.is_file():
            raise InputError(str(path), "it is a file, where a folder is needed", "Move it away.")
        self._staged[path] = self._temporary(path)
        self._staged[path].mkdir()
        return self._staged[path]

    def move(self, source: Path, target: Path) -> None:
        if os.path.lexists(target):
            raise InputError(str(target), "it is in the way", "Move it away.")
        self._moved[source] = target

    def remove(self, path: Path) -> None:
        self._moved[path] = self._temporary(path)

    def unstage(self, path: Path) -> None:
        self._staged.pop(path, None)

    def moves(self, path: Path) -> bool:
        return path in self._moved

    def pending(self, path: Path) -> Path:
        """Where to read what `path` will hold after the commit."""
        staged = (new / path.relative_to(old) for old, new in self._staged.items() if path.is_relative_to(old))
        return next(staged, path)

    def _temporary(self, path: Path) -> Path:
        temporary = temporary_in(next(parent for parent in path.parents if parent.is_dir()))
        self._temporaries[temporary] = path
        return temporary

    def _renames(self) -> Iterator[_Rename]:
        targets = (*self._moved.values(), *self._staged)
        for parent in sorted({parent for path in targets for parent in path.parents if not parent.exists()}):
            (empty := self._temporary(parent)).mkdir()
            yield _Rename(empty, parent)
        yield from (_Rename(*move) for move in self._moved.items())
        for path, new in self._staged.items():
            backup = None
            if path.is_file():
                shutil.copy2(path, backup := self._temporary(path), follow_symlinks=False)
            elif os.path.lexists(path):
                yield _Rename(path, self._temporary(path))
            yield _Rename(new, path, backup)

    def _commit(self) -> None:
        if not (renames := list(self._renames())):
            return
        journal, entries = self.home / _JOURNAL, [[p and os.path.relpath(p, self.home) for p in r] for r in renames]
        write_file(draft := self._temporary(journal), json.dumps(entries).replace("\\\\", "/"))
        rename(draft, journal)
        try:
            for source, target, _ in renames:
                self._renaming = source
                rename(source, target)
            self._renaming = journal
            rename(journal, draft)
        except BaseException:
            with suppress(OSError):
                if journal.exists():
                    _undo(renames)
                    rename(journal, draft)
            raise

    def _input_error(self, error: OSError) -> InputError:
        """Word an OSError for the user, naming their file and never a temporary one."""
        named = [Path(os.fsdecode(n)) for n in (error.filename2, error.filename) if isinstance(n, str | bytes | Path)]
        path = named[0] if named else self.home.parent
        if self._renaming:
            path = next((name for name in named if name.is_relative_to(self._renaming)), self._renaming)
        for temporary, meant in self._temporaries.items():
            if path.is_relative_to(temporary):
                path = meant / path.relative_to(temporary)
        if path.name == _JOURNAL:
            path = self.home
        remedy = REMEDY
        if self._renaming and is_in_use(error) and path != self.home and (held := _held_open(path)):
            remedy = f"Close {', '.join(map(str, held))} in the program that has it open, and try again."
        if is_unfinished(self.home):
            remedy += " Some files are still out of place: the next vibgrade command on this folder puts them back."
        verb = "written" if path.is_relative_to(self.home.parent) else "read"
        return InputError(str(path), f"it cannot be {verb} ({error.strerror or error}), so nothing was changed", remedy)


@contextmanager
def transaction(home: Path) -> Iterator[Transaction]:
    """Commits if the block ends without an error. Hold `lock_folder(home)` meanwhile; the journal is kept there."""
    change = Transaction(home)
    try:
        yield change
        change._commit()
    except OSError as error:
        raise change._input_error(error) from error
    finally:
        if not is_unfinished(home):
            for temporary in change._temporaries:
                discard(temporary)


def is_unfinished(home: Path) -> bool:
    return os.path.lexists(home / _JOURNAL)


def roll_back(home: Path) -> None:
    """Undo a transaction that was killed, or that could not undo itself. Hold the lock."""
    if not is_unfinished(home):
        return
    journal, root = home / _JOURNAL, Path(os.path.normpath(home.absolute())).parent

    def inside(name: str) -> Path:
        """Resolve a journal entry, refusing one outside `root`: the folder may come from somebody else."""
        path = Path(os.path.normpath(home.absolute() / name))
        path.relative_to(root)
        return path

    try:
        entries = json.loads(journal.read_bytes())
        renames = [
            _Rename(inside(old), inside(new), inside(backup) if backup else None) for old, new, backup in entries
        ]
    except (ValueError, TypeError) as error:
        raise InputError(str(journal), "it is damaged", "Restore the folder from a backup.") from error
    _undo(renames)
    rename(journal, temporary_in(home))


def _undo(renames: Sequence[_Rename]) -> None:
    """Reverse the renames that were made. It is safe to repeat, since a rename was made only if its source is gone."""
    for source, target, backup in reversed(renames):
        if os.path.lexists(source):
            continue
        if backup is None and os.path.lexists(target):
            rename(target, source)
        elif backup and os.path.lexists(backup):
            rename(backup, target)


def _held_open(path: Path) -> list[Path]:
    """Find the open files that stop Windows from renaming a folder, by trying to rename each one."""
    held, free = [], False
    with suppress(OSError):
        for file in filter(Path.is_file, sorted(path.rglob("*"))):
            try:
                file.replace(file)
            except OSError:
                held += [file] * (not file.name.startswith("~$"))
            else:
                free = True
                held += [file] * any(file.with_name(n).exists() for n in (f"~${file.name}", f".~lock.{file.name}#"))
    return held[:_MAX_FILES_NAMED] if free or len(held) == 1 else []
