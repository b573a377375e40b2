"""Each cell of a table is checked against the student's own earlier cells."""

from decimal import ROUND_DOWN, Decimal

import numpy as np
import pytest

from tests.marking.by_hand import chain, exact, figures
from tests.marking.claims import Problem
from tests.marking.scripts import (
    MASSES,
    METHOD,
    SPRINGS,
    TABLE_TASKS,
    TRIAL,
    changed,
    holzer_table,
    iteration_table,
    only,
    problem,
    stodola_table,
    table,
    worked,
)

TO_FOUR = figures(4)


def cut_off(count):
    def one(x):
        number = Decimal(f"{x:.12g}")
        return float(number.quantize(Decimal(1).scaleb(number.adjusted() + 1 - count), ROUND_DOWN))

    return np.vectorize(one, otypes=[float])


def wrong_places(script):
    return [cell[:2] for cell in script.awards["table"].judgement.wrong_cells]


@pytest.mark.parametrize("digits", [3, 4])
@pytest.mark.parametrize("task", TABLE_TASKS)
def test_honest_tables_are_correct_however_they_are_rounded_and_normalised(task, digits):
    random = np.random.default_rng(digits)
    for size in (2, 3, 4):
        masses, springs = random.uniform(1, 5, size).round(1), random.uniform(1500, 7000, size).round(-2)
        asked = problem(task, "", masses.tolist(), springs.tolist(), head=f"digits = {digits}\n")
        for r in (exact, figures(digits), cut_off(digits), figures(digits + 1)):
            for _ in range(3):
                cells = figures(digits)(table(task, masses, springs, r, on=random.integers(size, size=2)))
                assert asked.script(table=cells).verdicts == {"table": "correct"}, cells


@pytest.mark.parametrize("task", TABLE_TASKS)
def test_a_table_to_two_figures_is_rounded(task):
    assert problem(task).script(table=table(task, r=figures(2))).verdicts == {"table": "rounded"}


@pytest.mark.parametrize("task", TABLE_TASKS)
@pytest.mark.parametrize(("place", "factor"), [((0, 0), 1.3), ((1, 2), -1), ((2, 1), 7), ((2, 2), 0.95)])
def test_one_slip_that_is_carried_on_is_one_wrong_cell(task, place, factor):
    cells = table(task, r=TO_FOUR, slips={place: factor})
    script = problem(task).script(table=cells)
    assert (wrong_places(script), list(script.named), script.score) == ([place], ["arithmetic-slip"], 8.5)
    assert script.awards["table"].judgement.wrong_cells[0].expected == pytest.approx(cells[place] / factor, rel=2e-3)


def test_two_slips_leave_a_table_mostly_right_and_three_do_not():
    slips = {(0, 2): 1.3, (1, 4): 0.8}
    script = problem("holzer").script(table=table("holzer", r=TO_FOUR, slips=slips))
    assert (wrong_places(script), script.score) == (list(slips), 8.5)
    assert script.reason("table").startswith("The first of 2 cells that do not follow is (Mass 3, mω²x)")
    assert problem("holzer").script(table=table("holzer", r=TO_FOUR, slips=slips | {(2, 0): 1.7})).score == 0


def test_a_table_with_many_empty_cells_earns_nothing():
    cells = table("holzer", r=TO_FOUR, slips={(0, 0): 0, (1, 1): 0})
    assert problem("holzer").script(table=cells).score == 0


@pytest.mark.parametrize(
    ("task", "factors", "words"),
    [
        ("holzer", [1, 1, 1, 1, -1], "Σ/k by -1"),
        ("holzer", [1e-3, 1, 1e-3, 1e-3, 1], "Σ by 0.001"),
        ("stodola", [[1], [1], [1], [1000], [1]], "by 1000"),
    ],
)
def test_another_sign_or_power_of_ten_in_whole_lines_is_one_slip(task, factors, words):
    script = problem(task).script(table=table(task, r=TO_FOUR) * factors)
    assert words in script.named["arithmetic-slip"]
    assert script.score == 8.5


def test_a_free_far_end_leaves_its_last_cell_unused():
    cells = holzer_table(MASSES, SPRINGS[:2], r=TO_FOUR)
    asked = Problem("chain/holzer", chain(MASSES, SPRINGS[:2], "free-free", trial=TRIAL), settings=METHOD)
    assert asked.script(table=cells).score == asked.script(table=changed(cells, (2, 4), 7)).score == 10


@pytest.mark.parametrize("size", [2, 3])
@pytest.mark.parametrize("task", ["iteration", "inverse-iteration", "stodola"])
def test_an_eigensolver_alone_earns_nothing_for_the_table(task, size):
    masses, springs, i = MASSES[:size], SPRINGS[:size], size if task == "inverse-iteration" else 1
    answers = worked(task, masses, springs)
    mode, factor = answers[f"mode{i}"], answers[f"omega{i}"] ** (-2 if i == 1 else 2)
    rows = [factor * mode] * 4 + [mode] if task == "stodola" else [factor * mode, mode] * 2
    script = problem(task, "", masses, springs).script(**answers | {"table": TO_FOUR(rows)})
    assert script.points["table"] == 0


def test_a_table_that_is_consistent_only_within_itself_earns_nothing():
    invented = iteration_table(np.array([[5, 3, 1], [2, 9, 4], [6, 1, 7]]) / 1e4, [1, 1, 1], TO_FOUR)
    assert problem("iteration").script(table=invented, step1=invented[1], step2=invented[3]).score <= 0.5
    assert problem("stodola").script(table=stodola_table((1, 2, 3), (1000, 2000, 3000), TO_FOUR)).score == 0


def test_a_slip_does_not_make_a_borrowed_table_the_students_own():
    masses, springs = (3.1, 1.9, 2.6), (2700, 5300, 1500)
    answers = worked("stodola", masses, springs) | {"table": table("stodola", masses, springs, TO_FOUR, {(2, 2): 1.3})}
    script = problem("stodola").script(**answers)
    assert script.score <= 0.5
    assert "with the answer given for M and K" in script.reason("table")


def test_a_known_mistake_is_found_in_a_table_that_is_normalised_on_its_last_entry():
    stretches = np.divide(MASSES, SPRINGS)
    cells = TO_FOUR([MASSES, MASSES, stretches, stretches.cumsum(), stretches.cumsum() / stretches.sum()])
    assert list(problem("stodola").script(table=cells).named) == ["force-not-accumulated"]


def test_a_misread_given_is_found_in_a_table_that_is_normalised_on_its_last_entry():
    answers = only(worked("iteration", springs=(4900, 1730, 2200), on=(2, 2)), "table", "omega1")
    assert problem("iteration").script(**answers).named == {"misread-given": "k2 were 1730 N/m, not 3100"}


@pytest.mark.parametrize(
    ("values", "masses", "springs", "trial"),
    [("numbers", MASSES, SPRINGS, TRIAL), ("multiples", (2, 3, 1), (4, 3, 2), 0.9)],
)
def test_later_parts_follow_through_from_a_table(values, masses, springs, trial):
    def later(task, **answers):
        verdicts = problem(task, "", masses, springs, values, trial=trial).script(**answers).verdicts
        return {verdicts[part] for part in answers if part != "table"}

    cells = table("holzer", masses, springs, TO_FOUR, {(0, 4): 1.3}, trial=trial)
    assert later("holzer", table=cells, amplitudes=cells[::-1, 1], residual=cells[2, 1] - cells[2, 4]) == {
        "follow_through"
    }
    cells = table("stodola", masses, springs, TO_FOUR, {(1, 1): 1.6})
    assert later("stodola", table=cells, cycle1=cells[4]) == {"follow_through"}
    for task in ("iteration", "inverse-iteration"):
        cells = table(task, masses, springs, TO_FOUR, {(0, 1): 2.6})
        assert later(task, table=cells, step1=cells[1], step2=cells[3]) == {"follow_through"}


def test_the_wall_spring_pulls_back_in_a_residual_from_the_students_own_amplitudes():
    springs, x = (*SPRINGS, 2700), np.array([1, 1.52, -0.43])
    asked = Problem("chain/holzer", chain(MASSES, springs, trial=TRIAL), settings=METHOD)
    for sign, verdict in ((-1, "follow_through"), (1, "wrong")):
        residual = x[2] - (TRIAL**2 * x @ MASSES + sign * springs[0] * x[0]) / springs[3]
        assert asked.script(amplitudes=x, residual=residual).verdicts["residual"] == verdict
