"""An answer without its numbers: what all the students who typed it the same way share."""

import math
from functools import cached_property

from grader.answers.arrays import entry_formulas
from grader.answers.conversion import Conversion
from grader.answers.evaluation import evaluator
from grader.answers.expansion import Expander, expander
from grader.answers.expectation import Expectation
from grader.answers.tree import Node, Symbol, walk


class Form:
    def __init__(self, tree: Node, conversion: Conversion | None, expectation: Expectation) -> None:
        self.tree = tree
        self.conversion = conversion
        self.expectation = expectation
        self.factor = conversion.factor if conversion else 1.0
        self._entries = entry_formulas(tree, expectation.shape)
        self.evaluators = [evaluator(entry) for entry in self._entries]
        names = {node.name for node in walk(tree) if isinstance(node, Symbol)}
        # Unrelated values near 1: only a formula that fails everywhere fails here.
        allowed = sorted({*expectation.symbols, *names}) if names else []
        self.trial_point = {name: 1 + math.sin(1 + place**2) ** 2 / 2 for place, name in enumerate(allowed)}

    @cached_property
    def expanders(self) -> list[Expander]:
        return [expander(entry, self.expectation.variable or "") for entry in self._entries]

    def __reduce__(self) -> tuple[type["Form"], tuple[Node, Conversion | None, Expectation]]:
        return Form, (self.tree, self.conversion, self.expectation)
