"""Practice: that it marks as grading does, and never shows the solution of anybody's graded variant."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from scipy.linalg import eigh

from grader.errors import InputError
from grader.workflow.practice import practising
from grader.workflow.practice.practising import Practice, Unavailable
from grader.workflow.practice.summary import practice_summary
from grader.workflow.store.folder import open_assignment
from problem_bank.generation import checked_givens
from problem_bank.sampling import SeededRandom
from tests.workflow.classroom import PROBLEM, WRONG, Classroom, edit, run

ON = "practice = true"
PINNED = "[problem.given]\nmasses = [2, 1]\nsprings = [[0, 1, 600], [1, 2, 300]]\n"


@pytest.fixture(scope="module")
def _allowed(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("practice")).issue(ON)


@pytest.fixture
def allowed(_allowed, tmp_path):
    return _allowed.copy_to(tmp_path)


def practice_of(room, id="s1"):
    issued = open_assignment(room.root)
    return Practice(issued.folder, issued.assignment, issued.recipient(id).student)


def givens_of(practice, id):
    return practice.open(id)[0].variant.givens


def frequencies(givens):
    (_, _, k1), (_, _, k2) = givens["springs"]
    return np.sqrt(eigh([[k1 + k2, -k2], [-k2, k2]], np.diag(givens["masses"]), eigvals_only=True))


def answers(givens, factor=1.0):
    return {f"p1.omega{n}": f"{factor * omega:.5g}" for n, omega in enumerate(frequencies(givens), 1)}


def drawing(practice, *variants):
    """Makes chance give these givens first, and then fixed others."""
    queue, real = list(variants), practising.draw_screened_variant

    def draw(family, request, random, digits):
        variant, flaw = real(family, request, SeededRandom("other", str(drawn.call_count)), digits)
        forced = checked_givens(family, queue.pop(0), stored=True) if queue else {}
        return replace(variant, givens={**variant.givens, **forced}), flaw

    with patch.object(practising, "draw_screened_variant", side_effect=draw) as drawn:
        return practice.draw("p1")


def scaled(givens, mass, stiffness):
    return {
        "masses": [m * mass for m in givens["masses"]],
        "springs": [[i, j, k * stiffness] for i, j, k in givens["springs"]],
    }


def is_taken(practice, givens):
    return givens_of(practice, drawing(practice, givens))["springs"] == givens["springs"]


def test_it_is_off_by_default(issued):
    assert practice_of(issued).offered() == []
    with pytest.raises(Unavailable):
        practice_of(issued).draw("p1")


def test_a_variant_is_marked_and_diagnosed_and_the_first_answers_stand(allowed):
    practice = practice_of(allowed)
    first = drawing(practice)
    assert practice.mark(first, answers(givens_of(practice, first))).result.score == 10
    second = drawing(practice)
    givens = givens_of(practice, second)
    assert givens != givens_of(practice, first)
    assert {m.mistake for m in practice.mark(second, answers(givens, 1 / (2 * np.pi))).result.marks} == {"hz-for-rad"}
    assert practice.mark(second, answers(givens)).result.score == 0
    assert "unguessable-seed" not in repr(practice.open(second))


def test_another_students_variant_and_an_unmarked_solution_cannot_be_had(allowed):
    id = practice_of(allowed).draw("p1")
    with pytest.raises(Unavailable, match="no such"):
        practice_of(allowed, "s2").open(id)
    with pytest.raises(Unavailable, match="not been marked"):
        practice_of(allowed).mark(id)


@pytest.mark.parametrize(("mass", "stiffness"), [(1, 1), (1, 1.01), (2, 2), (1, 9)])
def test_a_classmates_system_is_never_drawn_at_any_scale(allowed, mass, stiffness):
    assert not is_taken(practice_of(allowed), scaled(allowed.givens()["s2"], mass, stiffness))


def test_one_answer_in_common_counts_only_against_the_students_own(allowed):
    other = {"masses": [3, 7], "springs": [[0, 1, 500], [1, 2, 2900]]}
    other = scaled(other, 1, (allowed.frequencies("s1")[0] / frequencies(other)[0]) ** 2)
    assert not is_taken(practice_of(allowed, "s1"), other)
    assert is_taken(practice_of(allowed, "s2"), other)


def test_another_system_with_all_of_a_classmates_answers_is_never_drawn(allowed):
    low, high = allowed.frequencies("s2") ** 2
    # Unit m1, and any k2/m2 between the roots: the trace and the determinant of M^-1 K then fix the springs.
    ratio = 0.8 * low + 0.2 * high
    k1 = low * high / ratio
    k2 = low + high - k1 - ratio
    other = {"masses": [1, k2 / ratio], "springs": [[0, 1, k1], [1, 2, k2]]}
    assert frequencies(other) == pytest.approx(allowed.frequencies("s2"))
    assert not is_taken(practice_of(allowed), other)


def test_other_assignments_and_undoable_reissues_count(allowed):
    practice, old = practice_of(allowed), allowed.givens()["s2"]
    other = {"masses": [2, 1], "springs": [[0, 1, 600], [1, 2, 300]]}
    shown = drawing(practice, other)
    assert givens_of(practice, shown)["masses"] == [2, 1]
    resit = allowed.write("resit.toml", '[[problem]]\nsystem="chain"\ntask="flexibility"\nends="fixed-free"\n' + PINNED)
    run("generate", resit, "--roster", allowed.roster, "--out", allowed.home / "resit", "--format", "none")
    with pytest.raises(Unavailable, match="no longer"):
        practice_of(allowed).mark(shown, {})
    assert not is_taken(practice_of(allowed), other)
    edit(allowed.file, "unguessable-seed", "another")
    allowed.generate("--reissue")
    assert not is_taken(practice_of(allowed), scaled(old, 1, 1))


@pytest.fixture
def foreseen(allowed, tmp_path_factory):
    """s1 has seen the solution of the variant that the seed gives to s4, who has yet to join."""
    ahead = allowed.copy_to(tmp_path_factory.mktemp("ahead"))
    for room in (ahead, allowed):
        room.enrol("s1", "s2", "s3", "s4")
    ahead.generate()
    practice, givens = practice_of(allowed), ahead.givens()["s4"]
    id = drawing(practice, givens)
    assert givens_of(practice, id) == givens
    practice.mark(id, {})
    return givens


def test_a_late_joiner_is_not_given_a_practised_variant(allowed, foreseen):
    before = allowed.givens()
    allowed.generate()
    after = allowed.givens()
    assert after.pop("s4") not in (foreseen, *before.values())
    assert after == before


def test_with_no_other_left_a_late_joiner_shares_a_classmates(allowed, foreseen):
    before = allowed.givens()
    with patch("grader.workflow.issue.practised._DRAWS", 0):
        allowed.generate()
    assert allowed.givens()["s4"] in before.values()


def test_a_later_assignment_that_was_practised_is_warned_of(allowed):
    practice = practice_of(allowed)
    practice.mark(drawing(practice, {"masses": [2, 1], "springs": [[0, 1, 600], [1, 2, 300]]}), {})
    resit = allowed.write("resit.toml", PROBLEM + PINNED)
    allowed.enrol("s1")
    done = run("generate", resit, "--roster", allowed.roster, "--out", allowed.home / "resit", "--format", "none")
    assert "shown in practice" in " ".join((done.out + done.err).split())


@pytest.mark.parametrize(
    ("problem", "why"),
    [
        (PROBLEM + PINNED, "It has "),
        (PROBLEM.replace('"omega1", "omega2"', '"K"') + 'values = "symbols"', "in symbols"),
        (PROBLEM.replace('"omega1", ', '"M", ') + "[problem.given]\nmasses = [2, 1]", "same answer to M"),
        (
            PROBLEM + PINNED.replace("600", '"2*k"').replace("300", '"k"') + "[problem.parameters]\nk = [100, 900]",
            "the same system",
        ),
    ],
    ids=["pinned", "symbols", "one part fixed", "scaled"],
)
def test_a_problem_with_no_safe_variant_is_not_offered_and_the_lecturer_is_told(room, problem, why):
    done = room.prepare(ON, problem).generate()
    told = " ".join((done.out + done.err).split())
    assert "p1 is not offered for practice" in told
    assert why in told
    assert practice_of(room).offered() == []
    with pytest.raises(Unavailable):
        practice_of(room).draw("p1")


def test_the_report_shows_what_is_practised_and_what_goes_wrong(allowed):
    for student, factor in (("s1", 1 / (2 * np.pi)), ("s1", 1), ("s2", 1), ("s3", None)):
        practice = practice_of(allowed, student)
        id = drawing(practice)
        practice.mark(id, answers(givens_of(practice, id), factor) if factor else {})
    summary = practice_summary(open_assignment(allowed.root))
    [problem], [mistake] = summary.problems, summary.mistakes
    assert (problem.students, problem.variants, problem.first, problem.latest) == (2, 3, 0, 1)
    assert (problem.wrong, mistake.students) == ([("omega1", 1, 3), ("omega2", 1, 3)], 1)
    run("grade", allowed.root)
    assert "2 students answered 3 practice variants" in (allowed.results / "report.html").read_text(encoding="utf-8")
    assert set(allowed.scores().values()) == {None}


def test_a_later_or_damaged_record_is_refused_and_does_not_stop_the_marking(allowed):
    practice = practice_of(allowed)
    practice.mark(practice.draw("p1"), {"p1.omega1": WRONG})
    with closing(sqlite3.connect(practice.folder.practice)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="later release"):
        practice.history()
    practice.folder.practice.write_text("not a database, by any reading")
    run("grade", allowed.root)
    assert "cannot be used" in (allowed.results / "report.html").read_text(encoding="utf-8")
