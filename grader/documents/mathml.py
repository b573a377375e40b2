"""MathML as blocks of plain text: matrices in rows and columns, and all else on one line."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TypeAlias
from xml.etree.ElementTree import Element

from rich.cells import cell_len

from grader.documents.scripts import RAISABLE, raised

Block: TypeAlias = list[str]
"""Lines of one width. The middle one, or the upper of the middle two, is the baseline."""

_PLAIN = str.maketrans({"−": "-", "⋅": "·", "⊤": "T", "∣": "|", "\N{NO-BREAK SPACE}": " "})
_ACCENTS = {"\N{DOT ABOVE}": "'", "\N{DIAERESIS}": "''"}
_STYLED = re.compile("[\u2100-\u214f\U0001d400-\U0001d7ff]")
"""Italic, bold and script letters."""
_SPACED = set("=+-×±÷≤↔")
_ATOM = re.compile(r"[^\s/()]*(?:\((?:[^()]|\([^()]*\))*\))?[⁰¹²³⁴⁵⁶⁷⁸⁹]*")


def padded(text: str, width: int, right: bool = False) -> str:
    gap = " " * (width - cell_len(text))
    return gap + text if right else text + gap


def beside(blocks: Sequence[Block], gap: str = "") -> Block:
    """Side by side, on one baseline."""
    height = max(map(len, blocks), default=1)
    columns = []
    for block in blocks:
        above, width = (height - 1) // 2 - (len(block) - 1) // 2, max(map(cell_len, block))
        lines = [""] * above + block + [""] * (height - above - len(block))
        columns.append([padded(line, width) for line in lines])
    return [gap.join(pieces) for pieces in zip(*columns, strict=True)] or [""]


def block_of(node: Element) -> Block:
    match node.tag:
        case "mi" | "mn" | "mo" | "mtext":
            return [_characters(node)]
        case "mspace":
            return ["  " if node.get("width") == "1em" else " "]
        case "mtable":
            return _matrix(node)
        case "mfrac":
            above, below = map(_line, node)
            return [f"{above if ' + ' not in above and ' - ' not in above else f'({above})'}/{_grouped(below)}"]
        case "msqrt":
            return [f"√{_grouped(_row(node)[0])}"]
        case "mover":
            return [_line(node[0]) + _ACCENTS.get(node[1].text or "", "")]
        case "msub" | "munder":
            return [_subscripted(node)]
        case "msup":
            return beside([block_of(node[0]), [_superscript(node[1])]])
        case "msubsup" | "munderover":
            return [_subscripted(node) + _superscript(node[2])]
    return block_of(node[1]) if len(node) == 3 and node[1].tag == "mtable" else _row(node)


def _characters(node: Element) -> str:
    return _STYLED.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), node.text or "").translate(_PLAIN)


def _line(node: Element) -> str:
    return " ".join(block_of(node)).strip()


def _grouped(text: str) -> str:
    return text if _ATOM.fullmatch(text) else f"({text})"


def _subscripted(node: Element) -> str:
    """The primes that stand for dots come last."""
    base, text = _line(node[0]), _line(node[1]).replace(" ", "")
    letter = base.rstrip("'")
    return letter + (text if text.isdigit() else f"_{text}" if text.isalnum() else f"_({text})") + base[len(letter) :]


def _superscript(node: Element) -> str:
    text = _line(node)
    return raised(text) if set(text) <= set(RAISABLE) else f"^{_grouped(text)}"


def _row(nodes: Iterable[Element]) -> Block:
    """Factors are parted by a space, and so are an operator and its operands. A sign is not."""
    blocks: list[Block] = []
    after_operand = False
    previous = ""
    for node in nodes:
        block = block_of(node)
        text = block[0]
        if text == "\N{ZERO WIDTH SPACE}":
            after_operand, previous = True, "break"
            continue
        if node.tag == "mspace":
            # Within a number it only groups the digits.
            if previous != "mn" or len(text) > 1:
                blocks.append(block)
            after_operand = after_operand and previous == "mn" and len(text) == 1
            previous = "digits" if after_operand else ""
            continue
        if node.tag == "mo" and text in _SPACED:
            binary = after_operand or text == "=" or (not blocks and node.get("form") == "infix")
            blocks.append([f" {text} " if binary else text])
            after_operand = False
        elif text in (",", "/", "(", ")", "|", "[", "]", "°"):
            blocks.append([", " if text == "," else text])
            after_operand = text in (")", "]", "°")
        else:
            joined = (previous == "digits" and node.tag == "mn") or (previous == "mo" and text[0] == "(")
            if after_operand and not joined:
                blocks.append([" "])
            # A fraction before a factor would seem to take it into its denominator.
            if after_operand and previous == "mfrac":
                blocks[-2] = [f"({blocks[-2][0]})"]
            blocks.append(block)
            after_operand = True
        previous = node.tag
    return beside(blocks)


def _matrix(table: Element) -> Block:
    rows = [[_line(cell) for cell in row] for row in table]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    return [f"[ {'  '.join(padded(c, w, right=True) for c, w in zip(row, widths, strict=True))} ]" for row in rows]
