"""The `course` group: the class list, the totals, and duplicates of an assignment."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.options import Json, Workers
from grader.cli.terminal import next_step, print_json, progress_bar, say, table, warn
from grader.errors import InputError, counted

if TYPE_CHECKING:
    from grader.workflow.course.enrolling import Preview
    from grader.workflow.course.updates import Updated
    from grader.workflow.grade.marking import Options

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Keep one class list, and total a term's scores.")


def _course(folder: Path) -> Path:
    """An assignment's folder stands for the course that it lies in."""
    from grader.workflow.store.course_folder import course_of, is_assignment

    course = course_of(folder) if is_assignment(folder) else None
    return course.root if course else folder


Course = Annotated[
    Path, typer.Argument(metavar="COURSE", callback=_course, help="The folder that holds the assignments.")
]
Student = Annotated[str, typer.Argument(metavar="ID", help="A student's id, present or former.")]
Assignment = Annotated[str, typer.Argument(metavar="ASSIGNMENT", help="Its folder within COURSE.")]
IdColumn = Annotated[str, typer.Option(metavar="HEADING", help="The roster's column of ids.")]


@app.command()
def students(course: Course, as_json: Json = False) -> None:
    """List the class, and any assignment that disagrees with it."""
    from grader.workflow.course.json_output import member
    from grader.workflow.course.opening import open_course
    from grader.workflow.course.updates import pending_updates
    from grader.workflow.issue.repeats import repeats

    opened = open_course(course)
    warn(opened.faults.values())
    if as_json:
        print_json(member(student).model_dump() for student in opened.students)
        return
    rows = ((s.id, s.name, s.address, " ".join(s.former_ids), "dropped" * s.dropped) for s in opened.students)
    table(("id", "name", "email", "former ids", ""), rows)
    say(f"{counted(len(opened.active), 'student')}, and {len(opened.students) - len(opened.active):,} dropped.")
    warn(repeat.message for repeat in repeats(opened.issues))
    if not opened.folder.has_class_list:
        next_step("These are from the assignments. For a class list", "course", "update", course, "ROSTER")
    elif pending := pending_updates(opened):
        next_step(f"To bring {', '.join(pending)} up to date with it", "course", "finish", course)


@app.command()
def update(
    course: Course,
    roster: Annotated[Path, typer.Argument(metavar="ROSTER", help="An LMS's export, or any table of ids.")],
    confirm: Annotated[
        str, typer.Option(metavar="CODE", help="Apply the changes that were shown with this code.")
    ] = "",
    drop: Annotated[
        bool | None, typer.Option("--drop/--keep", help="Those whom it lacks. By default, kept only if they are many.")
    ] = None,
    same: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="This new id is the student whom it resembles. Repeatable.")
    ] = None,
    chosen: Annotated[
        list[str] | None, typer.Option(metavar="ASSIGNMENT", help="Issue no new sheets for this one. Repeatable.")
    ] = None,
    id_column: IdColumn = "",
    as_json: Json = False,
    workers: Workers = None,
) -> None:
    """Show who joins, leaves or changes id; then apply it."""
    from grader.assignment.identity import Columns
    from grader.workflow.course import enrolling
    from grader.workflow.course.json_output import class_changes

    columns, same = Columns(id_column), same or []
    if confirm:
        _run(
            lambda options: enrolling.apply_export(
                course, roster, options, based_on=confirm, columns=columns, drop_leavers=drop, same=same, chosen=chosen
            ),
            workers,
        )
        return
    preview = enrolling.preview_export(course, roster, columns, same, chosen)
    if as_json:
        print_json([class_changes(preview).model_dump()])
        return
    _show_preview(preview, drop)
    given = [("--same", id) for id in same] + [("--chosen", id) for id in chosen or ()]
    given += [("--id-column", id_column)] * bool(id_column)
    words = [word for pair in given for word in pair] + ["--drop" if drop else "--keep"] * (drop is not None)
    next_step(
        "Nothing was changed. To apply it", "course", "update", course, roster, *words, "--confirm", preview.based_on
    )


def _show_preview(preview: "Preview", drop: bool | None) -> None:
    found = preview.comparison
    dropping = not found.looks_partial if drop is None else drop
    alone = (
        (found.joiners, "joins"),
        (found.returning, "comes back"),
        (found.leavers, "is dropped" if dropping else "is kept"),
    )
    rows = [(student.id, student.name, what) for those, what in alone for student in those]
    rows += ((new.id, new.name, f"had the id {old.id}") for old, new in found.new_ids)
    rows += ((new.id, new.name, f"had the name {old.name}") for old, new in found.new_names)
    if rows:
        table(("id", "name", "change"), rows)
    else:
        say("Nobody joins, leaves or changes id.")
    for id, count in preview.new_sheets.items():
        what = "for chosen students only, so no new sheets" if id in preview.chosen else counted(count, "new sheet")
        say(f"{id}: {what}.")
    warn(preview.warnings)
    warn(f"{new.id} may be {old.id} ({old.name}). If so, add --same {new.id}." for old, new in found.doubtful)
    if found.looks_partial and drop is None:
        warn([f"It lacks {len(found.leavers):,} of the class, so it may be one section's. To drop them, add --drop."])


def _run(operation: "Callable[[Options], Updated]", workers: int | None) -> None:
    from grader.workflow.grade.marking import Options

    with progress_bar() as progress:
        done = operation(Options(workers=workers, progress=progress))
    say(done.message)
    warn(done.warnings)


@app.command()
def finish(course: Course, workers: Workers = None) -> None:
    """Bring every assignment up to date with the class list."""
    from grader.workflow.course import updates

    _run(lambda options: updates.finish(course, options), workers)


@app.command()
def drop(course: Course, student: Student, workers: Workers = None) -> None:
    """Leave a student out of the counts and exports."""
    from grader.workflow.course import enrolling

    _run(lambda options: enrolling.drop(course, student, options), workers)


@app.command()
def bring_back(course: Course, student: Student, workers: Workers = None) -> None:
    """Bring a dropped student back, with all their work."""
    from grader.workflow.course import enrolling

    _run(lambda options: enrolling.bring_back(course, student, options), workers)


@app.command()
def change_id(
    course: Course, student: Student, new_id: Annotated[str, typer.Argument(metavar="NEW_ID")], workers: Workers = None
) -> None:
    """Give a student another id. They keep their sheets and work."""
    from grader.workflow.course import enrolling

    _run(lambda options: enrolling.change_id(course, student, new_id, options), workers)


@app.command()
def assign(
    course: Course,
    assignment: Assignment,
    whole_class: Annotated[
        bool | None, typer.Option("--whole-class/--chosen", help="Whether everybody gets a sheet, joiners too.")
    ] = None,
    student: Annotated[str, typer.Option(metavar="ID", help="Give this student a sheet.")] = "",
    workers: Workers = None,
) -> None:
    """Change who an assignment is for."""
    from grader.workflow.course import updates

    if (whole_class is None) == (not student):
        raise InputError("assign", "it needs one choice", "Give --whole-class, --chosen or --student.")
    if student:
        _run(lambda options: updates.give_sheet(course, assignment, student, options), workers)
    else:
        _run(lambda options: updates.set_whole_class(course, assignment, bool(whole_class), options), workers)


@app.command()
def totals(course: Course, as_json: Json = False) -> None:
    """Print each student's total over the term."""
    from grader.workflow.course.export import notes_on
    from grader.workflow.course.json_output import student_total
    from grader.workflow.course.opening import open_course
    from grader.workflow.course.totals import totals_of

    found = totals_of(open_course(course))
    if as_json:
        print_json(student_total(row).model_dump() for row in found.rows)
    else:
        headings = (f"{work.id} (x{found.rules.of(work.id).weight:g})" for work in found.originals)
        rows = (
            (
                r.student.id,
                r.student.name,
                *_percents(e.percent for e in r.entries.values()),
                *_percents([r.total]),
                "; ".join(notes_on(r)),
            )
            for r in found.rows
        )
        table(("id", "name", *headings, "total", "notes"), rows)
        for sentence in found.explanation:
            say(sentence)
    warn((*found.errors, *found.warnings))


def _percents(values: Iterable[float | None]) -> Iterator[str]:
    return ("-" if value is None else f"{round(value + 1e-9, 2):g}%" for value in values)


@app.command()
def student(course: Course, student: Student, as_json: Json = False) -> None:
    """Print one student's work, and the mistakes that recur."""
    from grader.cli.terminal import points
    from grader.workflow.course.json_output import student_term
    from grader.workflow.course.opening import open_course
    from grader.workflow.course.totals import totals_of

    found = totals_of(open_course(course))
    term = student_term(found, found.course.student(student))
    warn(found.errors)
    if as_json:
        print_json([term.model_dump()])
        return
    say(f"{term.student} {term.name}{' (dropped)' * term.dropped}: total {next(_percents([term.total]))}\n")
    scores = (
        (
            w.assignment,
            w.state if w.score is None or w.state == "excused" else f"{points(w.score)} of {points(w.out_of)}",
        )
        for w in term.work
    )
    table(("assignment", "score"), scores)
    if term.mistakes:
        table(
            ("mistake", "times", "in"),
            ((m.title, len(m.problems), ", ".join(map(" ".join, m.problems))) for m in term.mistakes),
        )


@app.command()
def rules(
    course: Course,
    weight: Annotated[list[str] | None, typer.Option(metavar="ASSIGNMENT=N", help="Its weight. Repeatable.")] = None,
    drop_lowest: Annotated[int | None, typer.Option(min=0, metavar="N", help="How many low scores to drop.")] = None,
    missing: Annotated[str, typer.Option(metavar="zero|left-out", help="What missing work counts as.")] = "",
    always_count: Annotated[list[str] | None, typer.Option(metavar="ASSIGNMENT", help="Never drop this one.")] = None,
    may_drop: Annotated[list[str] | None, typer.Option(metavar="ASSIGNMENT", help="Undo --always-count.")] = None,
    resit: Annotated[
        list[str] | None, typer.Option(metavar="RESIT=ORIGINAL", help="It stands for its original. RESIT= undoes it.")
    ] = None,
    cap: Annotated[
        list[str] | None, typer.Option(metavar="RESIT=PERCENT", help="The most that it can bring. RESIT= undoes it.")
    ] = None,
) -> None:
    """Show or change how the assignments add up."""
    from grader.workflow.course import opening
    from grader.workflow.course.rules import Rules, change_rules, missing_as, parse_number, read_rules

    def edit(rules: Rules, opened: opening.Course) -> Rules:
        def settings(option: str, given: Sequence[str] | None) -> Iterator[tuple[str, str]]:
            for name, equals, value in (text.rpartition("=") for text in given or ()):
                if not equals:
                    raise InputError(option, f'"{value}" has no value', "Write the assignment, = and the value.")
                yield opened.assignment_id(name), value

        for id, value in settings("--weight", weight):
            rules = rules.with_rule(id, replace(rules.of(id), weight=parse_number(value or "?", "--weight") or 0))
        for names, counts in ((always_count, True), (may_drop, False)):
            for id in map(opened.assignment_id, names or ()):
                rules = rules.with_rule(id, replace(rules.of(id), always_counts=counts))
        for id, value in settings("--resit", resit):
            rules = rules.with_rule(id, replace(rules.of(id), resit_of=value and opened.assignment_id(value), cap=None))
        for id, value in settings("--cap", cap):
            rules = rules.with_rule(id, replace(rules.of(id), cap=parse_number(value, "--cap")))
        lowest = rules.drop_lowest if drop_lowest is None else drop_lowest
        return replace(rules, drop_lowest=lowest, missing=missing_as(missing or rules.missing))

    if any((weight, missing, always_count, may_drop, resit, cap, drop_lowest is not None)):
        change_rules(course, edit)
    opened = opening.open_course(course)
    now = read_rules(opened.folder)
    rows = (
        (
            id,
            "" if r.resit_of else f"{r.weight:g}",
            "yes" * r.always_counts,
            r.resit_of,
            *_percents([r.cap]),
            " ".join(r.excused),
        )
        for id, r in ((id, now.of(id)) for id in opened.folders)
    )
    table(("assignment", "weight", "always counts", "resit of", "cap", "excused"), rows)
    say(f"Lowest scores dropped: {now.drop_lowest}. Missing work: {now.missing}.")


@app.command()
def excuse(
    course: Course,
    student: Student,
    assignment: Assignment,
    undo: Annotated[bool, typer.Option("--undo", help="Count it again.")] = False,
) -> None:
    """Leave one assignment out of one student's total."""
    from grader.workflow.course import rules

    rules.excuse(course, student, assignment, not undo)
    say(f"{assignment} {'counts in' if undo else 'is left out of'} {student}'s total.")


@app.command()
def export(
    course: Course,
    to: Annotated[str, typer.Option(metavar="LMS", help="csv, xlsx, canvas, moodle, brightspace or blackboard.")],
    into: Annotated[
        Path | None, typer.Option(metavar="GRADEBOOK", help="The LMS's own gradebook file, to take the rows from.")
    ] = None,
    column: Annotated[
        str, typer.Option(metavar="HEADING", help="The column to fill; by default, Homework total.")
    ] = "",
    maximum: Annotated[float | None, typer.Option(metavar="N", help="Its maximum; by default, 100.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write; by default, within COURSE.")] = None,
) -> None:
    """Write the totals as a table, or for an LMS."""
    from grader.files import read_bytes
    from grader.workflow.course.export import export_totals
    from grader.workflow.store.folder import Folder
    from grader.workflow.store.outputs import write_output

    made = export_totals(course, to, (str(into), read_bytes(into)) if into else None, column, maximum)
    own, name = Folder(course), f"totals-{to.lower()}{made.suffix}"
    written = write_output(own, out or own.exports / name, made.data, name)
    for note in made.notes:
        say(note)
    say(f"Wrote {written.path}")
    warn((*written.warnings, *made.warnings))


@app.command()
def duplicate(
    course: Course,
    assignment: Assignment,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The new folder. It may lie in another course.")],
    title: Annotated[str, typer.Option(metavar="TEXT", help="By default, the original's.")] = "",
    due: Annotated[str, typer.Option(metavar="DATE", help="Such as 2027-03-05T17:00. By default, none.")] = "",
    resit: Annotated[bool, typer.Option("--resit", help="In the totals, the better of the two counts.")] = False,
    cap: Annotated[float | None, typer.Option(metavar="PERCENT", help="The most that the resit can bring.")] = None,
    below: Annotated[
        float | None, typer.Option(metavar="PERCENT", help="Only for those who have less, or sent nothing.")
    ] = None,
    student: Annotated[list[str] | None, typer.Option(metavar="ID", help="For this student. Repeatable.")] = None,
    roster: Annotated[Path | None, typer.Option("--roster", metavar="ROSTER", help="For another class.")] = None,
    id_column: IdColumn = "",
    workers: Workers = None,
) -> None:
    """Issue an assignment again with new numbers: a resit, or next year's."""
    from grader.assignment.identity import Columns
    from grader.workflow.course import duplicate
    from grader.workflow.grade.marking import Options

    columns = Columns(id_column) if id_column else None
    wanted = duplicate.Duplicate(title, due, resit, cap, tuple(student or ()), below, roster, columns)
    with progress_bar() as progress:
        done = duplicate.duplicate(course, assignment, out, wanted, Options(workers=workers, progress=progress))
    warn(done.warnings)
    say(f"Sheets for {counted(len(done.students), 'student')}, in {done.folder.for_students}.")
    next_step("When answers come back", "grade", out, "SUBMISSIONS")
