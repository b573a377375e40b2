"""An open-loop load generator: each request starts on time, however slow the earlier ones are."""

import json
import math
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from typing import Any

_THREADS = 400
_TIMEOUT = 60


class Failed(Exception):
    """A refusal, or a reply that is not what it should be."""


@dataclass(frozen=True)
class Client:
    """Each request has a connection of its own, as from so many browsers."""

    port: int

    def get(self, path: str) -> str:
        return self._request("GET", path, None)

    def post(self, path: str, body: object) -> Any:
        return json.loads(self._request("POST", path, json.dumps(body)))

    def _request(self, method: str, path: str, body: str | None) -> str:
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=_TIMEOUT)) as connection:
            connection.request(method, path, body)
            response = connection.getresponse()
            text = response.read().decode()
        if response.status != 200:
            raise Failed(f"status {response.status}")
        return text


@dataclass
class Timings:
    """Of one kind of request."""

    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def percentile(self, share: float) -> float:
        """By nearest rank. A request that failed counts as never answered."""
        ranked = sorted(self.seconds) + [math.inf] * len(self.errors)
        return ranked[math.ceil(share * len(ranked)) - 1] if ranked else math.inf


Step = tuple[Timings, Callable[[], object]]


def run(schedule: Iterable[tuple[float, Sequence[Step]]]) -> float:
    """Start each series of steps at its time, in seconds from now. Returns how long they all took.

    The first step is timed from when it was due, which avoids coordinated omission.
    """
    start = time.perf_counter()
    with ThreadPoolExecutor(_THREADS) as threads:
        started = []
        for offset, steps in sorted(schedule, key=lambda entry: entry[0]):
            time.sleep(max(start + offset - time.perf_counter(), 0))
            started.append(threads.submit(_take, steps, start + offset))
        for series in started:
            series.result()
    return time.perf_counter() - start


def _take(steps: Sequence[Step], began: float) -> None:
    for timings, step in steps:
        try:
            step()
        except (Failed, OSError, HTTPException) as error:
            timings.errors.append(str(error))
            return
        ended = time.perf_counter()
        timings.seconds.append(ended - began)
        began = ended
