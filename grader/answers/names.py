"""The names that a part allows, and the splitting of a word such as 2mk1 or rhoJL into them."""

import re
from functools import lru_cache

from grader.answers.characters import BREAK, keyboard_text
from grader.answers.expectation import Expectation
from grader.answers.refusal import Unreadable, quoted

FUNCTIONS = ("sqrt", "sin", "cos", "tan", "atan", "exp", "abs", "diag")

Name = tuple[str, str]
"""A terminal of the grammar, and its value."""

_LONGEST_WORD = 200


class Vocabulary:
    def __init__(self, expectation: Expectation) -> None:
        variable = [expectation.variable] if expectation.variable else []
        self._allowed = sorted({*expectation.symbols, *variable})
        exact: dict[str, Name] = {name: ("FUNCTION", name) for name in FUNCTIONS}
        exact |= {"arctan": ("FUNCTION", "atan"), "root": ("FUNCTION", "sqrt"), "pi": ("CONSTANT", "pi")}
        if expectation.imaginary:
            exact |= dict.fromkeys("ij", ("CONSTANT", "i"))
        if expectation.variable == "w":
            exact |= dict.fromkeys(("lambda", "lamda", "lam"), ("SQUARE", "w"))
        for name in self._allowed:
            exact |= dict.fromkeys(_spellings(name), ("SYMBOL", name))
        exact |= {name: ("SYMBOL", name) for name in self._allowed}
        meanings: dict[str, set[Name]] = {}
        for spelling, meaning in exact.items():
            meanings.setdefault(spelling.lower(), set()).add(meaning)
        self._exact = exact
        self._any_case = {spelling: found.pop() for spelling, found in meanings.items() if len(found) == 1}
        self._longest = max(map(len, exact))

    def split(self, word: str) -> tuple[Name, ...] | None:
        """Split a word into known names, changing case least and then using fewest. None if it cannot be split."""
        if len(word) > _LONGEST_WORD:
            return None
        best: dict[int, tuple[int, int, tuple[Name, ...]]] = {0: (0, 0, ())}
        for end in range(1, len(word) + 1):
            for start in range(max(0, end - self._longest), end):
                piece = word[start:end]
                name = self._exact.get(piece) or self._any_case.get(piece.lower())
                if name and start in best:
                    recased, count, names = best[start]
                    recased += piece not in self._exact and name[0] == "SYMBOL"
                    way = (recased, count + 1, (*names, name))
                    best[end] = min(way, best.get(end, way))
        return best[len(word)][2] if len(word) in best else None

    def unknown(self, word: str) -> Unreadable:
        """The error for an unknown word. It quotes only the letter at fault, if there is just one."""
        if len(word) <= 4:
            unknown = [p for p in re.findall(r"[A-Za-z][_\d]*", word) if not self.split(p)]
            word = unknown[0] if len(unknown) == 1 else word
        if word in ("i", "j"):
            return Unreadable(f'This answer is a real number. Type it without "{word}".')
        remedy = f"Use only {', '.join(self._allowed)}" if self._allowed else "Type the answer in numbers"
        return Unreadable(f"{quoted(word)} is not a symbol of this problem or a unit. {remedy}.")


def _spellings(name: str) -> set[str]:
    spelled = re.sub(r"(?<=[A-Za-z])(?=\d)", "_", keyboard_text(name).replace(BREAK, ""), count=1)
    stem, _, index = spelled.partition("_")
    stems = ("w", "omega") if stem in ("w", "omega") else (stem,)
    spellings = {f"{stem}{joint}{index}" for stem in stems for joint in (("", "_") if index else ("",))}
    if stem.isalpha() and len(stem) > 1 and not index:
        spellings.add(f"{stem[0]}_{stem[1:]}")
    return spellings


@lru_cache(maxsize=512)
def vocabulary(expectation: Expectation) -> Vocabulary:
    return Vocabulary(expectation)
