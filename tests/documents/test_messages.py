import os
import re
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import pytest

from grader.assignment.settings import Place, Problem
from grader.assignment.sheet import Exercise
from grader.documents.environment import environment
from grader.documents.messages import explain, explain_points, mistake_lesson, mistake_title
from grader.documents.statement import part_letter
from grader.errors import InputError
from grader.marking.changes import discrete_changes, variables
from grader.marking.diagnosis import Diagnosis, changes
from grader.marking.method_runs import MethodRuns
from grader.marking.pipeline import ProblemAnswers, judge
from grader.marking.scoring import judge_sheet
from grader.notation.inline import typeset
from grader.notation.typed import value_text
from problem_bank.generation import checked_request, draw_variants
from problem_bank.method import RunSettings
from problem_bank.mistake import NO_MISTAKE
from problem_bank.mistakes.searched import SEARCHED
from problem_bank.part import Kind
from problem_bank.registry import families, family, mistakes
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.solver.arithmetic import Figures
from problem_bank.solver.errors import SolverError

MISTAKES = sorted({mistake.id for kind in families() for mistake in kind.mistakes})
MACHINE_OUTPUT = re.compile(r"[*^{}_]|\d\.0(?!\d)|\d{9}|\de-?\d|[−+-] [−+-]|sqrt|None|\b(nan|inf)\b| [,.]|\.\.|  ")
OPENING = "Your answer is what you would get if "
HEDGE = "so that may have been the cause"
ASSERTION = re.compile(
    r"\b((?<!until )you have (?!right)|you (gave|used|took|found|left|did|made|forgot)\b"
    r"|your (working|table|order|iteration|search) (has|puts|joins)|(?<!that )ha(s|ve) (not |all )?been)",
    re.IGNORECASE,
)
CHAIN = {"masses": [2, 1], "springs": [[0, 1, 600], [1, 2, 300]]}  # w^2 = 150 and 600; modes (1, 2) and (1, -1)


def exercise(name, style="numbers", units="SI", choices=None, **pinned):
    kind = family(*name.split("/"))
    request = checked_request(kind, VariantSpec(style, units, pinned, choices=choices or {}))
    variant = next(draw_variants(kind, request, SeededRandom(name, "0")))
    return Exercise(Problem("p1", kind, request, Place("", "")), variant, variant.asked())


def judged(set_, **answers):
    """The judgement on the last of the answers."""
    return judge([ProblemAnswers(set_.variant, {set_.variant.parts[name]: text for name, text in answers.items()})])[0][
        -1
    ]


def message(set_, **answers):
    return explain(judged(set_, **answers), set_)


def sentences(text):
    return len(re.findall(r"(?<!e\.g)\.(?: |$)", text))


def wrong_answer(variant, form, part):
    try:
        work = variant.solve(RunSettings(Figures(8)), form)
        value = form.slip(work, part) if form.slip else work.answer(part)
    except (SolverError, ArithmeticError):
        return None
    if value is None:
        return None
    return value_text(replace(variant, style="numbers") if form.unscaled else variant, part, value, 4)


def awarded(set_, answers, **charges):
    """By the method scheme, each part's award and its sentence on points."""
    problem = replace(set_.problem, scheme="method", charges={**set_.problem.charges, **charges})
    set_ = Exercise(problem, set_.variant, set_.variant.asked(tuple(answers)))
    typed = {("p1", name): text for name, text in answers.items()}
    [(_, awards)] = judge_sheet(SimpleNamespace(exercises=[set_]), typed)
    return {award.judgement.part.name: (award, explain_points(award, set_)) for award in awards}


def right_answers(variant):
    """The text of each part that the variant can answer, but for the later cycles and modes."""
    texts = {part: wrong_answer(variant, NO_MISTAKE, part) for part in variant.parts.values() if part.index <= 2}
    return {part: text for part, text in texts.items() if text}


def named(judgement, mistake, form, **further):
    diagnosis = Diagnosis(mistake.id, form, judgement.response, **further)
    return replace(judgement, verdict="mistake", ground="", diagnosis=diagnosis)


@cache
def diagnosed():
    """Each form of each mistake in each kind of part that it changes, in each style and units in turn.

    The diagnosis is put in by hand, so that every message is covered whether or not the marker would choose it.
    """
    found, seen = [], set()
    for n, kind in enumerate(families()):
        free = kind.name in ("chain/modes", "shaft/holzer", "chain/frequency-equation")
        style = "multiples" if n % 3 == 2 and kind.system.name != "shaft" and "multiples" in kind.styles else "numbers"
        set_ = exercise(kind.name, style, "US" if n % 3 == 1 else "SI", {"ends": ("free-free",)} if free else {})
        judgements = judge([ProblemAnswers(set_.variant, right_answers(set_.variant))])[0]
        right = MethodRuns(set_.variant, 3)
        methods = [(mistake, form, right.by(form)) for mistake, form in set_.variant.forms]
        for (mistake, form, method), judgement in product(methods, judgements):
            part = judgement.part
            way = mistake.id, () if mistake.id == "power-of-ten" else form.detail
            where = (kind.system, part.of_model and part.stem) if form.model else (kind.task, part.stem)
            news = {(way, where), (mistake.id, kind.task, part.kind is Kind.TABLE)} - seen
            if form.unscaled and part.kind is Kind.TABLE:
                continue  # a table has no symbols to leave off
            if news and mistake.affects(part) and changes(method, right, part, judgement.response, 0.01):
                judgement = named(judgement, mistake, form)
                found.append((set_, judgement, explain(judgement, set_), explain(judgement, set_, reveal=False)))
                seen |= news
    return found


@cache
def searched():
    """Each wording of a change that the search tries, on one family of each system and of each task."""
    found, seen = [], set()
    for kind in ({k.system: k for k in families()} | {k.task: k for k in families()}).values():
        set_ = exercise(kind.name)
        judgements = judge([ProblemAnswers(set_.variant, right_answers(set_.variant))])[0]
        typed = {judgement.part: judgement.response for judgement in judgements}
        free = list(variables(set_.variant, list(typed)))
        for change in (*discrete_changes(set_.variant, free, typed), *(v.at(1.37e-5 * v.value) for v in free)):
            if (pattern := re.sub(r"[\d.₀-₉]+", "", change.words())) not in seen:
                seen.add(pattern)
                judgement = named(judgements[-1], change.mistake, change.form, change=change.words())
                found.append((set_, judgement, explain(judgement, set_), explain(judgement, set_, reveal=False)))
    return found


def one_of_each():
    return {sample[1].mistake: sample for sample in (*diagnosed(), *searched())}.values()


def test_every_mistake_of_the_bank_has_its_words_and_no_words_are_left_over():
    entries = environment().list_templates(filter_func=lambda name: name.startswith("messages/mistakes/"))
    assert {id for id in MISTAKES if not mistakes()[id].wording} <= {Path(e).stem for e in entries} <= set(MISTAKES)
    titles = [mistake_title(id) for id in MISTAKES]
    assert len(set(titles)) == len(titles)
    assert all(len(title.split()) >= 2 and not MACHINE_OUTPUT.search(title) for title in titles)
    assert all(mistake_lesson(id).endswith(".") for id in MISTAKES)
    assert not any(re.search(r"\byour?\b", mistake_lesson(mistake.id)) for mistake in SEARCHED)
    assert mistake_title("omega-squared") == "gave ω² instead of ω"


def test_the_whole_bank_is_explained_in_a_few_clean_sentences():
    with_files = {id for id in MISTAKES if not mistakes()[id].wording} - {"wrong-unit"}
    assert {judgement.mistake for _, judgement, _, _ in diagnosed()} >= with_files
    for set_, judgement, shown, withheld in (*diagnosed(), *searched()):
        place = set_.variant.family.name, judgement.mistake, shown
        assert not MACHINE_OUTPUT.search(shown + " " + withheld), place
        assert sentences(withheld) == 2, place
        assert sentences(shown) == 2 + (judgement.mistake in with_files), place


def test_every_wording_reads_as_a_condition_and_a_remedy():
    set_ = exercise("shaft/modes")
    right = judged(set_, omega1="1")
    for mistake in (mistake for mistake in mistakes().values() if mistake.wording and mistake not in SEARCHED):
        title, remedy = (text.format(**set_.variant.system.words) for text in mistake.wording)
        assert explain(named(right, mistake, NO_MISTAKE), set_) == f"{OPENING}you {title}. {remedy}"
        assert not ASSERTION.search(remedy), remedy


def test_no_message_asserts_what_the_student_did():
    for _, _, *texts in (*diagnosed(), *searched()):
        for text in texts:
            assert text.startswith(OPENING), text
            assert not ASSERTION.search(text.partition(". ")[2]), text
    for file in environment().list_templates(filter_func=lambda name: name.startswith("messages/mistakes/")):
        assert "step" not in environment().get_template(file).blocks, file


def test_advice_belongs_to_the_method_of_the_part():
    checked = set()
    for set_, judgement, _, advice in diagnosed():
        task, stem = set_.variant.family.task.name, judgement.part.stem
        if stem.startswith("rayleigh") and judgement.mistake in ("reciprocal", "mass-ignored"):
            assert "Rayleigh's quotient" in advice and "Dunkerley" not in advice and "1/ω²" not in advice
            checked.add(stem)
        if task == "ritz" and judgement.mistake in ("reciprocal", "mass-ignored", "inverted-ratio", "sign"):
            assert "K − ω²M)" not in advice and "K − ω²M," not in advice and "X₁ = 1" not in advice
            checked.add(task)
        if task == "ritz" and judgement.mistake in ("mass-not-inverted", "shape-from-omega"):
            assert "reduced matrices" in advice
            checked.add("shared")
    assert checked >= {"rayleigh", "ritz", "shared"}


def test_a_lone_number_is_hedged_and_several_are_not():
    for set_, judgement, shown, _ in one_of_each():
        lone = replace(judgement, diagnosis=replace(judgement.diagnosis, numbers=1))
        assert HEDGE in explain(lone, set_) and HEDGE in explain(lone, set_, reveal=False) and HEDGE not in shown
    set_ = exercise("chain/modes", **CHAIN)
    assert HEDGE in message(set_, omega1="150")
    assert HEDGE not in message(set_, omega1="150", omega2="600")


def test_a_second_error_shows_no_numbers_that_leave_out_the_first():
    for set_, judgement, _, withheld in one_of_each():
        second = replace(judgement.diagnosis, after=judgement.diagnosis, doubts=("sign",))
        text = explain(replace(judgement, diagnosis=second), set_)
        assert "in addition to the error found elsewhere" in text and mistake_title("sign") in text
        assert re.findall(r"\d+", text) == re.findall(r"\d+", withheld)


def test_a_withheld_message_holds_no_number_of_the_variant():
    for set_, judgement, _, withheld in (*diagnosed(), *searched()):
        own = " ".join(mistakes()[judgement.mistake].wording or ("0 1 2 3 32 64 180",))
        if judgement.mistake not in ("misread-given", "swapped-givens"):  # which name only what is on the sheet
            numbers = (set(re.findall(r"\d+(?:\.\d+)?|√", text, re.ASCII)) for text in (withheld, own))
            hint = set(re.findall(r"\d+|√", judgement.part.hint)) if judgement.mistake == "arithmetic-slip" else set()
            assert next(numbers) <= next(numbers) | hint, (set_.variant.family.name, withheld)


def test_a_change_is_withheld_if_it_would_give_an_answer_away():
    set_ = exercise("chain/equations", masses=[1, 2, 3], springs=[[0, 1, 4900], [1, 2, 3700], [2, 3, 2600]])
    misread = judged(set_, K="[12200, -7300, 0; -7300, 9900, -2600; 0, -2600, 2600]")
    assert "if k₂ were 7300 N/m, not 3700." in explain(misread, set_, reveal=False)
    hidden = replace(set_, problem=replace(set_.problem, show_matrices=False))
    assert "3700" in explain(misread, hidden)
    assert "3700" not in explain(misread, hidden, reveal=False)
    slip = named(misread, mistakes()["arithmetic-slip"], NO_MISTAKE, change="entry (1, 2) of K had the other sign")
    assert "if entry (1, 2) of K had the other sign" in explain(slip, set_)
    assert "if you made one slip in the arithmetic" in explain(slip, set_, reveal=False)


@pytest.mark.parametrize(
    ("table", "mistake", "cell", "expected"),
    [
        # At 10 rad/s the table is [100, 1, 100, 100, 0.333; 200, 0.667, 133, 233, 0.389].
        ("[100, 1, 100, 100, 0.333; 200, 0.667, 153, 253, 0.422]", "arithmetic-slip", "(Mass 1, mω²x)", "133"),
        ("[100, 1, 100, 100, 0.333; 200, 1.333, 267, 367, 0.611]", "twist-added", "(Mass 1, x)", "0.667"),
        ("[100, 1, 100, 100, 0.41; 200, 0.59, 153, 291, 0.7]", None, "(Mass 2, Σ/k)", "0.333"),
    ],
)
def test_a_table_is_told_its_first_wrong_cell(table, mistake, cell, expected):
    set_ = exercise("chain/holzer", trial=10, **CHAIN)
    judgement = judged(set_, table=table)
    shown, withheld = explain(judgement, set_), explain(judgement, set_, reveal=False)
    assert judgement.mistake == mistake
    assert cell in shown and expected in shown
    assert cell in withheld and expected not in withheld


def test_an_error_in_several_parts_is_explained_once():
    set_ = exercise("chain/modes", **CHAIN)

    def messages(**answers):
        judgements = judge([ProblemAnswers(set_.variant, {set_.variant.parts[k]: v for k, v in answers.items()})])[0]
        return [explain(judgement, set_, earlier=judgements[:n]) for n, judgement in enumerate(judgements)]

    first, second = messages(omega1="13.26", omega2="32.00")  # the eigenvalues of K are 600 ± 300√2
    assert "identity matrix" in first
    letter = part_letter(set_.parts.index(set_.variant.parts["omega1"]))
    assert second == f"Your answer is what you would get from the error described under ({letter})."
    assert "its square root is 24.5" in messages(omega1="150", omega2="600")[1]


def test_the_points_are_explained_whatever_the_charges():
    set_ = exercise("chain/modes", **CHAIN)
    squared = {"omega1": "150", "omega2": "600"}
    first, second = (text for _, text in awarded(set_, squared).values())
    assert first == "This counts as a slip, which costs 1.5 points."
    assert second == "The deduction for this error is made in (a), and is not repeated here."
    assert awarded(set_, squared, slip=0.1)["omega1"][1].endswith("costs 1 point.")
    assert awarded(set_, squared, slip=0.8)["omega2"][1].endswith(
        "costs 8 points. That is more than (a) is worth, so it is spread over the parts that depend on the "
        "error: (a) and (b)."
    )
    assert awarded(set_, squared | {"omega2": "24.49"}, slip=0.8)["omega1"][1].endswith(
        "costs 8 points, but here it is limited to 5 points: all that (a) can lose for it."
    )
    assert {text for _, text in awarded(set_, squared, slip=0).values()} == {"No points are deducted for this error."}
    mostly = exercise("chain/equations", **CHAIN), {"K": "[900, -300; -300, 417]"}
    assert awarded(*mostly)["K"][1] == "Most of it is correct, so it loses 1.5 points."
    assert awarded(*mostly, slip=0)["K"][1] == "Most of it is correct, so it loses no points."


@pytest.mark.parametrize(
    ("unexplained", "points", "expected"),
    [
        (0, 5, ""),
        (
            0.6,
            2,
            "Of the follow-through points, 3 are withheld, "
            "because the error in (a) could not be identified automatically.",
        ),
        (
            1,
            0,
            "The follow-through points are withheld, because the error in (a) could not be identified automatically.",
        ),
    ],
)
def test_feedback_says_when_follow_through_is_withheld(unexplained, points, expected):
    answers = {"lambda1": "181.3", "omega1": "13.46"}
    award, text = awarded(exercise("chain/modes", **CHAIN), answers, unexplained=unexplained)["omega1"]
    assert (award.points, text) == (points, expected)


def test_the_sums_in_the_messages_add_up():
    number = r"\(?−?[\d.]+\)?"
    sums = re.compile(rf"(?:=|is|give) ({number}(?: [+−] {number})+) = (−?[\d.]*\d)(?=[ ,]|\.(?: |$))")
    checked = 0
    for _, _, shown, _ in diagnosed():
        for left, right in sums.findall(shown):
            terms = [
                float(x)
                for x in re.sub(r"[()]|\+ ", "", left).replace("− −", "").replace("− ", "-").replace("−", "-").split()
            ]
            assert sum(terms) == pytest.approx(float(right.replace("−", "-")), abs=0.01 * max(map(abs, terms))), shown
            checked += 1
    assert checked > 20


@pytest.mark.parametrize(
    ("task", "further", "part", "answer", "expected"),
    [
        ("modes", {}, "omega1", "150", "ω₁² = 150 rad²/s², and its square root is 12.2 rad/s"),
        ("modes", {}, "omega2", "3.90", "f = 3.9 Hz, and 2π times that is 24.5 rad/s"),
        ("modes", {}, "omega1", "12.2 kg", "kg is the unit of another kind of quantity. The answer is 12.2 rad/s"),
        ("modes", {}, "mode2", "[1, 2]", "For mode 1 the result is [1, 2]; for mode 2 it is [1, −1]"),
        (
            "equations",
            {},
            "K",
            "[600, -300; -300, 300]",
            "K₁₁ = k₁ + k₂ = 600 + 300 = 900 N/m, but this error would give 600",
        ),
        ("equations", {}, "K", "[900, 300; 300, 300]", "K₁₂ = −k₂ = −300 N/m"),
        ("flexibility", {}, "A", "[1/600, 1/600; 1/600, 1/900]", "a₂₂ = 1/600 + 1/300 = 0.005 m/N"),
        ("flexibility", {}, "A", "[300, 300; 300, 900]", "det K = 180000"),
        (
            "holzer",
            {"trial": 10},
            "amplitudes",
            "[1.333, 1]",
            "x₁ = 1 − 0.333 = 0.667, but this error would give 1 + 0.333",
        ),
        ("holzer", {"trial": 10}, "residual", "233.3", "0.667 − 0.389 = 0.278, not the last sum, 233"),
        (
            "frequency-equation",
            {},
            "Z",
            "[900+2w^2, -300; -300, 300+w^2]",
            "900 − 2ω², but this error would give 900 + 2ω²",
        ),
        ("orthogonality", {}, "modal_mass1", "5", "With X = [1, 2], XᵀMX = 6 kg, but this error would give XᵀX = 5"),
    ],
)
def test_the_numbers_are_those_worked_by_hand(task, further, part, answer, expected):
    assert expected in message(exercise(f"chain/{task}", **CHAIN, **further), **{part: answer})


@pytest.mark.parametrize(
    ("style", "answer", "expected"),
    [
        ("multiples", "k*[6, -3; -3, 3]", "K₁₁ = k₁ + k₂ = 6k + 3k = 9k, but this error would give 6k"),
        ("multiples", "[9, -3; -3, 3]", "With the symbols, entry (1, 1) is 9k"),
        ("symbols", "[k1, -k2; -k2, k2]", "At mass 1, K₁₁ = k₁ + k₂, but this error would give k₁"),
        ("symbols", "[k1 + k2, k2; k2, k2]", "K₁₂ = −k₂, with a minus sign"),
    ],
)
def test_symbols_are_kept(style, answer, expected):
    set_ = exercise("chain/equations", style, masses=[2, 1], springs=[[0, 1, 6], [1, 2, 3]])
    assert expected in message(set_, K=answer)


@pytest.mark.parametrize("name", ["pulley/impedance", "levers/flexibility", "cylinder/modes", "pendulum/estimates"])
def test_every_route_reads_well_in_symbols(name):
    set_ = exercise(name, "symbols")
    variant, part = set_.variant, set_.parts[0]
    base = judged(set_, **{part.name: value_text(variant, part, variant.key.answer(part))})
    for mistake, form in variant.forms:
        if mistake.affects(part) and wrong_answer(variant, form, part):
            text = explain(named(base, mistake, form), set_)
            assert not MACHINE_OUTPUT.search(text), text
            assert 2 <= sentences(text) <= 3, text


def test_dampers_at_the_wrong_end_are_explained_by_the_dampers():
    set_ = exercise("chain/equations", masses=[1, 2, 3], springs=[[1, 2, 4], [2, 3, 5], [3, 0, 6]], dampers=[[1, 2, 7]])
    text = message(set_, C="[0, 0, 0; 0, 7, -7; 0, -7, 7]")
    assert "C₁₁ = c₁ = 7 N·s/m, but this error would give 0" in text
    assert "spring" not in text


@pytest.mark.parametrize(
    ("task", "style", "part", "answer", "expected"),
    [
        ("reciprocity", "numbers", "a21", "-300", "a₂₁ = 0.00167 m/N, but this error would put K₂₁ = −300 N/m"),
        ("flexibility", "numbers", "K", "[600, 600; 600, 200]", "you inverted A entry by entry to find K"),
        ("iteration", "numbers", "D", "[450, -150; -300, 300]", "if you gave the inverse of D"),
        ("inverse-iteration", "numbers", "Dinv", "[1/300, 1/600; 1/300, 1/200]", "if you gave D itself"),
        (
            "modes",
            "multiples",
            "MinvK",
            "k/m*[900, -300; -300, 300]",
            "2m, but this error would put 1 in place of the 2",
        ),
    ],
)
def test_a_message_speaks_of_the_part_that_was_answered(task, style, part, answer, expected):
    assert expected in message(exercise(f"chain/{task}", style, **CHAIN), **{part: answer})


def test_a_shaft_has_discs_and_torques_in_its_own_units():
    shaft = {"inertias": [2, 1], "springs": CHAIN["springs"]}
    text = message(exercise("shaft/equations", units="US", **shaft), K="[600, -300; -300, 300]")
    assert "At disc 1" in text
    assert "900 lb·in/rad" in text
    assert "inertia torque" in message(exercise("shaft/holzer", trial=10, **shaft), residual="233.3")


def test_each_verdict_and_ground():
    set_ = exercise("chain/modes", **CHAIN)
    right = judged(set_, omega1="12.25")
    assert explain(right, set_) == "Correct."
    assert "rounding to 3 significant figures" in explain(replace(right, ground="hand"), set_)
    far = replace(right, ground="hand", error=0.7)
    assert "It is 70% from the exact result" in explain(far, set_)
    assert "%" not in explain(far, set_, reveal=False)
    assert "your answer for λ₁" in explain(replace(right, ground="own", follows=("lambda1",)), set_)
    assert "multiplied by a constant factor" in explain(replace(right, ground="rows"), set_)
    assert "interpolate" in explain(replace(right, verdict="rounded", ground="graph"), set_)
    repeated = replace(judged(set_, mode2="[1, -1]"), verdict="wrong", ground="repeated", follows=("mode1",))
    assert "not linearly independent of your answer for mode 1" in explain(repeated, set_)
    assert "at least 3 significant figures" in message(set_, omega1="12")
    assert "follows correctly from your answer for λ₁" in message(set_, lambda1="181.3", omega1="13.46")
    assert message(set_, omega1="") == "No answer was given."


def test_an_unreadable_answer_gets_its_cause_and_a_pattern():
    set_ = exercise("chain/modes", **CHAIN)
    assert "the part asks for a list of 2 values" in message(set_, mode1="3")
    text = message(set_, MinvK="[1, 2; 3, 4")
    assert "never closed" in text
    assert text.endswith("e.g. [1, 2; 3, 4].")
    assert sentences(text) <= 4
    assert "needs 2 rows and 5 columns" in message(exercise("chain/holzer", trial=10, **CHAIN), table="[1, 2; 3, 4]")


def test_an_ambiguous_answer_says_how_it_was_read():
    set_ = exercise("chain/modes", masses=[2, 1], springs=[[0, 1, 6000], [1, 2, 3000]])
    assert message(set_, lambda1="1,500").endswith("was read as 1500.")


def test_a_wrong_answer_is_told_where_it_is_off_unless_that_is_withheld():
    set_ = exercise("chain/equations", **CHAIN)
    judgement = judged(set_, K="[900, -300; -300, 417]")
    assert "except in entry (2, 2)" in explain(judgement, set_)
    assert "entry" not in explain(judgement, set_, reveal=False)
    assert "agrees" not in message(set_, M="[0, 0; 0, 0]")
    set_ = exercise("chain/modes", **CHAIN)
    judgement = judged(set_, lambda2="690")
    assert "15% too large" in explain(judgement, set_)
    assert "%" not in explain(judgement, set_, reveal=False)


def test_an_instructor_can_reword_a_message(tmp_path):
    set_ = exercise("chain/equations", **CHAIN)
    mistaken, right = judged(set_, K="[600, -300; -300, 300]"), judged(set_, K="[900, -300; -300, 300]")
    assert explain(mistaken, set_, templates=tmp_path) == explain(mistaken, set_)
    own = tmp_path / "messages" / "correct.txt"
    own.parent.mkdir()
    for moment, words in enumerate(("Well done.", "Richtig."), 1):
        own.write_text(words, encoding="utf-8")
        os.utime(own, (moment, moment))
        assert explain(right, set_, templates=tmp_path) == words
    (tmp_path / "messages" / "verdict.txt").write_text("{{ no_such_name }}", encoding="utf-8")
    with pytest.raises(InputError, match="no_such_name"):
        explain(judged(set_, K=""), set_, templates=tmp_path)


def test_an_instructor_can_reword_any_mistake(tmp_path):
    (tmp_path / "messages" / "mistakes").mkdir(parents=True)
    own = '{% extends "messages/worded_mistake.txt" %}{% block title %}did it my way{% endblock %}'
    set_ = exercise("chain/modes", **CHAIN)
    for mistake in [mistake for mistake in mistakes().values() if mistake.wording][::4]:
        (tmp_path / "messages" / "mistakes" / f"{mistake.id}.txt").write_text(own, encoding="utf-8")
        judgement = named(judged(set_, omega1="1"), mistake, NO_MISTAKE)
        assert mistake_title(mistake.id, tmp_path) == "did it my way"
        assert explain(judgement, set_, templates=tmp_path).startswith(f"{OPENING}you did it my way. ")


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("0.445*sqrt(k/m)", "0.445√(k/m)"),
        ("-1.2e-5", "−1.2×10⁻⁵"),
        ("w^4 - 5*k/m*w^2", "ω⁴ − 5k/m·ω²"),
        ("1/(3*k)*[1, 2]", "1/(3k)·[1, 2]"),
        ("2*cos(3*sqrt(k/m)*t)", "2 cos(3√(k/m)·t)"),
        ("rho*L1^2*pi", "ρL₁²π"),
        ("sqrt(2)*3", "√(2)·3"),
    ],
)
def test_typesetting_keeps_the_meaning(typed, printed):
    assert typeset(typed) == printed
