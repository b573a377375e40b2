"""Adding, copying, moving and removing the problems of an assignment file, and joining two people's edits."""

import re
from collections.abc import Collection
from typing import Any

from grader.workflow.building.document import Table, content, rewritten


def problem_ids(table: Table) -> list[str]:
    return [str(problem.get("id", f"p{n}")) for n, problem in enumerate(table.get("problem", []), 1)]


def added(source: str, problem: Table, retired: Collection[str] = ()) -> str:
    """A `retired` id is not used again, since students may have answered under it."""
    table, problems = _opened(source)
    return _with(source, table, [*problems, (None, {"id": _new_id(table, retired), **problem})])


def copied(source: str, place: int, retired: Collection[str] = ()) -> str:
    table, problems = _opened(source)
    problems.insert(place + 1, (place, problems[place][1] | {"id": _new_id(table, retired)}))
    return _with(source, table, problems)


def moved(source: str, place: int, to: int) -> str:
    table, problems = _opened(source)
    problems.insert(max(to, 0), problems.pop(place))
    return _with(source, table, problems)


def removed(source: str, place: int) -> str:
    table, problems = _opened(source)
    del problems[place]
    return _with(source, table, problems)


def merged(base: str, mine: str, theirs: str) -> str:
    """A three-way merge: `theirs`, with what `mine` changed of `base`. Where both changed a value, mine stands."""
    tables = [content(source) for source in (base, mine, theirs)]
    before, own, other = ({p["id"]: p for _, p in _opened(source)[1]} for source in (base, mine, theirs))
    for id in (own.keys() & other.keys()) - before.keys():  # each of them added a problem
        if own[id] != other[id]:
            fresh = _new_id(tables[1], [*other, *own])
            own[fresh] = own.pop(id) | {"id": fresh}
    problems = _merged(before, own, other)
    order = dict.fromkeys((*other, *own) if [id for id in own if id in before] == list(before) else (*own, *other))
    places = {id: n for n, id in enumerate(other)}
    settings = _merged(*({name: value for name, value in t.items() if name != "problem"} for t in tables))
    return _with(theirs, settings, [(places.get(id), problems[id]) for id in order if id in problems])


def _merged(base: Any, mine: Any, theirs: Any) -> Any:
    if mine == base:
        return theirs
    if not (isinstance(mine, dict) and isinstance(theirs, dict)):
        return mine
    base = base if isinstance(base, dict) else {}
    values = {name: _merged(base.get(name), mine.get(name), theirs.get(name)) for name in theirs | mine}
    return {name: value for name, value in values.items() if value is not None}


def _opened(source: str) -> tuple[Table, list[tuple[int | None, Table]]]:
    """Each id is written out, since it fixes the variants and would otherwise follow the problem's position."""
    table = content(source)
    problems = zip(problem_ids(table), table.get("problem", []), strict=True)
    return table, [(n, {"id": id, **problem}) for n, (id, problem) in enumerate(problems)]


def _with(source: str, table: Table, problems: list[tuple[int | None, Table]]) -> str:
    wanted = {name: value for name, value in table.items() if name != "problem"}
    if problems:
        wanted["problem"] = [problem for _, problem in problems]
    return rewritten(source, wanted, [origin for origin, _ in problems])


def _new_id(table: Table, retired: Collection[str]) -> str:
    numbers = (re.fullmatch(r"[pP](\d{1,6})", id) for id in (*problem_ids(table), *retired))
    return f"p{max((int(number[1]) for number in numbers if number), default=0) + 1}"
