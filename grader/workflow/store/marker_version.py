"""Which code gives the marks."""

import hashlib
import os
from collections.abc import Iterator
from importlib import import_module
from io import FileIO

from grader.files.system_files import is_system_file

_PACKAGES = ("grader", "grader.templates", "problem_bank")
_NOT_SOURCE = (".", "__pycache__")


def source_digest(*homes: str) -> str:
    """Of the names and content of the files in these folders, whatever line ends they were checked out with."""
    whole = hashlib.sha256()
    for name, path in (file for home in homes for file in _files(home)):
        with FileIO(path) as file:
            whole.update(os.fsencode(name) + hashlib.sha256(file.readall().replace(b"\r\n", b"\n")).digest())
    return whole.hexdigest()[:16]


def _files(home: str, prefix: str = "") -> Iterator[tuple[str, str]]:
    for entry in sorted(os.scandir(home), key=lambda entry: entry.name):
        name = prefix + entry.name
        # An installed copy has the templates within `grader`, and a clone has them beside it.
        if entry.name.startswith(_NOT_SOURCE) or is_system_file(entry.name) or name == "templates":
            continue
        yield from _files(entry.path, f"{name}/") if entry.is_dir() else [(name, entry.path)]


MARKER_VERSION = source_digest(*(next(iter(import_module(name).__path__)) for name in _PACKAGES))
"""A digest of the code, its data and the templates, since a correction need not come with a new release number.

It is taken on import, so that a service that outlives an upgrade does not sign its marks as the new version's.
"""
