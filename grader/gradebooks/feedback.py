"""The zip that returns a feedback file to each student through Moodle or Canvas."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from grader.errors import InputError
from grader.files import safe_name
from grader.gradebooks.scores import Export
from grader.gradebooks.text_formats import zip_bytes
from grader.submissions import LmsName

# Both systems go by the numbers in a name, so the rest can lose what a file system would refuse.
_UNSAFE = re.compile(r'[\x00-\x1f<>:"\\|?*]|/(?!$)|^\.+')


@dataclass(frozen=True, slots=True)
class Feedback:
    student: str
    lms_name: LmsName | None
    """The name that the LMS gave to the student's upload."""
    file_name: str
    data: bytes


def feedback_zip(lms: Literal["canvas", "moodle"], files: Iterable[Feedback]) -> Export:
    """Students whose work did not come in this LMS's zip are left out: it has no name for them."""
    entries: dict[str, bytes] = {}
    left_out = []
    for file in files:
        prefix = file.lms_name.prefix if file.lms_name and file.lms_name.lms == lms else ""
        name = _UNSAFE.sub("_", prefix) + safe_name(file.file_name.lower().rpartition(".")[0] or "feedback")
        name += "." + safe_name(file.file_name.lower().rpartition(".")[2])
        if prefix and name not in entries:
            entries[name] = file.data
        else:
            left_out.append(file.student)
    if not entries:
        raise InputError(
            "feedback zip",
            f"no submission came under {lms.title()}'s own file names",
            f"Grade the zip as {lms.title()} gives it, then export again.",
        )
    return Export(zip_bytes(entries), ".zip", tuple(left_out))
