"""The files in results/cache, which only save time. Each has a checksum, and then lines of tab-separated fields."""

import hashlib
import json
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import fields
from datetime import datetime, tzinfo
from functools import cache
from importlib.metadata import version
from itertools import chain
from pathlib import Path
from typing import Any

from grader.assignment.issued import digest
from grader.assignment.zones import stored_time
from grader.files.atomic import write_file
from grader.workflow.store.marker_version import MARKER_VERSION

_LIBRARIES = ("charset-normalizer", "jinja2", "lark", "numpy", "pint", "python-calamine", "sympy", "typst", "xlrd")
"""Those that a submission, a mark or a feedback page passes through."""


def _plain(value: Any) -> object:
    if isinstance(value, datetime):
        return stored_time(value)
    return repr(value) if isinstance(value, tzinfo) else [getattr(value, field.name) for field in fields(value)]


encode = json.JSONEncoder(check_circular=False, separators=(",", ":"), default=_plain).encode
"""JSON in ASCII and on one line, with a dataclass as the list of its fields."""


def key_of(*inputs: object) -> str:
    """A digest of the `inputs`, and of the code that works on them."""
    return digest(encode([MARKER_VERSION, _platform(), *inputs]))


@cache
def _platform() -> str:
    return digest(repr([sys.version, *map(version, _LIBRARIES)]))


def read_cache(path: Path, *beside: Path) -> list[list[str]]:
    """No lines if it is missing, or if it or the files `beside` it are not as they were written."""
    with suppress(OSError, ValueError), path.open(encoding="ascii") as stream:
        checksum, lines = stream.readline(), [text.removesuffix("\n").split("\t") for text in stream]
        if checksum == _checksum(lines, beside):
            return lines
    return []


def write_cache(path: Path, lines: Sequence[Sequence[str]], *beside: Path) -> None:
    write_file(path, chain([_checksum(lines, beside)], map(_text, lines)))


def _text(line: Sequence[str]) -> str:
    return "\t".join(line) + "\n"


def _checksum(lines: Iterable[Sequence[str]], beside: Iterable[Path]) -> str:
    whole = hashlib.sha256()
    for path in beside:
        with path.open("rb") as stream:
            whole.update(hashlib.file_digest(stream, "sha256").digest())
    for line in lines:
        whole.update(_text(line).encode())
    return _text([whole.hexdigest()])
