"""Writing that a kill, a full disk or a second run cannot leave half done."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from grader.errors import InputError

_STAGING = ".vibgrade-new"
_PREVIOUS = ".vibgrade-old"
_LOCK = ".vibgrade-lock"


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            str(path),
            f"it cannot be written ({error.strerror or error}); what was there is unchanged",
            "Check the free space and permissions, and close any program that has it open.",
        ) from error


def write_atomic(path: Path, data: bytes | str) -> None:
    """Text is written as UTF-8. Missing folders are made."""
    with replace_file(path, data):
        pass


@contextmanager
def replace_file(path: Path, data: bytes | str) -> Iterator[None]:
    """The data is on the disk before the block starts, and takes the place of `path` if that ends without an error."""
    staging = path.parent / f".{secrets.token_hex(8)}{_STAGING}"
    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with staging.open("xb") as stream:
                with suppress(FileNotFoundError):
                    shutil.copymode(path, staging)
                stream.write(data.encode("utf-8", errors="replace") if isinstance(data, str) else data)
                stream.flush()
                os.fsync(stream.fileno())
            yield
            staging.replace(path)
        finally:
            staging.unlink(missing_ok=True)


@contextmanager
def replace_folder(path: Path) -> Iterator[Path]:
    """Yield an empty folder, which takes the place of `path` if the block ends without an error.

    Hold `lock_folder(path.parent)` meanwhile.
    """
    path = Path(os.path.normpath(path.absolute()))
    staging, previous = (path.with_name(f".{path.name}{suffix}") for suffix in (_STAGING, _PREVIOUS))
    with _writing(path):
        if path.is_file():
            raise InputError(str(path), "it is a file, where a folder is needed", "Move it away.")
        _settle(previous)
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir(parents=True)
        try:
            yield staging
            if path.exists():
                path.rename(previous)
            staging.rename(path)
        finally:
            _settle(previous)
            shutil.rmtree(staging, ignore_errors=True)


def was_interrupted(path: Path) -> bool:
    """Whether the last `replace_folder` of this path was killed."""
    return path.with_name(f".{path.name}{_STAGING}").exists()


def _original(previous: Path) -> Path:
    return previous.with_name(previous.name[1:].removesuffix(_PREVIOUS))


def _settle(previous: Path) -> None:
    """Put the old folder back if the new one never arrived; otherwise discard it."""
    path = _original(previous)
    if previous.exists() and not path.exists():
        previous.rename(path)
    elif previous.is_symlink():
        previous.unlink()
    else:
        shutil.rmtree(previous, ignore_errors=True)


def recover_folder(folder: Path, wait: float) -> None:
    """For a reader who takes no lock: see a replacement through, or undo one that was killed half way."""
    if any(not _original(previous).exists() for previous in folder.glob(f".*{_PREVIOUS}")):
        with lock_folder(folder, wait):
            pass


@contextmanager
def lock_folder(folder: Path, wait: float = 0) -> Iterator[None]:
    """Keep other runs out, waiting `wait` seconds for one to end. A killed run's lock ends with it."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / _LOCK)
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=wait)
        except Timeout:
            raise InputError(
                str(folder), "another vibgrade run is using this folder", "Let it finish, then try again."
            ) from None
    try:
        with _writing(folder):
            for previous in folder.glob(f".*{_PREVIOUS}"):
                _settle(previous)
            for unfinished in filter(Path.is_file, folder.glob(f".*{_STAGING}")):
                unfinished.unlink()
        yield
    finally:
        lock.release()
