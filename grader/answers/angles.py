"""Angles as people write them: in degrees and minutes, and as a lag or a lead."""

import re

from grader.answers.ambiguity import Meaning, Rank
from grader.answers.expectation import Expectation
from grader.answers.refusal import Unreadable

_UNDER_SIXTY = r"([0-5]?\d(?:[.,]\d+)?)(?!\d)"
_SEXAGESIMAL = re.compile(
    rf"(?<![\d.])(\d{{1,3}})(?: ?(?:°|deg(?:rees?)?|d) ?(?=[\d.,]+ ?(?:'|m|°[\d.,]+°))|°(?=\d)){_UNDER_SIXTY}"
    rf"(?: ?(?:'|min(?:ute)?s?|m|°)(?: ?{_UNDER_SIXTY}(?: ?(?:''|\"|sec(?:ond)?s?|s|°))?)?)?"
)
# Nobody raises a number to the power 0, unless it is 10.
_IMPROVISED_DEGREE_SIGN = re.compile(r"(?<=\d)(?:\^[({][o°][)}]|\^[o°]|o\b|(?<!\b10)\^(?:[({]0[)}]|0(?![\d.,])))")
_DIRECTION = re.compile(
    r"(?:\ba )?(?:\bphase[- ])?(?<![A-Za-z])(?:(?P<lag>lag(?:s|ging)?|behind|delay(?:ed)?)|lead(?:s|ing)?|ahead)\b"
    r"(?: behind)?(?:(?: of)?(?: the)? (?:force|forcing|load|excitation))?(?: angle)?(?: (?:by|of)\b)?",
    re.IGNORECASE,
)
_ANGLE = re.compile(
    r"(?P<size>[^∠<]+[∠<] ?)?(?P<sign>[-+]?) ?"
    r"(?P<angle>(?:\(\d+(?:\+[\d.,]+/\d+)+\)|(?:[\d.,·/*¦]|pi)+) ?(?:°|deg[a-z]*|rad[a-z]*)?)(?P<unit> [A-Za-z]+)?",
    re.IGNORECASE,
)


def _has_angles(expectation: Expectation) -> bool:
    return expectation.units == ("deg",) or expectation.imaginary or expectation.variable == "t"


def in_degrees(text: str, expectation: Expectation) -> str:
    if not _has_angles(expectation):
        return text
    return _SEXAGESIMAL.sub(_as_sum, _IMPROVISED_DEGREE_SIGN.sub("°", text))


def _as_sum(match: re.Match[str]) -> str:
    degrees, minutes, seconds = match.groups()
    if len(minutes) == 1 and match[0].endswith(minutes) and not seconds:
        raise Unreadable("The figure after the degree sign may be minutes or tenths. Type it as in 13.9° or 13°09'.")
    return f"({degrees}+{minutes}/60{f'+{seconds}/3600' if seconds else ''})°"


def without_direction(text: str, expectation: Expectation) -> tuple[str, int]:
    """Remove a word such as "lag". Returns the text, and -1 for a lag, 1 for a lead, or 0 for neither."""
    words = list(_DIRECTION.finditer(text)) if _has_angles(expectation) else []
    if not words:
        return text, 0
    of_the_force = re.search(r"force|forcing|load|excitation|\bF\d?\b|\bnot?\b", text[: words[0].start()])
    if len(words) > 1 or of_the_force or not (expectation.units == ("deg",) or re.search("[∠<]", text)):
        raise _unclear()
    rest = re.sub(r"\( *\)", "", _DIRECTION.sub("", text)).strip(" ,")
    return rest.removeprefix(":").strip(), -1 if words[0]["lag"] else 1


def signed_angle(text: str, direction: int) -> list[Meaning]:
    """Give an angle the sign of its lag or lead. "-14° lag" most likely means -14°, as "14° lag" does."""
    match = _ANGLE.fullmatch(text)
    if not match or (match["sign"] == "-" and direction > 0):
        raise _unclear()
    negative, positive = (match.expand(rf"\g<size>{sign}\g<angle>\g<unit>") for sign in ("-", ""))
    if match["sign"] == "-":
        return [Meaning(negative), Meaning(positive, Rank.POSSIBLE)]
    return [Meaning(negative if direction < 0 else positive)]


def _unclear() -> Unreadable:
    return Unreadable("It is not clear what lags or leads. Type the angle alone, with a minus sign for a lag.")
