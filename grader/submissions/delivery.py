"""Reading one file, folder or zip that was given."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from grader.errors import InputError
from grader.files import Row, Table, read_tables
from grader.submissions import sources
from grader.submissions.accounts import Account, Accounts
from grader.submissions.attempt import Doubt, Notice, ReadingBuilder
from grader.submissions.handout import Handout
from grader.submissions.layout import ForeignTableError, PartNames, find_layout, heads_answers
from grader.submissions.owners import UNNAMED, find_owners
from grader.submissions.rows import AnswerTable
from grader.submissions.senders import Sender, sender_of
from grader.submissions.signs import Owner, StudentFinder
from grader.submissions.sources import Source, Sources
from grader.submissions.text_boxes import typed_text
from grader.submissions.worksheet import Worksheet, read_worksheet

_CONFIRMED, _NAME_AND_ID, _NAME_OR_ID = 2, 1, 0
"""The strength of the evidence that an LMS account is a student's."""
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
    """One file, folder or zip. It is opened here and read by `read`, once every delivery's worksheets are known."""

    def __init__(self, path: Path, batch: int, handout: Handout, finder: StudentFinder, names: PartNames) -> None:
        self._name, self._batch, self._handout, self._finder, self._names = path.name, batch, handout, finder, names
        self.builder = ReadingBuilder()
        self.worksheets: list[Worksheet] = []
        found = Sources(self.builder)
        self._files = [self._open(source) for source in found.in_path(path)]
        self.complete = found.complete
        self._claims: dict[str, dict[str, int]] = defaultdict(dict)
        """For each student, the accounts whose files are taken as theirs, and how surely."""
        self._account_of_table: dict[str, str] = {}

    def _open(self, source: Source) -> _File:
        handout, class_list = self._handout, self._finder.class_list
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
        if file.tables and not sender:  # a file that a student uploaded is never taken for a worksheet
            first = file.tables[0]
            worksheet = read_worksheet(first, handout, class_list)
            if worksheet and not heads_answers(first, handout, self._names):
                self.worksheets.append(worksheet)
                file.tables = ()
        return file

    def read(self, worksheets: Sequence[Worksheet]) -> None:
        accounts = Accounts([file.sender for file in self._files if file.sender], worksheets, self._finder.class_list)
        files = [(file, accounts.of(file.sender) if file.sender else None) for file in self._files]
        for file, account in files:
            if account and account.match.student:
                self._claim(account.match.student.id, account, _CONFIRMED if account.confirmed else _NAME_OR_ID)
                self.builder.files.append((account.match.student.id, file.name))
            if not file.binary:
                self._read_file(file, account)
        self._resolve_competing_accounts()
        senders: dict[PurePosixPath, set[str]] = defaultdict(set)
        for attempt in self.builder.attempts if any(file.binary for file in self._files) else ():
            senders[PurePosixPath(attempt.file).parent].add(attempt.student)
        for file, account in files:
            if file.binary:
                self._list_binary(file, account, senders[PurePosixPath(file.name).parent])
            if account and account.members:
                self._list_members(account, file.name)
        self._report_other_assignment()
        self._files = []

    def _read_file(self, file: _File, account: Account | None) -> None:
        id = account.match.student.id if account and account.match.student else ""
        errors = [(file.name, file.error)] if file.error else []
        for table in file.tables:
            try:
                self._read_table(table, file.name, account, id)
            except InputError as error:
                errors.append((table.name, error))
                if isinstance(error, ForeignTableError):
                    self.builder.foreign[table.name] = ""
        unread = [Notice(name, None, f"{error.cause}. {error.remedy}", id) for name, error in errors]
        if file.typed is None:
            # A sheet of working beside the answers needs nobody's attention.
            (self.builder.set_aside if len(unread) >= len(file.tables) else self.builder.notes).extend(unread)
        elif unread and file.typed:
            text = " ".join(file.typed.split())
            reason = f"this was typed into the LMS's text box, and was not marked: {text[:300]!r}"
            notice = Notice(file.name, None, f"{reason}. Enter any answers in it as overrides", id)
            self.builder.unless_answered(notice, otherwise_note=any(map(str.isdigit, text)))

    def _read_table(self, table: Table, file: str, account: Account | None, sender_id: str) -> None:
        builder = self.builder
        layout = find_layout(table, self._handout, self._names)
        if table.guessed_encoding:
            reason = f"it is not in Unicode, and was read as {table.guessed_encoding}"
            builder.notes.append(Notice(table.name, None, reason))
        answers = AnswerTable(table, layout, self._handout, self._names, builder)
        grouped = answers.rows_by_identity(sender_id)
        continued = UNNAMED in grouped and answers.is_one_sheet([row for rows in grouped.values() for row in rows])
        owners = find_owners(grouped, file, account, self._finder, continued)
        by_student: dict[str, list[Row]] = defaultdict(list)
        doubts: dict[int, Doubt] = {}
        for identity, rows in grouped.items():
            owner = owners[identity]
            self._report_owner(owner, table.name, rows, account)
            if owner.student:
                by_student[owner.student.id] += rows
                if owner.doubt:
                    doubts.update(dict.fromkeys((row.number for row in rows), owner.doubt))
                if account and account.kind != "group":
                    corroborated = account.match.student and identity != UNNAMED and not owner.remark
                    self._claim(owner.student.id, account, _NAME_AND_ID if corroborated else _NAME_OR_ID)
                    self._account_of_table[table.name] = account.sender.account
        day_first = answers.day_first()
        for student, rows in by_student.items():
            builder.files.append((student, file))
            for attempt in answers.attempts(student, sorted(rows), day_first, self._batch, doubts):
                if account:  # a time typed into a student's own file proves nothing
                    attempt = replace(attempt, time=account.sender.time, lms_name=account.lms_name(student))
                builder.attempts.append(attempt)

    def _report_owner(self, owner: Owner, file: str, rows: Sequence[Row], account: Account | None) -> None:
        """Add notices about doubtful ownership, under each student whom it may concern."""
        builder, first = self.builder, rows[0].number
        if owner.student:
            if owner.remark:
                builder.notes.append(Notice(file, first, owner.remark, owner.student.id))
            for other in owner.others:
                notice = Notice(file, first, f"{owner.remark}. If it is {other.id}'s, {_REMEDY}", other.id)
                (builder.hints if account else builder.notes).append(notice)
        elif owner.others:
            extent = f" (rows {first} to {rows[-1].number})" if len(rows) > 1 else ""
            reason = f"{owner.remark}. It was marked for nobody{extent}. Once you know whose it is, {_REMEDY}"
            likeliest, *rest = owner.others
            builder.set_aside.append(Notice(file, first, reason, likeliest.id, owner.near_miss))
            for other in rest:
                builder.unless_answered(Notice(file, first, reason, other.id), otherwise_note=True)
        else:
            builder.set_aside += (Notice(file, row.number, owner.remark, near_miss=owner.near_miss) for row in rows)

    def _claim(self, student: str, account: Account, strength: int) -> None:
        claims, key = self._claims[student], account.sender.account
        claims[key] = max(claims.get(key, _NAME_OR_ID), strength)

    def _resolve_competing_accounts(self) -> None:
        """Where several accounts claim one student, keep the strongest claim. Ties are kept, but marked as in doubt."""
        builder, kept = self.builder, []
        for attempt in builder.attempts:
            claims, account = self._claims.get(attempt.student, {}), self._account_of_table.get(attempt.file)
            if account is not None and len(claims) > 1 and claims[account] != _CONFIRMED:
                reason = f"files from several LMS accounts claim to be {attempt.student}'s"
                if claims[account] < max(claims.values()):
                    reason += ", and another fits better. Find out whose this is"
                    builder.set_aside.append(Notice(attempt.file, attempt.row, reason, attempt.student))
                    continue
                if list(claims.values()).count(claims[account]) > 1:
                    builder.notes.append(Notice(attempt.file, attempt.row, reason, attempt.student))
                    attempt = replace(attempt, doubt=Doubt(account, reason))
            kept.append(attempt)
        builder.attempts = kept

    def _list_binary(self, file: _File, account: Account | None, beside: set[str]) -> None:
        """Report a file that is not a table. `beside` holds the students who have answers in the same folder."""
        ids = self._possible_senders(file, account, beside)
        self.builder.files += ((id, file.name) for id in ids)
        if file.binary == sources.OTHER:
            reason = f"it is {file.binary}. Ask for the answers as CSV or XLSX"
            self.builder.set_aside.append(Notice(file.name, None, reason, ids[0] if len(ids) == 1 else ""))
            return
        reason = f"it is {file.binary}, to be marked by hand: enter the score as an override"
        if len(ids) > 1:
            reason += f". It is from {' or '.join(ids)}"
        for id in ids:
            self.builder.unless_answered(Notice(file.name, None, reason, id))
        if not ids:
            near_miss = account.match.near_miss if account else ""
            reason += ". Nothing shows whose it is"
            self.builder.set_aside.append(Notice(file.name, None, reason, near_miss=near_miss))

    def _possible_senders(self, file: _File, account: Account | None, beside: set[str]) -> list[str]:
        if account and account.match.student:
            return [account.match.student.id]
        if account and (own := [id for id, claims in self._claims.items() if account.sender.account in claims]):
            return own
        named_for = [s for s in self._finder.in_file_name(file.name) if not account or account.could_be(s)]
        if students := named_for or (account.match.candidates if account else ()):
            return [student.id for student in students]
        in_own_folder = not account or account.sender.lms_name.prefix.endswith("/")
        return list(beside) if len(beside) == 1 and in_own_folder else []

    def _list_members(self, account: Account, file: str) -> None:
        upload = file[: file.index(prefix := account.sender.lms_name.prefix) + len(prefix)]
        for id in account.members:
            reason = (
                f"the upload of the group {account.sender.name!r} has no answers under {id}'s id, and each student "
                "has a sheet of their own. To give them the group's score, override theirs"
            )
            self.builder.unless_answered(Notice(upload.rstrip("/"), None, reason, id))

    def _report_other_assignment(self) -> None:
        builder = self.builder
        if builder.attempts or not builder.foreign:
            return
        tags = sorted(set(filter(None, builder.foreign.values())))
        if tags and list(builder.foreign) != [self._name]:
            reason = f"it holds the answers to another assignment: its files have the tag {tags[0]!r}"
            builder.set_aside = [Notice(self._name, None, f"{reason}, not {self._handout.tag!r}")]
            builder.pending.clear()
        elif not tags and len(builder.foreign) > 1:
            reason = "it seems to hold the answers to another assignment: none of its files has a part of this one"
            builder.set_aside.append(Notice(self._name, None, reason))
