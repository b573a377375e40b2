"""The parts of one student's sheet, as a marker needs them beside the student's work."""

from dataclasses import dataclass

from grader.assignment.settings import PLACEHOLDER, Caption
from grader.assignment.sheet import Exercise, Sheet
from grader.documents.examples import example
from grader.documents.statement import part_letter
from grader.notation.superscripts import printed_unit
from grader.notation.table import TableLayout, table_layout
from grader.notation.typed import expected_text
from problem_bank.part import Part


@dataclass(frozen=True)
class Question:
    exercise: Exercise
    number: int
    """Of the problem on the sheet."""
    part: Part

    @property
    def key(self) -> tuple[str, str]:
        return self.exercise.problem.id, self.part.name

    @property
    def label(self) -> str:
        return ".".join(self.key)

    @property
    def letter(self) -> str:
        return part_letter(self.exercise.parts.index(self.part))

    @property
    def words(self) -> str:
        """What is asked. An instructor's own part has this student's numbers in it."""
        variant, captions = self.exercise.variant, self.exercise.problem.captions
        if own := next((own for own in variant.family.own_parts if own.id == self.part.name), None):
            values = {
                name: f"{value:.10g} {captions.get(name, Caption()).unit}".strip()
                for name, value in variant.givens.get("parameters", {}).items()
            }
            return PLACEHOLDER.sub(lambda found: values.get(found[1], found[1]), own.ask)
        return variant.view_of(self.part)[1].heading

    @property
    def expected(self) -> str:
        return expected_text(self.exercise.variant, self.part)

    @property
    def unit(self) -> str:
        return printed_unit(self.exercise.variant.printed_unit(self.part))

    @property
    def example(self) -> str:
        return example(self.exercise.variant, self.part)

    @property
    def table(self) -> TableLayout | None:
        return table_layout(self.exercise.variant, self.part) if self.part.headings else None

    @property
    def grid(self) -> tuple[int, int] | None:
        """Its rows and columns. A vector is one column."""
        rows, columns, *_ = (*self.part.shape(self.exercise.variant.system.size), 1, 1)
        return (rows, columns) if rows * columns > 1 else None


def questions_of(sheet: Sheet) -> dict[tuple[str, str], Question]:
    """By (problem, part), in the order of the sheet."""
    found = (Question(e, number, part) for number, e in enumerate(sheet.exercises, 1) for part in e.parts)
    return {question.key: question for question in found}
