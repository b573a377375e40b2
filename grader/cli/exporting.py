"""export."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import Directory
from grader.cli.terminal import say, warn


def export(
    folder: Directory,
    to: Annotated[
        str,
        typer.Option(
            metavar="LMS",
            help="canvas, moodle, moodle-worksheet, brightspace, blackboard, "
            "canvas-feedback, moodle-feedback, csv or xlsx.",
        ),
    ],
    into: Annotated[
        Path | None, typer.Option(metavar="GRADEBOOK", help="Your own gradebook file, of which a copy is filled in.")
    ] = None,
    column: Annotated[str, typer.Option(metavar="HEADING", help="The column to fill; by default, the title.")] = "",
    maximum: Annotated[float | None, typer.Option(metavar="N", help="Its maximum, if the file gives none.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write; by default, within DIR.")] = None,
) -> None:
    """Write the scores or the feedback for an LMS."""
    from grader.course import export
    from grader.course.folder import Folder
    from grader.files import read_bytes, write_atomic

    made = export.export(folder, to, (str(into), read_bytes(into)) if into else None, column, maximum)
    out = out or Folder(folder).exports / f"{to.lower()}{made.suffix}"
    write_atomic(out, made.data)
    warn(made.warnings)
    for note in made.notes:
        say(note)
    say(f"Wrote {out}")
