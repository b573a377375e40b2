"""A simulated class with one short problem, and a portal process that serves it."""

import csv
import math
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.portal.load import Client
from benchmarks.speed.classes import SimulatedClass
from benchmarks.speed.timing import vibgrade
from grader.assignment.issued import read_issue
from grader.workflow.online.links import student_links
from grader.workflow.store.database import opened
from grader.workflow.store.folder import Folder
from grader.workflow.store.hand_ins import read_hand_ins
from problem_bank.givens import Givens

POINTS = 10
_ASSIGNMENT = f"""seed = "load"
online = true
practice = true

[[problem]]
id = "p1"
system = "chain"
task = "modes"
size = 2
ends = "fixed-free"
parts = ["omega1", "omega2"]
points = {POINTS}
"""


def answers(givens: Givens, factors: tuple[float, float] = (1, 1)) -> dict[str, str]:
    """The roots of the frequency equation by the quadratic formula, each times its factor."""
    (m1, m2), ((_, _, k1), (_, _, k2)) = givens["masses"], givens["springs"]
    mean, product = ((k1 + k2) / m1 + k2 / m2) / 2, k1 * k2 / (m1 * m2)
    omegas = (math.sqrt(mean + sign * math.sqrt(mean**2 - product)) for sign in (-1, 1))
    return {f"p1.omega{n}": f"{factors[n - 1] * omega:.4g}" for n, omega in enumerate(omegas, 1)}


class OnlineClass:
    def __init__(self, home: Path, students: int) -> None:
        made = SimulatedClass(home, _ASSIGNMENT, students)
        made.generate()
        self._home, self.folder = home, Folder(made.folder)
        self.paths = {student.id: urlsplit(link).path for student, link in student_links(home)}
        recipients = read_issue(self.folder.variants).recipients
        self.right = {student.id: answers(variants["p1"].givens) for student, variants in recipients}

    def address(self, student: str, section: str) -> str:
        return f"{self.paths[student]}{section}/{self.folder.root.name}/"

    @contextmanager
    def served(self) -> Iterator[Client]:
        """The portal is killed at the end, so that only what is in its files counts afterwards."""
        quiet = "-Wignore::UserWarning"  # of the semaphores that a killed process leaves
        command = [sys.executable, quiet, "-m", "grader", "portal", str(self._home), "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as portal:
            try:
                assert portal.stdout
                if not (found := re.search(r"127\.0\.0\.1:(\d+)", portal.stdout.readline())):
                    raise RuntimeError("the portal did not start")
                yield Client(int(found[1]))
            finally:
                portal.kill()

    def lost(self, receipts: Mapping[str, str]) -> list[str]:
        """The students whose receipt is not on disk, or to whom `grade` does not give the points of their answers."""
        with opened(self.folder.portal) as database:
            kept = {(hand_in.student, hand_in.receipt) for hand_in in read_hand_ins(database)}
        vibgrade("grade", self.folder.root, "--no-documents")
        with (self.folder.results / "scores.csv").open(encoding="utf-8-sig", newline="") as stream:
            scores = {row["student_id"]: float(row["score"] or 0) for row in csv.DictReader(stream)}
        return [id for id, receipt in receipts.items() if (id, receipt) not in kept or scores[id] != POINTS]
