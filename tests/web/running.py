"""`vibgrade serve` in a process of its own, and a made-up class whose right answers are known."""

import io
import json
import re
import signal
import subprocess
import sys
import zipfile
from contextlib import contextmanager, redirect_stdout
from math import sqrt
from typing import NamedTuple
from unittest.mock import patch

import httpx

from grader.cli import main

# Two unit masses on springs of 100 N/m, fixed-free: w^2 = 100 (3 -+ sqrt 5) / 2.
OMEGA1, OMEGA2 = (f"{sqrt(50 * (3 + sign * sqrt(5))):.4f}" for sign in (-1, 1))
ASSIGNMENT = """title = "Homework <i>1</i>"

[[problem]]
id = "p1"
system = "chain"
task = "modes"
parts = ["omega1", "omega2"]
points = 10

[problem.given]
masses = [1, 1]
springs = [[0, 1, 100], [1, 2, 100]]
"""
SCRIBBLE = "<script>alert(1)</script>"
ANSWERS = f"student_id,p1.omega1,p1.omega2\ns1,{OMEGA1},{OMEGA2}\ns2,{OMEGA1},777\ns3,{SCRIBBLE},{OMEGA2}\n"
SCORES = {"s1": 10, "s2": 5, "s3": 5, "s4": None}


def roster(count=4):
    return "student_id,name\n" + "".join(f"s{n},Sample Student {n}\n" for n in range(1, count + 1))


def vibgrade(*arguments):
    """What the command line prints."""
    out = io.StringIO()
    with patch("sys.argv", ["vibgrade", *map(str, arguments)]), redirect_stdout(out):
        try:
            main()
        except SystemExit as end:
            assert end.code in (0, 1)
    return out.getvalue()


def printed(*arguments):
    return json.loads(vibgrade(*arguments, "--json"))


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def done(response):
    assert response.status_code == 200, response.text
    return response.json()


def refused(response, status=422):
    assert response.status_code == status, response.text
    return response.json()["error"]


class Running(NamedTuple):
    root: object
    link: str
    url: str
    token: str
    client: httpx.Client
    process: subprocess.Popen

    def bare(self):
        """A client that has no token."""
        return httpx.Client(base_url=self.url, trust_env=False, timeout=60)


@contextmanager
def serving(root, *options):
    command = [sys.executable, "-m", "grader", "serve", root, "--port", "0", "--no-browser", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            link, url, token = re.search(r"(http://127.0.0.1:\d+)/\?token=(\S+)", process.stdout.readline()).group(
                0, 1, 2
            )
            headers = {"Authorization": f"Bearer {token}"}
            with httpx.Client(
                base_url=url, headers=headers, trust_env=False, timeout=60, follow_redirects=True
            ) as client:
                yield Running(root, link, url, token, client, process)
        finally:
            process.send_signal(signal.SIGTERM)


class Homework(NamedTuple):
    id: str
    folder: object
    client: httpx.Client

    def api(self, method, path="", **request):
        return self.client.request(method, f"/api/assignments/{self.id}{path}", **request)

    def page(self, path="", **form):
        """With a `form`, posts it and follows its job to the end."""
        address = f"/assignments/{self.id}/{path}"
        return settled(self.client, self.client.post(address, data=form) if form else self.client.get(address))

    def send(self, *files):
        return self.api("POST", "/submissions", files=[("files", file) for file in files])

    def scores(self):
        return {row["student"]: row["score"] for row in done(self.api("GET"))["scores"]}


def settled(client, response):
    while response.is_success and response.url.path.startswith("/jobs/"):
        response = client.get(response.url)
    return response
