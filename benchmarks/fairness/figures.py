"""The figures that the benchmark reports, and their targets."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from benchmarks.fairness.sitting import Outcome, Trial


@dataclass(frozen=True)
class Share:
    count: int
    total: int

    def __str__(self) -> str:
        return f"{self.count / self.total:.2%} ({self.count:,} of {self.total:,})" if self.total else "–"


@dataclass(frozen=True)
class Figure:
    title: str
    trial: Trial
    counts: Callable[[Outcome], bool]
    at_least: float | None = None
    at_most: float | None = None

    def among(self, outcomes: Iterable[Outcome]) -> Share:
        counted = [self.counts(outcome) for outcome in outcomes if self.covers(outcome)]
        return Share(sum(counted), len(counted))

    def covers(self, outcome: Outcome) -> bool:
        return outcome.trial == self.trial and outcome.verdict != "stuck"

    def misses(self, outcome: Outcome) -> bool:
        return self.covers(outcome) and self.counts(outcome) == (self.at_least is None)

    @property
    def target(self) -> str:
        if self.at_least is not None:
            return f"at least {self.at_least:.1%}"
        return "" if self.at_most is None else f"at most {self.at_most:.1%}"

    def is_met(self, outcomes: Iterable[Outcome]) -> bool:
        share = self.among(outcomes)
        return bool(share.total) and (self.at_least or 0) <= share.count / share.total <= (self.at_most or 1)


def _accepted(outcome: Outcome) -> bool:
    return outcome.verdict in ("correct", "rounded")


HONEST = Figure("Honest three-figure answers marked `correct`", "honest", lambda o: o.verdict == "correct", 0.995)
FLAT = Figure("… that a flat 1% tolerance would accept", "honest", lambda o: o.error <= 0.01)
OFF = Figure("Answers 7% to 30% off marked `correct` or `rounded`", "off", _accepted, at_most=0.001)
NAMED = Figure("Single known mistakes named rightly", "mistaken", lambda o: o.named == o.made, 0.95)
DOUBTED = Figure("… named only as a doubt", "mistaken", lambda o: o.named != o.made and o.made in o.doubts)
MISNAMED = Figure("… given another name", "mistaken", lambda o: bool(o.named) and o.made not in (o.named, *o.doubts))
RANDOM = Figure("Random wrong answers given a name", "random", lambda o: bool(o.named), at_most=0.03)

FIGURES = (
    HONEST,
    Figure("… marked `rounded`", "honest", lambda o: o.verdict == "rounded"),
    Figure("… marked `follow_through`", "honest", lambda o: o.verdict == "follow_through"),
    FLAT,
    OFF,
    Figure("… marked `follow_through`", "off", lambda o: o.verdict == "follow_through"),
    Figure("… given a name", "off", lambda o: bool(o.named)),
    Figure("… accepted, where the other parts are rounded hand work", "off by hand", _accepted),
    NAMED,
    DOUBTED,
    MISNAMED,
    RANDOM,
)
TARGETS = tuple(figure for figure in FIGURES if figure.target)
