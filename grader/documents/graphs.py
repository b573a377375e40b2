"""What a worked solution plots. The curves are at full precision, whatever the work is rounded to."""

from collections.abc import Sequence

import numpy as np

from grader.documents import plots
from grader.documents.plots import Plot
from grader.notation.expression import monomial
from grader.notation.inline import to_inline
from grader.notation.superscripts import lowered, printed_unit
from problem_bank import units
from problem_bank.solver.errors import SolverError
from problem_bank.solver.holzer import holzer_line, holzer_table
from problem_bank.variant import Variant

_SAMPLES = 240


class Graphs:
    """The templates give the wording."""

    def __init__(self, variant: Variant) -> None:
        self._variant = variant
        self._key = variant.key
        self._abstract = variant.system.takes_parameters
        rotations = variant.system.rotations
        self.names = [("θ" if rotation else "x") + lowered(n) for n, rotation in enumerate(rotations, 1)]
        if len(set(rotations)) == len(rotations):
            self.names = [name[0] for name in self.names]

    curves = staticmethod(plots.curve_plot)

    def axis(self, label: str, quantity: str | units.Quantity, place: int = 1) -> str:
        """The label with the unit at this coordinate, or under "multiples" with what the values are multiples of."""
        variant = self._variant
        quantity = getattr(units, quantity.upper()) if isinstance(quantity, str) else quantity
        if variant.style == "numbers":
            unit = printed_unit(quantity.unit(variant.units, variant.system.rotations[place - 1]))
        else:
            scale = variant.system.scale_of(quantity, place, 1)
            unit = f"× {to_inline(monomial(scale, stacked=False))}" if scale else ""
        return f"{label} ({unit})" if unit else label

    def by_unit(self, coordinates: Sequence[int]) -> list[list[int]]:
        """The lengths and the angles apart, since they cannot share an axis."""
        rotations = self._variant.system.rotations
        groups = ([i for i in coordinates if rotations[i - 1] == kind] for kind in dict.fromkeys(rotations))
        return list(filter(None, groups))

    @property
    def fixed_ends(self) -> tuple[bool, bool] | None:
        """None unless the coordinates are in a row."""
        model = self._key.model
        if self._abstract:
            return None
        try:
            holzer_line(model.masses, model.springs)
        except SolverError:
            return None
        held = {spring.i + spring.j for spring in model.springs if 0 in spring[:2]}
        return 1 in held, model.size in held

    def modes(self, numbers: Sequence[int], title: str, estimates: Sequence[Sequence[float]] = ()) -> Plot:
        modes = {f"{title} {i}": self._key.spectrum.modes[i - 1] for i in numbers}
        return plots.mode_plot(modes, self.names, self.fixed_ends, estimates)

    def residual(self, highest: int, across: str, up: str) -> Plot:
        """Holzer's, to just past the highest mode asked and the trial frequency."""
        key, trial = self._key, self._key.values["trial"]
        line, frequencies = holzer_line(key.model.masses, key.model.springs), key.spectrum.frequencies
        last = 1.12 * max(frequencies[max(highest, 1 + line.free_free) - 1], trial)
        omegas = [*np.linspace(0, last, _SAMPLES // 2).tolist(), trial]
        *curve, tried = [(omega, holzer_table(line, omega).residual) for omega in omegas]
        return plots.residual_plot(curve, [omega for omega in frequencies if omega < last], tried, across, up)

    def response(self, coordinates: Sequence[int], across: str, up: str) -> Plot:
        key, forcing = self._key, self._key.values["w"]
        last = 1.25 * max(key.spectrum.frequencies[-1], forcing)
        omegas = np.append(np.linspace(last / 157, last, _SAMPLES), forcing)
        mass, damping, stiffness = np.array([key.model.mass, key.model.damping, key.model.stiffness])
        w = omegas[:, None, None]
        # The pseudo-inverse, since a sample may fall on an undamped resonance.
        amplitudes = np.abs(np.linalg.pinv(stiffness + 1j * w * damping - w**2 * mass) @ np.array(key.vector("force")))
        curves = {
            self.names[i - 1]: list(zip(omegas.tolist(), amplitudes[:, i - 1].tolist(), strict=True))
            for i in coordinates
        }
        return plots.response_plot(
            {name: curve[:-1] for name, curve in curves.items()}, [curve[-1] for curve in curves.values()], across, up
        )
