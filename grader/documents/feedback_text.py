"""A feedback page as lines of text, for where a web page cannot be delivered."""

import re
import textwrap
from html.parser import HTMLParser

from grader.documents.plain_text import plain_text

_WIDTH = 100
_TYPESET = re.compile(
    r'<section class="feedback-appendix">(.*)</section>|<div class="document typeset">(.*?)</div>\s*</details>',
    re.DOTALL,
)
"""Statements and solutions: all at the end, as in an instructor's older page, or each in its own fold."""
_HEADINGS = ("h1", "h2", "h3")
_BLOCKS = (*_HEADINGS, "p", "div", "dt", "li", "tr", "br", "summary")
_UNSEEN = ("title", "style", "script")


class _Paragraphs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paragraphs = [("", "")]
        self._unseen = self._in_grid = self._in_formula = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        classes = (dict(attrs).get("class") or "").split()
        self._unseen = tag in _UNSEEN or "links-only" in classes
        if tag == "math":
            self.handle_data(dict(attrs).get("alttext") or "")
            self._in_formula = True
        if tag == "div":
            self._in_grid = ("class", "working-table") in attrs
        if tag in _BLOCKS:
            self.paragraphs.append((tag, ""))
        elif tag in ("td", "th") and self._in_grid:
            text = self.paragraphs[-1][1].strip()
            self.paragraphs[-1] = ("tr", f"{text} | " if text else "")
        elif tag in ("dd", "td") or "earned" in classes:
            self.paragraphs[-1] = (self.paragraphs[-1][0], self.paragraphs[-1][1].rstrip() + ": ")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        self._in_formula &= tag != "math"

    def handle_data(self, data: str) -> None:
        if not (self._unseen or self._in_formula):
            self.paragraphs[-1] = (self.paragraphs[-1][0], self.paragraphs[-1][1] + data)


def feedback_lines(page: str) -> list[str]:
    """Made from the page itself, so it follows the instructor's templates and withholds what the page does."""
    lines: list[str] = []
    start = 0
    for typeset in _TYPESET.finditer(page):
        lines += _lines(page[start : typeset.start()])
        # A spreadsheet takes a row of = or - for a formula.
        lines += ("", *re.sub(r"(?m)^[= -]{3,}$", _rule, plain_text(typeset[1] or typeset[2])).splitlines(), "")
        start = typeset.end()
    return "\n".join(lines + _lines(page[start:])).strip("\n").split("\n")


def _lines(html: str) -> list[str]:
    parser = _Paragraphs()
    parser.feed(html)
    lines: list[str] = []
    for tag, text in parser.paragraphs:
        lines += [""] * (tag in _HEADINGS)
        lines += textwrap.wrap(" ".join(text.split()), _WIDTH, break_on_hyphens=False)
    return lines


def _rule(line: re.Match[str]) -> str:
    return line[0].replace("=", "═").replace("-", "─")
