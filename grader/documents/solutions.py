"""Worked solutions: every step in hand rounding, with the exact value beside a result that differs from it."""

from dataclasses import dataclass

from markupsafe import Markup

from grader.assignment.sheet import Exercise, Sheet
from grader.documents.environment import render
from grader.documents.plain_text import plain_text
from grader.documents.precision import textbook_route, with_guard_figures
from grader.documents.statement import Statement, printed_sheet
from grader.documents.typesetting import to_html, to_pdf
from grader.documents.working import PrintedWorking
from grader.errors import InputError
from grader.marking.method_runs import BREAKDOWNS
from grader.notation.typst import Quoted, printable
from problem_bank.method import FULL_PRECISION, RunSettings
from problem_bank.solver.arithmetic import FULL, Arithmetic


@dataclass(frozen=True)
class _SolutionOptions:
    arithmetic: Arithmetic | None = None
    """None for each problem's own number of figures, with guard figures where they are needed."""
    beside: bool = True
    """Whether the exact value is shown beside each rounded result."""
    closed_forms: bool = False
    """Whether they are sought under "numbers" too, at the cost of loading sympy."""


def solution_pdf(sheet: Sheet) -> bytes:
    return to_pdf(_source(sheet, "paper", _SolutionOptions()), sheet.assignment)


def solution_html(sheet: Sheet) -> str:
    body = _focusable(to_html(_source(sheet, "screen", _SolutionOptions()), sheet.assignment))
    return render(sheet.assignment.templates, "solution.html", title=printable(sheet.assignment.title), body=body)


def solution_fragment(sheet: Sheet) -> Markup:
    """The problems and their solutions without a heading, for a page that includes document.css."""
    return _fragment(sheet, _SolutionOptions())


def statement_fragment(sheet: Sheet) -> Markup:
    """As `solution_fragment`, with nothing of the answers."""
    return _fragment(sheet, None)


def solution_text(sheet: Sheet, arithmetic: Arithmetic | None = None, beside: bool = False) -> str:
    """Exact, unless it is in `arithmetic`. With `beside` it is rounded, and has the exact value beside each result."""
    options = _SolutionOptions(arithmetic or (None if beside else FULL), beside, closed_forms=True)
    return plain_text(to_html(_source(sheet, "screen", options), sheet.assignment))


def _fragment(sheet: Sheet, options: _SolutionOptions | None) -> Markup:
    body = _focusable(to_html(_source(sheet, "screen", options, headed=False), sheet.assignment))
    return Markup('<div class="document">{}</div>').format(body)


def _focusable(body: Markup) -> Markup:
    """So that a wide formula can be scrolled by keyboard. Not for a sheet, where Tab has to go from box to box."""
    return body.replace(Markup('<div class="formula">'), Markup('<div class="formula" tabindex="0">'))


def _source(sheet: Sheet, medium: str, options: _SolutionOptions | None, headed: bool = True) -> str:
    printed = printed_sheet(sheet)
    pairs = zip(sheet.exercises, printed.problems, strict=True)
    steps = [_steps(sheet, exercise, statement, options) for exercise, statement in pairs] if options else []
    return render(sheet.assignment.templates, "solution.typ", s=printed, steps=steps, medium=medium, headed=headed)


def _steps(sheet: Sheet, exercise: Exercise, statement: Statement, options: _SolutionOptions) -> str:
    """If the method breaks down with rounding, use full precision. If it still does, show only the results."""
    variant = exercise.variant
    closed_forms = options.closed_forms or variant.style == "multiples"
    own = sheet.assignment.templates

    def worked(settings: RunSettings, breakdown: str, with_steps: bool = True) -> str:
        working = PrintedWorking(statement, variant, settings, options.beside, closed_forms)
        steps = render(own, "working.typ", w=working, breakdown=Quoted(breakdown), with_steps=with_steps)
        return f"{steps}\n{working.order.rest()}"

    first = FULL_PRECISION
    if options.arithmetic:
        first = RunSettings(options.arithmetic)
    elif variant.style != "symbols":
        # An instructor's copy of these steps may know of det(K - lambda M) alone.
        route = textbook_route(variant, exercise.parts, not (own and (own / "steps" / "modes.typ").exists()))
        first = with_guard_figures(variant, exercise.parts, route, exercise.problem.digits)
    breakdown = ""
    for settings in (first, FULL_PRECISION)[: 1 + first.arithmetic.rounds]:
        try:
            return worked(settings, breakdown)
        except (*BREAKDOWNS, InputError) as error:
            cause = error.__cause__ if isinstance(error, InputError) else error
            if not isinstance(cause, BREAKDOWNS):
                raise
            breakdown = str(cause)
    return worked(FULL_PRECISION, breakdown, with_steps=False)
