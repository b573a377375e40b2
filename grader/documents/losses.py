"""Where one problem's points went: each error once, with the parts that it spoils and all that it cost."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from grader.marking.diagnosis import Diagnosis
from grader.marking.judgement import Judgement
from grader.marking.results import Mark
from grader.marking.scoring import Award

Cause: TypeAlias = Literal["mistake", "unknown", "entries", "accuracy", "carried", "blank", "unreadable"]
"""unknown: wrong, with no cause to name. entries: the same, but mostly right. carried: from an error not known here."""
_Key: TypeAlias = tuple[Cause, str, str]
"""With what tells two of one cause apart: a mistake and its change, or a part."""
_Charge: TypeAlias = tuple[str, float, tuple[str, ...], int]
"""Its basis, its size, the parts that it was taken from, and how many just like it came before."""


@dataclass
class Loss:
    cause: Cause
    mistake: str = ""
    parts: list[str] = field(default_factory=list)
    """Those in which the error shows."""
    carried: list[str] = field(default_factory=list)
    """Those that were worked correctly from them."""
    taken: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    """The points that it took from each part."""
    lone: bool = False
    """Whether one number is all the evidence for its mistake."""

    @property
    def points(self) -> float:
        return sum(self.taken.values())

    def losing(self, names: Iterable[str]) -> list[str]:
        """Those of these parts that it took points from."""
        return [name for name in names if self.taken.get(name, 0) > 1e-9]


def losses_of(marks: Sequence[Mark], awards: Sequence[Award]) -> list[Loss]:
    """They add up to the points that the `awards` lack, which is before any override."""
    counted = {mark.part: (mark, award) for mark, award in zip(marks, awards, strict=True) if mark.out_of}
    judged = {award.judgement.part.name: award.judgement for award in awards}
    own = {mark.part: _errors_in(mark, award) for mark, award in zip(marks, awards, strict=True)}
    losses: dict[_Key, Loss] = {}
    blamed: dict[str, list[Loss]] = {}
    for name, (mark, _) in counted.items():
        keys = own[name] or list(dict.fromkeys(_inherited(name, judged, own)))
        if not keys and mark.verdict != "correct":
            keys = [("carried", "", "")]
        blamed[name] = [losses.setdefault(key, Loss(key[0], key[1] * (key[0] == "mistake"))) for key in keys]
        for loss in blamed[name]:
            (loss.parts if own[name] or loss.cause == "carried" else loss.carried).append(name)
    for diagnosis in (each for judgement in judged.values() for each in _diagnoses(judgement)):
        if diagnosis.numbers == 1 and (named := losses.get(("mistake", diagnosis.mistake, diagnosis.change))):
            named.lone = len(named.parts) == 1

    # An error's charge may be taken from a part that also has another error, so each is first given its own.
    left = {name: mark.out_of - award.points for name, (mark, award) in counted.items()}
    charges = {name: list(_charges(award)) for name, (_, award) in counted.items()}
    for loss, (_, size, parts, _) in _charged(losses, judged, charges):
        for name in sorted(left.keys() & parts, key=lambda name: (len(charges[name]), parts.index(name))):
            taken = min(size, left[name])
            left[name], size = left[name] - taken, size - taken
            loss.taken[name] += taken
    for name, points in left.items():
        if points > 1e-9:
            # Follow-through is withheld only after an answer with no cause.
            withheld = bool(withheld_after(counted[name][1]))
            options = blamed[name] or [losses.setdefault(("unknown", "", ""), Loss("unknown", parts=[name]))]
            min(options, key=lambda loss: withheld and loss.cause != "unknown").taken[name] += points
    return [loss for loss in losses.values() if loss.parts or loss.points]


def withheld_after(award: Award) -> tuple[str, ...]:
    """The answers with no cause for which this part's follow-through points are withheld."""
    return next((parts for basis, _, parts, _ in _charges(award) if basis == "withheld"), ())


def _diagnoses(judgement: Judgement) -> Iterator[Diagnosis]:
    diagnosis = judgement.diagnosis or judgement.unnamed
    while diagnosis:
        yield diagnosis
        diagnosis = diagnosis.after


def _errors_in(mark: Mark, award: Award) -> list[_Key]:
    """The part's own errors, the latest first."""
    judgement = award.judgement
    if mark.verdict in ("correct", "follow_through"):
        return []
    if mark.verdict == "blank":
        return [("blank", "", "")]
    if mark.verdict == "unreadable":
        return [("unreadable", mark.part, "")]
    if award.basis == "figures" or (mark.verdict == "rounded" and not (award.basis and judgement.unnamed)):
        return [("accuracy", "", "")]
    cause: Cause = "mistake" if mark.mistake else "unknown"
    if found := [(cause, diagnosis.mistake, diagnosis.change) for diagnosis in _diagnoses(judgement)]:
        return found
    if mark.mistake:
        return [("mistake", mark.mistake, "")]
    return [("entries", mark.part, "") if judgement.mostly_right else ("unknown", "", "")]


def _inherited(name: str, judged: Mapping[str, Judgement], own: Mapping[str, list[_Key]]) -> Iterator[_Key]:
    """The errors in the earlier answers that a part was worked from."""
    for earlier in judged[name].follows if judged[name].verdict == "follow_through" else ():
        yield from own[earlier] or _inherited(earlier, judged, own)


def _charges(award: Award | None) -> Iterator[_Charge]:
    seen: Counter[tuple[str, float, tuple[str, ...]]] = Counter()
    while award and award.basis:
        charge = award.basis, award.charge, award.parts
        yield *charge, seen[charge]
        seen[charge] += 1
        award = award.also


def _charged(
    losses: Mapping[_Key, Loss], judged: Mapping[str, Judgement], charges: Mapping[str, list[_Charge]]
) -> list[tuple[Loss, _Charge]]:
    """Each error with its charge under the method scheme. Those that can come from the fewest parts are first."""
    kinds = {(d.mistake, d.change): d.kind for judgement in judged.values() for d in _diagnoses(judgement)}
    found: dict[_Charge, Loss] = {}
    for (cause, *error), loss in losses.items():
        basis = {"entries": "mostly right", "accuracy": "figures"}.get(cause) or kinds.get((error[0], error[1]))
        options = (charge for name in loss.parts for charge in charges[name] if charge[0] == basis)
        if charge := next((charge for charge in options if charge not in found), None):
            found[charge] = loss
    return [(found[charge], charge) for charge in sorted(found, key=lambda charge: len(charge[2]))]
