"""Joining a later roster to the students who already have sheets."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.assignment.identity import Key, id_key
from grader.assignment.issued import Recipient
from grader.assignment.matching import name_words
from grader.assignment.moodle_columns import PARTICIPANT, is_participant_word
from grader.assignment.row_counter import counts_rows
from grader.assignment.student import Student

_ROW_NUMBER = re.compile(r"[0-9]{1,4}")
_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


class Matches(NamedTuple):
    known: list[Student | None]
    """For each row of the roster, the known student that it is."""
    doubtful: list[tuple[Student, Student]]
    """A row, and a known student with whom it shares an identifier, but who was not taken to be the same."""


def match_roster(known: Sequence[Student], roster: Sequence[Student]) -> Matches:
    """By any id that either has had; failing that, by another identifier together with the name."""
    absent = {id_key(student.id): student for student in known}
    found = [absent.pop(id_key(student.id), None) for student in roster]
    by_id = {id_key(id): key for key, student in absent.items() for id in student.ids}
    for row, student in enumerate(roster):
        keys = (by_id.get(id_key(id), "") for id in student.ids)
        found[row] = found[row] or next((absent.pop(key) for key in keys if key in absent), None)
    counted = counts_rows([student.id for student in known if _ROW_NUMBER.fullmatch(student.id)])
    by_identifier = defaultdict(set)
    for key, student in absent.items():
        for identifier in (*_identifiers(student), *_misread_identifiers(student, counted)):
            by_identifier[identifier].add(key)
    namesakes, doubtful = Counter(map(name_identifier, roster) if absent else ()), []
    for row, student in enumerate(roster):
        if found[row] or not absent:
            continue
        identifiers = list(_identifiers(student))
        if namesakes[name_identifier(student)] == 1 and not _ROW_NUMBER.fullmatch(student.id):
            identifiers.append(name_identifier(student))
        near = sorted({old for identifier in identifiers for old in by_identifier.get(identifier, ()) if old in absent})
        alike = [old for old in near if same_person(absent[old], student)]
        if len(alike) == 1:
            found[row] = absent.pop(alike[0])
        elif near:
            doubtful.append((student, absent[near[0]]))
    return Matches(found, doubtful)


def enrol(issued: Sequence[Recipient], roster: Sequence[Student]) -> tuple[list[Recipient], list[str]]:
    """Everybody, new students with no variants, and warnings. A student keeps the id that their sheet was issued under.

    Another export may know a student by another id. Issued a second sheet, they would be marked against that one.
    """
    everybody = {recipient.student.id: recipient for recipient in issued}
    matches = match_roster([student for student, _ in issued], roster)
    renamed, replaced, dropped = [], [], []
    for student, old in zip(roster, matches.known, strict=True):
        if old is None:
            everybody[student.id] = Recipient(student, {})
            continue
        if not has_id(old, student.id):
            renamed.append(f"{student.id} as {old.id}")
        elif not same_person(old, student):
            replaced.append(f"{student.id} was {old.name} and is {student.name}")
        dropped += [student.id] * (old.dropped and not student.dropped)
        everybody[old.id] = Recipient(_updated(old, student), everybody[old.id].variants)
    doubtful = [f"{student.id} may be {old.id}" for student, old in matches.doubtful]
    warnings = [
        f"{len(found)} on this roster {what}: {', '.join(found[:3])}{', ...' if len(found) > 3 else ''}."
        for found, what in (
            (renamed, "had a sheet under another id, and keep it"),
            (doubtful, "got a new sheet, and may have one already"),
            (replaced, "had another name when their sheet was issued"),
            (dropped, "were dropped from the course, and stay so until they are brought back"),
        )
        if found
    ]
    listed = {old.id for old in matches.known if old}
    if absent := sum(student.id not in listed and not student.dropped for student, _ in issued):
        warnings.append(f"This roster leaves out {absent} of the students who have sheets. They are kept.")
    return list(everybody.values()), warnings


def has_id(student: Student, id: str) -> bool:
    """Whether this is the student's id, or ever was."""
    return id_key(id) in map(id_key, student.ids)


def is_damaged_id(id: str, known: str) -> bool:
    """Whether `id` is `known` in another case, or as a spreadsheet leaves it."""
    return id_key(id) == id_key(known) or (_plain(id) == _plain(known) and not id.startswith("0"))


def _identifiers(student: Student) -> Iterator[str]:
    """The values that identify this student in another roster. Not Moodle's participant number, which changes."""
    for kind, value in ((Key.NUMBER, student.id), (Key.EMAIL, student.email), *student.aliases):
        if kind != Key.MOODLE and (key := id_key(value)):
            if kind == Key.CANVAS:
                yield f"{kind} {key}"
            else:
                yield _plain(key)
        elif kind == Key.MOODLE and student.id == value:  # an anonymous worksheet has nothing else
            yield f"{kind} {value}"


def _misread_identifiers(student: Student, counted: bool) -> Iterator[str]:
    """An issued id may be what a roster only seemed to give as one: an LMS's own number, or the number of a row."""
    if not student.id_is_number:
        return
    if student.id.isdecimal() and student.name and Key.CANVAS not in dict(student.aliases):
        yield f"{Key.CANVAS} {student.id}"
    if not student.name and (participant := PARTICIPANT.fullmatch(student.id)) and is_participant_word(participant[1]):
        yield f"{Key.MOODLE} {participant[2]}"
    if counted and student.name and _ROW_NUMBER.fullmatch(student.id) and not (student.email or student.aliases):
        yield name_identifier(student)


def name_identifier(student: Student) -> str:
    return " ".join(("name", *sorted(name_words(student.name))))


def _plain(id: str) -> str:
    """Without the leading zeros that a spreadsheet drops, or the ".0" that it adds."""
    number = _WHOLE_NUMBER.fullmatch(key := id_key(id))
    return number[1] if number else key


def same_person(one: Student, other: Student) -> bool:
    """Whether two rows that share an identifier are one person. Canvas's own number decides, since names change."""
    accounts = [dict(student.aliases).get(Key.CANVAS) for student in (one, other)]
    if all(accounts) and accounts[0] == accounts[1]:
        return True
    shorter, longer = sorted((set(name_words(student.name)) for student in (one, other)), key=len)
    return shorter <= longer


def _updated(old: Student, new: Student) -> Student:
    """The student's details from the new roster, with the old ones where it has none."""
    aliases = dict(old.aliases) | dict(new.aliases)
    if _plain(new.id) not in map(_plain, old.ids) and new.id not in (new.email, *aliases.values()):
        aliases[Key.NUMBER.value] = new.id
    return replace(old, name=new.name or old.name, email=new.email or old.email, aliases=tuple(aliases.items()))
