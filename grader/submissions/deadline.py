"""Due dates and the penalty for late work."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta


@dataclass(frozen=True, slots=True)
class Deadline:
    """Every time here carries its zone."""

    due: datetime
    penalty_per_day: float = 0.0
    """The share of the score lost for each day begun: 0.1 is 10%."""


@dataclass(frozen=True, slots=True)
class Lateness:
    days: int
    factor: float
    """What the score is multiplied by, from 0 to 1."""


ON_TIME = Lateness(0, 1.0)


def lateness(deadline: Deadline, time: datetime | None) -> Lateness:
    """Work that carries no time is not late, and nor is work sent within the due minute."""
    due = deadline.due
    if time is None or time.replace(second=0, microsecond=0).timestamp() <= due.timestamp():
        return ON_TIME
    # Times in one zone subtract by the wall clock, so a change to summer time does not move a day's end.
    overdue = time.astimezone(due.tzinfo).replace(second=0, microsecond=0) - due
    days = max(1, math.ceil(overdue / timedelta(days=1)))
    return Lateness(days, max(0.0, round(1 - days * deadline.penalty_per_day, 12)))
