"""Typst source to PDF or HTML, and the quoting that keeps anyone's text from being read as markup."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal
from zlib import crc32

import typst
from markupsafe import Markup

from grader.assignment.settings import Assignment, Picture, Problem
from grader.documents.fonts import fonts, needs_system_fonts
from grader.errors import InputError

_BODY = re.compile(r"<body>(.*)</body>", re.DOTALL)
_UNPRINTABLE = {"Cc": " ", "Cs": "\N{REPLACEMENT CHARACTER}", "Cn": "\N{REPLACEMENT CHARACTER}"}


class Quoted:
    """Text that a template can only write as a Typst string. It is false if it is empty."""

    __slots__ = ("_text",)

    def __init__(self, text: str) -> None:
        self._text = printable(text)

    def __bool__(self) -> bool:
        return bool(self._text)

    def __str__(self) -> str:
        return '"' + self._text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def printable(text: str) -> str:
    return text if text.isprintable() else "".join(_UNPRINTABLE.get(unicodedata.category(c), c) for c in text)


def picture_name(picture: Picture) -> str:
    """What the source calls an instructor's picture, which is handed to Typst beside it."""
    return f"picture-{crc32(picture.data):08x}.{picture.format}"


def to_pdf(source: str, assignment: Assignment) -> bytes:
    return _compile(source, assignment, "pdf")


def to_html(source: str, assignment: Assignment) -> Markup:
    """The inside of the page's body."""
    page = _compile(source, assignment, "html").decode()
    body = _BODY.search(page)
    return Markup(body[1] if body else "")


@lru_cache(maxsize=4)
def _compiler(system_fonts: bool, own: Path | None) -> Any:
    """Typst can read no file outside its root."""
    return typst.Compiler(root=own or Path(__file__).parent, font_paths=fonts(system_fonts))


def _run(source: str, problems: Iterable[Problem], own: Path | None, format: Literal["pdf", "html"]) -> bytes:
    pictures = {picture_name(problem.picture): problem.picture.data for problem in problems if problem.picture}
    files = {"main.typ": source.encode(), **pictures} if pictures else source.encode()
    compiler = _compiler(format == "pdf" and needs_system_fonts(source), own)
    return bytes(compiler.compile(files, format=format))


def _compile(source: str, assignment: Assignment, format: Literal["pdf", "html"]) -> bytes:
    try:
        return _run(source, assignment.problems, assignment.templates, format)
    except typst.TypstError as error:
        for problem in assignment.problems:
            _check_picture(problem)
        if assignment.templates is None:
            raise
        lines = re.findall(r"^\s*\d+ │ (.*)", error.diagnostic, re.MULTILINE)
        where = f" in: {lines[0].strip()[:100]}" if lines else ""
        raise InputError(
            str(assignment.templates), f"Typst cannot set a template: {error.message}{where}", "Mend it, or remove it."
        ) from error


def _check_picture(problem: Problem) -> None:
    if problem.picture:
        try:
            _run(f'#image("{picture_name(problem.picture)}")', [problem], None, "pdf")
        except typst.TypstError as error:
            raise InputError(
                problem.place.of("picture"),
                f'"{problem.picture.path}" cannot be printed: {error.message}',
                "Save it again as a PNG picture.",
            ) from error
