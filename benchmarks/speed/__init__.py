"""How fast vibgrade is, as whole processes on simulated classes."""

import platform
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.speed.measures import marking, printing, scaling, starting
from benchmarks.speed.stages import shares
from grader.workflow.pool import cores


def report(shrink: int = 1) -> str:
    """A Markdown table. Every class is divided by `shrink`."""
    lines = ["| Job | Measured | Baseline | Ratio | Target |", "| --- | --- | --- | --- | --- |"]
    with TemporaryDirectory() as home:
        for measure in (marking, scaling, printing, starting):
            for figure in measure(Path(home), shrink):
                lines.append(f"| {' | '.join(figure[:5])}{' (**missed**)' * (not figure.met)} |")
                print(lines[-1], file=sys.stderr)
        lines += ["", shares(Path(home) / "numbers" / "issued")]
    return "\n".join(lines) + f"\n\n{cores()} cores, {platform.system()}, Python {platform.python_version()}."
