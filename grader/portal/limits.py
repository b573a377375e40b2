"""How much one student may send, and how often."""

import math
import threading
import time
from typing import NamedTuple

from fastapi import HTTPException, Request

ANSWER_CHARACTERS = 4_000
BODY_BYTES = 200_000


class Rate(NamedTuple):
    burst: float
    per_second: float
    refusal: str


REQUESTS = Rate(120, 5, "You are sending too many requests.")
WORK = Rate(30, 0.25, "Your answers are taking too long to read. Type shorter ones.")
"""In seconds of a worker's time."""
UPLOADS = Rate(12, 1 / 30, "You are sending too many files.")


class Limiter:
    """A token bucket for each student and rate."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._buckets: dict[tuple[str, Rate], tuple[float, float]] = {}

    def take(self, student: str, rate: Rate, amount: float = 1) -> float:
        """Returns what the student has left. Refuses with status 429 if they had less than `amount`."""
        with self._lock:
            if (short := amount - self._add(student, rate, 0)) > 0:
                wait = math.ceil(short / rate.per_second)
                raise HTTPException(429, f"{rate.refusal} Try again in {wait} s.", {"Retry-After": str(wait)})
            return self._add(student, rate, -amount)

    def charge(self, student: str, rate: Rate, amount: float) -> None:
        """For what has been used already, which may leave a debt."""
        with self._lock:
            self._add(student, rate, -amount)

    def _add(self, student: str, rate: Rate, amount: float) -> float:
        now = time.monotonic()
        level, then = self._buckets.get((student, rate), (rate.burst, now))
        level = min(rate.burst, level + (now - then) * rate.per_second) + amount
        self._buckets[student, rate] = level, now
        return level


async def body_of(request: Request, limit: int = BODY_BYTES) -> bytes:
    """Refuses with status 413 as soon as more than `limit` bytes have come."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limit:
            size = f"{limit / 1e6:g} MB" if limit >= 1e6 else f"{limit / 1e3:g} kB"
            raise HTTPException(413, f"That is more than the {size} that can be sent at once. Nothing was kept.")
    return bytes(body)
