"""How a value of the file is shown in a form's boxes, and read back from them.

What is typed and is not yet valid is stored as text, so that it comes back as it was typed.
"""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from math import isfinite, isqrt
from typing import Any, ClassVar, Literal, NamedTuple

from problem_bank.sampling import plain


class Box(NamedTuple):
    """One input."""

    label: str = ""
    kind: Literal["text", "lines", "number", "formula", "date", "time", "select"] = "text"
    placeholder: str = ""
    options: tuple[tuple[str, str], ...] = ()

    def input_type(self, text: str) -> str:
        """A browser empties a date or time box that is given anything else, such as a time with an offset."""
        with suppress(ValueError):
            if self.kind == "date" and (not text or date.fromisoformat(text).isoformat() == text):
                return "date"
        fits = re.fullmatch(r"(?:(?:[01]\d|2[0-3])(?::[0-5]\d){1,2})?", text)
        return "time" if self.kind == "time" and fits else "text"


def text_of(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(text_of, value))
    if isinstance(value, bool | float):
        return repr(value).lower().removesuffix(".0")
    return "" if value is None else str(value)


def number_of(text: str) -> float | str:
    with suppress(ValueError):
        if isfinite(number := float(text.replace("−", "-"))):
            return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return text


def _listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


class Control:
    widget: ClassVar[str] = "boxes"
    """The macro that draws it."""

    @property
    def boxes(self) -> Sequence[Box]:
        return ()

    def shown(self, value: Any) -> list[str]:
        return [text_of(value)]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        """None leaves the key out."""
        raise NotImplementedError

    def changes(self, typed: Sequence[str], old: Any) -> bool:
        """A value that was not touched stays as the file has it."""
        return list(typed) != [text.strip() for text in self.shown(old)]


@dataclass(frozen=True)
class Text(Control):
    box: Box = field(default_factory=Box)

    @property
    def boxes(self) -> Sequence[Box]:
        return (self.box,)

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        return typed[0] or None


class Picture(Text):
    """The file's name, with a box to upload it by."""

    widget = "picture"


@dataclass(frozen=True)
class Number(Control):
    usual: object = None
    label: str = ""
    percent: bool = False
    formula: bool = False

    @property
    def boxes(self) -> Sequence[Box]:
        return (Box(self.label, "formula" if self.formula else "number", self.shown(self.usual)[0]),)

    def shown(self, value: Any) -> list[str]:
        return [text_of(plain(value * 100) if self.percent and type(value) in (int, float) else value)]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        number = number_of(typed[0].removesuffix("%") if self.percent else typed[0])
        if isinstance(number, str):
            return typed[0] or None
        return plain(number / 100) if self.percent else number

    def changes(self, typed: Sequence[str], old: Any) -> bool:
        return isinstance(old, str) or super().changes(typed, old)  # a number in quotes is fixed


@dataclass(frozen=True)
class Numbers(Control):
    """A list in one box."""

    placeholder: str = ""

    @property
    def boxes(self) -> Sequence[Box]:
        return (Box("", "formula", self.placeholder),)

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        text = typed[0].strip("[] ")
        spaced = [number_of(entry) for entry in text.split()]
        if not any(isinstance(entry, str) for entry in spaced):
            return spaced or None
        return [number_of(entry.strip()) for entry in re.split("[,;]", text) if entry.strip()] or None


@dataclass(frozen=True)
class Select(Control):
    options: Mapping[Any, str]
    """The words for each value. None stands for leaving the key out."""
    label: str = ""
    usual: object = None
    """The option to show where the key is left out."""

    @property
    def boxes(self) -> Sequence[Box]:
        return (Box(self.label, "select", options=tuple((text_of(v), words) for v, words in self.options.items())),)

    def shown(self, value: Any) -> list[str]:
        return [text_of(self.usual if value is None else value)]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        return next((value for value in self.options if text_of(value) == typed[0]), typed[0] or None)


@dataclass(frozen=True)
class Tick(Control):
    widget = "tick"
    usual: bool = False

    def shown(self, value: Any) -> list[str]:
        return ["", "on"] if (self.usual if value is None else value) else [""]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        return None if any(typed) == self.usual else any(typed)


@dataclass(frozen=True)
class Ticks(Control):
    """One option or a list of them. Those already there keep their order."""

    widget = "ticks"
    options: Mapping[Any, str]
    notes: Mapping[str, str] = field(default_factory=dict)

    def offered(self, value: Any) -> dict[str, str]:
        """With any that the file has and the family has not, so that they can be unticked."""
        known = {text_of(option): words for option, words in self.options.items()}
        return known | {text: text for text in self.shown(value) if text not in known}

    def shown(self, value: Any) -> list[str]:
        return [text for entry in _listed(value) if (text := text_of(entry))]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        values = {text_of(value): value for value in (*_listed(old), *self.options)}
        chosen = [value for text, value in values.items() if text and text in typed]
        return chosen if len(chosen) > 1 else next(iter(chosen), None)

    def changes(self, typed: Sequence[str], old: Any) -> bool:
        return {*typed, ""} != {*self.shown(old), ""}


@dataclass(frozen=True)
class Parts(Control):
    """A tick for each part, and one for leaving the choice to the task."""

    widget = "parts"
    USUAL: ClassVar[str] = "*"
    captions: Mapping[str, str]
    asked: Sequence[str]
    own: Sequence[str]

    def shown(self, value: Any) -> list[str]:
        return [self.USUAL, *self.asked] if value is None else list(self.asked)

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        ticked = [name for name in self.captions if name in typed]
        if self.USUAL in typed and (old is not None or set(ticked) == set(self.asked)):
            return None
        kept = [name for name in _listed(old) if name in ticked]
        if kept != [name for name in ticked if name in kept]:  # the instructor has an order of their own
            ticked = list(dict.fromkeys((*kept, *ticked)))
        others = [name for name in ticked if name not in self.own]
        # Where none of the instructor's own is named, all are asked, and so is one that is added later.
        return others if others and set(self.own) <= set(ticked) else ticked

    def changes(self, typed: Sequence[str], old: Any) -> bool:
        return {*typed, ""} != {*self.shown(old), ""}


class Moment(Control):
    @property
    def boxes(self) -> Sequence[Box]:
        return Box("Date", "date"), Box("Time", "time")

    def shown(self, value: Any) -> list[str]:
        if isinstance(value, datetime):
            value = value.isoformat(" ", "seconds" if value.second else "minutes")
        day, _, time = re.sub(r"(?<=\d)T(?=\d)", " ", text_of(value)).partition(" ")
        return [day, time]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        day, time = typed
        with suppress(ValueError):
            return datetime.fromisoformat(f"{day} {time}") if time else date.fromisoformat(day)
        return f"{day} {time}".rstrip() or None


@dataclass(frozen=True)
class Several(Control):
    """A list with a box for each entry."""

    entries: Sequence[Control]

    @property
    def boxes(self) -> Sequence[Box]:
        return [entry.boxes[0] for entry in self.entries]

    def shown(self, value: Any) -> list[str]:
        values = [*_listed(value), *[None] * len(self.entries)]
        return [entry.shown(each)[0] for entry, each in zip(self.entries, values, strict=False)]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        values = [entry.stored([text], None) for entry, text in zip(self.entries, typed, strict=True)]
        while values and values[-1] is None:
            values.pop()
        return ["" if value is None else value for value in values] or None


@dataclass(frozen=True)
class Record(Control):
    """A table with a box for each key. Keys that it does not know stay."""

    entries: Mapping[str, Control]

    @property
    def boxes(self) -> Sequence[Box]:
        return [entry.boxes[0] for entry in self.entries.values()]

    def shown(self, value: Any) -> list[str]:
        table = value if isinstance(value, dict) else {}
        return [entry.shown(table.get(name))[0] for name, entry in self.entries.items()]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        table = dict(old) if isinstance(old, dict) else {}
        for (name, entry), text in zip(self.entries.items(), typed, strict=True):
            if entry.changes([text], table.get(name)):
                table[name] = entry.stored([text], table.get(name))
        return {name: value for name, value in table.items() if value is not None}


class Parameter(Record):
    """The entries `low` and `high` stand for its range, or `low` alone for its value."""

    def shown(self, value: Any) -> list[str]:
        return super().shown(self._with_ends(value))

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        table = super().stored(typed, self._with_ends(old))
        low, high = table.pop("low", ""), table.pop("high", "")
        return ({"range": [low, high]} if high != "" else {"value": low} if low != "" else {}) | table

    @staticmethod
    def _with_ends(value: Any) -> dict[str, Any]:
        table = dict(value) if isinstance(value, dict) else {"range": value}
        fixed = table.pop("value", None)
        low, high, *_ = *_listed(table.pop("range", fixed)), None, None
        return table | {"low": low, "high": high}


@dataclass(frozen=True)
class Rows(Control):
    """A list with a row of boxes for each entry, and an empty row for another. Emptying a row removes it."""

    widget = "rows"
    noun: str
    row: Control

    @property
    def boxes(self) -> Sequence[Box]:
        return self.row.boxes

    def shown(self, value: Any) -> list[str]:
        return [*(text for entry in _listed(value) for text in self.row.shown(entry)), *[""] * len(self.boxes)]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        rows = zip(self._rows(typed), [*_listed(old), *[None] * len(typed)], strict=False)
        return [self._entry(row, before) for row, before in rows if any(row)] or None

    def _rows(self, typed: Sequence[str]) -> list[Sequence[str]]:
        width = len(self.boxes)
        return [typed[start : start + width] for start in range(0, len(typed), width)]

    def _entry(self, typed: Sequence[str], old: Any) -> Any:
        entry = self.row.stored(typed, old) if old is None or self.row.changes(typed, old) else old
        return "" if entry is None else entry


@dataclass(frozen=True)
class NamedRows(Rows):
    """A table with a row for each key. A name that is typed twice is stored with a space after it."""

    name: Box = field(default_factory=Box)
    apart: Sequence[str] = ()
    """Keys that have fields of their own."""

    @property
    def boxes(self) -> Sequence[Box]:
        return self.name, *self.row.boxes

    def entries(self, value: Any) -> dict[str, Any]:
        return {name: v for name, v in value.items() if name not in self.apart} if isinstance(value, dict) else {}

    def shown(self, value: Any) -> list[str]:
        rows = ((name.strip(), *self.row.shown(entry)) for name, entry in self.entries(value).items())
        return [*(text for row in rows for text in row), *[""] * len(self.boxes)]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        table = {name: v for name, v in old.items() if name in self.apart} if isinstance(old, dict) else {}
        earlier = [*self.entries(old).values(), *[None] * len(typed)]
        for (name, *row), before in zip(self._rows(typed), earlier, strict=False):
            if name or any(row):
                while name in table:
                    name += " "
                table[name] = self._entry(row, before)
        return table or None


@dataclass(frozen=True)
class Matrix(Control):
    """A square grid of at least `size` rows. An empty box is 0."""

    widget = "matrix"
    size: int

    def box(self, value: Any) -> Box:
        return Box(kind="formula", placeholder="" if value is None else "0")

    def order(self, value: Any) -> int:
        return max(self.size, len(_listed(value)), *(len(_listed(row)) for row in _listed(value)))

    def shown(self, value: Any) -> list[str]:
        order = self.order(value)
        rows = [*map(_listed, _listed(value)), *[[]] * order][:order]
        texts = [text_of(entry) for row in rows for entry in [*row, *[None] * order][:order]]
        return texts if set(texts) <= {"0", ""} else ["" if text == "0" else text for text in texts]

    def stored(self, typed: Sequence[str], old: Any) -> Any:
        order = isqrt(len(typed))
        if not (used := [max(divmod(n, order)) + 1 for n, text in enumerate(typed) if text]):
            return None
        size = max(self.size, *used)
        return [[number_of(typed[i * order + j] or "0") for j in range(size)] for i in range(size)]

    def changes(self, typed: Sequence[str], old: Any) -> bool:
        return super().changes(typed, old) or (old is not None and len(_listed(old)) != self.size)
