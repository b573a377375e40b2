"""Decisions and review items in words, for the pages and the terminal."""

import re
from collections.abc import Mapping
from datetime import datetime

from grader.assignment.student import Student
from grader.errors import counted
from grader.marking.results import ReviewItem
from grader.workflow.store.history import Decision, State, Topic
from grader.workflow.store.scripts import Script

_WORD = re.compile(r"""(?<!\w)'[^']*'|"[^"]*"|[^\s,;:'"()?]*[^\s,;:'"().?]""")
"""A quotation is one word, so that nothing in it is taken for an id."""
_AFTER_OWNERS = re.compile(r"(?: and \d+ others)?, and not this student's own")
_SHORTEST_NUMBER = 5
"""In running text, a shorter number is likelier to be a row's than a student's."""


def described(decision: Decision) -> str:
    topic, before, after = decision.topic, decision.before, decision.after
    undid = f"Undid decision {decision.undoes}. " if decision.undoes else ""
    about = (after or before or {}).get("about", "")
    match topic.kind:
        case "dismissal":
            label = f"{topic.problem}.{topic.part}".strip(".")
            item = f"review item{f' on {label}' * bool(label)}"
            what = f"{'Dismissed' if after else 'Put back'} the {item}: {about}"
            what += f'. Replied: "{after["reply"]}"' if after and "reply" in after else ""
        case "withdrawal" if topic.student:
            what = f"{'Withdrew' if after else 'Put back'} the online hand-in {topic.target}"
        case "withdrawal":
            what = f"{'Withdrew' if after else 'Put back'} submission {topic.target}, {about}"
        case "script":
            what = _script(before, after)
        case _:
            label = f"{topic.problem}.{topic.part}" if topic.part else "the whole score"
            name = f"Override of {label}" if topic.kind == "override" else topic.kind.replace("-", " ").capitalize()
            what = f"{name}: {_value(topic, after)}" if after else f"{name} removed"
            what += f" (was {_value(topic, before)})" if before else ""
    return f"{undid}{what}"


def _value(topic: Topic, state: State) -> str:
    assert state is not None
    if topic.kind == "extension":
        return f"until {datetime.fromisoformat(state['due']):%d %b %Y, %H:%M}"
    if topic.kind == "days-late":
        return str(state["days_late"])
    points, sign = state["points"], "+" if topic.kind == "adjustment" else ""
    words = [f'read as "{state["reading"]}"'] if state.get("reading") else []
    words += [f"{points:{sign}.4g} point{'s' * (abs(points) != 1)}"] if points is not None else []
    return ", ".join(words + [f'"{state["comment"]}"'] * bool(state["comment"]))


def _script(before: State, after: State) -> str:
    if after is None:
        return "Withdrew the paper script"
    new = Script.from_stored("", after)
    if before is None:
        return f"Paper script entered, with {counted(len(new.answers), 'answer')}"
    old = Script.from_stored("", before)
    changes = [
        f'{".".join(key)} from "{old.answers.get(key, "")}" to "{new.answers.get(key, "")}"'
        for key in {**old.answers, **new.answers}
        if old.answers.get(key) != new.answers.get(key)
    ]
    if old.handed_in != new.handed_in:
        changes.append(f"handed in {new.handed_in:%d %b %Y, %H:%M}" if new.handed_in else "no time of handing in")
    return f"Paper script corrected: {'; '.join(changes)}"


def with_classmates(item: ReviewItem, students: Mapping[str, Student]) -> list[str | Student]:
    """The item's reason in pieces, with a student in place of each classmate's id.

    The stored reason keeps the ids, since a dismissal holds only while the reason stays the same.
    """
    if item.kind not in ("other-variant", "set-aside", "note"):
        return [item.reason]
    owners = _AFTER_OWNERS.search(item.reason) if item.kind == "other-variant" else None
    pieces: list[str | Student] = []
    start = 0
    for word in _WORD.finditer(item.reason, 0, owners.start() if owners else len(item.reason)):
        is_id = owners or not word[0].isdecimal() or len(word[0]) >= _SHORTEST_NUMBER
        if is_id and word[0] != item.student and word[0] in students:
            pieces += item.reason[start : word.start()], students[word[0]]
            start = word.end()
    return [*pieces, item.reason[start:]]


def with_names(item: ReviewItem, students: Mapping[str, Student]) -> str:
    pieces = with_classmates(item, students)
    return "".join(p if isinstance(p, str) else f"{p.name} ({p.id})" if p.name else p.id for p in pieces)
