"""The answer files that students fill in."""

from grader.files import csv_bytes, xlsx_bytes
from grader.submissions.handout import Handout

_HEADER = ("student_id", "problem", "part", "answer", "assignment")


def answer_csv(handout: Handout, student: str) -> bytes:
    return csv_bytes(_rows(handout, student))


def answer_xlsx(handout: Handout, student: str) -> bytes:
    """The answer cells are formatted as text, so that Excel leaves `1/3` and `-k/m` alone."""
    return xlsx_bytes(_rows(handout, student), sheet="Answers", typing_columns=[_HEADER.index("answer")])


def _rows(handout: Handout, student: str) -> list[tuple[str, ...]]:
    rows = [
        _HEADER,
        *((student, part.problem, part.name, "", handout.tag) for part in handout.parts[student]),
    ]
    return [row if handout.tag else row[:-1] for row in rows]
