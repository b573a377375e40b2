"""Pages, from templates/web/."""

from starlette.responses import HTMLResponse

from grader.documents.environment import render


def page(name: str, status: int = 200, /, **context: object) -> HTMLResponse:
    html = render(None, f"web/{name}.html", status=status, **context)
    return HTMLResponse(html.encode(errors="replace"), status)  # a file's name need not be valid Unicode
