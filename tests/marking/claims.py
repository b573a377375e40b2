"""Answers put through `check`, as a student would type them."""

import json
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from grader.assignment.assignment_file import parse_assignment
from grader.assignment.sheet import Exercise, Sheet
from grader.assignment.student import Student
from grader.marking.reasons import doubts_about, reason_for
from grader.marking.scoring import judge_sheet
from grader.workflow.checking import check
from problem_bank.generation import draw_variants
from problem_bank.sampling import SeededRandom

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

    def script(self, whole="", **answers):
        """Marked as one student's answers to just these parts, with no feedback. `whole` heads the file."""
        assignment, variant = _drawn(f"{whole}\n{self.text()}")
        exercise = Exercise(assignment.problems[0], variant, variant.asked(tuple(answers)))
        texts = {("p", part): typed(value) for part, value in answers.items()}
        [(_, awards)] = judge_sheet(Sheet(assignment, Student("s"), (exercise,)), texts)
        return Script(exercise, {award.judgement.part.name: award for award in awards})


@lru_cache(maxsize=32)
def _drawn(text):
    assignment = parse_assignment(text, Path("x"))
    [problem] = assignment.problems
    return assignment, next(draw_variants(problem.family, problem.request, SeededRandom()))


class Script(NamedTuple):
    exercise: Exercise
    awards: dict

    @property
    def score(self):
        return sum(self.points.values())

    @property
    def points(self):
        return {part: award.points for part, award in self.awards.items()}

    @property
    def verdicts(self):
        return {part: outcome(award.judgement) for part, award in self.awards.items()}

    @property
    def named(self):
        """Each mistake that is named, with the words that complete "as if"."""
        causes = (award.judgement.diagnosis for award in self.awards.values())
        return {cause.mistake: cause.change for cause in causes if cause}

    @property
    def review(self):
        return [(kind, part) for kind, part, _ in doubts_about(self.exercise, list(self.awards.values()))]

    def reason(self, part):
        return reason_for(self.exercise, self.awards[part])


def outcome(mark):
    return f"mistake:{mark.mistake}" if mark.mistake else mark.verdict


def meets(found, wanted):
    """`wanted` is a verdict, "accepted", "rejected" or "mistake:ID"."""
    return found == wanted or found.partition(":")[0] in GROUPS.get(wanted, {wanted})


def misses(problem, rows):
    """Of the rows (part, answer, wanted), each judged alone, those that get another verdict."""
    judged = ((part, typed(answer), wanted, problem.verdict(part, answer)) for part, answer, wanted in rows)
    return [row for row in judged if not meets(row[3], row[2])]
