"""The JSON that only the HTTP API has; the rest is in workflow/json_output.py. A released field keeps its meaning."""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from grader.workflow.course.json_output import ClassMember, StudentTotal


class Refusal(BaseModel):
    error: str = Field(description="The place, the cause and the remedy, as the command line words them.")


class Listing(BaseModel):
    id: str = Field(description="The folder's path from DIR, with `:` for `/`. DIR itself is `.here`.")
    title: str = ""
    course: str = ""
    due: datetime | None = None
    students: int = 0
    marked: int = Field(default=0, description="How many students have a score.")
    mean: float | None = None
    out_of: float = 0
    to_review: int = 0
    error: str | None = Field(default=None, description="Why the folder cannot be read. Only `id` then holds.")


class Submission(BaseModel):
    number: int
    name: str


class Score(BaseModel):
    student: str
    name: str
    score: float | None = Field(description="After any late penalty; null for a student who sent nothing.")
    out_of: float
    days_late: int
    extension: str | None = Field(description="The student's own due date, in ISO 8601.")
    adjustment: float = Field(description="The points added by hand, or taken off. They are in `score`.")
    adjustment_comment: str


class Override(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, str_max_length=10_000)

    student: str
    problem: str = Field(default="", description="With `part`. Without both, the override is of the whole score.")
    part: str = ""
    points: float | None = None
    reading: str = Field(default="", description="What the student meant; it is marked in place of what they typed.")
    comment: str = Field(default="", description="Shown to the student.")


class Decision(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, str_max_length=10_000)

    points: float | None = None
    reading: str = ""
    comment: str = ""


class NewOverride(Override):
    replaces: Decision | None = Field(
        default=None, description="The override as you last saw it, or {} for none. If it has changed, this is refused."
    )


class Details(Listing):
    outdated: bool = Field(description="Whether the folder has changed since it was marked.")
    scores: list[Score]
    submissions: list[Submission]
    overrides: list[Override]
    seen: str = Field(description="To send with a withdrawal.")


class Course(BaseModel):
    has_class_list: bool = Field(description="If not, `students` are all who have a sheet.")
    students: list[ClassMember]
    unfinished: list[str] = Field(description="Assignments that are not up to date with the class list.")
    warnings: list[str]


class Totals(BaseModel):
    students: list[StudentTotal]
    explanation: list[str] = Field(description="The rules in words.")
    warnings: list[str]


class Change(BaseModel):
    student: str
    before: float | None
    after: float | None


class Outcome(BaseModel):
    assignment: str = Field(description="Its id. Empty for a change to the course.")
    message: str
    changes: list[Change] = Field(description="The scores that changed. Empty at the first marking.")
    warnings: list[str]


class JobState(BaseModel):
    id: str
    state: Literal["running", "done", "failed"]
    stage: str
    done: int
    total: int = Field(description="0 while it is unknown.")
    outcome: Outcome | None
    error: str | None
