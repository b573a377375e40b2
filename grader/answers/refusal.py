"""The refusal of an answer, and the limits past which it comes at once."""

MAX_LENGTH = 50_000
MAX_NESTING = 30
MAX_EXPONENT = 1000
MAX_ROWS = 20
MAX_TERMS = 64


class Unreadable(Exception):
    """An answer that cannot be read. The cause says what to type instead."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


def too_deep() -> Unreadable:
    return Unreadable(f"Brackets, powers or signs are nested more than {MAX_NESTING} deep. Simplify it.")


def check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"The answer is longer than {MAX_LENGTH:,} characters. Type the result alone.")


def quoted(text: str) -> str:
    """A piece of an answer, short and printable enough for a message."""
    shown = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text[:30])
    return f'"{shown}..."' if len(text) > 30 else f'"{shown}"'
