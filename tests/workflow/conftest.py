import pytest

from tests.workflow.classroom import WRONG, Classroom


@pytest.fixture
def room(tmp_path):
    return Classroom(tmp_path)


@pytest.fixture(scope="session")
def _issued(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("issued")).issue()


@pytest.fixture
def issued(_issued, tmp_path):
    return _issued.copy_to(tmp_path)


@pytest.fixture(scope="session")
def _marked(_issued, tmp_path_factory):
    room = _issued.copy_to(tmp_path_factory.mktemp("marked"))
    room.send("class.csv", ("s1", *room.right("s1")), ("s2", room.right("s2")[0], WRONG))
    return room


@pytest.fixture
def marked(_marked, tmp_path):
    """s1 has 10, s2 has 5 with omega2 wrong, and s3 sent nothing."""
    return _marked.copy_to(tmp_path)
