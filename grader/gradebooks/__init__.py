"""Scores and feedback as each LMS takes them. Everything returns bytes, and writes nothing.

    scores = Scores("Homework 3", 20, (Score(student, 17.5, "See part 2"), Score(absent_student, None)))
    scores_csv(scores), scores_xlsx(scores)          a column a part, from `Score.parts`
    new_gradebook("canvas", scores)                  a file to import, for any name in `GRADEBOOKS`
    fill_gradebook("canvas", scores, name, data, column="HW3")     the instructor's own, one column filled in
    feedback_zip("moodle", [Feedback(id, work.lms_name, "feedback.pdf", pdf), ...])
    mail_merge([(student, [sheet_path, answer_file_path]), ...])

The gradebook functions and `feedback_zip` return an `Export`: the bytes, their suffix, and who was left out.
"""

from grader.gradebooks.feedback import Feedback, feedback_zip
from grader.gradebooks.filling import GRADEBOOKS, fill_gradebook, new_gradebook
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
    "mail_merge",
    "new_gradebook",
    "scores_csv",
    "scores_xlsx",
]
