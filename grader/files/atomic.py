"""Writing one file whole or not at all, and the steps that a transaction is made of."""

import errno
import os
import secrets
import shutil
import stat
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from grader.errors import InputError

STAGING = ".vibgrade-new"
REMEDY = "Check the free space and permissions, and close any program that has it open."
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.0)
"""Seconds between attempts. On Windows a virus scanner or a sync client holds a new file for a moment."""


def write_atomic(path: Path, data: bytes | str) -> None:
    """Write a file whole or not at all, making any missing folders. Text is written as UTF-8."""
    staging = path.parent / f".{secrets.token_hex(8)}{STAGING}"
    try:
        write_file(staging, data, like=path)
        rename(staging, path)
    except OSError as error:
        cause = f"it cannot be written ({error.strerror or error}); what was there is unchanged"
        raise InputError(str(path), cause, REMEDY) from error
    finally:
        discard(staging)


def write_file(path: Path, data: bytes | str | Iterable[str], like: Path | None = None) -> None:
    """Write and flush a staging file, not atomically. It gets the permissions of `like`, if that exists.

    A large text can be given in pieces.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as stream:
        if like and like.is_file():
            shutil.copymode(like, path)
        for piece in [data] if isinstance(data, bytes | str) else data:
            stream.write(piece.encode("utf-8", errors="replace") if isinstance(piece, str) else piece)
        stream.flush()
        os.fsync(stream.fileno())


def is_in_use(error: OSError) -> bool:
    """Whether this may mean that another program has the file open."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def rename(source: Path, target: Path) -> None:
    """Rename, replacing any file at `target`, and retrying briefly while a file is in use."""
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except OSError as error:
            if not is_in_use(error):
                raise
        time.sleep(pause)
    source.replace(target)


def discard(path: Path) -> None:
    """Delete a file or folder, read-only ones too. What cannot be deleted is left."""
    with suppress(OSError):
        if path.is_symlink():
            path.unlink()
        elif path.is_dir():
            with suppress(OSError):
                path.chmod(stat.S_IRWXU)
            for inner in list(path.iterdir()):
                discard(inner)
            path.rmdir()
        elif path.exists():
            try:
                path.unlink()
            except PermissionError:
                path.chmod(stat.S_IWRITE)
                path.unlink()
