"""The manual's curl calls, run as they are written."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.web.running import serving, unzipped, vibgrade

MANUAL = (Path(__file__).parents[2] / "docs" / "service.md").read_text(encoding="utf-8")


def curl_has_json():
    if not (shutil.which("curl") and shutil.which("sh")):
        return False
    return b"--json" in subprocess.run(["curl", "--help", "all"], capture_output=True, check=False).stdout


def replies(text):
    """curl prints one reply after another."""
    while text := text.lstrip():
        reply, end = json.JSONDecoder().raw_decode(text)
        yield reply
        text = text[end:]


@pytest.mark.skipif(not curl_has_json(), reason="needs a shell, and curl 7.82 or later")
def test_the_curl_calls(tmp_path):
    [script] = re.findall(r"```sh\n(API=.*?)```", MANUAL, re.DOTALL)
    vibgrade("init", tmp_path)
    (tmp_path / "answers.csv").write_text("student_id,p2.omega1\ns001,0\n", encoding="utf-8")
    (tmp_path / "served").mkdir()
    with serving(tmp_path / "served") as service:
        script = script.replace("http://127.0.0.1:8340", service.url).replace("curl ", "curl --fail --noproxy '*' ")
        environment = os.environ | {"TOKEN": service.token}
        done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert "s001/s001.pdf" in unzipped((tmp_path / "sheets.zip").read_bytes())
    *_, marks = replies(done.stdout.decode())
    assert [(mark["part"], mark["points"]) for mark in marks if mark["points"]] == [("omega1", 1)]
    assert (tmp_path / "gradebook.csv").read_text(encoding="utf-8-sig").splitlines()[-1].endswith(",1")
