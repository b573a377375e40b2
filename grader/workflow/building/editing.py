"""One page of the builder: the form of the assignment or of one problem, and what typing in it does to the file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.assignment.student import Student
from grader.errors import InputError
from grader.workflow.building.assignment_form import assignment_form
from grader.workflow.building.document import Table, content, rewritten
from grader.workflow.building.fields import Section, Typed, filled
from grader.workflow.building.problem_form import problem_form
from grader.workflow.building.problems import problem_ids
from grader.workflow.building.samples import INHERITED


@dataclass(frozen=True)
class Page:
    source: str
    place: int | None = None
    """The problem's, from 0. None for the whole assignment."""
    students: Sequence[Student] = ()

    @cached_property
    def whole(self) -> Table:
        return content(self.source)

    @property
    def problems(self) -> list[Table]:
        return list(self.whole.get("problem", []))

    @property
    def table(self) -> Table:
        if self.place is None:
            return self.whole
        if not 0 <= self.place < len(self.problems):
            raise InputError("problem", "the draft has no such problem", "Open the draft again.")
        return self.problems[self.place]

    @cached_property
    def sections(self) -> list[Section]:
        if self.place is None:
            return assignment_form(self.whole, self.students)
        return problem_form(self.table, self.whole)

    def with_typed(self, typed: Typed) -> str:
        table, problems = filled(self.table, self.sections, typed), self.problems
        if self.place is not None:
            problems[self.place] = table
            table = self.whole | {"problem": problems}
        return rewritten(self.source, table)

    def alone(self) -> str:
        """The text of an assignment with only what this page shows. A problem gets the variants it has in the whole."""
        if self.place is None:
            return self.source
        kept = (*INHERITED, "seed", "templates")
        problem = {"id": problem_ids(self.whole)[self.place], **self.table}
        return rewritten("", {name: self.whole[name] for name in kept if name in self.whole} | {"problem": [problem]})
