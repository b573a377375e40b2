"""demo, init, families and templates."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import Json
from grader.cli.terminal import next_step, print_json, progress_bar, say, table, warn

_DEMO_CLASS = 30


def demo(folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path("vibgrade-demo")) -> None:
    """Run the whole job on a sample class."""
    from grader.cli.class_summary import show_class
    from grader.workflow import starter
    from grader.workflow.grade import marking
    from grader.workflow.issue import generate, simulation
    from grader.workflow.online.links import student_links
    from grader.workflow.sheets import keys
    from grader.workflow.sheets.handouts import files_of
    from grader.workflow.store.folder import open_assignment

    assignment, roster = starter.write_demo(folder, _DEMO_CLASS)
    answers = folder / "simulated-answers.csv"
    with progress_bar() as progress:
        made = generate.generate(assignment, roster, folder, progress=progress)
        issued = open_assignment(folder)
        keys.write_keys(issued, ["pdf"], progress=progress)
        simulated = simulation.simulate(issued, answers, progress=progress)
        graded = marking.grade(folder, [simulated.path], marking.Options(progress=progress))
    warn(made.warnings + simulated.warnings + graded.warnings)
    say(f"Issued sheets to {_DEMO_CLASS} simulated students, and marked their answers.\n")
    show_class(graded)
    student = max(graded.marks.results, key=lambda result: len({m.mistake for m in result.marks if m.mistake})).student
    pdf, html, *_ = files_of(student, issued.folder.for_students)
    shown = {
        "a student's sheet": pdf,
        "the same, to fill in": html,
        "their feedback": issued.folder.feedback(student),
        "the class report": issued.folder.report,
        "the keys": issued.folder.keys,
        "the assignment": assignment,
    }
    table(("Open", ""), shown.items())
    newcomer = min(graded.marks.results, key=lambda result: result.score is not None).student
    next_step("To answer as a student", "portal", folder)
    say(f"Then open {next(link for owner, link in student_links(folder) if newcomer.id in owner.ids)}")
    next_step("To see it as the lecturer, and set your own", "serve", folder)
    next_step("Or, on the command line", "init", "homework1")


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]")] = Path(),
    example: Annotated[bool, typer.Option("--example", help="Add car.toml, a problem written in TOML alone.")] = False,
    ready: Annotated[
        str,
        typer.Option(metavar="NAME", help="One ready assignment (machines-1) or a term of them (machines)."),
    ] = "",
    listed: Annotated[bool, typer.Option("--list", help="List the ready assignments, and write nothing.")] = False,
) -> None:
    """Write a commented assignment, or ready ones, and a sample roster."""
    from grader.workflow.ready import ready_assignments
    from grader.workflow.starter import write_ready, write_starter

    if listed:
        rows = ((name, a.title, "; ".join(p.title for p in a.problems)) for name, a in ready_assignments().items())
        table(("Name", "Title", "Problems"), rows)
        next_step("To take a whole term", "init", folder, "--ready", "machines")
        return
    written = write_ready(folder, ready) if ready else []
    if example or not ready:
        written += write_starter(folder, example=example)
    assignment, roster = written[0] if ready else folder / "assignment.toml", folder / "roster.csv"
    advice = "Edit the assignment" + ", and put your own roster in place" * (roster in written)
    say(f"Wrote {', '.join(map(str, written))}. {advice}.")
    if not ready:
        next_step("For ready assignments", "init", "--list")
    next_step("To test it", "audit", assignment)
    issued = folder / (assignment.stem if ready else "issued")
    next_step("To issue it", "generate", assignment, "--roster", roster, "--out", issued)


def families(
    name: Annotated[str, typer.Argument(metavar="[FAMILY]", help="system/task, or a system or task alone.")] = "",
    as_json: Json = False,
) -> None:
    """List the bank, or show one family."""
    from grader.cli.bank_listing import show_bank, show_family
    from grader.workflow.bank import entries
    from grader.workflow.json_output import family_row

    found = entries(name)
    if as_json:
        print_json(map(family_row, found))
    elif "/" in name:
        show_family(found[0])
    else:
        show_bank(found)


def templates(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="The templates to copy.")] = None,
    to: Annotated[Path, typer.Option(metavar="FOLDER", help="Beside the assignment file.")] = Path("my-templates"),
) -> None:
    """List the templates, or copy some to edit."""
    from grader.workflow.starter import copy_templates, template_names

    if not names:
        say("\n".join(template_names()))
        return
    say(f"Wrote {', '.join(map(str, copy_templates(names, to)))}.")
    say(f'To use the folder, put templates = "{to.name}" at the top of the assignment file beside it.')
