"""Each folder in released_templates/ is a release's own, and is never edited. Lecturers have copies of its files."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from grader.api import generate, grade
from grader.documents.class_key import class_key_pdf
from grader.documents.messages import explain
from grader.documents.sheets import sheet_html, sheet_pdf
from grader.documents.solutions import solution_fragment
from problem_bank.registry import families
from tests.bank.variants import sampled
from tests.documents.sheet_samples import problem, sheet
from tests.documents.test_messages import MACHINE_OUTPUT, diagnosed
from tests.workflow.classroom import run

RELEASES = sorted(Path(__file__).with_name("released_templates").iterdir())
SHARES = {"all": slice(None), "even": slice(0, None, 2), "odd": slice(1, None, 2)}


@pytest.fixture(
    scope="module", params=[(r, s) for r in RELEASES for s in sampled(SHARES)], ids=lambda p: f"{p[0].name}-{p[1]}"
)
def own(request, tmp_path_factory):
    """All of them, or every other one, since they must also work beside today's."""
    release, share = request.param
    folder = tmp_path_factory.mktemp("course") / "own"
    for file in sorted(filter(Path.is_file, release.rglob("*")))[SHARES[share]]:
        (folder / file.relative_to(release)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, folder / file.relative_to(release))
    return folder


def test_every_system_and_task_is_set_and_solved(own):
    chosen = {kind.system: kind for kind in families()[::-1]} | {kind.task: kind for kind in families()}
    source = "".join(problem(kind.name, kind.styles[: 1 + n % 2][-1]) for n, kind in enumerate(chosen.values()))
    sample = sheet(f'templates = "own"\n{source}', folder=own.parent)
    parts = [part.name for exercise in sample.exercises for part in exercise.parts]
    assert re.findall(r'data-part="(\w+)"', sheet_html(sample)) == parts
    assert solution_fragment(sample).count('class="result"') >= len(parts)
    assert class_key_pdf([replace(sample, exercises=sample.exercises[:2])]).startswith(b"%PDF")


def test_the_model_and_the_table_are_asked_and_solved(own):
    tables = ("shaft/holzer", "chain/stodola", "beam/iteration", "string/inverse-iteration")
    source = "".join(problem(name, settings='parts = ["M", "C", "K", "table"]') for name in tables)
    sample = sheet(f'templates = "own"\nscheme = "method"\n{source}{problem("pulley/impedance")}', folder=own.parent)
    parts = [part.name for exercise in sample.exercises for part in exercise.parts]
    html = sheet_html(sample)
    assert re.findall(r'data-part="(\w+)"', html) == parts
    assert html.count("The stiffness matrix") == html.count("Enter numbers only") + 1 == 5
    assert solution_fragment(sample).count('class="result"') == len(parts)
    assert sheet_pdf(sample).startswith(b"%PDF")


def test_the_newer_forms_of_a_task_are_worded_as_their_own(own):
    source = problem("beam/stodola") + problem("chain/estimates", settings='parts = ["rayleigh1"]')
    text = solution_fragment(sheet(f'templates = "own"\n{source}', folder=own.parent))
    assert "The flexibility matrix" in text and "The first refinement" in text and "Dunkerley" not in text


def test_every_mistake_is_explained(own):
    for exercise, judgement, _, _ in diagnosed():
        message = explain(judgement, exercise, templates=own)
        assert message.endswith(".") and not MACHINE_OUTPUT.search(message), message


def test_a_class_gets_its_feedback_and_report(own):
    file, roster, out, answers = (own.with_name(name) for name in ("hw.toml", "roster.csv", "hw", "answers.csv"))
    file.write_text('templates = "own"\n' + problem("chain/modes") + problem("shaft/holzer"), encoding="utf-8")
    roster.write_text("student_id\n" + "".join(f"s{n}\n" for n in range(8)), encoding="utf-8")
    generate(file, roster, out, formats=())
    run("simulate", out, "--out", answers)
    marked = [result for result in grade(out, answers) if result.score is not None]
    assert len({mark.verdict for result in marked for mark in result.marks}) > 2
    results = out / "instructor-only" / "results"
    assert len(list((results / "feedback").iterdir())) == len(marked)
    assert "p1" in (results / "report.html").read_text(encoding="utf-8")


def test_periods_several_tasks_and_own_parts_are_asked_and_solved(own):
    several = 'system = "chain"\ntask = ["modes", "free-response"]\nparts = ["period1", "x1"]\nnormalise = "last"\n'
    part = '[[problem.part]]\nid = "twice"\nask = "Twice the frequency"\nanswer = "2*omega1"\n'
    sample = sheet(f'templates = "own"\n[[problem]]\n{several}{part}', folder=own.parent)
    assert all(words in sheet_html(sample) for words in ("The first natural period", "Twice the frequency"))
    assert solution_fragment(sample).count('class="result"') >= 3
