"""python -m benchmarks: every figure in docs/measurements.md, as Markdown."""

from typing import Annotated

import typer

from benchmarks import fairness, portal, speed


def main(
    quick: Annotated[bool, typer.Option(help="A tenth of the students, and one variant a family.")] = False,
) -> None:
    """Measure fairness, speed and the portal under load. Leave the computer idle meanwhile."""
    print(f"## Fairness\n\n{fairness.report(1 if quick else fairness.VARIANTS)}\n", flush=True)
    print(f"## Speed\n\n{speed.report(10 if quick else 1)}\n", flush=True)
    print(f"## The portal\n\n{portal.report(portal.STUDENTS // (10 if quick else 1))}")


if __name__ == "__main__":
    typer.run(main)
