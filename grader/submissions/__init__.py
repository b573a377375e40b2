"""Files as they arrive, to each student's attempts, and from those to the work that is marked.

Whatever is wrong with a file is in `set_aside`. Students, problems and parts come back spelt as the handout
spells them.
"""

from grader.submissions.attempt import Attempt, LmsName, Notice, SubmissionReading
from grader.submissions.blanks import answer_csv, answer_xlsx
from grader.submissions.choice import Work, admitted, choose
from grader.submissions.deadline import ON_TIME, Deadline, Lateness, lateness
from grader.submissions.handout import AskedPart, Handout
from grader.submissions.merging import merge_readings, refuse_if_useless
from grader.submissions.reading import read_paths

__all__ = [
    "ON_TIME",
    "AskedPart",
    "Attempt",
    "Deadline",
    "Handout",
    "Lateness",
    "LmsName",
    "Notice",
    "SubmissionReading",
    "Work",
    "admitted",
    "answer_csv",
    "answer_xlsx",
    "choose",
    "lateness",
    "merge_readings",
    "read_paths",
    "refuse_if_useless",
]
