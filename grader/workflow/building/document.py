"""Changing an assignment file's content, and leaving its comments, order and layout as they are."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

from grader.errors import InputError

Table: TypeAlias = dict[str, Any]
Key: TypeAlias = tuple[str, ...]
"""The way to a value through nested tables."""

_HEADER = re.compile(
    r"^(?:[ \t]*#.*\n)*[ \t]*\[(?P<entry>\[)?[ \t]*(?P<name>[\w-]+)[ \t]*(?P<next>[.\]])", re.MULTILINE
)
"""A table's heading, with the comments directly above it."""


def content(source: str) -> Table:
    """Raises InputError for a text that no form can show."""
    try:
        table = tomllib.loads(source)
    except (ValueError, RecursionError) as error:
        raise InputError("assignment file", f"it cannot be read: {error}", "Fix it there.") from None
    problems = table.get("problem", [])
    if not isinstance(problems, list) or not all(isinstance(problem, dict) for problem in problems):
        raise InputError("assignment file", "`problem` is not a list of problems", "Start each with [[problem]].")
    return table


def value_at(table: Mapping[str, Any], key: Key) -> Any:
    value: Any = table
    for step in key:
        value = value.get(step) if isinstance(value, dict) else None
    return value


def put(table: Table, key: Key, value: object) -> None:
    """None removes the key, and any table that is then empty."""
    name, *rest = key
    if rest:
        inner = dict(table[name]) if isinstance(table.get(name), dict) else {}
        put(inner, tuple(rest), value)
        value = inner or None
    if value is None:
        table.pop(name, None)
    else:
        table[name] = value


def rewritten(source: str, wanted: Table, origins: Sequence[int | None] | None = None) -> str:
    """The text with the `wanted` content. `origins` has each problem's place in `source`, or None for a new one."""
    old = content(source)
    if _text(old) == _text(wanted):
        return source
    places = range(len(wanted.get("problem", []))) if origins is None else origins
    for edit in (partial(_by_pieces, origins=places), _edited):
        with suppress(TOMLKitError, ValueError, LookupError):
            if _text(tomllib.loads(text := edit(source, wanted)), ordered=False) == _text(wanted, ordered=False):
                return text
    raise InputError("assignment file", "its layout is one that the form cannot change", "Edit the file itself.")


def _text(value: object, ordered: bool = True) -> str:
    """For comparing: unlike ==, it tells 1 from true."""
    return json.dumps(value, default=repr, sort_keys=not ordered)


def _by_pieces(source: str, wanted: Table, origins: Sequence[int | None]) -> str:
    """tomlkit counts the comments above a problem as the end of the one before, so each is edited by itself."""
    pieces = [(piece, tomllib.loads(piece)) for piece in _pieces(source)]
    if "problem" in pieces[0][1]:
        raise ValueError("the problems have no headings")
    old = [piece for piece, table in pieces if "problem" in table]
    problems = [
        _edited("[[problem]]\n" if origin is None else old[origin], {"problem": [problem]})
        for origin, problem in zip(origins, wanted.get("problem", []), strict=True)
    ]
    later = {"problem", *(name for _, table in pieces[1:] for name in table)}
    texts = [_edited(pieces[0][0], {name: value for name, value in wanted.items() if name not in later})]
    for piece, table in pieces[1:]:
        if "problem" not in table:
            texts.append(_edited(piece, {name: wanted[name] for name in table if name in wanted}))
        elif problems:
            texts.append(problems.pop(0))
    return "\n".join(text.strip("\n") + "\n" for text in (*texts, *problems) if text.strip())


def _pieces(source: str) -> Iterator[str]:
    """What precedes the problems; then each problem, and each table that stands among them."""
    starts = [0]
    for header in _HEADER.finditer(source):
        begins_problem = header["name"] == "problem" and header["entry"] and header["next"] == "]"
        if begins_problem or (len(starts) > 1 and header["name"] != "problem"):
            with suppress(ValueError):  # the line is within a string or a list
                tomllib.loads(source[starts[-1] : header.start()])
                starts.append(header.start())
    return (source[start:end] for start, end in pairwise((*starts, len(source))))


def _edited(source: str, wanted: Table) -> str:
    document = tomlkit.parse(source if source.endswith("\n") else f"{source}\n")
    _update(document, tomllib.loads(source), wanted, ())
    return document.as_string()


def _update(table: Any, old: Table, wanted: Table, key: Key) -> None:
    for name in old.keys() - wanted.keys():
        del table[name]
    for name, value in wanted.items():
        before = old.get(name)
        if _text(before) == _text(value):
            continue
        if isinstance(before, dict) and isinstance(value, dict):
            _update(table[name], before, value, (*key, name))
        elif isinstance(before, list) and isinstance(table[name], AoT) and isinstance(value, list) and value:
            _update_entries(table[name], before, value, (*key, name))
        else:
            was_inline = isinstance(table, InlineTable) or isinstance(table.get(name), Array)
            table[name] = _item(value, inline=was_inline or key not in ((), ("problem",)))
    if key[-1:] in (("parameters",), ("extensions",), ("questions",), ("claimed",), ("charges",), ("credit",)):
        _reorder(table, list(wanted))


def _update_entries(entries: AoT, old: list[Table], wanted: list[Table], key: Key) -> None:
    old = list(old)
    while len(old) > len(wanted):
        gone = next((n for n, entry in enumerate(old) if entry not in wanted), -1)
        del entries[gone], old[gone]
    for entry, before, after in zip(entries, old, wanted, strict=False):
        _update(entry, before, after, key)
    for after in wanted[len(old) :]:
        entries.append(after)


def _reorder(table: Any, names: list[str]) -> None:
    """A row that is renamed keeps its place. The parameters are drawn in their order."""
    if list(table) != names:
        items = [table.item(name) for name in names]
        for name in names:
            del table[name]
        for name, item in zip(names, items, strict=True):
            table[name] = item


def _item(value: object, inline: bool) -> object:
    if isinstance(value, dict):
        table = tomlkit.inline_table() if inline else tomlkit.table(is_super_table=False)
        table.update({name: _item(entry, inline=True) for name, entry in value.items()})
        return table
    if isinstance(value, list) and inline:
        array = tomlkit.array()
        array.extend(_item(entry, inline=True) for entry in value)
        return array
    return value
