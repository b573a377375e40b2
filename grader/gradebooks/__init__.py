"""Scores and feedback as each LMS takes them. Everything returns bytes, and writes nothing."""

from grader.gradebooks.feedback import Feedback, feedback_zip
from grader.gradebooks.filling import fill_gradebook, is_worksheet
from grader.gradebooks.grades import GRADEBOOKS
from grader.gradebooks.new_file import new_gradebook
from grader.gradebooks.scores import Export, Score, Scores
from grader.gradebooks.tables import mail_merge, scores_csv, scores_xlsx

__all__ = [
    "GRADEBOOKS",
    "Export",
    "Feedback",
    "Score",
    "Scores",
    "feedback_zip",
    "fill_gradebook",
    "is_worksheet",
    "mail_merge",
    "new_gradebook",
    "scores_csv",
    "scores_xlsx",
]
