"""Match an LMS account, known from its name for a file, to a student or a group."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from grader.assignment.identity import Identity, Key, heading_key, id_key
from grader.assignment.matching import ClassList, Match, name_words
from grader.assignment.student import Student
from grader.submissions.attempt import LmsName
from grader.submissions.senders import Sender
from grader.submissions.worksheet import Participant, Worksheet

_ANONYMOUS = re.compile(r"(?:particip|partecip|teilnehm|deelnem|deltag|deltak|uczestni|участник)\w*")
_GROUP = re.compile(r"\b(?:group|groupe|gruppe|gruppo|grupo|grupa|grupp|groep|team|[eé]quipe|equipo)(?:\b|\d)", re.I)


@dataclass(frozen=True, slots=True)
class Account:
    sender: Sender
    match: Match
    """The student found. If it has candidates instead, the work can be only theirs."""
    kind: Literal["person", "anonymous", "group"] = "person"
    members: dict[str, LmsName] = field(default_factory=dict)
    """A group's members by id, each with the name for their file in the feedback zip."""

    @property
    def confirmed(self) -> bool:
        """Whether more than a name ties the account to its student."""
        return self.match.student is not None and not self.match.remark

    def lms_name(self, student: str) -> LmsName | None:
        # Moodle would take a group's number for a participant's.
        return self.members.get(student) if self.kind == "group" else self.sender.lms_name

    def could_be(self, student: Student) -> bool:
        """Whether this account, which matched no single student, could belong to `student`."""
        if self.match.candidates:
            return student in self.match.candidates
        if self.kind != "person":
            return True
        identity = self.sender.identities[-1]
        known = {*dict(student.aliases), *([Key.EMAIL] if student.email else [])}
        if any(kind in known for kind, _ in identity.keys if kind is not Key.MOODLE):
            return False
        if not (student.name and identity.name) or any(id_key(student.id) == v for _, v in identity.keys):
            return True
        # One side may have a middle name that the other lacks.
        ours, theirs = name_words(student.name), name_words(identity.name)
        within_theirs = all(word in heading_key(identity.name) for word in ours)
        return within_theirs or (len(theirs) > 1 and set(theirs) <= set(ours))


class Accounts:
    """Matches the LMS accounts of one download to the class, with the help of Moodle's worksheets."""

    def __init__(self, senders: Sequence[Sender], worksheets: Sequence[Worksheet], class_list: ClassList) -> None:
        self._class_list = class_list
        self._worksheets = worksheets[::-1]
        moodle = [sender for sender in senders if sender.lms_name.lms == "moodle"]
        self._one_name = len({s.name for s in moodle}) == 1 and len({s.account for s in moodle}) > 1
        self._groups: dict[str, list[Participant]] = {}
        for worksheet in worksheets if moodle else ():
            groups = defaultdict(list)
            for participant in worksheet.values():
                groups[participant.group].append(participant)
            self._groups |= groups

    def of(self, sender: Sender) -> Account:
        if sender.lms_name.lms != "moodle":
            return Account(sender, sender.find(self._class_list))
        name = heading_key(sender.name)
        if name and name in self._groups:
            return _group(sender, self._groups[name])
        namesakes = self._class_list.named(sender.name)
        if not namesakes and (_GROUP.search(sender.name) or not sender.account.isdecimal()):
            return Account(sender, Match(None, f"{sender.name!r} is a group"), "group")
        anonymous = not namesakes and (self._one_name or bool(_ANONYMOUS.fullmatch(name)))
        match = sender.find(self._class_list)
        student = match.student
        name_differs = student and student.name and not anonymous and student not in namesakes
        if student and name_differs and (namesakes or not _share_a_word(student.name, sender.name)):
            # The number and the name point to different students, so the id inside the file must choose.
            remark = f"the number {sender.account} is {student.id}'s, but the name {sender.name!r} is not"
            match = Match(None, remark, (student, *namesakes))
        account = Account(sender, match, "anonymous" if anonymous else "person")
        for worksheet in self._worksheets:
            listed = worksheet.get(sender.account)
            if listed and listed.name and (anonymous or _share_a_word(listed.name, sender.name)):
                return _from_worksheet(account, listed, worksheet)
        return account


def _share_a_word(one: str, other: str) -> bool:
    return heading_key(one) == heading_key(other) or not set(name_words(one)).isdisjoint(name_words(other))


def _from_worksheet(account: Account, listed: Participant, worksheet: Worksheet) -> Account:
    if listed.match.student:
        return Account(account.sender, listed.match)
    # The roster may have other addresses than Moodle, but a student with another number is not this one.
    match = account.match
    fitting = [match.student] if match.student else match.candidates
    taken = {participant.match.student for participant in worksheet.values()}
    free = [student for student in fitting if student not in taken]
    if len(free) == len(fitting) and account.kind == "person":
        return account
    if free:
        return Account(account.sender, replace(match, candidates=free))
    identity = Identity(((Key.EMAIL, ""),), listed.name)
    return Account(replace(account.sender, identities=(identity,)), listed.match)


def _group(sender: Sender, participants: Sequence[Participant]) -> Account:
    known = [(p, p.match.student) for p in participants if p.match.student]
    members = {s.id: LmsName("moodle", f"{p.name}_{p.number}_assignsubmission_file/") for p, s in known}
    return Account(sender, Match(None, f"{sender.name!r} is a group", [s for _, s in known]), "group", members)
