"""The manual's examples, run in order in an empty folder for each page."""

import doctest
import json
import re
import runpy
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest
from typer.main import get_command

from grader.assignment.issued import read_issue
from grader.assignment.schema import AssignmentTable, ProblemTable
from grader.cli.app import app
from tests.workflow.classroom import attempt, run

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
README = PAGES[0].read_text(encoding="utf-8")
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


def apply_diff(file, diff):
    """Lines with nothing to place them by go at the end."""
    text, lines = file.read_text(encoding="utf-8"), diff.splitlines()
    before, after = ("".join(f"{line[1:]}\n" for line in lines if not line.startswith(sign)) for sign in "+-")
    assert not before or text.count(before) == 1, diff
    file.write_text(text.replace(before, after) if before else f"{text}\n{after}", encoding="utf-8")


# The service's examples need a running server, and are in web/test_manual.py.
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|pycon)", page.read_text(encoding="utf-8"))],
    ids=lambda page: page.stem,
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    for picture in re.findall(r"\]\((figures/.+?)\)", text):
        shutil.copy(page.parent / picture, tmp_path)
    for language, name, body in BLOCK.findall(text):
        if language == "diff":
            apply_diff(Path(name), body)
        elif name:
            Path(name).write_text(body, encoding="utf-8")
        elif language == "console":
            run_session(body)
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_the_readme_sets_marks_and_exports_a_homework(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    init, generate, grade, export, online, _, links, release = (
        shlex.split(line, comments=True) for line in re.findall(r"^vibgrade (.*)", README, re.MULTILINE)
    )
    run(*init)
    run(*generate, "--format", "none")
    key = json.loads(run("key", "hw1", "--student", "s002", "--format", "none", "--json").out)
    rows = "".join(f's002,{part["problem"]},{part["part"]},"{part["expected"]}"\n' for part in key)
    with zipfile.ZipFile("submissions.zip", "w") as archive:
        archive.writestr("s002-answers.csv", f"student_id,problem,part,answer\n{rows}")
    run(*grade)
    run(*export)
    row = Path("hw1/instructor-only/exports/canvas.csv").read_text(encoding="utf-8").splitlines()[-1].split(",")
    assert "s002" in row and float(row[-1]) == 100
    run(*online)
    assert run(*links).out.count("/s/") == len(read_issue(Path("hw1/instructor-only/variants.json")).students)
    assert "released" in run(*release, "--early", "--no-documents").out


def test_the_readme_quotes_the_diagnosis(tmp_path):
    typed, message = re.search(r"^> .*`(.*)`\n>\n((?:> .*\n)+)", README, re.MULTILINE).groups()
    (tmp_path / "pictured.toml").write_text(
        f"""scheme = "method"
        [[problem]]
        system = "chain"
        task = "equations"
        points = 6
        given.masses = [4.1, 5.1, 2.1]
        given.springs = [[0, 1, 5000], [1, 2, 2800], [2, 3, 2300]]
        given.dampers = [[2, 3, 78]]
        claimed.K = "{typed}"
        """,
        encoding="utf-8",
    )
    [mark] = json.loads(attempt("check", tmp_path / "pictured.toml", "--json").out)
    assert mark["message"].split() == message.replace("> ", "").split()


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in README] == []


def options_of(command):
    yield from (name for option in command.params for name in (*option.opts, *option.secondary_opts))
    for subcommand in getattr(command, "commands", {}).values():
        yield from options_of(subcommand)


def test_the_options_that_are_named_exist():
    pages = (page for page in PAGES if page.stem not in ("hosting", "measurements", "architecture"))  # other programs'
    text = re.sub(r"(?m)^curl .*", "", "".join(page.read_text(encoding="utf-8") for page in pages))
    assert set(re.findall(r"(?<=[ `])--[a-z][a-z-]*", text)) - {"--help", *options_of(get_command(app))} == set()


@pytest.mark.parametrize("name", ["first-assignment.md", "building.md", "changes.md", "service.md"])
def test_the_buttons_that_are_named_exist(name):
    """On these pages, bold is kept for the words on the screen."""
    sources = [*ROOT.glob("templates/**/*.html"), *ROOT.glob("grader/workflow/building/*.py")]
    words = "".join(source.read_text(encoding="utf-8") for source in sources)
    named = {" ".join(bold.split()) for bold in re.findall(r"\*\*([^*]+)\*\*", text_of(name))}
    assert {bold for bold in named if bold not in words} <= {"Matrices"}  # a system's name, capitalised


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
