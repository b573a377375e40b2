"""The students' page says what the reader does."""

import re
from pathlib import Path

import pytest

from grader.answers import Expectation, Unreadable, read, refusal

PAGE = (Path(__file__).parents[2] / "docs" / "typing-answers.md").read_text(encoding="utf-8")
SYMBOLS = frozenset("kmLEI")
PARTS = {
    "a frequency": Expectation(units=("rad/s",)),
    "a phase": Expectation(units=("deg",)),
    "a formula": Expectation(symbols=SYMBOLS),
    "a mode": Expectation((2,), ("",)),
    "a matrix": Expectation((2, 2), ("N/m",), SYMBOLS),
    "a table": Expectation((2, 3), headings=(("Mass 1", "Mass 2"), ("mω²", "x", "Σ/k")), last_unused=True),
    "a complex amplitude": Expectation(units=("m",), imaginary=True),
    "a frequency equation": Expectation(symbols=SYMBOLS, variable="w", equation=True),
    "a motion": Expectation(units=("m",), variable="t"),
}


def table(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (.*) \|$", section, re.MULTILINE)[1:]
    assert rows
    return [[cell.strip("`") for cell in row.split(" | ")] for row in rows]


@pytest.mark.parametrize(("part", "typed", "understood"), table("Examples"))
def test_examples(part, typed, understood):
    assert read(typed, PARTS[part])[0].text == understood


@pytest.mark.parametrize(("part", "typed", "cause"), table("What cannot be read"))
def test_refusals(part, typed, cause):
    with pytest.raises(Unreadable, match=re.escape(cause)):
        read(typed, PARTS[part])


def test_limits():
    stated = [int(value.replace(",", "")) for _, value in table("Limits")]
    assert stated == [refusal.MAX_LENGTH, refusal.MAX_NESTING, refusal.MAX_EXPONENT, refusal.MAX_TERMS]
