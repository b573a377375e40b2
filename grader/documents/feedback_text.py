"""A feedback page as lines of text, for where a web page cannot be delivered."""

import re
import textwrap
from html.parser import HTMLParser

from grader.documents.plain_text import plain_text

_WIDTH = 100
_APPENDIX = re.compile(r'<section class="feedback-appendix">(.*)</section>', re.DOTALL)
_HEADINGS = ("h1", "h2", "h3")
_BLOCKS = (*_HEADINGS, "p", "div", "dt", "li", "tr", "br")
_UNSEEN = ("title", "style", "script")


class _Paragraphs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paragraphs = [("", "")]
        self._unseen = self._in_grid = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in _UNSEEN
        if tag == "div":
            self._in_grid = ("class", "working-table") in attrs
        if tag in _BLOCKS:
            self.paragraphs.append((tag, ""))
        elif tag in ("td", "th") and self._in_grid:
            text = self.paragraphs[-1][1].strip()
            self.paragraphs[-1] = ("tr", f"{text} | " if text else "")
        elif tag in ("dd", "td") or ("class", "earned") in attrs:
            self.paragraphs[-1] = (self.paragraphs[-1][0], self.paragraphs[-1][1].rstrip() + ": ")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.paragraphs[-1] = (self.paragraphs[-1][0], self.paragraphs[-1][1] + data)


def feedback_lines(page: str) -> list[str]:
    """Made from the page itself, so it follows the instructor's templates and withholds what the page does."""
    parser, appendix = _Paragraphs(), _APPENDIX.search(page)
    parser.feed(_APPENDIX.sub("", page))
    lines: list[str] = []
    for tag, text in parser.paragraphs:
        lines += [""] * (tag in _HEADINGS and bool(lines))
        lines += textwrap.wrap(" ".join(text.split()), _WIDTH, break_on_hyphens=False)
    if appendix:
        # A spreadsheet takes a row of = or - for a formula.
        lines += ("", *re.sub(r"(?m)^[= -]{3,}$", _rule, plain_text(appendix[1])).splitlines())
    return lines


def _rule(line: re.Match[str]) -> str:
    return line[0].replace("=", "═").replace("-", "─")
