"""An assignment as its instructor set it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from functools import cached_property
from pathlib import Path
from typing import Literal

from grader.assignment.identity import Columns, id_key
from grader.errors import InputError
from problem_bank.errors import ProblemError
from problem_bank.registry import Family
from problem_bank.sampling import VariantSpec

PictureFormat = Literal["png", "jpeg", "gif", "svg"]
Policy = Literal["latest", "first", "best"]
"""Which of a student's attempts counts."""
FeedbackTime = Literal["release", "after-due", "at-once"]
"""When the portal shows marks, feedback and solutions."""
Scheme = Literal["parts", "method"]
"""How verdicts become points: each part by itself, or each error once."""

PLACEHOLDER = re.compile(r"\{(\w+)\}")
"""A parameter's name in a problem's `text`."""
DEFAULT_CREDIT: Mapping[str, float] = {"correct": 1.0, "rounded": 0.8, "follow_through": 1.0, "mistake": 0.0}
DEFAULT_CHARGES: Mapping[str, float] = {"slip": 0.15, "model": 0.35, "method": 0.5, "unexplained": 0.8}
USUAL_TRIES = 3
"""Where feedback comes at once."""
RECOMMENDED: Mapping[str, object] = {"scheme": "method", "digits": 4}
"""What new assignments are written with. The defaults differ, since older files must keep their marks."""


@dataclass(frozen=True)
class Picture:
    path: Path
    """Relative to the assignment file."""
    data: bytes
    format: PictureFormat
    description: str


@dataclass(frozen=True)
class Caption:
    """What the sheet says of one of the instructor's parameters."""

    unit: str = ""
    about: str = ""


@dataclass(frozen=True)
class Place:
    """Where a problem stands in its file, for messages."""

    file: str
    problem: str
    lines: Mapping[str, int] = field(default_factory=dict)
    """By key; the empty key is the problem's first line."""

    def of(self, key: str) -> str:
        line = self.lines.get(key) or self.lines.get(key.partition(".")[0]) or self.lines.get("")
        places = (self.file, line and f"line {line}", self.problem and f"problem {self.problem}", key)
        return ", ".join(place for place in places if place)

    def blame(self, error: ProblemError) -> InputError:
        return InputError(self.of(error.key), error.cause, error.remedy)


@dataclass(frozen=True)
class Problem:
    id: str
    family: Family
    request: VariantSpec
    place: Place
    title: str = ""
    text: str = ""
    """The instructor's own words, never markup. {name} stands for a parameter's value."""
    picture: Picture | None = None
    captions: Mapping[str, Caption] = field(default_factory=dict)
    show_matrices: bool = True
    """For `matrices`: False where students are to derive them from the text."""
    work_table: bool = False
    """Whether the sheet has blank Holzer or Stodola tables."""
    digits: int = 3
    tolerance: float = 0.01
    points: float = 10
    weights: Mapping[str, float] = field(default_factory=dict)
    drop: tuple[str, ...] = ()
    """Parts that stay on the sheet and do not count."""
    credit: Mapping[str, float] = field(default_factory=lambda: DEFAULT_CREDIT)
    """The share of a part's points, by verdict or by mistake."""
    scheme: Scheme = "parts"
    charges: Mapping[str, float] = field(default_factory=lambda: DEFAULT_CHARGES)
    """The share of the problem's points that an error costs, by its kind or by mistake.

    `unexplained` is the share of follow-through points that is withheld after an answer with no cause.
    """
    claimed: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Dates:
    """As the file has them, with or without a zone."""

    timezone: str = ""
    due: datetime | None = None
    extensions: Mapping[str, datetime] = field(default_factory=dict)
    opens: datetime | None = None


@dataclass(frozen=True)
class Assignment:
    problems: tuple[Problem, ...]
    file: Path
    source: str = ""
    """The file's text."""
    title: str = "Homework"
    course: str = ""
    instructions: str = ""
    seed: str = ""
    paper: Literal["a4", "letter"] = "a4"
    templates: Path | None = None
    """A folder whose templates take the place of those of the same name."""
    withhold_answers: bool = False
    exam: bool = False
    """Whether the printed sheet has boxes to write the answers in."""
    practice: bool = False
    """Whether the portal offers fresh variants to practise on."""
    lms_maximum: float | None = None
    """What the gradebook's column is out of."""
    dates: Dates = field(default_factory=Dates)
    """`zone`, `due` and `extensions` are worked out from these."""
    zone: tzinfo = UTC
    due: datetime | None = None
    late_penalty: float = 0.0
    extensions: Mapping[str, datetime] = field(default_factory=dict)
    attempts: Policy = "latest"
    day_first: bool | None = None
    questions: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    columns: Columns = field(default_factory=Columns)
    online: bool = False
    """Whether students find it in the portal. The settings below apply only there."""
    opens: datetime | None = None
    late_days: int | None = None
    """For how long after a student's due date work is taken."""
    feedback: FeedbackTime = "release"
    tries: int | None = None

    @cached_property
    def extensions_by_key(self) -> dict[str, datetime]:
        """By `id_key`. Where an id is spelt in two ways, the later date stands."""
        return {id_key(id): due for id, due in sorted(self.extensions.items(), key=lambda item: item[1])}
