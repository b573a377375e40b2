"""Which of a student's answers count.

An attempt changes only the parts that it answers. So one corrected row leaves the rest standing, and a
blank never erases anything.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from grader.assignment.settings import Policy
from grader.submissions.attempt import Answer, Attempt, LmsName, Notice


@dataclass(frozen=True, slots=True)
class Work:
    student: str
    answers: Mapping[tuple[str, str], Answer]
    """By (problem, part)."""
    attempts: tuple[Attempt, ...]
    """Those that the answers come from, earliest first."""
    replaced: tuple[Notice, ...] = ()
    lms_name: LmsName | None = None
    """From the student's last attempt that had one: a feedback zip needs it."""

    @property
    def time(self) -> datetime | None:
        """When the last answer that counts was sent. Sending the same answer again does not move it."""
        return max((attempt.time for attempt in self.attempts if attempt.time), default=None)


def choose(
    attempts: Iterable[Attempt], policy: Policy = "latest", score: Callable[[Work], float] | None = None
) -> dict[str, Work]:
    """The work of each student who sent anything.

    latest, first: each part's last or first answer. best: the work as it stood after whichever attempt
    gives the highest `score`, the earliest of equals. Let `score` include any late penalty.
    """
    if policy == "best" and score is None:
        raise ValueError("choosing the best attempt needs a score function")
    sent: dict[str, list[Attempt]] = defaultdict(list)
    for attempt in attempts:
        sent[attempt.student].append(attempt)
    return {student: _work(_in_order(own), policy, score) for student, own in sent.items()}


def _in_order(attempts: list[Attempt]) -> list[Attempt]:
    """By batch, with those that carry times changing places among themselves."""
    arrived = sorted(attempts, key=lambda attempt: attempt.batch)
    timed = iter(sorted((a.time.timestamp(), at) for at, a in enumerate(arrived) if a.time))
    return [arrived[next(timed)[1]] if attempt.time else attempt for attempt in arrived]


def _work(attempts: list[Attempt], policy: Policy, score: Callable[[Work], float] | None) -> Work:
    filled = [attempt for attempt in attempts if attempt.answers] or attempts[:1]
    if policy == "best" and score and len(filled) > 1:
        work = max((_combine(filled[: count + 1], policy) for count in range(len(filled))), key=score)
    else:
        work = _combine(filled, policy)
    replaced = tuple(
        Notice(answer.file, answer.row, _why(answer, work, policy), work.student)
        for attempt in (filled if len(filled) > 1 else ())
        for answer in attempt.answers
        if work.answers.get((answer.problem, answer.part)) is not answer
    )
    lms_name = next((attempt.lms_name for attempt in reversed(attempts) if attempt.lms_name), None)
    return replace(work, replaced=replaced, lms_name=lms_name)


def _combine(attempts: list[Attempt], policy: Policy) -> Work:
    answers: dict[tuple[str, str], Answer] = {}
    sources: dict[tuple[str, str], int] = {}
    for at, attempt in enumerate(attempts):
        for answer in attempt.answers:
            key = answer.problem, answer.part
            if key not in answers or (policy != "first" and answers[key].text != answer.text):
                answers[key], sources[key] = answer, at
    return Work(attempts[0].student, answers, tuple(attempts[at] for at in sorted(set(sources.values()))))


def _why(answer: Answer, work: Work, policy: Policy) -> str:
    label = f"{answer.problem}.{answer.part}"
    kept = work.answers.get((answer.problem, answer.part))
    if kept is None:
        return f"{label} came after the best attempt"
    if kept.text == answer.text:
        return f"{label} repeats the answer in {kept.file}, row {kept.row}"
    return f"{label} is replaced by the {policy} attempt, in {kept.file}, row {kept.row}"
