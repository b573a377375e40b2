import os
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from grader.assignment.settings import Place, Problem
from grader.assignment.sheet import Exercise
from grader.documents.environment import environment
from grader.documents.messages import explain, mistake_lesson, mistake_title
from grader.errors import InputError
from grader.marking.pipeline import ProblemAnswers, judge
from grader.notation.inline import typeset
from grader.notation.typed import value_text
from problem_bank.generation import checked_request, draw_variants
from problem_bank.method import RunSettings
from problem_bank.registry import families, family, mistakes
from problem_bank.sampling import SeededRandom, VariantSpec
from problem_bank.solver.arithmetic import Figures
from problem_bank.solver.errors import SolverError

MISTAKES = sorted({mistake.id for kind in families() for mistake in kind.mistakes})
MACHINE_OUTPUT = re.compile(r"[*^{}_]|\d\.0(?!\d)|\d{9}|\de-?\d|[−+-] [−+-]|sqrt|None|\b(nan|inf)\b| [,.]|\.\.|  ")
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
    return len(re.findall(r"\.(?: |$)", text))


def wrong_answer(variant, form, part):
    try:
        work = variant.solve(RunSettings(Figures(8)), form)
        value = form.slip(work, part) if form.slip else work.answer(part)
    except (SolverError, ArithmeticError):
        return None
    if value is None:
        return None
    return value_text(replace(variant, style="numbers") if form.unscaled else variant, part, value, 4)


@cache
def diagnosed():
    """Each form of each mistake, on every system and in every task that has it, in each style and units in turn."""
    found, seen = [], set()
    for n, kind in enumerate(families()):
        free = kind.name in ("chain/modes", "shaft/holzer", "chain/frequency-equation")
        style = "multiples" if n % 3 == 2 and kind.system.name != "shaft" else "numbers"
        set_ = exercise(kind.name, style, "US" if n % 3 == 1 else "SI", {"ends": ("free-free",)} if free else {})
        for mistake, form in set_.variant.forms:
            way = mistake.id, () if mistake.id == "power-of-ten" else form.detail
            news = {(way, kind.task), (way, None if form.slip else kind.system)} - seen
            for part in filter(mistake.affects, set_.parts) if news else ():
                text = wrong_answer(set_.variant, form, part)
                judgement = text and judged(set_, **{part.name: text})
                if judgement and judgement.mistake:
                    found.append((set_, judgement, explain(judgement, set_), explain(judgement, set_, reveal=False)))
                    seen |= news
                    break
    return found


def test_every_mistake_of_the_bank_has_its_words_and_no_words_are_left_over():
    entries = environment().list_templates(filter_func=lambda name: name.startswith("messages/mistakes/"))
    assert sorted(Path(name).stem for name in entries) == [id for id in MISTAKES if not mistakes()[id].wording]
    titles = [mistake_title(id) for id in MISTAKES]
    assert len(set(titles)) == len(titles)
    assert all(2 <= len(title.split()) <= 9 for title in titles)
    assert all(mistake_lesson(id).endswith(".") for id in MISTAKES)
    assert mistake_title("omega-squared") == "gave ω² for ω"


def test_the_whole_bank_is_explained_in_a_few_clean_sentences():
    assert {judgement.mistake for _, judgement, _, _ in diagnosed()} == set(MISTAKES) - {"wrong-unit"}
    for set_, judgement, shown, withheld in diagnosed():
        place = set_.variant.family.name, judgement.mistake, shown
        assert not MACHINE_OUTPUT.search(shown + " " + withheld), place
        assert sentences(withheld) + (not mistakes()[judgement.mistake].wording) == sentences(shown) <= 4, place
        assert all(mistake_title(doubt) in withheld for doubt in judgement.diagnosis.doubts), place


def test_a_withheld_message_holds_no_number_of_the_variant():
    for _, _, _, withheld in diagnosed():
        assert set(re.findall(r"\d+(?:\.\d+)?", withheld, re.ASCII)) <= {"0", "1", "2", "3", "32", "64", "180"}, (
            withheld
        )
        assert "√" not in withheld


def test_the_sums_in_the_messages_add_up():
    number = r"\(?−?[\d.]+\)?"
    sums = re.compile(rf"(?:=|is|has) ({number}(?: [+−] {number})+) = (−?[\d.]*\d)(?=[ ,]|\.(?: |$))")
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
        ("modes", {}, "omega1", "150", "ω₁² = 150 rad²/s², and its root is 12.2 rad/s"),
        ("modes", {}, "omega2", "3.90", "f = 3.9 Hz, and 2π times that is 24.5 rad/s"),
        ("modes", {}, "omega1", "12.2 kg", "kg is the unit of another kind of quantity. The answer is 12.2 rad/s"),
        ("modes", {}, "mode1", "[1, -1]", "the result for mode 2, which is [1, −1]; for mode 1 it is [1, 2]"),
        (
            "equations",
            {},
            "K",
            "[600, -300; -300, 300]",
            "K₁₁ = k₁ + k₂ = 600 + 300 = 900 N/m, but your working has 600",
        ),
        ("equations", {}, "K", "[900, 300; 300, 300]", "K₁₂ = −k₂ = −300 N/m"),
        ("flexibility", {}, "A", "[1/600, 1/600; 1/600, 1/900]", "a₂₂ = 1/600 + 1/300 = 0.005 m/N"),
        ("flexibility", {}, "A", "[300, 300; 300, 900]", "det K = 180000"),
        ("holzer", {"trial": 10}, "amplitudes", "[1.333, 1]", "x₁ = 1 − 0.333 = 0.667, but your table has 1 + 0.333"),
        ("holzer", {"trial": 10}, "residual", "233.3", "0.667 − 0.389 = 0.278, not the last sum, 233"),
        ("frequency-equation", {}, "Z", "[900+2w^2, -300; -300, 300+w^2]", "900 − 2ω², but your working has 900 + 2ω²"),
        ("orthogonality", {}, "modal_mass1", "5", "With X = [1, 2], XᵀMX = 6 kg, but your working has XᵀX = 5"),
    ],
)
def test_the_numbers_are_those_worked_by_hand(task, further, part, answer, expected):
    assert expected in message(exercise(f"chain/{task}", **CHAIN, **further), **{part: answer})


@pytest.mark.parametrize(
    ("style", "answer", "expected"),
    [
        ("multiples", "k*[6, -3; -3, 3]", "K₁₁ = k₁ + k₂ = 6k + 3k = 9k, but your working has 6k"),
        ("multiples", "[9, -3; -3, 3]", "With them, entry (1, 1) is 9k"),
        ("symbols", "[k1, -k2; -k2, k2]", "At mass 1, K₁₁ = k₁ + k₂, but your working has k₁"),
        ("symbols", "[k1 + k2, k2; k2, k2]", "K₁₂ = −k₂, and your working has it with a plus"),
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
    diagnosis = judged(exercise("chain/modes", **CHAIN), omega1="150").diagnosis
    for mistake, form in variant.forms:
        if mistake.affects(part) and wrong_answer(variant, form, part):
            named = replace(diagnosis, mistake=mistake.id, form=form)
            text = explain(replace(base, verdict="mistake", diagnosis=named), set_)
            assert not MACHINE_OUTPUT.search(text), text
            assert 2 <= sentences(text) <= 3, text


def test_dampers_at_the_wrong_end_are_explained_by_the_dampers():
    set_ = exercise("chain/equations", masses=[1, 2, 3], springs=[[1, 2, 4], [2, 3, 5], [3, 0, 6]], dampers=[[1, 2, 7]])
    text = message(set_, C="[0, 0, 0; 0, 7, -7; 0, -7, 7]")
    assert "C₁₁ = c₁ = 7 N·s/m, but your working has 0" in text
    assert "spring" not in text


@pytest.mark.parametrize(
    ("task", "style", "part", "answer", "expected"),
    [
        ("reciprocity", "numbers", "a21", "-300", "a₂₁ = 0.00167 m/N, but your working has K₂₁ = −300 N/m"),
        ("flexibility", "numbers", "K", "[600, 600; 600, 200]", "A has been inverted entry by entry to find K"),
        ("iteration", "numbers", "D", "[450, -150; -300, 300]", "You have given the inverse of D"),
        ("inverse-iteration", "numbers", "Dinv", "[1/300, 1/600; 1/300, 1/200]", "You have given D itself"),
        ("modes", "multiples", "MinvK", "k/m*[900, -300; -300, 300]", "2m, but your working has 1 in place of the 2"),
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
    assert "working to 3 figures" in explain(replace(right, ground="hand"), set_)
    assert "what you gave for λ₁" in explain(replace(right, ground="own", follows=("lambda1",)), set_)
    assert "multiplied through by a factor" in explain(replace(right, ground="rows"), set_)
    assert "interpolate" in explain(replace(right, verdict="rounded", ground="graph"), set_)
    repeated = replace(judged(set_, mode2="[1, -1]"), verdict="wrong", ground="repeated", follows=("mode1",))
    assert "adds nothing to what you gave for mode 1" in explain(repeated, set_)
    assert "at least 3 significant figures" in message(set_, omega1="12")
    assert "follows correctly from what you gave for λ₁" in message(set_, lambda1="181.3", omega1="13.46")
    assert message(set_, omega1="") == "No answer was given."


def test_an_unreadable_answer_gets_its_cause_and_a_pattern():
    set_ = exercise("chain/modes", **CHAIN)
    assert "the part asks for a list of 2 values" in message(set_, mode1="3")
    text = message(set_, MinvK="[1, 2; 3, 4")
    assert "never closed" in text
    assert text.endswith("as in [1, 2; 3, 4].")
    assert sentences(text) <= 4


def test_an_ambiguous_answer_says_how_it_was_read():
    set_ = exercise("chain/modes", masses=[2, 1], springs=[[0, 1, 6000], [1, 2, 3000]])
    assert message(set_, lambda1="1,500").endswith("was read as 1500.")


def test_a_wrong_answer_is_told_where_it_is_off_unless_that_is_withheld():
    set_ = exercise("chain/equations", **CHAIN)
    judgement = judged(set_, K="[900, -300; -300, 417]")
    assert "except in entry (2, 2)" in explain(judgement, set_)
    assert "entry" not in explain(judgement, set_, reveal=False)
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
