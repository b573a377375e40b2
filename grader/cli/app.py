"""The subcommands, in the order of --help."""

from typing import Annotated

import typer

from grader.cli import course, deciding, issuing, marking, online, sending, serving, solving, starting

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"vibgrade {version('vibgrade')}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version and exit.")] = False,
) -> None:
    """Give each student their own vibrations homework, and mark what comes back. Start with `vibgrade demo`."""


for command in (
    starting.demo,
    starting.init,
    starting.families,
    solving.audit,
    issuing.generate,
    sending.send,
    issuing.restore,
    issuing.key,
    issuing.simulate,
    marking.grade,
    marking.review,
    marking.override,
    deciding.script,
    marking.withdraw,
    deciding.history,
    marking.export,
    solving.solve,
    solving.check,
    starting.templates,
    serving.serve,
    online.online,
    online.links,
    online.portal,
    online.release,
):
    app.command()(command)
app.add_typer(course.app, name="course")
