"""What has been mailed, in sent.jsonl (see docs/stored-formats.md). Lines are only ever added."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias, get_args

from grader.errors import InputError
from grader.files import lock_folder, read_bytes
from grader.files.atomic import REMEDY
from grader.files.limits import ZIP_BYTES

_FORMAT, _VERSION = "vibgrade-mail", 1

State: TypeAlias = Literal["sending", "sent", "refused"]


class Entry(NamedTuple):
    """A `sending` entry that no other follows is a message that the server may or may not have taken."""

    time: str
    what: str
    student: str
    address: str
    content: str
    """A digest of the files or the link."""
    state: State
    reply: str = ""
    message_id: str = ""
    sender: str = ""
    server: str = ""
    user: str = ""


@dataclass(frozen=True)
class MailLog:
    home: Path

    @property
    def path(self) -> Path:
        return self.home / "sent.jsonl"

    def read(self) -> list[Entry]:
        """The earliest first."""
        if not (lines := self._whole_lines().splitlines()):
            return []
        try:
            head, *entries = map(json.loads, lines)
            if head["format"] != _FORMAT:
                raise ValueError(f"its format is not {_FORMAT}")
            if head["version"] > _VERSION:
                raise InputError(str(self.path), "it was written by a later release of vibgrade", "Upgrade vibgrade.")
            if any(entry["state"] not in get_args(State) for entry in entries):
                raise ValueError("a state is unknown")
            return [Entry(*(entry[name] for name in Entry._fields)) for entry in entries]
        except (ValueError, LookupError, TypeError) as error:
            remedy = "Restore it from a backup. If you move it away, everybody is mailed again."
            raise InputError(str(self.path), f"it is damaged ({error})", remedy) from error

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep out other senders. Marking is not held up."""
        # Taking a lock clears temporary files from the folder above it, which must not be the assignment's own.
        with lock_folder(self.home / ".lock"):
            if self.path.exists():
                os.truncate(self.path, len(self._whole_lines()))
            yield

    def add(self, entry: Entry) -> None:
        """It is on disk when this returns. Hold the lock."""
        try:
            with self.path.open("ab") as stream:
                head = [{"format": _FORMAT, "version": _VERSION}] * (not stream.tell())
                stream.write("".join(f"{json.dumps(line)}\n" for line in (*head, entry._asdict())).encode())
                stream.flush()
                os.fsync(stream.fileno())
        except OSError as error:
            raise InputError(str(self.path), f"it cannot be written ({error.strerror or error})", REMEDY) from error

    def _whole_lines(self) -> bytes:
        """A kill or a full disk may have left half a line."""
        data = read_bytes(self.path, ZIP_BYTES) if self.path.exists() else b""
        return data[: data.rfind(b"\n") + 1]
