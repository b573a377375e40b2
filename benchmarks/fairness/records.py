"""What the benchmark keeps of each variant: what became of single answers, and of whole scripts."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from problem_bank.part import Part

Trial: TypeAlias = Literal["honest", "off", "off by hand", "mistaken", "random", "unlisted", "no work"]


@dataclass(frozen=True)
class Outcome:
    """What became of one answer."""

    trial: Trial
    student: str
    part: Part
    typed: str
    key: str
    error: float
    verdict: str
    """The marker's, or "stuck" where the student could not finish."""
    made: str = ""
    """The mistake, or the band of an answer that is off."""
    named: str = ""
    doubts: tuple[str, ...] = ()

    @property
    def topic(self) -> str:
        return f"{self.made or self.part.stem}: {self.named or self.verdict}"

    def __str__(self) -> str:
        doubts = f" Doubts: {', '.join(self.doubts)}." if self.doubts else ""
        return f"{self.student}, {self.part.name}: `{self.typed}` for `{self.key}`, {self.error:.1%} off.{doubts}"


@dataclass(frozen=True)
class Script:
    """What became of one student's answers to the whole problem."""

    trial: Trial
    student: str
    score: float
    """Out of 10, as is `fair`."""
    reviewed: bool
    named: tuple[str, ...]
    remarks: tuple[str, ...]
    """The answer and the marker's reason, for each part that is not correct."""
    fair: float = 10
    kind: str = ""
    false: tuple[str, ...] = ()
    """Those of the named mistakes that do not describe the error."""

    @property
    def topic(self) -> str:
        return "faultless" if self.trial == "honest" else f"{self.student}: {', '.join(self.named) or 'no cause'}"

    def __str__(self) -> str:
        lines = "".join(f"\n  - {remark}" for remark in self.remarks)
        return f"{self.student}: {self.score:g} points where {self.fair:g} is fair.{lines}"


@dataclass(frozen=True)
class Record:
    name: str
    """With `number`, what `--only` takes: a family, an unlisted error, or a way to answer with no work."""
    number: int
    family: str
    size: int
    digits: int
    setting: str
    givens: str
    flaw: str
    outcomes: tuple[Outcome, ...]
    scripts: tuple[Script, ...]
