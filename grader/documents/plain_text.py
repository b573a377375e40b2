"""A document's HTML and MathML as text for the terminal, so that nothing is worded twice."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from html.parser import HTMLParser
from typing import TypeAlias
from xml.etree.ElementTree import Element, TreeBuilder

from rich.cells import cell_len

from grader.notation.superscripts import RAISABLE, raised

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
    if text == "\N{PRIME}":
        return text
    return raised(text) if set(text) <= set(RAISABLE) else f"^{_grouped(text)}"


def _row(nodes: Iterable[Element]) -> Block:
    """Factors are separated by a space, and so are an operator and its operands. A sign is not."""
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


_WIDTH = 100
_VOID = ("img", "input", "br")
_UNDERLINES = {"h1": "=", "h2": "=", "h3": "-"}
_NO_BREAK = "\N{NO-BREAK SPACE}"


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.builder = TreeBuilder()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.builder.start(tag, {name: value or "" for name, value in attrs})
        if tag in _VOID:
            self.builder.end(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _VOID:
            self.builder.end(tag)

    def handle_data(self, data: str) -> None:
        self.builder.data(data)


def plain_text(html: str) -> str:
    parser = _Parser()
    parser.feed(f"<div>{html}</div>")
    blocks = (block for block in _blocks(parser.builder.close()) if block)
    return "\n\n".join("\n".join(line.rstrip() for line in block) for block in blocks).replace(_NO_BREAK, " ") + "\n"


def _words(node: Element) -> str:
    if node.tag == "math":
        return _NO_BREAK.join(" ".join(block_of(node)).split())
    inside = (node.text or "") + "".join(_words(child) + (child.tail or "") for child in node)
    return inside + _NO_BREAK * 3 if node.tag == "span" and "style" not in node.attrib else inside


def _paragraph(text: str, indent: str = "") -> Block:
    return textwrap.wrap(re.sub(" +", " ", text.strip()), _WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def _blocks(node: Element) -> Iterator[Block]:
    kind = node.get("class")
    if node.tag in _UNDERLINES:
        title = _words(node).strip()
        yield [title, _UNDERLINES[node.tag] * cell_len(title)]
    elif kind == "formula":
        yield _formula(node, "    ")
    elif kind == "result":
        yield _formula(node[1], padded(_words(node[0]) + " ", 4))
    elif kind == "title":
        title = f"{_words(node[0])} ({_words(node[1])})"
        yield [title, "=" * cell_len(title)]
    elif node.tag == "figure":
        # A plot adds nothing to the numbers, but a drawing may be all that says what is joined to what.
        yield [] if kind == "plot" else _paragraph(next(node.iter("img")).get("alt", ""))
    elif node.tag == "ul":
        yield [line for item in node for line in _paragraph(_words(item), "    ")]
    elif node.tag == "table":
        yield _table(node, is_grid=kind != "givens")
    elif node.tag == "p" or not any(child.tag not in ("math", "span", "code", "strong", "em") for child in node):
        yield _paragraph(_words(node))
    else:
        for child in node:
            yield from _blocks(child)


def _formula(node: Element, label: str) -> Block:
    lines: list[Block] = [[""]]
    for piece in node:
        if piece.get("class") == "new-line":
            lines.append([""])
            continue
        block = block_of(piece[0])
        margin = min(len(line) - len(line.lstrip()) for line in block)
        block = [line[margin:] for line in block]
        if not lines[-1][0]:
            lines[-1] = block
        elif cell_len(lines[-1][0]) + cell_len(block[0]) < _WIDTH - len(label):
            lines[-1] = beside([lines[-1], block], " ")
        else:
            lines.append(beside([["  "], block]))
    indented = [beside([[label if n == 0 else " " * len(label)], line]) for n, line in enumerate(lines)]
    tall = any(len(block) > 1 for block in indented)
    first, *rest = indented
    return first + [text for block in rest for text in (["", *block] if tall else block)]


def _table(table: Element, is_grid: bool) -> Block:
    rows = [[_words(cell).strip() for cell in row] for row in table.iter("tr")]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    if not is_grid:
        indent = " " * (widths[0] + 7)
        lines = [
            (f"    {padded(name, widths[0])}   ", values.replace(_NO_BREAK * 3, f"{_NO_BREAK * 2} "))
            for name, values in rows
        ]
        return [
            line
            for name, values in lines
            for line in textwrap.wrap(values, _WIDTH, initial_indent=name, subsequent_indent=indent)
        ]
    rows.insert(1, ["-" * width for width in widths])
    return [
        "    " + "  ".join(padded(cell, width, n > 0) for n, (cell, width) in enumerate(zip(row, widths, strict=True)))
        for row in rows
    ]
