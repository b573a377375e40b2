"""Which of a student's answers count.

An attempt changes only the parts that it answers. So one corrected row leaves the rest standing, and a
blank never erases anything. An attempt that is in doubt counts only if it lowers no part's mark.
"""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from grader.assignment.settings import Policy
from grader.submissions.attempt import Answer, Attempt, LmsName, Notice


@dataclass(frozen=True, slots=True)
class CountedAnswers:
    student: str
    answers: Mapping[tuple[str, str], Answer]
    """By (problem, part)."""
    attempts: tuple[Attempt, ...]
    """The attempts that the answers come from, earliest first."""
    replaced: tuple[Notice, ...] = ()
    lms_name: LmsName | None = None
    """From the student's last attempt that had one: a feedback zip needs it."""
    lost: tuple[Answer, ...] = ()
    """Parts whose answer that should count was dropped by the LMS's report."""

    @property
    def time(self) -> datetime | None:
        """When the last answer that counts was sent. Sending the same answer again does not move it."""
        return max((attempt.time for attempt in self.attempts if attempt.time), default=None)


def choose(
    attempts: Iterable[Attempt], policy: Policy = "latest", score: Callable[[CountedAnswers], float] | None = None
) -> dict[str, CountedAnswers]:
    """The work of each student who sent anything.

    latest, first: each part's last or first answer. best: the work as it stood after whichever attempt
    gives the highest `score`, the earliest of equals. Let `score` include any late penalty.
    """
    if policy == "best" and score is None:
        raise ValueError("choosing the best attempt needs a score function")
    sent: dict[str, list[Attempt]] = defaultdict(list)
    for attempt in attempts:
        sent[attempt.student].append(attempt)
    return {student: _counted(_in_order(own), policy, score) for student, own in sent.items()}


def admitted(
    attempts: Sequence[Attempt], mark: Callable[[Sequence[Attempt]], tuple[Sequence[float], float]]
) -> tuple[list[Attempt], list[Attempt]]:
    """One student's attempts that may count, and those that may not.

    `mark` gives the points that some attempts earn for each part, and their score after any late penalty.
    Of the sources in doubt only one is admitted, the one that earns most: answers fit their author's variant.
    """
    sources = dict.fromkeys(attempt.doubt.source for attempt in attempts if attempt.doubt)

    def including(source: str | None) -> list[Attempt]:
        return [attempt for attempt in attempts if attempt.doubt is None or attempt.doubt.source == source]

    sure, scores = including(None), {}
    disputed = {attempt.doubt.source for attempt in attempts if attempt.doubt and attempt.doubt.disputed}
    if not sources or (len(sources) == 1 and not sure and not disputed):
        return list(attempts), []
    sure_points, sure_score = mark(sure)
    for source in sources:
        points, score = mark(including(source))
        enough = score > sure_score if source in disputed else score >= sure_score
        if enough and all(map(operator.ge, points, sure_points)):
            scores[source] = score
    best = max(scores, key=scores.__getitem__, default=None)
    return including(best), [attempt for attempt in attempts if attempt.doubt and attempt.doubt.source != best]


def _in_order(attempts: list[Attempt]) -> list[Attempt]:
    """Sort by batch, then sort the attempts that have times among their own positions."""
    arrived = sorted(attempts, key=lambda attempt: attempt.batch)
    timed = iter(sorted((a.time.timestamp(), at) for at, a in enumerate(arrived) if a.time))
    return [arrived[next(timed)[1]] if attempt.time else attempt for attempt in arrived]


def _counted(
    attempts: list[Attempt], policy: Policy, score: Callable[[CountedAnswers], float] | None
) -> CountedAnswers:
    filled = [attempt for attempt in attempts if attempt.answers] or attempts[:1]
    if policy == "best" and score and len(filled) > 1:
        work = max((_combine(filled[: count + 1], policy) for count in range(len(filled))), key=score)
    else:
        work = _combine(filled, policy)
    replaced = tuple(
        Notice(answer.file, answer.row, _why_replaced(answer, work, policy), work.student)
        for attempt in (filled if len(filled) > 1 else ())
        for answer in attempt.answers
        if work.answers.get((answer.problem, answer.part)) is not answer
    )
    lms_name = next((attempt.lms_name for attempt in reversed(attempts) if attempt.lms_name), None)
    lost = _lost(attempts, policy) if any(attempt.lost for attempt in attempts) else ()
    return CountedAnswers(work.student, work.answers, work.attempts, replaced, lms_name, lost)


def _lost(attempts: list[Attempt], policy: Policy) -> tuple[Answer, ...]:
    standing: dict[tuple[str, str], Answer] = {}
    for attempt in reversed(attempts) if policy == "first" else attempts:
        given = attempt.lost if policy == "best" else (*attempt.answers, *attempt.lost)
        standing.update(((answer.problem, answer.part), answer) for answer in given)
    return tuple(answer for answer in standing.values() if not answer.text)


def _combine(attempts: list[Attempt], policy: Policy) -> CountedAnswers:
    answers: dict[tuple[str, str], Answer] = {}
    sources: dict[tuple[str, str], int] = {}
    for at, attempt in enumerate(attempts):
        for answer in attempt.answers:
            key = answer.problem, answer.part
            if key not in answers or (policy != "first" and answers[key].text != answer.text):
                answers[key], sources[key] = answer, at
    return CountedAnswers(attempts[0].student, answers, tuple(attempts[at] for at in sorted(set(sources.values()))))


def _why_replaced(answer: Answer, work: CountedAnswers, policy: Policy) -> str:
    label = f"{answer.problem}.{answer.part}"
    kept = work.answers.get((answer.problem, answer.part))
    if kept is None:
        return f"{label} came after the best attempt"
    if kept.text == answer.text:
        return f"{label} repeats the answer in {kept.file}, row {kept.row}"
    return f"{label} is replaced by the {policy} attempt, in {kept.file}, row {kept.row}"
