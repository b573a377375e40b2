"""The ready assignments."""

import pytest

from grader.workflow.audit import audit
from grader.workflow.ready import ready_assignments, ready_names
from problem_bank.registry import tasks
from tests.workflow.classroom import refusal, run


@pytest.mark.parametrize("name", ready_names())
def test_each_passes_audit(name):
    for problem in audit(ready_assignments()[name], variants=3, workers=1):
        assert (problem.faults, problem.distinct) == ((), 3), problem.problem


def test_the_terms_go_on_from_the_modes_to_every_kind_of_response():
    used = {task.name for a in ready_assignments().values() for problem in a.problems for task in problem.family.tasks}
    assert {name for name in tasks() if "response" in name} | {"damping", "absorber", "ritz"} <= used


def test_init_writes_a_term_with_a_seed_for_each_and_keeps_a_roster_that_is_there(tmp_path):
    (tmp_path / "roster.csv").write_text("student_id\nown\n")
    run("init", tmp_path, "--ready", "structures")
    files = sorted(tmp_path.glob("*.toml"))
    assert [file.stem for file in files] == [f"structures-{n}" for n in range(1, 7)]
    assert len({file.read_text("utf-8").split("seed = ")[1][:14] for file in files}) == 6
    assert (tmp_path / "roster.csv").read_text() == "student_id\nown\n"


def test_init_lists_them_and_refuses_an_unknown_one(tmp_path):
    assert all(name in run("init", tmp_path, "--list").out for name in ("machines-1", "structures-6"))
    assert 'Did you mean "machines"' in refusal("init", tmp_path, "--ready", "machine")
    assert not list(tmp_path.iterdir())
