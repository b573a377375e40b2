"""Strip labels and working from an answer: "w1 = sqrt(k/m) = 43.7" becomes "43.7"."""

import re

from grader.answers.ambiguity import Meaning, Rank
from grader.answers.characters import BREAK
from grader.answers.expectation import Expectation
from grader.answers.names import vocabulary
from grader.answers.refusal import Unreadable, two_answers
from grader.answers.units import meanings

_EQUALS = re.compile(r"[:~]?=+[>~]?|->|~")
_ENTRY_LABEL = re.compile(
    rf"(?<![\w/*^{BREAK}]){BREAK}?([A-Za-z]{{1,9}})[_(\[]?(\d(?:,?\d)?)[)\]]?(?:\(t\))? ?[=:](?=[^=])"
)
_SECOND_ANSWER = re.compile(r"=[^=]*?(?:[;\n]|,(?!\d)|\band\b)\s{0,9}" + BREAK + r"?[A-Za-z][\w()]{0,12} ?=")
_CAPTION = re.compile(rf"{BREAK}?([A-Za-z][\w ()]{{0,30}}):(?=\s*\S)")
_FUNCTION_LABEL = re.compile(rf"[A-Za-z]\w*\({BREAK}?(?:w|omega|lambda|lam)\)|det.*|\|.*\|", re.IGNORECASE)
_APPROXIMATELY = re.compile(r"(?:approx(?:imately|\.)?|about|around|roughly|ca\.) ?", re.IGNORECASE)
_NAME = rf"{BREAK}?\|?[A-Za-z][\w ]{{0,20}}?\|?"
_LABEL_WITH_SCALE = re.compile(
    rf"{_NAME} ?(?:[(\[](?:in )?([^=:]{{1,20}})[)\]]|\bin ([^=:]{{1,20}}?)|/([^=:]{{1,30}}?)) ?[=:]([^=]+)"
)
_LABEL_WITH_FACTOR = re.compile(rf"-\w{{1,12}} ?=|\w{{1,12}} ?(?:[*×·]|(?={BREAK}sqrt))([^=]{{1,30}})=")
_NEXT_NAME = re.compile(r"[\d°]\S* (?:\S+ )?([A-Za-z]\w{0,12})$")


def labelled_meanings(text: str, expectation: Expectation) -> list[Meaning]:
    """Strip the label, applying any unit or factor in it: X (mm) = 76.9, K/k = [2 -1; -1 1]."""
    value = _without_labels(text, expectation)
    label = _LABEL_WITH_SCALE.fullmatch(text) if value != text and not expectation.equation else None
    scale = (label[1] or label[2] or label[3]).strip() if label else ""
    if text.count("=") == 1 and (factor := _LABEL_WITH_FACTOR.match(text)) and not expectation.equation:
        return [Meaning(value), Meaning(f"({value})/({factor[1] or -1})", Rank.POSSIBLE)]
    if not label or label[4].strip() != value:
        return [Meaning(value)]
    bracketed = value if value.endswith("]") or not expectation.shape else f"[{value}]"
    if meanings(scale) and not vocabulary(expectation).split(scale) and not label[3]:
        has_own_unit = re.search(r"[A-Za-z°]{2}|\d ?[^\W\deEijx]", value)
        return [Meaning(value)] if has_own_unit else [Meaning(f"{bracketed} {scale}"), Meaning(value, Rank.LITERAL)]
    scaled = f"{bracketed} {scale}" if meanings(scale) else f"({scale.lstrip('x×* ')})*({bracketed})"
    return [Meaning(value), Meaning(scaled, Rank.POSSIBLE)]


def _without_labels(text: str, expectation: Expectation) -> str:
    if "=" in text or "~" in text or ">" in text or ":" in text:
        text = _EQUALS.sub("=", text)
        entries = _labelled_entries(text, expectation.shape)
        text = entries or _without_caption(_last_expression(text, expectation), expectation)
    qualifier = _APPROXIMATELY.match(text)
    return text[qualifier.end() :] if qualifier else text


def _labelled_entries(text: str, shape: tuple[int, ...]) -> str | None:
    """x1 = 1, x2 = -0.618 as a list, in the order of the labels."""
    labels = list(_ENTRY_LABEL.finditer(text)) if shape else []
    if len(labels) < 2 or len({label[1].lower() for label in labels}) > 1:
        return None
    before = text[: labels[0].start()].rpartition("=")[2].strip()
    body = text.rstrip()
    if before in ("[", "(", "{"):
        body = re.sub(r"[])}](?:\^T|')?$", "", body)
    elif before:
        return None
    ends = [label.start() for label in labels[1:]] + [len(body)]
    entries = {
        label[2].replace(",", ""): body[label.end() : end].rpartition("=")[2].strip().removesuffix("and")
        for label, end in zip(labels, ends, strict=True)
    }
    if len(entries) < len(labels):
        raise two_answers()
    rows: dict[str, list[str]] = {}
    for index, entry in sorted(entries.items()):
        rows.setdefault(index[0] if len(shape) == 2 else index, []).append(entry.strip(" ,;\t\n"))
    if not all(map(all, rows.values())):
        return None
    return "; ".join("\t".join(row) for row in rows.values())


def _last_expression(text: str, expectation: Expectation) -> str:
    if text.count("=") > 1 and _SECOND_ANSWER.match(text, text.rfind("=", 0, text.rfind("="))):
        raise two_answers()
    *earlier, last = (side.strip() for side in text.split("="))
    # w = 43.7 f = 6.96
    name = _NEXT_NAME.search(earlier[-1][-60:]) if len(earlier) > 1 else None
    if name and _is_unknown_name(name[1], expectation) and not meanings(name[1]):
        raise two_answers()
    # A PDF may paste a superscript on the line above.
    if earlier and re.match(r"-?\d\d?\n", earlier[0]) and re.search(r"× ?10(?![\d^])", last):
        raise Unreadable("The power of ten has lost its exponent. Type it as in 5e7.")
    if not last:
        raise Unreadable('Nothing follows the "=". Type the result after it.')
    left = _without_caption(earlier[-1], expectation) if earlier else ""
    if not expectation.equation or not left:
        return last
    if last == "0":
        return left
    named = _FUNCTION_LABEL.fullmatch(left) or _is_unknown_name(left, expectation)
    return last if named or left == "0" else f"({left})-({last})"


def _is_unknown_name(text: str, expectation: Expectation) -> bool:
    word = text.strip(BREAK)
    return word.isidentifier() and not vocabulary(expectation).split(word)


def _without_caption(text: str, expectation: Expectation) -> str:
    """Drop "Answer:" or "mode 2:", but not the first term of a ratio such as k : 2k."""
    caption = _CAPTION.match(text)
    if not caption:
        return text
    word = re.split(r"[ (]", caption[1])[0]
    if len(expectation.shape) == 1 and not _is_unknown_name(word, expectation):
        return text
    return text[caption.end() :].strip()
