"""Joining a later roster to the students who already have sheets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader.assignment.identity import Key, id_key
from grader.assignment.issued import Recipient
from grader.assignment.matching import name_words
from grader.assignment.student import Student


def enrol(issued: Sequence[Recipient], roster: Sequence[Student]) -> tuple[list[Recipient], list[str]]:
    """Everybody, new students with no variants, and warnings. A student keeps the id that their sheet was issued under.

    Another export may know a student by another id. Issued a second sheet, they would be marked against that one.
    """
    known = {id_key(recipient.student.id): recipient for recipient in issued}
    listed = {id_key(student.id) for student in roster}
    absent = {key: student for key, (student, _) in known.items() if key not in listed}
    by_sign = defaultdict(set)
    for key, student in absent.items():
        for sign in _signs(student):
            by_sign[sign].add(key)
    renamed = []
    for student in roster:
        key = id_key(student.id)
        alike = {old for sign in _signs(student) for old in by_sign.get(sign, ())} if key not in known else set()
        alike = {old for old in alike if old in absent and _names_agree(absent[old], student)}
        if len(alike) == 1:
            [key] = alike
            renamed.append(f"{student.id} as {absent.pop(key).id}")
        old, variants = known.get(key, (student, {}))
        known[key] = Recipient(_updated(old, student), variants)
    warnings = []
    if renamed:
        examples = ", ".join(renamed[:3]) + (", ..." if len(renamed) > 3 else "")
        warnings.append(f"{len(renamed)} on this roster had a sheet under another id, and keep it: {examples}.")
    if absent:
        warnings.append(f"This roster leaves out {len(absent)} of the students who have sheets. They are kept.")
    return list(known.values()), warnings


def _signs(student: Student) -> Iterator[str]:
    """What would show another row to be the same person. Moodle renumbers its participants."""
    for kind, value in ((Key.NUMBER, student.id), (Key.EMAIL, student.email), *student.aliases):
        if kind != Key.MOODLE and (key := id_key(value)):
            if kind == Key.CANVAS:
                yield f"{kind} {key}"
            else:
                yield key.lstrip("0") if key.isdecimal() else key


def _names_agree(one: Student, other: Student) -> bool:
    shorter, longer = sorted((set(name_words(student.name)) for student in (one, other)), key=len)
    return shorter <= longer


def _updated(old: Student, new: Student) -> Student:
    """What the new roster leaves unsaid stays."""
    aliases = dict(old.aliases) | dict(new.aliases)
    if id_key(new.id).lstrip("0") != id_key(old.id).lstrip("0") and new.id not in (new.email, *aliases.values()):
        aliases[Key.NUMBER.value] = new.id
    return Student(old.id, new.name or old.name, new.email or old.email, tuple(aliases.items()))
