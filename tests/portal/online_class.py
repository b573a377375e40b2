"""A small class whose portal runs in this process, by a clock that the test sets."""

from contextlib import contextmanager
from datetime import datetime
from urllib.parse import urlsplit

from fastapi.testclient import TestClient

from grader.portal.app import create_app
from grader.workflow.online.links import student_links

ONLINE = 'online = true\ntimezone = "UTC"\n'
DUE = ONLINE + "due = 2020-03-05 17:00:00\n"


def answers(*texts):
    return dict(zip(("p1.omega1", "p1.omega2"), texts, strict=False))


class Site:
    def __init__(self, room):
        self.room, self.client = room, None
        self.links = {student.id: urlsplit(link).path for student, link in student_links(room.home)}
        self.set_clock("03-05 12:00")

    def set_clock(self, time):
        self.now = datetime.fromisoformat(f"2020-{time}+00:00")

    def get(self, id, path=""):
        return self.client.get(f"{self.links[id]}a/issued/{path}")

    def post(self, id, path, **body):
        return self.client.post(f"{self.links[id]}a/issued/{path}", json=body)

    def hand_in(self, id, *texts):
        return self.post(id, "hand-in", answers=answers(*texts))

    def attach(self, id, data, name="scan.png"):
        return self.client.post(f"{self.links[id]}a/issued/scans", params={"name": name}, content=data)


@contextmanager
def running(room):
    site = Site(room)
    with TestClient(create_app(room.home, clock=lambda: site.now)) as site.client:
        yield site
