"""The error for a problem that cannot be set as asked."""

from collections.abc import Iterable
from difflib import get_close_matches


class ProblemError(ValueError):
    """`key` is the setting or the given at fault, such as "given.masses"."""

    def __init__(self, key: str, cause: str, remedy: str = "") -> None:
        super().__init__(key, cause, remedy)
        self.key = key
        self.cause = cause
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}. {self.remedy}".rstrip()


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A question that names the near miss, and a space. Empty if there is none."""
    folded = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), folded, n=1)
    return f'Did you mean "{folded[near[0]]}"? ' if near else ""


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown name: its near miss, and all that would do."""
    names = list(known)
    return did_you_mean(word, names) + (f"Choose from: {', '.join(names)}." if names else "Leave it out.")
