"""Drafts: assignment files, with their pictures, that are kept in the course's folder until they are issued."""

import json
import re
import secrets
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from grader.assignment.issued import digest
from grader.assignment.settings import RECOMMENDED
from grader.errors import InputError
from grader.files import lock_folder, read_stored, read_text, write_atomic
from grader.files.atomic import discard
from grader.files.system_files import copy_files
from grader.workflow.building.document import content, rewritten
from grader.workflow.building.problems import merged, problem_ids
from grader.workflow.store.folder import LOCK_TIMEOUT, Folder
from grader.workflow.store.settings import DRAFTS

_FORMAT, _VERSION = "vibgrade-draft", 1
_ID = re.compile(r"(?:edit-)?[0-9a-f]{1,40}")


class Stale(InputError):
    """Somebody else has changed what was being edited."""


class NoDraft(InputError):
    def __init__(self) -> None:
        super().__init__("draft", "it has been issued, applied or deleted", "Choose another under New assignment.")


@dataclass(frozen=True)
class Origin:
    """The issued assignment that a draft changes."""

    assignment: str
    source: str
    """Its file as it was when the changes began."""


@dataclass(frozen=True)
class Draft:
    home: Path

    @property
    def id(self) -> str:
        return self.home.name

    @property
    def file(self) -> Path:
        return self.home / "assignment.toml"

    @property
    def _record(self) -> Path:
        return self.home / ".draft.json"

    @property
    def exists(self) -> bool:
        return self._record.is_file() and not any(p.is_symlink() for p in (self.home.parent, self.home, self.file))

    @property
    def source(self) -> str:
        return _lines(read_text(self.file))

    @cached_property
    def origin(self) -> Origin | None:
        with read_stored(self._record, _FORMAT, _VERSION, "Delete the draft.") as stored:
            return Origin(**stored["changes"]) if stored["changes"] else None

    @property
    def retired_ids(self) -> list[str]:
        with suppress(InputError):
            return problem_ids(content(self.origin.source)) if self.origin else []
        return []

    @contextmanager
    def locked(self, based_on: str = "") -> Iterator[None]:
        """`based_on` is the digest of the text that the user saw."""
        if not self.exists:
            raise NoDraft
        with lock_folder(self.home, LOCK_TIMEOUT):
            if not self.exists:
                raise NoDraft
            if based_on and based_on != digest(self.source):
                raise Stale("draft", "it has been changed in another window", "Nothing was saved.")
            yield

    def change(self, based_on: str, edit: Callable[[str], str]) -> str:
        """Returns the new text."""
        with self.locked(based_on):
            before = self.source
            if (after := _lines(edit(before))) != before:
                write_atomic(self.file, after)
            return after

    def add_picture(self, name: str, data: bytes) -> str:
        """Returns its name. No picture is ever replaced, so a change of picture is a change of the text."""
        path = self.home / name.lstrip(".")
        if path.exists() and (path == self.file or not path.is_file() or path.read_bytes() != data):
            path = self.home / f"{path.stem}-{sha256(data).hexdigest()[:6]}{path.suffix}"
        write_atomic(path, data)
        return path.name

    def delete(self, based_on: str = "") -> None:
        with self.locked(based_on):
            self.close()
        discard(self.home)

    def close(self) -> None:
        """End the draft, under its lock. Its folder can be deleted once that is released."""
        self._record.unlink()

    def begin(self, source: str, origin: Origin | None = None) -> None:
        """The record is written last, and makes the folder a draft."""
        write_atomic(self.file, source)
        record = {"format": _FORMAT, "version": _VERSION, "changes": origin and vars(origin)}
        write_atomic(self._record, json.dumps(record, ensure_ascii=False, indent=1) + "\n")


@dataclass(frozen=True)
class Listed:
    id: str
    saved: datetime
    title: str = "A draft that cannot be read"
    problems: int = 0
    changes: str = ""
    """The id of the issued assignment that it changes."""


def _lines(source: str) -> str:
    return source.replace("\r\n", "\n")


def empty_source() -> str:
    return rewritten("", {"seed": secrets.token_hex(6), **RECOMMENDED})


def new_draft(root: Path, source: str, pictures: Mapping[str, bytes] | None = None) -> Draft:
    draft = Draft(root / DRAFTS / secrets.token_hex(5))
    draft.begin(source)
    for name, data in (pictures or {}).items():
        draft.add_picture(name, data)
    return draft


def find_draft(root: Path, id: str) -> Draft:
    draft = Draft(root / DRAFTS / id)
    if not _ID.fullmatch(id) or not draft.exists:
        raise NoDraft
    return draft


def list_drafts(root: Path) -> list[Listed]:
    """The latest first. Settings that were only looked at are left out."""
    found = []
    for draft in map(Draft, (root / DRAFTS).glob("*")):
        if draft.exists:
            listed = Listed(draft.id, datetime.fromtimestamp(draft.home.stat().st_mtime))
            with suppress(InputError):
                if draft.origin and draft.origin.source == draft.source:
                    continue
                table = content(draft.source)
                title, changes = str(table.get("title") or "Untitled"), draft.origin.assignment if draft.origin else ""
                saved = datetime.fromtimestamp(draft.file.stat().st_mtime)
                listed = replace(listed, saved=saved, title=title, problems=len(problem_ids(table)), changes=changes)
            found.append(listed)
    return sorted(found, key=lambda listed: listed.saved, reverse=True)


def kept_source(folder: Folder) -> str:
    return _lines(read_text(folder.assignment))


def draft_of(root: Path, id: str, folder: Folder, catch_up: bool = False) -> Draft:
    """The one draft of changes to an issued assignment. Until it is edited, it follows the assignment's file.

    With `catch_up`, an edited one does too, and its changes are merged with those made to the file since.
    """
    home = root / DRAFTS / f"edit-{digest(id)}"
    if home.is_symlink() or home.parent.is_symlink():
        raise InputError(str(home), "it is a link", "Delete it.")
    with lock_folder(home, LOCK_TIMEOUT):
        draft, kept = Draft(home), kept_source(folder)
        origin = draft.origin if draft.exists else None
        if origin is None or origin.source == draft.source:
            copy_files(folder.assignment.parent, home)
            draft.begin(kept, Origin(id, kept))
        elif catch_up and origin.source != kept:
            source = merged(origin.source, draft.source, kept)
            for path in folder.assignment.parent.rglob("*"):
                if path.is_file() and not (copy := home / path.relative_to(folder.assignment.parent)).exists():
                    write_atomic(copy, path.read_bytes())
            draft.begin(source, Origin(id, kept))
    return Draft(home)
