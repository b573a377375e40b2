"""Turn a skeleton (see `numerals`) into the grammar's tokens, grouped by their brackets."""

import re
from dataclasses import dataclass, field
from itertools import count

from grader.answers.characters import BREAK
from grader.answers.expectation import Expectation
from grader.answers.names import vocabulary
from grader.answers.numerals import POINT_NUMBER, SLOT
from grader.answers.refusal import MAX_NESTING, Unreadable, quoted, too_deep
from grader.answers.unit_finding import OWN_FACTOR, RADIANS

Token = tuple[str, str]
"""A terminal of the grammar and its value. SPACE and NEWLINE are settled before the grammar sees them."""

IN_WORD = "word"
"""The value of the JOIN between two names that were run together."""

_PIECE = re.compile(rf"[A-Za-z]\w*|{POINT_NUMBER}| +|.", re.ASCII | re.DOTALL)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_SIGNS = {
    "+": "SIGN",
    "-": "SIGN",
    "*": "JOIN",
    "/": "JOIN",
    "^": "_CARET",
    ",": "_COMMA",
    "\t": "_COMMA",
    ";": "_SEMICOLON",
    "\n": "NEWLINE",
    " ": "SPACE",
    "  ": "SPACE",
    "∠": "_ANGLE",
    "'": "SUFFIX",
    "°": "SUFFIX",
}


@dataclass(slots=True)
class Bracket:
    opener: str
    items: list["Token | Bracket"] = field(default_factory=list)


def split_pieces(skeleton: str) -> list[str]:
    """Split into words, numbers and single signs. A run of spaces is cut to two at most."""
    return [piece[:2] if piece[0] == " " else piece for piece in _PIECE.findall(skeleton)]


def bracketed(pieces: list[str], expectation: Expectation) -> Bracket:
    names = vocabulary(expectation)
    words = {piece: names.split(piece) for piece in set(pieces) if piece[0].isalpha()}
    slots = count()
    opened = [Bracket("")]
    for place, piece in enumerate(pieces):
        items = opened[-1].items
        if piece == SLOT:
            items.append(("SLOT", str(next(slots))))
        elif piece == "^" and items[-1:] == [("FUNCTION", "e")]:
            items[-1] = ("FUNCTION", "exp")
        elif piece in _SIGNS:
            items.append((_SIGNS[piece], piece))
        elif piece in _CLOSERS:
            opened.append(Bracket(piece))
            items.append(opened[-1])
            if len(opened) > MAX_NESTING + 1:
                raise too_deep()
        elif piece in _CLOSERS.values():
            if _CLOSERS.get(opened.pop().opener) != piece:
                raise Unreadable(f'The bracket "{piece}" has no partner. Check that the brackets pair up.')
        elif piece in words:
            raised = pieces[place + 1 : place + 2] == ["^"]
            word = words[piece]
            if raised and piece[-1] == "e" and (piece == "e" or not word) and "e" not in expectation.symbols:
                before = names.split(piece[:-1])
                word = None if before is None else (*before, ("FUNCTION", "e"))
            if word is None:
                raise names.unknown(piece)
            for name in word[:-1]:
                items += [name] if name[0] == "FUNCTION" else [name, ("JOIN", IN_WORD)]
            items.append(word[-1])
        elif piece != BREAK:
            items.append(_literal(piece))
    if len(opened) > 1:
        raise Unreadable(f'The bracket "{opened[-1].opener}" is never closed. Check that the brackets pair up.')
    return opened[0]


def _literal(piece: str) -> Token:
    if piece == RADIANS:
        return "SUFFIX", "rad"
    if piece[0] == OWN_FACTOR:
        return "UNIT", piece[1:]
    if piece.isascii() and piece.lstrip(".")[:1].isdigit():
        return "NUMBER", piece
    raise Unreadable(
        f"The character {quoted(piece)} cannot be read where it stands. "
        "Use numbers, the problem's symbols, brackets and + - * / ^."
    )
