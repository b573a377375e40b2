"""What students have typed into the portal's boxes, and whether they have handed it in."""

import json
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from grader.workflow.store.database import Database
from grader.workflow.store.hand_ins import HandIn

_PIECE = re.compile(r"[^\s\[\](),;]+")


def read_drafts(database: Database, student: str | None = None) -> dict[str, dict[str, list[str]]]:
    """By student and label, the text in each box. Any grid's cells come first, and then the box for the whole."""
    where, values = ("", ()) if student is None else ("WHERE student = ?", (student,))
    drafts: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for id, label, boxes in database.rows(f"SELECT student, label, boxes FROM drafts {where}", *values):
        drafts[id][label] = json.loads(boxes)
    return drafts


def unsent(draft: Mapping[str, Sequence[str]], hand_ins: Sequence[HandIn]) -> dict[str, str]:
    """By label, each answer in the draft that is not the last one handed in. A grid's cells are listed row by row."""
    sent = {".".join(key): text for hand_in in hand_ins for key, text in hand_in.answers.items()}
    found = {}
    for label, boxes in draft.items():
        *cells, whole = [text.strip() for text in boxes] or [""]
        listed = ", ".join(cell or "0" for cell in cells) if any(cells) else ""
        if whole and whole != sent.get(label):
            found[label] = whole
        elif not whole and listed and _PIECE.findall(listed) != _PIECE.findall(sent.get(label, "")):
            found[label] = listed
    return found
