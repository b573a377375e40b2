"""How fast vibgrade is, as whole processes on simulated classes."""

import platform
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.speed.measures import changes, documents, largest, marking, printing, scaling, starting, styles
from benchmarks.speed.stages import shares
from grader.workflow.pool import cores
from grader.workflow.store.folder import Folder

MEASURES = {each.__name__: each for each in (marking, styles, changes, documents, scaling, printing, starting, largest)}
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
            marked.cache.unlink()  # or nobody would be marked again
            lines += ["", shares(marked.root)]
    return "\n".join(lines) + f"\n\n{cores()} cores, {platform.system()}, Python {platform.python_version()}."
