"""How fast vibgrade is, as whole processes on simulated classes."""

import platform
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.speed import measures
from benchmarks.speed.stages import shares
from grader.workflow.pool import cores
from grader.workflow.store.folder import Folder

MEASURES = {
    "marking": measures.marking,
    "styles": measures.styles,
    "students": measures.students,
    "changes": measures.changes,
    "workbooks": measures.workbooks,
    "documents": measures.documents,
    "scaling": measures.scaling,
    "printing": measures.printing,
    "starting": measures.starting,
    "largest": measures.largest,
}
USUAL = tuple(name for name in MEASURES if name != "largest")


def report(shrink: int = 1, names: Sequence[str] = USUAL) -> str:
    """A Markdown table of the measures with these `names`. Every class is divided by `shrink`."""
    lines = ["| Job | Measured | Baseline | Ratio |", "| --- | --- | --- | --- |"]
    with TemporaryDirectory() as home:
        for name in dict.fromkeys(names):
            for figure in MEASURES[name](Path(home), shrink):
                lines.append(f"| {' | '.join(figure)} |")
                print(lines[-1], file=sys.stderr)
        if "marking" in names:
            marked = Folder(Path(home) / "numbers" / "issued")
            shutil.rmtree(marked.cached_outcomes.parent)  # or nobody would be marked again
            lines += ["", shares(marked.root)]
    return "\n".join(lines) + f"\n\n{cores()} cores, {platform.system()}, Python {platform.python_version()}."
