"""Rules that rewrite ambiguous notation, such as 9 × 107 or 1·5, once for each thing it may mean."""

import re
from collections.abc import Callable, Iterable
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from grader.answers.characters import BREAK
from grader.answers.expectation import Expectation


class Rank(IntEnum):
    """How likely a meaning is. Only a likely one earns marks by itself, so ambiguity gains a student nothing."""

    LIKELY = 0
    LITERAL = 1
    """The text as typed, where a rewriting is likelier. It is marked if no likely meaning can be read."""
    POSSIBLE = 2


class Meaning(NamedTuple):
    text: str
    rank: Rank = Rank.LIKELY


_Order = tuple[tuple[bool, Rank], ...]
"""The meanings that a rule gives, the likeliest first. Each is (whether the text is rewritten, its rank)."""

_ONLY: _Order = ((True, Rank.LIKELY),)
_INSTEAD: _Order = ((True, Rank.LIKELY), (False, Rank.LITERAL))
_FIRST: _Order = ((True, Rank.LIKELY), (False, Rank.LIKELY))
_SECOND: _Order = ((False, Rank.LIKELY), (True, Rank.LIKELY))
_PERHAPS: _Order = ((False, Rank.LIKELY), (True, Rank.POSSIBLE))


class _Rule(NamedTuple):
    pattern: re.Pattern[str]
    plain: str
    order: _Order | Callable[[re.Match[str]], _Order]
    """A function is given the first match alone, since one convention holds for a whole answer."""

    def meanings(self, text: str) -> list[Meaning]:
        match = self.pattern.search(text)
        if match is None:
            return [Meaning(text)]
        other = self.pattern.sub(self.plain, text)
        order = self.order(match) if callable(self.order) else self.order
        return [Meaning(other if rewritten else text, rank) for rewritten, rank in order]


_MAX_MEANINGS = 12
LONGEST_TYPED = 5000  # longer text comes from a program
_START = r"(?<![\w.^])"
_NUMBER = r"\d{1,20}(?:[.,]\d{1,20})?"
_TIMES = r" ?[×xX·*] ?"
_EXPONENT = r"(?:1[0-5]|[1-9]|(?<=[-+])0[1-9])(?![\d^]|[.,·]\d\d|\.\d|[eE][-+]?\d)"
_RAISED = r"(?:\^|\*\*) ?(?:[-+]? ?\d\d?|[({][-+]? ?\d\d?[)}])(?!\.?\d)"
_NO_UNIT = rf"(?![\d°^]|[.,]\d| ?[*/·×]| ?{BREAK}?(?:°|deg|rad|pi))"


def expanded(meanings: Iterable[Meaning], step: Callable[[str], list[Meaning]]) -> list[Meaning]:
    found = [Meaning(text, max(rank, own)) for before, rank in meanings for text, own in step(before)]
    return found if len(found) == 1 else sorted(found, key=lambda meaning: meaning.rank)[:_MAX_MEANINGS]


def meanings_of(text: str, expectation: Expectation) -> list[Meaning]:
    meanings = [Meaning(text)]
    for rule in _rules(expectation) if len(text) <= LONGEST_TYPED else ():
        if len(meanings) > 1 or rule.pattern.search(meanings[0].text):
            meanings = expanded(meanings, rule.meanings)
    return meanings


def _rule(pattern: str, plain: str, order: _Order | Callable[[re.Match[str]], _Order]) -> _Rule:
    return _Rule(re.compile(pattern), plain, order)


def _lost_superscript(match: re.Match[str]) -> _Order:
    """2*105 is arithmetic, as typed on a keyboard. 2 × 105 and 1.31*104 are powers of ten."""
    if "*" not in match["times"] or re.search(r"(?<!\d)[1-9][.,]\d+$", match.string[: match.start()]):
        return _INSTEAD
    return _FIRST if match["sign"] == "-" else _PERHAPS


def _raised_point(match: re.Match[str]) -> _Order:
    whole, fraction = match.groups()
    if whole == "0" or fraction[0] == "0":
        return _ONLY
    if fraction.endswith("00") or re.search(r"\d\.\d|\*", match.string):
        return _SECOND
    alone = re.fullmatch(r"-?\d+·\d+[^-+*/]*(?:/\D+)?", match.string)
    return _INSTEAD if whole == "1" or (alone and fraction[-1] != "0") else _FIRST


def _e_for_ten(match: re.Match[str]) -> _Order:
    if re.match(r"\*?[ijt]\b", match.string[match.end() :]):
        return _SECOND
    return _PERHAPS if "*" in match["times"] else _INSTEAD


def _e_in_a_motion(match: re.Match[str]) -> _Order:
    """An exponent that goes on to t is a decay, as in 0,5e^-0,2 t."""
    decays = re.match(r"[\d, *·×(]*t(?!an)", match.string[match.end() + len(match["power"]) :])
    return _SECOND if decays else _e_for_ten(match)


def _exponent_in_degrees(match: re.Match[str]) -> _Order:
    return _FIRST if float((match["after"] or match["before"]).replace(",", ".")) > 6.3 else _SECOND


# A number starts here, and not an index or an exponent. But j1·7 is an angle, and k^0·5 a root.
_WHOLE_PART = rf"(?:(?:{_START}(?<![\^eE][-+])|(?<=\b[ij])|(?<=sin|cos))\d{{1,20}}|(?<![\w.])0)"
_RAISED_POINTS = [
    _rule(
        rf"({_WHOLE_PART})·(?!10(?:\^|\*\*|-\d|[1-9](?![\d×xX·*]| [×xX·*])))(\d+)(?!\d|\.(?!10)\d)",
        r"\1.\2",
        _raised_point,
    ),
    _rule(rf"({_WHOLE_PART})·(10[1-9])(?!\d)", r"\1.\2", _SECOND),  # 9·107 may be a power of ten too
]
_POWERS_OF_TEN = [
    # A PDF pastes 9 × 10⁷ as 9 × 107.
    _rule(
        rf"(?<=[])}}\w.])(?P<times>{_TIMES})10(?P<sign> ?- ?| ?)(?P<power>{_EXPONENT})",
        r"\g<times>10^(\g<sign>\g<power>)",
        _lost_superscript,
    ),
    _rule(rf"(?<=\d) 10(-{_EXPONENT})", r"*10^(\1)", _SECOND),
    _rule(rf"(?<=\]) ?10(-?{_EXPONENT})", r"×10^(\1)", _INSTEAD),
    _rule(rf"^(-?)10(-{_EXPONENT})(?= ?[×xX·]|(?: ?\*)?\s*[\[({{\n])", r"\g<1>10^(\2)", _INSTEAD),
    _rule(rf"^(-?)10({_EXPONENT})(?=(?: ?[×xX·])?\s*[\[({{]|{_TIMES}\n)", r"\g<1>10^\2", _INSTEAD),
    _rule(rf"{_START}10(-?{_EXPONENT})", r"10^(\1)", _PERHAPS),
    _rule(r"(?<=[×xX·* ])10 ?(?:\*|(?=[+(]))(\([-+]?\d\d?\)|\+?\d\d?)(?![\d.])", r"10^\1", _PERHAPS),
    _rule(rf"\(10\)(-?{_EXPONENT})", r"(10^\1)", _PERHAPS),
    # A full stop as the sign of multiplication: 9.10^7. But 2.10^2 may well be a square.
    _rule(
        rf"(?<=[])\d]) ?\. ?10(?=(?P<power>{_RAISED}))",
        "×10",
        lambda match: _SECOND if match["power"].strip("^*(){}") == "2" else _INSTEAD,
    ),
    _rule(rf"(?<=\d)\.10(-{_EXPONENT})", r"×10^(\1)", _FIRST),
    # 7.69 x 10e-2 mixes two notations.
    _rule(
        rf"(?<=[])}}\d])(?P<times>{_TIMES})10[eE]([-+]?\d\d?)(?!\d)",
        r"×10^(\2)",
        lambda match: _PERHAPS if "*" in match["times"] else _INSTEAD,
    ),
    _rule(rf"{_START}10[eE](?=-?\d)", "1e", _PERHAPS),
    # A calculator's key, and its display, which leaves the ten out.
    _rule(r"(?<=\d) ?(?:exp|EXP) ?(\([-+]?\d\d?\)|[-+]?\d\d?)(?![\w.])", r"×10^\1", _PERHAPS),
    _rule(rf"{_START}(\d[.,]\d{{1,20}})(?={_RAISED})", r"\1×10", _PERHAPS),
    _rule(r"^(-?\d[.,]\d+) ?([-+]\d\d?)(?=$| [A-Za-z])", r"\1e\2", _PERHAPS),
]
_DENOMINATORS = [
    _rule(
        rf"/ ?({_NUMBER})(?P<times>{_TIMES}| )(10(?!\^[({{]?-){_RAISED})",
        r"/(\1*\3)",
        lambda match: _SECOND if match["times"].strip() in ("*", "") else _FIRST,
    ),
    _rule(rf"/ ?({_NUMBER})(?:{_TIMES}| )(10(?=\^[({{]?-){_RAISED})", r"/(\1*\2)", _SECOND),
]
_ONE_VALUE = [
    _rule(r"(?<=[\w)°]) \(-?\d[\d.,]*(?:e-?\d+)?(?: ?[A-Za-z°][^()]{0,12})?\)$", "", _PERHAPS),  # 1/3 (0.333)
    _rule(r"(?<=\d) / [\d.,]+ ?[A-Za-z°].{0,12}$", "", _PERHAPS),  # 43.7 / 6.96 Hz
    _rule(r"^\(\d\) (?=\S)", "", _PERHAPS),  # the number of the part
    _rule(r"^(-?\d{1,9}[.,]\d{0,9})\((\d{1,6})\)", r"\1\2\2\2\2\2\2", _PERHAPS),  # a recurring decimal
    _rule(r"(?<=\))(?:\(1/2\)|1/2|0\.5)(?![\d.])", "^(1/2)", _PERHAPS),
    _rule(r"(?<=\))2(?![\d.])", "^2", _PERHAPS),
    _rule(
        rf"^([^()]{{0,40}}[\dij] ?[-+][^()^]{{1,40}}?)({_TIMES}10{_RAISED})", r"(\1)\2", _PERHAPS
    ),  # 7.5 - 1.8i × 10^-2
]
_PREFIX_CASE = [
    _rule(r"(?<![A-Za-z])M(?=(?:m|s)\b)", "mega", _PERHAPS),
    _rule(r"(?<![A-Za-z])M(?=rad)", "mega", _INSTEAD),
    _rule(r"(?<![A-Za-z])G(?=rad ?/)", "giga", _INSTEAD),  # alone, Grad is German for degrees
]
_FREQUENCY = [
    _rule(r"(?<=\d) ?(?:(?: 1 ?)?/ ?|per )min(?:ute)?$|(?<=\d) ?min\^?\(?-1\)?$", " rpm", _INSTEAD),
    _rule(r"(?<![A-Za-z/])(?:rps|rads)$", "rad/s", _PERHAPS),
]
_HERTZ_AS_RATE = _rule(r"(?i:(?<=\d) ?hz)$", " 1/s", _SECOND)
# A unit on one entry usually holds for all, but in [5%, 0.03] the sign belongs to its own entry.
_OWN_PERCENT_SIGN = _rule(
    r"(?<=\d) ?%", "/100", lambda match: _INSTEAD if re.search(r"%[^%]*\d[^%]*$", match.string) else _SECOND
)
_TRIGONOMETRY = _rule(
    rf"((?:sin|cos|tan){BREAK}? ?(?:\((?:[^()]{{0,40}}[-+] ?)?)?-?{_NUMBER}){_NO_UNIT}(?! ?[t(])", r"\1°", _PERHAPS
)
_COMPLEX = [
    _rule(r"(?<=[\d )*×·])e(?=-?[ij]\d)", "e^", _INSTEAD),
    _rule(
        rf"(?:e\^|exp)[ ({{]*[-+]? ?(?:1?[ij][ *·×(]*[-+]?(?P<after>{_NUMBER}){_NO_UNIT}"
        rf"|(?P<before>{_NUMBER})(?= ?(?:[*·×]1?)?[ij](?![\w*/{BREAK}])))",
        r"\g<0>°",
        _exponent_in_degrees,
    ),
    # A stroke, a space or brackets for the sign of an angle.
    _rule(rf"^({_NUMBER}) ?[/( ] ?(-?{_NUMBER} ?(?:°|deg)?)\)?$", r"\1∠\2", _PERHAPS),
    # numpy pads the real part: 775. +50.j
    _rule(r"(?<=[\d.]) +(?=[-+]\d+\.\d*(?:e[-+]\d+)?j)", "", _SECOND),
]
_MULTIPLE_OF_PI = _rule(rf"^(?!.*(?:180|360))[-\d.,*/·×( {BREAK}]*pi[\d.,*/·×) {BREAK}]*$", r"\g<0> rad", _INSTEAD)
_PREFIXES = {"M": 6, "G": 9, "n": -9}
"""Those that pass for a unit when their own is left out, as in 50M."""


@lru_cache(maxsize=512)
def _rules(expectation: Expectation) -> list[_Rule]:
    taken = {name[:1].lower() for name in expectation.symbols}
    unit = (expectation.units or ("",))[0]
    rules = [*_RAISED_POINTS, *_POWERS_OF_TEN]
    if "e" not in taken:
        order = _e_in_a_motion if expectation.variable == "t" else _e_for_ten
        rules.append(_rule(rf"(?<=\d)(?P<times>{_TIMES}| ?)[eE](?=(?P<power>{_RAISED}))", "×10", order))
    rules += [*_DENOMINATORS, _TRIGONOMETRY]
    if not expectation.shape:
        rules += _ONE_VALUE
    elif not unit:
        rules.append(_OWN_PERCENT_SIGN)
    if unit in ("rad/s", "Hz"):
        rules += _FREQUENCY
    if unit == "1/s":
        rules.append(_HERTZ_AS_RATE)
    if unit == "deg":
        rules.append(_MULTIPLE_OF_PI)
    if expectation.imaginary:
        rules += _COMPLEX
    if not expectation.symbols:
        rules += _PREFIX_CASE
        rules += [_rule(rf"(?<=\d) ?{p}(?![\w/^])", f"e{power}", _PERHAPS) for p, power in _PREFIXES.items()]
    return rules
