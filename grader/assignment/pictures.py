"""An instructor's own picture, and other files that an assignment names."""

import re
from pathlib import Path, PureWindowsPath

from grader.assignment.settings import Picture, PictureFormat
from grader.errors import InputError
from grader.files import read_bytes
from problem_bank.errors import ProblemError

_LARGEST = 10_000_000
_SIGNATURES: dict[PictureFormat, bytes] = {
    "png": rb"\x89PNG",
    "jpeg": rb"\xff\xd8\xff",
    "gif": rb"GIF8",
    "svg": rb"(?s)[^<]{0,100}(?:<[?!].{0,4000}?)?<svg",
}


def beside(folder: Path | None, name: str, key: str) -> Path:
    """The named file, which must lie within the assignment file's folder so that it can be kept with it."""
    if folder is None:
        raise ProblemError(key, "this assignment has no folder to hold files", f"Leave `{key}` out.")
    written = PureWindowsPath(name)  # which reads both kinds of slash
    path = folder.joinpath(*written.parts)
    if written.anchor or ".." in written.parts or "\0" in name or folder.resolve() not in path.resolve().parents:
        raise ProblemError(key, f'"{name}" is not within the folder of the assignment file', "Copy it there.")
    return path


def read_picture(folder: Path | None, name: str, description: str) -> Picture:
    path = beside(folder, name, "picture")
    try:
        data = read_bytes(path, _LARGEST)
    except InputError as error:
        raise ProblemError("picture", f'"{name}": {error.cause}', "Put a picture of up to 10 MB there.") from error
    for format, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return Picture(Path(*PureWindowsPath(name).parts), data, format, description)
    raise ProblemError("picture", f'"{name}" is not a PNG, JPEG, GIF or SVG picture', "Save it as one of those.")
