"""Changing some cells of a delimited file, and no other byte."""

import re
from collections.abc import Mapping

from grader.errors import InputError
from grader.files.delimited import split_text
from grader.files.table import Cell
from grader.files.text import decode
from grader.files.writing import cell_text


def edit_table(
    data: bytes, name: str, changes: Mapping[int, Mapping[int, Cell]], *, drop_column: int | None = None
) -> bytes:
    """`changes[row number][column]` is the new cell. A character that the encoding lacks becomes `?`."""
    decoded = decode(data, name)
    if decoded.mark + decoded.text.encode(decoded.encoding, errors="replace") != data:
        raise InputError(name, "its encoding cannot be told for certain", "Save it as CSV in UTF-8.")
    delimited = split_text(decoded.text, name)
    lines, delimiter, start = delimited.lines, delimited.delimiter, delimited.first_line
    escaped, spaces = re.escape(delimiter), " *" if delimited.spaced else ""
    field = re.compile(rf'((?:{spaces}"(?:[^"]|"")*")?[^{escaped}]*){escaped}')
    pieces = lines[:start]
    for number, (end, _) in enumerate(delimited.records(), 1):
        record, start = "".join(lines[start:end]), end
        body = record.rstrip("\r\n")
        fields = field.findall(body + delimiter)
        all_quoted = all(text.startswith('"') for text in fields)
        for column, cell in changes.get(number, {}).items():
            fields += [""] * (column + 1 - len(fields))
            text = cell_text(cell)
            if all_quoted or fields[column].startswith('"') or re.search(rf'[{escaped};\t"\r\n]', text):
                text = '"' + text.replace('"', '""') + '"'
            fields[column] = text
        if drop_column is not None:
            del fields[drop_column : drop_column + 1]
        pieces.append(delimiter.join(fields) + record[len(body) :])
    return decoded.mark + "".join(pieces).encode(decoded.encoding, errors="replace")
