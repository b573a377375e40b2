"""Answers that fit another student's variant."""

import numpy as np
import pytest

from tests.bank.variants import EVERY_CASE
from tests.marking.by_hand import figures, matrices, spectrum
from tests.marking.claims import Problem, typed
from tests.workflow.classroom import LONG, Classroom

SETTINGS = 'size = 3\nends = "fixed-free"\nparts = ["omega1", "omega2", "mode1"]'


def solved(given):
    omegas, modes = spectrum(*matrices(given))
    return {"omega1": omegas[0], "omega2": omegas[1], "mode1": modes[0]}


def hand_in(room, work, scale=""):
    rows = [
        (id, "p1", part, typed(figures(3)(value)) + scale * (part != "mode1"))
        for id, own in work.items()
        for part, value in own.items()
    ]
    room.send("class.csv", *rows, header=LONG)
    return {item["student"]: item["reason"] for item in room.review() if item["kind"] == "other-variant"}


@pytest.mark.parametrize(
    ("values", "scale", "size"), [("numbers", "", 60), ("multiples", " sqrt(k/m)", 200 if EVERY_CASE else 40)]
)
def test_a_copy_is_noted_with_evidence_and_honest_slips_are_not(tmp_path, values, scale, size):
    ids, random = [f"s{n}" for n in range(size)], np.random.default_rng(1)
    room = Classroom(tmp_path).issue(problems=Problem("chain/modes", {}, values, SETTINGS).text("p1"), ids=ids)
    givens = room.givens()
    work = {id: solved(given) for id, given in givens.items()}
    for id in ids[2::4]:  # one given misread, so that every answer is wrong, as a copier's are
        givens[id]["masses"][random.integers(3)] *= random.uniform(1.2, 1.8)
        work[id] = solved(givens[id])
    for id in ids[3::4]:
        work[id]["omega2"] *= random.uniform(1.1, 1.5)
    work["s0"] = work["s1"]
    noted = hand_in(room, work, scale)
    assert list(noted) == ["s0"]
    assert "s1" in noted["s0"].replace(",", " ").split()
    assert f"omega1 = {typed(work['s1']['omega1'], 3)}" in noted["s0"]
    assert room.scores()["s1"] == 10


def test_the_note_costs_nothing_and_is_for_the_instructor_alone(tmp_path):
    problem = Problem("chain/modes", {}, settings=SETTINGS + "\ncredit = {wrong = 0.5, mistake = 0.5}").text("p1")
    together = Classroom(tmp_path / "together").issue(problems=problem, ids=["s0", "neighbour"])
    alone = Classroom(tmp_path / "alone").issue(problems=problem, ids=["s0"])
    copied = {"s0": solved(together.givens()["neighbour"])}
    assert list(hand_in(together, copied)) == ["s0"]
    assert not hand_in(alone, copied)
    assert together.scores()["s0"] == alone.scores()["s0"] >= 5
    assert together.grade("--json").out == alone.grade("--json").out
