"""Decide whose work each row is. An LMS's name for a file outranks the id and name typed inside it."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from grader.assignment.identity import Identity
from grader.assignment.student import Student
from grader.submissions.accounts import Account
from grader.submissions.attempt import Doubt
from grader.submissions.signs import Owner, StudentFinder

UNNAMED = Identity()


def find_owners(
    identities: Collection[Identity], file: str, account: Account | None, finder: StudentFinder, continued: bool
) -> dict[Identity, Owner]:
    """The owner of each identity in a table. `continued`: whether rows without an id continue those with one."""
    inside = {identity: finder.identify(identity) for identity in identities if identity != UNNAMED}
    named = list(dict.fromkeys(owner.student for owner in inside.values() if owner.student))
    if account and (sender := account.match.student):
        return {i: _owner_given_sender(sender, account.confirmed, i, inside.get(i), named) for i in identities}
    if len(named) == 1:
        inside = _against_file_name(inside, named[0], finder.in_file_name(file))
    if UNNAMED in identities:
        inside[UNNAMED] = _unnamed(file, inside, finder, continued or account is not None)
    if account is None:
        return inside
    several = len(named) > 1 and account.kind != "group"
    return {identity: _unconfirmed(account, owner, several) for identity, owner in inside.items()}


def _owner_given_sender(
    sender: Student, confirmed: bool, identity: Identity, inside: Owner | None, named: Collection[Student]
) -> Owner:
    if inside is None:
        return Owner(sender)
    others = tuple(student for student in (inside.student, *inside.others) if student and student is not sender)
    if inside.student is sender and not others:
        return Owner(sender)
    if inside.student is not sender and (len(named) > 1 or (inside.student and sender in named)):
        return Owner(None, f"the row is for {str(identity)!r}, but the LMS has the file from {sender.id}")
    remark = f"the file says {str(identity)!r}, but the LMS has it from {sender.id}, whose it stays"
    return Owner(sender, remark, others=others, doubt=Doubt(str(identity), remark) if others or not confirmed else None)


def _against_file_name(
    inside: Mapping[Identity, Owner], student: Student, named_for: Collection[Student]
) -> dict[Identity, Owner]:
    others = tuple(other for other in named_for if not re.fullmatch(r"\d\d?", other.id))[:3]  # as in 2.csv
    if not others or student in named_for:
        return dict(inside)
    remark = f"the file is named for {others[0].id}, but was taken as {student.id}'s by the id inside"
    disputed = Owner(student, remark, others=others, doubt=Doubt(f"named for {others[0].id}", remark, disputed=True))
    return {identity: disputed if owner.student else owner for identity, owner in inside.items()}


def _unnamed(file: str, inside: Mapping[Identity, Owner], finder: StudentFinder, continued: bool) -> Owner:
    if len(inside) == 1 and continued and (owner := next(iter(inside.values()))).student:
        remark = f"rows without an id were taken as {owner.student.id}'s, like the others"
        return replace(owner, remark=remark, others=())
    if not inside and len(named_for := finder.in_file_name(file)) == 1:
        return Owner(named_for[0], f"it has no id inside, and was taken as {named_for[0].id}'s from its name")
    return Owner(None, "the row has no student id")


def _unconfirmed(account: Account, owner: Owner, several: bool) -> Owner:
    """The owner by the id inside the file, where the LMS's name fits nobody, a group or several students."""
    match, student = account.match, owner.student
    said = f"the LMS's name for it: {match.remark}"
    advice = ". Moodle's grading worksheet, given with the zip, says whose it is"
    advice *= account.sender.lms_name.lms == "moodle" and account.kind != "anonymous" and not account.members
    if student is None and account.kind != "person":
        return replace(owner, others=owner.others or tuple(match.candidates))
    if student is None or several or not account.could_be(student):
        if student and match.candidates:
            said += f", and the id inside, {student.id}, is not theirs"
        near_miss = match.near_miss or (student.id if student and not several else "")
        return Owner(None, said + advice, near_miss, tuple(match.candidates))
    disputed = bool(owner.doubt and owner.doubt.disputed)
    if account.kind == "anonymous" or account.members:  # the usual case there, which needs no note
        reason = f"only the id inside says that it is {student.id}'s"
        return replace(owner, doubt=Doubt(account.sender.account, reason, disputed))
    remark = f"{said}; the id inside, {student.id}, was used"
    others = tuple(other for other in match.candidates if other is not student and account.kind == "person")
    doubt = Doubt(account.sender.account, remark, disputed)
    return Owner(student, remark + advice, others=others or owner.others, doubt=doubt)
