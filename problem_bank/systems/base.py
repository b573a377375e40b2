"""What every physical system provides. Each subclass with a `name`, in systems/, joins the bank."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import inf
from typing import ClassVar, Literal, TypeAlias

from problem_bank.errors import ProblemError
from problem_bank.figures import Figure, Loads
from problem_bank.givens import Choice, Given, Givens, PrintedGiven, Values
from problem_bank.limits import Limit
from problem_bank.mistake import Mistake
from problem_bank.model import Model
from problem_bank.sampling import GivenSampler
from problem_bank.solver.arithmetic import FULL, Arithmetic
from problem_bank.solver.assembly import Link
from problem_bank.solver.caching import cached_property
from problem_bank.solver.matrices import Vector
from problem_bank.units import ONE, STYLES, Monomial, Quantity, Style, Units

Layout: TypeAlias = Literal["row", "tree"]
"""Lumped masses in one row (for Holzer), or each with one path to one support (for Stodola)."""

LENGTHS = ((0.001, 200.0), (0.04, 8000.0))
SHEAR_MODULI = ((0.1e9, 250e9), (15e3, 36e6))
"""What real objects have, in SI and in US units."""

POINTS = 3
"""At how many unrelated values of the symbols formulas are compared."""

USUAL_WORDS = {
    "body": "mass",
    "bodies": "masses",
    "spring": "spring",
    "force": "force",
    "stretch": "deflection",
    "m": "m",
    "x": "x",
}
_IN_ROTATION = {"force": "torque", "stretch": "twist", "m": "I", "x": "θ"}

DAMPERS = Choice("dampers", "whether there are dampers; by default, where the task needs them", (True, False))


class System(ABC):
    """An instance is one variant's system."""

    name: ClassVar[str]
    summary: ClassVar[str]
    specs: ClassVar[tuple[Given, ...]]
    choices: ClassVar[tuple[Choice, ...]] = ()
    styles: ClassVar[tuple[Style, ...]] = STYLES
    sizes: ClassVar[range] = range(2, 7)
    usual_size: ClassVar[int] = 3
    usual_size_in_symbols: ClassVar[int] = 6
    largest_in_symbols: ClassVar[int] = 6
    size_given: ClassVar[str] = "masses"
    """The list with one entry for each coordinate."""
    layouts: ClassVar[tuple[Layout, ...]] = ()
    """Those that it can have."""
    can_be_free: ClassVar[bool] = False
    always_free: ClassVar[bool] = False
    """Whether it can, or always does, have a rigid-body mode."""
    takes_parameters: ClassVar[bool] = False
    prints_matrices: ClassVar[bool] = False
    """Whether M, C and K are its givens."""
    mistakes: ClassVar[tuple[Mistake, ...]] = ()
    """The ways to get this system's matrices wrong."""

    body: ClassVar[str] = "mass"
    spring: ClassVar[str] = "spring"
    """What messages call one of its masses, and one of its springs."""

    rotation: ClassVar[bool] = False
    mass_scale: ClassVar[Monomial] = Monomial.of(m=1)
    damping_scale: ClassVar[Monomial] = Monomial.of(c=1)
    force_scale: ClassVar[Monomial] = Monomial.of(F=1)
    length_scale: ClassVar[Monomial] = Monomial.of(L=1)

    def __init__(self, givens: Givens, style: Style, units: Units) -> None:
        self.givens = givens
        self.style = style
        self.units = units
        self._latest: tuple[Values, Arithmetic, Model] | None = None

    @classmethod
    def pinned_size(cls, pinned: Givens, choices: Mapping[str, Sequence[object]]) -> int | None:
        """The number of coordinates, if the pinned givens settle it."""
        return len(pinned[cls.size_given]) if cls.size_given in pinned else None

    @classmethod
    @abstractmethod
    def draw(cls, draw: GivenSampler) -> None:
        """Draw every given that is not pinned."""

    def check(self) -> None:
        """Raise ProblemError unless the givens fit together."""
        return

    def remarks(self) -> list[str]:
        """On givens that no real object would have."""
        found = []
        for element in self.elements if self.style == "numbers" else ():
            limits = self.spec(element.given).plausible
            low, high = limits[self.units == "US"] if limits else (-inf, inf)
            if not low <= element.coefficient <= high:
                factor, unit = (1e9, "GPa") if element.unit == "Pa" else (1, element.unit)
                found.append(
                    f"{element.given} = {element.coefficient / factor:g} {unit} is implausible: real values lie "
                    f"between {low / factor:g} and {high / factor:g} {unit}. Check the power of ten and the unit"
                )
        return found

    def impossibilities(self) -> list[str]:
        """Why it could not rest as it is drawn: it has no equilibrium, or sags too far under its weight."""
        return []

    def limits(self, values: Values) -> list[Limit]:
        """How far it can move from equilibrium before the model stops being true. Only asked under "numbers"."""
        return []

    @abstractmethod
    def printed_givens(self) -> list[PrintedGiven]:
        """Everything that the table of givens shows."""

    @abstractmethod
    def model(self, values: Values, arithmetic: Arithmetic) -> Model:
        """The matrices, worked out in this arithmetic."""

    def figure(self, loads: Loads) -> Figure | None:
        """With arrows that follow the signs of `model`. None if the picture is the instructor's to supply."""
        return None

    def free_bodies(self, loads: Loads) -> list[Figure]:
        """The free-body diagrams of the worked solution, a figure for each row of them."""
        return []

    def shared_model(self, values: Values, arithmetic: Arithmetic) -> Model:
        """The `model`, kept for later calls: most runs, with a mistake or without, start from the same one."""
        if not arithmetic.rounds and not arithmetic.exact and self._nominal_values.items() <= values.items():
            return self.nominal
        if self._latest is None or self._latest[0] is not values or self._latest[1] is not arithmetic:
            self._latest = values, arithmetic, self.model(values, arithmetic)
        return self._latest[2]

    @cached_property
    def elements(self) -> tuple[PrintedGiven, ...]:
        return tuple(self.printed_givens())

    @cached_property
    def nominal(self) -> Model:
        """The model with every symbol at 1: enough to show the structure."""
        return self.model(self._nominal_values, FULL)

    @cached_property
    def _nominal_values(self) -> Values:
        return {element.symbol: float(element.coefficient) for element in self.elements}

    @cached_property
    def sample_points(self) -> tuple[Values, ...]:
        """Its symbols' values at each point where formulas are compared. Empty if any values above zero will do."""
        return ()

    @cached_property
    def size(self) -> int:
        return len(self.givens[self.size_given])

    @property
    def damped(self) -> bool:
        return bool(self.givens.get("dampers"))

    @property
    def matrices_are_given(self) -> bool:
        """Whether M, C and K can be copied from the sheet, so that they are not asked for by default."""
        return self.prints_matrices

    @property
    def has_gaps(self) -> bool:
        """Whether the model has `gaps`, so that a node has a position."""
        return False

    @property
    def rotations(self) -> tuple[bool, ...]:
        """For each coordinate, whether it is an angle."""
        return (self.rotation,) * self.size

    @property
    def words(self) -> dict[str, str]:
        """The nouns and symbols that messages use for this system."""
        nouns = {"body": self.body, "bodies": "masses" if self.body == "mass" else f"{self.body}s"}
        return USUAL_WORDS | nouns | {"spring": self.spring} | (_IN_ROTATION if all(self.rotations) else {})

    @property
    def length_exponents(self) -> tuple[Monomial, ...]:
        """Each coordinate's dimension over that of the first."""
        return (ONE,) * self.size

    @property
    def stiffness_scale(self) -> Monomial:
        return Monomial.of(k=1)

    @property
    def derived_symbols(self) -> Mapping[str, Monomial]:
        """Symbols that stand for a product of others."""
        return {}

    def scale_of(self, quantity: Quantity, row: int = 1, column: int = 1) -> Monomial:
        """What an entry of this quantity is a multiple of, under "multiples"."""
        # Without dampers there is no symbol c for the zeros of C to be multiples of.
        damping = quantity.damping if quantity.damping and self.damped else 0
        return (
            self.force_scale**quantity.force
            * self.damping_scale**damping
            * self.stiffness_scale**quantity.stiffness
            * self.mass_scale**quantity.mass
            * self.length_scale**quantity.length
            * self.length_exponents[row - 1] ** quantity.length_exponents[0]
            * self.length_exponents[column - 1] ** quantity.length_exponents[1]
        )

    def element(
        self,
        symbol: str,
        given: str,
        value: float,
        base: Monomial,
        unit: str,
        place: tuple[int, ...] = (),
        own_symbol: bool = True,
    ) -> PrintedGiven:
        """`value` in `unit`, or a multiple of `base`, or (unless it has no `own_symbol`) just its symbol."""
        if self.style == "numbers":
            return PrintedGiven(symbol, given, value, ONE, unit, place)
        if self.style == "symbols" and own_symbol:
            return PrintedGiven(symbol, given, 1, Monomial.of(**{symbol: 1}), "", place)
        return PrintedGiven(symbol, given, value, base, "", place)

    def spec(self, given: str) -> Given:
        return next(spec for spec in self.specs if spec.name == given)

    def unit_of(self, given: str) -> str:
        return self.spec(given).quantity.unit(self.units, self.rotation)

    def single(self, symbol: str, given: str, base: Monomial | None = None) -> PrintedGiven:
        return self.element(symbol, given, self.givens[given], base or Monomial.of(**{symbol: 1}), self.unit_of(given))

    def numbered(self, letter: str, given: str) -> list[PrintedGiven]:
        """m1, m2, ... from a list, or k1, k2, ... from links in the order in which they are listed."""
        if given not in self.givens:
            return []
        base, unit = Monomial.of(**{letter: 1}), self.unit_of(given)
        return [
            self.element(f"{letter}{n}", given, entry[2], base, unit, entry[:2])
            if isinstance(entry, tuple)
            else self.element(f"{letter}{n}", given, entry, base, unit, (n,))
            for n, entry in enumerate(self.givens[given], 1)
        ]

    @cached_property
    def _by_given(self) -> dict[str, list[PrintedGiven]]:
        groups: dict[str, list[PrintedGiven]] = defaultdict(list)
        for element in self.elements:
            groups[element.given].append(element)
        return groups

    def listed(self, values: Values, given: str) -> Vector:
        return [values[element.symbol] for element in self._by_given[given]]

    def linked(self, values: Values, given: str) -> list[Link]:
        return [Link(e.place[0], e.place[1], values[e.symbol]) for e in self._by_given[given]]

    def require_count(self, given: str, *counts: int) -> None:
        if len(self.givens[given]) not in counts:
            wanted = " or ".join(map(str, counts))
            raise ProblemError(f"given.{given}", f"there are {len(self.givens[given])} entries", f"Give {wanted}.")
