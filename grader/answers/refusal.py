"""Refusing an answer: the limits on its size, and text that is no answer."""

import re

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


_BLANK = re.compile(
    r"[-\s_.?/]*|\(?(?:n[./ ]{0,2}a|none|null|blank|empty|skip(?:ped)?|no answer|not (?:applicable|answered"
    r"|attempted|done)|idk|(?:i )?do(?:n'?t| not) know)\.?\)?",
    re.IGNORECASE,
)
_MONTHS = "jan|f[eé][bv]|m[aä]r|mrz|a[pbv]r|ma[yi]|ju[nli]|aug|ago|sep|o[ck]t|nov|de[cz]|dic|ene"
_MONTH = rf"(?:{_MONTHS})[a-z]{{0,6}}\.?"
_DAY = r"(?:0?[1-9]|[12]\d|3[01])"
_TIME = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m|z|[-+]\d\d:\d\d)?"
_DATE = re.compile(
    rf"(?:\d\d?[-./ ]{{1,2}}{_MONTH}(?:[-./ ]\d{{2,4}})?|{_MONTH}[-/ ]\d{{1,4}}(?:(?:, |[-/])\d{{2,4}})?"
    rf"|{_DAY}([-/.]){_DAY}\1(?:(?:19|20)\d\d|\d\d)|(?:19|20)\d\d([-/.]){_DAY}\2{_DAY})(?:[ t]{_TIME})?"
    r"|\d\d?:\d\d(?::\d\d)? ?[ap]m|\d\d?:0\d(?::\d\d)?|\d\d?:\d\d:00",
    re.IGNORECASE,
)
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0]{2,12}[!?]|N/A|NV|##+)|Err:5\d\d", re.IGNORECASE)
_CHOICE = re.compile(r"\bor\b|±|\+/-", re.IGNORECASE)
_NOT_FINITE = re.compile(r"\b(?:nan|inf|infty|infinity|undefined)\b", re.IGNORECASE)


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def two_answers() -> Unreadable:
    return Unreadable("There is more than one answer here. Type only the one that this part asks for.")


def refuse_if_damaged(text: str) -> None:
    damage = _DATE.fullmatch(text) or _SPREADSHEET_ERROR.search(text)
    if damage:
        raise Unreadable(
            f"It looks as if a spreadsheet changed this answer to {quoted(damage[0])}. "
            "Format the cell as text, or start with an apostrophe, and type the answer again."
        )


def refuse_non_answers(text: str) -> None:
    """Refuse dates, spreadsheet errors, alternatives ("1 or 2") and infinities before they reach the grammar."""
    refuse_if_damaged(text)
    if "#" in text:
        raise Unreadable('The character "#" has no meaning in an answer. Leave it out.')
    if _CHOICE.search(text):
        raise two_answers()
    if word := _NOT_FINITE.search(text):
        raise Unreadable(f"{quoted(word[0])} is not a finite number. Type the value in figures.")
