"""One student's feedback, as a page that needs no other file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from markupsafe import Markup

from grader.assignment.sheet import Exercise, Sheet
from grader.documents.comparison import Comparison, compare, right_matrix
from grader.documents.environment import render
from grader.documents.losses import Loss, losses_of, withheld_after
from grader.documents.messages import mistake_title
from grader.documents.messages.difference import wrong_cells
from grader.documents.solutions import solution_fragment, statement_fragment
from grader.documents.statement import part_letter
from grader.marking.judgement import Judgement
from grader.marking.results import Mark, Result
from grader.marking.scoring import Award, judge_sheet
from grader.notation.expression import FIGURES
from grader.notation.inline import Amount, to_inline, typeset, unit_text
from grader.notation.table import TableLayout, table_layout
from grader.notation.typed import TypedBuilder, decimal_text, expected_text
from problem_bank.no_system import NoSystem
from problem_bank.part import Kind, Part
from problem_bank.solver.matrices import Matrix
from problem_bank.variant import Variant

_PROBLEM = re.compile(
    r'<section class="problem"><div class="title">.*?</div>(.*?<ul class="asked">.*?</ul>)?(.*?)</section>', re.DOTALL
)


@dataclass(frozen=True)
class PrintedTable:
    layout: TableLayout
    cells: list[list[str]]
    wrong: tuple[tuple[int, int], ...] = ()
    """The cells that do not follow from the earlier ones."""

    @property
    def first_wrong(self) -> tuple[int, int] | None:
        """For an instructor's older copy of feedback/table.html."""
        return self.wrong[0] if self.wrong else None


@dataclass(frozen=True)
class MarkedPart:
    part: Part
    letter: str
    mark: Mark
    awarded: float
    """The points before the instructor set any."""
    answers: Comparison
    right: Amount | None = None
    """The right answer as it reads in a sentence. None where answers are withheld."""
    decimals: Amount | None = None
    """The same, where the right answer is in fractions or radicals."""
    own_table: PrintedTable | None = None
    """The student's table, as it was read."""
    right_table: PrintedTable | None = None
    charged: bool = False
    """Whether its points were decided by an error's one deduction, and not by its verdict alone."""
    mostly_right: bool = False
    withheld_after: tuple[str, ...] = ()


@dataclass(frozen=True)
class MarkedProblem:
    exercise: Exercise
    parts: tuple[MarkedPart, ...]
    losses: Sequence[Loss]
    model: dict[str, Markup | None]
    """Those of M and K that were not asked, where an error has no known cause. None where answers are withheld."""
    statement: Markup | None
    solution: Markup | None
    """Both are None if the instructor's layout cannot be split by problem."""

    @property
    def points(self) -> float:
        return sum(part.mark.points for part in self.parts)

    @cached_property
    def named(self) -> dict[str, MarkedPart]:
        return {marked.part.name: marked for marked in self.parts}


def feedback_html(sheet: Sheet, result: Result, judged: Sequence[tuple[Exercise, Sequence[Award]]] = ()) -> str:
    """A mark holds nothing of the working behind it, so the answers are `judged` again unless that is given."""
    assignment, withheld = sheet.assignment, sheet.assignment.withhold_answers
    marks = {(mark.problem, mark.part): mark for mark in result.marks}
    judged = judged or judge_sheet(sheet, {key: mark.corrected or mark.answer for key, mark in marks.items()})
    appendix = statement_fragment(sheet) if withheld else solution_fragment(sheet)
    problems = []
    for (exercise, awards), texts in zip(judged, _by_problem(appendix, len(judged), withheld), strict=True):
        found = ((marks.get((exercise.problem.id, award.judgement.part.name)), award) for award in awards)
        pairs = _in_agreement(exercise, [(mark, award) for mark, award in found if mark])
        parts = tuple(_marked(exercise, mark, award, withheld) for mark, award in pairs)
        losses = losses_of([mark for mark, _ in pairs], [award for _, award in pairs])
        problems.append(MarkedProblem(exercise, parts, losses, _model(exercise, parts, losses, withheld), *texts))
    return render(
        assignment.templates,
        "feedback/page.html",
        assignment=assignment,
        student=sheet.student,
        result=result,
        problems=problems,
        appendix=appendix,
        mistake_title=partial(mistake_title, templates=assignment.templates),
    )


def _by_problem(fragment: Markup, count: int, withheld: bool) -> list[tuple[Markup | None, Markup | None]]:
    """Each problem's statement and solution. An instructor's layout may have words of its own between problems."""
    found, rest = _PROBLEM.findall(fragment), _PROBLEM.sub("", str(fragment))
    if len(found) != count or rest != '<div class="document"></div>':
        return [(None, None)] * count
    if withheld:
        return [(Markup(statement + parts), None) for statement, parts in found]
    return [(Markup(statement) or None, Markup(solution)) for statement, solution in found]


def _in_agreement(exercise: Exercise, pairs: Sequence[tuple[Mark, Award]]) -> Sequence[tuple[Mark, Award]]:
    """The marks stand. Where another release gave them otherwise, only the reading of each answer is kept."""

    def agrees(mark: Mark, award: Award) -> bool:
        judgement = award.judgement
        same = (mark.verdict, mark.mistake) == (judgement.verdict, judgement.mistake) or not judgement.response
        return same and (mark.overridden or abs(mark.points - award.points) < 1e-6)

    def from_mark(mark: Mark, judgement: Judgement) -> Award:
        cells = wrong_cells(judgement, exercise)
        reading = Judgement(judgement.part, judgement.answer, mark.verdict, judgement.response, wrong_cells=cells)
        points = mark.automatic if mark.overridden and not mark.corrected else mark.points
        return Award(judgement if judgement.verdict == mark.verdict != "mistake" else reading, points)

    if all(agrees(*pair) for pair in pairs):
        return pairs
    return [(mark, from_mark(mark, award.judgement)) for mark, award in pairs]


def _model(
    exercise: Exercise, parts: Sequence[MarkedPart], losses: Sequence[Loss], withheld: bool
) -> dict[str, Markup | None]:
    variant = exercise.variant
    unexplained = [name for loss in losses if loss.cause in ("unknown", "entries") for name in loss.parts]
    if isinstance(variant.system, NoSystem) or all(variant.parts[name].of_model for name in unexplained):
        return {}
    roots = (each.part for each in parts if each.part.is_root and each.mark.verdict == "correct")
    if any(map(variant.key.answer, roots)):  # a right frequency, other than zero, came from the right matrices
        return {}
    unasked = (variant.parts[name] for name in "MK" if name in variant.parts)
    return {p.name: None if withheld else right_matrix(variant, p) for p in unasked if p not in exercise.parts}


def _marked(exercise: Exercise, mark: Mark, award: Award, withheld: bool) -> MarkedPart:
    """A template is not handed what it must not print."""
    variant, judgement, part = exercise.variant, award.judgement, award.judgement.part
    expected = "" if withheld else mark.expected or expected_text(variant, part)
    mark = mark._replace(expected=expected, reason="" if withheld else mark.reason)
    answers = Comparison() if part.kind is Kind.TABLE else compare(exercise, judgement, expected, withheld)
    marked = MarkedPart(part, part_letter(exercise.parts.index(part)), mark, award.points, answers)
    marked = replace(
        marked, charged=bool(award.basis), mostly_right=judgement.mostly_right, withheld_after=withheld_after(award)
    )
    if part.kind is Kind.TABLE and judgement.response:
        # The message names the first wrong cell. The others would tell which of the student's numbers are right.
        wrong = tuple(cell[:2] for cell in wrong_cells(judgement, exercise))[: 1 if withheld else None]
        own = _printed_table(variant, part, judgement.response.values[0], FIGURES)
        marked = replace(marked, own_table=replace(own, wrong=wrong))
    if withheld:
        return marked
    unit, text = variant.printed_unit(part), typeset(expected)
    right = Amount(f"({text})" if unit and part.kind is Kind.NUMBER and " " in text else text, unit_text(unit))
    if part.kind is Kind.TABLE:
        right_table = _printed_table(variant, part, variant.key.answer(part), exercise.problem.digits + 1)
        return replace(marked, right=right, right_table=right_table)
    decimals = replace(right, bare=typeset(decimal_text(variant, part))) if answers.decimals else None
    return replace(marked, right=right, decimals=decimals)


def _printed_table(variant: Variant, part: Part, cells: Matrix, figures: int) -> PrintedTable:
    layout = table_layout(variant, part)
    rows = map(TypedBuilder(variant, part, figures).terms, cells)
    return PrintedTable(layout, layout.with_dashes([list(map(to_inline, row)) for row in rows]))
