"""The time zone of an assignment whose file may name none."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from grader.assignment.settings import Assignment
from grader.errors import InputError


def zone_named(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        return None


def stored_time(time: datetime) -> tuple[str, str, int]:
    """With the name of its zone, which ISO 8601 leaves out."""
    return time.isoformat(), getattr(time.tzinfo, "key", ""), time.fold


def time_from_stored(text: str, zone: str, fold: int) -> datetime:
    time = datetime.fromisoformat(text)
    return time.replace(tzinfo=ZoneInfo(zone) if zone else time.tzinfo, fold=fold)


def computer_zone() -> str:
    """The IANA name of this computer's zone, or of one with the same clock changes if it has no name."""
    if zone_named(name := os.environ.get("TZ", "").removeprefix(":")):
        return name
    weeks = [(datetime.now(UTC) + timedelta(weeks=week)).astimezone() for week in range(53)]
    for name in _candidates():
        if (zone := zone_named(name)) and all(_agrees(zone, moment) for moment in weeks):
            return name
    return "UTC"


def _candidates() -> Iterator[str]:
    from tzlocal import get_localzone_name

    with suppress(LookupError, ValueError, OSError):  # the system's settings are missing, or contradict each other
        yield get_localzone_name() or "UTC"
    yield from sorted(available_timezones() - {"localtime"}, key=lambda name: (not name.startswith("Etc/"), name))


def _agrees(zone: tzinfo, moment: datetime) -> bool:
    return moment.astimezone(zone).utcoffset() == moment.utcoffset()


def in_zone(assignment: Assignment, issued_in: str = "") -> Assignment:
    """The assignment with its `zone`, `due` and `extensions` worked out from the dates as written."""
    dates, zone = assignment.dates, _zone(assignment, issued_in)

    def zoned(moment: datetime) -> datetime:
        return moment.astimezone(zone) if moment.tzinfo else moment.replace(tzinfo=zone)

    extensions = {id: zoned(due) for id, due in dates.extensions.items()}
    due, opens = (moment and zoned(moment) for moment in (dates.due, dates.opens))
    return replace(assignment, zone=zone, due=due, extensions=extensions, opens=opens)


def _zone(assignment: Assignment, issued_in: str) -> tzinfo:
    due, name = assignment.dates.due or assignment.dates.opens, assignment.dates.timezone or issued_in
    if not name:
        return UTC if due is None else due.tzinfo or ZoneInfo(computer_zone())
    if not (zone := zone_named(name)):
        cause = f'it was issued in the time zone "{name}", which this computer does not know'
        raise InputError(str(assignment.file), cause, 'Add a line such as timezone = "Europe/London".')
    if due and due.tzinfo and not assignment.dates.timezone and not _agrees(zone, due):
        return due.tzinfo  # the offset shows that the course is not where the computer was
    return zone


def zone_warnings(assignment: Assignment, issued_in: str) -> list[str]:
    """What is assumed where neither the file nor the folder gives a zone that fits the due date."""
    due = assignment.dates.due
    if assignment.dates.timezone or due is None:
        return []
    zone = _zone(assignment, issued_in)
    if not isinstance(zone, ZoneInfo) and assignment.late_penalty:
        return [
            f"{assignment.file}: times that name no zone are taken to be in {zone}, as the due date is, with no clock "
            'changes. To allow for those, add a line such as timezone = "Europe/London".'
        ]
    if isinstance(zone, ZoneInfo) and not issued_in:
        return [
            f"{assignment.file}: no time zone was stored with the sheets, so this computer's, {zone}, is assumed. "
            f'To get the same scores on any computer, add timezone = "{zone}", or the zone of the course.'
        ]
    return []
