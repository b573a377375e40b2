"""A real object could do what each drawn variant says. Pinned givens that none could are remarked on."""

from pathlib import Path

import pytest

from grader.assignment.assignment_file import parse_assignment
from grader.marking.screening import draw_screened_variant
from grader.workflow.audit import audit
from grader.workflow.checking import remarks_on, sample_sheet
from problem_bank.registry import families, family
from problem_bank.sampling import SeededRandom, VariantSpec
from tests.bank.physics import broken
from tests.bank.variants import drawn, pinned
from tests.marking.claims import Problem
from tests.workflow.classroom import run

MOVING = ("free-response", "forced-response", "impedance", "reciprocity", "absorber", "response-spectrum")
SETTINGS = {
    "free-response": [{"struck": False}, {"struck": True}],
    "forced-response": [{"load": load} for load in ("step", "impulse", "pulse", "sine")],
}
PULLEY = {"I": 0.4, "r": 0.2, "m": 5, "k1": 4000, "k2": 3000}
CYLINDER = {"masses": [4, 6, 3], "springs": [6000, 2000], "radii": [0.1, 0.05]}
HANGING = {"masses": [2, 1.3], "springs": [[0, 1, 4000], [1, 2, 2000]], "orientation": "hanging"}
BEAM = {"masses": [20, 30], "spans": [1, 1], "rigidity": 5e5}
GEARED = {"inertias": [2, 9], "gears_after": 1, "ratio": 0.5, "stiffnesses": [3e4, 5e4, 2e4], "ends": "fixed-free"}
BAR = {"elements": 3, "G": 8e10, "rho": 7800, "J": 5e-7, "L": 0.5}
STEPPED = {"inertias": [2, 3], "segments": [[0, 1, 0.5, 0.04], [1, 2, 0.9, 0.05]], "shear_modulus": 8e10}


@pytest.mark.parametrize("name", [f.name for f in families() if f.task.name in MOVING and f.system.name != "matrices"])
def test_loads_and_initial_conditions_are_drawn_small_enough(name):
    for seed, settings in enumerate(SETTINGS.get(name.split("/")[1], [{}, {}])):
        assert broken(drawn(name, units=("SI", "US")[seed % 2], seed=seed, **settings)) <= {"sag"}


@pytest.mark.parametrize("system", ["pulley", "pendulum", "string"])
def test_so_are_those_of_several_tasks(system):
    for seed in range(4):
        assert not broken(drawn(f"{system}/modes+free-response+impedance+reciprocity", seed=seed))


def test_so_is_a_displacement_where_only_the_rest_is_pinned():
    assert not any(broken(drawn("pulley/free-response", seed=seed, given={"v0": [0, 0]})) for seed in range(8))


@pytest.mark.parametrize("style", ["numbers", "multiples"])
@pytest.mark.parametrize(
    ("system", "given"), [("cylinder", {}), ("cylinder", {"radii": [0.2, 0.07]}), ("building", {})]
)
def test_a_cylinder_balances_and_a_building_tapers(system, given, style):
    assert not any(broken(drawn(f"{system}/equations", style, seed=seed, given=given)) for seed in range(30))


@pytest.mark.parametrize(
    ("name", "request_"),
    [
        ("beam/equations", VariantSpec(ranges={"rigidity": (2e4, 2e5)})),
        ("branched/equations", VariantSpec(ranges={"springs": (300, 2000)})),
        ("pulley/impedance", VariantSpec(ranges={"force": (5, 60)})),
    ],
)
def test_screening_finds_the_possible_variants_within_an_instructors_ranges(name, request_):
    for student in "abcdefgh":
        assert not broken(draw_screened_variant(family(*name.split("/")), request_, SeededRandom(student), 4)[0])


def _scaled(given, name, factor):
    return given | {name: [factor * entry for entry in given[name]]}


@pytest.mark.parametrize(
    ("name", "given", "cause", "words"),
    [
        ("pulley/impedance", PULLEY | {"c": 30, "force": [0, 1], "omega": 20}, "force", "k1 could go slack"),
        ("pulley/reciprocity", PULLEY | {"loads": [-1, 1]}, "loads", "k1 could go slack"),
        ("cylinder/free-response", CYLINDER | {"x0": [1e-3, 2e-3, -1e-3]}, "x0", "cord could go slack"),
        ("cylinder/forced-response", CYLINDER | {"force": [0, -1, 0]}, "force", "hub's cord could go slack"),
        ("chain/forced-response", HANGING | {"force": [0, -1]}, "force", "could go slack"),
        ("chain/forced-response", HANGING | {"force": [0, 1], "duration": 0.01}, "force", "could go slack"),
        ("chain/forced-response", HANGING | {"force": [0, -1], "duration": 0.05}, "force", "could go slack"),
        ("pendulum/free-response", {"masses": [1, 2], "lengths": [0.5, 0.3], "x0": [0.01, 0]}, "x0", "swing"),
        (
            "string/reciprocity",
            {"masses": [1, 1], "spans": [1, 2, 1], "tension": 99, "loads": [1, 2]},
            "loads",
            "slope",
        ),
        ("levers/free-response", {"x0": [0.01, 0.03], "masses": [2, 3]}, "x0", "could turn"),
        ("beam/reciprocity", BEAM | {"loads": [100, 200]}, "loads", "1/50"),
        ("building/response-spectrum", {"masses": [4e4, 3e4], "Sa": [1, 2]}, "Sa", "drift"),
        ("shaft/impedance", STEPPED | {"force": [0, 10], "omega": 90}, "force", "shear stress"),
        ("torsion-bar/reciprocity", BAR | {"loads": [10, 20]}, "loads", "shear stress"),
        ("geared/reciprocity", GEARED | {"loads": [10, 20]}, "loads", "shaft 3 could twist"),
    ],
)
def test_a_remark_starts_at_the_size_where_the_stepped_motion_breaks_a_condition(name, given, cause, words):
    nearness = max(excess.ratio for _, excess in pinned(name, **given).excesses)
    within, beyond = (pinned(name, **_scaled(given, cause, share / nearness)) for share in (0.95, 1.1))
    assert (within.remarks(), broken(within)) == ([], set())
    assert broken(beyond)
    assert words in beyond.remarks()[0]


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("cylinder/modes", CYLINDER | {"masses": [4, 5, 3]}, "m2/m3 is 1.67 where R/r is 2"),
        ("cylinder/modes", CYLINDER | {"springs": [500, 2000]}, "k1 carries would stretch it by 0.255 m"),
        ("pulley/modes", PULLEY | {"k2": 100}, "k2 carries would stretch it by 0.49"),
        ("chain/modes", HANGING | {"masses": [90, 10]}, "k1 carries would stretch it by 0.245 m"),
        ("beam/modes", BEAM | {"rigidity": 1e4}, "1/100 of its length"),
    ],
)
def test_what_cannot_rest_as_drawn_is_remarked_on(name, given, words):
    [remark] = pinned(name, **given).remarks()
    assert words in remark


def test_pinned_givens_are_set_with_a_remark_from_check_generate_and_audit(tmp_path):
    given = PULLEY | {"c": 30, "force": [0, 300], "omega": 20}
    text = 'seed = "s"\n' + Problem("pulley/impedance", given, settings='parts = ["Z"]').text()
    assignment = parse_assignment(text, Path("x"))
    assert "could go slack" in remarks_on(sample_sheet(assignment))[0]
    [found] = audit(assignment, 2, workers=1)
    assert not found.faults and "could go slack" in found.remarks[0]
    (tmp_path / "a.toml").write_text(text)
    (tmp_path / "roster.csv").write_text("student_id\ns1\n")
    assert (
        "could go slack"
        in run("generate", tmp_path / "a.toml", "--roster", tmp_path / "roster.csv", "--out", tmp_path / "out").err
    )
