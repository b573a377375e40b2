"""Tables for the instructor's own use."""

from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

from grader.assignment.student import Student
from grader.files import Cell, csv_bytes, xlsx_bytes
from grader.gradebooks.scores import Scores, hundredths

_WHO = ("student_id", "name", "email")


def scores_csv(scores: Scores) -> bytes:
    return csv_bytes(_rows(scores))


def scores_xlsx(scores: Scores) -> bytes:
    return xlsx_bytes(_rows(scores), sheet="Scores")


def _rows(scores: Scores) -> list[Sequence[Cell]]:
    parts = list(dict.fromkeys(chain.from_iterable(score.parts for score in scores.students)))
    adjusted = any(score.days_late or score.extension or score.adjustment for score in scores.students)
    further = ("days_late", "extension", "adjustment") if adjusted else ()
    rows: list[Sequence[Cell]] = [(*_WHO, "status", "score", "out_of", *parts, "automatic_score", "comment", *further)]
    for score in scores.students:
        student = score.student
        status = "nothing sent" if score.points is None else "marked"
        points = (score.points, scores.maximum, *map(score.parts.get, parts), score.automatic)
        rounded = (None if value is None else hundredths(value) for value in points)
        more = (score.days_late, score.extension, hundredths(score.adjustment)) if adjusted else ()
        rows.append((student.id, student.name, student.address, status, *rounded, score.comment, *more))
    return rows


def mail_merge(handouts: Iterable[tuple[Student, Sequence[Path]]]) -> bytes:
    """A CSV of each student's address and the paths of the files to attach."""
    rows = [(student.id, student.name, student.address, *map(str, paths)) for student, paths in handouts]
    width = max(map(len, rows), default=len(_WHO))
    header = (*_WHO, *(f"attachment{number + 1}" for number in range(width - len(_WHO))))
    return csv_bytes([header, *(row + ("",) * (width - len(row)) for row in rows)])
