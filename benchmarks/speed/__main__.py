"""python -m benchmarks.speed: the speed figures alone."""

from typing import Annotated

import typer

from benchmarks.speed import MEASURES, USUAL, report


def main(
    measures: Annotated[
        list[str] | None, typer.Argument(help=f"Any of {', '.join(MEASURES)}. By default, all but the last.")
    ] = None,
    shrink: Annotated[int, typer.Option(min=1, max=100, help="Divide every class by this.")] = 1,
) -> None:
    """Time whole processes against their baselines. Leave the computer idle meanwhile."""
    if unknown := [name for name in measures or () if name not in MEASURES]:
        raise typer.BadParameter(f'there is no measure "{unknown[0]}". Choose from: {", ".join(MEASURES)}.')
    print(report(shrink, measures or USUAL))


if __name__ == "__main__":
    typer.run(main)
