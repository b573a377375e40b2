"""python -m benchmarks.fairness: exits 1 if a target is missed."""

from pathlib import Path
from typing import Annotated

import typer

from benchmarks.fairness import HELD_OUT, SECTIONS, USUAL, VARIANTS, jobs, measure, tables
from benchmarks.fairness.figures import TARGETS


def main(
    variants: Annotated[int, typer.Option(min=1, help="How many variants of each family, in each set.")] = VARIANTS,
    first: Annotated[
        int | None,
        typer.Option(min=0, help="Run one set from this number, in place of those held out. 0 is for tuning."),
    ] = None,
    section: Annotated[list[str] | None, typer.Option(help=f"Run only these, of: {', '.join(SECTIONS)}.")] = None,
    match: Annotated[str, typer.Option(help="Run only the families and errors whose names contain this.")] = "",
    workers: Annotated[int | None, typer.Option(min=1, help="Processes to use. By default, every core.")] = None,
    breakdown: Annotated[bool, typer.Option(help="Add tables by size, task, system, setting and error.")] = False,
    misses: Annotated[int, typer.Option(min=0, help="Show this many examples of each kind of miss.")] = 0,
    verdicts: Annotated[
        Path | None, typer.Option(help="Write every verdict, score and reason to this file, to compare two commits.")
    ] = None,
    only: Annotated[
        tuple[str, int] | None, typer.Option(metavar="NAME NUMBER", help="Run one variant, as a miss names it.")
    ] = None,
) -> None:
    """Measure the marking on simulated students."""
    if unknown := set(section or ()) - set(SECTIONS):
        raise typer.BadParameter(f'there is no section "{unknown.pop()}"', param_hint="--section")
    if only:
        records = [SECTIONS[each].sit(*only) for each in USUAL if only[0] in SECTIONS[each].names]
    else:
        records = measure(jobs(variants, HELD_OUT if first is None else (first,), section or USUAL, match), workers)
    if not records:
        raise typer.BadParameter(f'no family or error is named "{only[0] if only else match}"')
    print(tables.summary(records))
    if verdicts:
        verdicts.write_text(tables.verdicts(records), encoding="utf-8")
    if breakdown:
        print(f"\n{tables.breakdown(records)}")
    if only:
        print("", tables.heading(records[0]), *records[0].scripts, sep="\n")
    if misses or only:
        print(tables.misses(records, misses or len(records[0].outcomes)))
    raise typer.Exit(int(any(figure.is_missed(records) for figure in TARGETS)))


if __name__ == "__main__":
    typer.run(main)
