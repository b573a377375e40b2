"""Several PDFs as one."""

import io
from collections.abc import Iterable

from pypdf import PdfReader, PdfWriter


def bind(documents: Iterable[bytes], title: str, two_sided: bool = False) -> bytes:
    """With `two_sided`, each starts on an odd page."""
    book = PdfWriter()
    for document in documents:
        if two_sided and len(book.pages) % 2:
            book.add_blank_page()
        for page in PdfReader(io.BytesIO(document)).pages:
            book.add_page(page)
    book.metadata = {"/Title": title}
    stream = io.BytesIO()
    book.write(stream)
    return stream.getvalue()
