"""The gradebook that the instructor downloaded, and the student that each row belongs to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from grader.assignment.identity import Columns, IdentityColumns, Key, heading_key, is_nobody
from grader.assignment.matching import ClassList, Match
from grader.assignment.roster import find_header
from grader.files import Row, read_tables
from grader.gradebooks.dialect import Dialect, dialect_of
from grader.gradebooks.gradebook import Gradebook
from grader.gradebooks.scores import Score, Scores


@dataclass(frozen=True, slots=True)
class Download:
    header: Row
    rows: Sequence[Row]
    """Every row below the header."""
    people: Sequence[Row]
    maximum_row: Row | None
    who: IdentityColumns
    dialect: Dialect
    is_workbook: bool


@dataclass(frozen=True, slots=True)
class Matched:
    rows: list[tuple[Row, Score]]
    unmatched: list[str]
    notes: list[str]


def read_download(gradebook: Gradebook, name: str, data: bytes, columns: Columns) -> Download:
    table, header, who = find_header(read_tables(data, name), columns, required=False)
    rows = table.rows[table.rows.index(header) + 1 :]
    label = heading_key(gradebook.maximum_row)
    maximum_row = next((row for row in rows[:3] if label and label in map(heading_key, row.cells)), None)
    identities = ((row, who.read(row)) for row in rows if row is not maximum_row)
    titles = who.read(header)
    people = [row for row, found in identities if str(found) and found != titles and not is_nobody(row, found)]
    dialect = dialect_of(table, data, gradebook.needs_mark)
    return Download(header, rows, people, maximum_row, who, dialect, not table.delimiter)


def match_rows(download: Download, scores: Scores) -> Matched:
    class_list = ClassList([score.student for score in scores.students])
    by_id = {score.student.id: score for score in scores.students}
    participants = {score.participant: score.student for score in scores.students if score.participant}

    def find(row: Row) -> Match:
        identity = download.who.read(row)
        keys = dict(identity.keys)
        # Under anonymous marking a worksheet has the participant number alone.
        if keys.keys() == {Key.MOODLE} and keys[Key.MOODLE] in participants:
            return Match(participants[keys[Key.MOODLE]])
        match = class_list.find(identity)
        if match.student is None and keys.keys() == {Key.MOODLE} and not identity.name:
            return Match(
                None, f"no marked work came from participant {keys[Key.MOODLE]}, whom the worksheet leaves unnamed"
            )
        return match

    found = [(row, find(row)) for row in download.people]
    claims = Counter(match.student.id for _, match in found if match.student)
    matched = Matched([], [], [])
    for row, match in found:
        if match.student is None:
            matched.unmatched.append(f"Row {row.number}: {match.remark}.")
        elif match.remark and claims[match.student.id] > 1:
            matched.unmatched.append(f"Row {row.number}: it resembles {match.student.id}, but so does another row.")
        else:
            matched.rows.append((row, by_id[match.student.id]))
            if match.remark:
                matched.notes.append(f"Row {row.number}: {match.remark}.")
    return matched
