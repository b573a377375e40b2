"""What a figure calls each given."""

from collections.abc import Iterable

from problem_bank.givens import Element


def clashes(element: Element) -> bool:
    """Whether its own symbol would make nonsense of its value, as in m = 3m."""
    symbols = element.scale.symbols
    return element.coefficient != 1 and element.symbol in (*symbols, "".join(symbols))


def names(elements: Iterable[Element]) -> dict[str, str]:
    """By symbol. A mass m that is three times the m of the answers is m0."""
    return {
        element.symbol: element.symbol.replace("rho", "ρ") + ("0" if clashes(element) else "") for element in elements
    }
