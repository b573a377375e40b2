"""The numbers in a text, under each way of using points, commas and spaces.

The skeleton of an answer is its text with # in place of each number, such as "[#, -#] mm". Many students share one,
so it is parsed only once.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

SLOT = "#"

_EXPONENT = r"(?:[eE][-+]?\d+)?"
POINT_NUMBER = rf"(?:\d+(?:\.\d*)?|\.\d+){_EXPONENT}"
_COMMA_NUMBER = rf"(?<!\d,)\d+,\d+(?![.,]?\d){_EXPONENT}"
_LEAD = r"(?<!\d,)[1-9]\d{0,2}"
_END = r"(?![.,]?\d|[eE][-+]?\d)"
_BY_POINTS = rf"{_LEAD}(?:\.\d{{3}})+(?:,\d+)?{_END}"
_BY_SPACES = rf"{_LEAD}(?:[ ']\d{{3}}){{1,9}}"
# The figures of s^-2 and 1/kg stay in the skeleton, where the units are looked for.
_IN_A_UNIT = r"(?:(?<=\^)|(?<=\^[-({])|(?<=\^[({]-)|(?<=[smgN]-))[1-9](?![.,]?\d|[eE.])|1 ?/ ?\(?[A-Za-z]"


class Numerals(NamedTuple):
    skeleton: str
    values: tuple[float, ...]
    decimal_mark: str | None
    points_group: bool = False
    """Whether 1.500 was taken for 1500."""
    doubtful: bool = False
    """Whether to use this only if nothing else fits."""


def _style(*numbers: str) -> re.Pattern[str]:
    return re.compile(rf"(?=[\d.])(?<![\w.])(?!{_IN_A_UNIT})({'|'.join((*numbers, POINT_NUMBER))})", re.ASCII)


_POINT = _style()
_POINT_GROUPED = (
    _style(rf"{_LEAD}(?:,\d\d){{0,5}}(?:,\d{{3}})+(?:\.\d+)?{_END}"),
    _style(rf"{_BY_SPACES}(?:\.\d+)?{_END}"),
)
_COMMA = _style(_COMMA_NUMBER)
_COMMA_GROUPED = (_style(_BY_POINTS, _COMMA_NUMBER), _style(rf"{_BY_SPACES}(?:,\d+)?{_END}", _COMMA_NUMBER))
_THOUSANDS = re.compile(r"\d[, ']\d{3}(?!\d)")
_COMMA_CLUE = re.compile(r"\d(?:,\d|\.\d{3}(?!\d))")
_POINTS_GROUP = re.compile(_BY_POINTS)
_TIGHT_SEPARATOR = re.compile(r",\S")
_ONE_DECIMAL = re.compile(r",\d$")
_POINT_DIGITS = str.maketrans("", "", ", '")
_COMMA_DIGITS = str.maketrans(",", ".", ". '")


def numerals(text: str) -> Iterator[Numerals]:
    """Split the text into skeleton and numbers under each convention of decimal and thousands marks, usual first."""
    seen = []
    for style in (_POINT, *_POINT_GROUPED) if _THOUSANDS.search(text) else (_POINT,):
        pieces = style.split(text)
        if pieces not in seen:
            seen.append(pieces)
            numbers = pieces[1::2]
            digits = numbers if style is _POINT else [number.translate(_POINT_DIGITS) for number in numbers]
            mark = "." if "." in (joined := "".join(numbers)) or "," in joined else None
            yield Numerals(SLOT.join(pieces[::2]), tuple(map(float, digits)), mark)
    if _COMMA_CLUE.search(text):
        yield from _with_decimal_commas(text)


def points_may_group(numbers: list[str]) -> bool:
    """Whether there are points, and every one could be a thousands mark."""
    pointed = [number for number in numbers if "." in number]
    return bool(pointed) and all(_POINTS_GROUP.fullmatch(number.lstrip("-")) for number in pointed)


def _with_decimal_commas(text: str) -> Iterator[Numerals]:
    seen = []
    for style in (_COMMA, *_COMMA_GROUPED) if "," in text else _COMMA_GROUPED[:1]:
        pieces = style.split(text)
        skeleton, numbers = SLOT.join(pieces[::2]), pieces[1::2]
        commas = any("," in number for number in numbers)
        if _TIGHT_SEPARATOR.search(skeleton) and any(map(_ONE_DECIMAL.search, numbers)):
            continue  # [1,0,-1] has three entries
        grouped = style is _COMMA_GROUPED[0] and points_may_group(numbers)
        if (pieces, grouped) in seen or not (commas or (grouped and "," not in skeleton)):
            continue
        seen.append((pieces, grouped))
        if grouped or not any("." in number for number in numbers):
            values = tuple(float(number.translate(_COMMA_DIGITS)) for number in numbers)
            yield Numerals(skeleton, values, ",", grouped)
        elif style is _COMMA:  # both marks in one answer
            yield Numerals(skeleton, tuple(float(n.replace(",", ".")) for n in numbers), None, doubtful=True)
