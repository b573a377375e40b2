"""Parse tokens into a tree with grammar.lark. Lark is slow to import, so import this module on demand."""

from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import cast

import lark
from lark.lexer import Lexer

from grader.answers.refusal import Unreadable
from grader.answers.tokens import Token
from grader.answers.tree import Call, Constant, Grid, Node, Number, Polar, Power, Product, Slot, Sum, Symbol


class _GivenTokens(Lexer):
    """Lark wants a lexer, though it is fed its tokens one by one."""

    def __init__(self, _: object) -> None: ...

    def lex(self, *_: object) -> Iterator[lark.Token]:
        return iter(())


def _signed(first_sign: str, parts: tuple[Node | lark.Token, ...]) -> tuple[tuple[str, Node], ...]:
    signs = (first_sign, *map(str, parts[1::2]))
    return tuple(zip(signs, cast("tuple[Node, ...]", parts[::2]), strict=True))


@lark.v_args(inline=True)
class _Builder(lark.Transformer[lark.Token, Node]):
    """Builds the tree: each name here is a rule of grammar.lark."""

    polar, power = staticmethod(Polar), staticmethod(Power)

    def rows(self, *rows: tuple[Node, ...]) -> Node:
        return Call("", rows[0][0]) if len(rows) == len(rows[0]) == 1 else Grid(rows)

    def row(self, *entries: Node) -> tuple[Node, ...]:
        return entries

    def converted(self, entry: Node, factor: str) -> Node:
        return entry if float(factor) == 1 else Product((("*", entry), ("*", Number(float(factor)))))

    def sum(self, *parts: Node | lark.Token) -> Node:
        return Sum(_signed("+", parts))

    def signed(self, sign: str, term: Node) -> Node:
        return term if sign == "+" else Sum((("-", term),))

    def product(self, *parts: Node | lark.Token) -> Node:
        return Product(_signed("*", parts))

    def bare(self, function: str, argument: Node) -> Node:
        return Call(str(function), argument, bare=True)

    def suffixed(self, argument: Node, suffix: str) -> Node:
        return Call(str(suffix), argument)

    def slot(self, index: str) -> Node:
        return Slot(int(index))

    def number(self, digits: str) -> Node:
        return Number(float(digits))

    def symbol(self, name: str) -> Node:
        return Symbol(str(name))

    def constant(self, name: str) -> Node:
        return Constant(str(name))

    def square(self, name: str) -> Node:
        return Power(Symbol(str(name)), Number(2.0))

    def call(self, function: str, argument: Node) -> Node:
        return Call(str(function), argument)


@cache
def _parser() -> lark.Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text("utf-8")
    return lark.Lark(grammar, start="rows", parser="lalr", lexer=_GivenTokens, transformer=_Builder())


def parse(tokens: list[Token]) -> Node:
    """The tree as typed. A pair of brackets is a call of the function with no name."""
    parser = _parser().parse_interactive()
    previous = ("", "")
    try:
        for token in tokens:
            parser.feed_token(lark.Token(*token))
            previous = token
        token = ("$END", "")
        return cast("Node", parser.feed_token(lark.Token(*token)))
    except lark.UnexpectedToken:
        raise Unreadable(_syntax_error(previous, token)) from None


def _syntax_error(previous: Token, token: Token) -> str:
    if previous[0] == "BARE_FUNCTION":
        return f'"{previous[1]}" has nothing to work on. Type it as in {previous[1]}(2).'
    if previous[0] in ("SIGN", "JOIN", "_CARET", "_ANGLE"):
        return f'A value is missing after "{previous[1]}". Type it, or leave the sign out.'
    if token[0] in ("JOIN", "_CARET", "_COMMA", "SUFFIX") and previous[0] != "UNIT":
        return f'A value is missing before "{token[1]}". Type it, or leave the sign out.'
    if previous[0] == "UNIT":
        return "Different units are mixed in one value. Type it in one unit."
    return "A value is missing. Type a number or a formula, such as 43.7 or sqrt(3)/2."
