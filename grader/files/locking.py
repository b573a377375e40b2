"""Lock a folder against other runs, and clear up after a run that was killed."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from grader.errors import InputError
from grader.files.atomic import REMEDY, STAGING, discard, rename
from grader.files.transaction import TEMPORARY, is_unfinished, roll_back, temporary_in

_LOCK = ".vibgrade-lock"
_PREVIOUS = ".vibgrade-old"
"""Release 0.1 moved a folder NAME to .NAME.vibgrade-old while it replaced it."""


@contextmanager
def lock_folder(folder: Path, wait: float = 0) -> Iterator[None]:
    """Keep other runs out, waiting `wait` seconds for one to end. A killed run's lock ends with it."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / _LOCK)
    try:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            lock.acquire(timeout=wait)
            _recover(folder)
        except Timeout:
            cause = "another vibgrade run is using this folder"
            raise InputError(str(folder), cause, "Let it finish, then try again.") from None
        except OSError as error:
            cause = f"it cannot be written ({error.strerror or error}), so nothing was changed"
            raise InputError(str(folder), cause, REMEDY) from error
        yield
    finally:
        with suppress(OSError):
            lock.release()


def recover_folder(folder: Path, wait: float) -> None:
    """Prepare to read without a lock: wait for a commit to end, or undo one that was killed half way."""
    if is_unfinished(folder) or any(not original.exists() for _, original in _moved_aside(folder)):
        with lock_folder(folder, wait):
            pass


def _recover(folder: Path) -> None:
    roll_back(folder)
    for previous, original in _moved_aside(folder):
        if not original.exists():
            rename(previous, original)
        else:
            with suppress(OSError):  # renamed before deletion, so that an undeletable remnant is never restored
                previous.replace(temporary_in(previous.parent))
    temporaries = (f"{parent}.*{TEMPORARY}" for parent in ("", "../", "*/", "*/*/"))
    for pattern in (f".*{STAGING}", f"submissions/.*{STAGING}", *temporaries):
        with suppress(OSError):
            for leftover in list(folder.glob(pattern)):
                discard(leftover)


def _moved_aside(folder: Path) -> list[tuple[Path, Path]]:
    homes = folder, Path(os.path.normpath(folder.absolute())).parent
    found = (path for home in homes for path in home.glob(f".*{_PREVIOUS}"))
    return [(path, path.with_name(path.name[1:].removesuffix(_PREVIOUS))) for path in found]
