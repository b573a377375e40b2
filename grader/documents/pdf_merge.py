"""Several PDFs as one, which records where each began, so that it can be taken apart again."""

import io
import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from pypdf import PageObject, PdfReader, PdfWriter

Pages: TypeAlias = Sequence[PageObject]
Label: TypeAlias = tuple[str, ...]
"""Says what one of the PDFs holds."""

_CONTENTS = "/Batches"


def pages_of(document: bytes) -> Pages:
    return PdfReader(io.BytesIO(document)).pages


def bind(documents: Iterable[tuple[Label, Pages]], title: str, two_sided: bool = False) -> bytes:
    """With `two_sided`, each starts on an odd page."""
    merged, contents = PdfWriter(), []
    for label, pages in documents:
        if two_sided and len(merged.pages) % 2:
            merged.add_blank_page()
        contents.append((label, len(merged.pages), len(merged.pages) + len(pages)))
        for page in pages:
            merged.add_page(page)
    merged.metadata = {"/Title": title, _CONTENTS: json.dumps(contents)}
    stream = io.BytesIO()
    merged.write(stream)
    return stream.getvalue()


def unbind(path: Path) -> dict[Label, Pages]:
    """Empty unless the file is as `bind` wrote it."""
    try:
        reader = PdfReader(io.BytesIO(path.read_bytes()), strict=True)
        about, pages = dict[str, object](reader.metadata or {}), list(reader.pages)
        contents = json.loads(str(about[_CONTENTS]))
    except Exception:  # a damaged PDF can raise nearly anything
        return {}
    # A program that saves a PDF again puts its own name or the date into it.
    intact = about.keys() == {"/Title", _CONTENTS} and contents[-1][-1] == len(pages)
    return {tuple(label): pages[start:end] for label, start, end in contents} if intact else {}
