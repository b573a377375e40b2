import shutil
import signal
import socket
import sys
from unittest.mock import patch

import pytest

from grader.cli import main
from grader.web.server import exposure_warnings
from tests.web.running import SCORES, Homework, serving


def complaint(capsys, *arguments):
    with patch("sys.argv", ["vibgrade", "serve", *map(str, arguments)]), pytest.raises(SystemExit) as end:
        main()
    assert end.value.code == 2
    return capsys.readouterr().err


def test_a_missing_folder_and_a_busy_port_are_explained(capsys, tmp_path):
    assert "no such folder" in complaint(capsys, tmp_path / "absent")
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert "another --port" in complaint(capsys, tmp_path, "--port", busy.getsockname()[1])


def test_without_the_extra_it_says_how_to_install_it(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "fastapi", None)
    assert "vibgrade[web]" in complaint(capsys)


def test_only_an_address_beyond_loopback_is_warned_of():
    assert [bool(exposure_warnings(a)) for a in ("127.0.0.1", "::1", "0.0.0.0", "192.0.2.7")] == [0, 0, 1, 1]
    assert "TLS" in exposure_warnings("::")[0]


def test_an_assignments_own_folder_is_served_and_stopping_finishes_the_work(service, homework, tmp_path):
    folder = shutil.copytree(homework.folder, tmp_path / "own")
    with serving(folder) as second:
        assert second.token != service.token
        own = Homework(".here", folder, second.client)
        assert own.scores() == SCORES
        for student in ("s1", "s2"):
            assert own.api("POST", "/overrides?wait=false", json={"student": student, "points": 1}).status_code == 202
        second.process.send_signal(signal.SIGINT)
        assert second.process.wait() == 0
    assert len((folder / "instructor-only/overrides.csv").read_text(encoding="utf-8").splitlines()) == 3
