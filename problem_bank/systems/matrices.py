"""M, C and K or A as given: an instructor's own problem, whose entries may be formulas in parameters or symbols."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations, islice
from math import isclose

import numpy as np

from problem_bank.errors import ProblemError
from problem_bank.formula import worked_out
from problem_bank.givens import Given, Givens, PrintedGiven, Values
from problem_bank.mistake import Mistake, worded
from problem_bank.mistakes.inverses import stiffness_mistakes
from problem_bank.mistakes.modelling import (
    COUPLING_SIGN,
    DAMPER_DIAGONAL,
    LUMPED_MASS,
    MASS_IGNORED,
    remodelled,
    with_stiffness,
)
from problem_bank.model import Model
from problem_bank.own_symbols import sampled, symbol_ranges
from problem_bank.parameters import formulas_in
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import FULL, Arithmetic, Number
from problem_bank.solver.assembly import Link, assemble
from problem_bank.solver.caching import cached_property
from problem_bank.solver.errors import SolverError
from problem_bank.solver.inversion import inverse_by_adjugate, inverse_by_rows
from problem_bank.solver.matrices import Matrix, entrywise, is_diagonal
from problem_bank.systems.base import DAMPERS, POINTS, System
from problem_bank.systems.lumped import Pairs, row_pairs
from problem_bank.units import DAMPING, FLEXIBILITY, MASS, STIFFNESS, Monomial

_BASES = {"M": Monomial.of(m=1), "C": Monomial.of(c=1), "K": Monomial.of(k=1), "A": Monomial.of(k=-1)}
_NOISE = 1e-9
_SAMPLES = 120
"""How many values of the symbols are tried, in search of those at which the matrices are a stable system's."""


def _where_a_is_given(mistake: Mistake) -> Mistake:
    return replace(mistake, forms=lambda system: mistake.forms_for(system) if "A" in system.givens else ())


_A_FOR_K = worded(
    "flexibility-for-stiffness",
    "used the flexibility matrix A instead of K = A⁻¹",
    "The flexibility matrix is the inverse of the stiffness matrix, so K = A⁻¹.",
    remodelled(lambda model, _: with_stiffness(model, model.flexibility or ())),
    where=lambda system: "A" in system.givens,
    affects=lambda part: part.stem != "A",
)


class Matrices(System):
    """Under "symbols" the matrices hold formulas. Otherwise, after drawing, they hold numbers."""

    name = "matrices"
    summary = "M, C and K or A as given, for a problem of your own"
    body = "coordinate"
    specs = (
        Given(
            "M",
            "matrix",
            "the mass matrix: numbers, or formulas in quotes",
            MASS,
            si=(2, 9),
            us=(0.2, 0.9),
            multiples=(2, 9),
            signed=True,
        ),
        Given("C", "matrix", "the damping matrix", DAMPING, si=(5, 30), us=(0.5, 3), multiples=(1, 4), signed=True),
        Given("K", "matrix", "the stiffness matrix", STIFFNESS, si=(100, 900), us=(10, 90), signed=True),
        Given("A", "matrix", "the flexibility matrix, in place of K; it is never drawn", FLEXIBILITY, signed=True),
        Given("coordinates", "words", "what each coordinate is; it sets the units", words=("translation", "rotation")),
        Given("symbols", "record", "the range in which each symbol is sampled"),
        Given("tabular", "record", "whether the task needs the springs that would give A"),
    )
    choices = (DAMPERS,)
    sizes = range(1, 7)
    usual_size_in_symbols = 2
    largest_in_symbols = 4
    size_given = "M"
    layouts = ("row", "tree")
    can_be_free = True
    takes_parameters = prints_matrices = True
    mistakes = (
        LUMPED_MASS,
        COUPLING_SIGN,
        *map(_where_a_is_given, stiffness_mistakes()),
        MASS_IGNORED,
        DAMPER_DIAGONAL,
        _A_FOR_K,
    )

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        return next((len(pinned[name]) for name in (*_BASES, "coordinates") if name in pinned), None)

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        n, in_symbols = draw.size, draw.request.style == "symbols"
        if "A" in draw.request.ranges:
            raise ProblemError(
                "ranges.A", "A is never drawn", "Write it in formulas, and give their parameters ranges."
            )
        pairs = row_pairs(n, draw.random.pick(("fixed-free", "free-fixed", "fixed-fixed")))
        draw.keep("M", _mass_in_symbols(draw) if in_symbols else _mass_in_numbers(draw))
        by_flexibility = draw.pinned("A")
        for name in ("K", "C") if draw.wants_dampers("A" if by_flexibility else "K") else ("K",):
            if name == "K" and by_flexibility:
                continue
            if in_symbols:
                draw.keep(name, _assembled_in_symbols(n, pairs, name.lower()))
            else:
                draw.keep(name, entrywise(plain, assemble(n, [(i, j, draw.value(name)) for i, j in pairs])))
        if by_flexibility and draw.lumped:
            draw.keep("tabular", True)
        if in_symbols:
            given = (spec for spec in cls.specs if spec.name in _BASES and spec.name in draw.givens)
            formulas = [(f"given.{s.name}", formula) for s in given for formula in formulas_in(s, draw.givens[s.name])]
            draw.keep("symbols", symbol_ranges(formulas, draw.request.parameters))

    @property
    def damped(self) -> bool:
        return "C" in self.givens and any(map(any, self._matrix("C", self._nominal_values, FULL)))

    @property
    def rotations(self) -> tuple[bool, ...]:
        return tuple(word == "rotation" for word in self.givens.get("coordinates", [""] * self.size))

    def check(self) -> None:
        if "A" in self.givens and "K" in self.givens:
            raise ProblemError("given.A", "K is given too, and each is the inverse of the other", "Give only one.")
        for name in ("C", "K", "A", "coordinates"):
            if name in self.givens:
                self.require_count(name, self.size)
        if self.style == "symbols" and not self.elements:
            raise ProblemError("values", "the matrices hold no symbol", 'Write formulas such as "k1 + k2".')
        for name in _BASES:
            written = self.givens.get(name, ())
            for j, i in combinations(range(len(written)), 2):
                if not self._equal(written[i][j], written[j][i]):
                    raise ProblemError(
                        f"given.{name}",
                        f"entry ({i + 1}, {j + 1}) is {written[i][j]} but entry ({j + 1}, {i + 1}) is {written[j][i]}",
                        "Give a symmetric matrix, as "
                        + ("reciprocity needs." if name == "A" else "Lagrange's equations do."),
                    )
        if "A" in self.givens and _least_root(self._matrix("A", self._nominal_values, FULL)) < _NOISE:
            raise ProblemError(
                "given.A",
                "it is not positive definite, so some loads would do no work or less than none",
                "Check its signs, and that each aᵢⱼ² is less than aᵢᵢ aⱼⱼ.",
            )

    def _equal(self, one: str | float, other: str | float) -> bool:
        if one == other or self.style != "symbols":
            return one == other
        pairs = ([_value(entry, point, FULL) for entry in (one, other)] for point in self.sample_points)
        return all(isclose(*pair, rel_tol=_NOISE) for pair in pairs)

    @cached_property
    def sample_points(self) -> tuple[Values, ...]:
        """The first values of the symbols at which the matrices are those of a stable system."""
        if self.style != "symbols":
            return ()
        points, faults = [], []
        for point in islice(sampled(self.givens["symbols"]), _SAMPLES):
            if fault := self._fault_at(point):
                faults.append(fault)
            else:
                points.append(point)
            if len(points) == POINTS:
                return tuple(points)
        name, cause = max(faults, key=faults.count)
        raise ProblemError(
            f"given.{name}",
            f"it {cause} at the values that were tried for its symbols",
            "Fix it, or say under [problem.parameters] where each symbol lies, as in J = [2, 3].",
        )

    def _fault_at(self, point: Values) -> tuple[str, str] | None:
        for name in _BASES:
            try:
                least = _least_root(self._matrix(name, point, FULL)) if name in self.givens else 1
            except SolverError:
                return name, "has no finite value"
            if name != "C" and least < (-_NOISE if name == "K" else _NOISE):
                return name, "makes the system unstable" if name == "K" else "is not positive definite"
        return None

    @cached_property
    def _nominal_values(self) -> Values:
        """With every symbol at 1, k1 - k2 would vanish."""
        return self.sample_points[0] if self.style == "symbols" else super()._nominal_values

    def printed_givens(self) -> list[PrintedGiven]:
        if self.style == "symbols":
            return [self.element(symbol, "symbols", 1, Monomial(), "") for symbol in self.givens["symbols"]]
        elements = []
        for name, base in _BASES.items():
            for i, row in enumerate(self.givens.get(name, ()), 1):
                for j, entry in enumerate(row, 1):
                    rotation = self.rotations[i - 1]
                    alike = rotation == self.rotations[j - 1]
                    unit = self.spec(name).quantity.unit(self.units, rotation) if alike else ""
                    elements.append(self.element(f"{name}{i}{j}", name, entry, base, unit, (i, j)))
        return elements

    def _matrix(self, name: str, values: Values, arithmetic: Arithmetic) -> Matrix:
        places, zero = range(self.size), arithmetic.number(0)
        if self.style == "symbols" and (written := self.givens.get(name)):
            return [[_value(written[min(i, j)][max(i, j)], values, arithmetic) for j in places] for i in places]
        if name not in self.givens:
            return [[zero] * self.size for _ in places]
        return [[values[f"{name}{i + 1}{j + 1}"] for j in places] for i in places]

    def _stiffness(self, values: Values, arithmetic: Arithmetic) -> Matrix:
        if "A" not in self.givens:
            return self._matrix("K", values, arithmetic)
        invert, places = inverse_by_adjugate if arithmetic.exact else inverse_by_rows, range(self.size)
        inverse = invert(self._matrix("A", values, arithmetic), arithmetic).inverse
        # Elimination leaves the two halves a little apart; the matrix is symmetric.
        return [[inverse[min(i, j)][max(i, j)] for j in places] for i in places]

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        mass, stiffness = self._matrix("M", values, arithmetic), self._stiffness(values, arithmetic)
        flexibility = self._matrix("A", values, arithmetic) if "A" in self.givens else None
        tabular = "tabular" in self.givens and self.givens.get("deflections") != "flexibility"
        in_springs = self.style != "symbols" and (flexibility is None or tabular)
        springs = self._springs(stiffness) if in_springs and is_diagonal(mass) else ()
        return Model(mass, self._matrix("C", values, arithmetic), stiffness, springs, flexibility=flexibility)

    @cached_property
    def _given_stiffness(self) -> Matrix:
        if "K" in self.givens:
            return self._stiffness(self._nominal_values, FULL)
        rows = enumerate(self._stiffness(self._nominal_values, FULL))
        return [[entry if abs(entry) > _NOISE * row[i] else 0 for entry in row] for i, row in rows]

    def _springs(self, stiffness: Matrix) -> list[Link]:
        """The springs that would give this K, if some would: then the tabular methods apply."""
        springs, noise = [], _NOISE if "A" in self.givens else 1e-12
        for i, row in enumerate(self._given_stiffness):
            to_ground = sum(row) if abs(sum(row)) > noise * row[i] else 0
            if to_ground < 0 or any(entry > 0 for entry in row[:i]):
                return []
            springs += [Link(j + 1, i + 1, -stiffness[i][j]) for j in range(i) if row[j]]
            if to_ground:
                springs.append(Link(0, i + 1, sum(stiffness[i])))
        return springs


def _value(entry: str | float, values: Values, arithmetic: Arithmetic) -> Number:
    if not isinstance(entry, str):
        return arithmetic.number(entry)
    return worked_out(entry, lambda name, _: arithmetic.pi if name == "pi" else values[name], arithmetic)


def _least_root(matrix: Matrix) -> float:
    """The least eigenvalue once the diagonal is scaled to ones, so that no coordinate's unit affects it."""
    sizes = np.sqrt(np.abs(np.diag(matrix)))
    sizes[sizes == 0] = 1
    return float(np.linalg.eigvalsh(np.array(matrix) / np.outer(sizes, sizes))[0])


def _mass_in_numbers(draw: GivenSampler) -> Matrix:
    n = draw.size
    mass = [[draw.value("M") if i == j else 0 for j in range(n)] for i in range(n)]
    if not draw.lumped and n > 1:
        i = draw.random.pick(range(n - 1))
        smaller = min(mass[i][i], mass[i + 1][i + 1])
        whole = draw.request.style == "multiples" and smaller > 1
        mass[i][i + 1] = mass[i + 1][i] = 1 if whole else draw.random.short(smaller / 5, smaller / 2)
    return tuple(map(tuple, mass))


def _mass_in_symbols(draw: GivenSampler) -> Matrix:
    """Multiples of one mass: with more symbols the inverse of a coupled M would fill the page."""
    n = draw.size
    mass: list[list[str | int]] = [[0] * n for _ in range(n)]
    for i in range(n):
        mass[i][i] = f"{draw.random.pick(range(2, 6))}*m"
    if n > 1:
        i = draw.random.pick(range(n - 1))
        mass[i][i + 1] = mass[i + 1][i] = "m"
    return tuple(map(tuple, mass))


def _assembled_in_symbols(size: int, pairs: Pairs, letter: str) -> Matrix:
    def entry(i: int, j: int) -> str | int:
        names = [f"{letter}{n}" for n, pair in enumerate(pairs, 1) if {i, j} <= set(pair)]
        return 0 if not names else " + ".join(names) if i == j else f"-{names[0]}"

    return tuple(tuple(entry(i, j) for j in range(1, size + 1)) for i in range(1, size + 1))
