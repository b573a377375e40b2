"""Lines of text in each format in which students send answers."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Mapping, Sequence
from html import escape

from grader.files import csv_bytes

_OPEN_DOCUMENT = "application/vnd.oasis.opendocument.spreadsheet"
_NAMESPACE = 'xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0"'
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def zip_bytes(entries: Mapping[str, bytes]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in entries.items():
            entry = zipfile.ZipInfo(name)  # undated: the same files, the same bytes
            entry.external_attr = 0o644 << 16
            # OpenDocument's first entry must not be compressed.
            archive.writestr(entry, data, zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _text(lines: Sequence[str]) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig", errors="replace")


def _csv(lines: Sequence[str]) -> bytes:
    return csv_bytes([line] for line in lines)


def _xlsx(lines: Sequence[str]) -> bytes:
    import xlsxwriter

    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})
        page = workbook.add_worksheet("Feedback")
        page.hide_gridlines(2)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        # Matrices and tables are laid out with spaces.
        page.set_column(0, 0, 125, workbook.add_format({"font_name": "Courier New", "font_size": 10}))
        for number, line in enumerate(lines):
            page.write_string(number, 0, f" {line}")  # the space keeps xlsxwriter from taking <r> for its markup
    return stream.getvalue()


def _ods(lines: Sequence[str]) -> bytes:
    row = '<table:table-row><table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(row.format(escape(_NOT_XML.sub(" ", line), quote=False)) + "</table:table-row>" for line in lines)
    spaces = " ".join(map(_NAMESPACE.format, ("office", "table", "text")))
    content = (
        f'<office:document-content {spaces} office:version="1.2"><office:body><office:spreadsheet>'
        f'<table:table table:name="Feedback"><table:table-column/>{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    manifest = (
        f'<manifest:manifest {_NAMESPACE.format("manifest")} manifest:version="1.2">'
        f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{_OPEN_DOCUMENT}"/>'
        '<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>'
    )
    files = {"mimetype": _OPEN_DOCUMENT, "META-INF/manifest.xml": manifest, "content.xml": content}
    return zip_bytes({name: text.encode(errors="replace") for name, text in files.items()})


TEXT_FORMATS: Mapping[str, Callable[[Sequence[str]], bytes]] = {
    ".xlsx": _xlsx,
    ".ods": _ods,
    ".csv": _csv,
    ".tsv": _csv,
    ".txt": _text,
}
