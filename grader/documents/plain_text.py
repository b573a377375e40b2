"""A document's HTML as text for the terminal, so that nothing is worded twice."""

import re
import textwrap
from collections.abc import Iterator
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, TreeBuilder

from rich.cells import cell_len

from grader.documents.mathml import Block, beside, block_of, padded

_WIDTH = 100
_VOID = ("img", "input", "br")
_UNDERLINES = {"h1": "=", "h2": "=", "h3": "-"}
_TIE = "\N{NO-BREAK SPACE}"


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
    return "\n\n".join("\n".join(line.rstrip() for line in block) for block in blocks).replace(_TIE, " ") + "\n"


def _words(node: Element) -> str:
    if node.tag == "math":
        return _TIE.join(" ".join(block_of(node)).split())
    inside = (node.text or "") + "".join(_words(child) + (child.tail or "") for child in node)
    return inside + _TIE * 3 if node.tag == "span" and "style" not in node.attrib else inside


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
            (f"    {padded(name, widths[0])}   ", values.replace(_TIE * 3, f"{_TIE * 2} ")) for name, values in rows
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
