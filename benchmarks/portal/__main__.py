"""python -m benchmarks.portal: the portal under load."""

from typing import Annotated

import typer

from benchmarks.portal import STUDENTS, report


def main(
    students: Annotated[int, typer.Option(min=1, help="Fewer take less time, at the same rates.")] = STUDENTS,
) -> None:
    """Time hand-ins and practice against a portal on loopback. Leave the computer idle meanwhile."""
    print(report(students))


if __name__ == "__main__":
    typer.run(main)
