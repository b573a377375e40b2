"""The files within a folder or a zip. Nothing is unpacked to disk, so no name can lead anywhere."""

import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from grader.errors import InputError
from grader.files import is_archive, limits, open_zip, read_bytes
from grader.submissions.attempt import Findings, Notice

_NOBODYS = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.git/|(?:\._|~\$|\.~lock)[^/]*$|(?:\.DS_Store|Thumbs\.db|desktop\.ini)$)"
    r"|_attempt_\d{4}(?:-\d\d){5}\.txt$|\.zip/index\.html$"
)
"""Files that are nobody's work: the system's hidden files and an LMS's receipts."""
_ZIP_DEPTH = 3
_UTF8_FLAG = 0x800


class Sources:
    """Yields (name, bytes) for each file, and records those that it cannot read."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._unpacked = 0

    def in_path(self, path: Path) -> Iterator[tuple[str, bytes]]:
        root = Path(os.path.normpath(path.absolute()))
        files = {root.name: root}
        if root.is_dir():
            files = {}
            for folder, inner, names in os.walk(root, onerror=self._unlisted):
                linked = (name for name in inner if Path(folder, name).is_symlink())
                for file in (Path(folder, name) for name in (*names, *linked)):
                    files[file.relative_to(root.parent).as_posix()] = file
        for name in sorted(files, key=_sending_order):
            try:
                limit = limits.ZIP_BYTES if name.lower().endswith(".zip") else None
                yield from self._in_bytes(name, read_bytes(files[name], limit))
            except InputError as error:
                self._findings.set_aside.append(refusal(name, error))

    def _in_bytes(self, name: str, data: bytes, depth: int = 0) -> Iterator[tuple[str, bytes]]:
        name = name.encode("utf-8", errors="replace").decode("utf-8")
        if _NOBODYS.search(name):
            return
        if not is_archive(data):
            yield name, data
        else:
            try:
                yield from self._in_zip(name, data, depth)
            except InputError as error:
                self._findings.set_aside.append(refusal(name, error))

    def _in_zip(self, name: str, data: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        if depth >= _ZIP_DEPTH:
            raise InputError(name, f"zips are nested more than {_ZIP_DEPTH} deep", "Unpack it first.")
        with open_zip(data, name) as archive:
            entries = [(f"{name}/{_entry_name(e)}", e) for e in archive.infolist() if not e.is_dir()]
            if not entries:
                raise InputError(name, "the zip is empty", "Download it again.")
            size = self._unpacked + sum(entry.file_size for _, entry in entries)
            limits.check_size(size, name, limits.ZIP_BYTES)  # zips within zips share the one limit
            self._unpacked = size
            for inner, entry in sorted(entries, key=lambda named: _sending_order(named[0])):
                try:
                    limits.check_size(entry.file_size, inner)
                    content = limits.unpack(archive, entry)
                except InputError as error:
                    self._findings.set_aside.append(refusal(inner, error))
                except limits.ZIP_FAULTS:
                    reason = "it is damaged or has a password. Ask for it again."
                    self._findings.set_aside.append(Notice(inner, None, reason))
                else:
                    yield from self._in_bytes(inner, content, depth + 1)

    def _unlisted(self, error: OSError) -> None:
        reason = f"the folder cannot be read ({error.strerror})"
        self._findings.set_aside.append(Notice(str(error.filename), None, reason))


def refusal(name: str, error: InputError, student: str = "") -> Notice:
    return Notice(name, None, f"{error.cause}. {error.remedy}", student)


def _entry_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & _UTF8_FLAG:  # macOS writes UTF-8 without saying so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")


def _sending_order(name: str) -> list[str]:
    """Numbers by value, "answers" before "answers (1)", and Canvas's late files by their rising ids."""
    stem = name.removesuffix(PurePosixPath(name).suffix).casefold().replace("_late_", "_")
    return [re.sub(r"\d+", lambda number: number[0].zfill(20), stem), name]
