"""What vibgrade is timed against. Each runs as a process of its own: python -m ... NAME FILE."""

import json
import sys
from pathlib import Path


def numbers(texts: list[str]) -> None:
    from sympy import parse_expr

    for text in texts:
        if abs(float(parse_expr(text)) - float(text)) > 0.01 * abs(float(text)):
            raise ValueError(text)


def formulas(texts: list[str]) -> None:
    from sympy import Symbol, parse_expr

    point = {Symbol("k"): 1.3, Symbol("m"): 0.7}
    for text in texts:
        float(parse_expr(text.replace("^", "**")).subs(point))


def typesetting(sources: list[str]) -> None:
    import typst

    compiler = typst.Compiler(ignore_system_fonts=True)
    for source in sources:
        compiler.compile(source.encode(), format="pdf")


if __name__ == "__main__":
    baseline = {each.__name__: each for each in (numbers, formulas, typesetting)}[sys.argv[1]]
    baseline(json.loads(Path(sys.argv[2]).read_text(encoding="utf-8")))
