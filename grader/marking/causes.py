"""Finding the cause of each wrong answer: a known mistake, one change to the givens or steps, or a pair of errors."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from grader.marking import thresholds
from grader.marking.diagnosis import Diagnosis, diagnose
from grader.marking.follow_through import is_trivial
from grader.marking.judgement import Judgement
from grader.marking.method_runs import MethodRuns
from grader.marking.response import Response, dimensions_of
from grader.marking.results import ACCEPTED
from grader.marking.search import Search
from grader.marking.tables import without_line_factors
from problem_bank.mistake import Mistake, MistakeForm
from problem_bank.mistakes.searched import ARITHMETIC_SLIP, SWAPPED_ANSWERS
from problem_bank.mistakes.slips import PERCENT_FOR_RATIO
from problem_bank.part import Kind, Part, Value
from problem_bank.solver.errors import SolverError
from problem_bank.tasks.base import Task

Judged = dict[Part, Judgement]


def name_known_mistakes(
    right: MethodRuns, judged: Judged, responses: Mapping[Part, Sequence[Response]], tolerance: float
) -> None:
    if wrong := {part: responses[part] for part in _unexplained(judged)}:
        _record(judged, diagnose(right, wrong, _accepted(judged), tolerance))


def name_other_errors(
    right: MethodRuns, judged: Judged, responses: Mapping[Part, Sequence[Response]], tolerance: float
) -> None:
    """After follow-through, for what no known mistake explains, or only several of them together."""
    _name_swapped_answers(right, judged, tolerance)
    named = {part: j.diagnosis for part, j in judged.items() if j.diagnosis and j.diagnosis.form}
    if _unexplained(judged) or len({diagnosis.mistake for diagnosis in named.values()}) > 1:
        _search(right, judged, tolerance, fit=True)
    elif any(d.kind != "slip" and _miss(right, part, d) > thresholds.LOOSE_FIT for part, d in named.items()):
        _search(right, judged, tolerance, fit=False)
    for part in _unexplained(judged):
        if part.kind is Kind.TABLE and (slip := _slip_in_table(right, judged[part], tolerance)):
            _record(judged, {part: slip})
    if remainder := {part: responses[part] for part in _unexplained(judged) if not _is_repeated(judged, part)}:
        _try_pairs(right, judged, remainder, tolerance)
    _withdraw_chance_fits(right, judged)
    _name_bare_percentages(right, judged, tolerance)
    _trace_rounded_answers(right, judged, tolerance)


def _slip_in_table(right: MethodRuns, judgement: Judgement, tolerance: float) -> Diagnosis | None:
    """One cell that does not follow, or whole rows or columns at another sign or power of ten."""
    part, response, cells = judgement.part, judgement.response, judgement.wrong_cells
    if response is None or is_trivial(right, part, response):
        return None
    if len(cells) == 1:
        words = f"{part.entry_words(cells[0][:2])} were the only one to be worked out wrongly"
        return Diagnosis(ARITHMETIC_SLIP.id, None, response, change=words)
    for table, words in without_line_factors(part, response.values[0], right.variant.key.answer(part), tolerance):
        if right.within(part, replace(response, values=(table,)), tolerance):
            return Diagnosis(ARITHMETIC_SLIP.id, None, response, change=words)
    return None


def _withdraw_chance_fits(right: MethodRuns, judged: Judged) -> None:
    """Among answers with no cause, a guess may fit a mistake by chance, and so may one short answer of many."""
    unexplained = len(_unexplained(judged))

    def is_guess(j: Judgement) -> bool:
        short = dimensions_of(j.part, j.response) < 2
        trivial = j.response and short and is_trivial(right, j.part, j.response, any_signs=True)
        return bool(trivial) or _is_repeated(judged, j.part)

    def is_chance(cause: Diagnosis) -> bool:
        showing = [j for j in judged.values() if j.mistake == cause.mistake]
        alone = cause.numbers < thresholds.NUMBERS_FOR_A_FIT and len({j.answer for j in showing}) == 1
        return all(map(is_guess, showing)) or (alone and unexplained > thresholds.MAX_UNEXPLAINED)

    for part in [part for part, j in judged.items() if unexplained and j.diagnosis and is_chance(j.diagnosis)]:
        judged[part] = replace(judged[part], verdict="wrong", diagnosis=None)


def _name_bare_percentages(right: MethodRuns, judged: Judged, tolerance: float) -> None:
    """A damping ratio is often a round number, and the same in each mode, so its percentage looks like a guess."""
    [form] = PERCENT_FOR_RATIO.forms_for(right.variant.system)
    for part in filter(PERCENT_FOR_RATIO.affects, _unexplained(judged)):
        if (response := judged[part].response) and right.by(form).within(part, response, tolerance):
            _record(judged, {part: Diagnosis(PERCENT_FOR_RATIO.id, form, response)})


def _trace_rounded_answers(right: MethodRuns, judged: Judged, tolerance: float) -> None:
    """An error may move an answer so little that it passes as `rounded`. It is still the same error."""
    causes = [(other, cause) for other, j in judged.items() if (cause := j.diagnosis or j.unnamed)]
    for part, judgement in judged.items():
        for other, cause in causes if judgement.verdict == "rounded" else ():
            if not cause.form or not judgement.response or (cause.form.slip and other.stem != part.stem):
                continue  # a slip in writing one sort of answer has no meaning for another
            if right.by(cause.form).within(part, judgement.response, tolerance):
                judged[part] = replace(judgement, unnamed=cause)
                break


def _unexplained(judged: Judged) -> list[Part]:
    return [part for part, j in judged.items() if j.verdict == "wrong" and not j.ground]


def _accepted(judged: Judged) -> dict[Part, Response]:
    return {part: j.response for part, j in judged.items() if j.verdict in ACCEPTED and j.response}


def _record(judged: Judged, found: Mapping[Part, Diagnosis]) -> None:
    for part, diagnosis in found.items():
        judgement = judged[part]
        if not diagnosis.contradicted:
            judged[part] = replace(
                judgement, verdict="mistake", response=diagnosis.response, diagnosis=diagnosis, unnamed=None, follows=()
            )
        elif not judgement.diagnosis and not judgement.unnamed:
            judged[part] = replace(judgement, unnamed=diagnosis)


def _name_swapped_answers(right: MethodRuns, judged: Judged, tolerance: float) -> None:
    """Wrong answers of one kind, each of which is right for another of them."""
    answers = {
        part: j.response for part, j in judged.items() if j.response and j.verdict in ("wrong", "follow_through")
    }

    def is_right_for(other: Part, part: Part) -> bool:
        numbers = {other.kind, part.kind} == {Kind.NUMBER, Kind.PHASE} and not part.imaginary
        return other != part and (other.kind is part.kind or numbers) and right.within(other, answers[part], tolerance)

    belongs = {part: other for part in answers for other in answers if is_right_for(other, part)}
    # Modes that follow from exchanged frequencies are no second error.
    if set(belongs) == set(belongs.values()) and any(judged[part].verdict == "wrong" for part in belongs):
        *others, last = (part.words for part in belongs)
        words = f"the answers for {', '.join(others)} and {last} were in each other's boxes"
        _record(judged, {part: Diagnosis(SWAPPED_ANSWERS.id, None, answers[part], change=words) for part in belongs})


def _is_repeated(judged: Judged, part: Part) -> bool:
    """Whether the same wrong answer is given for another mode or coordinate, as a guess is."""
    return (
        sum(
            j.answer == judged[part].answer
            for j in judged.values()
            if j.verdict not in ACCEPTED and j.part.stem == part.stem
        )
        > 1
    )


def _miss(right: MethodRuns, part: Part, diagnosis: Diagnosis) -> float:
    return right.by(diagnosis.form).distance(part, diagnosis.response) if diagnosis.form else 0.0


def _search(right: MethodRuns, judged: Judged, tolerance: float, fit: bool) -> None:
    """A change takes the place of a known mistake only if it explains more, or the same answers far better."""
    usable = {part: j for part, j in judged.items() if j.ground != "repeated" and not _is_repeated(judged, part)}
    answers = {part: j.response for part, j in usable.items() if j.response and not j.response.reading.wrong_unit}
    follows = [part for part in answers if judged[part].verdict == "follow_through"]
    found = Search(right, answers, _accepted(judged).keys() & answers, follows, tolerance).run(fit)

    def is_better(mistake: str | None) -> bool:
        known = {part: j.diagnosis for part, j in judged.items() if j.diagnosis and j.mistake == mistake}
        if known.keys() != found.keys():
            return known.keys() < found.keys()
        old, new = (sum(_miss(right, *item) for item in each.items()) for each in (known, found))
        return old > thresholds.WORSE_FIT_FACTOR * new

    _record(judged, {part: diagnosis for part, diagnosis in found.items() if is_better(judged[part].mistake)})


def _try_pairs(
    right: MethodRuns, judged: Judged, remainder: Mapping[Part, Sequence[Response]], tolerance: float
) -> None:
    """Every known mistake on top of the error that explains most."""
    causes = [j.diagnosis for j in judged.values() if j.diagnosis and j.diagnosis.form and j.diagnosis.numbers > 1]
    if not causes:
        return
    first = max(causes, key=lambda cause: sum(other.mistake == cause.mistake for other in causes))
    assert first.form is not None
    # A slip such as numbering the modes from the highest has another form in each part.
    bases = [(m, form) for m, form in right.variant.forms if m.id == first.mistake] if first.form.slip else []
    forms = list(_pairs(bases or [(ARITHMETIC_SLIP, first.form)], right.variant.forms, first.mistake))
    found = diagnose(right, remainder, _accepted(judged), tolerance, forms) if forms else {}
    _record(judged, {part: replace(second, after=first) for part, second in found.items() if second.numbers > 1})


def _pairs(
    firsts: Sequence[tuple[Mistake, MistakeForm]], seconds: Sequence[tuple[Mistake, MistakeForm]], skipped: str
) -> Iterator[tuple[Mistake, MistakeForm]]:
    for mistake, second in seconds:
        charged = replace(mistake, kind=mistake.kind_of(second))
        for base, first in firsts if mistake.id != skipped else ():
            if both := _combined(base, first, second):
                yield (mistake if mistake.kind_of(both) == charged.kind else charged), both


def _combined(base: Mistake, first: MistakeForm, second: MistakeForm) -> MistakeForm | None:
    """Both errors in one form. None if they replace the same thing, since one would then undo the other."""
    if (first.model and second.model) or (first.step and second.step) or (first.slip and not second.slip):
        return None
    slip = first.slip

    def one_after_another(solution: Task, part: Part) -> Value | None:
        def answer(each: Part) -> Value:
            assert slip is not None
            if not base.affects(each) or (value := slip(solution, each)) is None:
                raise SolverError("the first slip cannot happen here")
            return value

        assert second.slip is not None
        return second.slip(_Slipped(solution, answer), part)

    return replace(
        first,
        model=first.model or second.model,
        step=first.step or second.step,
        slip=one_after_another if slip else second.slip,
        unscaled=first.unscaled or second.unscaled,
        detail=second.detail,
    )


class _Slipped:
    """A solution whose answers have a slip in them."""

    def __init__(self, solution: Task, answer: Callable[[Part], Value]) -> None:
        self._solution = solution
        self.answer = answer

    def __getattr__(self, name: str) -> Any:
        return getattr(self._solution, name)
