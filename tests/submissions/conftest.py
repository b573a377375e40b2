import pytest

from grader.assignment.student import Student
from grader.submissions import AskedPart, Handout
from tests.submissions.sample_class import ROSTER, SETTINGS
from tests.workflow.classroom import Classroom


@pytest.fixture(scope="session")
def issued_class(tmp_path_factory):
    return Classroom(tmp_path_factory.mktemp("class")).issue(SETTINGS, roster=ROSTER)


@pytest.fixture
def room(issued_class, tmp_path):
    return issued_class.copy_to(tmp_path)


@pytest.fixture
def handout():
    students = (
        Student("00123", "Sample, Alpha", "alpha@example.edu", (("canvas_id", "101"), ("username", "a_s"))),
        Student("s002", "Bëta Sample", "beta@example.edu", (("canvas_id", "102"),)),
        Student("s013", "Twin Sample"),
        Student("s014", "Twin Sample"),
        Student("123456789012"),
    )
    parts = (AskedPart("p1", "omega1"), AskedPart("p1", "mode1", (3,)), AskedPart("p2", "X1"))
    return Handout(students, {student.id: parts for student in students}, tag="k7f3")
