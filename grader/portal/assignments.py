"""A student's assignments."""

from fastapi import APIRouter, Response

from grader.portal.visit import LINK, Visit

router = APIRouter(prefix=LINK)


@router.get("")
@router.get("/")
def home(visit: Visit) -> Response:
    return visit.page("home")
