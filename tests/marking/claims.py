"""Answers put through `check`, as a student would type them."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np

from grader.assignment.assignment_file import parse_assignment
from grader.workflow.checking import check

GROUPS = {"accepted": {"correct", "rounded"}, "rejected": {"mistake", "wrong"}}


def toml(entries):
    return "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in entries.items())


def typed(value, figures=6):
    if isinstance(value, str):
        return value
    if np.ndim(value):
        return "[" + ("; " if np.ndim(value) == 2 else ", ").join(typed(v, figures).strip("[]") for v in value) + "]"
    if np.iscomplexobj(value):
        return f"{value.real:.{figures}g}{value.imag:+.{figures}g}i"
    return f"{value:.{figures - 1}e}" if 0 < abs(value) < 1e-3 else f"{float(f'{value:.{figures}g}'):.12g}"


class Problem(NamedTuple):
    family: str
    given: dict
    values: str = "numbers"
    settings: str = ""

    def text(self, id="p"):
        system, task = self.family.split("/")
        head = toml({"id": id, "system": system, "task": task, "values": self.values})
        return f"[[problem]]\n{head}{self.settings}\n[problem.given]\n{toml(self.given)}"

    def claiming(self, answers, id="p"):
        return f"{self.text(id)}[problem.claimed]\n{toml({part: typed(value) for part, value in answers.items()})}"

    def marks(self, **answers):
        """Judged together, as one student's."""
        return {mark.part: mark for mark in check(parse_assignment(self.claiming(answers), Path("x"))).marks}

    def verdicts(self, **answers):
        return {part: outcome(mark) for part, mark in self.marks(**answers).items()}

    def verdict(self, part, answer):
        return self.verdicts(**{part: answer})[part]


def outcome(mark):
    return f"mistake:{mark.mistake}" if mark.mistake else mark.verdict


def meets(found, wanted):
    """`wanted` is a verdict, "accepted", "rejected" or "mistake:ID"."""
    return found == wanted or found.partition(":")[0] in GROUPS.get(wanted, {wanted})


def misses(problem, rows):
    """Of the rows (part, answer, wanted), each judged alone, those that get another verdict."""
    judged = ((part, typed(answer), wanted, problem.verdict(part, answer)) for part, answer, wanted in rows)
    return [row for row in judged if not meets(row[3], row[2])]
