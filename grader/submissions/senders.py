"""Who sent a file, as the LMS's name for it tells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo

from grader.assignment.identity import Identity, Key
from grader.assignment.matching import ClassList, Match
from grader.submissions.attempt import LmsName
from grader.submissions.times import read_time

_MOODLE = re.compile(r"(?P<name>[^/]+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_?/|_)")
_BLACKBOARD = re.compile(r"(?P<start>[^/_]*_[^/]+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_|(?=\.txt$))")
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>[^/]+?) ?- (?P<time>(?:(?!- )[^/])*?\b20\d\d(?!\d)[^/]*?)(?:/| - )"
)
# Beyond ASCII a name may hold anything: \w leaves out combining marks.
_CANVAS = re.compile(
    r"(?P<name>(?![\d-])(?:[a-z0-9-]|[^\x00-\x7f])+)_(?P<late>LATE_|late_)?(?P<id>\d+)_"
    r"(?:\d+_(?=[^/]+(?:$|\.zip/))|(?=(?:text|link)\.html$))"
)


@dataclass(frozen=True, slots=True)
class Sender:
    lms_name: LmsName
    account: str
    """The LMS's key for the sender, shared by all their files."""
    identities: tuple[Identity, ...]
    """The ways to read the name, the likeliest first."""
    time: datetime | None = None

    @property
    def name(self) -> str:
        return self.identities[-1].name

    def find(self, class_list: ClassList) -> Match:
        matches = [class_list.find(identity) for identity in self.identities]
        return next((match for match in matches if match.student), matches[-1])


def sender_of(path: str, zone: tzinfo, class_list: ClassList) -> Sender | None:
    """The sender from an LMS's name in a path, or None. The outermost counts, since students choose the inner ones."""
    for start in (0, *(slash.end() for slash in re.finditer("/", path))):
        for sender in sorted(_readings(path[start:], zone), key=lambda sender: len(sender.lms_name.prefix)):
            # Names such as answers_2026_04_05.csv and homework_3_2026_all.zip look like Canvas's by chance.
            whole_class = "/" in path[start:] and ".zip/" not in path[:start]
            dated = re.search(r"_(?:20\d\d_\d\d?|20\d{6}_\d+)_$", sender.lms_name.prefix)
            doubtful = sender.lms_name.lms == "canvas" and (whole_class or dated)
            if not doubtful or sender.find(class_list).student:
                return sender
    return None


def participant_number(lms_name: LmsName | None) -> str:
    found = _MOODLE.match(lms_name.prefix) if lms_name and lms_name.lms == "moodle" else None
    return (found and found["id"]) or ""


def _readings(path: str, zone: tzinfo) -> Iterator[Sender]:
    if found := _MOODLE.match(path):
        keys = ((Key.MOODLE, found["id"]),) if found["id"] else ()  # the default group has no number
        identity = Identity(keys, found["name"].replace("_", " "))
        yield Sender(LmsName("moodle", found[0]), found["id"] or found["name"], (identity,))
    if found := _BRIGHTSPACE.match(path):
        time = read_time(found["time"], zone)
        # A site may add the student number or the username, before the name or after it.
        *numbers, name = sorted(found["name"].split(" - "), key=lambda text: (" " in text, not re.search(r"\d", text)))
        identities = (*(Identity(((Key.NUMBER, key),)) for key in numbers), Identity((), name))
        yield Sender(LmsName("brightspace", found[0]), found["id"], identities, time)
    if found := _BLACKBOARD.match(path):
        words = found["start"].split("_")  # both the title and the username may hold underscores
        identities = tuple(Identity(((Key.USERNAME, "_".join(words[at:])),)) for at in range(1, len(words)))
        time = read_time(found["time"], zone)
        yield Sender(LmsName("blackboard", found[0]), found["start"], identities, time)
    if found := _CANVAS.match(path):
        identity = Identity(((Key.CANVAS, found["id"]),), found["name"])
        yield Sender(LmsName("canvas", found[0], bool(found["late"])), found["id"], (identity,))
