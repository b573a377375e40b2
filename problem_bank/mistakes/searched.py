"""Errors that no list can hold. They have no forms: the marker searches for the change that explains the answers."""

from collections.abc import Callable, Mapping

from problem_bank.mistake import Mistake, MistakeForm, Wording
from problem_bank.solver.matrices import Matrix, Vector, dot, normalise
from problem_bank.solver.orthogonality import weighted_product
from problem_bank.tasks.modal import ModalTask


def _searched(id: str, title: str, remedy: str) -> Mistake:
    return Mistake(id, (), may_be_hidden=True, wording=Wording(title, remedy), kind="slip")


MISREAD_GIVEN = _searched(
    "misread-given", "misread a given value", "Compare the values that you copied, and their units, with your sheet."
)
SWAPPED_GIVENS = _searched(
    "swapped-givens", "exchanged two given values", "Label each value on the figure before you start."
)
ARITHMETIC_SLIP = _searched(
    "arithmetic-slip", "made a slip in the arithmetic", "Repeat that step, and carry the corrected value forward."
)
SWAPPED_ANSWERS = _searched(
    "swapped-answers", "put answers in each other's boxes", "Check the name beside each box before you type."
)
OTHER_SCALE = _searched(
    "other-scale",
    "normalised the mode shapes differently from the problem statement",
    "Normalise each mode shape as the problem states before you use it.",
)

SEARCHED = (MISREAD_GIVEN, SWAPPED_GIVENS, ARITHMETIC_SLIP, SWAPPED_ANSWERS, OTHER_SCALE)


def _at_scale(scaled: Callable[[int, Vector, Matrix], Vector]) -> MistakeForm:
    """The form that uses `scaled(i, mode, M)` wherever the method needs mode i at a set scale."""

    class Rescaled(ModalTask):
        def scaled(self, i: int) -> Vector:
            return scaled(i, normalise(self.mode(i), self.arithmetic)[1], self.model.mass)

    return MistakeForm(step=Rescaled)


class _WithFirstEntries(ModalTask):
    def scaled(self, i: int) -> Vector:
        first = self.values.get(f"first entry of mode {i}", 1)
        return [first * entry for entry in normalise(self.mode(i), self.arithmetic)[1]]


def with_first_entries(entries: Mapping[int, float]) -> MistakeForm:
    """The form that scales mode i to a first entry of `entries[i]`."""
    # They are passed among the values, because a step class made for each student would never be freed.
    named = {f"first entry of mode {i}": entry for i, entry in entries.items()}
    return MistakeForm(step=_WithFirstEntries, givens=lambda values: {**values, **named})


USUAL_SCALES = {
    "a first entry of 1": _at_scale(lambda i, mode, mass: mode),
    "a last entry of 1": _at_scale(lambda i, mode, mass: normalise(mode, pivot="last")[1]),
    "a largest entry of 1": _at_scale(lambda i, mode, mass: normalise(mode, pivot="largest")[1]),
    "a length of 1": _at_scale(lambda i, mode, mass: [x / dot(mode, mode) ** 0.5 for x in mode]),
    "a generalised mass of 1": _at_scale(
        lambda i, mode, mass: [x / weighted_product(mode, mass, mode) ** 0.5 for x in mode]
    ),
}
