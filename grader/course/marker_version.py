"""Telling whether stored marks were given by the code that is running."""

import hashlib
from functools import cache
from pathlib import Path

import grader
import problem_bank

_DECIDING = ("answers", "assignment", "course", "files", "marking", "submissions")


@cache
def marker_version() -> str:
    """A digest of the source, since a correction need not come with a new release number."""
    homes = [Path(problem_bank.__file__).parent, *(Path(grader.__file__).with_name(name) for name in _DECIDING)]
    whole = hashlib.sha256()
    for home in homes:
        for path in sorted(home.rglob("[!.]*.py"), key=Path.as_posix):
            whole.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return whole.hexdigest()[:16]
