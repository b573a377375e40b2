"""Points under scheme = "method": one error costs once, and guessing earns nothing."""

import numpy as np
import pytest

from tests.marking.scripts import (
    MASSES,
    SPRINGS,
    TABLE_TASKS,
    TRIAL,
    changed,
    model,
    modes,
    only,
    problem,
    worked,
    written,
)

MASS, STIFFNESS = model()
RIGHT = modes(MASS, STIFFNESS)
MISREAD = modes(*model(springs=(9400, 3100, 2200)))
IN_HERTZ = written({part: x / (2 * np.pi if "omega" in part else 1) for part, x in RIGHT.items()})
CLASSMATE = (3.1, 1.9, 2.6), (2700, 5300, 1500)


def wrong_model():
    """Two masses, with each spring's neighbour left off the diagonal."""
    mass, stiffness = model(MASSES[:2], SPRINGS[:2])
    np.fill_diagonal(stiffness, SPRINGS[:2])
    return {"M": mass, "K": stiffness} | modes(mass, stiffness)


def wrong_method():
    """Holzer's table with the trial frequency not squared."""
    return only(worked("holzer", trial=TRIAL**0.5), "table", "residual")


@pytest.mark.parametrize(
    ("whole", "settings", "scores"),
    [
        ("", "", (8.5, 6.5, 5)),
        ("charges = {slip = 0.3, model = 0.1}", "", (7, 9, 5)),
        ("charges = {slip = 0.3, model = 0.1}", "charges = {slip = 0, method = 0.2}", (10, 9, 8)),
        ("", "charges = {misread-given = 0.05, slip = 0.9}", (9.5, 6.5, 5)),
        ("", "points = 20", (17, 13, 10)),
    ],
)
def test_an_error_is_charged_once_by_its_kind(whole, settings, scores):
    def score(task, answers, size=3):
        asked = problem(task, settings, MASSES[:size], SPRINGS[:size], head="")
        return asked.script(f'scheme = "method"\ndigits = 4\n{whole}', **answers).score

    assert (score("modes", MISREAD), score("modes", wrong_model(), 2), score("holzer", wrong_method())) == scores


def test_a_charge_for_one_mistake_leaves_the_others_of_its_kind():
    asked = problem("modes", "charges = {hz-for-rad = 0.4}")
    assert (asked.script(**IN_HERTZ).score, asked.script(**MISREAD).score) == (6, 8.5)


def test_an_error_never_costs_more_than_the_parts_that_it_changes():
    script = problem("modes", "charges = {slip = 0.9}").script(**IN_HERTZ)
    assert script.points == {part: script.exercise.out_of[part] * ("mode" in part) for part in RIGHT}


def test_a_slip_is_not_charged_to_follow_through_and_a_wrong_model_is():
    slip = problem("modes", "charges = {slip = 0.9}").script(**worked("modes", springs=(9400, 3100, 2200)))
    assert [part for part, points in slip.points.items() if points < slip.exercise.out_of[part]] == ["K"]
    script = problem("modes", "", MASSES[:2], SPRINGS[:2]).script(**wrong_model())
    assert script.verdicts["omega1"] == "follow_through"
    assert "for an error in the model: 3.5 of the problem's 10 points, taken from K and omega1" in script.reason("K")


@pytest.mark.parametrize(
    ("part", "answer", "points"),
    [
        ("K", changed(STIFFNESS, (0, 2), -777), 1),
        ("K", STIFFNESS * [[1.21, 1.37, 1], [1, 1.52, 0.63], [1, 1, 1]], 0),
        ("mode2", RIGHT["mode2"] * [1, 1, 1.43], 1),
        ("mode2", RIGHT["mode2"] * [1, 2.71, 1.43], 0),
    ],
)
def test_a_mostly_right_matrix_or_vector_keeps_half_its_points(part, answer, points):
    answers = {"M": MASS, "K": STIFFNESS} | only(RIGHT, "omega1", "omega2", "mode2")
    assert problem("modes").script(**answers | {part: answer}).points[part] == points


def from_own_model(task, mass, stiffness):
    """The answers that follow from this M and K, for the tasks that `worked` does not cover."""
    flexibility, shape = np.linalg.inv(stiffness), np.arange(1, 4)
    damping = np.array([[37, -23, 0], [-23, 23, 0], [0, 0, 0]])
    found = modes(mass, stiffness)
    polynomial = np.poly(np.linalg.solve(mass, stiffness))
    motion = np.linalg.solve(stiffness - 31**2 * mass + 31j * damping, [0, 0, 12])
    return {
        "estimates": {"dunkerley": np.trace(flexibility @ mass) ** -0.5},
        "reciprocity": {"a12": flexibility[0, 1], "a21": flexibility[1, 0]},
        "frequency-equation": {"polynomial": " + ".join(f"({c:.6g})*w^{6 - 2 * n}" for n, c in enumerate(polynomial))},
        "impedance": {"amplitude1": abs(motion[0]), "amplitude3": abs(motion[2])},
        "free-response": {
            "coefficient1": np.linalg.solve(np.transpose([found[f"mode{i}"] for i in shape]), [0.012, 0, 0])[0]
        },
    }[task]


@pytest.mark.parametrize(
    "task",
    [
        "modes",
        "orthogonality",
        *TABLE_TASKS,
        "estimates",
        "reciprocity",
        "frequency-equation",
        "impedance",
        "free-response",
    ],
)
def test_later_parts_follow_through_in_full_from_the_students_own_k(task):
    springs = changed(SPRINGS, 0, 9400)
    answers = worked(task, springs=springs)
    if len(answers) == 2:
        answers |= from_own_model(task, *model(springs=springs))
    script = problem(task).script(**answers)
    later = [part for part in answers if part not in ("M", "K")]
    assert {script.verdicts[part] for part in later} <= {"follow_through", "correct"}
    assert "follow_through" in script.verdicts.values()
    assert all(script.points[part] == script.exercise.out_of[part] for part in later)


def test_follow_through_from_m_and_from_c():
    own = worked("flexibility", masses=(2.3, 7.3, 1.6))
    assert problem("flexibility").script(**only(own, "M", "A", "AM")).verdicts["AM"] == "follow_through"
    damping = np.array([[64, -23, 0], [-23, 23, 0], [0, 0, 0]])
    motion = np.linalg.solve(STIFFNESS - 31**2 * MASS + 31j * damping, [0, 0, 12])
    script = problem("impedance").script(C=damping, phase1=np.angle(motion[0], deg=True))
    assert script.awards["phase1"].judgement.follows == ("C",)


def test_follow_through_from_k_in_multiples():
    own = modes(*model((2, 3, 1), (7, 3, 2)))
    answers = {"K": "k*[10, -3, 0; -3, 5, -2; 0, -2, 2]", "omega2": f"{own['omega2']}*sqrt(k/m)", "mode1": own["mode1"]}
    script = problem("modes", "", (2, 3, 1), (4, 3, 2), "multiples").script(**answers)
    assert (script.verdicts["omega2"], script.verdicts["mode1"], script.score) == (*2 * ["follow_through"], 8.5)


@pytest.mark.parametrize("task", ["modes", "orthogonality", *TABLE_TASKS])
def test_a_classmates_whole_script_earns_next_to_nothing(task):
    script = problem(task).script(**worked(task, *CLASSMATE))
    assert script.score <= 0.5
    assert not script.named
    assert "since M and K are neither explained nor mostly correct" in script.reason(list(script.awards)[-1])


@pytest.mark.parametrize(
    ("settings", "score"), [("", 0), ("charges.unexplained = 0.5", 4), ("charges.unexplained = 0", 8)]
)
def test_follow_through_from_an_invented_matrix_is_withheld(settings, score):
    invented = np.array([[7000, -4000, 0], [-4000, 9000, -5000], [0, -5000, 6000]])
    own = only(modes(MASS, invented), "omega1", "omega2", "mode1", "mode2")
    script = problem("modes", settings).script(K=invented, **own)
    assert {script.verdicts[part] for part in own} == {"follow_through"}
    assert script.score == score


def test_one_wrong_number_among_right_work_is_trusted_and_alone_it_is_not():
    own = {"lambda2": 1.437 * RIGHT["omega2"] ** 2, "omega2": 1.437**0.5 * RIGHT["omega2"]}
    for omega1, points in ((RIGHT["omega1"], 4), ("", 0.5)):
        assert problem("modes", "points = 12").script(omega1=omega1, **own).points["omega2"] == points


@pytest.mark.parametrize(
    ("factors", "verdict"),
    [
        ([[4.1, 2.3, 1], [2.3, 3.2, 1.7], [1, 1.7, 2.9]], "follow_through"),
        ([[41, 2.3, 1], [2.3, 3.2, 1.7], [1, 1.7, 2.9]], "wrong"),
        ([[41, 1, 1], [1, 3.2, 1], [1, 1, 2.9]], "follow_through"),
        ([[1.3, 1, 1], [1, 1, 0], [1, 0, 1]], "wrong"),
    ],
    ids=["near", "far", "far but partly right", "uncoupled"],
)
def test_only_an_attempt_is_followed_through(factors, verdict):
    own = STIFFNESS * factors
    assert problem("modes").script(K=own, omega3=modes(MASS, own)["omega3"]).verdicts["omega3"] == verdict


@pytest.mark.parametrize(
    ("credit", "answers", "score"),
    [
        ("{hz-for-rad = 1}", IN_HERTZ, 10),
        ("{mistake = 0.5}", IN_HERTZ, 8.5),
        ("{wrong = 0.25}", RIGHT | {"omega1": 777}, 8.5),
        ("{missing-neighbour = 1}", wrong_model(), 10),
    ],
)
def test_credit_is_the_least_that_a_part_earns(credit, answers, score):
    size = 2 if "K" in answers else 3
    assert problem("modes", f"credit = {credit}", MASSES[:size], SPRINGS[:size]).script(**answers).score == score


@pytest.mark.parametrize(("settings", "score"), [("", 8), ("credit.rounded = 1", 10)])
def test_too_few_figures_are_charged_once(settings, score):
    asked = problem("modes", settings, (2, 1), (632, 316))  # omega1 = 12.57
    assert asked.script(omega1="13").score == asked.script(omega1="12.93").score == score


@pytest.mark.parametrize(
    ("settings", "out_of"),
    [
        ("", [1.5, 1.5, 4, 1.5, 1.5]),
        ("points = 7", [1, 1, 3, 1, 1]),
        ("points = 3", [0.5, 0.5, 1, 0.5, 0.5]),
        ("points = 1.4", [0.2, 0.2, 0.6, 0.2, 0.2]),
        ("weights = {table = 1}", [2, 2, 2, 2, 2]),
        ("points = 7\nweights = {table = 1}", [1, 1.5, 1.5, 1.5, 1.5]),
        ("weights = {table = 96}", [0.5, 0.5, 8, 0.5, 0.5]),
        ("drop = ['M', 'K']", [0, 0, 6, 2, 2]),
    ],
)
def test_parts_are_out_of_half_points_where_there_are_enough(settings, out_of):
    script = problem("stodola", settings).script(**worked("stodola"))
    assert list(script.points.values()) == list(script.exercise.out_of.values()) == pytest.approx(out_of)


def test_an_error_in_a_dropped_part_costs_nothing():
    script = problem("modes", "drop = ['omega1']").script(**RIGHT | only(IN_HERTZ, "omega1"))
    assert (script.score, script.review) == (10, [])
    assert script.reason("omega1").endswith("This part does not count.")


def test_real_work_with_a_low_score_and_no_cause_goes_to_review():
    unexplained = modes(*model(*CLASSMATE))
    guesses = {part: [1, 1, 1] if "mode" in part else 1 for part in RIGHT}
    assert ("low-score", "") in problem("modes").script(**unexplained).review
    for answers in (guesses, MISREAD, RIGHT | {"omega1": 1.37 * RIGHT["omega1"]}):
        assert not problem("modes").script(**answers).review
    assert not problem("modes", head="").script(**unexplained).review


def test_a_matrix_that_is_mostly_right_needs_no_review_however_low_the_score():
    harsh = problem("modes", "charges.slip = 0.5").script(M=changed(MASS, (2, 2), 2.137), **only(IN_HERTZ, "omega1"))
    assert (harsh.score, harsh.verdicts["M"], harsh.review) == (2.5, "wrong", [])


@pytest.mark.parametrize(("factor", "review"), [(1.013, [("near-call", "K")]), (1.037, [])])
def test_a_near_call_goes_to_review(factor, review):
    answers = {"M": MASS, "K": changed(STIFFNESS, (0, 0), factor * STIFFNESS[0, 0])}
    assert problem("equations").script(**answers).review == review


def test_a_refusal_gives_the_error_the_allowance_and_the_points():
    script = problem("modes").script(omega1=1.7 * RIGHT["omega1"], K=changed(STIFFNESS, (0, 2), -777))
    assert script.reason("omega1") == (
        "This is incorrect: it differs from the correct value by 70%, well outside the tolerance of 1%. "
        "The error could not be identified automatically. It earns 0 of its 5 points."
    )
    assert script.reason("K").count("entry differs from the correct value by 35%, where 1% is allowed.") == 1


def test_a_right_coefficient_with_wrong_symbols_is_refused_for_its_symbols():
    omega = modes(*model((2, 3, 1), (4, 3, 2)))["omega1"]
    script = problem("modes", "", (2, 3, 1), (4, 3, 2), "multiples").script(omega1=f"{omega}*k*m^2")
    assert script.reason("omega1").startswith("The symbols are incorrect")


def test_numbering_from_the_highest_is_one_error_in_frequencies_and_modes():
    backwards = {part: RIGHT[part[:-1] + str(4 - int(part[-1]))] for part in RIGHT}
    assert problem("modes").script(**backwards).score == 8.5


def test_half_of_a_small_matrix_is_enough_to_be_followed_through_unless_its_coupling_is_gone():
    mass, stiffness = model(MASSES[:2], SPRINGS[:2])
    estimates, spoilt = problem("estimates", masses=MASSES[:2], springs=SPRINGS[:2]), changed(mass, (0, 0), 1.37)
    dunkerley = np.trace(np.linalg.solve(stiffness, spoilt)) ** -0.5
    assert estimates.script(M=spoilt, K=stiffness, dunkerley=dunkerley).score == 8.5
    assert not estimates.script(K=np.diag(np.diag(stiffness))).awards["K"].judgement.mostly_right


def test_a_slip_in_a_frequency_is_not_tried_on_a_mode_with_too_few_figures():
    script = problem("modes").script(omega1=RIGHT["omega1"] ** 2, **written(only(RIGHT, "mode1"), 2))
    assert script.verdicts == {"omega1": "mistake:omega-squared", "mode1": "rounded"}
