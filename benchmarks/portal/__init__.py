"""The portal under load: a class practising, and then handing in at the deadline."""

import math
import platform
from collections import Counter
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.portal.classroom import POINTS, OnlineClass, answers
from benchmarks.portal.load import Client, Failed, Step, Timings, run
from grader.workflow.pool import cores
from grader.workflow.store import practice

STUDENTS = 1_000
_HAND_INS_A_SECOND = STUDENTS / 60
_DRAFTS = 3
"""For each student, before they hand in."""
_VERDICTS_A_SECOND = 10
_PRACTISING = 0.3
"""The share of the class."""
_WORK = ((1, 1), (1 / math.tau, 1 / math.tau), (1, 1.37))
"""Factors on the right answers: none, a known mistake, and an error whose cause has to be searched for."""


def report(students: int = STUDENTS) -> str:
    """A Markdown table. The rates are the same for any number of `students`."""
    random = Random(0)
    with TemporaryDirectory() as home:
        room = OnlineClass(Path(home) / "course", students)
        with room.served() as client:
            verdicts, draws = _practise(room, client, random)
            receipts, hand_ins, drafts, seconds = _hand_in(room, client, random)
        lost = room.lost(receipts)
    errors = Counter(error for timings in (hand_ins, drafts, verdicts, draws) for error in timings.errors)
    causes = "".join(f"; {count} of {error}" for error, count in errors.most_common(3))
    rows = [
        _row("Hand-ins with a receipt", f"{len(receipts):,} in {seconds:.1f} s", "all", len(receipts) == students),
        _row("Lost, after the portal is killed", f"{len(lost)}", "0", not lost),
        _row("Errors", f"{errors.total()}{causes}", "0", not errors),
        _timed("Receipt", hand_ins, 0.3),
        _timed("Draft saved meanwhile", drafts),
        _timed(f"Practice verdict with its feedback page, at {_VERDICTS_A_SECOND} a second", verdicts, 0.5),
        _timed("Next practice variant with its sheet, meanwhile", draws),
    ]
    table = "\n".join(["| Portal | Measured | Target |", "| --- | --- | --- |", *rows])
    machine = f"{cores()} cores, shared with the clients; {platform.system()}, Python {platform.python_version()}"
    return f"{table}\n\n{students:,} simulated students, on loopback. {machine}."


def _hand_in(room: OnlineClass, client: Client, random: Random) -> tuple[dict[str, str], Timings, Timings, float]:
    """At random times. Each saves drafts in the half minute before, as far as the run reaches back."""
    receipts: dict[str, str] = {}
    hand_ins, drafts = Timings(), Timings()

    def hand_in(id: str) -> None:
        receipts[id] = client.post(f"{room.address(id, 'a')}hand-in", {"answers": room.right[id]})["receipt"]

    schedule: list[tuple[float, list[Step]]] = []
    for id, right in room.right.items():
        moment = random.uniform(0, len(room.right) / _HAND_INS_A_SECOND)
        schedule.append((moment, [(hand_ins, partial(hand_in, id))]))
        for typed in range(1, _DRAFTS + 1):
            boxes = {label: [text[: 2 * typed]] for label, text in right.items()}
            save = partial(client.post, f"{room.address(id, 'a')}draft", {"boxes": boxes})
            schedule.append((random.uniform(max(moment - 30, 0), moment), [(drafts, save)]))
    seconds = run(schedule)
    return receipts, hand_ins, drafts, seconds


def _practise(room: OnlineClass, client: Client, random: Random) -> tuple[Timings, Timings]:
    """Each student has a variant open already. They have it marked, read the feedback, and open another."""
    verdicts, draws = Timings(), Timings()

    def draw(id: str) -> str:
        address: str = client.post(room.address(id, "practice"), {"problem": "p1"})["address"]
        client.get(address)
        return address

    def mark(address: str, typed: dict[str, str], right: bool) -> None:
        score = client.post(address, {"answers": typed})["score"]
        if right and score != POINTS:
            raise Failed("right answers refused")
        if "Worked solution" not in client.get(address):
            raise Failed("feedback without a solution")

    ids = list(room.right)[: math.ceil(_PRACTISING * len(room.right))]
    schedule: list[tuple[float, list[Step]]] = []
    for number, id in enumerate(ids):
        address, factors = draw(id), _WORK[number % len(_WORK)]
        [record] = practice.of_student(room.folder, id)
        marking = partial(mark, address, answers(record.variant.givens, factors), factors == (1, 1))
        moment = random.uniform(0, len(ids) / _VERDICTS_A_SECOND)
        schedule.append((moment, [(verdicts, marking), (draws, partial(draw, id))]))
    run(schedule)
    return verdicts, draws


def _timed(name: str, timings: Timings, target: float | None = None) -> str:
    median, most = (timings.percentile(share) for share in (0.5, 0.95))
    measured = f"95% within {1000 * most:,.0f} ms (median {1000 * median:,.0f} ms, of {len(timings.seconds):,})"
    return _row(name, measured, f"95% within {1000 * target:.0f} ms" if target else "", most <= (target or math.inf))


def _row(name: str, measured: str, target: str, met: bool) -> str:
    return f"| {name} | {measured} | {target}{' (**missed**)' * (not met)} |"
