"""python -m benchmarks.speed: the speed figures alone."""

from typing import Annotated

import typer

from benchmarks.speed import report


def main(shrink: Annotated[int, typer.Option(min=1, help="Divide every class by this.")] = 1) -> None:
    """Time whole processes against their baselines. Leave the computer idle meanwhile."""
    print(report(shrink))


if __name__ == "__main__":
    typer.run(main)
