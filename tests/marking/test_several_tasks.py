"""One system through several tasks."""

from itertools import permutations
from math import tau
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import eigh

from grader.assignment.assignment_file import parse_assignment
from grader.documents.plain_text import plain_text
from grader.documents.sheets import sheet_html, sheet_pdf
from grader.documents.solutions import solution_fragment
from grader.errors import InputError
from grader.workflow.checking import sample_sheet
from problem_bank.errors import ProblemError
from problem_bank.part import Kind
from problem_bank.registry import family, tasks
from tests.bank.variants import drawn
from tests.marking.claims import Problem

TWO = {"masses": [2, 1], "springs": [[0, 1, 600], [1, 2, 300]]}
RELEASE = Problem("chain/equations+modes+free-response", TWO | {"x0": [0.03, 0], "v0": [0, 0]})
THREE = {"masses": [2, 1, 1.5], "springs": [[0, 1, 600], [1, 2, 300], [2, 3, 450]]}


def sheet(text):
    return sample_sheet(parse_assignment(f'scheme = "method"\n[[problem]]\n{text}', Path("a.toml")))


def motion(stiffness, omegas=None):
    """Of mass 1, released from (0.03, 0)."""
    mass = np.diag([2.0, 1.0])
    roots, modes = eigh(stiffness, mass)
    shares = modes[0] * (modes.T @ mass @ [0.03, 0])
    return " + ".join(f"{a:.5g} cos({w:.5g}t)" for a, w in zip(shares, omegas or roots**0.5, strict=True))


def test_right_answers_to_each_task_are_correct():
    answers = {"K": "[900, -300; -300, 300]", "omega1": "12.25", "period2": "0.2565"}
    found = RELEASE.verdicts(**answers, x1="0.01 cos(12.25t) + 0.02 cos(24.49t)")
    assert set(found.values()) == {"correct"}


def test_a_later_task_follows_through_from_the_students_matrix():
    wrong = np.array([[1130.0, -300], [-300, 300]])
    omega = eigh(wrong, np.diag([2.0, 1.0]))[0][0] ** 0.5
    found = RELEASE.verdicts(K=wrong, omega1=omega, x1=motion(wrong))
    assert (found["omega1"], found["x1"]) == ("follow_through", "follow_through")
    assert RELEASE.verdicts(K=[[900, -300], [-300, 300]], x1=motion(wrong))["x1"] != "follow_through"


def test_a_later_task_follows_through_from_the_students_frequency():
    found = RELEASE.verdicts(omega1=13.9, x1=motion([[900, -300], [-300, 300]], [13.9, 600**0.5]), mode1=[1, 2])
    assert found["x1"] == "follow_through"


def test_each_tasks_own_mistakes_are_named_with_its_own_words():
    hertz = motion([[900, -300], [-300, 300]], [150**0.5 / tau, 600**0.5 / tau])
    assert RELEASE.verdicts(omega1=12.25, x1=hertz)["x1"] == "mistake:hertz-in-cosine"
    both = Problem("chain/modes+holzer", TWO | {"trial": 10})
    x2 = 1 - 1 * 10 / 300  # from the free end, with w in place of its square
    mark = both.marks(omega1=12.25, amplitudes=[x2, 1], residual=x2 - (10 + 2 * 10 * x2) / 600)["amplitudes"]
    assert mark.mistake == "omega-not-squared"
    assert "100" in mark.message


def test_a_shared_part_is_asked_once_and_another_of_the_same_name_gets_its_tasks_name():
    (exercise,) = sheet('system = "chain"\ntask = ["stodola", "holzer", "modes"]').exercises
    names = [part.name for part in exercise.parts]
    assert names.count("omega1") == names.count("K") == 1
    assert {"table", "holzer_table", "omega3"} <= set(names)


def test_a_renamed_part_follows_through_within_its_own_task():
    given = THREE | {"start": [1, -1, 1]}
    step = np.linalg.solve(np.diag(THREE["masses"]), [[900, -300, 0], [-300, 750, -450], [0, -450, 450]])
    own = np.array([1, -1.9, 1.7])
    answers = {"step1": [1, 2, 3], "inverse_iteration_step1": own, "inverse_iteration_step2": step @ own}
    found = Problem("chain/iteration+inverse-iteration", given).verdicts(**answers)
    assert found["inverse_iteration_step2"] == "follow_through"


def pairs():
    for first, second in permutations(tasks(), 2):
        try:
            yield family("building", f"{first}+{second}").task.name
        except ProblemError:
            continue


@pytest.mark.parametrize("pair", list(pairs()))
def test_every_task_gives_among_others_what_it_gives_alone(pair):
    """So two tasks share only a part that means the same in both."""
    whole = drawn(f"building/{pair}")
    plan = whole.family.task.plan(whole.system)
    for place, view in enumerate(whole.views):
        alone = view.family.task(whole.key.model, whole.values(), givens=whole.givens)
        if whole.key.solutions[place].found_by.get("zeta1"):
            continue  # it takes its damping from the task before it
        for name, part in view.parts.items():
            if name in plan.names[place] and name != "C":
                found, expected = whole.key.answer(whole.parts[plan.names[place][name]]), alone.answer(part)
                if part.kind is Kind.SHAPE:
                    found = np.multiply(found, expected[0] / found[0])
                np.testing.assert_allclose(found, expected, atol=1e-7 * np.abs(expected).max(), err_msg=name)


@pytest.mark.parametrize(
    "listed",
    ['"equations", "modes", "free-response"', '"free-response", "modes"', '"stodola", "holzer", "impedance"'],
)
def test_each_part_has_one_box_and_one_result_and_no_step_is_repeated(listed):
    sample = sheet(f'system = "chain"\ntask = [{listed}]')
    (exercise,) = sample.exercises
    page, solution = sheet_html(sample), solution_fragment(sample)
    assert all(page.count(f'data-part="{part.name}"') == 1 for part in exercise.parts)
    assert all(solution.count(f'class="result"><b>({chr(97 + n)})') == 1 for n in range(len(exercise.parts)))
    text = plain_text(solution)
    assert text.count("Frequency equation") <= 1
    assert text.count("Equations of motion") == " ".join(text.split()).count("in ascending order of frequency") == 1
    assert sheet_pdf(sample).startswith(b"%PDF")


def test_dampers_are_drawn_only_for_a_task_that_uses_them():
    assert not drawn("chain/equations+modes").system.damped
    assert drawn("chain/modes+impedance").system.damped


@pytest.mark.parametrize(
    ("listed", "words"),
    [
        ('["modes", "holzr"]', 'line 4, problem p1, task: there is no task "holzr"'),
        ('["modes", "modes"]', "listed twice"),
        ("[]", "Name one task"),
    ],
)
def test_a_bad_list_of_tasks_is_refused(listed, words):
    with pytest.raises(InputError, match=words):
        sheet(f'system = "chain"\ntask = {listed}')


def rayleigh_release(zeta3=None):
    """x1 of three masses with 4% in modes 1 and 2, released from (0.02, 0, 0)."""
    mass = np.diag(THREE["masses"])
    roots, modes = eigh([[900, -300, 0], [-300, 750, -450], [0, -450, 450]], mass)
    omegas = roots**0.5
    alpha, beta = np.linalg.solve(np.c_[0.5 / omegas[:2], 0.5 * omegas[:2]], [0.04, 0.04])
    ratios = [0.04, 0.04, zeta3 or alpha / (2 * omegas[2]) + beta * omegas[2] / 2]
    terms = []
    for share, omega, zeta in zip(modes[0] * (modes.T @ mass @ [0.02, 0, 0]), omegas, ratios, strict=True):
        rate, damped = zeta * omega, omega * (1 - zeta**2) ** 0.5
        terms.append(f"{share:.5g} exp(-{rate:.5g}t)(cos({damped:.5g}t) + {rate / damped:.5g} sin({damped:.5g}t))")
    return " + ".join(terms)


def test_a_response_takes_its_damping_from_the_task_before_it():
    problem = Problem("chain/damping+free-response", THREE | {"zeta": [0.04, 0.04], "x0": [0.02, 0, 0]})
    assert problem.verdict("x1", rayleigh_release()) == "correct"
    assert problem.verdicts(zeta3=0.0873, x1=rayleigh_release(0.0873))["x1"] == "follow_through"
    assert problem.verdict("x1", rayleigh_release(0.0873)) != "correct"


def test_ritzs_frequencies_are_parts_of_their_own_and_do_not_follow_from_the_exact_ones():
    problem = Problem("chain/modes+ritz", THREE | {"basis": [[1, 1, 1], [0, 0, 1]]})
    ritz = eigh([[600, 0], [0, 450]], [[4.5, 1.5], [1.5, 1.5]])[0][0] ** 0.5
    assert problem.verdicts(omega1=5.1, ritz_omega1=ritz)["ritz_omega1"] == "correct"
    assert problem.verdicts(lambda1=5.1**2, ritz_omega1=5.1)["ritz_omega1"] != "follow_through"


def test_the_main_systems_root_is_not_taken_for_one_of_the_system_with_the_absorber():
    given = {"masses": [2], "springs": [[0, 1, 600]], "mass_ratio": 0.2, "omega": 16, "force": [5]}
    found = Problem("chain/modes+absorber", given).verdicts(lambda1=300, absorber_omega1=300**0.5)
    assert found["lambda1"] == "correct"
    assert found["absorber_omega1"] not in ("correct", "follow_through")
    found = Problem("chain/modes+absorber", given).verdicts(lambda1=347.6, absorber_omega1=347.6**0.5)
    assert found["absorber_omega1"] not in ("correct", "follow_through")


def test_a_response_goes_on_from_the_mode_that_the_students_iteration_leads_to():
    dynamic, mass = np.array([[2 / 600, 1 / 600], [2 / 600, 0.0071]]), np.diag(TWO["masses"])
    roots, vectors = np.linalg.eig(dynamic)
    mode = vectors[:, roots.argmax()] / vectors[0, roots.argmax()]
    problem = Problem("chain/iteration+free-response", TWO | {"x0": [0.03, 0], "v0": [0, 0]})
    coefficient = mode @ mass @ [0.03, 0] / (mode @ mass @ mode)
    assert problem.verdicts(D=dynamic, coefficient1=coefficient)["coefficient1"] == "follow_through"


def test_a_root_read_off_holzers_graph_is_rounded_among_other_tasks_too():
    problem = Problem("chain/equations+holzer", TWO | {"trial": 10}, settings="digits = 4")
    assert problem.verdict("omega1", 1.017 * 150**0.5) == "rounded"


def test_any_mode_of_a_repeated_root_is_correct_among_other_tasks_too():
    ring = [[i, j, 100] for i, j in ((0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (1, 3))]
    problem = Problem("network/equations+modes", {"masses": [1, 1, 1], "springs": ring})
    assert problem.verdict("mode2", [1, 3, -4]) == "correct"  # any shape whose entries add up to zero


def test_a_later_task_does_not_take_ritzs_estimate_for_a_natural_frequency():
    problem = Problem("chain/ritz+stodola", THREE | {"basis": [[1, 1, 1], [0, 0, 1]]})
    lowest = eigh([[900, -300, 0], [-300, 750, -450], [0, -450, 450]], np.diag(THREE["masses"]))[0][0]
    assert problem.verdicts(omega2=27.3, convergence=lowest / 27.3**2)["convergence"] != "follow_through"
