"""What marking concludes about one part."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from grader.marking.diagnosis import Diagnosis
from grader.marking.response import Response
from grader.marking.results import Verdict
from grader.marking.tables import WrongCell
from problem_bank.part import Part

Rule: TypeAlias = Literal["", "hand", "own", "rows", "figures", "graph", "repeated", "cells"]
"""Why a verdict is what it is, where that is not plain.

hand: outside the tolerance, but explained by rounding. own: follows from the student's own correct answers.
rows: right once each equation's factor is divided out. figures, graph: why it is `rounded`.
repeated: a mode of a repeated root that the student has already given. cells: each cell of a table follows from
the earlier ones.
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
    unnamed: Diagnosis | None = None
    """One error that gives this answer and others, and is not named: a correct answer speaks against it, or this
    answer passes as `rounded`."""
    error: float = 0.0
    """The relative error of the entry that is farthest beyond, or nearest to, its allowance."""
    allowance: float = 0.0
    """That entry's. Zero if the answer is too far off for hand work to be worth running."""
    mostly_right: bool = False
    attempt: bool = False
    """Whether a wrong answer looks like real work."""
    near_miss: bool = False
    """Whether a wrong number is no farther off than one with too few figures may be."""
    wrong_cells: tuple[WrongCell, ...] = ()
    checked_from: tuple[str, ...] = ()
    """The student's earlier parts that the cells of a wrong table were checked from, in place of the key's."""

    @property
    def mistake(self) -> str | None:
        return self.diagnosis.mistake if self.diagnosis else None
