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
        Path | None, typer.Option(metavar="GRADEBOOK", help="The LMS's own gradebook file, to take the rows from.")
    ] = None,
    column: Annotated[str, typer.Option(metavar="HEADING", help="The column to fill; by default, the title.")] = "",
    maximum: Annotated[
        float | None, typer.Option(metavar="N", help="Its maximum, if the file gives none; by default, lms_maximum.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write; by default, within DIR.")] = None,
) -> None:
    """Write the scores or the feedback for an LMS."""
    from grader.files import read_bytes
    from grader.workflow.grade import export
    from grader.workflow.store.folder import Folder
    from grader.workflow.store.outputs import write_output

    made = export.export(folder, to, (str(into), read_bytes(into)) if into else None, column, maximum)
    own, name = Folder(folder), f"{to.lower()}{made.suffix}"
    written = write_output(own, out or own.exports / name, made.data, name)
    for note in made.notes:
        say(note)
    say(f"Wrote {written.path}")
    warn((*written.warnings, *made.warnings))  # last, where they are seen
