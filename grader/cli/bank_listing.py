"""The bank in the terminal."""

from collections.abc import Sequence
from textwrap import fill

from grader.cli.terminal import next_step, say, table
from grader.documents.messages import mistake_title
from grader.workflow.bank import FamilyInfo


def show_bank(entries: Sequence[FamilyInfo]) -> None:
    systems = dict.fromkeys(entry.family.system for entry in entries)
    tasks = dict.fromkeys(entry.family.task for entry in entries)
    pairs = {(entry.family.system, entry.family.task) for entry in entries}
    table(
        ("system", "what it is", "not with"),
        ((s.name, s.summary, ", ".join(t.name for t in tasks if (s, t) not in pairs)) for s in systems),
    )
    table(("task", "what is asked"), ((task.name, task.summary) for task in tasks))
    next_step(f"That makes {len(entries)} families. To see one", "families", entries[0].family.name)


def show_family(entry: FamilyInfo) -> None:
    family = entry.family
    say(f"{family.name}\nSystem: {family.system.summary}.\nTask: {family.task.summary}.\n")
    table(("given", "what it is", "usual range (SI; US)"), entry.givens)
    table(("setting", "what it is", "options"), entry.settings)
    say(fill(f"Parts, with {entry.sample.system.size} coordinates: {', '.join(entry.sample.parts)}.", 100))
    say()
    table(("mistake", "the student"), ((id, mistake_title(id)) for id in entry.mistakes))
    say(f"To paste into an assignment file:\n\n{entry.block}")
