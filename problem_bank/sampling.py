"""Drawing one variant's givens at random, within what the instructor asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, floor, inf, log10
from random import Random
from typing import Any, TypeVar

from problem_bank.errors import ProblemError
from problem_bank.givens import Choice, Given, Givens, Option, Parameter, Range
from problem_bank.units import Style, Units

T = TypeVar("T")


@dataclass(frozen=True)
class VariantSpec:
    """What an instructor says about a problem's variants."""

    style: Style = "numbers"
    units: Units = "SI"
    pinned: Givens = field(default_factory=dict)
    ranges: Mapping[str, Range] = field(default_factory=dict)
    choices: Mapping[str, tuple[Option, ...]] = field(default_factory=dict)
    parameters: tuple[Parameter, ...] = ()
    parts: tuple[str, ...] = ()
    """Empty for the task's default parts."""
    with_working: bool = False
    """Whether the default parts include the model, and a table or a cycle."""


class SeededRandom:
    """Random choices that the `names` fix. It uses only `Random.random`, whose sequence Python promises to keep."""

    def __init__(self, *names: str) -> None:
        self._random = Random("".join(f"{len(name)}:{name}" for name in names)).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random()

    def pick(self, options: Sequence[T]) -> T:
        return options[int(len(options) * self._random())]

    def some(self, options: Sequence[T], count: int) -> list[T]:
        """`count` of the options, in their own order."""
        places = sorted(range(len(options)), key=lambda _: self._random())[:count]
        return [options[place] for place in sorted(places)]

    def short(self, low: float, high: float, step: float | None = None) -> float:
        """A number from low to high with two figures, or more where the range is too narrow for that."""
        if low == high:
            return low
        if step is None:
            step = 10.0 ** (floor(log10(max(abs(low), abs(high)) * 0.999)) - 1)
            while (high - low) / step < 1.5:
                step /= 10
            low = ceil(low / step - 1e-9) * step
        return plain(low + step * self.pick(range(floor((high - low) / step + 1e-9) + 1)))


def plain(value: float) -> float:
    """The number as it would be typed: 0.3 for 0.30000000000000004, 300 for 300.0."""
    value = float(f"{value:.12g}")
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


class GivenSampler:
    """Each method returns the pinned value if there is one, and otherwise draws and keeps it in `givens`."""

    def __init__(
        self,
        request: VariantSpec,
        random: SeededRandom,
        size: int,
        specs: Mapping[str, Given],
        choices: Mapping[str, Choice],
        *,
        damped: bool,
        lumped: bool,
    ) -> None:
        self.request = request
        self.random = random
        self.size = size
        self.lumped = lumped
        """Whether the task needs separate masses and springs."""
        self.givens: dict[str, Any] = dict(request.pinned)
        self._specs = specs
        self._choices = choices
        self._damped = damped

    def pinned(self, *names: str) -> bool:
        return any(name in self.request.pinned for name in names)

    def is_free(self, *names: str) -> bool:
        """Whether the instructor has neither pinned nor bounded any of these."""
        return not self.pinned(*names) and self.request.ranges.keys().isdisjoint(names)

    def choose(self, name: str, usual: Sequence[Option] = (), possible: Sequence[Option] = ()) -> Any:
        """One of the options that the instructor allows and this variant's structure makes `possible`."""
        allowed = self.request.choices.get(name) or usual or self._choices[name].usual or possible
        options = [option for option in allowed if not possible or option in possible]
        if not options:
            raise ProblemError(
                name,
                f"{' or '.join(map(str, allowed))} is not possible with this size and these supports",
                f"Choose from: {', '.join(map(str, possible))}.",
            )
        return self.random.pick(options)

    def wants_dampers(self, structure: str) -> bool:
        """A system whose `structure` is pinned gets no dampers that the instructor did not ask for."""
        asked = not {"C", "AC"}.isdisjoint(self.request.parts) or "dampers" in self.request.ranges
        return bool(self.choose("dampers", (asked or (self._damped and not self.pinned(structure)),)))

    def keep(self, name: str, value: Any) -> Any:
        return self.givens.setdefault(name, value)

    def range_of(self, name: str, usual: Range | None = None) -> Range:
        request = self.request
        limits = request.ranges.get(name) or usual or self._specs[name].usual_range(request.style, request.units)
        assert limits is not None, f"{name} has no range"
        return limits

    def value(self, name: str, usual: Range | None = None, within: Range = (0, inf)) -> float:
        """One value from the given's range, and `within` these bounds if the range allows. It is not kept."""
        style = self.request.style
        if style == "symbols":
            return 1
        low, high = limits = self.range_of(name, usual)
        whole = style == "multiples" and usual is None and not low % 1 and not high % 1
        least, most = max(low, within[0]), min(high, within[1])
        least, most = (ceil(least), floor(most)) if whole else (least, most)
        if least < most or (least == most and (whole or most in limits)):
            low, high = least, most
        return self.random.short(low, high, 1 if whole else None)

    def number(self, name: str, usual: Range | None = None) -> None:
        self.keep(name, self.value(name, usual))

    def numbers(self, name: str, count: int) -> None:
        self.keep(name, tuple(self.value(name) for _ in range(count)))

    def reduce(self, name: str, factor: float) -> None:
        """Make a list that was drawn smaller, to two figures. Of a list of points, only the heights change."""
        self.givens[name] = tuple(
            (entry[0], plain(entry[1] * factor)) if isinstance(entry, tuple) else plain(float(f"{entry * factor:.2g}"))
            for entry in self.givens[name]
        )

    def links(self, name: str, pairs: Sequence[tuple[int, int]]) -> None:
        self.keep(name, tuple((i, j, self.value(name)) for i, j in pairs))
