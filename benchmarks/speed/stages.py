"""Where the time of marking goes."""

import cProfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from grader.marking import causes, copying, pipeline, rounding_error
from grader.marking.follow_through import follow
from grader.marking.method_runs import MethodRuns
from grader.workflow.grade.marking import Options, grade
from grader.workflow.store import received

_STAGES: dict[str, Callable[..., Any]] = {
    "Reading the files": received.receive,
    "Comparing with the key, and with the method worked by hand": pipeline._first_verdicts,
    "Trying the known mistakes": causes.name_known_mistakes,
    "The search for one change, and pairs of errors": causes.name_other_errors,
    "Follow-through": follow,
    "Copy detection": copying.find_copies,
    "Across those stages: testing answers against work by hand": rounding_error.explained_by_rounding,
    "Across those stages: running the method, in any arithmetic": MethodRuns.value,
}


def shares(folder: Path) -> str:
    """A Markdown table, from cProfile on one process."""
    profile = cProfile.Profile()
    profile.runcall(grade, folder, (), Options(documents=False, dry_run=True, workers=1))
    seconds = {entry.code: entry.totaltime for entry in profile.getstats()}
    rows = (f"| {name} | {seconds[stage.__code__] / seconds[grade.__code__]:.0%} |" for name, stage in _STAGES.items())
    return "\n".join(("| Stage of marking | Share of the time |", "| --- | --- |", *rows))
