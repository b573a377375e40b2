"""What a page of the builder shows."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from grader.assignment.issued import digest, read_issue
from grader.assignment.student import Student
from grader.web.routes.actions import address_of
from grader.web.service import Service
from grader.workflow.building.controls import Ticks, text_of
from grader.workflow.building.document import Table, value_at
from grader.workflow.building.drafts import Draft
from grader.workflow.building.editing import Page
from grader.workflow.building.faults import Fault, faults_in
from grader.workflow.building.fields import Field, Section, fields_of
from grader.workflow.building.problem_form import words_for
from grader.workflow.building.problems import problem_ids
from grader.workflow.building.revision import is_current
from grader.workflow.course.class_list import class_list


class ListedProblem(NamedTuple):
    id: str
    title: str
    about: str
    faulty: bool


def _about(problem: Table) -> str:
    tasks = ", ".join(Ticks({}).shown(problem.get("task"))).replace("-", " ")
    return ": ".join(filter(None, (words_for(text_of(problem.get("system"))), tasks))) or "Parts of your own"


@dataclass(frozen=True)
class Builder:
    service: Service
    draft: Draft
    source: str
    place: int | None = None
    saved: str | None = None
    """The draft's text, where the form shows another that has not been saved."""

    @property
    def home(self) -> str:
        return f"/drafts/{self.draft.id}"

    def address(self, place: int | None) -> str:
        if place is not None:
            return f"{self.home}?problem={place + 1}"
        return address_of(self.draft.origin.assignment, "settings") if self.draft.origin else self.home

    @cached_property
    def page(self) -> Page:
        return Page(self.source, self.place, self.students if self.place is None else ())

    @property
    def students(self) -> Sequence[Student]:
        if origin := self.draft.origin:
            return read_issue(self.service.store.folder(origin.assignment).variants).students
        return class_list(self.service.store.root) or ()

    @property
    def title(self) -> str:
        return text_of(self.page.whole.get("title")) or "New assignment"

    @property
    def based_on(self) -> str:
        return digest(self.source if self.saved is None else self.saved)

    @property
    def shown(self) -> str:
        """The text that the fields stand for. It comes back with them, so that a stale form can still be read."""
        return b64encode(self.source.encode()).decode()

    @property
    def unapplied(self) -> bool:
        return self.draft.origin is not None and self.draft.origin.source != self.source

    @property
    def behind(self) -> bool:
        """Whether the issued assignment's settings have changed since this draft of changes began."""
        origin = self.draft.origin
        return origin is not None and not is_current(self.draft, self.service.store.folder(origin.assignment))

    @cached_property
    def faults(self) -> list[Fault]:
        return faults_in(self.source, self.draft.home)

    @cached_property
    def own_faults(self) -> list[tuple[Field | None, Fault]]:
        fields = fields_of(self.page.sections)
        return [(fault.field(fields), fault) for fault in self.faults if fault.problem == self.place]

    def faults_of(self, field: Field) -> list[str]:
        return [fault.message for at, fault in self.own_faults if at is field]

    def faults_of_section(self, section: Section) -> list[str]:
        """Those of no one field, such as givens that do not fit together."""
        return [fault.message for at, fault in self.own_faults if at is None and fault.key[:1] == (section.name,)]

    def is_faulty(self, section: Section) -> bool:
        return bool(self.faults_of_section(section)) or any(map(self.faults_of, section.fields))

    def summary(self, section: Section) -> str:
        """What a folded section holds."""
        if section.name == "tasks" and self.place is not None:
            return _about(self.page.table)
        fields = (field for field in section.fields if field.key not in (("id",), ("seed",)))
        count = sum(field.control.shown(self.value(field)) != field.control.shown(None) for field in fields)
        return f"{count} set" if count else ""

    def value(self, field: Field) -> object:
        return value_at(self.page.table, field.key)

    @property
    def problems(self) -> list[ListedProblem]:
        listed = []
        for place, (id, table) in enumerate(zip(problem_ids(self.page.whole), self.page.problems, strict=True)):
            about = _about(table)
            faulty = any(fault.problem == place for fault in self.faults)
            points = f"{text_of(table.get('points', 10))} points"
            title = text_of(table.get("title"))
            listed.append(ListedProblem(id, title or about, f"{about} · {points}" if title else points, faulty))
        return listed
