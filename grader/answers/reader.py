"""Every reading of a typed answer that fits the part."""

import cmath
import math
import re
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from grader.answers.ambiguity import Rank
from grader.answers.evaluation import refusal_of
from grader.answers.expectation import Expectation
from grader.answers.notation import standard_texts
from grader.answers.numerals import numerals
from grader.answers.plain import read_plain
from grader.answers.precedence import bindings
from grader.answers.reading import Form, Reading, evaluate, real_if_wanted
from grader.answers.refusal import MAX_LENGTH, Unreadable, check_length, too_deep
from grader.answers.spacing import SideBySide, Spacing, spaced
from grader.answers.tokens import Token, bracketed, split_pieces
from grader.answers.unit_finding import take_units, without_restatement
from grader.answers.units import meanings

_SPACE_ONLY_BEFORE_SIGN = re.compile(r"[]#)\w] +[-+][^ ]")
# Only remarks that cannot change the value: "(squared)" must go to a person.
_REMARK = re.compile(
    r"(?<=[^ (]) {0,3}\((?:rigid(?:[- ]body)?(?: mode| motion)?|fundamental|approx\.?|approximately|exact(?:ly)?"
    r"|(?:to )?\d ?(?:s\.? ?f|d\.? ?p)\.?)\) *$",
    re.IGNORECASE,
)

_Valued = tuple[tuple[complex, ...], Reading]


class _Parsed(NamedTuple):
    forms: tuple[Form, ...] = ()
    doubtful: bool = False
    cause: str = ""
    """The message for the student, if it could not be parsed."""


def read(text: str, expectation: Expectation) -> tuple[Reading, ...]:
    """Every reading of the part's shape, the likeliest first; none for a blank. Raises only Unreadable."""
    check_length(text)
    try:
        return read_plain(text, expectation) or read_by_grammar(text, expectation)
    except Unreadable as refusal:
        if not expectation.headings:
            raise
        rows, columns = expectation.shape
        raise Unreadable(f"{refusal.cause} The table needs {rows} rows and {columns} columns.") from None


def read_by_grammar(typed: str, expectation: Expectation) -> tuple[Reading, ...]:
    likely: list[_Valued] = []
    unlikely: list[_Valued] = []
    refusals = []
    for text, rank in standard_texts(_REMARK.sub("", typed), expectation):
        if rank is Rank.POSSIBLE and not likely:
            break
        try:
            found = _readings(text, expectation)
        except Unreadable as refusal:
            refusals.append(refusal)
            continue
        kept = unlikely if likely and rank is not Rank.LIKELY else likely
        for values, reading in found:
            if kept is likely or not reading.points_group:
                _add(kept, values, reading)
    if refusals and not likely:
        raise refusals[0]
    doubts = tuple([reading for _, reading in unlikely])
    return tuple([replace(reading, unlikely=doubts) if doubts else reading for _, reading in likely])


def _readings(text: str, expectation: Expectation) -> list[_Valued]:
    """The readings of one text in standard notation, each with its values."""
    sure: list[_Valued] = []
    doubtful: list[_Valued] = []
    causes = []
    for found in islice(numerals(text), _max_conventions(text)):
        parsed = _parse(found.skeleton, expectation)
        causes.append(parsed.cause)
        if math.inf in found.values:
            raise refusal_of(OverflowError())
        for form in parsed.forms:
            try:
                values = evaluate(form, found.values, form.trial_point)
                constant = None if form.trial_point else real_if_wanted(values, form)
            except Unreadable as refusal:
                causes.insert(0, refusal.cause)
                continue
            reading = Reading(form, found.values, constant, found.decimal_mark, found.points_group)
            _add(doubtful if found.doubtful or parsed.doubtful else sure, values, reading)
    if not (sure or doubtful):
        raise Unreadable(next(filter(None, causes)))
    return sure or doubtful


def _max_conventions(text: str) -> int:
    """How many conventions to try. Very long text gets fewer, since programs print in the usual ones."""
    return 1 + MAX_LENGTH // (4 * len(text))


def _same(first: tuple[complex, ...], second: tuple[complex, ...]) -> bool:
    return all(cmath.isclose(a, b, rel_tol=1e-13) for a, b in zip(first, second, strict=True))


def _add(found: list[_Valued], values: tuple[complex, ...], new: Reading) -> None:
    for place, (known, reading) in enumerate(found):
        if _same(known, values):
            if reading.decimal_mark != new.decimal_mark:
                found[place] = known, replace(reading, decimal_mark=None)
            return
    found.append((values, new))


@lru_cache(maxsize=4096)
def _parse(skeleton: str, expectation: Expectation) -> _Parsed:
    """Parse a skeleton, under the first interpretation of its spaces that gives the part's shape."""
    from grader.answers.parsing import parse

    try:
        pieces, conversion = take_units(split_pieces(without_restatement(skeleton)), expectation)
        whole = bracketed(pieces, expectation)
    except Unreadable as refusal:
        return _Parsed(cause=refusal.cause)
    unit = conversion.typed if conversion else (expectation.units or ("",))[0]
    tried: list[list[Token]] = []
    refusals = []
    for spacing in _spacings(skeleton, expectation)[: _max_conventions(skeleton)]:
        try:
            tokens = spaced(whole, spacing)
            if tokens in tried:
                continue
            tried.append(tokens)
            trees = bindings(parse(tokens), wants_degrees=meanings(unit) == meanings("deg"))
            forms = tuple(Form(tree, conversion, expectation) for tree in trees)
        except Unreadable as refusal:
            refusals.append(refusal)
            continue
        except RecursionError:  # comparing two deep trees
            return _Parsed(cause=too_deep().cause)
        joins_entries = spacing is Spacing.NONE and _SPACE_ONLY_BEFORE_SIGN.search(skeleton) is not None
        return _Parsed(forms, doubtful=joins_entries or spacing is Spacing.BEFORE_SIGNS)
    clearest = next((refusal for refusal in refusals if not isinstance(refusal, SideBySide)), refusals[0])
    return _Parsed(cause=clearest.cause)


def _spacings(skeleton: str, expectation: Expectation) -> tuple[Spacing, ...]:
    if not expectation.shape:
        return Spacing.NONE, Spacing.BETWEEN_VALUES
    first = (Spacing.NONE, Spacing.BETWEEN_VALUES)
    if _SPACE_ONLY_BEFORE_SIGN.search(skeleton) or not ("," in skeleton or "\t" in skeleton):
        first = first[::-1]
    return *first, Spacing.WIDE, Spacing.BEFORE_SIGNS
