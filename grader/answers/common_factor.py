"""A factor beside a vector or a matrix that has no brackets round the whole."""

import re

from grader.answers.ambiguity import LONGEST_TYPED, Meaning, Rank

_TIMES = "[*×·xX]"
_BETWEEN_BARS = re.compile(r"[|│]([^|│\n]+)[|│]")
_SQUARE_ROW = re.compile(r"\[[^][]*\]")
_ROUND_ROW = re.compile(r"[({](?=[^(){}]*(?:[,\t]|\w +-?\w))[^(){}]*[)}]")
_SEPARATOR = re.compile(r"[\n;]|,(?!\d)")
_MATLAB = re.compile(
    r"(\[\s*)?(?P<factor>1[.,]0+e[-+]\d+) ?\*\s+(?P<entries>[^][*]*[\di])\s*(?(1)\])(?P<unit>\s[^][\d]+)?"
)
_NUMBER = r"[-+]?[\d.]+(?:e[-+]?\d+|/\d+)?"
_NUMBERS = rf"(?:{_NUMBER}[\s,;]+)+{_NUMBER}"
_FACTOR = r"[^][\n\t,;]{1,60}?"
_BEFORE = re.compile(
    rf"(?P<factor>{_FACTOR})(?: ?{_TIMES}\s*|(?<![\d.])\s+|(?<=\^\d)\s+)(?P<entries>{_NUMBERS})(?P<unit> \D+)?"
)
_AFTER = re.compile(rf"(?P<entries>{_NUMBERS})(?P<factor>(?:\s*(?:{_TIMES}|/)|\s+(?![-+\d.]))[^][\n\t,;]{{1,60}})")
_BESIDE_A_LINE = re.compile(rf"(?<=\d) {{1,9}}{_TIMES} ?\S{{1,20}}(?=\n)")
_TEN = re.compile(r"10\^|1(?:\.0*)?e|000|[A-DF-WYZa-df-wyz]")


def with_common_factor(text: str, shape: tuple[int, ...]) -> list[Meaning]:
    """The two meanings of a factor beside an array: it multiplies every entry, or only the nearest row or entry."""
    if len(text) > LONGEST_TYPED:
        return [Meaning(text)]
    if matlab := _MATLAB.fullmatch(text):
        return [Meaning(f"{matlab['factor']}*[{matlab['entries']}] {(matlab['unit'] or '').strip()}")]
    if whole := _bracket_rows(text, shape) or _bracket_lines(text, shape):
        return [Meaning(whole), Meaning(text)]
    if text[:1] + text[-1:] == "[]" and "[" in text[1:] and (whole := _bracket_rows(text[1:-1], shape)):
        return [Meaning(text), Meaning(whole, Rank.POSSIBLE)]
    if "[" not in text and len(beside := _BESIDE_A_LINE.findall(text)) == 1:
        return [Meaning(text), Meaning(f"[{_BESIDE_A_LINE.sub('', text)}]{beside[0]}", Rank.POSSIBLE)]
    if "[" not in text and (match := _BEFORE.fullmatch(text) or _AFTER.fullmatch(text)):
        entries, factor = match.group("entries", "factor")
        whole = (
            f"({factor})*[{entries}]{match['unit'] or ''}" if match.re is _BEFORE else f"[{entries}] {factor.strip()}"
        )
        # Arithmetic on the first or the last entry is common too: 1, 1/2.
        if len(shape) == 2 and _TEN.search(factor):
            return [Meaning(whole), Meaning(text)]
        return [Meaning(text), Meaning(whole, Rank.POSSIBLE)]
    return [Meaning(text)]


def _bracket_rows(text: str, shape: tuple[int, ...]) -> str | None:
    """Put one pair of brackets round rows that each have their own. None unless each side has one factor at most."""
    text = _BETWEEN_BARS.sub(r"[\1]", text)
    pattern = _SQUARE_ROW if "[" in text else _ROUND_ROW
    rows = pattern.findall(text)
    if len(rows) != shape[0] or re.search("[;\n]", "".join(rows)):
        return None
    first, *gaps, last = pattern.split(text)
    if sum(map(first.count, "([{")) != sum(map(first.count, ")]}")):
        return None
    before, after = [first], [last]
    for gap in gaps:
        ends, *starts = _SEPARATOR.split(gap)
        if (ends.strip() and not starts) or "".join(starts).strip() in ("-", "+"):
            return None
        after.append(ends)
        before += starts
    before, after = ([piece.strip(" \t\n,;") for piece in side if piece.strip(" \t\n,;")] for side in (before, after))
    if len(before) > 1 or len(after) > 1 or not (before or after):
        return None
    return f"{''.join(before)} [{'; '.join(rows)}] {''.join(after)}".strip()


def _bracket_lines(text: str, shape: tuple[int, ...]) -> str | None:
    """Put brackets round the entries. None unless the factor has a line to itself."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if len(lines) < 2 or "[" in text:
        return None
    if re.search(rf"(?:{_TIMES})$", lines[0]) or (len(lines) > shape[0] and _is_factor(lines[0])):
        return "{} [{}]".format(lines[0], "\n".join(lines[1:]))
    if re.match(f"{_TIMES}|/", lines[-1]) or (len(lines) > shape[0] and _is_factor(lines[-1])):
        return "[{}] {}".format("\n".join(lines[:-1]), lines[-1])
    return None


def _is_factor(line: str) -> bool:
    return _TEN.search(line) is not None and not re.search(r"[,;\t]|\w +-?\d", line)
