"""A table of working, typed as text."""

from dataclasses import replace

import pytest

from grader.answers import Expectation, Unreadable, read

HEADINGS = (("Disc 1", "Disc 2"), ("Iω²", "θ", "Σ/k"))
FULL = Expectation((2, 3), headings=HEADINGS)
FREE_END = replace(FULL, last_unused=True)


def cells(text, expectation=FREE_END):
    (reading,) = read(text, expectation)
    assert not reading.unlikely
    return reading.at({})


@pytest.mark.parametrize(
    "text",
    [
        "[1.5, 2, -3; 4, -5, 0]",
        "[1.5, 2, -3; 4, -5, -]",
        "[1.5,2,-3;4,-5,–]",
        "1.5 2 -3; 4 -5 —",
        "[1.5, 2, -3; 4, -5, n/a]",
        "[1.5, 2, -3; 4, -5]",
        "[1.5, 2, -3; 4, -5, ]",
        "[[1.5, 2, -3], [4, -5]]",
        "(1.5, 2, -3; 4, -5)",
        "table = [1.5 2 -3; 4 -5]",
        "1.5 2 -3\n4 -5",
        "1,5 2 -3\n4 -5 -\n",
        "[1,5, 2, -3; 4, -5]",
        "1,5; 2; -3\n4; -5",
        "[1.5, 4; 2, -5; -3, 0]",
        "[1.5, 4; 2, -5; -3]",
        "1.5, 2, -3, 4, -5",
        "1.5\t2\t-3\r\n4\t-5\t\r\n",
        "1,5\t2\t−3\n4\t-5",
        "1.5\t2\t-3\t\n4\t-5\t\t\n",
        "\tIω²\tθ\tΣ/k\nDisc 1\t1.5\t2\t-3\nDisc 2\t4\t-5\t–",
        "\tDisc 1\tDisc 2\nIω²\t1.5\t4\nθ\t2\t-5\nΣ/k\t-3\t",
        "<table><tr><td>1.5</td><td>2</td><td>-3</td></tr><tr><td>4</td><td>-5</td><td></td></tr></table>",
        "1.5\t2\t-3\n4\t-5\t\n\t\t\n",
        "[(=0.15E1), 2, -3; 4, -5, none]",
        "[(=3/2), (1 + 1), -3; 4, -5, (-)]",
    ],
)
def test_the_ways_to_type_one_table(text):
    assert cells(text) == (1.5, 2, -3, 4, -5, 0)


def test_a_pasted_cell_that_is_empty_is_zero_and_keeps_its_place():
    assert cells("1\t\t3\n\t5\t6", FULL) == (1, 0, 3, 0, 5, 6)
    assert cells("1\t2\t\n4\t\t", FULL) == (1, 2, 0, 4, 0, 0)
    assert cells("\t2\t3\n\t5\t6", FULL) == (0, 2, 3, 0, 5, 6)


def test_a_square_table_is_never_transposed():
    assert cells("[1, 2; 3, 4]", Expectation((2, 2), headings=(("a", "b"), ("c", "d")))) == (1, 2, 3, 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[1, 2, 3; 4, 5]", "different lengths"),
        ("[1, 2; 3, 4]", "This has 2 rows and 2 columns"),
        ("[1, 2, 3]", "a list of 3 values"),
        ("7", "one value"),
        ("[1, (2026-05-01), 3; 4, 5, 6]", "a spreadsheet changed"),
        ("[1, (=E5*F5), 3; 4, 5, 6]", 'a formula with "E5"'),
    ],
)
def test_a_refusal_says_what_is_wanted(text, cause):
    with pytest.raises(Unreadable, match=f"{cause}.* The table needs 2 rows and 3 columns"):
        read(text, FULL)


def test_only_the_last_row_may_be_short():
    with pytest.raises(Unreadable, match="different lengths"):
        read("[1, 2; 3, 4, 5]", FREE_END)


@pytest.mark.parametrize("text", ["", "-", "\t\t\n\t\t", "\tIω²\tθ\tΣ/k\nDisc 1\t\t\t\nDisc 2\t\t\t–"])
def test_an_empty_table_is_blank(text):
    assert read(text, FREE_END) == ()


@pytest.mark.parametrize("text", ["[1, 4; 2, 5; 3, 6]", "1, 2, 3, 4, 5, 6", "[1, 2, 3; 4, 5, -]"])
def test_a_matrix_is_given_none_of_these_freedoms(text):
    with pytest.raises(Unreadable):
        read(text, Expectation((2, 3)))
