"""Each student's total over the term: a weighted mean of percentages. Nothing is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from grader.assignment.enrolment import has_id
from grader.assignment.student import Student
from grader.errors import Message, counted, joined
from grader.workflow.course.opening import Course
from grader.workflow.course.rules import Rules, read_rules
from grader.workflow.course.work import State, Work, course_work


@dataclass(frozen=True)
class Entry:
    """What one assignment brings to one student's total."""

    state: State
    percent: float | None
    """None if it is left out."""
    resit: str = ""
    """The id of the resit that the percentage comes from."""
    lowest: bool = False
    """Whether it is dropped as one of the lowest."""


@dataclass(frozen=True)
class Row:
    student: Student
    entries: Mapping[str, Entry]
    """By assignment, without the resits."""
    total: float | None
    """A percentage. None if nothing counts yet."""


@dataclass(frozen=True)
class Totals:
    course: Course
    rules: Rules
    works: Sequence[Work]
    """The assignments that anybody in the class has a sheet for."""
    others: Sequence[Work]
    faults: Mapping[str, str]

    @cached_property
    def originals(self) -> list[Work]:
        """Those that have a column. A resit whose original has gone is one."""
        ids = {work.id for work in self.works}
        return [work for work in self.works if self.rules.of(work.id).resit_of not in ids]

    @cached_property
    def rows(self) -> list[Row]:
        return list(map(self.row, self.course.active))

    def row(self, student: Student) -> Row:
        entries = {work.id: self._entry(student, work) for work in self.originals}
        weights = {id: self.rules.of(id).weight for id in entries}
        counting = {id: entry.percent for id, entry in entries.items() if entry.percent is not None and weights[id]}
        droppable = [id for id in counting if not self.rules.of(id).always_counts]
        droppable.sort(key=lambda id: (counting[id], -weights[id]))
        for id in droppable[: min(self.rules.drop_lowest, max(len(droppable) - 1, 0))]:
            entries[id] = replace(entries[id], lowest=True)
            del counting[id]
        weight = sum(weights[id] for id in counting)
        return Row(student, entries, sum(weights[id] * counting[id] for id in counting) / weight if weight else None)

    def is_excused(self, student: Student, id: str) -> bool:
        return any(has_id(student, excused) for excused in self.rules.of(id).excused)

    def _entry(self, student: Student, work: Work) -> Entry:
        if self.is_excused(student, work.id):
            return Entry("excused", None)
        piece = work.piece(student)
        best = Entry(piece.state, 0.0 if piece.state == "missing" and self.rules.missing == "zero" else piece.percent)
        for resit in self.works:
            rule = self.rules.of(resit.id)
            if rule.resit_of == work.id and (percent := resit.piece(student).percent) is not None:
                percent = percent if rule.cap is None else min(percent, rule.cap)
                if best.percent is None or percent > best.percent:
                    best = Entry("marked", percent, resit.id)
        return best

    @property
    def explanation(self) -> list[str]:
        """The rules in words."""
        lowest = self.rules.drop_lowest
        missing = "counts as 0" if self.rules.missing == "zero" else "is left out"
        sentences = [
            "The total is the weighted mean of a student's percentages, after any late penalty.",
            f"Missing work, where nothing was sent for an assignment that is due and has been marked, {missing}.",
            "Work that is not yet due, not yet marked or excused is left out, as is an assignment for which a student "
            "has no sheet. A file that waits for review is not yet marked.",
        ]
        if lowest:
            which = "percentage is" if lowest == 1 else f"{lowest} percentages are"
            sentences.append(f"The lowest {which} dropped, but never the last one that could be.")
        for work in self.works:
            if (rule := self.rules.of(work.id)).resit_of and all(work is not each for each in self.originals):
                original = next(other.title for other in self.works if other.id == rule.resit_of)
                cap = f", capped at {rule.cap:g}%," if rule.cap is not None else ""
                sentences.append(f"{work.title}{cap} takes the place of {original} where it is better.")
        return sentences

    @property
    def errors(self) -> list[str]:
        """What makes the totals unreliable."""
        remedy = Message("Run `vibgrade grade` on it again.", page="Open it, and press Mark again.")
        stale = (work for work in self.works if work.outdated)
        return [*self.faults.values(), *(joined(f"{w.id} has changed since it was marked. ", remedy) for w in stale)]

    @property
    def warnings(self) -> list[str]:
        found = [f"{work.id} is left out, since none of its students is in this class." for work in self.others]
        for work in self.works:
            if strangers := len(self.course.issues[work.id].recipients) - len(work.pieces):
                found.append(f"{work.id} has {counted(strangers, 'student')} not on the class list, and not shown.")
        if any(self.rules.of(work.id).weight not in (0, 1) for work in self.originals):
            new = (work for work in self.originals if work.id not in self.rules.assignments)
            found += (f"{work.id} has not been given a weight, and has the weight 1." for work in new)
        return found


def totals_of(course: Course) -> Totals:
    works, faults = course_work(course)
    ours, others = [work for work in works if work.pieces], [work for work in works if not work.pieces]
    return Totals(course, read_rules(course.folder), ours, others, faults)
