"""Find the units in an answer, which stand after the whole or after each entry."""

import re
from dataclasses import replace
from itertools import takewhile

from grader.answers.characters import BREAK
from grader.answers.expectation import Expectation
from grader.answers.names import vocabulary
from grader.answers.numerals import SLOT
from grader.answers.units import Conversion, convert, is_unit_word, meanings, needs_rare_prefix

OWN_FACTOR = "\0"
"""Starts the piece that stands for one entry's unit, where the entries' units differ."""
RADIANS = "\1"
"""The piece for "rad" in the angle of a sine or of a polar number."""

_ANGLES = {meanings("deg"): "°", meanings("rad"): RADIANS}
_FUNCTIONS_OF_ANGLES = ("sin", "cos", "tan", "exp")
_MAX_UNIT_WORDS = 600  # a unit on each entry of a 12 by 12 matrix
_LONGEST_UNIT = 20  # in pieces
_UNIT_PUNCTUATION = frozenset("*/^-.()[]{} 1234") | {"  "}
_ENDS_A_VALUE = re.compile(rf"[]{SLOT})}}'°\w{RADIANS}]")
_RESTATED = re.compile(rf"{SLOT} ?([^{SLOT}]{{1,20}}?) (\(=? ?-?{SLOT} ?([^{SLOT}]{{1,20}})\))$")


def without_restatement(skeleton: str) -> str:
    """Drop a repetition in another unit, such as the brackets of 43.7 rad/s (6.96 Hz)."""
    match = _RESTATED.search(skeleton) if skeleton.endswith(")") else None
    # A sine is not seconds times inches.
    if match and "sin" not in match[1] and match[1] != match[3] and all(map(meanings, match.group(1, 3))):
        return skeleton[: match.start(2)]
    return skeleton


def take_units(pieces: list[str], expectation: Expectation) -> tuple[list[str], Conversion | None]:
    """The pieces without their units, and the conversion that applies to them all."""
    pieces, in_angles = _mark_angles(pieces)
    found: list[tuple[int, int, Conversion]] = []
    done = 0
    units = {piece for piece in set(pieces) if _is_surely_unit(piece, expectation)}
    anchors = [place for place, piece in enumerate(pieces) if piece in units and place not in in_angles]
    for anchor in anchors[:_MAX_UNIT_WORDS]:
        if anchor >= done and (span := _unit_around(pieces, anchor, done, in_angles, expectation)):
            found.append(span)
            done = span[1]
    if not found:
        return pieces, None
    wrong = [unit for _, _, unit in found if unit.target is None]
    alike = bool(wrong) or len({unit.factor for _, _, unit in found}) == 1
    for start, end, unit in reversed(found):
        pieces[start:end] = [] if alike else [f"{OWN_FACTOR}{unit.factor!r}"]
    first = wrong[0] if wrong else found[0][2]
    return pieces, first if alike else replace(first, factor=1.0)


def _mark_angles(pieces: list[str]) -> tuple[list[str], set[int]]:
    """Find the degree signs and radians that belong to a sine, an exponential or a polar angle."""
    pieces = list(pieces)
    places = set()
    inside = [False]
    for place, piece in enumerate(pieces):
        if piece in ("(", "[", "{"):
            inside.append(inside[-1])
            if "".join(pieces[max(0, place - 3) : place]).rstrip(BREAK + " ").endswith(_FUNCTIONS_OF_ANGLES):
                inside[-2] = len(inside) > 2 and inside[-3]
        elif piece in (")", "]", "}"):
            inside = inside[:-1] or [False]
        elif piece in (",", ";", "\n", "\t"):
            inside[-1] = False
        elif piece == "∠" or piece == "e" or piece.lower().endswith(_FUNCTIONS_OF_ANGLES):
            inside[-1] = True
        elif inside[-1] and (angle := _ANGLES.get(meanings(piece))):
            places.add(place)
            pieces[place] = angle
    return pieces, places


def _is_surely_unit(piece: str, expectation: Expectation) -> bool:
    if not is_unit_word(piece) or (piece == "j" and "J" not in (expectation.units or ())):
        return False
    names = vocabulary(expectation).split(piece)
    if not names or (piece in (expectation.units or ()) and piece not in expectation.symbols):
        return True
    own_words = re.findall("[A-Za-z]+", " ".join(expectation.units or ()))
    return len(names) > 1 and piece in ("mm", *own_words)


def _unit_around(
    pieces: list[str], anchor: int, done: int, in_angles: set[int], expectation: Expectation
) -> tuple[int, int, Conversion] | None:
    """Find the longest unit around pieces[anchor]. It starts on a symbol only if that makes it the part's unit."""

    def may_belong(place: int) -> bool:
        return place not in in_angles and (pieces[place] in _UNIT_PUNCTUATION or is_unit_word(pieces[place]))

    starts = takewhile(may_belong, range(anchor, max(done, anchor - _LONGEST_UNIT, 1) - 1, -1))
    lasts = list(takewhile(may_belong, range(anchor, min(len(pieces), anchor + _LONGEST_UNIT))))
    ends = [last + 1 for last in reversed(lasts) if pieces[last].strip() and _ends_entry(pieces, last + 1)]
    for start in reversed(list(starts)):
        if not _ENDS_A_VALUE.fullmatch(pieces[start - 1][-1]):
            continue
        for end in ends:
            typed = "".join(pieces[start:end]).strip().removeprefix("*").strip()
            if typed[0] in "-." or not meanings(typed):
                continue
            if typed[0] + typed[-1] in ("()", "[]", "{}") and meanings(typed[1:-1]):
                typed = typed[1:-1].strip()
            unit = convert(re.sub(r"\^[({](-?\d)[)}]", r"^\1", typed), expectation.units)
            words = (piece for piece in pieces[start:end] if piece not in _UNIT_PUNCTUATION)
            sure = _is_surely_unit(next(words), expectation)
            if (sure and not needs_rare_prefix(typed)) or (unit.target is not None and expectation.units is not None):
                return start, end, unit
            break
    return None


def _ends_entry(pieces: list[str], place: int) -> bool:
    following = "".join(pieces[place : place + 2])
    if following.startswith(" "):
        return not following.lstrip().startswith(("*", "/", "^"))
    return not following or following[0] in ",;\t\n)]}∠+"
