"""The one change that makes a student's answers follow."""

import numpy as np
import pytest

from grader.marking.search import Search
from problem_bank.mistakes.searched import SEARCHED
from problem_bank.tasks.base import Task
from tests.marking.by_hand import chain, spectrum
from tests.marking.claims import Problem
from tests.marking.scripts import MASSES, METHOD, SPRINGS, TRIAL, changed, model, modes, only, problem, worked, written

MODES = problem("modes")
RIGHT = modes(*model())
MISREAD = modes(*model(springs=changed(SPRINGS, 1, 1730)))


@pytest.mark.parametrize(
    ("masses", "springs", "mistake", "words"),
    [
        (MASSES, (9400, 3100, 2200), "misread-given", "k1 were 9400 N/m, not 4900"),
        (MASSES, (4900, 1730, 2200), "misread-given", "k2 were 1730 N/m, not 3100"),
        ((2.3, 3.7, 16), SPRINGS, "misread-given", "m3 were 16 kg, not 1.6"),
        (MASSES, (4900, 3100, 3100), "misread-given", "k3 were 3100 N/m, not 2200"),
        ((3.7, 2.3, 1.6), SPRINGS, "swapped-givens", "m1 and m2 were exchanged"),
        (np.multiply(MASSES, 1000), SPRINGS, "misread-given", "by 1000"),
    ],
)
def test_a_change_to_the_givens_is_found_and_costs_a_slip(masses, springs, mistake, words):
    script = MODES.script(**modes(*model(masses, springs)))
    assert list(script.named) == [mistake]
    assert words in script.named[mistake]
    assert script.score == 8.5
    assert f"(as if {script.named[mistake]})" in script.reason("omega1")


def test_one_entry_of_a_matrix_at_another_value():
    mass, stiffness = model()
    script = MODES.script(**modes(mass, changed(stiffness, (1, 1), 1.23 * stiffness[1, 1])))
    assert script.named == {"arithmetic-slip": "entry (2, 2) of K were 1.23 times its right value"}


def test_a_fitted_given_is_hedged_where_a_slip_in_one_entry_gives_the_same():
    def doubts(springs):
        return MODES.script(**modes(*model(springs=springs))).awards["omega1"].judgement.diagnosis.doubts

    assert doubts(changed(SPRINGS, 2, 3470)) == ()  # it is in three places in K
    assert doubts(changed(SPRINGS, 0, 6730)) == ("arithmetic-slip",)


def test_a_given_without_its_minus_sign():
    mass, stiffness = model()
    shapes = spectrum(mass, stiffness)[1]
    shares = np.linalg.solve(shapes.T, [0.012, 0.021, 0.017])
    released = Problem("chain/free-response", chain(MASSES, SPRINGS, x0=[0.012, 0.021, -0.017]), settings=METHOD)
    script = released.script(**written({f"coefficient{n}": share for n, share in enumerate(shares, 1)}))
    assert script.named == {"misread-given": "entry 3 of the initial displacements were 17 mm, not -17"}


def test_a_trial_frequency_that_is_not_squared_is_not_taken_for_a_misread_one():
    answers = only(worked("holzer", trial=TRIAL**0.5), "table", "residual") | only(RIGHT, "omega1")
    assert list(problem("holzer").script(**answers).named) == ["omega-not-squared"]


def test_answers_in_each_others_boxes():
    answers = worked("orthogonality")
    answers["modal_mass1"], answers["modal_stiffness1"] = answers["modal_stiffness1"], answers["modal_mass1"]
    script = problem("orthogonality").script(**answers)
    assert (list(script.named), script.score) == (["swapped-answers"], 8.5)


def test_modes_at_another_scale():
    answers = worked("orthogonality")
    for i in (1, 2):
        for stem in ("modal_mass", "modal_stiffness"):
            answers[f"{stem}{i}"] /= answers[f"mode{i}"][-1] ** 2
    script = problem("orthogonality").script(**answers)
    assert script.named == {"other-scale": "the modes were scaled to a last entry of 1"}


def test_a_fitted_number_must_reproduce_three_independent_numbers():
    first, second, third = spectrum(*model(springs=(2630, 3100, 2200)))[0]
    assert not MODES.script(omega1=first, omega3=third).named
    assert "misread-given" in MODES.script(omega1=first, omega2=second, omega3=third).named


def test_omega_f_and_lambda_of_one_mode_are_one_number():
    omega = MISREAD["omega3"]
    assert "misread-given" not in MODES.script(lambda3=omega**2, omega3=omega, f3=omega / 2 / np.pi).named


def test_a_discrete_change_needs_fewer_numbers():
    assert "misread-given" in MODES.script(**only(modes(*model(springs=(9400, 3100, 2200))), "omega2", "omega3")).named


def test_two_digits_exchanged_are_named_with_a_hedge():
    whole, fraction = f"{RIGHT['omega3']:.2f}".split(".")
    script = MODES.script(**RIGHT | {"omega3": f"{whole[::-1]}.{fraction}"})
    assert script.named == {"arithmetic-slip": "two digits of ω₃ were exchanged"}
    assert "This rests on a single number." in script.reason("omega3")


def test_a_change_that_a_correct_answer_contradicts_is_scored_and_not_named():
    script = MODES.script(**MISREAD | only(RIGHT, "omega1"))
    assert (script.named, script.score) == ({}, 8.5)
    assert "a correct answer contradicts that" in script.reason("omega3")


def test_a_pair_of_errors_is_found_and_each_is_charged():
    own = modes(*model(springs=(9400, 3100, 2200)))
    script = MODES.script(**written({part: x / (2 * np.pi if "omega" in part else 1) for part, x in own.items()}))
    assert (set(script.named), script.score) == ({"misread-given", "hz-for-rad"}, 7)
    assert script.reason("omega1").count("One deduction is made for a slip") == 2


def test_an_answer_that_the_error_barely_moves_is_not_charged_again():
    script = problem("stodola").script(
        **only(worked("stodola", springs=(4900, 3100, 2870)), "table", "omega1", "mode1")
    )
    assert (script.verdicts["omega1"], script.score) == ("rounded", 8.5)


@pytest.mark.parametrize("seed", range(4))
def test_a_classmates_answers_are_not_explained(seed):
    random = np.random.default_rng(seed)
    theirs = model(random.uniform(1, 5, 3).round(1), random.uniform(1500, 7000, 3).round(-2))
    assert not MODES.script(**modes(*theirs)).named


def test_a_guess_that_happens_to_fit_a_mistake_is_not_named():
    masses, springs = (4.9, 5.0), (2000, 1900)
    mass, stiffness = model(masses, springs)
    np.fill_diagonal(stiffness, springs)
    omega = spectrum(mass, stiffness)[0][1]
    asked = problem("modes", "", masses, springs)
    assert "missing-neighbour" in asked.script(omega2=omega).named
    assert not asked.script(omega1=omega, omega2=omega, mode1=[1, 1], mode2=[1, 1]).named


def test_part_by_part_a_searched_error_earns_what_wrong_earns():
    script = problem("modes", "credit = {mistake = 0.5, wrong = 0.1}", head="").script(**MISREAD)
    assert script.verdicts == MODES.script(**MISREAD).verdicts
    assert script.score == pytest.approx(
        sum(1 if v in ("correct", "follow_through") else 0.1 for v in script.verdicts.values()) * 10 / 6
    )


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_bound_on_a_chance_fit_saves_work_and_changes_no_diagnosis(seed, monkeypatch):
    random = np.random.default_rng(seed)
    answers = modes(*model(springs=changed(SPRINGS, seed % 3, random.uniform(1500, 7000))))
    answers |= only(modes(*model(random.uniform(1, 5, 3))), *random.choice(list(answers), seed, replace=False))
    worked_by_hand, gives = [], Search._gives
    monkeypatch.setattr(Search, "_gives", lambda *call: worked_by_hand.append(call) or gives(*call))

    def marked():
        worked_by_hand.clear()
        script = MODES.script(**answers)
        return (script.score, [script.reason(part) for part in answers]), len(worked_by_hand)

    bounded, fewer = marked()
    monkeypatch.setattr(Search, "_least_chance", lambda *_: 0.0)
    unbounded, more = marked()
    assert bounded == unbounded
    assert fewer < more


def test_a_search_leaves_no_class_behind():
    def classes(base):
        return 1 + sum(map(classes, base.__subclasses__()))

    MODES.script(**MISREAD)
    before = classes(Task)
    MODES.script(**modes(*model(springs=changed(SPRINGS, 2, 3470))))
    assert classes(Task) <= before


def test_a_lone_number_is_seldom_put_down_to_one_of_the_many_changes_tried():
    """Some change comes near most numbers, so each change that could have given it counts as another try."""
    wrong = float(RIGHT["omega1"]) * np.random.default_rng(0).uniform(1.15, 1.6, 120)
    named = [MODES.script(omega1=f"{omega:.4g}").named for omega in wrong]
    searched = {mistake.id for mistake in SEARCHED}
    assert sum(not searched.isdisjoint(each) for each in named) <= 0.05 * len(named)
