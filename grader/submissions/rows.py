"""Turn one table's rows into attempts."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from operator import itemgetter

from grader.assignment.identity import Identity, id_key, is_nobody
from grader.files import Row, Table
from grader.submissions.attempt import Answer, Attempt, Doubt, Notice, ReadingBuilder
from grader.submissions.grids import with_grids_as_answers
from grader.submissions.handout import AskedPart, Handout
from grader.submissions.layout import Layout, Long, PartNames, Wide, part_key
from grader.submissions.times import day_comes_first, nearer_day_first, read_time
from grader.submissions.unquoted_commas import cells_past, close_brackets, join_cells, may_have_spilt

_PART_LIKE = re.compile(r"\w+\.\w+|response \d+|\d+: .*", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True, slots=True)
class AnswerTable:
    table: Table
    layout: Layout
    handout: Handout
    names: PartNames
    builder: ReadingBuilder

    def rows_by_identity(self, sender: str) -> dict[Identity, list[Row]]:
        """Group this assignment's rows, repaired, by the identity typed in them. `sender` is a student's id or ""."""
        layout = self.layout
        body: Sequence[Row] = self.table.rows[self.table.rows.index(layout.header) + 1 :]
        if not body:
            self._set_aside(None, "it has a header and no rows")
        if isinstance(layout.answers, Long):
            report = partial(self._set_aside, student=sender)
            body = with_grids_as_answers(body, layout.answers.answer, layout.answers.label, report)
        rows = list(self._repaired(body))
        self._list_unknown_columns(rows)
        columns = layout.who.indices
        written: Callable[[Sequence[str]], object] = itemgetter(*columns) if columns else lambda _: ()
        alike: dict[object, list[Row]] = defaultdict(list)
        for row in self._of_this_assignment(rows, sender):
            alike[written(row.cells)].append(row)
        grouped: dict[Identity, list[Row]] = defaultdict(list)
        for own in alike.values():
            identity = layout.who.read(own[0])
            if not is_nobody(own[0], identity):
                grouped[identity] += own
        return grouped

    def is_one_sheet(self, rows: Sequence[Row]) -> bool:
        """Whether the rows read as one person's sheet. In a form, each row is somebody's own."""
        if not isinstance(self.layout.answers, Long) or len({row.cell(self.layout.time) for row in rows} - {""}) > 1:
            return False
        labels = [part_key(label) for _, label, text in self._cells(rows) if text]
        return len(set(labels)) == len(labels)

    def _repaired(self, rows: Sequence[Row]) -> Iterator[Row]:
        """Each row with answers that were split at commas rejoined, and padded to the header's width."""
        layout, width = self.layout, self.layout.width
        titles = layout.header.cells[:width]
        # Some programs end every row but the header with a delimiter.
        wide = isinstance(layout.answers, Wide)
        shortest = min(len(row.cells) for row in rows) if wide and len(rows) > 1 else 0
        usual_width = max(len(layout.header.cells), shortest)
        ends_with_answer = isinstance(layout.answers, Long) and layout.answers.answer == width - 1
        for row in rows:
            if ends_with_answer and len(row.cells) == width and row.cells != titles:
                yield row  # nothing can have spilt
                continue
            if row.cells[:width] == titles:
                continue  # the header again, where files were joined
            if isinstance(layout.answers, Long):
                row = self._repair_long(row, layout.answers)
            else:
                for column, _ in layout.answers.parts:
                    row = close_brackets(row, column, self.table.delimiter)
                overlong = len(row.cells) > usual_width and may_have_spilt(row, layout.answers)
                if self.table.delimiter and (overlong or cells_past(row, width)):
                    remedy = f"put quotes round answers that hold {self.table.delimiter!r}"
                    self._set_aside(row, f"it has more cells than the header: {remedy}")
                    continue
            if len(row.cells) < width:
                row = Row(row.number, (*row.cells, *[""] * (width - len(row.cells))))
            elif len(row.cells) > width and cells_past(row, width):
                stray = " ".join(row.cells[width:]).strip()
                self._set_aside(row, f"{stray[:60]!r} stands under no heading; the rest of the row was read")
            yield row

    def _repair_long(self, row: Row, long: Long) -> Row:
        layout, delimiter = self.layout, self.table.delimiter
        row = close_brackets(row, long.answer, delimiter)
        if len(row.cells) <= layout.width:
            return row
        count = cells_past(row, layout.width)
        tag_in_place = layout.tag is not None and layout.tag > long.answer and self._is_tag(row.cell(layout.tag))
        if not count or not row.cell(long.answer) or tag_in_place:
            return row
        part = self.names.all_parts.get(part_key(f"{row.cell(long.problem)}.{row.cell(long.part)}"))
        if not delimiter and not (part and part.shape):
            return row
        row = join_cells(row, long.answer, count, delimiter)
        self._note(row, f"the answer spilt over {count + 1} columns, and was read as {row.cell(long.answer)!r}")
        return row

    def _is_tag(self, text: str) -> bool:
        if id_key(text) == id_key(self.handout.tag):
            return True
        try:  # a spreadsheet makes a number of 004217 or 12e345
            rounding = 5e-3 if "+" in text else 0.0  # as in 1.23E+11
            return math.isclose(float(text.replace(",", ".")), float(self.handout.tag), rel_tol=rounding)
        except ValueError:
            return False

    def _of_this_assignment(self, rows: list[Row], sender: str) -> list[Row]:
        column, tag = self.layout.tag, self.handout.tag
        if column is None or not tag:
            return rows
        tags = {text for text in {row.cells[column] for row in rows} if text.strip()}
        foreign = {text for text in tags if not self._is_tag(text)}
        overtyped = {text for text in foreign if tag in text}
        if foreign and foreign == tags and not overtyped:
            found = min(foreign).strip()[:40]
            self._set_aside(None, f"it is an answer file of another assignment ({found!r}, not {tag!r})", sender)
            self.builder.foreign[self.table.name] = found
            return []
        for row in rows if foreign else ():
            if (text := row.cells[column]) in foreign:
                cause = "the answer is in the wrong column" if text in overtyped else "it is of another assignment"
                self._set_aside(row, f"the assignment column has {text[:60]!r}, not {tag!r}: perhaps {cause}")
        return [row for row in rows if row.cells[column] not in foreign]

    def _list_unknown_columns(self, rows: list[Row]) -> None:
        header = self.layout.header
        for column in self.layout.answers.unknown if isinstance(self.layout.answers, Wide) else ():
            if any(row.cell(column) for row in rows):
                heading = header.cell(column)
                near = self.names.near(part_key(heading), self.names.all_parts)
                reason = f"the column {heading[:60]!r} names no part, and was not read"
                listed = self.builder.set_aside if near or _PART_LIKE.fullmatch(heading) else self.builder.notes
                listed.append(Notice(self.table.name, header.number, reason, near_miss=near))

    def day_first(self) -> bool:
        if self.handout.day_first is not None or self.layout.time is None:
            return bool(self.handout.day_first)
        written, due = {row.cell(self.layout.time) for row in self.table.rows}, self.handout.due
        if (shown := day_comes_first(written)) is None:
            shown = due is not None and nearer_day_first(written, due)
            way = "day first" if shown else "month first"
            self._note(None, f"its dates can be read two ways, and were read {way}; set day_first to settle it")
        return shown

    def attempts(
        self, student: str, rows: list[Row], day_first: bool, batch: int, doubts: Mapping[int, Doubt]
    ) -> Iterator[Attempt]:
        """Group one student's rows into attempts. `doubts` are by row number."""
        layout, parts = self.layout, self.names.of(student)
        if layout.progress.state is not None:
            rows = [row for row in rows if self._finished(row, student)]
        groups: dict[tuple[str, str, int, Doubt | None], list[Row]] = defaultdict(list)
        if isinstance(layout.answers, Long) and layout.time is None and layout.attempt is None and rows and not doubts:
            groups["", "", 0, None] = rows
        else:
            for row in rows:
                own_row = row.number if isinstance(layout.answers, Wide) else 0
                number = row.cell(layout.attempt).zfill(9)
                groups[number, row.cell(layout.time), own_row, doubts.get(row.number)].append(row)
        # Canvas lists the newest attempt first.
        for (_, written, _, doubt), group in sorted(groups.items(), key=lambda item: item[0][0]):
            time = self._time(written, group[0], student, day_first)
            lost = self._lost(group, parts)
            for answers in self._answer_sets(student, group, parts):
                first_row = answers[0].row if answers else group[0].number
                yield Attempt(student, answers, self.table.name, first_row, time, batch, doubt=doubt, lost=lost)

    def _finished(self, row: Row, student: str) -> bool:
        progress = self.layout.progress
        if not progress.unfinished(row):
            return True
        if (state := row.cell(progress.state)) not in ("", "-"):  # those are students who never began
            answered = any(text not in ("", "-") for _, _, text in self._cells([row]))
            reason = (
                f"the attempt was not finished ({state[:40]!r}), and does not count. "
                "To count it, have it submitted and download the report again, or override the score"
            )
            self.builder.unless_answered(Notice(self.table.name, row.number, reason, student), answered)
        return False

    def _lost(self, rows: list[Row], parts: dict[str, AskedPart]) -> tuple[Answer, ...]:
        """The answers that Moodle stripped as if they were HTML. Their cells are empty, where no answer is a dash."""
        if not self.layout.progress.columns or isinstance(self.layout.answers, Long):
            return ()
        empty = ((row, parts.get(key)) for row, key, text in self._cells(rows) if not text)
        return tuple(Answer(part.problem, part.name, "", self.table.name, row.number) for row, part in empty if part)

    def _time(self, written: str, row: Row, student: str, day_first: bool) -> datetime | None:
        if written in ("", "-"):
            return None
        time = read_time(written, self.handout.zone, day_first)
        if time is None:
            self._note(row, f"the time {written[:60]!r} cannot be read; write it as 2026-04-05 13:15", student)
        return time

    def _answer_sets(self, student: str, rows: list[Row], parts: dict[str, AskedPart]) -> list[tuple[Answer, ...]]:
        """The answers of each attempt in these rows. A part that is answered again starts a later attempt."""
        rounds: list[dict[AskedPart, Answer]] = [{}]
        turns: dict[AskedPart, int] = {}
        recognised = False
        for row, key, text in self._cells(rows):
            part = parts.get(key) or parts.get(part_key(key))
            recognised = recognised or part is not None
            text = text.removeprefix("'").strip()  # typed to keep a spreadsheet from making a date
            if text in ("", "-"):
                continue
            if part is None:
                reason = f"{key[:60]!r} is not one of the parts that {student} was asked"
                self._set_aside(row, reason, student, self.names.near(part_key(key), parts))
                continue
            turns[part] = turn = turns.get(part, -1) + 1
            if turn == len(rounds):
                rounds.append({})
            if turn and (earlier := rounds[turn - 1][part]).text != text:
                reason = f"{part.problem}.{part.name} is also answered in row {earlier.row}; this counts as later"
                self._note(row, reason, student)
            rounds[turn][part] = Answer(part.problem, part.name, text, self.table.name, row.number)
        if not rounds[0] and not self._lost(rows, parts):
            self._note(rows[0], "no part is answered", student)
        if not recognised:
            self.builder.foreign.setdefault(self.table.name, "")
        return [tuple(answers.values()) for answers in rounds] if recognised else []

    def _cells(self, rows: Sequence[Row]) -> Iterator[tuple[Row, str, str]]:
        """Yield (row, the part's label, the answer) for each answer cell."""
        columns = self.layout.answers
        if isinstance(columns, Wide):
            for row in rows:
                for column, key in columns.parts:
                    if column in columns.questions:
                        question, keys = columns.questions[column]
                        key = keys.get(row.cell(question)) or row.cell(question)
                    yield row, key, row.cells[column].strip()
            return
        for row in rows:
            cells = row.cells
            label, text = cells[columns.part].strip(), cells[columns.answer].strip()
            if columns.problem is not None and (problem := cells[columns.problem].strip()):
                label = f"{problem}.{label}"
            if columns.unit is not None and text:
                text = f"{text} {cells[columns.unit]}"
            yield row, label, text

    def _set_aside(self, row: Row | None, reason: str, student: str = "", near_miss: str = "") -> None:
        self.builder.set_aside.append(Notice(self.table.name, row.number if row else None, reason, student, near_miss))

    def _note(self, row: Row | None, reason: str, student: str = "") -> None:
        self.builder.notes.append(Notice(self.table.name, row.number if row else None, reason, student))
