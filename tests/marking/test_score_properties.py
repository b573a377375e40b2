"""What holds of every score, on seeded scripts with errors of many kinds."""

import re
from random import Random

import numpy as np
import pytest

from tests.marking.by_hand import figures, spectrum
from tests.marking.claims import typed
from tests.marking.scripts import METHOD, TABLE_TASKS, changed, model, modes, problem, worked, written

TASKS = ("modes", "modes", "orthogonality", "flexibility", *TABLE_TASKS)
CREDITS = ("", "", "", "credit = {mistake = 0.3, wrong = 0.1, follow_through = 0.7}")


def draw_givens(random, size):
    masses = [random.randint(11, 49) / 10 for _ in range(size)]
    return masses, [100 * random.randint(15, 69) for _ in range(size)]


def erring(random, task, masses, springs):
    """A whole script with one error, or a classmate's."""
    right = worked(task, masses, springs)
    match random.choice(("misread", "misread", "classmate", "neighbour", "hertz")):
        case "misread":
            place = random.randrange(len(springs))
            return worked(task, masses, changed(springs, place, round(springs[place] * random.uniform(0.4, 2), -2)))
        case "classmate":
            return worked(task, *draw_givens(random, len(masses)))
        case "neighbour":
            mass, stiffness = model(masses, springs)
            stiffness[0, 0] += springs[0]
            own = {"K": stiffness} | modes(mass, stiffness)
            return {part: own.get(part, value) for part, value in right.items()}
    return written({part: value / (2 * np.pi if "omega" in part else 1) for part, value in right.items()})


def draw_script(seed, head):
    """The problem, its right answers, and a student's: some right, some blank, some erring and some just off."""
    random = Random(seed)
    task, (masses, springs) = random.choice(TASKS), draw_givens(random, random.choice((2, 3)))
    right, wrong = worked(task, masses, springs), erring(random, task, masses, springs)
    if random.random() < 0.5:
        del right["M"], right["K"]

    def answer(part):
        factors = [random.choice((1, random.uniform(0.7, 1.3))) for _ in np.ravel(right[part])]
        off = figures(4)(right[part] * np.reshape(factors, np.shape(right[part])))
        return random.choices((wrong[part], right[part], "", off, figures(2)(right[part])), (10, 1, 5, 2, 1))[0]

    answers = {part: answer(part) for part in right}
    return problem(task, random.choice(CREDITS) if head else "", masses, springs, head=head), right, answers


@pytest.mark.parametrize("head", [METHOD, ""], ids=["method", "parts"])
@pytest.mark.parametrize("seed", [*range(1, 6), 74])
def test_adding_a_right_answer_never_lowers_a_score(seed, head):
    asked, right, answers = draw_script(seed, head)
    score = asked.script(**answers).score
    for part in [part for part, answer in answers.items() if isinstance(answer, str)]:
        answers[part] = right[part]
        before, score = score, asked.script(**answers).score
        assert score >= before - 1e-9, part


@pytest.mark.parametrize("head", [METHOD, ""], ids=["method", "parts"])
@pytest.mark.parametrize("seed", range(2))
def test_the_nearer_of_two_lone_numbers_never_earns_less(seed, head):
    """Part by part, a short number is `rounded` where a longer one is `wrong`, so there only like is set by like."""
    random = Random(seed)
    (masses, springs), mode = draw_givens(random, random.choice((2, 3))), random.choice((0, 1))
    asked = problem(random.choice(("modes", "holzer", "iteration")), "", masses, springs, head=head)
    key, part, side = spectrum(*model(masses, springs))[0][mode], f"omega{mode + 1}", random.choice((-1, 1))
    lengths = (2, 3, 4) if head else (4,)
    numbers = {float(typed(key * (1 + side * 0.004 * 1.35**step), n)) for step in range(16) for n in lengths}
    least = 10
    for number in sorted((x for x in numbers if side * (x - key) > 0), key=lambda x: abs(x - key)):
        script = asked.script(**{part: typed(number) if head else f"{number:#.4g}"})
        if not script.named:
            assert script.score <= least, number
            least = script.score
    assert least == 0


@pytest.mark.parametrize("seed", range(100, 112))
def test_points_are_halves_within_bounds_and_each_reason_is_true(seed):
    asked, right, answers = draw_script(seed, METHOD)
    script = asked.script(**answers)
    out_of = script.exercise.out_of
    assert sum(out_of.values()) == 10
    for part, points in script.points.items():
        assert 0 <= points <= out_of[part]
        assert (2 * points).is_integer()
        reason, verdict = script.reason(part), script.verdicts[part]
        assert (reason == "No answer was given.") == (verdict == "blank")
        assert verdict == "blank" or points == out_of[part] or "points" in reason
        if part.startswith("omega") and verdict != "blank":
            off = float(re.search(r"from the correct value by ([\d.]+)%", reason)[1])
            assert off == pytest.approx(100 * abs(answers[part] / right[part] - 1), rel=0.06, abs=0.06)
        if found := re.match(r"This is (incorrect|within the tolerance): \D*([\d.]+)%\D*([\d.]+)%", reason):
            off, allowed = float(found[2]), float(found[3])
            assert off >= allowed if found[1] == "incorrect" else off <= allowed
        if found := re.findall(r"([\d.]+) of the problem's 10 points, taken from ([\w, ]+)\.", reason):
            for charge, names in found:
                assert float(charge) <= sum(out_of[n] - script.points[n] for n in re.split(", | and ", names))
