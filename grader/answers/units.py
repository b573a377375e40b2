"""A unit as people type it (Ns/m, kg m2, lb-s^2/in), and its conversion to the part's own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from itertools import islice, product
from math import tau
from typing import TYPE_CHECKING, Any

Powers = tuple[tuple[str, int], ...]

_SPELLINGS = {
    "meter": "m meter meters metre metres",
    "millimeter": "mm",
    "centimeter": "cm",
    "micrometer": "um mum micron microns",
    "kilometer": "km",
    "kilogram": "kg kgs kilogram kilograms",
    "gram": "g gm gms gram grams",
    "tonne": "tonne tonnes Mg",
    "second": "s sec secs second seconds",
    "millisecond": "ms",
    "minute": "min mins minute minutes",
    "radian": "rad rads radian radians",
    "milliradian": "mrad",
    "kiloradian": "krad",
    "degree": "° deg degs degree degrees grad grados graus",
    "turn": "rev revs revolution revolutions cycle cycles cyc",
    "hertz": "hz hertz cps rps",
    "kilohertz": "khz",
    "rpm": "rpm cpm",
    "newton": "n newton newtons",
    "kilonewton": "kn",
    "joule": "j joule joules",
    "millijoule": "mj",
    "megajoule": "MJ",
    "kilojoule": "kj",
    "watt": "W watt watts",
    "pascal": "pa",
    "kilopascal": "kpa",
    "millipascal": "mPa",
    "megapascal": "mpa",
    "gigapascal": "gpa",
    "inch": "in inch inches",
    "milliinch": "mil mils thou",
    "microinch": "uin muin",
    "foot": "ft foot feet",
    "lbf": "lbf",
    "lbm": "lbm",
    "lbf lbm": "lb lbs pound pounds",
    "kilolbf": "kip kips klb klbf",
    "kgf": "kgf",
    "slug": "slug slugs",
    "psi": "psi",
    "percent": "% percent",
}
# A spelling in small letters holds in any case; one with a capital, only as it stands.
_MEANINGS = {word: names.split() for names, words in _SPELLINGS.items() for word in words.split()}
_USUAL_PREFIXES = {"nano": "n", "micro": "u mu", "milli": "m", "centi": "c", "kilo": "k K", "mega": "M", "giga": "G"}
_RARE_PREFIXES = {
    "quecto": "q",
    "ronto": "r",
    "yocto": "y",
    "zepto": "z",
    "atto": "a",
    "femto": "f",
    "pico": "p",
    "deci": "d",
    "deca": "da",
    "hecto": "h",
    "tera": "T",
    "peta": "P",
    "exa": "E",
    "zetta": "Z",
    "yotta": "Y",
    "ronna": "R",
    "quetta": "Q",
}
_SI_SYMBOLS = {
    "meter": "m",
    "gram": "g",
    "second": "s sec",
    "radian": "rad rads",
    "hertz": "Hz hz",
    "newton": "N",
    "joule": "J",
    "watt": "W",
    "pascal": "Pa",
}
_PREFIXED = {
    spelling: [prefix + unit]
    for prefix, letters in (_RARE_PREFIXES | _USUAL_PREFIXES).items()
    for unit, symbols in _SI_SYMBOLS.items()
    for spelling in (
        *(letter + symbol for letter in letters.split() for symbol in symbols.split()),
        *(prefix + word for word in (*_SPELLINGS[unit].split(), *symbols.split())),
    )
}
_PIECE = re.compile(
    r"(?:(?P<word>[A-Za-z°%]+)|(?P<close>[])}]))(?:(?:\^[({](?=-?\d[)}]))(?P<inner>-?\d).|\^?(?P<power>-?\d))?"
    r"|(?P<open>[(\[{])|(?P<over>/)|1(?= ?/)|[ *.]|-(?=[A-Za-z])"
)
_MAX_MEANINGS = 32
_CYCLIC = ((("hertz", 1),), (("rpm", 1),))


@lru_cache(maxsize=4096)
def _splits(word: str) -> tuple[tuple[str, ...], ...]:
    """The ways to take a word as units run together, those of fewest units first."""
    if not word:
        return ((),)
    ways = [
        (name, *rest)
        for end in range(len(word), 0, -1)
        for name in _units_spelled(word[:end])
        for rest in _splits(word[end:])
        if len(rest) < 4
    ]
    return tuple(sorted(ways, key=len)[:_MAX_MEANINGS])


def _units_spelled(word: str) -> list[str]:
    """The units that a word may name. mHz is not MHz, but Mm is taken for mm, capitalised by a phone."""
    small = word.lower()
    spelled_out = _PREFIXED.get(small) if len(word) > 5 else None
    return _MEANINGS.get(word) or _MEANINGS.get(small) or _PREFIXED.get(word) or spelled_out or []


def needs_rare_prefix(typed: str) -> bool:
    """Whether it is a unit only by a rare prefix, as "as" and "am" are."""
    return all(any(name.startswith(tuple(_RARE_PREFIXES)) for name, _ in powers) for powers in meanings(typed))


def is_unit_word(word: str) -> bool:
    return word == "per" or (len(word) < 20 and not word.isdigit() and bool(_splits(word.rstrip("1234"))))


@lru_cache(maxsize=4096)
def meanings(typed: str) -> tuple[Powers, ...]:
    """What a typed unit may mean, the likeliest first; nothing if it is not a unit."""
    typed = re.sub(r"\bper\b", "/", typed).strip()
    pieces = list(_PIECE.finditer(typed))
    if not pieces or sum(len(piece[0]) for piece in pieces) != len(typed) or typed[-1] in "/*.":
        return ()
    words = [_splits(piece["word"]) for piece in pieces if piece["word"]]
    found = (
        _powers(pieces, iter(choice), wide_slash)
        for choice in islice(product(*words), _MAX_MEANINGS)
        for wide_slash in (True, False)
    )
    likely = tuple(dict.fromkeys(powers for powers in found if powers))
    above, _, below = typed.partition("/")
    if below.count("/") == 1 and "(" not in typed:  # N/m/s, for newtons per (metre per second)
        return likely + meanings(f"{above}/({below})")
    return likely


def _powers(pieces: list[re.Match[str]], words: Iterator[tuple[str, ...]], wide_slash: bool) -> Powers:
    """Each unit with its exponent. With `wide_slash`, all that follows a slash is denominator, as in rad/N m."""
    outer: list[tuple[list[tuple[str, int]], int]] = []
    powers: list[tuple[str, int]] = []
    sign = 1
    for piece in pieces:
        power = int(piece["inner"] or piece["power"] or 1)
        if piece["over"]:
            sign = -1
        elif piece["open"]:
            outer.append((powers, sign))
            powers, sign = [], 1
        elif piece["word"]:
            *others, last = next(words)
            powers += [*((name, sign) for name in others), (last, sign * power)]
        elif piece["close"]:
            if not outer or not powers:
                return ()
            inner, (powers, sign) = powers, outer.pop()
            powers += [(name, sign * power * own) for name, own in inner]
        if not wide_slash and (piece["word"] or piece["close"]):
            sign = 1
    return () if outer or any(abs(power) > 9 for _, power in powers) else tuple(powers)


if TYPE_CHECKING:
    from pint import UnitRegistry


@dataclass(frozen=True, slots=True)
class Conversion:
    typed: str
    target: str | None
    """None for a unit of the wrong dimension."""
    factor: float = 1.0


@lru_cache(maxsize=4096)
def convert(typed: str, units: tuple[str, ...] | None) -> Conversion:
    if units is None or (units and typed == units[0]):
        return Conversion(typed, typed)
    for target in units:
        for wanted in (*meanings(target)[:1], *_as_gravity(target)) if target else ((),):
            for meaning in (*meanings(typed), *_as_gravity(typed)):
                factor = 1.0 if meaning == wanted else _factor(meaning, wanted)
                if factor is not None:
                    return Conversion(typed, target, factor)
    return Conversion(typed, None)


def _as_gravity(unit: str) -> tuple[Powers, ...]:
    """Alone, g is an acceleration as well as a gram."""
    return ((("gravity", 1),),) if unit.lower() == "g" else ()


def _factor(typed: Powers, wanted: Powers) -> float | None:
    typed_size, typed_angle, typed_dimension = _measure(typed)
    wanted_size, wanted_angle, wanted_dimension = _measure(wanted)
    if typed_dimension != wanted_dimension:
        return None
    if typed_angle != wanted_angle:
        if not wanted_dimension:  # a pure number may be called radians, but is no other angle
            return 1.0 if typed == (("radian", 1),) and not wanted else None
        if not typed_angle and wanted in _CYCLIC:
            return typed_size * (tau / wanted_size)  # 1/s counts whatever the part counts
    return typed_size / wanted_size


@lru_cache(maxsize=1024)
def _measure(powers: Powers) -> tuple[float, float, dict[str, float]]:
    """The size in SI units and radians, the power of angle, and the rest of the dimension."""
    registry = _registry()
    quantity = registry.Quantity(1.0)
    for name, power in powers:
        quantity = quantity * registry.Quantity(1.0, name) ** power
    dimension = {name: float(power.real) for name, power in quantity.dimensionality.items()}
    return float(quantity.to_root_units().magnitude), dimension.pop("[angle]", 0), dimension


@cache
def _registry() -> "UnitRegistry[Any]":
    from pint import UnitRegistry

    return UnitRegistry(files(__package__).joinpath("units.txt").read_text("utf-8").splitlines())
