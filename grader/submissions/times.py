"""The times that forms and LMSs write, due dates, and the penalty for late work."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TRANSLATED_MONTHS = {
    name: month
    for names in (
        "januar februar märz april mai juni juli august september oktober november dezember",
        "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "januari februari mars april maj juni juli augusti september oktober november desember",
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
        "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    )
    for name, month in zip(names.split(), _MONTHS, strict=True)
}
_DAY_AND_MONTH = re.compile(r"(\d\.?) (?:de )?([^\W\d]+)(?: de)?(?= \d{4})")
_EAST_ASIAN = re.compile(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일][^\d上下午오]*")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR_LAST = re.compile(r"(?<![\d/.-])(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_SERIAL = re.compile(r"[4-6]\d{4}(?:[.,]\d+)?")  # a spreadsheet's count of days
_DATES = (
    re.compile(r"(?P<year>\d{4})[/.-](?P<month>\d\d?)[/.-](?P<day>\d\d?)"),
    re.compile(rf"(?P<day>\d\d?)\.?[ -]{_MONTH},?[ -](?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})"),
)
# The colon is optional: Brightspace writes 13:15 as "115 PM".
_CLOCK = re.compile(
    r"(?:[ ,t-]+(?:at )?(?P<hour>\d\d?)[:.-]?(?P<minute>\d\d)(?:[:.-](?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?(?![a-z]))?)?"
    r" ?(?P<zone>[a-z]{1,5})? ?(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
)
_ZONES_EAST = {0: "z utc gmt", 1: "bst cet", 2: "cest eet", 3: "eest", 10: "aest", 11: "aedt"}
_ZONES_WEST = {-4: "edt", -5: "est cdt", -6: "cst mdt", -7: "mst pdt", -8: "pst"}
_ZONE_HOURS = {name: hours for hours, names in (_ZONES_EAST | _ZONES_WEST).items() for name in names.split()}


def day_comes_first(texts: Iterable[str]) -> bool | None:
    """Whether a column's dates put the day before the month. None if they could be read both ways."""
    ambiguous = False
    for date in filter(None, map(_YEAR_LAST.search, texts)):
        first, second = int(date[1]), int(date[3])
        if first > 12 or date[2] == ".":
            return True
        if second > 12:
            return False
        ambiguous = ambiguous or first != second
    return None if ambiguous else False


def nearer_day_first(texts: Collection[str], due: datetime) -> bool:
    """Whether the dates lie nearer to `due` when the day comes first."""

    def distance(day_first: bool) -> timedelta:
        times = filter(None, (read_time(text, due.tzinfo or UTC, day_first) for text in texts))
        return sum((abs(time - due) for time in times), timedelta())

    return distance(True) < distance(False)


def _in_english(text: str) -> str:
    text = _EAST_ASIAN.sub(r"\1-\2-\3 ", unicodedata.normalize("NFC", text))
    return _DAY_AND_MONTH.sub(lambda date: f"{date[1]} {_TRANSLATED_MONTHS.get(date[2], date[2])}", text)


def read_time(text: str, zone: tzinfo, day_first: bool = False) -> datetime | None:
    text = _in_english(" ".join(text.casefold().split()))
    if _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        return datetime(1899, 12, 30, tzinfo=zone) + timedelta(seconds=seconds)
    if date := _YEAR_LAST.search(text):
        year = date[4]
        day, month = (date[1], date[3]) if day_first else (date[3], date[1])
    elif date := next(filter(None, (pattern.search(text) for pattern in _DATES)), None):
        year, month, day = date["year"], date["month"], date["day"]
    else:
        return None
    clock = _CLOCK.fullmatch(text, date.end())
    if not clock:
        return None
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    try:
        month_number = int(month) if month.isdigit() else _MONTHS.index(month) + 1
        time = datetime(2000 + int(year) % 100, month_number, int(day), hour, minute, second, tzinfo=zone)
        if clock["sign"]:
            offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
            return time.replace(tzinfo=timezone(-offset if clock["sign"] == "-" else offset))
    except ValueError:
        return None
    # An abbreviation can mean several zones, so the course's own has first claim to it.
    if clock["zone"] in _ZONE_HOURS and clock["zone"] != (time.tzname() or "").casefold():
        return time.replace(tzinfo=timezone(timedelta(hours=_ZONE_HOURS[clock["zone"]])))
    return time


@dataclass(frozen=True, slots=True)
class Deadline:
    """A due time, which must carry its zone, and the penalty for missing it."""

    due: datetime
    penalty_per_day: float = 0.0
    """The share of the score lost for each day begun: 0.1 is 10%."""


@dataclass(frozen=True, slots=True)
class Lateness:
    days: int
    factor: float
    """What the score is multiplied by, from 0 to 1."""

    @staticmethod
    def of(days: int, penalty_per_day: float) -> "Lateness":
        return Lateness(days, max(0.0, round(1 - days * penalty_per_day, 12)))


ON_TIME = Lateness(0, 1.0)


def lateness(deadline: Deadline, time: datetime | None) -> Lateness:
    """The days late and the penalty. Work that carries no time, or is sent within the due minute, is on time."""
    due = deadline.due
    if time is None or time.replace(second=0, microsecond=0).timestamp() <= due.timestamp():
        return ON_TIME
    # Times in one zone subtract by the wall clock, so a change to summer time does not move a day's end.
    overdue = time.astimezone(due.tzinfo).replace(second=0, microsecond=0) - due
    days = max(1, math.ceil(overdue / timedelta(days=1)))
    return Lateness.of(days, deadline.penalty_per_day)
