"""solve, check and audit."""

from typing import Annotated

import typer

from grader.cli.options import File, Json, Workers
from grader.cli.terminal import next_step, print_json, progress_bar, say, table, warn
from grader.errors import InputError, counted

Student = Annotated[str, typer.Option(metavar="ID", help="Use the variants that this student would be issued.")]


def solve(
    file: File,
    digits: Annotated[
        int | None, typer.Option(min=1, max=10, metavar="N", help="Round each step to N figures.")
    ] = None,
    decimals: Annotated[int | None, typer.Option(min=1, max=10, metavar="N", help="Or to N decimal places.")] = None,
    cut: Annotated[bool, typer.Option("--cut", help="Cut off, in place of rounding half up.")] = False,
    beside: Annotated[
        bool, typer.Option("--side-by-side", help="Round, and put the unrounded value beside each result.")
    ] = False,
    student: Student = "",
    as_json: Json = False,
) -> None:
    """Print the worked solutions of the problems in FILE."""
    from grader.assignment.assignment_file import read_assignment
    from grader.workflow.checking import remarks_on, sample_sheet
    from grader.workflow.json_output import solution_rows
    from problem_bank.solver.arithmetic import Decimals, Figures, Rounding

    if digits and decimals:
        raise InputError("--decimals", "it cannot go with --digits", "Give one of the two.")
    sheet = sample_sheet(read_assignment(file), student)
    warn(remarks_on(sheet))
    hand: Rounding | None = None
    if decimals:
        hand = Decimals(decimals, cut)
    elif digits or cut or beside:
        hand = Figures(digits or sheet.exercises[0].problem.digits, cut)
    if as_json:
        print_json(solution_rows(sheet, hand))
    else:
        from grader.documents.solutions import solution_text

        say(solution_text(sheet, hand, beside))


def check(file: File, student: Student = "", as_json: Json = False) -> None:
    """Judge the answers claimed in FILE, as a test of your key."""
    from grader.assignment.assignment_file import read_assignment
    from grader.marking.results import ACCEPTED
    from grader.workflow import checking
    from grader.workflow.json_output import Judgement

    checked = checking.check(read_assignment(file), student)
    warn(checked.remarks)
    if as_json:
        print_json(map(Judgement.dump, checked.marks))
    else:
        rows = ((f"{m.problem}.{m.part}", m.verdict, m.answer, m.expected) for m in checked.marks)
        table(("part", "verdict", "claimed", "right value"), rows)
        for mark in checked.marks:
            if mark.verdict != "correct":
                named = f" ({mark.mistake})" if mark.mistake else ""
                say(f"{mark.problem}.{mark.part}{named}: {mark.message}\n")
        sound = sum(mark.verdict in ACCEPTED for mark in checked.marks)
        say(f"Accepted: {sound} of {counted(len(checked.marks), 'claimed answer')}.")
    raise typer.Exit(0 if checked.sound else 1)


def audit(
    file: File,
    variants: Annotated[int, typer.Option(min=1, max=100_000, metavar="N", help="To draw of each problem.")] = 100,
    as_json: Json = False,
    workers: Workers = None,
) -> None:
    """Test many variants of an assignment before it goes out."""
    from grader.assignment.assignment_file import read_assignment
    from grader.documents.messages import mistake_title
    from grader.workflow import audit
    from grader.workflow.json_output import audit_row

    assignment = read_assignment(file)
    with progress_bar() as progress:
        audits = audit.audit(assignment, variants, workers, progress)
    sound = not any(each.faults for each in audits)
    if as_json:
        print_json(map(audit_row, audits))
    for each in () if as_json else audits:
        say(f"Problem {each.problem} ({each.family}): {'not sound' if each.faults else 'sound'}")
        say(f"  {counted(each.distinct, 'distinct variant')} in {each.variants:,}.")
        say(f"  The task's method {'reaches' if each.methods_agree else 'does not reach'} the key.")
        say(f"  The key, typed back, {'is' if each.key_correct else 'is not'} marked correct.")
        for line in (*(f"Fault: {fault}" for fault in each.faults), *(f"Note: {remark}" for remark in each.remarks)):
            say(f"  {line}.")
        say()
        spreads = {**each.answers, "steps of arithmetic": each.effort}
        table(
            ("over the variants", "least", "median", "most"),
            ((name, *(f"{x:.4g}" for x in s)) for name, s in spreads.items()),
        )
        if each.indistinguishable:
            say("These mistakes give the same answers, so the feedback may name either. That is no fault.")
            rows = (
                (*(mistake_title(id, assignment.templates) for id in pair), f"{share:.0%}")
                for pair, share in each.indistinguishable
            )
            table(("a student who", "or who", "share of variants"), rows)
    if sound and not as_json:
        next_step("To issue it", "generate", file, "--roster", "ROSTER", "--out", "DIR")
    raise typer.Exit(0 if sound else 1)
