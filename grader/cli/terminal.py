"""Printing. Users' text is never markup, and output is plain when piped or under NO_COLOR."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_WIDEST_COLUMN = 80
_COLOURS = {
    "correct": "green",
    "follow_through": "green",
    "rounded": "yellow",
    "mistake": "red",
    "wrong": "red",
    "unreadable": "magenta",
}


def _decorated(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _inert(text: str) -> str:
    """A student's answer must not be able to move the cursor."""
    return _CONTROLS.sub(" ", text)


def say(text: str = "") -> None:
    print(_inert(text))


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Warning: {_inert(message)}", file=sys.stderr)


def complain(message: str) -> None:
    print(f"Error: {_inert(message)}", file=sys.stderr)


def print_json(rows: Iterable[object]) -> None:
    lines = ",\n".join(map(json.dumps, rows))
    print(f"[\n{lines}\n]")


def next_step(purpose: str, *words: object) -> None:
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    say(f"{purpose}: {join([_program(), *map(str, words)])}")


def _program() -> str:
    """As it was called, if its name alone would not find it: `make demo` leaves it off the PATH."""
    called = sys.argv[0]
    return called if Path(called).stem == "vibgrade" and not shutil.which("vibgrade") else "vibgrade"


def points(value: float | None) -> str:
    return "nothing sent" if value is None else f"{round(value + 1e-9, 2):g}"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], limit: int | None = None) -> None:
    """Rows past the `limit` are counted, not shown."""
    every = list(rows)
    cells = [[" ".join(_inert(str(cell)).split()) for cell in row] for row in every[:limit]]
    (_ruled if _decorated(sys.stdout) else _plain)(headings, cells)
    if len(every) > len(cells):
        say(f"... and {len(every) - len(cells):,} more")
    say()


def _plain(headings: Sequence[str], cells: Sequence[Sequence[str]]) -> None:
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(headings, *cells, strict=True)]
    for row in (headings, *cells):
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _ruled(headings: Sequence[str], cells: Sequence[Sequence[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(heading, overflow="fold") for heading in headings)
    ruled = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in cells:
        ruled.add_row(*(Text(cell, style=_COLOURS.get(cell, "")) for cell in row))
    Console().print(ruled)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """On stderr, and gone when the work is done."""
    if not _decorated(sys.stderr):
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda stage, done, total: bar.update(task, description=stage, completed=done, total=total)
