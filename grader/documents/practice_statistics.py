"""What a class has practised, and what went wrong in it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from grader.documents.messages import mistake_lesson, mistake_title
from grader.documents.report_statistics import summarise_mistakes
from grader.marking.results import ACCEPTED, Mark, Result


@dataclass(frozen=True)
class PractisedProblem:
    id: str
    students: int
    variants: int
    first: float | None
    latest: float | None
    """The mean shares of the points on the first and the latest variant, of those who tried more than one."""
    wrong: Sequence[tuple[str, int, int]]
    """Each part that went wrong, how often, and how often it was answered. The worst comes first."""


@dataclass(frozen=True)
class PracticeMistake:
    title: str
    lesson: str
    students: int
    problems: Sequence[str]


@dataclass(frozen=True)
class PracticeSummary:
    variants: Mapping[str, int]
    """How many each student has answered, by their id."""
    problems: Sequence[PractisedProblem]
    mistakes: Sequence[PracticeMistake]
    fault: str = ""
    """Why the record could not be read."""


def summarise_practice(results: Sequence[Result], templates: Path | None = None) -> PracticeSummary:
    """Each result is of one variant, oldest first. One left wholly blank was only a look at the solution."""
    results = [result for result in results if any(mark.verdict != "blank" for mark in result.marks)]
    by_problem = defaultdict(list)
    for result in results:
        by_problem[result.marks[0].problem].append(result)
    mistakes = [
        PracticeMistake(
            mistake_title(mistake.id, templates),
            mistake_lesson(mistake.id, templates),
            len(mistake.students),
            list(dict.fromkeys(problem for problem, _ in mistake.places)),
        )
        for mistake in summarise_mistakes(results)
    ]
    problems = sorted((_problem(id, own) for id, own in by_problem.items()), key=lambda problem: -problem.variants)
    return PracticeSummary(Counter(result.student.id for result in results), problems, mistakes)


def _problem(id: str, results: Sequence[Result]) -> PractisedProblem:
    shares = defaultdict(list)
    for result in results:
        shares[result.student.id].append((result.score or 0) / result.out_of if result.out_of else 0.0)
    repeated = [own for own in shares.values() if len(own) > 1]
    first, latest = (fmean(own[place] for own in repeated) if repeated else None for place in (0, -1))
    marks = [mark for result in results for mark in result.marks if mark.verdict != "blank"]
    return PractisedProblem(id, len(shares), len(results), first, latest, _wrong_parts(marks))


def _wrong_parts(marks: Sequence[Mark]) -> list[tuple[str, int, int]]:
    answered = Counter(mark.part for mark in marks)
    wrong = Counter(mark.part for mark in marks if mark.verdict not in (*ACCEPTED, "follow_through"))
    return sorted(((part, count, answered[part]) for part, count in wrong.items()), key=lambda row: -row[1] / row[2])
