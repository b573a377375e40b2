"""Read submitted files into each student's attempts, and choose the answers that are marked.

A problem with a file is reported in `set_aside`, not raised. Students, problems and parts are spelt as in the handout.
"""

from grader.submissions.attempt import Attempt, LmsName, Notice, SubmissionReading
from grader.submissions.choice import CountedAnswers, admitted, choose
from grader.submissions.collection import merge_readings, read_paths, refuse_if_useless
from grader.submissions.handout import AskedPart, Handout, answer_csv, answer_xlsx
from grader.submissions.times import ON_TIME, Deadline, Lateness, lateness

__all__ = [
    "ON_TIME",
    "AskedPart",
    "Attempt",
    "CountedAnswers",
    "Deadline",
    "Handout",
    "Lateness",
    "LmsName",
    "Notice",
    "SubmissionReading",
    "admitted",
    "answer_csv",
    "answer_xlsx",
    "choose",
    "lateness",
    "merge_readings",
    "read_paths",
    "refuse_if_useless",
]
