"""Convert LaTeX to plain notation."""

import re

from grader.answers.characters import BREAK
from grader.answers.refusal import Unreadable

_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"\\\\(?:\[\d+\w\w\])?|\\cr\b", "\n"),
        (r"\$|\\[][()!]|\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|displaystyle|rm)(?![a-zA-Z])", ""),
        (r"\\begin\{array\}(?:\{[lcr| ]*\})?|\\begin\{[a-zA-Z]*matrix\*?\}|\\\{|\\langle", "["),
        (r"\\end\{(?:array|[a-zA-Z]*matrix\*?)\}|\\\}|\\rangle", "]"),
        (r"\\[,;: ]|\\q?quad|~", " "),
        (r"\{,\}", ","),
        (r"\^\{\\circ\}|\^?\\circ|\\degree", "°"),
        (r"\\(?:cdot|times|ast)", "*"),
        (r"\\div", "/"),
        (r"\\(?:approx|simeq|Rightarrow|implies|to)(?![a-zA-Z])", "="),
        (r"\\(?:top|intercal)", "T"),
        (r"\\angle", "∠"),
        (r"\\pm", "±"),
        (r"\\%", "%"),
        (r"\\[dt]?frac ?(\w) ?(\w)", r"(\1/\2)"),
        (r"\\[dt]?frac ?(\w) ?\{", r"\\frac{\1}{"),
    )
]
_BRACE = re.compile(
    r"(?P<fraction>\\[dtc]?frac\s*\{)|(?P<font>\\(?:text\w{0,2}|math\w{2,3}|operatorname|boxed)\s*\{)"
    r"|(?P<between>\}\s*\{)|\{|\}"
)
_CLOSING = {"fraction": "))", "denominator": "))", "font": "", "group": "}"}


def plain_notation(text: str) -> str:
    if "\\sqrt[" in text:
        raise Unreadable("Only square roots are read. Type another root as a power, such as 2^(1/3).")
    if "\\\\" in text:  # the lines of the source are then not the rows
        text = text.replace("\n", " ")
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text)
    opened: list[str] = []

    def brace(match: re.Match[str]) -> str:
        if match.lastgroup in ("fraction", "font"):
            opened.append(match.lastgroup)
            return "((" if match.lastgroup == "fraction" else ""
        if match[0] == "{":
            opened.append("group")
            return "{"
        closed = opened.pop() if opened else "group"
        if match.lastgroup != "between":
            return _CLOSING[closed]
        opened.append("denominator" if closed == "fraction" else "group")
        return ")/(" if closed == "fraction" else _CLOSING[closed] + match[0][1:]

    return re.sub(r"\\(?=[a-zA-Z])", BREAK, _BRACE.sub(brace, text))
