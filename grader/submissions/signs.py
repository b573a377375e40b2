"""Identify a student from the id, name and email typed into their work, or from its file name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from itertools import permutations
from pathlib import PurePosixPath

from grader.assignment.identity import Identity, Key, id_key
from grader.assignment.matching import ClassList, Match, name_words
from grader.assignment.student import Student
from grader.submissions.attempt import Doubt

_LMS_KEYS = (Key.CANVAS, Key.MOODLE)
_MISSPELT = 0.75
"""The least difflib ratio at which two words count as spellings of one name."""
_WORDS_OF_A_NAME = (2, 3, 4)
_LONGEST_NAME = 8
_MAX_SHARING = 20
"""A part of a name that more students than this share identifies none of them."""


@dataclass(frozen=True, slots=True)
class Owner:
    student: Student | None
    remark: str = ""
    """Why it is nobody's, or what a person should know."""
    near_miss: str = ""
    others: tuple[Student, ...] = ()
    """Other students whose work it may be, the likeliest first."""
    doubt: Doubt | None = None


class StudentFinder:
    def __init__(self, students: Sequence[Student]) -> None:
        self._students = students
        self.class_list = ClassList(students)

    def identify(self, identity: Identity) -> Owner:
        match = self.class_list.find(identity)
        if match.student is None:
            return self._unmatched(identity, match)
        student = match.student
        if len(identity.keys) + bool(identity.name) == 1:
            return Owner(student, match.remark)
        keys = [(kind, v, self.class_list.find(Identity(((kind, v),))).student) for kind, v in identity.keys]
        agreeing = [kind for kind, _, found in keys if found is student]
        against = [(value, found) for _, value, found in keys if found and found is not student]
        name, own = name_words(identity.name), name_words(student.name)
        namesakes = self.class_list.named(identity.name)
        fits = student in namesakes or _fits(name, own)
        if name and not fits:
            against += ((identity.name, other) for other in namesakes or self._nearly_same_names(name))
        if against:
            return _resolve_conflict(identity, student, agreeing, fits, against)
        if len(agreeing) == 1 and agreeing[0] not in _LMS_KEYS and name and own and student not in namesakes:
            if others := tuple(namesakes or ([] if fits else self._similar_names(name))):
                remark = f"{str(identity)!r} was taken as {student.id}, but the name could be {_ids(others)}'s"
                return Owner(student, remark, others=others[:3], doubt=Doubt(str(identity), remark, disputed=True))
            if len(name) > 1 and not fits and not any(_same_word(a, b) for a in name for b in own):
                remark = f"{str(identity)!r} was taken as {student.id}, whom the roster calls {student.name!r}"
                return Owner(student, remark, doubt=Doubt(str(identity), remark))
        stray = [value for kind, value, found in keys if kind is Key.NUMBER and not found]
        if stray and student.id_is_number and agreeing and agreeing[0] not in _LMS_KEYS:
            return Owner(student, f"the id {stray[0]!r} is nobody's; the rest of {str(identity)!r} is {student.id}")
        return Owner(student, match.remark)

    def _unmatched(self, identity: Identity, match: Match) -> Owner:
        namesakes = self.class_list.named(identity.name)
        if len(namesakes) == 1 and [kind for kind, _ in identity.keys] == [Key.EMAIL]:
            [student], email = namesakes, id_key(identity.keys[0][1])
            # Another address at the same institution is likelier to be another person.
            if not match.candidates and email.rpartition("@")[2] != id_key(student.email).rpartition("@")[2]:
                remark = f"{str(identity)!r} was taken as {student.id}: the name is the same"
                return Owner(student, remark, doubt=Doubt(email, remark))
        return Owner(None, match.remark, match.near_miss, tuple(match.candidates or namesakes))

    def in_file_name(self, file: str) -> list[Student]:
        """The students whom the file is named for, or else its folder."""
        path = PurePosixPath(file)
        for name in (path.stem, path.parent.name.removesuffix(".zip")):
            if found := {student.id: student for student in self._in_name(name)}:
                return list(found.values())
        return []

    def _in_name(self, name: str) -> Iterator[Student]:
        words = re.split(r"[\s_.,()-]+", name)
        # A short number among other words is likelier to count the homework or the copy.
        ids = (word for word in words if len(word) > 4 or re.fullmatch(r"[^\W\d]+\d+", word))
        for text in (name, re.sub(r"(?i)[ _.-]*answers?[ _.-]*", "", name), *ids):
            if student := self.class_list.find(Identity(((Key.NUMBER, text),))).student:
                yield student
        for count in _WORDS_OF_A_NAME:
            for start in range(len(words) - count + 1):
                yield from self.class_list.named(" ".join(words[start : start + count]))

    def _similar_names(self, name: list[str]) -> list[Student]:
        """The students whose name this could be: shortened, misspelt, or with a middle name."""
        sharing = (self._by_word.get(key, ()) for key in _word_keys(name) or [(word, "") for word in name])
        found = {s.id: s for students in sharing if len(students) <= _MAX_SHARING for s in students}
        return [student for student in found.values() if _fits(name, name_words(student.name), misspelt=True)]

    def _nearly_same_names(self, name: list[str]) -> list[Student]:
        """The students whose name differs from this only by a middle name or the order of words."""
        pairs = ((s, sorted((set(name), set(name_words(s.name))), key=len)) for s in self._similar_names(name))
        return [student for student, (shorter, longer) in pairs if len(shorter) > 1 and shorter <= longer]

    @cached_property
    def _by_word(self) -> dict[tuple[str, str], list[Student]]:
        index = defaultdict(list)
        for student in self._students:
            name = name_words(student.name)
            for key in {*_word_keys(name), *((word, "") for word in name)}:
                index[key].append(student)
        return dict(index)


def _word_keys(name: list[str]) -> list[tuple[str, str]]:
    """Each word with the initial of each other word."""
    return [(word, other[0]) for word, other in permutations(name[:_LONGEST_NAME], 2)]


def _resolve_conflict(
    identity: Identity, student: Student, agreeing: list[Key], name_fits: bool, against: list[tuple[str, Student]]
) -> Owner:
    """Choose between students named by one row: an LMS's number decides, else a majority. A typed id loses a tie."""
    counts = Counter(other for _, other in against)
    others, most = tuple(other for other, _ in counts.most_common(3)), max(counts.values())
    value = next(value for value, other in against if other is others[0])
    remark = f"{str(identity)!r} names both {student.id} and {_ids(others)}: {value!r} is {others[0].id}'s"
    votes, first = len(agreeing) + name_fits, next(iter(agreeing), Key.NUMBER)
    if first not in _LMS_KEYS and (votes < most or (votes == most and first is Key.NUMBER)):
        return Owner(None, remark, others=(*others, student))
    remark += f". It was taken as {student.id}'s"
    disputed = first not in _LMS_KEYS and votes == most
    return Owner(student, remark, others=others, doubt=Doubt(str(identity), remark, disputed))


def _fits(typed: list[str], own: list[str], misspelt: bool = False) -> bool:
    """Whether each word of the shorter name is a word of the longer, or short for one."""
    shorter, unused = sorted((list(typed), list(own)), key=len)
    for word in sorted(shorter, key=lambda word: (word not in unused, -len(word))):
        alike = (other for other in unused if _same_word(word, other) or (misspelt and _misspelt(word, other)))
        if (found := word if word in unused else next(alike, None)) is None:
            return False
        unused.remove(found)
    return bool(shorter)


def _same_word(one: str, other: str) -> bool:
    return one == other or ((one + other).isalpha() and (one.startswith(other) or other.startswith(one)))


def _misspelt(one: str, other: str) -> bool:
    return (one + other).isalpha() and SequenceMatcher(None, one[:40], other[:40]).ratio() >= _MISSPELT


def _ids(students: Sequence[Student]) -> str:
    return " or ".join(student.id for student in students[:3])
