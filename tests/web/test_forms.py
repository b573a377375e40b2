"""The assignment file that a form stands for."""

import tomllib

from starlette.datastructures import FormData

from grader.web.routes.forms import Posted, assignment_source


def test_whatever_is_typed_stays_text_and_whole_numbers_stay_whole():
    title = 'a "b" \\e ω\n[[problem]]' + "".join(chr(code) for code in range(128) if code != 13) + "z"
    form = {"title": title, "system1": "chain", "task1": "modes", "size1": "3.0", "points1": "10"}
    source = assignment_source(Posted(FormData(form)), "seed")
    problem = {"id": "p1", "system": "chain", "task": "modes", "size": 3, "points": 10}
    assert tomllib.loads(source) == {
        "title": title,
        "seed": "seed",
        "scheme": "method",
        "digits": 4,
        "problem": [problem],
    }
    assert source.endswith("size = 3\npoints = 10\n")
