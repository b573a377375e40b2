"""Text that is no answer: a blank, a spreadsheet's damage, a choice of two."""

import re

from grader.answers.refusal import Unreadable, quoted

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


def screen(text: str) -> None:
    """Refuse what no grammar should try to make sense of."""
    damage = _DATE.fullmatch(text) or _SPREADSHEET_ERROR.search(text)
    if damage:
        raise Unreadable(
            f"It looks as if a spreadsheet changed this answer to {quoted(damage[0])}. "
            "Format the cell as text, or start with an apostrophe, and type the answer again."
        )
    if "#" in text:
        raise Unreadable('The character "#" has no meaning in an answer. Leave it out.')
    if _CHOICE.search(text):
        raise two_answers()
    if word := _NOT_FINITE.search(text):
        raise Unreadable(f"{quoted(word[0])} is not a finite number. Type the value in figures.")
