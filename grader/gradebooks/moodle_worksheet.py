"""An assignment's offline grading worksheet in Moodle.

In any language its columns are: the participant, names and status; the grade and its maximum; perhaps a workflow
state; whether the grade can be changed; the submission's time and text; the grade's time; the comment.
"""

import re
from collections.abc import Sequence

from grader.assignment.identity import Key, find_column, heading_key
from grader.assignment.student import Student
from grader.files import Row
from grader.gradebooks.gradebook import Gradebook, GradeColumn, alias, read_number

GUARD_HEADING = "Last modified (grade)"
ALLOW_UPDATING = '"Allow updating records that have been modified more recently in Moodle than in the spreadsheet"'

_TIME = re.compile(r"-|.{0,60}\d:\d\d.{0,20}|.{0,50}\d{4}.{0,20}\d[.h]\d\d.{0,10}")
_NO = "no nein non não nee nej nei ne nie nem nu ei hayır όχι нет ні не いいえ 否 아니오 아니요 لا לא tidak không"
_YES = "yes ja oui sí sì sim tak ano áno igen da kyllä jah evet ναι да так はい 是 예 نعم כן ya có"
_NO_KEYS, _YES_KEYS = ({heading_key(word) for word in words.split()} for words in (_NO, _YES))


def is_locked(cell: str) -> bool:
    """Whether this says that the grade cannot be changed."""
    return heading_key(cell) in _NO_KEYS


def is_open(cell: str) -> bool:
    return not cell or heading_key(cell) in _YES_KEYS


def _grade(header: Row, rows: Sequence[Row]) -> list[GradeColumn]:
    headings = list(map(heading_key, header.cells))
    grade = find_column(headings, "grade")
    if grade is None:
        return _translated_grade([[row.cell(at) for row in rows] for at in range(len(headings))])
    if "scale" in headings:
        return []
    maximum = find_column(headings, "maximumgrade")
    return [
        GradeColumn(
            grade,
            "",
            next(filter(None, (row.cell(maximum) for row in rows)), ""),
            comment_column=find_column(headings, "feedbackcomments"),
            locked_column=find_column(headings, "gradecanbechanged"),
            guard_column=find_column(headings, heading_key(GUARD_HEADING)),
        )
    ]


def _translated_grade(columns: Sequence[Sequence[str]]) -> list[GradeColumn]:
    maxima = [
        at
        for at in range(2, len(columns))
        if len(set(columns[at])) == 1
        and read_number(columns[at][0])
        and all(not cell or read_number(cell) is not None for cell in columns[at - 1])
    ]
    if not maxima:
        return []
    maximum = maxima[-1]  # a class with full marks has two such columns side by side
    after = range(maximum + 1, len(columns))
    times = [at for at in after if all(map(_TIME.fullmatch, columns[at]))]
    answers = (at for at in after[:2] if all(cell and (is_open(cell) or is_locked(cell)) for cell in columns[at]))
    locked = next(answers, times[0] - 1 if times and times[0] - 1 > maximum else None)
    comment = (times[-1] if times else locked or maximum) + 1
    return [
        GradeColumn(
            maximum - 1,
            "",
            columns[maximum][0],
            comment_column=comment if comment in after else None,
            locked_column=locked,
            guard_column=times[-1] if times else None,
        )
    ]


def _who(student: Student, heading: str) -> str:
    participant = alias(student, Key.MOODLE)
    return participant and {"Identifier": f"Participant {participant}", "Full name": student.name}[heading]


MOODLE_WORKSHEET = Gradebook(
    "Moodle worksheet",
    _grade,
    who_headings=lambda _: ("Identifier", "Full name"),
    who=_who,
    heading=lambda *_: "Grade",
    new_column_note="This file is for a Moodle set to English, and Moodle skips each student who has been graded or "
    "given feedback before. To reach them too, download the grading worksheet and give it as the gradebook to fill in.",
    import_note="A worksheet serves for one upload: after any upload, of feedback files too, it is stale and Moodle "
    "skips its rows. For a regrade, download a fresh one.",
    comment_heading="Feedback comments",
    # The import demands this column. With no time in it, no existing grade is replaced.
    last_column=(GUARD_HEADING, "-"),
    groups_thousands=False,
)
