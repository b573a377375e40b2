"""Read typed text as numbers, formulas, vectors and matrices. Start at `read`."""

from grader.answers.expectation import Expectation
from grader.answers.reader import read
from grader.answers.reading import Reading, narrow
from grader.answers.refusal import Unreadable

__all__ = ["Expectation", "Reading", "Unreadable", "narrow", "read"]
