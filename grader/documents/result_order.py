"""Keeps the boxed results of a solution in the order of the sheet, whatever order the method finds them in."""

from collections.abc import Iterable


class ResultOrder:
    def __init__(self, letters: Iterable[str]) -> None:
        self._due = list(letters)
        self._held: dict[str, str] = {}

    def is_next(self, letter: str) -> bool:
        return self._due[:1] == [letter]

    def place(self, letter: str, box: str) -> str:
        """The boxes that can be printed now: none if this one is early, or it and any that waited for it."""
        self._held[letter] = box
        ready = []
        while self._due and self._due[0] in self._held:
            ready.append(self._held.pop(self._due.pop(0)))
        return "\n".join(ready)

    def rest(self) -> str:
        """Those still held, because an instructor's own template boxed an earlier one by itself."""
        return "\n".join(self._held[letter] for letter in self._due if letter in self._held)
