"""Pages, from templates/web/."""

from starlette.responses import HTMLResponse

from grader.documents.environment import render
from grader.web.page_wording import on_a_page


def page(name: str, status: int = 200, /, **context: object) -> HTMLResponse:
    html = render(None, f"web/{name}.html", status=status, on_a_page=on_a_page, **context)
    return HTMLResponse(html.encode(errors="replace"), status)  # a file's name need not be valid Unicode
