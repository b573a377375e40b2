"""Strip prompts and headings from output pasted from MATLAB, Octave, Python, Julia, R or Mathematica."""

import re

from grader.answers.expectation import Expectation
from grader.answers.refusal import Unreadable

_REWRITES = [
    (re.compile(pattern, re.MULTILINE), plain)
    for pattern, plain in (
        (r"^ *(?:>>>?|julia>|Out ?\[\d+\](?://\w+)? ?[:=]) *", ""),
        (r"^ *(?:Diagonal Matrix|\d+(?:[×x]\d+|-element) [A-Za-z][\w.]*(?:\{.*\}| [a-z ]+)?:?) *$", ""),
        (r"\b(?:(?:np|numpy)\.)?(?:[fF]loat|complex|int)(?:32|64|128)(?=\()|\b(?:float|mpf|tensor)(?=\()", ""),
        (r",\s{0,20}dtype=[\w.]+|// ?(?:MatrixForm|N) *$", ""),
        (r"(?<=[\d.])\*\^(?=[-+]?\d)|(?<=\d)EE(?=[-+]?\d)|(?<=\d)[dD](?=[-+]\d\d\b)", "e"),
        (r"(?<=\d)im\b", "i"),
        (r"(?<![^ \n])·(?=  | *$)", "0"),  # Julia's zeros off the diagonal
        (r"^ *(?:\[,\d+\] *)+$|^ *\[\d+,\]|\A\s*\[1\](?= +-?\d)", ""),  # R's numbers of rows and columns
    )
]
_CLUE = re.compile("|".join(pattern.pattern for pattern, _ in _REWRITES), re.MULTILINE)
_COLUMNS = re.compile(r"\bColumns? \d+(?: (?:through|and|to) \d+)?:?")
_ZERO = r"(?:0+(?:[.,]0*)?(?:e[-+]?\d+)?|\d(?:\.\d*)?e-(?:1[3-9]|[2-9]\d))"  # or only the computer's rounding
_NO_IMAGINARY_PART = re.compile(rf"(?<=[\d.]) {{0,9}}[-+] {{0,9}}(?:{_ZERO} ?\*?[ijI](?!\w)|[ij]\*?{_ZERO}(?![\d.,]))")


def without_printout_marks(text: str, expectation: Expectation) -> str:
    if _CLUE.search(text):
        for pattern, plain in _REWRITES:
            text = pattern.sub(plain, text)
    if "Column" in text:
        text = _joined_columns(text)
    return text if expectation.imaginary else _NO_IMAGINARY_PART.sub("", text)


def _joined_columns(text: str) -> str:
    """Rejoin a wide matrix that was printed a few columns at a time."""
    head, *blocks = _COLUMNS.split(text)
    tables = [[line for line in block.splitlines() if line.strip()] for block in blocks]
    if len({len(table) for table in tables}) > 1:
        raise Unreadable("The blocks of columns have different numbers of rows. Paste the whole matrix.")
    return "\n".join([head, *map("  ".join, zip(*tables, strict=True))])
