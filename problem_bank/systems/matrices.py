"""M, C and K as given: an instructor's own problem, whose entries may be formulas in parameters."""

from collections.abc import Mapping, Sequence
from itertools import combinations

from problem_bank.errors import ProblemError
from problem_bank.givens import Given, Givens, PrintedGiven, Values
from problem_bank.mistakes.modelling import COUPLING_SIGN, DAMPER_DIAGONAL, LUMPED_MASS, MASS_IGNORED
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler, plain
from problem_bank.solver.arithmetic import Arithmetic
from problem_bank.solver.assembly import Link, assemble
from problem_bank.solver.matrices import Matrix, entrywise, is_diagonal
from problem_bank.systems.base import DAMPERS, System
from problem_bank.systems.lumped import row_pairs
from problem_bank.units import DAMPING, MASS, NUMERIC_STYLES, STIFFNESS, Monomial

_BASES = {"M": Monomial.of(m=1), "C": Monomial.of(c=1), "K": Monomial.of(k=1)}


class Matrices(System):
    """After drawing, M, C and K hold numbers; `formulas` and `parameters` keep what they were worked out from."""

    name = "matrices"
    summary = "M, C and K as given, for a problem of your own"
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
        Given("coordinates", "words", "what each coordinate is; it sets the units", words=("translation", "rotation")),
    )
    choices = (DAMPERS,)
    styles = NUMERIC_STYLES
    sizes = range(1, 7)
    size_given = "M"
    layouts = ("row", "tree")
    can_be_free = True
    takes_parameters = prints_matrices = True
    mistakes = (LUMPED_MASS, COUPLING_SIGN, MASS_IGNORED, DAMPER_DIAGONAL)

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        return next((len(pinned[name]) for name in (*_BASES, "coordinates") if name in pinned), None)

    @classmethod
    def draw(cls, draw: GivenSampler) -> None:
        n = draw.size
        pairs = row_pairs(n, draw.random.pick(("fixed-free", "free-fixed", "fixed-fixed")))
        mass = [[draw.value("M") if i == j else 0 for j in range(n)] for i in range(n)]
        if not draw.lumped and n > 1:
            i = draw.random.pick(range(n - 1))
            smaller = min(mass[i][i], mass[i + 1][i + 1])
            whole = draw.request.style == "multiples" and smaller > 1
            mass[i][i + 1] = mass[i + 1][i] = 1 if whole else draw.random.short(smaller / 5, smaller / 2)
        draw.keep("M", tuple(map(tuple, mass)))
        for name in ("K", "C") if draw.wants_dampers("K") else ("K",):
            draw.keep(name, entrywise(plain, assemble(n, [(i, j, draw.value(name)) for i, j in pairs])))

    @property
    def damped(self) -> bool:
        return any(map(any, self.givens.get("C", ())))

    @property
    def rotations(self) -> tuple[bool, ...]:
        return tuple(word == "rotation" for word in self.givens.get("coordinates", [""] * self.size))

    def check(self) -> None:
        for name in ("C", "K", "coordinates"):
            if name in self.givens:
                self.require_count(name, self.size)
        for name in _BASES:
            matrix = self.givens.get(name, ())
            for j, i in combinations(range(len(matrix)), 2):
                if matrix[i][j] != matrix[j][i]:
                    raise ProblemError(
                        f"given.{name}",
                        f"entry ({i + 1}, {j + 1}) is {matrix[i][j]} but entry ({j + 1}, {i + 1}) is {matrix[j][i]}",
                        "Give a symmetric matrix, as Lagrange's equations do.",
                    )

    def printed_givens(self) -> list[PrintedGiven]:
        elements = []
        for name, base in _BASES.items():
            for i, row in enumerate(self.givens.get(name, ()), 1):
                for j, entry in enumerate(row, 1):
                    rotation = self.rotations[i - 1]
                    alike = rotation == self.rotations[j - 1]
                    unit = self.spec(name).quantity.unit(self.units, rotation) if alike else ""
                    elements.append(self.element(f"{name}{i}{j}", name, entry, base, unit, (i, j)))
        return elements

    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        places, zero = range(1, self.size + 1), arithmetic.number(0)
        mass, damping, stiffness = (
            [[values.get(f"{name}{i}{j}", zero) for j in places] for i in places] for name in _BASES
        )
        return Model(mass, damping, stiffness, self._springs(stiffness) if is_diagonal(mass) else ())

    def _springs(self, stiffness: Matrix) -> list[Link]:
        """The springs that would give this K, if some would: then the tabular methods apply."""
        given, springs = self.givens["K"], []
        for i, row in enumerate(given):
            to_ground = sum(row) if abs(sum(row)) > 1e-12 * row[i] else 0
            if to_ground < 0 or any(entry > 0 for entry in row[:i]):
                return []
            springs += [Link(j + 1, i + 1, -stiffness[i][j]) for j in range(i) if row[j]]
            if to_ground:
                springs.append(Link(0, i + 1, sum(stiffness[i])))
        return springs
