"""Find which columns of a table hold the students, parts, answers and times."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache

from grader.assignment.identity import IdentityColumns, find_column, heading_key, identity_columns
from grader.errors import InputError
from grader.files import HEADER_ROWS, Row, Table
from grader.submissions.handout import AskedPart, Handout
from grader.submissions.moodle_quiz import Progress, numbered_columns, progress_columns

_TIME = (
    "submitted submittedat submissiontime completiontime completed timestamp "
    "zeitstempel horodateur marcatemporal time date"
)
_BOOKKEEPING = re.compile(
    r"(?:points|feedback) - .*|.*\[(?:score|feedback)\]|grade/.*|(?:right answer |q\. ?)?[\d.,/ ]+"
    r"|id|state|status|start(?:ed|ed on| time)|time taken|duration|last modified time|n (?:in)?correct"
    r"|(?:total )?(?:score|points)|section(?:_sis_id|_id)?|groups?|institution|department|root_account"
    r"|section ?(?:sis ?)?(?:ids|names)|elapsed ?time|item ?(?:id|type)|earned ?points|points ?possible"
    r"|number ?of ?(?:in)?correct|no ?response|overall ?score",
    re.IGNORECASE | re.DOTALL,
)
_PART_LABEL = re.compile(r"[a-z]\w*\.[a-z]\w*(?::|$)", re.IGNORECASE)
_CANVAS_QUESTION = re.compile(r"(\d+): (.*)", re.DOTALL)


@lru_cache(maxsize=4096)
def part_key(label: str) -> str:
    """Normalise a label, so that p1.omega1, "P1 Omega1" and p1_omega_1 are equal."""
    words = (heading_key(word) for word in re.split(r"[\W_]+", label.casefold().replace("ω", "omega")))
    return re.sub(r"(?<!\d)\.|\.(?!\d)", "", ".".join(filter(None, words)))


class PartNames:
    """Each student's parts: by their exact label, and by `part_key` wherever that fits only one."""

    def __init__(self, handout: Handout) -> None:
        self._parts = handout.parts
        self._by_list: dict[tuple[AskedPart, ...], dict[str, AskedPart]] = {}
        self._near: dict[tuple[str, int], str] = {}
        self.all_parts: dict[str, AskedPart] = {}
        for student in {parts: student for student, parts in handout.parts.items()}.values():
            self.all_parts |= self.of(student)

    def of(self, student: str) -> dict[str, AskedPart]:
        parts = self._parts.get(student, ())
        if (known := self._by_list.get(parts)) is None:
            labels = {f"{part.problem}.{part.name}": part for part in parts}
            keys = [(part_key(text), part) for label, part in labels.items() for text in (label, part.name)]
            counts = Counter(key for key, _ in keys)
            known = self._by_list[parts] = {key: part for key, part in keys if counts[key] == 1} | labels
        return known

    def near(self, key: str, among: dict[str, AskedPart]) -> str:
        if (key, id(among)) not in self._near:
            close = [among[found] for found in get_close_matches(key[:100], among, n=1)]
            self._near[key, id(among)] = "".join(f"{part.problem}.{part.name}" for part in close)
        return self._near[key, id(among)]


@dataclass(frozen=True, slots=True)
class Long:
    """The columns of a table in long format: one row for each answer."""

    problem: int | None
    part: int
    answer: int
    unit: int | None

    def label(self, row: Row) -> str:
        """Such as p1.omega1. Empty for a row that names no part."""
        return ".".join(filter(None, (row.cell(self.problem), row.cell(self.part))))


@dataclass(frozen=True, slots=True)
class Wide:
    """The columns of a table in wide format: one row for each attempt, and one column for each part."""

    parts: tuple[tuple[int, str], ...]
    """Each answer column, with its part's key in `PartNames`."""
    unknown: tuple[int, ...]
    questions: Mapping[int, tuple[int, Mapping[str, str]]]
    """For an answer column whose part is named in each row: the column that names it, and the key for each text."""


@dataclass(frozen=True, slots=True)
class Layout:
    header: Row
    width: int
    who: IdentityColumns
    answers: Long | Wide
    time: int | None
    attempt: int | None
    tag: int | None
    progress: Progress


class ForeignTableError(InputError):
    """The header names parts, but none of this assignment's."""


def find_layout(table: Table, handout: Handout, names: PartNames) -> Layout:
    nameless = None
    for at, row in enumerate(table.rows[:HEADER_ROWS]):
        if layout := _layout(row, table.rows[at + 1 :], handout, names):
            if layout.who.indices or isinstance(layout.answers, Long):
                return layout
            nameless = nameless or layout  # perhaps only a title that mentions a part
    if nameless and all(part_key(cell) in names.all_parts for cell in nameless.header.cells if cell):
        return nameless
    labelled = any(_PART_LABEL.match(cell.strip()) for cell in table.rows[0].cells)
    raise (ForeignTableError if labelled else InputError)(
        table.name,
        "no header names this assignment's answers",
        "Head the columns student_id, problem, part, answer; or give each part a column headed like "
        "p1.omega1; or map the question columns to parts; or download a quiz's report with its question text.",
    )


def heads_answers(table: Table, handout: Handout, names: PartNames) -> bool:
    """Whether the very first row names answers."""
    return _layout(table.rows[0], table.rows[1:], handout, names) is not None


def _layout(row: Row, body: Sequence[Row], handout: Handout, names: PartNames) -> Layout | None:
    headings = [heading_key(cell) for cell in row.cells]
    if "outof" in headings:  # marks that were written earlier, lying among the submissions
        return None
    progress = progress_columns(row)
    who = identity_columns(row, handout.columns, body if progress.columns else ())
    time = progress.completed if progress.columns else find_column(headings, _TIME)
    attempt = find_column(headings, "attempt")
    tag = find_column(headings, "assignment")
    part = find_column(headings, "part partid partname")
    answer = find_column(headings, "answer answers youranswer response value")
    answers: Long | Wide
    if part is not None and answer is not None:
        problem = find_column(headings, "problem problemid question")
        answers = Long(problem, part, answer, find_column(headings, "unit units"))
    else:
        answers = _wide(row, body, {*who.indices, time, attempt, tag}, handout, names)
        answers = replace(answers, unknown=tuple(c for c in answers.unknown if c not in progress.columns))
        if not answers.parts:
            return None
    return Layout(row, filled_width(row.cells), who, answers, time, attempt, tag, progress)


def _wide(header: Row, body: Sequence[Row], taken: set[int | None], handout: Handout, names: PartNames) -> Wide:
    mapped = {part_key(heading): ".".join(part) for heading, part in handout.questions.items()}
    exact, titled, unknown = {}, {}, []
    for column, heading in enumerate(cell.strip() for cell in header.cells):
        if column in taken:
            continue
        if key := _named(heading, mapped, names):
            exact[column] = key
        elif _BOOKKEEPING.fullmatch(heading):
            continue
        elif key := _titled(heading, names):
            titled[column] = key
        else:
            unknown.append(column)
    for column, key in titled.items():
        if names.all_parts[key] in map(names.all_parts.get, exact.values()):
            unknown.append(column)
        else:
            exact[column] = key
    questions = {}
    for run in numbered_columns(header):
        question, response = run[:2]
        if question in unknown and response in unknown:
            texts = {row.cell(question) for row in body}
            keys = {text: _named(text, mapped, names) or _titled(text, names) for text in texts}
            if any(keys.values()):
                exact[response], questions[response] = "", (question, keys)
        if not exact.keys().isdisjoint(run):
            unknown = [column for column in unknown if column not in run]
    return Wide(tuple(sorted(exact.items())), tuple(unknown), questions)


def _named(heading: str, mapped: Mapping[str, str], names: PartNames) -> str:
    question = _CANVAS_QUESTION.fullmatch(heading)
    spellings = [part_key(text) for text in (heading, *(question.groups() if question else ()))]
    if key := next((mapped[text] for text in spellings if text in mapped), ""):
        return _known((key, part_key(key)), names) or key
    return _known((heading, *spellings), names)


def _titled(heading: str, names: PartNames) -> str:
    """The part whose label starts a heading such as "p1.omega1: the first natural frequency", or ""."""
    question = _CANVAS_QUESTION.fullmatch(heading)
    words = re.split(r"[\s:(]+", question[2] if question else heading)
    return _known((part_key(" ".join(words[:count])) for count in (1, 2)), names)


def _known(keys: Iterable[str], names: PartNames) -> str:
    return next((key for key in keys if key in names.all_parts), "")


def filled_width(cells: Iterable[str]) -> int:
    return max((column for column, cell in enumerate(cells, 1) if cell.strip()), default=0)
