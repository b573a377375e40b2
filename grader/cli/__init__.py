"""The `vibgrade` command. Each subcommand imports what it needs when it runs, so that --help is quick."""

import io
import sys

from grader.errors import InputError
from grader.process import tune


def main() -> None:
    tune()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives redirected output a code page that lacks the Greek letters.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    from grader.cli.app import app

    try:
        app(prog_name="vibgrade")
    except (InputError, OSError) as error:
        from grader.cli.terminal import complain

        complain(str(InputError.from_os_error(error) if isinstance(error, OSError) else error))
        sys.exit(2)
