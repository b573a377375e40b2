"""A student's other answers settle their decimal mark."""

import pytest

from grader.answers import Expectation, narrow, read


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1,500", [(1500, "."), (1.5, ",")]),
        ("1.500", [(1.5, "."), (1500, ",")]),
        ("0,500", [(0.5, ",")]),
        ("43,7", [(43.7, ",")]),
        ("43.7", [(43.7, ".")]),
        ("1 500", [(1500, None)]),
        ("1,500,000", [(1.5e6, ".")]),
    ],
)
def test_each_reading_names_the_mark_it_relies_on(text, readings):
    assert [(r.at({})[0], r.decimal_mark) for r in read(text, Expectation())] == readings


@pytest.mark.parametrize(
    ("text", "others", "left"),
    [
        ("1,500", ["43,7"], [1.5]),
        ("1,500", ["43.7"], [1500]),
        ("1,500", ["44", "2,250", ""], [1500, 1.5]),
        ("1,500", ["43,7", "43.7"], [1500, 1.5]),
        ("1.500", [], [1.5]),
        ("1.500", ["43,7"], [1500]),
        ("1.500", ["43,7", "43.7"], [1.5]),
        ("1.500.000", ["43.7"], [1.5e6]),
    ],
)
def test_narrowing(text, others, left):
    narrowed = narrow({typed: read(typed, Expectation()) for typed in (text, *others)})
    assert [reading.at({})[0] for reading in narrowed[text]] == left
    assert list(narrowed) == [text, *others]
