"""The keys of an assignment file, and what each may hold."""

import keyword
import re
from datetime import date, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from grader.assignment.settings import FeedbackTime, Policy, Scheme
from problem_bank.givens import SMALLEST
from problem_bank.no_system import NoSystem
from problem_bank.units import Style


def _as_text(value: object) -> object:
    return str(value) if isinstance(value, int | float | date) and not isinstance(value, bool) else value


def _as_typed(value: object) -> object:
    """A claimed answer may be a bare number or list."""
    return f"[{', '.join(str(_as_typed(entry)) for entry in value)}]" if isinstance(value, list) else _as_text(value)


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _as_moment(value: object, hour: int, minute: int) -> object:
    """A date alone means this time of that day."""
    if isinstance(value, str):
        try:
            value = date.fromisoformat(value) if len(value) <= 10 else datetime.fromisoformat(value)
        except ValueError:
            raise ValueError("Write a date and time such as 2027-03-05 17:00:00") from None
    return datetime(value.year, value.month, value.day, hour, minute) if type(value) is date else value


def _as_start(value: object) -> object:
    return _as_moment(value, 0, 0)


def _as_end(value: object) -> object:
    return _as_moment(value, 23, 59)


def _as_parameter(value: object) -> object:
    if isinstance(value, dict):
        return value
    return {"range": value} if isinstance(value, list) else {"value": value}


def _not_blank(text: str) -> str:
    if not text.strip() or not text.isprintable() or len(text) > 40:
        raise ValueError('Use a short name on one line, such as "p1"')
    return text.strip()


def _part_name(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,29}", text) or keyword.iskeyword(text):
        raise ValueError('Use a short name of letters, digits and _ that starts with a letter, such as "speed"')
    return text


def _some_words(text: str) -> str:
    if not text.strip():
        raise ValueError("Say what the student is to find")
    return text


def _folded(*words: str) -> BeforeValidator:
    spellings = {word.casefold(): word for word in words}
    return BeforeValidator(lambda value: spellings.get(value.casefold(), value) if isinstance(value, str) else value)


Text = Annotated[str, BeforeValidator(_as_text)]
Names = Annotated[list[str], BeforeValidator(_as_list)]
Moment = Annotated[datetime, BeforeValidator(_as_end)]
Share = Annotated[float, Field(ge=0, le=1)]
Amount = Annotated[float, Field(ge=0, le=1e6)]
Digits = Annotated[int, Field(ge=2, le=8)]
Tolerance = Annotated[float, Field(gt=0, le=0.2)]
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Units = Annotated[Literal["SI", "US"], _folded("SI", "US")]


class _Table(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class ParameterTable(_Table):
    range: Pair | None = None
    value: float | None = None
    step: Annotated[float, Field(gt=SMALLEST)] | None = None
    unit: str = ""
    about: str = ""


class ColumnsTable(_Table):
    id: str = ""
    name: str = ""
    email: str = ""


class PartTable(_Table):
    id: Annotated[str, AfterValidator(_part_name)]
    ask: Annotated[str, AfterValidator(_some_words)]
    answer: Text
    unit: str = ""


class ProblemTable(_Table):
    model_config = ConfigDict(extra="allow")  # the family's own choices, such as `ends`

    system: str
    task: Annotated[Names, Field(min_length=1)]
    id: Annotated[Text, AfterValidator(_not_blank)] | None = None
    title: Text = ""
    text: str = ""
    picture: str = ""
    picture_description: str = ""
    values: Style = "numbers"
    units: Units | None = None
    parts: Annotated[Names, Field(min_length=1)] | None = None
    points: Amount = 10
    weights: dict[str, Amount] = {}
    drop: Names = []
    credit: dict[str, Share] = {}
    scheme: Scheme | None = None
    charges: dict[str, Share] = {}
    digits: Digits | None = None
    tolerance: Tolerance | None = None
    work_table: bool = False
    show_matrices: bool = True
    given: dict[str, Any] = {}
    ranges: dict[str, Pair] = {}
    parameters: dict[str, Annotated[ParameterTable, BeforeValidator(_as_parameter)]] = {}
    claimed: dict[str, Annotated[str, BeforeValidator(_as_typed)]] = {}
    part: list[PartTable] = []

    @model_validator(mode="before")
    @classmethod
    def _own_parts_need_no_task(cls, table: object) -> object:
        if isinstance(table, dict) and table.get("part") and "task" not in table:
            return {"system": NoSystem.name, "task": "", **table}
        return table


class AssignmentTable(_Table):
    title: Text = "Homework"
    course: Text = ""
    instructions: str = ""
    seed: Text = ""
    digits: Digits = 3
    tolerance: Tolerance = 0.01
    units: Units = "SI"
    paper: Annotated[Literal["a4", "letter"], _folded("a4", "letter")] = "a4"
    templates: str = ""
    withhold_answers: bool = False
    exam: bool = False
    practice: bool = False
    online: bool = False
    opens: Annotated[datetime, BeforeValidator(_as_start)] | None = None
    late_days: Annotated[int, Field(ge=0, le=365)] | None = None
    feedback: FeedbackTime = "release"
    tries: Annotated[int, Field(ge=1, le=100)] | None = None
    lms_maximum: Annotated[float, Field(gt=0, le=1e6)] | None = None
    credit: dict[str, Share] = {}
    scheme: Scheme = "parts"
    charges: dict[str, Share] = {}
    due: Moment | None = None
    timezone: str = ""
    late_penalty: Share = 0
    extensions: dict[str, Moment] = {}
    attempts: Policy = "latest"
    day_first: bool | None = None
    questions: dict[str, str] = {}
    columns: ColumnsTable | None = None
    problem: list[ProblemTable] = []
