"""Resolve ambiguous precedence: where the denominator of 1/3k ends, and the argument of √k/m."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice, product

from grader.answers.arrays import assembled, diagonal, has_grid, transposed
from grader.answers.refusal import MAX_NESTING, too_deep
from grader.answers.tokens import IN_WORD
from grader.answers.tree import Call, Constant, Grid, Node, Number, Polar, Power, Product, Sum, Symbol, walk

_Factor = tuple[str, Node]
_MAX_NODES = 10_000  # nodes, over all conventions
_TOUCHING = ("", IN_WORD)


class _Slash(Enum):
    TOUCHING = auto()
    """1/3k is 1/(3k), and 1/3 k is k/3."""
    ONE_FACTOR = auto()
    UP_TO_BRACKETS = auto()
    """1/2pi(k/m) is (k/m)/(2pi)."""
    SPACED_TOO = auto()


class _Scope(Enum):
    ONE_FACTOR = auto()
    """√3k is √3 k. A sine takes an implied product all the same: sin 2t."""
    TOUCHING = auto()
    PRODUCT = auto()
    """√k/m is √(k/m)."""


@dataclass(frozen=True, slots=True)
class _Convention:
    slash: _Slash
    scope: _Scope
    degrees: bool
    """Whether a polar angle without a unit is in degrees."""
    atan_degrees: bool


def bindings(typed: Node, wants_degrees: bool) -> list[Node]:
    """Resolve the tree's precedence under each convention, and return the distinct results."""
    nodes = list(walk(typed))
    signs = [{sign for sign, _ in node.factors} for node in nodes if isinstance(node, Product)]
    calls = [node for node in nodes if isinstance(node, Call)]
    slashes = list(_Slash) if any("/" in s and s & {"", " "} for s in signs) else [_Slash.TOUCHING]
    scopes = list(_Scope) if any(call.bare for call in calls) else [_Scope.ONE_FACTOR]
    degrees = [True, False] if any(isinstance(node, Polar) for node in nodes) else [True]
    atans = [True, False] if wants_degrees and any(call.function == "atan" for call in calls) else [False]
    choices = islice(product(slashes, scopes, degrees, atans), 1 + _MAX_NODES // len(nodes))
    trees = [_bind(typed, _Convention(*choice), 0) for choice in choices]
    return trees if len(trees) == 1 else list(dict.fromkeys(trees))


def _bind(node: Node, convention: _Convention, depth: int) -> Node:
    if depth > 6 * MAX_NESTING + 1:  # a pair of brackets may hold a sum, a product, a power and two signs
        raise too_deep()
    depth += 1
    match node:
        case Sum(terms):
            return Sum(tuple([(sign, _bind(term, convention, depth)) for sign, term in terms]))
        case Product(factors):
            return _product(list(factors), convention, depth)
        case Power(base, exponent):
            return Power(_bind(base, convention, depth), _bind(exponent, convention, depth))
        case Grid(rows):
            return assembled([[_bind(entry, convention, depth) for entry in row] for row in rows])
        case Polar(size, angle):
            turn = _bind(angle, convention, depth)
            if convention.degrees and not any(_is_angle_unit(part) for part in walk(angle)):
                turn = Call("°", turn)
            rotation = Call("exp", Product((("*", Constant("i")), ("*", turn))))
            return Product((("*", _bind(size, convention, depth)), ("*", rotation)))
        case Call(function, argument):
            return _call(function, _bind(argument, convention, depth), convention)
    return node


def _is_angle_unit(node: Node) -> bool:
    return node == Constant("pi") or (isinstance(node, Call) and node.function in ("°", "rad", "atan"))


def _call(function: str, argument: Node, convention: _Convention) -> Node:
    if function in ("", "rad"):
        return argument
    if function == "'":
        return transposed(argument)
    if function == "diag":
        return diagonal(argument)
    if function == "atan" and convention.atan_degrees:
        return Product((("*", Call(function, argument)), ("*", Number(180.0)), ("/", Constant("pi"))))
    return Call(function, argument)


def _product(typed: list[_Factor], convention: _Convention, depth: int) -> Node:
    groups: list[tuple[str, list[Node]]] = []
    below = False
    for sign, factor in _with_arguments(typed, convention.scope):
        bound = _bind(factor, convention, depth)
        if below and _is_in_denominator(sign, factor, convention.slash) and not has_grid(bound):
            groups[-1][1].append(bound)
        else:
            groups.append(("/" if sign == "/" else "*", [bound]))
            # Whoever types 1/(2pi) has shown where the denominator ends.
            below = sign == "/" and not (isinstance(factor, Call) and not factor.function)
    factors = [
        (sign, group[0] if len(group) == 1 else Product(tuple(("*", factor) for factor in group)))
        for sign, group in groups
    ]
    return factors[0][1] if len(factors) == 1 else Product(tuple(factors))


def _is_in_denominator(sign: str, factor: Node, slash: _Slash) -> bool:
    if sign == IN_WORD:
        return not (isinstance(factor, Call) and slash is _Slash.ONE_FACTOR)
    if slash is _Slash.SPACED_TOO:
        return sign in ("", " ")
    return sign == "" and (
        slash is _Slash.TOUCHING or (slash is _Slash.UP_TO_BRACKETS and not isinstance(factor, Call))
    )


def _with_arguments(typed: list[_Factor], scope: _Scope) -> list[_Factor]:
    """Give each function that was typed without brackets the factors in its scope."""
    factors: list[_Factor] = []
    place = 0
    while place < len(typed):
        sign, factor = typed[place]
        place += 1
        if isinstance(factor, Call) and factor.bare:
            taken: list[_Factor] = [("*", factor.argument)]
            decay = _exponent_in_time([*taken, *typed[place:]], scope) if factor.function == "exp" else 0
            while place < len(typed) and (
                len(taken) < decay if decay else _is_in_scope(factor.function, *typed[place], scope)
            ):
                taken.append(typed[place])
                place += 1
            argument: Node = Product(tuple(taken))
            if decay and isinstance(first := taken[0][1], Sum) and len(first.terms) == 1:
                [(minus, size)] = first.terms  # shown as exp(-0.2t), and not exp((-0.2)*t)
                argument = Sum(((minus, Product((("*", size), *taken[1:]))),))
            factor = Call(factor.function, argument)
        factors.append((sign, factor))
    return factors


def _exponent_in_time(factors: list[_Factor], scope: _Scope) -> int:
    """How many of these make the exponent of a decay, as in e^-0.2*t(A cos wt): it ends with t. 0 if there is no t."""
    for count, (_, factor) in enumerate(factors, 1):
        nodes = list(walk(factor))
        if any(isinstance(node, Call) and node.function in ("sin", "cos", "exp") for node in nodes):
            break
        if Symbol("t") in nodes:
            divided = scope is _Scope.PRODUCT and count < len(factors) and factors[count][0] == "/"
            return count + divided
    return 0


def _is_in_scope(function: str, sign: str, factor: Node, scope: _Scope) -> bool:
    if isinstance(factor, Call) and factor.function.isalpha() and factor.function not in ("rad", "sqrt"):
        return False
    if function == "sqrt" and isinstance(factor, Call) and factor.function == "sqrt":
        return False
    if has_grid(factor):
        return False
    if scope is _Scope.PRODUCT:
        return True
    if function in ("sin", "cos", "tan"):
        return sign not in ("*", "/")
    return sign in _TOUCHING and (scope is _Scope.TOUCHING or function == "exp")
