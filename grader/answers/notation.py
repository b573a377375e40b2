"""Rewrite the many notations that students use into the one that the grammar knows."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

from grader.answers.ambiguity import Meaning, expanded, meanings_of
from grader.answers.angles import in_degrees, signed_angle, without_direction
from grader.answers.characters import BREAK, keyboard_text
from grader.answers.common_factor import with_common_factor
from grader.answers.expectation import Expectation
from grader.answers.labels import labelled_meanings
from grader.answers.latex import plain_notation
from grader.answers.markup import without_markup
from grader.answers.percentages import with_percent_signs
from grader.answers.printouts import without_printout_marks
from grader.answers.refusal import check_length, is_blank, refuse_non_answers, two_answers
from grader.answers.tables import pasted_rows, with_empty_cells_as_zero, with_last_cell

_SUBSCRIPT = re.compile(r"_[{(](\w{1,20})[})]")

_Replacement = str | Callable[[re.Match[str]], str]
_Rewrite = tuple[str, str, _Replacement]
"""A quick pattern that must match first, the full pattern, and its replacement."""

_EVERYWHERE: list[_Rewrite] = [
    (r"\*\*", r"\*\*", "^"),
    (r"\.[*/^]", r"\.(?=[*/^])", ""),
    (r"(?:p|py|th)\.", r"\b(?:np|numpy|sp|sympy|c?math)\.", ""),
    (r"rray|trix|ector", r"\b(?:(?:as)?array|[Mm]atrix|[Vv]ector) ?(?=[(\[])", ""),
    (r"\(\)", r"(?i:pi)\(\)", "pi"),
    (r"tan", r"tan(?:\^-1|\^[({]-1[)}]|-1(?= ?\())", "atan"),
    (r"[ns]\^", r"(sin|cos)(\^\d|\^\(\d\)) ?(\([^()]{1,99}\))", r"\1\3\2"),
    (r"[tnspTNSP][\d.]", r"(?i:(sqrt|root|sin|cos|tan|exp))(?=\.?\d)", rf"\1{BREAK}"),
    (r"\^-?1/2", r"(?<!(?<![\d.])10)\^(-?1/2)(?![\d.])", r"^(\1)"),
    (r"[T']", rf"(?<=[])}}]) ?(?:\^ ?{BREAK}?T|\^[({{]T[)}}]|\.T|\.')(?!\w)", "'"),
    (r"transpose", r"(?<=[])}])(?:\.transpose\(\)| ?transposed?)", "'"),
    (f"pi{BREAK} ", f"pi{BREAK} ", "pi "),
    (r"&", r"&", "\t"),
    (r"\n", r"(?<=[-+*/]) {0,9}\n|\n(?= {0,9}[*/])", " "),
]


def standard_texts(typed: str, expectation: Expectation) -> list[Meaning]:
    """Each meaning of the answer alone, in standard notation and the likeliest first; none for a blank."""
    text = without_markup(typed)
    text = keyboard_text(pasted_rows(text, expectation) if expectation.headings else text)
    check_length(text)
    if "\\" in text or "$" in text:
        text = plain_notation(text)
    text = in_degrees(without_printout_marks(text, expectation), expectation)
    text = text.strip().strip('"').lstrip("'").strip()
    if text.endswith("'") and not text.endswith(("]'", ")'", "}'", ".'")):
        text = text[:-1]
    if is_blank(text):
        return []
    text = with_percent_signs(text, expectation)
    refuse_non_answers(text)
    if expectation.headings:
        text = with_empty_cells_as_zero(text)
    if "_" in text:
        text = _SUBSCRIPT.sub(r"_\1", text)
    text, direction = without_direction(text.rstrip("."), expectation)
    meanings = labelled_meanings(text, expectation)
    if direction:
        meanings = expanded(meanings, partial(signed_angle, direction=direction))
    meanings = expanded(meanings, partial(meanings_of, expectation=expectation))
    if expectation.shape:
        meanings = expanded(meanings, partial(with_common_factor, shape=expectation.shape))
    if expectation.last_unused:
        meanings = expanded(meanings, with_last_cell)
    return [Meaning(_rewritten(text, expectation), rank) for text, rank in meanings]


def _rewritten(text: str, expectation: Expectation) -> str:
    text = text.replace("×", "*").replace("·", "*")
    any_clue, rewrites = _rewrites(expectation)
    if any_clue.search(text):
        for clue, pattern, replacement in rewrites:
            if clue.search(text):
                text = pattern.sub(replacement, text)
        check_length(text)
    return text.strip() or BREAK


@lru_cache(maxsize=512)
def _rewrites(
    expectation: Expectation,
) -> tuple[re.Pattern[str], list[tuple[re.Pattern[str], re.Pattern[str], _Replacement]]]:
    rewrites = _EVERYWHERE + _for_free_letters(expectation) + _for_shape(expectation)
    return re.compile("|".join(clue for clue, _, _ in rewrites)), [
        (re.compile(clue), re.compile(pattern), plain) for clue, pattern, plain in rewrites
    ]


def _for_free_letters(expectation: Expectation) -> list[_Rewrite]:
    """Rewrites of x, e, k, T, i and j, for parts in which these letters are not symbols."""
    taken = {name.lower() for name in (*expectation.symbols, expectation.variable or "")}
    initials = {name[:1] for name in taken}
    rewrites: list[_Rewrite] = []
    if "x" not in taken:
        rewrites.append((r"[xX][ (\[1]", r"(?<=[])}\d ])[xX](?=[ (\[]|10\^)", "*"))
    if "x" not in initials:
        rewrites.append((r"[xX]", r"(?<=[])}\d])[xX]", "*"))
    if "e" not in initials:
        rewrites.append((r" [eE]|[eE] ", r"(?<=\d) ?[eE] ?(?=[-+]?\d)", "e"))
    if "e" not in initials and expectation.variable == "t":
        rewrites.append((r"E\^", r"E(?=\^)", "e"))
    if "t" not in taken and expectation.units == ("kg",):
        rewrites.append((r"t$", r"(?<=[])}\d]) ?t$", " tonne"))
    if "k" not in taken and expectation.units == ("lb",):
        rewrites.append((r"k$", r"(?<=[])}\d]) ?k$", " kip"))
    if "t" not in taken:
        rewrites.append((r"[])}] ?\^?[tT]", r"(?<=[])}]) ?\^?[tT](?!\w)", "'"))
    if expectation.imaginary:
        rewrites.append((r"[ij][\d.]", r"(?<![A-Za-z_])([ij])(?=\.?\d)", rf"\1{BREAK}"))
        rewrites.append((r"<|angle|cis|/_", r"<|\bangle\b|(?<![A-Za-z])cis|/_", "∠"))
    if len(expectation.shape) == 2 and "i" not in initials and not expectation.imaginary:
        size = expectation.shape[0]
        rewrites.append((r"I", rf"(?<![A-Za-z])I(?:_?{size})?(?!\w)", "eye"))
    return rewrites


def _for_shape(expectation: Expectation) -> list[_Rewrite]:
    if not expectation.shape:
        return [
            (r"\|", r"\|([^|]+)\|", r"abs(\1)"),
            (r"\d \d\d?/", r"^(-?)(\d+) ([1-9]\d?/\d+)(?=$| )", r"\1(\2+\3)"),
            (r" 10\^", r"(?<=\d) (?=10\^)", "*"),
            (r"\n", r"\n(?= {0,9}(?:\+|- ))", " "),
            (r"and", r"\band\b", _refuse_second),
        ]

    def identity(match: re.Match[str]) -> str:
        return f"{BREAK}diag({', '.join('1' * int(match[1] or expectation.shape[0]))})"

    return [
        (r"[|@]", r"[|@]", "\n"),
        (r":|and", r":|,? ?\band\b", "\t"),
        (r"<", r"<([^<>]*)>", r"[\1]"),
        (r"[eE]ye|dentity", r"(?:[eE]ye|[iI]dentity)(?: ?\((\d\d?)(?:, ?\1)?\)|(?! ?\())", identity),
    ]


def _refuse_second(_: re.Match[str]) -> str:
    raise two_answers()
