"""Convert HTML and MathML, as an LMS's text box stores an answer, to plain notation."""

import html
import re

from grader.answers.refusal import Unreadable

# Only known tags count, since <1, -0.62> is a vector and 2<30 a polar number.
_LINES = "p|div|br|tr|li|ul|ol|pre|table|blockquote|h[1-6]|mtr"
_STRUCK = "s|del|strike|style|annotation|annotation-xml"
_OTHERS = (
    "html|head|body|meta|span|font|a|b|i|u|em|strong|small|big|code|tt|mark|ins|var|nobr|center|o:p|sup|sub|img|td|th"
    "|tbody|thead|tfoot|colgroup|col|math|semantics|mrow|mstyle|mspace|mtext|mi|mn|mo|mfrac|msqrt|msup|msub|msubsup"
    "|mroot|mfenced|mtable|mtd"
)
_TAG = re.compile(rf"<(/?)({_LINES}|{_STRUCK}|{_OTHERS})(?:\s+[\w:-]+\s*=[^<>]*|\s*)(/?)>|<!--[^<>]*-->", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:[A-Za-z]\w{1,30}|#\d{1,7}|#[xX][0-9a-fA-F]{1,6});")
_LAYOUTS = {
    "sup": "^({})",
    "sub": "_{}",
    "td": "{}\t",
    "th": "{}\t",
    "mtd": "{}\t",
    "msqrt": "√({})",
    "mfenced": "({})",
    "mtable": "[{}]",
}
_LAYOUTS_OF_PARTS = {
    "mfrac": "(({})/({}))",
    "msup": "{}^({})",
    "msub": "{}_{}",
    "msubsup": "{}_{}^({})",
    "mroot": "({})^(1/({}))",
}
_EMPHASIS = re.compile(r"\s*(\*\*|__)([^*_]+)\1\s*")


def without_markup(text: str) -> str:
    if "&" in text:
        for _ in range(2):  # an export may escape the stored HTML once more
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "<" in text and _TAG.search(text):
        written, text = _TAG.sub("", text).strip(), _rendered(text)
        if written and not text.strip():
            raise Unreadable("All of the answer is struck through or hidden. Type it as plain text.")
    bold = _EMPHASIS.fullmatch(text)
    return bold[2] if bold else text


def _rendered(text: str) -> str:
    opened: list[tuple[str, list[str]]] = [("", [])]

    def close() -> None:
        name, parts = opened.pop()
        opened[-1][1].append(_element(name, parts))

    done = 0
    for tag in _TAG.finditer(text):
        between, done = text[done : tag.start()], tag.end()
        # White space that only lays out the source is not part of the answer.
        if between.strip() or (between and opened[-1][0] not in (*_LAYOUTS_OF_PARTS, "tr", "mtr", "mrow", "math")):
            opened[-1][1].append(between)
        name = (tag[2] or "meta").lower()
        if name == "img":
            raise Unreadable("The answer holds a picture. Type it as text.")
        if name == "br":
            opened[-1][1].append("\n")
        elif tag[1]:
            while any(name == outer for outer, _ in opened[-4:]):
                closed = opened[-1][0]
                close()
                if closed == name:
                    break
        elif not tag[3] and name not in ("meta", "col"):
            opened.append((name, []))
    opened[-1][1].append(text[done:])
    while len(opened) > 1:
        close()
    return re.sub(r"\n\s*\n", "\n", "".join(opened[0][1]))


def _element(name: str, parts: list[str]) -> str:
    content = "".join(parts)
    if name in _LAYOUTS_OF_PARTS:
        if len(parts) != _LAYOUTS_OF_PARTS[name].count("{}"):
            raise Unreadable("The formula from the equation editor is incomplete. Type it as text.")
        return _LAYOUTS_OF_PARTS[name].format(*parts)
    if name in _STRUCK.split("|"):
        return ""
    if name in _LAYOUTS and content.strip():
        return _LAYOUTS[name].format(content.strip())
    return f"\n{content.strip()}\n" if re.fullmatch(_LINES, name) else content
