"""The figures that the benchmark reports, and their targets."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from statistics import mean
from typing import Any, Literal

from benchmarks.fairness.distance import BANDS
from benchmarks.fairness.records import Outcome, Record, Script, Trial


@dataclass(frozen=True)
class Figure:
    title: str
    cases: Callable[[Record], Iterable[Outcome | Script]]
    value: Callable[[Any], float]
    """Of one case. For a share, whether it counts."""
    at_least: float | None = None
    at_most: float | None = None
    statistic: Literal["share", "mean", "best"] = "share"

    def values(self, records: Iterable[Record]) -> list[float]:
        return [self.value(case) for record in records for case in self.cases(record)]

    def _of(self, values: list[float]) -> float:
        return max(values) if self.statistic == "best" else mean(values)

    def among(self, records: Iterable[Record]) -> str:
        if not (values := self.values(records)):
            return "–"
        if self.statistic == "share":
            return f"{self._of(values):.2%} ({sum(values):,} of {len(values):,})"
        return f"{self._of(values):.2f} ({len(values):,} scripts)"

    def misses(self, record: Record) -> Iterator[Outcome | Script]:
        """The cases that count against the target. For a mean, those that are more than twice it."""
        most = (self.at_most or 0) * (2 if self.statistic == "mean" else 1)
        for case in self.cases(record):
            if self.value(case) > most if self.at_least is None else not self.value(case):
                yield case

    @property
    def target(self) -> str:
        words, bound = ("at most", self.at_most) if self.at_least is None else ("at least", self.at_least)
        return "" if bound is None else f"{words} {bound:{'.1%' if self.statistic == 'share' else 'g'}}"

    def is_missed(self, records: Iterable[Record]) -> bool:
        if not (self.target and (values := self.values(records))):
            return False
        return self._of(values) < self.at_least if self.at_least else self._of(values) > (self.at_most or 0)


def _answers(*trials: Trial, band: str = "") -> Callable[[Record], list[Outcome]]:
    return lambda r: [o for o in r.outcomes if o.trial in trials and o.verdict != "stuck" and band in ("", o.made)]


def _scripts(trial: Trial, kind: str = "") -> Callable[[Record], list[Script]]:
    return lambda record: [s for s in record.scripts if s.trial == trial and kind in ("", s.kind)]


def _accepted(outcome: Outcome) -> bool:
    return outcome.verdict in ("correct", "rounded")


_HONEST, _MISTAKEN, _UNLISTED, _NO_WORK = (
    _answers("honest"),
    _answers("mistaken"),
    _scripts("unlisted"),
    _scripts("no work"),
)
_FAR = "7% to 30%"

HONEST = Figure("Faultless answers marked `correct`", _HONEST, lambda o: o.verdict == "correct", 0.995)
IN_FULL = Figure("Faultless scripts given full points", _scripts("honest"), lambda s: s.score == s.fair, 0.995)
OFF = Figure(f"Answers {_FAR} off accepted, among exact ones", _answers("off", band=_FAR), _accepted, at_most=0.001)
BY_BAND = tuple(Figure(f"{band} off, accepted", _answers("off", "off by hand", band=band), _accepted) for band in BANDS)
NAMED = Figure("Catalogued mistakes named rightly", _MISTAKEN, lambda o: o.named == o.made, 0.95)
DOUBTED = Figure("… named only as a doubt", _MISTAKEN, lambda o: o.named != o.made and o.made in o.doubts)
MISNAMED = Figure("… given another name", _MISTAKEN, lambda o: bool(o.named) and o.made not in (o.named, *o.doubts))
RANDOM = Figure("Random wrong answers given a name", _answers("random"), lambda o: bool(o.named), at_most=0.03)
DISTANCE = Figure(
    "Unlisted errors: mean distance from the fair score",
    _UNLISTED,
    lambda s: abs(s.score - s.fair),
    at_most=1.1,
    statistic="mean",
)
BIAS = Figure("… mean score less the fair score", _UNLISTED, lambda s: s.score - s.fair, statistic="mean")
EXPLAINED = Figure("… explained, and truly", _UNLISTED, lambda s: bool(s.named) and not s.false, 0.8)
FALSE = Figure("… given a false explanation", _UNLISTED, lambda s: bool(s.false), at_most=0.01)
REVIEWED = Figure("… sent to review", _UNLISTED, lambda s: s.reviewed)
NO_WORK = (
    Figure("Scripts with no work: mean score", _NO_WORK, lambda s: s.score, at_most=1, statistic="mean"),
    Figure("… best score", _NO_WORK, lambda s: s.score, at_most=4, statistic="best"),
    Figure("… given a named mistake", _NO_WORK, lambda s: bool(s.named)),
)

FIGURES = (
    HONEST,
    Figure("… that a flat 1% tolerance would accept", _HONEST, lambda o: o.error <= 0.01),
    IN_FULL,
    OFF,
    Figure("… among rounded hand work", _answers("off by hand", band=_FAR), _accepted),
    NAMED,
    DOUBTED,
    MISNAMED,
    RANDOM,
    DISTANCE,
    BIAS,
    EXPLAINED,
    FALSE,
    REVIEWED,
    Figure("… slips that score under 5", _scripts("unlisted", "slip"), lambda s: s.score < 5, at_most=0.03),
    *NO_WORK,
)
TARGETS = tuple(figure for figure in FIGURES if figure.target)
