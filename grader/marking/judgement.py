"""What marking concludes about one part."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from grader.marking.diagnosis import Diagnosis
from grader.marking.response import Response
from grader.marking.results import Verdict
from problem_bank.part import Part

Rule: TypeAlias = Literal["", "hand", "own", "rows", "figures", "graph", "repeated"]
"""Why a verdict is what it is, where that is not plain.

hand: outside the tolerance, but within reach of hand work. own: follows from the student's own sound answers.
rows: right once each equation's factor is divided out. figures, graph: why it is `rounded`.
repeated: a mode of a repeated root that the student has already given.
"""


@dataclass(frozen=True, slots=True)
class Judgement:
    part: Part
    answer: str
    """As typed."""
    verdict: Verdict
    response: Response | None = None
    """The reading that was marked. None if blank or unreadable."""
    ambiguous: bool = False
    """Whether the text had other readings."""
    ground: Rule = ""
    follows: tuple[str, ...] = ()
    """The student's earlier parts that this one follows from, or repeats."""
    diagnosis: Diagnosis | None = None
    cause: str = ""
    """Why it is unreadable."""

    @property
    def mistake(self) -> str | None:
        return self.diagnosis.mistake if self.diagnosis else None
