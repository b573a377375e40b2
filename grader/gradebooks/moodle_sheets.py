"""The feedback zip that gives each student in a Moodle assignment their own sheet, before they have submitted."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence

from grader.assignment.identity import Columns, Identity, Key, heading_key
from grader.assignment.matching import ClassList, Match
from grader.assignment.student import Student
from grader.errors import InputError, counted
from grader.files import Row
from grader.files.limits import MEGABYTE
from grader.gradebooks.download import Download, read_download
from grader.gradebooks.moodle_worksheet import MOODLE_WORKSHEET
from grader.gradebooks.scores import Export, listed
from grader.gradebooks.text_formats import zip_bytes

_GROUP = (
    "group gruppe groupe grupo gruppo groep grupp grupa grup skupina csoport ryhmä ομάδα группа група "
    "グループ 小组 群組 그룹 مجموعة קבוצה nhóm"
)
_UPLOAD = 'In the assignment, choose "Upload multiple feedback files in a zip".'
_STALE = "The upload makes this worksheet stale: download a fresh one when you come to return the grades."
_HIDDEN = "Students see no feedback files while the grade is hidden in the gradebook."


def moodle_sheets(
    students: Sequence[Student],
    files_of: Callable[[Student], Mapping[str, bytes]],
    name: str,
    data: bytes,
    columns: Columns,
) -> Export:
    """For the rows of the grading worksheet `name`, whose bytes are `data`. Dropped students get nothing."""
    download = read_download(MOODLE_WORKSHEET, name, data, columns)
    _check(download, name)
    numbers, unmatched, remarks = _participants(download, students)
    active = [student for student in students if not student.dropped]
    served = [student for student in active if student.id in numbers]
    if not served:
        if len(download.who.indices) == 1:
            remedy = "Turn anonymous submissions off, or send the sheets by email. Each sheet names its student."
            raise InputError(name, "it is anonymous, so there is no telling whose each participant number is", remedy)
        raise InputError(name, "none of its rows is a student on the roster", "Check that it is this course's.")
    # Moodle splits a folder's name at its underscores, and goes by the number alone.
    made = zip_bytes(
        {
            f"sheet_{numbers[student.id]}_assignsubmission_file/{file}": content
            for student in served
            for file, content in files_of(student).items()
        }
    )
    size = f"The zip has the sheets of {counted(len(served), 'student')}, and is {len(made) / MEGABYTE:.1f} MB."
    notes = [f"{size} {_UPLOAD}", _HIDDEN, _STALE]
    if dropped := [student.id for student in students if student.dropped and student.id in numbers]:
        notes.append(f"Dropped, and left out: {listed(dropped)}.")
    cautions = [*_setting_warnings(download.header), *remarks]
    if missing := [student.id for student in active if student.id not in numbers]:
        cautions.append(f"These get no sheet, since no row of the worksheet is surely theirs: {', '.join(missing)}.")
    return Export(made, ".zip", (), tuple(unmatched), tuple(notes), tuple(cautions))


def _check(download: Download, name: str) -> None:
    if Key.MOODLE not in dict(download.who.keys):
        remedy = 'Give the file from "Download grading worksheet" in the Moodle assignment itself.'
        raise InputError(name, "it has no participant numbers, so is no grading worksheet", remedy)
    if set(map(heading_key, download.header.cells)) & set(map(heading_key, _GROUP.split())):
        cause = (
            "its students submit in groups. Moodle then takes the numbers in a zip for those of groups, "
            "so sheets could reach the wrong students"
        )
        raise InputError(name, cause, 'Turn off "Students submit in groups", or send the sheets by email.')


def _participants(download: Download, students: Sequence[Student]) -> tuple[dict[str, str], list[str], list[str]]:
    """Participant numbers by student id; the rows that get nothing; and the matches that are not exact."""
    class_list = ClassList(students)
    people = [(row, download.who.read(row)) for row in download.people]
    rows_of: dict[str, list[tuple[Row, str, Match]]] = defaultdict(list)
    holders: dict[str, set[str]] = defaultdict(set)
    unmatched, remarks, numbers = [], [], {}
    for row, identity in people:
        number, match = dict(identity.keys).get(Key.MOODLE, ""), _find(identity, class_list)
        if not number or match.student is None:
            unmatched.append(f"Row {row.number} gets no sheet: {match.remark or 'it has no participant number'}.")
        elif match.student.id not in holders[number]:  # a repeated row adds nothing
            holders[number].add(match.student.id)
            rows_of[match.student.id].append((row, number, match))
    for id, rows in rows_of.items():
        best = [claim for claim in rows if not claim[2].remark] or rows
        for row, number, match in rows:
            if len(holders[number]) > 1:
                unmatched.append(f"Row {row.number} gets no sheet: another student's row has the number {number} too.")
            elif len(best) > 1 or best[0][0] is not row:
                unmatched.append(f"Row {row.number} gets no sheet: it resembles {id}, but so does another row.")
            else:
                numbers[id] = number
                remarks += [f"Row {row.number}: {match.remark}."] * bool(match.remark)
    return numbers, unmatched, remarks


def _find(identity: Identity, class_list: ClassList) -> Match:
    """The number is tried last, as the roster's may be from another assignment, or another site."""
    keys = tuple(key for key in identity.keys if key[0] is not Key.MOODLE)
    if not keys and not identity.name:
        return class_list.find(identity)
    match = class_list.find(Identity(keys, identity.name))
    by_number = class_list.find(identity)
    agrees = by_number.student and (by_number.student is match.student or by_number.student in match.candidates)
    return by_number if agrees else match


def _setting_warnings(header: Row) -> Iterator[str]:
    headings = list(map(heading_key, header.cells))
    if any("workflow" in heading for heading in headings):
        yield 'Marking workflow is on, so a student sees their sheet only while their state is "Released".'
    if "identifier" not in headings:
        yield "Do not upload this if students submit in groups: their sheets could reach the wrong students."
