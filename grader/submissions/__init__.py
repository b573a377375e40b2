"""Files as they arrive, to each student's attempts, and from those to the work that is marked.

    handout = Handout(students, parts={"s001": (Part("p1", "omega1"), Part("p1", "mode1", (3,)))}, tag="k7f3")
    answer_csv(handout, "s001"), answer_xlsx(handout, "s001")    the blank files, as bytes

    [reading] = read_paths([path], handout)                      a file, a folder or a zip
    reading = read_upload(name, data, handout, batch=2)          the same from bytes
    reading = merge_readings(readings)                           several, less what they repeat
    reading.attempts, reading.set_aside, reading.notes, reading.skipped

    chosen = choose(all_attempts, "latest")                      student id -> Work; absent if nothing came
    chosen["s001"].answers["p1", "omega1"].text                  no entry for a part left blank
    chosen["s001"].replaced                                      the answers that gave way, as notices

    lateness(Deadline(due, penalty_per_day=0.1), chosen["s001"].time).factor

Whatever is wrong with a file is in `set_aside`. Students, problems and parts come back spelt as the handout
spells them.
"""

from grader.submissions.attempt import Answer, Attempt, LmsName, Notice, Reading
from grader.submissions.blanks import answer_csv, answer_xlsx
from grader.submissions.choice import Policy, Work, choose
from grader.submissions.deadline import Deadline, Lateness, lateness
from grader.submissions.handout import Handout, Part
from grader.submissions.merging import merge_readings
from grader.submissions.reading import read_paths, read_upload

__all__ = [
    "Answer",
    "Attempt",
    "Deadline",
    "Handout",
    "Lateness",
    "LmsName",
    "Notice",
    "Part",
    "Policy",
    "Reading",
    "Work",
    "answer_csv",
    "answer_xlsx",
    "choose",
    "lateness",
    "merge_readings",
    "read_paths",
    "read_upload",
]
