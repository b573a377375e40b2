"""What the spaces mean: the gap between two entries, a product, or nothing."""

from enum import Enum, auto
from itertools import groupby

from grader.answers.refusal import Unreadable
from grader.answers.tokens import Bracket, Token

_Item = Token | Bracket

_VALUES = ("SLOT", "NUMBER", "SYMBOL", "CONSTANT", "SQUARE", "BRACKET")
_ENDS = (*_VALUES, "SUFFIX", "UNIT")
_STARTS = (*_VALUES, "FUNCTION")
_SEPARATORS = ("_COMMA", "_SEMICOLON", "NEWLINE")
_COMMA, _SEMICOLON = ("_COMMA", ","), ("_SEMICOLON", ";")


class SideBySide(Unreadable):
    """Two numbers have no operator between them. Any other error about the same answer is reported in preference."""


class Spacing(Enum):
    """Which spaces separate the entries of a list."""

    NONE = auto()
    BETWEEN_VALUES = auto()
    """As in MATLAB: [1 -2] has two entries, and [1 - 2] one."""
    WIDE = auto()
    """Only two spaces or more, as in [2 k  -k]."""
    BEFORE_SIGNS = auto()
    """Those before any sign too, since a word processor sets 1 -2 as 1 - 2."""


def spaced(bracket: Bracket, spacing: Spacing) -> list[Token]:
    """The tokens inside a bracket, with every separator and every implied product written out."""
    items = _collapse_separators(bracket.items)
    non_spaces = [(place, item) for place, item in enumerate(items) if _kind(item) != "SPACE"]
    lists = {place for place, item in non_spaces if isinstance(item, Bracket) and _is_list(item, spacing)}
    gaps = set() if lists else _gaps(items, spacing)
    # With no list in sight, it may yet be in round brackets: k*(1 -2).
    look_inside = not (lists or gaps or any(_kind(item) in _SEPARATORS for item in items))
    tokens: list[Token] = []
    last, previous = -1, ("", "")
    for order, (place, item) in enumerate(non_spaces):
        kind = _kind(item)
        if place in gaps or (place in lists and last in lists):
            tokens.append(_COMMA)
        elif previous[0] in _ENDS and kind in _STARTS:
            if {previous[0], kind} <= {"SLOT", "NUMBER"}:
                raise SideBySide("Two numbers stand side by side. Type one number, or put a sign between them.")
            tokens.append(("JOIN", " " if place > last + 1 else ""))
        if isinstance(item, Bracket):
            argument = previous[0] == "FUNCTION" and previous[1] != "diag"
            inner = spacing if place in lists or (look_inside and not argument) else Spacing.NONE
            tokens += [("_OPEN", item.opener), *spaced(item, inner), ("_CLOSE", ")")]
        elif kind == "FUNCTION" and (order + 1 == len(non_spaces) or _kind(non_spaces[order + 1][1]) != "BRACKET"):
            tokens.append(("BARE_FUNCTION", item[1]))
        else:
            tokens.append(item)
        last, previous = place, (kind, "" if isinstance(item, Bracket) else item[1])
    return tokens


def _kind(item: _Item) -> str:
    return "BRACKET" if isinstance(item, Bracket) else item[0]


def _collapse_separators(items: list[_Item]) -> list[_Item]:
    """One separator or space for each run of them, and none at the ends."""
    runs = [
        (between, list(run)) for between, run in groupby(items, lambda item: _kind(item) in (*_SEPARATORS, "SPACE"))
    ]
    runs = [
        run
        for place, run in enumerate(runs)
        if not run[0] or 0 < place < len(runs) - 1 or _is_leading_comma(place, run)
    ]
    kinds = [{_kind(item) for item in run} for _, run in runs]
    by_lines = any("NEWLINE" in kind and "_SEMICOLON" not in kind for kind in kinds)
    tidied: list[_Item] = []
    for (between, run), kind in zip(runs, kinds, strict=True):
        if not between:
            tidied += run
        elif run.count(_COMMA) > 1:
            raise Unreadable("There is nothing between two commas. Type 0 for an entry that is zero.")
        elif "NEWLINE" in kind or ("_SEMICOLON" in kind and not by_lines):
            tidied.append(_SEMICOLON)
        else:
            tidied.append(run[0] if kind == {"SPACE"} else _COMMA)
    return tidied


def _is_leading_comma(place: int, run: tuple[bool, list[_Item]]) -> bool:
    """Keep a leading comma, to be refused: without it ",5" would pass for 5."""
    return place == 0 and _COMMA in run[1]


def _gaps(items: list[_Item], spacing: Spacing) -> set[int]:
    """The places of the items that start a new entry after a space."""
    if spacing is Spacing.NONE:
        return set()
    kinds = [*map(_kind, items), ""]
    return {
        place + 1
        for place, item in enumerate(items)
        if kinds[place] == "SPACE"
        and kinds[place - 1] in _ENDS
        and (spacing is not Spacing.WIDE or item == ("SPACE", "  "))
        and (
            kinds[place + 1] in _STARTS
            or (kinds[place + 1] == "SIGN" and (kinds[place + 2] != "SPACE" or spacing is Spacing.BEFORE_SIGNS))
        )
    }


def _is_list(bracket: Bracket, spacing: Spacing) -> bool:
    items = _collapse_separators(bracket.items)
    kinds = [*map(_kind, items)]
    if any(kind in _SEPARATORS for kind in kinds):
        return True
    gaps = _gaps(items, spacing)
    # Round brackets hold a formula, unless they hold two numbers in a row.
    if any(bracket.opener != "(" or kinds[place - 2] == kinds[place] == "SLOT" for place in gaps):
        return True
    return any(isinstance(item, Bracket) and _is_list(item, spacing) for item in items)
