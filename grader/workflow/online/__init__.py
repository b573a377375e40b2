"""The operations behind the students' portal."""
