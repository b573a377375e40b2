"""Several PDFs as one."""

import io
from collections.abc import Iterable

from pypdf import PdfReader, PdfWriter


def bind(documents: Iterable[bytes], title: str, two_sided: bool = False) -> bytes:
    """With `two_sided`, each starts on an odd page."""
    merged = PdfWriter()
    for document in documents:
        if two_sided and len(merged.pages) % 2:
            merged.add_blank_page()
        for page in PdfReader(io.BytesIO(document)).pages:
            merged.add_page(page)
    merged.metadata = {"/Title": title}
    stream = io.BytesIO()
    merged.write(stream)
    return stream.getvalue()
