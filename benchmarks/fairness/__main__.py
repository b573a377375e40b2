"""python -m benchmarks.fairness: exits 1 if a target is missed."""

from typing import Annotated

import typer

from benchmarks.fairness import HELD_OUT, VARIANTS, measure, tables
from benchmarks.fairness.figures import TARGETS
from benchmarks.fairness.sitting import sit
from benchmarks.fairness.students import simulated_families


def main(
    variants: Annotated[int, typer.Option(min=1, help="How many variants of each family.")] = VARIANTS,
    first: Annotated[int, typer.Option(min=0, help="The first variant's number. Use 0 for tuning.")] = HELD_OUT,
    breakdown: Annotated[bool, typer.Option(help="Add tables by task, system, setting, mistake and flaw.")] = False,
    misses: Annotated[int, typer.Option(min=0, help="Show this many examples of each kind of miss.")] = 0,
    only: Annotated[
        tuple[str, int] | None, typer.Option(metavar="FAMILY NUMBER", help="Run one variant, as a miss names it.")
    ] = None,
) -> None:
    """Measure the marking on simulated students."""
    if only and only[0] not in (family.name for family in simulated_families()):
        raise typer.BadParameter(f'there is no family "{only[0]}"', param_hint="--only")
    records = [sit(*only)] if only else measure(variants, first)
    print(tables.summary(records))
    if breakdown:
        print(f"\n{tables.breakdown(records)}")
    if misses or only:
        print(tables.misses(records, misses or len(records[0].outcomes)))
    raise typer.Exit(0 if all(figure.is_met(tables.outcomes_of(records)) for figure in TARGETS) else 1)


if __name__ == "__main__":
    typer.run(main)
