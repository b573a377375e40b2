import re
import shutil
from pathlib import Path

import pytest

from grader.documents.sheets import sheet_html
from grader.documents.solutions import solution_html
from grader.marking.pipeline import ProblemAnswers, judge
from grader.submissions import AskedPart, Handout
from tests.documents.sheet_samples import FREE_PAIR, HOSTILE, problem, sheet
from tests.submissions.uploads import read_upload

PAIR = {"masses": [1.5, 2], "springs": [[0, 1, 300], [1, 2, 200]]}


def opened(page, folder, html):
    path = folder / "sheet.html"
    path.write_text(html, encoding="utf-8")
    page.goto(path.as_uri())


def fill(page, *boxes):
    for text in boxes:
        page.keyboard.press("Tab")
        page.keyboard.type(text)


def saved_and_marked(page, sample):
    page.focus("#save")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    student = sample.student
    parts = [AskedPart(e.problem.id, p.name, p.shape(e.variant.system.size)) for e in sample.exercises for p in e.parts]
    handout = Handout((student,), {student.id: tuple(parts)}, sample.tag)
    data = download.value.path().read_bytes()
    reading = read_upload(download.value.suggested_filename, data, handout)
    assert not reading.set_aside
    (attempt,) = reading.attempts
    typed = {(answer.problem, answer.part): answer.text for answer in attempt.answers}
    scripts = [
        ProblemAnswers(e.variant, {part: typed.get((e.problem.id, part.name), "") for part in e.parts})
        for e in sample.exercises
    ]
    return [judgement.verdict for judgements in judge(scripts) for judgement in judgements], data.decode("utf-8-sig")


def test_a_sheet_is_filled_from_the_keyboard_kept_saved_and_marked(page, tmp_path):
    sample = sheet(
        problem("chain/equations", **PAIR)
        + problem("chain/equations", "symbols", **PAIR)
        + problem("chain/equations", "multiples", 'parts = ["K"]', **PAIR)
        + problem("chain/modes", masses=[1, 1], springs=[[0, 1, 100], [1, 2, 100]])
    )
    opened(page, tmp_path, sheet_html(sample))
    fill(page, "1,5", "", "", "2", "")  # a decimal comma, and cells left empty
    fill(page, "300 + 200", "-200 N/m", "−200", "2e2", "")
    fill(page, "m1", "0", "0", "m2", "")
    fill(page, "k1 +k2", "- k2", "-k2", "k2", "")
    fill(page, "7", "", "", "", "-k*[-500, 200; 200, -200]")  # typed whole, it takes the grid's place
    fill(page, "=6,18", "")
    fill(page, "1", "1,618", "")
    fill(page, "1", "5", "")
    page.keyboard.press("Tab")
    assert page.evaluate("document.activeElement.id") == "save"

    page.reload()
    assert page.locator("input").first.input_value() == "1,5"
    assert "8 of 9 parts answered" in page.inner_text("#status")
    verdicts, csv = saved_and_marked(page, sample)
    assert verdicts == ["correct"] * 6 + ["blank", "correct", "wrong"]
    assert csv.startswith("student_id,problem,part,answer,assignment\r\n")
    assert '"omega1","\'=6,18","k7f3"' in csv


@pytest.mark.parametrize(
    "cells",
    [("1,5", "0,25", "0,25", "2"), ("3*0,5", "1/4", "0,5/2", "1,5 + 0,5"), ("1,5 kg", "0,25 kg", "250 g", "2 kg")],
)
def test_decimal_commas_survive_the_grid(page, tmp_path, cells):
    matrices = {"M": [[1.5, 0.25], [0.25, 2]], "K": [[2, -1], [-1, 1]]}
    sample = sheet(problem("matrices/equations", settings='parts = ["M"]', **matrices))
    opened(page, tmp_path, sheet_html(sample))
    fill(page, *cells)
    assert saved_and_marked(page, sample)[0] == ["correct"]


def test_a_hostile_id_comes_back_as_it_was_and_has_a_draft_of_its_own(page, tmp_path):
    source = problem("chain/equations", settings='parts = ["M"]', **PAIR)
    opened(page, tmp_path, sheet_html(sheet(source)))
    fill(page, "9", "9")
    sample = sheet(source, f"={HOSTILE} 王", HOSTILE)
    opened(page, tmp_path, sheet_html(sample))
    assert HOSTILE in page.inner_text("header")
    fill(page, "1.5", "", "", "2")
    assert saved_and_marked(page, sample)[0] == ["correct"]


def test_a_browser_that_keeps_no_draft_says_so_and_still_saves(page, tmp_path):
    page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied'); }})")
    sample = sheet(problem("chain/equations", **PAIR))
    opened(page, tmp_path, sheet_html(sample))
    fill(page, "1.5", "", "", "2")
    assert "keeps no draft" in page.inner_text("#status")
    assert saved_and_marked(page, sample)[0] == ["correct", "blank"]


@pytest.mark.parametrize("document", [sheet_html, solution_html])
def test_six_coordinates_fit_a_phone_and_every_box_and_figure_has_a_name(page, tmp_path, document):
    source = problem("chain/impedance", settings="size = 6") + problem("shaft/holzer", "multiples", "work_table = true")
    source += problem("chain/free-response") + problem("chain/equations", "symbols", "size = 6")
    source += problem("chain/stodola", settings='size = 6\nparts = ["table"]') + holzer()
    page.set_viewport_size({"width": 320, "height": 640})
    opened(page, tmp_path, document(sheet(source, name="W" * 80)))
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    assert page.locator("math mfrac, math msub").count()
    for role, tag in (("textbox", "input[type=text]"), ("img", "img")):
        assert page.get_by_role(role, name=re.compile(r"\w")).count() == page.locator(tag).count()


def holzer(head=""):
    return head + problem("chain/holzer", settings='parts = ["table", "residual"]', **FREE_PAIR)


def test_a_table_is_filled_row_by_row_and_its_unused_cell_is_not_asked(page, tmp_path):
    sample = sheet(holzer())
    opened(page, tmp_path, sheet_html(sample))
    assert saved_and_marked(page, sample)[0] == ["blank", "blank"]
    page.get_by_label("Mass 1, mω²", exact=True).focus()
    page.keyboard.type("200\n1\n2e2\n200\n0,5\n100")
    assert saved_and_marked(page, sample)[0] == ["wrong", "blank"]
    page.get_by_label("Mass 2, mω²", exact=True).focus()
    fill(page, "1/2", "50", "200 + 50", "", "250")
    page.reload()
    assert page.inner_text(".unused") == "not used"
    assert saved_and_marked(page, sample)[0] == ["correct", "correct"]


def test_cells_pasted_from_a_spreadsheet_fill_the_grid(page, tmp_path):
    sample = sheet(holzer())
    opened(page, tmp_path, sheet_html(sample))
    paste = """(box, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", text);
        box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }"""
    copied, warnings = "200\t1\t200\t200\t0,5\r\n100\t0,5\t50\t250\t\r\n", []
    page.on("dialog", lambda dialog: (warnings.append(dialog.message), dialog.dismiss()))
    page.get_by_label("Mass 1, x", exact=True).evaluate(paste, copied)
    assert "2 by 5" in warnings[0]
    page.get_by_label("Mass 1, mω²", exact=True).evaluate(paste, copied)
    assert saved_and_marked(page, sample)[0] == ["correct", "blank"]


@pytest.mark.parametrize("name", ["sheet.js", "layout/screen.typ"])
def test_the_grid_works_beside_a_released_template(page, tmp_path, name):
    (tmp_path / "own" / "layout").mkdir(parents=True)
    shutil.copyfile(Path(__file__).with_name("released_templates") / "0.1" / name, tmp_path / "own" / name)
    sample = sheet(holzer('templates = "own"\n'), folder=tmp_path)
    opened(page, tmp_path, sheet_html(sample))
    fill(page, "200", "1", "200", "200", "0.5", "100", "0.5", "50", "250")
    assert saved_and_marked(page, sample)[0] == ["correct", "blank"]
