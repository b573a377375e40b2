"""Percentages as people write them: in words, "of critical", and beside the same value as a fraction."""

import re
from math import isclose

from grader.answers.expectation import Expectation
from grader.answers.refusal import two_answers

_IN_WORDS = re.compile(r"(?<![A-Za-z])(?:per[- ]?cent|pct)\b", re.IGNORECASE)
_OF_CRITICAL = re.compile(r"(?<=%) ?(?:(?:of )?critical(?: damping)?|damping)\b", re.IGNORECASE)
_NUMBER = r"(-?\d{0,9}[.,]?\d{1,20}(?:[eE]-?\d\d?)?)( ?%)?"
_RESTATED = re.compile(rf"(?:^|(?<=[=:])) ?{_NUMBER}(?: ?= ?| or | ?(\()=? ?){_NUMBER}(?(3)\))\.?$")
_AGREEMENT = 0.1
"""One of the two may be rounded to a figure or two."""


def with_percent_signs(text: str, expectation: Expectation) -> str:
    """Of a value that is given twice, as in 0.05 (5%), the one in the part's own unit is kept."""
    text = _OF_CRITICAL.sub("", _IN_WORDS.sub("%", text))
    match = _RESTATED.search(text) if "%" in text and not expectation.shape else None
    if not match or bool(match[2]) == bool(match[5]):
        return text
    percentage, fraction = match.group(1, 4) if match[2] else match.group(4, 1)
    hundredths, whole = (float(number.replace(",", ".")) for number in (percentage, fraction))
    if not isclose(hundredths, 100 * whole, rel_tol=_AGREEMENT):
        raise two_answers()
    return text[: match.start()] + (f"{percentage}%" if expectation.units == ("%",) else fraction)
