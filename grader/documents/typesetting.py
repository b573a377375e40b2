"""Compiles Typst source to PDF or HTML."""

import re
import shutil
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal
from zlib import crc32

import typst
from markupsafe import Markup

from grader.assignment.settings import Assignment, Picture, Problem
from grader.documents.fonts import fonts, needs_system_fonts
from grader.errors import InputError
from grader.notation.typst import Quoted

_Format = Literal["pdf", "html"]

_CACHED_DOCUMENTS = 11
_MAX_CACHED_SOURCE = 100_000
"""In characters of source, each of which leaves up to a kilobyte or so of layout."""
_recent_sizes: deque[int] = deque(maxlen=_CACHED_DOCUMENTS)
_COMPILER_LOCK = threading.Lock()  # a compiler cannot be shared by threads

_BODY = re.compile(r"<body>(.*)</body>", re.DOTALL)
_ACCENTS = {"\N{COMBINING DOT ABOVE}": "\N{DOT ABOVE}", "\N{COMBINING DIAERESIS}": "\N{DIAERESIS}"}


def paper_of(assignment: Assignment) -> Quoted:
    """Typst's name for the size."""
    return Quoted("us-letter" if assignment.paper == "letter" else "a4")


def picture_name(picture: Picture) -> str:
    """What the source calls an instructor's picture."""
    return f"picture-{crc32(picture.data):08x}.{picture.format}"


def to_pdf(source: str, assignment: Assignment, tagged: bool = True) -> bytes:
    """Tags serve a screen reader. What is only to be printed is quicker and smaller without them."""
    return _compile(source, assignment, "pdf", tagged)


def to_html(source: str, assignment: Assignment) -> Markup:
    """The inside of the page's body."""
    page = _compile(source, assignment, "html").decode()
    body = _BODY.search(page)
    html = body[1] if body else ""
    # Browsers set a combining accent off to the left of its letter.
    for combining, spacing in _ACCENTS.items():
        html = html.replace(f"<mo>{combining}</mo>", f"<mo>{spacing}</mo>")
    return Markup(html)


@lru_cache(maxsize=4)
def _compiler(system_fonts: bool, root: Path) -> Any:
    """Typst can read no file outside its root."""
    return typst.Compiler(root=root, font_paths=fonts(system_fonts))


@contextmanager
def _root(pictures: Sequence[Picture], own: Path | None) -> Iterator[Path]:
    """Typst takes nothing but text from memory, so pictures are put in a folder with the instructor's own files."""
    if not pictures:
        yield own or Path(__file__).parent
        return
    with TemporaryDirectory() as folder:
        if own:
            shutil.copytree(own, folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        for picture in pictures:
            Path(folder, picture_name(picture)).write_bytes(picture.data)
        yield Path(folder)


def _run(source: str, problems: Iterable[Problem], own: Path | None, format: _Format, tagged: bool = True) -> bytes:
    with _COMPILER_LOCK, _root([problem.picture for problem in problems if problem.picture], own) as root:
        compiler = _compiler(format == "pdf" and needs_system_fonts(source), root)
        if sum(_recent_sizes) + len(source) > _MAX_CACHED_SOURCE:
            # Typst keeps the layout of its last ten documents, so compiling empty ones frees that memory.
            for _ in range(_CACHED_DOCUMENTS):
                compiler.compile(b"", format="html")
            _recent_sizes.clear()
        _recent_sizes.append(len(source))
        return bytes(compiler.compile(source.encode(), format=format, pdf_tags=tagged))


def _compile(source: str, assignment: Assignment, format: _Format, tagged: bool = True) -> bytes:
    try:
        return _run(source, assignment.problems, assignment.templates, format, tagged)
    except typst.TypstError as error:
        for problem in assignment.problems:
            _check_picture(problem)
        if assignment.templates is None:
            raise
        lines = re.findall(r"^\s*\d+ │ (.*)", error.diagnostic, re.MULTILINE)
        where = f" in: {lines[0].strip()[:100]}" if lines else ""
        raise InputError(
            str(assignment.templates), f"Typst cannot set a template: {error.message}{where}", "Fix it, or remove it."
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
