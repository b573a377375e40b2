import shutil
from itertools import count

import pytest

from tests.web.running import ANSWERS, ASSIGNMENT, Homework, done, roster, serving

_NUMBERS = count(1)


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("served"), "--max-upload", "2", "--allow-host", "marks.example") as running:
        yield running


@pytest.fixture(scope="session")
def _marked(service):
    files = {"assignment": ("hw.toml", ASSIGNMENT), "roster": ("class.csv", roster())}
    done(service.client.post("/api/assignments", data={"name": "original"}, files=files))
    homework = Homework("original", service.root / "original", service.client)
    done(homework.send(("answers.csv", ANSWERS)))
    return homework


@pytest.fixture
def homework(service, _marked):
    """A marked assignment of the test's own, with the scores in SCORES."""
    id = f"copy-{next(_NUMBERS)}"
    yield Homework(id, shutil.copytree(_marked.folder, service.root / id), service.client)
    shutil.rmtree(service.root / id)
