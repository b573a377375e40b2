"""One mass, whose matrices are single numbers."""

import pytest

from grader.documents.sheets import sheet_html
from problem_bank.errors import ProblemError
from tests.bank.variants import drawn
from tests.documents.sheet_samples import problem, sheet, statement
from tests.marking.claims import Problem, misses

BETWEEN_WALLS = {"masses": [2], "springs": [[0, 1, 300], [1, 0, 500]]}
FORCED = BETWEEN_WALLS | {"dampers": [[0, 1, 7]], "omega": 11, "force": [3]}


@pytest.mark.parametrize(
    ("task", "part", "answer", "wanted"),
    [
        *(("equations", "K", text, "correct") for text in ("800", "[800]", "[[800]] N/m", "K = 0.8 kN/m")),
        ("equations", "K", "187.5", "mistake:diagonal-in-series"),
        ("equations", "K", "300", "mistake:missing-neighbour"),
        ("flexibility", "A", "1/800", "correct"),
        ("flexibility", "A", "1", "wrong"),
        ("frequency-equation", "Z", "800 - 2w^2", "correct"),
        ("frequency-equation", "polynomial", "w^2 = 400", "correct"),
        ("frequency-equation", "polynomial", "w^2 = 440", "rejected"),
        ("modes", "omega1", "20", "correct"),
        ("modes", "period1", "0.314", "correct"),
        ("impedance", "Z", "558 + 77i", "correct"),
        ("impedance", "phase1", "-7.86", "correct"),
    ],
)
def test_a_mass_between_two_walls(task, part, answer, wanted):
    given = FORCED if task == "impedance" else BETWEEN_WALLS
    assert not misses(Problem(f"chain/{task}", given), [(part, answer, wanted)])


def test_equal_springs_that_a_mistake_would_cancel_are_marked():
    equal = Problem("chain/frequency-equation", {"masses": [2], "springs": [[0, 1, 300], [1, 0, 300]]})
    assert equal.verdict("polynomial", "w^2 - 271") == "wrong"


def test_a_wrong_stiffness_among_right_work_is_one_slip():
    absorber = Problem("chain/absorber", BETWEEN_WALLS | {"mass_ratio": 0.25, "omega": 22, "force": [3]})
    script = absorber.script('scheme = "method"', K=1370, tuning=0.8, stiffness_optimal=0.25 * 0.8**2 * 1370)
    assert script.verdicts == {"K": "wrong", "tuning": "correct", "stiffness_optimal": "follow_through"}
    assert script.points["stiffness_optimal"] == script.exercise.out_of["stiffness_optimal"]
    assert "entry" not in script.reason("K")


def test_a_bare_one_is_taken_for_a_guess():
    """Leaving the mass out would give it too."""
    assert Problem("chain/modes", {"masses": [4], "springs": [[0, 1, 8]]}).verdict("Minv", "1") == "wrong"


@pytest.mark.parametrize(("springs", "model"), [([[0, 1, 800]], []), (BETWEEN_WALLS["springs"], ["K"])])
def test_no_shape_and_no_given_is_asked(springs, model):
    (exercise,) = sheet('scheme = "method"\n' + problem("chain/modes", masses=[2], springs=springs)).exercises
    assert [part.name for part in exercise.parts] == [*model, "omega1", "f1", "period1"]
    assert "mode1" not in exercise.variant.parts


@pytest.mark.parametrize("system", ["chain", "building", "shaft", "matrices"])
def test_the_sheet_speaks_of_one_and_has_one_box_for_a_matrix(system):
    sample = sheet(problem(f"{system}/flexibility", settings="size = 1"))
    assert not {"masses", "floors", "discs", "coordinates", "Six", "six"} & set(statement(sample).split(".")[0].split())
    assert sheet_html(sample).count('class="whole"') == len(sample.exercises[0].parts)
    assert 'class="cells"' not in sheet_html(sample)


@pytest.mark.parametrize("task", ["holzer", "iteration", "stodola", "orthogonality", "reciprocity", "estimates"])
def test_a_method_for_several_coordinates_is_refused(task):
    with pytest.raises(ProblemError, match="size"):
        drawn(f"chain/{task}", size=1)


def test_one_mass_needs_a_support():
    with pytest.raises(ProblemError, match="free-free is not possible"):
        drawn("chain/modes", size=1, ends="free-free")
