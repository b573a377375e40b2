"""The API of the bank, and of assignment files by themselves."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, File, Form, UploadFile

from grader.web.jobs import previews
from grader.web.service import AppService, result_of
from grader.workflow import bank, json_output

router = APIRouter()

Toml = Annotated[UploadFile, File(description="An assignment file.")]
Pictures = Annotated[list[UploadFile] | None, File(description="Those that the assignment file names.")]
Student = Annotated[str, Form(description="Use the variants that this student would be issued.")]


@router.get("/families", response_model=list[json_output.Family])
def list_families() -> object:
    """As `vibgrade families --json`."""
    return list(map(json_output.family_row, bank.entries()))


@router.post("/solve", response_model=list[json_output.Answer])
async def solve(service: AppService, assignment: Toml, pictures: Pictures = None, student: Student = "") -> object:
    """As `vibgrade solve --json`."""
    job = await service.run_alone(lambda u: partial(previews.solve, u.assignment(assignment, pictures or ()), student))
    return await result_of(job)


@router.post("/check", response_model=list[json_output.Judgement])
async def check(service: AppService, assignment: Toml, pictures: Pictures = None, student: Student = "") -> object:
    """As `vibgrade check --json`. The status is 200 whatever the verdicts."""
    job = await service.run_alone(lambda u: partial(previews.check, u.assignment(assignment, pictures or ()), student))
    return await result_of(job)
