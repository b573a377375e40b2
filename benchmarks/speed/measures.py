"""Each measure of speed, with its baseline taken in the same run."""

import json
import re
from collections.abc import Callable, Iterator
from heapq import nlargest
from pathlib import Path
from statistics import fmean, median
from timeit import timeit
from typing import NamedTuple

from benchmarks.speed.classes import Scripts, SimulatedClass, chain_problems, every_task
from benchmarks.speed.timing import Run, one_core, python, vibgrade
from grader.documents.sheets import sheet_source
from grader.marking.scoring import judge_sheet
from grader.marking.screening import draw_screened_variant
from grader.workflow.store.folder import open_assignment
from problem_bank.sampling import SeededRandom

_REPEATS = 3
_SCORES_ONLY = ("--no-documents",)
_ONE_PROCESS = ("--workers", "1")
_PLAIN = {"numbers": r"-?[\d.]+", "formulas": r"[\d.]+\*sqrt\(k/m\)"}
"""The answers that each sympy baseline can read."""


class Figure(NamedTuple):
    title: str
    measured: str
    baseline: str = ""
    ratio: str = ""


def _baseline(name: str, inputs: list[str], home: Path) -> Run:
    file = home / f"{name}.json"
    file.write_text(json.dumps(inputs), encoding="utf-8")
    with one_core():
        return python(Path(__file__).with_name("baselines.py"), name, file)


def _issued(home: Path, problems: str, students: int) -> SimulatedClass:
    group = SimulatedClass(home, problems, students)
    group.generate()
    return group


def _answers(scripts: Scripts) -> list[str]:
    return [text for script in scripts.values() for text in script.values()]


def _against_sympy(group: SimulatedClass, scripts: Scripts, baseline: str, about: str) -> Figure:
    """The two take turns, so that a busy spell slows both."""
    file, answers = group.submission("answers", scripts), _answers(scripts)
    plain, rates = [text for text in answers if re.fullmatch(_PLAIN[baseline], text)], []
    for _ in range(_REPEATS):
        with one_core():
            own = group.first_marking(file, *_SCORES_ONLY, *_ONE_PROCESS)
        rates.append((len(answers) / own.seconds, len(plain) / _baseline(baseline, plain, group.home).seconds))
    rate, sympy = (median(each) for each in zip(*rates, strict=True))
    title = f"`grade --no-documents`, one core, {group.students:,} students, {about}"
    return Figure(title, f"{rate:,.0f} answers/s", f"sympy: {sympy:,.0f}/s", f"{rate / sympy:.1f}")


def marking(home: Path, shrink: int) -> Iterator[Figure]:
    group = _issued(home / "numbers", chain_problems("numbers"), 2000 // shrink)
    yield _against_sympy(group, group.all_right(), "numbers", "every answer right")
    yield _against_sympy(group, group.simulated(), "numbers", "the usual errors")


def styles(home: Path, shrink: int) -> Iterator[Figure]:
    group = _issued(home / "multiples", chain_problems("multiples"), 2000 // shrink)
    yield _against_sympy(group, group.simulated(), "formulas", "in formulas")
    group = _issued(home / "mixed", every_task(), 300 // shrink)
    scripts = group.simulated()
    with one_core():
        run = group.first_marking(group.submission("answers", scripts), *_SCORES_ONLY, *_ONE_PROCESS)
    title = f"`grade --no-documents`, one core, {group.students} students, every task and value style"
    yield Figure(title, f"{len(_answers(scripts)) / run.seconds:,.0f} answers/s")


def students(home: Path, shrink: int) -> Iterator[Figure]:
    """What one student costs, within this process."""
    group = _issued(home / "students", chain_problems("numbers"), 2000 // shrink)
    issued, scripts = open_assignment(group.folder), group.simulated()

    def screening(id: str) -> None:
        for problem in issued.assignment.problems:
            draw_screened_variant(problem.family, problem.request, SeededRandom(id, problem.id), problem.digits)

    def marking(id: str) -> None:
        judge_sheet(issued.sheet(issued.recipient(id)), scripts[id])

    def milliseconds(job: Callable[[str], None], id: str) -> float:
        return 1000 * timeit(lambda: job(id), number=1)

    drawn = [milliseconds(screening, id) for id in scripts]
    yield Figure("Drawing and screening one student's variants", f"mean {fmean(drawn):.0f} ms")
    times = {id: milliseconds(marking, id) for id in scripts}
    # The first scripts to need a module pay for importing it, so the slowest are timed again.
    times |= {id: milliseconds(marking, id) for id in nlargest(10, times, times.__getitem__)}
    marked = times.values()
    spread = f"mean {fmean(marked):.0f} ms, median {median(marked):.0f} ms, slowest {max(marked):.0f} ms"
    yield Figure(f"Marking one script, of {len(scripts):,} with the usual errors", spread)


def changes(home: Path, shrink: int) -> Iterator[Figure]:
    return _changes(home / "changes", 1000 // shrink, "one table, without documents", _SCORES_ONLY)


def workbooks(home: Path, shrink: int) -> Iterator[Figure]:
    about = "a zip of workbooks, without documents"
    return _changes(home / "workbooks", 1000 // shrink, about, _SCORES_ONLY, SimulatedClass.workbooks)


def documents(home: Path, shrink: int) -> Iterator[Figure]:
    return _changes(home / "documents", 1000 // shrink, "one table, with documents", ())


def _changes(
    home: Path,
    students: int,
    about: str,
    flags: tuple[str, ...],
    sent_as: Callable[[SimulatedClass, str, Scripts], Path] = SimulatedClass.submission,
) -> Iterator[Figure]:
    """Each kind of change is made for a few students in turn. The results must then be those of marking afresh."""
    group = _issued(home, "online = true\n" + chain_problems("numbers"), students)
    scripts = group.simulated()
    late, online = (dict(scripts.popitem() for _ in range(_REPEATS)) for _ in range(2))

    def late_file(id: str) -> Run:
        return vibgrade("grade", group.folder, sent_as(group, id, {id: late[id]}), *flags, *_ONE_PROCESS)

    def override(id: str) -> Run:
        return vibgrade("override", group.folder, id, "p2.omega1", "--points", 0.5, *flags)

    def hand_in(id: str) -> Run:
        group.hand_in(id, online[id])
        return vibgrade("grade", group.folder, *flags, *_ONE_PROCESS)

    with one_core():
        first = group.first_marking(sent_as(group, "answers", scripts), *flags, *_ONE_PROCESS).seconds
    kinds = ("A late file", late_file, late), ("An override", override, late), ("A hand-in", hand_in, online)
    for name, change, ids in kinds:
        with one_core():
            seconds = median(change(id).seconds for id in ids)
        results = group.results()
        group.forget()
        vibgrade("grade", group.folder, *flags)
        if differing := results.items() ^ group.results().items():
            raise RuntimeError(f"{name} left {min(differing)[0]} otherwise than marking afresh does")
        title = f"{name}, one core, {students:,} students, {about}"
        yield Figure(title, f"{seconds:.2f} s", f"the first marking: {first:.1f} s", f"{seconds / first:.2f}")


def scaling(home: Path, shrink: int) -> Iterator[Figure]:
    groups = [SimulatedClass(home / str(n), chain_problems("numbers"), n // shrink) for n in (1000, 10_000)]
    yield _growth("generate --format none", groups, [group.generate() for group in groups])
    runs = [group.first_marking(group.submission("answers", group.simulated()), *_SCORES_ONLY) for group in groups]
    yield _growth("grade --no-documents", groups, runs)


def _growth(command: str, groups: list[SimulatedClass], runs: list[Run]) -> Figure:
    small, large = runs
    return Figure(
        f"`{command}`, {groups[1].students:,} students",
        f"{large.seconds:.0f} s, {large.megabytes:.0f} MB",
        f"{groups[0].students:,} students: {small.seconds:.1f} s",
        f"{large.seconds / small.seconds:.1f}",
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
    yield Figure(title, measured, f"Typst, one core: {typst:.1f} s", f"{run.seconds / typst:.1f}")


def largest(home: Path, shrink: int) -> Iterator[Figure]:
    """The same growth as `scaling`, with every PDF and feedback page."""
    groups = [SimulatedClass(home / f"largest{n}", chain_problems("numbers"), n // shrink) for n in (1000, 10_000)]
    yield _growth("generate --format pdf", groups, [group.generate("pdf") for group in groups])
    yield _growth("grade", groups, [group.first_marking(group.submission("a", group.simulated())) for group in groups])


def starting(home: Path, shrink: int) -> Iterator[Figure]:
    pairs = [(vibgrade("--help").seconds, python("-c", "import numpy, typer").seconds) for _ in range(11)]
    own, imports = (median(times) for times in zip(*pairs, strict=True))
    baseline = f"`import numpy, typer`: {imports * 1000:.0f} ms"
    yield Figure("`vibgrade --help`", f"{own * 1000:.0f} ms", baseline, f"{own / imports:.1f}")
