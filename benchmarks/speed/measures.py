"""Each measure of speed, with its baseline taken in the same run."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple
from unittest.mock import patch

from benchmarks.speed.classes import SimulatedClass, chain_problems, every_task
from benchmarks.speed.timing import Run, python, vibgrade
from grader.documents.sheets import sheet_source
from grader.workflow.store.folder import open_assignment

_MEGABYTES = 500


class Figure(NamedTuple):
    title: str
    measured: str
    baseline: str = ""
    ratio: str = ""
    target: str = ""
    met: bool = True


def _baseline(name: str, inputs: list[str], home: Path) -> Run:
    file = home / f"{name}.json"
    file.write_text(json.dumps(inputs), encoding="utf-8")
    with patch.dict(os.environ, RAYON_NUM_THREADS="1"):  # Typst on one core
        return python(Path(__file__).with_name("baselines.py"), name, file)


def marking(home: Path, shrink: int) -> Iterator[Figure]:
    for values, name, pattern, times in (
        ("numbers", "numbers", r"-?[\d.]+", 3),
        ("multiples", "formulas", r"[\d.]+\*sqrt\(k/m\)", 20),
    ):
        group = SimulatedClass(home / values, chain_problems(values), 2000 // shrink)
        group.generate()
        answers = group.simulate()
        rate = len(answers) / median(group.grade().seconds for _ in range(3))
        plain = [text for text in answers if re.fullmatch(pattern, text)]
        sympy = len(plain) / _baseline(name, plain, group.home).seconds
        title = f"`grade --no-documents`, {group.students:,} students, in {name}"
        rates = f"{rate:,.0f} answers/s", f"sympy: {sympy:,.0f}/s"
        yield Figure(title, *rates, f"{rate / sympy:.1f}", f"at least {times}", rate >= times * sympy)
    group = SimulatedClass(home / "mixed", every_task(), 300 // shrink)
    group.generate()
    rate = len(group.simulate()) / group.grade().seconds
    yield Figure(f"The same, {group.students} students, every task and value style", f"{rate:,.0f} answers/s")


def scaling(home: Path, shrink: int) -> Iterator[Figure]:
    groups = [SimulatedClass(home / str(n), chain_problems("numbers"), n // shrink) for n in (1000, 10_000)]
    generating = [group.generate() for group in groups]
    for group in groups:
        group.simulate()
    grading = [group.grade() for group in groups]
    for command, (small, large) in (("generate --format none", generating), ("grade --no-documents", grading)):
        ratio = large.seconds / small.seconds
        yield Figure(
            f"`{command}`, {groups[1].students:,} students",
            f"{large.seconds:.0f} s, {large.megabytes:.0f} MB",
            f"{groups[0].students:,} students: {small.seconds:.1f} s",
            f"{ratio:.1f}",
            f"at most 11; {_MEGABYTES} MB",
            ratio <= 11 and large.megabytes < _MEGABYTES,
        )


def printing(home: Path, shrink: int) -> Iterator[Figure]:
    """The baseline sets each student's PDF once. `generate` also draws, and writes the answer files and class PDF."""
    group = SimulatedClass(home / "printed", chain_problems("numbers"), 300 // shrink)
    run, issued = group.generate("pdf"), open_assignment(group.folder)
    sources = [sheet_source(issued.issue.sheet(issued.assignment, each)) for each in issued.issue.recipients]
    typst = _baseline("typesetting", sources, group.home).seconds
    title, measured = (
        f"`generate --format pdf`, {group.students} students",
        f"{run.seconds:.1f} s, {run.megabytes:.0f} MB",
    )
    ratio = run.seconds / typst
    yield Figure(title, measured, f"Typst, one core: {typst:.1f} s", f"{ratio:.1f}", "at most 3", ratio <= 3)


def starting(home: Path, shrink: int) -> Iterator[Figure]:
    pairs = [(vibgrade("--help").seconds, python("-c", "import numpy, typer").seconds) for _ in range(11)]
    own, imports = (median(times) for times in zip(*pairs, strict=True))
    baseline = f"`import numpy, typer`: {imports * 1000:.0f} ms"
    ratio = own / imports
    yield Figure("`vibgrade --help`", f"{own * 1000:.0f} ms", baseline, f"{ratio:.1f}", "at most 1.5", ratio <= 1.5)
