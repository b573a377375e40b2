"""Making a decision: refusing it if the page was stale, storing it with who made it and when, and undoing it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from grader.errors import InputError, Message
from grader.files.transaction import Transaction
from grader.workflow.grade.marking import Graded, Options, mark_class, marking_pool
from grader.workflow.grade.standing import Standing, standing_of
from grader.workflow.sheets.printing import reprint
from grader.workflow.store import hand_ins, received, settings
from grader.workflow.store.adjustments import Adjustment, adjustments_json
from grader.workflow.store.extensions import with_extension
from grader.workflow.store.folder import Folder
from grader.workflow.store.history import Decision, State, Topic, history_json
from grader.workflow.store.marks import is_current
from grader.workflow.store.overrides import Override, Subject, own_columns, store_override
from grader.workflow.store.scripts import Script

_LOCK_TIMEOUT = 600.0
"""Seconds to wait for the folder. Two people who save at once must both succeed."""
_LONGEST_NAME = 80


class Author(NamedTuple):
    """Who decides, and on what sight of the work."""

    by: str = ""
    seen: str = ""
    """`Standing.seen` as it was when they looked. If it is now another, nothing is changed."""


NOBODY = Author()


class Decisions:
    """Those that are made together, under the folder's lock. `finish` marks again with them."""

    def __init__(self, root: Path, change: Transaction, author: Author, options: Options) -> None:
        self.standing = standing_of(root)
        self.issued = self.standing.issued
        self._change, self._author, self._options = change, author, options
        self._made: list[Decision] = []
        self._renewed: dict[Subject, str | None] = {}
        self._warnings: list[str] = []
        self._dismissed, self._adjustments = list(self.standing.dismissed), dict(self.standing.adjustments)

    def refuse_if_stale(self, student: str = "", problem: str = "", part: str = "") -> None:
        seen, marks, folder = self._author.seen, self.standing.marks, self.issued.folder
        if not seen:
            return
        subject = f"{student}, {problem}.{part}" if part else student
        if seen != self.standing.seen(student, problem, part):
            last = next((d for d in reversed(self.standing.history) if d.concerns(student)), None)
            cause = f"{'the answer, the mark or a decision has' if student else 'they have'} changed since you looked"
            cause += f" (the last decision was by {last.by})" if student and last and last.by else ""
            raise InputError(subject or "submissions", cause, "Nothing was changed. Check it, and decide again.")
        if student and marks and (marks.from_other_version or not is_current(folder, marks.inputs)):
            trial = Options(dry_run=True, workers=self._options.workers, progress=self._options.progress)
            with marking_pool(folder, trial) as pool:
                fresh = mark_class(self.issued, trial, self._change, pool, before=marks).marks
            if seen != Standing(self.issued, fresh).seen(student, problem, part):
                remedy = Message("Nothing was changed. Run `vibgrade grade` first.", page="Press Mark again first.")
                raise InputError(subject, "the mark that you saw is out of date", remedy)

    def decide(self, topic: Topic, state: State, undoes: int | None = None, senders: Sequence[str] = ()) -> None:
        before = self.standing.state(topic)
        if before and topic.kind == "override":
            subject, answers = topic[1:4], self.standing.marks.overridden_answers if self.standing.marks else {}
            before |= {"answer": answers.get(self.standing.overrides[subject])}
            before |= {"own_columns": own_columns(self.issued, subject)}
        self._store(topic, state)
        number = max((decision.number for decision in (*self.standing.history, *self._made)), default=0) + 1
        time = datetime.now(UTC).replace(microsecond=0)
        by = " ".join(self._author.by.split())[:_LONGEST_NAME]
        self._made.append(Decision(number, time, by, topic, before, state, undoes, senders))

    def finish(self) -> Graded:
        issued, folder, change = self.issued, self.issued.folder, self._change
        if self._made:
            change.write(folder.history, history_json([*self.standing.history, *self._made]))
        if self._dismissed != self.standing.dismissed:
            change.write(folder.dismissed, "".join(f"{id}\n" for id in self._dismissed))
        if self._adjustments != self.standing.adjustments:
            change.write(folder.adjustments, adjustments_json(self._adjustments))
        with marking_pool(folder, self._options) as pool:
            warnings = (*self._warnings, *settings.origin_warnings(issued), *reprint(issued, change, pool))
            graded = mark_class(issued, self._options, change, pool, (), self._renewed, self.standing.marks)
        return graded.warned(*warnings)

    def _store(self, topic: Topic, state: State) -> None:
        folder, change, id, fields = self.issued.folder, self._change, topic.student, state or {}
        adjustment = self._adjustments.get(id, Adjustment())
        match topic.kind:
            case "override":
                subject = topic[1:4]
                override = Override(*subject, state["points"], state["reading"], state["comment"]) if state else None
                self._warnings += store_override(self.issued, subject, override, change, fields.get("own_columns"))
                self._renewed[subject] = fields.get("answer")
            case "dismissal":
                self._dismissed = [item for item in self._dismissed if item != topic.target]
                self._dismissed += [topic.target] if state else []
            case "extension":
                due = datetime.fromisoformat(state["due"]) if state else None
                self.issued = with_extension(self.issued, self.standing.students[id], due)
                change.write(folder.assignment, self.issued.assignment.source)
            case "days-late":
                days, last = fields.get("days_late"), fields.get("last_submission", 0)
                self._adjustments[id] = adjustment._replace(days_late=days, last_submission=last)
            case "adjustment":
                points, comment = fields.get("points", 0.0), fields.get("comment", "")
                self._adjustments[id] = adjustment._replace(points=points, comment=comment)
            case "script":
                number = self.standing.scripts[id][0] if id in self.standing.scripts else None
                if state:
                    received.keep_script(folder, Script.from_stored(id, state), number, change)
                elif number:
                    received.withdraw(folder, number, change)
            case "withdrawal" if id:
                others = self.standing.withdrawn_receipts - {topic.target}
                change.write(
                    folder.withdrawn_hand_ins, hand_ins.withdrawn_json([*others, *[topic.target] * bool(state)])
                )
            case "withdrawal":
                (received.withdraw if state else received.reinstate)(folder, int(topic.target), change)


@contextmanager
def deciding(root: Path, author: Author, options: Options) -> Iterator[Decisions]:
    with Folder(root).changing(_LOCK_TIMEOUT) as change:
        yield Decisions(root, change, author, options)


def undo(root: Path, number: int, options: Options, author: Author = NOBODY) -> Graded:
    """Restore what stood before a decision. That is a decision too, and is added to the history."""
    with deciding(root, author, options) as decisions:
        standing, place = decisions.standing, f"decision {number}"
        decision = next((each for each in standing.history if each.number == number), None)
        if decision is None:
            raise InputError(place, "the history has none of that number", "Look it up in the history.")
        if decision.undoes:
            raise InputError(place, f"it is the undoing of decision {decision.undoes}", "Make that decision again.")
        if number in standing.undone:
            raise InputError(place, "it has been undone already", "Nothing was changed.")
        if not standing.can_undo(decision):
            remedy = "Nothing was changed. Undo the later decision first, or make a new one."
            raise InputError(place, "a later decision or an edit has taken its place", remedy)
        decisions.refuse_if_stale(*decision.topic[1:4])
        decisions.decide(decision.topic, decision.before, number, decision.senders)
        return decisions.finish()
