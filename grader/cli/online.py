"""links, portal, online and release."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import Directory, Json, NoDocuments
from grader.cli.serving import require_web
from grader.cli.terminal import next_step, print_json, progress_bar, say, table, warn

Course = Annotated[Path, typer.Argument(metavar="[DIR]", help="A course's folder, or one assignment's.")]


def links(
    folder: Course = Path(),
    address: Annotated[
        str, typer.Option(metavar="URL", help="Where students reach the portal. It is remembered.")
    ] = "",
    replace: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Give this student a new link. May be repeated.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List each student's private link to the portal."""
    from grader.workflow.online.links import student_links

    found = student_links(folder, address, replace or ())
    if as_json:
        print_json({"student": student.id, "name": student.name, "link": link} for student, link in found)
    else:  # a table would fold a link over two lines
        say("\n".join(f"{link}  {student.id}  {student.name}".rstrip() for student, link in found))


def portal(
    folder: Course = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 picks a free port.")] = 8341,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Listen here, where other computers may reach it. There is no TLS.")
    ] = "127.0.0.1",
    workers: Annotated[
        int, typer.Option(min=1, max=60, metavar="N", help="Processes that read, mark and typeset.")
    ] = 2,
) -> None:
    """Let students answer in a browser."""
    require_web("portal")
    from grader.portal.server import Portal

    server = Portal(folder, host, port, workers)
    warn(server.warnings)
    print(f"The portal is at {server.address}/ (Ctrl+C stops it)", flush=True)
    print("Each student needs their own link, which `vibgrade links` lists.", file=sys.stderr)
    server.run()


def online(
    folder: Directory,
    switch: Annotated[bool | None, typer.Option("--on/--off", help="Put it in the portal, or take it out.")] = None,
    as_json: Json = False,
) -> None:
    """Put an assignment in the portal, and see who has handed in."""
    from grader.gradebooks.scores import listed
    from grader.workflow.grade.marking import Options
    from grader.workflow.online import running
    from grader.workflow.store.folder import open_assignment

    if switch is not None:
        with progress_bar() as progress:
            warnings = running.set_online(folder, switch, Options(progress=progress))
        warn(warnings)
    issued = open_assignment(folder)
    seen = running.overview(issued)
    if as_json:
        rows = ({**each._asdict(), "student": each.student.id} for each in seen.students)
        print_json({name: v.isoformat() if isinstance(v, datetime) else v for name, v in row.items()} for row in rows)
        return
    active = [each for each in seen.students if each.opened or each.saved or each.handed_in]
    if active:
        cells = ((a.student.id, *(f"{t:%d %b %H:%M}" if t else "" for t in a[1:4]), a.receipt) for a in active)
        table(("Student", "Opened", "Saved", "Handed in", "Receipt"), cells)
    state = ("It is online" + ", and its marks are released" * seen.released) if issued.assignment.online else ""
    handed_in = sum(each.hand_ins > 0 for each in seen.students)
    say(f"{state or 'It is not online'}. {handed_in:,} of {len(seen.students):,} have handed in there.")
    if ids := [each.student.id for each in seen.students if each.unsent]:
        say(f"These have saved answers that they have not handed in: {listed(ids)}.")
    if seen.queries:
        say(f"Queries that wait for a reply, on the review list: {seen.queries:,}.")
    if handed_in:
        next_step("To mark their work", "grade", folder)


def release(
    folder: Directory,
    undo: Annotated[bool, typer.Option("--undo", help="Take the release back.")] = False,
    early: Annotated[bool, typer.Option("--early", help="Even though the work is not yet due.")] = False,
    no_documents: NoDocuments = False,
) -> None:
    """Mark the class, and show students their feedback in the portal."""
    from grader.workflow.grade.marking import Options
    from grader.workflow.online import running

    if undo:
        running.withhold(folder)
        say("The release is taken back.")
        return
    with progress_bar() as progress:
        graded = running.release(folder, Options(not no_documents, progress=progress), early)
    warn(graded.warnings)
    say("The marks are released. A student whose extension is still running sees theirs when it ends.")
