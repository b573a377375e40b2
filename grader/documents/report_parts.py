"""How the class did on each part, and which mistakes it made."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from grader.assignment.sheet import Sheet
from grader.assignment.student import Student
from grader.documents.statistics import correlation
from grader.marking.marks import Mark, Result, Verdict
from problem_bank.part import Part


@dataclass(frozen=True)
class PartSummary:
    problem: str
    part: Part
    verdicts: Mapping[Verdict, int]
    earned: float | None
    """The mean share of its points. None for a dropped part."""
    discrimination: float | None
    """The correlation of that share with the share earned on all the student's other parts."""
    commonest: tuple[str, int] | None
    """A mistake, and how many made it here."""

    @property
    def students(self) -> int:
        return sum(self.verdicts.values())


@dataclass(frozen=True)
class MistakeSummary:
    id: str
    students: tuple[Student, ...]
    places: tuple[tuple[str, str], ...]
    """Each problem and part in which it was made, the commonest first."""
    points_lost: float


def summarise_parts(sheets: Sequence[Sheet], results: Sequence[Result]) -> list[PartSummary]:
    """Over the students who sent work and were set that part, before any late penalty."""
    parts: dict[str, dict[str, Part]] = defaultdict(dict)
    marked: dict[tuple[str, str], list[tuple[Mark, float, float]]] = defaultdict(list)
    for sheet, result in zip(sheets, results, strict=True):
        for exercise in sheet.exercises:
            parts[exercise.problem.id].update((part.name, part) for part in exercise.parts)
        if result.by_parts:
            points, out_of = sum(mark.points for mark in result.marks), sum(mark.out_of for mark in result.marks)
            for mark in result.marks:
                marked[mark.problem, mark.part].append((mark, points - mark.points, out_of - mark.out_of))
    return [
        _summary(problem, part, marked[problem, name])
        for problem, named in parts.items()
        for name, part in named.items()
        if (problem, name) in marked
    ]


def _summary(problem: str, part: Part, marked: Sequence[tuple[Mark, float, float]]) -> PartSummary:
    """Each mark comes with the points earned, and to be had, on the rest of that student's sheet."""
    shares = [mark.points / mark.out_of for mark, _, _ in marked if mark.out_of]
    pairs = [(mark.points / mark.out_of, rest / most) for mark, rest, most in marked if mark.out_of and most > 1e-9]
    mistakes = Counter(mark.mistake for mark, _, _ in marked if mark.mistake)
    return PartSummary(
        problem=problem,
        part=part,
        verdicts=Counter(mark.verdict for mark, _, _ in marked),
        earned=fmean(shares) if shares else None,
        discrimination=correlation([own for own, _ in pairs], [rest for _, rest in pairs]),
        commonest=next(iter(mistakes.most_common(1)), None),
    )


def summarise_mistakes(results: Sequence[Result]) -> list[MistakeSummary]:
    """Those made by most students come first. A student counts once, however many parts a mistake spoilt."""
    made: dict[str, list[tuple[Student, Mark]]] = defaultdict(list)
    for result in results:
        for mark in result.marks:
            if mark.mistake:
                made[mark.mistake].append((result.student, mark))
    summaries = [
        MistakeSummary(
            id,
            tuple(dict.fromkeys(student for student, _ in cases)),
            tuple(place for place, _ in Counter((mark.problem, mark.part) for _, mark in cases).most_common()),
            sum(max(mark.out_of - mark.points, 0.0) for _, mark in cases),
        )
        for id, cases in made.items()
    ]
    return sorted(summaries, key=lambda summary: (-len(summary.students), -summary.points_lost, summary.id))
