import pytest

from grader.assignment.student import Student
from grader.submissions import AskedPart, Handout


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
