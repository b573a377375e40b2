"""A function of time, as a sum of terms that each oscillate, decay or grow as a power of t."""

from collections.abc import Iterable
from typing import NamedTuple

from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.matrices import Matrix, dot, total


class Term(NamedTuple):
    """t^power exp(-decay t) (cosine cos wt + sine sin wt). Where omega is 0, the bracket is cosine + sine t."""

    omega: Number
    cosine: Number
    sine: Number
    decay: Number = 0
    power: int = 0

    def times(self, factor: Number, arithmetic: Arithmetic = FULL) -> "Term":
        return self._replace(cosine=arithmetic.round(factor * self.cosine), sine=arithmetic.round(factor * self.sine))

    def at(self, time: Number, arithmetic: Arithmetic = FULL) -> Number:
        value = dot((self.cosine, self.sine), _basis(self.omega, time, arithmetic), arithmetic)
        if self.decay:
            value = arithmetic.round(value * arithmetic.function("exp", arithmetic.round(-self.decay * time)))
        return arithmetic.round(value * time**self.power)

    def delayed(self, delay: Number, arithmetic: Arithmetic = FULL) -> "Term":
        """The same function of t - delay, multiplied out."""
        rounded, a, b = arithmetic.round, self.cosine, self.sine
        if not self.omega:
            return self._replace(cosine=rounded(a - rounded(b * delay)))
        turn = _basis(self.omega, delay, arithmetic)
        turned = self._replace(cosine=dot((a, -b), turn, arithmetic), sine=dot((b, a), turn, arithmetic))
        growth = arithmetic.function("exp", rounded(self.decay * delay)) if self.decay else 1
        return turned.times(growth, arithmetic)


def _basis(omega: Number, time: Number, arithmetic: Arithmetic) -> tuple[Number, Number]:
    if not omega:
        return 1, time
    angle = arithmetic.round(omega * time)
    return arithmetic.function("cos", angle), arithmetic.function("sin", angle)


def terms_of(rows: Matrix) -> list[Term]:
    return [Term(*row) for row in rows]


def rows_of(terms: Iterable[Term]) -> Matrix:
    """Instructors' templates may unpack the rows of an undamped free motion as three values, so they have no more."""
    rows = list(terms)
    return rows if any(term.decay or term.power for term in rows) else [term[:3] for term in rows]


def collected(terms: Iterable[Term], arithmetic: Arithmetic = FULL) -> list[Term]:
    """With like terms added up, by rising frequency."""
    groups: dict[tuple[Number, Number, int], list[Term]] = {}
    for term in terms:
        groups.setdefault((term.omega or 0, term.decay or 0, term.power), []).append(term)
    return [
        Term(omega, total([t.cosine for t in group], arithmetic), total([t.sine for t in group], arithmetic), *rest)
        for (omega, *rest), group in sorted(groups.items())
    ]


def value_at(terms: Iterable[Term], time: Number, arithmetic: Arithmetic = FULL) -> Number:
    return total([arithmetic.number(0), *(term.at(time, arithmetic) for term in terms)], arithmetic)
