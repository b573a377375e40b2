"""The usual settings give fair, individual work."""

import pytest

from benchmarks.individuality import survey
from grader.assignment.assignment_file import read_assignment
from grader.workflow.ready import ready_assignments
from grader.workflow.starter import write_starter
from problem_bank.registry import family
from problem_bank.sampling import VariantSpec
from tests.bank.variants import drawn
from tests.marking.by_hand import chain
from tests.marking.claims import Problem
from tests.marking.scripts import METHOD


@pytest.mark.parametrize(
    ("name", "scheme"),
    [
        ("cylinder/free-response", "parts"),
        ("building/stodola", "parts"),
        ("building/ritz", "method"),
        ("torsion-bar/inverse-iteration", "parts"),
        ("torsion-bar/forced-response", "method"),
        ("cylinder/modes", "method"),
        ("cylinder/orthogonality", "method"),
        *((f"{system}/reciprocity", "method") for system in ("chain", "branched", "network", "geared", "beam")),
    ],
)
def test_families_that_need_care(name, scheme):
    found = survey(family(*name.split("/")), scheme, 6)
    assert (dict(found.flaws), found.shared, found.repeated, found.given) == ({}, [], [], [])


def test_the_survey_finds_what_the_older_scheme_still_asks():
    assert "omega1" in survey(family("cylinder", "modes"), "parts", 3).shared
    assert survey(family("chain", "reciprocity"), "parts", 3).repeated == ["a12 = a21", "energy12 = energy21"]


@pytest.mark.parametrize("task", ["modes", "orthogonality", "modes+free-response"])
def test_a_rigid_body_mode_is_asked_only_under_the_older_scheme(task):
    variant = drawn(f"chain/{task}", size=3, ends="free-free")
    older, method = ({p.name for p in variant.asked_by(VariantSpec(with_working=on))} for on in (False, True))
    assert "mode1" in older
    assert {"mode2", "mode3"} <= method and method.isdisjoint({"omega1", "mode1", "modal_stiffness1"})


def test_the_work_follows_from_a_students_own_coefficient_where_it_is_also_the_cross_one():
    """Mass 2 is held through mass 1, so a12 = a11, which should be 1/400."""
    a11, a22 = 0.0037, 1 / 400 + 1 / 200
    loaded = Problem("chain/reciprocity", chain([2, 1], [400, 200], loads=[10, 20]), settings=METHOD)
    verdicts = loaded.verdicts(a11=a11, a22=a22, energy12=a11 * 10**2 / 2 + a22 * 20**2 / 2 + a11 * 10 * 20)
    assert verdicts["energy12"] == "follow_through"


def test_the_assignments_that_are_shipped_fix_the_ends(tmp_path):
    starter = read_assignment(write_starter(tmp_path)[0])
    for assignment in (starter, *ready_assignments().values()):
        for problem in assignment.problems:
            if "ends" in problem.family.choices:
                assert len(problem.request.choices.get("ends", ())) == 1, (assignment.title, problem.id)
