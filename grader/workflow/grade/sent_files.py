"""Opening a file that a student sent, which may hold anything."""

import io
import re
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from grader.errors import InputError
from grader.marking.results import ReviewItem
from grader.submissions.sources import content_of
from grader.workflow.store import hand_ins, received
from grader.workflow.store.folder import Folder
from grader.workflow.store.received import SentFile

DOWNLOAD, PDF = "application/octet-stream", "application/pdf"
_PICTURES = {
    "image/png": rb"\x89PNG\r\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"(?s)RIFF....WEBP",
}
"""By their first bytes. SVG can hold scripts, and is not among them."""
_DRAWN = re.compile(
    "/(Text|FreeText|Line|Square|Circle|Polygon|PolyLine|Highlight|Underline|Squiggly|StrikeOut|Stamp|Caret|Ink|Widget)"
)
"""Annotations that may be a student's writing."""
_ACTIVE = ("/A", "/AA", "/PA", "/AF", "/Parent", "/Popup", "/IRT", "/P", "/ExData")


class Opened(NamedTuple):
    name: str
    data: bytes
    media_type: str
    """DOWNLOAD, unless it is safe to show."""


def files_for(item: ReviewItem, own: Sequence[SentFile], kept: Sequence[Path]) -> list[SentFile]:
    """The file that a review item is about, and then the rest of its student's `own`. `kept` are the submissions."""
    about = [file for file in own if item.file == file.name or item.file.startswith(f"{file.name} [")]
    if not about and not any(file.name.startswith(f"{item.file}/") for file in own):
        holding = (path for path in kept if re.match(rf"{re.escape(path.name)}(?:$|/| \[)", item.file))
        about = [SentFile(int(path.parent.name), item.file) for path in holding]
    return list(dict.fromkeys([*about, *own]))


def open_sent(root: Path, number: int, name: str, *, original: bool = False) -> Opened:
    """A PDF is shown as a copy of its pages alone. The `original` is always a download."""
    if not (found := _content(Folder(root), number, name)):
        raise InputError(name, f"submission {number} has no such file", "Follow a link from the student's page.")
    own, data = PurePosixPath(found[0]).name, found[1]
    if not original and re.match(rb"\s*%PDF", data) and (pages := _pages_only(data)):
        return Opened(own, pages, PDF)
    shown = (kind for kind, start in _PICTURES.items() if not original and re.match(start, data))
    return Opened(own, data, next(shown, DOWNLOAD))


def _content(folder: Folder, number: int, name: str) -> tuple[str, bytes] | None:
    if number == hand_ins.SUBMISSION:
        return hand_ins.read_scan(folder, name)
    kept = received.find(folder, str(number))
    found = content_of(kept, name or kept.name)
    return (found.name, found.data) if found else None


def _pages_only(data: bytes) -> bytes | None:
    """Without scripts, actions, links, media and attachments. None if the PDF cannot be read."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import ArrayObject, NameObject

    try:
        writer, stream, pages = PdfWriter(), io.BytesIO(), list(PdfReader(io.BytesIO(data)).pages)
        for page in pages:
            annotations = [a for a in page.annotations or () if _DRAWN.fullmatch(str(a.get_object().get("/Subtype")))]
            page[NameObject("/Annots")] = ArrayObject(annotations)
            for owner in (page, *(each.get_object() for each in annotations)):
                for key in (*_ACTIVE, "/PresSteps", "/B"):
                    owner.pop(key, None)
        for page in pages:
            writer.add_page(page)
        writer.write(stream)
    except Exception:  # damage raises anything
        return None
    return stream.getvalue() if pages else None
