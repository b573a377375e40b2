"""Whose work each row is. An LMS's name for a file outranks the ids typed inside it."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import PurePosixPath

from grader.assignment.identity import Identity, Key, heading_key, id_key
from grader.assignment.matching import ClassList, Match, name_words
from grader.assignment.student import Student
from grader.submissions.senders import Sender


@dataclass(frozen=True, slots=True)
class Owners:
    matches: dict[Identity, Match]
    on_trust: bool = False
    """Only a name, or only the id typed inside, ties the LMS's sender to this student."""


def find_owners(identities: Collection[Identity], file: str, sender: Sender | None, class_list: ClassList) -> Owners:
    inside = {identity: class_list.find(identity) for identity in identities if identity != Identity()}
    named = {match.student.id: match.student for match in inside.values() if match.student}
    if sender:
        by_lms = sender.find(class_list)
        if by_lms.student:
            matches = {i: _senders(by_lms.student, i, inside.get(i), named) for i in identities}
            return Owners(matches, on_trust=bool(by_lms.remark) and by_lms.student.id not in named)
        claimed = next(iter(named.values())) if len(named) == 1 else None
        if claimed and _could_be(claimed, sender, by_lms):
            remark = f"the LMS's name for it: {by_lms.remark}; the id inside, {claimed.id}, was used"
            return Owners({identity: Match(claimed, remark) for identity in identities}, on_trust=True)
        near_miss = by_lms.near_miss or (claimed.id if claimed else "")
        refusal = Match(None, f"the LMS's name for it: {by_lms.remark}", near_miss=near_miss)
        return Owners(dict.fromkeys(identities, refusal))
    if Identity() in identities:
        inside[Identity()] = _unnamed(file, inside, class_list)
    return Owners(inside)


def _senders(sender: Student, identity: Identity, inside: Match | None, named: Collection[str]) -> Match:
    if inside is None or inside.student is sender:
        return Match(sender)
    if len(named) > 1 or (inside.student and sender.id in named):
        return Match(None, f"the row is for {str(identity)!r}, but the LMS has the file from {sender.id}")
    return Match(sender, f"the file says {str(identity)!r}, but the LMS has it from {sender.id}, whose it stays")


def _could_be(student: Student, sender: Sender, by_lms: Match) -> bool:
    if by_lms.candidates:
        return student in by_lms.candidates
    identity = sender.identities[-1]
    known = dict(student.aliases)
    if any(kind in known for kind, _ in identity.keys if kind is not Key.MOODLE):
        return False
    if not (student.name and identity.name) or any(id_key(student.id) == v for _, v in identity.keys):
        return True
    # One side may have a middle name that the other lacks.
    ours, theirs = name_words(student.name), name_words(identity.name)
    within_theirs = all(word in heading_key(identity.name) for word in ours)
    return within_theirs or (len(theirs) > 1 and set(theirs) <= set(ours))


def _unnamed(file: str, inside: dict[Identity, Match], class_list: ClassList) -> Match:
    """Rows without an id go to the file's only student, or to the one that it or its folder is named for."""
    if len(inside) == 1 and (student := next(iter(inside.values())).student):
        return Match(student, f"rows without an id were taken as {student.id}'s, like the others")
    path = PurePosixPath(file)
    for word in () if inside else (path.stem, re.sub(r"(?i)[ _.-]*answers?[ _.-]*", "", path.stem), path.parent.name):
        if student := class_list.find(Identity(((Key.NUMBER, word),))).student:
            return Match(student, f"it has no id inside, and was taken as {student.id}'s from its name")
    return Match(None, "the row has no student id")
