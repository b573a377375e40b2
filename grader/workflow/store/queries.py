"""Students' queries of their marks, as items of the review list."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from grader.marking.results import ReviewItem
from grader.workflow.store.database import Database
from grader.workflow.store.history import Decision, read_history


class Query(NamedTuple):
    student: str
    time: datetime
    problem: str
    part: str
    """Empty, with the problem, for the whole score."""
    text: str

    @property
    def item(self) -> ReviewItem:
        reason = f'on {self.time:%d %b %Y at %H:%M} the student asked: "{self.text}"'
        return ReviewItem("query", reason, self.student, self.problem, self.part)


def read_queries(database: Database, student: str | None = None) -> list[Query]:
    where, values = ("", ()) if student is None else ("WHERE student = ?", (student,))
    rows = database.rows(f"SELECT student, time, problem, part, text FROM queries {where} ORDER BY number", *values)
    return [Query(sender, datetime.fromisoformat(time), *rest) for sender, time, *rest in rows]


def unanswered(queries: list[Query], history: Path) -> list[Query]:
    """Those that no override has answered. The review list leaves out the dismissed ones too."""
    answered = override_comments(queries, read_history(history) if queries else [])
    return [query for query in queries if query not in answered]


def override_comments(queries: list[Query], decisions: list[Decision]) -> dict[Query, str]:
    """An override that is made after a query, of what it asks about, answers it. Its comment is the reply."""
    undone = {decision.undoes for decision in decisions}
    standing = (d for d in decisions if d.topic.kind == "override" and not d.undoes and d.number not in undone)
    decided = {decision.topic[1:4]: decision for decision in standing}
    return {
        query: (decision.after or {}).get("comment", "")
        for query in queries
        if (decision := decided.get((query.student, query.problem, query.part)))
        and decision.time >= query.time.replace(microsecond=0)
    }
