"""The export page asks for the LMS's maximum."""

import re

from tests.workflow.classroom import edit


def field(homework):
    page = homework.page("export").text
    return re.search(r'name="maximum"[^>]* value="(.*?)"', page)[1], "is assumed" in page


def test_the_maximum_is_prefilled_from_the_setting_or_else_warned_of(homework):
    assert field(homework) == ("", True)
    assert "THE MAXIMUM IS ASSUMED" in homework.page("export", to="moodle").text
    edit(homework.folder / "instructor-only/assignment/assignment.toml", "title =", "lms_maximum = 12.5\ntitle =")
    assert field(homework) == ("12.5", False)
