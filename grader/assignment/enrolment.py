"""Joining a later roster to the students who already have sheets."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from grader.assignment.identity import Key, id_key
from grader.assignment.issued import Recipient
from grader.assignment.matching import name_words
from grader.assignment.moodle_columns import PARTICIPANT, is_participant_word
from grader.assignment.row_counter import counts_rows
from grader.assignment.student import Student

_ROW_NUMBER = re.compile(r"[0-9]{1,4}")
_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(?:[.,]0+)?")


def enrol(issued: Sequence[Recipient], roster: Sequence[Student]) -> tuple[list[Recipient], list[str]]:
    """Everybody, new students with no variants, and warnings. A student keeps the id that their sheet was issued under.

    Another export may know a student by another id. Issued a second sheet, they would be marked against that one.
    """
    known = {id_key(recipient.student.id): recipient for recipient in issued}
    listed = {id_key(student.id) for student in roster}
    absent = {key: student for key, (student, _) in known.items() if key not in listed}
    counted = counts_rows([student.id for student, _ in issued if _ROW_NUMBER.fullmatch(student.id)])
    by_identifier = defaultdict(set)
    for key, student in absent.items():
        for identifier in (*_identifiers(student), *_misread_identifiers(student, counted)):
            by_identifier[identifier].add(key)
    namesakes = Counter(_name_identifier(student) for student in roster)
    renamed, doubtful, replaced = [], [], []
    for student in roster:
        key = id_key(student.id)
        if key not in known:
            identifiers = list(_identifiers(student))
            if namesakes[_name_identifier(student)] == 1 and not _ROW_NUMBER.fullmatch(student.id):
                identifiers.append(_name_identifier(student))
            near = sorted(
                {old for identifier in identifiers for old in by_identifier.get(identifier, ()) if old in absent}
            )
            alike = [old for old in near if _same_person(absent[old], student)]
            if len(alike) == 1:
                [key] = alike
                renamed.append(f"{student.id} as {absent.pop(key).id}")
            elif near:
                doubtful.append(f"{student.id} may be {absent[near[0]].id}")
        elif not _same_person(known[key].student, student):
            replaced.append(f"{student.id} was {known[key].student.name} and is {student.name}")
        old, variants = known.get(key, (student, {}))
        known[key] = Recipient(_updated(old, student), variants)
    warnings = [
        f"{len(found)} on this roster {what}: {', '.join(found[:3])}{', ...' if len(found) > 3 else ''}."
        for found, what in (
            (renamed, "had a sheet under another id, and keep it"),
            (doubtful, "got a new sheet, and may have one already"),
            (replaced, "had another name when their sheet was issued"),
        )
        if found
    ]
    if absent:
        warnings.append(f"This roster leaves out {len(absent)} of the students who have sheets. They are kept.")
    return list(known.values()), warnings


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
        yield _name_identifier(student)


def _name_identifier(student: Student) -> str:
    return " ".join(("name", *sorted(name_words(student.name))))


def _plain(id: str) -> str:
    """Without the leading zeros that a spreadsheet drops, or the ".0" that it adds."""
    number = _WHOLE_NUMBER.fullmatch(key := id_key(id))
    return number[1] if number else key


def _same_person(one: Student, other: Student) -> bool:
    """Whether two rows that share an identifier are one person. Canvas's own number decides, since names change."""
    accounts = [dict(student.aliases).get(Key.CANVAS) for student in (one, other)]
    if all(accounts) and accounts[0] == accounts[1]:
        return True
    shorter, longer = sorted((set(name_words(student.name)) for student in (one, other)), key=len)
    return shorter <= longer


def _updated(old: Student, new: Student) -> Student:
    """The student's details from the new roster, with the old ones where it has none."""
    aliases = dict(old.aliases) | dict(new.aliases)
    if _plain(new.id) != _plain(old.id) and new.id not in (new.email, *aliases.values()):
        aliases[Key.NUMBER.value] = new.id
    return Student(old.id, new.name or old.name, new.email or old.email, tuple(aliases.items()))
