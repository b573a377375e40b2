import os
import subprocess
from contextlib import suppress

import pytest

from tests.workflow.classroom import PROBLEM, WIDE, start

pty = pytest.importorskip("pty")
NOISY = "[bold]x[/bold] \x1b]0;title\x07"


def on_terminal(*command, **environment):
    ours, theirs = pty.openpty()
    usual = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    environment = usual | {"TERM": "xterm", "COLUMNS": "160", "PYTHONUTF8": "1"} | environment
    process = start(*command, stdin=subprocess.DEVNULL, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with suppress(OSError):  # Linux's way to say that the other end has closed
        while chunk := os.read(ours, 65536):
            shown += chunk
    os.close(ours)
    assert process.wait() == 0
    return shown.decode()


@pytest.fixture
def command(marked):
    return (*marked.grading, marked.write("noisy.csv", [WIDE, ("s3", NOISY, "")]), "--dry-run")


def test_terminal_has_a_progress_bar_and_ruled_tables(command):
    shown = on_terminal(*command)
    assert "Marking" in shown and "3/3" in shown and "────" in shown
    assert "[bold]x[/bold]" in shown and "\x1b]0" not in shown


def test_output_is_plain_when_piped_or_under_no_color(command):
    piped = start(*command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT).communicate()[0].decode()
    assert "Marked 3 of 3" in piped and "\x1b" not in piped
    assert on_terminal(*command, NO_COLOR="1").splitlines() == piped.splitlines()


def test_redirected_output_keeps_its_greek_letters(tmp_path):
    (tmp_path / "hw.toml").write_text(PROBLEM, encoding="utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    shown = start("solve", tmp_path / "hw.toml", stdout=subprocess.PIPE, env=environment).communicate()[0].decode()
    assert "ω" in shown and "?" not in shown
