"""A made-up class, taken through the command in this process. Right answers come from scipy."""

import csv
import io
import json
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from scipy.linalg import eigh

from grader.cli import main

PROBLEM = """
[[problem]]
id = "p1"
system = "chain"
task = "modes"
size = 2
ends = "fixed-free"
parts = ["omega1", "omega2"]
points = 10
"""
HEAD = 'title = "HW1"\nseed = "unguessable-seed"\n'
LONG = ("student_id", "problem", "part", "answer")
WIDE = ("student_id", "p1.omega1", "p1.omega2")
WRONG = "777.7"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def attempt(*arguments):
    out, err, status = io.StringIO(), io.StringIO(), 0
    with patch("sys.argv", ["vibgrade", *map(str, arguments)]), redirect_stdout(out), redirect_stderr(err):
        try:
            main()
        except SystemExit as end:
            status = end.code
    return Outcome(status, out.getvalue(), err.getvalue())


def run(*arguments):
    outcome = attempt(*arguments)
    assert outcome.status == 0, outcome.err
    return outcome


def refusal(*arguments):
    """The one line with which the command refuses."""
    status, out, err = attempt(*arguments)
    assert (status, out) == (2, ""), err
    [message] = err.splitlines()
    assert message.startswith("Error: ")
    return message


def start(*arguments, prelude="", **options):
    """The command in a process of its own, after the Python code in `prelude`."""
    code = f"{prelude}\nfrom grader.cli import main\nmain()"
    return subprocess.Popen([sys.executable, "-c", code, *map(str, arguments)], **options)


def csv_text(rows, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(rows)
    return stream.getvalue()


def read_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".vibgrade-lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


class Classroom:
    def __init__(self, home):
        self.home = home
        self.file, self.roster, self.root = home / "hw.toml", home / "roster.csv", home / "issued"
        self.private = self.root / "instructor-only"
        self.kept, self.results = self.private / "assignment" / "assignment.toml", self.private / "results"
        self.generating = ("generate", self.file, "--roster", self.roster, "--out", self.root, "--format", "none")
        self.grading = ("grade", self.root, "--no-documents")

    def write(self, name, content):
        """Bytes, text, or the rows of a CSV file."""
        if not isinstance(content, bytes):
            content = (content if isinstance(content, str) else csv_text(content)).encode()
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return path

    def enrol(self, *ids):
        self.write("roster.csv", [("student_id", "name"), *((id, f"Sample Student {id}") for id in ids)])

    def prepare(self, settings="", problems=PROBLEM, ids=("s1", "s2", "s3"), roster=None):
        self.write("hw.toml", HEAD + settings + "\n" + problems)
        self.enrol(*ids) if roster is None else self.write("roster.csv", roster)
        return self

    def issue(self, *arguments, **options):
        self.prepare(*arguments, **options).generate()
        return self

    def copy_to(self, home):
        shutil.copytree(self.home, home, dirs_exist_ok=True)
        return Classroom(home)

    def generate(self, *options):
        return run(*self.generating, *options)

    def grade(self, *options):
        return run(*self.grading, *options)

    def send(self, name, *rows, header=WIDE):
        return self.grade(self.write(name, [header, *rows]))

    def override(self, *options):
        return run("override", self.root, *options, "--no-documents")

    def givens(self, problem="p1"):
        stored = json.loads((self.private / "variants.json").read_bytes())
        return {student["id"]: student["variants"][problem]["givens"] for student in stored["students"]}

    def frequencies(self, id):
        givens = self.givens()[id]
        stiffness = np.zeros((len(givens["masses"]) + 1,) * 2)
        for i, j, k in givens["springs"]:
            stiffness[np.ix_([i, j], [i, j])] += [[k, -k], [-k, k]]
        return np.sqrt(eigh(stiffness[1:, 1:], np.diag(givens["masses"]), eigvals_only=True))

    def right(self, id):
        return tuple(f"{omega:.5g}" for omega in self.frequencies(id))

    def scores(self):
        rows = read_rows(self.results / "scores.csv")
        return {row["student_id"]: float(row["score"]) if row["score"] else None for row in rows}

    def review(self, *options):
        return json.loads(run("review", self.root, "--json", "--no-documents", *options).out)
