"""What has been decided so far on an assignment, as its folder now holds it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from grader.assignment.issued import digest
from grader.assignment.student import Student
from grader.marking.results import Result
from grader.workflow.store import hand_ins, received
from grader.workflow.store.adjustments import Adjustment, read_adjustments
from grader.workflow.store.extensions import extension_of
from grader.workflow.store.folder import IssuedAssignment, numbered, open_assignment
from grader.workflow.store.history import Decision, State, Topic, read_history
from grader.workflow.store.marks import ClassMarks, read_dismissed, read_marks
from grader.workflow.store.overrides import Override, Subject, read_overrides
from grader.workflow.store.scripts import Script

_FOR_UNDOING = ("answer", "own_columns", "about", "reply")
"""Fields of a state that describe it or help to restore it, and are no part of the decision."""


def same(one: State, other: State) -> bool:
    def decided(state: State) -> State:
        return None if state is None else {name: value for name, value in state.items() if name not in _FOR_UNDOING}

    return decided(one) == decided(other)


@dataclass(frozen=True)
class Standing:
    issued: IssuedAssignment
    marks: ClassMarks | None

    @cached_property
    def overrides(self) -> dict[Subject, Override]:
        return read_overrides(self.issued)

    @cached_property
    def adjustments(self) -> dict[str, Adjustment]:
        return read_adjustments(self.issued.folder.adjustments)

    @cached_property
    def with_days_late(self) -> set[str]:
        return {id for id, adjustment in self.adjustments.items() if adjustment.days_late is not None}

    @cached_property
    def scripts(self) -> dict[str, tuple[int, Script]]:
        """By student, with the number of the submission."""
        return {script.student: (number, script) for number, script in received.kept_scripts(self.issued.folder)}

    @cached_property
    def history(self) -> list[Decision]:
        return read_history(self.issued.folder.history)

    @cached_property
    def dismissed(self) -> list[str]:
        return read_dismissed(self.issued.folder)

    @cached_property
    def kept(self) -> list[int]:
        return [int(path.name) for path in numbered(self.issued.folder.submissions)]

    @cached_property
    def withdrawn_receipts(self) -> set[str]:
        return hand_ins.read_withdrawn(self.issued.folder.withdrawn_hand_ins)

    @cached_property
    def students(self) -> dict[str, Student]:
        return {student.id: student for student in self.issued.issue.students}

    @cached_property
    def results(self) -> dict[str, Result]:
        return {record.result.student.id: record.result for record in self.marks.records} if self.marks else {}

    @cached_property
    def _latest(self) -> dict[Topic, int]:
        """On each topic, the last decision that has not been undone."""
        stacks: dict[Topic, list[int]] = {}
        for decision in self.history:
            stack = stacks.setdefault(decision.topic, [])
            if decision.undoes is None:
                stack.append(decision.number)
            elif decision.undoes in stack:
                stack.remove(decision.undoes)
        return {topic: stack[-1] for topic, stack in stacks.items() if stack}

    @cached_property
    def undone(self) -> set[int]:
        return {decision.undoes for decision in self.history if decision.undoes}

    def history_of(self, student: str) -> list[Decision]:
        return [decision for decision in self.history if decision.concerns(student)]

    def state(self, topic: Topic) -> State:
        adjustment = self.adjustments.get(topic.student, Adjustment())
        match topic.kind:
            case "override" if override := self.overrides.get((topic.student, topic.problem, topic.part)):
                return override_state(override)
            case "dismissal" if topic.target in self.dismissed:
                return {"dismissed": True}
            case "extension" if topic.student in self.students:
                due = extension_of(self.issued, self.students[topic.student])
                return {"due": due.isoformat()} if due else None
            case "days-late" if adjustment.days_late is not None:
                return {"days_late": adjustment.days_late, "last_submission": adjustment.last_submission}
            case "adjustment" if adjustment.points:
                return {"points": adjustment.points, "comment": adjustment.comment}
            case "script" if topic.student in self.scripts:
                return self.scripts[topic.student][1].stored()
            case "withdrawal" if topic.student:
                return {"withdrawn": True} if topic.target in self.withdrawn_receipts else None
            case "withdrawal" if int(topic.target) not in self.kept:
                return {"withdrawn": True}
        return None

    def can_undo(self, decision: Decision) -> bool:
        """Only while it stands: no later decision, and no edit of a file, has taken its place."""
        return self._latest.get(decision.topic) == decision.number and same(self.state(decision.topic), decision.after)

    def seen(self, student: str = "", problem: str = "", part: str = "") -> str:
        """A digest of what a page shows of one part, of a student's whole work or, with neither, of the submissions.

        A decision that comes with another digest was made on a stale page.
        """
        if student not in self.students:
            return digest(repr((self.kept, self.scripts)))
        result, override = self.results.get(student), self.overrides.get((student, problem if part else "", part))
        marked = result if result and result.score is not None else None
        shown: list[object] = [override and override_state(override)]
        shown += (
            (m.answer, m.verdict, _rounded([m.points, m.out_of]), m.corrected, m.comment, m.overridden)
            for m in (marked.marks if marked else ())
            if not part or (m.problem, m.part) == (problem, part)
        )
        if not part:
            shown += [marked and _rounded([marked.score or 0, marked.days_late]), self.adjustments.get(student)]
            shown += [self.state(Topic("extension", student)), self.state(Topic("script", student))]
        return digest(repr((student, part, shown)))


def standing_of(root: Path) -> Standing:
    issued = open_assignment(root)
    return Standing(issued, read_marks(issued.folder))


def override_state(override: Override) -> State:
    points = None if override.points is None else float(f"{override.points:.15g}")  # as overrides.csv has it
    return {"points": points, "reading": override.reading.strip(), "comment": override.comment.strip()}


def _rounded(figures: Sequence[float]) -> list[float]:
    return [round(float(figure), 6) for figure in figures]
