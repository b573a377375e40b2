"""Arguments and options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

from grader.errors import InputError

Directory = Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `generate` made.")]
File = Annotated[Path, typer.Argument(metavar="FILE", help="An assignment file.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON array, and nothing else.")]
NoDocuments = Annotated[bool, typer.Option("--no-documents", help="Write scores only: no feedback and no report.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would change, and keep nothing.")]
Workers = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Processes to use. By default, every core on a large job.")
]
Formats = Annotated[str, typer.Option("--format", metavar="FORMATS", help="pdf, html, pdf,html or none.")]


def formats_in(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(text.lower().replace(",", " ").split()))
    if names != ("none",) and not (names and set(names) <= {"pdf", "html"}):
        raise InputError("--format", f'there is no format "{text}"', "Choose pdf, html, pdf,html or none.")
    return () if names == ("none",) else names
