"""The manual's examples, run in order in an empty folder for each page."""

import doctest
import json
import re
import runpy
import shlex
from pathlib import Path

import pytest

from grader.assignment.issued import read_issue
from grader.assignment.schema import AssignmentTable, ProblemTable
from grader.cli.app import app
from tests.workflow.classroom import attempt

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


def text_of(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def run_session(session):
    for example in session.split("$ vibgrade ")[1:]:
        command, *shown = example.splitlines()
        status, out, err = attempt(*shlex.split(command))
        assert status == command.startswith("check"), err  # the manual checks keys that have a fault
        for line in shown:
            assert line.split() in [printed.split() for printed in out.splitlines()], out


# The service's examples need a running server, and are in web/test_manual.py.
@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if re.search("```(console|pycon)", p.read_text(encoding="utf-8")) and p.stem != "service"],
    ids=lambda page: page.stem,
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    for language, name, body in BLOCK.findall(text):
        if name:
            Path(name).write_text(body, encoding="utf-8")
        elif language == "console":
            run_session(body)
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`(?!\])", "", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', prose):
        target = page.parent / path if path else page
        assert target.is_file(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_bank_page_is_up_to_date():
    for name, text in runpy.run_path(str(ROOT / "docs" / "bank.py"))["pages"]().items():
        assert text_of(name) == text, "run `make docs`"


def test_every_setting_and_command_is_described():
    for key in (*AssignmentTable.model_fields, *ProblemTable.model_fields):
        assert re.search(rf"`\[*(problem\.)?{key}\b|\[problem\.{key}\]", text_of("assignment-file.md")), key
    for command in app.registered_commands:
        assert f"`{command.callback.__name__}" in text_of("commands.md")


def test_the_stored_example_opens(tmp_path):
    [example] = [body for language, _, body in BLOCK.findall(text_of("stored-formats.md")) if language == "json"]
    (tmp_path / "variants.json").write_text(example, encoding="utf-8")
    issue = read_issue(tmp_path / "variants.json")
    assert issue.tag == json.loads(example)["tag"]
    variant = issue.problems["p1"].variant(issue.recipients[0].variants["p1"])
    assert variant.key.spectrum.roots == pytest.approx([150, 600])
