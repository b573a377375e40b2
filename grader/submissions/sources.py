"""List the files within a folder or a zip. Nothing is unpacked to disk, so a path in a zip can do no harm."""

import io
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from grader.errors import InputError
from grader.files import limits, open_zip, read_bytes
from grader.files.any_format import XLS_START, ZIP_STARTS
from grader.files.system_files import is_system_file
from grader.files.text import IMAGE_STARTS, unmarked_unicode
from grader.submissions.attempt import Notice, ReadingBuilder
from grader.submissions.zip_times import upload_times

_HIDDEN = re.compile(r"(?:^|/)\.git/|\.zip/index\.html$")
# Documents, slides and workbooks are zips too, and are told by these entries.
_DOCUMENT_ENTRIES = {"word/document.xml", "ppt/presentation.xml"}
_OFFICE_ENTRIES = {"[Content_Types].xml", "xl/workbook.xml", "content.xml", "Index/Document.iwa"}
_ZIP_DEPTH = 3
_UTF8_FLAG = 0x800


class Source(NamedTuple):
    name: str
    data: bytes = b""
    time: datetime | None = None
    """When it was uploaded to Moodle, without a zone."""
    binary: str = ""
    """SCAN, DOCUMENT or OTHER for a file that cannot be a table, and is left unread."""
    error: InputError | None = None


class Sources:
    def __init__(self, builder: ReadingBuilder) -> None:
        self._builder = builder
        self._unpacked = 0
        self.complete = True
        """False once something on the disk could not be read. It may be readable later, or missing from a copy."""

    def in_path(self, path: Path) -> Iterator[Source]:
        root = Path(os.path.normpath(path.absolute()))
        files = {root.name: root}
        if root.is_dir():
            files = {}
            for folder, inner, names in os.walk(root, onerror=self._unlisted):
                linked = (name for name in inner if Path(folder, name).is_symlink())
                for file in (Path(folder, name) for name in (*names, *linked)):
                    files[file.relative_to(root.parent).as_posix()] = file
        for found in sorted(files, key=_sending_order):
            name = found.encode("utf-8", errors="replace").decode("utf-8")
            if is_hidden(name):
                continue
            try:
                if binary := kind_by_head(_head(files[found])):
                    yield Source(name, binary=binary)
                else:
                    limit = limits.ZIP_BYTES if name.lower().endswith(".zip") else None
                    yield from self._in_bytes(Source(name, self._read(files[found], limit)))
            except InputError as error:
                yield Source(name, error=error)

    def _read(self, file: Path, limit: int | None) -> bytes:
        try:
            return read_bytes(file, limit)
        except InputError:
            self.complete = False
            raise

    def _in_bytes(self, source: Source, depth: int = 0) -> Iterator[Source]:
        entries = _zip_entries(source.data)
        if entries is not None and (entries & _DOCUMENT_ENTRIES or b"opendocument.text" in source.data[:100]):
            yield Source(source.name, binary=DOCUMENT)
        elif entries is not None and source.data.startswith(ZIP_STARTS) and not entries & _OFFICE_ENTRIES:
            yield from self._in_zip(source, depth)
        else:
            yield source

    def _in_zip(self, source: Source, depth: int) -> Iterator[Source]:
        name = source.name
        if depth >= _ZIP_DEPTH:
            raise InputError(name, f"zips are nested more than {_ZIP_DEPTH} deep", "Unpack it first.")
        with open_zip(source.data, name) as archive:
            entries = [(f"{name}/{_entry_name(e)}", e) for e in archive.infolist() if not e.is_dir()]
            if not entries:
                raise InputError(name, "the zip is empty", "Download it again.")
            size = self._unpacked + sum(entry.file_size for _, entry in entries)
            limits.check_size(size, name, limits.ZIP_BYTES)  # zips within zips share the one limit
            self._unpacked = size
            # The times within a student's own zip prove nothing.
            times = {} if "_assignsubmission_" in name else upload_times(archive.infolist())
            for inner, entry in sorted(entries, key=lambda named: _sending_order(named[0])):
                if is_hidden(inner):
                    continue
                try:
                    time = times.get(entry.filename, source.time)
                    yield from self._in_entry(Source(inner, time=time), archive, entry, depth)
                except InputError as error:
                    yield Source(inner, error=error)

    def _in_entry(
        self, source: Source, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, depth: int
    ) -> Iterator[Source]:
        try:
            with archive.open(entry) as stream:
                binary = kind_by_head(stream.read(HEAD_BYTES))
            if not binary:
                limits.check_size(entry.file_size, source.name)
                source = source._replace(data=limits.unpack(archive, entry))
        except limits.ZIP_FAULTS as error:
            raise InputError(source.name, "it is damaged or has a password", "Ask for it again.") from error
        yield from [source._replace(binary=binary)] if binary else self._in_bytes(source, depth + 1)

    def _unlisted(self, error: OSError) -> None:
        self.complete = False
        reason = f"the folder cannot be read ({error.strerror})"
        self._builder.set_aside.append(Notice(str(error.filename), None, reason))


def content_of(path: Path, name: str) -> Source | None:
    """The file within `path` that a notice calls `name`, which may be that of one of its worksheets."""
    for file in (path, *path.rglob("*")):
        own = file.relative_to(path.parent).as_posix().encode(errors="replace").decode()
        if _is_named(own, name) and file.is_file():
            return Source(own, read_bytes(file, limits.ZIP_BYTES))
        if name.startswith(f"{own}/") and file.is_file():
            return _content_in_zip(file, own, name)
    return None


def _content_in_zip(source: bytes | Path, outer: str, name: str, depth: int = 1) -> Source | None:
    with open_zip(source, outer) as archive:
        for entry in archive.infolist():
            own = f"{outer}/{_entry_name(entry)}"
            holds_it = name.startswith(f"{own}/") and depth < _ZIP_DEPTH
            if not entry.is_dir() and (holds_it or _is_named(own, name)):
                limits.check_size(entry.file_size, own)
                try:
                    data = limits.unpack(archive, entry)
                except limits.ZIP_FAULTS as error:
                    raise InputError(own, "it is damaged or has a password", "Ask for it again.") from error
                return _content_in_zip(data, own, name, depth + 1) if holds_it else Source(own, data)
    return None


def _is_named(file: str, name: str) -> bool:
    return name == file or (name.startswith(f"{file} [") and name.endswith("]"))


def is_hidden(name: str) -> bool:
    """Whether this is a system's or a program's own file, and nobody's work."""
    return is_system_file(name) or bool(_HIDDEN.search(name))


def _head(path: Path) -> bytes:
    with suppress(OSError):  # reading it whole reports the fault
        if path.is_file():
            with path.open("rb") as stream:
                return stream.read(HEAD_BYTES)
    return b""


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


HEAD_BYTES = 4096
SCAN, DOCUMENT, OTHER = "a scan, photo or PDF", "a document", "neither text nor a spreadsheet"

_SCAN = re.compile(
    IMAGE_STARTS + rb"|\s*%PDF|BM....\0\0\0\0|AT&TFORM|....ftyp(?:hei|hev|mif|msf|avi)|\0\0\0\x0c(?:jP  |JXL )",
    re.DOTALL,
)
_TABLE = (*ZIP_STARTS, XLS_START, b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")


def kind_by_head(head: bytes) -> str:
    """Classify a file by its first bytes: SCAN, DOCUMENT, OTHER, or "" for what may be a table or a zip."""
    if _SCAN.match(head):
        return SCAN
    if head.startswith(b"{\\rtf"):
        return DOCUMENT
    if head.startswith(_TABLE) or unmarked_unicode(head) != "utf-8":
        return ""
    return OTHER if len(_CONTROL.findall(head)) > 1 + len(head) // 50 else ""


def _zip_entries(data: bytes) -> set[str] | None:
    """The names in a zip, or None if the data is not a readable zip."""
    if data.startswith(b"PK"):
        with suppress(*limits.ZIP_FAULTS), zipfile.ZipFile(io.BytesIO(data)) as archive:
            return set(archive.namelist())
    return None
