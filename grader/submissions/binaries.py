"""Files that hold no table, told by their first bytes. Decoding a photo as text takes a second."""

import io
import re
import zipfile
from contextlib import suppress

from grader.files import limits

HEAD_BYTES = 4096
SCAN, DOCUMENT, OTHER = "a scan, photo or PDF", "a document", "neither text nor a spreadsheet"

_SCAN = re.compile(
    rb"\s*%PDF|\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0|AT&TFORM"
    rb"|....ftyp(?:hei|hev|mif|msf|avi)|\0\0\0\x0c(?:jP  |JXL )",
    re.DOTALL,
)
_TABLE = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")


def kind_by_head(head: bytes) -> str:
    """One of the kinds above, or "" for what may be a table or a zip."""
    if _SCAN.match(head):
        return SCAN
    if head.startswith(b"{\\rtf"):
        return DOCUMENT
    if head.startswith(_TABLE):
        return ""
    unmarked_utf16 = abs(head[::2].count(0) - head[1::2].count(0)) > len(head) / 8
    return OTHER if not unmarked_utf16 and len(_CONTROL.findall(head)) > 1 + len(head) // 50 else ""


def is_document(data: bytes) -> bool:
    """Whether this zip is a word processor's file or a set of slides."""
    if data.startswith(b"PK"):
        with suppress(*limits.ZIP_FAULTS), zipfile.ZipFile(io.BytesIO(data)) as archive:
            office = not {"word/document.xml", "ppt/presentation.xml"}.isdisjoint(archive.namelist())
            return office or b"opendocument.text" in data[:100]
    return False
