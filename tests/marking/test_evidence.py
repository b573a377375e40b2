"""How much evidence it takes to name a cause. Each case lies on one side of a threshold."""

import numpy as np
import pytest

from tests.marking.by_hand import stodola
from tests.marking.scripts import MASSES, SPRINGS, model, modes, only, problem, table, written

RIGHT = modes(*model())


def named(task, masses, springs, digits, **answers):
    return problem(task, "", masses, springs, head=f"digits = {digits}\n").script(**written(answers, digits)).named


def in_hertz(masses, springs, part):
    return modes(*model(masses, springs))[part] / (2 * np.pi)


def test_a_common_slip_is_named_from_a_loose_fit():
    given = (1.1, 4.4), (6200, 1700)
    assert list(named("modes", *given, 3, omega1=2.72)) == ["hz-for-rad"]
    assert 0.01 < abs(2.72 / in_hertz(*given, "omega1") - 1) < 0.025


def test_rounding_does_not_hide_a_slip_that_shows_in_two_answers():
    given = (1.6, 1.6), (3800, 6800)
    script = problem("modes", "", *given, head="").script(omega1=5.19, omega2=15.5)
    assert set(script.verdicts.values()) == {"mistake:hz-for-rad"}
    assert all(0.01 < abs(x / in_hertz(*given, part) - 1) < 0.03 for part, x in (("omega1", 5.19), ("omega2", 15.5)))


def test_a_mistake_in_the_methods_own_steps_is_named_from_one_number():
    given = (2.9, 4.7), (2400, 3100)
    assert list(named("stodola", *given, 4, omega1=25.87)) == ["deflection-not-accumulated"]
    assert pytest.approx(stodola(*given, [1, 1], cycles=30, deflections_add=False)[0], rel=0.01) == 25.87


def test_a_wrong_model_is_named_from_one_number_only_if_it_fits_closely():
    given = (2.3, 1.6), (5000, 3900)
    mass, stiffness = model(*given)
    np.fill_diagonal(stiffness, given[1])
    omega = modes(mass, stiffness)["omega1"]
    assert list(named("modes", *given, 4, omega1=1.003 * omega)) == ["missing-neighbour"]


def test_a_number_that_is_just_wrong_gets_no_name():
    assert not named("modes", (2.0, 2.7, 1.7), (3500, 5100, 2500), 3, omega2=42.3)


def test_one_number_among_many_with_no_cause_is_not_named():
    slip = {"omega3": in_hertz(MASSES, SPRINGS, "omega3"), "mode1": [1, 5.83, -0.717]}
    assert list(named("modes", MASSES, SPRINGS, 4, **slip)) == ["hz-for-rad"]
    assert not named("modes", MASSES, SPRINGS, 4, **slip, mode2=[1, -7.13, 3.37])


def test_a_change_that_leaves_an_answer_unexplained_needs_a_closer_fit():
    assert f"{RIGHT['omega3']:.3g}" == "63.1"
    assert list(named("modes", MASSES, SPRINGS, 3, **RIGHT | {"omega3": 36.1})) == ["arithmetic-slip"]
    assert not named("modes", MASSES, SPRINGS, 3, **RIGHT | {"omega3": 36.1, "mode1": [1, 5.83, -0.717]})


def test_masses_ten_times_too_large_are_told_from_weights():
    for factor, mistake in ((9.81, "weight-as-mass"), (10, "misread-given")):
        answers = only(modes(*model(np.multiply(MASSES, factor))), "omega1", "omega2", "omega3")
        assert list(named("modes", MASSES, SPRINGS, 4, **answers)) == [mistake]


@pytest.mark.parametrize(
    ("masses", "springs", "misread", "parts", "words"),
    [
        ((1.6, 1.2), (5200, 3400), (5200, 4300), ("omega1", "mode2"), "k2 were 4300 "),
        ((2.9, 1.2, 2.4), (3100, 1800, 4000), (3100, 1800, 400), ("omega2", "omega3", "mode1", "mode2"), "were 400 "),
        ((2.6, 4.2), (2500, 3000), (2500, 5700), ("omega1", "omega2", "mode1", "mode2"), "k2 were 5700 "),
    ],
)
def test_the_simplest_value_that_fits_three_figures_is_the_one_named(masses, springs, misread, parts, words):
    answers = only(modes(*model(masses, misread)), *parts)
    assert words in named("modes", masses, springs, 3, **answers)["misread-given"]


def test_a_change_that_moves_the_answers_only_a_little_is_found():
    answers = only(modes(*model((2.5, 2.1, 2.8), (4500, 5600, 4900))), "omega2", "omega3")
    assert list(named("modes", (2.1, 2.5, 2.8), (4500, 5600, 4900), 4, **answers)) == ["swapped-givens"]


def test_a_change_that_no_correct_answer_contradicts_is_tried_after_one_that_fits_as_well():
    cells = table("holzer", slips={(0, 4): 1.9})
    answers = {"amplitudes": cells[::-1, 1], "residual": cells[2, 1] - cells[2, 4]} | only(RIGHT, "omega1", "omega2")
    assert "(Mass 3, " in named("holzer", MASSES, SPRINGS, 4, **answers)["arithmetic-slip"]
