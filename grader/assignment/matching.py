"""Finding the student that a row or a file name means. No look-up grows with the class."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.assignment.identity import Identity, Key, heading_key, id_key
from grader.assignment.student import Student

_Index = dict[str, list[Student]]
_OWN_NUMBERING = (Key.CANVAS, Key.MOODLE)  # these may equal another student's id by chance
_WHOLE_NUMBER = re.compile(r"([0-9]+)(?:[.,]0+)?")
_ROUNDED = re.compile(r"([0-9])(?:[.,]([0-9]{1,15}))?e\+([0-9]{1,2})")
_SUGGESTIONS = 3
_LONGEST_ID = 100


@dataclass(frozen=True, slots=True)
class Match:
    student: Student | None
    remark: str = ""
    """Why nobody was found, or what was inexact about the one who was."""
    candidates: Sequence[Student] = ()
    """The students who fit equally well."""
    near_miss: str = ""


class ClassList:
    def __init__(self, students: Sequence[Student]) -> None:
        self._students = students
        self._ids = _index((id_key(student.id), student) for student in students)
        self._rounded: dict[int, _Index] = {}

    def find(self, identity: Identity) -> Match:
        """By an exact key; failing that by one that a spreadsheet damaged; failing that by name."""
        exact = [(value, self._exact(kind, id_key(value))) for kind, value in identity.keys]
        if sure := [(value, found[0]) for value, found in exact if len(found) == 1]:
            value, student = sure[0]
            return Match(student, self._doubt(value, student, sure))
        tied = next((found for _, found in exact if found), [])
        for found, how in self._inexact(identity):
            if len(found) == 1 and (not tied or found[0] in tied):
                return Match(found[0], f"{str(identity)!r} was taken as {found[0].id}: {how}")
            tied = tied or found
        if tied:
            return Match(None, f"{str(identity)!r} fits more than one student", tied, _ids(tied))
        return Match(None, f"{str(identity)!r} is not on the roster", (), _ids(self._near(identity)))

    def named(self, name: str) -> list[Student]:
        return self._names.get(heading_key(name), [])

    def _exact(self, kind: Key, key: str) -> list[Student]:
        if kind in _OWN_NUMBERING:
            return self._aliases.get(f"{kind} {key}") or self._aliases.get(f"{kind} {_as_number(key)}", [])
        if kind is Key.NUMBER:
            return self._ids.get(key) or self._aliases.get(key, [])
        return self._aliases.get(f"{kind} {key}") or self._ids.get(key) or self._aliases.get(key, [])

    def _doubt(self, value: str, student: Student, sure: list[tuple[str, Student]]) -> str:
        for other_value, other in sure:
            if other is not student:
                return f"{value!r} is {student.id}, but {other_value!r} is {other.id}; taken as {student.id}"
        if value.isdigit() and value[0] != "0" and len(alike := self._numbers.get(value, [])) > 1:
            return f"{value!r} was taken as {student.id}, but without leading zeros it fits {_ids(alike)}"
        return ""

    def _inexact(self, identity: Identity) -> Iterator[tuple[list[Student], str]]:
        for kind, value in identity.keys:
            key = id_key(value)
            if kind in _OWN_NUMBERING:
                continue
            if number := _as_number(key):
                yield self._numbers.get(number, []), "a spreadsheet drops leading zeros, or adds a decimal"
            elif rounded := _ROUNDED.fullmatch(key):
                decimals = rounded[2] or ""
                key = f"{rounded[1]}.{decimals}".rstrip(".") + f"e+{int(rounded[3]):02}"
                yield self._rounded_to(len(decimals)).get(key, []), "a spreadsheet rounds long numbers"
            elif "@" in key:
                found = self._exact(Key.USERNAME, key.partition("@")[0])
                yield [student for student in found if not student.email], "the address starts with the id"
            elif kind is Key.NUMBER and not identity.name:
                yield self.named(value), "the name is the same"
        namesakes = self.named(identity.name)
        if not any(_contradicts(student, identity) for student in namesakes):
            yield namesakes, "the name is the same"

    def _near(self, identity: Identity) -> list[Student]:
        if namesakes := self.named(identity.name):
            return namesakes
        for kind, value in identity.keys:
            if kind not in _OWN_NUMBERING:
                key = id_key(value)
                near = {s.id: s for slip in _typo_keys(key) for s in self._slipped.get(slip, [])[:_SUGGESTIONS]}
                if near:  # two characters swapped, or o for 0, is likelier than any other slip
                    letters = sorted(key.replace("o", "0"))
                    return sorted(near.values(), key=lambda s: sorted(id_key(s.id)) != letters)
        return []

    def _keys(self) -> Iterator[tuple[str, Student]]:
        for student in self._students:
            shared = (value for kind, value in student.aliases if kind not in _OWN_NUMBERING)
            for value in filter(None, (*student.ids, student.email, *shared)):
                yield id_key(value), student

    @cached_property
    def _aliases(self) -> _Index:
        kinds = ((f"{kind} {id_key(value)}", s) for s in self._students for kind, value in s.aliases)
        return _index((*self._keys(), *kinds))

    @cached_property
    def _numbers(self) -> _Index:
        return _index((_as_number(key), student) for key, student in self._keys())

    def _rounded_to(self, decimals: int) -> _Index:
        if decimals not in self._rounded:
            # The tenth makes a half round up, as spreadsheets do.
            self._rounded[decimals] = _index(
                (f"{float(key) + 0.1:.{decimals}e}", student)
                for key, students in self._numbers.items()
                for student in students
            )
        return self._rounded[decimals]

    @cached_property
    def _names(self) -> _Index:
        """Every rotation of each name's words, so that "Sample, Alpha" is "Alpha Sample" and "samplealpha"."""
        named = ((name_words(student.name), student) for student in self._students)
        return _index(("".join(words[i:] + words[:i]), s) for words, s in named for i in range(len(words)))

    @cached_property
    def _slipped(self) -> _Index:
        return _index((slip, student) for key, student in self._keys() for slip in _typo_keys(key))


def name_words(name: str) -> list[str]:
    return list(filter(None, map(heading_key, re.split(r"[\s,]+", unicodedata.normalize("NFC", name)))))


def _as_number(key: str) -> str:
    """The same for 00123, 123 and 123.0. Empty for a key that is no whole number."""
    number = _WHOLE_NUMBER.fullmatch(key)
    return (number[1].lstrip("0") or "0") if number else ""


def _contradicts(student: Student, identity: Identity) -> bool:
    """Whether the student has another key of a kind that was given, and so only shares the name."""
    kinds = {kind for kind, _ in student.aliases} - {Key.MOODLE}  # renumbered for each assignment
    if student.email:
        kinds.add(Key.EMAIL)
    if student.id_is_number:
        kinds.add(Key.NUMBER)
    return any(kind in kinds for kind, _ in identity.keys)


def _typo_keys(key: str) -> list[str]:
    """The key and its one-character deletions. Keys one typo apart share one of these (the symmetric delete method)."""
    key = key[:_LONGEST_ID]
    return [key, *(key[:i] + key[i + 1 :] for i in range(len(key)))]


def _index(pairs: Iterable[tuple[str, Student]]) -> _Index:
    index: _Index = defaultdict(list)
    for key, student in pairs:
        if key and (not index[key] or index[key][-1] is not student):
            index[key].append(student)
    return dict(index)


def _ids(students: Sequence[Student]) -> str:
    return " or ".join(student.id for student in students[:_SUGGESTIONS])
