"""The files that go to students, and the answer keys."""
