"""Stodola's table from influence coefficients, for systems that are no tree."""

import numpy as np
import pytest
from numpy import array, diag
from numpy.linalg import eig, inv
from scipy.linalg import eigh

from grader.documents.sheets import sheet_pdf
from problem_bank.errors import ProblemError
from problem_bank.generation import checked_request, draw_variants
from problem_bank.registry import family
from problem_bank.sampling import SeededRandom, VariantSpec
from tests.bank.variants import drawn, pinned
from tests.documents.sheet_samples import pages, problem, sheet
from tests.marking.claims import Problem

GIVEN = {"masses": [4.3, 1.2, 2.7], "springs": [[0, 1, 7100], [1, 2, 2300], [2, 3, 5900], [3, 0, 1300]]}
HELD = Problem("chain/stodola", GIVEN)
M, K = diag(GIVEN["masses"]), array([[9400, -2300, 0], [-2300, 8200, -5900], [0, -5900, 7200]])
A, ONES = inv(K), np.ones(3)


def worked(flexibility, mass=M):
    start = np.ones(len(mass))
    x = flexibility @ mass @ start
    values, vectors = eig(flexibility @ mass)
    lowest = np.argmax(abs(values))
    table = [start, mass @ start, x, x / x[0]]
    return {"table": table, "cycle1": x, "omega1": values[lowest].real ** -0.5, "mode1": vectors[:, lowest].real}


def test_a_cantilever_is_worked_from_its_influence_coefficients():
    flexibility = array([[2, 5], [5, 16]]) / 6e5  # x^2 (3a - x) / 6EI, at 1 m and 2 m from the wall
    beam = Problem("beam/stodola", {"masses": [70, 20], "spans": [1, 1], "rigidity": 1e5})
    assert set(beam.verdicts(A=flexibility, **worked(flexibility, diag([70, 20]))).values()) == {"correct"}


def test_a_full_mass_matrix_and_a_mode_whose_entries_add_up_to_zero():
    mass, stiffness = array([[2, -1], [-1, 2]]), array([[300, 100], [100, 300]])
    given = {"M": mass.tolist(), "K": stiffness.tolist(), "start": [1, 0]}
    assert Problem("matrices/stodola", given).verdict("omega1", eigh(stiffness, mass)[0][0] ** 0.5) == "correct"


def test_a_flexibility_matrix_that_is_given_is_used_and_not_asked():
    given = {"M": [[2, 0], [0, 1]], "A": [[0.001, 0.001], [0.001, 0.003]]}  # that of a tree
    assert [part.name for part in pinned("matrices/stodola", **given).asked()] == ["cycle1", "omega1", "mode1"]
    answers = worked(array(given["A"]), array(given["M"]))
    assert set(Problem("matrices/stodola", given).verdicts(**answers).values()) == {"correct"}


def test_later_parts_follow_through_from_the_students_own_matrices():
    wrong = A * [[1, 1, 1], [1, 1.6, 1], [1, 1, 1]]
    verdicts = HELD.verdicts(A=wrong, **worked(wrong))
    assert {verdicts[name] for name in ("table", "cycle1", "omega1", "mode1")} == {"follow_through"}
    tree = K - diag([0, 0, 1300])  # the table stays that of the sheet
    assert HELD.verdicts(K=tree, table=worked(inv(tree))["table"])["table"] == "follow_through"


@pytest.mark.parametrize(
    ("mistake", "part", "answer"),
    [
        ("own-coefficient-only", "cycle1", diag(A) * diag(M)),
        ("masses-after-flexibility", "mode1", M @ worked(A)["mode1"]),
        ("loads-without-shape", "cycle2", A @ M @ ONES),
        ("stiffness-for-flexibility", "cycle1", K @ M @ ONES),
        ("missing-neighbour", "mode1", worked(inv(K - diag([2300, 0, 0])))["mode1"]),
    ],
)
def test_a_mistake_is_named(mistake, part, answer):
    assert HELD.verdict(part, answer) == f"mistake:{mistake}"


def test_each_table_has_its_own_mistakes():
    def ids(variant):
        return {mistake.id for mistake, _ in variant.forms}

    held, tree = ids(pinned("chain/stodola", **GIVEN)), ids(drawn("chain/stodola"))
    assert {"force-not-accumulated", "stiffness-multiplied"} <= tree - held
    assert {"own-coefficient-only", "cofactor-sign"} <= held - tree


@pytest.mark.parametrize(
    ("name", "choices", "rows"),
    [
        ("chain", {}, 5),
        ("matrices", {}, 5),
        ("shaft", {"ends": ("fixed-free", "fixed-fixed")}, 5),
        ("chain", {"ends": ("fixed-fixed",)}, 4),
        ("building", {"deflections": ("flexibility",)}, 4),
        ("levers", {}, 4),
    ],
)
def test_a_whole_class_has_the_same_table_and_that_of_a_tree_wherever_one_can_be_drawn(name, choices, rows):
    found = family(name, "stodola")
    variants = draw_variants(found, checked_request(found, VariantSpec(choices=choices)), SeededRandom())
    assert {next(variants).parts["table"].shape(3) for _ in range(20)} == {(rows, 3)}


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [("chain/stodola", GIVEN, "one path"), ("beam/stodola", {}, "no table of spring forces")],
)
def test_the_table_of_spring_forces_is_refused_where_statics_does_not_give_them(name, given, words):
    with pytest.raises(ProblemError, match=words):
        drawn(name, given=given, deflections="springs")


def test_the_blank_tables_have_no_rows_for_springs():
    text = " ".join(pages(sheet_pdf(sheet(problem("beam/stodola", settings="work_table = true")))))
    assert text.count("Calculated deflection") == 3
    assert "Spring" not in text
