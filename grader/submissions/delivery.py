"""Reading one file, folder or zip that was given."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from grader.errors import InputError
from grader.files import Row, Table, read_tables
from grader.submissions import sources
from grader.submissions.accounts import Account, Accounts
from grader.submissions.attempt import Doubt, Findings, Notice
from grader.submissions.handout import Handout
from grader.submissions.layout import ForeignTableError, PartNames, find_layout, heads_answers
from grader.submissions.owners import UNNAMED, find_owners
from grader.submissions.rows import AnswerTable
from grader.submissions.senders import Sender, sender_of
from grader.submissions.signs import Owner, Signs
from grader.submissions.sources import Source, Sources, refusal
from grader.submissions.text_boxes import typed_text
from grader.submissions.worksheet import Worksheet, read_worksheet

_VOUCHED, _NAME_AND_ID, _ONE_SIGN = 2, 1, 0
"""How surely an LMS's account is a student's."""
_REMEDY = "give vibgrade a copy that names only that student, and dismiss this item"


@dataclass(slots=True)
class _File:
    name: str
    sender: Sender | None
    tables: Sequence[Table] = ()
    error: InputError | None = None
    binary: str = ""
    typed: str | None = None
    """The text, if this is an LMS's text box."""


class Delivery:
    """It is opened first and read afterwards, since a worksheet that comes later bears on it."""

    def __init__(self, path: Path, batch: int, handout: Handout, signs: Signs, names: PartNames) -> None:
        self._name, self._batch, self._handout, self._signs, self._names = path.name, batch, handout, signs, names
        self.findings = Findings()
        self.worksheets: list[Worksheet] = []
        self._files = [self._open(source) for source in Sources(self.findings).in_path(path)]
        self._claims: dict[str, dict[str, int]] = defaultdict(dict)
        """For each student, the accounts whose files are taken as theirs, and how surely."""
        self._account_of_table: dict[str, str] = {}

    def _open(self, source: Source) -> _File:
        handout, class_list = self._handout, self._signs.class_list
        sender = sender_of(source.name, handout.zone, class_list)
        if sender and source.time:
            sender = replace(sender, time=source.time.replace(tzinfo=handout.zone))
        file = _File(source.name, sender, error=source.error, binary=source.binary)
        if file.error or file.binary:
            return file
        try:
            file.typed = typed_text(source.name, source.data) if sender else None
            file.tables = read_tables(source.data if file.typed is None else file.typed.encode(), source.name)
        except InputError as error:
            file.error = error
        if file.tables and not sender:  # a student's upload is never the LMS's word
            first = file.tables[0]
            worksheet = read_worksheet(first, handout, class_list)
            if worksheet and not heads_answers(first, handout, self._names):
                self.worksheets.append(worksheet)
                file.tables = ()
        return file

    def read(self, worksheets: Sequence[Worksheet]) -> None:
        accounts = Accounts([file.sender for file in self._files if file.sender], worksheets, self._signs.class_list)
        files = [(file, accounts.of(file.sender) if file.sender else None) for file in self._files]
        for file, account in files:
            if account and account.match.student:
                self._claim(account.match.student.id, account, _VOUCHED if account.vouched else _ONE_SIGN)
            if not file.binary:
                self._read_file(file, account)
        self._settle_rival_accounts()
        senders: dict[PurePosixPath, set[str]] = defaultdict(set)
        for attempt in self.findings.attempts if any(file.binary for file in self._files) else ():
            senders[PurePosixPath(attempt.file).parent].add(attempt.student)
        for file, account in files:
            if file.binary:
                self._list_binary(file, account, senders[PurePosixPath(file.name).parent])
            if account and account.members:
                self._list_members(account, file.name)
        self._sum_up_other_assignment()
        self._files = []

    def _read_file(self, file: _File, account: Account | None) -> None:
        id = account.match.student.id if account and account.match.student else ""
        unread = [refusal(file.name, file.error, id)] if file.error else []
        for table in file.tables:
            try:
                self._read_table(table, file.name, account)
            except InputError as error:
                unread.append(refusal(table.name, error, id))
                if isinstance(error, ForeignTableError):
                    self.findings.foreign[table.name] = ""
        if file.typed is None:
            # A sheet of working beside the answers needs nobody's attention.
            (self.findings.set_aside if len(unread) >= len(file.tables) else self.findings.notes).extend(unread)
        elif unread and file.typed:
            text = " ".join(file.typed.split())
            reason = f"this was typed into the LMS's text box, and was not marked: {text[:300]!r}"
            notice = Notice(file.name, None, f"{reason}. Enter any answers in it as overrides", id)
            self.findings.unless_answered(notice, otherwise_note=any(map(str.isdigit, text)))

    def _read_table(self, table: Table, file: str, account: Account | None) -> None:
        findings = self.findings
        layout = find_layout(table, self._handout, self._names)
        if table.guessed_encoding:
            reason = f"it is not in Unicode, and was read as {table.guessed_encoding}"
            findings.notes.append(Notice(table.name, None, reason))
        answers = AnswerTable(table, layout, self._handout, self._names, findings)
        grouped = answers.rows_by_identity(account.match.student.id if account and account.match.student else "")
        continued = UNNAMED in grouped and answers.is_one_sheet([row for rows in grouped.values() for row in rows])
        owners = find_owners(grouped, file, account, self._signs, continued)
        by_student: dict[str, list[Row]] = defaultdict(list)
        doubts: dict[int, Doubt] = {}
        for identity, rows in grouped.items():
            owner = owners[identity]
            self._tell(owner, table.name, rows, account)
            if owner.student:
                by_student[owner.student.id] += rows
                if owner.doubt:
                    doubts.update(dict.fromkeys((row.number for row in rows), owner.doubt))
                if account and account.kind != "group":
                    borne_out = account.match.student and identity != UNNAMED and not owner.remark
                    self._claim(owner.student.id, account, _NAME_AND_ID if borne_out else _ONE_SIGN)
                    self._account_of_table[table.name] = account.sender.account
        day_first = answers.day_first()
        for student, rows in by_student.items():
            for attempt in answers.attempts(student, sorted(rows), day_first, self._batch, doubts):
                if account:  # a time typed into a student's own file proves nothing
                    attempt = replace(attempt, time=account.sender.time, lms_name=account.lms_name(student))
                findings.attempts.append(attempt)

    def _tell(self, owner: Owner, file: str, rows: Sequence[Row], account: Account | None) -> None:
        """List what is in doubt under each student whom it may concern."""
        findings, first = self.findings, rows[0].number
        if owner.student:
            if owner.remark:
                findings.notes.append(Notice(file, first, owner.remark, owner.student.id))
            for other in owner.others:
                notice = Notice(file, first, f"{owner.remark}. If it is {other.id}'s, {_REMEDY}", other.id)
                (findings.hints if account else findings.notes).append(notice)
        elif owner.others:
            extent = f" (rows {first} to {rows[-1].number})" if len(rows) > 1 else ""
            reason = f"{owner.remark}. It was marked for nobody{extent}"
            likeliest, *rest = owner.others
            remedy = f"Once you know whose it is, {_REMEDY}"
            findings.set_aside.append(Notice(file, first, f"{reason}. {remedy}", likeliest.id, owner.near_miss))
            for other in rest:
                findings.unless_answered(Notice(file, first, f"{reason}. {remedy}", other.id), otherwise_note=True)
        else:
            findings.set_aside += (Notice(file, row.number, owner.remark, near_miss=owner.near_miss) for row in rows)

    def _claim(self, student: str, account: Account, sureness: int) -> None:
        claims, key = self._claims[student], account.sender.account
        claims[key] = max(claims.get(key, _ONE_SIGN), sureness)

    def _settle_rival_accounts(self) -> None:
        """Where several accounts claim one student, the surest has it. Equals are left for the marks to tell apart."""
        findings, kept = self.findings, []
        for attempt in findings.attempts:
            claims, account = self._claims.get(attempt.student, {}), self._account_of_table.get(attempt.file)
            if account is None or len(claims) < 2 or claims[account] == _VOUCHED:
                kept.append(attempt)
                continue
            reason = f"files from several LMS accounts claim to be {attempt.student}'s"
            if claims[account] < max(claims.values()):
                reason += ", and another fits better. Find out whose this is"
                findings.set_aside.append(Notice(attempt.file, attempt.row, reason, attempt.student))
            elif list(claims.values()).count(claims[account]) > 1:
                findings.notes.append(Notice(attempt.file, attempt.row, reason, attempt.student))
                kept.append(replace(attempt, doubt=Doubt(account, reason)))
            else:
                kept.append(attempt)
        findings.attempts = kept

    def _list_binary(self, file: _File, account: Account | None, beside: set[str]) -> None:
        """`beside`: the students who have answers in the same folder."""
        ids = list(self._possible_senders(file, account, beside))
        if file.binary == sources.OTHER:
            reason = f"it is {file.binary}. Ask for the answers as CSV or XLSX"
            self.findings.set_aside.append(Notice(file.name, None, reason, ids[0] if len(ids) == 1 else ""))
            return
        reason = f"it is {file.binary}, to be marked by hand: enter the score as an override"
        if len(ids) > 1:
            reason += f". It is from {' or '.join(ids)}"
        for id in ids:
            self.findings.unless_answered(Notice(file.name, None, reason, id))
        if not ids:
            near_miss = account.match.near_miss if account else ""
            reason += ". Nothing shows whose it is"
            self.findings.set_aside.append(Notice(file.name, None, reason, near_miss=near_miss))

    def _possible_senders(self, file: _File, account: Account | None, beside: set[str]) -> Iterator[str]:
        if account and account.match.student:
            yield account.match.student.id
        elif account and (own := [id for id, claims in self._claims.items() if account.sender.account in claims]):
            yield from own
        elif named_for := [s for s in self._signs.in_file_name(file.name) if not account or account.could_be(s)]:
            yield from (student.id for student in named_for)
        elif account and account.match.candidates:
            yield from (student.id for student in account.match.candidates)
        elif len(beside) == 1 and (not account or account.sender.lms_name.prefix.endswith("/")):
            yield from beside

    def _list_members(self, account: Account, file: str) -> None:
        upload = file[: file.index(prefix := account.sender.lms_name.prefix) + len(prefix)]
        for id in account.members:
            reason = (
                f"the upload of the group {account.sender.name!r} has no answers under {id}'s id, and each student "
                "has a sheet of their own. To give them the group's score, override theirs"
            )
            self.findings.unless_answered(Notice(upload.rstrip("/"), None, reason, id))

    def _sum_up_other_assignment(self) -> None:
        findings = self.findings
        if findings.attempts or not findings.foreign:
            return
        tags = sorted(set(filter(None, findings.foreign.values())))
        if tags and list(findings.foreign) != [self._name]:
            reason = f"it holds the answers to another assignment: its files have the tag {tags[0]!r}"
            findings.set_aside = [Notice(self._name, None, f"{reason}, not {self._handout.tag!r}")]
            findings.pending.clear()
        elif not tags and len(findings.foreign) > 1:
            reason = "it seems to hold the answers to another assignment: none of its files has a part of this one"
            findings.set_aside.append(Notice(self._name, None, reason))
