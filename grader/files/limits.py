"""Limits on the size of input, and reading of files and zips within them."""

import io
import lzma
import zipfile
import zlib
from pathlib import Path

from grader.errors import InputError

MEGABYTE = 1_000_000
FILE_BYTES = 200 * MEGABYTE
ROWS = 2_000_000
WORKBOOK_CELLS = 20_000_000
WORKBOOK_BYTES = 500 * MEGABYTE
ZIP_BYTES = 2_000 * MEGABYTE
ZIP_ENTRIES = 200_000

# What zipfile raises for a damaged, encrypted or oddly compressed archive.
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
_SPLIT = "Split it into smaller files."


def check_size(size: int, name: str, limit: int | None = None) -> None:
    limit = limit or FILE_BYTES
    if size > limit:
        raise InputError(name, f"it is larger than the limit of {limit // MEGABYTE:,} MB", _SPLIT)


def check_rows(rows: int, name: str) -> None:
    if rows > ROWS:
        raise InputError(name, f"it has more than the limit of {ROWS:,} rows", _SPLIT)


def check_cells(cells: int, name: str) -> None:
    if cells > WORKBOOK_CELLS:
        raise InputError(name, f"its sheets span more than the limit of {WORKBOOK_CELLS:,} cells", _SPLIT)


def read_bytes(path: Path, limit: int | None = None) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError(str(path), "it is not a file", "Give the path of a file.")
        check_size(path.stat().st_size, str(path), limit)
        return path.read_bytes()
    except OSError as error:
        raise InputError(str(path), f"it cannot be read ({error.strerror})", "Check the path.") from error


def open_zip(source: bytes | Path, name: str, limit: int | None = None) -> zipfile.ZipFile:
    """Open a zip after checking its declared sizes. zipfile never returns more of an entry than was declared."""
    limit = limit or ZIP_BYTES
    try:
        archive = zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source)
    except ZIP_FAULTS as error:
        raise InputError(name, "the file is damaged or cut short", "Download or save it again.") from error
    entries = archive.infolist()
    if len(entries) > ZIP_ENTRIES or sum(entry.file_size for entry in entries) > limit:
        archive.close()
        cause = f"it unpacks past the limit of {limit // MEGABYTE:,} MB or {ZIP_ENTRIES:,} files"
        raise InputError(name, cause, _SPLIT)
    return archive


def unpack(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    # Asking for a size keeps an entry that understates its own from being inflated whole.
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)
