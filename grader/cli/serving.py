"""serve."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import warn
from grader.errors import InputError

_EXTRA = ("fastapi", "uvicorn", "python_multipart")


def require_web(command: str) -> None:
    if not all(map(find_spec, _EXTRA)):
        remedy = 'Install it with: pip install "vibgrade[web]" (in a checkout: pip install ".[web]").'
        raise InputError(command, "it needs the extra `web`, which is not installed", remedy)


def serve(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="The folder that holds your assignments.")] = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 picks a free port.")] = 8340,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Print the link, and do not open it.")] = False,
    max_upload: Annotated[int, typer.Option(min=1, metavar="MB", help="The most that one request may send.")] = 200,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Listen here, where other computers may reach it. There is no TLS.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Answer to this host name too. May be repeated.")
    ] = None,
) -> None:
    """Do the same work in a browser, and over HTTP."""
    require_web("serve")
    import threading
    import webbrowser

    from grader.web.server import Server, exposure_warnings

    server = Server(folder, host, port, allow_host or (), max_upload)
    warn(exposure_warnings(server.address))
    print(f"Open {server.link} (Ctrl+C stops the service)", flush=True)
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(server.link,), daemon=True).start()
    server.run()
